//! Points of the upper half plane as points of every level at once, and the coordinates of a model there.
//!
//! The upper half plane is that of one maximal order, and each level has a fixed Eichler order inside it, which lies in
//! those of the divisors of the level. The samples fill a small disc round one base point.
//!
//! A model is identified with its curve only up to the involutions, and this is where the choice is made: the base point
//! is taken with the reference orientation of its vertex, and each Y of a cover with a fixed square root there. On a
//! small disc Y is close to that value, which gives its sign at the other samples. The choice for one model depends on
//! no other model, so maps compose.
//!
//! Interpolation from one disc loses a few digits for each sample. A canonical model has no sign to follow, so its
//! samples are spread over the sheets above the disc of a lower level, and lose few.

use super::values::{first_root, function_at, is_close, polynomial_at, primitive, root_near};
use crate::arith::lattice::triangular_basis;
use crate::arith::matrix::Matrix;
use crate::arith::padic::{Local, PadicAlgebra, PadicField};
use crate::arith::small;
use crate::arith::ternary;
use crate::error::Result;
use crate::model::Shape;
use crate::model::covers::tower::Presentation;
use crate::progress;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::embedding::Embedding;
use crate::quaternion::graph::Isogeny;
use crate::quaternion::ideal::LeftIdeal;
use crate::quaternion::order::{Order, Quaternion};
use crate::uniformisation::charts::{Atlas, Chart, Homography};
use crate::uniformisation::germ::Germ;
use crate::uniformisation::parametrisation::{Parametrisation, Value, unramified};
use crate::uniformisation::precision::{Fault, Trial};

/// So many samples must show that a disc is small enough.
const PROBES: usize = 8;
/// The number that chooses the functions of a parametrisation.
const CHOICE: i64 = 2;
/// The bound on the coordinates of the quaternions that choose a sheet.
const SHEET_HEIGHT: i128 = 6;

/// The samples of a parametrisation, in the chart of one vertex.
pub struct Sampler<'a> {
    parametrisation: &'a dyn Parametrisation,
    shape: &'a Shape,
    vertex: usize,
    /// From the chart of the maximal order.
    transition: Homography,
    /// For each sample that is spread, a quaternion in that chart and the isogeny that makes up for it.
    sheets: Vec<(Homography, Isogeny)>,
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

/// The order Z + I for a left ideal I, and its basis in the order around it.
fn suborder(order: &Order, ideal: LeftIdeal) -> Result<(Order, ternary::Matrix)> {
    let generators = order.basis().map(|element| order.multiply(&element, &ideal.generator).pure);
    order.canonical_order(triangular_basis(generators, Some(ideal.norm)), 1)
}

fn maximal_order(atlas: &Atlas) -> Result<Order> {
    Ok(Embedding::eichler_order(atlas.graph.discriminant / atlas.graph.prime, 1)?.canonical()?.target)
}

/// The Eichler order of a level inside a maximal order, and its basis there.
fn eichler_order(maximal: &Order, level: i64) -> Result<(Order, ternary::Matrix)> {
    suborder(maximal, LeftIdeal { generator: ideal_generator(maximal, level), norm: level.into() })
}

/// The vertex of a suborder, and the map to its chart from that of the order around it.
fn locate(atlas: &Atlas, chart: &Chart, (order, basis): (Order, ternary::Matrix)) -> Trial<(usize, Homography)> {
    let vertex = atlas.graph.vertices.iter().position(|vertex| vertex.order == order);
    let vertex = vertex.ok_or(Fault::Contradiction("an Eichler order is no vertex of its graph"))?;
    Ok((vertex, chart.transition(&atlas.charts[vertex], &ternary::adjugate(&basis), ternary::determinant(&basis))))
}

/// An element of Q_(p^2) (x) Q_(p^2), with the two factors made one.
fn collapsed(value: &Value) -> Local {
    let generator = unramified(value.constant.constant.field());
    &value.constant + &value.linear * generator.element(generator.field.integer(0), generator.field.integer(1))
}

impl<'a> Sampler<'a> {
    pub fn new(parametrisation: &'a dyn Parametrisation, shape: &'a Shape) -> Trial<Self> {
        let (atlas, maximal) = (parametrisation.atlas(), maximal_order(parametrisation.atlas())?);
        let own = eichler_order(&maximal, atlas.graph.level)?;
        let (vertex, transition) = locate(atlas, &Chart::new(atlas.field(), &maximal)?, own)?;
        Ok(Self { parametrisation, shape, vertex, transition, sheets: Vec::new() })
    }

    /// Moves so many samples to other points with the same images at a lower level. For an a of prime norm in the order
    /// of that level, the isogeny of its left ideal takes z/a to a point above z.
    pub fn spread(&mut self, level: i64, count: usize) -> Trial<()> {
        let (atlas, graph) = (self.parametrisation.atlas(), self.parametrisation.atlas().graph);
        let maximal = maximal_order(atlas)?;
        let chart = Chart::new(atlas.field(), &maximal)?;
        let (lower, own) = (eichler_order(&maximal, level)?.1, eichler_order(&maximal, graph.level)?.1);
        let entry = |code: usize| small::scatter(code) as i128 % (2 * SHEET_HEIGHT + 1) - SHEET_HEIGHT;
        let element = |code: usize| {
            let lift = maximal.lift(ternary::apply(&[1, 2, 3].map(|place| entry(4 * code + place)), &lower));
            Quaternion { trace: lift.trace + 2 * entry(4 * code), ..lift }
        };
        let is_good = |norm: i64| norm > 1 && graph.discriminant * graph.level % norm != 0 && small::is_prime(norm);
        let sheet = |a: Quaternion| {
            let (norm, index) = (maximal.norm(&a), ternary::determinant(&own));
            let conjugated = |v: ternary::Vector| {
                let doubled = Quaternion { trace: 0, pure: v.map(|c| 2 * c) };
                maximal.multiply(&a.conjugate(), &maximal.multiply(&doubled, &a)).pure.map(|c| c / 2)
            };
            let generator =
                Quaternion { trace: index * a.trace, pure: ternary::apply(&a.pure, &ternary::adjugate(&own)) };
            let isogeny = graph.isogeny(self.vertex, LeftIdeal { generator, norm })?;
            Ok((chart.transition(&chart, &ternary::IDENTITY.map(conjugated), norm), isogeny))
        };
        let elements = (0..).map(element).filter(|a| is_good(maximal.norm(a) as i64));
        self.sheets = elements.take(count).map(sheet).collect::<Result<_>>()?;
        Ok(())
    }

    pub fn field(&self) -> &'static PadicField {
        self.parametrisation.atlas().field()
    }

    /// A sample of the disc of radius p^-`depth`. The first is the base point, and the others are evenly spread.
    pub fn germ(&self, index: usize, depth: i64) -> Germ {
        let field = self.field();
        let (p, generator) = (i128::from(field.radix.prime), unramified(field));
        let (mut parts, mut rest, mut unit) = ([0, 0], index as i128, 1);
        while rest > 0 {
            parts = [parts[0] + rest % p * unit, parts[1] + rest / p % p * unit];
            (rest, unit) = (rest / (p * p), unit * p);
        }
        // The base point has no meaning, so that no function has a zero or a pole there.
        let base = [0x5851_f42d_4c95_7f2d, 1 + p * 0x1405_7b7e_f767_814f];
        let [a, b] = [0, 1].map(|i| &field.integer(base[i]) + &field.integer(parts[i]).shifted(depth));
        let points = [[generator.element(a, b), generator.integer(1)], [1, 0].map(|n| generator.integer(n))];
        match self.sheets.get(index) {
            None => self.germ_at(self.vertex, &self.transition, points.each_ref()),
            Some((element, isogeny)) => self
                .germ_at(self.vertex, &self.transition.after(element), points.each_ref())
                .along(self.parametrisation.atlas(), isogeny),
        }
    }

    /// The germ at a vertex whose centre and antipode are the images of two points.
    fn germ_at(&self, vertex: usize, map: &Homography, points: [&[Local; 2]; 2]) -> Germ {
        let (graph, [centre, antipode]) = (self.parametrisation.atlas().graph, points.map(|z| map.image(z)));
        // The vector of a germ only tells that the point is not on an edge.
        let is_unit = |v: &ternary::Vector| graph.vertices[vertex].order.form.value(v) % i128::from(graph.prime) != 0;
        let vector = short_vectors().find(is_unit).expect("the form is primitive at p");
        Germ { vertex, vector, involution: Involution::ONE, centre, antipode }
    }

    /// Up to the involutions, the q + 1 points above a germ of another curve, whose level lacks the prime q of this one.
    pub fn fibre(&self, below: &Self, germ: &Germ, prime: i64) -> Trial<Vec<Germ>> {
        let lower = below.parametrisation.atlas();
        let (order, chart) = (&lower.graph.vertices[germ.vertex].order, &lower.charts[germ.vertex]);
        let above = |line: ternary::Vector| {
            let inside = suborder(order, LeftIdeal::of_line(order, line, prime))?;
            let (vertex, transition) = locate(self.parametrisation.atlas(), chart, inside)?;
            Ok(self.germ_at(vertex, &transition, [&germ.centre, &germ.antipode]))
        };
        order.form.isotropic_lines(prime).into_iter().map(above).collect()
    }

    /// On a cover of a line, the x that the presentation started from, and the values of any further functions.
    pub fn abscissa(&self, presentation: &Presentation, germ: &Germ) -> Trial<(Local, Vec<Local>)> {
        let values = self.parametrisation.values(&self.parametrisation.series(germ, 1)?, CHOICE)?;
        let values: Matrix<Local> = crate::arith::matrix::map(&values.ok_or(Fault::TooFewDigits)?, collapsed);
        let further = values[1..].iter().map(|pair| Ok(&pair[0] * pair[1].inverted()?)).collect::<Trial<_>>()?;
        // The first function is a quotient of two linear polynomials in x.
        let [top, bottom] = self.parametrisation.functions(presentation, CHOICE)[0].as_forms();
        let [constant, slope] = [0, 1].map(|power| {
            let [a, b] = [&top, &bottom].map(|f| self.field().large_integer(f.polynomial.coefficient(power)));
            values[0][1].scaled(&a) - values[0][0].scaled(&b)
        });
        Ok((-&constant * slope.inverted()?, further))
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
                let point: Vec<Local> =
                    self.parametrisation.series(&germ, 1)?.iter().map(|terms| collapsed(&terms[0])).collect();
                // A linear map needs the differentials of its two ends in one parameter.
                points.push(if self.sheets.is_empty() { point } else { primitive(&point) });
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
