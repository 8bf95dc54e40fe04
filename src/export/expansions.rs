//! The steps of the expansions, for `explain`.

use crate::curve::Curve;
use crate::uniformisation::differentials::Expansions;

/// The title and the lines of each step.
pub fn steps(_curve: &Curve, _expansions: &Expansions) -> Vec<(String, Vec<String>)> {
    Vec::new()
}
