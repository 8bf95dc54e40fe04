//! The rational points of a canonical model up to a height, by p-adic lattices (Elkies, *Rational points near curves and
//! small nonzero |x^3 - y^2| via lattice reduction*).
//!
//! The height of a point is its largest coordinate, when those are coprime integers. Modulo a prime at which the model is
//! smooth, the point lies in a residue disc, where the coordinates are power series in a parameter s of Z_p. So modulo
//! p^n it lies in the lattice that the vectors of their coefficients span. The short vectors of that lattice are tried,
//! and a disc with too many is divided into p smaller ones. A disc of radius 1/q has a lattice of index q^(g(g - 1)/2),
//! so about height^(2/(g - 1)) discs are needed.

use super::isomorphism::disc::Disc;
use crate::arith::floating;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::Residues;
use crate::arith::{Integer, big};
use crate::error::{Result, fail};
use crate::{pari, progress};

/// The prime is about a root of the number of discs, between these bounds. A small one seldom has a smooth model.
const PRIMES: [f64; 2] = [11.0, 300.0];
/// Trying so many vectors takes about as long as reducing one lattice.
const VECTORS_FOR_A_LATTICE: f64 = 64.0;

/// The prime from which on a search is quickest.
pub fn least_prime(genus: usize, height: i64) -> i64 {
    let discs = (height as f64).powf(2.0 / (genus - 1) as f64);
    discs.powf(discs.log(PRIMES[1]).ceil().max(1.0).recip()).max(PRIMES[0]) as i64
}

/// The first vectors of a reduced basis, which span all the vectors within some radius.
struct ShortVectors {
    basis: Matrix<Integer>,
    /// Their coordinates on the orthonormal basis of Gram and Schmidt.
    coordinates: Matrix<f64>,
}

impl ShortVectors {
    /// The very first is always kept: it costs nothing, and is often a point beyond the height.
    fn new(mut basis: Matrix<Integer>, radius: f64) -> Self {
        let (mut axes, mut coordinates): (Matrix<f64>, Matrix<f64>) = Default::default();
        for mut rest in matrix::map(&basis, big::float) {
            let mut row = Vec::new();
            for axis in &axes {
                let along = floating::dot(&rest, axis);
                rest.iter_mut().zip(axis).for_each(|(entry, unit)| *entry -= along * unit);
                row.push(along);
            }
            let length = floating::dot(&rest, &rest).sqrt();
            axes.push(rest.iter().map(|entry| entry / length).collect());
            coordinates.push([row, vec![length]].concat());
        }
        basis.truncate(1 + (0..basis.len()).rposition(|i| coordinates[i][i] <= radius).unwrap_or(0));
        Self { basis, coordinates }
    }

    /// A bound on the number of vectors that are tried.
    fn count(&self, radius: f64) -> f64 {
        let range = |i: usize| 1.0 + 2.0 * radius / self.coordinates[i][i];
        if self.basis.len() == 1 { 1.0 } else { (0..self.basis.len()).map(range).product() }
    }

    /// Visits the vectors whose last coefficients are given, from the end, and whose remaining square length is bounded.
    /// Of two opposite vectors it visits one, and of the multiples of the first only that.
    fn visit(&self, last: &mut Vec<i64>, room: f64, visitor: &mut impl FnMut(Vec<Integer>)) {
        let Some(level) = (self.basis.len() - last.len()).checked_sub(1) else {
            return visitor(matrix::combination(
                &last.iter().rev().map(|&c| c.into()).collect::<Vec<_>>(),
                &self.basis,
            ));
        };
        let later = self.coordinates[..self.basis.len()].iter().rev().zip(&*last);
        let offset: f64 = later.map(|(row, &c)| row[level] * c as f64).sum();
        let step = self.coordinates[level][level];
        let [low, high] = [-1.0, 1.0].map(|sign| (sign * room.max(0.0).sqrt() - offset) / step);
        let range = match (last.iter().all(|&c| c == 0), level) {
            (true, 0) => 1..=1,
            (true, _) => 0..=high.floor() as i64,
            (false, _) => low.ceil() as i64..=high.floor() as i64,
        };
        for c in range {
            last.push(c);
            self.visit(last, room - (offset + c as f64 * step).powi(2), visitor);
            last.pop();
        }
    }
}

struct DiscSearch<'f> {
    equations: &'f [Form],
    p: i64,
    modulus: Integer,
    height: Integer,
    radius: f64,
    points: Vec<Vec<Integer>>,
}

impl DiscSearch<'_> {
    /// Searches the disc on which the coordinates are some polynomials.
    fn disc(&mut self, coordinates: &[Polynomial]) -> Result<()> {
        let axes = matrix::map(&matrix::identity::<Integer>(coordinates.len()), |entry| entry * &self.modulus);
        let terms = 0..=coordinates.iter().map(Polynomial::degree).max().unwrap_or(0);
        let rows = terms.map(|power| coordinates.iter().map(|f| f.coefficient(power).clone()).collect());
        let short =
            ShortVectors::new(pari::reduced_basis(&matrix::hermite(axes.into_iter().chain(rows)))?, self.radius);
        if short.count(self.radius) > VECTORS_FOR_A_LATTICE * self.p as f64 {
            return (0..self.p).try_for_each(|residue| self.disc(&self.restricted(coordinates, residue)));
        }
        short.visit(&mut Vec::new(), self.radius.powi(2), &mut |vector| {
            let is_wanted = vector == short.basis[0] || vector.iter().all(|entry| big::abs(entry) <= self.height);
            if is_wanted && self.equations.iter().all(|equation| vanishes(equation, &vector)) {
                self.points.push(big::primitive(&vector));
            }
        });
        Ok(())
    }

    /// The coordinates on the smaller disc whose parameter is some residue modulo p.
    fn restricted(&self, coordinates: &[Polynomial], residue: i64) -> Vec<Polynomial> {
        let disc = Polynomial::new([residue, self.p]);
        let on_disc = |f: &Polynomial| f.composed(f.degree(), &disc, &Polynomial::one()).map(|c| c % &self.modulus);
        coordinates.iter().map(on_disc).collect()
    }
}

fn vanishes(form: &Form, point: &[Integer]) -> bool {
    let term = |(monomial, c): (&[usize], &Integer)| monomial.iter().fold(c.clone(), |product, &i| product * &point[i]);
    form.terms().map(term).sum::<Integer>().is_zero()
}

/// Every point up to a height, and perhaps others, from all the points modulo a prime at which the model is smooth.
pub fn points(equations: &[Form], p: i64, residues: &[Vec<i64>], height: i64) -> Result<Vec<Vec<Integer>>> {
    let Some(genus) = residues.first().map(Vec::len) else { return Ok(Vec::new()) };
    // The radius has room for rounding. With this modulus the lattice of a single point has one short vector at most,
    // whatever the reduction loses, so the division of discs ends.
    let radius = 1.001 * (genus as f64).sqrt() * height as f64;
    let digits = ((2.0 * radius.log2() + genus as f64) / (p as f64).log2()) as usize + 2;
    let ring = Residues::new(p, digits);
    let mut search =
        DiscSearch { equations, p, modulus: ring.modulus.clone(), height: height.into(), radius, points: Vec::new() };
    for (index, residue) in residues.iter().enumerate() {
        progress::advance(index, residues.len());
        let Some(series) =
            Disc::new(equations, residue, p).and_then(|disc| disc.expansion(&ring, &Integer::ZERO, digits))
        else {
            fail!(CheckFailed, "a smooth point modulo {p} does not lift");
        };
        search.disc(&search.restricted(&series.into_iter().map(Polynomial::new).collect::<Vec<_>>(), 0))?;
    }
    search.points.sort();
    search.points.dedup();
    Ok(search.points)
}
