//! Results for people to read.
//!
//! Maps and points are written in the coordinates of the equation that is shown first.

use std::fmt::{self, Display, Formatter};

use super::formula::{Notation::Text, count, element, list, tuple};
use crate::arith::polynomial::write_power;
use crate::curve::Curve;
use crate::fibre::{Fibre, Place};
use crate::model::Model;
use crate::model::Shape;
use crate::model::covers::comparison::write_places;

use crate::model::covers::equation::standard_variables;
use crate::solve::kurihara::Reproduction;
use crate::solve::{CmLocus, Solution, Status, Verdict, Verification};

/// The equations as one would publish them, one a line.
pub fn equations(model: &Model) -> Vec<String> {
    match model {
        Model::Line => vec!["the projective line, with coordinate x".into()],
        _ => Text.published(model).into_iter().map(|(left, right)| format!("{left} = {right}")).collect(),
    }
}

/// `X_0^39: genus 3, proved by the index-form method`.
pub fn heading(solution: &Solution) -> String {
    let status = match solution.status() {
        Status::Proved => "proved by the index-form method".into(),
        status => format!("by the p-adic method, {status}"),
    };
    format!("{}: genus {}, {status}", solution.curve.name(), solution.genus())
}

fn write_equations(out: &mut Formatter<'_>, model: &Model) -> fmt::Result {
    equations(model).iter().try_for_each(|equation| write!(out, "\n  {equation}"))
}

impl Display for Solution {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Shape::Covers(form) = &self.shape else { return write!(out, "{}", heading(self)) };
        let (model, presentation) = (self.model(), &form.presentation);
        let (shown, variables) = (model.published(), standard_variables(presentation.covers.len()));
        write!(out, "{}", heading(self))?;
        write_equations(out, model)?;
        if shown != *model {
            write!(out, "\n  minimal model: {model}")?;
        }
        if !form.obstructions.is_empty() {
            let subject = if self.genus() > 0 { "a double cover of the first, a conic with " } else { "" };
            write!(out, "\n  {subject}no point over {}", write_places(&form.obstructions))?;
        }
        if let Some(jacobian) = form.jacobian.as_ref().filter(|&jacobian| jacobian != model) {
            write!(out, "\n  Jacobian: {jacobian}")?;
        }
        for (m, map) in &presentation.involutions {
            write!(out, "\n  w_{m}: {}", Text.map(&shown.map_in_own_coordinates(map, &shown), &variables))?;
        }
        if let Some(star) = &presentation.star {
            write!(out, "\n  star line: t = {}", Text.function(&shown.in_own_coordinates(star), &variables))?;
        }
        if !self.checks().is_empty() {
            write!(out, "\n  checked: {}", list(self.checks().iter().map(|check| check.name)))?;
        }
        Ok(())
    }
}

impl Display for Reproduction {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n  computed: {}", heading(&self.solution), list(equations(self.solution.model())))?;
        write!(out, "\n  printed:  {}\n  the same curve, by {}", self.text, Text.map(&self.map, &standard_variables(1)))
    }
}

impl Display for CmLocus {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (name, d) = (self.curve.name(), self.discriminant);
        let model = match &self.model {
            Ok(model) => model,
            Err(reason) => return write!(out, "{name} has no CM point of discriminant {d}: {reason}"),
        };
        let total: usize = self.points.iter().map(|point| point.degree()).sum();
        write!(
            out,
            "{name} has {} of discriminant {d}, in {}, on",
            count(total, "CM point"),
            count(self.points.len(), "Galois orbit")
        )?;
        write_equations(out, model)?;
        let (is_completed, covers) = (model.published() != *model, model.covers());
        for point in &self.points {
            let field = if point.degree() == 1 {
                "Q".into()
            } else {
                format!("Q(a), {} = 0", Text.polynomial(point.field(), "a"))
            };
            write!(out, "\ndegree {}, over {field}", point.degree())?;
            let (mut names, y) =
                (standard_variables(covers.len()), if is_completed { &point.0.y } else { &point.0.own_y });
            if point.x().is_none() && y.len() <= 1 && point.0.y.iter().all(|y| y.is_zero()) {
                write!(out, "\n  the point at infinity")?;
                continue;
            }
            if point.x().is_none() {
                names[1..]
                    .iter_mut()
                    .zip(&covers)
                    .for_each(|(y, f)| *y = format!("{y}/{}", write_power("x", f.degree().div_ceil(2))));
            }
            let x = point.0.x.as_ref().map_or("infinity".into(), |(_, x)| element(x));
            write!(
                out,
                "\n  {} = {}",
                tuple(&names),
                tuple(&[x].into_iter().chain(y.iter().map(element)).collect::<Vec<_>>())
            )?;
            if let Some(minimal) = point.x().filter(|minimal| minimal.degree() > 1) {
                write!(out, "\n  {minimal} = 0")?;
            }
        }
        Ok(())
    }
}

/// Why the question is open, or what a wrong equation is instead.
pub fn remarks(verification: &Verification) -> Vec<String> {
    let open = verification.open.clone().filter(|_| verification.verdict() == Verdict::Consistent);
    let twist = verification.twists.as_ref().map(|constants| match &constants[..] {
        [c] => format!("it is the twist of the curve by {c}"),
        _ => format!("it is a twist of the curve: multiply its right sides by {}", list(constants)),
    });
    let others: Vec<String> = verification.other_quotients.iter().map(Curve::name).collect();
    open.into_iter()
        .chain(twist)
        .chain((!others.is_empty()).then(|| format!("it is isomorphic to {}", others.join(" and to "))))
        .collect()
}

impl Display for Verification {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let name = self.curve.name();
        match self.verdict() {
            Verdict::Isomorphic => write!(out, "isomorphic: the equation is {name}")?,
            Verdict::Consistent => {
                write!(out, "consistent: the equation passes every check for {name}, which is no proof")?
            }
            Verdict::Wrong if self.checks.iter().any(|check| check.name == "stored fields") => {
                write!(out, "wrong: the record has a fault, though its equation passes for {name}")?;
            }
            Verdict::Wrong => write!(out, "wrong: the equation is not {name}")?,
        }
        write!(out, "\n  read as {}", self.equation)?;
        for check in &self.checks {
            write!(out, "\n  {} {}: {}", if check.passed { "ok    " } else { "FAILED" }, check.name, check.detail)?;
        }
        remarks(self).iter().try_for_each(|remark| write!(out, "\n  {remark}"))?;
        if let Some([_, (map, model)]) = &self.isomorphism {
            write!(out, "\n  {}\ntakes it to", Text.map(map, &self.equation.variables))?;
            write_equations(out, model)?;
        }
        Ok(())
    }
}

/// The discriminants of the Weierstrass points that land on a place.
pub fn landings(fibre: &Fibre, place: Place) -> Vec<i64> {
    fibre.weierstrass_points.iter().filter(|point| point.place == place).map(|point| point.order.discriminant).collect()
}

/// One line for each node, and for each component that carries Weierstrass points.
pub fn fibre_lines(fibre: &Fibre) -> Vec<String> {
    let points = |place: Place| {
        Some(landings(fibre, place))
            .filter(|orders| !orders.is_empty())
            .map(|orders| format!("Weierstrass points {}", list(orders)))
    };
    let nodes = fibre.nodes.iter().enumerate().map(|(index, node)| {
        let carried = points(Place::Node(index)).map_or(String::new(), |points| format!(", {points}"));
        format!("node {} - {}: thickness {}{carried}", node.ends[0], node.ends[1], node.thickness)
    });
    nodes
        .chain(
            (0..fibre.components)
                .filter_map(|index| Some(format!("component {index}: {}", points(Place::Component(index))?))),
        )
        .collect()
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
