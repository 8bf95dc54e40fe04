//! Kurihara's ten conjectured equations, as printed in Table 2 of Molina, *Equations of hyperelliptic Shimura curves*.
//!
//! They serve only to be compared with: each curve is computed from its label alone.

use super::{Solution, Solver};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::model::Model;
use crate::model::covers::isomorphism::above_mobius;
use crate::model::morphism::{Formula, Morphism};

/// Labels and printed equations.
const TABLE: [(&str, &str); 10] = [
    ("39", "y^2 = -(7x^4 + 79x^3 + 311x^2 + 497x + 277)(x^4 + 9x^3 + 29x^2 + 39x + 19)"),
    ("55", "y^2 = -(3x^4 - 32x^3 + 130x^2 - 237x + 163)(x^4 - 8x^3 + 34x^2 - 83x + 81)"),
    ("35/5", "y^2 = -x(9x + 4)(4x + 1)(172x^3 + 176x^2 + 60x + 7)"),
    ("51/17", "y^2 = -x(7x^3 + 52x^2 + 116x + 68)(x - 1)(x + 3)"),
    ("57/3", "y^2 = -(x - 9)(x^3 - 19x^2 + 119x - 249)(7x^2 - 104x + 388)"),
    ("65/13", "y^2 = -(x^2 - 3x + 1)(7x^4 - 3x^3 - 32x^2 + 25x - 5)"),
    ("65/5", "y^2 = -(x^2 + 7x + 9)(7x^4 + 81x^3 + 319x^2 + 508x + 268)"),
    ("69/23", "y^2 = -x(x + 4)(4x^4 - 16x^3 + 11x^2 + 10x + 3)"),
    ("85/5", "y^2 = -(3x^2 - 41x + 133)(x^4 - 23x^3 + 183x^2 - 556x + 412)"),
    ("85/85", "y^2 = (x^2 - 3x + 1)(x^4 + x^3 - 15x^2 + 20x - 8)"),
];

/// A computed curve beside its equation in that table. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct Reproduction {
    /// What was computed.
    pub solution: Solution,
    pub(crate) text: &'static str,
    /// The isomorphism from its model to the one in the table.
    pub map: Morphism,
}

impl Reproduction {
    /// The ten curves of Table 2 in Molina, *Equations of hyperelliptic Shimura curves*.
    pub fn curves() -> impl ExactSizeIterator<Item = Curve> {
        TABLE.iter().map(|(label, _)| label.parse().expect("the table has valid labels"))
    }
}

impl Solver {
    /// Computes one of [`Reproduction::curves`], and maps it to its printed equation.
    ///
    /// # Errors
    /// If the curve is not in the table, or if the two equations are not isomorphic.
    pub fn reproduce(&self, curve: &Curve) -> Result<Reproduction> {
        let Some(&(_, text)) = TABLE.iter().find(|(label, _)| *label == curve.to_string()) else {
            fail!(InvalidInput, "{curve} is not in Molina's Table 2");
        };
        let solution = self.solve(curve)?;
        let printed: Model = text.parse()?;
        match above_mobius(&solution.model().covers(), &printed.covers())? {
            Some(map) => {
                let map = Morphism::new(solution.model().clone(), printed, Formula::Covers(map));
                Ok(Reproduction { solution, text, map })
            }
            None => fail!(CheckFailed, "the computed curve {curve} is not the printed one"),
        }
    }
}
