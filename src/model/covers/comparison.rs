//! Whether a given equation is isomorphic over Q to a computed curve.
//!
//! The answer is exact for conics, for curves of genus 1 on which a point is found, and for curves that are
//! hyperelliptic over Q. Otherwise a map is sought between every way of writing the two curves over a line, and
//! invariants are compared; if neither settles it, the question stays open.

use super::birational::{Isomorphism, Traced, Transport};
use super::function::{FunctionField, Map};
use super::normal_form::{self, NormalForm};
use super::tower::Tower;
use super::{branch_factors, branch_locus, conic, double_covers, elliptic, isomorphism};
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::bits::BitSet;
use crate::arith::bits::Span;
use crate::arith::polynomial::Polynomial;
use crate::arith::reduction;
use crate::arith::{Integer, big, small};
use crate::curve::Curve;
use crate::error::{Result, certify};
use crate::model::covers::function::Monomial;

/// The height up to which a given quartic is searched for points.
const SEARCH_HEIGHT: i64 = 20_000;

pub enum Comparison {
    /// With a map from the given covers to those of the computed model.
    Isomorphic(Map),
    /// With the reason.
    Different(String),
    Undecided,
}

/// A given curve, in each of the forms in which it is compared.
pub struct Given {
    genus: usize,
    /// By decreasing number of covers. The last is the simplest.
    forms: Vec<Traced>,
}

/// The curve, and all that it becomes by parametrising conics among its double covers.
fn climbs(curve: Traced) -> Result<Vec<Traced>> {
    let (mut all, characters) = (Vec::new(), double_covers(&curve.covers));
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

/// The conic of a double cover of a conic, which comes first in a reduced model.
fn canonical_conic(covers: &[Polynomial]) -> Option<&Polynomial> {
    covers.first().filter(|conic| covers.len() == 2 && conic.degree() == 2)
}

/// The hyperelliptic form modulo p of a double cover of a conic that has good reduction at p.
fn modulo_prime(covers: &[Polynomial], p: i64) -> Result<Option<BinaryForm>> {
    let branch = branch_locus(covers);
    if covers.iter().any(|f| f.content() % p == 0) || !branch.is_squarefree_modulo(p) {
        return Ok(None);
    }
    // Move the conic, without changing it modulo p, through a rational point.
    let points = (0..p).flat_map(|x| (0..p).map(move |y| (x, y))).map(|(x, y)| y * y - covers[0].evaluate(&x.into()));
    let Some(gap) = points.into_iter().find(|gap| gap % p == 0) else { return Ok(None) };
    let conic = &covers[0] + &Polynomial::constant(gap);
    let Some([x, z, y]) = conic::parametrisation(&conic)? else { return Ok(None) };
    // A cover that shares the branch points of the conic is replaced by its product with the conic.
    let cover =
        covers[1].exact_quotient(&covers[0].primitive()).map_or(covers[1].clone(), |f| f.scaled(&covers[0].content()));
    let pulled = BinaryForm::branch_form(&cover).composed(&[x, z].map(|f| BinaryForm::new(f, 2)));
    Ok((y.content() % p != 0 && pulled.polynomial.content() % p != 0 && pulled.is_squarefree_modulo(p))
        .then_some(pulled))
}

/// A prime of good reduction at which two double covers of conics are not isomorphic.
pub(super) fn separating_prime(first: &[Polynomial], second: &[Polynomial]) -> Result<Option<i64>> {
    for p in small::primes().skip(1).take_while(|&p| p < 24) {
        let (Some(f), Some(g)) = (modulo_prime(first, p)?, modulo_prime(second, p)?) else { continue };
        let residues = |form: &BinaryForm| form.polynomial.map(|c| big::residue(c, p).into());
        let multiples: Vec<Polynomial> = (1..=p / 2).map(|c| residues(&g.scaled(&(c * c).into()))).collect();
        let (f, rows) = (BinaryForm::new(residues(&f), f.degree), (0..p).map(|d| [1, d]).chain([[0, 1]]));
        let mut matrices = rows
            .flat_map(|[c, d]| (0..p * p).map(move |ab| [ab / p, ab % p, c, d]))
            .filter(|[a, b, c, d]| (a * d - b * c) % p != 0);
        if !matrices.any(|m| multiples.contains(&residues(&f.transformed(&Mobius::new(m))))) {
            return Ok(Some(p));
        }
    }
    Ok(None)
}

/// Names a list of places, of which 0 is the real one.
pub fn write_places<P: ToString>(places: &[P]) -> String {
    let names: Vec<String> = places
        .iter()
        .map(|place| if place.to_string() == "0" { "R".into() } else { format!("Q_{}", place.to_string()) })
        .collect();
    names.join(", ")
}

fn differ_locally<P: ToString + PartialEq>(given: &[P], computed: &[P]) -> Option<Comparison> {
    let state = |places: &[P]| {
        if places.is_empty() {
            "points over every completion".into()
        } else {
            format!("no point over {}", write_places(places))
        }
    };
    (given != computed)
        .then(|| Comparison::Different(format!("it has {}, and the curve has {}", state(given), state(computed))))
}

impl Given {
    /// Prepares covers of a known genus, which are made minimal at some primes and at those where they are far from it.
    pub fn new(covers: Vec<Polynomial>, genus: usize, primes: &[Integer]) -> Result<Self> {
        let mut forms = climbs(Traced::new(covers))?;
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

    fn simplest(&self) -> &Traced {
        self.forms.last().expect("the curve itself is a form")
    }

    /// Compares with a curve of the same genus. A map is returned only after a check by substitution.
    pub fn compare(&self, tower: &Tower, curve: &Curve, computed: &NormalForm) -> Result<Comparison> {
        let comparison = self.search(tower, curve, computed)?;
        if let Comparison::Isomorphic(map) = &comparison {
            let holds = FunctionField(&self.simplest().origin).maps_to(map, &computed.presentation.covers);
            certify!(holds, "a map to the model of {curve} fails on substitution");
        }
        Ok(comparison)
    }

    fn search(&self, tower: &Tower, curve: &Curve, computed: &NormalForm) -> Result<Comparison> {
        let (given, target) = (self.simplest(), &computed.presentation);
        if self.genus == 0 {
            if let Some(difference) = differ_locally(&self.obstructions()?, &computed.obstructions) {
                return Ok(difference);
            }
            let map = match (&given.covers[..], &target.covers[..]) {
                ([from], [to]) if from != to => conic::isomorphism(from, to)?,
                _ => Some(Map::identity(target.covers.len())),
            };
            return map.map_or(Ok(Comparison::Undecided), |map| given.followed_by(&map).map(Comparison::Isomorphic));
        }
        for form in self.forms.iter().rev() {
            if let Some(map) = isomorphism::above_mobius(&form.covers, &target.covers)? {
                return form.followed_by(&map).map(Comparison::Isomorphic);
            }
        }
        if self.genus > 1 && given.covers.len().min(target.covers.len()) == 1 {
            return Ok(Comparison::Different(match (given.covers.len(), target.covers.len()) {
                (1, 1) => "no Mobius map over Q matches the branch points and the twist".into(),
                _ => "just one of the two is hyperelliptic over Q".into(),
            }));
        }
        for quotient in curve.quotients().iter().filter(|quotient| tower.ramification.genus(&quotient.group) == 0) {
            let other = normal_form::over_quotient(tower, curve, &quotient.group)?;
            for form in &self.forms {
                if let Some(map) = isomorphism::above_mobius(&form.covers, &other.covers)? {
                    return other.onwards_to(target, &form.origin, form.followed_by(&map)?).map(Comparison::Isomorphic);
                }
            }
        }
        Ok(self.differing_invariant(curve, computed)?.unwrap_or(Comparison::Undecided))
    }

    fn differing_invariant(&self, curve: &Curve, computed: &NormalForm) -> Result<Option<Comparison>> {
        let (given, target) = (&self.simplest().covers[..], &computed.presentation.covers[..]);
        let different = |reason: &str| Ok(Some(Comparison::Different(reason.into())));
        if self.genus == 1 {
            if let (Some(first), Some(second)) = (elliptic::jacobian_cubic(given), elliptic::jacobian_cubic(target))
                && isomorphism::above_mobius(&[first], &[second])?.is_none()
            {
                return different("the Jacobians are not isomorphic");
            }
            let primes = normal_form::bad_primes(curve);
            let places = |covers: &[Polynomial]| elliptic::obstructions(&covers[0], &primes);
            return match (given.len(), target.len()) {
                (1, 1) => Ok(differ_locally(&places(given)?, &places(target)?)),
                (1, _) if given[0].degree() == 3 => {
                    different("it has a rational point, and the curve covers a conic that has none")
                }
                (2, 1) if target[0].degree() == 3 => {
                    different("it covers a conic without rational points, and the curve has one")
                }
                _ => Ok(None),
            };
        }
        match (canonical_conic(given), canonical_conic(target)) {
            (Some(first), Some(second)) if conic::obstructions(first)? != conic::obstructions(second)? => {
                different("the canonical conics differ")
            }
            (Some(_), Some(_)) => Ok(separating_prime(given, target)?
                .map(|p| Comparison::Different(format!("the reductions modulo {p} are not isomorphic")))),
            (Some(_), None) => different("it is geometrically hyperelliptic, and the curve is not"),
            _ => Ok(None),
        }
    }

    /// The constants by which the covers of some form of the equation are twisted from the curve, if they are.
    pub fn twists(&self, tower: &Tower, curve: &Curve, computed: &NormalForm) -> Result<Option<Vec<Integer>>> {
        let mut targets = vec![computed.presentation.covers.clone()];
        if self.genus == 1 {
            targets.extend(
                normal_form::involution_covers(tower, curve)?.into_iter().map(|presentation| presentation.covers),
            );
        }
        for (source, target) in self.forms.iter().flat_map(|form| targets.iter().map(move |target| (form, target))) {
            let covers = if source.covers.len() == source.origin.len() && source.covers.len() > 1 {
                &source.origin
            } else {
                &source.covers
            };
            if let Some(constants) = isomorphism::twists(covers, target)? {
                return Ok(Some(constants));
            }
        }
        Ok(None)
    }
}
