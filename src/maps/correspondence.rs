//! A degeneracy map between covers of two star lines, where N = Mq for a prime q that does not divide M.
//!
//! The coordinates x and X of the two lines satisfy F(x, X) = 0, of degree q + 1 in x and 2 in X. The q + 1 points above
//! a sample c give F(x, c) up to a factor. For two samples and their conjugates, the degree in X fixes those factors. No
//! digits are lost to interpolation in x, and the rest is exact: X is a root of that quadratic in the function field of
//! the source, each Y of the target is a square root there, and the base point tells the signs.

use super::ends::Ends;
use super::kernel::kernel;
use super::samples::Sampler;
use super::values::{function_at, polynomial_at, primitive, root_near, with_roots};
use crate::arith::matrix::Matrix;
use crate::arith::padic::{Local, Padic, PadicAlgebra, PadicField};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, recognition};
use crate::error::{Result, fail};
use crate::model::covers::double_covers;
use crate::model::covers::function::{Function, FunctionField, Monomial};
use crate::model::covers::tower::Presentation;
use crate::progress;
use crate::uniformisation::cm_points::confirmed_integers;
use crate::uniformisation::parametrisation::unramified;
use crate::uniformisation::precision::{Fault, Trial};

/// The coefficients of 1, X and X^2 in F.
fn quadratic(samplers: [&Sampler; 2], [source, target]: [&Presentation; 2], prime: i64) -> Trial<[Polynomial; 3]> {
    // 1. Two samples c, and F(x, c) up to a factor.
    let ([from, to], mut nodes, mut fibres) = (samplers, Vec::new(), Vec::new());
    for germ in [0, 1].map(|index| to.germ(index, 1)) {
        let abscissa = |(index, germ)| {
            progress::advance(index, prime as usize + 1);
            Ok(from.abscissa(source, germ)?.0)
        };
        let roots: Vec<Local> = from.fibre(to, &germ, prime)?.iter().enumerate().map(abscissa).collect::<Trial<_>>()?;
        nodes.push(to.abscissa(target, &germ)?.0);
        fibres.push(primitive(&with_roots(&roots)));
    }

    // 2. By Lagrange, F is a sum of two traces. A trace is a linear form over Q_p, and the terms in X^3 cancel.
    let parts = |[a, b]: [&Local; 2]| [&a.constant, &a.linear, &b.constant, &b.linear].map(Padic::clone).to_vec();
    let cubic: Matrix<Padic> = fibres[0].iter().zip(&fibres[1]).map(|(a, b)| parts([a, b])).collect();
    let [traces] = &kernel(&cubic)?[..] else { return Err(Fault::TooFewDigits) };
    let others = [0, 1].map(|j| with_roots(&[nodes[j].conjugate(), nodes[1 - j].clone(), nodes[1 - j].conjugate()]));
    let coefficient = |power: usize, index: usize| {
        Padic::dot(&parts([0, 1].map(|j| &others[j][power] * &fibres[j][index]).each_ref()), traces)
    };
    let length = fibres[0].len();
    let balls: Vec<Padic> = (0..3 * length).map(|place| coefficient(place / length, place % length)).collect();
    let integers = confirmed_integers(&balls)?;
    Ok([0, 1, 2].map(|power| Polynomial::new(integers[power * length..][..length].to_vec())))
}

/// The square root of a polynomial, if there is one over Z, from its leading term down.
fn polynomial_root(f: &Polynomial) -> Option<Polynomial> {
    let mut root = vec![big::exact_root(f.leading(), 2).filter(|_| f.degree().is_multiple_of(2))?];
    let doubled = &root[0] * 2;
    for place in 1..=f.degree() / 2 {
        let known: Integer = root[1..].iter().zip(root[1..].iter().rev()).map(|(a, b)| a * b).sum();
        let rest = f.coefficient(f.degree() - place) - known;
        root.push(big::divides(&doubled, &rest).then(|| rest / &doubled)?);
    }
    Some(Polynomial::new(root.into_iter().rev())).filter(|root| root.pow(2) == *f)
}

/// A square root of a polynomial in the function field of some covers.
fn square_root(covers: &[Polynomial], f: &Polynomial) -> Result<Function> {
    for cover in double_covers(covers) {
        if let Some(root) = polynomial_root(&(f * &cover.polynomial)) {
            return Ok(Function::term(cover.factors, root, &cover.root * &cover.polynomial).reduced());
        }
    }
    fail!(CheckFailed, "a coordinate of the target needs a square root that the source does not have")
}

/// The function (+-first +- second)/denominator that has a given value at a point of some covers. A polynomial can lose
/// all the digits of the point, so it is evaluated at an exact point nearby, with so many times as many digits.
fn with_signs(
    covers: &[Polynomial],
    (parts, denominator): ([Function; 2], Polynomial),
    (point, value): (&[Local], &Local),
    multiple: usize,
) -> Result<Function> {
    let known = value.constant.field();
    let field = PadicField::new(known.radix.prime, known.length * multiple);
    let exact = |x: &Local| {
        let [a, b] = [&x.constant, &x.linear].map(Padic::centre).map(|(n, k)| field.large_integer(&n).shifted(-k));
        unramified(field).element(a, b)
    };
    let values = || -> Trial<[Local; 2]> {
        let mut nearby = vec![exact(&point[0])];
        for (cover, y) in covers.iter().zip(&point[1..]) {
            nearby.push(root_near(&polynomial_at(cover, &nearby[0]), &exact(y))?);
        }
        let scale = polynomial_at(&denominator, &nearby[0]).inverted()?;
        Ok([function_at(&parts[0], &nearby)? * &scale, function_at(&parts[1], &nearby)? * &scale])
    };
    let margin = (recognition::MARGIN_BITS as f64 / (field.radix.prime as f64).log2()) as i64;
    let fits = |[first, second]: &[Local; 2], signs: &[bool; 2]| {
        let [first, second] =
            [(first, signs[0]), (second, signs[1])].map(|(x, plus)| if plus { x.clone() } else { -x });
        let sizes = [&first, &second].into_iter().filter(|x| !x.may_be_zero()).map(Local::valuation).max();
        sizes.is_some_and(|size| (first + second - exact(value)).valuation() >= size + margin)
    };
    let choices = [[true, true], [true, false], [false, true], [false, false]];
    let Some(signs) = values().ok().and_then(|values| choices.into_iter().find(|signs| fits(&values, signs))) else {
        fail!(CheckFailed, "no root of the equation of a map has the value of the base point");
    };
    let [first, second] = [0, 1].map(|i| if signs[i] { parts[i].clone() } else { parts[i].negated() });
    Ok(first.plus(&second).scaled(&Polynomial::one(), &denominator).reduced())
}

/// The x and the Y's that the target started from, as functions on the covers that the source started from.
pub fn coordinates(ends: &Ends, [source, target]: [&Presentation; 2]) -> Result<Vec<Function>> {
    let (prime, covers) = (ends.map.index(), source.origin());
    let ([c, b, a], [from, to]) = ends.with_samplers(2 * prime as usize / 3 + 8, |from, to| {
        Ok((quadratic([&from, &to], [source, target], prime)?, ends.samples(from, to, 1)?))
    })?;
    progress::stage(|| "taking square roots".into());
    let root = square_root(covers, &(&b.pow(2) - &(&a * &c).scaled(&4.into())))?;
    let x = with_signs(covers, ([Function::polynomial(b), root], a.scaled(&2.into())), (&from[0], &to[0][0]), 2)?;

    // The root of g + h, with g a function of x and n^2 = g^2 - h^2, is the sum of roots of (g + n)/2 and (g - n)/2.
    let field = FunctionField(covers);
    let ordinate = |(cover, value): (&Polynomial, &Local)| {
        let (half, factor) = (cover.degree().div_ceil(2), x.denominator.pow(cover.degree() % 2));
        let mut odd =
            Function::new(field.evaluate(cover, &x).scaled(&factor, &Polynomial::one()).terms, Polynomial::one());
        let even = odd.terms.remove(&Monomial::ONE).unwrap_or_default();
        let Some(norm) = polynomial_root(&(&even.pow(2) - &field.multiply(&odd, &odd).part(Monomial::ONE))) else {
            fail!(CheckFailed, "a cover of the target has no square norm on the source");
        };
        let [first, second] = [&even + &norm, &even - &norm].map(|f| square_root(covers, &f.scaled(&2.into())));
        let denominator = x.denominator.pow(half).scaled(&2.into());
        with_signs(covers, ([first?, second?], denominator), (&from[0], value), half + 1)
    };
    let y: Vec<Function> = target.origin().iter().zip(&to[0][1..]).map(ordinate).collect::<Result<_>>()?;
    Ok([vec![x], y].concat())
}
