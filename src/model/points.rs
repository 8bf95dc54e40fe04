//! The closed points of a model above a divisor of the star line, with residue fields and coordinates.
//!
//! Above a closed point of the x-line, the fibre is the algebra of the square roots of the covers. Each root that the
//! field already holds doubles the number of points, and each other root doubles their degree. The covers that vanish
//! there contribute the roots of their pairwise products, with the common factor removed.

use super::Model;
use super::function::{Function, FunctionField};
use super::tower::Presentation;
use crate::arith::binary_form::BinaryForm;
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, fail};
use crate::pari::{Element, NumberField, SquareRoot};

/// Up to this degree a residue field is given by its canonical polynomial; beyond it that is slow to find.
const CANONICAL_DEGREE: usize = 12;

/// A Galois orbit of points.
#[derive(Clone, Debug)]
pub struct ClosedPoint {
    pub field: NumberField,
    /// The minimal polynomial of x and its value, unless it is infinite.
    pub x: Option<(Polynomial, Element)>,
    /// The Y_i; at infinity, the values of Y_i / x^n, where the cover has degree 2n or 2n - 1.
    pub y: Vec<Element>,
}

impl ClosedPoint {
    /// The value of a form at (x : 1), or at (1 : 0).
    pub fn value(&self, form: &BinaryForm) -> Result<Element> {
        match &self.x {
            Some((_, x)) => self.field.evaluate(&Element::integral(form.polynomial.coefficients()), x),
            None => Ok(Element::integral(std::slice::from_ref(form.top()))),
        }
    }

    /// The y-coordinates on a model with these covers.
    pub fn own_y(&self, model: &Model) -> Result<Vec<Element>> {
        let Some(h) = model.linear_term() else { return Ok(self.y.clone()) };
        let shift = self.value(&BinaryForm::new(-h, model.covers()[0].degree().div_ceil(2)))?;
        Ok(vec![self.field.divide(&self.field.add(&self.y[0], &shift)?, &Element::integral(&[2.into()]))?])
    }

    fn coordinates(&self) -> Vec<Element> {
        self.x.iter().map(|(_, x)| x).chain(&self.y).cloned().collect()
    }

    /// In low degree, the first point of the orbit over the canonical field, which every version of PARI agrees on.
    fn canonical(self) -> Result<Self> {
        if self.field.degree() > CANONICAL_DEGREE {
            return Ok(self);
        }
        let (field, generator) = self.field.canonical()?;
        let point = self.moved(field.clone(), &generator)?;
        let conjugates = field.automorphisms()?.into_iter().map(|image| point.moved(field.clone(), &image));
        Ok(conjugates.collect::<Result<Vec<Self>>>()?.into_iter().min_by_key(Self::coordinates).unwrap_or(point))
    }

    /// The same point in a field that contains the old generator.
    fn moved(&self, field: NumberField, generator: &Element) -> Result<Self> {
        let x = self.x.as_ref().map(|(minimal, x)| Ok((minimal.clone(), field.evaluate(x, generator)?))).transpose()?;
        Ok(Self { x, y: self.y.iter().map(|y| field.evaluate(y, generator)).collect::<Result<_>>()?, field })
    }
}

/// The points of a curve above an irreducible form on its x-line.
fn fibre(covers: &[Polynomial], base: &BinaryForm) -> Result<Vec<ClosedPoint>> {
    let (generator, is_finite) = (Polynomial::x(), !base.top().is_zero());
    let field = NumberField::new(if is_finite { &base.polynomial } else { &generator }.coefficients())?;
    let x =
        field.evaluate(&Element::integral(generator.coefficients()), &Element::integral(generator.coefficients()))?;
    let mut point = ClosedPoint { field, x: is_finite.then(|| (base.polynomial.clone(), x)), y: Vec::new() };
    // The sign choices that give other orbits; a root that is not a coordinate doubles the list all the same.
    let (mut choices, mut vanishing): (Vec<Option<usize>>, Option<BinaryForm>) = (Vec::new(), None);
    for (index, cover) in covers.iter().map(BinaryForm::branch_form).enumerate() {
        let cofactor = cover.polynomial.exact_quotient(&base.polynomial).filter(|_| is_finite || cover.top().is_zero());
        let radicand = match (cofactor.map(|f| BinaryForm::new(f, cover.degree - base.degree)), &vanishing) {
            (None, _) => Some((cover, true)),
            (Some(cofactor), Some(first)) => Some((BinaryForm::product([first, &cofactor]), false)),
            (cofactor, None) => {
                vanishing = cofactor;
                None
            }
        };
        let mut coordinate = Element::integral(&[]);
        if let Some((radicand, is_coordinate)) = radicand {
            let root = match point.field.square_root(&point.value(&radicand)?)? {
                SquareRoot::Inside(root) => {
                    choices.push(is_coordinate.then_some(index));
                    root
                }
                SquareRoot::Adjoined { field, generator, root } => {
                    point = point.moved(field, &generator)?;
                    root
                }
            };
            coordinate = if is_coordinate { root } else { coordinate };
        }
        point.y.push(coordinate);
    }
    let mut points = vec![point];
    for choice in choices {
        let mut opposite = points.clone();
        opposite.iter_mut().filter_map(|point| choice.map(|index| &mut point.y[index])).for_each(|y| *y = y.negated());
        points.extend(opposite);
    }
    let mut points: Vec<ClosedPoint> = points.into_iter().map(ClosedPoint::canonical).collect::<Result<_>>()?;
    points.sort_by_cached_key(ClosedPoint::coordinates);
    Ok(points)
}

fn points_above(covers: &[Polynomial], divisor: &BinaryForm) -> Result<Vec<ClosedPoint>> {
    let finite =
        divisor.polynomial.factor()?.into_iter().map(|(f, _)| BinaryForm { degree: f.degree(), polynomial: f });
    let fibres =
        divisor.top().is_zero().then(BinaryForm::infinity).into_iter().chain(finite).map(|base| fibre(covers, &base));
    Ok(fibres.collect::<Result<Vec<_>>>()?.concat())
}

/// The points at which t, which satisfies a t^2 + b t + c = 0 and 2at + b = `root`, is a root of the locus.
fn points_of_quadratic(
    covers: &[Polynomial],
    [a, b, c]: [Polynomial; 3],
    root: &Function,
    locus: &BinaryForm,
) -> Result<Vec<ClosedPoint>> {
    // Eliminate t: write a^n locus(t) as u + v at, and take its norm.
    let (mut u, mut v, mut power, norm) = (Polynomial::default(), Polynomial::default(), Polynomial::one(), &a * &c);
    for index in (0..=locus.degree).rev() {
        (u, v) = (&power.scaled(locus.polynomial.coefficient(index)) - &(&v * &norm), &u - &(&v * &b));
        power = &power * &a;
    }
    let eliminant = (&(&u * &(&u - &(&v * &b))) + &(&v.pow(2) * &norm)).exact_quotient(&a.pow(locus.degree));
    let degree = a.degree().max(b.degree()).max(c.degree());
    let (Some(eliminant), Some((&monomial, coefficient)), 0) =
        (eliminant, root.terms.first_key_value(), root.denominator.degree())
    else {
        fail!(CheckFailed, "the map to the star line has no quadratic relation");
    };

    let indices: Vec<usize> = (0..covers.len()).filter(|index| monomial >> index & 1 == 1).collect();
    let weight: usize = indices.iter().map(|&index| covers[index].degree().div_ceil(2)).sum();
    let (scale, mut points) = (&root.denominator, Vec::new());
    for point in points_above(covers, &BinaryForm::new(eliminant, degree * locus.degree))? {
        let field = &point.field;
        let value =
            |f: &Polynomial, factor: i64| point.value(&BinaryForm::new(&f.scaled(&factor.into()) * scale, degree));
        let start = point.value(&BinaryForm::new(coefficient.clone(), degree - weight))?;
        let root = indices.iter().try_fold(start, |product, &index| field.multiply(&product, &point.y[index]))?;
        let twice_at = field.add(&root, &value(&b, -1)?)?;
        let is_root =
            if let Some((_, x)) = point.x.as_ref().filter(|_| !matches!(value(&a, 1), Ok(zero) if zero.is_zero())) {
                let [u, v] = [&(&u * scale).scaled(&2.into()), &v]
                    .map(|f| field.evaluate(&Element::integral(f.coefficients()), x));
                field.add(&u?, &field.multiply(&v?, &twice_at)?)?.is_zero()
            } else {
                // t = (root - b)/2a = 2c/(-root - b), and the two never both read 0/0.
                let mut t = [twice_at, value(&a, 2)?];
                if t.iter().all(Element::is_zero) {
                    t = [value(&c, 2)?, field.add(&root.negated(), &value(&b, -1)?)?];
                }
                if t[1].is_zero() {
                    locus.top().is_zero()
                } else {
                    field.is_root(locus.polynomial.coefficients(), &field.divide(&t[0], &t[1])?)?
                }
            };
        points.extend(is_root.then_some(point));
    }
    Ok(points)
}

/// The points whose image on the star line is a root of a form.
pub fn above_locus(curve: &Presentation, locus: &BinaryForm) -> Result<Vec<ClosedPoint>> {
    if let Some((relation, root)) = FunctionField(&curve.covers).quadratic_relation(&curve.star) {
        return points_of_quadratic(&curve.covers, relation, &root, locus);
    }
    points_above(&curve.covers, &locus.composed(&curve.star.as_forms()))
}
