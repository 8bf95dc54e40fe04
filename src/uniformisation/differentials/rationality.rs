//! The differentials over Q, from their toric periods.
//!
//! Over Q_p the differentials of a character are the combinations of its cocycles, times the square root of a unit
//! epsilon that is no square if the character is -1 at w_p (Cerednik, Drinfeld). A period with the genus character e lies
//! in Omega sqrt(e) K. It lies on one line over Q_p too, and p does not split in K. So it lies in Omega sqrt(m) Q for
//! just one m among e and ed, and the digits tell which. The periods over Omega sqrt(m), and their images under the Hecke
//! operators, are the rational linear forms on the differentials. No point count goes into this.

use std::ops::Range;

use super::periods::{HeckeOrbit, Period};
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Generator, Local, Padic, PadicAlgebra};
use crate::arith::small::squarefree_part;
use crate::arith::{Integer, Rational, recognition};
use crate::quaternion::atkin_lehner::Character;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::Echelon;

/// The cocycles of one character, among the differentials that were solved.
#[derive(Clone, Debug)]
pub struct Space {
    pub character: Character,
    pub lanes: Range<usize>,
    /// Whether the character is -1 at w_p.
    pub is_twisted: bool,
    /// The matrix of each Hecke operator, with a row for the image of each cocycle.
    pub hecke: Vec<Matrix<Rational>>,
}

/// A period times q^(weight), over Omega^(weight/t) sqrt(radicand), as a linear form.
#[derive(Clone, Debug)]
pub struct Functional<T> {
    pub conductor: i64,
    /// The squarefree m.
    pub radicand: i64,
    pub values: Vec<T>,
}

/// The numbers that turn periods into linear forms over Q_p.
pub struct Normalisation {
    generator: Generator,
    discriminant: i64,
    weight: usize,
    epsilon: i64,
    /// One period fixes Omega: the inverse of one of its values, and its radicand times epsilon if it is twisted.
    inverse: Local,
    radicand: i64,
    twist: i64,
}

/// The values of a period on a space, unless they vanish.
fn restriction<'p>(period: &'p Period, space: &Space) -> Trial<Option<&'p [Local]>> {
    let values = &period.values[space.lanes.clone()];
    if !values.iter().all(Local::may_be_zero) {
        return Ok(Some(values));
    }
    for part in values.iter().flat_map(|value| [&value.constant, &value.linear]) {
        recognition::vanishes(part, 0)?;
    }
    Ok(None)
}

/// Whether every space has so many periods of each weight that do not vanish.
pub fn has_periods(orbit: &HeckeOrbit, spaces: &[Space], count: usize) -> Trial<bool> {
    for (space, periods) in spaces.iter().flat_map(|space| orbit.periods.iter().map(move |periods| (space, periods))) {
        let found = periods.iter().map(|period| restriction(period, space)).collect::<Trial<Vec<_>>>()?;
        if found.iter().flatten().count() < count {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Normalisation {
    /// From the first period of weight t that does not vanish on a space.
    pub fn new(orbit: &HeckeOrbit, space: &Space, generator: &Generator, epsilon: i64) -> Trial<Self> {
        for period in &orbit.periods[0] {
            if let Some(values) = restriction(period, space)? {
                let largest = values.iter().min_by_key(|value| value.valuation()).expect("a space is not zero");
                return Ok(Self {
                    generator: *generator,
                    discriminant: squarefree_part(orbit.character.order.discriminant),
                    weight: orbit.character.weight,
                    epsilon,
                    inverse: largest.inverted()?,
                    radicand: squarefree_part(period.twist),
                    twist: if space.is_twisted { epsilon } else { 1 },
                });
            }
        }
        Err(Fault::Contradiction("every period of a space vanishes"))
    }

    /// The linear forms on a space of its periods of weight t, or of weight 2t.
    pub fn functionals(&self, orbit: &HeckeOrbit, space: &Space, multiple: usize) -> Trial<Vec<Functional<Padic>>> {
        let field = self.generator.field;
        let own_twist = if space.is_twisted { self.epsilon } else { 1 };
        // With u the value that fixes Omega, divide by u sqrt(twist/radicand) or by its square.
        let (under_root, numerator) =
            if multiple == 1 { (own_twist * self.twist * self.radicand, 1) } else { (own_twist, self.radicand) };
        let mut functionals = Vec::new();
        for period in &orbit.periods[multiple - 1] {
            let Some(values) = restriction(period, space)? else { continue };
            let mut found = None;
            for radicand in [period.twist, period.twist * self.discriminant].map(squarefree_part) {
                let top = Integer::from(period.conductor).pow(multiple * self.weight) * numerator;
                let scalar = field.rational(&crate::arith::big::ratio(top, self.twist * radicand))?;
                let root = self.generator.square_root(under_root * radicand)?;
                let root = root.ok_or(Fault::Contradiction("a period that must vanish does not"))?;
                let factor = root.scaled(&scalar) * self.inverse.pow(multiple);
                let values: Vec<Local> = values.iter().map(|value| value * &factor).collect();
                if values.iter().all(|value| value.linear.may_be_zero()) {
                    let values = values.into_iter().map(|value| value.constant).collect();
                    if found.replace(Functional { conductor: period.conductor, radicand, values }).is_some() {
                        return Err(Fault::TooFewDigits);
                    }
                }
            }
            functionals.push(found.ok_or(Fault::Contradiction("a toric period has a part outside Q_p"))?);
        }
        Ok(functionals)
    }
}

/// How many forms are taken to span the dual of a space: a few, or many if it has many copies of an old form.
pub fn translate_counts(dimension: usize) -> [usize; 2] {
    [2 * dimension + 2, 16 * dimension]
}

/// Some linear forms followed by their images under products of commuting operators, by increasing degree.
pub fn with_translates<F: Clone>(
    forms: &[F],
    operators: usize,
    count: usize,
    apply: impl Fn(usize, &F) -> F,
) -> Vec<F> {
    let mut all: Vec<(usize, F)> = forms.iter().map(|form| (0, form.clone())).collect();
    let mut next = 0;
    while all.len() < count && next < all.len() {
        let images: Vec<(usize, F)> =
            (all[next].0..operators).map(|operator| (operator, apply(operator, &all[next].1))).collect();
        all.extend(images);
        next += 1;
    }
    all.into_iter().map(|(_, form)| form).collect()
}

/// A basis of a space on which the periods of weight t are rational.
pub struct RationalBasis {
    /// For each differential, its coefficients on the cocycles.
    pub coefficients: Matrix<Padic>,
    pub functionals: Vec<Functional<Rational>>,
    pub hecke: Vec<Matrix<Rational>>,
}

impl RationalBasis {
    /// None if the linear forms and their translates do not span.
    pub fn new(space: &Space, functionals: &[Functional<Padic>]) -> Trial<Option<Self>> {
        let (dimension, field) = (space.lanes.len(), functionals[0].values[0].field());
        let hecke = space.hecke.iter().map(|operator| {
            operator
                .iter()
                .map(|row| row.iter().map(|entry| field.rational(entry)).collect())
                .collect::<Result<Matrix<Padic>, _>>()
        });
        let hecke: Vec<Matrix<Padic>> = hecke.collect::<Result<_, _>>()?;
        let translate =
            |operator: usize, form: &Vec<Padic>| hecke[operator].iter().map(|row| Padic::dot(row, form)).collect();
        let forms: Matrix<Padic> = functionals.iter().map(|functional| functional.values.clone()).collect();
        for count in translate_counts(dimension) {
            // 1. The values of all the forms on the differentials fill a rational subspace.
            let mut columns = with_translates(&forms, hecke.len(), count, translate);
            let width = columns.len();
            columns.extend(matrix::map(&matrix::identity::<i128>(dimension), |&entry| field.integer(entry)));
            let echelon = Echelon::new(matrix::transpose(&columns), width)?;
            if echelon.rank() < dimension {
                continue;
            }
            let (values, coefficients) = echelon.rational_basis()?;

            // 2. The operators are rational on its basis too, which checks it.
            let at_pivots: Matrix<Rational> =
                values.iter().map(|row| echelon.pivots.iter().map(|&j| row[j].clone()).collect()).collect();
            let inverse = matrix::inverse(&at_pivots).ok_or(Fault::TooFewDigits)?;
            let operator = |index: usize| {
                let images: Matrix<Padic> = echelon.pivots.iter().map(|&j| translate(index, &columns[j])).collect();
                let row = |own: &Vec<Padic>| {
                    images.iter().map(|image| recognition::rational(&Padic::dot(own, image))).collect()
                };
                Some(matrix::rational_product(
                    &coefficients.iter().map(row).collect::<Option<Matrix<Rational>>>()?,
                    &inverse,
                ))
            };
            let hecke = (0..hecke.len()).map(operator).collect::<Option<_>>().ok_or(Fault::TooFewDigits)?;
            let exact = |(column, old): (usize, &Functional<Padic>)| Functional {
                conductor: old.conductor,
                radicand: old.radicand,
                values: values.iter().map(|row| row[column].clone()).collect(),
            };
            return Ok(Some(Self {
                functionals: functionals.iter().enumerate().map(exact).collect(),
                coefficients,
                hecke,
            }));
        }
        Ok(None)
    }
}
