//! Linear substitution in forms, and whether the result lies in an ideal, exactly over Q.

use std::collections::HashMap;

use crate::arith::Integer;
use crate::arith::form::Form;
use crate::arith::matrix::Matrix;
use crate::error::{Result, fail};
use crate::{limits, pari};

/// The monomials of a degree in some variables, in lexicographic order.
pub fn monomials(variables: usize, degree: usize) -> Vec<Vec<usize>> {
    (0..degree).fold(vec![Vec::new()], |shorter, _| {
        let longer = |monomial: Vec<usize>| {
            (monomial.last().copied().unwrap_or(0)..variables).map(move |last| [&monomial[..], &[last]].concat())
        };
        shorter.into_iter().flat_map(longer).collect()
    })
}

/// Forms up to some degree, as vectors with an entry for each monomial.
struct Dense {
    variables: usize,
    /// For each degree, its monomials.
    monomials: Vec<Vec<Vec<usize>>>,
    /// For each degree, monomial and variable, the position of their product.
    products: Vec<Matrix<usize>>,
}

impl Dense {
    fn new(variables: usize, degree: usize) -> Self {
        let monomials: Vec<_> = (0..=degree).map(|degree| monomials(variables, degree)).collect();
        let products = |pair: &[Vec<Vec<usize>>]| {
            let positions: HashMap<&Vec<usize>, usize> = pair[1].iter().zip(0..).collect();
            let product = |monomial: &[usize], variable: usize| {
                let mut product = [monomial, &[variable]].concat();
                product.sort_unstable();
                positions[&product]
            };
            pair[0].iter().map(|monomial| (0..variables).map(|x| product(monomial, x)).collect()).collect()
        };
        Self { variables, products: monomials.windows(2).map(products).collect(), monomials }
    }

    /// The image of some terms that share their first variables, without so many of those, by Horner's rule.
    fn image(&self, terms: &[(&[usize], &Integer)], shared: usize, rows: &[Vec<Integer>]) -> Vec<Integer> {
        let degree = terms[0].0.len() - shared;
        if degree == 0 {
            return vec![terms[0].1.clone()];
        }
        let mut sum = vec![Integer::ZERO; self.monomials[degree].len()];
        for group in terms.chunk_by(|a, b| a.0[shared] == b.0[shared]) {
            let linear = &rows[group[0].0[shared]];
            let cofactor = self.image(group, shared + 1, rows);
            for (c, positions) in cofactor.iter().zip(&self.products[degree - 1]).filter(|(c, _)| !c.is_zero()) {
                for variable in (0..self.variables).filter(|&variable| !linear[variable].is_zero()) {
                    sum[positions[variable]] += c * &linear[variable];
                }
            }
        }
        sum
    }

    fn substituted(&self, form: &Form, rows: &[Vec<Integer>]) -> Vec<Integer> {
        self.image(&form.terms().collect::<Vec<_>>(), 0, rows)
    }

    /// The product of a form and a monomial.
    fn multiple(&self, form: &Form, factor: &[usize]) -> Vec<Integer> {
        let mut vector = vec![Integer::ZERO; self.monomials[form.degree() + factor.len()].len()];
        for (monomial, coefficient) in form.terms() {
            let variables = monomial.iter().chain(factor).zip(&self.products);
            vector[variables.fold(0, |position, (&x, products)| products[position][x])] = coefficient.clone();
        }
        vector
    }
}

/// Forms, none of them zero, with row i of a square matrix in place of x_i.
#[cfg(test)]
pub fn substituted(forms: &[Form], rows: &[Vec<Integer>]) -> Vec<Form> {
    let dense = Dense::new(rows.len(), forms.iter().map(Form::degree).max().unwrap_or(0));
    let image = |form: &Form| dense.monomials[form.degree()].iter().cloned().zip(dense.substituted(form, rows));
    forms.iter().map(|form| Form::new(image(form))).collect()
}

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
    let dense = Dense::new(variables, highest);
    for degree in (1..=highest).filter(|&degree| forms.iter().any(|form| form.degree() == degree)) {
        let of_degree = forms.iter().filter(|form| form.degree() == degree);
        let images = of_degree.map(|form| dense.substituted(form, rows)).collect();
        let multiples = |form: &Form| -> Matrix<Integer> {
            let factors = degree.checked_sub(form.degree()).map_or(&[][..], |rest| &dense.monomials[rest]);
            factors.iter().map(|factor| dense.multiple(form, factor)).collect()
        };
        if !pari::lie_in_span(images, generators.iter().flat_map(multiples).collect())? {
            return Ok(false);
        }
    }
    Ok(true)
}
