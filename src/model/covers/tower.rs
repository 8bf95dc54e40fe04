//! X_0^D(N) as a (Z/2)^r cover of its star line, and its quotients as fibre products.
//!
//! The double cover of a character is Y^2 = cF(t), where F is the product of the branch forms of the involutions on
//! which the character is -1. An involution multiplies Y by the value of the character. The quotient by W is the fibre
//! product of the covers whose characters are trivial on W.

use super::birational::Isomorphism;
use super::function::{Function, FunctionField, Map};
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::bits::{BitSet, Span};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::{Character, Involution, Subgroup};

/// The images on the star line of the fixed points of one involution with CM by one order.
#[derive(Clone, Debug)]
pub struct BranchLocus {
    pub involution: Involution,
    pub order: QuadraticOrder,
    pub form: BinaryForm,
}

#[derive(Clone, Debug)]
pub struct Tower {
    pub ramification: Ramification,
    pub branch: Vec<BranchLocus>,
    /// The squarefree c of the character of each prime of DN; the others are products of these.
    pub twists: Vec<Integer>,
}

/// Some covers and the way in which they were reached, with any involutions and any map to the star line.
#[derive(Clone, Debug)]
pub struct Presentation {
    pub covers: Vec<Polynomial>,
    /// The m of each remaining involution w_m, and its action.
    pub involutions: Vec<(i64, Map)>,
    /// The coordinate t of the star curve, if that is a line.
    pub star: Option<Function>,
    /// The covers that it started from, and the involutions there, which only change signs.
    origin: (Vec<Polynomial>, Vec<(i64, Map)>),
    /// The m with t = m(x) there, over a star line.
    substitution: Mobius,
    steps: Vec<Isomorphism>,
}

impl Tower {
    fn branch_of(&self, character: Character) -> impl Iterator<Item = &BranchLocus> {
        self.branch.iter().filter(move |locus| character.value(locus.involution) < 0)
    }

    /// The number of branch points of the cover of a character.
    pub fn degree(&self, character: Character) -> usize {
        self.branch_of(character).map(|locus| locus.form.degree).sum()
    }

    /// The cover of a character, as a form.
    pub fn cover(&self, character: Character) -> BinaryForm {
        let twist =
            character.select(&self.twists).fold(Integer::ONE, |product, c| &product * c / big::gcd(&product, c).pow(2));
        BinaryForm::product(self.branch_of(character).map(|locus| &locus.form)).scaled(&twist)
    }

    /// The branch forms of a quotient.
    pub fn branch_forms(&self, curve: &Curve) -> Vec<BinaryForm> {
        self.branch
            .iter()
            .filter(|locus| !curve.group.contains(locus.involution))
            .map(|locus| locus.form.clone())
            .collect()
    }

    /// A basis of lowest degrees for the characters of a curve, which starts with a basis for those of a quotient.
    pub fn basis(&self, curve: &Curve, quotient: &Subgroup) -> Vec<Character> {
        let (mut characters, first) =
            (curve.group.annihilator(curve.rank()).elements(), quotient.annihilator(curve.rank()));
        characters.sort_by_cached_key(|&character| (!first.contains(character), self.degree(character), character));
        Span::independent(characters)
    }

    /// A curve as the fibre product of the covers of a basis of its characters, in the x with t = m(x).
    pub fn presentation(&self, curve: &Curve, basis: &[Character], m: &Mobius) -> Result<Presentation> {
        let cover =
            |&character: &Character| super::without_square_content(&self.cover(character).transformed(m).polynomial);
        let involution = |w: Involution| {
            let y = basis.iter().enumerate().map(|(index, &character)| Function::y(index, character.value(w)));
            (curve.divisor(w), Map { x: Function::x(), y: y.collect() })
        };
        let covers: Vec<Polynomial> = basis.iter().map(cover).collect::<Result<_>>()?;
        let involutions = curve.remaining_involutions().into_iter().map(involution).collect();
        Ok(Presentation {
            star: Some(Function::mobius(m)),
            substitution: m.clone(),
            ..Presentation::new(covers, involutions)
        })
    }
}

impl Presentation {
    /// Some covers with their involutions, and no map to a star line.
    pub fn new(covers: Vec<Polynomial>, involutions: Vec<(i64, Map)>) -> Self {
        let origin = (covers.clone(), involutions.clone());
        Self { covers, involutions, star: None, origin, substitution: Mobius::identity(), steps: Vec::new() }
    }

    /// The covers that this presentation started from.
    pub fn origin(&self) -> &[Polynomial] {
        &self.origin.0
    }

    /// Over a star line, the m with t = m(x) on those covers.
    pub fn substitution(&self) -> &Mobius {
        &self.substitution
    }

    /// The signs on their x and Y's of the involution w_m whose m has a property, or of the identity if there is none.
    pub fn origin_signs(&self, is_wanted: impl Fn(i64) -> bool) -> Vec<i64> {
        let identity = Map::identity(self.origin().len());
        let w = self.origin.1.iter().find(|(m, _)| is_wanted(*m)).map_or(&identity, |(_, w)| w);
        let coordinates = [(&w.x, &identity.x)].into_iter().chain(w.y.iter().zip(&identity.y));
        coordinates.map(|(image, own)| if image == own { 1 } else { -1 }).collect()
    }

    /// The maps that lead from those covers to the present ones.
    pub fn steps(&self) -> impl Iterator<Item = &Map> {
        self.steps.iter().map(|step| &step.forward)
    }

    /// The maps that lead back.
    pub fn steps_back(&self) -> impl Iterator<Item = &Map> {
        self.steps.iter().rev().map(|step| &step.backward)
    }

    /// A function on the covers that this presentation started from, as a function on the present ones.
    pub fn carried(&self, function: &Function) -> Result<Function> {
        let carry =
            |function: Function, step: &Isomorphism| FunctionField(&step.target).pull_back(&function, &step.backward);
        self.steps.iter().try_fold(function.clone(), carry)
    }

    /// The coordinate of the star line, for a presentation that comes from a tower.
    pub fn star_map(&self) -> Result<&Function> {
        self.star.as_ref().ok_or_else(|| Error::CheckFailed("the star curve is not a line".into()))
    }

    /// Continues a map from some source into this presentation to another presentation of the same quotient.
    pub fn onwards_to(&self, other: &Self, source: &[Polynomial], map: Map) -> Result<Map> {
        let across = self.substitution.inverse().after(&other.substitution);
        let across = Isomorphism::onto(self.origin(), other.origin().to_vec(), &across)?.forward;
        let mut steps = self.steps_back().chain([&across]).chain(other.steps());
        steps.try_fold(map, |map, step| FunctionField(source).compose(&map, step))
    }

    /// The map from the covers that this presentation started from, followed by one from the present covers.
    pub fn followed_by(&self, map: &Map) -> Result<Map> {
        let (field, identity) = (FunctionField(self.origin()), Map::identity(self.origin().len()));
        self.steps().chain([map]).try_fold(identity, |map, step| field.compose(&map, step))
    }

    /// The presentation that an isomorphism leads to.
    pub fn transported(&self, step: Isomorphism) -> Result<Self> {
        let field = FunctionField(&step.target);
        let conjugate =
            |(m, action): &(i64, Map)| Ok((*m, field.compose(&field.compose(&step.backward, action)?, &step.forward)?));
        Ok(Self {
            covers: step.target.clone(),
            involutions: self.involutions.iter().map(conjugate).collect::<Result<_>>()?,
            star: self.star.as_ref().map(|t| field.pull_back(t, &step.backward)).transpose()?,
            origin: self.origin.clone(),
            substitution: self.substitution.clone(),
            steps: self.steps.iter().cloned().chain([step]).collect(),
        })
    }
}
