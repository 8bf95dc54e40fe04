//! The local and the rational points of a curve, as text, as a record and as a row of a table.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::csv;
use super::format::{Export, Format, about};
use super::formula::{count, list};
use super::points::{point_record, position_lines};
use super::record::{Decimal, ModelRecord, object};
use super::text::{equations, wrapped_lines, write_lines};
use crate::error::Result;
use crate::model::Model;
use crate::model::covers::comparison::write_places;
use crate::model::covers::normal_form::large;
use crate::points::{Answer, Points, RationalPoint, Reason};
use crate::solve::Status;

impl Reason {
    /// The name in JSON.
    fn method(&self) -> &'static str {
        match self {
            Self::LocalObstruction => "local",
            Self::Descent => "descent",
            Self::RankZero { .. } => "rank-0",
            Self::Reduction { .. } => "reduction",
            Self::Quotient(_) => "quotient",
            Self::Line => "line",
            Self::PositiveRank => "positive-rank",
            Self::Unsettled => "search",
            Self::NoEquation(_) => "no-equation",
        }
    }
}

impl Display for Reason {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let subject = |quotient: &Option<Model>| match quotient {
            Some(model) => format!("pulled back from the quotient {}, which", list(equations(model))),
            None => "the curve".into(),
        };
        match self {
            Self::LocalObstruction => write!(out, "a completion has no point"),
            Self::Descent => write!(out, "a 2-descent on the Jacobian, of proved rank, leaves no point"),
            Self::RankZero { quotient } => write!(out, "{} has genus 1 and a Jacobian of rank 0", subject(quotient)),
            Self::Reduction { quotient, torsion_bound, primes } => {
                write!(out, "{} has a Jacobian of rank 0, ", subject(quotient))?;
                match torsion_bound {
                    1 => write!(out, "without torsion")?,
                    _ => write!(out, "with torsion of order dividing {torsion_bound}")?,
                }
                if primes.is_empty() {
                    Ok(())
                } else {
                    write!(out, ", and no other point fits modulo {}", list(primes))
                }
            }
            Self::Quotient(quotient) => {
                write!(out, "the quotient {quotient} is proved to have no rational point that is not CM")
            }
            Self::Line => write!(out, "the curve is a line"),
            Self::PositiveRank => write!(out, "the curve is elliptic, of positive rank"),
            Self::Unsettled => write!(out, "no place without points and no quotient of rank 0 settles it"),
            Self::NoEquation(limit) => write!(out, "there is no equation to search, as {limit}"),
        }
    }
}

impl Points {
    /// The first line of a table in the format [`Format::Csv`].
    pub const CSV_HEADER: &str =
        "label,D,N,W,genus,no_points_at,undecided_at,answer,method,rests_on,height,points,cm_points,discriminants";

    fn row(&self) -> String {
        let discriminants: Vec<i64> = self.points.iter().filter_map(|known| known.discriminant).collect();
        let [obstructed, undecided, marks] =
            [&self.no_points_at, &self.undecided_at, &discriminants].map(|numbers| format!("[{}]", list(numbers)));
        let height = self.height.map_or(String::new(), |height| height.to_string());
        let (answer, method, rests_on) = (self.answer(), self.reason.method(), self.rests_on());
        let (total, marked) = (self.points.len(), discriminants.len());
        csv::row(
            &self.curve,
            &[&self.genus, &obstructed, &undecided, &answer, &method, &rests_on, &height, &total, &marked, &marks],
        )
    }

    /// The name in JSON of what the answer rests on.
    fn rests_on(&self) -> String {
        self.status.map_or("theory".into(), |status| format!("{status}-equation"))
    }

    fn record(&self) -> impl Serialize {
        let marked = |known: &RationalPoint| {
            object!(
                #[serde(flatten)]
                point = point_record(&known.point),
                disc? = known.discriminant
            )
        };
        object!(
            genus = self.genus,
            no_points_at = Decimal::list(&large(&self.no_points_at)),
            undecided_at = Decimal::list(&large(&self.undecided_at)),
            answer = self.answer().to_string(),
            method = self.reason.method(),
            reason = self.reason.to_string(),
            rests_on = self.rests_on(),
            height? = self.height,
            points = Vec::from_iter(self.points.iter().map(marked)),
            model? = self.model.as_ref().map(ModelRecord::new),
        )
    }

    fn heading(&self) -> String {
        let points = count(self.points.len(), "rational point");
        let summary = match (self.answer(), self.points.len()) {
            (Answer::Complete, 0) => "no rational point".into(),
            (Answer::Complete, _) => format!("exactly {points}"),
            (Answer::Infinite, _) => "infinitely many rational points".into(),
            (Answer::Open, 0) => "no rational point found".into(),
            (Answer::Open, _) => format!("{points} found"),
        };
        format!("{}: genus {}, {summary}", self.curve.name(), self.genus)
    }

    fn local_line(&self) -> String {
        let lists = [("none over", &self.no_points_at), ("undecided over", &self.undecided_at)];
        let named = lists.iter().filter(|(_, places)| !places.is_empty());
        let mut parts: Vec<String> =
            named.map(|(what, places)| format!("{what} {}", write_places(&large(places)))).collect();
        parts.push(format!("some over every {}completion", if parts.is_empty() { "" } else { "other " }));
        format!("local points: {}", parts.join("; "))
    }
}

impl Display for Points {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.heading())?;
        write_lines(out, self.model.iter().filter(|_| self.status.is_some()).flat_map(equations))?;
        write_lines(out, wrapped_lines(&self.local_line()))?;
        for RationalPoint { point, discriminant } in &self.points {
            write_lines(out, position_lines(point))?;
            write!(out, ": {}", discriminant.map_or("not CM".into(), |d| format!("CM by {d}")))?;
        }
        match (self.answer(), self.height) {
            (Answer::Complete, _) => {}
            (_, Some(height)) => write!(out, "\n  listed: every point up to height {height}, and every CM point")?,
            (Answer::Infinite, None) => write!(out, "\n  listed: every CM point")?,
            (Answer::Open, None) => {}
        }
        write!(out, "\n  {}: {}", self.answer(), self.reason)?;
        match self.status {
            None => write!(out, "\n  rests on: theory, and no equation"),
            Some(Status::Verified) => write!(out, "\n  rests on: an equation that is verified, but not proved"),
            Some(status) => write!(out, "\n  rests on: an equation that is {status}"),
        }
    }
}

impl Export for Points {
    fn export(&self, format: Format) -> Result<String> {
        if format == Format::Csv { Ok(self.row()) } else { about(&self.curve, format, self, || self.record()) }
    }
}
