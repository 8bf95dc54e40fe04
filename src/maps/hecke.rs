//! The modular polynomial F(x, y) of a line: the Hecke correspondence of a prime l outside DN.
//!
//! On the star line, the l + 1 neighbours of a sample x_j give F(x_j, y) up to a factor. The symmetry of F fixes the
//! factors, through F(x_j, x_0) = F(x_0, x_j), and interpolation gives F. On a line above the star line, the pull-back of
//! that polynomial is the product of the F(x, w y) over the involutions w. Kronecker's congruence
//! F = (x^l - y)(x - y^l) modulo l tells which factor is F.
//!
//! The result must be symmetric and satisfy that congruence in every coefficient; for l = 2, in some coordinate.

use super::ends::End;
use super::samples::Sampler;
use super::values::with_roots;
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Local, Padic, PadicAlgebra};
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::DecimalDigits;
use crate::arith::{Integer, Rational, big, small};
use crate::curve::Curve;
use crate::error::{Error, Result, certify, fail};
use crate::model::covers::tower::Presentation;
use crate::model::{Model, Shape};
use crate::quaternion::algebra::volume;
use crate::quaternion::ideal::LeftIdeal;
use crate::solve::Solver;
use crate::uniformisation::cm_points::confirmed_integers;
use crate::uniformisation::parametrisation::{Parametrisation, product, unramified};
use crate::uniformisation::precision::{Fault, Trial};
use crate::{limits, progress};

/// The prime q, above every l, by which the factors of the fibres of a polynomial are matched.
const MATCHING_PRIME: i64 = 101;
/// The steps in the tree at 2 from the printed coordinate to one on the reduction of the line, at most.
const STEPS_AT_TWO: u32 = 6;

/// The polynomial F(x, y) that vanishes at the pairs of points of a line that an isogeny of a prime degree links. It has
/// passed its checks, and is not proved. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct ModularPolynomial {
    curve: Curve,
    prime: i64,
    rows: Vec<Polynomial>,
}

impl ModularPolynomial {
    /// The curve, whose model is the line.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The degree of the isogenies.
    pub fn prime(&self) -> i64 {
        self.prime
    }

    /// The coefficient of each power of x, as a polynomial in y. They have no common factor.
    pub fn rows(&self) -> &[Polynomial] {
        &self.rows
    }
}

/// A multiple of F on a star line, row by row.
fn on_star_line(
    line: &dyn Parametrisation,
    shape: &Shape,
    presentation: &Presentation,
    l: i64,
) -> Trial<Matrix<Integer>> {
    // 1. Each sample with its neighbours, and their conjugates.
    let (atlas, sampler) = (line.atlas(), Sampler::new(line, shape)?);
    let (size, one) = (l as usize + 2, unramified(atlas.field()).integer(1));
    let vertex = sampler.germ(0, 1).vertex;
    let order = &atlas.graph.vertices[vertex].order;
    let isogeny = |vector| atlas.graph.isogeny(vertex, LeftIdeal::of_line(order, vector, l));
    let isogenies: Vec<_> = order.form.isotropic_lines(l).into_iter().map(isogeny).collect::<Result<_>>()?;
    let mut samples: Matrix<Local> = Vec::new();
    for index in 0..size.div_ceil(2) {
        progress::advance(index, size.div_ceil(2));
        let germ = sampler.germ(index, 1);
        let germs = [germ.clone()].into_iter().chain(isogenies.iter().map(|step| germ.along(atlas, step)));
        let values: Vec<Local> =
            germs.map(|germ| Ok(sampler.abscissa(presentation, &germ)?.0)).collect::<Trial<_>>()?;
        samples.extend([values.iter().map(Local::conjugate).collect(), values]);
    }

    // 2. The coordinate u = (t - c)/p^m, in which the samples are far apart, so that few digits are lost.
    let centre = -&samples[0][0].constant;
    let scale = samples.iter().map(|values| values[0].plus_scalar(&centre).valuation()).min().unwrap_or(0);
    let samples = matrix::map(&samples[..size], |t| t.plus_scalar(&centre).shifted(-scale));
    let (nodes, fibres): (Vec<Local>, Matrix<Local>) =
        samples.iter().map(|u| (u[0].clone(), with_roots(&u[1..]))).unzip();
    let in_t = |f: &[Padic]| {
        let step = |mut sum: Vec<Padic>, (power, c): (usize, &Padic)| {
            sum = product(&sum, &[centre.clone(), atlas.field().integer(1)]);
            sum[0] = &sum[0] + &c.shifted(scale.max(0) * (l + 1) - scale * power as i64);
            sum
        };
        f.iter().enumerate().rev().fold(vec![atlas.field().integer(0)], step)[..size].to_vec()
    };

    // 3. Lagrange's formula.
    let value = |f: &[Local], x: &Local| f.iter().rev().fold(one.zero(), |sum, c| sum * x + c);
    let mut entries: Vec<Local> = vec![one.zero(); size * size];
    for (j, (x, fibre)) in nodes.iter().zip(&fibres).enumerate() {
        let others = with_roots(&[&nodes[..j], &nodes[j + 1..]].concat());
        let scale = value(&fibres[0], x) * value(fibre, &nodes[0]).inverted()? * value(&others, x).inverted()?;
        for (row, factor) in entries.chunks_mut(size).zip(others.iter().map(|c| c * &scale)) {
            row.iter_mut().zip(fibre).for_each(|(entry, c)| *entry = &*entry + c * &factor);
        }
    }

    // 4. The descent to Q.
    let scale = entries.iter().min_by_key(|entry| entry.valuation()).expect("there is an entry");
    let scale = scale.inverted()?;
    let entries: Vec<Local> = entries.iter().map(|entry| entry * &scale).collect();
    if !entries.iter().all(|entry| entry.linear.may_be_zero()) {
        return Err(Fault::Contradiction("a modular polynomial has a part outside Q_p"));
    }
    let balls: Vec<Padic> = entries.into_iter().map(|entry| entry.constant).collect();
    let columns = matrix::transpose(&balls.chunks(size).map(in_t).collect::<Vec<_>>());
    let integers = confirmed_integers(&columns.iter().flat_map(|column| in_t(column)).collect::<Vec<_>>())?;
    Ok(integers.chunks(size).map(<[_]>::to_vec).collect())
}

/// Whether some integers are a unit times others modulo l.
fn is_proportional(own: &[Integer], others: &[Integer], l: i64) -> bool {
    let Some(place) = others.iter().position(|c| big::residue(c, l) != 0) else { return false };
    big::residue(&own[place], l) != 0
        && own.iter().zip(others).all(|(a, b)| big::residue(&(a * &others[place] - b * &own[place]), l) == 0)
}

/// The polynomial with given fibres above some integers, each up to a factor, which the symmetry fixes.
fn interpolated(fibres: &[(&Integer, &Polynomial)]) -> Matrix<Integer> {
    let (first, base) = fibres[0];
    let scaled = |(a, f): &(&Integer, &Polynomial)| {
        let scale = big::ratio(base.evaluate(a), f.evaluate(first));
        f.coefficients().iter().map(|c| &scale * c).collect()
    };
    let powers = |(a, _): &(&Integer, &Polynomial)| (0..fibres.len()).map(|i| Rational::from(a.pow(i))).collect();
    let inverse = matrix::inverse(&fibres.iter().map(powers).collect::<Matrix<_>>()).expect("the integers differ");
    let (rows, _) = matrix::clear_denominators(&matrix::product(&inverse, &Vec::from_iter(fibres.iter().map(scaled))));
    primitive(&rows)
}

/// Without content, and with a positive last coefficient.
fn primitive(rows: &[Vec<Integer>]) -> Matrix<Integer> {
    let last = rows.iter().flatten().rfind(|c| !c.is_zero()).map_or(Integer::ONE, Integer::signum);
    let content = big::content(rows.iter().flatten()) * last;
    matrix::map(rows, |c| c / &content)
}

/// F on a line above the star line, from F there and the map to it.
fn lifted(star: &[Vec<Integer>], map: &[BinaryForm; 2], l: i64) -> Result<Matrix<Integer>> {
    // 1. The factors above an integer, if there is one of full degree for each involution and they differ modulo q.
    let size = star.len();
    let form = |coefficients: &[Integer]| BinaryForm::new(Polynomial::new(coefficients.to_vec()), size - 1);
    let agree = |f: &Polynomial, g: &Polynomial| is_proportional(f.coefficients(), g.coefficients(), MATCHING_PRIME);
    let factors = |a: i64| -> Result<Option<(Integer, Vec<Polynomial>)>> {
        let t = map.each_ref().map(|f| f.polynomial.evaluate(&a.into()));
        let fibre = form(&star.iter().map(|row| form(row).evaluate(&t)).collect::<Vec<_>>()).composed(map);
        let all: Vec<Polynomial> = fibre.polynomial.factor()?.into_iter().map(|(f, _)| f).collect();
        let is_apart = |f: &Polynomial| f.degree() == size - 1 && all.iter().filter(|g| agree(f, g)).count() == 1;
        Ok((all.len() == map[0].degree && all.iter().all(is_apart)).then(|| (a.into(), all.clone())))
    };

    // 2. Above integers that are congruent modulo q, the factors that are congruent belong together.
    for start in 2..MATCHING_PRIME {
        let progression = (0..size as i64).map(|j| factors(start + j * MATCHING_PRIME));
        let Some(fibres) = progression.collect::<Result<Option<Vec<_>>>>()? else { continue };
        for base in &fibres[0].1 {
            let matching = fibres.iter().map(|(a, all)| Some((a, all.iter().find(|f| agree(f, base))?)));
            let candidate = matching.collect::<Option<Vec<_>>>().map(|fibres| interpolated(&fibres));
            if let Some(rows) = candidate.filter(|rows| check(rows, l).is_ok()) {
                return Ok(rows);
            }
        }
        break;
    }
    fail!(CheckFailed, "no factor of the pull-back of a modular polynomial satisfies Kronecker's congruence")
}

/// The changes of coordinate after which the congruence is tried. Modulo 2 the branch points of a line can meet, and
/// the printed coordinate need not be one on the reduction.
fn coordinates(l: i64) -> impl Iterator<Item = Mobius> {
    let sizes = (0..=if l == 2 { STEPS_AT_TWO } else { 0 }).map(|steps| 1i64 << steps);
    sizes.flat_map(|n| (0..n).flat_map(move |b| [[n, b, 0, 1], [0, 1, n, b]].map(Mobius::new)))
}

/// Fails unless a polynomial is symmetric and satisfies Kronecker's congruence.
fn check(rows: &[Vec<Integer>], l: i64) -> Result<()> {
    certify!(matrix::transpose(rows) == rows, "a modular polynomial is not symmetric");
    let (mut kronecker, last) = (matrix::map(rows, |_| Integer::ZERO), l as usize + 1);
    for (i, j, sign) in [(last, 0, 1), (0, last, 1), (last - 1, last - 1, -1), (1, 1, -1)] {
        kronecker[i][j] = sign.into();
    }
    let in_y = |rows: &[Vec<Integer>], m: &Mobius| -> Matrix<Integer> {
        let changed = rows.iter().map(|row| BinaryForm::new(Polynomial::new(row.clone()), last).transformed(m));
        changed.map(|f| (0..=last).map(|power| f.polynomial.coefficient(power).clone()).collect()).collect()
    };
    let holds = |m: Mobius| {
        let changed = primitive(&in_y(&matrix::transpose(&in_y(rows, &m)), &m));
        is_proportional(&changed.concat(), &kronecker.concat(), l)
    };
    certify!(coordinates(l).any(holds), "a modular polynomial fails Kronecker's congruence");
    Ok(())
}

impl Solver {
    /// The modular polynomial of a prime outside DN, on a curve whose model is the line.
    ///
    /// ```
    /// let polynomial = shimura::Solver::default().hecke(&"6/star".parse()?, 5)?;
    /// assert_eq!(polynomial.rows().len(), 7);
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the number is no such prime, if the curve is not a line, or if the work is past a limit.
    pub fn hecke(&self, curve: &Curve, prime: i64) -> Result<ModularPolynomial> {
        let product = curve.discriminant() * curve.level();
        if prime > limits::HECKE_PRIME {
            fail!(OutOfReach, "the prime of a modular polynomial is above the limit of {}", limits::HECKE_PRIME);
        }
        if prime < 2 || !small::is_prime(prime) || product % prime == 0 {
            fail!(InvalidInput, "a modular polynomial needs a prime that does not divide DN = {product}, not {prime}");
        }
        let rows = Error::catch(|| self.modular_polynomial(curve, prime))?;
        Ok(ModularPolynomial { curve: curve.clone(), prime, rows: rows.into_iter().map(Polynomial::new).collect() })
    }

    fn modular_polynomial(&self, curve: &Curve, l: i64) -> Result<Matrix<Integer>> {
        let genus = self.family(curve)?.ramification.genus(&curve.group);
        if genus > 0 {
            fail!(OutOfReach, "a modular polynomial needs a line, but {} has genus {genus}", curve.name());
        }
        let [own, star] = [End::new(self, curve)?, End::new(self, &curve.star())?];
        let (Shape::Covers(form), Shape::Covers(line), Model::Line) = (&own.shape, &star.shape, own.shape.model())
        else {
            fail!(OutOfReach, "a modular polynomial needs a line, but {} is a conic without points", curve.name());
        };
        // The coefficients have a number of digits that grows like l log l, over the area of the star curve.
        let area =
            volume(curve.discriminant(), curve.prime_powers.iter().copied()) as f64 / f64::from(1 << curve.rank());
        let digits = DecimalDigits(star.digits.0 + (l as f64 * (1.0 + 3.0 * (l as f64).ln() / area)) as usize);
        let mut rows = star.origin.parametrise(digits, &mut |p| on_star_line(p, &star.shape, &line.presentation, l))?;
        if !curve.is_star() {
            rows = lifted(&rows, &form.presentation.star_map()?.as_forms(), l)?;
        }
        let rows = primitive(&rows);
        check(&rows, l).map(|()| rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_altered_polynomial_is_refused() {
        for (label, l) in [("6/star", 5), ("15/star", 2)] {
            let rows = Solver::default().modular_polynomial(&label.parse().unwrap(), l).unwrap();
            for (i, j, change) in [(2, 3, l), (2, 2, 1)] {
                let mut altered = rows.clone();
                altered[i][j] += change;
                assert!(check(&altered, l).is_err());
            }
        }
    }
}
