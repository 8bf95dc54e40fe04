//! Functions on a cover of a line, pulled back to a canonical model along a map by quotients of forms.
//!
//! The forms are not reduced by the equations, so their degrees add up.

use super::covers::function::{Function, Monomial};
use crate::arith::Integer;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, fail};
use crate::limits;

fn constant(c: &Integer) -> Form {
    Form::new([(Vec::new(), c.clone())])
}

/// The sum of the products of some pairs of forms.
fn dot<'f>(pairs: impl IntoIterator<Item = (&'f Form, &'f Form)>) -> Form {
    let terms = |(f, g): (&'f Form, &'f Form)| {
        f.terms().flat_map(move |(m, a)| g.terms().map(move |(n, b)| ([m, n].concat(), a * b)))
    };
    Form::new(pairs.into_iter().flat_map(terms))
}

/// The numerator and the denominator of a function of x and the Y's, which are quotients of forms in so many variables.
pub fn pulled_back(function: &Function, quotients: &[[Form; 2]], variables: usize) -> Result<[Form; 2]> {
    let ([top, bottom], ordinates) = (&quotients[0], &quotients[1..]);
    let degree = function.terms.values().chain([&function.denominator]).map(Polynomial::degree).max().unwrap_or(0);
    let used: Vec<usize> = (0..ordinates.len()).filter(|&i| function.terms.keys().any(|y| y.involves(i))).collect();
    let total = degree * bottom.degree() + used.iter().map(|&i| ordinates[i][1].degree()).sum::<usize>();
    let monomials: f64 = (1..variables).map(|i| (total + i) as f64 / i as f64).product();
    if monomials > limits::COMPOSITE_MONOMIALS as f64 {
        fail!(
            OutOfReach,
            "the composite has forms of degree {total} in {variables} variables, and the limit is {} monomials",
            limits::COMPOSITE_MONOMIALS
        );
    }
    let term = |monomial: &Monomial, f: &Polynomial| {
        let (mut value, mut power) = (constant(f.coefficient(degree)), constant(&Integer::ONE));
        for index in (0..degree).rev() {
            power = dot([(&power, bottom)]);
            value = dot([(&value, top), (&power, &constant(f.coefficient(index)))]);
        }
        used.iter().fold(value, |value, &i| dot([(&value, &ordinates[i][usize::from(!monomial.involves(i))])]))
    };
    let (terms, one): (Vec<Form>, _) =
        (function.terms.iter().map(|(y, f)| term(y, f)).collect(), constant(&Integer::ONE));
    Ok([dot(terms.iter().map(|term| (term, &one))), term(&Monomial::ONE, &function.denominator)])
}
