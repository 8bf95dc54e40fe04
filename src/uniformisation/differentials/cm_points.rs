//! The CM points on a model from the expansions.
//!
//! A CM locus is a rational divisor. So for a function a/b, the product over its points of (bT - a) is proportional to a
//! rational polynomial. On a canonical model a and b are linear forms that separate the points, and replacing one factor
//! by a coordinate of its point gives polynomials whose values at a root are that point. On a cover of a line, the
//! points are found exactly as those at which two functions are roots of their polynomials.

use super::basis::Basis;
use super::elliptic::Elliptic;
use super::hyperelliptic::{Hyperelliptic, Progression};
use super::integrals::Germ;
use super::rationality::Space;
use super::{Expansions, Setting};
use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::BitSet;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Generator, Local, Padic, PadicAlgebra, Quadratic};
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::DecimalDigits;
use crate::arith::{Rational, small, ternary};
use crate::error::Result;
use crate::model::Shape;
use crate::model::covers::function::{Function, Monomial};
use crate::model::covers::normal_form::NormalForm;
use crate::model::covers::points::{self, Condition};
use crate::model::point::Point;
use crate::model::projective::{self, CanonicalModel};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::embedding::Locus;
use crate::uniformisation::points::{StarLocus, stabiliser};
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::recognition;
use crate::{limits, progress};

/// So many choices of a separating function are tried.
const CHOICES: usize = 12;

/// An element of the completed CM field with a square root of epsilon adjoined.
type Value = Quadratic<Local>;
/// A truncated power series.
type Series = Vec<Value>;

fn components(value: &Value) -> [&Padic; 4] {
    [&value.constant.constant, &value.constant.linear, &value.linear.constant, &value.linear.linear]
}

fn is_zero(value: &Value) -> bool {
    components(value).iter().all(|component| component.may_be_zero())
}

/// Divides some values by their common power of p.
fn normalise(values: &mut [Value]) {
    let least = values.iter().flat_map(components).map(Padic::valuation).min().unwrap_or(0);
    values.iter_mut().for_each(|value| *value = value.map(|part| part.map(|component| component.shifted(-least))));
}

/// The first coefficients of some series that are not all zero.
fn leading(series: &[Series]) -> Option<Vec<Value>> {
    let power = (0..series[0].len()).find(|&power| series.iter().any(|one| !is_zero(&one[power])))?;
    let mut values: Vec<Value> = series.iter().map(|one| one[power].clone()).collect();
    normalise(&mut values);
    Some(values)
}

fn times(left: &[Value], right: &[Value]) -> Series {
    let coefficient = |power: usize| (0..=power).map(|i| &left[i] * &right[power - i]).reduce(|sum, term| sum + term);
    (0..left.len().min(right.len())).filter_map(coefficient).collect()
}

fn combination(coefficients: &[Rational], series: &[Series]) -> Trial<Series> {
    let mut sum: Series = series[0].iter().map(Value::zero).collect();
    for (coefficient, one) in coefficients.iter().zip(series) {
        let factor = one[0].constant.constant.field().rational(coefficient)?;
        sum.iter_mut().zip(one).for_each(|(total, value)| *total = &*total + value.scaled(&factor));
    }
    Ok(sum)
}

/// For points (a, b, x_1, ...): the product of the bT - a, and for each i the sum of that product with x_i for one factor.
fn chow_forms(points: &[Vec<Value>]) -> Trial<Vec<BinaryForm>> {
    let zero = points[0][0].zero();
    let (count, size) = (points[0].len() - 1, points.len() + 1);
    let mut forms: Vec<Value> = vec![zero.clone(); count * size];
    forms[0] = zero.plus_scalar(&zero.constant.plus_scalar(&zero.constant.constant.field().integer(1)));
    for (degree, point) in points.iter().enumerate() {
        progress::advance(degree, points.len());
        for index in (0..count).rev() {
            for power in (0..=degree + 1).rev() {
                let place = index * size + power;
                let shifted = if power > 0 { &forms[place - 1] * &point[1] } else { zero.clone() };
                let own = if index > 0 { &forms[power] * &point[index + 1] } else { zero.clone() };
                forms[place] = shifted + own - &forms[place] * &point[0];
            }
        }
        normalise(&mut forms);
    }
    // They are all rational multiples of one value, so each component is proportional to them.
    let best = (0..4).min_by_key(|&index| forms.iter().map(|value| components(value)[index].valuation()).min());
    let balls: Vec<Padic> = forms.iter().map(|value| components(value)[best.unwrap_or(0)].clone()).collect();
    let integers = recognition::proportional_integers(&balls).ok_or(Fault::TooFewDigits)?;
    Ok(integers.chunks(size).map(|form| BinaryForm::new(Polynomial::new(form.to_vec()), points.len())).collect())
}

/// The points of one locus, on the star curve and above it.
struct Points {
    /// Each with the involutions that move it to the distinct points of the quotient.
    germs: Vec<(Germ, Vec<Involution>)>,
    /// The order of the stabiliser of a point in the upper half plane is at most this.
    ramification: usize,
    root: Generator,
}

impl Points {
    fn new(basis: &Basis, locus: &StarLocus, generator: &Generator, root: &Generator) -> Self {
        let Setting { curve, graph, .. } = basis.setting;
        let (mut germs, mut ramification) = (Vec::new(), 1);
        for point in &locus.points {
            let fixing = stabiliser(graph, point.vertex, &point.vector);
            ramification = ramification.max(fixing.len());
            let group = fixing.into_iter().fold(curve.group.clone(), |group, w| group.with(w));
            let cosets: Vec<Involution> = Involution::all(curve.rank()).filter(|&w| group.reduce(w) == w).collect();
            for vector in [point.vector, ternary::negated(&point.vector)].into_iter().take(point.degree) {
                germs.push((Germ::new(basis.integrals.atlas, point.vertex, vector, generator), cosets.clone()));
            }
        }
        Self { germs, ramification, root: *root }
    }

    fn count(&self) -> usize {
        self.germs.iter().map(|(_, cosets)| cosets.len()).sum()
    }

    /// At each point of the quotient, the series of each differential, to so many times the ramification.
    fn series(&self, basis: &Basis, multiple: usize) -> Trial<Vec<Vec<Series>>> {
        let mut all = Vec::new();
        for (germ, cosets) in &self.germs {
            let series = basis.series(germ, multiple * self.ramification)?;
            let moved = |&w: &Involution| {
                let coordinate = |(space, series): (&Space, &Vec<Local>)| {
                    let value = |entry: &Local| {
                        let signed = if space.character.value(w) < 0 { -entry } else { entry.clone() };
                        let zero = entry.scaled(&entry.constant.field().integer(0));
                        if space.is_twisted { self.root.element(zero, signed) } else { self.root.element(signed, zero) }
                    };
                    series.iter().map(value).collect()
                };
                basis.setting.coordinates().zip(&series).map(coordinate).collect()
            };
            all.extend(cosets.iter().map(moved));
        }
        Ok(all)
    }

    fn on_canonical_model(&self, basis: &Basis, model: &CanonicalModel) -> Trial<Vec<Point>> {
        let points: Option<Matrix<Value>> = self.series(basis, 1)?.iter().map(|series| leading(series)).collect();
        let points = points.ok_or(Fault::TooFewDigits)?;
        for choice in 0..CHOICES {
            let form = |seed: usize| {
                let coefficient = |index: usize| {
                    small::scatter(seed * limits::GENUS + index) as i64 % (3 + 2 * (choice * choice) as i64)
                        - 1
                        - (choice * choice) as i64
                };
                (0..model.genus).map(|index| coefficient(index).into()).collect::<Vec<Rational>>()
            };
            let mut extended: Matrix<Value> = Vec::new();
            for point in &points {
                let columns: Vec<Series> = point.iter().map(|value| vec![value.clone()]).collect();
                extended.push(
                    [
                        combination(&form(2 * choice), &columns)?,
                        combination(&form(2 * choice + 1), &columns)?,
                        point.clone(),
                    ]
                    .concat(),
                );
            }
            let is_separated = |(i, p): (usize, &Vec<Value>)| {
                !p[1].norm().may_be_zero()
                    && extended[..i].iter().all(|q| !(&p[0] * &q[1] - &p[1] * &q[0]).norm().may_be_zero())
            };
            if extended.iter().enumerate().all(is_separated) {
                let forms: Vec<Polynomial> = chow_forms(&extended)?.into_iter().map(|form| form.polynomial).collect();
                return Ok(projective::points::closed_points(
                    &Shape::Canonical(model.clone()).model().into(),
                    &forms[0],
                    &forms[1..],
                )?);
            }
        }
        Err(Fault::TooFewDigits)
    }
}

/// A curve that covers a line, as it was first found.
enum Source<'a> {
    Elliptic(Box<Elliptic<'a>>, Function),
    Hyperelliptic(Hyperelliptic),
}

/// The combination of a progression that is its first term times (x - c)^n.
fn recentred(progression: &Progression, centre: i64, exponent: usize) -> Vec<Rational> {
    let power = Polynomial::new([-centre, 1]).pow(exponent);
    matrix::combination(&power.coefficients().iter().map(|c| c.clone().into()).collect::<Vec<Rational>>(), progression)
}

impl<'a> Source<'a> {
    /// Two functions that depend on a number c, the second with y multiplied by a sign, and the values that they take on
    /// a locus. None if c is a bad choice.
    fn conditions(&self, basis: &Basis, points: &Points, c: i64, sign: i64) -> Trial<Option<[Condition; 2]>> {
        let mut values: [Matrix<Value>; 2] = Default::default();
        let functions = match self {
            // x and y + cx.
            Self::Elliptic(curve, ordinate) => {
                for (germ, _) in &points.germs {
                    let field = basis.integrals.atlas.field();
                    let integer = |n: i64| germ.centre[0].like(field.integer(n.into()), field.integer(0));
                    let pairs = match curve.point(germ)? {
                        Some([x, y]) => [[x.clone(), integer(1)], [y * integer(sign) + x * integer(c), integer(1)]],
                        None => [(); 2].map(|()| [integer(1), integer(0)]),
                    };
                    for (list, pair) in values.iter_mut().zip(pairs) {
                        list.push(pair.map(|entry| points.root.element(entry, integer(0))).into());
                    }
                }
                [Function::x(), ordinate.plus(&Function::polynomial(Polynomial::new([0, c])))]
            }
            // s = 1/(x - c), and y s^(g + 1), which is -ds over the differential (x - c)^(g - 1) dx/y.
            Self::Hyperelliptic(curve) => {
                let (cover, last) = (&curve.covers[0], curve.line.len() - 1);
                let genus = cover.differentials.len();
                for series in points.series(basis, 4)? {
                    let [top, bottom] =
                        [last - 1, last].map(|exponent| combination(&recentred(&curve.line, c, exponent), &series));
                    let (top, bottom, own) =
                        (top?, bottom?, combination(&recentred(&cover.differentials, c, genus - 1), &series)?);
                    let derivative = |f: &Series| -> Series {
                        (1..f.len())
                            .map(|m| f[m].scaled(&basis.integrals.atlas.field().integer(i128::from(sign) * m as i128)))
                            .collect()
                    };
                    let wronskian = times(&top, &derivative(&bottom))
                        .into_iter()
                        .zip(times(&bottom, &derivative(&top)))
                        .map(|(a, b)| a - b);
                    let pairs = [
                        leading(&[top.clone(), bottom.clone()]),
                        leading(&[wronskian.collect(), times(&times(&bottom, &bottom), &own)]),
                    ];
                    for (list, pair) in values.iter_mut().zip(pairs) {
                        let Some(pair) = pair.filter(|pair| !is_zero(&pair[1])) else { return Ok(None) };
                        list.push(pair);
                    }
                }
                let shift = Polynomial::new([-c, 1]);
                let second = Function::term(Monomial::Y, Polynomial::one(), shift.pow(genus + 1).scaled(&cover.scale));
                [Function::quotient(Polynomial::one(), shift), second]
            }
        };
        let condition = |index: usize| -> Trial<Condition> {
            Ok(Condition { function: functions[index].clone(), locus: chow_forms(&values[index])?.swap_remove(0) })
        };
        Ok(Some([condition(0)?, condition(1)?]))
    }

    /// The sign of y that makes the first locus that is not symmetric look the same for every p.
    fn orientation(&self, basis: &Basis, root: &Generator) -> Trial<i64> {
        let Setting { curve, graph, .. } = basis.setting;
        let has_points = |locus: &Locus| locus.multiplicity(curve.discriminant(), &curve.prime_powers) > 0;
        for locus in QuadraticOrder::all().map(Locus::whole).filter(has_points).take(limits::EXPANDED_CM_POINTS) {
            let generator = Generator::of_discriminant(root.field, locus.order.discriminant.into());
            let points = Points::new(basis, &StarLocus::new(graph, locus)?, &generator, root);
            for c in [2, 3] {
                let (Some([_, plus]), Some([_, minus])) =
                    (self.conditions(basis, &points, c, 1)?, self.conditions(basis, &points, c, -1)?)
                else {
                    continue;
                };
                match plus.locus.polynomial.primitive().cmp(&minus.locus.polynomial.primitive()) {
                    std::cmp::Ordering::Equal => break,
                    order => return Ok(order as i64),
                }
            }
        }
        Ok(1)
    }

    fn closed_points(&self, basis: &Basis, points: &Points, form: &NormalForm, sign: i64) -> Trial<Vec<Point>> {
        for c in (2..).take(CHOICES) {
            let Some(mut conditions) = self.conditions(basis, points, c, sign)? else { continue };
            for condition in &mut conditions {
                condition.function = form.presentation.carried(&condition.function)?;
            }
            let found = points::satisfying(form, &conditions)?;
            if found.iter().map(|point| point.degree()).sum::<usize>() <= points.count() {
                return Ok(found);
            }
        }
        Err(Fault::Contradiction("no function separates the CM points from their conjugates"))
    }
}

impl Expansions {
    /// The closed points of the loci of some orders that embed.
    pub fn cm_points(&self, orders: &[QuadraticOrder]) -> Result<Vec<Vec<Point>>> {
        let Setting { curve, graph, genus, epsilon, .. } = &self.setting;
        let loci: Vec<StarLocus> =
            orders.iter().map(|&order| StarLocus::new(graph, Locus::whole(order))).collect::<Result<_>>()?;
        // A point seldom costs less than a digit.
        let most = loci.iter().map(StarLocus::degree).max().unwrap_or(0) << (curve.rank() - curve.group.rank());
        let digits = DecimalDigits((self.digits.0 + most).min(limits::DIGITS));
        let find = |mut basis: Basis| {
            let field = basis.integrals.atlas.field();
            let unramified = Generator::of_discriminant(field, (*epsilon).into());
            let root = Generator::of_discriminant(field, (4 * epsilon).into());
            let generators: Vec<Generator> =
                orders.iter().map(|order| Generator::of_discriminant(field, order.discriminant.into())).collect();
            let hyperelliptic = match &self.shape {
                Shape::Canonical(_) => None,
                Shape::Covers(_) => (*genus > 1).then(|| Hyperelliptic::new(&mut basis)).transpose()?,
            };
            progress::stage(|| "finding the CM points".into());
            let points =
                loci.iter().zip(&generators).map(|(locus, generator)| Points::new(&basis, locus, generator, &root));
            match &self.shape {
                Shape::Canonical(model) => points.map(|points| points.on_canonical_model(&basis, model)).collect(),
                Shape::Covers(form) => {
                    let source = match hyperelliptic {
                        Some(curve) => Source::Hyperelliptic(curve),
                        None => {
                            let star = Elliptic::new(&basis, &unramified)?;
                            let ordinate = star.covering(curve)?.ordinate;
                            Source::Elliptic(Box::new(star), ordinate)
                        }
                    };
                    let sign = source.orientation(&basis, &root)?;
                    points.map(|points| source.closed_points(&basis, &points, form, sign)).collect()
                }
            }
        };
        self.with_coordinates(digits, find)
    }
}
