//! The Siegel modular forms psi4, psi6, X10 and X12 of genus 2, from theta constants.
//!
//! The psi are the Eisenstein series with constant term 1, X10 = -4 chi10 and X12 = 12 chi12. A form of weight k is a
//! function of degree -k of the vector (a, b, c, d, e) = d (t3, -2 t2, t1, 1, t2^2 - t1 t3), and the modular group acts on
//! that vector by integer matrices. All four are polynomials in the four theta constants of second order.

use std::array::from_fn;
use std::f64::consts::{FRAC_2_PI, LN_2};
use std::sync::OnceLock;

use crate::arith::Integer;
use crate::arith::small::subset;
use crate::pari::Number;

/// Half the weights, which are the exponents of a scaling.
pub const HALF_WEIGHTS: [usize; 4] = [2, 3, 5, 6];

/// A linear map into Z^5, by its five coordinates.
pub struct PeriodMap([[Number; 3]; 5]);

/// A period matrix with a large imaginary part.
struct Reduced {
    /// t1, t2 and t3.
    entries: [Number; 3],
    imaginary: [f64; 3],
    /// 1/d.
    scale: Number,
}

impl PeriodMap {
    pub fn new(images: &[[Integer; 5]; 3]) -> Self {
        Self(from_fn(|k| from_fn(|i| Number::integer(images[i][k].clone()))))
    }

    fn coordinate(&self, index: usize, point: &[Number; 3]) -> Number {
        Number::dot(self.0[index].iter().zip(point))
    }

    /// Whether the imaginary part of the period matrix of a point is positive, rather than negative.
    pub fn is_upper(&self, point: &[Number; 3]) -> bool {
        (self.coordinate(2, point) / self.coordinate(3, point)).imaginary().approximate() > 0.0
    }

    /// Adds a multiple of one coordinate to another.
    fn add(&mut self, target: usize, factor: i128, source: usize) {
        if factor != 0 {
            self.0[target] = from_fn(|i| &self.0[target][i] + &self.0[source][i] * Number::integer(factor));
        }
    }

    /// Moves the map by the modular group until the matrix of a point is reduced. The next point then takes few steps.
    fn reduce(&mut self, point: &[Number; 3]) -> Reduced {
        const A: usize = 0;
        const B: usize = 1;
        const C: usize = 2;
        const D: usize = 3;
        const E: usize = 4;
        loop {
            let scale = self.coordinate(D, point).pow(-1);
            let [t1, twice, t3] = [C, B, A].map(|index| self.coordinate(index, point) * &scale);
            let entries = [t1, -&twice.shifted(-1), t3];
            let imaginary @ [y1, y2, y3] = entries.each_ref().map(|t| t.imaginary().approximate());
            let real = entries.each_ref().map(|t| t.real().approximate());
            if y1 > 1.01 * y3 {
                self.0.swap(A, C);
            } else if y2.abs() > 0.51 * y1 {
                let k = (y2 / y1).round() as i128;
                self.add(B, k, C);
                self.add(A, k, B);
                self.add(B, k, C);
            } else if real.iter().any(|x| x.abs() > 0.6) {
                let [k1, k2, k3] = real.map(|x| x.round() as i128);
                let steps = [(C, -k1, D), (E, k1, A), (A, -k3, D), (E, k3, C), (B, k2, D), (E, k2, B), (B, k2, D)];
                steps.into_iter().for_each(|(target, factor, source)| self.add(target, factor, source));
            } else if real[0].hypot(y1) < 0.99 {
                // The matrix becomes (-1, t2; t2, det)/t1.
                let [a, b, c, d, e] = self.0.clone();
                self.0 = [e.map(|entry| -&entry), b, d.map(|entry| -&entry), c, a];
            } else {
                return Reduced { entries, imaginary, scale };
            }
        }
    }
}

/// For each class of (m, n) modulo 2, in the place m + 2n, the sum of exp(pi i (m^2 t1 + 2mn t2 + n^2 t3)/2).
fn second_order_constants(matrix: &Reduced, bits: usize) -> [Number; 4] {
    let ([t1, t2, t3], [y1, y2, y3]) = (&matrix.entries, matrix.imaginary);
    let [q1, q2, q3] = [t1.shifted(-1), t2.clone(), t3.shifted(-1)].map(|t| t.half_turns(bits));
    // The terms that matter lie in the ellipse y1 (m + n y2/y1)^2 + n^2 height <= bound.
    let (bound, height) = (bits as f64 * LN_2 * FRAC_2_PI + y1 + y3, y3 - y2 * y2 / y1);
    let square_powers = |q: &Number, last: f64| {
        // The first is halved, as it has no partner with the other sign.
        let (square, mut step, mut powers) = (q * q, q.clone(), vec![Number::integer(1).shifted(-1), q.clone()]);
        for index in 1..last as usize {
            step = step * &square;
            powers.push(&powers[index] * &step);
        }
        powers
    };
    let along = square_powers(&q1, (bound * y3 / (y1 * height)).sqrt());
    let across = square_powers(&q3, (bound / height).sqrt());
    // The signs of m and n are summed first, which gives q2^mn + q2^-mn.
    let mut traces = vec![Number::integer(2), &q2 + q2.pow(-1)];
    let mut rows: [Vec<Number>; 4] = Default::default();
    for n in 0..across.len() {
        let width = ((bound - (n * n) as f64 * height).max(0.0) / y1).sqrt();
        let last = ((n as f64 * y2.abs() / y1 + width) as usize).min(along.len() - 1);
        while traces.len() <= last * n {
            traces.push(&traces[1] * &traces[traces.len() - 1] - &traces[traces.len() - 2]);
        }
        for start in 0..2 {
            rows[start + 2 * (n % 2)].push(Number::dot((start..=last).step_by(2).map(|m| (&along[m], &traces[m * n]))));
        }
    }
    from_fn(|place| Number::dot(rows[place].iter().zip(across[place / 2..].iter().step_by(2))).shifted(1))
}

/// The four forms at the image of a point.
pub fn forms(map: &mut PeriodMap, point: &[Number; 3], bits: usize) -> [Number; 4] {
    let matrix = map.reduce(point);
    let constants = second_order_constants(&matrix, bits);
    let combination = |coefficients: &[i64], values: &[Number]| {
        Number::dot(coefficients.iter().map(|&c| Number::integer(c)).collect::<Vec<_>>().iter().zip(values))
    };
    let sum = |values: &mut dyn Iterator<Item = Number>| values.reduce(|sum, value| sum + value).expect("a term");

    // 1. The squares of the ten even theta constants. That of (a, b) is the sum of (-1)^(bc) H_c H_(c + a).
    let mut characteristics: Vec<usize> = Vec::new();
    let mut squares: Vec<Number> = Vec::new();
    for a in 0..4usize {
        let classes = (0..4).filter(|&c| c <= c ^ a);
        let products: Vec<(usize, Number)> =
            classes.map(|c| (c, (&constants[c] * &constants[c ^ a]).shifted(i64::from(a > 0)))).collect();
        for b in (0..4).filter(|b| (a & b).count_ones() % 2 == 0) {
            let add = |sum: Number, (c, term): &(usize, Number)| {
                if (b & c).count_ones() == 1 { sum - term } else { sum + term }
            };
            squares.push(products[1..].iter().fold(products[0].1.clone(), add));
            characteristics.push(4 * a + b);
        }
    }

    // 2. X12 sums over the 15 sets of six whose complement has the sum 0. All ten have the sum 0 too.
    static SEXTUPLES: OnceLock<Vec<u32>> = OnceLock::new();
    let is_syzygous =
        |&set: &u32| set.count_ones() == 6 && subset(set, &characteristics).fold(0, |sum, c| sum ^ c) == 0;
    let sextuples = SEXTUPLES.get_or_init(|| (0..1 << 10).filter(is_syzygous).collect());
    let roots: Vec<Number> = sextuples.iter().map(|&set| Number::product(subset(set, &squares))).collect();
    let x12 = Number::dot(roots.iter().zip(&roots)).shifted(-15);

    // 3. The Eisenstein series, from the sums of the 4th, 8th and 12th powers (Runge).
    let fourth = constants.each_ref().map(|h| h.pow(4));
    let eighth = fourth.each_ref().map(|h| h.pow(2));
    let (p1, p2) = (sum(&mut fourth.iter().cloned()), sum(&mut eighth.iter().cloned()));
    let quadratic = [p1.pow(2), p2, Number::product(&constants).pow(2)];
    let psi4 = combination(&[7, -6, 168], &quadratic);
    let cubic = [combination(&[55, -198, 792], &quadratic) * p1, Number::dot(fourth.iter().zip(&eighth))];
    let values = [psi4, combination(&[1, 144], &cubic), Number::product(&squares).shifted(-12), x12];
    from_fn(|k| &values[k] * matrix.scale.pow(2 * HALF_WEIGHTS[k] as i64))
}
