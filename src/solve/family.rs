//! The work that the quotients of one X_0^D(N) share.

use std::sync::{Arc, OnceLock};

use crate::arith::radix::DecimalDigits;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Result, fail};
use crate::model::Shape;
use crate::model::covers::normal_form::NormalForm;
use crate::model::projective::CanonicalModel;
use crate::uniformisation::star_line::Uniformisation;
use crate::verify::Traces;

/// One X_0^D(N). Each part is computed when it is first needed.
#[derive(Debug)]
pub struct Family {
    top: Curve,
    prime: i64,
    digits: DecimalDigits,
    pub ramification: Ramification,
    pub traces: Traces,
    star_line: OnceLock<Result<Arc<Uniformisation>>>,
}

impl Family {
    pub(super) fn new(curve: &Curve, prime: i64, digits: DecimalDigits) -> Result<Self> {
        let ramification = Ramification::of(curve)?;
        Ok(Self {
            top: curve.top(),
            prime,
            digits,
            ramification,
            traces: Traces::default(),
            star_line: OnceLock::new(),
        })
    }

    /// The tower over the star curve, or a refusal if that is not a line.
    pub fn star_line(&self) -> Result<Arc<Uniformisation>> {
        self.star_line.get_or_init(|| Uniformisation::new(&self.top, self.prime, self.digits.0).map(Arc::new)).clone()
    }

    /// The model of a quotient over a star line.
    pub fn normal_form(&self, curve: &Curve) -> Result<NormalForm> {
        let line = self.star_line()?;
        NormalForm::new(&line.tower, curve, || line.rational_points())
    }

    /// The model of a quotient that is printed by default, before any check.
    pub fn shape(&self, curve: &Curve) -> Result<Shape> {
        self.normal_form(curve).map(Shape::Covers)
    }

    /// The canonical model of a quotient, before any check; None if it has genus below 3 or is hyperelliptic.
    pub fn canonical_model(&self, curve: &Curve) -> Result<Option<CanonicalModel>> {
        fail!(OutOfReach, "no canonical model of {curve} is in reach")
    }
}
