//! The completions of Q over which X_0^D(N)/W has no point, without an equation. The real place is written 0.
//!
//! - There are real points exactly when some w_m in W comes from an element of norm -m (Ogg, *Real points on Shimura
//!   curves*).
//! - At a prime outside DN the reduction is good, so by Hensel's lemma a point over F_p is enough. Weil's bound gives
//!   one unless (p + 1)^2 <= 4 g^2 p. The trace formula counts them by a sum of class numbers with weights that are not
//!   negative, so it is enough to find one weight that is positive.
//! - At a prime that divides DN once the fibre is semistable, and a point exists exactly when the regular model has a
//!   smooth point over F_p. That is a smooth point of the fibre, or lies on the chain of lines that resolves a node.
//!   Frobenius acts as w_p on the dual graph at a prime of D (Jordan and Livne, *Local Diophantine properties of Shimura
//!   curves*), and on the supersingular points at a prime of N.
//! - If p^2 divides N, an ordinary point still lifts, and a curve of lower level without points still rules them out.
//!   Any other case is left undecided.

use super::Place;
use super::quotient::{Cell, QuotientFibre};
use super::supersingular::supersingular_types;
use crate::arith::small::{self, REAL_PLACE};
use crate::curve::Curve;
use crate::error::Result;
use crate::quadratic::local_embeddings;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::graph::OrderGraph;

/// The places without points, and those that theory does not decide, each in increasing order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LocalPoints {
    pub no_points_at: Vec<i64>,
    pub undecided_at: Vec<i64>,
}

fn has_real_points(curve: &Curve) -> bool {
    curve.subgroup().into_iter().any(|m| {
        let away = || curve.prime_powers.iter().copied().filter(|(p, _)| m % p != 0);
        [4 * m]
            .into_iter()
            .chain((m % 4 == 1).then_some(m))
            .any(|d| local_embeddings(d, curve.discriminant(), away()) > 0)
    })
}

/// The s >= 0 for which the coset of w_m holds an elliptic element of trace s and norm mp, in the order whose level is
/// that of the curve without p. They are the traces of Frobenius at the points that it moves as w_m does.
fn frobenius_traces(curve: &Curve, m: i64, p: i64) -> impl Iterator<Item = i64> {
    let embeds = move |s: i64, (l, e): (i64, u32)| {
        if curve.discriminant() % l != 0 {
            return small::count_quadratic_roots(s, m * p, l, e, e) > 0;
        }
        let (exponent, unit) = small::split_off(s * s - 4 * m * p, l);
        exponent % 2 == 1 || if l == 2 { unit & 7 != 1 } else { small::kronecker(unit, l) < 0 }
    };
    let traces = (0..).step_by(m as usize).take_while(move |s| s * s < 4 * m * p);
    traces.filter(move |&s| curve.prime_powers.iter().all(|&(l, e)| m * p % l == 0 || embeds(s, (l, e))))
}

/// The primes outside DN at which there is no point over F_p.
fn good_primes_without_points(curve: &Curve, genus: usize) -> Vec<i64> {
    let (group, level) = (curve.subgroup(), curve.discriminant() * curve.level());
    let has_point = |p: i64| group.iter().any(|&m| frobenius_traces(curve, m, p).next().is_some());
    small::primes_below(4 * genus * genus).filter(|&p| level % p != 0 && !has_point(p)).collect()
}

/// At a prime of D, over Q_p or over any extension of odd degree. The components are lines, so one that Frobenius fixes
/// has p + 1 points, which may all be nodes; over the cubic extension it has others.
pub fn has_points_on_mumford_fibre(curve: &Curve, p: i64, over_odd_extensions: bool) -> Result<bool> {
    let graph = OrderGraph::new(curve.discriminant(), curve.level(), p)?;
    let frobenius = graph.prime_involution();
    let quotient = QuotientFibre::new(&graph, &curve.group);
    // Frobenius fixes p + 1 branches on a component exactly when so many are left after dividing by it.
    let folded = QuotientFibre::new(&graph, &curve.group.with(frobenius));
    let branches = folded.fibre.incidence();
    Ok(quotient.cells().any(|cell| {
        let image = match cell {
            Cell::Vertex(index, w) => Cell::Vertex(index, w * frobenius),
            Cell::Edge(index, w) => Cell::Edge(index, w * frobenius),
        };
        quotient.place(cell) == quotient.place(image)
            && match (quotient.place(cell), folded.place(cell)) {
                (Place::Node(node), _) => quotient.fibre.nodes[node].thickness.is_multiple_of(2),
                _ if over_odd_extensions => true,
                (_, below) => matches!(below, Place::Component(component) if branches[component].len() as i64 <= p),
            }
    }))
}

/// At a prime that divides N once: whether a point of the regular model over F_p lies above a supersingular point.
/// That point must be rational, and be smooth or a node whose chain has a rational line.
fn has_supersingular_point(curve: &Curve, p: i64) -> Result<bool> {
    let frobenius = curve.involution(p);
    let has_point = |fixing: &Vec<Involution>| {
        // An involution exchanges the two branches exactly when it involves p.
        let count = |shift, exchanges: bool| {
            let shifted = fixing.iter().map(|&w| w * shift);
            shifted.filter(|&w| curve.group.contains(w) && (curve.divisor(w) % p == 0) == exchanges).count()
        };
        let [thickness, folding] = [false, true].map(|exchanges| count(Involution::ONE, exchanges));
        let [is_split, is_twisted] = [false, true].map(|exchanges| count(frobenius, exchanges) > 0);
        is_split && (folding > 0 || thickness > 1) || is_twisted && thickness.is_multiple_of(2)
    };
    Ok(supersingular_types(curve, p)?.1.iter().any(has_point))
}

/// At a prime of N. The fibre has two components of multiplicity 1 that are the curve of level prime to p, and W may
/// exchange them.
fn has_points_at_level(curve: &Curve, p: i64) -> Result<Option<bool>> {
    let group = curve.subgroup();
    if group.iter().any(|&m| m % p != 0 && frobenius_traces(curve, m, p).any(|s| s % p != 0)) {
        return Ok(Some(true));
    }
    let (exponent, rest) = small::split_off(curve.level(), p);
    if exponent == 1 {
        return has_supersingular_point(curve, p).map(Some);
    }
    // The degeneracy map to the middle of the chain of isogenies commutes with all of W.
    let power = if exponent % 2 == 0 && group.iter().any(|m| m % p == 0) { 1 } else { p };
    let lowered: Vec<i64> = group.iter().map(|&m| if m % p == 0 { m / p.pow(exponent) * power } else { m }).collect();
    let lower = Curve::new(curve.discriminant(), rest * power, &lowered)?;
    Ok(has_points(&lower, p)?.filter(|has_points| !has_points))
}

/// Whether a curve has a point at a place; None if theory does not decide it.
pub fn has_points(curve: &Curve, place: i64) -> Result<Option<bool>> {
    Ok(match place {
        REAL_PLACE => Some(has_real_points(curve)),
        p if curve.discriminant() % p == 0 => Some(has_points_on_mumford_fibre(curve, p, false)?),
        p if curve.level() % p == 0 => has_points_at_level(curve, p)?,
        p => Some(curve.subgroup().into_iter().any(|m| frobenius_traces(curve, m, p).next().is_some())),
    })
}

impl LocalPoints {
    /// All the places, for a curve of a given genus.
    pub fn new(curve: &Curve, genus: usize) -> Result<Self> {
        let mut local = Self { no_points_at: good_primes_without_points(curve, genus), undecided_at: Vec::new() };
        for place in [REAL_PLACE].into_iter().chain(curve.primes()) {
            local.record(place, has_points(curve, place)?);
        }
        Ok(local)
    }

    /// Takes note of whether there is a point at a place.
    pub fn record(&mut self, place: i64, has_points: Option<bool>) {
        self.undecided_at.retain(|&other| other != place);
        let list = match has_points {
            Some(true) => return,
            Some(false) => &mut self.no_points_at,
            None => &mut self.undecided_at,
        };
        list.insert(list.partition_point(|&other| other < place), place);
    }
}
