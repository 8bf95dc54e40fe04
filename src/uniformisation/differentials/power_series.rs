//! The differentials as rational power series at a rational CM point of the star curve.
//!
//! Let w be the natural parameter at the point, and e the order of its stabiliser. The projective structure and the
//! splitting of the Hodge filtration there are defined over Q, so v = theta w^e is a formal parameter over Q for one
//! p-adic period theta. A differential of a character is then sqrt(c) f(v) dv with a rational series f, or sqrt(c/v) f(v) dv
//! if the character is not trivial on the stabiliser. The quotients of coefficients give theta, and their squares give c.

use super::basis::{Basis, Setting};
use super::integrals::Germ;
use super::tate::power;
use crate::arith::bits::BitSet;
use crate::arith::padic::{Generator, Local, PadicAlgebra};
use crate::arith::radix::DecimalDigits;
use crate::arith::{Integer, Rational, big, small, ternary};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::limits;
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::points::{StarLocus, StarPoint, ambiguous_orders, stabiliser};
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::recognition;

/// So many terms, from the first that does not vanish, choose the scale of v.
const SCALING_TERMS: usize = 5;

/// The differential sqrt(c) f(v) dv, or sqrt(c/v) f(v) dv if it is ramified.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Series {
    /// For each prime l of DN, the m of its involution w_m and the sign by which that acts.
    pub signs: Vec<(i64, i64)>,
    /// The squarefree c.
    pub radicand: Integer,
    /// Whether the root is that of c/v.
    pub is_ramified: bool,
    /// The coefficients of f, from the constant term on.
    pub coefficients: Vec<Rational>,
}

/// A basis over Q of the differentials of a curve, in a formal parameter v at a CM point of its star curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SeriesBasis {
    /// The curve.
    pub curve: Curve,
    /// The discriminant of the point.
    pub discriminant: i64,
    /// The order of the stabiliser of the point in the upper half plane.
    pub stabiliser: usize,
    /// As many as the genus.
    pub differentials: Vec<Series>,
}

/// A point that is alone with its discriminant and with the divisor of its vector in the dual lattice, and so rational.
struct RationalPoint {
    order: QuadraticOrder,
    point: StarPoint,
    stabiliser: Vec<Involution>,
}

/// The rational CM points, the smallest stabilisers first.
fn rational_points(graph: &OrderGraph) -> Result<Vec<RationalPoint>> {
    let mut found = Vec::new();
    for locus in ambiguous_orders(1 << graph.prime_powers.len()).map(Locus::whole) {
        if locus.multiplicity(graph.discriminant, &graph.prime_powers) == 0 {
            continue;
        }
        let mut points = StarLocus::new(graph, locus)?.points;
        let divisor = |point: &StarPoint| {
            ternary::content(&ternary::apply(&point.vector, &graph.vertices[point.vertex].order.form.0))
        };
        points.sort_by_key(divisor);
        for group in points.chunk_by(|a, b| divisor(a) == divisor(b)) {
            if let [point @ StarPoint { degree: 1, .. }] = *group {
                found.push(RationalPoint {
                    order: locus.order,
                    point,
                    stabiliser: stabiliser(graph, point.vertex, &point.vector),
                });
            }
        }
    }
    found.sort_by_key(|point| point.stabiliser.len());
    Ok(found)
}

/// The differentials of one character: the coefficient of v^j in row i is that of w^(m - 1) dw, where m = e (j + 1) or
/// e (j + 1/2).
struct Rows {
    rows: Vec<Vec<Local>>,
    is_ramified: bool,
    /// The square of the factor that was left out of the coefficients, over e^2.
    factor: Rational,
    /// The first coefficient that does not vanish, by its j.
    leading: (usize, Local),
}

fn recognise(value: &Local) -> Trial<Rational> {
    if !value.linear.may_be_zero() {
        return Err(Fault::Contradiction("a coefficient of a differential has a part outside Q_p"));
    }
    recognition::rational(&value.constant).ok_or(Fault::TooFewDigits)
}

impl Rows {
    /// 2m/e for the leading coefficient.
    fn doubled_weight(&self) -> i64 {
        2 * self.leading.0 as i64 + 2 - i64::from(self.is_ramified)
    }

    /// Numbers that are a known power of theta times a rational number, each with that exponent.
    fn powers_of_period(&self, is_invariant: bool) -> Trial<Vec<(i64, Local)>> {
        let (first, leading) = &self.leading;
        let inverse = leading.inverted()?;
        let later = (first + 1..self.rows[0].len()).filter_map(|j| {
            self.rows.iter().find(|row| !row[j].may_be_zero()).map(|row| ((j - first) as i64, &row[j] * &inverse))
        });
        let own = is_invariant.then(|| (*first as i64 + 1, leading.clone()));
        Ok(later.chain(own).chain([(self.doubled_weight(), leading.pow(2))]).collect())
    }

    /// So many coefficients of each differential over the leading one, for a given theta.
    fn quotients(&self, theta: &Local, terms: usize) -> Trial<Vec<Vec<Rational>>> {
        let inverse = theta.inverted()?;
        let mut scale = power(theta, self.leading.0 as i64)? * self.leading.1.inverted()?;
        let (mut quotients, mut denominator) = (vec![Vec::new(); self.rows.len()], Integer::ONE);
        for j in 0..terms {
            for (row, known) in self.rows.iter().zip(&mut quotients) {
                // The earlier denominators take no digits.
                let multiple =
                    recognise(&(&row[j] * &scale).scaled(&theta.constant.field().large_integer(&denominator)))?;
                known.push(&multiple / &denominator);
                denominator *= big::parts(&multiple).1;
            }
            scale = scale * &inverse;
        }
        Ok(quotients)
    }
}

/// The rational number by which theta must be multiplied so that the Shimura-Maass derivatives (m - 1)! a_m are as nearly
/// integral and coprime as a few of them can tell, and the first that can change sign is positive.
fn rescaling(spaces: &[Rows], theta: &Local, e: usize) -> Trial<Rational> {
    let mut derivatives: Vec<(i64, Rational)> = Vec::new();
    for space in spaces {
        let first = space.leading.0;
        let quotients = space.quotients(theta, (first + SCALING_TERMS).min(space.rows[0].len()))?;
        let lowest = space.doubled_weight() as usize * e / 2;
        for j in first + 1..quotients[0].len() {
            let factorials: Integer = (lowest..lowest + e * (j - first)).map(Integer::from).product();
            derivatives.extend(
                quotients.iter().filter(|row| !row[j].is_zero()).map(|row| ((j - first) as i64, &row[j] * &factorials)),
            );
        }
    }
    let (numerators, denominator) =
        big::clear_denominators(&derivatives.iter().map(|(_, value)| value.clone()).collect::<Vec<_>>());
    let sign = derivatives
        .iter()
        .find(|(weight, _)| weight % 2 == 1)
        .map_or(Integer::ONE, |(_, value)| value.numerator().signum());
    let mut factor = Rational::from(sign);
    if derivatives.is_empty() {
        return Ok(factor);
    }
    for (prime, _) in big::Factorisation::of(&(big::content(&numerators) * &denominator))?.primes {
        let valuation = |n: &Integer| big::split_off(n, &prime).0 as i64;
        let slopes = derivatives
            .iter()
            .zip(&numerators)
            .map(|((weight, _), n)| (valuation(n) - valuation(&denominator)).div_euclid(*weight));
        let least = slopes.min().unwrap_or(0);
        factor *= big::ratio(prime.pow(least.max(0) as usize), prime.pow((-least).max(0) as usize));
    }
    Ok(factor)
}

/// The series at a point; None if an automorphism outside the Atkin-Lehner group fixes it, and so hides theta.
fn expand(basis: &Basis, at: &RationalPoint, terms: usize) -> Trial<Option<Vec<Series>>> {
    let (setting, atlas, e) = (basis.setting, basis.integrals.atlas, at.stabiliser.len());
    let generator = Generator::of_discriminant(atlas.field(), at.order.discriminant.into());
    let length = terms.max(2 * SCALING_TERMS);
    let series = basis.series(&Germ::new(atlas, at.point.vertex, at.point.vector, &generator), e * length)?;

    // 1. The coefficients that the stabiliser allows.
    let mut spaces: Vec<Rows> = Vec::new();
    for space in &setting.spaces {
        let is_ramified = at.stabiliser.iter().any(|&w| space.character.value(w) < 0);
        let first = if is_ramified { e / 2 } else { e } - 1;
        let rows: Vec<Vec<Local>> =
            series[space.lanes.clone()].iter().map(|row| row[first..].iter().step_by(e).cloned().collect()).collect();
        let leading =
            (0..length).find_map(|j| rows.iter().find(|row| !row[j].may_be_zero()).map(|row| (j, row[j].clone())));
        let factor = big::ratio(if space.is_twisted { setting.epsilon } else { 1 }, e * e);
        spaces.push(Rows { leading: leading.ok_or(Fault::TooFewDigits)?, rows, is_ramified, factor });
    }

    // 2. The period, from powers of it with coprime exponents.
    let mut powers: Vec<(i64, Local)> = Vec::new();
    for (rows, space) in spaces.iter().zip(&setting.spaces) {
        powers.extend(rows.powers_of_period(space.character.is_one())?);
    }
    powers.sort_by_key(|&(weight, _)| weight);
    let (mut weight, mut theta) = (0, generator.integer(1));
    for (other, value) in powers {
        let (gcd, old, new) = small::extended_gcd(weight, other);
        if gcd != weight {
            (weight, theta) = (gcd, power(&theta, old)? * power(&value, new)?);
        }
    }
    if weight != 1 {
        return Ok(None);
    }
    let theta = theta.scaled(&atlas.field().rational(&rescaling(&spaces, &theta, e)?)?);

    // 3. The series, each with a positive first coefficient.
    let mut differentials = Vec::new();
    for (rows, space) in spaces.iter().zip(&setting.spaces) {
        let square = recognise(&(rows.leading.1.pow(2) * power(&theta, -rows.doubled_weight())?))? * &rows.factor;
        let (numerator, denominator) = big::parts(&square);
        let (radicand, root) = big::split_square(&(numerator * &denominator))?;
        let sign = |index: usize| {
            (setting.curve.divisor(Involution::generator(index)), space.character.value(Involution::generator(index)))
        };
        for mut coefficients in rows.quotients(&theta, length)? {
            let first = coefficients.iter().find(|c| !c.is_zero()).map_or(Integer::ONE, |c| c.numerator().signum());
            let scale = big::ratio(&root * first, denominator.clone());
            coefficients.truncate(terms);
            differentials.push(Series {
                signs: (0..setting.curve.rank()).map(sign).collect(),
                radicand: radicand.clone(),
                is_ramified: rows.is_ramified,
                coefficients: coefficients.into_iter().map(|c| c * &scale).collect(),
            });
        }
    }
    Ok(Some(differentials))
}

impl SeriesBasis {
    /// The series to so many terms, at a prime of D and from some digits on.
    pub(crate) fn new(curve: &Curve, genus: usize, terms: usize, prime: i64, digits: DecimalDigits) -> Result<Self> {
        if terms > limits::TERMS {
            fail!(OutOfReach, "the number of terms is above the limit of {}", limits::TERMS);
        }
        let setting = Setting::new(curve, genus, prime, |_| true)?;
        let points = rational_points(&setting.graph)?;
        let result = |at: &RationalPoint, differentials: Vec<Series>| Self {
            curve: curve.clone(),
            discriminant: at.order.discriminant,
            stabiliser: at.stabiliser.len(),
            differentials,
        };
        let expand_somewhere = |basis: Basis| {
            points
                .iter()
                .find_map(|at| {
                    expand(&basis, at, terms).map(|found| found.map(|series| result(at, series))).transpose()
                })
                .transpose()
        };
        let found = match points.first() {
            None => None,
            Some(at) if genus == 0 => Some(result(at, Vec::new())),
            Some(at) => {
                setting.with_basis(DecimalDigits(digits.0.max(terms * at.stabiliser.len())), expand_somewhere)?.0
            }
        };
        let Some(found) = found else {
            let fault =
                if points.is_empty() { "has none" } else { "has only points that a further automorphism fixes" };
            fail!(
                OutOfReach,
                "rational power series need a rational CM point, and {} {fault}; its equations do not need one",
                curve.star()
            );
        };
        Ok(found)
    }
}
