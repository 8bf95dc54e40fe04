//! Points of the upper half plane as points of every level at once, and the coordinates of a model there.
//!
//! The upper half plane is that of one maximal order, and each level has a fixed Eichler order inside it, which lies in
//! those of the divisors of the level. The samples fill a small disc round one base point.
//!
//! A model is identified with its curve only up to the involutions, and this is where the choice is made: the base point
//! is taken with the reference orientation of its vertex, and each Y of a cover with a fixed square root there. On a
//! small disc Y is close to that value, which gives its sign at the other samples. The choice for one model depends on
//! no other model, so maps compose.

use crate::arith::bits::BitSet;
use crate::arith::lattice::triangular_basis;
use crate::arith::matrix::Matrix;
use crate::arith::padic::{Local, PadicAlgebra, PadicField};
use crate::arith::polynomial::Polynomial;
use crate::arith::small;
use crate::arith::ternary;
use crate::error::Result;
use crate::model::Shape;
use crate::model::covers::function::Function;
use crate::model::covers::tower::Presentation;
use crate::progress;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::embedding::Embedding;
use crate::quaternion::order::{Order, Quaternion};
use crate::uniformisation::charts::{Chart, Homography};
use crate::uniformisation::germ::Germ;
use crate::uniformisation::parametrisation::{Parametrisation, Value, unramified};
use crate::uniformisation::precision::{Fault, Trial};

/// So many samples must show that a disc is small enough.
const PROBES: usize = 8;
/// The number that chooses the functions of a parametrisation.
const CHOICE: i64 = 2;

/// The samples of a parametrisation, in the chart of one vertex.
pub struct Sampler<'a> {
    parametrisation: &'a dyn Parametrisation,
    shape: &'a Shape,
    vertex: usize,
    /// From the chart of the maximal order.
    transition: Homography,
}

/// Short vectors that are not zero, in a fixed order.
fn short_vectors() -> impl Iterator<Item = ternary::Vector> {
    (1..).map(|code: i128| [code % 4, code / 4 % 4, code / 16])
}

/// An element whose norm a number divides, and whose trace is prime to it. At each prime it has the same eigenvectors
/// for every such number, so its left ideals lie on one line of the tree.
fn ideal_generator(order: &Order, number: i64) -> Quaternion {
    let mut sum = Quaternion { trace: 0, pure: [0; 3] };
    for (q, exponent) in small::factor(number) {
        let splits = |v: &ternary::Vector| small::kronecker(-order.form.value(v) as i64, q) == 1;
        let lift = order.lift(short_vectors().find(splits).expect("the order is split at the level"));
        let (power, shifted) =
            (i128::from(q.pow(exponent)), |n: i128| Quaternion { trace: lift.trace + 2 * n, ..lift });
        let root = |start: i128, step: usize, modulus: i128| {
            (start..).step_by(step).find(|&n| order.norm(&shifted(n)) % modulus == 0).expect("Hensel's lemma")
        };
        let (x, factor) = (shifted(root(root(0, 1, q.into()), q as usize, power)), i128::from(number) / power);
        sum = Quaternion {
            trace: sum.trace + factor * x.trace,
            pure: ternary::combination(1, &sum.pure, factor, &x.pure),
        };
    }
    sum
}

/// The Eichler order of a level inside a maximal order, and its basis there.
fn eichler_order(maximal: &Order, level: i64) -> Result<(Order, ternary::Matrix)> {
    let x = ideal_generator(maximal, level);
    let generators = maximal.basis().map(|element| maximal.multiply(&element, &x).pure);
    maximal.canonical_order(triangular_basis(generators, Some(level.into())), 1)
}

/// An element of Q_(p^2) (x) Q_(p^2), with the two factors made one.
fn collapsed(value: &Value) -> Local {
    let generator = unramified(value.constant.constant.field());
    &value.constant + &value.linear * generator.element(generator.field.integer(0), generator.field.integer(1))
}

/// The inverse of a number. Its power of p is taken out first, or its norm would lose that many digits twice.
pub fn inverse(x: &Local) -> Trial<Local> {
    let exponent = x.valuation();
    Ok(x.map(|part| part.shifted(-exponent)).inverted()?.map(|part| part.shifted(-exponent)))
}

pub fn polynomial_at(f: &Polynomial, x: &Local) -> Local {
    let field = x.constant.field();
    let zero = unramified(field).integer(0);
    f.coefficients().iter().rev().fold(zero, |value, c| (value * x).plus_scalar(&field.large_integer(c)))
}

/// The value of a function at a point (x, Y_1, ...).
pub fn function_at(function: &Function, point: &[Local]) -> Trial<Local> {
    let mut sum = unramified(point[0].constant.field()).integer(0);
    for (monomial, f) in &function.terms {
        sum = sum + monomial.select(&point[1..]).fold(polynomial_at(f, &point[0]), |term, y| term * y);
    }
    Ok(sum * inverse(&polynomial_at(&function.denominator, &point[0]))?)
}

/// Whether the square root of one number can be told from its opposite by that of another.
fn is_close(a: &Local, b: &Local) -> bool {
    (a - b).valuation() >= b.valuation() + if a.constant.field().radix.prime == 2 { 3 } else { 1 }
}

/// The square root of a number that is close to an approximation, by Newton's iteration.
fn root_near(square: &Local, approximation: &Local) -> Trial<Local> {
    let field = square.constant.field();
    if !is_close(&(approximation * approximation), square) {
        return Err(Fault::TooFewDigits);
    }
    let (half, mut root) = (field.integer(2).inverse()?, approximation.clone());
    for _ in 0..=field.integer(0).precision().ilog2() + 1 {
        root = (&root + square * inverse(&root)?).scaled(&half);
    }
    Ok(root)
}

/// The first digits of the square root that comes first in a fixed order.
fn first_root(square: &Local) -> Trial<Local> {
    let (field, exponent) = (square.constant.field(), square.valuation());
    if square.precision() < exponent + 4 {
        return Err(Fault::TooFewDigits);
    }
    let size = i128::from(field.radix.prime.max(4));
    let digit = |n: i128| field.integer(n).shifted(exponent.div_euclid(2));
    let mut roots = (1..size * size).map(|code| square.like(digit(code % size), digit(code / size)));
    roots.find(|root| is_close(&(root * root), square)).ok_or(Fault::Contradiction("a point of a cover is not on it"))
}

impl<'a> Sampler<'a> {
    pub fn new(parametrisation: &'a dyn Parametrisation, shape: &'a Shape) -> Trial<Self> {
        let (atlas, graph) = (parametrisation.atlas(), parametrisation.atlas().graph);
        let maximal = Embedding::eichler_order(graph.discriminant / graph.prime, 1)?.canonical()?.target;
        let (order, basis) = eichler_order(&maximal, graph.level)?;
        let (isometry, scale) = (ternary::adjugate(&basis), ternary::determinant(&basis));
        let vertex = graph.vertices.iter().position(|vertex| vertex.order == order);
        let vertex = vertex.ok_or(Fault::Contradiction("an Eichler order is no vertex of its graph"))?;
        let transition = Chart::new(atlas.field(), &maximal)?.transition(&atlas.charts[vertex], &isometry, scale);
        Ok(Self { parametrisation, shape, vertex, transition })
    }

    pub fn field(&self) -> &'static PadicField {
        self.parametrisation.atlas().field()
    }

    /// A sample of the disc of radius p^-`depth`. The first is the base point, and the others are evenly spread.
    pub fn germ(&self, index: usize, depth: i64) -> Germ {
        let (graph, field) = (self.parametrisation.atlas().graph, self.field());
        let (p, generator) = (i128::from(graph.prime), unramified(field));
        let (mut parts, mut rest, mut unit) = ([0, 0], index as i128, 1);
        while rest > 0 {
            parts = [parts[0] + rest % p * unit, parts[1] + rest / p % p * unit];
            (rest, unit) = (rest / (p * p), unit * p);
        }
        // The base point has no meaning, so that no function has a zero or a pole there.
        let base = [0x5851_f42d_4c95_7f2d, 1 + p * 0x1405_7b7e_f767_814f];
        let [a, b] = [0, 1].map(|i| &field.integer(base[i]) + &field.integer(parts[i]).shifted(depth));
        let [centre, antipode] =
            [[generator.element(a, b), generator.integer(1)], [1, 0].map(|n| generator.integer(n))]
                .map(|z| self.transition.image(&z));
        // The vector of a germ only tells that the point is not on an edge.
        let form = &graph.vertices[self.vertex].order.form;
        let vector = short_vectors().find(|v| form.value(v) % p != 0).expect("the form is primitive at p");
        Germ { vertex: self.vertex, vector, involution: Involution::ONE, centre, antipode }
    }

    /// On a cover of a line, the x that the presentation started from, and the values of any further functions.
    pub fn abscissa(&self, presentation: &Presentation, germ: &Germ) -> Trial<(Local, Vec<Local>)> {
        let values = self.parametrisation.values(&self.parametrisation.series(germ, 1)?, CHOICE)?;
        let values: Matrix<Local> = crate::arith::matrix::map(&values.ok_or(Fault::TooFewDigits)?, collapsed);
        let further = values[1..].iter().map(|pair| Ok(&pair[0] * inverse(&pair[1])?)).collect::<Trial<_>>()?;
        // The first function is a quotient of two linear polynomials in x.
        let [top, bottom] = self.parametrisation.functions(presentation, CHOICE)[0].as_forms();
        let [constant, slope] = [0, 1].map(|power| {
            let [a, b] = [&top, &bottom].map(|f| self.field().large_integer(f.polynomial.coefficient(power)));
            values[0][1].scaled(&a) - values[0][0].scaled(&b)
        });
        Ok((-&constant * inverse(&slope)?, further))
    }

    /// The depth of a disc on which no Y comes near its opposite.
    pub fn depth(&self) -> Trial<i64> {
        let Shape::Covers(form) = self.shape else { return Ok(1) };
        let covers = form.presentation.origin();
        let squares = |index: usize, depth: i64| -> Trial<Vec<Local>> {
            let (x, _) = self.abscissa(&form.presentation, &self.germ(index, depth))?;
            Ok(covers.iter().map(|cover| polynomial_at(cover, &x)).collect())
        };
        if covers.is_empty() {
            return Ok(1);
        }
        let base = squares(0, 1)?;
        'depths: for depth in 1..self.field().radix.width as i64 + 8 {
            for index in 1..PROBES {
                if !squares(index, depth)?.iter().zip(&base).all(|(own, first)| is_close(own, first)) {
                    continue 'depths;
                }
            }
            // Over a small residue field a function can be 1 or -1 at every probe without being constant.
            return Ok(depth + i64::from(self.field().radix.prime <= 3));
        }
        Err(Fault::TooFewDigits)
    }

    /// At so many samples, the coordinates of a canonical model, or the x and the Y's that a presentation started from.
    pub fn points(&self, count: usize, depth: i64) -> Trial<Matrix<Local>> {
        let mut points: Matrix<Local> = Vec::new();
        for index in 0..count {
            progress::advance(index, count);
            let germ = self.germ(index, depth);
            let Shape::Covers(form) = self.shape else {
                points.push(self.parametrisation.series(&germ, 1)?.iter().map(|terms| collapsed(&terms[0])).collect());
                continue;
            };
            let (x, further) = self.abscissa(&form.presentation, &germ)?;
            let mut point = vec![x];
            for (place, cover) in (1..).zip(form.presentation.origin()) {
                let square = polynomial_at(cover, &point[0]);
                let near = points.first().map_or_else(|| first_root(&square), |base| Ok(base[place].clone()))?;
                point.push(root_near(&square, &near)?);
            }
            // A further function tells a sign that is no matter of choice, and is odd in the first Y.
            for (function, value) in self.parametrisation.functions(&form.presentation, CHOICE)[1..].iter().zip(further)
            {
                if index == 0 && !(function_at(function, &point)? - &value).may_be_zero() {
                    point[1] = -&point[1];
                }
                if !(function_at(function, &point)? - value).may_be_zero() {
                    return Err(Fault::Contradiction("a point of the upper half plane is not on its model"));
                }
            }
            points.push(point);
        }
        Ok(points)
    }
}
