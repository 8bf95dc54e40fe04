//! Truncated power series over Z/p^n, several side by side: the hot loops.
//!
//! A Mobius substitution factors into scalings of the variable and the two unipotent substitutions u -> 1 + u and
//! u -> u/(1 - u). These two are Pascal's triangle and its transpose, so they need only additions. Each digit of the
//! coefficients lies in a plane of its own, and carries are taken only when the spare bits of the words run out.

use std::ops::Range;

#[cfg(target_arch = "x86_64")]
use super::triangle::Avx2;
pub use super::triangle::LANES;
use super::triangle::{Adder, FUSED_PASSES, Portable, Row};
use crate::arith::radix::{DIGIT_BITS, Radix};

/// Each pass of the triangle at most doubles an entry.
const PASSES_BETWEEN_CARRIES: usize = (63 - DIGIT_BITS) as usize;

/// The coefficients of 1, u, ..., u^(length - 1) in each of several series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub length: usize,
    pub words: usize,
    rows: Vec<Row>,
}

/// A factor for each coefficient of each series of a block, to some accuracy. The words of one factor lie together.
#[derive(Clone)]
pub struct Factors {
    rows: Vec<Row>,
    /// The first row of each coefficient, and then the end.
    starts: Vec<usize>,
}

/// The two substitutions that need no multiplication.
#[derive(Clone, Copy, Debug)]
pub enum Unipotent {
    /// u -> 1 + u, correct only in so many coefficients.
    Translation { kept: usize },
    /// u -> u/(1 - u).
    Inverted,
}

/// How much of each coefficient of a result must be right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accuracy {
    Full,
    /// Enough for the product of the n-th coefficient with p^n.
    Falling,
}

impl Accuracy {
    /// The words that are wanted of one coefficient.
    fn words(self, radix: &Radix, words: usize, power: usize) -> usize {
        if self == Self::Full { words } else { words.saturating_sub(power / radix.width) }
    }
}

impl Factors {
    pub fn zero(radix: &Radix, shape: &Block, accuracy: Accuracy) -> Self {
        let mut starts = vec![0; shape.length + 1];
        (0..shape.length)
            .for_each(|power| starts[power + 1] = starts[power] + accuracy.words(radix, shape.words, power));
        Self { rows: vec![[0; LANES]; starts[shape.length]], starts }
    }

    /// Writes the powers of an integer, from its words, into some lanes.
    pub fn write_powers(&mut self, radix: &Radix, lanes: Range<usize>, base: &[u64]) {
        let (mut power, mut next) = (base.to_vec(), base.to_vec());
        for ends in self.starts[1..].windows(2) {
            let rows = &mut self.rows[ends[0]..ends[1]];
            rows.iter_mut().zip(&power).for_each(|(row, &word)| row[lanes.clone()].fill(word));
            radix.multiply_add(&mut next[..rows.len()], &[], [(&power, base)]);
            std::mem::swap(&mut power, &mut next);
        }
    }
}

impl Block {
    pub fn zero(length: usize, words: usize) -> Self {
        Self { length, words, rows: vec![[0; LANES]; length * words] }
    }

    /// Some digits of the coefficients, from `first_word` on; what is missing is zero.
    pub fn window(&self, length: usize, first_word: usize, words: usize) -> Self {
        let (mut result, common) = (Self::zero(length, words), length.min(self.length));
        for (target, source) in
            result.rows.chunks_exact_mut(length).zip(self.rows.chunks_exact(self.length).skip(first_word))
        {
            target[..common].copy_from_slice(&source[..common]);
        }
        result
    }

    pub fn set_coefficient(&mut self, lane: usize, power: usize, words: &[u64]) {
        words.iter().enumerate().for_each(|(place, &digit)| self.rows[place * self.length + power][lane] = digit);
    }

    pub fn coefficient(&self, lane: usize, power: usize) -> impl Iterator<Item = u64> {
        self.rows[power..].iter().step_by(self.length).map(move |row| row[lane])
    }

    /// Adds some adjacent series of a block of the same shape to as many of these. Lanes are counted modulo those of a
    /// block. Carries are left for later.
    pub fn add_lanes(&mut self, count: usize, first: usize, other: &Self, other_first: usize) {
        let (to, from) = (first % LANES, other_first % LANES);
        let mut add = |count: usize| {
            for (target, source) in self.rows.iter_mut().zip(&other.rows) {
                let lanes = target[to..to + count].iter_mut().zip(&source[from..from + count]);
                lanes.for_each(|(a, b)| *a = a.wrapping_add(*b));
            }
        };
        match count {
            1 => add(1),
            2 => add(2),
            LANES => self.add(other, 0),
            count => add(count),
        }
    }

    /// Negates some series, whose carries have been taken, by their complements. New carries are left for later.
    pub fn negate(&mut self, radix: &Radix, lanes: [bool; LANES]) {
        for (place, plane) in self.rows.chunks_exact_mut(self.length).enumerate().filter(|_| lanes.contains(&true)) {
            let top = radix.base - u64::from(place > 0);
            for row in &mut plane[1..] {
                *row = std::array::from_fn(|lane| if lanes[lane] { top.wrapping_sub(row[lane]) } else { row[lane] });
            }
        }
    }

    /// Adds a block of no greater length, times base^first_word. Carries are left for later.
    pub fn add(&mut self, other: &Self, first_word: usize) {
        for (target, source) in
            self.rows.chunks_exact_mut(self.length).skip(first_word).zip(other.rows.chunks_exact(other.length))
        {
            let pairs = target.as_flattened_mut().iter_mut().zip(source.as_flattened());
            pairs.for_each(|(a, b)| *a = a.wrapping_add(*b));
        }
    }

    /// Subtracts a block of no greater length and as many digits, by adding its complement. Carries are left for later.
    pub fn subtract(&mut self, radix: &Radix, other: &Self) {
        for (place, (target, source)) in
            self.rows.chunks_exact_mut(self.length).zip(other.rows.chunks_exact(other.length)).enumerate()
        {
            let top = radix.base - u64::from(place > 0);
            let pairs = target.as_flattened_mut().iter_mut().zip(source.as_flattened());
            pairs.for_each(|(a, b)| *a = a.wrapping_add(top.wrapping_sub(*b)));
        }
    }

    /// Takes all the carries, of sums of fewer than 2^16 digits.
    pub fn normalise(&mut self, radix: &Radix) {
        let mut carries = vec![0; self.length * LANES];
        self.rows.chunks_exact_mut(self.length).for_each(|plane| radix.carry(plane.as_flattened_mut(), &mut carries));
    }

    /// Multiplies each coefficient by its factor. The words that a factor lacks count as zero.
    pub fn scale(&mut self, radix: &Radix, factors: &Factors, accuracy: Accuracy) {
        let (length, words) = (self.length, self.words);
        if words == 1 {
            for (row, &start) in self.rows.iter_mut().zip(&factors.starts).skip(1) {
                for (a, &b) in row.iter_mut().zip(&factors.rows[start]) {
                    *a = radix.split(u128::from(*a).wrapping_mul(b.into())).1;
                }
            }
            return;
        }
        let is_zero = |row: &Row| row.iter().all(|&digit| digit == 0);
        let mut left: Vec<Row> = Vec::with_capacity(words);
        for power in 1..length {
            // The low words of the high coefficients of a tail vanish, and so do those of a power of p.
            let wanted = accuracy.words(radix, words, power);
            let own = (0..wanted).take_while(|place| is_zero(&self.rows[place * length + power])).count();
            left.clear();
            left.extend((own..wanted).map(|place| self.rows[place * length + power]));
            let factor = &factors.rows[factors.starts[power]..factors.starts[power + 1]];
            let other = factor.iter().take_while(|row| is_zero(row)).count();
            let (low, right, mut carries) = (own + other, &factor[other..], [0; LANES]);
            for place in own..words {
                let row = &mut self.rows[place * length + power];
                if place < low || place >= wanted {
                    *row = [0; LANES];
                    continue;
                }
                let (left, right) = (&left[..=place - low], &right[..right.len().min(place - low + 1)]);
                for first in [0, LANES / 2] {
                    let mut sums: [u128; LANES / 2] = std::array::from_fn(|lane| carries[first + lane].into());
                    for (a, b) in left.iter().rev().zip(right) {
                        for (lane, sum) in sums.iter_mut().enumerate() {
                            *sum = sum.wrapping_add(u128::from(a[first + lane]).wrapping_mul(b[first + lane].into()));
                        }
                    }
                    for (lane, sum) in sums.into_iter().enumerate() {
                        (carries[first + lane], row[first + lane]) = radix.split(sum);
                    }
                }
            }
        }
    }

    /// Substitutes in every series, with vector instructions if the processor has them.
    pub fn substitute(&mut self, radix: &Radix, substitution: Unipotent, accuracy: Accuracy) {
        #[cfg(target_arch = "x86_64")]
        if let Some(adder) = Avx2::detected() {
            // SAFETY: the processor has AVX2, which is all that the function asks.
            return unsafe { self.substitute_with_avx2(adder, radix, substitution, accuracy) };
        }
        self.substitute_with(Portable, radix, substitution, accuracy);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn substitute_with_avx2(&mut self, adder: Avx2, radix: &Radix, substitution: Unipotent, accuracy: Accuracy) {
        self.substitute_with(adder, radix, substitution, accuracy);
    }

    #[inline(always)]
    fn substitute_with(&mut self, adder: impl Adder, radix: &Radix, substitution: Unipotent, accuracy: Accuracy) {
        let (length, words) = (self.length, self.words);
        // The rows of a plane that a pass reads. By Horner's rule a translation runs down from the top coefficient.
        let span = |pass: usize, place: usize| {
            let wanted = if accuracy == Accuracy::Falling { (words - place) * radix.width } else { length };
            match substitution {
                Unipotent::Translation { kept } => length - 2 - pass..length.min(length - 1 - pass + kept.min(wanted)),
                Unipotent::Inverted => (pass + 1).min(wanted)..length.min(wanted),
            }
        };
        let mut carries = vec![[0; LANES]; length];
        for first in (0..length - 1).step_by(PASSES_BETWEEN_CARRIES) {
            let end = (first + PASSES_BETWEEN_CARRIES).min(length - 1);
            carries.fill([0; LANES]);
            for (place, plane) in self.rows.chunks_exact_mut(length).enumerate() {
                // These rows are among those of the plane below.
                let touched = span(first, place).start.min(span(end - 1, place).start)..span(first, place).end;
                // The low digits of the high coefficients of a tail vanish.
                let mut pass = if plane[touched.clone()].iter().all(|row| *row == [0; LANES]) { end } else { first };
                while pass < end {
                    let (rows, is_fused) = (span(pass, place), pass + FUSED_PASSES <= end);
                    match (substitution, is_fused) {
                        (Unipotent::Translation { .. }, true) => adder.down::<FUSED_PASSES>(plane, rows),
                        (Unipotent::Translation { .. }, false) => adder.down::<1>(plane, rows),
                        (Unipotent::Inverted, true) => adder.up::<FUSED_PASSES>(plane, rows),
                        (Unipotent::Inverted, false) => adder.up::<1>(plane, rows),
                    }
                    pass += if is_fused { FUSED_PASSES } else { 1 };
                }
                radix.carry(plane[touched.clone()].as_flattened_mut(), carries[touched].as_flattened_mut());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::polynomial::Polynomial;
    use crate::arith::{Integer, big};

    fn read(block: &Block, radix: &Radix, lane: usize) -> Polynomial {
        let value = |power| {
            let digits: Vec<u64> = block.coefficient(lane, power).collect();
            digits.iter().rev().fold(Integer::ZERO, |n, &digit| n * radix.base + digit)
        };
        Polynomial::new((0..block.length).map(value))
    }

    /// Whether two series agree in some coefficients, to the accuracy that is asked of some words.
    fn agree([f, g]: [&Polynomial; 2], powers: Range<usize>, radix: &Radix, words: usize, accuracy: Accuracy) -> bool {
        let weight = |k: usize| Integer::from(radix.prime).pow(if accuracy == Accuracy::Full { 0 } else { k });
        let modulus = Integer::from(radix.base).pow(words);
        powers.into_iter().all(|k| big::divides(&modulus, &((f.coefficient(k) - g.coefficient(k)) * weight(k))))
    }

    #[test]
    fn scalings_are_exact_whatever_words_vanish() {
        for (prime, words) in [(2, 1), (3, 2), (2, 3), (7, 6), (103, 9)] {
            let radix = Radix::new(prime);
            let length = words * radix.width;
            let mut block = Block::zero(length, words);
            for (index, row) in block.rows.iter_mut().enumerate().filter(|(i, _)| i / length >= i % length % 3) {
                *row = std::array::from_fn(|lane| radix.base - 1 - (index * lane) as u64);
            }
            let cases = [(Accuracy::Full, 0, prime), (Accuracy::Full, 5, radix.base - 2), (Accuracy::Falling, 7, 11)];
            for (accuracy, lane, base) in cases {
                let (mut scaled, mut factors) = (block.clone(), Factors::zero(&radix, &block, accuracy));
                factors.write_powers(&radix, 0..LANES, &[vec![base], vec![0; words - 1]].concat());
                scaled.scale(&radix, &factors, accuracy);
                let [f, found] = [&block, &scaled].map(|block| read(block, &radix, lane));
                let product = Polynomial::new((0..length).map(|k| f.coefficient(k) * Integer::from(base).pow(k)));
                assert!(agree([&found, &product], 1..length, &radix, words, accuracy), "{prime}");
            }
        }
    }

    #[test]
    fn vector_and_portable_substitutions_are_both_exact() {
        for prime in [2, 3, 103] {
            let (radix, length, kept) = (Radix::new(prime), 50, 37);
            let mut block = Block::zero(length, 3);
            for (index, digit) in block.rows.as_flattened_mut().iter_mut().enumerate() {
                *digit = radix.base - 1 - (index as u64).pow(3) % 1000;
            }
            let substitutions = [Unipotent::Translation { kept }, Unipotent::Inverted];
            for (substitution, accuracy) in
                substitutions.into_iter().flat_map(|s| [(s, Accuracy::Full), (s, Accuracy::Falling)])
            {
                let agree = |f: &Polynomial, g: &Polynomial| agree([f, g], 0..kept, &radix, 3, accuracy);
                let (mut chosen, mut portable) = (block.clone(), block.clone());
                chosen.substitute(&radix, substitution, accuracy);
                portable.substitute_with(Portable, &radix, substitution, accuracy);
                assert_eq!(chosen, portable);
                for lane in [0, 7] {
                    let (before, after, minus) =
                        (read(&block, &radix, lane), read(&chosen, &radix, lane), Polynomial::new([1, -1]));
                    assert!(match substitution {
                        Unipotent::Translation { .. } => agree(&after, &before.translated(&Integer::ONE)),
                        Unipotent::Inverted =>
                            agree(&(&after * &minus.pow(length)), &before.composed(length, &Polynomial::x(), &minus)),
                    });
                }
            }
        }
    }
}
