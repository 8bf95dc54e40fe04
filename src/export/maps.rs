//! Maps, images of points and modular polynomials, in every format.
//!
//! For another system the source is C, the target is D and the map is `phi`; a point is P and its image Q; a modular
//! polynomial is F. These are in the coordinates of the stored models, and text and LaTeX in those of the published ones.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::format::{Export, Format, about};
use super::formula::Notation::{self, Program, Tex, Text};
use super::formula::{coordinates, list, tuple, wrapped};
use super::latex;
use super::points::{point_record, position, position_lines};
use super::record::{Coefficients, MapRecord, ModelRecord, object};
use super::systems::System;
use super::text::{equations, wrapped_lines, write_lines};
use crate::arith::polynomial::write_sum;
use crate::error::Result;
use crate::maps::{CurveMap, MappedPoint, ModularPolynomial};
use crate::model::Model;
use crate::model::point::Point;
use crate::solve::Status;

impl CurveMap {
    fn heading(&self) -> String {
        let is_quotient = self.source().level() == self.target().level();
        let kind = if is_quotient { "quotient map".into() } else { format!("degeneracy map of {}", self.degeneracy()) };
        let (source, target) = (self.source().name(), self.target().name());
        format!("{source} -> {target}: the {kind}, of degree {}, {}", self.degree(), Status::Verified)
    }

    fn write_curves(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}\nfrom", self.heading())?;
        write_lines(out, equations(self.morphism().source()))?;
        write!(out, "\nto")?;
        write_lines(out, equations(self.morphism().target()))
    }

    /// The record of a point and its image, or else of the formula.
    fn record(&self, points: Option<[&Point; 2]>) -> impl Serialize {
        object!(
            target = self.target().to_string(),
            degeneracy = self.degeneracy(),
            degree = self.degree(),
            status = Status::Verified.to_string(),
            model = ModelRecord::new(self.morphism().source()),
            target_model = ModelRecord::new(self.morphism().target()),
            map? = points.is_none().then(|| MapRecord::of_any(self.morphism())),
            point? = points.map(|[point, _]| point_record(point)),
            image? = points.map(|[_, image]| point_record(image)),
        )
    }

    /// The definitions of D, and then of C, whose variables stay.
    fn curves(&self, system: System) -> String {
        let target = system.curve(&format!("{}; the target", self.heading()), self.morphism().target());
        let renaming = match system {
            System::Gp => "D = C;",
            System::Sage => "D = C",
            System::Magma => "D := C;",
        };
        format!("{target}\n{renaming}\n{}", system.curve("the source", self.morphism().source()))
    }

    fn definition(&self, system: System) -> String {
        let morphism = self.morphism();
        let (names, images) = (list(coordinates(morphism.source())), wrapped(&list(Program.images(morphism)), "    "));
        // Magma takes these curves in homogeneous coordinates, and their x and y from the function field.
        let is_homogeneous = |model: &Model| matches!(model, Model::Line | Model::Hyperelliptic { .. });
        match system {
            // GP would spend its memory on the gcd of a large quotient in several variables.
            System::Gp => format!("{{\nphi({names}) = [{images}];\n}}"),
            System::Sage => format!("phi = lambda {names}: [{images}]"),
            System::Magma => format!(
                "{}phi := map<C -> D | [{images}{}]>;",
                if is_homogeneous(morphism.source()) {
                    format!("K<{names}> := FunctionField(C);\n")
                } else {
                    String::new()
                },
                if is_homogeneous(morphism.target()) { ", 1" } else { "" }
            ),
        }
    }

    fn in_latex(&self, rows: &[String]) -> String {
        let [source, target] = [(self.source(), self.morphism().source()), (self.target(), self.morphism().target())]
            .map(|(curve, model)| latex::model(curve, model));
        format!("% {}\n{source}\n{target}\n{}\n", self.heading(), latex::display(rows))
    }

    /// Each coordinate of the published target, marked with a dash, and its value.
    fn images(&self, notation: Notation) -> impl Iterator<Item = (String, String)> {
        let names = coordinates(self.morphism().target()).into_iter().map(move |name| notation.variable(&name) + "'");
        let morphism = self.morphism().published();
        // Between lines the factors show the ramification.
        let factored = match (morphism.source(), morphism.functions().as_deref()) {
            (Model::Line, Some([x])) if x.denominator.degree() > 1 => {
                let [top, bottom] = [&x.terms[0].1, &x.denominator].map(|f| notation.factored(f, "x"));
                Some(vec![format!("({top})/({bottom})")])
            }
            _ => None,
        };
        names.zip(factored.unwrap_or_else(|| notation.images(&morphism)))
    }
}

impl Display for CurveMap {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.write_curves(out)?;
        write!(out, "\nby")?;
        write_lines(out, self.images(Text).flat_map(|(name, value)| wrapped_lines(&format!("{name} = {value}"))))?;
        write_lines(out, ["checked: substitution, degree".into()])
    }
}

impl Export for CurveMap {
    fn export(&self, format: Format) -> Result<String> {
        match (format.system(), format) {
            (Some(system), _) => Ok(format!("{}\n{}\n", self.curves(system), self.definition(system))),
            (None, Format::Latex) => {
                let rows = self.images(Tex).map(|(name, value)| format!("{name} &= {}", latex::broken(&value)));
                Ok(self.in_latex(&rows.collect::<Vec<_>>()))
            }
            (None, _) => about(self.source(), format, self, || self.record(None)),
        }
    }
}

impl Display for MappedPoint<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.map.write_curves(out)?;
        ["takes", "to"].iter().zip(&self.points).try_for_each(|(word, point)| {
            write!(out, "\n{word}")?;
            write_lines(out, position_lines(point))
        })
    }
}

impl Export for MappedPoint<'_> {
    fn export(&self, format: Format) -> Result<String> {
        let Self { map, points: [point, image] } = self;
        match (format.system(), format) {
            (Some(system), _) => {
                let [p, q] = [("P", point), ("Q", image)].map(|(name, x)| system.point(name, x, x.model(), false));
                Ok(format!("{}\n{p}\n{q}\n", map.curves(system)))
            }
            (None, Format::Latex) => {
                let [p, q] = [point, image].map(|point| latex::broken(&position(Tex, &point.published())));
                Ok(map.in_latex(&[format!("{p} \\quad &\\mapsto \\quad {q}")]))
            }
            (None, _) => about(map.source(), format, self, || map.record(Some([point, image]))),
        }
    }
}

impl ModularPolynomial {
    fn heading(&self) -> String {
        format!("{}: the modular polynomial of {}, {}", self.curve().name(), self.prime(), Status::Verified)
    }

    fn formula(&self, notation: Notation) -> String {
        let terms = self.rows().iter().enumerate().rev().flat_map(|(i, row)| {
            row.terms().map(move |(c, j)| (c, notation.product([notation.power("x", i), notation.power("y", j)])))
        });
        write_sum(terms, notation.times())
    }
}

impl Display for ModularPolynomial {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.heading())?;
        write_lines(out, wrapped_lines(&format!("F{} = {}", tuple(&["x".into(), "y".into()]), self.formula(Text))))?;
        write_lines(out, ["checked: symmetry, Kronecker's congruence".into()])
    }
}

impl Export for ModularPolynomial {
    fn export(&self, format: Format) -> Result<String> {
        // A long sum overflows the parsers of the other systems, so it is summed by rows.
        let row = |row| wrapped(&Program.polynomial(row, "y"), "    ");
        let rows = || self.rows().iter().map(row).collect::<Vec<_>>().join(",\n  ");
        let comment = |system: System| system.comment(&self.heading());
        Ok(match (format.system(), format) {
            (Some(system @ System::Gp), _) => format!("{}\n{{\nF = Polrev([{}], x);\n}}\n", comment(system), rows()),
            (Some(system @ System::Sage), _) => format!(
                "{}\nR.<x, y> = PolynomialRing(QQ)\nF = sum(row * x^i for i, row in enumerate([{}]))\n",
                comment(system),
                rows()
            ),
            (Some(system), _) => format!(
                "{}\nR<x, y> := PolynomialRing(Rationals(), 2);\nrows := [R | {}];\nF := &+[rows[i] * x^(i - 1) : i in [1..#rows]];\n",
                comment(system),
                rows()
            ),
            (None, Format::Latex) => {
                let row = format!("F(x, y) &= {}", latex::broken(&self.formula(Tex)));
                format!("% {}\n{}\n", self.heading(), latex::display(&[row]))
            }
            (None, _) => about(self.curve(), format, self, || {
                let polynomial = Vec::from_iter(self.rows().iter().map(Coefficients::new));
                object!(prime = self.prime(), status = Status::Verified.to_string(), polynomial)
            })?,
        })
    }
}
