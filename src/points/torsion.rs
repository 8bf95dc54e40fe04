//! The points of y^2 = F, of genus at least 2, when its Jacobian has rank 0.
//!
//! Let P be a rational point that differs from its conjugate P'. The class of P - P' has finite order, and torsion
//! injects modulo each odd prime of good reduction. So modulo every such prime P differs from P' and from each other
//! rational point, and P - P' has the same order. Hence the known points are all, if for each order some prime leaves no
//! other point of that order. With P at infinity, the order is the degree of the least unit of F_p\[x, y\], which the
//! continued fraction of y gives (Abel).

use std::collections::BTreeMap;

use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint};
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::PrimeField;
use crate::arith::{Integer, big, series, small};
use crate::error::{Result, certify};
use crate::model::covers::{cover_genus, search};
use crate::solve::jacobian::{Jacobian, JacobianFactor};
use crate::{limits, verify};

/// The height of the search. Points of finite order are small, and one that it missed would only leave the answer open.
const HEIGHT: i64 = 300;
/// The primes that are tried.
const PRIMES: usize = 25;

/// The quotient by a divisor, as that of the series at infinity.
fn exact_quotient(f: &FinitePolynomial, divisor: &FinitePolynomial, field: PrimeField) -> Option<FinitePolynomial> {
    let from_top = |g: &FinitePolynomial| -> Vec<i64> {
        g.coefficients()
            .iter()
            .rev()
            .copied()
            .chain(std::iter::repeat(0))
            .take(f.degree() + 1 - divisor.degree())
            .collect()
    };
    let quotient = series::quotient(field, &from_top(f), &from_top(divisor))?;
    Some(FinitePolynomial::new(field, quotient.into_iter().rev().collect()))
}

/// The order of P - P' modulo p, if it is at most some bound, for the points above an x at which the form is a unit.
fn order(form: &BinaryForm, x: &ProjectivePoint, p: i64, bound: usize) -> Option<usize> {
    // 1. With P at infinity, the polynomial part of the square root.
    let (field, half) = (PrimeField(p), form.degree / 2);
    let f = FinitePolynomial::reduction(field, &form.transformed(&Mobius::from_infinity_to(x)).polynomial).monic()?;
    let mut root = vec![1; half + 1];
    for power in (0..half).rev() {
        let known: i64 = (power + 1..half).map(|i| root[i] * root[half + power - i] % p).sum();
        root[power] = (f.coefficients()[half + power] - known).rem_euclid(p) * ((p + 1) / 2) % p;
    }
    let root = FinitePolynomial::new(field, root);

    // 2. The complete quotients (y + b)/a. The degrees of their polynomial parts add up to the order.
    let (mut a, mut b, mut total) = (FinitePolynomial::new(field, vec![1]), root.clone(), 0);
    while total == 0 || a.degree() > 0 {
        total = Some(total + half - a.degree()).filter(|&total| total <= bound)?;
        b = root.plus_multiple(&(p - 1), &b.plus_multiple(&1, &root).remainder(&a));
        a = exact_quotient(&f.plus_multiple(&(p - 1), &b.times(&b)), &a, field)?.monic()?;
    }
    Some(total)
}

fn good_primes(cover: &Polynomial) -> impl Iterator<Item = i64> {
    let form = BinaryForm::branch_form(cover);
    small::primes().skip(1).filter(move |&p| form.is_squarefree_modulo(p))
}

/// Whether the points above an x are shown to differ by a class of infinite order, by two primes that disagree.
pub fn has_infinite_order(cover: &Polynomial, x: &ProjectivePoint) -> bool {
    let (form, content) = (BinaryForm::branch_form(cover), big::content(x));
    let x = x.each_ref().map(|entry| entry / &content);
    let value = form.evaluate(&x);
    let order = |p: i64| if &value % p == 0 { Some(1) } else { order(&form, &x, p, limits::TORSION) };
    let orders: Vec<Option<usize>> = good_primes(cover).take(2).map(order).collect();
    orders[0] != orders[1]
}

/// A multiple of the number of rational points on the Jacobian of a piece, if its rank is proved to be 0.
///
/// The differentials of a piece are those of one character. Its genus and its points modulo primes show which that can be.
pub fn torsion_bound(cover: &Polynomial, jacobian: &Jacobian) -> Result<Option<Integer>> {
    let mut characters: BTreeMap<&[(i64, i64)], Vec<&JacobianFactor>> = BTreeMap::new();
    for factor in jacobian.factors() {
        factor.signs().iter().for_each(|signs| characters.entry(signs).or_default().push(factor));
    }
    let primes =
        || jacobian.factors()[0].hecke_polynomials().iter().map(|&(p, _)| p).enumerate().filter(|&(_, p)| p > 2);
    let count = |p: i64| verify::point_counts(std::slice::from_ref(cover), [p].into_iter()).next();
    let counts: Vec<(usize, i64, i64)> = primes().filter_map(|(index, p)| Some((index, p, count(p)?.1))).collect();
    let hecke = |factors: &[&JacobianFactor], index: usize| -> Polynomial {
        factors.iter().map(|factor| &factor.hecke_polynomials()[index].1).product()
    };
    let genus = cover_genus(cover);
    characters.retain(|_, factors| {
        let agrees = |&(index, p, count): &(usize, i64, i64)| {
            hecke(factors, index).coefficient(genus - 1) + p + 1 == count.into()
        };
        hecke(factors, 0).degree() == genus && counts.iter().all(agrees)
    });
    certify!(!characters.is_empty(), "a quotient of the model of {} belongs to no character", jacobian.curve());
    let bound = |factors: &Vec<&JacobianFactor>| {
        let orders: Vec<Integer> = primes().map(|(index, p)| hecke(factors, index).evaluate(&(p + 1).into())).collect();
        factors.iter().all(|factor| factor.rank() == Some(0)).then(|| big::content(&orders))
    };
    Ok(characters.values().try_fold(Integer::ONE, |multiple, factors| Some(big::lcm(multiple, &bound(factors)?))))
}

/// The x of the rational points, with the primes that show them to be all, if there are such. The number of rational
/// points of the Jacobian must divide the bound.
pub fn all_abscissas(cover: &Polynomial, torsion_bound: usize) -> Result<Option<(Vec<ProjectivePoint>, Vec<i64>)>> {
    let form = BinaryForm::branch_form(cover);
    let mut known = search::abscissas(std::slice::from_ref(cover), HEIGHT);
    known.retain(|x| !form.evaluate(x).is_zero());
    // The orders that another point may still have. Only a Weierstrass point has the order 1.
    let mut orders: Vec<usize> = (2..=torsion_bound).filter(|&order| torsion_bound.is_multiple_of(order)).collect();
    let mut primes = Vec::new();
    for p in good_primes(cover).take(PRIMES) {
        let is_torsion = |x: &ProjectivePoint| {
            form.evaluate(x) % p != 0
                && order(&form, x, p, torsion_bound).is_some_and(|n| torsion_bound.is_multiple_of(n))
        };
        certify!(known.iter().all(is_torsion), "a rational point contradicts the bound on the torsion of its Jacobian");
        let Some(&largest) = orders.last() else { break };
        let is_new = |[a, b]: &ProjectivePoint| known.iter().all(|[x, z]| (a * z - b * x) % p != 0);
        let has_points = |x: &ProjectivePoint| small::kronecker(big::residue(&form.evaluate(x), p), p) == 1;
        let line = (0..p).map(|x| [x, 1]).chain([[1, 0]]).map(|x| x.map(Integer::from));
        let seen: Vec<usize> =
            line.filter(is_new).filter(has_points).filter_map(|x| order(&form, &x, p, largest)).collect();
        primes.extend(orders.iter().any(|order| !seen.contains(order)).then_some(p));
        orders.retain(|order| seen.contains(order));
    }
    known.extend(form.rational_roots()?);
    Ok(orders.is_empty().then_some((known, primes)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cusps_of_x1_13_have_order_19_and_are_all_its_points() {
        let cover = Polynomial::new([1, 4, 6, 2, 1, 2, 1]);
        let (form, infinity) = (BinaryForm::branch_form(&cover), [1, 0].map(Integer::from));
        assert_eq!([3, 5, 7, 11].map(|p| order(&form, &infinity, p, 100)), [Some(19); 4]);
        assert_eq!(order(&form, &infinity, 3, 18), None);
        assert!(!has_infinite_order(&cover, &infinity));
        assert_eq!(all_abscissas(&cover, 19).unwrap().unwrap().0.len(), 3);
        assert!(all_abscissas(&cover, 21).is_err());
    }

    #[test]
    fn a_point_beyond_the_search_leaves_the_answer_open() {
        // The same curve, with its cusps moved to a great height.
        let form = BinaryForm::branch_form(&Polynomial::new([1, 4, 6, 2, 1, 2, 1]));
        assert_eq!(all_abscissas(&form.transformed(&Mobius::new([2584, 1597, 1597, 987])).polynomial, 19), Ok(None));
    }

    #[test]
    fn a_point_of_x0_plus_67_has_infinite_order() {
        assert!(has_infinite_order(&Polynomial::new([1, -4, 2, -2, 1, 2, 1]), &[1, 0].map(Integer::from)));
    }
}
