//! A search for coordinates and generators in which the largest coefficient of some equations, their height, is small.
//!
//! The systems of coordinates are the vertices of a graph, whose edges add one variable to another, or scale some by a
//! prime. At each vertex the equations are shortened in pairs, and the vertex with the shortest is expanded next. The
//! ideal over Z stays the same away from the scaled primes, and so does its reduction.
//!
//! The search ends when it stalls or has done a fixed amount of work. So its result depends only on the given equations,
//! and need not be the least there is. It is checked by substitution.

mod generators;
mod moves;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashSet};

use generators::Generators;
use moves::Move;

use super::projective::ideal::Piece;
use crate::arith::form::{Form, substituted};
use crate::arith::matrix::{self, Matrix};
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, certify};
use crate::quaternion::atkin_lehner::Character;

/// The multiplications that are spent on the height 2, which take about as long as the differentials of a small curve.
const WORK: f64 = 1e7;
/// A larger height has more to gain, so the work grows like its root, up to so many times as much.
const GROWTH: f64 = 30.0;
/// What it costs to visit a vertex, in multiplications, besides the arithmetic.
const VISIT: usize = 300;
/// The search has stalled once so many vertices in a row gave nothing smaller. No more than these need wait in line.
const PATIENCE: usize = 200;
/// No entry of a change of variables is larger, so that its product with a prime fits in a word.
const LARGEST_CHANGE: i64 = 1 << 40;

/// Equations in new variables.
pub struct Reduced {
    pub equations: Vec<Form>,
    /// A row for each new variable, with its coefficients on the old ones.
    pub coordinates: Matrix<Rational>,
}

#[derive(Clone)]
struct Vertex {
    pieces: Vec<Generators>,
    /// For each present variable in turn, its coefficients in the first ones.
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

/// The state of the search.
struct Walk<'p> {
    /// The pieces of the ideal that have generators.
    pieces: Vec<&'p Piece>,
    variables: usize,
    /// The changes of variables that were tried, up to the signs and the order of the variables.
    seen: HashSet<Vec<i64>>,
    work: usize,
}

impl Walk<'_> {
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

    /// The end of an edge, unless it is known or too large.
    fn neighbour(&mut self, vertex: &Vertex, edge: &Move) -> Option<Vertex> {
        let mut change = vertex.change.clone();
        edge.compose(&mut change, self.variables);
        self.work += VISIT + 4 * change.len();
        if change.iter().any(|entry| entry.abs() > LARGEST_CHANGE) || !self.is_new(&change) {
            return None;
        }
        let mut pieces = Vec::new();
        for ((generators, piece), terms) in vertex.pieces.iter().zip(&self.pieces).zip(edge.terms(&self.pieces)) {
            let mut image = generators.transformed(terms);
            if let Some(prime) = edge.prime() {
                image = image.saturated(prime, piece.degree(), &mut self.work)?;
            }
            pieces.push(image.shortened(&mut self.work)?);
        }
        Some(Vertex { pieces, change })
    }

    /// The vertex of least height that is met. The second kind of move is tried only where the first finds no shorter
    /// equations.
    fn lowest(&mut self, start: Vertex, kinds: [&[Move]; 2]) -> Vertex {
        self.is_new(&start.change);
        let (mut lowest, mut height) = (start.clone(), start.height());
        let (mut least_size, mut idle) = (start.size(), 0);
        // Positive floats are ordered like their bits.
        let mut queue: BTreeMap<(u64, usize), Vertex> = BTreeMap::from([((0, 0), start)]);
        while let Some((_, vertex)) = queue.pop_first().filter(|_| idle < PATIENCE) {
            idle += 1;
            for edges in kinds {
                for edge in edges {
                    if self.work as f64 >= WORK * (height - 1.0).sqrt().min(GROWTH) {
                        return lowest;
                    }
                    let Some(next) = self.neighbour(&vertex, edge) else { continue };
                    let size = next.size();
                    if next.height() < height {
                        (lowest, height) = (next.clone(), next.height());
                    }
                    if size < least_size {
                        (least_size, idle) = (size, 0);
                    }
                    queue.insert((size.to_bits(), self.seen.len()), next);
                    if queue.len() > PATIENCE {
                        queue.pop_last();
                    }
                }
                if idle == 0 {
                    break;
                }
            }
        }
        lowest
    }
}

/// The equations and the change of variables that the search finds. None if the entries are beyond exact floats.
fn search(
    equations: &[Form],
    ideal: &[Piece],
    characters: &[Character],
    primes: &[i64],
) -> Option<(Vec<Form>, Matrix<Integer>)> {
    let variables = characters.len();
    let mut walk = Walk { pieces: Vec::new(), variables, seen: HashSet::new(), work: 0 };
    let mut start = Vertex { pieces: Vec::new(), change: matrix::identity(variables).concat() };
    for piece in ideal {
        let own: Matrix<Integer> = equations.iter().filter_map(|form| piece.coefficients(form, &[])).collect();
        if !own.is_empty() {
            let rows = [piece.multiples(equations, variables), own].map(|rows| matrix::map(&rows, big::float));
            start.pieces.push(Generators::new(&rows[0], &rows[1])?.shortened(&mut walk.work)?);
            walk.pieces.push(piece);
        }
    }
    let Vertex { pieces, change } =
        walk.lowest(start, [&Move::shears(characters), &Move::scalings(characters, primes)]);
    let forms = |(generators, piece): (&Generators, &&Piece)| {
        piece.forms(generators.equations().map(|row| row.iter().map(|&c| (c as i64).into()).collect()).collect())
    };
    let rows: Matrix<Integer> = change.chunks(variables).map(|row| row.iter().map(|&c| c.into()).collect()).collect();
    Some((pieces.iter().zip(&walk.pieces).flat_map(forms).collect(), matrix::transpose(&rows)))
}

/// Small generators of an ideal, given by some generators and by its pieces of their degrees. The variables have some
/// characters. Their lattice changes only at some primes.
pub fn reduce(equations: &[Form], ideal: &[Piece], characters: &[Character], primes: &[i64]) -> Result<Reduced> {
    let Some((equations, change)) = search(equations, ideal, characters, primes) else {
        return Ok(Reduced { equations: equations.to_vec(), coordinates: matrix::identity(characters.len()) });
    };
    let coordinates = matrix::inverse(&matrix::rational(&change)).expect("each move is invertible");
    let pulled_back = substituted(&equations, &matrix::clear_denominators(&coordinates).0);
    let count_in = |piece: &Piece| {
        let rows: Matrix<Integer> = pulled_back.iter().filter_map(|form| piece.coefficients(form, &[])).collect();
        let values = matrix::integer_product(&rows, &matrix::transpose(&piece.annihilator));
        values.iter().filter(|row| row.iter().all(Integer::is_zero)).count()
    };
    let count: usize = ideal.iter().map(count_in).sum();
    certify!(count == equations.len(), "a reduced equation does not vanish on the curve");
    Ok(Reduced { equations, coordinates })
}
