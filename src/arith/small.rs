//! Elementary number theory in machine integers. The real place is written 0.

/// The place of Q at infinity.
pub const REAL_PLACE: i64 = 0;

pub fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// (g, u, v) with g = gcd(a, b) = ua + vb.
pub fn extended_gcd(a: i64, b: i64) -> (i64, i64, i64) {
    if b == 0 {
        return (a.abs(), a.signum(), 0);
    }
    let (g, u, v) = extended_gcd(b, a % b);
    (g, v, u - a / b * v)
}

/// The inverse of a unit modulo m.
pub fn inverse_modulo(a: i64, m: i64) -> i64 {
    extended_gcd(a.rem_euclid(m), m).1.rem_euclid(m)
}

/// The exponent of p in a non-zero n, and the rest of n.
pub fn split_off(mut n: i64, p: i64) -> (u32, i64) {
    let mut exponent = 0;
    while n % p == 0 {
        n /= p;
        exponent += 1;
    }
    (exponent, n)
}

/// The primes of a non-zero n in increasing order, with their exponents.
pub fn factor(n: i64) -> Vec<(i64, u32)> {
    let (mut rest, mut p, mut factors) = (n.abs(), 2, Vec::new());
    while p * p <= rest {
        if rest % p == 0 {
            let (exponent, cofactor) = split_off(rest, p);
            factors.push((p, exponent));
            rest = cofactor;
        }
        p += 1 + (p & 1);
    }
    factors.extend((rest > 1).then_some((rest, 1)));
    factors
}

/// The squarefree integer that differs from n by a square.
pub fn squarefree_part(n: i64) -> i64 {
    factor(n).into_iter().filter(|(_, exponent)| exponent % 2 == 1).map(|(p, _)| p).product::<i64>() * n.signum()
}

pub fn prime_divisors(n: i64) -> Vec<i64> {
    factor(n).into_iter().map(|(p, _)| p).collect()
}

/// The positive divisors of a non-zero n, in increasing order.
pub fn divisors(n: i64) -> Vec<i64> {
    let mut divisors = vec![1];
    for (p, exponent) in factor(n) {
        divisors = divisors.iter().flat_map(|d| (0..=exponent).map(move |k| d * p.pow(k))).collect();
    }
    divisors.sort_unstable();
    divisors
}

pub fn is_prime(n: i64) -> bool {
    n > 1 && (2..).take_while(|p| p * p <= n).all(|p| n % p != 0)
}

/// 2, 3, 5, ...
pub fn primes() -> impl Iterator<Item = i64> {
    (2..).filter(|&n| is_prime(n))
}

/// The primes below a bound, by a sieve on the odd numbers.
pub fn primes_below(bound: usize) -> impl Iterator<Item = i64> {
    let mut is_composite = vec![false; bound / 2];
    let odd = (3..bound).step_by(2).filter(move |&n| {
        let is_prime = !is_composite[n / 2];
        (n * n..bound).step_by(2 * n).take_while(|_| is_prime).for_each(|multiple| is_composite[multiple / 2] = true);
        is_prime
    });
    (2..bound).take(1).chain(odd).map(|p| p as i64)
}

/// The items whose positions are in a set of bits.
pub fn subset<T>(set: u32, items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    items.into_iter().enumerate().filter(move |(position, _)| set >> position & 1 == 1).map(|(_, item)| item)
}

/// A fixed function whose values look random.
pub fn scatter(n: usize) -> usize {
    let mix = |x: u64| (x ^ x >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mix(mix(n as u64 + 1)) >> 33) as usize
}

/// The Kronecker symbol (a/p), for a prime p.
pub fn kronecker(a: i64, p: i64) -> i64 {
    if p == 2 {
        return [0, 1, 0, -1, 0, -1, 0, 1][(a & 7) as usize];
    }
    let (mut a, mut n, mut sign) = (a.rem_euclid(p), p, 1);
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n & 7, 3 | 5)) != (a & n & 2 != 0) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

/// The Hilbert symbol of non-zero a and b at a place (Serre, *A Course in Arithmetic*).
pub fn hilbert_symbol(a: i64, b: i64, place: i64) -> i64 {
    if place == REAL_PLACE {
        return if a < 0 && b < 0 { -1 } else { 1 };
    }
    let ((alpha, u), (beta, v)) = (split_off(a, place), split_off(b, place));
    let exceptional = if place == 2 { u & v & 2 != 0 } else { alpha * beta % 2 == 1 && place % 4 == 3 };
    kronecker(u, place).pow(beta) * kronecker(v, place).pow(alpha) * if exceptional { -1 } else { 1 }
}

/// The number of x modulo p^k, for k <= n, that lift to a root of x^2 - trace x + norm modulo p^n.
pub fn count_quadratic_roots(trace: i64, norm: i64, p: i64, k: u32, n: u32) -> i64 {
    let discriminant = trace * trace - 4 * norm;
    if discriminant % p != 0 {
        return 1 + kronecker(discriminant, p);
    }
    let value = |x: i64| i128::from(x) * i128::from(x - trace) + i128::from(norm);
    // The double root modulo p, then all its lifts.
    let mut roots = vec![if p == 2 { norm & 1 } else { (trace.rem_euclid(p) * ((p + 1) / 2)) % p }];
    for level in 1..n {
        let (step, modulus) = (p.pow(level), i128::from(p).pow(level + 1));
        // The derivative vanishes modulo p, so a root lifts in every way or in none.
        roots.retain(|&x| value(x) % modulus == 0);
        if level < k || level + 1 < n {
            roots = roots.iter().flat_map(|x| (0..p).map(move |digit| x + digit * step)).collect();
        }
    }
    let mut residues: Vec<i64> = roots.iter().map(|x| x % p.pow(k)).collect();
    residues.sort_unstable();
    residues.dedup();
    residues.len() as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kronecker_symbol_counts_square_roots() {
        for p in primes().skip(1).take(15) {
            for a in -60..60 {
                assert_eq!(1 + kronecker(a, p), (0..p).filter(|x| (x * x - a) % p == 0).count() as i64);
            }
        }
    }

    #[test]
    fn hilbert_symbols_obey_the_product_formula() {
        for a in (-40..40).filter(|&a| a != 0) {
            for b in (-40..40).filter(|&b| b != 0) {
                let places = prime_divisors(2 * a * b).into_iter().chain([REAL_PLACE]);
                assert_eq!(places.map(|v| hilbert_symbol(a, b, v)).product::<i64>(), 1);
            }
        }
        assert_eq!([2, 3, 5].map(|p| hilbert_symbol(-1, 3, p)), [-1, -1, 1]);
    }

    #[test]
    fn root_counts_agree_with_enumeration() {
        for (p, k, n) in [(2, 1, 1), (2, 1, 2), (2, 3, 3), (2, 3, 4), (3, 2, 2), (3, 2, 3), (3, 2, 4), (5, 1, 2)] {
            for (trace, norm) in (0..9).flat_map(|t| (0..90).map(move |n| (t, n))) {
                let roots = (0..i64::pow(p, n)).filter(|x| (x * x - trace * x + norm) % p.pow(n) == 0);
                let residues: std::collections::HashSet<i64> = roots.map(|x| x % p.pow(k)).collect();
                assert_eq!(count_quadratic_roots(trace, norm, p, k, n), residues.len() as i64);
            }
        }
    }
}
