//! The image of a point under a map.
//!
//! A formula can read 0/0 at a point, but a map of smooth curves is defined everywhere. So the coordinates of a cover of
//! a line are expanded in a local parameter u, and a function is known by the first terms of its numerator and
//! denominator. Where a cover F vanishes, x = x(P) + F'(P) u^2; elsewhere x = x(P) + u; at infinity 1/x stands for x.

pub mod branch;

use std::cmp::Ordering;
use std::sync::Arc;

use super::Model;
use super::covers::function::{Function, Monomial};
use super::morphism::{Formula, Morphism};
use super::point::{Point, Position, rational_element};
use crate::arith::Rational;
use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, fail};
use crate::number_field::{Fraction, element};
use crate::pari::{Element, NumberField};

/// A term c u^n with c not zero, or None for 0.
type Term = Option<(Element, i64)>;
pub type RationalTerm = Option<(Rational, i64)>;

/// A point of some covers, in the chart where it is finite.
struct Place {
    field: NumberField,
    covers: Vec<BinaryForm>,
    is_finite: bool,
    /// The polynomial in u that is x.
    x: Vec<Element>,
    /// The coefficient and the exponent of the first term of each Y.
    y: Vec<(Element, usize)>,
}

fn number(n: i64) -> Element {
    element(&Polynomial::constant(n))
}

impl Place {
    /// The points of the smooth curve over the field that have given coordinates: one, unless two covers vanish.
    fn all(point: &Point, x: Option<&Fraction>, y: &[Fraction]) -> Result<Vec<Self>> {
        let field = NumberField::new(point.field.coefficients())?;
        let value = |f: &Fraction| field.divide(&element(&f.numerator), &element(&f.denominator));
        let covers: Vec<BinaryForm> = point.model.covers().iter().map(BinaryForm::branch_form).collect();
        let start = vec![x.map_or(Ok(number(0)), value)?, number(1)];
        let mut place = Self { field: field.clone(), covers, is_finite: x.is_some(), x: start, y: Vec::new() };
        let mut choices = vec![Vec::new()];
        for (cover, y) in place.covers.clone().iter().zip(y) {
            let terms = match (y.numerator.is_zero(), place.x.len()) {
                (false, _) => vec![(value(y)?, 0)],
                (true, 2) => {
                    let slope = place.expand(cover, 2)?.remove(1);
                    place.x.splice(1.., [number(0), slope.clone()]);
                    vec![(slope, 1)]
                }
                (true, _) => {
                    let root = field.square_root(&place.expand(cover, 3)?[2])?;
                    root.into_iter().flat_map(|root| [(root.negated(), 1), (root, 1)]).collect()
                }
            };
            let extended = |known: &Vec<_>| terms.iter().map(|t| [known.clone(), vec![t.clone()]].concat()).collect();
            choices = choices.iter().flat_map::<Vec<_>, _>(extended).collect();
        }
        let with = |y| Self { field: field.clone(), covers: place.covers.clone(), x: place.x.clone(), y, ..place };
        Ok(choices.into_iter().map(with).collect())
    }

    /// Adds a product of two series to a third, as far as that goes.
    fn add_product(&self, sum: &mut [Element], left: &[Element], right: &[Element]) -> Result<()> {
        for (i, a) in left.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (total, b) in sum.iter_mut().skip(i).zip(right).filter(|(_, b)| !b.is_zero()) {
                *total = self.field.add(total, &self.field.multiply(a, b)?)?;
            }
        }
        Ok(())
    }

    /// The first terms of a form in x.
    fn expand(&self, form: &BinaryForm, terms: usize) -> Result<Vec<Element>> {
        let f = if self.is_finite { form.polynomial.clone() } else { form.reversed().polynomial };
        f.coefficients().iter().rev().try_fold(vec![number(0); terms], |value, coefficient| {
            let mut next = vec![number(0); terms];
            next[0] = Element::integral(std::slice::from_ref(coefficient));
            self.add_product(&mut next, &value, &self.x).map(|()| next)
        })
    }

    /// The first terms of one Y.
    fn ordinate(&self, index: usize, terms: usize) -> Result<Vec<Element>> {
        let (first, order) = &self.y[index];
        let square = self.expand(&self.covers[index], terms + 2 * order)?.split_off(2 * order);
        let (mut root, doubled) = (vec![first.clone()], self.field.add(first, first)?);
        for power in 1..terms {
            let mut known = vec![number(0); power + 1];
            self.add_product(&mut known, &root, &root)?;
            root.push(self.field.divide(&self.field.add(&square[power], &known[power].negated())?, &doubled)?);
        }
        Ok([vec![number(0); *order], root].concat())
    }

    /// The first term of a function.
    fn leading(&self, function: &Function) -> Result<Term> {
        let weight = |monomial: &Monomial| monomial.select(&self.covers).map(|cover| cover.degree / 2).sum::<usize>();
        let degrees = function.terms.iter().map(|(monomial, f)| f.degree() + weight(monomial));
        let Some(degree) = degrees.max().map(|degree| degree.max(function.denominator.degree())) else {
            return Ok(None);
        };
        let first = |summands: Vec<(&Monomial, &Polynomial)>| -> Result<(Element, i64)> {
            let mut terms = 1;
            loop {
                let mut sum = vec![number(0); terms];
                for &(monomial, f) in &summands {
                    let mut product = vec![number(1)];
                    for index in monomial.select(0..self.covers.len()) {
                        let factor = std::mem::replace(&mut product, vec![number(0); terms]);
                        self.add_product(&mut product, &factor, &self.ordinate(index, terms)?)?;
                    }
                    let form = BinaryForm::new(f.clone(), degree - weight(monomial));
                    self.add_product(&mut sum, &product, &self.expand(&form, terms)?)?;
                }
                match sum.iter().position(|c| !c.is_zero()) {
                    Some(order) => return Ok((sum.swap_remove(order), order as i64)),
                    None => terms *= 2,
                }
            }
        };
        let (top, zeros) = first(function.terms.iter().collect())?;
        let (bottom, poles) = first(vec![(&Monomial::ONE, &function.denominator)])?;
        Ok(Some((self.field.divide(&top, &bottom)?, zeros - poles)))
    }
}

/// The point of a cover of a line at which x and the Y's have given first terms.
fn limit(model: &Arc<Model>, field: &Polynomial, mut terms: Vec<Term>) -> Result<Point> {
    let value = |term: Term| match term.map(|(c, order)| (c, order.cmp(&0))) {
        Some((_, Ordering::Less)) => None,
        Some((c, Ordering::Equal)) => Some(c),
        Some((_, Ordering::Greater)) | None => Some(number(0)),
    };
    let (numbers, x) = (NumberField::new(field.coefficients())?, terms.remove(0));
    for (y, cover) in terms.iter_mut().zip(model.covers()) {
        if let (Some((c, order)), Some((x, pole @ ..0))) = (y, &x) {
            for _ in 0..cover.degree().div_ceil(2) {
                (*c, *order) = (numbers.divide(c, x)?, *order - pole);
            }
        }
    }
    Point::on_covers(Arc::clone(model), field, value(x), terms.into_iter().filter_map(value).collect())
}

/// The first terms of some quotients at a point of a canonical model, as far as its image depends on them.
fn terms_of_quotients(point: &Point, coordinates: &[Polynomial], quotients: &[[Form; 2]]) -> Result<Vec<Term>> {
    let field = NumberField::new(point.field.coefficients())?;
    let mut terms = Vec::new();
    for pair in quotients {
        let [top, bottom] = pair.each_ref().map(|form| element(&branch::value(form, coordinates, usize::MAX)));
        let (top, bottom) = (field.multiply(&top, &number(1))?, field.multiply(&bottom, &number(1))?);
        match (bottom.is_zero(), &*point.model) {
            (false, _) => terms.push(Some((field.divide(&top, &bottom)?, 0)).filter(|_| !top.is_zero())),
            (true, _) if !top.is_zero() && quotients.len() == 1 => terms.push(Some((top, -1))),
            (true, Model::Canonical { equations, .. }) if point.degree() == 1 => {
                let term = |(c, order)| Some((rational_element(&c), order));
                return Ok(branch::first_terms(equations, coordinates, quotients).into_iter().map(term).collect());
            }
            (true, _) => {
                fail!(OutOfReach, "a denominator of the map vanishes at the point, which must then be rational")
            }
        }
    }
    Ok(terms)
}

impl Point {
    /// The first terms of some functions, with their orders, at each rational point of the smooth curve that has the
    /// coordinates of this rational point.
    pub(crate) fn first_terms(&self, functions: &[Function]) -> Result<Vec<Vec<RationalTerm>>> {
        let Position::OnCovers { x, y, .. } = &self.position else { return Ok(Vec::new()) };
        let rational = |(c, order): (Element, i64)| Some((Fraction::from(c).rational()?, order));
        let terms = |place: &Place| functions.iter().map(|f| Ok(place.leading(f)?.and_then(rational))).collect();
        Place::all(self, x.as_ref().map(|(_, x)| x), y)?.iter().map(terms).collect()
    }
}

impl Morphism {
    /// The image of a point of the source. Its coordinates are written over the same field, or over Q if they lie there.
    ///
    /// ```
    /// let (solver, curve) = (shimura::Solver::default(), "14/7".parse()?);
    /// let star_map = solver.solve(&curve)?.star_map().unwrap();
    /// let image = star_map.image(&solver.cm_points(&curve, -11)?.points()[0])?;
    /// assert_eq!(image, solver.cm_points(&"14/star".parse()?, -11)?.points()[0]);
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the point is on another model, or if it is a singular point of a fibre product that has no single image.
    /// Where a denominator vanishes on a canonical model, the point must be rational.
    pub fn image(&self, point: &Point) -> Result<Point> {
        match (&self.formula, &point.position, self.source == point.model) {
            (Formula::Covers(map), Position::OnCovers { x, y, .. }, true) => {
                let image = |place: &Place| {
                    let terms = [&map.x].into_iter().chain(&map.y).map(|function| place.leading(function));
                    limit(&self.target, &point.field, terms.collect::<Result<_>>()?)
                };
                let places = Place::all(point, x.as_ref().map(|(_, x)| x), y)?;
                let mut images: Vec<Point> = places.iter().map(image).collect::<Result<_>>()?;
                images.dedup();
                match images.len() {
                    0 => fail!(InvalidInput, "no point of the smooth curve over this field has these coordinates"),
                    1 => Ok(images.remove(0)),
                    _ => fail!(InvalidInput, "several points of the smooth curve have these coordinates"),
                }
            }
            (Formula::Linear(rows), Position::Homogeneous(coordinates), true) => {
                let terms = |row: &Vec<_>| {
                    coordinates.iter().zip(row).fold(Polynomial::default(), |sum, (f, c)| &sum + &f.scaled(c))
                };
                Point::homogeneous(self.target.clone(), point.field.clone(), rows.iter().map(terms).collect())
            }
            (Formula::Quotients { covers, .. }, Position::Homogeneous(coordinates), true) => {
                limit(&self.target, &point.field, terms_of_quotients(point, coordinates, covers)?)
            }
            _ => fail!(InvalidInput, "the point is not on the model where the map starts"),
        }
    }
}
