//! The cocycles at whole orbits of CM points, and their periods as linear forms over Q_p, in ball arithmetic.
//!
//! By Lemma 6 of `docs/heights.md`, a period with the genus character e takes the rational differentials of one character
//! into Omega sqrt(r) Q, where r is e or ed. The root of d is not in Q_p, so a ball can exclude one of the two.

use std::collections::{BTreeMap, HashSet};

use super::{PeriodForm, Witness};
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Generator, Local, Padic, PadicAlgebra};
use crate::arith::ternary::{self, Vector};
use crate::arith::{Integer, big, small};
use crate::limits;
use crate::quadratic::QuadraticOrder;
use crate::uniformisation::charts::Atlas;
use crate::uniformisation::differentials::{ClassOrbit, HeckeCharacter, Integrals, OrbitPoint, Setting, Space};
use crate::uniformisation::germ::Germ;
use crate::uniformisation::points::representative;
use crate::uniformisation::precision::{Fault, Trial, require};
use crate::uniformisation::span::Echelon;

/// For each cocycle, its first Taylor coefficients at a point.
pub type Jets = Matrix<Local>;

pub struct Evaluation<'a> {
    pub setting: &'a Setting,
    generator: Generator,
    pub classes: ClassOrbit<'a>,
    /// The points of each conductor whose periods are wanted.
    pub orbits: BTreeMap<i64, Vec<(OrbitPoint, Jets)>>,
    /// For each conductor at which equations are tested, its points on the star curve up to conjugation over Q_p. An
    /// equation of one character has the same size at all the points that one of these stands for.
    pub samples: BTreeMap<i64, Vec<(OrbitPoint, Jets)>>,
}

/// The constant Omega, up to a factor in Q_p: it is a value u of one period, times the root of an integer.
pub struct Omega {
    inverse: Local,
    under_root: i64,
}

/// The value that is certainly largest, if one is certainly not zero.
pub fn largest<'v>(values: impl IntoIterator<Item = &'v Local>) -> Trial<&'v Local> {
    let norms = values.into_iter().map(|value| (value.norm(), value)).filter(|(norm, _)| !norm.may_be_zero());
    norms.min_by_key(|(norm, _)| norm.valuation()).map(|(_, value)| value).ok_or(Fault::TooFewDigits)
}

/// The combination of some values, of which there is at least one.
pub fn combination<'v>(coefficients: &[Padic], values: impl IntoIterator<Item = &'v Local>) -> Local {
    let terms = coefficients.iter().zip(values).map(|(coefficient, value)| value.scaled(coefficient));
    terms.reduce(|sum, term| sum + term).expect("a space is not zero")
}

/// A differential of one character by its coefficients on the cocycles, without the root of epsilon if it is twisted.
pub struct Solved<'a> {
    pub space: &'a Space,
    pub coefficients: Vec<Padic>,
}

impl Solved<'_> {
    /// Its Taylor coefficient a_m at a point.
    pub fn at(&self, jets: &Jets, m: usize) -> Local {
        combination(&self.coefficients, jets[self.space.lanes.clone()].iter().map(|jet| &jet[m - 1]))
    }
}

impl<'a> Evaluation<'a> {
    pub fn new(setting: &'a Setting, character: &'a HeckeCharacter, atlas: &'a Atlas<'a>) -> Trial<Self> {
        let generator = Generator::of_discriminant(atlas.field(), character.order.discriminant.into());
        let classes = ClassOrbit::new(atlas, character, &generator)?;
        Ok(Self { setting, generator, classes, orbits: BTreeMap::new(), samples: BTreeMap::new() })
    }

    /// Appends the values of further cocycles at the same points.
    pub fn append(&mut self, other: Self) {
        let own = self.orbits.values_mut().chain(self.samples.values_mut()).flatten();
        let further = other.orbits.into_values().chain(other.samples.into_values()).flatten();
        own.zip(further).for_each(|((_, jets), (_, further))| jets.extend(further));
    }

    fn points(&self, conductor: i64) -> Trial<Vec<OrbitPoint>> {
        let mut allowed = self.classes.conductors().take_while(|&q| q <= limits::PROOF_CONDUCTOR);
        require(allowed.any(|q| q == conductor), "a conductor is not among those that can be used")?;
        self.classes.of_conductor(conductor)
    }

    /// The orbit of a conductor, if so many coefficients are known there.
    fn known(&self, conductor: i64, terms: usize) -> Option<&[(OrbitPoint, Jets)]> {
        self.orbits.get(&conductor).filter(|orbit| orbit[0].1[0].len() >= terms).map(Vec::as_slice)
    }

    /// Evaluates at least so many coefficients at the points of a conductor.
    pub fn evaluate(&mut self, integrals: &Integrals, conductor: i64, terms: usize) -> Trial<()> {
        if self.known(conductor, terms).is_none() {
            let with_jets = |point: OrbitPoint| Ok(integrals.jets(&point.germ, terms).map(|jets| (point, jets))?);
            let orbit = self.points(conductor)?.into_iter().map(with_jets).collect::<Trial<_>>()?;
            self.orbits.insert(conductor, orbit);
        }
        Ok(())
    }

    /// The point of the star curve below a germ, and its conjugate over Q_p.
    fn star_points(&self, germ: &Germ) -> [(usize, Vector); 2] {
        [germ.vector, ternary::negated(&germ.vector)].map(|v| representative(&self.setting.graph, germ.vertex, &v))
    }

    /// The same at the samples of a conductor.
    pub fn sample(&mut self, integrals: &Integrals, conductor: i64, terms: usize) -> Trial<()> {
        let (mut met, mut samples) = (HashSet::new(), Vec::new());
        for (index, point) in self.points(conductor)?.into_iter().enumerate() {
            if met.insert(self.star_points(&point.germ).into_iter().min()) {
                let jets = match self.known(conductor, terms) {
                    Some(orbit) => orbit[index].1.clone(),
                    None => integrals.jets(&point.germ, terms)?,
                };
                samples.push((point, jets));
            }
        }
        self.samples.insert(conductor, samples);
        Ok(())
    }

    /// Checks that each orbit has a point for each reduced form. Above 1, each orbit and each list of samples must give
    /// every point of its discriminant on the star curve, where only the ramified primes of DN identify classes.
    pub fn check_orbits(&self) -> Trial<()> {
        let (graph, d) = (&self.setting.graph, self.classes.character.order.discriminant);
        let ramified = self.setting.curve.primes().iter().filter(|&l| d % l == 0).count();
        for (lists, is_orbit) in [(&self.orbits, true), (&self.samples, false)] {
            for (&q, list) in lists {
                let classes = QuadraticOrder { discriminant: d * q * q }.ideal_classes().count();
                let germs = || list.iter().map(|(point, _)| &point.germ);
                let belongs = |germ: &Germ| {
                    let norm = graph.vertices[germ.vertex].order.form.value(&germ.vector);
                    norm == (-d * q * q).into() && ternary::content(&germ.vector) == 1
                };
                let below =
                    germs().flat_map(|germ| self.star_points(germ).into_iter().take(if is_orbit { 1 } else { 2 }));
                let is_whole = germs().all(belongs)
                    && (!is_orbit || list.len() == classes)
                    && (q == 1 || below.collect::<HashSet<_>>().len() << ramified == classes);
                require(is_whole, "a point of a conductor is left out")?;
            }
        }
        Ok(())
    }

    /// Checks that Psi, and not its conjugate, makes a term depend only on its class. The power of a generator that is
    /// principal must bring the first coefficient a_m that does not vanish back, and Psi^m gives the t-th power of that.
    pub fn check_character(&self, integrals: &Integrals) -> Trial<()> {
        let (character, start) = (self.classes.character, &self.classes.points[0]);
        for step in &character.generators {
            let end = (0..step.order).try_fold(start.clone(), |point, _| self.classes.translate(&point, step))?;
            let [before, after] = [start, &end].map(|point| integrals.jets(&point.germ, 2));
            let (before, after) = (before?, after?);
            let mut places = (1..=2).flat_map(|m| (0..before.len()).map(move |lane| (m, lane)));
            let (m, lane) = places.find(|&(m, lane)| !before[lane][m - 1].may_be_zero()).ok_or(Fault::TooFewDigits)?;
            let [before, after] = [&before, &after].map(|jets| jets[lane][m - 1].pow(character.weight));
            let agrees = |weight: &Local| (&after * weight.pow(m) - &before).may_be_zero();
            require(agrees(&end.weight), "two ideals of one class give different terms of a period")?;
            if agrees(&end.weight.conjugate()) {
                return Err(Fault::TooFewDigits);
            }
        }
        Ok(())
    }

    /// The values on the cocycles of a space of a form whose weight is a multiple of t. Its conductor must have been
    /// evaluated.
    pub fn values(&self, form: &PeriodForm, multiple: usize, space: &Space) -> Trial<Vec<Local>> {
        let field = self.generator.field;
        let periods = self.classes.periods(form.conductor, multiple, &self.orbits[&form.conductor]);
        let period = periods.iter().find(|period| period.twist == form.twist);
        let period = period.ok_or(Fault::Contradiction("a form has no genus character of its conductor"))?;
        let power = field.large_integer(&Integer::from(form.conductor).pow(multiple * self.classes.character.weight));
        let mut values: Vec<Local> = period.values[space.lanes.clone()].iter().map(|v| v.scaled(&power)).collect();
        for prime in &form.operators {
            let index = self.setting.hecke_primes.iter().position(|l| l == prime);
            let operator = &space.hecke[index.ok_or(Fault::Contradiction("a form has an unknown Hecke operator"))?];
            let (rows, denominator) = matrix::clear_denominators(operator);
            let scale = field.rational(&big::ratio(1, denominator))?;
            let rows = matrix::map(&rows, |entry| field.large_integer(entry));
            values = rows.iter().map(|row| combination(row, &values).scaled(&scale)).collect();
        }
        Ok(values)
    }

    /// The two radicands that Lemma 6 allows for a genus character.
    pub fn radicands(&self, twist: i64) -> [i64; 2] {
        [twist, twist * self.classes.character.order.discriminant].map(small::squarefree_part)
    }

    /// The unit whose square root makes the cocycles of a space rational over Q_p.
    pub fn twist(&self, space: &Space) -> i64 {
        if space.is_twisted { self.setting.epsilon } else { 1 }
    }

    /// The Omega for which a form of weight t on a space has its radicand.
    pub fn omega(&self, form: &PeriodForm, space: &Space) -> Trial<Omega> {
        let inverse = largest(&self.values(form, 1, space)?)?.inverted()?;
        Ok(Omega { inverse, under_root: self.twist(space) * form.radicand })
    }

    /// A form over Omega^multiple sqrt(r), as a linear form over Q_p. None if the balls exclude its radicand r; if they
    /// do not exclude the other one, the digits are too few.
    pub fn linear_form(
        &self,
        omega: &Omega,
        form: &PeriodForm,
        multiple: usize,
        space: &Space,
    ) -> Trial<Option<Vec<Padic>>> {
        let values = self.values(form, multiple, space)?;
        if !self.radicands(form.twist).contains(&form.radicand) {
            return Ok(None);
        }
        let under_root = self.twist(space) * form.radicand * if multiple == 1 { omega.under_root } else { 1 };
        let Some(root) = self.generator.square_root(under_root)? else { return Ok(None) };
        let factor = root.scaled(&self.generator.field.rational(&big::ratio(1, form.radicand))?);
        let factor = factor * omega.inverse.pow(multiple);
        let values: Vec<Local> = values.iter().map(|value| value * &factor).collect();
        if values.iter().any(|value| !value.linear.may_be_zero()) {
            return Ok(None);
        }
        // With the other radicand they would be multiples of the root of d, whose trace is zero.
        if values.iter().all(|value| value.trace().may_be_zero()) {
            return Err(Fault::TooFewDigits);
        }
        Ok(Some(values.into_iter().map(|value| value.constant).collect()))
    }

    /// The same for a form whose radicand must hold.
    pub fn checked_form(&self, omega: &Omega, form: &PeriodForm, multiple: usize, space: &Space) -> Trial<Vec<Padic>> {
        self.linear_form(omega, form, multiple, space)?.ok_or(Fault::Contradiction("a period has another radicand"))
    }

    /// The differentials that a witness defines, up to one scalar. The balls must show that its frame is independent.
    pub fn solve(&self, omega: &Omega, witness: &Witness) -> Trial<Vec<Solved<'a>>> {
        let mut solved: Vec<Solved> = (witness.differentials.iter())
            .map(|column| Solved { space: &self.setting.spaces[column.space], coefficients: Vec::new() })
            .collect();
        for (index, (space, forms)) in self.setting.spaces.iter().zip(&witness.frame).enumerate() {
            let own = || witness.differentials.iter().enumerate().filter(|(_, column)| column.space == index);
            let mut rows: Matrix<Padic> = Vec::new();
            for (j, form) in forms.iter().enumerate() {
                let right = own().map(|(_, column)| self.generator.field.large_integer(&column.values[j]));
                rows.push(self.checked_form(omega, form, 1, space)?.into_iter().chain(right).collect());
            }
            let Echelon { rows, pivots, .. } = Echelon::new(rows, forms.len())?;
            require(pivots.len() == forms.len(), "the forms of the frame are not independent")?;
            let rows: BTreeMap<usize, Vec<Padic>> = pivots.into_iter().zip(rows).collect();
            for (column, (place, _)) in (forms.len()..).zip(own()) {
                solved[place].coefficients = rows.values().map(|row| row[column].clone()).collect();
            }
        }
        Ok(solved)
    }
}
