//! The labels of the involutions of a fibre product, from the points of its twists modulo p.
//!
//! The differentials x^i dx/Y, for each double cover Y^2 = F inside the curve and each i below its genus, are a basis.
//! The Cartier operator takes x^j dx/Y to the sum of the c(p(i + 1) - (j + 1)) x^i dx/Y, where c(n) is the coefficient
//! of x^n in F^((p - 1)/2). Its trace after an involution is congruent to 1 minus the number of points of the twist
//! along that involution (Manin's congruence). No point is put into a map, so its poles do not matter.

use super::labels::Labels;
use super::{Check, Outcome, Topic, Traces};
use crate::arith::bits::BitSet;
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::matrix::Matrix;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::PrimeField;
use crate::arith::{Rational, big, small};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::model::covers::{DoubleCover, cover_genus, double_covers};

/// The derivative of a function by x.
fn derivative(covers: &[Polynomial], function: &Function) -> Function {
    let below = &function.denominator;
    let summands = function.terms.iter().map(|(&monomial, c)| {
        // The monomial is the root of a product F, so (c F^(1/2) / d)' = (2F (c'd - cd') + cdF') F^(1/2) / (2F d^2).
        let square: Polynomial = monomial.select(covers).product();
        let doubled = square.scaled(&2.into());
        let wronskian = &(&c.derivative() * below) - &(c * &below.derivative());
        Function::term(
            monomial,
            &(&doubled * &wronskian) + &(&(c * below) * &square.derivative()),
            &doubled * &below.pow(2),
        )
    });
    summands.fold(Function::polynomial(Polynomial::default()), |sum, summand| sum.plus(&summand)).reduced()
}

/// The action of an automorphism on the differentials of one double cover, without the parts that leave them.
struct Block {
    cover: Polynomial,
    /// Row i is the image of x^i dx/Y.
    action: Matrix<Rational>,
}

impl Block {
    fn new(covers: &[Polynomial], double: &DoubleCover, map: &Map) -> Result<Self> {
        let field = FunctionField(covers);
        let genus = cover_genus(&double.polynomial);
        let y = Function::term(double.factors, Polynomial::one(), double.root.clone());
        let mut image = field.divide(&derivative(covers, &map.x), &field.pull_back(&y, map)?)?;
        let mut action = Vec::new();
        for _ in 0..genus {
            let numerator = &(&image.part(double.factors) * &double.root) * &double.polynomial;
            let scale = image.denominator.content();
            let Some(row) = numerator.exact_quotient(&image.denominator.divided(&scale)) else {
                fail!(CheckFailed, "an involution takes a differential to one with a pole");
            };
            action.push((0..genus).map(|i| big::ratio(row.coefficient(i).clone(), scale.clone())).collect());
            image = field.multiply(&image, &map.x).reduced();
        }
        Ok(Self { cover: double.polynomial.clone(), action })
    }

    fn trace(&self) -> Rational {
        self.action.iter().enumerate().fold(Rational::ZERO, |sum, (i, row)| sum + &row[i])
    }

    /// The trace after the Cartier operator, unless p divides a denominator.
    fn cartier_trace(&self, p: i64) -> Option<i64> {
        let cover = FinitePolynomial::reduction(PrimeField(p), &self.cover);
        let power = (1..p / 2).fold(cover.clone(), |power, _| power.times(&cover));
        let mut trace = 0;
        for (i, row) in self.action.iter().enumerate() {
            for (j, entry) in row.iter().enumerate() {
                let (numerator, denominator) = big::parts(entry);
                let denominator = Some(big::residue(&denominator, p)).filter(|&d| d != 0)?;
                let exponent = (p as usize * (i + 1)).checked_sub(j + 1);
                let cartier = exponent.and_then(|n| power.coefficients().get(n)).unwrap_or(&0);
                trace += big::residue(&numerator, p) * small::inverse_modulo(denominator, p) % p * cartier % p;
            }
        }
        Some(trace)
    }
}

/// Checks the labels of maps that have passed [`super::maps::check_involutions`], on a curve of positive genus.
pub fn check_labels(
    curve: &Curve,
    traces: &Traces,
    covers: &[Polynomial],
    involutions: &[(i64, Map)],
) -> Result<Check> {
    let mut doubles = double_covers(covers);
    doubles.retain(|double| cover_genus(&double.polynomial) > 0);
    let mut actions: Vec<(i64, Vec<Block>)> = Vec::new();
    for (m, map) in involutions {
        let blocks = doubles.iter().map(|double| Block::new(covers, double, map)).collect::<Result<Vec<_>>>()?;
        let found = blocks.iter().fold(Rational::ZERO, |sum, block| sum + block.trace());
        let expected = traces.twisted(curve, 1, curve.involution(*m));
        if found != expected.into() {
            let fault =
                format!("w_{m} has trace {found} on the differentials, where the trace formula gives {expected}");
            return Ok(Topic::Labels.check(Outcome::Refuted, fault));
        }
        actions.push((*m, blocks));
    }
    let count = |m: i64, p: i64| {
        let (_, blocks) = actions.iter().find(|(label, _)| *label == m)?;
        Some((1 - blocks.iter().map(|block| block.cartier_trace(p)).sum::<Option<i64>>()?).rem_euclid(p))
    };
    // A congruence modulo a very small prime says little.
    let primes: Vec<i64> = super::counting_primes(curve, covers).into_iter().filter(|&p| p > 10).collect();
    let labels = Labels { curve, traces, primes: &primes, is_exact: false };
    let (outcome, detail) = labels.check("each involution has the right trace", count);
    Ok(Topic::Labels.check(outcome, detail))
}
