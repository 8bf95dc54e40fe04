//! Models and CM points in LaTeX. It needs the packages amsmath and amssymb.

use super::formula::Notation::Tex;
use super::formula::list;
use super::{points, text};
use crate::curve::Curve;
use crate::model::Model;
use crate::solve::{CmLocus, Solution};

/// A line is broken at the first term after so many visible characters.
const WIDTH: usize = 42;
/// A display of more lines than this may be broken between pages.
const UNBROKEN_LINES: usize = 12;

/// A formula, broken into lines before a sign, after a comma or between two brackets.
pub fn broken(formula: &str) -> String {
    let mut lines = String::new();
    let mut width = 0;
    for (index, c) in formula.char_indices() {
        let before = &formula[..index];
        let is_between_factors = c == '(' && before.ends_with(')');
        let is_between_terms = "+-".contains(c) && before.ends_with(' ') || before.ends_with([',', ':']);
        if width > WIDTH && (is_between_factors || is_between_terms) {
            lines += if is_between_factors { " \\\\\n  &\\qquad \\cdot " } else { "\\\\\n  &\\qquad " };
            width = 0;
        }
        lines.push(c);
        width += usize::from(!"^_{}".contains(c));
    }
    lines
}

/// Some rows, aligned at their `&`.
pub fn display(rows: &[String]) -> String {
    let body = rows.join(", \\\\\n  ");
    let display = format!("\\begin{{align*}}\n  {body}\n\\end{{align*}}");
    if body.lines().count() > UNBROKEN_LINES { format!("{{\\allowdisplaybreaks\n{display}\n}}") } else { display }
}

pub fn model(curve: &Curve, model: &Model) -> String {
    let level = if curve.level() > 1 { format!("({})", curve.level()) } else { String::new() };
    let generators = list(curve.generators().iter().map(|m| format!("w_{{{m}}}")));
    let group = if generators.is_empty() { generators } else { format!("/\\langle {generators} \\rangle") };
    let row = |left: &str, right: &str| format!("{left} &= {}", broken(right));
    let sides = Tex.published(model);
    let mut rows: Vec<String> = match model {
        Model::Line => vec!["\\mathbb{P}^1".into()],
        Model::Hyperelliptic { .. } | Model::FibreProduct { .. } => sides.iter().map(|(y, f)| row(y, f)).collect(),
        Model::Canonical { .. } => sides.iter().map(|(form, zero)| row(zero, form)).collect(),
    };
    rows[0].insert_str(0, &format!("X_0^{{{}}}{level}{group} \\colon \\quad ", curve.discriminant()));
    display(&rows)
}

pub fn solution(solution: &Solution) -> String {
    format!("% {}\n{}", text::heading(solution), model(solution.curve(), solution.model()))
}

/// A curve, and one point of each Galois orbit in some of its loci. The heading says why if there is none.
pub fn points(heading: &str, loci: &[CmLocus]) -> String {
    let Some(CmLocus { curve, model: Ok(own), .. }) = loci.first() else { return format!("% {heading}") };
    let mut rows = Vec::new();
    for locus in loci {
        for point in &locus.points {
            let position = broken(&points::position(Tex, &point.published()));
            rows.push(format!("d = {} \\colon \\quad &{position}", locus.discriminant));
            rows.extend((point.degree() > 1).then(|| format!("&{} = 0", broken(&Tex.polynomial(point.field(), "a")))));
        }
    }
    format!("% {heading}\n{}\n% CM points\n{}", model(curve, own), display(&rows))
}
