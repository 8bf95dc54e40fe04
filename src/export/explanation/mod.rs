//! A computation step by step, from the very values that the solver used.

mod expansions;
mod index_form;
mod star_line;
mod terms;

use std::fmt::{self, Display, Formatter};

use serde::Serialize;
use terms::Term;

use super::format::{Export, Format, record};
use super::formula::count;
use super::record::{SolutionRecord, object};
use super::{proof, text};
use crate::error::{Error, Result};
use crate::model::Shape;
use crate::quaternion::graph::OrderGraph;
use crate::solve::{Origin, Solution};

#[derive(Serialize)]
struct Step {
    title: String,
    lines: Vec<String>,
    /// The terms and symbols that occur here for the first time.
    terms: Vec<&'static Term>,
}

/// The steps of a computation, with the definitions of their terms. It prints as the program's text output.
pub struct Explanation<'s> {
    solution: &'s Solution,
    steps: Vec<Step>,
}

fn step(title: impl Into<String>, lines: impl IntoIterator<Item = String>) -> Step {
    Step { title: title.into(), lines: lines.into_iter().collect(), terms: Vec::new() }
}

/// The sentence on the precisions that were tried, each an exponent of the prime.
fn solved_tails(graph: &OrderGraph, attempts: &[usize]) -> String {
    let (p, edges) = (graph.prime, count(graph.edges.len(), "directed edge"));
    let modulus = |&n: &usize| format!("{p}^{n} ({} decimal digits)", (n as f64 * (p as f64).log10()) as usize);
    format!(
        "The tails of the {edges} were solved modulo {}.",
        Vec::from_iter(attempts.iter().map(modulus)).join(", then ")
    )
}

impl Solution {
    /// The computation step by step, from the very values that the solver used.
    pub fn explanation(&self) -> Result<Explanation<'_>> {
        Error::catch(|| Explanation::new(self))
    }
}

impl<'s> Explanation<'s> {
    fn new(solution: &'s Solution) -> Result<Self> {
        // 1. The method.
        let curve = solution.curve();
        let mut steps = match (&solution.index_form, &solution.origin) {
            (Some(proof), _) => index_form::steps(solution, proof),
            (None, Origin::StarLine(line)) => star_line::steps(curve, line),
            (None, Origin::Expansions(expansions)) => expansions::steps(curve, expansions),
        };

        // 2. The model, and its evidence.
        steps.push(step("The model", text::equations(solution.model())));
        if let (Origin::StarLine(line), Shape::Covers(form)) = (&solution.origin, &solution.shape) {
            steps.push(star_line::change_of_coordinates(curve, &line.tower, form)?);
        }
        match &solution.proof {
            Some(Ok(proof)) => {
                steps.extend(proof::steps(proof, solution.model()).into_iter().map(|(title, lines)| step(title, lines)))
            }
            Some(Err(_)) | None => steps.push(step("The proof", text::proof_line(solution))),
        }
        let checks = solution.checks().iter().map(|check| format!("{}: {}", check.name, check.detail));
        steps.push(step("The checks", checks));
        steps.retain(|step| !step.lines.is_empty());

        // 3. The definitions.
        let mut undefined: Vec<&Term> = terms::of_method(solution.method()).collect();
        for step in &mut steps {
            let printed = format!("{}\n{}\n{}", text::heading(solution), step.title, step.lines.join("\n"));
            step.terms = undefined.extract_if(.., |term| term.occurs_in(&printed)).collect();
        }
        Ok(Self { solution, steps })
    }

    /// The title and the lines of each step.
    pub fn steps(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.steps.iter().map(|step| (&step.title[..], &step.lines[..]))
    }
}

impl Export for Explanation<'_> {
    fn export(&self, format: Format) -> Result<String> {
        record(format, self, || {
            object!(
                #[serde(flatten)]
                solution = SolutionRecord::new(self.solution),
                steps = &self.steps
            )
        })
    }
}

impl Display for Explanation<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", text::heading(self.solution))?;
        for Step { title, lines, terms } in &self.steps {
            write!(out, "\n\n{title}\n  {}", lines.join("\n  "))?;
            if !terms.is_empty() {
                write!(out, "\n  where")?;
            }
            terms.iter().try_for_each(|term| write!(out, "\n{term}"))?;
        }
        Ok(())
    }
}
