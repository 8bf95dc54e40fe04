//! The tails of the Poincare series of a simple pole.
//!
//! Each tail has two components, for the two coordinates of Z_(p^2). They are two right sides of the
//! [system](super::transfer), with the trivial character.

use super::charts::{Atlas, Homography};
use super::series::{Block, LANES};
use super::transfer::{self, Transfer};
use crate::arith::padic::{Padic, PadicAlgebra, PrecisionLoss, Quadratic};
use crate::arith::radix::{Digits, Radix, Words};
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::graph::OrderGraph;

/// The tails in one block.
const PAIRS: usize = LANES / 2;

/// About how much memory the tails take.
pub fn memory(graph: &OrderGraph, words: Words) -> usize {
    transfer::memory(graph, 2, words)
}

/// The solved tails.
pub struct Tails {
    radix: Radix,
    words: usize,
    /// For each edge and component, the digits of the coefficients of u, u^2, ... one after another.
    series: Vec<[Vec<u64>; 2]>,
}

/// The trace and minus the norm of a quadratic integer: x^2 = trace x + (-norm).
fn recurrence(x: &Quadratic<Padic>, words: usize) -> Result<[Digits; 2], PrecisionLoss> {
    Ok([Digits::from_slice(x.trace().digits(words)?), Digits::from_slice((-&x.norm()).digits(words)?)])
}

/// Adds to a tail the expansion of 1/(m(u) - pole), a geometric series.
fn add_term(block: &mut Block, edge: usize, m: &Homography, pole: &Quadratic<Padic>) -> Result<(), PrecisionLoss> {
    let ([[a, b], [c, d]], radix) = (&m.0, pole.constant.field().radix);
    let inverse = pole.scaled(&-d).plus_scalar(b).inverted()?;
    let ratio = pole.scaled(c).plus_scalar(&-a).times(&inverse);
    let first = ratio.scaled(d).plus_scalar(c).times(&inverse);
    let (second, [trace, norm]) = (first.times(&ratio), recurrence(&ratio, block.words)?);
    let mut term = Block::zero(block.length, block.words);
    for (lane, start) in [[&first.constant, &second.constant], [&first.linear, &second.linear]].into_iter().enumerate()
    {
        let (mut current, mut next) = (start[0].digits(block.words)?.to_vec(), start[1].digits(block.words)?.to_vec());
        let mut after = next.clone();
        for power in 1..block.length {
            term.set_coefficient(lane, power, &current);
            radix.multiply_add(&mut after, &[], [(&trace, &next), (&norm, &current)]);
            std::mem::swap(&mut current, &mut next);
            std::mem::swap(&mut next, &mut after);
        }
    }
    block.add_lanes(2, 2 * edge, &term, 0);
    Ok(())
}

impl Tails {
    /// The tails of the sum of 1/(gz - pole), for a pole in the chart of one vertex, to some words.
    pub fn new(
        atlas: &Atlas,
        home: usize,
        pole: &Quadratic<Padic>,
        Words(words): Words,
    ) -> Result<Self, PrecisionLoss> {
        let (edges, radix) = (&atlas.graph.edges, pole.constant.field().radix);
        let empty = Block::zero(words * radix.width, words);
        let mut seed = vec![empty.clone(); edges.len().div_ceil(PAIRS)];
        for index in (0..edges.len()).filter(|&index| edges[index].target == home) {
            let arrival = atlas.arrival(index);
            for symmetry in &atlas.symmetries[home] {
                add_term(&mut seed[index / PAIRS], index, &symmetry.after(&arrival), pole)?;
            }
        }
        seed.iter_mut().for_each(|block| block.normalise(&radix));
        let solution = Transfer::new(atlas, 2, &empty)?.solve(&[Character::ONE; 2], seed);
        let component = |lane: usize| -> Vec<u64> {
            (1..empty.length).flat_map(|power| solution[lane / LANES].coefficient(lane % LANES, power)).collect()
        };
        Ok(Self {
            radix,
            words,
            series: (0..edges.len()).map(|edge| [component(2 * edge), component(2 * edge + 1)]).collect(),
        })
    }

    /// The two components of a tail at a quadratic integer, by Clenshaw's recurrence.
    pub fn evaluate(&self, edge: usize, u: &Quadratic<Padic>) -> Result<[Quadratic<Padic>; 2], PrecisionLoss> {
        let (field, [trace, norm]) = (u.constant.field(), recurrence(u, self.words)?);
        Ok(self.series[edge].each_ref().map(|series| {
            let [first, second] = match self.words {
                2 => self.clenshaw(series, &trace, &norm, [0; 2]).map(|b| field.approximation(&b)),
                3 => self.clenshaw(series, &trace, &norm, [0; 3]).map(|b| field.approximation(&b)),
                words => self.clenshaw(series, &trace, &norm, vec![0; words]).map(|b| field.approximation(&b)),
            };
            u.scaled(&first).plus_scalar(&(&second * &field.approximation(&norm)))
        }))
    }

    /// b_1 and b_2, where b_k = x_k + trace b_(k+1) - norm b_(k+2).
    #[inline(always)]
    fn clenshaw<B: Clone + AsRef<[u64]> + AsMut<[u64]>>(
        &self,
        series: &[u64],
        trace: &[u64],
        norm: &[u64],
        zero: B,
    ) -> [B; 2] {
        let words = zero.as_ref().len();
        let (mut current, mut next, mut after) = (zero.clone(), zero.clone(), zero);
        for (index, coefficient) in series.chunks_exact(words).enumerate().rev() {
            // p^k divides x_k and so b_k. Skipping those digits is not worth the branches when there are few.
            let low = if words > 3 { (index + 1) / self.radix.width } else { 0 };
            let products = [(trace, &next.as_ref()[low..]), (norm, &after.as_ref()[low..])];
            self.radix.multiply_add(&mut current.as_mut()[low..], &coefficient[low..], products);
            (after, next, current) = (next, current, after);
        }
        [next, after]
    }
}
