//! The step that compares the resultants of the claimed forms with Theorem 1.
//!
//! At each prime, the excess of v Res(F_i, F_j) over E_i E_j I(d_i, d_j) must have the shape n_j g_i + n_i g_j. No
//! number is factored. What the primes of the formula leave of the resultants is split into coprime factors, and if the
//! exponents of each factor have that shape, so do the valuations at each prime.

use std::collections::BTreeSet;

use super::loci::CmDivisor;
use crate::arith::binary_form::BinaryForm;
use crate::arith::ring::PrimeField;
use crate::arith::{Integer, Rational, big, matrix};
use crate::error::{Result, certify, fail};
use crate::intersection::{Cycle, Exponents, Pairing};
use crate::linear::Echelon;

/// What Theorem 1 says of one resultant.
#[derive(Clone, Debug)]
pub struct Relation {
    /// The indices of an admissible pair of loci, the lower first.
    pub loci: [usize; 2],
    /// E_i E_j I_l(d_i, d_j), for each prime l.
    pub exponents: Exponents,
}

/// Pairwise coprime integers above 1 of which each of some positive integers is a product.
fn coprime_basis(mut pending: Vec<Integer>) -> Vec<Integer> {
    let mut basis: Vec<Integer> = Vec::new();
    while let Some(n) = pending.pop() {
        let n = basis.iter().fold(n, |rest, known| big::split_off(&rest, known).1);
        match basis.iter().map(|known| big::gcd(known, &n)).enumerate().find(|(_, common)| !common.is_one()) {
            Some((index, common)) => pending.extend([basis.swap_remove(index) / &common, n / &common, common]),
            None => basis.extend((!n.is_one()).then_some(n)),
        }
    }
    basis
}

/// A test of whether x_ij = c_i + c_j can be solved on a graph, if any solution is the only one.
fn solvability(vertices: usize, edges: &[[usize; 2]]) -> Option<impl Fn(&[Rational]) -> bool> {
    // The minors of an incidence matrix are powers of 2, so edges are independent exactly when they are so modulo 3.
    let row = |edge: usize| (0..vertices).map(|vertex| i64::from(edges[edge].contains(&vertex))).collect::<Vec<_>>();
    let mut span = Echelon::new(PrimeField(3), vertices);
    let basis: Vec<usize> = (0..edges.len()).filter(|&edge| span.insert(&row(edge)).is_some()).collect();
    let square = matrix::map(&basis.iter().map(|&edge| row(edge)).collect::<Vec<_>>(), |&entry| Integer::from(entry));
    let inverse = (basis.len() == vertices).then(|| matrix::integral_inverse(matrix::transpose(&square)))??;
    Some(move |x: &[Rational]| {
        let (x, _) = big::clear_denominators(x);
        let c =
            matrix::combination(&basis.iter().map(|&edge| x[edge].clone()).collect::<Vec<_>>(), &inverse.numerators);
        edges.iter().zip(x).all(|(&[i, j], x)| &c[i] + &c[j] == x * &inverse.denominator)
    })
}

/// Checks the resultant of every admissible pair of loci, and gives what the formula says of each.
pub fn check(pairing: &Pairing, loci: &[CmDivisor]) -> Result<Vec<Relation>> {
    let cycles: Vec<Cycle> = loci.iter().map(|locus| pairing.cycle(locus.order)).collect::<Result<_>>()?;
    for (locus, cycle) in loci.iter().zip(&cycles) {
        let is_multiple = cycle.degree == big::ratio(locus.degree(), locus.multiple());
        certify!(is_multiple, "the stabilisers of discriminant {} miss Eichler's count", locus.order.discriminant);
    }
    let pairs = (0..loci.len()).flat_map(|j| (0..j).map(move |i| [i, j]));
    let relation = |[i, j]: [usize; 2]| {
        let mut exponents = pairing.exponents(&cycles[i], &cycles[j])?;
        exponents.values_mut().for_each(|exponent| *exponent *= big::ratio(loci[i].multiple() * loci[j].multiple(), 1));
        Some(Relation { loci: [i, j], exponents })
    };
    let relations: Vec<Relation> = pairs.filter_map(relation).collect();
    compare(loci, &relations)?;
    Ok(relations)
}

/// Checks the resultants of some loci against given exponents.
pub(super) fn compare(loci: &[CmDivisor], relations: &[Relation]) -> Result<()> {
    let edges: Vec<[usize; 2]> = relations.iter().map(|relation| relation.loci).collect();
    let Some(is_solvable) = solvability(loci.len(), &edges) else {
        fail!(OutOfReach, "too few pairs of loci are admissible")
    };
    let forms: Vec<BinaryForm> = loci.iter().map(CmDivisor::whole_form).collect();
    let mut resultants: Vec<Integer> = edges.iter().map(|&[i, j]| forms[i].resultant(&forms[j])).collect();
    certify!(!resultants.contains(&Integer::ZERO), "two loci share a point");

    // Divides a factor out of every resultant, and checks the excess of its exponents.
    let remove = |resultants: &mut [Integer], factor: &Integer, prime: Option<i64>| -> Result<()> {
        let excess = |(resultant, Relation { loci: [i, j], exponents }): (&mut Integer, &Relation)| {
            let (found, rest) = big::split_off(resultant, factor);
            *resultant = rest;
            let expected = prime.and_then(|l| exponents.get(&l)).cloned().unwrap_or_default();
            (big::ratio(found, 1) - expected) / big::ratio(forms[*i].degree * forms[*j].degree, 1)
        };
        let excesses: Vec<Rational> = resultants.iter_mut().zip(relations).map(excess).collect();
        let obeys = excesses.iter().all(Rational::is_zero) || is_solvable(&excesses);
        certify!(obeys, "the resultants are not those of the formula at {factor}");
        Ok(())
    };
    let primes: BTreeSet<i64> = relations.iter().flat_map(|relation| relation.exponents.keys().copied()).collect();
    primes.into_iter().try_for_each(|l| remove(&mut resultants, &l.into(), Some(l)))?;
    coprime_basis(resultants.clone()).iter().try_for_each(|factor| remove(&mut resultants, factor, None))?;
    certify!(resultants.iter().all(Integer::is_one), "a factor of a resultant was not examined");
    Ok(())
}
