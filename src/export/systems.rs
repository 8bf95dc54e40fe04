//! Models, their involutions and their CM points in the language of GP, Sage or Magma, ready to paste.
//!
//! The curve is always called C, and is defined first. The involution w_m is `w_m`. The k-th Galois orbit of
//! discriminant -d is `cm_d_k`.

use super::formula::Notation::Program;
use super::formula::{coordinates, element, homogeneous_variables, list, wrapped};
use super::text;
use crate::arith::polynomial::{Polynomial, write_power, write_sum};
use crate::model::covers::equation::standard_variables;
use crate::model::covers::function::Function;
use crate::model::covers::normal_form::NormalForm;
use crate::model::projective::DiagonalInvolution;
use crate::model::{Model, Shape};
use crate::solve::{CmLocus, CmPoint, Solution};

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
fn point_coordinates(point: &CmPoint, model: &Model) -> Vec<String> {
    if let Some(homogeneous) = point.homogeneous_coordinates() {
        return homogeneous.iter().map(|coordinate| Program.polynomial(coordinate, "a")).collect();
    }
    let y = point.0.own_y.iter().map(|y| element(Program, y));
    match &point.0.x {
        Some((_, x)) => [element(Program, x)].into_iter().chain(y).collect(),
        None if model.weierstrass_coefficients().is_some() => ["0", "1", "0"].map(String::from).into(),
        None => ["1".into()].into_iter().chain(y).chain(["0".into()]).collect(),
    }
}

impl System {
    fn comment(self, text: &str) -> String {
        match self {
            Self::Gp => format!("\\\\ {text}"),
            Self::Sage => format!("# {text}"),
            Self::Magma => format!("// {text}"),
        }
    }

    /// A comment, and the definition of C.
    fn curve(self, heading: &str, model: &Model) -> String {
        match self {
            Self::Gp => self.comment(heading) + &gp_curve(model),
            Self::Sage => format!("{}\n{}", self.comment(heading), sage_curve(model)),
            Self::Magma => format!("{}\n{}", self.comment(heading), magma_curve(model)),
        }
    }

    /// The involutions of a cover of a line, and its map to the star line, in the affine coordinates of the model.
    fn maps_of_cover(self, NormalForm { model, presentation, .. }: &NormalForm) -> Vec<String> {
        let variables = standard_variables(presentation.covers.len());
        let names = list(&variables);
        let write = |function: &Function| Program.function(function, &variables);
        let is_affine = matches!(Kind::of(model), Kind::Affine(_));
        let involutions = presentation.involutions.iter().map(|(m, map)| {
            let map = model.map_in_own_coordinates(map, model);
            let images = list([&map.x].into_iter().chain(&map.y).map(write));
            match self {
                Self::Gp => format!("w_{m} = [{images}];"),
                Self::Sage => format!("w_{m} = lambda {names}: [{images}]"),
                Self::Magma if is_affine => format!("w_{m} := map<C -> C | [{images}]>;"),
                Self::Magma => format!("w_{m} := map<C -> C | [{images}, 1]>;"),
            }
        });
        let star_map = presentation.star.iter().map(|star| {
            let t = write(&model.in_own_coordinates(star));
            match self {
                Self::Gp => format!("star_map = {t};"),
                Self::Sage => format!("star_map = lambda {names}: {t}"),
                Self::Magma => format!("star_map := {t};"),
            }
        });
        let maps: Vec<String> = involutions.chain(star_map).collect();
        let needs_field = self == Self::Magma && !is_affine && !maps.is_empty();
        needs_field.then(|| format!("K<{names}> := FunctionField(C);")).into_iter().chain(maps).collect()
    }

    fn diagonal_map(self, DiagonalInvolution { m, signs }: &DiagonalInvolution) -> String {
        let image = |(name, &sign): (String, &i64)| if sign < 0 { format!("-{name}") } else { name };
        let images = list(homogeneous_variables(signs.len()).into_iter().zip(signs).map(image));
        match self {
            Self::Gp => format!("w_{m} = [{images}];"),
            Self::Sage => format!("w_{m} = C.hom([{images}], C, check=False)"),
            Self::Magma => format!("w_{m} := map<C -> C | [{images}]>;"),
        }
    }

    /// A curve and its maps.
    pub fn solution(self, solution: &Solution) -> String {
        let maps = match &solution.shape {
            Shape::Covers(form) => self.maps_of_cover(form),
            Shape::Canonical(curve) => curve.involutions.iter().map(|w| self.diagonal_map(w)).collect(),
        };
        [vec![self.curve(&text::heading(solution), solution.model())], maps].concat().join("\n")
    }

    fn point(self, name: &str, point: &CmPoint, model: &Model) -> String {
        let entries = list(point_coordinates(point, model));
        let field = |variable: &str| Program.polynomial(point.field(), variable);
        let is_origin = point.x().is_none() && model.weierstrass_coefficients().is_some();
        match (self, point.degree()) {
            (Self::Gp, _) if is_origin => format!("{name} = [0];"),
            (Self::Gp, 1) => format!("{name} = [{entries}];"),
            (Self::Gp, _) => format!("{name} = subst([{entries}], a, Mod(a, {}));", field("a")),
            (Self::Sage, 1) => format!("{name} = Sequence([{entries}], QQ)"),
            (Self::Sage, _) => format!("K.<a> = NumberField({})\n{name} = Sequence([{entries}], K)", field("t")),
            (Self::Magma, 1) => format!("{name} := [Rationals() | {entries}];"),
            (Self::Magma, _) => format!("K<a> := NumberField({});\n{name} := [K | {entries}];", field("t")),
        }
    }

    /// A curve, and one point of each Galois orbit in some of its loci. The heading says why if there is none.
    pub fn points(self, heading: &str, loci: &[CmLocus]) -> String {
        let Some(model) = loci.first().and_then(|locus| locus.model.as_ref().ok()) else {
            return self.comment(heading);
        };
        let mut lines = vec![self.curve(heading, model)];
        if loci.iter().flat_map(CmLocus::points).any(|point| point.degree() > 1) {
            lines.extend(match self {
                Self::Gp => None,
                Self::Sage => Some("T.<t> = PolynomialRing(QQ)".into()),
                Self::Magma => Some("T<t> := PolynomialRing(Rationals());".into()),
            });
        }
        for locus in loci {
            let name = |orbit: usize| format!("cm_{}_{orbit}", -locus.discriminant);
            lines.extend((1..).zip(&locus.points).map(|(orbit, point)| self.point(&name(orbit), point, model)));
        }
        lines.join("\n")
    }
}
