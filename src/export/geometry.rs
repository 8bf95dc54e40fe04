//! The text and the record of the gonality and the automorphisms.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::record::{MapRecord, object, or_word};
use super::text::{wrapped_lines, write_lines};
use crate::geometry::{Automorphisms, Finding, Geometry, Gonality};
use crate::solve::Status;

/// Something of each bound on the gonality, over both fields.
fn bounds<T: Serialize>(geometry: &Geometry, part: impl Fn(&Finding<usize>) -> T) -> impl Serialize {
    let both = |Gonality { lower, upper }: &Gonality| [part(lower), part(upper)];
    object!(rational = both(&geometry.rational_gonality), geometric = both(&geometry.geometric_gonality))
}

fn evidence<T>(finding: &Finding<T>, is_open: bool) -> impl Serialize + use<T> {
    let status = if is_open { "open".into() } else { finding.status.unwrap_or(Status::Proved).to_string() };
    object!(reason = finding.reason.clone(), status)
}

/// The answers, and the evidence in the same shape.
pub fn record(geometry: &Geometry) -> impl Serialize {
    let group = geometry.automorphisms.as_ref();
    object!(
        gonality = bounds(geometry, |bound| bound.value),
        automorphisms? = group.map(|group| or_word(group.order.value, "open")),
        generators? = group.map(|group| Vec::from_iter(group.generators.iter().map(MapRecord::of_any))),
        bielliptic? = group.map(|group| or_word(group.bielliptic.value, "open")),
        evidence = object!(
            gonality = bounds(geometry, |bound| evidence(bound, false)),
            automorphisms? = group.map(|group| evidence(&group.order, group.order.value.is_none())),
            bielliptic? = group.map(|group| evidence(&group.bielliptic, group.bielliptic.value.is_none())),
        ),
    )
}

/// The reason, with the status of the equations that it rests on.
fn ground<T>(Finding { reason, status, .. }: &Finding<T>) -> String {
    match status {
        Some(Status::Verified) => format!("{reason} [from equations that are verified, not proved]"),
        Some(status) => format!("{reason} [from {status} equations]"),
        None => reason.clone(),
    }
}

fn gonality_lines(field: &str, Gonality { lower, upper }: &Gonality) -> [String; 3] {
    let (least, most) = (lower.value, upper.value);
    let answer = if least == most { least.to_string() } else { format!("open, from {least} to {most}") };
    [
        format!("gonality over {field}: {answer}"),
        format!("  at least {least}: {}", ground(lower)),
        format!("  at most {most}: {}", ground(upper)),
    ]
}

fn group_lines(Automorphisms { order, atkin_lehner, generators, bielliptic }: &Automorphisms) -> Vec<String> {
    let answer = match order.value {
        Some(order) if order == *atkin_lehner => format!("{order}, the Atkin-Lehner group"),
        Some(order) => format!("{order}, of which the Atkin-Lehner group has {atkin_lehner}"),
        None => format!("open, a multiple of the {atkin_lehner} of the Atkin-Lehner group"),
    };
    let mut lines = vec![format!("automorphisms over Q: {answer}"), format!("  {}", ground(order))];
    for generator in generators {
        lines.extend(
            wrapped_lines(&format!("generator {}", generator.published())).iter().map(|line| format!("  {line}")),
        );
    }
    let answer = bielliptic.value.map_or("open", |is_bielliptic| if is_bielliptic { "yes" } else { "no" });
    lines.extend([format!("bielliptic over Q: {answer}"), format!("  {}", ground(bielliptic))]);
    lines
}

impl Display for Geometry {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str("Gonality and automorphisms")?;
        write_lines(out, gonality_lines("Q", &self.rational_gonality))?;
        write_lines(out, gonality_lines("its closure", &self.geometric_gonality))?;
        write_lines(out, self.automorphisms.iter().flat_map(group_lines))
    }
}
