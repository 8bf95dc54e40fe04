//! Points of the smooth model of a fibre product over F_p and F_(p^2), for an odd prime of good reduction.
//!
//! Above a point of the x-line there are as many points as the sum, over the products of covers that are not ramified
//! there, of the quadratic character of their leading term.

use crate::arith::binary_form::BinaryForm;
use crate::arith::finite_field::FiniteField;
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{PrimeField, Ring};

/// The number of points over a field whose elements are 0, 1, 2, ...
fn count_over<R: Ring<Element: Copy + Into<i64>>>(field: R, elements: &[R::Element], covers: &[Polynomial]) -> i64 {
    let mut symbols = vec![-1; elements.len()];
    elements.iter().for_each(|x| symbols[field.times(x, x).into() as usize] = 1);
    // The character of the leading term of a polynomial at a point, and whether it vanishes there.
    let leading_term = |[f, derivative]: &[FinitePolynomial<R>; 2], x: &R::Element| {
        let value = f.value(x);
        let vanishes = field.is_zero(&value);
        (symbols[if vanishes { derivative.value(x) } else { value }.into() as usize], vanishes)
    };
    let fibre = |forms: &[[FinitePolynomial<R>; 2]], x: &R::Element| {
        let terms = forms.iter().map(|form| leading_term(form, x));
        let (all, alternating) = terms.fold((1, 1), |(all, alternating), (symbol, vanishes)| {
            (all * (1 + symbol), alternating * (1 + if vanishes { -symbol } else { symbol }))
        });
        (all + alternating) / 2
    };
    let reduced = |f: &Polynomial| [f, &f.derivative()].map(|f| FinitePolynomial::reduction(field, f));
    let finite: Vec<_> = covers.iter().map(reduced).collect();
    let at_infinity: Vec<_> =
        covers.iter().map(|f| reduced(&BinaryForm::branch_form(f).reversed().polynomial)).collect();
    elements.iter().map(|x| fibre(&finite, x)).sum::<i64>() + fibre(&at_infinity, &field.zero())
}

/// The number of points over F_p, or for p below 2^7 over F_(p^2).
pub fn count_points(covers: &[Polynomial], p: i64, quadratic: bool) -> i64 {
    if !quadratic {
        return count_over(PrimeField(p), &(0..p).collect::<Vec<_>>(), covers);
    }
    let field = FiniteField::new(p, 2);
    count_over(field, &field.elements().collect::<Vec<_>>(), covers)
}
