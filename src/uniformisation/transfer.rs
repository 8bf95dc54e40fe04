//! The operator that passes tails from edge to edge, and the system that it defines.
//!
//! The tail of an edge is the sum of the terms whose poles lie beyond it, as a power series without constant term in
//! the parameter u of the edge. It is the sum of the far vertex's own terms and of its p other tails, expanded in u and
//! multiplied by the value of a character. So the tails solve x = seed + U x, where U multiplies the n-th coefficient by
//! a multiple of p^n: n coefficients give n digits, and U is a contraction. The system is solved by halving the
//! precision, as in Dixon's lifting, and U is never formed as a matrix.
//!
//! Several right sides share the operator. Those of one edge lie in adjacent lanes, and edges follow one another.

use super::charts::Atlas;
use super::series::{Accuracy, Block, Factors, LANES, Unipotent};
use crate::arith::padic::PrecisionLoss;
use crate::arith::radix::{Radix, Words};
use crate::quaternion::atkin_lehner::{Character, Involution};
use crate::quaternion::graph::OrderGraph;

/// Where a substitution reads or writes: a tail, or its image under a unipotent substitution.
#[derive(Clone, Copy)]
struct Port {
    edge: usize,
    shifted: bool,
}

/// One tail as a term of another.
struct Passage {
    from: Port,
    to: Port,
    involution: Involution,
}

/// Substitutions u -> beta + alpha s/(1 - gamma s), where s = pu. A unipotent substitution on the way in or out makes
/// beta and gamma units, so that scalings turn them into 1.
struct Substitutions {
    passages: Vec<Passage>,
    /// The powers of beta, of alpha/(beta gamma) and of gamma. With n coefficients, the k-th is kept modulo p^(n - k):
    /// the first multiplies a multiple of p^k, and the others are followed by that factor.
    scalings: [Factors; 3],
}

/// The operator U.
pub struct Transfer {
    radix: Radix,
    /// The lanes of one edge: a divisor of the lanes of a block.
    sides: usize,
    substitutions: Vec<Substitutions>,
    prime_powers: Factors,
}

/// About how much memory a solution takes: three tables of half the size for each block of substitutions, and copies of
/// the unknowns.
pub fn memory(graph: &OrderGraph, sides: usize, Words(words): Words) -> usize {
    let lanes = graph.edges.len() * sides;
    let halves = 3 * (lanes * graph.prime as usize).div_ceil(LANES) + 12 * lanes.div_ceil(LANES) + 12;
    halves * words * (words + 1) / 2 * Radix::new(graph.prime as u64).width * LANES * size_of::<u64>()
}

impl Transfer {
    /// The operator for so many right sides, on series of the shape of a block.
    pub fn new(atlas: &Atlas, sides: usize, empty: &Block) -> Result<Self, PrecisionLoss> {
        let (graph, radix, one) = (atlas.graph, atlas.field().radix, atlas.field().integer(1));
        let blank = Factors::zero(&radix, empty, Accuracy::Falling);
        let mut substitutions: Vec<Substitutions> = Vec::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            let (arrival, far) = (atlas.arrival(index), &graph.vertices[edge.target]);
            let onward = far.directions.iter().zip(&atlas.parameters[edge.target]).enumerate();
            for (_, (direction, parameter)) in onward.filter(|&(j, _)| j != edge.back) {
                let [[a, b], [c, d]] = parameter.after(&arrival).0;
                let inverse = d.inverse()?;
                let beta = &b * &inverse;
                let gamma = (&-&c * &inverse).shifted(-1);
                let alpha = &(&a * &inverse).shifted(-1) + &(&beta * &gamma);
                let passage = Passage {
                    from: Port { edge: direction.edge, shifted: !beta.is_unit() },
                    to: Port { edge: index, shifted: !gamma.is_unit() },
                    involution: graph.crossing(edge) * far.symmetries[direction.symmetry].involution,
                };
                let [beta, gamma] = [beta, gamma].map(|x| if x.is_unit() { x } else { &x - &one });
                let middle = &alpha * &(&beta * &gamma).inverse()?;

                if substitutions.last().is_none_or(|group| group.passages.len() * sides == LANES) {
                    substitutions
                        .push(Substitutions { passages: Vec::new(), scalings: [&blank; 3].map(Factors::clone) });
                }
                let group = substitutions.last_mut().expect("one was pushed");
                let lane = sides * group.passages.len();
                for (factors, base) in group.scalings.iter_mut().zip([beta, middle, gamma]) {
                    factors.write_powers(&radix, lane..lane + sides, base.digits(empty.words)?);
                }
                group.passages.push(passage);
            }
        }
        let mut prime_powers = Factors::zero(&radix, empty, Accuracy::Full);
        prime_powers.write_powers(&radix, 0..LANES, one.shifted(1).digits(empty.words)?);
        Ok(Self { radix, sides, substitutions, prime_powers })
    }

    /// The first coefficients of U x, to the precision of x.
    fn apply(&self, characters: &[Character], tails: &[Block], length: usize) -> Vec<Block> {
        let (radix, sides) = (&self.radix, self.sides);
        let (given, words) = (tails[0].length, tails[0].words);
        let mut translated = tails.to_vec();
        for block in &mut translated {
            block.substitute(radix, Unipotent::Translation { kept: given }, Accuracy::Full);
        }
        let mut sums = [(); 2].map(|()| vec![Block::zero(length, words); tails.len()]);
        for Substitutions { passages, scalings } in &self.substitutions {
            let mut block = Block::zero(given, words);
            let mut is_negated = [false; LANES];
            for (place, Passage { from, involution, .. }) in passages.iter().enumerate() {
                let source = if from.shifted { &translated } else { tails };
                block.add_lanes(sides, place * sides, &source[from.edge * sides / LANES], from.edge * sides);
                for (flag, character) in is_negated[place * sides..].iter_mut().zip(characters) {
                    *flag = character.value(*involution) < 0;
                }
            }
            block.scale(radix, &scalings[0], Accuracy::Full);
            block.substitute(radix, Unipotent::Translation { kept: length }, Accuracy::Falling);
            block = block.window(length.min(given), 0, words);
            block.scale(radix, &scalings[1], Accuracy::Falling);
            block = block.window(length, 0, words);
            block.substitute(radix, Unipotent::Inverted, Accuracy::Falling);
            block.scale(radix, &scalings[2], Accuracy::Falling);
            block.negate(radix, is_negated);
            for (place, Passage { to, .. }) in passages.iter().enumerate() {
                let total = &mut sums[usize::from(to.shifted)][to.edge * sides / LANES];
                total.add_lanes(sides, to.edge * sides, &block, place * sides);
            }
        }
        let [mut result, shifted] = sums;
        for (total, mut block) in result.iter_mut().zip(shifted) {
            block.normalise(radix);
            block.substitute(radix, Unipotent::Inverted, Accuracy::Falling);
            total.add(&block, 0);
            total.normalise(radix);
            total.scale(radix, &self.prime_powers, Accuracy::Full);
        }
        result
    }

    /// Solves x = seed + U x, with a character for each right side. If p^(v + k) divides the k-th coefficient of the
    /// seed, which has n of them, the result is right modulo p^(v + n). Constant terms are meaningless throughout.
    pub fn solve(&self, characters: &[Character], mut seed: Vec<Block>) -> Vec<Block> {
        let (radix, length, words) = (&self.radix, seed[0].length, seed[0].words);
        if length <= 2 {
            return seed;
        }
        let windows = |blocks: &[Block], length: usize, first: usize, words: usize| -> Vec<Block> {
            blocks.iter().map(|block| block.window(length, first, words)).collect()
        };
        // 1. Solve to half the precision. Whole words are split off while there are several; within one word nothing
        //    is divided.
        let settled = if words > 1 { words.div_ceil(2) } else { 0 };
        let half = if words > 1 { settled * radix.width } else { length.div_ceil(2) };
        let rough = windows(&self.solve(characters, windows(&seed, half, 0, settled.max(1))), half, 0, words);

        // 2. The residual is divisible by what is settled.
        for ((residual, image), rough) in seed.iter_mut().zip(self.apply(characters, &rough, length)).zip(&rough) {
            residual.add(&image, 0);
            residual.subtract(radix, rough);
            residual.normalise(radix);
        }
        let residual = windows(&seed, length, settled, words - settled);
        drop(seed);

        // 3. Add it, and the solution for its image.
        let mut result = windows(&rough, length, 0, words);
        result.iter_mut().zip(&residual).for_each(|(total, part)| total.add(part, settled));
        if length - half > 1 {
            let correction = self.solve(characters, self.apply(characters, &residual, length - half));
            result.iter_mut().zip(&correction).for_each(|(total, part)| total.add(part, settled));
        }
        result.iter_mut().for_each(|total| total.normalise(radix));
        result
    }
}
