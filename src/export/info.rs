//! The text and the record of `info`.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::format::{Export, Format, record};
use super::formula::{count, list};
use super::geometry::GeometryRecord;
use super::jacobian::FactorRecord;
use super::record::{Decimal, Fraction, ModelRecord, OrInfinity, Record};
use super::text::{wrapped_lines, write_lines};
use crate::error::Result;
use crate::info::Info;
use crate::solve::rational_points::RationalPoints;

#[derive(Serialize)]
struct InfoRecord {
    genus: usize,
    star_genus: usize,
    involutions: Vec<FixedPointsRecord>,
    quotients: Vec<QuotientRecord>,
    methods: Vec<MethodRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rational_points: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    jacobian: Option<Vec<FactorRecord>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    geometry: Option<GeometryRecord>,
}

#[derive(Serialize)]
struct FixedPointsRecord {
    m: i64,
    fixed_points: Vec<LocusRecord>,
}

#[derive(Serialize)]
struct LocusRecord {
    disc: i64,
    count: usize,
}

#[derive(Serialize)]
struct QuotientRecord {
    label: String,
    genus: usize,
}

#[derive(Serialize)]
struct MethodRecord {
    name: String,
    applies: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

#[derive(Serialize)]
#[serde(tag = "answer", rename_all = "kebab-case")]
enum Answer {
    Point { model: ModelRecord, x: OrInfinity<Fraction>, y: Fraction },
    NoLocalPoint { no_points_at: Vec<Decimal> },
    NoGlobalPoint { rank: usize },
    Open,
}

impl InfoRecord {
    fn new(info: &Info) -> Record<Self> {
        let involutions = info.fixed_points.iter().map(|(m, loci)| FixedPointsRecord {
            m: *m,
            fixed_points: loci.iter().map(|&(disc, count)| LocusRecord { disc, count }).collect(),
        });
        let quotients =
            info.quotients.iter().map(|(curve, genus)| QuotientRecord { label: curve.to_string(), genus: *genus });
        let methods = info.methods.iter().map(|(method, reason)| MethodRecord {
            name: method.to_string(),
            applies: reason.is_none(),
            reason: reason.clone(),
        });
        let rational_points = info.rational_points.as_ref().map(|points| match points {
            Ok((RationalPoints::Point { x, y }, model)) => Answer::Point {
                model: ModelRecord::new(model),
                x: x.as_ref().map_or(OrInfinity::Infinity, |x| OrInfinity::Finite(Fraction::new(x))),
                y: Fraction::new(y),
            },
            Ok((RationalPoints::NotLocally(places), _)) => Answer::NoLocalPoint { no_points_at: Decimal::list(places) },
            Ok((RationalPoints::NotGlobally { rank }, _)) => Answer::NoGlobalPoint { rank: *rank },
            Ok((RationalPoints::Open, _)) | Err(_) => Answer::Open,
        });
        let body = Self {
            genus: info.genus,
            star_genus: info.star_genus,
            involutions: involutions.collect(),
            quotients: quotients.collect(),
            methods: methods.collect(),
            rational_points,
            jacobian: info.jacobian.as_ref().map(|jacobian| jacobian.factors().iter().map(FactorRecord::new).collect()),
            geometry: info.geometry.as_ref().map(GeometryRecord::new),
        };
        Record::new(&info.curve, body)
    }
}

impl Export for Info {
    fn export(&self, format: Format) -> Result<String> {
        record(format, self, || InfoRecord::new(self))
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
