//! The order of vanishing at s = 1 of the L-functions of a Galois orbit of newforms.
//!
//! Let f have the level M and the root number e, and put x = 2 pi/sqrt(M). Then theta(t) = x e^t sum a_n exp(-n x e^t)
//! has theta(-t) = e theta(t), and the integral I_r of t^r theta(t) over the real line is the r-th derivative of L(f, s)
//! at 1, if the lower ones vanish. It is 0 unless e = (-1)^r.
//!
//! No eigenform is computed. A rational cocycle c of the orbit is a combination of its conjugates, so the numbers
//! b_n = (T_n c)(edge) in place of the a_n give a combination of their I_r. If that is not 0, neither is one of them, and
//! for r = 0 or 1 then none is (Shimura; Gross and Zagier). The rank of the abelian variety is then r times its dimension
//! (Kolyvagin and Logachev). That a value is 0 is only ever seen numerically, so an order above 1 is not proved.
//!
//! **The error.** The T_n are self-adjoint for the sum over the edges of c^2 over the order of the stabiliser. Scale c so
//! that this bounds the value at the edge by 1. Then |b_n| <= d(n) sqrt(n) <= 2n (Eichler, Shimura), which bounds the terms
//! that are left out. On the strip |Im t| <= pi/3 it gives |theta| <= 2 sqrt(M) exp(-|Re t|), so the trapezoidal rule with
//! the step h = 1/6 is off by less than 24 sqrt(M) r! exp(-2 pi^2/3h), which is below 10^-13 r! within the limit on M. The
//! sums have under 2,000 terms of total size below 100, so rounding to double precision costs less than 10^-9 r!.

use std::collections::hash_map::{Entry, HashMap};
use std::f64::consts::TAU;

use crate::arith::bits::BitSet;
use crate::arith::{Integer, big, small};
use crate::error::{Result, certify};
use crate::limits;
use crate::quaternion::atkin_lehner::{Character, Involution};
use crate::quaternion::graph::OrderGraph;
use crate::quaternion::hecke;

/// The step of the trapezoidal rule.
const STEP: f64 = 1.0 / 6.0;
/// Its nodes, from 0 on. At the last, theta is below 10^-100 at every level within the limit.
const NODES: usize = 72;
/// The errors of the rule and of rounding together are less than this times r!.
const ROUNDING: f64 = 1e-8;
/// The terms that are left out of a value are made this small beside b_1: first enough for most values that are not 0,
/// then enough to take one for 0.
const TAILS: [f64; 2] = [1e-3, 1e-6];

/// The Hecke operators of one level, at the edges where they have been needed.
pub struct Level {
    pub graph: OrderGraph,
    images: HashMap<(usize, i64), Vec<(usize, Involution)>>,
}

/// The coefficients b_n of one cocycle at one edge, as they are being found.
struct Coefficients<'a> {
    level: &'a mut Level,
    character: Character,
    edge: usize,
    primes: Vec<i64>,
    /// From b_0 = 0 on.
    values: Vec<f64>,
}

impl Coefficients<'_> {
    /// The value at an edge of T_l c - l c', where c' is the cocycle before c in the recurrence for the powers of l. At a
    /// prime of the level it is that of a_l c.
    fn next(&mut self, l: i64, [before, cocycle]: [&[f64]; 2], edge: usize) -> Result<f64> {
        let Level { graph, images } = &mut *self.level;
        if let Some(index) = graph.prime_powers.iter().position(|&(p, _)| p == l) {
            // a_l is minus the Atkin-Lehner eigenvalue, which is minus the sign at a prime of D; or 0 if l^2 divides M.
            let sign = self.character.value(Involution::generator(index));
            let eigenvalue =
                if graph.discriminant % l == 0 { sign } else { -sign * i64::from(graph.level % (l * l) != 0) };
            return Ok(eigenvalue as f64 * cocycle[edge]);
        }
        let images = match images.entry((edge, l)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(hecke::images_of_edge(graph, edge, l)?),
        };
        let sum: f64 = images.iter().map(|&(image, w)| self.character.value(w) as f64 * cocycle[image]).sum();
        Ok(sum - l as f64 * before[edge])
    }

    /// From T_m c, finds b_n for n = m times a product of the primes from some place on. The largest prime of n is applied
    /// last and at one edge, so only the primes up to the root of the bound are needed at every edge.
    fn extend(&mut self, m: usize, cocycle: &[f64], first: usize) -> Result<()> {
        let bound = self.values.len() - 1;
        self.values[m] = cocycle[self.edge];
        let zero = vec![0.0; cocycle.len()];
        for index in first..self.primes.partition_point(|&l| m * l as usize <= bound) {
            let l = self.primes[index];
            let mut powers = [zero.clone(), cocycle.to_vec()];
            let mut n = m * l as usize;
            while n * l as usize <= bound {
                let at = |edge: usize| self.next(l, [&powers[0], &powers[1]], edge);
                let image: Vec<f64> = (0..cocycle.len()).map(at).collect::<Result<_>>()?;
                self.extend(n, &image, index + 1)?;
                powers = [std::mem::take(&mut powers[1]), image];
                n *= l as usize;
            }
            self.values[n] = self.next(l, [&powers[0], &powers[1]], self.edge)?;
        }
        Ok(())
    }
}

/// theta(t) from the first coefficients, and a bound on the terms that are left out.
fn theta(x: f64, coefficients: &[f64], t: f64) -> [f64; 2] {
    let y = x * t.exp();
    let q = (-y).exp();
    let terms = coefficients.len() as f64;
    let tail = 2.0 * (-terms * y).exp() * (terms / (1.0 - q) + q / (1.0 - q).powi(2));
    [y * coefficients.iter().rev().fold(0.0, |sum, b| sum * q + b), y * tail]
}

/// I_r for a root number of (-1)^r, and a bound on its error.
fn moment(x: f64, coefficients: &[f64], r: usize) -> [f64; 2] {
    let mut sums = [0.0, ROUNDING * (1..=r).product::<usize>() as f64];
    for node in 0..NODES {
        let t = STEP * node as f64;
        let weight = STEP * t.powi(r as i32) * if node == 0 { 1.0 } else { 2.0 };
        sums.iter_mut().zip(theta(x, coefficients, t)).for_each(|(sum, term)| *sum += weight * term);
    }
    sums
}

/// Whether theta(-h) = e theta(h) within the bounds on their errors. That tests the level, the root number, the factors at
/// the bad primes and the recurrence at once.
fn has_functional_equation(x: f64, coefficients: &[f64], root_number: i64) -> bool {
    let [[left, error], [right, other_error]] = [-STEP, STEP].map(|t| theta(x, coefficients, t));
    (left - root_number as f64 * right).abs() <= error + other_error + ROUNDING
}

impl Level {
    pub fn new(graph: OrderGraph) -> Self {
        Self { graph, images: HashMap::new() }
    }

    /// The root number of the newforms of a character. D has an even number of primes, so the signs there cancel.
    fn root_number(&self, character: Character) -> i64 {
        -(0..self.graph.prime_powers.len()).map(|index| character.value(Involution::generator(index))).product::<i64>()
    }

    fn frequency(&self) -> f64 {
        TAU / ((self.graph.discriminant * self.graph.level) as f64).sqrt()
    }

    /// b_0, b_1, ... for a cocycle that is not 0, so far that the terms beyond are small beside b_1.
    fn coefficients(&mut self, character: Character, residues: &[Integer], tail: f64) -> Result<Vec<f64>> {
        let dropped = residues.iter().map(big::bits).max().unwrap_or(0).saturating_sub(64);
        let mut cocycle: Vec<f64> = residues.iter().map(|residue| big::float(&(residue >> dropped))).collect();
        let orders = || self.graph.edges.iter().map(|edge| edge.stabiliser.len() as f64);
        let squares: Vec<f64> =
            cocycle.iter().zip(orders()).map(|(residue, order)| residue * residue / order).collect();
        let norm: f64 = squares.iter().sum();
        // The first edge that is not far below the mean serves many forms, which then share its isogenies.
        let edge =
            squares.iter().position(|square| 4.0 * square * squares.len() as f64 >= norm).expect("one is above it");
        let scale = (norm * self.graph.edges[edge].stabiliser.len() as f64).sqrt();
        cocycle.iter_mut().for_each(|residue| *residue /= scale);

        // Beyond n terms, those of I_0 add up to about 4 exp(-nx)/x at most.
        let x = self.frequency();
        let bound = ((4.0 / (x * tail * cocycle[edge].abs())).ln() / x).ceil() as usize;
        let primes = small::primes().take_while(|&l| l as usize <= bound).collect();
        let mut coefficients = Coefficients { level: self, character, edge, primes, values: vec![0.0; bound + 1] };
        coefficients.extend(1, &cocycle, 0)?;
        Ok(coefficients.values)
    }

    /// The least r of the right parity for which I_r is shown not to vanish, from the residues on all the edges of a
    /// rational cocycle of the orbit. None if there is none up to the limit.
    pub fn order(&mut self, character: Character, residues: &[Integer]) -> Result<Option<usize>> {
        let x = self.frequency();
        let root_number = self.root_number(character);
        let least = usize::from(root_number < 0);
        for (tail, most) in TAILS.into_iter().zip([least, limits::VANISHING_ORDER]) {
            let coefficients = self.coefficients(character, residues, tail)?;
            certify!(
                has_functional_equation(x, &coefficients, root_number),
                "an L-function of level {} fails its functional equation",
                self.graph.discriminant * self.graph.level
            );
            let is_not_zero = |&r: &usize| matches!(moment(x, &coefficients, r), [value, error] if value.abs() > error);
            if let Some(order) = (least..=most).step_by(2).find(is_not_zero) {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quaternion::cocycles::Cocycles;

    /// The a_n of the one newform of level D with a character, to some accuracy.
    fn newform(discriminant: i64, character: Character, tail: f64) -> (f64, Vec<f64>) {
        let mut level = Level::new(OrderGraph::new(discriminant, 1, small::prime_divisors(discriminant)[0]).unwrap());
        let residues: Vec<Integer> =
            Cocycles::new(&level.graph, character).basis[0].iter().map(|&r| r.into()).collect();
        let coefficients = level.coefficients(character, &residues, tail).unwrap();
        (level.frequency(), coefficients.iter().map(|b| b / coefficients[1]).collect())
    }

    #[test]
    fn the_values_of_pari_lie_within_the_bounds() {
        // lfun of the elliptic curves [1, 0, 1, 4, -6] and [0, 1, 1, -7, 5].
        for (discriminant, character, r, expected) in
            [(14, Character::generator(0), 0, 0.330_223_659_344), (91, Character::ONE, 1, 0.710_811_303_826)]
        {
            let (x, coefficients) = newform(discriminant, character, TAILS[1]);
            for terms in 1..=coefficients.len() {
                let [value, error] = moment(x, &coefficients[..terms], r);
                assert!((value - expected).abs() <= error, "{discriminant}: {terms} terms");
            }
            assert!(moment(x, &coefficients, r)[1] < 1e-5);
        }
    }

    #[test]
    fn the_functional_equation_refuses_a_wrong_sign_level_or_coefficient() {
        let (x, coefficients) = newform(91, Character::ONE, TAILS[0]);
        assert!(has_functional_equation(x, &coefficients, -1));
        assert!(
            !has_functional_equation(x, &coefficients, 1)
                && !has_functional_equation(x / 2f64.sqrt(), &coefficients, -1)
        );
        let mut wrong = coefficients.clone();
        wrong[2] += 1.0;
        assert!(!has_functional_equation(x, &wrong, -1));
    }
}
