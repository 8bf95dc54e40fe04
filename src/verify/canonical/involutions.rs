//! The signs by which the involutions act on the coordinates of a canonical model, and their labels.
//!
//! If u is no square modulo p, multiplying the coordinates of sign -1 by its root gives the twist along the involution.
//! The twist along w_m has p + 1 - tr(T_p w_m) points. By the group law it is enough to test generators.

use crate::arith::form::Form;
use crate::arith::small;
use crate::curve::Curve;
use crate::linear::Echelon;
use crate::model::projective::modular::ring_with;
use crate::model::projective::{CanonicalModel, DiagonalInvolution};
use crate::progress;
use crate::verify::labels::{self, Labels};
use crate::verify::{Check, Outcome, Topic, Traces};

/// The number of variables of sign -1 in a monomial.
fn odd_variables(monomial: &[usize], signs: &[i64]) -> usize {
    monomial.iter().filter(|&&variable| signs[variable] < 0).count()
}

fn is_eigenvector(form: &Form, signs: &[i64]) -> bool {
    let mut parities = form.terms().map(|(monomial, _)| odd_variables(monomial, signs) % 2);
    parities.next().is_none_or(|first| parities.all(|parity| parity == first))
}

/// The number of points over F_p of the twist along an involution.
fn twisted_count(model: &CanonicalModel, signs: &[i64], p: i64) -> Option<i64> {
    let non_square = (2..p).find(|&u| small::kronecker(u, p) < 0)?;
    let twisted = |form: &Form| {
        let factor = |monomial: &[usize]| non_square.pow(odd_variables(monomial, signs) as u32 / 2);
        Form::new(form.terms().map(|(monomial, coefficient)| (monomial.to_vec(), coefficient * factor(monomial))))
    };
    let forms: Vec<Form> = model.equations.iter().map(twisted).collect();
    Some(ring_with(model.genus, &forms, p, |_| true).ok()?.points().len() as i64)
}

/// Monomials that form a basis of the coordinate ring modulo p in degree 3.
fn cubic_basis(model: &CanonicalModel, p: i64) -> Option<Vec<[usize; 3]>> {
    let ring = ring_with(model.genus, &model.equations, p, |_| true).ok()?;
    let genus = model.genus;
    let mut span = Echelon::new(ring.field, 4 * ring.rank());
    let mut squares = Echelon::new(ring.field, 3 * ring.rank());
    let pairs = (0..genus).flat_map(|a| (a..genus).map(move |b| [a, b]));
    let pairs = pairs.filter(|pair| squares.insert(&ring.value(&[(pair, 1)], 0)).is_some()).take(3 * genus - 3);
    let monomials = pairs.flat_map(|[a, b]| (0..genus).map(move |c| [a, b, c]));
    Some(
        monomials
            .filter(|monomial| span.insert(&ring.value(&[(monomial, 1)], 0)).is_some())
            .take(5 * genus - 5)
            .collect(),
    )
}

/// The first fault in the signs that shows without a point count.
fn fault_in_signs(curve: &Curve, traces: &Traces, model: &CanonicalModel, p: i64) -> Option<String> {
    let identity = vec![1; model.genus];
    let involutions: Vec<(i64, Vec<i64>)> = model.involutions.iter().map(|w| (w.m, w.signs.clone())).collect();
    let is_symmetry = |signs: &Vec<i64>| {
        let is_well_formed = signs.len() == model.genus && signs.iter().all(|sign| sign.abs() == 1);
        is_well_formed && model.equations.iter().all(|form| is_eigenvector(form, signs))
    };
    let product = |a: &Vec<i64>, b: &Vec<i64>| Some(a.iter().zip(b).map(|(a, b)| a * b).collect());
    if let Some(fault) = labels::fault_in_group(curve, &involutions, &identity, is_symmetry, product) {
        return Some(fault);
    }
    let basis = std::cell::LazyCell::new(|| cubic_basis(model, p));
    model.involutions.iter().find_map(|DiagonalInvolution { m, signs }| {
        let found: i64 = signs.iter().sum();
        let expected = traces.twisted(curve, 1, curve.involution(*m));
        if found != expected {
            return Some(format!("the signs of w_{m} add up to {found}, where the trace formula gives {expected}"));
        }
        // Opposite signs give the same map, and the same sum if that is 0. By Lefschetz's formula the trace in degree 3
        // is 1 less than that in degree 1, and this tells them apart.
        let sign = |monomial: &[usize; 3]| monomial.iter().map(|&variable| signs[variable]).product::<i64>();
        let is_reversed = found == 0 && basis.as_ref().is_none_or(|basis| basis.iter().map(sign).sum::<i64>() != -1);
        is_reversed.then(|| format!("the signs of w_{m} are not its action on the differentials"))
    })
}

/// Checks the involutions of a model that is smooth modulo some primes, of which there is at least one.
pub(super) fn check_signs_at(curve: &Curve, traces: &Traces, model: &CanonicalModel, primes: &[i64]) -> Check {
    progress::stage(|| "checking the involutions".into());
    let count = |m: i64, p: i64| twisted_count(model, &model.involutions.iter().find(|w| w.m == m)?.signs, p);
    let success = format!("they preserve the equations and form a group of order {}", model.involutions.len() + 1);
    let (outcome, detail) = match fault_in_signs(curve, traces, model, primes[primes.len() - 1]) {
        Some(fault) => (Outcome::Refuted, fault),
        None => Labels { curve, traces, primes, is_exact: true }.check(&success, count),
    };
    Topic::Involutions.check(outcome, detail)
}
