//! The steps of the index-form method.

use super::{Step, step};
use crate::arith::Integer;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::export::formula::Notation::Text;
use crate::export::formula::{count, prime_powers};
use crate::export::text;
use crate::index_form::Derivation;
use crate::model::covers::equation::standard_variables;
use crate::quaternion::bimodule::{Bimodule, Presentation};
use crate::solve::{IndexFormProof, Solution};

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("  {line}"))
}

fn bimodule_lines(bimodule: &Bimodule) -> Vec<String> {
    let line = |name: &str, order: &Presentation| {
        let e = if order.shift.is_zero() { "j".into() } else { format!("j + ({})", order.shift) };
        format!("{name} = R + e I, with j^2 = {}, e = {e}, I = {}", order.j_squared, order.ideal)
    };
    let target = &bimodule.reduction.target;
    vec![
        line("O", &bimodule.indefinite),
        line("S", &bimodule.supersingular),
        line("End(O (x)_R S)", &bimodule.endomorphisms),
        format!(
            "it has reduced discriminant {}, {} units and the Gross lattice {:?}",
            target.discriminant,
            target.units().len(),
            target.form.0
        ),
    ]
}

/// The name of the factor with an index.
fn factor_name(derivation: &Derivation, index: usize) -> String {
    format!("p[{}]", derivation.setting.factors[index].locus.order.discriminant)
}

fn weierstrass_points(curve: &Curve, derivation: &Derivation) -> Step {
    let setting = &derivation.setting;
    let lifted = (setting.curve != *curve).then(|| {
        format!("A factor of {} has too high a degree, so it is lifted from {}.", curve.name(), setting.curve.name())
    });
    let involution = format!(
        "{} has genus {} and the hyperelliptic involution w_{}.",
        setting.curve.name(),
        setting.genus,
        curve.divisor(setting.involution)
    );
    let factors = setting.factors.iter().enumerate().map(|(index, fixed)| {
        let order = fixed.locus.order;
        let name = factor_name(derivation, index);
        let embeddings = count(fixed.count as usize, "optimal embedding");
        format!(
            "discriminant {}: class number {}, {embeddings}, fixed by w_{}; a factor {name} of degree {}",
            order.discriminant,
            order.ideal_classes().count(),
            fixed.locus.fixed_by,
            setting.degree(index)
        )
    });
    step("The Weierstrass points", lifted.into_iter().chain([involution]).chain(factors))
}

fn reductions(derivation: &Derivation) -> impl Iterator<Item = Step> {
    derivation.bad_fibres.iter().map(|bad| {
        let curve = &derivation.setting.curve;
        let stable = bad.fibre.blown_down();
        let mut lines = Vec::new();
        for order in derivation.setting.factors.iter().map(|factor| factor.locus.order) {
            match bad.bimodules.iter().find(|bimodule| bimodule.reduction.source == order) {
                Some(bimodule) => {
                    lines.push(format!(
                        "R of discriminant {} is ramified. One point has this bimodule, and Pic(R) gives the others:",
                        order.discriminant
                    ));
                    lines.extend(indented(bimodule_lines(bimodule)));
                }
                None => lines.push(format!(
                    "R of discriminant {} is inert. Its embeddings into the orders of the components are enumerated.",
                    order.discriminant
                )),
            }
        }
        for (fibre, blown_down) in
            [(&bad.fibre, false)].into_iter().chain((stable != bad.fibre).then_some((&stable, true)))
        {
            lines.push(text::fibre_heading(curve, fibre, blown_down));
            lines.extend(indented(text::fibre_lines(fibre)));
        }
        step(format!("Step 1 at {}. The reduction of the Weierstrass points", bad.fibre.prime), lines)
    })
}

fn infinity(derivation: &Derivation) -> Step {
    let leading = &derivation.leading;
    let d = derivation.setting.infinity.discriminant;
    let mut lines = vec![format!(
        "They have CM by the order of discriminant {d}: it has class number 1, and the primes of D are inert in it."
    )];
    for meeting in &leading.intersections {
        let factor = meeting.factor.map_or("the factors, in any split".into(), |index| factor_name(derivation, index));
        lines.push(format!(
            "They meet modulo {}, which gives {} to {factor}.",
            meeting.prime,
            prime_powers(&Integer::from(meeting.prime).pow(meeting.exponent))
        ));
        lines.extend(meeting.bimodule.iter().map(bimodule_lines).flat_map(indented));
    }
    lines.push(format!("The leading coefficient is {}.", prime_powers(&leading.total())));
    step("Step 2. The points at infinity", lines)
}

fn invariants(derivation: &Derivation) -> Step {
    let invariants = &derivation.invariants;
    let name = |index: usize| factor_name(derivation, index);
    let mut lines = Vec::new();
    for (i, field) in invariants.fields.iter().enumerate().filter(|(_, field)| field.degree() > 1) {
        lines.push(format!(
            "{} defines the subfield of the ring class field given by {}",
            name(i),
            Polynomial::new(field.polynomial().to_vec())
        ));
        lines.push(format!(
            "  its discriminant is {} up to a sign and a power of 2",
            prime_powers(&invariants.odd_parts[i][i])
        ));
    }
    for (i, row) in invariants.odd_parts.iter().enumerate() {
        lines.extend((0..i).map(|j| {
            format!("Res({}, {}) is {} up to a sign and a power of 2", name(j), name(i), prime_powers(&row[j]))
        }));
    }
    lines.push(format!(
        "Good reduction at 2 gives the whole discriminant the power 2^{}.",
        4 * (derivation.setting.genus + 1)
    ));
    step("Step 3. Fields, discriminants and resultants", lines)
}

fn search(solution: &Solution, IndexFormProof { derivation, map }: &IndexFormProof) -> Step {
    let mut lines = Vec::new();
    for (index, candidates) in derivation.candidates.iter().enumerate() {
        lines.push(format!(
            "{} for {}, up to x -> r + x and x -> r - x:",
            count(candidates.len(), "candidate"),
            factor_name(derivation, index)
        ));
        lines.extend(candidates.iter().map(|f| format!("  {f}, of discriminant {}", prime_powers(&f.discriminant()))));
    }
    lines.push(format!(
        "The resultants and the reduction at 2 leave {}, of one curve:",
        count(derivation.models.len(), "equation")
    ));

    lines.extend(
        derivation
            .models
            .iter()
            .map(|factors| format!("  y^2 = {}", Text.factored(&derivation.leading.whole(factors), "x"))),
    );
    if let Some(conic) = &derivation.lifting_conic {
        lines.push(format!("Parametrising the conic z^2 = {} lifts the first to", Text.factored(conic, "x")));
        lines.push(format!("  y^2 = {}", Text.factored(&derivation.cover, "x")));
    }
    let map = solution.model().published().with_own_y(std::slice::from_ref(&derivation.cover), map);
    lines.push(format!("The map {} takes it to the model below.", Text.map(&map, &standard_variables(1))));
    step("Step 4. Index forms, and the survivor", lines)
}

pub fn steps(solution: &Solution, proof: &IndexFormProof) -> Vec<Step> {
    let derivation = &proof.derivation;
    let mut steps = vec![weierstrass_points(solution.curve(), derivation)];
    steps.extend(reductions(derivation));
    steps.extend([infinity(derivation), invariants(derivation), search(solution, proof)]);
    steps
}
