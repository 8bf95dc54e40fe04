//! Each step refuses a wrong claim, and the balls hold the true values.

use super::*;
use crate::arith::form::Form;
use crate::arith::padic::{Generator, Padic};
use crate::arith::{Rational, big};
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::Error;
use crate::model::Model;
use crate::model::covers::function::Function;
use crate::proof::TateProof;
use crate::quadratic::QuadraticOrder;
use crate::uniformisation::differentials::ClassOrbit;
use crate::uniformisation::precision::Fault;
use crate::verify::{self, Traces};

/// At the least prime of D.
fn setting(label: &str, is_allowed: impl Fn(i64) -> bool) -> Setting {
    let curve: Curve = label.parse().unwrap();
    let genus = Ramification::of(&curve).unwrap().genus(&curve.group);
    let setting = Setting::new(&curve, genus, curve.ramified_primes()[0]).unwrap();
    Setting { character: setting.other_character(is_allowed).unwrap(), ..setting }
}

fn expansions(setting: Setting) -> Expansions {
    Expansions::new(setting, FIRST_DIGITS, verify::canonical::is_left_out).unwrap()
}

#[derive(Clone)]
struct Claim {
    setting: Setting,
    witness: Witness,
    shape: Shape,
}

impl Claim {
    fn new(setting: Setting) -> Self {
        let expansions = expansions(setting);
        let witness = search::witness(&expansions, &expansions.setting).unwrap();
        Self { setting: expansions.setting, witness, shape: expansions.shape }
    }

    fn prove(self, most: usize) -> std::result::Result<HeightProof, Stop> {
        HeightProof::of_witness(self.setting, self.witness, Printed::of(&self.shape), DecimalDigits(most))
    }

    /// The step that refutes it after a change.
    fn refuted(&self, change: impl FnOnce(&mut Self)) -> Step {
        let mut claim = self.clone();
        change(&mut claim);
        let stop = claim.prove(limits::DIGITS).expect_err("a wrong claim is proved");
        assert!(matches!(stop.cause, Error::CheckFailed(_)), "{stop:?}");
        stop.step
    }

    fn canonical(&mut self) -> &mut CanonicalModel {
        let Shape::Canonical(model) = &mut self.shape else { panic!("the model is a cover of a line") };
        model
    }

    /// Replaces the coefficient of each term of the equations.
    fn change_terms(&mut self, change: impl Fn(usize, &[usize], &Integer) -> Integer) {
        for equation in &mut self.canonical().equations {
            *equation = Form::new(equation.terms().enumerate().map(|(k, (m, c))| (m.to_vec(), change(k, m, c))));
        }
    }

    /// Makes the printed model that of the witness, so that a change of the one is a change of the other.
    fn change_covers(&mut self, change: impl FnOnce(&mut DiagonalCovers)) {
        let (Shape::Covers(form), Some(covers)) = (&mut self.shape, &mut self.witness.covers) else {
            panic!("canonical")
        };
        change(covers);
        covers.to_model = Map::identity(covers.covers.len());
        (form.presentation.covers, form.presentation.involutions) = (covers.covers.clone(), Vec::new());
    }
}

#[test]
fn a_wrong_canonical_model_is_refused() {
    let claim = Claim::new(setting("91/7", |_| true));
    let proof = claim.clone().prove(limits::DIGITS).unwrap();
    assert!(proof.held >= proof.needed);
    // The second change is invisible at the digits that the true model needs.
    for shift in [Integer::ONE, Integer::from(7).pow(proof.held)] {
        let changed = |claim: &mut Claim| claim.change_terms(|k, _, c| if k == 0 { c + &shift } else { c.clone() });
        assert_eq!(claim.refuted(changed), Step::Vanishing);
    }
    let signs = claim.clone().canonical().involutions[0].signs.clone();
    for twist in [-1, 2, -7] {
        let power =
            |monomial: &[usize]| Integer::from(twist).pow(monomial.iter().filter(|&&i| signs[i] < 0).count() / 2);
        assert_eq!(claim.refuted(|claim| claim.change_terms(|_, m, c| c * power(m))), Step::Vanishing);
    }
    let mixed = Form::new([(vec![0; 4], Integer::ONE), (vec![0, 0, 0, 2], Integer::ONE)]);
    assert_eq!(claim.refuted(|claim| claim.canonical().equations.push(mixed)), Step::Ideal);
}

#[test]
fn a_wrong_witness_is_refused() {
    let claim = Claim::new(setting("91/7", |_| true));
    let (space, d) = (1, claim.setting.character.order.discriminant);
    assert_eq!(claim.witness.frame[space].len(), 2);
    for factor in [d, -1] {
        let other =
            |form: &mut PeriodForm| form.radicand = crate::arith::small::squarefree_part(form.radicand * factor);
        assert_eq!(claim.refuted(|claim| other(&mut claim.witness.frame[space][0])), Step::Periods);
    }
    assert_eq!(claim.refuted(|c| c.witness.frame[space][1] = c.witness.frame[space][0].clone()), Step::Periods);
    assert_eq!(claim.refuted(|c| c.witness.differentials[1] = c.witness.differentials[2].clone()), Step::Ideal);
    assert_eq!(claim.refuted(|claim| claim.witness.differentials[0].values[0] *= 2), Step::Vanishing);
    assert_eq!(claim.refuted(|claim| _ = claim.witness.conductors.pop()), Step::Conductors);
    assert_eq!(
        claim.refuted(|claim| claim.witness.conductors = vec![claim.witness.conductors[0]; 9]),
        Step::Conductors
    );
    for conductor in [13, 225] {
        assert_eq!(claim.refuted(|claim| claim.witness.conductors = vec![conductor, 293]), Step::Conductors);
    }
}

#[test]
fn labels_and_the_whole_ideal_are_part_of_the_claim() {
    let claim = Claim::new(setting("91", |_| true));
    let exchanged = |claim: &mut Claim| {
        let [first, second, _] = &mut claim.canonical().involutions[..] else { panic!("there are three involutions") };
        std::mem::swap(&mut first.m, &mut second.m);
    };
    assert_eq!(claim.refuted(exchanged), Step::Ideal);

    // These two are not refuted, and must not be proved.
    let mut fewer = claim.clone();
    fewer.canonical().equations.pop();
    for (stop, step) in [(fewer.prove(limits::DIGITS), Step::Ideal), (claim.prove(60), Step::Vanishing)] {
        assert_eq!(stop.unwrap_err().into_gap().unwrap().step, step);
    }
}

#[test]
fn a_wrong_hyperelliptic_model_is_refused() {
    let claim = Claim::new(setting("91/91", |_| true));
    let changed = |covers: &mut DiagonalCovers| covers.covers[0] = &covers.covers[0] + &Polynomial::one();
    assert_eq!(claim.refuted(|claim| claim.change_covers(changed)), Step::Vanishing);
    let odd = |covers: &mut DiagonalCovers| covers.covers[0] = &covers.covers[0] + &Polynomial::x();
    assert_eq!(claim.refuted(|claim| claim.change_covers(odd)), Step::Map);
    // With its scale twisted too, a twist holds at every point.
    for (scale, step) in [(1, Step::Vanishing), (-3, Step::Map)] {
        let twisted = |covers: &mut DiagonalCovers| {
            covers.covers[0] = covers.covers[0].scaled(&(-3).into());
            covers.scales[0] *= Rational::from(scale);
        };
        assert_eq!(claim.refuted(|claim| claim.change_covers(twisted)), step);
    }

    let printed = |change: fn(&mut Vec<Polynomial>, &mut Map)| {
        claim.refuted(|claim| {
            let Shape::Covers(form) = &mut claim.shape else { panic!("the genus is 2") };
            change(&mut form.presentation.covers, &mut form.presentation.involutions[0].1);
        })
    };
    assert_eq!(printed(|covers, _| covers[0] = -&covers[0]), Step::Map);
    assert_eq!(printed(|_, involution| involution.y[0] = involution.y[0].negated()), Step::Map);
}

/// No margin guards against this, since a twist changes no height.
#[test]
fn a_wrong_twist_of_the_rational_structure_is_refused() {
    let right = Claim::new(setting("91/91", |_| true));
    let mut untwisted = right.setting.clone();
    untwisted.spaces.iter_mut().for_each(|space| space.is_twisted = false);
    assert_eq!(right.refuted(|claim| claim.setting = untwisted.clone()), Step::Periods);

    // It gives another curve, whose digits hold as far as they are computed. The true structure refuses that, and so do
    // the point counts.
    let wrong = Claim::new(untwisted);
    assert_eq!(wrong.clone().prove(60).unwrap_err().into_gap().unwrap().step, Step::Vanishing);
    assert_eq!(wrong.refuted(|claim| claim.setting = right.setting.clone()), Step::Periods);
    let Shape::Covers(form) = &wrong.shape else { panic!("the genus is 2") };
    let checks = verify::check_model(&wrong.setting.curve, &Traces::default(), &form.presentation.covers).unwrap();
    assert!(checks.iter().any(|check| check.name == "point counts" && !check.passed));
}

#[test]
fn every_point_of_a_conductor_is_needed_and_so_is_the_right_character() {
    let mut claim = Claim::new(setting("91/7", |d| QuadraticOrder { discriminant: d }.ideal_classes().count() == 3));
    let model = claim.canonical().clone();
    let (tested, witness) = (Tested::Canonical(&model), &claim.witness);
    let outcome = |setting: &Setting, change: fn(&mut Evaluation)| {
        let step = Cell::new(Step::Frame);
        let held = setting.with_batches([FIRST_DIGITS; 2], |system, _| {
            let mut evaluation = tested.evaluation(setting, &system, 2, witness)?;
            change(&mut evaluation);
            Ok(tested.held(&evaluation, witness, &step))
        });
        held.unwrap().0.map(drop).map_err(|fault| (matches!(fault, Fault::Contradiction(_)), step.get()))
    };
    assert_eq!(outcome(&claim.setting, |_| ()), Ok(()));
    let changes: [fn(&mut Evaluation); 3] = [
        |evaluation| _ = evaluation.orbits.values_mut().last().unwrap().pop(),
        |evaluation| _ = evaluation.samples.values_mut().last().unwrap().pop(),
        |evaluation| {
            let samples = evaluation.samples.values_mut().last().unwrap();
            samples[0].0.germ = samples[1].0.germ.clone();
        },
    ];
    for change in changes {
        assert_eq!(outcome(&claim.setting, change), Err((true, Step::Conductors)));
    }

    let mut conjugate = claim.setting.clone();
    conjugate.character.generators.iter_mut().for_each(|step| step.value.imaginary *= Rational::from(-1));
    let checked = conjugate.with_integrals([FIRST_DIGITS; 2], |integrals| {
        Ok(Evaluation::new(&conjugate, &conjugate.character, integrals.atlas)?.check_character(integrals))
    });
    assert!(matches!(checked.unwrap().0, Err(Fault::Contradiction(_))));
}

/// Seven cocycles fill the lanes of the vector kernel, and fewer share a block with other edges.
#[test]
fn the_balls_of_the_coefficients_contain_those_of_a_far_higher_precision() {
    for (label, ramified) in [("158", false), ("142/71", true), ("91", true), ("91/91", false), ("141/star", true)] {
        let p = label.parse::<Curve>().unwrap().ramified_primes()[0];
        let setting = setting(label, |d| (d % p == 0) == ramified);
        let balls = |digits: usize| {
            let (jets, exponents) = setting
                .with_integrals([DecimalDigits(digits); 2], |integrals| {
                    let d = setting.character.order.discriminant;
                    let generator = Generator::of_discriminant(integrals.atlas.field(), d.into());
                    let classes = ClassOrbit::new(integrals.atlas, &setting.character, &generator)?;
                    let points = classes.of_conductor(classes.conductors().nth(1).unwrap())?;
                    Ok(points
                        .iter()
                        .take(3)
                        .map(|point| integrals.jets(&point.germ, 4))
                        .collect::<std::result::Result<Vec<_>, _>>()?)
                })
                .unwrap();
            let balls = jets.into_iter().flatten().flatten().flat_map(|value| [value.constant, value.linear]);
            (balls.collect::<Vec<Padic>>(), exponents[0] as i64)
        };
        let (fine, _) = balls(200);
        for digits in [1, 20, 40, 65] {
            let (coarse, exponent) = balls(digits);
            assert!(coarse.len() == fine.len() && coarse.iter().any(|ball| !ball.may_be_zero()));
            for (coarse, fine) in coarse.iter().zip(&fine) {
                assert_eq!(coarse.precision(), exponent - i64::from(exponent.ilog(p)));
                let [own, other] = [coarse, fine].map(|ball| {
                    let (residue, pole) = ball.centre();
                    residue * Integer::from(p).pow((exponent - pole) as usize)
                });
                assert!(
                    big::divides(&Integer::from(p).pow((exponent + coarse.precision()) as usize), &(own - other)),
                    "{label}"
                );
            }
        }
    }
}

fn elliptic(label: &str, coefficients: [i64; 5], involutions: &[(i64, Map)]) -> std::result::Result<(), Step> {
    let model = Model::from_weierstrass_coefficients(coefficients.map(Integer::from));
    TateProof::of_model(&label.parse().unwrap(), &model, involutions).map(drop).map_err(|stop| {
        assert!(matches!(stop.cause, Error::CheckFailed(_)), "{stop:?}");
        stop.step
    })
}

/// The period of the first wrong curve is q^(1/2), and that of the second is -q. No point count tells them from the right one.
#[test]
fn the_period_of_an_isogenous_curve_is_refused() {
    let [star, cover] = [[1, 0, 0, -700, 7056], [1, 0, 0, -60, 16]];
    assert_eq!([star, cover].map(|model| elliptic("14.17/star", model, &[])), [Ok(()), Err(Step::TatePeriod)]);
    assert_eq!([star, cover].map(|model| elliptic("14.17/2,119", model, &[])), [Err(Step::TatePeriod), Ok(())]);
    let models = [[1, 0, 0, -374, 2724], [1, 0, 0, 2546, -20212]];
    assert_eq!(models.map(|model| elliptic("6.209/star", model, &[])), [Ok(()), Err(Step::TatePeriod)]);

    // A twist has the same period. The other curve of conductor 91 is not split at its primes.
    assert_eq!(elliptic("14.17/star", [1, -1, 0, -6300, -190512], &[]), Err(Step::Isogeny));
    assert_eq!(elliptic("91/star", [0, 0, 1, 1, 0], &[]), Err(Step::Isogeny));
}

#[test]
fn a_wrong_involution_in_genus_one_is_refused() {
    let Shape::Covers(form) = expansions(setting("14.17/2,119", |_| true)).shape else { panic!("the genus is 1") };
    let (m, map) = form.presentation.involutions[0].clone();
    let outcome = |m: i64, map: &Map| elliptic("14.17/2,119", [1, 0, 0, -60, 16], &[(m, map.clone())]);
    assert_eq!(outcome(m, &map), Ok(()));
    assert_eq!(outcome(2, &map), Err(Step::Labels));
    for wrong in [Map { y: vec![map.y[0].negated()], ..map }, Map { x: Function::x(), y: vec![Function::y(0, -1)] }] {
        assert_eq!(outcome(m, &wrong), Err(Step::Labels));
    }
}
