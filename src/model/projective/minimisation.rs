//! A lattice of coordinates whose equations are nearly minimal at a prime l.
//!
//! Let the monomials of degree n in a lattice L of rank g span a lattice M of rank r. The equations are minimal when
//! g log vol(M) - n r log vol(L) is greatest, and then their reduction is semistable in the sense of Mumford. That function
//! is concave on the building. A neighbour of L divides a subspace of L/l by l, and the step is taken while it gains.
//!
//! There are too many subspaces to try. In each character the candidates are the kernels and images of Hecke operators,
//! since those preserve the components of the fibre; the annihilators of the variables; and in low dimension all the lines
//! and hyperplanes. They are combined across the characters one choice at a time. So the result need not be minimal.

use std::collections::HashMap;
use std::ops::Range;

use super::ideal::{self, Piece};
use super::submodule::{self, Submodule};
use super::substitution::{self, Places, Substitution};
use crate::arith::matrix::{self, Matrix};
use crate::arith::relations::modular_echelon;
use crate::arith::{Integer, Rational, big};
use crate::quaternion::atkin_lehner::{Character, Involution};

/// If the descent takes more steps than this, the equations are taken to be unstable, and are left as they were.
const STEPS: usize = 24;
/// All the lines of a block are candidates if there are at most so many.
const LINES: i64 = 40;
/// Eigenvalues are sought modulo the primes up to this one.
const SEARCHED_PRIME: i64 = 60;
/// With more variables than this, only the best start is improved.
const FEW_VARIABLES: usize = 10;
/// A prime that is large enough for its reduction to be as stable as the curve.
const GENERIC_PRIME: i64 = 1009;

/// The variables of one character.
#[derive(Clone)]
pub struct Block {
    pub character: Character,
    pub variables: Range<usize>,
    /// With a row for the image of each variable.
    pub operators: Vec<Matrix<Rational>>,
}

/// A subspace of a block modulo l, in reduced echelon form.
type Subspace = Matrix<i64>;

fn span(rows: Matrix<i64>, prime: i64) -> Subspace {
    modular_echelon(rows, prime).0
}

/// The vectors whose products with all the rows vanish.
fn orthogonal(rows: Matrix<i64>, size: usize, prime: i64) -> Subspace {
    let (rows, pivots) = modular_echelon(rows, prime);
    let solution = |free: usize| {
        let mut vector: Vec<i64> = (0..size).map(|j| i64::from(j == free)).collect();
        rows.iter().zip(&pivots).for_each(|(row, &pivot)| vector[pivot] = (prime - row[free]) % prime);
        vector
    };
    span((0..size).filter(|j| !pivots.contains(j)).map(solution).collect(), prime)
}

/// The equations modulo l^n.
struct Reduction<'p> {
    prime: i64,
    degree: u32,
    pieces: &'p [Piece],
    places: &'p Places,
    blocks: &'p [Block],
    /// For each piece, the column of each monomial.
    columns: Vec<Matrix<i64>>,
}

impl<'p> Reduction<'p> {
    fn new(pieces: &'p [Piece], places: &'p Places, blocks: &'p [Block], prime: i64) -> Self {
        let degree = pieces[0].degree() as u32;
        let residues = |piece: &Piece| {
            matrix::transpose(&matrix::map(&piece.annihilator, |entry| big::residue(entry, prime.pow(degree))))
        };
        Self { prime, degree, pieces, places, blocks, columns: pieces.iter().map(residues).collect() }
    }

    /// Variables among which are a basis of each subspace, and whether each is one of those.
    fn adapted(&self, subspaces: &[&Subspace]) -> (Substitution, Vec<bool>) {
        let variables = self.blocks.last().map_or(0, |block| block.variables.end);
        let (mut substitution, mut is_divided) = (substitution::identity(variables), vec![false; variables]);
        for (block, row) in
            self.blocks.iter().zip(subspaces).flat_map(|(block, rows)| rows.iter().map(move |row| (block, row)))
        {
            let terms: Vec<(usize, i64)> =
                block.variables.clone().zip(row.iter().copied()).filter(|&(_, entry)| entry != 0).collect();
            let pivot = terms[0].0;
            (substitution[pivot], is_divided[pivot]) = (terms, true);
        }
        (substitution, is_divided)
    }

    /// What is gained by dividing some subspaces by l.
    fn gain(&self, subspaces: &[&Subspace]) -> i64 {
        let (substitution, is_divided) = self.adapted(subspaces);
        let modulus = self.prime.pow(self.degree);
        let mut index = 0;
        for (piece, columns) in self.pieces.iter().zip(&self.columns) {
            // A monomial with w divided variables is divided by l^w. The largest w come first, as they often span.
            let mut module = Submodule::new(self.prime, self.degree, piece.annihilator.len());
            for weight in (1..=self.degree).rev() {
                let has_weight = |monomial: &&Vec<usize>| {
                    monomial.iter().filter(|&&variable| is_divided[variable]).count() == weight as usize
                };
                module.enlarge(piece.monomials.iter().filter(has_weight).map(|monomial| {
                    let mut sum = vec![0; piece.annihilator.len()];
                    self.places.expand(monomial, &substitution, |place, factor| {
                        submodule::add_multiple(&mut sum, factor, &columns[place], modulus);
                    });
                    sum
                }));
            }
            index += module.length;
        }
        let divided: usize = subspaces.iter().map(|subspace| subspace.len()).sum();
        (self.degree as usize * ideal::rank(self.pieces) * divided) as i64 - (is_divided.len() * index) as i64
    }

    /// For each involution, the sum of the blocks on which it has each sign.
    fn eigenspaces(&self) -> Vec<Vec<Subspace>> {
        let eigenspace = |w: Involution, sign: i64| {
            self.blocks
                .iter()
                .map(|block| matrix::identity(if block.character.value(w) == sign { block.variables.len() } else { 0 }))
                .collect()
        };
        ideal::involutions(self.blocks.iter().map(|block| block.character))
            .flat_map(|w| [1, -1].map(|sign| eigenspace(w, sign)))
            .collect()
    }

    /// The kernels and the images of the ideals (T - a) of the Hecke algebra, and of their sums over the first operators.
    fn hecke_subspaces(&self) -> Vec<Vec<Subspace>> {
        let (mut all, prime) = (Vec::new(), self.prime);
        // An ideal is held by the rows and by the columns of its generators, in each block.
        let mut ideals: Vec<Vec<[Subspace; 2]>> = vec![vec![Default::default(); self.blocks.len()]];
        for index in (0..self.blocks[0].operators.len()).filter(|_| prime <= SEARCHED_PRIME) {
            let residues = |block: &Block| {
                matrix::map(&matrix::clear_denominators(&block.operators[index]).0, |entry| big::residue(entry, prime))
            };
            let mut shifted: Vec<Matrix<i64>> = self.blocks.iter().map(residues).collect();
            let mut larger = vec![ideals[0].clone()];
            for _ in 0..prime {
                shifted.iter_mut().for_each(|rows| (0..rows.len()).for_each(|i| rows[i][i] = (rows[i][i] + 1) % prime));
                // An invertible operator generates everything.
                if shifted.iter().all(|operator| span(operator.clone(), prime).len() == operator.len()) {
                    continue;
                }
                for ideal in &ideals {
                    let add = |([rows, columns], operator): (&[Subspace; 2], &Matrix<i64>)| {
                        [[&rows[..], operator].concat(), [&columns[..], &matrix::transpose(operator)].concat()]
                            .map(|sum| span(sum, prime))
                    };
                    let sum: Vec<[Subspace; 2]> = ideal.iter().zip(&shifted).map(add).collect();
                    if sum.iter().zip(&shifted).any(|([rows, _], operator)| rows.len() < operator.len())
                        && !larger.contains(&sum)
                    {
                        all.push(sum.iter().map(|[rows, _]| rows.clone()).collect());
                        all.push(
                            sum.iter()
                                .zip(&shifted)
                                .map(|([_, columns], operator)| orthogonal(columns.clone(), operator.len(), prime))
                                .collect(),
                        );
                        larger.push(sum);
                    }
                }
            }
            ideals = larger;
        }
        all
    }

    /// For each variable, the linear forms whose product with it vanishes modulo l.
    fn annihilators(&self) -> Vec<Vec<Subspace>> {
        let in_block = |variable: usize, block: &Block| {
            let product = |other: usize| {
                let monomial = vec![variable.min(other), variable.max(other)];
                let mut pieces = self.pieces.iter().zip(&self.columns);
                let column =
                    pieces.find_map(|(piece, columns)| Some(&columns[piece.monomials.binary_search(&monomial).ok()?]));
                column.into_iter().flatten().map(|entry| entry % self.prime).collect()
            };
            let products: Matrix<i64> = block.variables.clone().map(product).collect();
            orthogonal(matrix::transpose(&products), block.variables.len(), self.prime)
        };
        let variables = self.blocks.iter().flat_map(|block| block.variables.clone()).filter(|_| self.degree == 2);
        variables.map(|variable| self.blocks.iter().map(|block| in_block(variable, block)).collect()).collect()
    }

    /// All the lines and hyperplanes of a small block.
    fn small_subspaces(&self, size: usize) -> Vec<Subspace> {
        let Some(count) = self.prime.checked_pow(size as u32).filter(|count| count / (self.prime - 1) <= LINES) else {
            return Vec::new();
        };
        let vectors = (1..count)
            .map(|code| (0..size as u32).map(|place| code / self.prime.pow(place) % self.prime).collect::<Vec<i64>>());
        let lines = vectors.filter(|vector| vector.iter().find(|&&entry| entry != 0) == Some(&1));
        lines.flat_map(|line| [orthogonal(vec![line.clone()], size, self.prime), vec![line]]).collect()
    }

    /// A step that gains, if one is found.
    fn step(&self) -> Option<Vec<Subspace>> {
        // 1. The candidates that concern all the blocks at once.
        let mut starts = [self.eigenspaces(), self.hecke_subspaces(), self.annihilators()].concat();
        starts.sort_unstable();
        starts.dedup();
        let mut ranked: Vec<(i64, Vec<&Subspace>)> = starts
            .iter()
            .map(|start| start.iter().collect::<Vec<_>>())
            .map(|choice| (self.gain(&choice), choice))
            .collect();
        ranked.sort_by_key(|(gain, _)| -gain);

        // 2. Improve the best of them, one block at a time.
        let candidates = |(index, block): (usize, &Block)| {
            let mut list: Vec<Subspace> = starts
                .iter()
                .map(|start| start[index].clone())
                .chain(self.small_subspaces(block.variables.len()))
                .collect();
            list.sort_unstable();
            list.dedup();
            list
        };
        let candidates: Vec<Vec<Subspace>> = self.blocks.iter().enumerate().map(candidates).collect();
        let variables = self.blocks[self.blocks.len() - 1].variables.end;
        let tries = if self.blocks.len() == 1 || variables > FEW_VARIABLES { 1 } else { 2 + 24 / variables };
        let mut known: HashMap<Vec<&Subspace>, i64> =
            ranked.iter().map(|(gain, choice)| (choice.clone(), *gain)).collect();
        for (mut best, mut choice) in ranked.into_iter().take(tries) {
            for (index, candidate) in
                candidates.iter().enumerate().flat_map(|(index, list)| list.iter().map(move |one| (index, one)))
            {
                if choice[index] == candidate {
                    continue;
                }
                let kept = std::mem::replace(&mut choice[index], candidate);
                match *known.entry(choice.clone()).or_insert_with(|| self.gain(&choice)) {
                    gain if gain > best => best = gain,
                    _ => choice[index] = kept,
                }
            }
            if best > 0 {
                return Some(choice.into_iter().cloned().collect());
            }
        }
        None
    }
}

/// Whether scaling an eigenspace shrinks some equations at every prime, as it does the quadrics of a bielliptic curve of
/// genus 7 or more.
fn is_unstable(pieces: &[Piece], places: &Places, blocks: &[Block]) -> bool {
    let reduction = Reduction::new(pieces, places, blocks, GENERIC_PRIME);
    reduction.eigenspaces().iter().any(|eigenspace| reduction.gain(&eigenspace.iter().collect::<Vec<_>>()) > 0)
}

/// The state of a descent.
#[derive(Clone)]
struct Descent {
    pieces: Vec<Piece>,
    blocks: Vec<Block>,
    /// For each block, the present variables in terms of the first.
    bases: Vec<Matrix<Rational>>,
}

impl Descent {
    fn advanced(&self, places: &Places, prime: i64) -> Option<Self> {
        let reduction = Reduction::new(&self.pieces, places, &self.blocks, prime);
        let (substitution, is_divided) = reduction.adapted(&reduction.step()?.iter().collect::<Vec<_>>());
        let scalar =
            |monomial: &[usize]| prime.pow(monomial.iter().filter(|&&variable| !is_divided[variable]).count() as u32);
        let mut next = self.clone();
        next.pieces = self.pieces.iter().map(|piece| places.substitute(piece, &substitution, scalar)).collect();
        for (block, basis) in next.blocks.iter_mut().zip(&mut next.bases) {
            let mut change = vec![vec![Rational::ZERO; basis.len()]; basis.len()];
            for (row, variable) in change.iter_mut().zip(block.variables.clone()) {
                for &(other, entry) in &substitution[variable] {
                    row[other - block.variables.start] =
                        big::ratio(entry, Integer::from(prime).pow(is_divided[variable].into()));
                }
            }
            let inverse = matrix::inverse(&change).expect("it is triangular");
            block
                .operators
                .iter_mut()
                .for_each(|operator| *operator = matrix::product(&matrix::product(&change, operator), &inverse));
            *basis = matrix::product(&change, basis);
        }
        Some(next)
    }
}

/// The primes whose powers fit in a word.
fn usable(primes: &[i64], pieces: &[Piece]) -> impl Iterator<Item = i64> {
    let degree = pieces[0].degree() as u32;
    primes.iter().copied().filter(move |prime| prime.checked_pow(degree).is_some_and(|modulus| modulus < 1 << 60))
}

/// Whether a step that gains is found at one of some primes.
pub fn can_gain(pieces: &[Piece], blocks: &[Block], primes: &[i64]) -> bool {
    let places = Places::new(pieces, blocks.last().map_or(0, |block| block.variables.end));
    usable(primes, pieces).any(|prime| Reduction::new(pieces, &places, blocks, prime).step().is_some())
}

/// For each block, a basis of a better lattice at some primes; None if none is found. Every block has equally many
/// operators.
pub fn minimise(pieces: &[Piece], blocks: &[Block], primes: &[i64]) -> Option<Vec<Matrix<Rational>>> {
    let places = Places::new(pieces, blocks.last().map_or(0, |block| block.variables.end));
    let bases: Vec<Matrix<Rational>> = blocks.iter().map(|block| matrix::identity(block.variables.len())).collect();
    let mut descent = Descent { pieces: pieces.to_vec(), blocks: blocks.to_vec(), bases: bases.clone() };
    if pieces[0].degree() == 2 && is_unstable(pieces, &places, blocks) {
        return None;
    }
    for prime in usable(primes, pieces) {
        let path = std::iter::successors(Some(descent.clone()), |state| state.advanced(&places, prime));
        if let Some((..STEPS, end)) = path.enumerate().take(STEPS + 1).last() {
            descent = end;
        }
    }
    (descent.bases != bases).then_some(descent.bases)
}
