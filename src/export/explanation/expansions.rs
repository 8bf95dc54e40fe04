//! The steps of the expansions.

use super::{Step, solved_tails, step};
use crate::arith::bits::BitSet;
use crate::arith::recognition::MARGIN_BITS;
use crate::curve::Curve;
use crate::export::formula::{count, list};
use crate::export::series::signs;
use crate::model::Shape;
use crate::quaternion::atkin_lehner::{Character, Involution};
use crate::uniformisation::differentials::{Expansions, Setting};

/// So many periods of each character are shown.
const SHOWN_PERIODS: usize = 3;

fn sentences(text: &str) -> Vec<String> {
    text.lines().map(|line| line.trim().into()).collect()
}

fn name(curve: &Curve, character: Character) -> String {
    let generators = (0..curve.rank()).map(Involution::generator);
    signs(&generators.map(|w| (curve.divisor(w), character.value(w))).collect::<Vec<_>>())
}

fn differentials(curve: &Curve, expansions: &Expansions) -> Vec<String> {
    let Setting { graph, spaces, genus, .. } = &expansions.setting;
    let mut lines = sentences(
        "A differential has a residue on each edge of the graph. These add up to 0 at each vertex, and each system of
         such residues, a harmonic cocycle, belongs to one differential. A character lists the signs by which the
         involutions act on it. Only the characters that are trivial on W are needed:",
    );
    lines.extend(
        spaces
            .iter()
            .map(|space| format!("  {}: {}", name(curve, space.character), count(space.lanes.len(), "cocycle"))),
    );
    lines.push(format!("That makes {genus}, which is the genus."));
    lines.push(
        "The tail of an edge is the power series of the part of the integral whose poles lie beyond that edge.".into(),
    );
    lines.push(solved_tails(graph, &expansions.attempts));
    lines
}

fn periods(curve: &Curve, expansions: &Expansions) -> Vec<String> {
    let Setting { character, spaces, hecke_primes, .. } = &expansions.setting;
    let (d, t) = (character.order.discriminant, character.weight);
    let mut lines = vec![
        format!("The CM field has the discriminant d = {d} and the class number {}.", character.class_number()),
        format!(
            "The differentials were expanded at its points of the conductors q = {}.",
            list(&expansions.conductors)
        ),
        format!(
            "A period is a sum of their Taylor coefficients of order {} or {} over the points of one conductor,",
            t - 1,
            2 * t - 1
        ),
    ];
    lines.extend(sentences(
        "weighted by a character of the class group. By Shimura reciprocity it is a rational number times sqrt(m), for an
         integer m that the character gives, and times a power of one p-adic constant.",
    ));
    if !hecke_primes.is_empty() {
        lines.push(format!(
            "The Hecke operators of {} move the periods to further rational linear forms.",
            list(hecke_primes)
        ));
    }
    lines.push("The integral differentials are those on which all these are integers. On the final basis, the first periods are:".into());
    for (space, periods) in spaces.iter().zip(&expansions.periods) {
        let shown = periods.iter().take(SHOWN_PERIODS);
        lines.push(format!("  {}", name(curve, space.character)));
        lines.extend(shown.map(|period| {
            format!("    q = {}, m = {}: [{}]", period.conductor, period.radicand, list(&period.values))
        }));
    }
    lines
}

fn relations(expansions: &Expansions) -> Vec<String> {
    let mut lines = sentences(match (&expansions.shape, expansions.setting.genus) {
        (Shape::Canonical(_), _) => {
            "The coordinates x0, x1, ... are that basis. The equations are the relations among its values at the CM points,
             which outnumber the zeros of any other form. Their number is the one that Riemann-Roch gives."
        }
        (Shape::Covers(_), 1) => {
            "The exponential of the integral makes the star curve a Tate curve, whose invariants are rational for that
             differential. The quotient is unramified over it, and splits above a CM locus of odd degree."
        }
        (Shape::Covers(_), _) => {
            "The curve is hyperelliptic. A quotient of two differentials is x, a quotient dx/differential is y, and the
             equation is the one relation among their values at the CM points. It is then made minimal and reduced."
        }
    });
    lines.push(format!("Every number was recognised with at least {MARGIN_BITS} bits to spare."));
    lines
}

pub fn steps(curve: &Curve, expansions: &Expansions) -> Vec<Step> {
    vec![
        step("The differentials", differentials(curve, expansions)),
        step("The differentials over Q and over Z", periods(curve, expansions)),
        step("The relations", relations(expansions)),
    ]
}
