//! Frobenius over F_q, from the eigenvalues of T_p.
//!
//! By the Eichler-Shimura relation, each eigenvalue a of T_p on the differentials gives two eigenvalues of Frobenius over
//! F_p, the roots of x^2 - ax + p. Over F_q with q = p^k they are raised to the power k. Their sum is then D_k(a), where
//!
//! ```text
//! D_0 = 2,   D_1 = a,   D_(k+1) = a D_k - p D_(k-1).
//! ```
//!
//! So the curve has q + 1 - sum D_k(a) points, and its Weil polynomial is the product of the x^2 - D_k(a) x + q.

use super::FieldSize;
use crate::arith::Integer;
use crate::arith::polynomial::Polynomial;

/// The sums of the powers of the roots of a monic polynomial, from the power 0 up to a last one (Newton).
fn power_sums(f: &Polynomial, last: usize) -> Vec<Integer> {
    let degree = f.degree();
    let mut sums = vec![Integer::from(degree)];
    for m in 1..=last {
        let own = if m <= degree { f.coefficient(degree - m) * m } else { Integer::ZERO };
        let earlier = (1..m.min(degree + 1)).map(|i| f.coefficient(degree - i) * &sums[m - i]);
        sums.push(-own - earlier.sum::<Integer>());
    }
    sums
}

/// The monic polynomial whose roots have some sums of powers, from the power 0 up to its degree.
fn with_power_sums(sums: &[Integer]) -> Polynomial {
    let mut from_top = vec![Integer::ONE];
    for m in 1..sums.len() {
        from_top.push(-(1..=m).map(|i| &from_top[m - i] * &sums[i]).sum::<Integer>() / m);
    }
    Polynomial::new(from_top.into_iter().rev())
}

/// The Dickson polynomial D_k.
fn dickson(FieldSize { prime, degree }: FieldSize) -> Polynomial {
    let next = |(lower, upper): (Polynomial, Polynomial), _| {
        let higher = &(&Polynomial::x() * &upper) - &lower.scaled(&prime.into());
        (upper, higher)
    };
    (0..degree).fold((Polynomial::constant(2), Polynomial::x()), next).0
}

/// The number of points over F_q, from the characteristic polynomials of T_p on some spaces.
pub fn points(hecke: &[Polynomial], field: FieldSize) -> Integer {
    let dickson = dickson(field);
    let trace = |f: &Polynomial| {
        power_sums(f, field.degree).iter().zip(dickson.coefficients()).map(|(sum, c)| sum * c).sum::<Integer>()
    };
    field.order() + 1 - hecke.iter().map(trace).sum::<Integer>()
}

/// The Weil polynomial over F_q, from the same.
pub fn weil_polynomial(hecke: &[Polynomial], field: FieldSize) -> Polynomial {
    // The polynomial of the D_k(a). The trace of the m-th power of D_k(a) is read from its remainder modulo f.
    let real = |f: &Polynomial| {
        if field.degree == 1 {
            return f.clone();
        }
        let (sums, dickson) = (power_sums(f, f.degree()), dickson(field));
        let reduced = |g: Polynomial| if g.degree() < f.degree() { g } else { g.pseudo_remainder(f) };
        let dickson = reduced(dickson);
        let powers = std::iter::successors(Some(Polynomial::one()), |power| Some(reduced(power * &dickson)));
        let trace = |power: Polynomial| power.coefficients().iter().zip(&sums).map(|(c, sum)| c * sum).sum();
        with_power_sums(&powers.take(f.degree() + 1).map(trace).collect::<Vec<_>>())
    };
    let real = hecke.iter().fold(Polynomial::one(), |product, f| &product * &real(f));

    // x^g real(x + q/x), by Horner's rule.
    let (genus, q) = (real.degree(), field.order());
    let mut coefficients = vec![Integer::ZERO; 2 * genus + 1];
    for (step, c) in real.coefficients().iter().rev().enumerate() {
        for power in (0..=2 * step).rev() {
            let lower = if power >= 2 { coefficients[power - 2].clone() } else { Integer::ZERO };
            coefficients[power] = &coefficients[power] * &q + lower;
        }
        coefficients[step] += c;
    }
    Polynomial::new(coefficients)
}
