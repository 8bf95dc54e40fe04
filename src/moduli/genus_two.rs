//! A curve of genus 2 over Q from its invariants.
//!
//! Without extra automorphisms there is one exactly when Mestre's conic has a rational point. With them there always is
//! (Cardona and Quer, *Field of moduli and field of definition for curves of genus 2*).

use std::array::from_fn;

use super::conic::Conic;
use super::invariants::{self, Cubic, HALF_DEGREES};
use super::scaling::{coprime_factors, integral_scale};
use crate::arith::binary_form::{BinaryForm, square_root_modulo_four};
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::Rationals;
use crate::arith::{Integer, Rational, big, reduction};
use crate::error::{Result, certify, fail};
use crate::model::Model;

/// The twists of a bielliptic curve are sought among so many integers, and so many of those found are compared.
const TWISTS_TRIED: i64 = 400;
const TWISTS_COMPARED: usize = 6;

fn primitive(coefficients: &[Rational]) -> Polynomial {
    Polynomial::new(big::clear_denominators(coefficients).0).primitive()
}

/// The primitive sextic of least discriminant that is equivalent to a given one, with small coefficients.
fn minimal_sextic(f: Polynomial) -> Result<BinaryForm> {
    let mut form = BinaryForm::new(f, 6);
    loop {
        // Outside 2, 3 and 5 a sextic can be lowered only where its invariants have a common factor. If that is too hard
        // to factor, each round may split it further.
        let before = invariants::of_sextic(&form.polynomial);
        let excess = big::parts(&integral_scale(&before, HALF_DEGREES)?).1;
        let shared = form.polynomial.coefficients().iter().map(|c| big::gcd(c, &excess));
        let primes = coprime_factors(shared.chain([excess.clone(), 30.into()]))?;
        form = form.transformed(&reduction::reduce(std::slice::from_ref(&form), None, &primes)).primitive();
        if invariants::of_sextic(&form.polynomial)[3] == before[3] {
            return Ok(form);
        }
    }
}

/// The reduced minimal equation of the quadratic twist of y^2 = f(x) that has the least discriminant, and its size.
fn minimal_twist(f: Polynomial) -> Result<((Integer, u64), Polynomial)> {
    let form = minimal_sextic(f)?;
    let twist = |c: i64| {
        let m = reduction::reduce(std::slice::from_ref(&form), Some(c.into()), &[2.into()]);
        let moved = form.transformed(&m).polynomial.scaled(&c.into());
        let f = moved.divided(&Integer::from(4).pow(big::split_off(&moved.content(), &4.into()).0));
        // An equation with a term in y has 4f + h^2 in the place of 4f.
        let scale = if square_root_modulo_four(&f).is_some() { 1 } else { 4 };
        let discriminant = big::abs(&BinaryForm::new(f.scaled(&scale.into()), 6).discriminant());
        ((discriminant, (reduction::size(&[BinaryForm::new(f.clone(), 6)]) * 1000.0).round() as u64), f)
    };
    Ok([1, -1, 2, -2].map(twist).into_iter().min_by(|a, b| a.0.cmp(&b.0)).expect("there are four"))
}

/// Sextics for the group of order 4. The third covariant is replaced by the quadratic that is orthogonal to the other
/// two. The sextic is even in it, and its norm is free: that gives the twists.
fn bielliptic(conic: &[[Rational; 3]; 3], cubic: &Cubic<Rational>) -> Result<Vec<Polynomial>> {
    let [a, b, c] = [&conic[0][0], &conic[0][1], &conic[1][1]];
    let determinant = a * c - b * b;
    if determinant.is_zero() {
        return Ok(Vec::new());
    }
    let plane = Polynomial::new(big::clear_denominators(&[a.clone(), b.clone(), c.clone()]).0).primitive();
    let [a, b, c] = [0, 1, 2].map(|index| Rational::from(plane.coefficient(index).clone()));
    let determinant = &a * &c - &b * &b;
    let with_norm = |norm: &Rational| {
        let zero = || Rational::ZERO;
        let conic = [[a.clone(), b.clone(), zero()], [b.clone(), c.clone(), zero()], [zero(), zero(), -norm]];
        let trace = |k: usize| {
            (&c * &cubic[0][0][k] - &b * &cubic[0][1][k] * Integer::from(2) + &a * &cubic[1][1][k]) * norm
                / &determinant
        };
        let entry = |mut indices: [usize; 3]| {
            indices.sort_unstable();
            match indices {
                [i, j, k @ ..2] => cubic[i][j][k].clone(),
                [k @ ..2, 2, 2] => trace(k),
                _ => zero(),
            }
        };
        (conic, from_fn(|i| from_fn(|j| from_fn(|k| entry([i, j, k])))))
    };
    // The norm a always gives a point, and smaller ones give smaller twists.
    let (conic, even) = with_norm(&if a.is_zero() { Rational::ONE } else { a.clone() });
    let point = [1, 0, i64::from(!a.is_zero())].map(Rational::from);
    let mut sextics =
        vec![primitive(&invariants::sextic(Rationals, &even, &invariants::pencil(Rationals, &conic, &point)))];
    for norm in (1..=TWISTS_TRIED).flat_map(|n| [n, -n]) {
        let (conic, even) = with_norm(&norm.into());
        match Conic::new(&conic).minimised(&[])?.parametrisation() {
            Ok(Ok(quadratics)) if sextics.len() < TWISTS_COMPARED => {
                sextics.push(primitive(&invariants::sextic(Rationals, &even, &quadratics)))
            }
            Ok(Err(_)) => (),
            _ => break,
        }
    }
    Ok(sextics)
}

/// One of these has the invariants, if the group is larger: x^5 + x^3 + tx for order 8, x^6 + x^3 + t for order 12, and
/// two single curves.
fn symmetric([a, b, c, d]: &[Rational; 4]) -> Vec<Polynomial> {
    let number = |n: i64| Rational::from(n);
    let mut sextics = vec![Polynomial::new([1, 0, 0, 0, 0, 0, 1]), Polynomial::new([0, -1, 0, 0, 0, 1])];
    if !d.is_zero() {
        let octic = (number(8) * c * (number(6) * b - a * a) + number(9) * d) / (number(900) * d);
        sextics.push(primitive(&[number(0), octic, number(0), number(1), number(0), number(1)]));
        let dodecic = (number(3) * b * c - d) / (number(50) * d);
        sextics.push(primitive(&[dodecic, number(0), number(0), number(1), number(0), number(0), number(1)]));
    }
    sextics
}

/// A minimal and reduced equation with some Igusa-Clebsch invariants, or the places at which Mestre's conic has no
/// point. The hints are integers that share large primes with the square part of its determinant.
///
/// # Errors
/// If the rest of that determinant is too hard to factor.
pub fn curve(igusa: &[Rational; 4], hints: &[Integer]) -> Result<std::result::Result<Model, Vec<Integer>>> {
    let clebsch = invariants::clebsch(Rationals, igusa);
    let (conic, cubic) = (invariants::conic(Rationals, &clebsch), invariants::cubic(Rationals, &clebsch));
    let mut sextics = if invariants::determinant(Rationals, &conic).is_zero() {
        [bielliptic(&conic, &cubic)?, symmetric(&clebsch)].concat()
    } else {
        match Conic::new(&conic).minimised(hints)?.parametrisation()? {
            Ok(quadratics) => vec![primitive(&invariants::sextic(Rationals, &cubic, &quadratics))],
            Err(places) => return Ok(Err(places)),
        }
    };
    sextics.retain(|f| invariants::agree(&invariants::of_sextic(f), igusa));
    let equations = sextics.into_iter().map(minimal_twist).collect::<Result<Vec<_>>>()?;
    let Some((_, f)) = equations.into_iter().min() else { fail!(CheckFailed, "no sextic has the invariants") };
    let model = Model::from_covers(&[f]);
    certify!(
        invariants::agree(&invariants::of_sextic(&model.covers()[0]), igusa),
        "the reduced curve has other invariants"
    );
    Ok(Ok(model))
}
