//! What the genus formulas say about a curve, before any equation is computed.

use std::fmt::{self, Display, Formatter};

use serde_json::{Value, json};

use super::formula::{count, list};
use super::json::record;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::Result;
use crate::index_form::Setting;
use crate::quaternion::atkin_lehner::Involution;
use crate::uniformisation::star_line::require_star_genus_zero;

/// With more independent involutions than this, only the quotients by one involution are listed.
const LISTED_RANK: usize = 5;

pub struct Info {
    curve: Curve,
    ramification: Ramification,
    /// Each method, with the hypothesis that fails.
    methods: [(&'static str, Option<String>); 2],
}

impl Info {
    pub fn new(curve: &Curve) -> Result<Self> {
        let ramification = Ramification::of(curve)?;
        let refusals = [
            ("index-form", Setting::new(curve, &ramification).err()),
            ("p-adic", require_star_genus_zero(curve, &ramification).err()),
        ];
        Ok(Self {
            curve: curve.clone(),
            ramification,
            methods: refusals.map(|(name, error)| (name, error.map(|error| error.to_string()))),
        })
    }

    fn genus(&self, curve: &Curve) -> usize {
        self.ramification.genus(&curve.group)
    }

    /// For each involution, its m and the discriminant and number of its fixed points of each order.
    fn fixed_points(&self) -> Vec<(i64, Vec<(i64, usize)>)> {
        let group = &self.curve.group;
        let loci = |w: Involution| {
            self.ramification
                .fixed_on_quotient(group, w)
                .iter()
                .map(|f| (f.locus.order.discriminant, f.count as usize / group.order()))
                .collect()
        };
        self.curve.remaining_involutions().into_iter().map(|w| (self.curve.divisor(w), loci(w))).collect()
    }

    fn quotients(&self) -> Vec<Curve> {
        if self.curve.rank() - self.curve.group.rank() <= LISTED_RANK {
            return self.curve.quotients().split_off(1);
        }
        self.curve
            .remaining_involutions()
            .into_iter()
            .map(|w| self.curve.modulo(w))
            .chain([self.curve.star()])
            .collect()
    }

    pub fn to_json(&self) -> Value {
        let locus = |(d, count): (i64, usize)| json!({"disc": d, "count": count});
        let involution = |(m, loci): (i64, Vec<(i64, usize)>)| {
            let fixed_points: Value = loci.into_iter().map(locus).collect();
            json!({"m": m, "fixed_points": fixed_points})
        };
        let quotient = |quotient: &Curve| json!({"label": quotient.to_string(), "genus": self.genus(quotient)});
        let method = |(name, refusal): &(&str, Option<String>)| match refusal {
            Some(reason) => json!({"name": name, "applies": false, "reason": reason}),
            None => json!({"name": name, "applies": true}),
        };
        let fields = json!({
            "genus": self.genus(&self.curve),
            "star_genus": self.ramification.star_genus(),
            "involutions": self.fixed_points().into_iter().map(involution).collect::<Value>(),
            "quotients": self.quotients().iter().map(quotient).collect::<Value>(),
            "methods": self.methods.iter().map(method).collect::<Value>(),
        });
        record(&self.curve, fields)
    }
}

impl Display for Info {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (curve, star_genus) = (&self.curve, self.ramification.star_genus());
        write!(
            out,
            "{}, label {curve}: genus {}, over a star curve of genus {star_genus}",
            curve.name(),
            self.genus(curve)
        )?;
        for (m, loci) in self.fixed_points() {
            let fixed = list(loci.iter().map(|&(d, number)| format!("{} of discriminant {d}", count(number, "point"))));
            write!(out, "\n  w_{m} fixes {}", if loci.is_empty() { "no point" } else { &fixed })?;
        }
        for quotient in self.quotients() {
            write!(out, "\n  quotient {quotient} has genus {}", self.genus(&quotient))?;
        }
        self.methods.iter().try_for_each(|(name, refusal)| match refusal {
            Some(reason) => write!(out, "\n  {reason}"),
            None => write!(out, "\n  the hypotheses of the {name} method hold"),
        })
    }
}
