//! Results for people to read.
//!
//! Maps and points are written in the coordinates of the equation that is shown first.

use std::fmt::{self, Display, Formatter};

use super::formula::Notation::Text;
use super::formula::{count, list, wrapped};
use super::proof;
use crate::arith::form::Form;
use crate::curve::Curve;
use crate::fibre::{Fibre, Place};
use crate::model::covers::comparison::write_places;
use crate::model::covers::normal_form::NormalForm;
use crate::model::morphism::Morphism;
use crate::model::{Model, Shape};
use crate::solve::kurihara::Reproduction;
use crate::solve::{Origin, Solution, Status};

/// The indentation of the further lines of a long formula, beyond that of its first.
const CONTINUED: &str = "    ";

pub fn wrapped_lines(formula: &str) -> Vec<String> {
    wrapped(formula, CONTINUED).lines().map(String::from).collect()
}

/// `3 quadrics and 2 cubics`.
fn generators(equations: &[Form]) -> String {
    let kind = |forms: &[Form]| match forms[0].degree() {
        degree @ 2..=4 => count(forms.len(), ["quadric", "cubic", "quartic"][degree - 2]),
        degree => format!("{} of degree {degree}", count(forms.len(), "form")),
    };
    equations.chunk_by(|a, b| a.degree() == b.degree()).map(kind).collect::<Vec<_>>().join(" and ")
}

/// The lines of the equations, as one would publish them.
pub fn equations(model: &Model) -> Vec<String> {
    let equations = Text.published(model).into_iter().map(|(left, right)| format!("{left} = {right}"));
    match model {
        Model::Line => vec!["the projective line, with coordinate x".into()],
        Model::Hyperelliptic { .. } | Model::FibreProduct { .. } => equations.collect(),
        Model::Canonical { genus, equations: forms } => {
            let summary = format!("the canonical curve in P^{}, cut out by {}:", genus - 1, generators(forms));
            [summary].into_iter().chain(equations.flat_map(|equation| wrapped_lines(&equation))).collect()
        }
    }
}

/// `X_0^39: genus 3, proved by the index-form method`.
pub fn heading(solution: &Solution) -> String {
    let evidence = match (&solution.origin, &solution.index_form) {
        (Origin::StarLine(_), Some(_)) => "proved by the index-form method".into(),
        (Origin::StarLine(_), None) => format!("by the p-adic method, {}", solution.status()),
        (Origin::Expansions(_), _) => format!("by the expansions, {}", solution.status()),
    };
    format!("{}: genus {}, {evidence}", solution.curve.name(), solution.genus())
}

/// Some lines under a heading.
pub fn write_lines(out: &mut Formatter<'_>, lines: impl IntoIterator<Item = String>) -> fmt::Result {
    lines.into_iter().try_for_each(|line| write!(out, "\n  {line}"))
}

/// What goes with the equations of a cover of a line.
fn cover_lines(NormalForm { model, obstructions, jacobian, .. }: &NormalForm, genus: usize) -> Vec<String> {
    let mut lines = Vec::new();
    if model.published() != *model {
        lines.push(format!("minimal model: {model}"));
    }
    if !obstructions.is_empty() {
        let subject = if genus > 0 { "a double cover of the first, a conic with " } else { "" };
        lines.push(format!("{subject}no point over {}", write_places(obstructions)));
    }
    if let Some(jacobian) = jacobian.as_ref().filter(|&jacobian| jacobian != model) {
        lines.push(format!("Jacobian: {jacobian}"));
    }
    lines
}

fn involution_lines((m, involution): &(i64, Morphism)) -> Vec<String> {
    if involution.matrix().is_none() {
        return vec![format!("w_{m}: {}", involution.published())];
    }
    let images = Text.images(involution);
    wrapped_lines(&format!("w_{m}: changes the sign of {}", list(images.iter().filter_map(|x| x.strip_prefix('-')))))
}

/// The proof, the step that it lacks, or the word that one can be had.
pub fn proof_line(solution: &Solution) -> Option<String> {
    match (&solution.proof, &solution.origin) {
        (Some(Ok(proof)), _) => Some(proof::summary(proof)),
        (Some(Err(gap)), _) if solution.status() == Status::Proved => Some(format!("no second proof: {gap}")),
        (Some(Err(gap)), _) => Some(format!("not proved: {gap}")),
        (None, Origin::StarLine(_)) if solution.status() != Status::Proved => {
            Some("a proof is available with --prove".into())
        }
        (None, _) => None,
    }
}

impl Display for Solution {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", heading(self))?;
        write_lines(out, equations(self.model()))?;
        if let Shape::Covers(form) = &self.shape {
            write_lines(out, cover_lines(form, self.genus()))?;
        }
        write_lines(out, self.involutions().iter().flat_map(involution_lines))?;
        write_lines(out, self.star_map().map(|t| format!("star line: t = {}", list(Text.images(&t.published())))))?;
        if !self.checks().is_empty() {
            write!(out, "\n  checked: {}", list(self.checks().iter().map(|check| check.name)))?;
        }
        write_lines(out, proof_line(self))
    }
}

impl Display for Reproduction {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n  computed: {}", heading(&self.solution), list(equations(self.solution.model())))?;
        write!(out, "\n  printed:  {}\n  the same curve, by {}", self.text, self.map.published())
    }
}

/// The discriminants of the Weierstrass points that land on a place.
pub fn landings(fibre: &Fibre, place: Place) -> Vec<i64> {
    fibre.weierstrass_points.iter().filter(|point| point.place == place).map(|point| point.order.discriminant).collect()
}

/// The same as text, if there are any.
pub fn listed_landings(fibre: &Fibre, place: Place) -> Option<String> {
    Some(list(landings(fibre, place))).filter(|orders| !orders.is_empty())
}

/// One line for each node, and for each component that has positive genus or carries Weierstrass points.
pub fn fibre_lines(fibre: &Fibre) -> Vec<String> {
    let points = |place: Place| listed_landings(fibre, place).map(|orders| format!("Weierstrass points {orders}"));
    let nodes = fibre.nodes.iter().enumerate().map(|(index, node)| {
        let carried = points(Place::Node(index)).map_or(String::new(), |points| format!(", {points}"));
        format!("node {} - {}: thickness {}{carried}", node.ends[0], node.ends[1], node.thickness)
    });
    let components = fibre.genera.iter().enumerate().filter_map(|(index, &genus)| {
        let facts = [(genus > 0).then(|| format!("genus {genus}")), points(Place::Component(index))];
        Some(format!("component {index}: {}", facts.into_iter().flatten().reduce(|a, b| a + ", " + &b)?))
    });
    nodes.chain(components).collect()
}

/// `X_0^39 at 3: 2 components, 4 nodes`.
pub fn fibre_heading(curve: &Curve, fibre: &Fibre, blown_down: bool) -> String {
    let state = if blown_down { ", blown down" } else { "" };
    format!(
        "{} at {}{state}: {}, {}",
        curve.name(),
        fibre.prime,
        count(fibre.components, "component"),
        count(fibre.nodes.len(), "node")
    )
}
