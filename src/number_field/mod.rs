//! Number fields L(sqrt R_1, ..., sqrt R_m), where L = Q(a): their square roots, and their primitive elements.

pub mod primitive_element;
mod residues;

use crate::arith::bits::{BitSet, bit_set};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Rational, big};
use crate::error::Result;
use crate::pari::{Element, NumberField};

bit_set! {
    /// A product of distinct sqrt R_i, by the set of the i.
    Radical
}

/// An element of L times a product of the square roots.
#[derive(Clone, Debug)]
pub struct Surd {
    pub factor: Element,
    pub radical: Radical,
}

impl From<Element> for Surd {
    fn from(factor: Element) -> Self {
        Self { factor, radical: Radical::ONE }
    }
}

/// An element of a field, as a quotient of two polynomials in its generator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fraction {
    /// The polynomial above.
    pub numerator: Polynomial,
    /// The polynomial below, which is constant in a field of low degree.
    pub denominator: Polynomial,
}

impl Fraction {
    /// Its value, if both polynomials are constant, as they are at a rational point.
    pub fn rational(&self) -> Option<Rational> {
        let [top, bottom] = [&self.numerator, &self.denominator].map(|f| (f.degree() == 0).then(|| f.coefficient(0)));
        Some(big::ratio(top?.clone(), bottom?.clone()))
    }
}

impl From<Element> for Fraction {
    fn from(element: Element) -> Self {
        Self { numerator: Polynomial::new(element.numerator), denominator: Polynomial::constant(element.denominator) }
    }
}

/// A field with one generator, and some of its elements.
#[derive(Clone, Debug)]
pub struct SimpleExtension {
    /// The minimal polynomial of the generator.
    pub polynomial: Polynomial,
    pub elements: Vec<Fraction>,
}

/// A field with some square roots adjoined.
#[derive(Clone)]
pub struct RadicalExtension {
    pub base: NumberField,
    /// Polynomials in a, which are independent modulo squares in L.
    pub radicands: Vec<Polynomial>,
}

/// The value of a polynomial at the generator of a field.
pub fn element(f: &Polynomial) -> Element {
    Element::integral(f.coefficients())
}

impl RadicalExtension {
    /// The square of a product of the roots, as a polynomial in a.
    pub fn square(&self, radical: Radical) -> Polynomial {
        radical.select(&self.radicands).product()
    }

    /// A square root of a non-zero element of L, if the field holds one. By Kummer theory it is then a surd.
    pub fn square_root(&self, radicand: &Polynomial) -> Result<Option<Surd>> {
        for radical in Radical::all(self.radicands.len()) {
            let square = self.square(radical);
            if let Some(root) = self.base.square_root(&element(&(radicand * &square)))? {
                return Ok(Some(Surd { factor: self.base.divide(&root, &element(&square))?, radical }));
            }
        }
        Ok(None)
    }

    /// Adjoins the root of an element of L that has none in the field, and returns it.
    pub fn adjoin(&mut self, radicand: Polynomial) -> Surd {
        self.radicands.push(radicand);
        Surd { factor: element(&Polynomial::one()), radical: Radical::generator(self.radicands.len() - 1) }
    }
}

impl SimpleExtension {
    /// The same over the canonical polynomial of the field. Of the conjugates of the elements it takes the first, which
    /// every version of PARI agrees on.
    pub fn canonical(&self) -> Result<Self> {
        let (field, generator) = NumberField::new(self.polynomial.coefficients())?.canonical()?;
        let at_generator = |f: &Polynomial| field.evaluate(&element(f), &generator);
        let value = |f: &Fraction| field.divide(&at_generator(&f.numerator)?, &at_generator(&f.denominator)?);
        let values: Vec<Element> = self.elements.iter().map(value).collect::<Result<_>>()?;
        let conjugate =
            |image: &Element| values.iter().map(|value| field.evaluate(value, image)).collect::<Result<Vec<Element>>>();
        let conjugates = field.automorphisms()?.iter().map(conjugate).collect::<Result<Vec<_>>>()?;
        let elements = conjugates.into_iter().min().unwrap_or(values).into_iter().map(Fraction::from).collect();
        Ok(Self { polynomial: Polynomial::new(field.polynomial().to_vec()), elements })
    }
}
