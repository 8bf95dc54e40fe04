//! The characteristic polynomial of a Hecke operator, from its reductions modulo many primes.
//!
//! The eigenvalues are real algebraic integers. If n of them have the mean square r^2, then no coefficient is above
//! (1 + r)^n, by the inequalities of the means. That is far below Hadamard's bound, with which PARI takes several times as
//! long.

use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::matrix;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::Ring;
use crate::arith::{Integer, Rational, big, small};
use crate::linear;

/// F_p for a prime so small that no sum in an elimination overflows. A [`PrimeField`](crate::arith::ring::PrimeField)
/// must keep its sums in range, and takes five times as long to add a row.
#[derive(Clone, Copy)]
struct SmallField(u32);

impl Ring for SmallField {
    type Element = u32;
    type Sum = u64;

    fn image(self, n: &Integer) -> u32 {
        big::residue(n, self.0.into()) as u32
    }
    fn zero(self) -> u32 {
        0
    }
    fn is_zero(self, a: &u32) -> bool {
        *a == 0
    }
    fn negative(self, a: &u32) -> u32 {
        (self.0 - a) % self.0
    }
    fn inverse(self, a: &u32) -> Option<u32> {
        (*a != 0).then(|| small::inverse_modulo((*a).into(), self.0.into()) as u32)
    }
    fn unreduced(self, a: &u32) -> u64 {
        (*a).into()
    }
    #[inline]
    fn add_product(self, sum: &mut u64, a: &u32, b: &u32) {
        *sum = sum.wrapping_add(u64::from(*a).wrapping_mul(u64::from(*b)));
    }
    fn reduce(self, sum: &u64) -> u32 {
        (sum % u64::from(self.0)) as u32
    }
}

/// The characteristic polynomial of a square matrix whose eigenvalues are real algebraic integers.
pub fn characteristic_polynomial(rows: &[Vec<Rational>]) -> Polynomial {
    let (size, (numerators, denominator)) = (rows.len(), matrix::clear_denominators(rows));
    let places = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
    let trace_of_square =
        places.map(|(i, j)| &numerators[i][j] * &numerators[j][i]).sum::<Integer>() / denominator.pow(2);
    // One bit is for the sign, and the others absorb the rounding.
    let bits = (size as f64 * (1.0 + (big::float(&trace_of_square) / size as f64).sqrt()).log2()) as usize + 4;

    // A sum has at most one product for each row, and two more terms.
    let largest = (u64::MAX / (size as u64 + 2)).isqrt().min(1 << 28) as i64;
    let mut primes = (2..largest).rev().filter(|&p| small::is_prime(p) && big::residue(&denominator, p) != 0);
    let (mut coefficients, mut modulus) = (vec![Integer::ZERO; size + 1], Integer::ONE);
    while big::bits(&modulus) <= bits {
        let field = SmallField(primes.next().expect("there are millions") as u32);
        let [scale, step] = [&denominator, &modulus].map(|n| field.inverse(&field.image(n)).expect("it is a unit"));
        let reduction = matrix::map(&numerators, |entry| field.times(&field.image(entry), &scale));
        let factors = linear::characteristic_factors(field, &reduction);
        let product = factors.iter().fold(FinitePolynomial::new(field, vec![1]), |product, f| product.times(f));
        let product = product.monic().expect("no factor is zero");
        for (known, residue) in coefficients.iter_mut().zip(product.coefficients()) {
            *known += &modulus * field.times(&field.minus(residue, &field.image(known)), &step);
        }
        modulus *= field.0;
    }
    Polynomial::new(coefficients.into_iter().map(|c| if &c * 2 > modulus { c - &modulus } else { c }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pari;

    #[test]
    fn it_agrees_with_pari_on_symmetric_matrices_with_repeated_eigenvalues() {
        for (size, period) in [(1, 1), (7, 2), (40, 40), (40, 13)] {
            let entry = |i: usize, j: usize| Integer::from(small::scatter(i.min(j) * size + i.max(j)) % 2001) - 1000;
            let row = |i: usize| (0..size).map(|j| entry(i % period, j % period)).collect();
            let rows: Vec<Vec<Integer>> = (0..size).map(row).collect();
            let expected = Polynomial::new(pari::characteristic_polynomial(&rows).unwrap());
            assert_eq!(characteristic_polynomial(&matrix::rational(&rows)), expected);
        }
    }
}
