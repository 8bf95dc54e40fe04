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
use std::collections::hash_map::Entry;

use super::algebra;
use super::embedding::Embedding;
use super::ideal::LeftIdeal;
use super::order::{Order, Quaternion};
use crate::arith::bits::BitSet;
use crate::arith::lattice::triangular_basis;
use crate::arith::small;
use crate::arith::ternary::{self, IDENTITY, Matrix, TernaryForm, Vector, apply, combination};
use crate::error::{Result, certify};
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
}

impl OrderGraph {
    /// The graph of X_0^D(N) at a prime of D.
    pub fn new(discriminant: i64, level: i64, prime: i64) -> Result<Self> {
        let prime_powers = small::factor(discriminant * level);
        let mut graph = Self { discriminant, level, prime, prime_powers, vertices: Vec::new(), edges: Vec::new() };
        let start = Embedding::eichler_order(discriminant / prime, level)?.canonical()?;
        let mut known: HashMap<TernaryForm, usize> = HashMap::from([(start.target.form, 0)]);
        graph.add_vertex(start.target, start.vector);

        let modulus = i128::from(graph.orientation_modulus());
        let inverse_prime = i128::from(small::inverse_modulo(prime, graph.orientation_modulus()));
        let mut index = 0;
        while let Some(edge) = graph.edges.get(index) {
            let source = &graph.vertices[edge.source];
            let right =
                graph.ideal(&source.order, source.directions[edge.direction].line).right_order(&source.order)?;
            let orientation =
                apply(&source.orientation, &right.transport).map(|c| c % modulus * inverse_prime % modulus);
            let target = match known.entry(right.order.form) {
                Entry::Occupied(entry) => *entry.get(),
                Entry::Vacant(entry) => *entry.insert(graph.add_vertex(right.order, orientation)),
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
        let line = self.line(vector);
        self.vertices[vertex].directions.binary_search_by_key(&line, |d| d.line).expect("the vector is isotropic")
    }

    /// The nilpotent modulo p that generates the left ideal of a direction.
    pub fn nilpotent(&self, order: &Order, line: Vector) -> Quaternion {
        let lift = order.lift(line);
        let trace = if self.prime == 2 { 2 * (order.norm(&lift) & 1) } else { lift.trace * i128::from(self.prime) };
        Quaternion { trace, ..lift }
    }

    fn ideal(&self, order: &Order, line: Vector) -> LeftIdeal {
        LeftIdeal { generator: self.nilpotent(order, line), norm: self.prime.into() }
    }

    /// The Eichler order of level Np that is the intersection of the two ends of an edge, in canonical form.
    pub fn edge_order(&self, edge: &Edge) -> Result<Order> {
        // It is Z + I, for the ideal I of the direction.
        let source = &self.vertices[edge.source];
        let ideal = self.ideal(&source.order, source.directions[edge.direction].line);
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

    fn line(&self, vector: &Vector) -> Vector {
        let residues = vector.map(|entry| entry.rem_euclid(self.prime.into()) as i64);
        let scale = small::inverse_modulo(residues.into_iter().find(|&r| r != 0).unwrap_or(1), self.prime);
        residues.map(|residue| (residue * scale % self.prime).into())
    }

    /// The p + 1 points of the conic Q = 0 modulo p, sorted.
    fn isotropic_lines(&self, form: &TernaryForm) -> Vec<Vector> {
        let p = i128::from(self.prime);
        let affine = (0..p).flat_map(|y| (0..p).map(move |z| [1, y, z]));
        let mut plane = affine.chain((0..p).map(|z| [0, 1, z])).chain([[0, 0, 1]]).filter(|v| form.value(v) % p == 0);
        let mut lines: Vec<Vector> = if p == 2 {
            plane.collect()
        } else {
            // Project from one point onto a line that misses it.
            let point = plane.next().expect("a conic over a finite field has a point");
            let pivot = point.iter().position(|&entry| entry != 0).expect("a point is not zero");
            let (u, v) = (IDENTITY[(pivot + 1) % 3], IDENTITY[(pivot + 2) % 3]);
            let second = |w: Vector| combination(form.value(&w) % p, &point, -2 * form.pairing(&point, &w) % p, &w);
            (0..p).map(|t| combination(1, &u, t, &v)).chain([v]).map(|w| self.line(&second(w))).collect()
        };
        lines.sort_unstable();
        lines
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

        let (source, lines) = (self.vertices.len(), self.isotropic_lines(&order.form));
        let mut directions: Vec<Option<Direction>> = vec![None; lines.len()];
        for (direction, &line) in lines.iter().enumerate() {
            if directions[direction].is_some() {
                continue;
            }
            let (edge, mut stabiliser) = (self.edges.len(), Vec::new());
            directions[direction] = Some(Direction { line, edge, symmetry: identity });
            for (symmetry, &inverse) in symmetries.iter().zip(&inverses) {
                let line = self.line(&apply(&line, &symmetry.rotation));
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
        self.vertices.push(Vertex {
            order,
            symmetries,
            directions: directions.into_iter().flatten().collect(),
            orientation,
        });
        source
    }
}
