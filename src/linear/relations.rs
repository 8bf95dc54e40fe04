//! Small integer solutions of linear equations, by [lattice reduction in floating point](floating).
//!
//! The equations are imposed one at a time. The value of the next one is a further coordinate, whose weight rises until
//! reduction leaves it on a single vector; that vector is then dropped. The solutions are checked exactly at the end.

use crate::arith::floating::{self, EXACT, Overflow, Vector};
use crate::arith::matrix::{self, Inverse, Matrix};
use crate::arith::ring::{PrimeField, Residues, Ring};
use crate::arith::{Integer, big, recognition, small, vectorised};
use crate::error::{Error, Result, certify};
use crate::{linear, pari, progress};

/// The prime modulo which subspaces are put in echelon form.
pub const PRIME: i64 = (1 << 31) - 1;
const LOVASZ: f64 = 0.99;
/// From this dimension on, a reduction costs enough to take shortcuts.
const LARGE: usize = 96;
/// Short vectors of 24 bits are recognised modulo a number of so many.
const LIFTED_BITS: usize = 256;
/// The rise of the weight in one round.
const WEIGHT_STEP: f64 = 4096.0;
/// The rounds after which coordinates are computed anew.
const UPDATES: usize = 12;
/// A solution outside the basis is reduced again once an entry is as large as this, or less if the coefficients are large.
const LARGEST_PASSENGER: f64 = (1u64 << 24) as f64;

/// The reduced echelon form of some rows modulo a prime below 2^31, and its pivot columns.
pub fn echelon_modulo(rows: &[Vec<Integer>], prime: i64) -> (Matrix<i64>, Vec<usize>) {
    linear::echelon(PrimeField(prime), matrix::map(rows, |entry| big::residue(entry, prime)))
}

/// The same modulo [`PRIME`].
pub fn generic_echelon(rows: &[Vec<Integer>]) -> (Matrix<i64>, Vec<usize>) {
    echelon_modulo(rows, PRIME)
}

pub fn rank_modulo(rows: &[Vec<Integer>], prime: i64) -> usize {
    echelon_modulo(rows, prime).1.len()
}

/// A basis of all the integer vectors in the span of some independent rows.
pub fn saturation(rows: &[Vec<Integer>]) -> Matrix<Integer> {
    // The columns generate a lattice, and their coordinates on its basis are the answer.
    let columns = matrix::transpose(rows);
    let mut order: Vec<usize> = (0..columns.len()).collect();
    order.sort_by_key(|&index| small::scatter(index));
    let basis = matrix::hermite(order.into_iter().map(|index| columns[index].clone()));
    let mut result: Matrix<Integer> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let above: Vec<Integer> = basis[..index].iter().map(|row| -&row[index]).chain([Integer::ONE]).collect();
        result.push(row.clone());
        result[index] = matrix::combination(&above, &result).iter().map(|entry| entry / &basis[index][index]).collect();
    }
    result
}

/// The values at some pivots of short vectors in the span of some rows, from the inverse of their minor there. They are
/// found from the echelon form modulo a power of a prime, with scattered sums of the columns for further coordinates.
fn short_vectors(rows: &[Vec<Integer>], inverse: &Inverse) -> Option<Matrix<Integer>> {
    let prime = small::primes().find(|&prime| big::residue(&inverse.denominator, prime) != 0)?;
    let ring = &Residues::new(prime, LIFTED_BITS / prime.ilog2() as usize);
    let count = rows.len() / 8;
    let sign = |index: usize| Integer::from([1, -1].get(small::scatter(index) % 8).copied().unwrap_or(0));
    let signs: Matrix<Integer> =
        (0..rows[0].len()).map(|i| (0..count).map(|j| sign(count * i + j)).collect()).collect();
    let scale = ring.inverse(&inverse.denominator)?;
    let columns = matrix::product(&inverse.numerators, &matrix::integer_product(rows, &signs));
    let columns = matrix::map(&columns, |entry| ring.times(entry, &scale));
    recognition::small_combinations(&columns, prime as u64, &ring.modulus)
}

/// Small equations with the same solutions that depend only on the lattice of some independent ones.
fn canonical_basis(rows: &[Vec<Integer>]) -> Result<Matrix<Integer>> {
    let (_, pivots) = generic_echelon(rows);
    certify!(pivots.len() == rows.len(), "some linear equations are not independent");
    let square: Matrix<Integer> = rows.iter().map(|row| pivots.iter().map(|&j| row[j].clone()).collect()).collect();
    let inverse = matrix::integral_inverse(square.clone()).expect("it is invertible modulo a prime");
    let short = match (2 * rows.len() >= LARGE).then(|| short_vectors(rows, &inverse)) {
        Some(Some(short)) => short,
        _ => pari::reduced_basis(&matrix::hermite(square))?,
    };
    let primitive = |row: Vec<Integer>| {
        let content = big::content(&row) * inverse.denominator.signum();
        row.iter().map(|entry| entry / &content).collect()
    };
    let change: Matrix<Integer> = matrix::product(&short, &inverse.numerators).into_iter().map(primitive).collect();
    Ok(matrix::integer_product(&change, rows))
}

fn too_large(Overflow: Overflow) -> Error {
    Error::OutOfReach("the coefficients of an equation have more than 15 digits".into())
}

/// The solutions of the equations so far. The first entry of each vector is the value of the present equation.
pub struct Solutions {
    /// The unknown of each entry of a vector after the first.
    active: Vec<usize>,
    basis: Vec<Vector>,
    /// Each other unknown is 1 in one solution, whose active part is only reduced modulo the basis. This keeps the
    /// dimension low.
    passengers: Vec<(usize, Vector)>,
    /// How often the coordinates of the basis were updated since they were computed.
    updates: usize,
}

impl Solutions {
    /// All the vectors, with so many of the unknowns active at first.
    fn new(unknowns: usize, active: usize) -> Self {
        let mut order: Vec<usize> = (0..unknowns).collect();
        order.sort_by_key(|&index| small::scatter(index));
        let waiting = order.split_off(active.min(unknowns));
        order.sort_unstable();
        let zero = Vector::new(vec![0.0]);
        let passengers = order.iter().rev().chain(&waiting).map(|&unknown| (unknown, zero.clone())).collect();
        let mut solutions = Self { active: Vec::new(), basis: Vec::new(), passengers, updates: UPDATES };
        (0..order.len()).rev().for_each(|index| solutions.activate(index));
        solutions
    }

    fn activate(&mut self, passenger: usize) {
        let (unknown, mut vector) = self.passengers.remove(passenger);
        self.basis
            .iter_mut()
            .chain(self.passengers.iter_mut().map(|(_, other)| other))
            .for_each(|other| other.entries.push(0.0));
        vector.entries.push(1.0);
        self.active.push(unknown);
        self.basis.push(vector);
        self.updates = UPDATES;
    }

    /// Reduces the passengers modulo the basis, if one has an entry as large as a bound.
    fn reduce_passengers(&mut self, bound: f64) -> std::result::Result<(), Overflow> {
        if !self.passengers.iter().all(|(_, vector)| vector.is_below(bound)) {
            self.updates = 0;
            let axes = floating::orthonormalise(&mut self.basis, 0.0);
            for (_, vector) in &mut self.passengers {
                vector.coordinates = axes.iter().map(|axis| floating::dot(&vector.entries, axis)).collect();
                vectorised!(axes.len(), vector.reduce(&self.basis))?;
            }
        }
        Ok(())
    }

    /// Imposes an equation. Unless it held already, gives a solution of the earlier ones that generates its values.
    fn impose(&mut self, equation: &[Integer]) -> std::result::Result<Option<Vector>, Overflow> {
        // 1. The values, and the passengers whose values the basis cannot reach.
        let equation: Option<Vec<i64>> = equation.iter().map(|c| i64::try_from(c).ok()).collect();
        let equation = equation.ok_or(Overflow)?;
        let largest = equation.iter().map(|c| c.unsigned_abs()).max().unwrap_or(0) as f64;
        self.reduce_passengers(LARGEST_PASSENGER / (largest + 1.0).sqrt())?;
        let own = self.basis.iter_mut().map(|vector| (0, vector));
        for (start, vector) in
            own.chain(self.passengers.iter_mut().map(|(unknown, vector)| (i128::from(equation[*unknown]), vector)))
        {
            let terms = vector.entries[1..]
                .iter()
                .zip(&self.active)
                .map(|(&entry, &unknown)| i128::from(entry as i64) * i128::from(equation[unknown]));
            vector.entries[0] =
                Some((start + terms.sum::<i128>()) as f64).filter(|value| value.abs() < EXACT).ok_or(Overflow)?;
        }
        let value = |vector: &Vector| vector.entries[0] as i64;
        let mut gcd = self.basis.iter().fold(0, |gcd, vector| small::gcd(gcd, value(vector)));
        while let Some(index) = self.passengers.iter().position(|(_, vector)| small::gcd(gcd, value(vector)) != gcd) {
            gcd = small::gcd(gcd, value(&self.passengers[index].1));
            self.activate(index);
        }
        if gcd == 0 {
            return Ok(None);
        }

        // 2. Gather the values on the last vector.
        let mut weight = 1.0 / self.basis.iter().map(|vector| vector.entries[0].abs()).fold(0.0, f64::max);
        let (is_large, mut square) = (self.basis.len() >= LARGE, 0.0);
        while self.basis[..self.basis.len() - 1].iter().any(|vector| value(vector) != 0) {
            weight *= WEIGHT_STEP;
            // In a large dimension the coordinates are renewed only now and then, before rounding tells on them.
            if is_large && self.updates < UPDATES {
                floating::raise_weight(&mut self.basis, weight * weight - square);
                self.updates += 1;
            } else {
                floating::orthonormalise(&mut self.basis, weight);
                self.updates = 0;
            }
            square = weight * weight;
            floating::reduce(&mut self.basis, LOVASZ)?;
        }
        let dropped = self.basis.pop().expect("some value is not zero");

        // 3. The passengers follow.
        for (_, vector) in &mut self.passengers {
            let multiple = vector.entries[0] / dropped.entries[0];
            floating::subtract_multiple(&mut vector.entries, multiple, &dropped.entries);
        }
        Ok(Some(dropped))
    }

    fn integers(&self, vector: &Vector, passenger: Option<usize>) -> Vec<Integer> {
        let mut integers = vec![Integer::ZERO; self.active.len() + self.passengers.len()];
        self.active
            .iter()
            .zip(&vector.entries[1..])
            .for_each(|(&unknown, &entry)| integers[unknown] = (entry as i64).into());
        passenger.into_iter().for_each(|unknown| integers[unknown] = Integer::ONE);
        integers
    }

    fn of(equations: &[Vec<Integer>], unknowns: usize, active: usize) -> Result<Self> {
        let mut solutions = Self::new(unknowns, active);
        let canonical = if equations.is_empty() { Vec::new() } else { canonical_basis(equations)? };
        for (index, equation) in canonical.iter().enumerate() {
            progress::advance(index, canonical.len());
            solutions.impose(equation).map_err(too_large)?;
        }
        floating::orthonormalise(&mut solutions.basis, 0.0);
        floating::reduce(&mut solutions.basis, LOVASZ).map_err(too_large)?;
        solutions.reduce_passengers(0.0).map_err(too_large)?;
        Ok(solutions)
    }
}

fn checked(solutions: Matrix<Integer>, equations: &[Vec<Integer>]) -> Result<Matrix<Integer>> {
    let values = matrix::integer_product(&solutions, &matrix::transpose(equations));
    certify!(values.iter().flatten().all(Integer::is_zero), "lattice reduction lost a digit");
    Ok(solutions)
}

/// A small basis of the integer solutions of some independent equations. It depends only on the lattice of the equations.
pub fn kernel(equations: &[Vec<Integer>], unknowns: usize) -> Result<Matrix<Integer>> {
    let found = Solutions::of(equations, unknowns, 2 * equations.len() + 40)?;
    let own = found.basis.iter().map(|vector| found.integers(vector, None));
    checked(
        own.chain(found.passengers.iter().map(|(unknown, vector)| found.integers(vector, Some(*unknown)))).collect(),
        equations,
    )
}

/// Small integer solutions of some independent equations that are a basis of all of them modulo the span of known ones.
pub fn complement(equations: &[Vec<Integer>], known: &[Vec<Integer>], unknowns: usize) -> Result<Matrix<Integer>> {
    let (_, independent) = generic_echelon(&matrix::transpose(known));
    let known: Matrix<Integer> = independent.into_iter().map(|index| known[index].clone()).collect();
    let mut found = Vec::new();
    if known.len() + equations.len() < unknowns {
        let mut solutions = Solutions::of(equations, unknowns, unknowns)?;
        for equation in kernel(&known, unknowns)? {
            let dropped = solutions.impose(&equation).map_err(too_large)?;
            found.extend(dropped.map(|vector| solutions.integers(&vector, None)));
        }
    }
    checked(found, equations)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scattered(rows: usize, columns: usize, seed: usize) -> Matrix<Integer> {
        (0..rows)
            .map(|i| (0..columns).map(|j| Integer::from(small::scatter(seed + 1000 * i + j) % 21) - 10).collect())
            .collect()
    }

    #[test]
    fn the_kernel_is_saturated_small_and_independent_of_the_basis() {
        let equations = saturation(&scattered(8, 90, 0));
        let solutions = kernel(&equations, 90).unwrap();
        assert_eq!(solutions.len(), 82);
        assert_eq!(matrix::hermite(saturation(&solutions)), matrix::hermite(solutions.clone()));
        assert!(solutions.iter().flatten().all(|entry| big::bits(entry) <= 2));
        assert_eq!(kernel(&saturation(&matrix::product(&scattered(8, 8, 77), &equations)), 90).unwrap(), solutions);
    }

    #[test]
    fn a_large_kernel_is_independent_of_the_basis_too() {
        let equations = saturation(&scattered(48, 150, 5));
        let solutions = kernel(&equations, 150).unwrap();
        assert_eq!((solutions.len(), rank_modulo(&solutions, 2), rank_modulo(&solutions, 3)), (102, 102, 102));
        assert!(solutions.iter().flatten().all(|entry| big::bits(entry) <= 6));
        assert_eq!(kernel(&saturation(&matrix::product(&scattered(48, 48, 77), &equations)), 150).unwrap(), solutions);
    }

    #[test]
    fn a_complement_completes_a_basis() {
        let equations = saturation(&scattered(5, 14, 3));
        let all = kernel(&equations, 14).unwrap();
        let known = saturation(&matrix::product(&scattered(6, 9, 9), &all));
        let whole = [complement(&equations, &known, 14).unwrap(), known].concat();
        assert_eq!((whole.len(), matrix::hermite(whole)), (9, matrix::hermite(all)));
    }
}
