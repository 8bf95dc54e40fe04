//! Whether the images of some forms lie in an ideal, exactly over Q.

use crate::arith::Integer;
use crate::arith::form::{self, Form};
use crate::error::{Result, fail};
use crate::{limits, pari};

/// Whether some forms, with row i of a square matrix in place of x_i, lie in the ideal of others. No form is zero.
pub fn lie_in_ideal(forms: &[Form], rows: &[Vec<Integer>], generators: &[Form]) -> Result<bool> {
    let variables = rows.len();
    let highest = forms.iter().map(Form::degree).max().unwrap_or(0);
    let size = (1..=highest).fold(1, |size, k| size * (variables + k - 1) / k);
    if size > limits::SUBSTITUTED_MONOMIALS {
        fail!(
            OutOfReach,
            "a map could not be checked by substitution, as the {size} monomials of degree {highest} are above the \
             limit of {}; give only the generators of least degree",
            limits::SUBSTITUTED_MONOMIALS
        );
    }
    let images = form::substituted(forms, rows);
    for degree in (1..=highest).filter(|&degree| images.iter().any(|form| form.degree() == degree)) {
        let monomials = &form::monomials(variables, degree);
        let multiples = generators.iter().filter(|form| form.degree() <= degree).flat_map(|form| {
            let factors = form::monomials(variables, degree - form.degree());
            factors.into_iter().map(move |factor| form.coefficients(&factor, monomials))
        });
        let of_degree =
            images.iter().filter(|form| form.degree() == degree).map(|form| form.coefficients(&[], monomials));
        if !pari::lie_in_span(of_degree.collect(), multiples.collect())? {
            return Ok(false);
        }
    }
    Ok(true)
}
