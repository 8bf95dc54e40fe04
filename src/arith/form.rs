//! Homogeneous polynomials over Z in any number of variables, which are numbered from 0.
//!
//! A monomial is the list of its variables in increasing order, with repeats: x0 x2^2 is `[0, 2, 2]`.

use std::collections::BTreeMap;
use std::fmt;

use super::matrix::Matrix;
use super::polynomial::{write_power, write_sum};
use super::ring::Ring;
use super::{Integer, big};

/// A homogeneous polynomial in x0, x1, ... with integer coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    /// By increasing monomial, with no coefficient zero.
    terms: Vec<(Vec<usize>, Integer)>,
}

impl Form {
    /// The sum of some terms of one degree, whose monomials may be in any order and may repeat.
    pub(crate) fn new(terms: impl IntoIterator<Item = (Vec<usize>, Integer)>) -> Self {
        let mut sum: BTreeMap<Vec<usize>, Integer> = BTreeMap::new();
        for (mut monomial, coefficient) in terms {
            monomial.sort_unstable();
            *sum.entry(monomial).or_default() += coefficient;
        }
        Self { terms: sum.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect() }
    }

    /// The linear form with given coefficients.
    pub(crate) fn linear(coefficients: &[Integer]) -> Self {
        Self::new(coefficients.iter().enumerate().map(|(variable, c)| (vec![variable], c.clone())))
    }

    /// The terms in lexicographic order. A monomial lists its variables: x0 x2^2 is `[0, 2, 2]`.
    pub fn terms(&self) -> impl Iterator<Item = (&[usize], &Integer)> {
        self.terms.iter().map(|(monomial, coefficient)| (&monomial[..], coefficient))
    }

    /// The degree, taken to be 0 for the zero form.
    pub fn degree(&self) -> usize {
        self.terms.first().map_or(0, |(monomial, _)| monomial.len())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The value at a point over a ring.
    pub(crate) fn value<R: Ring>(&self, ring: R, point: &[R::Element]) -> R::Element {
        let term = |sum: R::Element, (monomial, coefficient): (&[usize], &Integer)| {
            let product = monomial.iter().fold(ring.one(), |product, &i| ring.times(&product, &point[i]));
            ring.multiply_add(&ring.image(coefficient), &product, &sum)
        };
        self.terms().fold(ring.zero(), term)
    }

    /// The values of the partial derivatives at a point over a ring.
    pub(crate) fn gradient<R: Ring>(&self, ring: R, point: &[R::Element]) -> Vec<R::Element> {
        let mut sums = vec![ring.unreduced(&ring.zero()); point.len()];
        for (monomial, coefficient) in self.terms() {
            let coefficient = ring.image(coefficient);
            for (position, &variable) in monomial.iter().enumerate() {
                let mut others = monomial[..position].iter().chain(&monomial[position + 1..]).map(|&i| &point[i]);
                let first = others.next().map_or_else(|| ring.one(), Clone::clone);
                ring.add_product(
                    &mut sums[variable],
                    &coefficient,
                    &others.fold(first, |product, x| ring.times(&product, x)),
                );
            }
        }
        ring.reduce_all(&sums)
    }

    /// Twice the Gram matrix of a quadric.
    pub(crate) fn gram_matrix(&self, variables: usize) -> Matrix<Integer> {
        let mut gram = vec![vec![Integer::ZERO; variables]; variables];
        for (monomial, coefficient) in self.terms() {
            gram[monomial[0]][monomial[1]] += coefficient;
            gram[monomial[1]][monomial[0]] += coefficient;
        }
        gram
    }

    /// The coefficients of the product with a monomial, on all the monomials of that degree.
    pub(crate) fn coefficients(&self, factor: &[usize], monomials: &[Vec<usize>]) -> Vec<Integer> {
        let mut row = vec![Integer::ZERO; monomials.len()];
        self.terms().for_each(|(monomial, c)| row[position(monomials, [monomial, factor])] = c.clone());
        row
    }

    /// The multiple with coprime coefficients, of which the first is positive.
    pub(crate) fn primitive(&self) -> Self {
        let Some((_, first)) = self.terms.first() else { return Self::default() };
        let content = big::content(self.terms.iter().map(|(_, coefficient)| coefficient)) * first.signum();
        Self { terms: self.terms.iter().map(|(monomial, c)| (monomial.clone(), c / &content)).collect() }
    }

    /// The form as text, from the way to write a power of a variable and the sign between two factors.
    pub(crate) fn write(&self, power: impl Fn(usize, usize) -> String, times: &str) -> String {
        let monomial = |variables: &[usize]| {
            variables.chunk_by(|a, b| a == b).map(|run| power(run[0], run.len())).collect::<Vec<_>>().join(times)
        };
        write_sum(self.terms().map(|(variables, coefficient)| (coefficient, monomial(variables))), times)
    }
}

/// The monomials of a degree in some variables, in lexicographic order.
pub fn monomials(variables: usize, degree: usize) -> Vec<Vec<usize>> {
    let longer = |monomial: Vec<usize>| {
        (monomial.last().copied().unwrap_or(0)..variables).map(move |last| [&monomial[..], &[last]].concat())
    };
    (0..degree).fold(vec![Vec::new()], |shorter, _| shorter.into_iter().flat_map(longer).collect())
}

/// The position of a product among the monomials of its degree.
pub fn position(monomials: &[Vec<usize>], factors: [&[usize]; 2]) -> usize {
    let mut product = factors.concat();
    product.sort_unstable();
    monomials.partition_point(|monomial| *monomial < product)
}

/// The coefficients of the image of some terms that share their first variables, without those, by Horner's rule. For
/// each degree that is left, `products` holds the position of the product of each monomial with each variable.
fn image(terms: &[(Vec<usize>, Integer)], products: &[Matrix<usize>], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let Some((positions, lower)) = products.split_last() else { return vec![terms[0].1.clone()] };
    let shared = terms[0].0.len() - products.len();
    let mut sum = vec![Integer::ZERO; positions[positions.len() - 1][rows[0].len() - 1] + 1];
    for group in terms.chunk_by(|a, b| a.0[shared] == b.0[shared]) {
        for (c, positions) in image(group, lower, rows).iter().zip(positions).filter(|(c, _)| !c.is_zero()) {
            let linear = rows[group[0].0[shared]].iter().zip(positions).filter(|(entry, _)| !entry.is_zero());
            linear.for_each(|(entry, &position)| sum[position] += c * entry);
        }
    }
    sum
}

/// Some forms, none of them zero, with row i of a matrix in place of x_i.
pub fn substituted(forms: &[Form], rows: &[Vec<Integer>]) -> Vec<Form> {
    let variables = rows[0].len();
    let all: Vec<_> =
        (0..=forms.iter().map(Form::degree).max().unwrap_or(0)).map(|d| monomials(variables, d)).collect();
    let positions = |pair: &[Vec<Vec<usize>>]| {
        pair[0].iter().map(|monomial| (0..variables).map(|x| position(&pair[1], [monomial, &[x]])).collect()).collect()
    };
    let products: Vec<Matrix<usize>> = all.windows(2).map(positions).collect();
    let substitute = |form: &Form| {
        let terms = all[form.degree()].iter().zip(image(&form.terms, &products[..form.degree()], rows));
        Form { terms: terms.filter(|(_, c)| !c.is_zero()).map(|(monomial, c)| (monomial.clone(), c)).collect() }
    };
    forms.iter().map(substitute).collect()
}

/// As a computer algebra system reads it: `x0*x3 - 2*x1^2`.
impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.write(|variable, exponent| write_power(&format!("x{variable}"), exponent), "*"))
    }
}
