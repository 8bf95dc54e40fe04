//! Curves as covers of a line: their function fields, normal forms, isomorphisms and points.
//!
//! Such a curve is a list of *covers*: squarefree polynomials F_i, which stand for the smooth curve Y_i^2 = F_i(x). The
//! line has none. For y^2 + hy = f with h not zero, Y = 2y + h and F = 4f + h^2.

pub mod birational;
pub mod comparison;
pub mod conic;
pub mod elliptic;
pub mod equation;
pub mod function;
pub mod isomorphism;
pub mod local_points;
pub mod normal_form;
pub mod points;
pub mod quadrics;
pub mod search;
#[cfg(test)]
mod tests;
pub mod tower;

use function::Monomial;

use crate::arith::big;
use crate::arith::binary_form::BinaryForm;
use crate::arith::polynomial::Polynomial;
use crate::error::Result;

/// The double cover Y^2 = `polynomial` inside a fibre product: the product of some of its Y_i, divided by `root`.
#[derive(Clone, Debug)]
pub struct DoubleCover {
    /// The product of the Y_i.
    pub factors: Monomial,
    pub polynomial: Polynomial,
    pub root: Polynomial,
}

/// All the double covers of the x-line inside a fibre product.
pub fn double_covers(covers: &[Polynomial]) -> Vec<DoubleCover> {
    let mut all = vec![DoubleCover { factors: Monomial::ONE, polynomial: Polynomial::one(), root: Polynomial::one() }];
    for (index, cover) in covers.iter().enumerate() {
        for position in 0..all.len() {
            let DoubleCover { factors, polynomial, root } = &all[position];
            let common = polynomial.gcd(cover).scaled(&big::gcd(&polynomial.content(), &cover.content()));
            let [first, second] = [polynomial, cover].map(|f| f.exact_quotient(&common).expect("a gcd divides"));
            all.push(DoubleCover {
                factors: *factors * Monomial::y(index),
                polynomial: &first * &second,
                root: root * &common,
            });
        }
    }
    all.split_off(1)
}

/// The genus of Y^2 = F(x), for a squarefree F that is not constant.
pub fn cover_genus(f: &Polynomial) -> usize {
    f.degree().saturating_sub(1) / 2
}

/// The genus of a fibre product is the sum of the genera of its double covers.
pub fn genus(covers: &[Polynomial]) -> usize {
    double_covers(covers).iter().map(|double| cover_genus(&double.polynomial)).sum()
}

/// The factors of the branch locus of some covers on the x-line.
pub fn branch_factors(covers: &[Polynomial]) -> Vec<BinaryForm> {
    BinaryForm::coprime_basis(&covers.iter().map(BinaryForm::branch_form).collect::<Vec<_>>())
}

/// The squarefree form whose roots are all the branch points of some covers.
pub fn branch_locus(covers: &[Polynomial]) -> BinaryForm {
    BinaryForm::product(&branch_factors(covers))
}

/// (c, s) with f = c s^2, where c has no repeated root and a squarefree content.
pub fn split_square(f: &Polynomial) -> Result<(Polynomial, Polynomial)> {
    let (rest, root) = f.split_square();
    let scale = big::split_square(&rest.content())?.1;
    Ok((rest.divided(&scale.pow(2)), root.scaled(&scale)))
}

/// f divided by the largest square in its content.
pub fn without_square_content(f: &Polynomial) -> Result<Polynomial> {
    Ok(f.divided(&big::split_square(&f.content())?.1.pow(2)))
}
