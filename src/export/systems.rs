//! Models, their involutions and their CM points in the language of GP, Sage or Magma, ready to paste.
//!
//! The curve is always called C, and is defined first. The involution w_m is `w_m`. The k-th Galois orbit of
//! discriminant -d is `cm_d_k`.

use super::formula::Notation::Program;
use super::formula::{coordinates, element, list, wrapped};
use super::text;
use crate::arith::polynomial::{Polynomial, write_power, write_sum};
use crate::model::Model;
use crate::model::morphism::Morphism;
use crate::model::point::{Coordinates, Point};
use crate::solve::{CmLocus, Solution};

/// Sage's `Curve` first proves that the ideal is prime. Above this genus that can take minutes, so C is a subscheme.
const SAGE_CURVE_GENUS: usize = 4;

/// A computer algebra system.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum System {
    Gp,
    Sage,
    Magma,
}

/// The polynomials that vanish on a fibre product, or on a canonical curve. Each form has lines of its own.
fn vanishing(model: &Model) -> String {
    let Model::Canonical { equations, .. } = model else {
        return format!(
            "[{}]",
            list(Program.equations(model).iter().map(|(left, right)| format!("{left} - ({right})")))
        );
    };
    let lines: Vec<String> = equations.iter().map(|form| wrapped(&Program.form(form), "    ")).collect();
    format!("[\n  {}\n]", lines.join(",\n  "))
}

/// The f of y^2 = f, if that is a conic.
fn conic(model: &Model) -> Option<&Polynomial> {
    if let Model::Hyperelliptic { f, h } = model { (f.degree() <= 2 && h.is_zero()).then_some(f) } else { None }
}

/// The definition of C in GP, and what it means.
fn gp_curve(model: &Model) -> String {
    let (meaning, value) = match (model, model.weierstrass_coefficients()) {
        (_, Some(coefficients)) => ("an elliptic curve", format!("ellinit([{}])", list(coefficients))),
        (Model::Line, _) => ("the projective line, which has no equation", "[]".into()),
        (Model::Hyperelliptic { f, h }, _) => {
            ("[f, h] for y^2 + h*y = f", format!("[{}]", list([f, h].map(|f| Program.polynomial(f, "x")))))
        }
        (Model::FibreProduct { .. }, _) => ("the polynomials that vanish on it", vanishing(model)),
        (Model::Canonical { .. }, _) => {
            return format!("; the forms that vanish on it\n{{\nC = {};\n}}", vanishing(model));
        }
    };
    format!("; {meaning}\nC = {value};")
}

/// The coordinates of a point of the model, as expressions in a. Above x = infinity they are 1, the y/x^n and 0.
fn point_coordinates(point: &Point) -> Vec<String> {
    let written = |values: Vec<_>| values.into_iter().map(|value| element(Program, &value));
    match point.coordinates() {
        Coordinates::Homogeneous(entries) => entries.iter().map(|entry| Program.polynomial(entry, "a")).collect(),
        Coordinates::Affine { x, y } => written([vec![x], y].concat()).collect(),
        Coordinates::AtInfinity { .. } if point.model().weierstrass_coefficients().is_some() => {
            ["0", "1", "0"].map(String::from).into()
        }
        Coordinates::AtInfinity { y } => ["1".into()].into_iter().chain(written(y)).chain(["0".into()]).collect(),
    }
}

impl System {
    pub fn comment(self, text: &str) -> String {
        match self {
            Self::Gp => format!("\\\\ {text}"),
            Self::Sage => format!("# {text}"),
            Self::Magma => format!("// {text}"),
        }
    }

    pub fn assignment(self, name: &str, value: &str) -> String {
        match self {
            Self::Gp => format!("{name} = {value};"),
            Self::Sage => format!("{name} = {value}"),
            Self::Magma => format!("{name} := {value};"),
        }
    }

    /// In Sage or Magma, a line that defines a ring or a space with some generators.
    fn declaration(self, name: &str, generators: &str, value: &str) -> String {
        let dot = if self == Self::Sage { "." } else { "" };
        self.assignment(&format!("{name}{dot}<{generators}>"), value) + "\n"
    }

    fn rationals(self) -> &'static str {
        if self == Self::Sage { "QQ" } else { "Rationals()" }
    }

    /// The definition of a curve in Sage or Magma, after that of its ring or space.
    fn definition_of(self, name: &str, model: &Model) -> String {
        let (names, rationals, is_sage) = (list(coordinates(model)), self.rationals(), self == Self::Sage);
        let space = |kind: &str, dimension: usize| format!("{kind}Space({rationals}, {dimension})");
        let ring = |names: &str| self.declaration("R", names, &format!("PolynomialRing({rationals})"));
        let curve_in = |space: &str| match vanishing(model) {
            equations if is_sage => format!("Curve({equations}, {space})"),
            equations => format!("Curve({space}, {equations})"),
        };
        let (ambient, curve) = match (model, model.weierstrass_coefficients(), conic(model)) {
            (_, Some(coefficients), _) => (String::new(), format!("EllipticCurve([{}])", list(coefficients))),
            (_, _, Some(f)) => {
                let monomial = |power: usize| Program.product([write_power("x", power), write_power("z", 2 - power)]);
                let form = format!("y^2 - ({})", write_sum(f.terms().map(|(c, power)| (c, monomial(power))), "*"));
                let plane = self.declaration("P", "x, y, z", &space("Projective", 2));
                if is_sage { (ring("x, y, z"), format!("Conic({form})")) } else { (plane, format!("Conic(P, {form})")) }
            }
            (Model::Line, ..) if is_sage => (String::new(), space("Projective", 1)),
            (Model::Line, ..) => (String::new(), format!("Curve({})", space("Projective", 1))),
            (Model::Hyperelliptic { f, h }, ..) => {
                let sides = [f, h].into_iter().filter(|f| !f.is_zero()).map(|f| Program.polynomial(f, "x"));
                (ring("x"), format!("HyperellipticCurve({})", list(sides)))
            }
            (Model::FibreProduct { f }, ..) => {
                (self.declaration("A", &names, &space("Affine", f.len() + 1)), curve_in("A"))
            }
            (Model::Canonical { genus, .. }, ..) => {
                let is_subscheme = is_sage && *genus > SAGE_CURVE_GENUS;
                let curve = if is_subscheme { format!("P.subscheme({})", vanishing(model)) } else { curve_in("P") };
                (self.declaration("P", &names, &space("Projective", genus - 1)), curve)
            }
        };
        ambient + &self.assignment(name, &curve)
    }

    /// A comment, and the definition of C.
    pub fn curve(self, heading: &str, model: &Model) -> String {
        self.comment(heading)
            + &if self == Self::Gp { gp_curve(model) } else { format!("\n{}", self.definition_of("C", model)) }
    }

    fn involution(self, m: i64, involution: &Morphism, needs_field: bool) -> String {
        let images = list(Program.images(involution));
        match self {
            Self::Gp => format!("w_{m} = [{images}];"),
            Self::Sage if involution.matrix().is_some() => format!("w_{m} = C.hom([{images}], C, check=False)"),
            Self::Sage => format!("w_{m} = lambda {}: [{images}]", list(coordinates(involution.source()))),
            Self::Magma => format!("w_{m} := map<C -> C | [{images}{}]>;", if needs_field { ", 1" } else { "" }),
        }
    }

    /// A curve, its involutions and its map to the star line, in the coordinates of the model.
    pub fn solution(self, solution: &Solution) -> String {
        let model = solution.model();
        let names = list(coordinates(model));
        // Magma takes these curves in homogeneous coordinates, and the x and y of the maps from the function field.
        let needs_field = self == Self::Magma && matches!(model, Model::Line | Model::Hyperelliptic { .. });
        let mut maps = Vec::from_iter(solution.involutions().iter().map(|(m, w)| self.involution(*m, w, needs_field)));
        maps.extend(solution.star_map().map(|t| list(Program.images(&t))).map(|t| {
            self.assignment("star_map", &if self == Self::Sage { format!("lambda {names}: {t}") } else { t })
        }));
        let mut lines = vec![self.curve(&text::heading(solution), model)];
        lines.extend((needs_field && !maps.is_empty()).then(|| format!("K<{names}> := FunctionField(C);")));
        [lines, maps].concat().join("\n")
    }

    /// The definition of `C_infinity`, if C has no place for the points above x = infinity.
    fn chart_at_infinity(self, model: &Model) -> Option<String> {
        let lacks_them = match model {
            Model::Hyperelliptic { .. } => {
                self == Self::Sage && model.weierstrass_coefficients().is_none() && conic(model).is_none()
            }
            Model::FibreProduct { .. } => self != Self::Gp,
            Model::Line | Model::Canonical { .. } => false,
        };
        let meaning = self.comment("the same curve in 1/x and the y/x^n, which holds the points above x = infinity");
        lacks_them.then(|| format!("{meaning}\n{}", self.definition_of("C_infinity", &model.at_infinity())))
    }

    pub fn point(self, name: &str, point: &Point, model: &Model, has_chart: bool) -> String {
        let mut entries = point_coordinates(point);
        let is_on_chart = has_chart && point.x().is_none();
        if is_on_chart {
            entries.swap_remove(0);
        }
        let entries = list(entries);
        let polynomial = |variable: &str| Program.polynomial(point.field(), variable);
        let (definition, field) = match (self, point.degree()) {
            (Self::Gp, _) if point.x().is_none() && model.weierstrass_coefficients().is_some() => {
                return format!("{name} = [0];");
            }
            (Self::Gp, 1) => return format!("{name} = [{entries}];"),
            (Self::Gp, _) => return format!("{name} = subst([{entries}], a, Mod(a, {}));", polynomial("a")),
            (_, 1) => (String::new(), self.rationals()),
            _ => (self.declaration("K", "a", &format!("NumberField({})", polynomial("t"))), "K"),
        };
        match (self, is_on_chart) {
            (Self::Sage, true) => format!("{definition}{name} = C_infinity.change_ring({field})([{entries}])"),
            (Self::Sage, false) => format!("{definition}{name} = Sequence([{entries}], {field})"),
            (_, true) => format!("{definition}{name} := C_infinity({field}) ! [{entries}];"),
            (_, false) => format!("{definition}{name} := [{field} | {entries}];"),
        }
    }

    /// A curve, and one point of each Galois orbit in some of its loci. The heading says why if there is none.
    pub fn points(self, heading: &str, loci: &[CmLocus]) -> String {
        let Some(model) = loci.first().and_then(|locus| locus.model.as_ref().ok()) else {
            return self.comment(heading);
        };
        let mut lines = vec![self.curve(heading, model)];
        let reaches_infinity = loci.iter().flat_map(CmLocus::points).any(|point| point.x().is_none());
        let chart = self.chart_at_infinity(model).filter(|_| reaches_infinity);
        lines.extend(chart.clone());
        if self != Self::Gp && loci.iter().flat_map(CmLocus::points).any(|point| point.degree() > 1) {
            lines.push(self.declaration("T", "t", &format!("PolynomialRing({})", self.rationals())).trim_end().into());
        }
        for locus in loci {
            let name = |orbit: usize| format!("cm_{}_{orbit}", -locus.discriminant);
            lines.extend(
                (1..).zip(&locus.points).map(|(orbit, point)| self.point(&name(orbit), point, model, chart.is_some())),
            );
        }
        lines.join("\n")
    }
}
