//! The rational points of a cover of a line up to a height, by a sieve on the line.
//!
//! The height of x = a/b is the larger of |a| and |b|. Above a rational point every cover is a square or 0 modulo every
//! prime. For each b, the primes that leave the fewest residues strike out numerators 64 at a time, the other primes test
//! the survivors, and what is left is tested exactly. Unlike PARI's search it takes fibre products, and misses no point.

use crate::arith::binary_form::{BinaryForm, ProjectivePoint};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big, small};
use crate::progress;

/// The primes of the sieve are below this bound.
const PRIME_BOUND: usize = 200;
/// Those that strike out whole words are below this one, as a table takes 32 p^2 steps.
const TABULATED_BOUND: i64 = 100;
/// So many do. Each leaves about half, and a further one costs more than testing the survivors.
const TABULATED: usize = 16;

/// The points of the line over F_p at which no cover is a non-square.
struct Sieve {
    p: i64,
    /// For 0, ..., p - 1 and then infinity.
    is_allowed: Vec<bool>,
    inverses: Vec<i64>,
}

impl Sieve {
    fn new(forms: &[BinaryForm], p: i64) -> Self {
        let mut is_square = vec![false; p as usize];
        (0..p).for_each(|root| is_square[(root * root % p) as usize] = true);
        let residues = |form: &BinaryForm| {
            (0..=form.degree).rev().map(|i| big::residue(form.polynomial.coefficient(i), p)).collect()
        };
        let forms: Vec<Vec<i64>> = forms.iter().map(residues).collect();
        let value = |form: &[i64], x: i64| if x == p { form[0] } else { form.iter().fold(0, |v, c| (v * x + c) % p) };
        let is_allowed = (0..=p).map(|x| forms.iter().all(|form| is_square[value(form, x) as usize])).collect();
        Self { p, is_allowed, inverses: (0..p).map(|b| small::inverse_modulo(b, p)).collect() }
    }

    fn density(&self) -> f64 {
        self.is_allowed.iter().filter(|&&is_allowed| is_allowed).count() as f64 / self.is_allowed.len() as f64
    }

    fn allows(&self, a: i64, b: i64) -> bool {
        let b = (b % self.p) as usize;
        let x = if b == 0 { self.p } else { (a * self.inverses[b]).rem_euclid(self.p) };
        self.is_allowed[x as usize]
    }

    /// For each b modulo p, the bits of the numerators from -height on, over their period of p words.
    fn table(&self, height: i64) -> Vec<Vec<u64>> {
        let p = self.p;
        let row = |b: i64| {
            let mut words = vec![0; p as usize];
            let numerators = (0..p).filter_map(|x| match b {
                0 => (x != 0 && self.is_allowed[p as usize]).then_some(x),
                _ => self.is_allowed[x as usize].then_some(x * b),
            });
            for bit in numerators.flat_map(|a| ((a + height) % p..64 * p).step_by(p as usize)) {
                words[bit as usize / 64] |= 1 << (bit % 64);
            }
            words
        };
        (0..p).map(row).collect()
    }
}

/// The Y of the rational points of the smooth curve above a point of the line with coprime coordinates; at infinity,
/// the Y/x^n. Where several covers vanish, the fibre product is singular and points share their coordinates.
pub fn ordinates(covers: &[Polynomial], x: &ProjectivePoint) -> Vec<Vec<Rational>> {
    let mut points = vec![Vec::new()];
    // The cofactor of the first cover that vanishes. Its product with that of any other is the square of a function.
    let mut first_cofactor: Option<Integer> = None;
    for cover in covers.iter().map(BinaryForm::branch_form) {
        let Some(root) = big::exact_root(&cover.evaluate(x), 2) else { return Vec::new() };
        let y = big::ratio(root, x[usize::from(!x[1].is_zero())].pow(cover.degree / 2));
        let mut values = vec![-&y, y.clone()];
        if y.is_zero() {
            let cofactor = if x[1].is_zero() {
                cover.polynomial.leading().clone()
            } else {
                BinaryForm::new(cover.polynomial.derivative(), cover.degree - 1).evaluate(x)
            };
            match &first_cofactor {
                None => (first_cofactor, values) = (Some(cofactor), vec![y]),
                Some(first) if big::exact_root(&(first * cofactor), 2).is_none() => return Vec::new(),
                Some(_) => {}
            }
        }
        let extended = |point: &Vec<Rational>| {
            values.iter().map(|y| [&point[..], std::slice::from_ref(y)].concat()).collect::<Vec<_>>()
        };
        points = points.iter().flat_map(extended).collect();
    }
    points
}

/// Every x up to a height that has a rational point above it, for a curve of positive genus.
pub fn abscissas(covers: &[Polynomial], height: i64) -> Vec<ProjectivePoint> {
    let forms: Vec<BinaryForm> = covers.iter().map(BinaryForm::branch_form).collect();
    let mut primes: Vec<Sieve> = small::primes_below(PRIME_BOUND).skip(1).map(|p| Sieve::new(&forms, p)).collect();
    primes.sort_by(|a, b| {
        (a.p > TABULATED_BOUND).cmp(&(b.p > TABULATED_BOUND)).then(a.density().total_cmp(&b.density()))
    });
    let (tabulated, others) = primes.split_at(TABULATED);
    let tables: Vec<Vec<Vec<u64>>> = tabulated.iter().map(|sieve| sieve.table(height)).collect();

    let mut candidates = vec![[1, 0]];
    let mut words = vec![0; (2 * height / 64 + 1) as usize];
    for b in 1..=height {
        progress::advance(b as usize, height as usize);
        words.fill(u64::MAX);
        for row in tables.iter().map(|table| &table[b as usize % table.len()]) {
            for period in words.chunks_mut(row.len()) {
                period.iter_mut().zip(row).for_each(|(word, mask)| *word &= mask);
            }
        }
        for (index, &word) in words.iter().enumerate().filter(|(_, word)| **word != 0) {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0));
            let numerators = rests.map(|rest| 64 * index as i64 + i64::from(rest.trailing_zeros()) - height);
            let survives = |&a: &i64| a <= height && others.iter().all(|r| r.allows(a, b)) && small::gcd(a, b) == 1;
            candidates.extend(numerators.filter(survives).map(|a| [a, b]));
        }
    }
    candidates.into_iter().map(|x| x.map(Integer::from)).filter(|x| !ordinates(covers, x).is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(12))]

        #[test]
        fn the_sieve_finds_what_trying_every_x_finds(coefficients in prop::collection::vec(-4..5i64, 4..8)) {
            let covers = [Polynomial::new(coefficients)];
            prop_assume!(covers[0].degree() > 2 && !covers[0].discriminant().is_zero());
            let all = (1..=70).flat_map(|b| (-70..=70).map(move |a| [a, b])).filter(|&[a, b]| small::gcd(a, b) == 1);
            let all = [[1, 0]].into_iter().chain(all).map(|x| x.map(Integer::from));
            prop_assert_eq!(abscissas(&covers, 70), all.filter(|x| !ordinates(&covers, x).is_empty()).collect::<Vec<_>>());
        }
    }

    #[test]
    fn the_points_that_pari_misses_are_found() {
        let covers = [Polynomial::new([-282_104_388_225i64, 0, 1_396_354, 0, -1])];
        assert_eq!(abscissas(&covers, 1073).iter().flat_map(|x| ordinates(&covers, x)).count(), 8);
    }

    #[test]
    fn a_singular_point_counts_for_its_rational_branches() {
        let count = |c: i64, x: [i64; 2]| {
            ordinates(&[Polynomial::new([0, 1, 0, 1]), Polynomial::new([0, c, 1, c])], &x.map(Integer::from)).len()
        };
        assert_eq!([count(4, [0, 1]), count(4, [1, 0]), count(3, [0, 1]), count(3, [1, 0])], [2, 2, 0, 0]);
    }
}
