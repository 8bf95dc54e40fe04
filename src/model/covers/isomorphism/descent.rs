//! Isomorphisms and rational points of curves of genus 1, by 2-descent (Cassels, *Lectures on Elliptic Curves*).
//!
//! A double cover of a conic, of genus 1, is a 2-covering of its Jacobian E: y^2 = x^3 + ax + b. With t a root of that
//! cubic, it is z X^2 = x - t, for a unit z and an unknown X in the algebra L = Q\[t\]. Translation by a point P of E
//! multiplies z by x(P) - t, up to squares. So two such curves are isomorphic exactly when their z differ by the class
//! of a rational point, and one has a rational point exactly when its z is such a class. A positive answer comes with
//! a map or a point. A negative one needs all of E(Q)/2E(Q).

use std::array::from_fn;

use super::combination;
use super::cubic_algebra::Element;
use crate::arith::binary_form::{BinaryForm, ProjectivePoint};
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Rational, big};
use crate::error::{Error, Result, certify};
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::pari;

/// A rational point of E other than the origin.
type Point = [Rational; 2];

/// An element of L with functions as its coefficients.
type Variable = [Function; 3];

/// An elliptic curve, with what is known of E(Q)/2E(Q).
pub struct Descent {
    a: Rational,
    b: Rational,
    root: Element,
    /// One point from each class that is known. None is the origin.
    points: Vec<Option<Point>>,
    /// The rank, if it is proved and those are all the classes.
    pub rank: Option<usize>,
}

/// A curve in the form z X^2 = x - t.
struct Covering {
    z: Element,
    /// It takes X to the coordinates V of the conic, divided by the Y of the double cover.
    frame: Matrix<Rational>,
}

fn degenerate() -> Error {
    Error::CheckFailed("a 2-covering of an elliptic curve is degenerate".into())
}

/// The coordinates V, which are (x^2, x, 1) for one cover and (x, 1, Y1) for two conics.
fn conic_coordinates(covers: usize) -> Variable {
    let power = |k: usize| Function::polynomial(Polynomial::x().pow(k));
    if covers == 1 { [power(2), power(1), power(0)] } else { [power(1), power(0), Function::y(0, 1)] }
}

/// The Gram matrices in V of the conic, and of the square of the last Y.
fn gram_matrices(covers: &[Polynomial]) -> Option<[Element; 2]> {
    let gram = |[xx, xy, yy, yz, zz, xz]: [Rational; 6]| {
        let [xy, yz, xz] = [xy, yz, xz].map(|c| c / Rational::from(2));
        Element(vec![vec![xx, xy.clone(), xz.clone()], vec![xy, yy, yz.clone()], vec![xz, yz, zz]])
    };
    let from_top = |f: &Polynomial, degree: usize| -> [Rational; 6] {
        from_fn(|i| degree.checked_sub(i).map_or(Rational::ZERO, |power| f.coefficient(power).clone().into()))
    };
    match covers {
        [f] if (3..=4).contains(&f.degree()) => {
            Some([gram([0, 0, -1, 0, 0, 1].map(Rational::from)), gram(from_top(f, 4))])
        }
        [q, g] if q.degree().max(g.degree()) <= 2 => {
            Some([&gram(from_top(q, 2)) + &gram([0, 0, 0, 0, -1, 0].map(Rational::from)), gram(from_top(g, 2))])
        }
        _ => None,
    }
}

/// The image of a row of functions under a matrix.
fn transformed(row: &Variable, rows: &[Vec<Rational>]) -> Variable {
    from_fn(|j| combination(rows.iter().map(|row| &row[j]), row))
}

fn constant(c: &Rational) -> Function {
    combination([c], &[Function::polynomial(Polynomial::one())])
}

impl Descent {
    /// For the curve y^2 = x^3 + ax + b of a cubic.
    pub fn new(cubic: &Polynomial) -> Result<Self> {
        let found = pari::mordell_weil([1, 0].map(|power| cubic.coefficient(power).clone()))?;
        let [a, b] = [1, 0].map(|power| Rational::from(cubic.coefficient(power).clone()));
        let mut descent = Self { root: Element::root(&a, &b), a, b, points: vec![None], rank: None };
        for point in found.points {
            let [x, y] = &point;
            certify!(y.pow(2) == x.pow(3) + &descent.a * x + &descent.b, "a point is not on its elliptic curve");
            if descent.point_of_class(&descent.class(Some(&point)))?.is_none() {
                let sums: Vec<Option<Point>> =
                    descent.points.iter().map(|other| Some(sum(&point, other.as_ref()))).collect();
                descent.points.extend(sums);
            }
        }
        let two_torsion = 1 + BinaryForm::new(cubic.clone(), 3).rational_roots()?.len();
        let bound = two_torsion << found.rank_bound;
        certify!(descent.points.len() <= bound, "an elliptic curve has more points than its rank allows");
        descent.rank = (descent.points.len() == bound).then_some(found.rank_bound);
        Ok(descent)
    }

    /// Zero, except at a point of order 2: there it is the quotient of the cubic by t - x, which fills the place where
    /// x - t vanishes.
    fn filler(&self, [x, y]: &Point) -> [Rational; 3] {
        if y.is_zero() { [x.pow(2) + &self.a, x.clone(), Rational::ONE] } else { from_fn(|_| Rational::ZERO) }
    }

    /// x - t, and 1 at the origin.
    fn difference(&self, point: Option<&Point>) -> Element {
        point.map_or(Element::scalar(&Rational::ONE), |[x, _]| self.root.polynomial(&[x.clone(), -Rational::ONE]))
    }

    /// The unit of L that a point stands for, up to squares.
    fn class(&self, point: Option<&Point>) -> Element {
        &self.difference(point) + &self.root.polynomial(&point.map_or(Vec::new(), |point| self.filler(point).to_vec()))
    }

    /// A known point whose class times a unit is a square, and the root.
    fn point_of_class(&self, z: &Element) -> Result<Option<(Option<&Point>, Element)>> {
        for point in self.points.iter().map(Option::as_ref) {
            if let Some(root) = (z * &self.class(point)).square_root(&self.root)? {
                return Ok(Some((point, root)));
            }
        }
        Ok(None)
    }

    /// None unless the covers are a cubic, a quartic or two conics, with this Jacobian.
    fn covering(&self, covers: &[Polynomial]) -> Option<Covering> {
        // 1. If the conic has a square determinant, the Jacobian is y^2 = the characteristic polynomial of the pencil.
        let [conic, square] = gram_matrices(covers)?;
        let conic = conic.scaled(&conic.symmetric_functions()[2]);
        let pencil = &square * &conic.inverse()?;
        let pencil = pencil.polynomial(&[pencil.symmetric_functions()[0].clone() / Rational::from(-3), Rational::ONE]);
        let [_, a, minus_b] = pencil.symmetric_functions();

        // 2. Scaling Y by u makes that the cubic of E.
        let b = -minus_b;
        let u = match (a.is_zero(), b.is_zero()) {
            (true, _) => big::rational_root(&(&self.b / &b), 6),
            (_, true) => big::rational_root(&(&self.a / &a), 4),
            _ if self.a.is_zero() => None,
            _ => big::rational_root(&(&self.b * &a / (&self.a * &b)), 2),
        };
        let u = u.filter(|u| u.pow(4) * &a == self.a && u.pow(6) * &b == self.b)?;
        let pencil = pencil.scaled(&u.pow(2));

        // 3. The space of V is L, from a cyclic vector on. The conic is minus the coefficient of t^2 in z X^2.
        let orbit = |k: i64| {
            let start = [1, k, k * k].map(Rational::from).to_vec();
            std::iter::successors(Some(start), |v| Some(matrix::combination(v, &pencil.0))).take(3).collect::<Vec<_>>()
        };
        let frame = (0..7).map(orbit).find(|frame| matrix::inverse(frame).is_some())?;
        let pairings = matrix::combination(&matrix::combination(&frame[0], &conic.0), &matrix::transpose(&frame));
        let z = self.root.polynomial(&[-&pairings[2] - &self.a * &pairings[0], -&pairings[1], -&pairings[0]]);
        Some(Covering { z, frame: matrix::map(&frame, |entry| entry * &u) })
    }

    fn product(&self, field: FunctionField, first: &Variable, second: &Variable) -> Variable {
        let term = |c: &Function, v: &Variable| -> Variable { from_fn(|j| field.multiply(c, &v[j])) };
        first.iter().rev().fold(from_fn(|_| constant(&Rational::ZERO)), |value, c| {
            let [shifted, added] = [transformed(&value, &self.root.0), term(c, second)];
            from_fn(|j| shifted[j].plus(&added[j]).reduced())
        })
    }

    /// For z X^2 = x - t: an X' with X'^2 = z (class of P) (x' - t), where x' belongs to the translate by P.
    ///
    /// The chord through the two points has the square (x - t)(x(P) - t)(x' - t) at t, and X' is the chord over X.
    fn translated(&self, field: FunctionField, z: &Element, unknown: &Variable, point: &Point) -> Result<Variable> {
        // 1. The inverse of X by cofactors, and the point (x, y) of E.
        let second = transformed(unknown, &self.root.0);
        let rows = [unknown.clone(), second.clone(), transformed(&second, &self.root.0)];
        let cofactors: Variable = from_fn(|i| {
            let [u, v] = [&rows[(i + 1) % 3], &rows[(i + 2) % 3]];
            field.multiply(&u[1], &v[2]).minus(&field.multiply(&u[2], &v[1])).reduced()
        });
        let [norm, ..] = self.product(field, unknown, &cofactors);
        let [x, ..] = transformed(&self.product(field, unknown, unknown), &z.0);
        let root_of_norm = big::rational_root(&z.symmetric_functions()[2], 2).ok_or_else(degenerate)?;
        let y = combination([&root_of_norm], std::slice::from_ref(&norm));

        // 2. The chord.
        let [x0, y0] = point.each_ref().map(constant);
        let slope = field.divide(&y.minus(&y0), &x.minus(&x0))?;
        let chord = [y0.minus(&field.multiply(&slope, &x0)), slope, constant(&Rational::ZERO)];
        let filler = self.filler(point);
        let [a, b, c] = self.product(field, &from_fn(|j| chord[j].plus(&constant(&filler[j]))), &cofactors);
        Ok([field.divide(&a, &norm)?, field.divide(&b, &norm)?, field.divide(&c, &norm)?])
    }

    /// Whether some covers are a cubic, a quartic or two conics, with this Jacobian.
    pub fn applies_to(&self, covers: &[Polynomial]) -> bool {
        self.covering(covers).is_some()
    }

    /// An isomorphism between two curves to which the descent applies, if the known points give one.
    pub fn isomorphism(&self, source: &[Polynomial], target: &[Polynomial]) -> Result<Option<Map>> {
        let [Some(from), Some(to)] = [source, target].map(|covers| self.covering(covers)) else { return Ok(None) };
        let Some((point, root)) = self.point_of_class(&(&from.z * &to.z))? else { return Ok(None) };

        // 1. The X of the source, and then that of the target.
        let field = FunctionField(source);
        let reciprocal = field.divide(&constant(&Rational::ONE), &Function::y(source.len() - 1, 1))?;
        let coordinates = conic_coordinates(source.len()).map(|v| field.multiply(&v, &reciprocal));
        let unknown = transformed(&coordinates, &matrix::inverse(&from.frame).ok_or_else(degenerate)?);
        let inverse_root = root.inverse().ok_or_else(degenerate)?;
        let image = match point {
            None => transformed(&unknown, &(&from.z * &inverse_root).0),
            Some(point) => transformed(&self.translated(field, &from.z, &unknown, point)?, &inverse_root.0),
        };

        // 2. The coordinates of the target.
        let [first, second, third] = transformed(&image, &to.frame);
        let one = constant(&Rational::ONE);
        Ok(Some(if target.len() == 1 {
            Map { x: field.divide(&second, &third)?, y: vec![field.divide(&one, &third)?] }
        } else {
            Map {
                x: field.divide(&first, &second)?,
                y: vec![field.divide(&third, &second)?, field.divide(&one, &second)?],
            }
        }))
    }

    /// The x-coordinate of a rational point on a quartic to which the descent applies, if the known points give one.
    pub fn point(&self, quartic: &Polynomial) -> Result<Option<ProjectivePoint>> {
        let Some(covering) = self.covering(std::slice::from_ref(quartic)) else { return Ok(None) };
        let Some((point, root)) = self.point_of_class(&covering.z)? else { return Ok(None) };
        let unknown = &self.difference(point) * &root.inverse().ok_or_else(degenerate)?;
        let (coordinates, _) = big::clear_denominators(&matrix::combination(&unknown.0[0], &covering.frame));
        let pair = &coordinates[usize::from(!coordinates[2].is_zero())..][..2];
        let content = big::content(pair);
        certify!(!content.is_zero(), "a point of a 2-covering has no coordinates");
        Ok(Some([&pair[0] / &content, &pair[1] / &content]))
    }
}

/// The sum of two points in different classes modulo 2.
fn sum([x, y]: &Point, other: Option<&Point>) -> Point {
    let Some([u, v]) = other else { return [x.clone(), y.clone()] };
    let slope = (y - v) / (x - u);
    let third = slope.pow(2) - x - u;
    let height = slope * (x - &third) - y;
    [third, height]
}
