//! A special fibre as text, as a record and as a picture.

use super::format::{Export, Format, about};
use super::record::{OneOf, object};
use super::{picture, text};
use crate::curve::Curve;
use crate::error::Result;
use crate::fibre::{self, Fibre, Landing, Node, Place};
use crate::progress;

/// A [`Fibre`] with the curve that it belongs to, which is what the program prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpecialFibre {
    /// The curve.
    pub curve: Curve,
    /// Its fibre.
    pub fibre: Fibre,
    /// Whether that is [blown down](Fibre::blown_down).
    pub is_blown_down: bool,
}

impl SpecialFibre {
    /// The fibre at a prime, with the errors of [`Fibre::new`].
    pub fn new(curve: &Curve, prime: i64, is_blown_down: bool) -> Result<Self> {
        progress::stage(|| format!("finding the components and nodes at {prime}"));
        let fibre = Fibre::new(curve, prime)?;
        Ok(Self { curve: curve.clone(), fibre: if is_blown_down { fibre.blown_down() } else { fibre }, is_blown_down })
    }

    /// Refuses, before it is computed, a fibre that is sure to be too large for [`Format::Svg`].
    pub fn require_drawable(curve: &Curve, prime: i64) -> Result<()> {
        // At a prime of D the genus counts the cycles of the graph, so there are at least as many nodes.
        fibre::require_semistable(curve, prime)?;
        picture::require_drawable(1, if curve.discriminant() % prime == 0 { curve.genus()? } else { 0 })
    }
}

impl Export for SpecialFibre {
    fn export(&self, format: Format) -> Result<String> {
        let Self { curve, fibre, is_blown_down } = self;
        let title = text::fibre_heading(curve, fibre, *is_blown_down);
        let landing = |&Landing { place, order }: &Landing| match place {
            Place::Node(node) => OneOf::First(object!(disc = order.discriminant, node)),
            Place::Component(component) => OneOf::Second(object!(disc = order.discriminant, component)),
        };
        let nodes = fibre.nodes.iter().map(|&Node { ends, thickness, .. }| object!(ends, thickness));
        match format {
            Format::Dot => Ok(picture::dot(&title, fibre) + "\n"),
            Format::Svg => Ok(picture::svg(&title, fibre)? + "\n"),
            Format::Text => Ok([vec![title], text::fibre_lines(fibre)].concat().join("\n  ") + "\n"),
            _ => about(curve, format, &title, || {
                object!(
                    prime = fibre.prime,
                    blown_down = is_blown_down,
                    components = fibre.components,
                    genera = &fibre.genera,
                    nodes = Vec::from_iter(nodes),
                    weierstrass_points = Vec::from_iter(fibre.weierstrass_points.iter().map(landing)),
                )
            }),
        }
    }
}
