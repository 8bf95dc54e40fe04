//! The text and the record of the gonality and the automorphisms.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::record::{Decimal, MapRecord};
use super::text::{wrapped_lines, write_lines};
use crate::geometry::{Automorphisms, Finding, Geometry, Gonality};
use crate::model::morphism::Morphism;
use crate::solve::Status;

#[derive(Serialize)]
pub struct GeometryRecord {
    gonality: Fields<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    automorphisms: Option<OrOpen<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    generators: Option<Vec<GeneratorRecord>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bielliptic: Option<OrOpen<bool>>,
    evidence: Evidence,
}

#[derive(Serialize)]
struct Fields<T> {
    rational: T,
    geometric: T,
}

#[derive(Serialize)]
#[serde(untagged)]
enum OrOpen<T> {
    Known(T),
    Open(&'static str),
}

#[derive(Serialize)]
#[serde(untagged)]
enum GeneratorRecord {
    Covers(MapRecord),
    Linear { matrix: Vec<Vec<Decimal>> },
}

/// It has the shape of the answers.
#[derive(Serialize)]
struct Evidence {
    gonality: Fields<[Ground; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    automorphisms: Option<Ground>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bielliptic: Option<Ground>,
}

#[derive(Serialize)]
struct Ground {
    reason: String,
    status: String,
}

impl Ground {
    fn new<T>(finding: &Finding<T>) -> Self {
        Self { reason: finding.reason.clone(), status: finding.status.unwrap_or(Status::Proved).to_string() }
    }

    fn unless_open<T>(finding: &Finding<Option<T>>) -> Self {
        let ground = Self::new(finding);
        if finding.value.is_some() { ground } else { Self { status: "open".into(), ..ground } }
    }
}

impl<T> OrOpen<T> {
    fn new(value: Option<T>) -> Self {
        value.map_or(Self::Open("open"), Self::Known)
    }
}

impl<T> Fields<[T; 2]> {
    fn new(geometry: &Geometry, part: impl Fn(&Finding<usize>) -> T) -> Self {
        let bounds = |Gonality { lower, upper }: &Gonality| [part(lower), part(upper)];
        Self { rational: bounds(&geometry.rational_gonality), geometric: bounds(&geometry.geometric_gonality) }
    }
}

impl GeometryRecord {
    pub fn new(geometry: &Geometry) -> Self {
        let generator = |map: &Morphism| match map.matrix() {
            Some(rows) => Some(GeneratorRecord::Linear { matrix: rows.iter().map(|row| Decimal::list(row)).collect() }),
            None => MapRecord::of(map).map(GeneratorRecord::Covers),
        };
        let group = geometry.automorphisms.as_ref();
        Self {
            gonality: Fields::new(geometry, |bound| bound.value),
            automorphisms: group.map(|group| OrOpen::new(group.order.value)),
            generators: group.map(|group| group.generators.iter().filter_map(generator).collect()),
            bielliptic: group.map(|group| OrOpen::new(group.bielliptic.value)),
            evidence: Evidence {
                gonality: Fields::new(geometry, Ground::new),
                automorphisms: group.map(|group| Ground::unless_open(&group.order)),
                bielliptic: group.map(|group| Ground::unless_open(&group.bielliptic)),
            },
        }
    }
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
