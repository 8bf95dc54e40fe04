//! The text and the record of `info`.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::format::{Export, Format, record};
use super::formula::{count, list};
use super::geometry::GeometryRecord;
use super::jacobian::FactorRecord;
use super::record::{Decimal, Fraction, ModelRecord, OrInfinity, Record};
use super::text::write_lines;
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

impl Display for Info {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { curve, genus, star_genus, .. } = self;
        write!(out, "{}, label {curve}: genus {genus}, over a star curve of genus {star_genus}", curve.name())?;
        for (m, loci) in &self.fixed_points {
            let locus = |&(disc, number): &(i64, usize)| format!("{} of discriminant {disc}", count(number, "point"));
            let fixed = if loci.is_empty() { "no point".into() } else { list(loci.iter().map(locus)) };
            write!(out, "\n  w_{m} fixes {fixed}")?;
        }
        write_lines(out, self.quotients.iter().map(|(label, genus)| format!("quotient {label} has genus {genus}")))?;
        let points = self.rational_points.iter().map(|points| match points {
            Ok((point @ RationalPoints::Point { .. }, model)) => format!("{point}, on {model}"),
            Ok((points, _)) => points.to_string(),
            Err(reason) => format!("the rational points are not known: {reason}"),
        });
        write_lines(out, points)?;
        let methods = self.methods.iter().map(|(method, reason)| {
            reason.clone().unwrap_or_else(|| format!("the hypotheses of the {method} method hold"))
        });
        write_lines(out, methods)?;
        self.jacobian.iter().try_for_each(|jacobian| write!(out, "\n\n{jacobian}"))?;
        self.geometry.iter().try_for_each(|geometry| write!(out, "\n\n{geometry}"))
    }
}
