//! The proof of a canonical model: each equation vanishes at the CM points, and the equations are the whole ideal.

use std::collections::{BTreeMap, HashMap};

use super::bound::Bound;
use super::evaluation::{Evaluation, Jets, Solved, largest};
use super::{Witness, vanishing_order};
use crate::arith::form::Form;
use crate::arith::padic::{Local, PadicAlgebra};
use crate::arith::{Integer, big};
use crate::error::{Result, certify, fail};
use crate::limits;
use crate::linear::relations;
use crate::model::projective::CanonicalModel;
use crate::model::projective::modular::reduction_primes;
use crate::quaternion::atkin_lehner::Character;
use crate::uniformisation::differentials::Setting;
use crate::uniformisation::precision::Trial;
use crate::verify::canonical::is_left_out;

/// The n such that the equations are sections of the n-th power of the canonical bundle, or of lower ones.
pub fn degree(model: &CanonicalModel) -> usize {
    model.equations.iter().map(Form::degree).max().unwrap_or(0)
}

/// The exact part. The differentials are a basis, each equation has one character, and the involutions have their signs.
/// Modulo one prime the equations define a smooth curve with the Hilbert function of a canonical one. That curve is
/// irreducible, so it holds no curve of half its degree, and the true curve is not hyperelliptic.
pub fn check(setting: &Setting, witness: &Witness, model: &CanonicalModel) -> Result<()> {
    let spaces: Vec<usize> = witness.differentials.iter().map(|column| column.space).collect();
    certify!(
        model.genus == setting.genus && spaces.len() == model.genus,
        "the coordinates are not as many as the genus"
    );
    for (index, forms) in witness.frame.iter().enumerate() {
        let own = witness.differentials.iter().filter(|column| column.space == index);
        let block: Vec<Vec<Integer>> = own.map(|column| column.values.clone()).collect();
        certify!(relations::rank_modulo(&block, relations::PRIME) == forms.len(), "the coordinates are not a basis");
    }

    let characters: Vec<Character> = spaces.iter().map(|&space| setting.spaces[space].character).collect();
    for equation in &model.equations {
        let mut own =
            equation.terms().map(|(monomial, _)| monomial.iter().fold(Character::ONE, |c, &i| c * characters[i]));
        let first = own.next();
        certify!(own.all(|other| Some(other) == first), "the equation {equation} has more than one character");
    }
    for involution in &model.involutions {
        let w = setting.curve.involution(involution.m);
        let signs = characters.iter().map(|character| character.value(w));
        certify!(signs.eq(involution.signs.iter().copied()), "the signs of w_{} are not those of w_{0}", involution.m);
    }

    let good = reduction_primes().filter(|l| !setting.curve.primes().contains(l));
    if good.skip(2).take(limits::PROOF_REDUCTIONS).all(|l| is_left_out(model, l)) {
        fail!(OutOfReach, "the equations are not shown to define a smooth canonical curve modulo any small prime");
    }
    Ok(())
}

/// The logarithm of the largest |Q| (B C_1(q))^n at a conductor.
pub fn height(bound: &Bound, witness: &Witness, model: &CanonicalModel, conductor: i64) -> f64 {
    let point = bound.of_witness(witness) + bound.coefficient(1, conductor);
    let of_value = |equation: &Form| {
        let length: Integer = equation.terms().map(|(_, coefficient)| big::abs(coefficient)).sum();
        big::log2(&length) + equation.degree() as f64 * point
    };
    model.equations.iter().map(of_value).fold(0.0, f64::max)
}

/// An exponent of p that divides every equation at a point, once one of its coordinates is 1.
pub fn held(evaluation: &Evaluation, coordinates: &[Solved], model: &CanonicalModel, jets: &Jets) -> Trial<i64> {
    let point: Vec<Local> = coordinates.iter().map(|coordinate| coordinate.at(jets, 1)).collect();
    let scale = largest(&point)?.inverted()?;
    let point: Vec<Local> = point.iter().map(|value| value * &scale).collect();
    let field = scale.constant.field();
    // The terms of one character agree in whether a root of epsilon is left over, and it is a unit.
    let product = |monomial: &[usize]| {
        let roots = monomial.iter().filter(|&&i| coordinates[i].space.is_twisted).count();
        let twist = field.large_integer(&Integer::from(evaluation.setting.epsilon).pow(roots / 2));
        monomial.iter().fold(point[0].like(twist, field.integer(0)), |product, &i| product * &point[i])
    };
    let mut products: HashMap<&[usize], Local> = HashMap::new();
    let mut held = i64::MAX;
    for equation in &model.equations {
        // Few coefficients are distinct.
        let mut sums: BTreeMap<&Integer, Local> = BTreeMap::new();
        for (monomial, coefficient) in equation.terms() {
            let term = &*products.entry(monomial).or_insert_with(|| product(monomial));
            sums.entry(coefficient).and_modify(|sum| *sum = &*sum + term).or_insert_with(|| term.clone());
        }
        let terms = sums.iter().map(|(coefficient, sum)| sum.scaled(&field.large_integer(coefficient)));
        if let Some(value) = terms.reduce(|sum, term| sum + term) {
            held = held.min(vanishing_order(&value)?);
        }
    }
    Ok(held)
}
