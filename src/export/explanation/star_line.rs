//! The steps of the p-adic method over a star line.

use super::{Step, solved_tails, step};
use crate::arith::big;
use crate::arith::binary_form::Mobius;
use crate::arith::bits::BitSet;
use crate::arith::polynomial::Polynomial;
use crate::arith::recognition::MARGIN_BITS;
use crate::curve::Curve;
use crate::error::Result;
use crate::export::formula::Notation::Text;
use crate::export::formula::{count, in_t, list, tower_equations, tower_variables};
use crate::model::covers::equation::standard_variables;
use crate::model::covers::function::{Function, Map};
use crate::model::covers::normal_form::NormalForm;
use crate::model::covers::tower::Tower;
use crate::quaternion::atkin_lehner::{Character, Involution};
use crate::uniformisation::star_line::Uniformisation;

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

fn tower(curve: &Curve, uniformisation: &Uniformisation) -> [Step; 3] {
    let Uniformisation { graph, attempts, anchor: (anchor, [t, z]), tower, change, .. } = uniformisation;
    let frame: Vec<i64> = uniformisation.frame().iter().map(|order| order.discriminant).collect();
    let precision = [
        solved_tails(graph, attempts),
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
            "the cover on which only w_{} acts has the fibre {field}: z^2 = {}",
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

pub fn steps(curve: &Curve, uniformisation: &Uniformisation) -> Vec<Step> {
    [graph(curve, uniformisation)].into_iter().chain(tower(curve, uniformisation)).collect()
}

/// The quotient as a cover of the t-line, the map from there to the model, and t as a function on the model.
pub fn change_of_coordinates(curve: &Curve, tower: &Tower, form: &NormalForm) -> Result<Step> {
    let characters = tower.basis(curve, &curve.star().group);
    let covers: Vec<Polynomial> = characters.iter().map(|&character| tower.cover(character).polynomial).collect();
    let over_t = tower.presentation(curve, &characters, &Mobius::identity())?;
    let to_model = over_t.onwards_to(&form.presentation, &covers, Map::identity(covers.len()))?;

    let shown = form.model.published();
    let Map { x, y } = shown.with_own_y(&covers, &to_model);
    let target = standard_variables(y.len());
    let source = tower_variables(covers.len());
    let mut lines = vec![match covers.len() {
        0 => format!("{} is the star line itself.", curve.name()),
        _ => format!("Over the star line, {} is given by the covers on which W acts trivially:", curve.name()),
    }];
    lines.extend(tower_equations(&covers));
    lines.push("The coordinates of the model are".into());
    let images = target.iter().zip([&x].into_iter().chain(&y));
    lines.extend(images.map(|(name, image)| format!("  {name} = {}", Text.function(image, &source))));
    let t = shown.in_own_coordinates(form.presentation.star_map()?);
    lines.push(format!("and in the other direction t = {}.", Text.function(&t, &target)));
    Ok(step("From t to x", lines))
}
