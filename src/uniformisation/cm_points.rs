//! The CM points on a printed model: evaluate, recognise, substitute.
//!
//! A CM locus is a rational divisor. So for a function a/b, the product over its points of bT - a is proportional to a
//! rational polynomial. On a cover of a line, the points are found exactly as those at which one or two functions are
//! roots of their polynomials. On a canonical model, replacing one factor by a coordinate of its point gives polynomials
//! whose values at a root are that point, and these are put into the equations. The polynomials must predict digits
//! that their recognition did not see, and the points must be as many as Eichler's formula says.

use super::germ::Germ;
use super::parametrisation::{Parametrisation, Value, components, normalised, product};
use super::points::{StarLocus, stabiliser};
use super::precision::{Fault, Trial};
use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::{BitSet, Span};
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Padic, PadicAlgebra};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, recognition};
use crate::model::point::Point;
use crate::model::{Shape, covers, projective};
use crate::progress;
use crate::quaternion::atkin_lehner::{Character, Involution, Subgroup};

/// So many choices of the functions are tried.
const CHOICES: usize = 12;
/// The bits of each coefficient that are kept from the recogniser.
const WITHHELD_BITS: f64 = 32.0;

/// The series of the coordinates at the points of a locus, in sets that are rational over Q_p.
pub struct Evaluated(Vec<Vec<Matrix<Value>>>);

/// The forms of the union of two sets of points: the first rows multiply, and the others obey Leibniz's rule.
fn union<T: PadicAlgebra>(f: &[Vec<T>], g: &[Vec<T>]) -> Matrix<T> {
    let sum = |i: usize| product(&f[0], &g[i]).iter().zip(product(&f[i], &g[0])).map(|(a, b)| a.plus(&b)).collect();
    [product(&f[0], &g[0])].into_iter().chain((1..f.len()).map(sum)).collect()
}

/// The numbers of Q_p to which some values are proportional. That they are is a check on every digit.
fn descended(rows: &[Vec<Value>]) -> Trial<Matrix<Padic>> {
    let all = rows.iter().flatten().flat_map(|value| (0..4).map(move |index| (components(value), index)));
    let (pivot, best) = all.min_by_key(|(parts, index)| parts[*index].valuation()).expect("there is a value");
    let scale = pivot[best].inverse()?;
    let balls = matrix::map(rows, |value| components(value)[best] * &scale);
    for (value, ball) in rows.iter().flatten().zip(balls.iter().flatten()) {
        if components(value).into_iter().zip(pivot).any(|(own, first)| !(own - &(first * ball)).may_be_zero()) {
            return Err(Fault::Contradiction("a set of conjugate points has a polynomial with a part outside Q_p"));
        }
    }
    Ok(balls)
}

/// Whether some integers are proportional to some balls in every digit.
fn agree(integers: &[Integer], balls: &[Padic]) -> bool {
    let Some((first, pivot)) = integers.iter().zip(balls).min_by_key(|(_, ball)| ball.valuation()) else {
        return false;
    };
    let multiple = |ball: &Padic, n: &Integer| ball * &ball.field().large_integer(n);
    integers.iter().zip(balls).all(|(n, ball)| (&multiple(pivot, n) - &multiple(ball, first)).may_be_zero())
}

/// Coprime integers proportional to some balls. They are recognised without the last digits, and must predict those.
pub fn confirmed_integers(balls: &[Padic]) -> Trial<Vec<Integer>> {
    let field = balls[0].field();
    let withheld = (WITHHELD_BITS / (field.radix.prime as f64).log2()).ceil() as i64;
    let blur = field.approximation(&[]).shifted(balls.iter().map(Padic::precision).min().unwrap_or(0) - withheld);
    let integers = recognition::proportional_integers(&balls.iter().map(|ball| ball + &blur).collect::<Vec<_>>());
    integers.filter(|integers| agree(integers, balls)).ok_or(Fault::TooFewDigits)
}

impl Evaluated {
    pub fn new(parametrisation: &dyn Parametrisation, locus: &StarLocus) -> Trial<Self> {
        let (atlas, characters) = (parametrisation.atlas(), parametrisation.characters());
        let all = || Involution::all(atlas.graph.prime_powers.len());
        let kernel: Subgroup = Span::generated_by(all().filter(|&w| characters.iter().all(|chi| chi.value(w) == 1)));
        let mut sets = Vec::new();
        for (index, point) in locus.points.iter().enumerate() {
            progress::advance(index, locus.points.len());
            let fixing = stabiliser(atlas.graph, point.vertex, &point.vector);
            let own = parametrisation.series(&Germ::of(atlas, locus, point), fixing.len())?;
            let conjugate = matrix::map(&own, |value| (-value).plus_scalar(&value.trace()));
            let group = fixing.into_iter().fold(kernel.clone(), |group, w| group.with(w));
            let mut set = Vec::new();
            for series in [own, conjugate].iter().take(point.degree) {
                for w in all().filter(|&w| group.reduce(w) == w) {
                    let signed = |(terms, character): (&Vec<Value>, &Character)| {
                        terms.iter().map(|term| if character.value(w) < 0 { -term } else { term.clone() }).collect()
                    };
                    set.push(series.iter().zip(&characters).map(signed).collect());
                }
            }
            sets.push(set);
        }
        Ok(Self(sets))
    }

    /// For each function a/b, a multiple of the product of the bT - a; and for each coordinate that follows, of the sum
    /// of that product with the coordinate for one factor. None for a bad choice.
    pub fn forms(&self, parametrisation: &dyn Parametrisation, choice: i64) -> Trial<Option<Vec<Matrix<Padic>>>> {
        let linear = |point: &Vec<Value>| -> Matrix<Value> {
            let rest = point[2..].iter().map(|x| vec![x.clone(), x.zero()]);
            [vec![-&point[0], point[1].clone()]].into_iter().chain(rest).collect()
        };
        let mut factors: Matrix<Matrix<Padic>> = Vec::new();
        for set in &self.0 {
            let values = set.iter().map(|series| parametrisation.values(series, choice));
            let Some(values) = values.collect::<Trial<Option<Vec<_>>>>()? else { return Ok(None) };
            let factor = |points: &Vec<Vec<Value>>| {
                descended(&points[1..].iter().fold(linear(&points[0]), |f, x| normalised(&union(&f, &linear(x)))))
            };
            factors.push(matrix::transpose(&values).iter().map(factor).collect::<Trial<_>>()?);
        }
        Ok(matrix::transpose(&factors).into_iter().map(|list| list.into_iter().reduce(|f, g| union(&f, &g))).collect())
    }

    /// The same over Q, one after another.
    pub fn recognise(&self, parametrisation: &dyn Parametrisation, choice: i64) -> Trial<Option<Vec<BinaryForm>>> {
        let Some(functions) = self.forms(parametrisation, choice)? else { return Ok(None) };
        let mut forms = Vec::new();
        for rows in functions {
            let form =
                |coefficients: &[Integer]| BinaryForm::new(Polynomial::new(coefficients.to_vec()), rows[0].len() - 1);
            forms.extend(confirmed_integers(&rows.concat())?.chunks(rows[0].len()).map(form));
        }
        Ok(Some(forms))
    }
}

/// The Galois orbits above a locus of the star curve, which must have so many points in all.
pub fn closed_points(
    parametrisation: &dyn Parametrisation,
    shape: &Shape,
    locus: &StarLocus,
    count: usize,
) -> Trial<Vec<Point>> {
    let evaluated = Evaluated::new(parametrisation, locus)?;
    for choice in (2..).take(CHOICES) {
        let Some(forms) = evaluated.recognise(parametrisation, choice)? else { continue };
        let points = match shape {
            Shape::Covers(form) => {
                let functions = parametrisation.functions(&form.presentation, choice);
                let carried = functions.iter().map(|function| form.presentation.carried(function));
                covers::points::satisfying(form, &carried.collect::<Result<Vec<_>, _>>()?, &forms)?
            }
            Shape::Canonical(_) => {
                let polynomials: Vec<Polynomial> = forms.into_iter().map(|form| form.polynomial).collect();
                projective::points::closed_points(&shape.model().into(), &polynomials[0], &polynomials[1..])?
            }
        };
        // Functions that fail to separate the points give too many on a cover, and too few on a canonical model.
        if points.iter().map(Point::degree).sum::<usize>() == count {
            return Ok(points);
        }
    }
    Err(Fault::Contradiction("the CM points are not as many as Eichler's formula says"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::padic::{Generator, PadicField};

    #[test]
    fn a_locus_must_be_rational_and_predict_the_digits_that_were_withheld() {
        let field = PadicField::new(2, 3);
        let balls = |error: Padic| [field.integer(-1024), &field.integer(2187) + &error];
        assert_eq!(confirmed_integers(&balls(field.integer(0))), Ok(vec![(-1024).into(), 2187.into()]));
        let last_digit = field.integer(1).shifted(field.integer(0).precision() - 12);
        assert_eq!(confirmed_integers(&balls(last_digit.clone())), Err(Fault::TooFewDigits));

        let generator = Generator::of_discriminant(field, -3);
        let value = |part| generator.element(generator.element(field.integer(5), part), generator.integer(0));
        let with_part = |part| descended(&[vec![value(field.integer(0)), value(part)]]).map(|_| ());
        assert_eq!(with_part(field.approximation(&[0])), Ok(()));
        assert!(matches!(with_part(last_digit), Err(Fault::Contradiction(_))));
    }
}
