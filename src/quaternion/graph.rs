//! The graph of orders: the Bruhat-Tits tree at p modulo the normaliser of an Eichler order over Z\[1/p\].
//!
//! Its vertices are the isomorphism types of Eichler orders of level N in the definite algebra of discriminant D/p.
//! A direction at a vertex is a left ideal of norm p, that is, a line of nilpotents modulo p, and it leads to the right
//! order of that ideal. An edge is an orbit of directions, so each geometric edge occurs once from either end.
//!
//! An ideal class is a type together with an orientation at each prime of DN/p, up to the automorphisms of the type.
//! An Atkin-Lehner involution reverses orientations. Automorphisms and edges carry the involution by which they change
//! the orientation. Eichler's mass formula certifies that every class is found.

use std::collections::HashMap;

use super::algebra;
use super::embedding::Embedding;
use super::ideal::LeftIdeal;
use super::order::Order;
use crate::arith::bits::BitSet;
use crate::arith::lattice::triangular_basis;
use crate::arith::small;
use crate::arith::ternary::{self, IDENTITY, Matrix, TernaryForm, Vector, apply, combination};
use crate::error::{Result, certify, fail};
use crate::quaternion::atkin_lehner::Involution;

/// An automorphism of the order at a vertex.
#[derive(Clone, Debug)]
pub struct Symmetry {
    pub rotation: Matrix,
    pub involution: Involution,
}

#[derive(Clone, Debug)]
pub struct Direction {
    /// A point of the conic Q = 0 modulo p, with first non-zero coordinate 1.
    pub line: Vector,
    pub edge: usize,
    /// The symmetry that takes this direction to the representative of its edge.
    pub symmetry: usize,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    pub order: Order,
    pub symmetries: Vec<Symmetry>,
    /// All p + 1, sorted by line.
    pub directions: Vec<Direction>,
    /// A vector whose residues at the primes of DN/p fix the reference orientation.
    orientation: Vector,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub source: usize,
    /// The representative direction at the source.
    pub direction: usize,
    pub target: usize,
    /// The direction at the target that leads back.
    pub back: usize,
    /// p times the isometry from the source's coordinates to the target's.
    pub transport: Matrix,
    /// The involution between the transported orientation and the target's own.
    pub voltage: Involution,
    /// The involution of each symmetry that fixes the direction.
    pub stabiliser: Vec<Involution>,
}

#[derive(Clone, Debug)]
pub struct OrderGraph {
    pub discriminant: i64,
    pub level: i64,
    pub prime: i64,
    /// The factorisation of DN.
    pub prime_powers: Vec<(i64, u32)>,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// The vertex of each canonical form.
    types: HashMap<TernaryForm, usize>,
}

/// The passage from the order at a vertex to the right order of a left ideal whose norm is a prime other than p.
#[derive(Clone, Debug)]
pub struct Isogeny {
    pub target: usize,
    pub degree: i128,
    /// The degree times the isometry from the source's coordinates to the target's.
    pub transport: Matrix,
    /// The involution between the transported orientation and the target's own.
    pub voltage: Involution,
}

impl OrderGraph {
    /// The graph of X_0^D(N) at a prime of D.
    pub fn new(discriminant: i64, level: i64, prime: i64) -> Result<Self> {
        let prime_powers = small::factor(discriminant * level);
        let mut graph = Self {
            discriminant,
            level,
            prime,
            prime_powers,
            vertices: Vec::new(),
            edges: Vec::new(),
            types: HashMap::new(),
        };
        let start = Embedding::eichler_order(discriminant / prime, level)?.canonical()?;
        graph.add_vertex(start.target, start.vector);

        let modulus = i128::from(graph.orientation_modulus());
        let inverse_prime = i128::from(small::inverse_modulo(prime, graph.orientation_modulus()));
        let mut index = 0;
        while let Some(edge) = graph.edges.get(index) {
            let source = &graph.vertices[edge.source];
            let right = LeftIdeal::of_line(&source.order, source.directions[edge.direction].line, prime)
                .right_order(&source.order)?;
            let orientation =
                apply(&source.orientation, &right.transport).map(|c| c % modulus * inverse_prime % modulus);
            let target = match graph.types.get(&right.order.form) {
                Some(&known) => known,
                None => graph.add_vertex(right.order, orientation),
            };
            // Modulo p, the transport has rank 1, and its image is the way back.
            let image = right.transport.iter().find(|row| row.iter().any(|c| c % i128::from(prime) != 0));
            let back = graph.direction(target, image.expect("neighbours are distinct"));
            let reference = &graph.vertices[target];
            let voltage = graph.compare(&reference.order, &reference.orientation, &orientation);
            let edge = &mut graph.edges[index];
            (edge.target, edge.back, edge.transport, edge.voltage) = (target, back, right.transport, voltage);
            index += 1;
        }
        graph.certify_mass()?;
        Ok(graph)
    }

    /// Eichler's mass formula: the sum over the ideal classes of 1/#(units up to sign) is phi(D/p) psi(N)/12.
    pub fn certify_mass(&self) -> Result<()> {
        let found: usize =
            self.vertices.iter().map(|v| (24 << (self.prime_powers.len() - 1)) / v.symmetries.len()).sum();
        let expected = 2 * algebra::volume(self.discriminant, self.prime_powers.iter().copied()) / (self.prime - 1);
        certify!(found as i64 == expected, "the ideal classes have mass {found}/24, not {expected}/24");
        Ok(())
    }

    /// The involution w_p, which no symmetry or voltage involves.
    pub fn prime_involution(&self) -> Involution {
        Involution::generator(self.prime_powers.iter().take_while(|&&(q, _)| q != self.prime).count())
    }

    /// The index of the direction of an isotropic vector that is not zero modulo p.
    pub fn direction(&self, vertex: usize, vector: &Vector) -> usize {
        let line = ternary::line(vector, self.prime);
        self.vertices[vertex].directions.binary_search_by_key(&line, |d| d.line).expect("the vector is isotropic")
    }

    /// The involution that crossing an edge applies to a point of X_0^D(N).
    pub fn crossing(&self, edge: &Edge) -> Involution {
        edge.voltage * self.prime_involution()
    }

    /// The isogeny of an invertible left ideal of the order at a vertex.
    pub fn isogeny(&self, vertex: usize, ideal: LeftIdeal) -> Result<Isogeny> {
        let source = &self.vertices[vertex];
        let right = ideal.right_order(&source.order)?;
        let Some(&target) = self.types.get(&right.order.form) else {
            fail!(CheckFailed, "an ideal of norm {} leads to no vertex of the graph", ideal.norm);
        };
        // An orientation is the pairing with its vector. At the prime of the ideal that vector does not stay in the
        // order, but the generator does.
        let reverses = |&(q, _): &(i64, u32)| {
            let witness = if ideal.norm == q.into() { ideal.generator.pure } else { source.orientation };
            let image = apply(&witness, &right.transport);
            let before = ternary::product(ideal.norm, source.order.form.pairing(&source.orientation, &witness));
            let after = right.order.form.pairing(&self.vertices[target].orientation, &image);
            let modulus = i128::from(if q == 2 { 4 } else { q }) * if ideal.norm == q.into() { ideal.norm } else { 1 };
            q != self.prime && (before - after) % modulus != 0
        };
        let reversed = self.prime_powers.iter().enumerate().filter(|(_, power)| reverses(power));
        let voltage = reversed.fold(Involution::ONE, |product, (index, _)| product * Involution::generator(index));
        Ok(Isogeny { target, degree: ideal.norm, transport: right.transport, voltage })
    }

    /// The Eichler order of level Np that is the intersection of the two ends of an edge, in canonical form.
    pub fn edge_order(&self, edge: &Edge) -> Result<Order> {
        // It is Z + I, for the ideal I of the direction.
        let source = &self.vertices[edge.source];
        let ideal = LeftIdeal::of_line(&source.order, source.directions[edge.direction].line, self.prime);
        let generators = source.order.basis().map(|x| source.order.multiply(&x, &ideal.generator).pure);
        Ok(source.order.canonical_order(triangular_basis(generators, Some(ideal.norm)), 1)?.0)
    }

    fn orientation_modulus(&self) -> i64 {
        let away = self.discriminant / self.prime * self.level;
        if away % 2 == 0 { 2 * away } else { away }
    }

    /// The involution that takes one orientation to another: at each prime power their pairing is plus or minus the
    /// norm.
    fn compare(&self, order: &Order, first: &Vector, second: &Vector) -> Involution {
        let difference = order.form.pairing(first, &combination(1, first, -1, second));
        let differs =
            |(q, e): (i64, u32)| q != self.prime && difference % i128::from(q.pow(e + u32::from(q == 2))) != 0;
        Involution::from_bits(
            self.prime_powers.iter().enumerate().map(|(bit, &power)| u32::from(differs(power)) << bit).sum(),
        )
    }

    /// Adds a vertex, and an edge with its far end still open for each orbit of its directions.
    fn add_vertex(&mut self, order: Order, orientation: Vector) -> usize {
        let symmetry = |rotation: Matrix| Symmetry {
            rotation,
            involution: self.compare(&order, &orientation, &apply(&orientation, &rotation)),
        };
        let symmetries: Vec<Symmetry> = order.rotations().into_iter().map(symmetry).collect();
        let inverse =
            |s: &Symmetry| symmetries.iter().position(|t| ternary::compose(&s.rotation, &t.rotation) == IDENTITY);
        let inverses: Vec<usize> = symmetries.iter().map(|s| inverse(s).expect("symmetries form a group")).collect();
        let identity = symmetries.iter().position(|s| s.rotation == IDENTITY).expect("symmetries form a group");

        let (source, lines) = (self.vertices.len(), order.form.isotropic_lines(self.prime));
        let mut directions: Vec<Option<Direction>> = vec![None; lines.len()];
        for (direction, &line) in lines.iter().enumerate() {
            if directions[direction].is_some() {
                continue;
            }
            let (edge, mut stabiliser) = (self.edges.len(), Vec::new());
            directions[direction] = Some(Direction { line, edge, symmetry: identity });
            for (symmetry, &inverse) in symmetries.iter().zip(&inverses) {
                let line = ternary::line(&apply(&line, &symmetry.rotation), self.prime);
                let image = lines.binary_search(&line).expect("a symmetry permutes the directions");
                stabiliser.extend((image == direction).then_some(symmetry.involution));
                directions[image].get_or_insert(Direction { line, edge, symmetry: inverse });
            }
            self.edges.push(Edge {
                source,
                direction,
                target: source,
                back: 0,
                transport: IDENTITY,
                voltage: Involution::ONE,
                stabiliser,
            });
        }
        self.types.insert(order.form, source);
        self.vertices.push(Vertex {
            order,
            symmetries,
            directions: directions.into_iter().flatten().collect(),
            orientation,
        });
        source
    }
}
