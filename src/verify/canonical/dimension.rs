//! A proof that some forms vanish on no curve.
//!
//! A projective curve over Q meets every hyperplane, modulo every prime. So there is none if the coordinate ring R of a
//! hyperplane section is zero in some degree. The part R_(d+1) is a quotient of the product of R_d with the linear
//! forms, by the equations and by the relations (al) m = (am) l. Fewer relations leave a larger space, so taking them
//! at random can only lose the proof.

use crate::arith::finite_field::{FiniteField, Residue, Vector};
use crate::arith::form::Form;
use crate::arith::ring::Ring;
use crate::limits;
use crate::linear::{Echelon, unit_vector};
use crate::model::projective::modular::random_residues;

/// Whether the forms are shown to have no zero on some hyperplane modulo p.
pub fn vanish_on_no_curve(variables: usize, forms: &[Form], p: i64) -> bool {
    let field = FiniteField::new(p, 1);
    let mut residues = random_residues(field);
    let mut random = |length: usize| -> Vector { residues.by_ref().take(length).collect() };
    let tensor = |a: &[Residue], l: &[Residue]| -> Vector { l.iter().flat_map(|c| field.scaled(a, c)).collect() };
    let highest = forms.iter().map(Form::degree).max().unwrap_or(0);
    // For each degree d, the dimension of R_d, and the products of the variables with the basis of the degree below.
    let mut dimensions = vec![1];
    let mut products: Vec<Vec<Vector>> = vec![Vec::new()];
    for degree in 1.. {
        let below = dimensions[degree - 1];
        let width = below * variables;
        if width > limits::SECTION_MONOMIALS {
            return false;
        }
        let mut relations = Echelon::new(field, width);
        if degree == 1 {
            relations.insert(&random(variables));
        }
        for form in forms.iter().filter(|form| form.degree() == degree) {
            let mut row = vec![0; width];
            for (monomial, coefficient) in form.terms() {
                let times = |a: Vector, d: usize| {
                    field.combination(&a, &products[d][monomial[d - 1] * a.len()..], dimensions[d])
                };
                let cofactor = (1..degree).fold(unit_vector(field, 1, 0), times);
                for (entry, c) in row[monomial[degree - 1] * below..].iter_mut().zip(cofactor) {
                    *entry = field.multiply_add(&c, &field.image(coefficient), entry);
                }
            }
            relations.insert(&row);
        }
        // A random relation is new with high probability, as long as any is.
        let mut misses = if degree == 1 { 0 } else { 3 };
        while misses > 0 {
            let [a, l, m] = [dimensions[degree - 2], variables, variables].map(&mut random);
            let side = |l, m| tensor(&field.combination(&tensor(&a, l), &products[degree - 1], below), m);
            misses -= usize::from(relations.insert(&field.difference(&side(&l, &m), &side(&m, &l))).is_none());
        }
        let quotient = relations.quotient();
        if quotient.basis.is_empty() || degree > highest.max(3) && quotient.basis.len() >= below {
            return quotient.basis.is_empty();
        }
        dimensions.push(quotient.basis.len());
        products.push(quotient.images);
    }
    false
}
