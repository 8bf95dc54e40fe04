//! Step 2: the leading coefficients, from the intersection of the two points at infinity.
//!
//! They meet modulo p when the endomorphism order of their reduction has an element l whose norm m belongs to the
//! hyperelliptic involution. Each such l, up to sign, adds to the valuation of the leading coefficient the valuation of
//! |d| N(l_-), where l_- is its part orthogonal to the CM order, and 1 more if p is inert and prime to D. This is
//! Theorem 6.4 of Molina, *Equations of hyperelliptic Shimura curves*, with a sum for its maximum: a local parameter
//! on the coarse moduli space is the norm of one on the deformation space, so the units of d = -3 and -4 count too.
//! The order that l generates is that of the Weierstrass point that they meet, which names the factor unless p = 2.
//! The argument is in `docs/index-form-method.md`.

use super::bad_fibres::BadFibre;
use super::hypotheses::Setting;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, small, ternary};
use crate::error::{Result, certify};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::bimodule::Bimodule;
use crate::quaternion::embedding::Embedding;

/// A prime at which the points at infinity meet.
#[derive(Clone, Debug)]
pub struct Intersection {
    pub prime: i64,
    /// The valuation of the leading coefficient.
    pub exponent: usize,
    /// The factor whose leading coefficient takes it; at 2 it can be shared in any way.
    pub factor: Option<usize>,
    /// The bimodule that gives the endomorphism order, at a prime of good reduction.
    pub bimodule: Option<Bimodule>,
}

#[derive(Clone, Debug)]
pub struct LeadingCoefficients {
    /// The points at infinity are rational, and the sign is positive, when w_D is in W.
    pub sign: i64,
    pub intersections: Vec<Intersection>,
}

fn intersection(
    setting: &Setting,
    reduction: &Embedding,
    prime: i64,
    bimodule: Option<Bimodule>,
) -> Result<Option<Intersection>> {
    let form = &reduction.target.form;
    let size = i128::from(-setting.infinity.discriminant);
    let is_inert = bimodule.is_some() && setting.infinity.symbol(prime) == -1;
    let mut total = 0;
    let mut factors = Vec::new();
    // At a prime of D, an involution of norm divisible by it moves the component.
    let norms = setting.curve.group.elements().into_iter().map(|w| setting.curve.divisor(w * setting.involution));
    for element in norms.filter(|m| m % prime != 0).flat_map(|m| reduction.target.elements_of_norm(m.into())) {
        let orthogonal = (size * form.value(&element.pure) - form.pairing(&element.pure, &reduction.vector).pow(2)) / 4;
        certify!(orthogonal > 0, "the points at infinity are Weierstrass points");
        let valuation = small::split_off(orthogonal as i64, prime).0 as usize + usize::from(is_inert);
        total += valuation;
        if valuation > 0 && prime != 2 {
            let discriminant = -(form.value(&element.pure) / ternary::content(&element.pure).pow(2)) as i64;
            factors.push(setting.factor_of(QuadraticOrder { discriminant })?);
        }
    }

    factors.dedup();
    certify!(factors.len() <= 1, "the points at infinity meet two Weierstrass points modulo {prime}");
    Ok((total > 0).then_some(Intersection { prime, exponent: total / 2, factor: factors.pop(), bimodule }))
}

impl LeadingCoefficients {
    pub fn new(setting: &Setting, bad_fibres: &[BadFibre]) -> Result<Self> {
        let order = setting.infinity;
        let d = setting.curve.discriminant();
        let mut intersections = Vec::new();
        // 1. The primes of good reduction. |d| N(l_-) is a multiple of Dp and at most |d| m, so p is at most |d|.
        for prime in
            small::primes().take_while(|&p| p <= -order.discriminant).filter(|&p| d % p != 0 && order.symbol(p) != 1)
        {
            let bimodule = Bimodule::new(order, d, prime)?;
            intersections.extend(intersection(setting, &bimodule.reduction.clone(), prime, Some(bimodule))?);
        }
        // 2. The primes of D.
        for bad in bad_fibres {
            intersections.extend(intersection(setting, &bad.infinity, bad.fibre.prime, None)?);
        }
        // 3. The sign, and the field of the points as a check.
        let is_rational = setting.curve.group.contains(setting.curve.involution(d));
        let result = Self { sign: if is_rational { 1 } else { -1 }, intersections };
        let square = result.total() * if is_rational { 1 } else { order.discriminant };
        certify!(big::exact_root(&square, 2).is_some(), "the leading coefficient gives the wrong field at infinity");
        Ok(result)
    }

    fn part(&self, wanted: impl Fn(&Intersection) -> bool) -> Integer {
        self.intersections.iter().filter(|i| wanted(i)).map(|i| Integer::from(i.prime).pow(i.exponent)).product()
    }

    /// The leading coefficient of the whole polynomial.
    pub fn total(&self) -> Integer {
        self.part(|_| true) * self.sign
    }

    /// The whole polynomial: the product of its factors, with its sign.
    pub fn whole(&self, factors: &[Polynomial]) -> Polynomial {
        factors.iter().product::<Polynomial>().scaled(&self.sign.into())
    }

    /// The odd part of the leading coefficient of a factor.
    pub fn odd_part(&self, factor: usize) -> Integer {
        self.part(|intersection| intersection.factor == Some(factor))
    }

    /// The valuation at 2 of the whole leading coefficient.
    pub fn twos(&self) -> usize {
        self.total().trailing_zeros().unwrap_or(0)
    }
}
