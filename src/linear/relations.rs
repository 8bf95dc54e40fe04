//! Small integer solutions of linear equations, by lattice reduction in floating point (Lenstra, Lenstra and Lovasz).
//!
//! The equations are imposed one at a time. The value of the next one is a further coordinate, whose weight rises until
//! reduction leaves it on a single vector; that vector is then dropped. So every entry stays small, and is held exactly
//! in a float. Rounding can only make a basis less reduced, and the solutions are checked exactly at the end.

use crate::arith::matrix::{self, Matrix, float_dot};
use crate::arith::ring::PrimeField;
use crate::arith::{Integer, big, small};
use crate::error::{Result, certify, fail};
use crate::{linear, pari, progress};

/// The prime modulo which subspaces are put in echelon form.
pub const PRIME: i64 = (1 << 31) - 1;
/// Integers below this are exact in a float, and so is the difference of two.
const EXACT: f64 = (1u64 << 52) as f64;
const LOVASZ: f64 = 0.99;
/// The rise of the weight in one round.
const WEIGHT_STEP: f64 = 4096.0;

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

/// A basis with small entries that depends only on the lattice of some independent rows.
fn canonical_basis(rows: &[Vec<Integer>]) -> Result<Matrix<Integer>> {
    let (_, pivots) = generic_echelon(rows);
    certify!(pivots.len() == rows.len(), "some linear equations are not independent");
    let square: Matrix<Integer> = rows.iter().map(|row| pivots.iter().map(|&j| row[j].clone()).collect()).collect();
    let reduced = pari::reduced_basis(&matrix::hermite(square.clone()))?;
    let inverse = matrix::integral_inverse(square).expect("it is invertible modulo a prime");
    let change = matrix::map(&matrix::product(&reduced, &inverse.numerators), |entry| entry / &inverse.denominator);
    Ok(matrix::product(&change, rows))
}

fn subtract_multiple(row: &mut [f64], factor: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(entry, other)| *entry -= factor * other);
}

/// A vector of integers. Its first entry is the value of the present equation.
#[derive(Clone)]
struct Vector {
    entries: Vec<f64>,
    /// Its coordinates on the orthonormal basis of Gram and Schmidt.
    coordinates: Vec<f64>,
}

impl Vector {
    /// Subtracts the nearest multiples of some vectors, the last first. Returns whether it moved.
    fn reduce(&mut self, basis: &[Self]) -> Result<bool> {
        let mut has_moved = false;
        for (index, other) in basis.iter().enumerate().rev() {
            if self.coordinates[index].abs() > 0.51 * other.coordinates[index].abs() {
                let factor = (self.coordinates[index] / other.coordinates[index]).round();
                subtract_multiple(&mut self.coordinates[..=index], factor, &other.coordinates);
                subtract_multiple(&mut self.entries, factor, &other.entries);
                has_moved = true;
            }
        }
        if has_moved && !self.entries.iter().all(|entry| entry.abs() < EXACT) {
            fail!(OutOfReach, "the coefficients of an equation have more than 15 digits");
        }
        Ok(has_moved)
    }
}

/// The solutions of the equations so far.
pub struct Solutions {
    /// The unknown of each entry of a vector after the first.
    active: Vec<usize>,
    basis: Vec<Vector>,
    /// Each other unknown is 1 in one solution, whose active part is only reduced modulo the basis. This keeps the
    /// dimension low.
    passengers: Vec<(usize, Vector)>,
}

impl Solutions {
    /// All the vectors, with so many of the unknowns active at first.
    fn new(unknowns: usize, active: usize) -> Self {
        let mut order: Vec<usize> = (0..unknowns).collect();
        order.sort_by_key(|&index| small::scatter(index));
        let waiting = order.split_off(active.min(unknowns));
        order.sort_unstable();
        let zero = Vector { entries: vec![0.0], coordinates: Vec::new() };
        let passengers = order.iter().rev().chain(&waiting).map(|&unknown| (unknown, zero.clone())).collect();
        let mut solutions = Self { active: Vec::new(), basis: Vec::new(), passengers };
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
    }

    /// Computes the coordinates of the basis, and gives the orthonormal vectors.
    fn orthonormalise(&mut self, weight: f64) -> Matrix<f64> {
        let (mut axes, size): (Matrix<f64>, usize) = (Vec::new(), self.basis.len());
        for (index, vector) in self.basis.iter_mut().enumerate() {
            let mut rest = vector.entries.clone();
            rest[0] *= weight;
            vector.coordinates = vec![0.0; size];
            for (coordinate, axis) in vector.coordinates.iter_mut().zip(&axes) {
                *coordinate = float_dot(&rest, axis);
                subtract_multiple(&mut rest, *coordinate, axis);
            }
            let length = float_dot(&rest, &rest).sqrt();
            vector.coordinates[index] = length;
            axes.push(rest.into_iter().map(|entry| entry / length).collect());
        }
        axes
    }

    /// One round of reduction, in which rotations keep the coordinates triangular. Returns whether anything moved.
    fn reduce(&mut self, weight: f64) -> Result<bool> {
        self.orthonormalise(weight);
        let (mut index, mut has_moved) = (1, false);
        while index < self.basis.len() {
            let (lower, upper) = self.basis.split_at_mut(index);
            has_moved |= upper[0].reduce(lower)?;
            let (along, across) = (upper[0].coordinates[index - 1], upper[0].coordinates[index]);
            let square = along * along + across * across;
            if square >= LOVASZ * lower[index - 1].coordinates[index - 1].powi(2) {
                index += 1;
                continue;
            }
            self.basis.swap(index - 1, index);
            let (cosine, sine) = (along / square.sqrt(), across / square.sqrt());
            for vector in &mut self.basis[index - 1..] {
                let (first, second) = (vector.coordinates[index - 1], vector.coordinates[index]);
                vector.coordinates[index - 1] = cosine * first + sine * second;
                vector.coordinates[index] = cosine * second - sine * first;
            }
            (index, has_moved) = ((index - 1).max(1), true);
        }
        Ok(has_moved)
    }

    /// Imposes an equation. Unless it held already, gives a solution of the earlier ones that generates its values.
    fn impose(&mut self, equation: &[Integer]) -> Result<Option<Vector>> {
        // 1. The values, and the passengers whose values the basis cannot reach.
        let too_large =
            || crate::error::Error::OutOfReach("the coefficients of an equation have more than 15 digits".into());
        let equation: Vec<i128> = equation
            .iter()
            .map(|c| i64::try_from(c).map(i128::from))
            .collect::<std::result::Result<_, _>>()
            .map_err(|_| too_large())?;
        let own = self.basis.iter_mut().map(|vector| (0, vector));
        for (start, vector) in
            own.chain(self.passengers.iter_mut().map(|(unknown, vector)| (equation[*unknown], vector)))
        {
            let terms = vector.entries[1..]
                .iter()
                .zip(&self.active)
                .map(|(&entry, &unknown)| i128::from(entry as i64) * equation[unknown]);
            vector.entries[0] =
                Some((start + terms.sum::<i128>()) as f64).filter(|value| value.abs() < EXACT).ok_or_else(too_large)?;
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
        while self.basis[..self.basis.len() - 1].iter().any(|vector| value(vector) != 0) {
            weight *= WEIGHT_STEP;
            self.reduce(weight)?;
        }
        let dropped = self.basis.pop().expect("some value is not zero");

        // 3. The passengers follow.
        let axes = if self.passengers.is_empty() { Vec::new() } else { self.orthonormalise(0.0) };
        for (_, vector) in &mut self.passengers {
            let multiple = vector.entries[0] / dropped.entries[0];
            subtract_multiple(&mut vector.entries, multiple, &dropped.entries);
            vector.coordinates = axes.iter().map(|axis| float_dot(&vector.entries, axis)).collect();
            vector.reduce(&self.basis)?;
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
            solutions.impose(equation)?;
        }
        solutions.reduce(0.0)?;
        Ok(solutions)
    }
}

fn checked(solutions: Matrix<Integer>, equations: &[Vec<Integer>]) -> Result<Matrix<Integer>> {
    let values = matrix::product(&solutions, &matrix::transpose(equations));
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
            let dropped = solutions.impose(&equation)?;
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
    fn a_complement_completes_a_basis() {
        let equations = saturation(&scattered(5, 14, 3));
        let all = kernel(&equations, 14).unwrap();
        let known = saturation(&matrix::product(&scattered(6, 9, 9), &all));
        let whole = [complement(&equations, &known, 14).unwrap(), known].concat();
        assert_eq!((whole.len(), matrix::hermite(whole)), (9, matrix::hermite(all)));
    }
}
