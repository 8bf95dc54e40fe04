//! A search for coordinates and generators in which the largest coefficient of some equations, their height, is least.
//!
//! The systems of coordinates are the vertices of a graph, whose edges add one variable to another, or scale some by a
//! prime. The smallest equations are expanded first. At each vertex they are shortened in pairs, and if they come near
//! the record, sums of two or three are tried that would break it. The ideal stays the same away from the scaled primes.
//!
//! The search ends when it stalls or has done a fixed amount of work. So its result depends only on the given equations,
//! and need not be the least there is.

mod generators;
mod moves;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use generators::Generators;
use moves::{Move, Support};

use super::ideal::{self, Piece};
use super::substitution::Places;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::{Integer, big};
use crate::quaternion::atkin_lehner::Character;

/// The multiplications that are spent on the height 2. They grow like the root of the height, up to so many times as many.
const WORK: f64 = 1e7;
const GROWTH: f64 = 30.0;
/// What it costs to visit a vertex, besides the arithmetic.
const VISIT: usize = 300;
/// The search has stalled once so many vertices in a row gave nothing smaller.
const PATIENCE: usize = 200;
/// Equations are near the record up to this ratio of heights.
const NEAR: f64 = 1.5;
/// The given lattice is kept if it reaches this height.
pub const KEPT_HEIGHT: i64 = 2;
/// For the sake of its discriminant, a plane quartic leaves its lattice only for less than this share of its height.
const SHARE_FOR_QUARTIC: f64 = 0.75;
/// No entry of a change of variables is larger.
const LARGEST_CHANGE: i64 = 1 << 40;

/// Equations in new variables.
pub struct Lowered {
    pub equations: Vec<Form>,
    /// A row for each old variable, with its coefficients on the new ones.
    pub change: Matrix<Integer>,
}

#[derive(Clone)]
struct Vertex {
    pieces: Vec<Generators>,
    /// The transpose of the change of variables, row after row.
    change: Vec<i64>,
}

impl Vertex {
    fn height(&self) -> f64 {
        self.pieces.iter().map(Generators::height).fold(0.0, f64::max)
    }

    fn size(&self) -> f64 {
        self.pieces.iter().map(Generators::size).sum()
    }
}

struct Search<'s> {
    supports: &'s [Support<'s>],
    variables: usize,
    record: Vertex,
    /// The height that a new record must be below.
    height: f64,
    /// The changes of variables that were tried, up to the signs and the order of the variables.
    seen: HashSet<Vec<i64>>,
    work: usize,
}

impl Search<'_> {
    fn is_spent(&self) -> bool {
        self.work as f64 >= WORK * (self.height - 1.0).sqrt().min(GROWTH)
    }

    fn is_new(&mut self, change: &[i64]) -> bool {
        let mut signed = change.to_vec();
        for row in signed.chunks_mut(self.variables) {
            let sign = row.iter().find(|&&entry| entry != 0).map_or(1, |entry| entry.signum());
            row.iter_mut().for_each(|entry| *entry *= sign);
        }
        let mut rows: Vec<&[i64]> = signed.chunks(self.variables).collect();
        rows.sort_unstable();
        self.seen.insert(rows.concat())
    }

    /// Breaks the record as often as other generators in the coordinates of a vertex do.
    fn challenge(&mut self, vertex: &Vertex) {
        if vertex.height() > NEAR * self.height {
            return;
        }
        let mut vertex = vertex.clone();
        let mut order: Vec<usize> = (0..vertex.pieces.len()).collect();
        order.sort_by(|&a, &b| vertex.pieces[b].height().total_cmp(&vertex.pieces[a].height()));
        while self.height > 1.0 && order.iter().all(|&i| vertex.pieces[i].lower(self.height - 1.0, &mut self.work)) {
            (self.height, self.record) = (vertex.height(), vertex.clone());
        }
    }

    /// The end of an edge, unless it is known or too large.
    fn neighbour(&mut self, vertex: &Vertex, edge: &Move) -> Option<Vertex> {
        let mut change = vertex.change.clone();
        edge.compose(&mut change, self.variables);
        self.work += VISIT + 4 * change.len();
        if change.iter().any(|entry| entry.abs() > LARGEST_CHANGE) || !self.is_new(&change) {
            return None;
        }
        let mut pieces = Vec::new();
        let actions = self.supports.iter().zip(edge.terms(self.supports, self.variables));
        for (piece, (support, terms)) in vertex.pieces.iter().zip(actions) {
            let mut image = piece.transformed(terms);
            if let Some(prime) = edge.prime() {
                image = image.saturated(prime, support.piece.degree(), &mut self.work)?;
            }
            pieces.push(image.shortened(&mut self.work)?);
        }
        Some(Vertex { pieces, change })
    }

    /// Searches from a vertex, and gives the smallest that it met. Scalings are tried only where no shear finds a smaller.
    fn run(&mut self, start: Vertex, shears: &[Move], scalings: &[Move]) -> Vertex {
        self.seen.clear();
        self.is_new(&start.change);
        let (mut least, mut smallest, mut idle) = (start.size(), start.clone(), 0);
        // Positive floats are ordered like their bits.
        let mut queue: BTreeMap<(u64, usize), Vertex> = BTreeMap::from([((0, 0), start)]);
        while let Some((_, vertex)) = queue.pop_first().filter(|_| idle < PATIENCE) {
            let before = (least, self.height);
            for edges in [shears, scalings] {
                for edge in edges {
                    if self.is_spent() {
                        return smallest;
                    }
                    let Some(next) = self.neighbour(&vertex, edge) else { continue };
                    self.challenge(&next);
                    let size = next.size();
                    if size < least {
                        (least, smallest) = (size, next.clone());
                    }
                    queue.insert((size.to_bits(), self.seen.len()), next);
                    if queue.len() > PATIENCE {
                        queue.pop_last();
                    }
                }
                if least < before.0 {
                    break;
                }
            }
            idle = if (least, self.height) == before { idle + 1 } else { 0 };
        }
        smallest
    }
}

/// Equations in another lattice replace those of some height only if theirs is below this.
pub fn bound_for_another_lattice(height: f64, variables: usize) -> f64 {
    if variables == 3 { (SHARE_FOR_QUARTIC * height).ceil() } else { height }
}

/// Equations of a smaller height, if any are found. The variables have some characters, and each equation has one. The
/// lattice of the variables changes only at some primes, and only if that gives a smaller height than was found without.
pub fn lower(equations: &[Form], characters: &[Character], primes: &[i64]) -> Option<Lowered> {
    if equations.iter().flat_map(Form::terms).all(|(_, coefficient)| big::bits(coefficient) == 1) {
        return None;
    }
    let variables = characters.len();
    let degrees: BTreeSet<usize> = equations.iter().map(Form::degree).collect();
    let graded: Vec<Vec<Piece>> = degrees.into_iter().map(|degree| ideal::bare_pieces(characters, degree)).collect();
    let places: Vec<Places> = graded.iter().map(|pieces| Places::new(pieces, variables)).collect();
    let (mut supports, mut pieces) = (Vec::new(), Vec::new());
    for (piece, places) in graded.iter().zip(&places).flat_map(|(list, places)| list.iter().map(move |p| (p, places))) {
        let own: Matrix<Integer> = equations.iter().filter_map(|form| piece.coefficients(form, &[])).collect();
        if !own.is_empty() {
            let [multiples, own] =
                [piece.multiples(equations, variables), own].map(|rows| matrix::map(&rows, big::float));
            supports.push(Support { piece, places });
            pieces.push(Generators::new(&multiples, &own)?);
        }
    }

    // 1. The given coordinates.
    let given = Vertex { pieces, change: matrix::identity(variables).concat() };
    let (height, seen) = (given.height(), HashSet::new());
    let mut search = Search { supports: &supports, variables, record: given.clone(), height, seen, work: 0 };
    search.challenge(&given);
    let pieces = given.pieces.into_iter().map(|piece| piece.shortened(&mut search.work)).collect::<Option<_>>()?;
    let start = Vertex { pieces, ..given };
    search.challenge(&start);

    // 2. The other bases of their lattice, and then other lattices.
    let shears = Move::shears(characters);
    let smallest = search.run(start, &shears, &[]);
    if search.height > KEPT_HEIGHT as f64 {
        search.height = bound_for_another_lattice(search.height, variables);
        search.work = 0;
        search.run(smallest, &shears, &Move::scalings(characters, primes));
    }

    let Vertex { pieces, change } = Some(search.record).filter(|record| record.height() < height)?;
    let mut equations = Vec::new();
    for (piece, support) in pieces.iter().zip(&supports) {
        let rows = piece.equations().map(|row| row.iter().map(|&c| (c as i64).into()).collect());
        equations.extend(support.piece.forms(rows.collect()));
    }
    let rows: Matrix<Integer> = change.chunks(variables).map(|row| row.iter().map(|&c| c.into()).collect()).collect();
    Some(Lowered { equations, change: matrix::transpose(&rows) })
}
