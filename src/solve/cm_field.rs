//! The choice of the CM field whose periods give a canonical model.
//!
//! The periods of one field can miss an integral differential at a few small primes, and those of another seldom miss
//! it too. So a model that is not shown to be smooth at such a prime takes its lattice there from another field. One
//! that is large is computed afresh from another. The better model is kept. No point is counted for this choice, so the
//! counts remain an independent check.

use crate::arith::Integer;
use crate::arith::radix::DecimalDigits;
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::model::Shape;
use crate::uniformisation::differentials::{Expansions, Setting};
use crate::verify::canonical::is_left_out;

/// A model with a larger coefficient is large.
const HEIGHT: i64 = 99;
/// The fields that are tried.
const FIELDS: usize = 3;

/// The doubtful primes at which a model is not shown to be smooth, and its largest coefficient.
fn defects(expansions: &Expansions) -> (Vec<i64>, Integer) {
    let Shape::Canonical(model) = &expansions.shape else { return Default::default() };
    let mut primes = expansions.setting.doubtful_primes();
    primes.retain(|&l| is_left_out(model, l));
    (primes, model.height())
}

/// The model of a curve from its differentials, at a prime of D and from some digits on.
pub fn expansions(curve: &Curve, genus: usize, prime: i64, digits: DecimalDigits) -> Result<Expansions> {
    let mut best = Expansions::new(Setting::new(curve, genus, prime, |_| true)?, digits)?;
    let (mut singular, mut height) = defects(&best);
    let mut tried: Vec<i64> = vec![best.setting.character.order.discriminant];
    while tried.len() < FIELDS && (!singular.is_empty() || height > HEIGHT.into()) {
        let is_allowed = |d: i64| !tried.contains(&d) && singular.iter().all(|l| d % l != 0);
        let attempt = Setting::new(curve, genus, prime, is_allowed).and_then(|mut setting| {
            let discriminant = setting.character.order.discriminant;
            if !singular.is_empty() {
                setting = Setting { patch: Some((setting.character, singular.clone())), ..best.setting.clone() };
            }
            Ok((discriminant, Expansions::new(setting, digits)?))
        });
        let (discriminant, other) = match attempt {
            Err(Error::OutOfReach(_)) => break,
            attempt => attempt?,
        };
        tried.push(discriminant);
        let (primes, size) = defects(&other);
        if (primes.len(), &size) < (singular.len(), &height) {
            (best, singular, height) = (other, primes, size);
        }
    }
    Ok(best)
}
