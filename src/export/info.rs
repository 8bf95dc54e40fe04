//! The text and the record of `info`.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::format::{Export, Format, about};
use super::formula::{count, list};
use super::geometry;
use super::jacobian::factor_record;
use super::record::{Decimal, Fraction, ModelRecord, OneOf, object, or_word};
use super::text::{wrapped_lines, write_lines};
use crate::error::Result;
use crate::info::Info;
use crate::model::Model;
use crate::solve::rational_points::RationalPoints;

#[derive(Serialize)]
#[serde(tag = "answer", rename_all = "kebab-case")]
enum Answer {
    Point { model: ModelRecord, x: OneOf<Fraction>, y: Fraction },
    NoLocalPoint { no_points_at: Vec<Decimal> },
    NoGlobalPoint { rank: usize },
    Open,
}

fn answer(points: &std::result::Result<(RationalPoints, Model), String>) -> Answer {
    match points {
        Ok((RationalPoints::Point { x, y }, model)) => Answer::Point {
            model: ModelRecord::new(model),
            x: or_word(x.as_ref().map(Fraction::new), "infinity"),
            y: Fraction::new(y),
        },
        Ok((RationalPoints::NotLocally(places), _)) => Answer::NoLocalPoint { no_points_at: Decimal::list(places) },
        Ok((RationalPoints::NotGlobally { rank }, _)) => Answer::NoGlobalPoint { rank: *rank },
        Ok((RationalPoints::Open, _)) | Err(_) => Answer::Open,
    }
}

impl Export for Info {
    fn export(&self, format: Format) -> Result<String> {
        let locus = |&(disc, count): &(i64, usize)| object!(disc, count);
        let involutions =
            self.fixed_points.iter().map(|(m, loci)| object!(m, fixed_points = Vec::from_iter(loci.iter().map(locus))));
        let quotients = self.quotients.iter().map(|(curve, genus)| object!(label = curve.to_string(), genus));
        let methods = self.methods.iter().map(|(method, reason)| {
            object!(name = method.to_string(), applies = reason.is_none(), reason? = reason.as_ref())
        });
        about(&self.curve, format, self, || {
            object!(
                genus = self.genus,
                star_genus = self.star_genus,
                involutions = Vec::from_iter(involutions),
                quotients = Vec::from_iter(quotients),
                methods = Vec::from_iter(methods),
                rational_points? = self.rational_points.as_ref().map(answer),
                jacobian? = self.jacobian.as_ref().map(|all| Vec::from_iter(all.factors().iter().map(factor_record))),
                geometry? = self.geometry.as_ref().map(geometry::record),
            )
        })
    }
}

impl Info {
    fn points_line(&self) -> String {
        match &self.rational_points {
            Some(Ok((point @ RationalPoints::Point { .. }, model))) => format!("{point}, on {model}"),
            Some(Ok((points, _))) => points.to_string(),
            _ if !self.has_real_points => "no rational point, as there is none over R".into(),
            Some(Err(reason)) => format!("the rational points are not known: {reason}"),
            None => "it has real points; the command `points` looks for rational ones".into(),
        }
    }

    /// The group, and the fixed points of its involutions. Those that have none share the last line.
    fn group_lines(&self) -> Vec<String> {
        let locus = |&(disc, number): &(i64, usize)| format!("{} of discriminant {disc}", count(number, "point"));
        let (free, others): (Vec<_>, Vec<_>) = self.fixed_points.iter().partition(|(_, loci)| loci.is_empty());
        let mut lines = vec![format!("Atkin-Lehner group of order {}", self.fixed_points.len() + 1)];
        lines.extend(others.iter().map(|(m, loci)| format!("  w_{m} fixes {}", list(loci.iter().map(locus)))));
        if !free.is_empty() {
            let verb = if free.len() == 1 { "fixes" } else { "fix" };
            lines.push(format!("  {} {verb} no point", list(free.iter().map(|(m, _)| format!("w_{m}")))));
        }
        lines
    }

    fn quotient_lines(&self) -> Vec<String> {
        let mut by_genus: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        self.quotients.iter().for_each(|(quotient, genus)| by_genus.entry(*genus).or_default().push(quotient));
        by_genus.iter().map(|(genus, labels)| format!("quotients of genus {genus}: {}", list(labels))).collect()
    }

    /// The methods that apply; if none does, why the most general one does not.
    fn methods_line(&self) -> String {
        let applying = self.methods.iter().filter(|(_, reason)| reason.is_none());
        match (list(applying.map(|(method, _)| method)), self.methods.last()) {
            (names, Some((_, Some(reason)))) if names.is_empty() => format!("no method gives an equation: {reason}"),
            (names, _) => format!("methods for its equation: {names}"),
        }
    }
}

impl Display for Info {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { curve, genus, star_genus, .. } = self;
        write!(out, "{}, label {curve}: genus {genus}, over a star curve of genus {star_genus}", curve.name())?;
        write_lines(out, [self.points_line()])?;
        let lists = [self.group_lines(), self.quotient_lines()].concat();
        write_lines(out, lists.iter().flat_map(|line| wrapped_lines(line)).chain([self.methods_line()]))?;
        self.jacobian.iter().try_for_each(|jacobian| write!(out, "\n\n{jacobian}"))?;
        self.geometry.iter().try_for_each(|geometry| write!(out, "\n\n{geometry}"))
    }
}
