//! A computation step by step, from the very values that the solver used.

use std::fmt::{self, Display, Formatter};

use serde_json::{Value, json};

use super::formula::{Notation::Text, count, list, prime_powers};
use super::{json, text};
use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::BitSet;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::curve::Curve;
use crate::index_form::Derivation;
use crate::model::covers::equation::standard_variables;
use crate::model::covers::function::Function;
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::bimodule::{Bimodule, Presentation};
use crate::solve::{IndexFormProof, Origin, Solution};
use crate::uniformisation::recognition::MARGIN_BITS;
use crate::uniformisation::star_line::Uniformisation;

struct Step {
    title: String,
    lines: Vec<String>,
}

pub struct Explanation<'s> {
    solution: &'s Solution,
    steps: Vec<Step>,
}

fn step(title: impl Into<String>, lines: impl IntoIterator<Item = String>) -> Step {
    Step { title: title.into(), lines: lines.into_iter().collect() }
}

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
        let (order, name) = (fixed.locus.order, factor_name(derivation, index));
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
        let (curve, stable, mut lines) = (&derivation.setting.curve, bad.fibre.blown_down(), Vec::new());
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
    let (leading, d) = (&derivation.leading, derivation.setting.infinity.discriminant);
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
    let (invariants, name, mut lines) =
        (&derivation.invariants, |index: usize| factor_name(derivation, index), Vec::new());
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

fn graph(curve: &Curve, uniformisation: &Uniformisation) -> Step {
    let graph = &uniformisation.graph;
    let summary = format!(
        "The Eichler orders of level {} in the definite algebra of discriminant {} have {}, certified by the \
         mass formula.",
        graph.level,
        graph.discriminant / graph.prime,
        count(graph.vertices.len(), "type")
    );
    let vertices = graph.vertices.iter().enumerate().map(|(index, vertex)| {
        let edges = graph.edges.iter().filter(|edge| edge.source == index);
        let targets = list(edges.map(|edge| format!("{} (w_{})", edge.target, curve.divisor(edge.voltage))));
        format!(
            "vertex {index}: Gross lattice {:?}, {}; edges to {targets}",
            vertex.order.form.0,
            count(vertex.symmetries.len(), "automorphism")
        )
    });
    step(format!("The graph at {}", graph.prime), [summary].into_iter().chain(vertices))
}

fn in_t(form: &BinaryForm) -> String {
    match (form.top().is_zero(), form.polynomial.degree()) {
        (true, 0) => "infinity".into(),
        (at_infinity, _) => Text.polynomial(&form.polynomial, "t") + if at_infinity { ", and infinity" } else { "" },
    }
}

fn tower(curve: &Curve, uniformisation: &Uniformisation) -> [Step; 3] {
    let Uniformisation { graph, attempts, anchor: (anchor, [t, z]), tower, change, .. } = uniformisation;
    let frame: Vec<i64> = uniformisation.frame().iter().map(|order| order.discriminant).collect();
    let decimal = |digits: usize| {
        format!("{}^{digits} ({} decimal digits)", graph.prime, (digits as f64 * (graph.prime as f64).log10()) as usize)
    };
    let precision = [
        format!(
            "The tails of the {} were solved modulo {}.",
            count(graph.edges.len(), "directed edge"),
            attempts.iter().map(|&n| decimal(n)).collect::<Vec<_>>().join(", then ")
        ),
        format!("Every coefficient was then recognised with at least {MARGIN_BITS} bits to spare."),
        format!(
            "The coordinate s has its pole at discriminant {}, mean 0 over {} and mean 1 over {}.",
            frame[0], frame[1], frame[2]
        ),
        format!("The reduced coordinate is t = {}.", Text.function(&Function::mobius(change), &["s".into()])),
    ];
    let branch = tower.branch.iter().map(|locus| {
        format!(
            "w_{}, discriminant {}: {}",
            curve.divisor(locus.involution),
            locus.order.discriminant,
            in_t(&locus.form)
        )
    });
    let place = if z.is_zero() { "infinity".into() } else { big::ratio(t.clone(), z.clone()).to_string() };
    let anchor = format!(
        "The rational CM point of discriminant {} is t = {place}. Shimura reciprocity gives its fibres:",
        anchor.discriminant
    );
    let twists = uniformisation.fibre_discriminants.iter().enumerate().map(|(bit, &e)| {
        let field = if e == 1 { "split".into() } else { format!("Q(sqrt({e}))") };
        format!(
            "the cover on which only w_{} acts has the fibre {field}: y^2 = {}",
            curve.divisor(Involution::generator(bit)),
            Text.factored(&tower.cover(Character::generator(bit)).polynomial, "t")
        )
    });
    [
        step("The coordinate and its precision", precision),
        step("The branch loci", branch),
        step("The twists", [anchor].into_iter().chain(twists)),
    ]
}

impl<'s> Explanation<'s> {
    pub fn new(solution: &'s Solution) -> Self {
        let curve = solution.curve();
        let mut steps: Vec<Step> = match (&solution.index_form, &solution.origin) {
            (Some(proof @ IndexFormProof { derivation, .. }), _) => {
                let later = [infinity(derivation), invariants(derivation), search(solution, proof)];
                [weierstrass_points(curve, derivation)].into_iter().chain(reductions(derivation)).chain(later).collect()
            }
            (None, Origin::StarLine(line)) => [graph(curve, line)].into_iter().chain(tower(curve, line)).collect(),
            (None, Origin::Expansions(expansions)) => super::expansions::steps(curve, expansions)
                .into_iter()
                .map(|(title, lines)| step(title, lines))
                .collect(),
        };
        steps.push(step("The model", text::equations(solution.model())));
        steps.push(step(
            "The checks",
            solution.checks().iter().map(|check| format!("{}: {}", check.name, check.detail)),
        ));
        steps.retain(|step| !step.lines.is_empty());
        Self { solution, steps }
    }

    /// The record of the equation, with the steps added.
    pub fn to_json(&self) -> Value {
        let mut record = json::solution(self.solution);
        record["steps"] = self.steps.iter().map(|step| json!({"title": step.title, "lines": step.lines})).collect();
        record
    }
}

impl Display for Explanation<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", text::heading(self.solution))?;
        self.steps.iter().try_for_each(|step| write!(out, "\n\n{}\n  {}", step.title, step.lines.join("\n  ")))
    }
}
