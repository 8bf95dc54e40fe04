//! The parametrisation of a model from the expansions.
//!
//! In genus 1 the coordinates are those of the star curve, as a Tate curve. Otherwise they are the differentials. They
//! are known up to one common sign, which on a cover of a line is that of y. It is chosen so that the first CM locus
//! that is not symmetric has the lesser polynomial.

use super::Expansions;
use super::basis::Basis;
use super::elliptic::Elliptic;
use super::hyperelliptic::{Hyperelliptic, Progression};
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Local, PadicAlgebra};
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::DecimalDigits;
use crate::arith::{Rational, small};
use crate::error::Result;
use crate::limits;
use crate::model::Shape;
use crate::model::covers::function::{Function, Map, Monomial};
use crate::model::covers::tower::Presentation;
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::embedding::Locus;
use crate::uniformisation::charts::Atlas;
use crate::uniformisation::cm_points::Evaluated;
use crate::uniformisation::germ::Germ;
use crate::uniformisation::parametrisation::{
    Parametrisation, Task, Value, may_be_zero, normalised, product, unramified,
};
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::precision::{Fault, Trial};

enum Kind<'a> {
    /// With the y of the star curve, as a function on the covers that the model started from.
    Elliptic(Box<Elliptic<'a>>, Function),
    Hyperelliptic(Hyperelliptic),
    Canonical,
}

struct Differentials<'a> {
    basis: &'a Basis<'a>,
    kind: Kind<'a>,
    /// Whether an involution changes the sign of y alone, so that x tells a locus.
    is_symmetric: bool,
    /// The sign of y.
    sign: i64,
}

/// The first coefficients of some series that are not all zero, unless the second of them is.
fn leading(series: &[Vec<Value>]) -> Option<Vec<Value>> {
    let first = matrix::transpose(series).into_iter().find(|terms| !terms.iter().all(may_be_zero))?;
    normalised(&[first]).pop().filter(|values| !may_be_zero(&values[1]))
}

fn combination(coefficients: &[Rational], series: &[Vec<Value>]) -> Trial<Vec<Value>> {
    let mut sum: Vec<Value> = series[0].iter().map(Value::zero).collect();
    for (coefficient, one) in coefficients.iter().zip(series) {
        let factor = one[0].constant.constant.field().rational(coefficient)?;
        sum.iter_mut().zip(one).for_each(|(total, value)| *total = &*total + value.scaled(&factor));
    }
    Ok(sum)
}

impl Differentials<'_> {
    fn orient(&mut self) -> Trial<()> {
        let curve = &self.basis.setting.curve;
        let has_points = |locus: &Locus| locus.multiplicity(curve.discriminant(), &curve.prime_powers) > 0;
        for locus in QuadraticOrder::all().map(Locus::whole).filter(has_points).take(limits::EXPANDED_CM_POINTS) {
            let evaluated = Evaluated::new(self, &StarLocus::new(&self.basis.setting.graph, locus)?)?;
            for choice in [2, 3] {
                let mut with_sign = |sign: i64| -> Trial<_> {
                    self.sign = sign;
                    Ok(evaluated.recognise(self, choice)?.map(|forms| forms[1].polynomial.primitive()))
                };
                match (with_sign(-1)?, with_sign(1)?) {
                    (Some(minus), Some(plus)) if plus == minus => break,
                    (Some(minus), Some(plus)) => {
                        self.sign = plus.cmp(&minus) as i64;
                        return Ok(());
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// The values of s = 1/(x - c), and of y s^(g + 1), which is -ds over the differential (x - c)^(g - 1) dx/y.
    fn hyperelliptic_values(
        &self,
        curve: &Hyperelliptic,
        series: &[Vec<Value>],
        c: i64,
    ) -> Trial<Option<Matrix<Value>>> {
        // The first term of a progression times (x - c)^n, where n is the greatest exponent less a number.
        let recentred = |progression: &Progression, less: usize| {
            let power = Polynomial::new([-c, 1]).pow(progression.len() - 1 - less);
            let coefficients: Vec<Rational> = power.coefficients().iter().map(|c| c.clone().into()).collect();
            combination(&matrix::product(&[coefficients], progression)[0], series)
        };
        let [top, bottom] = [recentred(&curve.line, 1)?, recentred(&curve.line, 0)?];
        if self.is_symmetric {
            return Ok(leading(&[top, bottom]).map(|s| vec![s]));
        }
        let factor = |m: usize| self.atlas().field().integer(i128::from(self.sign) * m as i128);
        let derivative = |f: &[Value]| (1..f.len()).map(|m| f[m].scaled(&factor(m))).collect::<Vec<_>>();
        let times = |f: &[Value], g: &[Value]| product(f, g)[..top.len() - 1].to_vec();
        let terms = times(&top, &derivative(&bottom)).into_iter().zip(times(&bottom, &derivative(&top)));
        let wronskian = terms.map(|(a, b)| a - b).collect();
        let cube = times(&times(&bottom, &bottom), &recentred(&curve.covers[0].differentials, 0)?);
        Ok([leading(&[top, bottom]), leading(&[wronskian, cube])].into_iter().collect())
    }
}

impl Parametrisation for Differentials<'_> {
    fn atlas(&self) -> &Atlas<'_> {
        self.basis.integrals.atlas
    }

    fn characters(&self) -> Vec<Character> {
        if let Kind::Elliptic(..) = self.kind { vec![Character::ONE; 3] } else { self.basis.setting.characters() }
    }

    fn series(&self, germ: &Germ, ramification: usize) -> Trial<Matrix<Value>> {
        let generator = unramified(self.atlas().field());
        let extended = |terms: &Vec<Local>, is_twisted: bool| {
            let unit = if is_twisted { generator.root() } else { generator.integer(1) };
            terms.iter().map(|term| term.map(|part| unit.scaled(part))).collect()
        };
        if let Kind::Elliptic(curve, _) = &self.kind {
            // At the origin, (1 : 0 : 0) makes x and every y + cx infinite.
            let [zero, one] =
                [0, 1].map(|n| germ.centre[0].like(generator.field.integer(n), generator.field.integer(0)));
            let point = curve.point(germ)?.map_or([one.clone(), zero.clone(), zero], |[x, y]| [x, y, one]);
            return Ok(point.into_iter().map(|coordinate| extended(&vec![coordinate], false)).collect());
        }
        // The Wronskian and the cubes of differentials can vanish to a higher order than they do.
        let terms = ramification * if let Kind::Canonical = self.kind { 1 } else { 4 };
        let series = self.basis.series(germ, terms)?;
        Ok(series
            .iter()
            .zip(self.basis.setting.coordinates())
            .map(|(f, space)| extended(f, space.is_twisted))
            .collect())
    }

    fn functions(&self, _: &Presentation, c: i64) -> Vec<Function> {
        let mut functions = match &self.kind {
            Kind::Canonical => Vec::new(),
            Kind::Elliptic(_, y) => vec![Function::x(), y.plus(&Function::polynomial(Polynomial::new([0, c])))],
            Kind::Hyperelliptic(Hyperelliptic { covers, .. }) => {
                let shift = Polynomial::new([-c, 1]);
                let power = shift.pow(covers[0].differentials.len() + 1).scaled(&covers[0].scale);
                vec![
                    Function::quotient(Polynomial::one(), shift),
                    Function::term(Monomial::Y, Polynomial::one(), power),
                ]
            }
        };
        functions.truncate(2 - usize::from(self.is_symmetric));
        functions
    }

    fn values(&self, series: &[Vec<Value>], c: i64) -> Trial<Option<Matrix<Value>>> {
        match &self.kind {
            Kind::Hyperelliptic(curve) => self.hyperelliptic_values(curve, series, c),
            Kind::Elliptic(..) => {
                let [x, second] = [series[0].clone(), combination(&[c.into(), self.sign.into()], series)?];
                Ok(Some([x, second].map(|top| [top, series[2].clone()].concat()).into()))
            }
            // Two linear forms with scattered coefficients, which grow with the number.
            Kind::Canonical => {
                let form = |seed: i64| {
                    let coefficient = |index: usize| small::scatter(seed as usize * limits::GENUS + index) as i64;
                    let reduced = (0..series.len()).map(|index| coefficient(index) % (2 * c * c + 1) - c * c);
                    combination(&reduced.map(Rational::from).collect::<Vec<_>>(), series)
                };
                if series.iter().flatten().all(may_be_zero) {
                    return Err(Fault::TooFewDigits);
                }
                let point = leading(&[&[form(2 * c)?, form(2 * c + 1)?], series].concat());
                Ok(point.filter(|point| !point[1].norm().may_be_zero()).map(|point| vec![point]))
            }
        }
    }
}

impl Expansions {
    /// Runs a task on the parametrisation of the model, from some digits on.
    pub fn parametrise<T>(&self, digits: DecimalDigits, task: Task<T>) -> Result<T> {
        self.with_coordinates(digits, |mut basis| {
            let generator = unramified(basis.integrals.atlas.field());
            let kind = match (&self.shape, self.setting.genus) {
                (Shape::Canonical(_), _) => Kind::Canonical,
                (Shape::Covers(_), 2..) => Kind::Hyperelliptic(Hyperelliptic::new(&mut basis)?),
                (Shape::Covers(_), _) => {
                    let star = Elliptic::new(&basis, &generator)?;
                    let ordinate = star.covering(&self.setting.curve)?.ordinate;
                    Kind::Elliptic(Box::new(star), ordinate)
                }
            };
            let negates_y = |(_, w): &(i64, Map)| w.x == Function::x() && w.y[0] == Function::y(0, -1);
            let is_symmetric = matches!(&kind, Kind::Hyperelliptic(curve)
                if curve.presentation(&self.setting.curve).involutions.iter().any(negates_y));
            let mut differentials = Differentials { basis: &basis, kind, is_symmetric, sign: 1 };
            if matches!(self.shape, Shape::Covers(_)) && !is_symmetric {
                differentials.orient()?;
            }
            task(&differentials)
        })
    }
}
