//! The search for a witness with a low bound, at the precision that gave the model. None of this is trusted.
//!
//! The bound has the product of the sizes of the forms, so on each character the smallest independent ones are taken.
//! Only a form that is taken need have its Hecke translates tried.

use super::bound::Bound;
use super::evaluation::{Evaluation, Omega, Solved};
use super::hyperelliptic::{DiagonalCovers, Functions};
use super::{Column, PeriodForm, Tested, Witness};
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Padic, PadicAlgebra};
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::DecimalDigits;
use crate::arith::ring::Ring;
use crate::arith::{Integer, Rational, big, recognition};
use crate::error::{Error, Result};
use crate::limits;
use crate::linear::relations;
use crate::model::Shape;
use crate::model::covers::function::Map;
use crate::model::covers::normal_form::NormalForm;
use crate::uniformisation::differentials::{Basis, Expansions, Hyperelliptic, Setting, Space};
use crate::uniformisation::points::ambiguous_orders;
use crate::uniformisation::precision::{Fault, Trial};

/// A form of weight t, with its values on the basis of its space.
type Valued = (PeriodForm, Vec<Rational>);

struct FrameSearch<'a> {
    basis: &'a Basis<'a>,
    evaluation: Evaluation<'a>,
    bound: Bound,
    /// The Omega of the first form, and the inverse of one of its values.
    scale: Option<(Omega, Padic)>,
}

fn out_of_conductors() -> Fault {
    Fault::Exact(Error::OutOfReach(format!(
        "the conductors up to the limit of {} do not suffice",
        limits::PROOF_CONDUCTOR
    )))
}

/// Some rational columns, scaled together to coprime integers.
fn integral(columns: &[(usize, Vec<Rational>)]) -> Vec<Column> {
    let (values, _) = matrix::clear_denominators(&columns.iter().map(|(_, values)| values.clone()).collect::<Vec<_>>());
    let content = big::content(values.iter().flatten());
    let values = matrix::map(&values, |value| value / &content);
    columns.iter().zip(values).map(|(&(space, _), values)| Column { space, values }).collect()
}

/// The bound counts the length of each F, so a square factor of it is left to y.
fn without_squares(mut curve: Hyperelliptic) -> Result<Hyperelliptic> {
    for cover in &mut curve.covers {
        let (_, root) = big::split_square(&big::content(cover.polynomial.coefficients()))?;
        cover.polynomial = Polynomial::new(cover.polynomial.coefficients().iter().map(|c| c / root.pow(2)));
    }
    Ok(curve)
}

impl<'a> FrameSearch<'a> {
    fn conductors(&self) -> Vec<i64> {
        self.evaluation.classes.conductors().take_while(|&q| q <= limits::PROOF_CONDUCTOR).collect()
    }

    /// The periods of one conductor that do not vanish on a space, with their radicands and as linear forms.
    fn periods(&mut self, conductor: i64, multiple: usize, space: &Space) -> Trial<Vec<(PeriodForm, Vec<Padic>)>> {
        self.evaluation.evaluate(self.basis.integrals, conductor, multiple * self.bound.weight)?;
        let evaluation = &self.evaluation;
        let mut found = Vec::new();
        for period in evaluation.classes.periods(conductor, multiple, &evaluation.orbits[&conductor]) {
            let mut parts =
                period.values[space.lanes.clone()].iter().flat_map(|value| [&value.constant, &value.linear]);
            if parts.try_fold(true, |all, part| Trial::Ok(all && recognition::vanishes(part, 0)?))? {
                continue;
            }
            let form = |radicand| PeriodForm { conductor, twist: period.twist, radicand, operators: Vec::new() };
            let forms = evaluation.radicands(period.twist).map(form);
            if self.scale.is_none() {
                let omega = evaluation.omega(&forms[0], space)?;
                let values = self.on_basis(0, &evaluation.checked_form(&omega, &forms[0], 1, space)?);
                let largest = values.iter().min_by_key(|value| value.valuation()).expect("a space is not zero");
                self.scale = Some((omega, largest.inverse()?));
            }
            let (omega, _) = self.scale.as_ref().expect("it was set");
            for form in forms {
                found.extend(evaluation.linear_form(omega, &form, multiple, space)?.map(|values| (form, values)));
            }
        }
        Ok(found)
    }

    fn on_basis(&self, space: usize, form: &[Padic]) -> Vec<Padic> {
        self.basis.parts[space].coefficients.iter().map(|row| form[0].field().dot(row.iter().zip(form))).collect()
    }

    /// The smallest independent forms on one space.
    fn block(&mut self, index: usize) -> Trial<Vec<Valued>> {
        let (setting, part) = (self.basis.setting, &self.basis.parts[index]);
        let mut conductors = self.conductors().into_iter().peekable();
        let (mut chosen, mut waiting): (Vec<Valued>, Vec<Valued>) = Default::default();
        let mut rows: Matrix<Integer> = Vec::new();
        while chosen.len() < part.coefficients.len() {
            let conductor = *conductors.peek().ok_or_else(out_of_conductors)?;
            let size = |form: &PeriodForm| self.bound.size(form, 1);
            waiting.sort_by(|(a, _), (b, _)| size(a).total_cmp(&size(b)));
            let next = size(&PeriodForm { conductor, twist: 1, radicand: 1, operators: Vec::new() });
            if waiting.first().is_none_or(|(form, _)| size(form) > next) {
                conductors.next();
                for (form, values) in self.periods(conductor, 1, &setting.spaces[index])? {
                    let (_, scale) = self.scale.as_ref().expect("a period sets it");
                    let values =
                        self.on_basis(index, &values).into_iter().map(|v| recognition::rational(&(&v * scale)));
                    waiting.push((form, values.collect::<Option<_>>().ok_or(Fault::TooFewDigits)?));
                }
                continue;
            }
            let (form, values) = waiting.remove(0);
            rows.truncate(chosen.len());
            rows.push(big::clear_denominators(&values).0);
            if relations::rank_modulo(&rows, relations::PRIME) == rows.len() {
                for (&prime, operator) in setting.hecke_primes.iter().zip(&part.arithmetic.hecke) {
                    let operators = [&form.operators[..], &[prime]].concat();
                    let image = matrix::combination(&values, &matrix::transpose(operator));
                    waiting.push((PeriodForm { operators, ..form }, image));
                }
                chosen.push((form, values));
            }
        }
        Ok(chosen)
    }

    /// The first conductors that have more than so many points, among those that can be used.
    fn enough_conductors(
        &mut self,
        zeros: usize,
        mut is_usable: impl FnMut(&mut Evaluation, i64) -> Trial<bool>,
    ) -> Trial<Vec<i64>> {
        let mut chosen = Vec::new();
        for conductor in self.conductors().into_iter().skip(1) {
            chosen.extend(is_usable(&mut self.evaluation, conductor)?.then_some(conductor));
            if chosen.iter().map(|&q| self.bound.points(q)).sum::<usize>() > zeros {
                return Ok(chosen);
            }
        }
        Err(out_of_conductors())
    }

    /// The first period of weight 2t that does not vanish on a differential.
    fn doubled(&mut self, differential: &Solved) -> Trial<PeriodForm> {
        for conductor in self.conductors() {
            for (form, values) in self.periods(conductor, 2, differential.space)? {
                if !values[0].field().dot(values.iter().zip(&differential.coefficients)).may_be_zero() {
                    return Ok(form);
                }
            }
        }
        Err(out_of_conductors())
    }

    /// Completes a witness whose differentials give some covers, and finds the square of each R from one point.
    fn complete_covers(&mut self, witness: &mut Witness, curve: &Hyperelliptic, form: &NormalForm) -> Trial<()> {
        let start = curve.presentation(&self.basis.setting.curve);
        let to_model = start.onwards_to(&form.presentation, &start.covers, Map::identity(start.covers.len()))?;
        let (omega, _) = self.scale.as_ref().expect("the frame sets it");
        let differentials = self.evaluation.solve(omega, witness)?;
        let doubled = self.doubled(&differentials[0])?;
        let functions = Functions::new(&self.evaluation, witness, &doubled, &differentials)?;
        let integrals = self.basis.integrals;
        let mut covers = DiagonalCovers { doubled, covers: start.covers, scales: Vec::new(), to_model };
        witness.conductors =
            self.enough_conductors(Tested::Covers(&covers).zeros(self.basis.setting.genus), |evaluation, q| {
                evaluation.sample(integrals, q, 2)?;
                Ok(!evaluation.samples[&q].iter().any(|(_, jets)| functions.may_have_pole(jets)))
            })?;
        for (index, cover) in covers.covers.iter().enumerate() {
            let mut points = witness.conductors.iter().flat_map(|q| &self.evaluation.samples[q]);
            let scale = points.find_map(|(_, jets)| {
                let [value, square] = functions.sides(index, cover, jets).ok()?;
                recognition::rational(&(value * square.inverted().ok()?).constant)
            });
            covers.scales.push(scale.ok_or(Fault::TooFewDigits)?);
        }
        witness.covers = Some(covers);
        Ok(())
    }
}

/// The prime of D at which many digits cost least, if that is well below their cost at the prime of a setting.
///
/// The edges are about (p + 1)/(p - 1) times a constant, and each has p substitutions. At given digits the coefficients
/// of a tail are as many as 1/log p. The products of a substitution grow like that number, and its sums like the square.
pub fn cheaper_prime(setting: &Setting) -> Option<i64> {
    let cost = |&prime: &i64| {
        let p = prime as f64;
        p * (p + 1.0) / (p - 1.0) * (1.0 + p.log2()) / p.log2().powi(2)
    };
    let best = setting.curve.ramified_primes().iter().copied().min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
    (1.3 * cost(&best) < cost(&setting.graph.prime)).then_some(best)
}

/// The same setting with a field of weight 1, if there is one. The digits grow like the weight, and the time like their cube.
pub fn of_least_weight(setting: &Setting) -> Setting {
    let lighter = (setting.character.weight > 1).then(|| {
        let fields: Vec<i64> = ambiguous_orders(usize::MAX).map(|order| order.discriminant).collect();
        setting.other_character(|d| fields.contains(&d)).ok()
    });
    Setting { character: lighter.flatten().unwrap_or_else(|| setting.character.clone()), ..setting.clone() }
}

/// A witness for the model of some expansions, with the CM field of a setting.
pub fn witness(expansions: &Expansions, setting: &Setting) -> Result<Witness> {
    let exponent = expansions.attempts[expansions.attempts.len() - 1];
    let digits = DecimalDigits((exponent as f64 * (setting.graph.prime as f64).log10()) as usize);
    expansions.with_coordinates(digits, |mut basis| {
        let covers = match &expansions.shape {
            Shape::Canonical(_) => None,
            Shape::Covers(_) => Some(without_squares(Hyperelliptic::new(&mut basis)?)?),
        };
        let evaluation = Evaluation::new(basis.setting, &setting.character, basis.integrals.atlas)?;
        let bound = Bound::new(&setting.curve, &setting.character);
        let mut search = FrameSearch { basis: &basis, evaluation, bound, scale: None };
        let blocks = (0..setting.spaces.len()).map(|index| search.block(index)).collect::<Trial<Vec<_>>>()?;

        // A combination of the basis lies in one space, and has these values on the forms there.
        let column = |row: &Vec<Rational>| {
            let own = |space: &Space| &row[space.lanes.clone()];
            let index = setting.spaces.iter().position(|space| own(space).iter().any(|entry| !entry.is_zero()));
            let index = index.expect("a differential is not zero");
            let values: Matrix<Rational> = blocks[index].iter().map(|(_, values)| values.clone()).collect();
            (index, matrix::combination(own(&setting.spaces[index]), &matrix::transpose(&values)))
        };
        let columns = |rows: &[Vec<Rational>]| integral(&rows.iter().map(column).collect::<Vec<_>>());
        let frame = matrix::map(&blocks, |(form, _)| form.clone());
        let mut witness = Witness { frame, differentials: Vec::new(), conductors: Vec::new(), covers: None };
        match (&expansions.shape, &covers) {
            (Shape::Canonical(model), _) => {
                witness.differentials = columns(&matrix::identity(setting.genus));
                witness.conductors =
                    search.enough_conductors(Tested::Canonical(model).zeros(setting.genus), |_, _| Ok(true))?;
            }
            (Shape::Covers(form), curve) => {
                let curve = curve.as_ref().expect("it was found above");
                witness.differentials = columns(&curve.line[..2]);
                witness.differentials.extend(curve.covers.iter().flat_map(|cover| columns(&cover.differentials[..1])));
                search.complete_covers(&mut witness, curve, form)?;
            }
        }
        Ok(witness)
    })
}
