//! Molina's method (*Equations of hyperelliptic Shimura curves*, sections 7 and 10), in its four steps.
//!
//! The special fibres and the points at infinity give the discriminants, resultants, leading coefficients and fields of
//! the factors of the equation, exactly but for powers of 2. A complete search then lists every equation with those
//! invariants. If they all define one curve, that is the Shimura curve.

mod bad_fibres;
mod hypotheses;
mod invariants;
mod leading_coefficients;
mod placement;
mod solver;
#[cfg(test)]
mod tests;
mod thue;

use bad_fibres::BadFibre;
pub use hypotheses::Setting;
use invariants::BranchInvariants;
use leading_coefficients::LeadingCoefficients;
use placement::Search;

use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::error::{Result, certify, fail};
use crate::model::covers::birational::Isomorphism;
use crate::model::covers::elliptic;
use crate::model::covers::isomorphism::above_mobius;
use crate::model::covers::tower::Presentation;
use crate::progress;

/// Every value that the method went through.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// For the curve that was asked for, or for the quotient that it is lifted from.
    pub setting: Setting,
    pub bad_fibres: Vec<BadFibre>,
    pub leading: LeadingCoefficients,
    pub invariants: BranchInvariants,
    pub candidates: Vec<Vec<Polynomial>>,
    /// The lists of factors that have all the invariants. They define isomorphic curves.
    pub models: Vec<Vec<Polynomial>>,
    /// The conic by which the quotient is lifted, if it is.
    pub lifting_conic: Option<Polynomial>,
    /// The curve that was asked for is y^2 = this.
    pub cover: Polynomial,
}

impl Derivation {
    /// Runs the method for a curve, in the setting that its hypotheses gave.
    pub fn new(curve: &Curve, setting: Setting) -> Result<Self> {
        // Steps 1 to 3: the invariants.
        progress::stage(|| "finding the invariants of the index-form method".into());
        let bad_fibres: Vec<BadFibre> =
            curve.primes().into_iter().map(|p| BadFibre::new(&setting, p)).collect::<Result<_>>()?;
        let leading = LeadingCoefficients::new(&setting, &bad_fibres)?;
        let invariants = BranchInvariants::new(&setting, &bad_fibres)?;

        // Step 4: the equations that have them.
        progress::stage(|| "solving index-form equations".into());
        let search = Search { setting: &setting, leading: &leading, invariants: &invariants };
        let candidates: Vec<_> =
            (0..setting.factors.len()).map(|factor| search.candidates(factor)).collect::<Result<_>>()?;
        let models = search.models(&candidates);
        certify!(!models.is_empty(), "no equation has the invariants of {}", setting.curve);

        // The curve of each equation, lifted if need be. They must all be one.
        let lifting_conic = |factors: &[Polynomial]| {
            // X_0^D/w_D is branched at the fixed points of the other involution, and has rational points at infinity.
            let others =
                factors.iter().zip(&setting.factors).filter(|(_, fixed)| fixed.locus.fixed_by != curve.discriminant());
            let conic: Polynomial = others.map(|(f, _)| f).product();
            (setting.curve != *curve).then(|| conic.scaled(conic.leading()))
        };
        let cover = |factors: &[Polynomial]| -> Result<Polynomial> {
            let Some(conic) = lifting_conic(factors) else { return Ok(leading.whole(factors)) };
            match Isomorphism::climb(&[conic, leading.whole(factors)])? {
                Some(mut lifted) => Ok(lifted.target.remove(0)),
                None => fail!(CheckFailed, "a conic with a rational point could not be parametrised"),
            }
        };
        // Two quartics with rational points at infinity can be one elliptic curve without a Mobius map between them.
        let comparable = |factors: &[Polynomial]| -> Result<Vec<Polynomial>> {
            let curve = Presentation::new(vec![cover(factors)?], Vec::new());
            let has_point = curve.covers[0].degree() == 4 && leading.sign > 0;
            Ok(if has_point { elliptic::to_cubic(&curve, &[1, 0].map(Into::into))? } else { curve }.covers)
        };
        for other in &models[1..] {
            if above_mobius(&comparable(other)?, &comparable(&models[0])?)?.is_none() {
                fail!(
                    OutOfReach,
                    "the invariants of the index-form method leave more than one curve for {}",
                    setting.curve
                );
            }
        }
        let cover = cover(&models[0])?;
        let lifting_conic = lifting_conic(&models[0]);
        Ok(Self { setting, bad_fibres, leading, invariants, candidates, models, lifting_conic, cover })
    }
}
