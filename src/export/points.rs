//! CM points in every format. For people they are in the coordinates of the equation that is shown with them.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::format::{Export, Format, records};
use super::formula::Notation::{self, Tex, Text};
use super::formula::{coordinates, count, element, tuple};
use super::latex;
use super::record::{Coefficients, ModelRecord, OneOf, Record, object, or_word};
use super::text::{equations, wrapped_lines, write_lines};
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::error::Result;
use crate::model::point::{Coordinates, Point};
use crate::number_field::Fraction;
use crate::solve::CmLocus;

/// The rational CM points of a curve, to be written together.
#[derive(Clone, Copy, Debug)]
pub struct RationalLoci<'l> {
    /// The curve.
    pub curve: &'l Curve,
    /// The value of [`Solver::rational_cm_points`](crate::Solver::rational_cm_points).
    pub loci: &'l [CmLocus],
}

/// `(x, y) = (1, 2)`, or `(1 : 0 : -1)` on a canonical model.
pub fn position(notation: Notation, point: &Point) -> String {
    let infinity = if notation == Tex { "\\infty" } else { "infinity" };
    let mut names: Vec<String> = coordinates(point.model()).iter().map(|name| notation.variable(name)).collect();
    let (x, y) = match point.coordinates() {
        Coordinates::Homogeneous(entries) => {
            let entries: Vec<String> = entries.iter().map(|entry| notation.polynomial(entry, "a")).collect();
            return format!("({})", entries.join(" : "));
        }
        Coordinates::Affine { x, y } => (element(notation, &x), y),
        Coordinates::AtInfinity { .. } if point.is_the_point_at_infinity() => {
            return if notation == Tex { infinity.into() } else { "the point at infinity".into() };
        }
        Coordinates::AtInfinity { y } => {
            let divide =
                |(y, f): (&mut String, &Polynomial)| y.extend(["/", &notation.power("x", f.degree().div_ceil(2))]);
            names[1..].iter_mut().zip(&point.model().covers()).for_each(divide);
            (infinity.into(), y)
        }
    };
    let values: Vec<String> = [x].into_iter().chain(y.iter().map(|y| element(notation, y))).collect();
    format!("{} = {}", tuple(&names), tuple(&values))
}

impl Display for Point {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", position(Text, self))
    }
}

pub fn point_record(point: &Point) -> impl Serialize + use<> {
    let element = |Fraction { numerator, denominator }| {
        object!(coefficients = Coefficients::new(&numerator), denominator = Coefficients::new(&denominator))
    };
    let on_cover = |x: Option<Fraction>, y: Vec<Fraction>| {
        let affine = object!(x = or_word(x.map(element), "infinity"), y = Vec::from_iter(y.into_iter().map(element)));
        (Some(or_word(point.x().map(Coefficients::new), "infinity")), OneOf::First(affine))
    };
    let (x, coordinates) = match point.coordinates() {
        Coordinates::Homogeneous(all) => (None, OneOf::Second(Vec::from_iter(all.iter().map(Coefficients::new)))),
        Coordinates::Affine { x, y } => on_cover(Some(x), y),
        Coordinates::AtInfinity { y } => on_cover(None, y),
    };
    object!(degree = point.degree(), field = Coefficients::new(point.field()), x?, coordinates)
}

/// The position on the published model, broken into lines if it is long.
pub fn position_lines(point: &Point) -> Vec<String> {
    let position = point.published().to_string();
    if point.homogeneous_coordinates().is_some() { wrapped_lines(&position) } else { vec![position] }
}

impl CmLocus {
    /// How many points there are, or why there is none.
    pub(crate) fn heading(&self) -> String {
        let name = self.curve.name();
        if let Err(reason) = &self.model {
            return format!("{name} has no CM point of discriminant {}: {reason}", self.discriminant);
        }
        let total = count(self.points.iter().map(Point::degree).sum(), "CM point");
        format!(
            "{name} has {total} of discriminant {}, in {}",
            self.discriminant,
            count(self.points.len(), "Galois orbit")
        )
    }
}

impl Display for CmLocus {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.heading())?;
        let Ok(model) = &self.model else { return Ok(()) };
        write!(out, ", on")?;
        write_lines(out, equations(model))?;
        for point in &self.points {
            match point.degree() {
                1 => write!(out, "\ndegree 1, over Q")?,
                degree => write!(out, "\ndegree {degree}, over Q(a), {} = 0", Text.polynomial(point.field(), "a"))?,
            }
            write_lines(out, position_lines(point))?;
            write_lines(out, point.x().filter(|minimal| minimal.degree() > 1).map(|minimal| format!("{minimal} = 0")))?;
        }
        Ok(())
    }
}

impl RationalLoci<'_> {
    pub(crate) fn heading(&self) -> String {
        let name = self.curve.name();
        match self.loci.iter().map(|locus| locus.points.len()).sum() {
            0 => format!("{name} has no rational CM point"),
            total => format!(
                "{name} has {}, of {}",
                count(total, "rational CM point"),
                count(self.loci.len(), "discriminant")
            ),
        }
    }
}

impl Display for RationalLoci<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.heading())?;
        let Some(CmLocus { model: Ok(model), .. }) = self.loci.first() else { return Ok(()) };
        write!(out, ", on")?;
        write_lines(out, equations(model))?;
        for locus in self.loci {
            write!(out, "\ndiscriminant {}", locus.discriminant)?;
            write_lines(out, locus.points.iter().flat_map(position_lines))?;
        }
        Ok(())
    }
}

fn export_loci(format: Format, heading: &str, text: &dyn Display, loci: &[CmLocus]) -> Result<String> {
    let record = |CmLocus { curve, discriminant, model, points }: &CmLocus| {
        let body = object!(
            disc = *discriminant,
            points = Vec::from_iter(points.iter().map(point_record)),
            model? = model.as_ref().ok().map(ModelRecord::new),
            reason? = model.as_ref().err().cloned(),
        );
        Record::new(curve, body)
    };
    match (format.system(), format) {
        (Some(system), _) => Ok(system.points(heading, loci) + "\n"),
        (None, Format::Latex) => Ok(latex::points(heading, loci) + "\n"),
        (None, _) => records(format, text, loci.iter().map(record)),
    }
}

impl Export for CmLocus {
    fn export(&self, format: Format) -> Result<String> {
        export_loci(format, &self.heading(), self, std::slice::from_ref(self))
    }
}

impl Export for RationalLoci<'_> {
    fn export(&self, format: Format) -> Result<String> {
        export_loci(format, &self.heading(), self, self.loci)
    }
}
