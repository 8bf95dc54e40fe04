//! The points over F_p of a curve whose coordinate ring is known as a free module.
//!
//! The fibre above a point of the line (s : t) is an algebra of dimension 2g - 2. Its rational points are its quotients
//! of dimension 1, and are found by dividing by y_i minus an eigenvalue, for one i after another.

use super::CoordinateRing;
use crate::arith::finite_field::{Residue, Vector};
use crate::arith::ring::Ring;
use crate::linear::{self, Echelon, Quotient, unit_vector};

impl CoordinateRing {
    /// The coordinates of each point over F_p.
    pub fn points(&self) -> Vec<Vector> {
        let rank = self.rank();
        let whole = Quotient {
            basis: (0..rank).collect(),
            images: (0..rank).map(|j| unit_vector(self.field, rank, j)).collect(),
        };
        let mut points = Vec::new();
        for s in self.field.elements().map(Some).chain([None]) {
            self.split(s, 0, &whole, &mut points);
        }
        // Over an extension, a point is rational if the ratios of its coordinates are.
        let field = self.field;
        let rational = |point: Vector| {
            let ratios = field.scaled(&point, &point.iter().find_map(|x| field.inverse(x))?);
            ratios.iter().all(|&x| field.is_in_prime_field(x)).then_some(ratios)
        };
        points.into_iter().filter_map(rational).collect()
    }

    /// Collects the points of a quotient of a fibre, on which the coordinates before y_i are constant.
    fn split(&self, s: Option<Residue>, i: usize, algebra: &Quotient<Residue>, points: &mut Vec<Vector>) {
        let field = self.field;
        let dimension = algebra.basis.len();
        let image = |element: &Vector| {
            let in_fibre = self.specialised(element, s);
            if i == 0 { in_fibre } else { field.combination(&in_fibre, &algebra.images, dimension) }
        };
        if dimension == 1 {
            return points.push(self.variables.iter().map(|x| image(x)[0]).collect());
        }
        let matrix: Vec<Vector> = algebra.basis.iter().map(|&j| image(&self.products[i][j])).collect();
        let factors = linear::characteristic_factors(field, &matrix);
        for eigenvalue in field.elements().filter(|x| factors.iter().any(|factor| factor.value(x) == 0)) {
            let mut ideal = Echelon::new(field, dimension);
            for (j, row) in matrix.iter().enumerate() {
                let mut row = row.clone();
                row[j] = field.minus(&row[j], &eigenvalue);
                ideal.insert(&row);
            }
            let step = ideal.quotient();
            let smaller = Quotient {
                basis: step.basis.iter().map(|&j| algebra.basis[j]).collect(),
                images: algebra.images.iter().map(|v| field.combination(v, &step.images, step.basis.len())).collect(),
            };
            self.split(s, i + 1, &smaller, points);
        }
    }
}
