//! Small integer solutions of linear equations, by [lattice reduction in floating point](floating).
//!
//! The equations are imposed one at a time. The value of the next one is a further coordinate, whose weight rises until
//! reduction leaves it on a single vector; that vector is then dropped. The solutions are checked exactly at the end.

use crate::arith::floating::{self, EXACT, Overflow, Vector};
use crate::arith::matrix::{self, Matrix};
use crate::arith::ring::PrimeField;
use crate::arith::{Integer, big, recognition, small, vectorised};
use crate::error::{Error, Result, certify};
use crate::{linear, pari, progress};

/// The prime modulo which subspaces are put in echelon form.
pub const PRIME: i64 = (1 << 31) - 1;
const LOVASZ: f64 = 0.99;
/// From this dimension on, a reduction costs enough to take shortcuts.
const LARGE: usize = 96;
/// Short vectors of up to 24 bits are recognised modulo this power of this prime.
const LIFTED_DIGITS: usize = 18;
const LIFTED_PRIME: i64 = 16381;
/// The rise of the weight in one round.
const WEIGHT_STEP: f64 = 4096.0;
/// The rounds after which coordinates are computed anew.
const UPDATES: usize = 12;
/// The carriers are reduced again once an entry is as large as this, or less if the coefficients are large.
const LARGEST_CARRIER: f64 = (1u64 << 24) as f64;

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

/// The X with X square = right side modulo a power of a prime, digit by digit from the inverse modulo the prime (Dixon).
fn lifted(right: &[Vec<Integer>], square: &[Vec<Integer>], inverse: &[Vec<i64>]) -> Matrix<Integer> {
    let prime = LIFTED_PRIME;
    let inverse = matrix::map(inverse, |&entry| Integer::from(entry));
    let centred = |entry: &Integer| Integer::from((big::residue(entry, prime) + prime / 2) % prime - prime / 2);
    let (mut rest, mut solution) = (right.to_vec(), matrix::map(right, |_| Integer::ZERO));
    for power in (0..LIFTED_DIGITS).map(|exponent| Integer::from(prime).pow(exponent)) {
        let digits = matrix::map(&matrix::integer_product(&matrix::map(&rest, centred), &inverse), centred);
        let image = matrix::integer_product(&digits, square);
        solution.iter_mut().flatten().zip(digits.iter().flatten()).for_each(|(entry, digit)| *entry += digit * &power);
        rest.iter_mut()
            .flatten()
            .zip(image.iter().flatten())
            .for_each(|(entry, part)| *entry = (&*entry - part) / prime);
    }
    solution
}

/// The values at the pivots of short vectors that span the same space as some rows. They are recognised from the echelon
/// form modulo a power of a fixed prime, with scattered sums of the columns for further coordinates.
fn short_vectors(rows: &[Vec<Integer>], square: &[Vec<Integer>], inverse: &[Vec<i64>]) -> Option<Matrix<Integer>> {
    let sign = |index: usize| Integer::from([1, -1].get(small::scatter(index) % 8).copied().unwrap_or(0));
    let (count, width) = (rows.len() / 8 + 4, rows[0].len());
    let signs: Matrix<Integer> = (0..count).map(|i| (0..width).map(|j| sign(width * i + j)).collect()).collect();
    let sums = matrix::integer_product(&signs, &matrix::transpose(rows));
    let columns = lifted(&sums, &matrix::transpose(square), &matrix::transpose(inverse));
    let modulus = Integer::from(LIFTED_PRIME).pow(LIFTED_DIGITS);
    recognition::small_combinations(&matrix::transpose(&columns), LIFTED_PRIME as u64, &modulus)
}

/// Small equations with the same solutions as some independent ones. They depend only on the lattice of those.
fn canonical_equations(rows: &[Vec<Integer>]) -> Result<Matrix<Integer>> {
    let (_, pivots) = generic_echelon(rows);
    certify!(pivots.len() == rows.len(), "some linear equations are not independent");
    let square: Matrix<Integer> = rows.iter().map(|row| pivots.iter().map(|&j| row[j].clone()).collect()).collect();
    // The coordinates of the primitive vectors that are proportional to some values at the pivots.
    let coordinates = |values: &[Vec<Integer>]| -> Matrix<Integer> {
        let inverse = matrix::integral_inverse(square.clone()).expect("it is invertible modulo a prime");
        let primitive = |row: &Vec<Integer>| {
            let content = big::content(row) * inverse.denominator.signum();
            row.iter().map(|entry| entry / &content).collect()
        };
        matrix::product(values, &inverse.numerators).iter().map(primitive).collect()
    };
    let field = PrimeField(LIFTED_PRIME);
    if 2 * rows.len() >= LARGE
        && let Some(inverse) = linear::inverse(field, &matrix::map(&square, |entry| big::residue(entry, field.0)))
        && let Some(short) = short_vectors(rows, &square, &inverse)
    {
        // If the rows are nearly reduced, a few digits give those coordinates too, up to sign.
        let modulus = Integer::from(LIFTED_PRIME).pow(LIFTED_DIGITS);
        let recognised = |row: &Vec<Integer>| recognition::proportional_residues(row, LIFTED_PRIME as u64, &modulus);
        let change: Option<Matrix<Integer>> = lifted(&short, &square, &inverse).iter().map(recognised).collect();
        let positive = |row: &Vec<Integer>| {
            let sign = row.iter().find(|entry| !entry.is_zero()).map_or(Integer::ONE, Integer::signum);
            row.iter().map(|entry| entry * &sign).collect()
        };
        let change = change.unwrap_or_else(|| coordinates(&short));
        return Ok(matrix::integer_product(&change, rows).iter().map(positive).collect());
    }
    Ok(matrix::integer_product(&coordinates(&pari::reduced_basis(&matrix::hermite(square.clone()))?), rows))
}

type Floating<T> = std::result::Result<T, Overflow>;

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
    waiting: Vec<usize>,
    /// While any wait, each equation with a vector on which it is -1 and the others vanish. Those solutions are their
    /// combinations.
    carriers: Vec<(Vec<i64>, Vector)>,
    /// How often the coordinates of the basis were updated since they were computed.
    updates: usize,
}

/// Reduces some vectors modulo a basis.
fn shorten<'v>(vectors: impl Iterator<Item = &'v mut Vector>, basis: &mut [Vector]) -> Floating<()> {
    let axes = floating::orthonormalise(basis, 0.0);
    for vector in vectors {
        vector.coordinates = axes.iter().map(|axis| floating::dot(&vector.entries, axis)).collect();
        vectorised!(axes.len(), vector.reduce(basis))?;
    }
    Ok(())
}

impl Solutions {
    /// All the vectors, with so many of the unknowns active at first.
    fn new(unknowns: usize, active: usize) -> Self {
        let mut order: Vec<usize> = (0..unknowns).collect();
        order.sort_by_key(|&index| small::scatter(index));
        let waiting = order.split_off(active.min(unknowns));
        order.sort_unstable();
        let basis = matrix::identity(order.len() + 1).into_iter().skip(1).map(Vector::new).collect();
        Self { active: order, basis, waiting, carriers: Vec::new(), updates: UPDATES }
    }

    /// The active part of the solution of an unknown that waits.
    fn solution(&self, unknown: usize) -> Vector {
        let mut entries = vec![0.0; self.active.len() + 1];
        for (equation, carrier) in &self.carriers {
            floating::subtract_multiple(&mut entries, -equation[unknown] as f64, &carrier.entries);
        }
        Vector::new(entries)
    }

    fn activate(&mut self, place: usize) -> Floating<()> {
        let unknown = self.waiting.remove(place);
        let mut vector = self.solution(unknown);
        shorten([&mut vector].into_iter(), &mut self.basis)?;
        let carriers = self.carriers.iter_mut().map(|(_, carrier)| carrier);
        self.basis.iter_mut().chain(carriers).for_each(|other| other.entries.push(0.0));
        vector.entries.push(1.0);
        self.active.push(unknown);
        self.basis.push(vector);
        self.updates = UPDATES;
        Ok(())
    }

    /// Imposes an equation. Unless it held already, gives a solution of the earlier ones that generates its values. While
    /// an unknown waits, the equations must span a saturated lattice.
    fn impose(&mut self, equation: &[Integer]) -> Floating<Option<Vector>> {
        // 1. The values, and the unknowns whose values the basis cannot reach.
        let equation: Option<Vec<i64>> = equation.iter().map(|c| i64::try_from(c).ok()).collect();
        let equation = equation.ok_or(Overflow)?;
        let largest = equation.iter().map(|c| c.unsigned_abs()).max().unwrap_or(0) as f64;
        if !self.carriers.iter().all(|(_, carrier)| carrier.is_below(LARGEST_CARRIER / (largest + 1.0).sqrt())) {
            shorten(self.carriers.iter_mut().map(|(_, carrier)| carrier), &mut self.basis)?;
            self.updates = 0;
        }
        for vector in self.basis.iter_mut().chain(self.carriers.iter_mut().map(|(_, carrier)| carrier)) {
            let terms = vector.entries[1..].iter().zip(&self.active);
            let terms = terms.map(|(&entry, &unknown)| i128::from(entry as i64) * i128::from(equation[unknown]));
            vector.entries[0] = Some(terms.sum::<i128>() as f64).filter(|value| value.abs() < EXACT).ok_or(Overflow)?;
        }
        if !self.waiting.is_empty() {
            self.carriers.push((equation, Vector::new([vec![1.0], vec![0.0; self.active.len()]].concat())));
        }
        let value = |vector: &Vector| vector.entries[0] as i64;
        let mut gcd = self.basis.iter().fold(0, |gcd, vector| small::gcd(gcd, value(vector)));
        while gcd != 1
            && let Some(place) = self.waiting.iter().position(|&j| small::gcd(gcd, value(&self.solution(j))) != gcd)
        {
            self.activate(place)?;
            gcd = small::gcd(gcd, value(&self.basis[self.basis.len() - 1]));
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

        // 3. The carriers follow.
        for (_, vector) in &mut self.carriers {
            let multiple = vector.entries[0] / dropped.entries[0];
            floating::subtract_multiple(&mut vector.entries, multiple, &dropped.entries);
        }
        Ok(Some(dropped))
    }

    /// A solution from its active part, and the other unknown that is 1 in it.
    fn integers(&self, vector: &Vector, other: Option<usize>) -> Vec<Integer> {
        let mut integers = vec![Integer::ZERO; self.active.len() + self.waiting.len()];
        self.active
            .iter()
            .zip(&vector.entries[1..])
            .for_each(|(&unknown, &entry)| integers[unknown] = (entry as i64).into());
        other.into_iter().for_each(|unknown| integers[unknown] = Integer::ONE);
        integers
    }

    /// A small basis of all the solutions.
    fn all(mut self) -> Floating<Matrix<Integer>> {
        shorten(self.carriers.iter_mut().map(|(_, carrier)| carrier), &mut self.basis)?;
        let mut others: Vec<Vector> = self.waiting.iter().map(|&unknown| self.solution(unknown)).collect();
        shorten(others.iter_mut(), &mut self.basis)?;
        let others = others.iter().zip(&self.waiting).map(|(vector, &unknown)| self.integers(vector, Some(unknown)));
        Ok(self.basis.iter().map(|vector| self.integers(vector, None)).chain(others).collect())
    }

    fn of(equations: &[Vec<Integer>], unknowns: usize, active: usize) -> Result<Self> {
        let mut solutions = Self::new(unknowns, active);
        let canonical = match equations {
            [] => Vec::new(),
            _ if solutions.waiting.is_empty() => canonical_equations(equations)?,
            _ => saturation(&canonical_equations(equations)?),
        };
        for (index, equation) in canonical.iter().enumerate() {
            progress::advance(index, canonical.len());
            solutions.impose(equation).map_err(too_large)?;
        }
        floating::orthonormalise(&mut solutions.basis, 0.0);
        floating::reduce(&mut solutions.basis, LOVASZ).map_err(too_large)?;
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
    checked(found.all().map_err(too_large)?, equations)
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
        let reversed: Matrix<Integer> = equations.iter().rev().map(|row| row.iter().map(|c| -c).collect()).collect();
        for basis in [reversed, saturation(&matrix::product(&scattered(48, 48, 77), &equations))] {
            assert!(kernel(&basis, 150).unwrap() == solutions);
        }
    }

    #[test]
    fn unknowns_that_few_equations_involve_are_not_missed() {
        // Modulo 6, each equation involves one unknown.
        let mut equations = matrix::map(&scattered(6, 120, 1), |entry| entry * 6);
        (0..6).for_each(|index| equations[index][17 * index] += 1);
        let solutions = kernel(&matrix::map(&equations, |entry| entry * 5), 120).unwrap();
        assert_eq!(solutions.len(), 114);
        assert_eq!(matrix::hermite(saturation(&solutions)), matrix::hermite(solutions));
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
