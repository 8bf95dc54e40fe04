//! Isomorphisms over Q between double covers of conics without rational points, in genus at least 3.
//!
//! Such a curve is Y1^2 = q(x), Y2^2 = g(x), with g prime to q, and an isomorphism lies above a linear map of the two
//! conics. That map preserves the absolute covariant of the branch points, which is a function of x alone. So a line
//! x = constant has finitely many possible images, and two lines determine the map up to signs, since it is an isometry
//! of the two ternary forms.

use super::{combination, level_sets};
use crate::arith::binary_form::BinaryForm;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big, matrix};
use crate::error::Result;
use crate::model::covers::function::{Function, FunctionField, Map, Monomial};

/// A linear form in x, z and Y1.
type Line = [Integer; 3];

/// Numerator and denominator of T^2/H^3, for the form that g defines on the conic.
///
/// The derivatives are taken along the vector field Y1 d/dx, and the last term of H makes it a covariant.
fn covariant([q, g]: &[Polynomial; 2]) -> [BinaryForm; 2] {
    let n = 2 * BinaryForm::branch_form(g).degree;
    let times = |f: &Polynomial, factor: usize| f.scaled(&factor.into());
    let slope = g.derivative();
    let curvature = &times(&(q * &slope.derivative()), 2) + &(&q.derivative() * &slope);
    let correction = times(&g.pow(2).scaled(q.leading()), n * n / 4);
    let hessian = &(&times(&(g * &curvature), n / 2) - &times(&(q * &slope.pow(2)), n - 1)) - &correction;
    let jacobian = &times(&(g * &hessian.derivative()), n) - &times(&(&hessian * &slope), 2 * n - 4);
    [q * &jacobian.pow(2), hessian.pow(3)].map(|f| BinaryForm::new(f, 3 * (n - 2)))
}

/// The rational lines that meet the conic above the roots of a form.
fn lines_above(q: &Polynomial, form: &BinaryForm) -> Result<Vec<Line>> {
    let mut lines: Vec<Line> = form.top().is_zero().then(|| [0, 1, 0].map(Integer::from)).into_iter().collect();
    let factors = if form.polynomial.degree() > 0 { form.polynomial.factor()? } else { Vec::new() };
    for (m, _) in factors.iter().filter(|(m, _)| m.degree() <= 2) {
        if m.degree() == 1 {
            lines.push([m.coefficient(1).clone(), m.coefficient(0).clone(), Integer::ZERO]);
            continue;
        }
        // Y1 is a linear function of x on the line, so some q - cm is a square.
        let [c, b, a] = [0, 1, 2].map(|i| Polynomial::new([q.coefficient(i).clone(), -m.coefficient(i)]));
        for [numerator, denominator] in BinaryForm::new(&b.pow(2) - &(&a * &c).scaled(&4.into()), 2).rational_roots()? {
            let square = (&q.scaled(&denominator) - &m.scaled(&numerator)).scaled(&denominator);
            if let [Some(alpha), Some(beta)] = [2, 0].map(|power| big::exact_root(square.coefficient(power), 2)) {
                let beta = if big::is_negative(square.coefficient(1)) { -beta } else { beta };
                lines.extend([1, -1].map(|sign| [alpha.clone(), beta.clone(), &denominator * sign]));
            }
        }
    }
    Ok(lines)
}

/// The pole of a line, by the adjugate of the Gram matrix of the conic. The determinant of that is a square.
fn pole(q: &Polynomial, [x, z, y]: &Line) -> [Integer; 3] {
    let [c, b, a] = [0, 1, 2].map(|power| q.coefficient(power));
    [2 * b * z - 4 * c * x, 2 * b * x - 4 * a * z, (4 * a * c - b * b) * y]
}

fn norm(q: &Polynomial, line: &Line) -> Integer {
    pole(q, line).iter().zip(line).map(|(a, b)| a * b).sum()
}

/// Two lines, and the one through their poles.
fn completed(q: &Polynomial, [first, second]: [&Line; 2]) -> [Line; 3] {
    [first.clone(), second.clone(), matrix::wedge(&pole(q, first), &pole(q, second))]
}

/// The isomorphism, if there is one, in which the x, z and Y1 of the target are given linear forms.
fn lift(source: &[Polynomial; 2], target: &[Polynomial; 2], rows: &[Vec<Rational>]) -> Result<Option<Map>> {
    let field = FunctionField(source);
    let coordinates = [Function::x(), Function::polynomial(Polynomial::one()), Function::y(0, 1)];
    let [x, z, y] = [0, 1, 2].map(|i| combination(&rows[i], &coordinates));
    let x = field.divide(&x, &z)?;
    let half = target[1].degree().div_ceil(2);
    let second = (0..half).try_fold(Function::y(1, 1), |quotient, _| field.divide(&quotient, &z))?;
    let ratio = field.divide(&field.evaluate(&target[1], &x), &field.multiply(&second, &second))?;
    let constant = big::ratio(ratio.part(Monomial::ONE).leading().clone(), ratio.denominator.leading().clone());
    let Some(root) = big::rational_root(&constant, 2) else { return Ok(None) };
    let map = Map { x, y: vec![field.divide(&y, &z)?, combination([&root], &[second])] };
    Ok(field.maps_to(&map, target).then_some(map))
}

/// An isomorphism between two such curves of one genus, if there is any.
pub fn isomorphism(source: &[Polynomial; 2], target: &[Polynomial; 2]) -> Result<Option<Map>> {
    Ok(isomorphisms(source, target, 1)?.pop())
}

/// At most so many of the isomorphisms. Up to the signs of Y1 and Y2 on the source, there are no others.
pub fn isomorphisms(source: &[Polynomial; 2], target: &[Polynomial; 2], most: usize) -> Result<Vec<Map>> {
    // 1. Two lines of the source, and their possible images.
    let (points, forms) = level_sets([source, target].map(covariant), 2);
    let images = forms.iter().map(|form| lines_above(&target[0], form)).collect::<Result<Vec<_>>>()?;
    let [first, second] = [0, 1].map(|i| [Integer::ONE, -&points[i][0], Integer::ZERO]);
    let lines = completed(&source[0], [&first, &second]);

    // 2. The isometries between them. The third sign is an automorphism of the source.
    let mut maps = Vec::new();
    for pair in images[0].iter().flat_map(|first| images[1].iter().map(move |second| [first, second])) {
        let others = completed(&target[0], pair);
        let scaled = |(line, other): (&Line, &Line)| {
            let scale = big::rational_root(&big::ratio(norm(&target[0], other), norm(&source[0], line)), 2)?;
            Some(line.iter().map(|entry| &scale * entry).collect::<Vec<Rational>>())
        };
        let Some(inverse) = matrix::inverse(&matrix::rational(&others.clone().map(Vec::from))) else { continue };
        let Some(mut rows) = lines.iter().zip(&others).map(scaled).collect::<Option<Vec<_>>>() else { continue };
        for _ in 0..2 {
            maps.extend(lift(source, target, &matrix::product(&inverse, &rows))?);
            if maps.len() == most {
                return Ok(maps);
            }
            rows[1].iter_mut().for_each(|entry| *entry = -&*entry);
        }
    }
    Ok(maps)
}
