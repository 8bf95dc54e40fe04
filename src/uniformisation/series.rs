//! Truncated power series over Z/p^n, several side by side: the hot loops.
//!
//! A Mobius substitution factors into scalings of the variable and the two unipotent substitutions u -> 1 + u and
//! u -> u/(1 - u). These two are Pascal's triangle and its transpose, so they need only additions. Each digit of the
//! coefficients lies in a plane of its own, and carries are taken only when the spare bits of the words run out.

use std::ops::Range;

use crate::arith::radix::{DIGIT_BITS, Radix};

/// The series in a block.
pub const LANES: usize = 8;
/// Each pass of the triangle at most doubles an entry.
const PASSES_BETWEEN_CARRIES: usize = (63 - DIGIT_BITS) as usize;
/// Enough for any precision below the stated limit.
const MOST_WORDS: usize = 256;

type Row = [u64; LANES];

/// The coefficients of 1, u, ..., u^(length - 1) in each of several series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub length: usize,
    pub words: usize,
    rows: Vec<Row>,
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

#[inline(always)]
fn add_rows(a: &Row, b: &Row) -> Row {
    std::array::from_fn(|lane| a[lane].wrapping_add(b[lane]))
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
            target.iter_mut().zip(source).for_each(|(a, b)| *a = add_rows(a, b));
        }
    }

    /// Subtracts a block of no greater length and as many digits, by adding its complement. Carries are left for later.
    pub fn subtract(&mut self, radix: &Radix, other: &Self) {
        for (place, (target, source)) in
            self.rows.chunks_exact_mut(self.length).zip(other.rows.chunks_exact(other.length)).enumerate()
        {
            let top = radix.base - u64::from(place > 0);
            target.iter_mut().zip(source).for_each(|(a, b)| *a = add_rows(a, &b.map(|digit| top - digit)));
        }
    }

    /// Takes all the carries.
    pub fn normalise(&mut self, radix: &Radix) {
        let length = self.length;
        self.carry(radix, |_| 0..length);
    }

    /// Takes the carries in some rows of each plane; those of a higher plane must be among those of a lower one.
    #[inline(always)]
    fn carry(&mut self, radix: &Radix, rows: impl Fn(usize) -> Range<usize>) {
        for place in 0..self.words {
            let (plane, higher) = self.rows[place * self.length..].split_at_mut(self.length);
            let received = if higher.is_empty() { 0..0 } else { rows(place + 1) };
            for power in rows(place) {
                let (row, mut carries) = (&mut plane[power], [0; LANES]);
                if radix.prime == 2 {
                    (carries, *row) = (row.map(|sum| sum >> DIGIT_BITS), row.map(|sum| sum & ((1 << DIGIT_BITS) - 1)));
                } else {
                    (0..LANES).for_each(|lane| (carries[lane], row[lane]) = radix.split(row[lane].into()));
                }
                if received.contains(&power) {
                    higher[power] = add_rows(&higher[power], &carries);
                }
            }
        }
    }

    /// Multiplies coefficient by coefficient with a block that is at least as long and as precise.
    pub fn scale(&mut self, radix: &Radix, factors: &Self) {
        match self.words {
            1 => self.scale_within::<1>(radix, factors, 1),
            2 => self.scale_within::<2>(radix, factors, 2),
            3 => self.scale_within::<3>(radix, factors, 3),
            words => self.scale_within::<MOST_WORDS>(radix, factors, words),
        }
    }

    #[inline(always)]
    fn scale_within<const ROOM: usize>(&mut self, radix: &Radix, factors: &Self, words: usize) {
        let (mut left, mut right, mut product) = ([[0; LANES]; ROOM], [[0; LANES]; ROOM], [0; ROOM]);
        let (mut a, mut b) = ([0; ROOM], [0; ROOM]);
        for power in 1..self.length {
            for place in 0..words {
                (left[place], right[place]) =
                    (self.rows[place * self.length + power], factors.rows[place * factors.length + power]);
            }
            for lane in 0..LANES {
                (0..words).for_each(|place| (a[place], b[place]) = (left[place][lane], right[place][lane]));
                radix.multiply_add(&mut product[..words], &[], [(&a, &b)]);
                (0..words).for_each(|place| left[place][lane] = product[place]);
            }
            (0..words).for_each(|place| self.rows[place * self.length + power] = left[place]);
        }
    }

    /// Substitutes in every series, with vector instructions if the processor has them.
    pub fn substitute(&mut self, radix: &Radix, substitution: Unipotent, accuracy: Accuracy) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2, which is all that the function asks.
            return unsafe { self.substitute_with_avx2(radix, substitution, accuracy) };
        }
        self.substitute_portably(radix, substitution, accuracy);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn substitute_with_avx2(&mut self, radix: &Radix, substitution: Unipotent, accuracy: Accuracy) {
        self.substitute_portably(radix, substitution, accuracy);
    }

    #[inline(always)]
    fn substitute_portably(&mut self, radix: &Radix, substitution: Unipotent, accuracy: Accuracy) {
        let (length, words) = (self.length, self.words);
        // The rows of a plane that a pass reads. By Horner's rule a translation runs down from the top coefficient.
        let span = |pass: usize, place: usize| {
            let wanted = if accuracy == Accuracy::Falling { (words - place) * radix.width } else { length };
            match substitution {
                Unipotent::Translation { kept } => length - 2 - pass..length.min(length - 1 - pass + kept.min(wanted)),
                Unipotent::Inverted => (pass + 1).min(wanted)..length.min(wanted),
            }
        };
        for first in (0..length - 1).step_by(PASSES_BETWEEN_CARRIES) {
            let last = (first + PASSES_BETWEEN_CARRIES).min(length - 1) - 1;
            let touched = |place: usize| span(first, place).start.min(span(last, place).start)..span(first, place).end;
            for (place, plane) in self.rows.chunks_exact_mut(length).enumerate() {
                // The low digits of the high coefficients of a tail vanish.
                if plane[touched(place)].iter().all(|row| *row == [0; LANES]) {
                    continue;
                }
                for pass in first..=last {
                    let rows = plane[span(pass, place)].iter_mut();
                    let add_previous = |previous: Row, row: &mut Row| std::mem::replace(row, add_rows(row, &previous));
                    match substitution {
                        Unipotent::Translation { .. } => {
                            let mut rows = rows.rev();
                            let top = rows.next().map_or([0; LANES], |row| *row);
                            rows.fold(top, add_previous)
                        }
                        Unipotent::Inverted => rows.fold([0; LANES], add_previous),
                    };
                }
            }
            self.carry(radix, touched);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::polynomial::Polynomial;
    use crate::arith::{Integer, big};

    #[test]
    fn vector_and_portable_substitutions_are_both_exact() {
        for prime in [2, 3, 103] {
            let (radix, length, kept) = (Radix::new(prime), 50, 37);
            let mut block = Block::zero(length, 3);
            for (index, digit) in block.rows.as_flattened_mut().iter_mut().enumerate() {
                *digit = radix.base - 1 - (index as u64).pow(3) % 1000;
            }
            let modulus = Integer::from(radix.base).pow(3);
            let read = |block: &Block, lane: usize| {
                let value = |power| {
                    block
                        .coefficient(lane, power)
                        .collect::<Vec<_>>()
                        .iter()
                        .rev()
                        .fold(Integer::ZERO, |n, &d| n * radix.base + d)
                };
                Polynomial::new((0..length).map(value))
            };
            let substitutions = [Unipotent::Translation { kept }, Unipotent::Inverted];
            for (substitution, accuracy) in
                substitutions.into_iter().flat_map(|s| [(s, Accuracy::Full), (s, Accuracy::Falling)])
            {
                let weight = |k: usize| Integer::from(prime).pow(if accuracy == Accuracy::Full { 0 } else { k });
                let agree = |f: &Polynomial, g: &Polynomial| {
                    (0..kept).all(|k| big::divides(&modulus, &((f.coefficient(k) - g.coefficient(k)) * weight(k))))
                };
                let (mut chosen, mut portable) = (block.clone(), block.clone());
                chosen.substitute(&radix, substitution, accuracy);
                portable.substitute_portably(&radix, substitution, accuracy);
                assert_eq!(chosen, portable);
                for lane in [0, 7] {
                    let (before, after, minus) = (read(&block, lane), read(&chosen, lane), Polynomial::new([1, -1]));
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
