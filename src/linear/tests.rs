use proptest::prelude::*;

use super::*;
use crate::arith::finite_field::FiniteField;
use crate::arith::padic::{Padic, PadicField};
use crate::arith::ring::PrimeField;
use crate::arith::{Rational, big};
use crate::pari;

fn matrices() -> impl Strategy<Value = Matrix<Integer>> {
    let entries = prop::sample::select(vec![0, 0, 0, 1, -1, 2, 3, -4, 6, 9, 16, -27]).prop_map(Integer::from);
    (1..6usize).prop_flat_map(move |n| prop::collection::vec(prop::collection::vec(entries.clone(), n), n))
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn inverses_and_divisors_agree_with_the_smith_form(rows in matrices()) {
        let largest = pari::elementary_divisors(&rows).unwrap().swap_remove(0);
        prop_assert_eq!(matrix::inverse(&matrix::rational(&rows)).is_none(), largest.is_zero());
        for prime in [2, 3] {
            let expected = (!largest.is_zero()).then(|| big::split_off(&largest, &prime.into()).0);
            let doubled = [rows.clone(), rows.clone()].concat();
            prop_assert_eq!(last_elementary_exponent(&doubled, prime, 40), expected);
            prop_assert_eq!(last_elementary_exponent(&rows, prime, 2), expected.filter(|&exponent| exponent < 2));
            let ring = &Residues::new(prime, 4);
            let identity = inverse(ring, &rows).map(|inverse| product(ring, &inverse, &rows));
            prop_assert_eq!(identity, (expected == Some(0)).then(|| matrix::identity(rows.len())));
        }
    }

    #[test]
    fn the_characteristic_polynomial_vanishes_at_the_eigenvalues(entries: [[u8; 6]; 6], sparsity in 2..9u8) {
        let field = FiniteField::new(5, 1);
        let rows = entries.map(|row| row.map(|e| if e % sparsity == 0 { u16::from(e / 9 % 5) } else { 0 }).to_vec());
        let factors = characteristic_factors(field, &rows);
        prop_assert_eq!(factors.iter().map(FinitePolynomial::degree).sum::<usize>(), 6);
        for x in field.elements() {
            let shifted = (0..6).map(|j| field.difference(&rows[j], &field.scaled(&unit_vector(field, 6, j), &x)));
            prop_assert_eq!(factors.iter().any(|factor| factor.value(&x) == 0), Echelon::of(field, 6, shifted).rank() < 6);
        }
    }

    #[test]
    fn echelon_forms_and_kernels_are_those_over_the_rationals(square in matrices()) {
        let (rows, unknowns) = (&square[square.len() / 2..], square.len());
        let (exact, pivots) = matrix::echelon(&matrix::rational(rows));
        let field = PrimeField((1 << 31) - 1);
        let image = |r: &Rational| field.times(&field.image(r.numerator()), &field.inverse(&field.image(&big::parts(r).1)).unwrap());
        let residues = matrix::map(rows, |entry| field.image(entry));
        prop_assert_eq!(echelon(field, residues.clone()), (matrix::map(&exact, image), pivots.clone()));
        let (free, solutions): (Vec<usize>, Matrix<i64>) = kernel(field, residues.clone(), unknowns).into_iter().unzip();
        prop_assert_eq!(&free, &(0..unknowns).filter(|j| !pivots.contains(j)).collect::<Vec<_>>());
        prop_assert!(free.iter().zip(&solutions).all(|(&own, solution)| solution[own] == 1));
        prop_assert!(product(field, &solutions, &matrix::transpose(&residues)).concat().iter().all(|&a| a == 0));

        let local = PadicField::new(3, 2);
        let balls = matrix::map(rows, |entry| local.image(entry));
        let solutions: Matrix<Padic> = kernel(local, balls.clone(), unknowns).into_iter().map(|(_, x)| x).collect();
        let values = product(local, &solutions, &matrix::transpose(&balls)).concat();
        prop_assert!(solutions.len() == free.len() && values.iter().all(|a| a.may_be_zero() && a.precision() > 40));
    }
}
