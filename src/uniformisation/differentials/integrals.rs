//! The integrals of the holomorphic differentials, and their Taylor series at points of the upper half plane.
//!
//! In the chart of a vertex, the integral of the differential with residues c_j is the sum over the discs j of
//! c_j log(z - x_j) + tail_j, where x_j is the pole of the parameter of the disc. The tail of an edge is the same sum
//! over the other discs of the far vertex, so its seed is the sum of their logarithms, c_j log(1 - x u) with p | x.
//!
//! The k-th coefficient of a logarithm has the denominator k. With n coefficients, everything is therefore multiplied by
//! the largest power p^s that is at most n. The k-th coefficient of the seed is then divisible by p^k for k < n, and by
//! p^n beyond. So the tails are known modulo p^(n - s).

use crate::arith::padic::{Local, Padic, PadicAlgebra, PrecisionLoss};
use crate::arith::radix::{Radix, Words};
use crate::arith::small;
use crate::progress;
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::cocycles::Cocycles;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::charts::{Atlas, Homography};
pub use crate::uniformisation::germ::Germ;
use crate::uniformisation::series::{Block, LANES};
use crate::uniformisation::transfer::{self, Transfer};

/// One differential on one edge, as words of coefficients: word i of the k-th is at i n + k.
#[derive(Clone, Default)]
struct Tail {
    integral: Vec<u64>,
    /// The residue, then k times the k-th coefficient of the integral.
    derivative: Vec<u64>,
}

/// The tails of some differentials.
pub struct Integrals<'a> {
    pub atlas: &'a Atlas<'a>,
    words: usize,
    /// The s of the scale p^s.
    shift: u32,
    characters: Vec<Character>,
    /// For each edge and differential.
    tails: Vec<Vec<Tail>>,
}

/// The lanes that one edge takes when so many differentials are solved.
fn sides(count: usize) -> usize {
    count.next_power_of_two().min(LANES)
}

/// About how much memory the tails of so many differentials take.
pub fn memory(graph: &OrderGraph, count: usize, words: Words) -> usize {
    let series = words.0 * Radix::new(graph.prime as u64).exponent(words) * size_of::<u64>();
    transfer::memory(graph, sides(count), words) + (3 * count + graph.prime as usize) * graph.edges.len() * series
}

/// For each edge and each other disc of its far vertex: the disc, and the words of x^k p^s/k for k below n.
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
        let (x, mut series) = (x.digits(words)?, vec![0; words * (reciprocals.len() + 1)]);
        let (mut power, mut next) = (x.to_vec(), x.to_vec());
        for (k, (term, reciprocal)) in (1..).zip(series.chunks_exact_mut(words).skip(1).zip(&reciprocals)) {
            // p^k divides x^k.
            let low = k / field.radix.width;
            field.radix.multiply_add(&mut term[low..], &[], [(&power[low..], reciprocal.digits(words)?)]);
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

impl<'a> Integrals<'a> {
    /// The differentials of the bases of some spaces of cocycles, one after another.
    pub fn new(atlas: &'a Atlas<'a>, spaces: &[Cocycles], Words(words): Words) -> Result<Self, PrecisionLoss> {
        let (graph, radix) = (atlas.graph, atlas.field().radix);
        let length = words * radix.width;
        let shift = (length as u64).ilog(radix.prime);
        let cocycles: Vec<(&Cocycles, usize)> =
            spaces.iter().flat_map(|space| (0..space.dimension()).map(move |index| (space, index))).collect();
        let characters: Vec<Character> = cocycles.iter().map(|(space, _)| space.character).collect();
        let sides = sides(cocycles.len());
        let empty = Block::zero(length, words);
        let transfer = Transfer::new(atlas, sides, &empty)?;
        let logarithms = logarithms(atlas, words, shift)?;

        let mut tails: Vec<Vec<Tail>> = vec![Vec::new(); graph.edges.len()];
        for (batch, (cocycles, characters)) in cocycles.chunks(sides).zip(characters.chunks(sides)).enumerate() {
            progress::advance(batch, spaces.iter().map(Cocycles::dimension).sum::<usize>().div_ceil(sides));
            // 1. The seeds.
            let mut seed = vec![empty.clone(); (graph.edges.len() * sides).div_ceil(LANES)];
            for (index, edge) in graph.edges.iter().enumerate() {
                for (lane, &(space, cocycle)) in (index * sides..).zip(cocycles) {
                    let sign = -space.character.value(graph.crossing(edge));
                    let mut sums = vec![0i128; length * words];
                    for (disc, series) in &logarithms[index] {
                        let residue = i128::from(sign * space.residue(graph, cocycle, edge.target, *disc));
                        let terms = sums.iter_mut().zip(series).filter(|_| residue != 0);
                        terms.for_each(|(sum, &word)| *sum += residue.wrapping_mul(word.into()));
                    }
                    for (power, sums) in sums.chunks_exact(words).enumerate() {
                        seed[lane / LANES].set_coefficient(lane % LANES, power, &radix.carried(sums));
                    }
                }
            }
            // 2. The tails, and their derivatives.
            let solution = transfer.solve(characters, seed);
            for (index, tails) in tails.iter_mut().enumerate() {
                for (lane, &(space, cocycle)) in (index * sides..).zip(cocycles) {
                    let mut tail = Tail { integral: vec![0; length * words], derivative: vec![0; length * words] };
                    let mut multiple = vec![0i128; words];
                    multiple[0] = i128::from(space.basis[cocycle][index]) * i128::from(radix.prime.pow(shift));
                    for power in 0..length {
                        for (place, word) in
                            solution[lane / LANES].coefficient(lane % LANES, power).enumerate().filter(|_| power > 0)
                        {
                            tail.integral[place * length + power] = word;
                            multiple[place] = i128::from(word) * power as i128;
                        }
                        for (place, word) in radix.carried(&multiple).into_iter().enumerate() {
                            tail.derivative[place * length + power] = word;
                        }
                    }
                    tails.push(tail);
                }
            }
        }
        Ok(Self { atlas, words, shift, characters, tails })
    }

    /// The coefficients of u, u^2, ... in the tail of a differential on an edge.
    pub fn tail(&self, edge: usize, differential: usize) -> Vec<Padic> {
        let (field, words) = (self.atlas.field(), &self.tails[edge][differential].integral);
        let length = words.len() / self.words;
        let coefficient = |power: usize| words[power..].iter().step_by(length).copied().collect::<Vec<u64>>();
        (1..length).map(|power| field.approximation(&coefficient(power)).shifted(-i64::from(self.shift))).collect()
    }

    /// Writes, for one disc, what multiplies each coefficient of a derivative: the series in w of d log(z - x)/dw, and
    /// then of u^(k - 1) du/dw. Word j of coordinate c of the coefficient of w^m is at ((2m + c) words + j) n + k.
    fn tabulate(&self, table: &mut [u64], parameter: &Homography, germ: &Germ) -> Result<(), PrecisionLoss> {
        let (radix, words) = (self.atlas.field().radix, self.words);
        let length = words * radix.width;
        let terms = table.len() / (2 * words * length);
        // u = (a + bw)/(1 - cw).
        let ([top, bottom], [top_slope, bottom_slope]) =
            (parameter.image(&germ.centre), parameter.image(&germ.antipode));
        let inverse = bottom.inverted()?;
        let (a, b, c) = (top * &inverse, top_slope * &inverse, -&(bottom_slope * &inverse));
        let mut series: Vec<u64> = Vec::with_capacity(2 * words * terms);
        let (mut logarithm, mut slope) = (-&c, &b + &a * &c);
        for m in 0..terms {
            let multiple = slope.scaled(&self.atlas.field().integer(m as i128 + 1));
            for (coordinate, (own, first)) in
                [(&logarithm.constant, &multiple.constant), (&logarithm.linear, &multiple.linear)]
                    .into_iter()
                    .enumerate()
            {
                let row = &mut table[(2 * m + coordinate) * words * length..];
                own.digits(words)?.iter().enumerate().for_each(|(place, &word)| row[place * length] = word);
                series.extend_from_slice(first.digits(words)?);
            }
            if m + 1 < terms {
                (logarithm, slope) = (logarithm * &c, slope * &c);
            }
        }
        let matrices = [a, b, c].map(|factor| factor.multiplication_matrix());
        let mut entries: [[[&[u64]; 2]; 2]; 3] = [[[&[]; 2]; 2]; 3];
        for (entry, value) in
            entries.as_flattened_mut().as_flattened_mut().iter_mut().zip(matrices.as_flattened().as_flattened())
        {
            *entry = value.digits(words)?;
        }
        let [a, b, c] = entries;
        let mut next = series.clone();
        for power in 1..length {
            // p^k divides the k-th coefficient of a tail, so its factor needs fewer words.
            let needed = words - power / radix.width;
            for (row, coordinate) in table.chunks_exact_mut(words * length).zip(series.chunks_exact(words)) {
                (0..needed).for_each(|place| row[place * length + power] = coordinate[place]);
            }
            for m in 0..terms {
                let (lower, rest) = next.split_at_mut(2 * m * words);
                let current = series[2 * m * words..].split_at(words);
                for (i, out) in rest.chunks_exact_mut(words).take(2).enumerate() {
                    let own = [(a[i][0], current.0), (a[i][1], current.1)];
                    if m == 0 {
                        radix.multiply_add(&mut out[..needed], &[], own);
                        continue;
                    }
                    let [old, new] = [&series[..], lower].map(|series| series[2 * (m - 1) * words..].split_at(words));
                    let products =
                        [own[0], own[1], (b[i][0], old.0), (b[i][1], old.1), (c[i][0], new.0), (c[i][1], new.1)];
                    radix.multiply_add(&mut out[..needed], &[], products);
                }
            }
            std::mem::swap(&mut series, &mut next);
        }
        Ok(())
    }

    /// Adds the terms of all the discs of a vertex but one to the words of each coordinate of each coefficient.
    fn add_discs(&self, sums: &mut [Vec<i128>], germ: &Germ, omitted: Option<usize>) -> Result<(), PrecisionLoss> {
        let (width, words) = (self.atlas.field().radix.width, self.words);
        let length = words * width;
        let vertex = &self.atlas.graph.vertices[germ.vertex];
        let mut table = vec![0u64; sums[0].len() * length];
        let discs = vertex.directions.iter().zip(&self.atlas.parameters[germ.vertex]).enumerate();
        for (_, (direction, parameter)) in discs.filter(|&(disc, _)| Some(disc) != omitted) {
            self.tabulate(&mut table, parameter, germ)?;
            let involution = germ.involution * vertex.symmetries[direction.symmetry].involution;
            for ((sums, tail), character) in sums.iter_mut().zip(&self.tails[direction.edge]).zip(&self.characters) {
                let sign = i128::from(character.value(involution));
                for (sums, factors) in sums.chunks_exact_mut(words).zip(table.chunks_exact(words * length)) {
                    for (i, coefficients) in tail.derivative.chunks_exact(length).enumerate() {
                        for (sum, factors) in sums[i..].iter_mut().zip(factors.chunks_exact(length)) {
                            let pairs = coefficients[..(i + 1) * width].iter().zip(factors);
                            let dot = pairs
                                .fold(0u128, |dot, (&x, &y)| dot.wrapping_add(u128::from(x).wrapping_mul(y.into())));
                            *sum += sign.wrapping_mul(dot as i128);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// For each differential f(w) dw, the first coefficients of f.
    pub fn jets(&self, germ: &Germ, terms: usize) -> Result<Vec<Vec<Local>>, PrecisionLoss> {
        let (atlas, field) = (self.atlas, self.atlas.field());
        let mut sums = vec![vec![0i128; 2 * terms * self.words]; self.characters.len()];
        for (part, omitted) in germ.parts(atlas).1 {
            self.add_discs(&mut sums, &part, omitted)?;
        }
        let number = |sums: &[i128]| field.approximation(&field.radix.carried(sums)).shifted(-i64::from(self.shift));
        let coefficient = |sums: &[i128]| germ.centre[0].like(number(&sums[..self.words]), number(&sums[self.words..]));
        Ok(sums.iter().map(|sums| sums.chunks_exact(2 * self.words).map(coefficient).collect()).collect())
    }
}
