//! Elements and lattices of an imaginary quadratic field.

use std::fmt;

use super::QuadraticOrder;
use crate::arith::lattice::triangular_basis;
use crate::arith::polynomial::write_sum;
use crate::arith::{Integer, Rational, big};

/// real + imaginary sqrt(d), where d is the discriminant of the order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuadraticNumber {
    pub order: QuadraticOrder,
    pub real: Rational,
    pub imaginary: Rational,
}

impl QuadraticOrder {
    pub fn number(self, real: Rational, imaginary: Rational) -> QuadraticNumber {
        QuadraticNumber { order: self, real, imaginary }
    }

    /// The order as a lattice.
    pub fn lattice(self) -> FractionalIdeal {
        let generator = self.number(big::ratio(self.discriminant & 1, 2), big::ratio(1, 2));
        FractionalIdeal([self.number(Rational::ONE, Rational::ZERO), generator])
    }
}

impl QuadraticNumber {
    pub fn is_zero(&self) -> bool {
        self.real.is_zero() && self.imaginary.is_zero()
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.order.number(&self.real + &other.real, &self.imaginary + &other.imaginary)
    }

    pub fn times(&self, other: &Self) -> Self {
        let real =
            &self.real * &other.real + &self.imaginary * &other.imaginary * Integer::from(self.order.discriminant);
        self.order.number(real, &self.real * &other.imaginary + &self.imaginary * &other.real)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self.order.number(&self.real * factor, &self.imaginary * factor)
    }

    pub fn conjugate(&self) -> Self {
        self.order.number(self.real.clone(), -&self.imaginary)
    }

    /// The symmetric bilinear form whose value at (x, x) is the norm of x.
    pub fn pairing(&self, other: &Self) -> Rational {
        self.times(&other.conjugate()).real
    }

    pub fn inverse(&self) -> Self {
        self.conjugate().scaled(&(Rational::ONE / self.pairing(self)))
    }
}

impl fmt::Display for QuadraticNumber {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerators, denominator) = big::clear_denominators(&[self.real.clone(), self.imaginary.clone()]);
        let monomials = [String::new(), format!("sqrt({})", self.order.discriminant)];
        let terms: Vec<(&Integer, String)> = numerators.iter().zip(monomials).filter(|(c, _)| !c.is_zero()).collect();
        match (terms.len(), write_sum(terms, " ")) {
            (_, sum) if denominator.is_one() => write!(out, "{sum}"),
            (2, sum) => write!(out, "({sum})/{denominator}"),
            (_, sum) => write!(out, "{sum}/{denominator}"),
        }
    }
}

/// A lattice of rank 2, by a basis.
#[derive(Clone, Debug)]
pub struct FractionalIdeal(pub [QuadraticNumber; 2]);

impl FractionalIdeal {
    /// The lattice that some numbers generate over Z, by a reduced basis; they must span the field.
    pub fn span(generators: &[QuadraticNumber]) -> Self {
        let entries: Vec<Rational> = generators.iter().flat_map(|x| [x.imaginary.clone(), x.real.clone()]).collect();
        let (numerators, denominator) = big::clear_denominators(&entries);
        let [[b, a], [_, c]] = triangular_basis(numerators.chunks(2).map(|v| [v[0].clone(), v[1].clone()]), None);
        let number = |real: Integer, imaginary: Integer| {
            generators[0]
                .order
                .number(big::ratio(real, denominator.clone()), big::ratio(imaginary, denominator.clone()))
        };
        let (mut short, mut long) = (number(c, Integer::ZERO), number(a, b));
        loop {
            let multiple = Rational::from((short.pairing(&long) / short.pairing(&short)).round());
            long = long.plus(&short.scaled(&-multiple));
            if short.pairing(&short) <= long.pairing(&long) {
                return Self([short, long]);
            }
            (short, long) = (long, short);
        }
    }

    pub fn conjugate(&self) -> Self {
        Self(self.0.each_ref().map(QuadraticNumber::conjugate))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::span(&self.0.iter().flat_map(|x| other.0.iter().map(|y| x.times(y))).collect::<Vec<_>>())
    }

    /// The dual for the dot product of coordinates.
    fn dual(&self) -> Self {
        let [x, y] = &self.0;
        let volume = &x.real * &y.imaginary - &x.imaginary * &y.real;
        let normal = |v: &QuadraticNumber| v.order.number(&v.imaginary / &volume, -&v.real / &volume);
        Self([normal(x), normal(y)])
    }

    /// The elements whose product with `multiplier` lies in `target`.
    pub fn sending(&self, multiplier: &QuadraticNumber, target: &Self) -> Self {
        if multiplier.is_zero() {
            return self.clone();
        }
        let allowed = Self(target.0.each_ref().map(|x| x.times(&multiplier.inverse())));
        Self::span(&Self::span(&[self.dual().0, allowed.dual().0].concat()).dual().0)
    }

    /// For an invertible ideal with basis (y1, y2), two elements of its inverse with y1 z1 + y2 z2 = 1.
    pub fn partition_of_unity(&self) -> [QuadraticNumber; 2] {
        let [y1, y2] = &self.0;
        // The norm form of the basis is the norm of the ideal times a primitive form (a, b, c).
        let (form, scale) =
            big::clear_denominators(&[y1.pairing(y1), y1.pairing(y2) * Integer::from(2), y2.pairing(y2)]);
        let (partial, u, v) = big::extended_gcd(&form[0], &form[1]);
        let (content, s, t) = big::extended_gcd(&partial, &form[2]);
        let [alpha, beta, gamma] = [u * &s, v * s, t].map(|weight| big::ratio(weight * &scale, content.clone()));
        [y1.scaled(&alpha).plus(&y2.scaled(&beta)).conjugate(), y1.scaled(&beta).plus(&y2.scaled(&gamma)).conjugate()]
    }
}

impl fmt::Display for FractionalIdeal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "<{}, {}>", self.0[0], self.0[1])
    }
}
