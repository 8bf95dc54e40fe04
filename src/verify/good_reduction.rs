//! Good reduction away from DN (Morita).
//!
//! At an odd prime, a fibre product of positive genus has good reduction exactly when, in some coordinate, its branch
//! points stay distinct and its covers stay non-zero. At 2 the test is made for a single cover: it must be a square
//! modulo 4, with discriminant 2^(4g + 4) times an odd number.

use crate::arith::binary_form::{BinaryForm, square_root_modulo_four};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::error::Result;
use crate::model::covers::tower::Presentation;
use crate::model::covers::{branch_factors, normal_form};

/// A number whose primes are those outside the level at which these very equations are not smooth.
fn singular_part(covers: &[Polynomial], level: i64) -> Integer {
    let factors = branch_factors(covers);
    let resultants =
        (0..factors.len()).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| factors[i].resultant(&factors[j]));
    let numbers =
        factors.iter().map(BinaryForm::discriminant).chain(resultants).chain(covers.iter().map(Polynomial::content));
    let odd: Integer = numbers.map(|n| big::abs(&big::prime_to(&n, 2 * level))).product();
    let singular_at_two = matches!(covers, [f] if level % 2 == 1 && {
        let form = BinaryForm::branch_form(f);
        square_root_modulo_four(f).is_none() || big::split_off(&form.discriminant(), &2.into()).0 != 2 * form.degree
    });
    if singular_at_two { odd * 2 } else { odd }
}

/// The primes outside the level at which a curve of positive genus has bad reduction; None if a number that is too
/// hard to factor stands in the way.
pub fn bad_primes(covers: &[Polynomial], level: i64) -> Result<Option<Vec<Integer>>> {
    let singular = singular_part(covers, level);
    if singular.is_one() {
        return Ok(Some(Vec::new()));
    }
    let big::Factorisation { primes, composite } = big::Factorisation::of(&singular)?;
    let mut primes: Vec<Integer> = primes.into_iter().map(|(p, _)| p).collect();
    // A composite often behaves like a prime here, and no conclusion rests on it.
    let moduli: Vec<Integer> = primes.iter().cloned().chain(composite.map(|(base, _)| base)).collect();
    let reduced = normal_form::reduced(&Presentation::new(covers.to_vec(), Vec::new()), &moduli)?;
    let singular = singular_part(&reduced.covers, level);
    primes.retain(|p| big::divides(p, &singular));
    Ok((singular.is_one() || !primes.is_empty()).then_some(primes))
}
