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

/// The kinds of model that other systems tell apart, with their data as text.
enum Kind {
    Line,
    /// The ternary form in x, y, z, and the f of y^2 = f.
    Conic {
        form: String,
        f: String,
    },
    /// a1, a2, a3, a4, a6.
    Weierstrass(String),
    Hyperelliptic {
        f: String,
        h: Option<String>,
    },
    /// The polynomials that vanish on a fibre product.
    Affine(String),
    /// The forms that vanish on a canonical curve, each on lines of its own.
    Projective(String),
}

impl Kind {
    fn of(model: &Model) -> Self {
        if let Some(coefficients) = model.weierstrass_coefficients() {
            return Self::Weierstrass(list(coefficients));
        }
        let in_x = |f: &Polynomial| Program.polynomial(f, "x");
        match model {
            Model::Line => Self::Line,
            Model::Hyperelliptic { f, h } if f.degree() <= 2 && h.is_zero() => {
                let monomial = |power: usize| Program.product([write_power("x", power), write_power("z", 2 - power)]);
                let right = write_sum(f.terms().map(|(c, power)| (c, monomial(power))), "*");
                Self::Conic { form: format!("y^2 - ({right})"), f: in_x(f) }
            }
            Model::Hyperelliptic { f, h } => Self::Hyperelliptic { f: in_x(f), h: (!h.is_zero()).then(|| in_x(h)) },
            Model::FibreProduct { .. } => {
                Self::Affine(list(Program.equations(model).iter().map(|(left, right)| format!("{left} - ({right})"))))
            }
            Model::Canonical { equations, .. } => {
                let lines: Vec<String> = equations.iter().map(|form| wrapped(&Program.form(form), "    ")).collect();
                Self::Projective(format!("\n  {}\n", lines.join(",\n  ")))
            }
        }
    }
}

fn arguments(f: String, h: Option<String>) -> String {
    list([f].into_iter().chain(h))
}

/// The definition of C in GP, and what it means.
fn gp_curve(model: &Model) -> String {
    let (meaning, statement) = match Kind::of(model) {
        Kind::Line => ("the projective line, which has no equation", "C = [];".into()),
        Kind::Conic { f, .. } => ("[f, h] for y^2 + h*y = f", format!("C = [{f}, 0];")),
        Kind::Weierstrass(coefficients) => ("an elliptic curve", format!("C = ellinit([{coefficients}]);")),
        Kind::Hyperelliptic { f, h } => {
            ("[f, h] for y^2 + h*y = f", format!("C = [{f}, {}];", h.as_deref().unwrap_or("0")))
        }
        Kind::Affine(equations) => ("the polynomials that vanish on it", format!("C = [{equations}];")),
        Kind::Projective(forms) => ("the forms that vanish on it", format!("{{\nC = [{forms}];\n}}")),
    };
    format!("; {meaning}\n{statement}")
}

fn sage_curve(model: &Model) -> String {
    let names = coordinates(model);
    match Kind::of(model) {
        Kind::Line => "C = ProjectiveSpace(QQ, 1)".into(),
        Kind::Conic { form, .. } => format!("R.<x, y, z> = PolynomialRing(QQ)\nC = Conic({form})"),
        Kind::Weierstrass(coefficients) => format!("C = EllipticCurve([{coefficients}])"),
        Kind::Hyperelliptic { f, h } => {
            format!("R.<x> = PolynomialRing(QQ)\nC = HyperellipticCurve({})", arguments(f, h))
        }
        Kind::Affine(equations) => {
            format!("A.<{}> = AffineSpace(QQ, {})\nC = Curve([{equations}], A)", list(&names), names.len())
        }
        Kind::Projective(forms) => {
            let curve = if names.len() <= SAGE_CURVE_GENUS {
                format!("Curve([{forms}], P)")
            } else {
                format!("P.subscheme([{forms}])")
            };
            format!("P.<{}> = ProjectiveSpace(QQ, {})\nC = {curve}", list(&names), names.len() - 1)
        }
    }
}

fn magma_curve(model: &Model) -> String {
    let names = coordinates(model);
    match Kind::of(model) {
        Kind::Line => "C := Curve(ProjectiveSpace(Rationals(), 1));".into(),
        Kind::Conic { form, .. } => format!("P<x, y, z> := ProjectiveSpace(Rationals(), 2);\nC := Conic(P, {form});"),
        Kind::Weierstrass(coefficients) => format!("C := EllipticCurve([{coefficients}]);"),
        Kind::Hyperelliptic { f, h } => {
            format!("R<x> := PolynomialRing(Rationals());\nC := HyperellipticCurve({});", arguments(f, h))
        }
        Kind::Affine(equations) => {
            format!("A<{}> := AffineSpace(Rationals(), {});\nC := Curve(A, [{equations}]);", list(&names), names.len())
        }
        Kind::Projective(forms) => {
            format!(
                "P<{}> := ProjectiveSpace(Rationals(), {});\nC := Curve(P, [{forms}]);",
                list(&names),
                names.len() - 1
            )
        }
    }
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

    /// A comment, and the definition of C.
    pub fn curve(self, heading: &str, model: &Model) -> String {
        match self {
            Self::Gp => self.comment(heading) + &gp_curve(model),
            Self::Sage => format!("{}\n{}", self.comment(heading), sage_curve(model)),
            Self::Magma => format!("{}\n{}", self.comment(heading), magma_curve(model)),
        }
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
        maps.extend(solution.star_map().map(|t| list(Program.images(&t))).map(|t| match self {
            Self::Gp => format!("star_map = {t};"),
            Self::Sage => format!("star_map = lambda {names}: {t}"),
            Self::Magma => format!("star_map := {t};"),
        }));
        let mut lines = vec![self.curve(&text::heading(solution), model)];
        lines.extend((needs_field && !maps.is_empty()).then(|| format!("K<{names}> := FunctionField(C);")));
        [lines, maps].concat().join("\n")
    }

    /// The definition of `C_infinity`, if C has no place for the points above x = infinity.
    fn chart_at_infinity(self, model: &Model) -> Option<String> {
        let chart = match (self, Kind::of(model)) {
            (Self::Sage, Kind::Hyperelliptic { .. } | Kind::Affine(_)) => sage_curve(&model.at_infinity()),
            (Self::Magma, Kind::Affine(_)) => magma_curve(&model.at_infinity()),
            _ => return None,
        };
        let meaning = self.comment("the same curve in 1/x and the y/x^n, which holds the points above x = infinity");
        Some(format!("{meaning}\n{}", chart.replace("\nC ", "\nC_infinity ")))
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
            (Self::Sage, 1) => (String::new(), "QQ"),
            (Self::Sage, _) => (format!("K.<a> = NumberField({})\n", polynomial("t")), "K"),
            (Self::Magma, 1) => (String::new(), "Rationals()"),
            (Self::Magma, _) => (format!("K<a> := NumberField({});\n", polynomial("t")), "K"),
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
        if loci.iter().flat_map(CmLocus::points).any(|point| point.degree() > 1) {
            lines.extend(match self {
                Self::Gp => None,
                Self::Sage => Some("T.<t> = PolynomialRing(QQ)".into()),
                Self::Magma => Some("T<t> := PolynomialRing(Rationals());".into()),
            });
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
