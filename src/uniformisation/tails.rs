//! The tails of the Poincare series of a simple pole.
//!
//! The tail of an edge is the sum of the terms whose poles lie beyond it, as a power series without constant term in
//! the parameter u of the edge. It is the sum of the far vertex's own terms and of its p other tails, expanded in u.
//! So the tails solve x = seed + U x, where U multiplies the n-th coefficient by a multiple of p^n: n coefficients give
//! n digits, and U is a contraction. The system is solved by halving the precision, as in Dixon's lifting, and U is
//! never formed as a matrix. Each tail has two components, for the two coordinates of Z_(p^2); they are adjacent lanes.

use super::charts::{Atlas, Homography};
use super::series::{Accuracy, Block, LANES, Unipotent};
use crate::arith::padic::{Digits, Padic, PadicAlgebra, PrecisionLoss, Quadratic};
use crate::arith::radix::{Radix, Words};
use crate::quaternion::graph::OrderGraph;

/// The tails, or the substitutions, in one block.
const PAIRS: usize = LANES / 2;

/// Where a substitution reads or writes: a tail, or its image under a unipotent substitution.
#[derive(Clone, Copy)]
struct Port {
    edge: usize,
    shifted: bool,
}

/// Substitutions u -> beta + alpha s/(1 - gamma s), where s = pu. A unipotent substitution on the way in or out makes
/// beta and gamma units, so that scalings turn them into 1.
struct Substitutions {
    ports: Vec<[Port; 2]>,
    /// The powers of beta, of alpha/(beta gamma) and of gamma.
    scalings: [Block; 3],
}

/// The operator U.
struct Transfer {
    radix: Radix,
    substitutions: Vec<Substitutions>,
    prime_powers: Block,
}

/// Writes the powers of an integer into some lanes.
fn write_powers(block: &mut Block, lanes: std::ops::Range<usize>, base: &Padic) -> Result<(), PrecisionLoss> {
    let (radix, base) = (base.field().radix, base.digits(block.digits)?);
    let (mut power, mut next) = (base.to_vec(), base.to_vec());
    for exponent in 1..block.length {
        lanes.clone().for_each(|lane| block.set_coefficient(lane, exponent, &power));
        radix.multiply_add(&mut next, &[], [(&power, base)]);
        std::mem::swap(&mut power, &mut next);
    }
    Ok(())
}

impl Transfer {
    fn new(atlas: &Atlas, empty: &Block) -> Result<Self, PrecisionLoss> {
        let field = atlas.crossings[0].0[0][0].field();
        let (one, mut substitutions) = (field.integer(1), Vec::<Substitutions>::new());
        for (index, edge) in atlas.graph.edges.iter().enumerate() {
            let (arrival, far) = (atlas.arrival(index), &atlas.graph.vertices[edge.target]);
            for (direction, parameter) in
                atlas.parameters[edge.target].iter().enumerate().filter(|&(j, _)| j != edge.back)
            {
                let [[a, b], [c, d]] = parameter.after(&arrival).0;
                let inverse = d.inverse()?;
                let (beta, gamma) = (&b * &inverse, (&-&c * &inverse).shifted(-1));
                let alpha = &(&a * &inverse).shifted(-1) + &(&beta * &gamma);
                let ports = [(far.directions[direction].edge, &beta), (index, &gamma)]
                    .map(|(edge, x)| Port { edge, shifted: !x.is_unit() });
                let [beta, gamma] = [beta, gamma].map(|x| if x.is_unit() { x } else { &x - &one });
                let middle = &alpha * &(&beta * &gamma).inverse()?;

                if substitutions.last().is_none_or(|group| group.ports.len() == PAIRS) {
                    substitutions.push(Substitutions { ports: Vec::new(), scalings: [empty; 3].map(Block::clone) });
                }
                let group = substitutions.last_mut().expect("one was pushed");
                let lane = 2 * group.ports.len();
                for (block, base) in group.scalings.iter_mut().zip([beta, middle, gamma]) {
                    write_powers(block, lane..lane + 2, &base)?;
                }
                group.ports.push(ports);
            }
        }
        let mut prime_powers = empty.clone();
        write_powers(&mut prime_powers, 0..LANES, &one.shifted(1))?;
        Ok(Self { radix: field.radix, substitutions, prime_powers })
    }

    /// The first coefficients of U x, to the precision of x.
    fn apply(&self, tails: &[Block], length: usize) -> Vec<Block> {
        let (radix, given, digits) = (&self.radix, tails[0].length, tails[0].digits);
        let mut translated = tails.to_vec();
        translated
            .iter_mut()
            .for_each(|block| block.substitute(radix, Unipotent::Translation { kept: given }, Accuracy::Full));
        let mut sums = [(); 2].map(|()| vec![Block::zero(length, digits); tails.len()]);
        for Substitutions { ports, scalings } in &self.substitutions {
            let mut block = Block::zero(given, digits);
            for (pair, [from, _]) in ports.iter().enumerate() {
                block.add_pair(pair, &(if from.shifted { &translated } else { tails })[from.edge / PAIRS], from.edge);
            }
            block.scale(radix, &scalings[0]);
            block.substitute(radix, Unipotent::Translation { kept: length }, Accuracy::Falling);
            block = block.window(length.min(given), 0, digits);
            block.scale(radix, &scalings[1]);
            block = block.window(length, 0, digits);
            block.substitute(radix, Unipotent::Inverted, Accuracy::Falling);
            block.scale(radix, &scalings[2]);
            for (pair, [_, to]) in ports.iter().enumerate() {
                sums[usize::from(to.shifted)][to.edge / PAIRS].add_pair(to.edge, &block, pair);
            }
        }
        let [mut result, shifted] = sums;
        for (total, mut block) in result.iter_mut().zip(shifted) {
            block.normalise(radix);
            block.substitute(radix, Unipotent::Inverted, Accuracy::Falling);
            total.add(&block, 0);
            total.normalise(radix);
            total.scale(radix, &self.prime_powers);
        }
        result
    }

    /// Solves x = seed + U x. If p^(v + k) divides the k-th coefficient of the seed, which has n of them, the result
    /// is right modulo p^(v + n). Constant terms are meaningless throughout.
    fn solve(&self, mut seed: Vec<Block>) -> Vec<Block> {
        let (radix, length, digits) = (&self.radix, seed[0].length, seed[0].digits);
        if length <= 2 {
            return seed;
        }
        let windows = |blocks: &[Block], length: usize, first: usize, digits: usize| -> Vec<Block> {
            blocks.iter().map(|block| block.window(length, first, digits)).collect()
        };
        // Whole digits are split off while there are several; within one digit nothing is divided.
        let settled = if digits > 1 { digits.div_ceil(2) } else { 0 };
        let half = if digits > 1 { settled * radix.width } else { length.div_ceil(2) };
        let rough = windows(&self.solve(windows(&seed, half, 0, settled.max(1))), half, 0, digits);

        for ((residual, image), rough) in seed.iter_mut().zip(self.apply(&rough, length)).zip(&rough) {
            residual.add(&image, 0);
            residual.subtract(radix, rough);
            residual.normalise(radix);
        }
        let mut result = windows(&rough, length, 0, digits);
        let residual = windows(&seed, length, settled, digits - settled);
        result.iter_mut().zip(&residual).for_each(|(total, part)| total.add(part, settled));
        if length - half > 1 {
            let correction = self.solve(self.apply(&residual, length - half));
            result.iter_mut().zip(&correction).for_each(|(total, part)| total.add(part, settled));
        }
        result.iter_mut().for_each(|total| total.normalise(radix));
        result
    }
}

/// About how much memory the tails take: three tables for each block of substitutions, and copies of the unknowns.
pub fn memory(graph: &OrderGraph, Words(digits): Words) -> usize {
    let (edges, width) = (graph.edges.len(), Radix::new(graph.prime as u64).width);
    let blocks = 3 * (edges * graph.prime as usize).div_ceil(PAIRS) + 10 * edges.div_ceil(PAIRS) + 4;
    blocks * digits * digits * width * LANES * size_of::<u64>()
}

/// The solved tails.
pub struct Tails {
    radix: Radix,
    digits: usize,
    /// For each edge and component, the digits of the coefficients of u, u^2, ... one after another.
    series: Vec<[Vec<u64>; 2]>,
}

/// The trace and minus the norm of a quadratic integer: x^2 = trace x + (-norm).
fn recurrence<'f>(x: &Quadratic<'f, Padic<'f>>, digits: usize) -> Result<[Digits; 2], PrecisionLoss> {
    Ok([Digits::from_slice(x.trace().digits(digits)?), Digits::from_slice((-&x.norm()).digits(digits)?)])
}

/// Adds to a tail the expansion of 1/(m(u) - pole), a geometric series.
fn add_term<'f>(
    block: &mut Block,
    edge: usize,
    m: &Homography<'f>,
    pole: &Quadratic<'f, Padic<'f>>,
) -> Result<(), PrecisionLoss> {
    let ([[a, b], [c, d]], radix) = (&m.0, pole.constant.field().radix);
    let inverse = pole.scaled(&-d).plus_scalar(b).inverted()?;
    let ratio = pole.scaled(c).plus_scalar(&-a).times(&inverse);
    let first = ratio.scaled(d).plus_scalar(c).times(&inverse);
    let (second, [trace, norm]) = (first.times(&ratio), recurrence(&ratio, block.digits)?);
    let mut term = Block::zero(block.length, block.digits);
    for (lane, start) in [[&first.constant, &second.constant], [&first.linear, &second.linear]].into_iter().enumerate()
    {
        let (mut current, mut next) =
            (start[0].digits(block.digits)?.to_vec(), start[1].digits(block.digits)?.to_vec());
        let mut after = next.clone();
        for power in 1..block.length {
            term.set_coefficient(lane, power, &current);
            radix.multiply_add(&mut after, &[], [(&trace, &next), (&norm, &current)]);
            std::mem::swap(&mut current, &mut next);
            std::mem::swap(&mut next, &mut after);
        }
    }
    block.add_pair(edge, &term, 0);
    Ok(())
}

impl Tails {
    /// The tails of the sum of 1/(gz - pole), for a pole in the chart of one vertex, to some digits of the radix.
    pub fn new<'f>(
        atlas: &Atlas<'f>,
        home: usize,
        pole: &Quadratic<'f, Padic<'f>>,
        Words(digits): Words,
    ) -> Result<Self, PrecisionLoss> {
        let (edges, radix) = (&atlas.graph.edges, pole.constant.field().radix);
        let empty = Block::zero(digits * radix.width, digits);
        let mut seed = vec![empty.clone(); edges.len().div_ceil(PAIRS)];
        for index in (0..edges.len()).filter(|&index| edges[index].target == home) {
            let arrival = atlas.arrival(index);
            for symmetry in &atlas.symmetries[home] {
                add_term(&mut seed[index / PAIRS], index, &symmetry.after(&arrival), pole)?;
            }
        }
        seed.iter_mut().for_each(|block| block.normalise(&radix));
        let solution = Transfer::new(atlas, &empty)?.solve(seed);
        let component = |lane: usize| -> Vec<u64> {
            (1..empty.length).flat_map(|power| solution[lane / LANES].coefficient(lane % LANES, power)).collect()
        };
        Ok(Self {
            radix,
            digits,
            series: (0..edges.len()).map(|edge| [component(2 * edge), component(2 * edge + 1)]).collect(),
        })
    }

    /// The two components of a tail at a quadratic integer, by Clenshaw's recurrence.
    pub fn evaluate<'f>(
        &self,
        edge: usize,
        u: &Quadratic<'f, Padic<'f>>,
    ) -> Result<[Quadratic<'f, Padic<'f>>; 2], PrecisionLoss> {
        let (field, [trace, norm]) = (u.constant.field(), recurrence(u, self.digits)?);
        Ok(self.series[edge].each_ref().map(|series| {
            let [first, second] = match self.digits {
                2 => self.clenshaw(series, &trace, &norm, [0; 2]).map(|b| field.approximation(&b)),
                3 => self.clenshaw(series, &trace, &norm, [0; 3]).map(|b| field.approximation(&b)),
                digits => self.clenshaw(series, &trace, &norm, vec![0; digits]).map(|b| field.approximation(&b)),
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
        let digits = zero.as_ref().len();
        let (mut current, mut next, mut after) = (zero.clone(), zero.clone(), zero);
        for (index, coefficient) in series.chunks_exact(digits).enumerate().rev() {
            // p^k divides x_k and so b_k. Skipping those digits is not worth the branches when there are few.
            let low = if digits > 3 { (index + 1) / self.radix.width } else { 0 };
            let products = [(trace, &next.as_ref()[low..]), (norm, &after.as_ref()[low..])];
            self.radix.multiply_add(&mut current.as_mut()[low..], &coefficient[low..], products);
            (after, next, current) = (next, current, after);
        }
        [next, after]
    }
}
