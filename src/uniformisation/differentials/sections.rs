//! Polynomials in the differentials and their derivatives, by their values at sample points.
//!
//! A section of the n-th power of the canonical bundle has n(2g - 2) zeros. If it has a character, they are the fibres
//! above n(2g - 2)/k points of the star curve, where k is the degree. So its values at more points determine it.

use std::ops::{Mul, Sub};

use super::basis::Basis;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Local, Padic, PadicAlgebra};
use crate::arith::{Integer, Rational, big, recognition};
use crate::linear::relations;
use crate::model::projective::ideal::{self, Piece};
use crate::quaternion::atkin_lehner::Character;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::Echelon;

/// The sample points beyond those that determine a section.
const SPARE_POINTS: usize = 3;

#[derive(Clone)]
pub struct Section {
    pub character: Character,
    /// The epsilon whose square root multiplies the values, if one does.
    twist: Option<i64>,
    pub values: Vec<Local>,
}

impl Mul for &Section {
    type Output = Section;
    fn mul(self, other: Self) -> Section {
        let products = self.values.iter().zip(&other.values).map(|(a, b)| a * b);
        let values = match self.twist.and(other.twist) {
            Some(epsilon) => {
                products.map(|value| value.scaled(&value.constant.field().integer(epsilon.into()))).collect()
            }
            None => products.collect(),
        };
        Section { character: self.character * other.character, twist: self.twist.xor(other.twist), values }
    }
}

/// For two sections of one character.
impl Sub for Section {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { values: self.values.iter().zip(&other.values).map(|(a, b)| a - b).collect(), ..self }
    }
}

impl Section {
    /// The basis, or its derivatives, at enough points to determine a section with so many zeros.
    pub fn coordinates(basis: &mut Basis, zeros: usize, power: usize) -> Trial<Vec<Self>> {
        let setting = basis.setting;
        let degree = 1 << (setting.curve.rank() - setting.curve.group.rank());
        let columns = matrix::transpose(&basis.samples(zeros / degree + SPARE_POINTS, power)?);
        let sections = setting.coordinates().zip(columns);
        Ok(sections
            .map(|(space, values)| Self {
                character: space.character,
                twist: space.is_twisted.then_some(setting.epsilon),
                values,
            })
            .collect())
    }

    /// The product of at least one section.
    pub fn product<'s>(factors: impl IntoIterator<Item = &'s Self>) -> Self {
        let mut factors = factors.into_iter();
        let first = factors.next().expect("there is a factor").clone();
        factors.fold(first, |product, factor| &product * factor)
    }

    /// A combination that is not zero, and involves sections of one character only.
    pub fn combination(coefficients: &[Rational], sections: &[Self]) -> Trial<Self> {
        let mut sum: Option<Self> = None;
        for (coefficient, section) in coefficients.iter().zip(sections).filter(|(c, _)| !c.is_zero()) {
            let factor = -&section.values[0].constant.field().rational(coefficient)?;
            let scaled = |factor: &Padic| Self {
                values: section.values.iter().map(|value| value.scaled(factor)).collect(),
                ..*section
            };
            sum = Some(match sum {
                Some(sum) if sum.character == section.character => sum - scaled(&factor),
                Some(_) => return Err(Fault::Contradiction("a differential has no character")),
                None => scaled(&-&factor),
            });
        }
        sum.ok_or(Fault::Contradiction("a differential is zero"))
    }
}

/// The linear forms over Q_p that the points give on some sections of one character.
pub fn evaluations(sections: &[Section]) -> Trial<Echelon> {
    let coordinates =
        |section: &Section| section.values.iter().flat_map(|v| [v.constant.clone(), v.linear.clone()]).collect();
    Echelon::new(matrix::transpose(&sections.iter().map(coordinates).collect::<Matrix<Padic>>()), sections.len())
}

/// The coefficients of the one linear relation among some sections.
pub fn relation(sections: &[Section]) -> Trial<Vec<Integer>> {
    let mut characters: Vec<Character> = sections.iter().map(|section| section.character).collect();
    characters.sort_unstable();
    characters.dedup();
    for character in characters {
        let places: Vec<usize> = (0..sections.len()).filter(|&index| sections[index].character == character).collect();
        let echelon = evaluations(&places.iter().map(|&index| sections[index].clone()).collect::<Vec<_>>())?;
        let free = match echelon.free_columns()[..] {
            [] => continue,
            [free] => free,
            _ => return Err(Fault::TooFewDigits),
        };
        let field = sections[0].values[0].constant.field();
        let mut balls = vec![field.integer(0); sections.len()];
        balls[places[free]] = field.integer(-1);
        echelon.pivots.iter().zip(&echelon.rows).for_each(|(&pivot, row)| balls[places[pivot]] = row[free].clone());
        return recognition::proportional_integers(&balls).ok_or(Fault::TooFewDigits);
    }
    Err(Fault::Contradiction("the differentials do not satisfy a relation that their genus requires"))
}

/// The pieces of one degree of the ideal of some sections.
pub fn pieces(sections: &[Section], degree: usize) -> Trial<Vec<Piece>> {
    let piece = |monomials: Vec<Vec<usize>>| {
        let products: Vec<Section> =
            monomials.iter().map(|m| Section::product(m.iter().map(|&i| &sections[i]))).collect();
        let (basis, _) = evaluations(&products)?.rational_basis()?;
        let integral: Matrix<Integer> = basis.iter().map(|row| big::clear_denominators(row).0).collect();
        Ok(Piece { monomials, annihilator: relations::saturation(&integral) })
    };
    let characters: Vec<Character> = sections.iter().map(|section| section.character).collect();
    ideal::monomials(&characters, degree).into_iter().map(piece).collect()
}
