//! The maps to the moduli space and the abelian surfaces at a point, in every format.
//!
//! In another system each name ends in the Humbert form of its polarisation, as in `igusa_5_4_12`.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::format::{Export, Format, records};
use super::formula::Notation::{self, Program, Tex, Text};
use super::formula::{coordinates, list};
use super::record::{
    CheckRecord, Coefficients, Decimal, FormRecord, Fraction, FunctionRecord, ModelRecord, OneOf, Record, object,
};
use super::systems::System;
use super::text::{equations, wrapped_lines, write_lines};
use super::{latex, points};
use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::BitSet;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::error::Result;
use crate::model::Model;
use crate::model::covers::comparison::write_places;
use crate::model::covers::function::Monomial;
use crate::moduli::{Forms, ModuliMap, Surface, SurfaceKind};
use crate::solve::Status;
use crate::verify::Check;

const NAMES: [&str; 4] = ["psi4", "psi6", "X10", "X12"];
const TEX_NAMES: [&str; 4] = ["\\psi_4", "\\psi_6", "X_{10}", "X_{12}"];

/// The two roots of a quadratic, if they are rational.
fn rational_roots(f: &Polynomial) -> Option<[Rational; 2]> {
    let root = big::exact_root(&BinaryForm::new(f.clone(), 2).discriminant(), 2)?;
    Some([-&root, root].map(|root| big::ratio(root - f.coefficient(1), f.leading() * 2)))
}

/// The end of a name, as `_5_4_12`.
fn suffix(polarisation: [i64; 3]) -> String {
    polarisation.map(|entry| format!("_{entry}")).concat()
}

fn checked_line(checks: &[Check]) -> String {
    format!("checked: {}", list(checks.iter().map(|check| check.name)))
}

/// Some results one after another, each as lines of text, as a record, or in another system.
fn each<T: Display, R: Serialize>(
    results: &[T],
    format: Format,
    record: fn(&T) -> R,
    statements: fn(&T, System) -> Vec<String>,
    display: fn(&T) -> String,
) -> Result<String> {
    let joined = |write: &dyn Fn(&T) -> String| results.iter().map(write).collect::<Vec<_>>().join("\n\n");
    match (format.system(), format) {
        (Some(system), _) => Ok(joined(&|result| statements(result, system).join("\n")) + "\n"),
        (None, Format::Latex) => Ok(joined(&display) + "\n"),
        (None, Format::Text) => Ok(joined(&T::to_string) + "\n"),
        (None, _) => records(format, &"", results.iter().map(record)),
    }
}

impl ModuliMap {
    fn heading(&self) -> String {
        format!(
            "{}: the Siegel forms of the polarisation {:?}, {}",
            self.curve().name(),
            self.polarisation(),
            Status::Verified
        )
    }

    /// The four forms in the coordinates of a model with the same covers. For a reader, those in x alone are factored.
    fn formulas(&self, notation: Notation, model: &Model) -> [String; 4] {
        let variables: Vec<String> = coordinates(model).iter().map(|name| notation.variable(name)).collect();
        match &self.forms.integral_on(model) {
            Forms::Canonical(forms) => forms.each_ref().map(|form| notation.form(form)),
            Forms::Covers(forms) => forms.each_ref().map(|f| model.in_own_coordinates(f)).map(|f| {
                if notation != Program && f.terms.keys().all(|monomial| monomial.is_one()) {
                    notation.factored(&f.part(Monomial::ONE), "x")
                } else {
                    notation.function(&f, &variables)
                }
            }),
        }
    }

    fn record(&self) -> impl Serialize + use<> {
        let (model, covers) = (self.model(), self.model().covers().len());
        let [psi4, psi6, x10, x12] = match &self.forms {
            Forms::Canonical(forms) => forms.each_ref().map(|form| OneOf::First(FormRecord::new(form))),
            Forms::Covers(forms) => {
                forms.each_ref().map(|f| OneOf::Second(FunctionRecord::new(&model.in_own_coordinates(f), covers).terms))
            }
        };
        let body = object!(
            polarisation = self.polarisation(),
            model = ModelRecord::new(model),
            psi4,
            psi6,
            X10 = x10,
            X12 = x12,
            status = Status::Verified.to_string(),
            checks = CheckRecord::list(self.checks())
        );
        Record::new(self.curve(), body)
    }

    fn statements(&self, system: System) -> Vec<String> {
        let (model, suffix) = (self.model(), suffix(self.polarisation()));
        let (names, mut forms) = (list(coordinates(model)), format!("[{}]", list(self.formulas(Program, model))));
        let mut lines = vec![system.curve(&self.heading(), model), system.assignment(&format!("C{suffix}"), "C")];
        match (system, model) {
            (System::Sage, _) => forms = format!("lambda {names}: {forms}"),
            (System::Magma, Model::Line | Model::Hyperelliptic { .. }) => {
                lines.push(format!("K<{names}> := FunctionField(C);"))
            }
            _ => (),
        }
        lines.extend([system.comment(&list(NAMES)), system.assignment(&format!("igusa{suffix}"), &forms)]);
        lines
    }

    fn display(&self) -> String {
        let row = |(name, formula): (&str, String)| format!("{name} &= {}", latex::broken(&formula));
        let rows: Vec<String> =
            TEX_NAMES.into_iter().zip(self.formulas(Tex, &self.model().published())).map(row).collect();
        format!(
            "% {}\n{}\n% the Siegel forms\n{}",
            self.heading(),
            latex::model(self.curve(), self.model()),
            latex::display(&rows)
        )
    }
}

impl Display for ModuliMap {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.heading())?;
        write_lines(out, equations(self.model()))?;
        let formulas = NAMES.into_iter().zip(self.formulas(Text, &self.model().published()));
        write_lines(out, formulas.flat_map(|(name, formula)| wrapped_lines(&format!("{name} = {formula}"))))?;
        write_lines(out, [checked_line(self.checks())])
    }
}

/// The value of [`Solver::igusa`](crate::Solver::igusa).
impl Export for Vec<ModuliMap> {
    fn export(&self, format: Format) -> Result<String> {
        each(self, format, ModuliMap::record, ModuliMap::statements, ModuliMap::display)
    }
}

impl Surface {
    fn heading(&self) -> String {
        let place = points::position(Text, &self.point().published());
        format!(
            "{} at {place}: the surface with the polarisation {:?}, {}",
            self.curve().name(),
            self.polarisation(),
            Status::Verified
        )
    }

    /// What the surface is, in words.
    fn description(&self) -> String {
        match self.kind() {
            SurfaceKind::Jacobian(_) => "the Jacobian of this curve, up to twist".into(),
            SurfaceKind::Obstructed(places) => {
                format!("a Jacobian with no model over Q: Mestre's conic has no point over {}", write_places(places))
            }
            SurfaceKind::Product(f) => match rational_roots(f) {
                Some([first, second]) => {
                    format!("the product of the elliptic curves with j = {first} and j = {second}")
                }
                None => format!("the product of the elliptic curves with {} = 0", Text.polynomial(f, "j")),
            },
            SurfaceKind::Undecided(reason) => format!("a Jacobian; Mestre's conic is undecided, as {reason}"),
        }
    }

    fn record(&self) -> impl Serialize + use<> {
        let (mut curve, mut no_points_at, mut product, mut undecided) = Default::default();
        match self.kind() {
            SurfaceKind::Jacobian(model) => curve = Some(ModelRecord::new(model)),
            SurfaceKind::Obstructed(places) => no_points_at = Some(Decimal::list(places)),
            SurfaceKind::Product(f) => {
                let j = rational_roots(f).map(|roots| roots.each_ref().map(Fraction::new));
                product = Some(object!(polynomial = Coefficients::new(f), j?));
            }
            SurfaceKind::Undecided(reason) => undecided = Some(reason.clone()),
        }
        let body = object!(
            point = points::point_record(self.point()),
            polarisation = self.polarisation(),
            siegel_forms = Decimal::list(self.forms()),
            igusa_clebsch = Decimal::list(self.igusa_clebsch()),
            curve?,
            no_points_at?,
            product?,
            undecided?,
            status = Status::Verified.to_string(),
            checks = CheckRecord::list(self.checks())
        );
        Record::new(self.curve(), body)
    }

    fn statements(&self, system: System) -> Vec<String> {
        let named =
            |name: &str, value: &str| system.assignment(&(name.to_owned() + &suffix(self.polarisation())), value);
        let vector = |entries: &[Integer]| format!("[{}]", list(entries));
        let mut lines = vec![system.comment(&self.heading()), named("igusa_clebsch", &vector(self.igusa_clebsch()))];
        let comment = system.comment(&self.description());
        lines.extend(match self.kind() {
            SurfaceKind::Jacobian(model) => vec![system.curve(&self.description(), model), named("C", "C")],
            SurfaceKind::Obstructed(places) => vec![comment, named("no_points_at", &vector(places))],
            SurfaceKind::Product(f) => {
                let constructor = match system {
                    System::Gp => "Polrev(",
                    System::Sage => "PolynomialRing(QQ, 'x')(",
                    System::Magma => "Polynomial(Rationals(), ",
                };
                vec![comment, named("j_polynomial", &format!("{constructor}{})", vector(f.coefficients())))]
            }
            SurfaceKind::Undecided(_) => vec![comment],
        });
        lines
    }

    fn display(&self) -> String {
        let invariants = ["I_2", "I_4", "I_6", "I_{10}"].iter().zip(self.igusa_clebsch());
        let mut rows: Vec<String> = invariants.map(|(name, value)| format!("{name} &= {value}")).collect();
        match self.kind() {
            SurfaceKind::Jacobian(model) => {
                rows.extend(Tex.published(model).iter().map(|(y, f)| format!("{y} &= {}", latex::broken(f))))
            }
            SurfaceKind::Product(f) => rows.push(format!("0 &= {}", latex::broken(&Tex.factored(f, "j")))),
            SurfaceKind::Obstructed(places) => {
                let field =
                    |p: &Integer| if p.is_zero() { "\\mathbb{R}".into() } else { format!("\\mathbb{{Q}}_{{{p}}}") };
                rows.push(format!("&\\text{{Mestre's conic has no point over }} {}", list(places.iter().map(field))))
            }
            SurfaceKind::Undecided(_) => (),
        }
        format!("% {}\n% {}\n{}", self.heading(), self.description(), latex::display(&rows))
    }
}

impl Display for Surface {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.heading())?;
        write_lines(
            out,
            ["I2", "I4", "I6", "I10"].iter().zip(self.igusa_clebsch()).map(|(name, value)| format!("{name} = {value}")),
        )?;
        write_lines(out, [self.description()])?;
        if let SurfaceKind::Jacobian(model) = self.kind() {
            write_lines(out, wrapped_lines(&model.published().to_string()))?;
            if model.published() != *model {
                write_lines(out, wrapped_lines(&format!("minimal model: {model}")))?;
            }
        }
        write_lines(out, [checked_line(self.checks())])
    }
}

/// The value of [`Solver::surfaces`](crate::Solver::surfaces).
impl Export for Vec<Surface> {
    fn export(&self, format: Format) -> Result<String> {
        each(self, format, Surface::record, Surface::statements, Surface::display)
    }
}
