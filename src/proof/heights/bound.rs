//! The constants of the height bound, Theorem 3 of `docs/heights.md`. Every value is a logarithm to base 2.
//!
//! They are in floating point. Their rounding errors are some units in 2^50, and the proof doubles the result.

use std::f64::consts::{LOG2_E, PI};

use super::{PeriodForm, Witness};
use crate::arith::{Integer, big, small};
use crate::curve::Curve;
use crate::quadratic::{IdealClass, QuadraticOrder};
use crate::uniformisation::differentials::HeckeCharacter;

/// The constants for one curve and one CM field.
#[derive(Clone, Debug)]
pub struct Bound {
    curve: Curve,
    order: QuadraticOrder,
    class_number: i64,
    /// The t.
    pub weight: usize,
    /// The H.
    pub cm_height: f64,
}

fn log(n: i64) -> f64 {
    (n.abs() as f64).log2()
}

impl Bound {
    pub fn new(curve: &Curve, &HeckeCharacter { order, weight, .. }: &HeckeCharacter) -> Self {
        // For a reduced form, 4 pi y |eta|^4 is at least 12 y exp(-pi y/3).
        let period = |class: IdealClass| {
            let y = (-order.discriminant as f64).sqrt() / (2 * class.a) as f64;
            (12.0 * y).log2() - PI * y / 3.0 * LOG2_E
        };
        let periods: Vec<f64> = order.ideal_classes().map(period).collect();
        let cm_height = log(curve.discriminant()) / 2.0 - periods.iter().sum::<f64>() / periods.len() as f64;
        Self { curve: curve.clone(), order, class_number: periods.len() as i64, weight, cm_height: cm_height.max(0.0) }
    }

    /// The h_q.
    fn class_number(&self, conductor: i64) -> i64 {
        self.class_number * if conductor == 1 { 1 } else { conductor - self.order.symbol(conductor) }
    }

    /// The number of points of a conductor above 1 on the curve.
    pub fn points(&self, conductor: i64) -> usize {
        let unramified = self.curve.primes().iter().filter(|&l| self.order.discriminant % l != 0).count();
        ((self.class_number(conductor) as usize) << unramified) / self.curve.group.order()
    }

    /// The theta(q), whose m-th power divides C_m(q) at each place.
    pub fn common_factor(&self, conductor: i64) -> f64 {
        let radius = |(l, n): (i64, u32)| log(l) * (f64::from(n) + 1.0 / (l - 1) as f64);
        1.0 + self.cm_height + small::factor(self.curve.level() * conductor).into_iter().map(radius).sum::<f64>()
    }

    /// The C_m(q), which bounds the m-th Taylor coefficient at a point of conductor q.
    pub fn coefficient(&self, m: usize, conductor: i64) -> f64 {
        let factorial: f64 = (1..m as i64).map(log).sum();
        let radical: f64 = small::primes().take_while(|&l| l <= m as i64).map(log).sum();
        let m = m as f64;
        factorial
            + (m - 1.0) * (1.0 + radical + log(self.order.discriminant) / 2.0)
            + (3.0 * m * self.curve.group.order() as f64 / PI).log2() / 2.0
            + m * (log(5) / 2.0 - 1.0 + self.common_factor(conductor))
    }

    /// The size s of a form whose weight is a multiple of t.
    pub fn size(&self, form: &PeriodForm, multiple: usize) -> f64 {
        let degree = |&l: &i64| log(if self.curve.level() % l == 0 { 2 * l } else { l + 1 });
        log(self.class_number(form.conductor))
            + form.operators.iter().map(degree).sum::<f64>()
            + self.coefficient(multiple * self.weight, form.conductor)
    }

    /// The B.
    pub fn of_witness(&self, Witness { frame, differentials, .. }: &Witness) -> f64 {
        let covolume = ((2.0 * PI * PI).log2() + (self.curve.rank() - self.curve.group.rank()) as f64) / 2.0;
        let sizes: f64 = frame.iter().flatten().map(|form| covolume + self.size(form, 1)).sum();
        // The roots are rounded up, to ten binary places.
        let term = |(form, value): (&PeriodForm, &Integer)| big::abs(value) * ((form.radicand.abs() << 20).isqrt() + 1);
        let columns = differentials.iter().map(|column| frame[column.space].iter().zip(&column.values).map(term).sum());
        sizes + big::log2(&columns.max().unwrap_or(Integer::ONE)) - 10.0
    }
}
