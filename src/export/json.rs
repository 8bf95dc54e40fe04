//! Results as JSON. Integers that can be large are decimal strings, and a polynomial lists its coefficients from the
//! constant term. Maps and points are in the coordinates of the `model` field.

use serde_json::{Value, json};

use super::text;
use crate::arith::Integer;
use crate::arith::bits::BitSet;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::curve::census::Entry;
use crate::error::Error;
use crate::fibre::{Fibre, Place};
use crate::index_form::Derivation;
use crate::model::Model;
use crate::model::Shape;
use crate::model::covers::function::Monomial;
use crate::model::covers::function::{Function, Map};

use crate::solve::kurihara::Reproduction;
use crate::solve::{CmLocus, CmPoint, Solution, Verification};
use crate::verify::Check;

/// The version of the format.
pub const SCHEMA: u64 = 1;

fn integers(values: &[Integer]) -> Value {
    values.iter().map(Integer::to_string).collect()
}

fn polynomial(f: &Polynomial) -> Value {
    integers(f.coefficients())
}

fn model(model: &Model) -> Value {
    match model {
        Model::Line => json!({"type": "line"}),
        Model::Canonical { genus, .. } => json!({"type": "canonical", "genus": genus}),
        Model::Hyperelliptic { f, h } => json!({"type": "hyperelliptic", "f": polynomial(f), "h": polynomial(h)}),
        Model::FibreProduct { f } => json!({"type": "fibre-product", "f": f.iter().map(polynomial).collect::<Value>()}),
    }
}

fn function(function: &Function, covers: usize) -> Value {
    let exponents = |monomial: Monomial| -> Value { (0..covers).map(|i| u8::from(monomial.involves(i))).collect() };
    let terms = function.terms.iter().map(|(&y, c)| json!({"y": exponents(y), "coefficients": polynomial(c)}));
    json!({"terms": terms.collect::<Value>(), "denominator": polynomial(&function.denominator)})
}

/// A map from a curve with so many covers.
fn map(map: &Map, covers: usize) -> Value {
    json!({"x": function(&map.x, covers), "y": map.y.iter().map(|y| function(y, covers)).collect::<Value>()})
}

fn checks(checks: &[Check]) -> Value {
    checks.iter().map(|check| json!({"name": check.name, "passed": check.passed, "detail": check.detail})).collect()
}

/// The fields of two objects, in order.
fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut first, second) {
        fields.extend(more);
    }
    first
}

/// A record about a curve, with further fields.
pub fn record(curve: &Curve, fields: Value) -> Value {
    let (label, d, n) = (curve.to_string(), curve.discriminant(), curve.level());
    joined(json!({"schema": SCHEMA, "label": label, "D": d, "N": n, "W": curve.subgroup()}), fields)
}

fn error_kind(error: &Error) -> &'static str {
    match error {
        Error::InvalidInput(_) => "invalid-input",
        Error::OutOfReach(_) => "out-of-reach",
        Error::CheckFailed(_) => "check-failed",
        Error::Pari(_) => "pari",
    }
}

pub fn error(label: &str, error: &Error) -> Value {
    json!({"schema": SCHEMA, "label": label, "error": {"kind": error_kind(error), "message": error.to_string()}})
}

fn derivation(derivation: &Derivation) -> Value {
    let Derivation { setting, invariants, leading, models, .. } = derivation;
    let factor = |(index, f): (usize, &Polynomial)| {
        json!({
            "disc": setting.factors[index].locus.order.discriminant,
            "field": integers(invariants.fields[index].polynomial()),
            "polynomial": polynomial(f),
            "odd_parts": integers(&invariants.odd_parts[index]),
        })
    };
    json!({
        "label": setting.curve.to_string(),
        "W": setting.curve.subgroup(),
        "infinity": setting.infinity.discriminant,
        "leading": leading.total().to_string(),
        "factors": models[0].iter().enumerate().map(factor).collect::<Value>(),
        "cover": polynomial(&derivation.cover),
    })
}

pub fn solution(solution: &Solution) -> Value {
    let Shape::Covers(form) = &solution.shape else { return Value::Null };
    let (own, covers) = (solution.model(), form.presentation.covers.len());
    let involution =
        |(m, action): &(i64, Map)| joined(json!({"m": m}), map(&own.map_in_own_coordinates(action, own), covers));
    let mut fields = json!({
        "genus": solution.genus(),
        "model": model(own),
        "method": solution.method().to_string(),
        "status": solution.status().to_string(),
        "checks": checks(solution.checks()),
        "involutions": form.presentation.involutions.iter().map(involution).collect::<Value>(),
    });
    if let Some(star) = &form.presentation.star {
        fields["star_map"] = function(&own.in_own_coordinates(star), covers);
    }
    if solution.genus() == 0 {
        fields["no_points_at"] = integers(&form.obstructions);
    }
    if let Some(jacobian) = &form.jacobian {
        fields["jacobian_model"] = model(jacobian);
    }
    if let Some(proof) = &solution.index_form {
        let isomorphism = own.with_own_y(std::slice::from_ref(&proof.derivation.cover), &proof.map);
        fields["index_form"] = joined(derivation(&proof.derivation), json!({"map": map(&isomorphism, 1)}));
    }
    record(&solution.curve, fields)
}

pub fn reproduction(row: &Reproduction) -> Value {
    let change = row.solution.model().map_in_own_coordinates(&row.map, &row.printed);
    joined(solution(&row.solution), json!({"printed": model(&row.printed), "map": map(&change, 1)}))
}

pub fn fibre(curve: &Curve, fibre: &Fibre, blown_down: bool) -> Value {
    let points = fibre.weierstrass_points.iter().map(|point| match point.place {
        Place::Node(index) => json!({"disc": point.order.discriminant, "node": index}),
        Place::Component(index) => json!({"disc": point.order.discriminant, "component": index}),
    });
    let nodes = fibre.nodes.iter().map(|node| json!({"ends": node.ends, "thickness": node.thickness}));
    let mut fields = json!({"prime": fibre.prime, "blown_down": blown_down, "components": fibre.components});
    (fields["nodes"], fields["weierstrass_points"]) = (nodes.collect(), points.collect());
    record(curve, fields)
}

pub fn cm_locus(locus: &CmLocus) -> Value {
    let element = |c: &Function| json!({"coefficients": polynomial(&c.part(Monomial::ONE)), "denominator": polynomial(&c.denominator)});
    let point = |point: &CmPoint| {
        let (minimal, x) = match &point.0.x {
            Some((minimal, x)) => (polynomial(minimal), element(x)),
            None => (json!("infinity"), json!("infinity")),
        };
        let (field, y): (Value, Value) = (polynomial(point.field()), point.0.own_y.iter().map(element).collect());
        json!({"degree": point.degree(), "field": field, "x": minimal, "coordinates": {"x": x, "y": y}})
    };
    let mut fields = json!({"disc": locus.discriminant, "points": locus.points.iter().map(point).collect::<Value>()});
    match &locus.model {
        Ok(own) => fields["model"] = model(own),
        Err(reason) => fields["reason"] = json!(reason),
    }
    record(&locus.curve, fields)
}

pub fn verification(verification: &Verification) -> Value {
    let mut fields = json!({"verdict": verification.verdict().to_string(), "checks": checks(&verification.checks)});
    fields["read_as"] = verification.equation.to_string().into();
    if let Some([(change, target), _]) = &verification.isomorphism {
        let variables = &verification.equation.variables;
        fields = joined(
            fields,
            json!({"variables": variables, "map": map(change, variables.len() - 1), "model": model(target)}),
        );
    }
    if let Some(constants) = &verification.twists {
        fields["twist"] = integers(constants);
    }
    if !verification.other_quotients.is_empty() {
        fields["isomorphic_to"] = verification.other_quotients.iter().map(Curve::to_string).collect();
    }
    fields["remarks"] = text::remarks(verification).into();
    record(&verification.curve, fields)
}

pub fn census_entry(entry: &Entry) -> Value {
    record(&entry.curve, json!({"genus": entry.genus, "star_genus": entry.star_genus}))
}

impl Solution {
    /// The record that `shimura equation --format json` prints, on one line. It includes the involutions and the map
    /// to the star line.
    pub fn to_json(&self) -> String {
        solution(self).to_string()
    }
}
