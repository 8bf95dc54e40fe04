//! Hyperelliptic equations from the differentials.
//!
//! The differentials of y^2 = f(x) are the progression dx/y, x dx/y, ... So a progression gives x as a quotient of two
//! of its terms, and y as dx over its first. One exists if the genus is even or the curve is a star curve, which has points
//! of odd degree. Otherwise the canonical image may be a conic without points. But then take an involution w; its quotient
//! of that conic is a line, each eigenspace of w is a progression in one x, and the curve is the fibre product of their
//! two covers.

use super::basis::Basis;
use super::sections::{self, Section};
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::curve::Curve;
use crate::model::covers::function::{Function, Map};
use crate::model::covers::tower::Presentation;
use crate::model::projective::normal_curve;
use crate::quaternion::atkin_lehner::Character;
use crate::uniformisation::precision::Trial;

/// Differentials proportional to 1, x, x^2, ..., by their coordinates on the basis.
pub type Progression = Matrix<Rational>;

/// The double cover Y^2 = `polynomial` whose differentials are a progression that starts with `scale` dx/Y.
pub struct Cover {
    pub differentials: Progression,
    pub polynomial: Polynomial,
    pub scale: Integer,
    character: Character,
}

pub struct Hyperelliptic {
    /// The longest progression, which defines x.
    pub line: Progression,
    abscissa: Character,
    /// The first is a quotient by involutions, or the curve itself.
    pub covers: Vec<Cover>,
}

/// Vectors on some of the coordinates, as vectors on all of them.
fn extended(vectors: Matrix<Rational>, places: &[usize], genus: usize) -> Matrix<Rational> {
    let all: Matrix<Rational> = matrix::identity(genus);
    matrix::product(&vectors, &places.iter().map(|&place| all[place].clone()).collect::<Vec<_>>())
}

/// The progression in x = top/bottom that some coordinates span.
fn second_progression(coordinates: &[Section], [bottom, top]: &[Section; 2]) -> Trial<Matrix<Rational>> {
    let (size, identity) = (coordinates.len(), matrix::identity(coordinates.len()));
    let times_power = |section: &Section, base: &Section, exponent: usize| {
        Section::product([section].into_iter().chain(vec![base; exponent]))
    };
    // Only the first term stays in the span when it is multiplied by the highest power.
    let first: Vec<Rational> = if size == 1 {
        identity[0].clone()
    } else {
        let both = [top, bottom]
            .map(|base| coordinates.iter().map(|section| times_power(section, base, size - 1)).collect::<Vec<_>>());
        let relation = sections::relation(&both.concat())?;
        relation[..size].iter().map(|entry| big::ratio(entry.clone(), big::content(&relation[..size]))).collect()
    };
    let mut terms = vec![first];
    for index in 1..size {
        let mut list: Vec<Section> = coordinates.iter().map(|section| section * bottom).collect();
        list.push(&Section::combination(&terms[index - 1], coordinates)? * top);
        let relation = sections::relation(&list)?;
        terms.push(relation[..size].iter().map(|entry| big::ratio(-entry, relation[size].clone())).collect());
    }
    Ok(terms)
}

impl Hyperelliptic {
    pub fn new(basis: &mut Basis) -> Trial<Self> {
        let (setting, genus) = (basis.setting, basis.setting.genus);
        let values = Section::coordinates(basis, 4 * genus + 12, 0)?;
        let slopes = Section::coordinates(basis, 4 * genus + 12, 1)?;

        // 1. The spaces that are progressions, the invariant one first.
        let splitting = setting.curve.remaining_involutions().first().copied().filter(|_| genus % 2 == 1);
        let sign = |index: usize| splitting.map_or(1, |w| values[index].character.value(w));
        let mut spaces: Vec<Vec<usize>> =
            [1, -1].map(|wanted| (0..genus).filter(|&index| sign(index) == wanted).collect()).into();
        spaces.retain(|space| !space.is_empty());
        let sections_of = |space: &[usize]| space.iter().map(|&index| values[index].clone()).collect::<Vec<_>>();

        // 2. The coordinate x, from the larger.
        let longest = spaces.iter().max_by_key(|space| space.len()).expect("there are differentials");
        let characters: Vec<Character> = longest.iter().map(|&index| values[index].character).collect();
        let quadrics = if longest.len() > 2 { sections::pieces(&sections_of(longest), 2)? } else { Vec::new() };
        let line = extended(normal_curve::progression(&quadrics, &characters)?, longest, genus);
        let pair = |sections: &[Section]| -> Trial<[Section; 2]> {
            Ok([Section::combination(&line[0], sections)?, Section::combination(&line[1], sections)?])
        };
        let (x, [bottom_slope, top_slope]) = (pair(&values)?, pair(&slopes)?);
        let [bottom, top] = &x;
        let wronskian = bottom * &top_slope - top * &bottom_slope;

        // 3. For each space, the polynomial f with (dx/first)^2 = f(x), where dx is the Wronskian over bottom^2.
        let mut covers = Vec::new();
        for space in &spaces {
            let differentials = if space == longest {
                line.clone()
            } else {
                extended(second_progression(&sections_of(space), &x)?, space, genus)
            };
            let (first, degree) = (Section::combination(&differentials[0], &values)?, 2 * space.len() + 2);
            let term = |power: usize| {
                Section::product([vec![&first; 2], vec![top; power], vec![bottom; degree - power]].concat())
            };
            let mut terms: Vec<Section> = (0..=degree).map(term).collect();
            terms.push(Section::product([vec![&wronskian; 2], vec![bottom; degree - 4]].concat()));
            let mut relation = sections::relation(&terms)?;
            let scale = -relation.pop().expect("the Wronskian comes last");
            let character = wronskian.character * first.character;
            covers.push(Cover {
                differentials,
                polynomial: Polynomial::new(relation).scaled(&scale),
                scale,
                character,
            });
        }
        Ok(Self { line, abscissa: wronskian.character, covers })
    }

    pub fn presentation(&self, curve: &Curve) -> Presentation {
        let involution = |w| {
            let y = self.covers.iter().enumerate().map(|(index, cover)| Function::y(index, cover.character.value(w)));
            (
                curve.divisor(w),
                Map { x: Function::polynomial(Polynomial::new([0, self.abscissa.value(w)])), y: y.collect() },
            )
        };
        let covers = self.covers.iter().map(|cover| cover.polynomial.clone()).collect();
        Presentation::new(covers, curve.remaining_involutions().into_iter().map(involution).collect())
    }
}
