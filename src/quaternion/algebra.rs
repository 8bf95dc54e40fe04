//! Quaternion algebras over Q, which their ramified places classify.

use crate::arith::small::{self, hilbert_symbol};

/// The algebra with generators i and j, where i^2 = a, j^2 = b and ij = -ji.
#[derive(Clone, Copy, Debug)]
pub struct Algebra {
    pub a: i64,
    pub b: i64,
}

impl Algebra {
    /// The product of the ramified primes.
    pub fn discriminant(self) -> i64 {
        let mut primes = [small::prime_divisors(self.a), small::prime_divisors(2 * self.b)].concat();
        primes.sort_unstable();
        primes.dedup();
        primes.into_iter().filter(|&p| hilbert_symbol(self.a, self.b, p) < 0).product()
    }
}

/// Whether the algebra of a squarefree discriminant is ramified at infinity.
pub fn is_definite(discriminant: i64) -> bool {
    small::factor(discriminant).len() % 2 == 1
}

/// phi(D) psi(N): twelve times the mass of an Eichler order of level N in the definite algebra of discriminant D,
/// and six times the area, over 2 pi, of the Shimura curve in the indefinite case.
pub fn volume(discriminant: i64, prime_powers: impl IntoIterator<Item = (i64, u32)>) -> i64 {
    prime_powers.into_iter().map(|(p, e)| if discriminant % p == 0 { p - 1 } else { (p + 1) * p.pow(e - 1) }).product()
}
