//! Whether a given equation is isomorphic over Q to a computed curve.
//!
//! The answer is exact for conics, and for curves that are hyperelliptic over Q or over a conic. In genus 1 it is exact
//! once the rational points of the Jacobian are known modulo 2. Between other fibre products a map is sought above the
//! ways of writing them over a line; if there is none, the question is left to their canonical models.

use super::birational::Isomorphism;
use super::function::{FunctionField, Map, Monomial};
use super::isomorphism::descent::Descent;
use super::isomorphism::over_conics;
use super::normal_form::{self, NormalForm};
use super::tower::{Presentation, Tower};
use super::{branch_factors, conic, double_covers, elliptic, isomorphism};
use crate::arith::Integer;
use crate::arith::binary_form::Mobius;
use crate::arith::bits::{BitSet, Span};
use crate::arith::polynomial::Polynomial;
use crate::arith::reduction;
use crate::curve::Curve;
use crate::error::{Result, certify, fail};

/// The height up to which a given quartic is searched for points.
const SEARCH_HEIGHT: i64 = 20_000;

pub enum Comparison<M = Map> {
    /// With a map from the given curve to the computed model.
    Isomorphic(M),
    /// With the reason.
    Different(String),
    /// With the reason.
    Undecided(String),
}

/// A given curve, in each of the forms in which it is compared.
pub struct Given {
    genus: usize,
    /// By decreasing number of covers. The last is the simplest.
    forms: Vec<Presentation>,
}

/// The curve, and all that it becomes by parametrising conics among its double covers.
fn climbs(curve: Presentation) -> Result<Vec<Presentation>> {
    let mut all = Vec::new();
    let characters = double_covers(&curve.covers);
    for conic in characters.iter().filter(|character| character.polynomial.degree() <= 2) {
        let basis = Span::independent([conic.factors].into_iter().chain((0..curve.covers.len()).map(Monomial::y)));
        let covers = basis.iter().map(|&factors| characters[factors.index() - 1].polynomial.clone()).collect();
        let rebased = curve.transported(Isomorphism::onto(&curve.covers, covers, &Mobius::identity())?)?;
        if let Some(step) = Isomorphism::climb(&rebased.covers)? {
            all.extend(climbs(rebased.transported(step)?)?);
        }
    }
    all.insert(0, curve);
    Ok(all)
}

/// The two covers of a double cover of a conic. The conic comes first in a reduced model.
fn over_conic(covers: &[Polynomial]) -> Option<&[Polynomial; 2]> {
    <&[Polynomial; 2]>::try_from(covers).ok().filter(|[conic, _]| conic.degree() == 2)
}

/// Names a list of places, of which 0 is the real one.
pub fn write_places<P: ToString>(places: &[P]) -> String {
    let name = |place: String| if place == "0" { "R".into() } else { format!("Q_{place}") };
    Vec::from_iter(places.iter().map(P::to_string).map(name)).join(", ")
}

fn differ_locally<P: ToString + PartialEq>(given: &[P], computed: &[P]) -> Option<Comparison> {
    let state = |places: &[P]| match places {
        [] => "points over every completion".into(),
        _ => format!("no point over {}", write_places(places)),
    };
    (given != computed)
        .then(|| Comparison::Different(format!("it has {}, and the curve has {}", state(given), state(computed))))
}

impl NormalForm {
    /// In genus 1, the descent on the Jacobian, which applies to the model.
    pub fn descent(&self, curve: &Curve) -> Result<Descent> {
        let cubic = self.jacobian.as_ref().and_then(|jacobian| elliptic::jacobian_cubic(&jacobian.covers()));
        match cubic.as_ref().map(Descent::new).transpose()? {
            Some(descent) if descent.applies_to(&self.presentation.covers) => Ok(descent),
            _ => fail!(CheckFailed, "the model of {curve} does not cover its Jacobian"),
        }
    }
}

impl Given {
    /// Prepares covers of a known genus, which are made minimal at some primes and at those where they are far from it.
    pub fn new(covers: Vec<Polynomial>, genus: usize, primes: &[Integer]) -> Result<Self> {
        let mut forms = climbs(Presentation::new(covers, Vec::new()))?;
        if let (3, Some(pair)) = (genus, forms.iter().find(|form| form.covers.len() == 2))
            && let Some(step) = Isomorphism::onto_hidden_conic(&pair.covers)?
        {
            forms.extend(climbs(pair.transported(step)?)?);
        }
        for form in forms.iter_mut().filter(|form| !form.covers.is_empty()) {
            let primes = [reduction::unstable_primes(&branch_factors(&form.covers))?, primes.to_vec()].concat();
            *form = normal_form::reduced(form, &primes)?;
        }
        forms.sort_by_key(|form| std::cmp::Reverse((form.covers.len(), form.covers.first().map(Polynomial::degree))));
        let simplest = forms.last().expect("the curve itself is a form");
        if let (1, [quartic]) = (genus, &simplest.covers[..])
            && let Some(x) = elliptic::search_point(quartic, SEARCH_HEIGHT)?
        {
            forms.push(elliptic::to_cubic(simplest, &x)?);
        }
        Ok(Self { genus, forms })
    }

    /// The places at which a curve of genus 0 has no point.
    pub fn obstructions(&self) -> Result<Vec<Integer>> {
        self.simplest().covers.first().map_or(Ok(Vec::new()), conic::obstructions)
    }

    fn simplest(&self) -> &Presentation {
        self.forms.last().expect("the curve itself is a form")
    }

    /// The curve by the fewest covers.
    pub fn simplest_covers(&self) -> &[Polynomial] {
        &self.simplest().covers
    }

    /// Compares with a curve of the same genus, whose tower is given if it lies over a star line. A map is returned only
    /// after a check by substitution.
    pub fn compare(&self, tower: Option<&Tower>, curve: &Curve, computed: &NormalForm) -> Result<Comparison> {
        let comparison = self.search(tower, curve, computed)?;
        if let Comparison::Isomorphic(map) = &comparison {
            let holds = FunctionField(self.simplest().origin()).maps_to(map, &computed.presentation.covers);
            certify!(holds, "a map to the model of {curve} fails on substitution");
        }
        Ok(comparison)
    }

    /// The isomorphism from a map on the simplest form, or else some other answer.
    fn isomorphic_or(&self, map: Option<Map>, otherwise: Comparison) -> Result<Comparison> {
        map.map_or(Ok(otherwise), |map| self.simplest().followed_by(&map).map(Comparison::Isomorphic))
    }

    fn search(&self, tower: Option<&Tower>, curve: &Curve, computed: &NormalForm) -> Result<Comparison> {
        let given = self.simplest_covers();
        let target = &computed.presentation;
        let different = |reason: &str| Comparison::Different(reason.into());

        // 1. Conics.
        if self.genus == 0 {
            if let Some(difference) = differ_locally(&self.obstructions()?, &computed.obstructions) {
                return Ok(difference);
            }
            let map = match (given, &target.covers[..]) {
                ([from], [to]) if from != to => conic::isomorphism(from, to)?,
                _ => Some(Map::identity(target.covers.len())),
            };
            return self.isomorphic_or(map, Comparison::Undecided("no map between the conics was found".into()));
        }

        // 2. A Mobius map of the x-line. A curve that is hyperelliptic over Q allows no other.
        for form in self.forms.iter().rev() {
            if let Some(map) = isomorphism::above_mobius(&form.covers, &target.covers)? {
                return form.followed_by(&map).map(Comparison::Isomorphic);
            }
        }
        if self.genus > 1 && given.len().min(target.covers.len()) == 1 {
            return Ok(different(match (given.len(), target.covers.len()) {
                (1, 1) => "no Mobius map over Q matches the branch points and the twist",
                _ => "just one of the two is hyperelliptic over Q",
            }));
        }

        // 3. A Mobius map to the line of another quotient.
        if let Some(tower) = tower {
            for quotient in curve.quotients().iter().filter(|quotient| tower.ramification.genus(&quotient.group) == 0) {
                let other = normal_form::over_quotient(tower, curve, &quotient.group)?;
                for form in &self.forms {
                    if let Some(map) = isomorphism::above_mobius(&form.covers, &other.covers)? {
                        let onto_other = form.followed_by(&map)?;
                        return other.onwards_to(target, form.origin(), onto_other).map(Comparison::Isomorphic);
                    }
                }
            }
        }

        // 4. Maps that lie above no Mobius map.
        if self.genus == 1 {
            return self.search_in_genus_one(curve, computed);
        }
        match (over_conic(given), over_conic(&target.covers)) {
            (Some([first, _]), Some([second, _])) if conic::obstructions(first)? != conic::obstructions(second)? => {
                Ok(different("the canonical conics differ"))
            }
            (Some(first), Some(second)) => self.isomorphic_or(
                over_conics::isomorphism(first, second)?,
                different("no map of the canonical conics matches the branch points and the twist"),
            ),
            (Some(_), None) => Ok(different("it is geometrically hyperelliptic, and the curve is not")),
            (None, Some(_)) => Ok(different("the curve is geometrically hyperelliptic, and it is not")),
            (None, None) => Ok(Comparison::Undecided("no map above the x-line was found".into())),
        }
    }

    fn search_in_genus_one(&self, curve: &Curve, computed: &NormalForm) -> Result<Comparison> {
        let given = self.simplest_covers();
        let target = &computed.presentation.covers[..];
        let different = |reason: &str| Ok(Comparison::Different(reason.into()));

        // 1. The Jacobians, and the completions without points.
        let descent = computed.descent(curve)?;
        if !descent.applies_to(given) {
            return different("the Jacobians are not isomorphic");
        }
        let places = |f: &Polynomial| elliptic::obstructions(f, &normal_form::bad_primes(curve));
        if let ([first], [second]) = (given, target)
            && let Some(difference) = differ_locally(&places(first), &places(second))
        {
            return Ok(difference);
        }

        // 2. The classes of the two coverings.
        let otherwise = match descent.rank {
            Some(rank) => Comparison::Different(format!(
                "the two are different torsors of their Jacobian, by a 2-descent that proves its rank to be {rank}"
            )),
            None => Comparison::Undecided(
                "no known point of the Jacobian gives a map, and a 2-descent did not find all its points".into(),
            ),
        };
        self.isomorphic_or(descent.isomorphism(given, target)?, otherwise)
    }

    /// The constants by which the covers of some form of the equation are twisted from the curve, if they are.
    pub fn twists(&self, tower: Option<&Tower>, curve: &Curve, computed: &NormalForm) -> Result<Option<Vec<Integer>>> {
        let mut targets = vec![computed.presentation.clone()];
        if let (1, Some(tower)) = (self.genus, tower) {
            targets.extend(normal_form::involution_covers(tower, curve)?);
        }
        for (source, target) in self.forms.iter().flat_map(|form| targets.iter().map(move |target| (form, target))) {
            let is_as_given = source.covers.len() == source.origin().len() && source.covers.len() > 1;
            let covers = if is_as_given { source.origin() } else { &source.covers };
            if let Some(constants) = isomorphism::twists(covers, &target.covers)? {
                return Ok(Some(constants));
            }
        }
        Ok(None)
    }
}
