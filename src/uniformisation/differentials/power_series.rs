//! The differentials as rational power series at a rational CM point of the star curve.
//!
//! Let w be the natural parameter at the point, and e the order of its stabiliser. The projective structure and the
//! splitting of the Hodge filtration there are defined over Q, so v = theta w^e is a formal parameter over Q for one
//! p-adic period theta. A differential of a character is then sqrt(c) f(v) dv with a rational series f, or sqrt(c/v) f(v) dv
//! if the character is not trivial on the stabiliser. The quotients of coefficients give theta, and their squares give c.
//!
//! Each number is recognised without its last word of digits, which must then confirm it.

use std::collections::hash_map::{Entry, HashMap};

use super::Expansions;
use super::basis::{Basis, Setting};
use super::integrals::Germ;
use super::tate::power;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
use crate::arith::matrix::Matrix;
use crate::arith::padic::{Generator, Local, PadicAlgebra};
use crate::arith::radix::DecimalDigits;
use crate::arith::signs::Signs;
use crate::arith::{Integer, Rational, big, recognition, small, ternary};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::model::Shape;
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::embedding::Locus;
use crate::uniformisation::points::{StarLocus, StarPoint, ambiguous_orders, stabiliser};
use crate::uniformisation::precision::{Fault, Trial};

/// So many terms, from the first that does not vanish, choose the scale of v.
const SCALING_TERMS: usize = 5;
/// About the decimal digits of a word.
const WITHHELD_DIGITS: usize = 12;

/// The differential sqrt(c) f(v) dv, or sqrt(c/v) f(v) dv if it is ramified. The root of c is positive, or i times a
/// positive number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Differential {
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
    /// Whether the differentials are the coordinates x0, x1, ... of the canonical model, as they are whenever there is one.
    pub is_canonical: bool,
    /// As many as the genus.
    pub differentials: Vec<Differential>,
}

/// A point that is alone with its discriminant and with the divisor of its vector in the dual lattice, and so rational.
pub struct RationalPoint {
    order: QuadraticOrder,
    point: StarPoint,
    stabiliser: Vec<Involution>,
}

fn refusal<T>(curve: &Curve, fault: &str) -> Result<T> {
    let star = curve.star();
    fail!(
        OutOfReach,
        "rational power series need a rational CM point, and {star} {fault}; its equations do not need one"
    )
}

/// The rational CM points of the star curve, the smallest stabilisers first, or a refusal if there is none.
pub fn rational_points(Setting { curve, graph, .. }: &Setting) -> Result<Vec<RationalPoint>> {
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
    if found.is_empty() { refusal(curve, "has none") } else { Ok(found) }
}

/// The differentials of one character: the coefficient of v^j in row i is that of w^(m - 1) dw, where m = e (j + 1) or
/// e (j + 1/2).
struct Rows {
    /// None where a coefficient vanishes.
    rows: Matrix<Option<Local>>,
    is_ramified: bool,
    /// The square of the factor that was left out of the coefficients, over e^2.
    factor: Rational,
    /// The j of the first coefficient that does not vanish, and that coefficient.
    order: usize,
    leading: Local,
}

/// A rational number that is not 0, once its last word of digits has confirmed it.
fn recognise(value: &Local) -> Trial<Rational> {
    if !value.linear.may_be_zero() {
        return Err(Fault::Contradiction("a coefficient of a differential has a part outside Q_p"));
    }
    let ball = &value.constant;
    let found = recognition::rational(&ball.without_last_word()).ok_or(Fault::TooFewDigits)?;
    let is_confirmed = (ball - &ball.field().rational(&found)?).may_be_zero();
    if is_confirmed && !found.is_zero() { Ok(found) } else { Err(Fault::TooFewDigits) }
}

impl Rows {
    fn new(coefficients: &[Vec<Local>], is_ramified: bool, factor: Rational) -> Trial<Self> {
        // The powers of theta are far from units, so what vanishes is decided before they enter.
        let scale = coefficients.iter().flatten().map(Local::valuation).min().unwrap_or(0);
        let unless_zero = |value: &Local| -> Trial<Option<Local>> {
            for part in [&value.constant, &value.linear].into_iter().filter(|_| value.may_be_zero()) {
                recognition::vanishes(&part.without_last_word(), scale)?;
            }
            Ok((!value.may_be_zero()).then(|| value.clone()))
        };
        let rows = coefficients.iter().map(|row| row.iter().map(unless_zero).collect());
        let rows: Matrix<Option<Local>> = rows.collect::<Trial<_>>()?;
        let first = (0..rows[0].len()).find_map(|j| Some((j, rows.iter().find_map(|row| row[j].clone())?)));
        let (order, leading) = first.ok_or(Fault::TooFewDigits)?;
        Ok(Self { rows, is_ramified, factor, order, leading })
    }

    /// 2m/e for the leading coefficient.
    fn doubled_weight(&self) -> i64 {
        2 * self.order as i64 + 2 - i64::from(self.is_ramified)
    }

    /// Numbers that are a known power of theta times a rational number, each with that exponent.
    fn powers_of_period(&self, is_invariant: bool) -> Trial<Vec<(i64, Local)>> {
        let inverse = self.leading.inverted()?;
        let later = (self.order + 1..self.rows[0].len()).filter_map(|j| {
            self.rows.iter().find_map(|row| row[j].as_ref()).map(|value| ((j - self.order) as i64, value * &inverse))
        });
        let own = is_invariant.then(|| (self.order as i64 + 1, self.leading.clone()));
        Ok(later.chain(own).chain([(self.doubled_weight(), self.leading.pow(2))]).collect())
    }

    /// So many coefficients of each differential over the leading one, for a given theta.
    fn quotients(&self, theta: &Local, terms: usize) -> Trial<Matrix<Rational>> {
        let inverse = theta.inverted()?;
        let mut scale = power(theta, self.order as i64)? * self.leading.inverted()?;
        let mut quotients = vec![Vec::new(); self.rows.len()];
        // The earlier denominators take no digits.
        let mut denominator = Integer::ONE;
        for j in 0..terms {
            for (row, known) in self.rows.iter().zip(&mut quotients) {
                let cleared =
                    |value: &Local| (value * &scale).scaled(&theta.constant.field().large_integer(&denominator));
                let multiple = row[j].as_ref().map_or(Ok(Rational::ZERO), |value| recognise(&cleared(value)))?;
                known.push(&multiple / &denominator);
                denominator *= big::parts(&multiple).1;
            }
            scale = scale * &inverse;
        }
        Ok(quotients)
    }
}

/// The product of the leading coefficients in v of some spaces whose characters multiply to 1, without their factors.
fn leading_product(spaces: &[&Rows], theta: &Local) -> Trial<Rational> {
    let weight = spaces.iter().map(|space| space.doubled_weight()).sum::<i64>() / 2;
    recognise(&spaces.iter().fold(power(theta, -weight)?, |product, space| product * &space.leading))
}

/// Gives the differentials, each divided by the leading coefficient of its space and multiplied by a root of its square,
/// the signs with which they satisfy some equations. As far as that leaves a choice, they start with positive terms.
fn choose_signs(differentials: &mut [Differential], spaces: &[Rows], theta: &Local, equations: &[Form]) -> Trial<()> {
    let space_of: Vec<usize> = spaces.iter().enumerate().flat_map(|(i, space)| vec![i; space.rows.len()]).collect();
    let mut signs = Signs::default();
    let mut known: HashMap<u128, bool> = HashMap::new();
    for equation in equations {
        let monomials: Vec<&[usize]> = equation.terms().map(|(monomial, _)| monomial).collect();
        for pair in monomials.windows(2).map(<[_]>::concat) {
            // Two monomials have one character, so their product has a rational leading term. Its sign is known both
            // from the digits and from the complex roots; a space that occurs twice does not matter.
            let odd = pair.iter().fold(0u128, |set, &i| set ^ 1 << space_of[i]);
            if let Entry::Vacant(entry) = known.entry(odd) {
                let indices = || (0..spaces.len()).filter(|index| odd >> index & 1 == 1);
                let factors: Vec<&Rows> = indices().map(|index| &spaces[index]).collect();
                let radicand = |index: usize| &differentials[space_of.partition_point(|&other| other < index)].radicand;
                let twisted = factors.iter().filter(|space| space.factor < Rational::ZERO).count();
                let imaginary = indices().filter(|&index| big::is_negative(radicand(index))).count();
                let is_negative = leading_product(&factors, theta)? < Rational::ZERO;
                entry.insert(is_negative != ((twisted + imaginary) % 4 == 2));
            }
            signs.prefer(pair, known[&odd]);
        }
    }
    for (index, differential) in differentials.iter().enumerate() {
        let first = differential.coefficients.iter().find(|c| !c.is_zero());
        signs.prefer([index], first.is_some_and(|c| *c < Rational::ZERO));
    }
    for (index, differential) in differentials.iter_mut().enumerate() {
        differential.coefficients.iter_mut().for_each(|c| *c *= Rational::from(signs.of(index)));
    }
    Ok(())
}

/// The rational number by which theta must be multiplied so that the Shimura-Maass derivatives (m - 1)! a_m are as nearly
/// integral and coprime as a few of them can tell, and the first that can change sign is positive.
fn rescaling(spaces: &[Rows], theta: &Local, e: usize) -> Trial<Rational> {
    let mut derivatives: Vec<(i64, Rational)> = Vec::new();
    for space in spaces {
        let first = space.order;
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

/// The period theta, from powers of it with coprime exponents; None if an automorphism outside the Atkin-Lehner group
/// fixes the point, and so hides it.
fn period(setting: &Setting, spaces: &[Rows], e: usize) -> Trial<Option<Local>> {
    let mut powers: Vec<(i64, Local)> = Vec::new();
    for (rows, space) in spaces.iter().zip(&setting.spaces) {
        powers.extend(rows.powers_of_period(space.character.is_one())?);
    }
    powers.sort_by_key(|&(weight, _)| weight);
    let mut weight = 0;
    let mut theta = power(&spaces[0].leading, 0)?;
    for (other, value) in powers {
        let (gcd, old, new) = small::extended_gcd(weight, other);
        if gcd != weight {
            theta = power(&theta, old)? * power(&value, new)?;
            weight = gcd;
        }
    }
    let rescaled = || Ok(theta.scaled(&theta.constant.field().rational(&rescaling(spaces, &theta, e)?)?));
    (weight == 1).then(rescaled).transpose()
}

/// The series at a point, with the signs that some equations need; None if the period is hidden there.
fn expand(basis: &Basis, at: &RationalPoint, length: usize, equations: &[Form]) -> Trial<Option<Vec<Differential>>> {
    let Basis { setting, integrals, .. } = basis;
    let e = at.stabiliser.len();
    let generator = Generator::of_discriminant(integrals.atlas.field(), at.order.discriminant.into());
    let series = basis.series(&Germ::new(integrals.atlas, at.point.vertex, at.point.vector, &generator), e * length)?;

    // 1. The coefficients that the stabiliser allows, and the period.
    let mut spaces: Vec<Rows> = Vec::new();
    for space in &setting.spaces {
        let is_ramified = at.stabiliser.iter().any(|&w| space.character.value(w) < 0);
        let first = if is_ramified { e / 2 } else { e } - 1;
        let allowed = series[space.lanes.clone()].iter().map(|row| row[first..].iter().step_by(e).cloned().collect());
        let factor = big::ratio(if space.is_twisted { setting.epsilon } else { 1 }, e * e);
        spaces.push(Rows::new(&allowed.collect::<Vec<_>>(), is_ramified, factor)?);
    }
    let Some(theta) = period(setting, &spaces, e)? else { return Ok(None) };

    // 2. The series.
    let mut differentials = Vec::new();
    for (rows, space) in spaces.iter().zip(&setting.spaces) {
        let (numerator, denominator) = big::parts(&(leading_product(&[rows, rows], &theta)? * &rows.factor));
        let (radicand, root) = big::split_square(&(numerator * &denominator))?;
        let scale = big::ratio(root, denominator);
        let involutions = (0..setting.curve.rank()).map(Involution::generator);
        let signs: Vec<(i64, i64)> =
            involutions.map(|w| (setting.curve.divisor(w), space.character.value(w))).collect();
        differentials.extend(rows.quotients(&theta, length)?.into_iter().map(|quotients| Differential {
            signs: signs.clone(),
            radicand: radicand.clone(),
            is_ramified: rows.is_ramified,
            coefficients: quotients.into_iter().map(|c| c * &scale).collect(),
        }));
    }
    choose_signs(&mut differentials, &spaces, &theta, equations)?;
    Ok(Some(differentials))
}

impl SeriesBasis {
    /// The series to at least so many terms, at the first of some points that serves, and from some digits on. If a
    /// canonical model is given, they are its coordinates.
    pub(crate) fn new(
        setting: &Setting,
        model: Option<&Expansions>,
        points: &[RationalPoint],
        terms: usize,
        digits: DecimalDigits,
    ) -> Result<Self> {
        let equations = match model.map(|model| &model.shape) {
            Some(Shape::Canonical(model)) => &model.equations[..],
            _ => &[],
        };
        let result = |at: &RationalPoint, differentials: Vec<Differential>| Self {
            curve: setting.curve.clone(),
            discriminant: at.order.discriminant,
            stabiliser: at.stabiliser.len(),
            is_canonical: !equations.is_empty(),
            differentials,
        };
        if setting.genus == 0 {
            return Ok(result(&points[0], Vec::new()));
        }
        let length = terms.max(2 * SCALING_TERMS);
        let expand_somewhere = |basis: Basis| {
            for at in points {
                if let Some(differentials) = expand(&basis, at, length, equations)? {
                    return Ok(Some(result(at, differentials)));
                }
            }
            Ok(None)
        };
        let digits = DecimalDigits(digits.0.max(terms * points[0].stabiliser.len()) + WITHHELD_DIGITS);
        let found = match model {
            Some(model) => model.with_coordinates(digits, expand_somewhere)?,
            None => setting.with_basis(digits, expand_somewhere)?.0,
        };
        found.map_or_else(|| refusal(&setting.curve, "has only points that a further automorphism fixes"), Ok)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::padic::PadicField;

    #[test]
    fn a_term_needs_its_last_word_and_a_zero_needs_a_margin() {
        let generator = Generator::of_discriminant(PadicField::new(2, 3), -3);
        let ball = |words: &[u64]| generator.scalar(generator.field.approximation(words));
        assert_eq!(recognise(&ball(&[5, 0, 0])), Ok(5.into()));
        for words in [&[5, 0, 1][..], &[5], &[0, 0, 0]] {
            assert_eq!(recognise(&ball(words)), Err(Fault::TooFewDigits));
        }
        let order =
            |first: u64| Rows::new(&[vec![ball(&[0, 0]), ball(&[first, 0])]], false, Rational::ONE).map(|f| f.order);
        assert_eq!([order(1), order(1 << 20)], [Ok(1), Err(Fault::TooFewDigits)]);
    }
}
