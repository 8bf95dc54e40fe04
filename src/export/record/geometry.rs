//! The records of `fibre`, `cm`, `expansion` and `list`.

use serde::Serialize;

use super::{Coefficients, Decimal, Fraction, ModelRecord, Record};
use crate::curve::Curve;
use crate::curve::census::CensusEntry;
use crate::fibre::{Fibre, Landing, Place};
use crate::model::point::{Coordinates, Point};
use crate::number_field;
use crate::solve::CmLocus;
use crate::uniformisation::differentials::power_series::{Differential, SeriesBasis};

#[derive(Serialize)]
pub struct FibreRecord {
    prime: i64,
    blown_down: bool,
    components: usize,
    genera: Vec<usize>,
    nodes: Vec<NodeRecord>,
    weierstrass_points: Vec<LandingRecord>,
}

#[derive(Serialize)]
struct NodeRecord {
    ends: [usize; 2],
    thickness: usize,
}

#[derive(Serialize)]
#[serde(untagged)]
enum LandingRecord {
    Node { disc: i64, node: usize },
    Component { disc: i64, component: usize },
}

#[derive(Serialize)]
pub struct CmRecord {
    disc: i64,
    points: Vec<PointRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<ModelRecord>,
    /// Why there are no points.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

#[derive(Serialize)]
pub struct PointRecord {
    degree: usize,
    field: Coefficients,
    #[serde(flatten)]
    position: Position,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Position {
    OnCover { x: OrInfinity<Coefficients>, coordinates: AffineRecord },
    Projective { coordinates: Vec<Coefficients> },
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum OrInfinity<T> {
    Infinity,
    #[serde(untagged)]
    Finite(T),
}

#[derive(Serialize)]
struct AffineRecord {
    x: OrInfinity<ElementRecord>,
    y: Vec<ElementRecord>,
}

/// A quotient of two polynomials in a root of the field.
#[derive(Serialize)]
struct ElementRecord {
    coefficients: Coefficients,
    denominator: Coefficients,
}

#[derive(Serialize)]
pub struct ExpansionRecord {
    genus: usize,
    /// In genus 0 nothing is expanded, and there is no point.
    #[serde(flatten)]
    point: Option<ExpansionPointRecord>,
    differentials: Vec<SeriesRecord>,
}

#[derive(Serialize)]
struct ExpansionPointRecord {
    disc: i64,
    stabiliser: usize,
}

#[derive(Serialize)]
struct SeriesRecord {
    signs: Vec<SignRecord>,
    radicand: Decimal,
    ramified: bool,
    coefficients: Vec<Fraction>,
}

/// The sign by which w_m acts.
#[derive(Serialize)]
pub struct SignRecord {
    m: i64,
    sign: i64,
}

#[derive(Serialize)]
pub struct CensusRecord {
    genus: usize,
    star_genus: usize,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    complete: bool,
}

impl FibreRecord {
    pub fn new(curve: &Curve, fibre: &Fibre, blown_down: bool) -> Record<Self> {
        let landing = |&Landing { place, order }: &Landing| match place {
            Place::Node(node) => LandingRecord::Node { disc: order.discriminant, node },
            Place::Component(component) => LandingRecord::Component { disc: order.discriminant, component },
        };
        let body = Self {
            prime: fibre.prime,
            blown_down,
            components: fibre.components,
            genera: fibre.genera.clone(),
            nodes: fibre.nodes.iter().map(|node| NodeRecord { ends: node.ends, thickness: node.thickness }).collect(),
            weierstrass_points: fibre.weierstrass_points.iter().map(landing).collect(),
        };
        Record::new(curve, body)
    }
}

impl ElementRecord {
    fn new(element: &number_field::Fraction) -> Self {
        Self {
            coefficients: Coefficients::new(&element.numerator),
            denominator: Coefficients::new(&element.denominator),
        }
    }
}

impl PointRecord {
    pub fn new(point: &Point) -> Self {
        let on_cover = |x: OrInfinity<ElementRecord>, y: Vec<_>| Position::OnCover {
            x: point.x().map_or(OrInfinity::Infinity, |minimal| OrInfinity::Finite(Coefficients::new(minimal))),
            coordinates: AffineRecord { x, y: y.iter().map(ElementRecord::new).collect() },
        };
        let position = match point.coordinates() {
            Coordinates::Homogeneous(entries) => {
                Position::Projective { coordinates: entries.iter().map(Coefficients::new).collect() }
            }
            Coordinates::Affine { x, y } => on_cover(OrInfinity::Finite(ElementRecord::new(&x)), y),
            Coordinates::AtInfinity { y } => on_cover(OrInfinity::Infinity, y),
        };
        Self { degree: point.degree(), field: Coefficients::new(point.field()), position }
    }
}

impl CmRecord {
    pub fn new(locus: &CmLocus) -> Record<Self> {
        let body = Self {
            disc: locus.discriminant,
            points: locus.points.iter().map(PointRecord::new).collect(),
            model: locus.model.as_ref().ok().map(ModelRecord::new),
            reason: locus.model.as_ref().err().cloned(),
        };
        Record::new(&locus.curve, body)
    }
}

impl SignRecord {
    pub fn list(signs: &[(i64, i64)]) -> Vec<Self> {
        signs.iter().map(|&(m, sign)| Self { m, sign }).collect()
    }
}

impl ExpansionRecord {
    pub fn new(basis: &SeriesBasis) -> Record<Self> {
        let series = |series: &Differential| SeriesRecord {
            signs: SignRecord::list(&series.signs),
            radicand: Decimal::new(&series.radicand),
            ramified: series.is_ramified,
            coefficients: series.coefficients.iter().map(Fraction::new).collect(),
        };
        let genus = basis.differentials.len();
        let point =
            (genus > 0).then_some(ExpansionPointRecord { disc: basis.discriminant, stabiliser: basis.stabiliser });
        Record::new(
            &basis.curve,
            Self { genus, point, differentials: basis.differentials.iter().map(series).collect() },
        )
    }
}

impl CensusRecord {
    pub fn new(entry: &CensusEntry) -> Record<Self> {
        Record::new(
            &entry.curve,
            Self { genus: entry.genus, star_genus: entry.star_genus, complete: entry.is_in_complete_list },
        )
    }
}
