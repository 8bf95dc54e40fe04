//! The formula holds far beyond what the proofs use, and each step can fail.

use std::sync::Arc;

use super::*;
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::curve::genus::Ramification;
use crate::intersection::cycle_degree;
use crate::model::Model;
use crate::model::covers::function::Function;
use crate::model::covers::normal_form::NormalForm;
use crate::quadratic::QuadraticOrder;

/// Curves with N = 1, with extra units, with a prime and a square in N, with split loci, and with four primes in D.
const SAMPLES: [&str; 8] = ["206", "39", "6.35", "10.9", "21.4", "15.8", "6.25", "330"];

/// The level of the last star line is 4,290.
fn star_lines() -> Vec<Curve> {
    let pairs = (6..4300).flat_map(|d| (1..=4300 / d).filter_map(move |n| Curve::new(d, n, &[]).ok()));
    pairs.filter(|curve| Ramification::of(curve).unwrap().star_genus() == 0).collect()
}

struct Case {
    curve: Curve,
    line: Uniformisation,
    proof: TowerProof,
}

impl Case {
    fn at(curve: &Curve, prime: i64) -> Self {
        let line = Uniformisation::new(curve, prime, star_line::DEFAULT_DIGITS).unwrap();
        let proof = TowerProof::new(curve, &line).unwrap().unwrap_or_else(|gap| panic!("{curve}: {gap}"));
        Self { curve: curve.clone(), line, proof }
    }

    fn of(label: &str) -> Self {
        let curve: Curve = label.parse().unwrap();
        Self::at(&curve, curve.ramified_primes()[0])
    }

    /// The step that refutes an altered claim.
    fn refutation(&self, alter: impl FnOnce(&mut Claim)) -> Step {
        let mut claim = self.proof.claim.clone();
        alter(&mut claim);
        match TowerProof::of_claim(&self.curve, &self.line.graph, claim, DecimalDigits(limits::DIGITS)) {
            Err(Stop { step, cause: Error::CheckFailed(_) }) => step,
            other => panic!("{}: {:?}", self.curve, other.map(drop)),
        }
    }

    /// The same for a claim that is altered in the coordinate s.
    fn normalised_refutation(&self, alter: impl FnOnce(&mut [CmDivisor])) -> Step {
        self.refutation(|claim| {
            claim.loci = claim.normalised_loci().unwrap();
            claim.change = Mobius::identity();
            alter(&mut claim.loci);
        })
    }

    fn modulus(&self) -> Integer {
        Integer::from(self.proof.prime).pow(self.proof.separation.needed)
    }

    /// The index of the branch locus of highest degree.
    fn largest_branch(&self) -> usize {
        let branch = self.proof.claim.loci.iter().enumerate().filter(|(_, locus)| locus.parts[0].fixed_by > 1);
        branch.max_by_key(|(_, locus)| locus.parts[0].form.degree).unwrap().0
    }

    /// The congruence alone, for loci in the coordinate s.
    fn congruence(&self, loci: &[CmDivisor], needed: usize, digits: [usize; 2]) -> Result<usize> {
        let points = loci::check_degrees(&self.curve, &self.line.graph, loci)?;
        loci::check_congruence(&self.line.graph, points, loci, needed, digits.map(DecimalDigits))
    }

    fn normal_form(&self, quotient: &Curve) -> NormalForm {
        NormalForm::new(&self.line.tower, quotient, || self.line.rational_points()).unwrap()
    }
}

fn moved(form: &mut BinaryForm, power: usize, amount: &Integer) {
    form.polynomial = &form.polynomial + &Polynomial::x().pow(power).scaled(amount);
}

#[test]
fn every_prime_proves_the_same_claim_and_obeys_the_formula() {
    for label in SAMPLES {
        let first = Case::of(label);
        for prime in first.curve.ramified_primes() {
            let case = Case::at(&first.curve, prime);
            assert_eq!((case.proof.prime, &case.proof.claim.loci), (prime, &first.proof.claim.loci));
            assert!(relations::check(&Pairing::new(&case.curve).unwrap(), &many_loci(&case, 10)).is_ok(), "{label}");
        }
    }
}

/// The loci of a proof, and so many more of small degree, of any conductor.
fn many_loci(case: &Case, more: usize) -> Vec<CmDivisor> {
    let known = &case.proof.claim.loci;
    let is_small = |&(order, class_number): &(QuadraticOrder, i64)| {
        let degree = cycle_degree(&case.curve, order, class_number);
        !degree.is_zero() && degree <= big::ratio(4, 1) && known.iter().all(|locus| locus.order != order)
    };
    let orders: Vec<_> = star_line::searched_orders().filter(is_small).map(|(order, _)| order).take(more).collect();
    [known.clone(), claim::divisors(&case.curve, &case.line, &orders).unwrap()].concat()
}

#[test]
fn the_formula_gives_many_more_resultants() {
    let mut resultants = 0;
    for curve in star_lines() {
        let loci = many_loci(&Case::at(&curve, curve.ramified_primes()[0]), 20);
        let relations =
            relations::check(&Pairing::new(&curve).unwrap(), &loci).unwrap_or_else(|e| panic!("{curve}: {e}"));
        resultants += relations.len();
    }
    assert!(resultants > 90_000, "{resultants}");
}

#[test]
fn a_wrong_exponent_is_seen_at_each_prime() {
    for label in SAMPLES {
        let case = Case::of(label);
        let loci = many_loci(&case, 6);
        let right = relations::check(&Pairing::new(&case.curve).unwrap(), &loci).unwrap();
        for l in case.curve.primes().into_iter().chain([13, 10_007]) {
            let mut wrong = right.clone();
            *wrong.last_mut().unwrap().exponents.entry(l).or_default() += big::ratio(1, 1);
            assert!(matches!(relations::compare(&loci, &wrong), Err(Error::CheckFailed(_))), "{label} at {l}");
        }
    }
}

#[test]
fn the_terms_of_the_graphs_are_needed() {
    let case = Case::of("206");
    let loci = &case.proof.claim.loci;
    let mut relations = case.proof.relations.clone();
    for Relation { loci: [i, j], exponents } in &mut relations {
        *exponents = crate::intersection::meetings(&case.curve, loci[*i].order, loci[*j].order);
        exponents
            .values_mut()
            .for_each(|exponent| *exponent *= big::ratio(loci[*i].multiple() * loci[*j].multiple(), 1));
    }
    let refusal = Error::CheckFailed("the resultants are not those of the formula at 2".into());
    assert_eq!(relations::compare(loci, &relations), Err(refusal));
}

#[test]
fn a_coefficient_moved_by_the_modulus_is_refused() {
    for case in SAMPLES.map(Case::of) {
        for (index, locus) in case.proof.claim.loci.iter().enumerate().skip(3) {
            for (part, power) in locus.parts.iter().enumerate().flat_map(|(a, p)| [(a, 0), (a, p.form.degree - 1)]) {
                let alter = |loci: &mut [CmDivisor]| moved(&mut loci[index].parts[part].form, power, &case.modulus());
                assert_eq!(case.normalised_refutation(alter), Step::Relations);
            }
        }
    }
}

#[test]
fn a_translated_coordinate_is_refused() {
    for case in SAMPLES.map(Case::of) {
        // The translates have the right resultants and the right digits modulo p^M.
        let translation = Mobius::new([1.into(), case.modulus(), 0.into(), 1.into()]);
        let translate = |loci: &mut [CmDivisor]| loci.iter_mut().for_each(|l| *l = l.transformed(&translation));
        let mut loci = case.proof.claim.normalised_loci().unwrap();
        translate(&mut loci);
        assert!(relations::check(&Pairing::new(&case.curve).unwrap(), &loci).is_ok());
        assert_eq!(case.normalised_refutation(translate), Step::Coordinate);
    }
}

#[test]
fn a_squared_or_missing_branch_polynomial_is_refused() {
    for case in SAMPLES.map(Case::of) {
        let index = case.largest_branch();
        let square = |claim: &mut Claim| {
            let form = &mut claim.loci[index].parts[0].form;
            *form = BinaryForm::product([&*form, &*form]);
        };
        assert_eq!(case.refutation(square), Step::Degrees);
        assert_eq!(case.refutation(|claim| claim.loci[index].parts[0].fixed_by = 1), Step::Degrees);
        assert_eq!(case.refutation(|claim| claim.loci.push(claim.loci[index].clone())), Step::Degrees);
        assert_eq!(case.refutation(|claim| drop(claim.loci.remove(index))), Step::Completeness);
    }
}

#[test]
fn exchanged_loci_are_refused() {
    let mut exchanges = 0;
    for case in SAMPLES.map(Case::of) {
        let loci = &case.proof.claim.loci;
        let pairs = (0..loci.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        for (i, j) in pairs.filter(|&(i, j)| loci[i].parts[0].form.degree == loci[j].parts[0].form.degree).take(30) {
            let step = case.refutation(|claim| {
                claim.loci[i].parts[0].form = loci[j].parts[0].form.clone();
                claim.loci[j].parts[0].form = loci[i].parts[0].form.clone();
            });
            assert_eq!(step, if i < 3 { Step::Coordinate } else { Step::Relations });
            exchanges += usize::from(i >= 3);
        }
    }
    assert!(exchanges > 10);
}

#[test]
fn a_wrong_twist_is_refused() {
    for case in SAMPLES.map(Case::of) {
        for (index, factor) in (0..case.curve.rank()).zip([-1, 2, case.proof.claim.anchor.discriminant, 0]) {
            assert_eq!(case.refutation(|claim| claim.twists[index] *= factor), Step::Twists);
        }
        let branch_point = case.proof.claim.loci[case.largest_branch()].order;
        assert_eq!(case.refutation(|claim| claim.anchor = branch_point), Step::Twists);
    }
}

#[test]
fn too_few_digits_prove_nothing() {
    // One word holds 48 bits, of which the descent loses more than can be spared.
    let case = Case::of("206");
    let stop = TowerProof::of_claim(&case.curve, &case.line.graph, case.proof.claim.clone(), DecimalDigits(1));
    assert_eq!(stop.unwrap_err().into_gap().unwrap().step, Step::Congruence);
}

#[test]
fn the_digits_that_are_held_are_right_and_all_compared() {
    for case in SAMPLES.map(Case::of) {
        let loci = case.proof.claim.normalised_loci().unwrap();
        let held: Vec<usize> =
            [14, 28, 42, 70, 140].map(|digits| case.congruence(&loci, 1, [digits; 2]).unwrap()).into();
        assert!(held.is_sorted() && held[1] == case.proof.held, "{held:?}");
        assert!(matches!(case.congruence(&loci, held[1] + 1, [28; 2]), Err(Error::OutOfReach(_))));
        assert_eq!(case.congruence(&loci, held[1] + 1, [28, 100]), Ok(held[2]));

        let last_digit = Integer::from(case.proof.prime).pow(held[1] - 1);
        for index in 1..loci.len() {
            let mut wrong = loci.clone();
            moved(&mut wrong[index].parts.last_mut().unwrap().form, 0, &last_digit);
            assert!(matches!(case.congruence(&wrong, 1, [28; 2]), Err(Error::CheckFailed(_))));
        }
    }
}

#[test]
fn too_few_loci_leave_a_gap() {
    let case = Case::of("206");
    let mut claim = case.proof.claim.clone();
    claim.loci.pop();
    let stop = TowerProof::of_claim(&case.curve, &case.line.graph, claim, DecimalDigits(limits::DIGITS));
    let gap = stop.unwrap_err().into_gap().unwrap();
    assert!(gap.to_string().starts_with("the step `uniqueness` could not be completed"), "{gap}");
}

#[test]
fn a_wrong_model_or_map_is_refused() {
    for label in ["206", "57", "6.25", "14/7"] {
        let quotient: Curve = label.parse().unwrap();
        let case = Case::of(&quotient.top().to_string());
        let form = case.normal_form(&quotient);
        let proof = QuotientProof::new(Arc::new(case.proof), &quotient, &form).unwrap();
        let is_refused = |alter: &dyn Fn(&mut QuotientProof, &mut NormalForm)| {
            let mut altered = (proof.clone(), form.clone());
            alter(&mut altered.0, &mut altered.1);
            matches!(altered.0.check(&altered.1), Err(Error::CheckFailed(_)))
        };
        assert!(!is_refused(&|_, _| ()));
        assert!(is_refused(
            &|_, form| form.model = Model::from_covers(&Vec::from_iter(form.model.covers().iter().map(|f| -f)))
        ));
        assert!(is_refused(&|proof, _| proof.from_model.y[0] = proof.from_model.y[0].negated()));
        assert!(is_refused(&|proof, _| proof.to_model.x = proof.to_model.x.plus(&Function::x())));
        assert!(is_refused(&|proof, _| proof.involutions[0].0 = 1));
        assert!(is_refused(&|_, form| form.presentation.star = Some(proof.from_model.x.negated())));
    }
}
