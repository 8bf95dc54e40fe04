//! Z/p^n in machine words.
//!
//! A residue is a little-endian slice of digits to a base p^width of at most 48 bits. Truncation and division by the
//! base are then free, and the spare bits let sums pile up before any carry is taken.

use smallvec::SmallVec;

/// The digits of a residue.
pub type Digits = SmallVec<[u64; INLINE_WORDS]>;

/// So many digits need no allocation.
pub const INLINE_WORDS: usize = 6;

/// The size of a digit, at most.
pub const DIGIT_BITS: u32 = 48;

/// A precision in decimal digits, as a user gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DecimalDigits(pub usize);

/// A precision in machine words, each of which holds one digit to the base p^width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Words(pub usize);

/// The base p^width.
#[derive(Clone, Copy, Debug)]
pub struct Radix {
    pub prime: u64,
    pub width: usize,
    pub base: u64,
    /// floor(2^(64 + shift) / base).
    reciprocal: u64,
    shift: u32,
    /// The inverse of an odd prime modulo 2^64.
    inverse: u64,
}

impl Radix {
    pub fn new(prime: u64) -> Self {
        let width = (1u64 << DIGIT_BITS).ilog(prime);
        let base = prime.pow(width);
        let shift = base.ilog2() - 6;
        Self {
            prime,
            width: width as usize,
            base,
            reciprocal: ((1u128 << (64 + shift)) / u128::from(base)) as u64,
            shift,
            inverse: (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)))),
        }
    }

    /// The fewest words that hold some decimal digits.
    pub fn words(&self, DecimalDigits(digits): DecimalDigits) -> Words {
        Words(((digits as f64 / (self.base as f64).log10()).ceil() as usize).max(1))
    }

    pub fn decimal_digits(&self, Words(words): Words) -> DecimalDigits {
        DecimalDigits((words as f64 * (self.base as f64).log10()) as usize)
    }

    /// The n such that so many words hold a residue modulo p^n.
    pub fn exponent(&self, Words(words): Words) -> usize {
        words * self.width
    }

    /// Quotient and remainder by the base, of a value below 1000 times its square.
    #[inline(always)]
    pub fn split(&self, value: u128) -> (u64, u64) {
        if self.prime == 2 {
            return ((value >> DIGIT_BITS) as u64, value as u64 & ((1 << DIGIT_BITS) - 1));
        }
        let top = u128::from((value >> (self.shift & 63)) as u64);
        let mut quotient = (top.wrapping_mul(self.reciprocal.into()) >> 64) as u64;
        let mut remainder = (value as u64).wrapping_sub(quotient.wrapping_mul(self.base));
        while remainder >= self.base {
            (quotient, remainder) = (quotient.wrapping_add(1), remainder.wrapping_sub(self.base));
        }
        (quotient, remainder)
    }

    /// The same for a value below 2^20 times the base, by products of 32 bits, which vector instructions have. The
    /// estimate of the quotient falls short by less than 1.
    #[inline(always)]
    fn split_word(&self, value: u64) -> (u64, u64) {
        let top = (value >> (self.shift.wrapping_sub(4) & 63)) as u32;
        let quotient = u64::from(top).wrapping_mul(self.reciprocal >> 36) >> 32;
        let remainder = value.wrapping_sub(quotient.wrapping_mul(self.base));
        let short = u64::from(remainder as i64 >= self.base as i64).wrapping_neg();
        (quotient.wrapping_sub(short), remainder.wrapping_sub(self.base & short))
    }

    /// Adds a carry to each of some such values, and leaves its digit and the new carry.
    #[inline(always)]
    pub fn carry(&self, values: &mut [u64], carries: &mut [u64]) {
        for (value, carry) in values.iter_mut().zip(carries) {
            let sum = value.wrapping_add(*carry);
            (*carry, *value) =
                if self.prime == 2 { (sum >> DIGIT_BITS, sum & ((1 << DIGIT_BITS) - 1)) } else { self.split_word(sum) };
        }
    }

    /// Sets `out` to the addend plus the sum of the products, to as many digits as `out` has.
    #[inline(always)]
    pub fn multiply_add<const N: usize>(&self, out: &mut [u64], addend: &[u64], products: [(&[u64], &[u64]); N]) {
        let mut carry: u64 = 0;
        for (place, digit) in out.iter_mut().enumerate() {
            let mut sum = u128::from(carry.wrapping_add(addend.get(place).copied().unwrap_or(0)));
            for (a, b) in products {
                for (&x, &y) in a[..=place].iter().zip(b[..=place].iter().rev()) {
                    sum = sum.wrapping_add(u128::from(x).wrapping_mul(y.into()));
                }
            }
            (carry, *digit) = self.split(sum);
        }
    }

    /// The digits of a sum whose carries have not been taken.
    pub fn carried(&self, sums: &[i128]) -> Digits {
        let mut carry: i128 = 0;
        let digit = |sum: &i128| {
            let total = sum + carry;
            carry = match i64::try_from(total) {
                _ if self.prime == 2 => total >> DIGIT_BITS,
                Ok(small) => small.div_euclid(self.base as i64).into(),
                Err(_) => total.div_euclid(self.base.into()),
            };
            (total - carry * i128::from(self.base)) as u64
        };
        sums.iter().map(digit).collect()
    }

    /// Sets `out` to the sum of two residues, or to their difference.
    #[inline(always)]
    pub fn add(&self, out: &mut [u64], first: &[u64], second: &[u64], subtract: bool) {
        // Subtraction adds the complement of each digit, and 1.
        let mut carry = u64::from(subtract);
        for (place, digit) in out.iter_mut().enumerate() {
            let (own, term) = (first[place], second[place]);
            let term = if subtract { (self.base - 1).wrapping_sub(term) } else { term };
            let sum = own.wrapping_add(carry).wrapping_add(term);
            carry = u64::from(sum >= self.base);
            *digit = sum.min(sum.wrapping_sub(self.base));
        }
    }

    /// The exponent of p in a residue, or its whole precision if it is zero.
    #[inline]
    pub fn valuation(&self, digits: &[u64]) -> usize {
        let Some(place) = digits.iter().position(|&digit| digit != 0) else { return digits.len() * self.width };
        let (mut digit, mut exponent) = (digits[place], 0);
        if self.prime == 2 {
            exponent = digit.trailing_zeros() as usize;
        } else {
            // The product with the inverse is the quotient, if p times it does not overflow.
            while digit.wrapping_mul(self.inverse).checked_mul(self.prime).is_some() {
                (digit, exponent) = (digit.wrapping_mul(self.inverse), exponent + 1);
            }
        }
        place * self.width + exponent
    }

    /// Multiplies a residue by p^exponent.
    pub fn shift_up(&self, digits: &mut [u64], exponent: usize) {
        let (places, factor) =
            ((exponent / self.width).min(digits.len()), self.prime.pow((exponent % self.width) as u32));
        digits.rotate_right(places);
        digits[..places].fill(0);
        let mut carry: u64 = 0;
        for digit in &mut digits[places..] {
            (carry, *digit) = self.split(u128::from(*digit) * u128::from(factor) + u128::from(carry));
        }
    }

    /// Divides a residue by p^exponent, and drops the remainder.
    pub fn shift_down(&self, digits: &mut [u64], exponent: usize) {
        let (places, divisor) =
            ((exponent / self.width).min(digits.len()), self.prime.pow((exponent % self.width) as u32));
        digits[..places].fill(0);
        digits.rotate_left(places);
        let (cofactor, mut carry) = (self.base / divisor, 0);
        for digit in digits.iter_mut().rev() {
            (*digit, carry) = (*digit / divisor + carry * cofactor, *digit % divisor);
        }
    }
}
