//! The proof of a hyperelliptic curve, or of a double cover of a conic.
//!
//! The differentials of the witness are e_0, e_1 and one more for each double cover. Then x = e_1/e_0, and y = dx/e
//! depends on the scalar of e. For a form L of weight t and a form L' of weight 2t, R = L'(e_0)/L(e_0)^2 is a rational
//! multiple of the root of the radicand of L', and y/R depends on no scalar. So the square of R is prescribed.

use super::bound::Bound;
use super::evaluation::{Evaluation, Jets, Solved, combination};
use super::{PeriodForm, Witness, vanishing_order};
use crate::arith::padic::{Local, PadicAlgebra};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, certify};
use crate::linear::relations;
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::model::covers::{cover_genus, double_covers};
use crate::quaternion::atkin_lehner::{Character, Involution};
use crate::uniformisation::differentials::Setting;
use crate::uniformisation::precision::Trial;

/// The curve as the fibre product of some y^2 = F(x), in coordinates on which the involutions act by signs.
#[derive(Clone, Debug)]
pub struct DiagonalCovers {
    /// The L'.
    pub doubled: PeriodForm,
    pub covers: Vec<Polynomial>,
    /// For each cover, the square of R.
    pub scales: Vec<Rational>,
    /// The map to the covers of the printed model.
    pub to_model: Map,
}

/// The genus of a fibre product; None unless each double cover in it is reduced and branched, so that it is irreducible.
fn genus(covers: &[Polynomial]) -> Option<usize> {
    let is_reduced = |f: &Polynomial| f.degree() > 0 && f.gcd(&f.derivative()).degree() == 0;
    let all = covers.iter().all(is_reduced).then(|| double_covers(covers))?;
    all.iter().map(|cover| (cover.polynomial.degree() > 0).then(|| cover_genus(&cover.polynomial))).sum()
}

/// The L, which is the first form of the frame that does not vanish on e_0.
fn first_form(witness: &Witness) -> &PeriodForm {
    let first = &witness.differentials[0];
    &witness.frame[first.space][first.values.iter().position(|value| !value.is_zero()).expect("e_0 is not zero")]
}

/// The functions x and y^2/R^2 of some differentials.
pub struct Functions<'s> {
    differentials: &'s [Solved<'s>],
    /// The unit under the root in each differential.
    twists: Vec<i64>,
    /// L(e_0)^2/L'(e_0).
    inverse_scale: Local,
}

impl<'s> Functions<'s> {
    pub fn new(
        evaluation: &Evaluation,
        witness: &Witness,
        doubled: &PeriodForm,
        differentials: &'s [Solved],
    ) -> Trial<Self> {
        let Solved { space, coefficients } = &differentials[0];
        let single = combination(coefficients, &evaluation.values(first_form(witness), 1, space)?);
        let double = combination(coefficients, &evaluation.values(doubled, 2, space)?);
        let twists = differentials.iter().map(|differential| evaluation.twist(differential.space)).collect();
        Ok(Self { differentials, twists, inverse_scale: single.pow(2) * double.inverted()? })
    }

    /// Whether a point may be a zero of a denominator.
    pub fn may_have_pole(&self, jets: &Jets) -> bool {
        let mut denominators = self.differentials.iter().enumerate().filter(|&(index, _)| index != 1);
        denominators.any(|(_, differential)| differential.at(jets, 1).may_be_zero())
    }

    /// F(x) and y^2/R^2 at a point, for the cover of an index. If just one of e_0 and e_1 is twisted, F must be even.
    pub fn sides(&self, index: usize, cover: &Polynomial, jets: &Jets) -> Trial<[Local; 2]> {
        let [bottom, top, last] = [0, 1, 2 + index].map(|i| self.differentials[i].at(jets, 1));
        let field = bottom.constant.field();
        let wronskian = &bottom * self.differentials[1].at(jets, 2) - &top * self.differentials[0].at(jets, 2);
        let inverse = bottom.inverted()?;
        let y = wronskian * inverse.pow(2) * last.inverted()? * &self.inverse_scale;
        let twist = |i: usize| field.rational(&big::ratio(self.twists[1], self.twists[i]));

        let x = top * inverse;
        let (variable, step) = if self.twists[0] == self.twists[1] { (x, 1) } else { (x.pow(2).scaled(&twist(0)?), 2) };
        let coefficients = cover.coefficients().iter().step_by(step).rev();
        let zero = variable.like(field.integer(0), field.integer(0));
        let value = coefficients.fold(zero, |sum, c| (sum * &variable).plus_scalar(&field.large_integer(c)));
        Ok([value, y.pow(2).scaled(&twist(2 + index)?)])
    }
}

impl DiagonalCovers {
    /// The n such that each equation, without denominators, is a section of the n-th power of the canonical bundle.
    pub fn degree(&self) -> usize {
        self.covers.iter().map(Polynomial::degree).fold(4, usize::max) + 2
    }

    /// The characters of x and of each y.
    pub fn characters(setting: &Setting, witness: &Witness) -> Vec<Character> {
        let own: Vec<Character> = witness.differentials.iter().map(|e| setting.spaces[e.space].character).collect();
        [Character::ONE].iter().chain(&own[2..]).map(|&character| own[0] * own[1] * character).collect()
    }

    /// The exact part. The function x is not constant, each equation is invariant, and each R lies on its line. Both
    /// curves have the true genus, which is above 1, so a map between them that is not constant is an isomorphism.
    pub fn check(
        &self,
        setting: &Setting,
        witness: &Witness,
        printed: &[Polynomial],
        involutions: &[(i64, Map)],
    ) -> Result<()> {
        let (columns, count) = (&witness.differentials, self.covers.len());
        certify!(
            (1..=2).contains(&count) && columns.len() == 2 + count && self.scales.len() == count,
            "there is not one differential and one scale for each cover"
        );
        let pair = [0, 1].map(|i| columns[i].values.clone());
        certify!(
            columns[0].space != columns[1].space || relations::rank_modulo(&pair, relations::PRIME) == 2,
            "the function x is constant"
        );
        let characters = Self::characters(setting, witness);
        for (cover, scale) in self.covers.iter().zip(&self.scales) {
            let is_even = cover.coefficients().iter().skip(1).step_by(2).all(Integer::is_zero);
            certify!(characters[0] == Character::ONE || is_even, "an involution does not preserve a cover");
            let square = scale * Integer::from(self.doubled.radicand);
            certify!(
                square > Rational::ZERO && big::rational_root(&square, 2).is_some(),
                "a cover is twisted: the scale of its y is not on the line of the periods"
            );
        }

        let is_true = |covers: &[Polynomial]| setting.genus > 1 && genus(covers) == Some(setting.genus);
        certify!(is_true(&self.covers) && is_true(printed), "the covers do not have the genus of the curve");
        let field = FunctionField(&self.covers);
        certify!(field.maps_to(&self.to_model, printed), "the covers do not map to the model");
        let signs = |w: Involution| Map {
            x: Function::polynomial(Polynomial::new([0, characters[0].value(w)])),
            y: characters[1..].iter().enumerate().map(|(index, chi)| Function::y(index, chi.value(w))).collect(),
        };
        for (m, action) in involutions {
            let expected = field.compose(&signs(setting.curve.involution(*m)), &self.to_model)?;
            certify!(
                field.compose(&self.to_model, action)? == expected,
                "the map that is given for w_{m} is not w_{m}"
            );
        }
        Ok(())
    }

    /// The logarithm of the largest bound of Lemma 9 at a conductor.
    pub fn height(&self, bound: &Bound, witness: &Witness, conductor: i64) -> f64 {
        let weight = bound.weight as f64;
        let periods = 4.0 * bound.size(first_form(witness), 1) + 2.0 * bound.size(&self.doubled, 2)
            - 4.0 * weight * bound.common_factor(1);
        let slopes = 2.0 * bound.coefficient(2, conductor) - 4.0 * bound.common_factor(conductor);
        let of_value = |(cover, scale): (&Polynomial, &Rational)| {
            let (numerator, denominator) = big::parts(scale);
            let length =
                4 * big::abs(&numerator) + denominator * cover.coefficients().iter().map(big::abs).sum::<Integer>();
            let n = cover.degree().max(4) as f64;
            big::log2(&length) + (n + 4.0) * bound.of_witness(witness) + (n + 2.0) * bound.coefficient(1, conductor)
        };
        self.covers.iter().zip(&self.scales).map(of_value).fold(0.0, f64::max) + periods + slopes
    }

    /// An exponent of p that divides each y^2 - F(x) at a point.
    pub fn held(&self, functions: &Functions, jets: &Jets) -> Trial<i64> {
        let mut held = i64::MAX;
        for (index, (cover, scale)) in self.covers.iter().zip(&self.scales).enumerate() {
            let [value, square] = functions.sides(index, cover, jets)?;
            held = held.min(vanishing_order(&(square.scaled(&value.constant.field().rational(scale)?) - value))?);
        }
        Ok(held)
    }
}
