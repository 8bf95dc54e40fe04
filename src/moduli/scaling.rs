//! The freedom to scale the four forms by l^2, l^3, l^5 and l^6, and its use to make them small polynomials.

use std::array::from_fn;
use std::collections::BTreeSet;

use super::siegel::HALF_WEIGHTS;
use crate::arith::big::{self, Factorisation};
use crate::arith::bits::BitSet;
use crate::arith::matrix::Matrix;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational};
use crate::error::Result;
use crate::model::Model;
use crate::model::covers::function::{Function, Monomial};

/// Pairwise coprime factors of which each of some integers is a product, up to sign. They are primes, as far as those
/// can be found.
pub fn coprime_factors(values: impl IntoIterator<Item = Integer>) -> Result<Vec<Integer>> {
    let mut pending: Vec<Integer> = values.into_iter().map(|value| big::abs(&value)).collect();
    let mut coprime: Vec<Integer> = Vec::new();
    while let Some(value) = pending.pop() {
        if value <= Integer::ONE {
            continue;
        }
        match coprime.iter().position(|other| !big::gcd(other, &value).is_one()) {
            None => coprime.push(value),
            Some(index) => {
                let other = coprime.swap_remove(index);
                let common = big::gcd(&other, &value);
                pending.extend([big::split_off(&other, &common).1, big::split_off(&value, &common).1, common]);
            }
        }
    }
    let mut factors = Vec::new();
    for value in coprime {
        let Factorisation { primes, composite } = Factorisation::of(&value)?;
        factors.extend(primes.into_iter().chain(composite).map(|(factor, _)| factor));
    }
    factors.sort_unstable();
    Ok(factors)
}

/// The largest divisor of an integer, which is not zero, whose primes divide another.
pub fn part_at(n: &Integer, primes: &Integer) -> Integer {
    let (mut rest, mut common) = (big::abs(n), big::gcd(n, primes));
    while !common.is_one() {
        rest = big::split_off(&rest, &common).1;
        common = big::gcd(&rest, &common);
    }
    big::abs(n) / rest
}

/// The least positive l that makes some fractions integers, when each is multiplied by l to its weight.
pub fn integral_scale(values: &[Rational; 4], weights: [usize; 4]) -> Result<Rational> {
    let parts = || values.iter().zip(weights).filter(|(value, _)| !value.is_zero()).map(|(v, k)| (big::parts(v), k));
    let numerators: Vec<Integer> = parts().map(|((numerator, _), _)| numerator).collect();
    let support = parts().fold(big::content(&numerators), |product, ((_, denominator), _)| product * denominator);
    let pieces = parts().flat_map(|((numerator, denominator), _)| [part_at(&numerator, &support), denominator]);
    let mut scale = Rational::ONE;
    for p in coprime_factors(pieces)? {
        let valuation = |n: &Integer| big::split_off(n, &p).0 as i64;
        let slopes = parts().map(|((top, bottom), k)| (valuation(&top) - valuation(&bottom)).div_euclid(k as i64));
        let least = slopes.min().unwrap_or(0);
        scale *= big::ratio(p.pow((-least).max(0) as usize), p.pow(least.max(0) as usize));
    }
    Ok(scale)
}

/// The factors for four forms with given contents, of which the third has the sign of its leading coefficient, that make
/// them integral without a common factor, and that coefficient positive.
pub fn normalising_factors(contents: &[Rational; 4]) -> Result<[Rational; 4]> {
    let scale = integral_scale(contents, HALF_WEIGHTS)? * contents[2].numerator().signum();
    Ok(HALF_WEIGHTS.map(|k| scale.pow(k as isize)))
}

/// About the bits in an X12 of some degree and height once it is scaled by a polynomial with given coefficients.
pub fn cost(degree: usize, multiplier: &[Integer], height: usize) -> f64 {
    degree as f64 * (3.0 * big::log2(&multiplier.iter().map(|c| c * c).sum()) + height as f64)
}

fn least_common_multiple<'a>(polynomials: impl Iterator<Item = &'a Polynomial>) -> Polynomial {
    polynomials.fold(Polynomial::one(), |multiple, f| {
        let common = multiple.gcd(f).scaled(&big::gcd(&multiple.content(), &f.content()));
        &multiple * &f.exact_quotient(&common).expect("a gcd divides")
    })
}

pub fn over_one_denominator(functions: &[Function]) -> Vec<Function> {
    let common = least_common_multiple(functions.iter().map(|f| &f.denominator));
    let widened = |f: &Function| {
        let factor = common.exact_quotient(&f.denominator).expect("it is a multiple");
        f.scaled(&factor, &factor)
    };
    functions.iter().map(widened).collect()
}

/// A linear combination of functions that have one denominator.
pub fn combination<'a>(coefficients: &[Integer], functions: impl IntoIterator<Item = &'a Function>) -> Function {
    let mut functions = functions.into_iter().peekable();
    let denominator = functions.peek().map_or_else(Polynomial::one, |f| f.denominator.clone());
    let pairs = coefficients.iter().zip(functions).filter(|(c, _)| !c.is_zero());
    Function::new(pairs.flat_map(|(c, f)| f.terms.iter().map(move |(&y, part)| (y, part.scaled(c)))), denominator)
}

/// The coefficients of the numerators of some functions that have one denominator.
pub fn coefficient_rows(functions: &[Function]) -> Matrix<Integer> {
    let terms = functions.iter().flat_map(|f| &f.terms);
    let places: BTreeSet<(Monomial, usize)> = terms.flat_map(|(&y, f)| f.terms().map(move |(_, i)| (y, i))).collect();
    let coefficient = |f: &Function, (y, i): &(Monomial, usize)| f.terms.get(y).map(|f| f.coefficient(*i).clone());
    functions.iter().map(|f| places.iter().map(|place| coefficient(f, place).unwrap_or_default()).collect()).collect()
}

/// Twice the monomials in the x and y of a model, by increasing degree up to a bound, where x has the degree 2.
pub fn monomials(model: &Model, most: usize) -> Vec<(usize, Function)> {
    let (covers, mut all) = (model.covers(), Vec::new());
    for y in Monomial::all(covers.len()) {
        let mut monomial = match model.linear_term().filter(|_| !y.is_one()) {
            Some(h) => Function::new([(y, Polynomial::one()), (Monomial::ONE, -h)], Polynomial::one()),
            None => Function::term(y, Polynomial::constant(2), Polynomial::one()),
        };
        for degree in (y.select(&covers).map(Polynomial::degree).sum()..=most).step_by(2) {
            all.push((degree, monomial.clone()));
            monomial = monomial.scaled(&Polynomial::x(), &Polynomial::one());
        }
    }
    all.sort_by_key(|(degree, _)| *degree);
    all
}

/// Four forms on a cover of a line as polynomials with no common factor, neither in x nor in Z. The coefficients are
/// integers in the x and y of the model.
pub fn normalised(model: &Model, mut forms: [Function; 4]) -> Result<[Function; 4]> {
    // 1. A fibre product is singular where two covers vanish, and y_S can have a denominator there.
    while forms.iter().any(|f| f.denominator.degree() > 0) {
        let poles = least_common_multiple(forms.iter().map(|f| &f.denominator)).primitive();
        let simple = poles.exact_quotient(&poles.gcd(&poles.derivative())).expect("a gcd divides");
        forms = from_fn(|k| forms[k].scaled(&simple.pow(HALF_WEIGHTS[k]), &Polynomial::one()).reduced());
    }

    // 2. The common factors in x.
    let parts = forms.iter().flat_map(|f| f.terms.values());
    let common = parts.fold(Polynomial::default(), |g, f| if g.is_one() { g } else { g.gcd(f) });
    for (factor, _) in common.factor()? {
        let divided = |forms: &[Function; 4], k: usize| {
            let power = factor.pow(HALF_WEIGHTS[k]);
            let terms = forms[k].terms.iter().map(|(&y, f)| Some((y, f.exact_quotient(&power)?)));
            Some(Function::new(terms.collect::<Option<Vec<_>>>()?, forms[k].denominator.clone()))
        };
        while let Some(lower) = (0..4).map(|k| divided(&forms, k)).collect::<Option<Vec<_>>>() {
            forms = lower.try_into().expect("there are four");
        }
    }

    // 3. The common factor in Z.
    let factors = normalising_factors(&forms.each_ref().map(|f| {
        let Function { terms, denominator } = model.in_own_coordinates(f);
        let sign = terms.values().next().map_or(Integer::ONE, |f| f.leading().signum());
        big::ratio(
            big::content(terms.values().flat_map(Polynomial::coefficients)) * sign,
            denominator.leading().clone(),
        )
    }))?;
    Ok(from_fn(|k| {
        let (numerator, denominator) = big::parts(&factors[k]);
        forms[k].scaled(&Polynomial::constant(numerator), &Polynomial::constant(denominator)).reduced()
    }))
}
