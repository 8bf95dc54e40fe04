//! Gaussian elimination in integer matrices: exact inverses, and elementary divisors at one prime.

use crate::arith::{Integer, big};

/// A matrix over a common denominator.
#[derive(Clone, Debug)]
pub struct Inverse {
    pub numerators: Vec<Vec<Integer>>,
    /// The determinant of the matrix that was inverted, up to sign.
    pub denominator: Integer,
}

/// The inverse of a square matrix, if it has one, by Bareiss's elimination without fractions.
pub fn inverse(mut rows: Vec<Vec<Integer>>) -> Option<Inverse> {
    let size = rows.len();
    for (index, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|column| Integer::from(u8::from(column == index))));
    }
    // Every entry is a minor, so each division by the previous pivot is exact.
    let mut previous = Integer::ONE;
    for column in 0..size {
        let found = (column..size).find(|&index| !rows[index][column].is_zero())?;
        rows.swap(column, found);
        let pivot = std::mem::take(&mut rows[column]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let (done, rest) = row.split_at_mut(column + 1);
            for (entry, above) in rest.iter_mut().zip(&pivot[column + 1..]) {
                if !entry.is_zero() || !above.is_zero() {
                    *entry = (&*entry * &pivot[column] - above * &done[column]) / &previous;
                }
            }
        }
        previous = pivot[column].clone();
        rows[column] = pivot;
    }
    Some(Inverse { numerators: rows.into_iter().map(|mut row| row.split_off(size)).collect(), denominator: previous })
}

/// The largest exponent of a prime in an elementary divisor of a matrix whose columns are independent, if it is less
/// than `precision`. So `Some(0)` with precision 1 says that the columns are independent modulo the prime.
pub fn last_elementary_exponent(rows: &[Vec<Integer>], prime: i64, precision: usize) -> Option<usize> {
    let mut modulus = Integer::from(prime).pow(precision);
    let mut rows: Vec<Vec<Integer>> = rows.iter().map(|row| row.iter().map(|a| a % &modulus).collect()).collect();
    let mut columns = rows.first()?.len();
    let mut exponent = 0;
    while columns > 0 {
        let unit = |(index, row): (usize, &Vec<Integer>)| Some((index, row.iter().rposition(|a| a % prime != 0)?));
        let Some((index, column)) = rows.iter().enumerate().find_map(unit) else {
            // The prime divides what is left, and so all the remaining elementary divisors.
            exponent += 1;
            if exponent == precision {
                return None;
            }
            modulus /= prime;
            rows.iter_mut().flatten().for_each(|entry| *entry /= prime);
            continue;
        };
        let mut pivot = rows.swap_remove(index);
        let scale = big::extended_gcd(&pivot.swap_remove(column), &modulus).1;
        for row in &mut rows {
            let factor = row.swap_remove(column) * &scale % &modulus;
            for (entry, above) in row.iter_mut().zip(&pivot).filter(|(_, a)| !factor.is_zero() && !a.is_zero()) {
                *entry = (&*entry - above * &factor) % &modulus;
            }
        }
        columns -= 1;
    }
    Some(exponent)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::pari;

    fn matrices() -> impl Strategy<Value = Vec<Vec<Integer>>> {
        let entries = prop::sample::select(vec![0, 0, 0, 1, -1, 2, 3, -4, 6, 9, 16, -27]).prop_map(Integer::from);
        (1..6usize).prop_flat_map(move |n| prop::collection::vec(prop::collection::vec(entries.clone(), n), n))
    }

    proptest! {
        #![proptest_config(crate::seeded(400))]

        #[test]
        fn inverses_and_divisors_agree_with_the_smith_form(rows in matrices()) {
            let largest = pari::largest_elementary_divisor(&rows).unwrap();
            let inverse = inverse(rows.clone());
            prop_assert_eq!(inverse.is_none(), largest.is_zero());
            for prime in [2, 3] {
                let expected = (!largest.is_zero()).then(|| big::split_off(&largest, &prime.into()).0);
                let doubled = [rows.clone(), rows.clone()].concat();
                prop_assert_eq!(last_elementary_exponent(&doubled, prime, 40), expected);
                prop_assert_eq!(last_elementary_exponent(&rows, prime, 2), expected.filter(|&exponent| exponent < 2));
            }
            if let Some(Inverse { numerators, denominator }) = inverse {
                for (i, row) in rows.iter().enumerate() {
                    for j in 0..rows.len() {
                        let product: Integer = row.iter().zip(&numerators).map(|(a, other)| a * &other[j]).sum();
                        prop_assert_eq!(product, &denominator * u8::from(i == j));
                    }
                }
            }
        }
    }
}
