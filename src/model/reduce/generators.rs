//! Generators of one piece of an ideal, as rows of coefficients that are made small.
//!
//! The first rows are the multiples of equations of lower degree. They may be added to the others, and are never
//! printed. The rows keep their span over Z, except at a prime at which they are saturated.
//!
//! The entries are integers in floats. The bounds below keep every sum under 2^53, so all is exact, and the same on every
//! machine. Each method adds roughly its number of multiplications to a count of work.

use crate::arith::floating::{self, EXACT};
use crate::arith::ring::PrimeField;
use crate::linear::Echelon;

/// The numbers of rows and of columns, and the primes, are below this bound.
pub const SIZE_BOUND: usize = 1 << 10;
/// The entries of rows that are shortened are at most this.
const LARGEST: f64 = (1u64 << 20) as f64;
/// The same for a single row, such as a quartic, since no product of its entries need be exact.
const LARGEST_ALONE: f64 = (1u64 << 40) as f64;

/// A linear map less the identity: a multiple of one column is added to another.
pub struct Term {
    pub source: usize,
    pub target: usize,
    pub factor: f64,
}

#[derive(Clone, Debug)]
pub struct Generators {
    width: usize,
    /// The number of rows that are multiples of lower equations.
    multiples: usize,
    entries: Vec<f64>,
}

fn height(entries: &[f64]) -> f64 {
    entries.iter().fold(0.0, |height, entry| if entry.abs() > height { entry.abs() } else { height })
}

impl Generators {
    /// None if they are too many.
    pub fn new(multiples: &[Vec<f64>], equations: &[Vec<f64>]) -> Option<Self> {
        let entries = [multiples.concat(), equations.concat()].concat();
        let generators = Self { width: equations.first()?.len(), multiples: multiples.len(), entries };
        (generators.count().max(generators.width) < SIZE_BOUND).then_some(generators)
    }

    fn count(&self) -> usize {
        self.entries.len() / self.width
    }

    fn row(&self, index: usize) -> &[f64] {
        &self.entries[index * self.width..][..self.width]
    }

    pub fn equations(&self) -> impl Iterator<Item = &[f64]> {
        self.entries.chunks(self.width).skip(self.multiples)
    }

    pub fn height(&self) -> f64 {
        height(&self.entries[self.multiples * self.width..])
    }

    /// The sum of the fourth powers of the lengths of the equations. It follows the height, and has fewer ties.
    pub fn size(&self) -> f64 {
        self.equations().map(|row| floating::dot(row, row)).map(|square| square * square).sum()
    }

    fn add_multiple(&mut self, index: usize, factor: f64, other: usize) {
        let ranges = [index, other].map(|row| row * self.width..(row + 1) * self.width);
        let [row, other] = self.entries.get_disjoint_mut(ranges).expect("the rows differ");
        floating::subtract_multiple(row, -factor, other);
    }

    pub fn transformed(&self, terms: &[Term]) -> Self {
        let mut image = self.clone();
        for (new, old) in image.entries.chunks_mut(self.width).zip(self.entries.chunks(self.width)) {
            terms.iter().for_each(|term| new[term.target] += term.factor * old[term.source]);
        }
        image
    }

    /// Divides by a prime each row that depends on the earlier ones modulo it, at most so many times. None if an entry
    /// gets too large.
    pub fn saturated(mut self, prime: i64, divisions: usize, work: &mut usize) -> Option<Self> {
        let (count, width) = (self.count(), self.width);
        *work += 8 * count * count * width + 500;
        // Each residue of a row follows the combination of the rows that gives it.
        let mut span = Echelon::new(PrimeField(prime), count + width);
        for index in 0..count {
            for division in 0..=divisions {
                if height(self.row(index)) * (count as f64) * (prime as f64) > EXACT {
                    return None;
                }
                let own = (0..count).map(|other| i64::from(other == index));
                let residues = self.row(index).iter().map(|&entry| (entry as i64).rem_euclid(prime));
                let rest = span.remainder(&own.chain(residues).collect::<Vec<_>>());
                if rest[count..].iter().any(|&entry| entry != 0) {
                    span.insert(&rest);
                    break;
                }
                if division < divisions {
                    for (other, factor) in rest[..index].iter().enumerate() {
                        self.add_multiple(index, ((factor + prime / 2) % prime - prime / 2) as f64, other);
                    }
                    self.entries[index * width..][..width].iter_mut().for_each(|entry| *entry /= prime as f64);
                }
            }
        }
        Some(self)
    }

    /// Subtracts multiples of one row from another for as long as that shortens it. None if an entry is too large.
    pub fn shortened(mut self, work: &mut usize) -> Option<Self> {
        if height(&self.entries) > if self.count() == 1 { LARGEST_ALONE } else { LARGEST } {
            return None;
        }
        let count = self.count();
        let mut gram = vec![0.0; count * count];
        for (i, j) in (0..count).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            gram[i * count + j] = floating::dot(self.row(i), self.row(j));
            gram[j * count + i] = gram[i * count + j];
        }
        *work += count * count * (self.width + 8) / 2 + 50;
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            *work += 2 * count * count;
            for i in 0..count {
                for j in 0..if i < self.multiples { self.multiples } else { count } {
                    let (product, square) = (gram[i * count + j], gram[j * count + j]);
                    if i == j || 2.0 * product.abs() <= square {
                        continue;
                    }
                    let factor = -(product / square).round();
                    self.add_multiple(i, factor, j);
                    let own = gram[i * count + i] + factor * (2.0 * product + factor * square);
                    for k in 0..count {
                        gram[i * count + k] += factor * gram[j * count + k];
                        gram[k * count + i] = gram[i * count + k];
                    }
                    (gram[i * count + i], has_moved) = (own, true);
                    *work += 2 * (self.width + count) + 20;
                }
            }
        }
        Some(self)
    }
}
