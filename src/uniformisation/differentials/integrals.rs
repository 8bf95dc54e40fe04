//! The integrals of the holomorphic differentials, and their Taylor series at points of the upper half plane.
//!
//! In the chart of a vertex, the integral of the differential with residues c_j is the sum over the discs j of
//! c_j log(z - x_j) + tail_j, where x_j is the pole of the parameter of the disc. The tails come from the
//! [system](super::system), multiplied by p^s.

use crate::arith::padic::{Local, Padic, PadicAlgebra, PrecisionLoss};
use crate::quaternion::atkin_lehner::Character;
use crate::uniformisation::charts::{Atlas, Homography};
pub use crate::uniformisation::germ::Germ;

/// One differential on one edge, by the words of its coefficients.
#[derive(Clone)]
pub(super) struct Tail {
    /// Word i of the k-th is at i n + k. It is kept only if there is one differential.
    pub(super) integral: Vec<u64>,
    /// The residue, then k times the k-th coefficient of the integral. As p^k divides that, each word is listed in turn
    /// for the coefficients in which it need not be zero.
    pub(super) derivative: Vec<u64>,
}

/// The tails of some differentials.
pub struct Integrals<'a> {
    pub atlas: &'a Atlas<'a>,
    pub(super) words: usize,
    /// The s of the scale p^s.
    pub(super) shift: u32,
    pub(super) characters: Vec<Character>,
    /// For each edge and differential.
    pub(super) tails: Vec<Vec<Tail>>,
}

/// Where the derivative of a tail lists the words of one place.
pub(super) fn first_word(place: usize, width: usize) -> usize {
    place * (place + 1) / 2 * width
}

impl Integrals<'_> {
    /// The coefficients of u, u^2, ... in the tail of a differential on an edge, in genus 1.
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
                    for i in 0..words {
                        let coefficients = &tail.derivative[first_word(i, width)..first_word(i + 1, width)];
                        for (sum, factors) in sums[i..].iter_mut().zip(factors.chunks_exact(length)) {
                            let pairs = coefficients.iter().zip(factors);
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
