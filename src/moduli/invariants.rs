//! Binary sextics and their invariants, over Q or over a finite field of characteristic above 5.
//!
//! Clebsch's invariants A, B, C, D are transvectants of a sextic f. Three quadratic covariants y1, y2, y3 span the plane
//! of the conic of squares. In the dual coordinates that conic, and the cubic that cuts out f on it, have coefficients
//! that are polynomials in A, B, C and D (Mestre, *Construction de courbes de genre 2 a partir de leurs modules*).

use std::array::from_fn;

use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{Rationals, Ring};
use crate::arith::{Integer, Rational, big};

/// Half the degrees of I2, I4, I6 and I10.
pub const HALF_DEGREES: [usize; 4] = [1, 2, 3, 5];

/// A polynomial in four variables, with each monomial spelt out.
type Terms = &'static [(i64, &'static str)];

/// Igusa's I2, I4, I6 and I10. Each starts with the term that the earlier ones lack.
const IGUSA: [Terms; 4] = [
    &[(-120, "A")],
    &[(6750, "B"), (-720, "AA")],
    &[(202_500, "C"), (-108_000, "AB"), (8640, "AAA")],
    &[
        (-4_556_250, "D"),
        (-6_075_000, "BC"),
        (-3_037_500, "ABB"),
        (1_620_000, "AAC"),
        (972_000, "AAAB"),
        (-62208, "AAAAA"),
    ],
];

/// Eighteen times the pairings (y_i, y_j)_2, by i + j; but (y2, y2) = (y1, y3).
const CONIC: [Terms; 5] = [
    &[(36, "C"), (6, "AB")],
    &[(12, "BB"), (12, "AC")],
    &[(18, "D")],
    &[(6, "BBB"), (8, "ABC"), (12, "CC")],
    &[(9, "BD"), (4, "BBC"), (4, "ACC")],
];

/// The products (f, y_i y_j y_k)_6 for i <= j <= k, times one constant.
const CUBIC: [([usize; 3], Terms); 10] = [
    ([0, 0, 0], &[(72, "AAC"), (-432, "BC"), (648, "D")]),
    ([0, 0, 1], &[(72, "BBB"), (144, "ABC"), (432, "CC"), (108, "AD")]),
    ([0, 0, 2], &[(36, "ABBB"), (48, "AABC"), (144, "BBC"), (216, "ACC"), (108, "BD")]),
    ([0, 1, 1], &[(36, "ABBB"), (48, "AABC"), (144, "BBC"), (216, "ACC"), (108, "BD")]),
    ([0, 1, 2], &[(36, "BBBB"), (72, "ABBC"), (24, "AACC"), (72, "BCC"), (54, "ABD"), (216, "CD")]),
    ([0, 2, 2], &[(18, "ABBBB"), (24, "AABBC"), (96, "BBBC"), (156, "ABCC"), (144, "CCC"), (54, "BBD"), (36, "ACD")]),
    ([1, 1, 1], &[(108, "BBBB"), (216, "ABBC"), (96, "AACC"), (72, "BCC"), (-108, "CD")]),
    ([1, 1, 2], &[(-12, "BBBC"), (-24, "ABCC"), (-72, "CCC"), (162, "BBD"), (144, "ACD")]),
    ([1, 2, 2], &[(18, "BBBBB"), (36, "ABBBC"), (16, "AABCC"), (12, "BBCC"), (-18, "BCD"), (162, "DD")]),
    (
        [2, 2, 2],
        &[(-18, "BBBBC"), (-36, "ABBCC"), (-16, "AACCC"), (-12, "BCCC"), (81, "BBBD"), (108, "ABCD"), (180, "CCD")],
    ),
];

fn value<R: Ring>(ring: R, terms: &[(i64, &str)], variables: &[R::Element; 4]) -> R::Element {
    terms.iter().fold(ring.zero(), |sum, &(coefficient, monomial)| {
        let factors = monomial.bytes().map(|letter| &variables[usize::from(letter - b'A')]);
        let product = factors.fold(ring.one(), |product, factor| ring.times(&product, factor));
        ring.multiply_add(&ring.image(&coefficient.into()), &product, &sum)
    })
}

/// I2, I4, I6 and I10 from psi4, psi6, X10 and X12, scaled by 3 X10 so that they are polynomials.
pub fn igusa_clebsch<R: Ring>(ring: R, forms: &[R::Element; 4]) -> [R::Element; 4] {
    const FROM_FORMS: [Terms; 4] =
        [&[(24, "D")], &[(36, "ACC")], &[(288, "ACCD"), (-72, "BCCC")], &[(4096 * 243, "CCCCCC")]];
    FROM_FORMS.map(|terms| value(ring, terms, forms))
}

/// Clebsch's invariants from those of Igusa and Clebsch.
pub fn clebsch<R: Ring>(ring: R, igusa: &[R::Element; 4]) -> [R::Element; 4] {
    let mut clebsch = from_fn(|_| ring.zero());
    for (index, terms) in IGUSA.iter().enumerate() {
        let inverse = ring.inverse(&ring.image(&terms[0].0.into())).expect("the characteristic is not 2, 3 or 5");
        clebsch[index] = ring.times(&ring.minus(&igusa[index], &value(ring, &terms[1..], &clebsch)), &inverse);
    }
    clebsch
}

/// The Gram matrix of Mestre's conic. It is singular exactly when the curve has an involution that is not hyperelliptic.
pub fn conic<R: Ring>(ring: R, clebsch: &[R::Element; 4]) -> [[R::Element; 3]; 3] {
    let entries = CONIC.map(|terms| value(ring, terms, clebsch));
    from_fn(|i| from_fn(|j| entries[i + j].clone()))
}

pub fn determinant<R: Ring>(ring: R, m: &[[R::Element; 3]; 3]) -> R::Element {
    let product = |i: usize, j: usize| ring.times(&m[1][i % 3], &m[2][j % 3]);
    let minors: [R::Element; 3] = from_fn(|i| ring.minus(&product(i + 1, i + 2), &product(i + 2, i + 1)));
    ring.dot(m[0].iter().zip(&minors))
}

/// A symmetric trilinear form.
pub type Cubic<E> = [[[E; 3]; 3]; 3];

pub fn cubic<R: Ring>(ring: R, clebsch: &[R::Element; 4]) -> Cubic<R::Element> {
    let entries = CUBIC.map(|(indices, terms)| (indices, value(ring, terms, clebsch)));
    let entry = |mut indices: [usize; 3]| {
        indices.sort_unstable();
        entries.iter().find(|(known, _)| *known == indices).expect("the table is complete").1.clone()
    };
    from_fn(|i| from_fn(|j| from_fn(|k| entry([i, j, k]))))
}

/// Three quadratics that run through a smooth conic, as the second points on the lines through a given one.
pub fn pencil<R: Ring>(ring: R, conic: &[[R::Element; 3]; 3], point: &[R::Element; 3]) -> [[R::Element; 3]; 3] {
    let first = point.iter().position(|x| !ring.is_zero(x)).expect("a point has a coordinate that is not zero");
    let [i, j] = [(first + 1) % 3, (first + 2) % 3];
    let doubled = |x: &R::Element| ring.multiply_add(&ring.one(), x, x);
    // For u = e_i + x e_j, the second point is Q(u) P - 2 Q(P, u) u.
    let norm = [conic[i][i].clone(), doubled(&conic[i][j]), conic[j][j].clone()];
    let pairing = [i, j].map(|row| doubled(&ring.dot(conic[row].iter().zip(point))));
    let mut quadratics = point.each_ref().map(|x| norm.each_ref().map(|c| ring.times(c, x)));
    for (row, power, term) in [(i, 0, 0), (i, 1, 1), (j, 1, 0), (j, 2, 1)] {
        quadratics[row][power] = ring.minus(&quadratics[row][power], &pairing[term]);
    }
    quadratics
}

/// The value of a cubic on three quadratics.
pub fn sextic<R: Ring>(ring: R, cubic: &Cubic<R::Element>, quadratics: &[[R::Element; 3]; 3]) -> Vec<R::Element> {
    let with_quadratics = |factors: [Vec<R::Element>; 3]| {
        let mut sums = vec![ring.unreduced(&ring.zero()); factors[0].len() + 2];
        for (factor, quadratic) in factors.iter().zip(quadratics) {
            quadratic.iter().enumerate().for_each(|(power, c)| ring.add_multiple(&mut sums[power..], c, factor));
        }
        ring.reduce_all(&sums)
    };
    let quartic = |plane: &[[R::Element; 3]; 3]| {
        with_quadratics(plane.each_ref().map(|row| ring.combination(row, quadratics, 3)))
    };
    with_quadratics(cubic.each_ref().map(quartic))
}

/// A binary form over a denominator.
struct Covariant {
    numerator: Polynomial,
    denominator: Integer,
    degree: usize,
}

impl Covariant {
    /// The transvectant of some order.
    fn with(&self, other: &Self, order: usize) -> Self {
        let falling = |n: usize, k: usize| (n + 1 - k..=n).map(Integer::from).product::<Integer>();
        // The derivative i times in x and the other times in z.
        let partial = |form: &Self, i: usize| {
            let term = |n: usize| form.numerator.coefficient(n) * falling(n, i) * falling(form.degree - n, order - i);
            Polynomial::new((i..=form.degree - order + i).map(term))
        };
        let term = |j: usize| {
            let binomial = falling(order, j) / falling(j, j) * if j.is_multiple_of(2) { 1 } else { -1 };
            (&partial(self, order - j) * &partial(other, j)).scaled(&binomial)
        };
        Self {
            numerator: (0..=order).fold(Polynomial::default(), |sum, j| &sum + &term(j)),
            denominator: &self.denominator
                * &other.denominator
                * falling(self.degree, order)
                * falling(other.degree, order),
            degree: self.degree + other.degree - 2 * order,
        }
    }
}

/// I2, I4, I6 and I10 of a polynomial of degree at most 6, as a sextic.
pub fn of_sextic(f: &Polynomial) -> [Rational; 4] {
    let f = Covariant { numerator: f.clone(), denominator: Integer::ONE, degree: 6 };
    let quartic = f.with(&f, 4);
    let first = f.with(&quartic, 4);
    let third = quartic.with(&quartic.with(&first, 2), 2);
    let clebsch =
        [f.with(&f, 6), quartic.with(&quartic, 4), quartic.with(&quartic.with(&quartic, 2), 4), third.with(&first, 2)];
    let clebsch =
        clebsch.map(|invariant| big::ratio(invariant.numerator.coefficient(0).clone(), invariant.denominator));
    IGUSA.map(|terms| value(Rationals, terms, &clebsch))
}

/// Whether two lists of invariants, whose I10 are not zero, belong to one curve over an algebraic closure.
pub fn agree(first: &[Rational; 4], second: &[Rational; 4]) -> bool {
    let product = |a: &[Rational; 4], b: &[Rational; 4], i: usize, j: usize| {
        a[i].pow(HALF_DEGREES[j] as isize) * b[j].pow(HALF_DEGREES[i] as isize)
    };
    let is_proportional = |i: usize| (0..i).all(|j| product(first, second, i, j) == product(second, first, i, j));
    !first[3].is_zero() && !second[3].is_zero() && (0..4).all(is_proportional)
}
