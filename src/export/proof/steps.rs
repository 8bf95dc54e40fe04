//! A proof over a star line step by step, from the very values that it checked.

use super::{Step, character_label, own_maps, tower_variables};
use crate::arith::Rational;
use crate::export::formula::{Notation::Text, count, in_t, list, prime_powers, tower_equations};
use crate::intersection::Exponents;
use crate::model::Model;
use crate::model::covers::equation::standard_variables;
use crate::model::covers::function::Function;
use crate::proof::{CmDivisor, QuotientProof, Separation, TowerProof};
use crate::quaternion::atkin_lehner::Subgroup;

/// One line on what a proof rests on.
pub fn summary(proof: &QuotientProof) -> String {
    let TowerProof { claim, relations, prime, separation, held, .. } = &*proof.tower;
    format!(
        "{} resultants of {} CM loci fix their polynomials from the digits modulo {prime}^{}; they hold modulo \
         {prime}^{held}",
        relations.len(),
        claim.loci.len(),
        separation.needed
    )
}

fn locus_line(locus: &CmDivisor) -> String {
    let parts = locus.parts.iter().map(|part| match part.fixed_by {
        1 => format!("{}: {}", count(part.form.degree, "point"), in_t(&part.form)),
        m => format!("{} fixed by w_{m}: {}", count(part.form.degree, "point"), in_t(&part.form)),
    });
    format!("d = {}, E = {}, {}", locus.order.discriminant, locus.multiple(), parts.collect::<Vec<_>>().join("; "))
}

fn loci(proof: &QuotientProof) -> Step {
    let TowerProof { claim, tower, .. } = &*proof.tower;
    let mut lines = vec![
        "These polynomials in the coordinate t of the star line are to be proved.".into(),
        "Each vanishes at the CM points of one discriminant d, whose largest stabiliser has the order E.".into(),
        "The points are counted as exact orbits.".into(),
    ];
    lines.extend(claim.loci.iter().map(locus_line));
    let points: usize = tower.branch.iter().map(|locus| locus.form.degree).sum();
    lines.push(format!(
        "{} has genus {} and degree {} over the star curve, so by Riemann-Hurwitz that is a line with {points} \
         branch points.",
        proof.curve.top().name(),
        tower.ramification.genus(&Subgroup::default()),
        1 << proof.curve.rank()
    ));
    let [pole, zero, one] = [0, 1, 2].map(|index| claim.loci[index].order.discriminant);
    lines.push(format!(
        "With t = {}, the coordinate s has its pole at d = {pole}, mean 0 over d = {zero} and mean 1 over d = {one}.",
        Text.function(&Function::mobius(&claim.change), &["s".into()])
    ));
    ("Proof, 1. The loci, their degrees, and completeness".into(), lines)
}

fn product(exponents: &Exponents) -> String {
    let power = |(l, exponent): (&i64, &Rational)| match exponent.to_string() {
        one if one == "1" => l.to_string(),
        whole if exponent.is_int() => format!("{l}^{whole}"),
        fraction => format!("{l}^({fraction})"),
    };
    if exponents.is_empty() { "1".into() } else { exponents.iter().map(power).collect::<Vec<_>>().join(" * ") }
}

fn relations(proof: &TowerProof) -> Step {
    let mut lines = vec![
        "Theorem 1 gives these resultants from D, N and the discriminants alone, up to a scaling of each polynomial."
            .into(),
        "Those of the polynomials above agree with them, at every prime.".into(),
    ];
    lines.extend(proof.relations.iter().map(|relation| {
        let discriminants = relation.loci.map(|index| proof.claim.loci[index].order.discriminant);
        format!("Res({}) ~ {}", list(discriminants), product(&relation.exponents))
    }));
    ("Proof, 2. The relations".into(), lines)
}

fn digits(proof: &TowerProof) -> Step {
    let Separation { unknowns, denominator, elementary_divisor, needed } = proof.separation;
    let p = proof.prime;
    let lines = vec![
        format!(
            "The {} relations and the two means are linearised in {unknowns} unknown coefficients and scalings.",
            proof.relations.len()
        ),
        format!("They have full rank, and the last elementary divisor {p}^{elementary_divisor}."),
        format!("The inverses of their Sylvester matrices have the denominator {p}^{denominator} at {p}."),
        format!("By Theorem 2, no other solution is congruent to this one modulo {p}^{needed}."),
        format!(
            "With every truncation bounded, the true polynomials are congruent to it modulo {p}^{}, so equal.",
            proof.held
        ),
    ];
    ("Proof, 3. Uniqueness and the congruence".into(), lines)
}

fn twists(proof: &QuotientProof) -> Step {
    let mut lines = vec![format!(
        "Shimura reciprocity gives the fibre of each double cover z^2 = f(t) above the point d = {}.",
        proof.tower.claim.anchor.discriminant
    )];
    lines.extend(proof.tower.twists.iter().map(|twist| {
        format!(
            "the cover of the character of {}: f is {} there, which is {} times a square",
            character_label(&proof.curve, twist.character),
            prime_powers(&twist.value),
            twist.fibre
        )
    }));
    ("Proof, 4. The twists".into(), lines)
}

fn map(proof: &QuotientProof, model: &Model) -> Step {
    let printed = model.published();
    let variables = tower_variables(proof.covers.len());
    let [to_model, from_model] = own_maps(proof, &printed);
    let mut lines = vec![format!(
        "So {} is {}",
        proof.curve.name(),
        if proof.covers.is_empty() {
            "the t-line."
        } else {
            "given by the covers of the characters that are trivial on W:"
        }
    )];
    lines.extend(tower_equations(&proof.covers));
    lines.extend([
        format!("The map {} takes it to the model.", Text.map(&to_model, &variables)),
        format!("Its inverse is {}.", Text.map(&from_model, &standard_variables(to_model.y.len()))),
        "Both are checked by substitution, and so is each involution.".into(),
    ]);
    ("Proof, 5. The map".into(), lines)
}

/// The steps of a proof that a model is its curve. The theorems are those of `docs/proofs.md`.
pub fn steps(proof: &QuotientProof, model: &Model) -> Vec<Step> {
    vec![loci(proof), relations(&proof.tower), digits(&proof.tower), twists(proof), map(proof, model)]
}
