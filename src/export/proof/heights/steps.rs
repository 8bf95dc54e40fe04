//! A proof by a height bound or a Tate period step by step, from the very values that it checked.

use std::f64::consts::LOG10_2;

use super::space_label;
use crate::export::formula::{Notation::Text, count, list};
use crate::export::proof::{Step, tower_variables};
use crate::model::Model;
use crate::proof::{DiagonalCovers, HeightProof, LeadingTerm, PeriodForm, TateProof};

/// A bound from its logarithm to base 2, rounded up.
fn power_of_ten(logarithm: f64) -> String {
    format!("10^{:.1}", (logarithm * LOG10_2 * 10.0).ceil() / 10.0)
}

fn points(proof: &HeightProof) -> usize {
    proof.witness.conductors.iter().map(|&q| proof.bound.points(q)).sum()
}

/// One line on what a proof by a height bound rests on.
pub fn summary(proof: &HeightProof) -> String {
    let p = proof.setting.graph.prime;
    format!(
        "a bound on the heights of {} CM points makes the equations exact if they hold there modulo {p}^{}; they hold \
         modulo {p}^{}",
        points(proof),
        proof.needed,
        proof.held
    )
}

fn form(proof: &HeightProof, form: &PeriodForm, multiple: usize) -> String {
    let operator =
        |&l: &i64| if proof.setting.curve.level() % l == 0 { format!(" after U_{l}") } else { format!(" after T_{l}") };
    format!(
        "conductor {}, genus character {}{}: radicand {}, size {}",
        form.conductor,
        form.twist,
        form.operators.iter().map(operator).collect::<String>(),
        form.radicand,
        power_of_ten(proof.bound.size(form, multiple))
    )
}

fn frame(proof: &HeightProof) -> Step {
    let mut lines = vec![
        format!(
            "These {} forms are toric periods of weight {} for the discriminant {}, and the balls show them independent.",
            proof.setting.genus, proof.bound.weight, proof.setting.character.order.discriminant
        ),
        "Up to one constant, each takes the rational differentials into Q times the root of its radicand.".into(),
        "Lemma 6 leaves two radicands, and a ball excludes the other.".into(),
    ];
    for (space, forms) in proof.witness.frame.iter().enumerate() {
        lines.push(format!("on the character of {}:", space_label(proof, space)));
        lines.extend(forms.iter().map(|each| format!("  {}", form(proof, each, 1))));
    }
    ("Proof, 1. The frame".into(), lines)
}

fn bound(proof: &HeightProof) -> Step {
    let HeightProof { witness, bound, .. } = proof;
    let letter = if witness.covers.is_some() { "f" } else { "x" };
    let mut lines = vec!["These integers, times the roots, are the values of the forms on some differentials.".into()];
    lines.extend(witness.differentials.iter().enumerate().map(|(index, column)| {
        format!("{letter}{index}, on the character of {}: {}", space_label(proof, column.space), list(&column.values))
    }));
    lines.push(format!(
        "With H = {}, Theorem 3 gives B = {}.",
        power_of_ten(bound.cm_height),
        power_of_ten(bound.of_witness(witness))
    ));
    lines.extend(witness.conductors.iter().map(|&q| {
        let height = power_of_ten(bound.of_witness(witness) + bound.coefficient(1, q));
        format!("conductor {q}: {} of height at most {height}", count(bound.points(q), "point"))
    }));
    ("Proof, 2. The bound on the heights".into(), lines)
}

fn vanishing(proof: &HeightProof) -> Step {
    let mut lines = Vec::new();
    if let Some(DiagonalCovers { doubled, covers, scales, .. }) = &proof.witness.covers {
        lines.push(format!("The form L' of twice the weight has the {}.", form(proof, doubled, 2)));
        lines.push(
            "Put t = f1/f0, and z = dt/f for each further f, with the scalar for which R = L'(f0)/L(f0)^2 is as given."
                .into(),
        );
        let equations = tower_variables(covers.len()).into_iter().skip(1).zip(covers).zip(scales);
        lines.extend(
            equations.map(|((z, f), scale)| format!("  {z}^2 = {}, with R^2 = {scale}", Text.factored(f, "t"))),
        );
    }
    let p = proof.setting.graph.prime;
    lines.extend([
        format!(
            "By the product formula, an equation holds at those points if it does so modulo {p}^{}.",
            proof.needed.div_ceil(2)
        ),
        format!(
            "The margin asks for {p}^{}. With every truncation bounded, each holds modulo {p}^{}.",
            proof.needed, proof.held
        ),
        format!(
            "They are {} points, and an equation that fails on the curve has at most {} zeros.",
            points(proof),
            proof.zeros
        ),
    ]);
    ("Proof, 3. The equations at the CM points".into(), lines)
}

/// The steps of a proof by a height bound. The theorems are those of `docs/heights.md`.
pub fn steps(proof: &HeightProof, model: &Model) -> Vec<Step> {
    let last = match &proof.witness.covers {
        None => vec![
            "Modulo one prime the equations define a smooth curve, with the Hilbert function of a canonical one."
                .into(),
            "So they generate the ideal. Each coordinate has its character, which gives the signs of the involutions."
                .into(),
        ],
        Some(DiagonalCovers { covers, to_model, .. }) => vec![
            format!(
                "Those covers have genus {}, so they are the curve, and so is the model that they map onto.",
                proof.setting.genus
            ),
            format!(
                "The map is {}.",
                Text.map(&model.published().with_own_y(covers, to_model), &tower_variables(covers.len()))
            ),
            "It is checked by substitution, and so is each involution.".into(),
        ],
    };
    vec![frame(proof), bound(proof), vanishing(proof), ("Proof, 4. The model".into(), last)]
}

fn leading(proof: &TateProof, LeadingTerm { valuation, digit }: LeadingTerm) -> String {
    format!("{digit} * {0}^{valuation} + O({0}^{1})", proof.prime, valuation + 1)
}

/// One line on what a proof in genus 1 rests on.
pub fn tate_summary(proof: &TateProof) -> String {
    format!(
        "the conductor {} fixes the isogeny class, and the Tate period {} the curve",
        proof.conductor,
        leading(proof, proof.periods[0].1)
    )
}

/// The steps of a proof in genus 1, by Theorem 4 of `docs/heights.md`.
pub fn tate_steps(proof: &TateProof) -> Vec<Step> {
    let loci = proof.loci.iter().map(|(d, degree)| format!("{degree} for d = {d}"));
    let isogeny = vec![
        format!("The model has the conductor {}, and the root numbers of an invariant differential.", proof.conductor),
        "So it is isogenous to the Jacobian.".into(),
        format!("The degrees of CM loci on the star curve are coprime: {}.", list(loci)),
        "So that has a rational point, and so has each unramified quotient above it.".into(),
    ];
    let mut periods =
        vec![format!("The cycle of the graph at {} gives the first digit of each Tate period.", proof.prime)];
    periods.extend(proof.periods.iter().map(|&(m, term)| match m {
        1 => format!("the curve: {}, as 1/j of the model", leading(proof, term)),
        _ => format!("its quotient by w_{m}: {}, as 1/j of the quotient by that translation", leading(proof, term)),
    }));
    periods.push("No two curves of an isogeny class share these, so the model is the curve.".into());
    vec![("Proof, 1. The isogeny class, and a point".into(), isogeny), ("Proof, 2. The Tate period".into(), periods)]
}
