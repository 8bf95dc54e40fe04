//! Ring class fields of conductor 1 and 2, certified without the Riemann hypothesis.
//!
//! PARI's construction assumes that hypothesis, so its answer L is only a candidate. Let the order have class number h
//! and the field K. If L is abelian of degree h over K and has a conductor that divides that of the order, it is the
//! ray class field, which for these conductors is the ring class field.
//!
//! The discriminant of any order of L bounds the conductor. If it is d_K^h up to sign, L/K is unramified. Otherwise 2
//! is inert and h = 3 h_K, and it must be d_K^h 4^(2h/3). Then the exponents at 2 of the conductors of the h characters
//! add up to at most 2h/3. With the ramification index 2 they would add up to at least h, and with an index above 3 to
//! at least 3h/4. So the ramification is tame, and the conductor divides 2.

use std::collections::BTreeSet;

use super::QuadraticOrder;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, small};
use crate::error::{Result, certify, fail};
use crate::pari::{self, Element, NumberField};

/// The value modulo q of an element whose denominator is prime to q, when the generator has some residue.
fn residue(element: &Element, generator: i64, q: i64) -> i64 {
    let numerator = element.numerator.iter().rev().fold(0, |sum, c| (sum * generator + big::residue(c, q)) % q);
    numerator * small::inverse_modulo(big::residue(&element.denominator, q), q) % q
}

/// Whether a field is Galois over Q, and abelian over the quadratic subfield of some square root.
///
/// Modulo a prime at which the polynomial has distinct roots, an automorphism is known by the image of one root.
fn is_abelian_over(field: &NumberField, square_root: &Element, avoided: &Integer) -> Result<bool> {
    let automorphisms = field.automorphisms()?;
    if automorphisms.len() != field.degree() {
        return Ok(false);
    }
    let polynomial = Element::integral(field.polynomial());
    let is_good =
        |&q: &i64| avoided % q != 0 && automorphisms.iter().chain([square_root]).all(|a| &a.denominator % q != 0);
    let with_root = |q: i64| Some((q, (0..q).find(|&x| residue(&polynomial, x, q) == 0)?));
    let (q, root) = small::primes().filter(is_good).find_map(with_root).expect("some prime splits");
    let images: BTreeSet<i64> = automorphisms.iter().map(|sigma| residue(sigma, root, q)).collect();
    let fixes_subfield =
        |sigma: &&Element| residue(square_root, residue(sigma, root, q), q) == residue(square_root, root, q);
    let group: Vec<&Element> = automorphisms.iter().filter(fixes_subfield).collect();
    let product = |sigma: &Element, tau: &Element| residue(sigma, residue(tau, root, q), q);
    Ok(images.len() == field.degree()
        && images.iter().all(|&image| residue(&polynomial, image, q) == 0)
        && 2 * group.len() == field.degree()
        && group.iter().all(|sigma| group.iter().all(|tau| product(sigma, tau) == product(tau, sigma))))
}

impl QuadraticOrder {
    /// The ring class field, as a field over Q, for conductor 1, or conductor 2 in a field of odd discriminant.
    pub fn ring_class_field(self) -> Result<NumberField> {
        let candidate = pari::conjectural_ray_class_field(self.field_discriminant(), self.conductor())?;
        self.certify_ring_class_field(&candidate)?;
        Ok(candidate)
    }

    fn certify_ring_class_field(self, field: &NumberField) -> Result<()> {
        let d = self.field_discriminant();
        let h = self.counted_class_number() as usize;
        let polynomial = Polynomial::new(field.polynomial().to_vec());
        let name = format!("the ring class field of discriminant {}", self.discriminant);

        // 1. Its degree over K.
        certify!(
            field.degree() == 2 * h && matches!(polynomial.factor()?[..], [(_, 1)]),
            "{name} has the wrong degree"
        );
        let Some(root) = field.integer_square_root(d)? else { fail!(CheckFailed, "{name} lacks its quadratic field") };

        // 2. Its conductor.
        let is_ramified = d % 2 != 0 && h == 3 * Self { discriminant: d }.counted_class_number() as usize;
        let expected = Integer::from(-d).pow(h) << if is_ramified { 4 * h / 3 } else { 0 };
        certify!(big::abs(&field.discriminant_of_an_order()?) == expected, "{name} has the wrong discriminant");

        // 3. Its group.
        certify!(is_abelian_over(field, &root, &(polynomial.discriminant() * (2 * d)))?, "{name} is not abelian");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    fn field(coefficients: &[i64]) -> NumberField {
        NumberField::new(Polynomial::new(coefficients.to_vec()).coefficients()).unwrap()
    }

    #[test]
    fn class_fields_are_certified() {
        for (discriminant, degree) in [(-7, 2), (-12, 2), (-39, 8), (-156, 8), (-76, 6), (-140, 12), (-260, 16)] {
            assert_eq!(QuadraticOrder { discriminant }.ring_class_field().unwrap().degree(), degree);
        }
        let subfields = QuadraticOrder { discriminant: -39 }.ring_class_field().unwrap().subfields(4).unwrap();
        assert!(subfields.contains(&field(&[1, 1, -1, -1, 1])));
    }

    #[test]
    fn other_fields_are_refused() {
        // The Hilbert class field of -20 is Q(sqrt -5, sqrt -1), with the polynomial x^4 + 3x^2 + 1.
        let certify =
            |coefficients: &[i64]| QuadraticOrder { discriminant: -20 }.certify_ring_class_field(&field(coefficients));
        assert_eq!(certify(&[1, 0, 3, 0, 1]), Ok(()));
        for (wrong, cause) in [
            (&[5, 0, 1][..], "degree"),
            (&[5, 0, 6, 0, 1], "degree"),
            (&[1, 0, 0, 0, 1], "quadratic field"),
            (&[49, 0, 6, 0, 1], "discriminant"),
        ] {
            assert!(matches!(certify(wrong), Err(Error::CheckFailed(text)) if text.ends_with(cause)), "{wrong:?}");
        }
    }

    #[test]
    fn a_group_that_is_not_abelian_is_seen() {
        // The class field of -140 has the dihedral group of order 12: cyclic over one quadratic subfield, and dihedral
        // over the two others. The field of x^4 + 5 is not Galois.
        let is_abelian = |field: &NumberField, d: i64| {
            let avoided = Polynomial::new(field.polynomial().to_vec()).discriminant() * (2 * d);
            is_abelian_over(field, &field.integer_square_root(d).unwrap().unwrap(), &avoided).unwrap()
        };
        let dihedral = QuadraticOrder { discriminant: -140 }.ring_class_field().unwrap();
        assert_eq!([-35, 5, -7].map(|d| is_abelian(&dihedral, d)), [true, false, false]);
        assert!(!is_abelian(&field(&[5, 0, 0, 0, 1]), -5));
    }
}
