//! Thue equations F(x, y) = value, for a form of degree n at least 3 without a repeated root.
//!
//! If F has a real root, PARI solves them, with its class groups and units certified. If F has none, PARI's bound on
//! the solutions can be too small, so the bound is ours. Let F be positive. When B^n F(t, 1) - V has no real root, as
//! PARI decides in exact arithmetic, then F(x, y) = y^n F(x/y, 1) exceeds V for all |y| >= B; and likewise for x. Below
//! these bounds, x is read from the roots of F(t, 1) = value/y^n modulo a prime that exceeds twice the bounds.

use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, reduction, small};
use crate::error::{Result, certify, fail};
use crate::{limits, pari};

fn has_real_root(f: &Polynomial) -> Result<bool> {
    let squarefree = f.exact_quotient(&f.gcd(&f.derivative())).expect("a gcd divides");
    Ok(pari::count_real_roots(squarefree.coefficients())? > 0)
}

/// A B such that a positive definite form exceeds a value wherever |y| >= B.
fn bound(form: &BinaryForm, value: &Integer) -> Result<i64> {
    let candidates = std::iter::successors(Some(1), |&b: &i64| Some(b + 1 + b / 2));
    for bound in candidates.take_while(|&b| b <= limits::THUE_SEARCH) {
        let scaled = form.polynomial.scaled(&Integer::from(bound).pow(form.degree));
        if !has_real_root(&(&scaled - &Polynomial::constant(value.clone())))? {
            return Ok(bound);
        }
    }
    fail!(OutOfReach, "a Thue equation needs a search past the limit of {}", limits::THUE_SEARCH)
}

/// The solutions for a positive definite form, whose degree is even.
fn solve_definite(form: &BinaryForm, values: &[Integer]) -> Result<Vec<Vec<ProjectivePoint>>> {
    // 1. The box that holds them.
    let largest = values.iter().max().unwrap_or(&Integer::ZERO).clone();
    let height = bound(form, &largest)?;
    let width = bound(&form.reversed(), &largest)?;

    // 2. For each residue modulo q, the t at which F(t, 1) has it, as a chain from the last of them.
    let q = (2 * height.max(width)..).find(|&q| small::is_prime(q)).expect("there are infinitely many primes");
    let coefficients: Vec<i64> = (0..=form.degree).map(|k| big::residue(form.polynomial.coefficient(k), q)).collect();
    let mut last: Vec<Option<u32>> = vec![None; q as usize];
    let image = |t: i64| coefficients.iter().rev().fold(0, |sum, c| (sum * t + c) % q) as usize;
    let previous: Vec<Option<u32>> = (0..q).map(|t| last[image(t)].replace(t as u32)).collect();
    let inverse_power = |y: i64| small::inverse_modulo((0..form.degree).fold(1, |power, _| power * y % q), q);
    let inverse_powers: Vec<i64> = (1..height).map(inverse_power).collect();

    // 3. The candidates with y > 0 and with y = 0. The opposite of a solution is one too.
    let solve = |value: &Integer| -> Vec<ProjectivePoint> {
        let residue = big::residue(value, q);
        let above = (1..).zip(&inverse_powers).flat_map(|(y, inverse)| {
            let centred = move |t: u32| [(i64::from(t) * y + q / 2) % q - q / 2, y].map(Integer::from);
            std::iter::successors(last[(residue * inverse % q) as usize], |&t| previous[t as usize]).map(centred)
        });
        let on_axis = big::exact_root(&(value / form.top()), form.degree).map(|x| [x, Integer::ZERO]);
        let found = above.chain(on_axis).filter(|point| form.evaluate(point) == *value);
        found.flat_map(|[x, y]| [[-&x, -&y], [x, y]]).collect()
    };
    Ok(values.iter().map(|value| if big::is_negative(value) { Vec::new() } else { solve(value) }).collect())
}

/// All the integer solutions of F = value, for each of some values that are not zero. No hypothesis is assumed.
pub fn solve(form: &BinaryForm, values: &[Integer]) -> Result<Vec<Vec<ProjectivePoint>>> {
    certify!(
        form.degree >= 3 && !form.discriminant().is_zero() && !values.contains(&Integer::ZERO),
        "an equation is not one of Thue's"
    );
    // 1. A reduced form that does not vanish at infinity, since PARI takes the degree from the polynomial.
    let reduction = reduction::reduce(std::slice::from_ref(form), None, &[]);
    let mut shears = (0..).map(|k| reduction.after(&Mobius::new([1, 0, k, 1])));
    let m = shears.find(|m| !form.transformed(m).top().is_zero()).expect("a form has finitely many roots");
    certify!(big::abs(&m.determinant()).is_one(), "the reduction of a form is not invertible over Z");
    let reduced = form.transformed(&m);

    // 2. Its solutions.
    let solutions = if has_real_root(&reduced.polynomial)? {
        pari::solve_thue(reduced.polynomial.coefficients(), values)?
    } else {
        let sign = reduced.top().signum();
        solve_definite(&reduced.scaled(&sign), &values.iter().map(|value| value * &sign).collect::<Vec<_>>())?
    };

    // 3. Those of the given form.
    let original = |(points, value): (&Vec<ProjectivePoint>, &Integer)| {
        let points: Vec<ProjectivePoint> = points.iter().map(|[x, y]| m.image(x, y)).collect();
        certify!(points.iter().all(|point| form.evaluate(point) == *value), "a solution of a Thue equation is none");
        Ok(points)
    };
    solutions.iter().zip(values).map(original).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use proptest::prelude::*;

    use super::*;
    use crate::error::Error;

    fn form(coefficients: &[i64]) -> BinaryForm {
        BinaryForm::new(Polynomial::new(coefficients.to_vec()), coefficients.len() - 1)
    }

    /// Compares the solver with a search through a box, for the least values in it, some large ones and the negatives.
    fn agrees_with_brute_force(form: &BinaryForm) {
        let mut expected: BTreeMap<Integer, BTreeSet<ProjectivePoint>> = BTreeMap::new();
        for point in (-25..=25).flat_map(|x| (-25..=25).map(move |y| [x, y].map(Integer::from))) {
            expected.entry(form.evaluate(&point)).or_default().insert(point);
        }
        let sizes: BTreeSet<Integer> = expected.keys().map(big::abs).filter(|size| !size.is_zero()).collect();
        let chosen = sizes.iter().take(12).chain(sizes.iter().skip(40).step_by(40).take(3));
        let values: Vec<Integer> = chosen.flat_map(|size| [size.clone(), -size]).collect();
        for (value, found) in values.iter().zip(solve(form, &values).unwrap()) {
            let inside = found.into_iter().filter(|point| point.iter().all(|c| big::abs(c) <= 25.into()));
            assert_eq!(
                BTreeSet::from_iter(inside),
                expected.get(value).cloned().unwrap_or_default(),
                "{form:?} = {value}"
            );
        }
    }

    #[test]
    fn the_solution_that_pari_misses_is_found() {
        let found = solve(&form(&[1, 4, 3, -3, 1]), &[10.into()]).unwrap();
        assert!(found[0].contains(&[-1, 3].map(Integer::from)));
    }

    #[test]
    fn every_kind_of_form_agrees_with_brute_force() {
        let cubics = [&[-2, 0, 0, 1][..], &[1, -2, -1, 1], &[5, 1, 0, -3]];
        let quartics =
            [&[1, 4, 3, -3, 1][..], &[-3, 1, -2, 0, -5], &[-1, -1, 0, 0, 1], &[1, 1, -3, -1, 1], &[6, 0, 0, 0, 4]];
        let nearly_real = [&[5, -12, 13, -6, 1][..], &[401, 0, -400, 0, 100]];
        cubics.iter().chain(&quartics).chain(&nearly_real).for_each(|f| agrees_with_brute_force(&form(f)));

        // Products, with a root at infinity, at 0 or neither, and with definite and indefinite factors.
        let factors = [
            &[1, 0][..],
            &[0, 1],
            &[-2, 3],
            &[1, 1],
            &[1, 1, 1],
            &[3, -1, 2],
            &[-2, 0, 1],
            &[1, -5, 3],
            &[-2, 0, 0, 1],
        ];
        for subset in 0..1 << factors.len() {
            let product = BinaryForm::product(&small::subset(subset, factors.map(form)).collect::<Vec<_>>());
            if matches!(product.degree, 3 | 4) {
                agrees_with_brute_force(&product.scaled(&(1 - 3 * (subset as i32 % 2)).into()));
            }
        }
    }

    #[test]
    fn large_solutions_of_a_definite_form_are_found() {
        let f = form(&[401, 0, -400, 0, 100]);
        for point in [[14_142, 10_000], [-9_001, 17], [5_000, 0], [0, 4_000]].map(|point| point.map(Integer::from)) {
            assert!(solve(&f, &[f.evaluate(&point)]).unwrap()[0].contains(&point));
        }
        assert!(matches!(solve(&f, &[Integer::from(10).pow(40)]), Err(Error::OutOfReach(_))));
    }

    #[test]
    fn what_may_have_infinitely_many_solutions_is_refused() {
        for (f, value) in [(&[4, 0, -4, 0, 1][..], 1), (&[-2, 0, 1], 1), (&[-1, 0, 0, 1], 0)] {
            assert!(matches!(solve(&form(f), &[value.into()]), Err(Error::CheckFailed(_))));
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(60))]

        #[test]
        fn random_forms_agree_with_brute_force(coefficients in prop::collection::vec(-6..7i64, 4..6)) {
            prop_assume!(!form(&coefficients).discriminant().is_zero());
            agrees_with_brute_force(&form(&coefficients));
        }

        #[test]
        fn random_definite_forms_agree_with_brute_force(coefficients in prop::collection::vec(-5..6i64, 6)) {
            let [a, b] = [&coefficients[..3], &coefficients[3..]].map(form);
            let sum = BinaryForm::new(&a.polynomial.pow(2) + &b.polynomial.pow(2), 4);
            prop_assume!(!sum.discriminant().is_zero());
            let multiples = [0, 1, 2].map(|power| &sum.polynomial * &Polynomial::new([3, -7]).pow(power));
            prop_assert_eq!(multiples.map(|f| has_real_root(&f)), [Ok(false), Ok(true), Ok(true)]);
            agrees_with_brute_force(&sum);
        }
    }
}
