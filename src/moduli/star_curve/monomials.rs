//! Bases of the forms of one degree on a model, and the forms that vanish at its elliptic points.
//!
//! A monomial lists its variables. Those of a double cover are Z, X and y, in this order, and y has the weight g + 1.

use std::collections::{BTreeSet, HashMap};

use crate::arith::form::{self, Form};
use crate::arith::matrix;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{PrimeField, Ring};
use crate::arith::{Integer, Rational, big, series};
use crate::error::Result;
use crate::linear;
use crate::model::Model;
use crate::model::covers::function::{Function, Monomial};
use crate::model::point::{Coordinates, Point};
use crate::number_field::{Fraction, element};
use crate::pari::{self, Element, NumberField};

/// The field over which the leading monomials of an ideal are found.
const GENERIC: PrimeField = PrimeField((1 << 31) - 1);

pub type Monomials = Vec<Vec<usize>>;

/// The monomials that are a basis in each degree.
#[derive(Clone, PartialEq, Eq)]
pub enum Basis {
    Cover {
        genus: usize,
    },
    /// The standard monomials of a Grobner basis, by degree.
    Standard(Vec<Monomials>),
}

/// The orders of some variables.
fn permutations(count: usize) -> Vec<Vec<usize>> {
    let inserted = |order: &Vec<usize>| {
        (0..count).rev().map(|place| [&order[..place], &[count - 1], &order[place..]].concat()).collect::<Vec<_>>()
    };
    if count == 0 { vec![Vec::new()] } else { permutations(count - 1).iter().flat_map(inserted).collect() }
}

/// The standard monomials up to some degree, for the reverse lexicographic order on some variables.
fn standard(equations: &[Form], order: &[usize], last: usize) -> Basis {
    let genus = order.len();
    let mut all: Vec<Monomials> = vec![vec![Vec::new()]];
    for degree in 1..=last {
        let lower: BTreeSet<&Vec<usize>> = all[degree - 1].iter().collect();
        let raised =
            lower.iter().flat_map(|m| (m.last().copied().unwrap_or(0)..genus).map(move |i| [&m[..], &[i]].concat()));
        let is_candidate = |m: &Vec<usize>| (0..degree).all(|i| lower.contains(&[&m[..i], &m[i + 1..]].concat()));
        let mut candidates: Monomials = raised.filter(is_candidate).collect();
        if degree > 1 && candidates.len() > (2 * degree - 1) * (genus - 1) {
            let mut columns = form::monomials(genus, degree);
            columns
                .sort_by_cached_key(|m| order.iter().map(|i| m.iter().filter(|&j| j == i).count()).collect::<Vec<_>>());
            let places: HashMap<&Vec<usize>, usize> = columns.iter().zip(0..).collect();
            let multiple = |f: &Form, factor: &Vec<usize>| {
                let mut row = vec![0; columns.len()];
                let product = Form::new(f.terms().map(|(m, c)| ([m, factor].concat(), c.clone())));
                product.terms().for_each(|(m, c)| row[places[&m.to_vec()]] = GENERIC.image(c));
                row
            };
            let multiples = |f: &Form| {
                form::monomials(genus, degree - f.degree()).iter().map(|m| multiple(f, m)).collect::<Vec<_>>()
            };
            let rows = equations.iter().filter(|f| f.degree() <= degree).flat_map(multiples).collect();
            let leading = linear::echelon(GENERIC, rows).1;
            candidates.retain(|m| !leading.contains(&places[m]));
        }
        all.push(candidates);
    }
    Basis::Standard(all)
}

/// The values of some monomials, which list their variables, on some series.
pub fn monomial_series<R: Ring>(
    ring: R,
    monomials: &[Vec<usize>],
    coordinates: &[Vec<R::Element>],
) -> Vec<Vec<R::Element>> {
    let one = linear::unit_vector(ring, coordinates[0].len(), 0);
    let mut powers = vec![vec![one.clone()]; coordinates.len()];
    let value = |variables: &Vec<usize>| {
        let factors = variables.chunk_by(|a, b| a == b).map(|run| {
            let known = &mut powers[run[0]];
            while known.len() <= run.len() {
                known.push(series::product(ring, &known[known.len() - 1], &coordinates[run[0]]));
            }
            known[run.len()].clone()
        });
        factors.reduce(|product, factor| series::product(ring, &product, &factor)).unwrap_or_else(|| one.clone())
    };
    monomials.iter().map(value).collect()
}

/// The homogeneous coordinates of a point, in its field.
fn coordinates(point: &Point, field: &NumberField) -> Result<Vec<Element>> {
    let value = |f: &Fraction| field.divide(&element(&f.numerator), &element(&f.denominator));
    let [zero, one] = [0, 1].map(|n| element(&Polynomial::constant(n)));
    Ok(match point.coordinates() {
        Coordinates::Affine { x, y } => vec![one, value(&x)?, value(&y[0])?],
        Coordinates::AtInfinity { y } => vec![zero, one, value(&y[0])?],
        Coordinates::Homogeneous(coordinates) => coordinates.iter().map(element).collect(),
    })
}

impl Basis {
    /// The bases of a model up to some degree: one for a double cover, and one for each order of the canonical coordinates.
    pub fn all(model: &Model, genus: usize, last: usize) -> Vec<Self> {
        let Model::Canonical { equations, .. } = model else { return vec![Self::Cover { genus }] };
        let mut bases = Vec::new();
        for basis in permutations(genus).iter().map(|order| standard(equations, order, last)) {
            if !bases.contains(&basis) {
                bases.push(basis);
            }
        }
        bases
    }

    pub fn of_degree(&self, degree: usize) -> Monomials {
        match self {
            Self::Standard(all) => all[degree].clone(),
            Self::Cover { genus } => {
                let binary = |degree: usize, y: usize| {
                    (0..=degree).map(move |i| [vec![0; degree - i], vec![1; i], vec![2; y]].concat())
                };
                binary(degree, 0)
                    .chain(degree.checked_sub(genus + 1).into_iter().flat_map(|rest| binary(rest, 1)))
                    .collect()
            }
        }
    }

    /// The coefficients of a short form of some degree that vanishes at some points, if there is one.
    pub fn vanishing_form(&self, degree: usize, points: &[Point]) -> Result<Option<Vec<Integer>>> {
        let monomials = self.of_degree(degree);
        let mut rows: Vec<Vec<Rational>> = vec![vec![Rational::ZERO]; monomials.len()];
        for point in points {
            let field = NumberField::new(point.field().coefficients())?;
            let (at, mut known) =
                (coordinates(point, &field)?, HashMap::from([(&[][..], element(&Polynomial::one()))]));
            for (row, monomial) in rows.iter_mut().zip(&monomials) {
                for end in 1..=monomial.len() {
                    if !known.contains_key(&monomial[..end]) {
                        known.insert(
                            &monomial[..end],
                            field.multiply(&known[&monomial[..end - 1]], &at[monomial[end - 1]])?,
                        );
                    }
                }
                let Element { numerator, denominator } = &known[&monomial[..]];
                row.extend(
                    (0..point.degree())
                        .map(|i| big::ratio(numerator.get(i).cloned().unwrap_or_default(), denominator.clone())),
                );
            }
        }
        Ok(pari::integer_relations(&matrix::clear_denominators(&rows).0)?.into_iter().next())
    }
}

/// A form on a double cover, as a function of x and Y.
pub fn function(model: &Model, monomials: &Monomials, coefficients: &[Integer], denominator: Integer) -> Function {
    let part = |has_y: bool| {
        let terms = monomials.iter().zip(coefficients).filter(|(m, _)| m.contains(&2) == has_y);
        Polynomial::new(terms.map(|(_, c)| c.clone()))
    };
    let (even, odd) = (part(false), part(true));
    match model.linear_term() {
        Some(h) => Function::new(
            [(Monomial::ONE, &even.scaled(&2.into()) - &(&odd * h)), (Monomial::Y, odd)],
            Polynomial::constant(denominator * 2),
        ),
        None => Function::new([(Monomial::ONE, even), (Monomial::Y, odd)], Polynomial::constant(denominator)),
    }
}
