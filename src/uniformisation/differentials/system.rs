//! The system that the tails of the [integrals](super::integrals) solve, and the memory that it takes.
//!
//! The tail of an edge is the sum of c_j log(z - x_j) + tail_j over the other discs of the far vertex, so its seed is the
//! sum of their logarithms, c_j log(1 - x u) with p | x.
//!
//! The k-th coefficient of a logarithm has the denominator k. With n coefficients, everything is therefore multiplied by
//! the largest power p^s that is at most n. The k-th coefficient of the seed is then divisible by p^k for k < n, and by
//! p^n beyond. So the tails are known modulo p^(n - s).

use std::ops::Range;

use super::integrals::{Integrals, Tail, first_word};
use crate::arith::padic::{Padic, PrecisionLoss};
use crate::arith::radix::{Radix, Words};
use crate::arith::small;
use crate::progress;
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::cocycles::Cocycles;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::charts::{Atlas, Homography};
use crate::uniformisation::series::{Block, LANES};
use crate::uniformisation::transfer::{self, Transfer};

/// The tails and the tables of a solution should take no more than this, and then a batch of tails no more than this.
const COMFORTABLE_BYTES: [usize; 2] = [1280 << 20, 256 << 20];

/// The system of the tails at one precision.
pub struct System<'a> {
    pub atlas: &'a Atlas<'a>,
    /// Each differential, by its space and its place in the basis.
    cocycles: Vec<(&'a Cocycles, usize)>,
    sides: usize,
    empty: Block,
    shift: u32,
    transfer: Transfer,
    logarithms: Logarithms,
}

/// The lanes that one edge takes when so many differentials are solved. Fewer are slower, and take less memory.
fn sides(graph: &OrderGraph, count: usize, words: Words) -> usize {
    let fitting =
        [LANES, 4, 2].into_iter().find(|&sides| transfer::memory(graph, sides, words) <= COMFORTABLE_BYTES[0]);
    count.next_power_of_two().min(fitting.unwrap_or(1))
}

/// The bytes of one series on each edge, without the words that vanish.
fn series_memory(graph: &OrderGraph, words: Words) -> usize {
    graph.edges.len() * (words.0 + 1) * Radix::new(graph.prime as u64).exponent(words) / 2 * size_of::<u64>()
}

/// How many of so many differentials make a batch.
pub fn batch_size(graph: &OrderGraph, count: usize, words: Words) -> usize {
    let sides = sides(graph, count, words);
    ((COMFORTABLE_BYTES[1] / series_memory(graph, words) / sides).max(1) * sides).min(count)
}

/// About how much memory so many differentials take, if the tails of some of them are held at once.
pub fn memory(graph: &OrderGraph, count: usize, held: usize, words: Words) -> usize {
    let series = (held + 2 + graph.prime as usize) * series_memory(graph, words);
    transfer::memory(graph, sides(graph, count, words), words) + series
}

/// For each edge and each other disc of its far vertex: the disc, and the words of x^k p^s/k for 0 < k < n, without
/// those that p^k makes zero.
type Logarithms = Vec<Vec<(usize, Vec<u64>)>>;

fn logarithms(atlas: &Atlas, words: usize, shift: u32) -> Result<Logarithms, PrecisionLoss> {
    let field = atlas.field();
    let reciprocal = |k: usize| {
        let (exponent, unit) = small::split_off(k as i64, atlas.graph.prime);
        Ok(field.integer(unit.into()).inverse()?.shifted(i64::from(shift - exponent)))
    };
    let reciprocals: Vec<Padic> = (1..words * field.radix.width).map(reciprocal).collect::<Result<_, _>>()?;
    let of_disc = |map: Homography| {
        let [_, [c, d]] = &map.0;
        let x = &-c * &d.inverse()?;
        let (x, mut series) = (x.digits(words)?, Vec::with_capacity((words + 1) * (reciprocals.len() + 1) / 2));
        let (mut power, mut next) = (x.to_vec(), x.to_vec());
        for (k, reciprocal) in (1..).zip(&reciprocals) {
            let (low, start) = (k / field.radix.width, series.len());
            series.resize(start + words - low, 0);
            field.radix.multiply_add(&mut series[start..], &[], [(&power[low..], reciprocal.digits(words)?)]);
            field.radix.multiply_add(&mut next[low..], &[], [(&power[low..], x)]);
            std::mem::swap(&mut power, &mut next);
        }
        Ok(series)
    };
    let beyond = |index: usize| {
        let (edge, arrival) = (&atlas.graph.edges[index], atlas.arrival(index));
        let discs = atlas.parameters[edge.target].iter().enumerate().filter(|&(disc, _)| disc != edge.back);
        discs.map(|(disc, parameter)| Ok((disc, of_disc(parameter.after(&arrival))?))).collect()
    };
    (0..atlas.graph.edges.len()).map(beyond).collect()
}

impl<'a> System<'a> {
    /// For the differentials of the bases of some spaces of cocycles, one after another.
    pub fn new(atlas: &'a Atlas<'a>, spaces: &'a [Cocycles], words: Words) -> Result<Self, PrecisionLoss> {
        let radix = atlas.field().radix;
        let empty = Block::zero(radix.exponent(words), words.0);
        let shift = (empty.length as u64).ilog(radix.prime);
        let cocycles: Vec<(&Cocycles, usize)> =
            spaces.iter().flat_map(|space| (0..space.dimension()).map(move |index| (space, index))).collect();
        let sides = sides(atlas.graph, cocycles.len(), words);
        let (transfer, logarithms) = (Transfer::new(atlas, sides, &empty)?, logarithms(atlas, words.0, shift)?);
        Ok(Self { atlas, cocycles, sides, empty, shift, transfer, logarithms })
    }

    /// The seeds of at most as many differentials as an edge has lanes.
    fn seed(&self, cocycles: &[(&Cocycles, usize)]) -> Vec<Block> {
        let (graph, radix, words) = (self.atlas.graph, self.atlas.field().radix, self.empty.words);
        let mut seed = vec![self.empty.clone(); (graph.edges.len() * self.sides).div_ceil(LANES)];
        let mut digits = vec![0; words];
        for (index, (edge, logarithms)) in graph.edges.iter().zip(&self.logarithms).enumerate() {
            for (lane, &(space, cocycle)) in (index * self.sides..).zip(cocycles) {
                let sign = -space.character.value(graph.crossing(edge));
                let mut sums = vec![0i128; logarithms[0].1.len()];
                for (disc, series) in logarithms {
                    let residue = i128::from(sign * space.residue(graph, cocycle, edge.target, *disc));
                    let terms = sums.iter_mut().zip(series).filter(|_| residue != 0);
                    terms.for_each(|(sum, &word)| *sum += residue.wrapping_mul(word.into()));
                }
                let mut rest = &sums[..];
                for power in 1..self.empty.length {
                    let low = power / radix.width;
                    let (own, later) = rest.split_at(words - low);
                    digits[..low].fill(0);
                    digits[low..].copy_from_slice(&radix.carried(own));
                    seed[lane / LANES].set_coefficient(lane % LANES, power, &digits);
                    rest = later;
                }
            }
        }
        seed
    }

    /// The tail in one lane of a solution, with its residue.
    fn tail(&self, block: &Block, lane: usize, residue: i64) -> Tail {
        let (radix, length, words) = (self.atlas.field().radix, self.empty.length, self.empty.words);
        let integral = if self.cocycles.len() == 1 { vec![0; length * words] } else { Vec::new() };
        let mut tail = Tail { integral, derivative: vec![0; first_word(words, radix.width)] };
        let mut multiple = vec![0i128; words];
        multiple[0] = i128::from(residue) * i128::from(radix.prime.pow(self.shift));
        for power in 0..length {
            for (place, word) in block.coefficient(lane, power).enumerate().filter(|_| power > 0) {
                if let Some(kept) = tail.integral.get_mut(place * length + power) {
                    *kept = word;
                }
                multiple[place] = i128::from(word) * power as i128;
            }
            let low = power / radix.width;
            for (place, word) in (low..).zip(radix.carried(&multiple[low..])) {
                tail.derivative[first_word(place, radix.width) + power] = word;
            }
        }
        tail
    }

    /// The tails of all the differentials.
    pub fn solve_all(self) -> Integrals<'a> {
        self.solve(0..self.cocycles.len())
    }

    /// The tails of some of them.
    pub fn solve(&self, differentials: Range<usize>) -> Integrals<'a> {
        let (cocycles, sides) = (&self.cocycles[differentials.clone()], self.sides);
        let characters: Vec<Character> = cocycles.iter().map(|(space, _)| space.character).collect();
        let mut tails: Vec<Vec<Tail>> = vec![Vec::new(); self.atlas.graph.edges.len()];
        for (batch, (cocycles, characters)) in cocycles.chunks(sides).zip(characters.chunks(sides)).enumerate() {
            progress::advance(differentials.start + batch * sides, self.cocycles.len());
            let solution = self.transfer.solve(characters, self.seed(cocycles));
            for (index, tails) in tails.iter_mut().enumerate() {
                for (lane, &(space, cocycle)) in (index * sides..).zip(cocycles) {
                    tails.push(self.tail(&solution[lane / LANES], lane % LANES, space.basis[cocycle][index]));
                }
            }
        }
        Integrals { atlas: self.atlas, words: self.empty.words, shift: self.shift, characters, tails }
    }
}
