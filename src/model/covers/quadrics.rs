//! A conic, or two quadrics in space, as covers of a line, by a linear change of coordinates.
//!
//! On the points b(u) + v d, a quadric is quadratic in v. For a conic, b runs through a line. The pencil of two quadrics
//! that meet in a smooth curve holds four cones, and a cone does not see the multiples of its vertex. So d is a rational
//! vertex and b runs through the conic below that cone; or b runs through a line, and each of two rational cones is
//! quadratic along the vertex of the other.

use super::equation::Equation;
use crate::arith::binary_form::BinaryForm;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::{Polynomial, write_linear};
use crate::arith::{Integer, big};
use crate::error::{Result, fail};
use crate::linear::relations;
use crate::pari;

/// Twice the Gram matrix of a quadric.
type Gram = Matrix<Integer>;

/// The coefficients of b(u), and each quadric with the direction d of its own variable.
type Ruling = (Matrix<Integer>, Vec<(Gram, Vec<Integer>)>);

fn pairing(gram: &Gram, first: &[Integer], second: &[Integer]) -> Integer {
    matrix::combination(first, gram).iter().zip(second).map(|(a, b)| a * b).sum()
}

/// The determinant of tA + B, from a row on and in some columns.
pub fn determinant([a, b]: [&Gram; 2], columns: &[usize]) -> Polynomial {
    let row = a.len() - columns.len();
    let term = |(place, &column): (usize, &usize)| {
        let minor = determinant([a, b], &[&columns[..place], &columns[place + 1..]].concat());
        &minor * &Polynomial::new([b[row][column].clone(), a[row][column].clone()])
    };
    columns.iter().enumerate().map(term).rev().reduce(|later, term| &term - &later).unwrap_or_else(Polynomial::one)
}

/// The unit vectors that complete some vectors to a basis.
fn complement(vectors: &[Vec<Integer>]) -> Matrix<Integer> {
    let (_, pivots) = matrix::echelon(&matrix::rational(vectors));
    let units = matrix::identity(vectors[0].len()).into_iter().enumerate();
    units.filter(|(index, _)| !pivots.contains(index)).map(|(_, unit)| unit).collect()
}

fn ruling_of_conic(gram: Gram) -> Ruling {
    let directions = (1..8).map(|bits: u8| [1, 2, 4].map(|bit| u8::from(bits & bit != 0).into()).to_vec());
    let direction = directions.into_iter().find(|d| !pairing(&gram, d, d).is_zero()).expect("the form is not zero");
    (complement(std::slice::from_ref(&direction)), vec![(gram, direction)])
}

fn ruling_of_pencil(pencil: [&Gram; 2]) -> Result<Ruling> {
    let singular_members = BinaryForm::new(determinant(pencil, &[0, 1, 2, 3]), 4);
    if singular_members.polynomial.is_zero() || singular_members.discriminant().is_zero() {
        fail!(InvalidInput, "the two quadrics do not meet in a smooth curve");
    }
    let mut cones: Vec<(Gram, Vec<Integer>)> = Vec::new();
    for root in singular_members.rational_roots()? {
        let cone: Gram = (0..4).map(|row| matrix::combination(&root, &pencil.map(|gram| gram[row].clone()))).collect();
        let vertex = relations::kernel(&relations::saturation(&matrix::hermite(cone.clone())), 4)?.swap_remove(0);
        let plane = complement(std::slice::from_ref(&vertex));
        let conic: Gram = plane.iter().map(|a| plane.iter().map(|b| pairing(&cone, a, b)).collect()).collect();
        // PARI would factor the determinant however long that took.
        big::prime_divisors(determinant([&conic, &conic], &[0, 1, 2]).leading())?;
        if let Some(forms) = pari::parametrise_conic(&conic)? {
            let other = pencil[usize::from(pairing(pencil[0], &vertex, &vertex).is_zero())];
            let base = matrix::product(&matrix::transpose(&forms.map(Vec::from)), &plane);
            return Ok((base, vec![(other.clone(), vertex)]));
        }
        if let Some((first, first_vertex)) = cones.pop() {
            let line = complement(&[first_vertex.clone(), vertex.clone()]);
            return Ok((line, vec![(first, vertex), (cone, first_vertex)]));
        }
        cones.push((cone, vertex));
    }
    fail!(
        InvalidInput,
        "the pencil of the two quadrics holds no cone over Q with a line over Q on it, nor two cones over Q, so it does \
         not show the curve as a cover of a line; give y^2 = f(x), or two conics over one x"
    )
}

/// The covers, in new variables, and what these are in the given ones.
pub fn as_covers(variables: &[String], quadrics: &[Form]) -> Result<(Equation, String)> {
    let mut grams: Vec<Gram> = quadrics.iter().map(|quadric| quadric.gram_matrix(variables.len())).collect();
    let (base, directions) = match &grams[..] {
        [first, second] => ruling_of_pencil([first, second])?,
        _ => ruling_of_conic(grams.remove(0)),
    };
    let quadratic = |(gram, direction): &(Gram, Vec<Integer>)| {
        let along = |vector: &[Integer]| Polynomial::new(base.iter().map(|b| pairing(gram, b, vector)));
        let constant = base.iter().rev().fold(Polynomial::default(), |high, b| &(&high * &Polynomial::x()) + &along(b));
        let square = Polynomial::constant(pairing(gram, direction, direction));
        let parts = [constant, along(direction).scaled(&2.into()), square];
        let content = big::content(parts.iter().flat_map(Polynomial::coefficients)) * parts[2].leading().signum();
        parts.map(|part| part.divided(&content))
    };
    let unused = "uvtsrqp".chars().map(String::from).filter(|name| !variables.contains(name));
    let names: Vec<String> = unused.take(1 + directions.len()).collect();

    let basis: Matrix<Integer> = base.iter().chain(directions.iter().map(|(_, d)| d)).cloned().collect();
    let inverse = matrix::inverse(&matrix::rational(&basis)).expect("the vectors are a basis");
    let forms = matrix::transpose(&matrix::clear_denominators(&inverse).0);
    let sign = Polynomial::new(forms[0].clone()).leading().signum();
    let coordinates = matrix::map(&forms, |entry| entry * &sign);
    let written = |index: usize| {
        let sum = write_linear(&coordinates[index], variables);
        if variables.contains(&sum) { sum } else { format!("({sum})") }
    };
    let definition = |(name, index)| format!("{name} = {}/{}", written(index), written(0));
    let definitions: Vec<String> = names.iter().zip([1].into_iter().chain(base.len()..)).map(definition).collect();
    Ok((Equation::new(names, directions.iter().map(quadratic).collect())?, definitions.join(", ")))
}
