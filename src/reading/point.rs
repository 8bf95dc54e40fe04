//! A rational point, written as the program's text writes it.

use super::typography::excerpt;
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, fail};
use crate::limits;
use crate::model::Model;
use crate::model::point::Point;

/// A fraction, or None for infinity.
fn coordinate(text: &str) -> Result<Option<Rational>> {
    if ["infinity", "inf", "oo", "\u{221e}", "thepointatinfinity"].contains(&text) {
        return Ok(None);
    }
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    match (top.parse::<Integer>(), bottom.parse::<Integer>()) {
        (Ok(top), Ok(bottom)) if !bottom.is_zero() => Ok(Some(big::ratio(top, bottom))),
        _ => fail!(InvalidInput, "a coordinate must be a fraction such as -6/5, or infinity, not '{}'", excerpt(text)),
    }
}

impl Model {
    /// The rational point that the program's text writes as `-6/5`, `infinity`, `(2, 3)`, `(infinity, -1)` or
    /// `(0 : 1 : -1)`. Like that text, it takes y on the equation with its square completed, unless the model is a
    /// Weierstrass equation.
    ///
    /// ```
    /// let model: shimura::Model = "y^2 = x^3 + 1".parse()?;
    /// assert_eq!(model.point("(2, -3)")?.to_string(), "(x, y) = (2, -3)");
    /// assert!(model.point("(2, 4)").is_err());
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text names no point of this model.
    pub fn point(&self, text: &str) -> Result<Point> {
        if text.len() > limits::POINT_CHARACTERS {
            fail!(OutOfReach, "a point is longer than the limit of {} characters", limits::POINT_CHARACTERS);
        }
        let text: String = text.to_lowercase().replace('\u{2212}', "-").split_whitespace().collect();
        let values = text.rsplit('=').next().unwrap_or_default().trim_matches(['(', ')', '[', ']']);
        let mut values: Vec<Option<Rational>> = values.split([',', ':']).map(coordinate).collect::<Result<_>>()?;
        if let Self::Canonical { genus, .. } = self {
            let Some(values) = values.into_iter().collect::<Option<Vec<_>>>().filter(|all| all.len() == *genus) else {
                fail!(
                    InvalidInput,
                    "a point of this canonical model has {genus} finite coordinates, as in (0 : 1 : -1)"
                );
            };
            return Point::projective(self.clone().into(), &big::clear_denominators(&values).0);
        }
        let (covers, x) = (self.covers(), values.remove(0));
        if x.is_none() && values.is_empty() && covers.len() == 1 && covers[0].degree() % 2 == 1 {
            values.push(Some(Rational::ZERO));
        }
        let y =
            values.into_iter().collect::<Option<Vec<_>>>().filter(|y| y.len() == covers.len() && !text.contains(':'));
        let Some(mut y) = y else {
            match covers.len() {
                0 => fail!(InvalidInput, "a point of the line is one fraction, or infinity"),
                count => fail!(
                    InvalidInput,
                    "a point of this model is x and {count} finite y, as in (2, 3) or (infinity, 1)"
                ),
            }
        };
        if let (Some(h), Some(x), Some(_)) = (self.linear_term(), &x, self.weierstrass_coefficients()) {
            y[0] = &y[0] + &y[0] + x * h.coefficient(1) + h.coefficient(0);
        }
        Point::rational(self.clone().into(), &x.map_or([Integer::ONE, Integer::ZERO], |x| big::parts(&x).into()), &y)
    }
}
