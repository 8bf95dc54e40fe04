//! The automorphisms over Q of a curve of genus at least 2, on its printed model.
//!
//! Those of a hyperelliptic curve lie above the automorphisms of its line or conic that preserve the branch points. Those
//! of any other curve are the linear maps that preserve its canonical image.

use std::sync::Arc;

use super::gonality::{Equations, Survey};
use super::{Automorphisms, Base, Finding, Gonality, hyperelliptic_base};
use crate::arith::bits::{BitSet, Span};
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::curve::Curve;
use crate::error::{Result, certify, fail};
use crate::model::covers::birational::lift;
use crate::model::covers::branch_locus;
use crate::model::covers::function::{Function, FunctionField, Map, Monomial};
use crate::model::covers::isomorphism::{combination, mobius_maps, over_conics};
use crate::model::morphism::{Formula, Morphism};
use crate::model::projective::isomorphism::automorphisms::linear_group;
use crate::model::projective::isomorphism::embedding::CanonicalImage;
use crate::solve::Solution;

/// The automorphisms that were found.
pub struct Group {
    order: Finding<Option<usize>>,
    generators: Vec<Morphism>,
    /// The genera of the quotients by involutions outside the Atkin-Lehner group, as far as the maps show them.
    pub quotient_genera: Vec<Finding<usize>>,
}

/// The elements that a whole subgroup and some candidates generate, the subgroup first, and the candidates that it took.
fn generate<T: Clone + PartialEq>(
    subgroup: Vec<T>,
    candidates: Vec<T>,
    product: impl Fn(&T, &T) -> Result<T>,
) -> Result<(Vec<T>, Vec<T>)> {
    let (mut elements, mut generators) = (subgroup.clone(), Vec::new());
    for candidate in candidates {
        if elements.contains(&candidate) {
            continue;
        }
        generators.push(candidate);
        let mut done = 0;
        while let Some(element) = elements.get(done).cloned() {
            for factor in generators.iter().chain(&subgroup) {
                let next = product(&element, factor)?;
                elements.extend((!elements.contains(&next)).then_some(next));
            }
            done += 1;
        }
    }
    Ok((elements, generators))
}

/// The multiple of a matrix with coprime entries, of which the first is positive.
fn normalised(rows: &[Vec<Integer>]) -> Matrix<Integer> {
    big::primitive(&rows.concat()).chunks(rows.len()).map(Vec::from).collect()
}

/// The genus of the quotient, if a linear map of a canonical curve is an involution.
///
/// It is the dimension of an eigenspace, and at most (g + 1)/2. In odd genus above 3 both can be so small, and then None
/// is given. A quotient of genus 2 would make a curve of genus 3 hyperelliptic.
fn quotient_genus(rows: &[Vec<Integer>]) -> Option<usize> {
    let (genus, square) = (rows.len(), matrix::product(rows, rows));
    let eigenvalue = big::exact_root(&square[0][0], 2).filter(|_| normalised(&square) == matrix::identity(genus))?;
    let trace: Integer = (0..genus).map(|i| &rows[i][i]).sum();
    let difference = usize::try_from(big::abs(&trace) / eigenvalue).ok()?;
    (difference != 1 || genus == 3).then_some((genus - difference) / 2)
}

/// The automorphism of a fibre product that acts on its differentials by a matrix.
fn on_covers(covers: &[Polynomial], differentials: &[Function], rows: &[Vec<Integer>]) -> Result<Map> {
    let field = FunctionField(covers);
    let images: Vec<Function> = matrix::rational(rows).iter().map(|row| combination(row, differentials)).collect();
    let class = |function: &Function| function.terms.keys().next().copied().unwrap_or_default();

    // 1. The products of two differentials of one double cover span the multiples f, xf, ... of one polynomial.
    let pairs = (0..rows.len()).flat_map(|j| (0..=j).map(move |i| [i, j]));
    let pairs: Vec<[usize; 2]> = pairs.filter(|&[i, j]| class(&differentials[i]) == class(&differentials[j])).collect();
    let products =
        |factors: &[Function]| Vec::from_iter(pairs.iter().map(|&[i, j]| field.multiply(&factors[i], &factors[j])));
    let values: Vec<Polynomial> = products(differentials).iter().map(|product| product.part(Monomial::ONE)).collect();
    let least = values.iter().fold(Polynomial::default(), |common, value| value.gcd(&common));
    let columns = [values, vec![&least * &Polynomial::x(), least]].concat();
    let powers = 0..=columns.iter().map(Polynomial::degree).max().unwrap_or(0);
    let system: Matrix<Integer> =
        powers.map(|power| columns.iter().map(|f| f.coefficient(power).clone()).collect()).collect();
    let (solved, pivots) = matrix::echelon(&matrix::rational(&system));
    certify!(pivots.iter().all(|&pivot| pivot < pairs.len()), "x is no quotient of quadratic differentials");
    let moved = products(&images);
    let moved: Vec<Function> = pivots.iter().map(|&pivot| moved[pivot].clone()).collect();
    let [top, bottom] = [0, 1].map(|k| combination(solved.iter().map(|row| &row[pairs.len() + k]), &moved));
    let x = field.divide(&top, &bottom)?;

    // 2. Each Y is a function of x times a product of quotients of differentials.
    let ratio = |functions: &[Function], index: usize| field.divide(&functions[index], &functions[0]);
    let classes: Vec<Monomial> = differentials.iter().map(|f| class(f) * class(&differentials[0])).collect();
    let basis = Span::independent(classes.clone());
    let ordinate = |index: usize| -> Result<Function> {
        let gives = |set: &Monomial| set.select(&basis).fold(Monomial::ONE, |a, &b| a * b) == Monomial::y(index);
        let Some(set) = Monomial::all(basis.len()).find(gives) else {
            fail!(CheckFailed, "the differentials give no embedding")
        };
        let mut factors = set.select(&basis).filter_map(|wanted| classes.iter().position(|own| own == wanted));
        let (cofactor, image) = factors.try_fold(
            (Function::y(index, 1), Function::polynomial(Polynomial::one())),
            |(cofactor, image), j| {
                Ok::<_, crate::error::Error>((
                    field.divide(&cofactor, &ratio(differentials, j)?)?,
                    field.multiply(&image, &ratio(&images, j)?),
                ))
            },
        )?;
        let cofactor = field.pull_back(&cofactor, &Map { x: x.clone(), y: Vec::new() })?;
        Ok(field.multiply(&cofactor, &image).reduced())
    };
    Ok(Map { y: (0..covers.len()).map(ordinate).collect::<Result<_>>()?, x })
}

impl Group {
    fn new(
        solution: &Solution,
        order: Finding<Option<usize>>,
        generators: Vec<Formula>,
        genera: Vec<usize>,
    ) -> Result<Self> {
        let (model, covers) = (Arc::new(solution.model().clone()), solution.model().covers());
        for generator in &generators {
            let is_wrong = matches!(generator, Formula::Covers(map) if !FunctionField(&covers).maps_to(map, &covers));
            certify!(!is_wrong, "an automorphism does not preserve the equations of {}", solution.curve());
        }
        let order = order.resting_on(Some(solution.status()));
        Ok(Self {
            generators: generators
                .into_iter()
                .map(|f| Morphism::new(Arc::clone(&model), Arc::clone(&model), f))
                .collect(),
            quotient_genera: genera.into_iter().map(|genus| order.implies(genus, "")).collect(),
            order,
        })
    }

    fn of_hyperelliptic(solution: &Solution) -> Result<Self> {
        let covers = solution.model().covers();
        let (field, identity) = (FunctionField(&covers), Map::identity(covers.len()));
        let reflection = |index: usize| {
            let y = (0..covers.len()).map(|other| Function::y(other, if other == index { -1 } else { 1 }));
            Map { x: Function::x(), y: y.collect() }
        };
        let (base, lifts): (&str, Vec<Map>) = if hyperelliptic_base(solution.model()) == Some(Base::Line) {
            let branch = branch_locus(&covers);
            ("line", mobius_maps(&branch, &branch)?.iter().filter_map(|m| lift(&covers, &covers, m)).collect())
        } else {
            let pair = [covers[0].clone(), covers[1].clone()];
            ("conic", over_conics::isomorphisms(&pair, &pair, usize::MAX)?)
        };
        let known = solution.involutions().into_iter().filter_map(|(_, w)| match w.formula {
            Formula::Covers(map) => Some(map),
            _ => None,
        });
        // A composite is in lowest terms, so that equal maps are identical.
        let reduced = |map: Map| field.compose(&identity, &map);
        let known: Vec<Map> = [identity.clone()].into_iter().chain(known).map(reduced).collect::<Result<_>>()?;
        let candidates = (0..covers.len()).rev().map(reflection).chain(lifts).map(reduced).collect::<Result<_>>()?;
        let (elements, generators) = generate(known, candidates, |first, second| field.compose(first, second))?;

        // In genus 2 and 3 any other involution, or its product with the hyperelliptic one, has a quotient of genus 1.
        let is_other = |map: &&Map| **map != identity && **map != reflection(covers.len() - 1);
        let is_involution = |map: &Map| field.compose(map, map).is_ok_and(|square| square == identity);
        let is_bielliptic = solution.genus() <= 3 && elements.iter().filter(is_other).any(is_involution);
        let reason = format!("the lifts of all the maps of the {base} that preserve the branch points");
        let generators = generators.into_iter().map(Formula::Covers).collect();
        Self::new(
            solution,
            Finding::new(Some(elements.len()), reason),
            generators,
            Vec::from_iter(is_bielliptic.then_some(1)),
        )
    }

    fn of_canonical(solution: &Solution, CanonicalImage { coordinates, equations }: &CanonicalImage) -> Result<Self> {
        // 1. The Atkin-Lehner group. On a fibre product it changes the signs of the Y_i.
        let (genus, covers) = (solution.genus(), solution.model().covers());
        let of_signs = |negated: Monomial| {
            let mut rows: Matrix<Integer> = matrix::identity(genus);
            for (index, differential) in coordinates.iter().enumerate() {
                let is_odd = differential.terms.keys().any(|own| own.common(negated).bits().count_ones() % 2 == 1);
                rows[index][index] *= if is_odd { -1 } else { 1 };
            }
            normalised(&rows)
        };
        let involutions = solution.involutions();
        let linear = involutions.iter().filter_map(|(_, w)| w.matrix().map(normalised));
        let known: Vec<Matrix<Integer>> = Monomial::all(covers.len()).map(of_signs).chain(linear).collect();
        let count = known.len();
        certify!(count == involutions.len() + 1, "the model of {} does not lie over its star curve", solution.curve());

        // 2. The others, the smallest first.
        let found = linear_group(genus, equations, count)?;
        let mut candidates: Vec<Matrix<Integer>> = found.elements.iter().map(|rows| normalised(rows)).collect();
        candidates.sort_by_cached_key(|rows| (rows.iter().flatten().map(big::abs).sum::<Integer>(), rows.clone()));
        let (elements, generators) = generate(known, candidates, |a, b| Ok(normalised(&matrix::product(a, b))))?;
        let order = match found.bound {
            Some((bound, _)) if bound < elements.len() => {
                fail!(CheckFailed, "there are more automorphisms than a prime allows")
            }
            // The order is a multiple of that of a subgroup.
            Some((bound, p)) if bound < 2 * elements.len() => {
                Finding::new(Some(elements.len()), format!("the canonical curve has no more linear maps over Q_{p}"))
            }
            Some((bound, p)) => {
                Finding::new(None, format!("{} were found, and there are at most {bound} over Q_{p}", elements.len()))
            }
            None => Finding::new(None, "no prime that was tried has a general point"),
        };
        let formula = |rows: Matrix<Integer>| match covers[..] {
            [] => Ok(Formula::Linear(rows)),
            _ => on_covers(&covers, coordinates, &rows).map(Formula::Covers),
        };
        let genera = elements[count..].iter().filter_map(|rows| quotient_genus(rows)).collect();
        Self::new(solution, order, generators.into_iter().map(formula).collect::<Result<_>>()?, genera)
    }

    pub fn of(Equations { solution, canonical }: &Equations) -> Result<Self> {
        match canonical {
            Some(image) => Self::of_canonical(solution, image),
            None => Self::of_hyperelliptic(solution),
        }
    }
}

/// Whether a curve is bielliptic over Q, by theory if that decides it.
fn bielliptic(survey: &Survey, curve: &Curve, group: Option<&Group>, geometric: &Gonality) -> Finding<Option<bool>> {
    let (genus, quotients) = (survey.genus(curve), survey.quotients(curve));
    if let Some((_, quotient)) = quotients.iter().find(|&&(genus, _)| genus == 1) {
        return Finding::new(Some(true), format!("{quotient} has genus 1"));
    }
    if let Some((least, quotient)) = quotients.first().filter(|(least, _)| genus > 2 * least + 3) {
        let reason = format!("Castelnuovo-Severi, with the quotient {quotient} of genus {least}");
        return Finding::new(Some(false), reason);
    }
    if let Some(involution) = group.and_then(|group| group.quotient_genera.iter().find(|genus| genus.value == 1)) {
        return involution
            .implies(Some(true), "an involution outside the Atkin-Lehner group has a quotient of genus 1");
    }
    match group {
        _ if geometric.lower.value > 4 => geometric.lower.implies(Some(false), "the gonality is above 4"),
        Some(Group { order: order @ Finding { value: Some(_), .. }, .. }) => {
            order.implies(Some(false), "no involution of the group has a quotient of genus 1")
        }
        _ => Finding::new(None, "the group is not known"),
    }
}

/// The answers, from the group or from the limit that stood in its way.
pub fn findings(
    survey: &Survey,
    curve: &Curve,
    group: std::result::Result<Group, String>,
    geometric: &Gonality,
) -> Automorphisms {
    let bielliptic = bielliptic(survey, curve, group.as_ref().ok(), geometric);
    let (order, generators) =
        group.map_or_else(|limit| (Finding::new(None, limit), Vec::new()), |group| (group.order, group.generators));
    Automorphisms { order, atkin_lehner: 1 << (curve.rank() - curve.group.rank()), generators, bielliptic }
}
