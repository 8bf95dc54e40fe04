//! The conics Y^2 = q(x), for a squarefree q of degree 1 or 2, in the coordinates (x : z : Y).
//!
//! A conic is classified by the places at which it has no point (Hasse and Minkowski).

use std::array::from_fn;

use super::function::{Function, FunctionField, Map};
use crate::arith::binary_form::BinaryForm;
use crate::arith::polynomial::Polynomial;
use crate::arith::small::REAL_PLACE;
use crate::arith::{Integer, Rational, big, matrix};
use crate::error::Result;
use crate::pari;

/// The Gram matrix of 2 (Y^2 - q(x, z)).
fn gram_matrix(q: &Polynomial) -> [[Integer; 3]; 3] {
    let [c, b, a] = [0, 1, 2].map(|power| -q.coefficient(power));
    let zero = Integer::ZERO;
    [[a * 2, b.clone(), zero.clone()], [b, c * 2, zero.clone()], [zero.clone(), zero, 2.into()]]
}

fn discriminant(q: &Polynomial) -> Integer {
    BinaryForm::new(q.clone(), 2).discriminant()
}

/// Quadratic polynomials x(u), z(u), Y(u) that run through the conic, if it has a rational point.
pub fn parametrisation(q: &Polynomial) -> Result<Option<[Polynomial; 3]>> {
    if q.degree() == 1 {
        let b = q.coefficient(0);
        let a = q.coefficient(1);
        return Ok(Some([
            Polynomial::new([-b, Integer::ZERO, Integer::ONE]),
            Polynomial::constant(a.clone()),
            Polynomial::x().scaled(a),
        ]));
    }
    // PARI would factor the discriminant however long that took.
    big::prime_divisors(&discriminant(q))?;
    Ok(pari::parametrise_conic(&gram_matrix(q).map(Vec::from))?.map(|forms| forms.map(Polynomial::new)))
}

/// The places at which the conic has no point: the real place first, written 0, then primes.
pub fn obstructions(q: &Polynomial) -> Result<Vec<Integer>> {
    if q.degree() == 1 {
        return Ok(Vec::new());
    }
    let a = q.leading();
    let d = discriminant(q);
    let mut places: Vec<Integer> = Vec::new();
    places.extend((big::is_negative(a) && big::is_negative(&d)).then_some(REAL_PLACE.into()));
    for p in big::prime_divisors(&(&d * 2))? {
        places.extend((big::hilbert_symbol(a, &d, &p) < 0).then_some(p));
    }
    Ok(places)
}

/// A quadratic space with an orthogonal basis, scaled so that its determinant is a square.
struct Diagonal {
    values: [Integer; 3],
}

impl Diagonal {
    /// On the conic of ax^2 + bxz + cz^2, the coordinates (2ax + bz, z, 2Y) satisfy X^2 - dZ^2 - aW^2 = 0.
    fn of(q: &Polynomial) -> Self {
        let a = q.leading();
        let d = discriminant(q);
        Self { values: [a * &d, -a * d.pow(2), -a.pow(2) * d] }
    }

    fn pairing(&self, u: &[Rational; 3], v: &[Rational; 3]) -> Rational {
        (0..3).fold(Rational::ZERO, |sum, i| sum + &u[i] * &v[i] * &self.values[i])
    }

    /// A vector orthogonal to two others.
    fn normal(&self, u: &[Rational; 3], v: &[Rational; 3]) -> [Rational; 3] {
        let wedge = matrix::wedge(u, v);
        from_fn(|i| &wedge[i] / &self.values[i])
    }

    /// A vector of a given norm in the anisotropic span of some orthogonal vectors.
    fn represent(&self, axes: &[[Rational; 3]], norm: &Integer) -> Result<Option<[Rational; 3]>> {
        let norms: Vec<Rational> =
            axes.iter().map(|axis| self.pairing(axis, axis)).chain([Rational::from(-norm)]).collect();
        let mut diagonal = Vec::new();
        let mut scales = Vec::new();
        for (numerator, denominator) in norms.iter().map(big::parts) {
            big::prime_divisors(&(&numerator * &denominator))?;
            let (core, root) = big::split_square(&(numerator * &denominator))?;
            diagonal.push(core);
            scales.push(big::ratio(denominator, root));
        }
        let row =
            |i: usize| (0..norms.len()).map(|j| if i == j { diagonal[i].clone() } else { Integer::ZERO }).collect();
        let zero = pari::isotropic_vector(&(0..norms.len()).map(row).collect::<Vec<_>>())?;
        Ok(zero.filter(|zero| !zero[axes.len()].is_zero()).map(|zero| {
            let weight = |k: usize| &scales[k] * &zero[k] / (&scales[axes.len()] * &zero[axes.len()]);
            from_fn(|i| (0..axes.len()).fold(Rational::ZERO, |sum, k| sum + weight(k) * &axes[k][i]))
        }))
    }
}

/// An isomorphism between two conics without rational points, if there is one.
///
/// It is an isometry of the two ternary forms, which is built one basis vector at a time (Witt).
pub fn isomorphism(source: &Polynomial, target: &Polynomial) -> Result<Option<Map>> {
    // 1. The images of the three axes.
    let from = Diagonal::of(source);
    let to = Diagonal::of(target);
    let axes: [[Rational; 3]; 3] = from_fn(|i| from_fn(|j| big::ratio(u8::from(i == j), 1)));
    let Some(first) = to.represent(&axes, &from.values[0])? else { return Ok(None) };
    let across =
        axes.iter().map(|axis| to.normal(&first, axis)).find(|v| v.iter().any(|c| !c.is_zero())).expect("a normal");
    let Some(second) = to.represent(&[to.normal(&first, &across), across], &from.values[1])? else { return Ok(None) };
    let normal = to.normal(&first, &second);
    let Some(scale) = big::rational_root(&(&from.values[2] / to.pairing(&normal, &normal)), 2) else { return Ok(None) };
    let (entries, _) = big::clear_denominators([first, second, normal.map(|c| c * &scale)].as_flattened());

    // 2. The map, in x and Y.
    let [x, z, w] = [0, 1, 2].map(|i| {
        let even = &source.derivative().scaled(&entries[i]) + &Polynomial::constant(entries[3 + i].clone());
        Function::linear(0, even, Polynomial::constant(&entries[6 + i] * 2), Polynomial::one())
    });
    let covers = [source.clone()];
    let constant = |c: &Integer| Polynomial::constant(c.clone());
    let x = x
        .minus(&z.scaled(&constant(target.coefficient(1)), &Polynomial::one()))
        .scaled(&Polynomial::one(), &constant(target.leading()));
    let doubled = z.plus(&z);
    Ok(Some(Map {
        x: FunctionField(&covers).divide(&x, &doubled)?,
        y: vec![FunctionField(&covers).divide(&w, &doubled)?],
    }))
}
