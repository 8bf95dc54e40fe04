//! Points of the upper half plane with a local parameter, and the vertices at which a function is summed there.

use super::charts::{Atlas, Homography};
use super::points::{StarLocus, StarPoint};
use crate::arith::padic::{Generator, Local};
use crate::arith::ternary::{Vector, apply};
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::graph::Isogeny;

/// A CM point of X_0^D(N) with a local parameter w: it is z = centre + w antipode in the chart of a vertex, moved by an
/// involution.
#[derive(Clone, Debug)]
pub struct Germ {
    pub vertex: usize,
    /// The image of the square root of the discriminant, which fixes the centre and the antipode.
    pub vector: Vector,
    pub involution: Involution,
    pub centre: [Local; 2],
    pub antipode: [Local; 2],
}

impl Germ {
    /// The germ at the fixed point of a primitive vector, where `generator` is that of its order.
    pub fn new(atlas: &Atlas, vertex: usize, vector: Vector, generator: &Generator) -> Self {
        let centre = atlas.charts[vertex].fixed_point(&atlas.graph.vertices[vertex].order.lift(vector), generator);
        Self { vertex, vector, involution: Involution::ONE, antipode: centre.each_ref().map(Local::conjugate), centre }
    }

    /// The germ at a point of a locus.
    pub fn of(atlas: &Atlas, locus: &StarLocus, point: &StarPoint) -> Self {
        let generator = Generator::of_discriminant(atlas.field(), locus.locus.order.discriminant.into());
        Self::new(atlas, point.vertex, point.vector, &generator)
    }

    fn moved(&self, map: &Homography, vertex: usize, vector: Vector, involution: Involution) -> Self {
        let [centre, antipode] = [&self.centre, &self.antipode].map(|z| map.image(z));
        Self { vertex, vector, involution: self.involution * involution, centre, antipode }
    }

    /// The image under an isogeny, with the same parameter. The conductor rises unless the isogeny is an ideal of the
    /// CM order.
    pub fn along(&self, atlas: &Atlas, isogeny: &Isogeny) -> Self {
        let image = apply(&self.vector, &isogeny.transport);
        let is_horizontal = image.iter().all(|entry| entry % isogeny.degree == 0);
        let vector = if is_horizontal { image.map(|entry| entry / isogeny.degree) } else { image };
        self.moved(&atlas.along(self.vertex, isogeny), isogeny.target, vector, isogeny.voltage)
    }

    /// The edge whose middle the point is, if there is one, and the point in the chart of each vertex whose discs are
    /// summed, with the disc to leave out. In the middle of an edge the tail of that edge converges at half the rate, so
    /// the other discs of the far vertex stand for it.
    pub fn parts(&self, atlas: &Atlas) -> (Option<usize>, Vec<(Self, Option<usize>)>) {
        let (graph, vertex) = (atlas.graph, &atlas.graph.vertices[self.vertex]);
        if vertex.order.form.value(&self.vector) % i128::from(graph.prime) != 0 {
            return (None, vec![(self.clone(), None)]);
        }
        let direction = &vertex.directions[graph.direction(self.vertex, &self.vector)];
        let (symmetry, edge) = (&vertex.symmetries[direction.symmetry], &graph.edges[direction.edge]);
        let vector = apply(&self.vector, &symmetry.rotation);
        let near =
            self.moved(&atlas.symmetries[self.vertex][direction.symmetry], self.vertex, vector, symmetry.involution);
        let across = apply(&vector, &edge.transport).map(|entry| entry / i128::from(graph.prime));
        let far = near.moved(&atlas.crossings[direction.edge], edge.target, across, graph.crossing(edge));
        (Some(direction.edge), vec![(near, Some(edge.direction)), (far, Some(edge.back))])
    }
}
