//! Binary forms over Z, and the right action (F m)(x, z) = F(ax + bz, cx + dz) of integer matrices on them.

use super::finite_polynomial::FinitePolynomial;
use super::polynomial::Polynomial;
use super::ring::PrimeField;
use super::{Integer, big};
use crate::error::Result;
use crate::pari;

/// The map x -> (ax + b)/(cx + d), with its matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mobius {
    pub a: Integer,
    pub b: Integer,
    pub c: Integer,
    pub d: Integer,
}

/// A point (x : z) of the projective line.
pub type ProjectivePoint = [Integer; 2];

impl Mobius {
    pub fn new<C: Into<Integer>>(entries: [C; 4]) -> Self {
        let [a, b, c, d] = entries.map(Into::into);
        Self { a, b, c, d }
    }

    pub fn identity() -> Self {
        Self::new([1, 0, 0, 1])
    }

    /// A map that sends infinity, 0 and 1 to three points; it is singular unless they are distinct.
    pub fn through([p, q, r]: [&ProjectivePoint; 3]) -> Self {
        let first = &r[0] * &q[1] - &r[1] * &q[0];
        let second = &p[0] * &r[1] - &p[1] * &r[0];
        Self::new([&p[0] * &first, &q[0] * &second, &p[1] * first, &q[1] * second])
    }

    /// A map of determinant 1 that sends infinity to a point with coprime coordinates.
    pub fn from_infinity_to([x, z]: &ProjectivePoint) -> Self {
        let (_, u, v) = big::extended_gcd(x, z);
        Self::new([x.clone(), -v, z.clone(), u])
    }

    pub fn determinant(&self) -> Integer {
        &self.a * &self.d - &self.b * &self.c
    }

    /// The adjugate matrix, which gives the inverse map.
    pub fn inverse(&self) -> Self {
        Self::new([self.d.clone(), -&self.b, -&self.c, self.a.clone()])
    }

    /// The product of matrices: `other` is applied first.
    pub fn after(&self, other: &Self) -> Self {
        let [[a, c], [b, d]] = [[&other.a, &other.c], [&other.b, &other.d]].map(|[x, z]| self.image(x, z));
        Self { a, b, c, d }
    }

    pub fn image(&self, x: &Integer, z: &Integer) -> ProjectivePoint {
        [&self.a * x + &self.b * z, &self.c * x + &self.d * z]
    }

    /// The same map with coprime entries and a positive leading coefficient in the denominator.
    pub fn primitive(&self) -> Self {
        let entries = [&self.a, &self.b, &self.c, &self.d];
        let content = big::content(entries) * self.denominator().leading().signum();
        Self::new(entries.map(|entry| entry / &content))
    }

    pub fn numerator(&self) -> Polynomial {
        Polynomial::new([self.b.clone(), self.a.clone()])
    }

    pub fn denominator(&self) -> Polynomial {
        Polynomial::new([self.d.clone(), self.c.clone()])
    }
}

/// z^degree f(x/z). It vanishes at infinity when f has a lower degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BinaryForm {
    pub polynomial: Polynomial,
    pub degree: usize,
}

impl BinaryForm {
    pub fn new(polynomial: Polynomial, degree: usize) -> Self {
        debug_assert!(polynomial.degree() <= degree);
        Self { polynomial, degree }
    }

    /// The form of even degree whose roots are the branch points of y^2 = f(x).
    pub fn branch_form(f: &Polynomial) -> Self {
        Self::new(f.clone(), f.degree().next_multiple_of(2))
    }

    /// The form z.
    pub fn infinity() -> Self {
        Self::new(Polynomial::one(), 1)
    }

    pub fn product<'a>(forms: impl IntoIterator<Item = &'a Self>) -> Self {
        let times = |f: Self, g: &Self| Self::new(&f.polynomial * &g.polynomial, f.degree + g.degree);
        forms.into_iter().fold(Self::new(Polynomial::one(), 0), times)
    }

    pub fn primitive(&self) -> Self {
        Self::new(self.polynomial.primitive(), self.degree)
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.polynomial.scaled(factor), self.degree)
    }

    /// The coefficient of x^degree, which is the value at infinity.
    pub fn top(&self) -> &Integer {
        self.polynomial.coefficient(self.degree)
    }

    pub fn evaluate(&self, [x, z]: &ProjectivePoint) -> Integer {
        let mut value = self.top().clone();
        let mut power = Integer::ONE;
        for index in (0..self.degree).rev() {
            power *= z;
            value = value * x + &power * self.polynomial.coefficient(index);
        }
        value
    }

    /// F(z, x).
    pub fn reversed(&self) -> Self {
        let coefficients = (0..=self.degree).rev().map(|power| self.polynomial.coefficient(power).clone());
        Self::new(Polynomial::new(coefficients), self.degree)
    }

    /// F(ax + bz, dz).
    fn affine_image(&self, a: &Integer, b: &Integer, d: &Integer) -> Self {
        let stretch = |form: Self, factor: &Integer, downwards: bool| -> Self {
            if factor.is_one() {
                return form;
            }
            let scaled = form.polynomial.coefficients().iter().enumerate();
            let scaled = scaled.map(|(i, c)| c * factor.pow(if downwards { form.degree - i } else { i }));
            Self::new(Polynomial::new(scaled), form.degree)
        };
        let mut form = stretch(self.clone(), d, true);
        if !b.is_zero() {
            form.polynomial = form.polynomial.translated(b);
        }
        stretch(form, a, false)
    }

    pub fn transformed(&self, m: &Mobius) -> Self {
        if m.c.is_zero() {
            self.affine_image(&m.a, &m.b, &m.d)
        } else if m.a.is_zero() {
            self.reversed().affine_image(&m.c, &m.d, &m.b)
        } else if m.b.is_zero() {
            self.reversed().affine_image(&m.d, &m.c, &m.a).reversed()
        } else {
            Self::new(self.polynomial.composed(self.degree, &m.numerator(), &m.denominator()), self.degree)
        }
    }

    /// F(numerator, denominator), for two forms of one degree.
    pub fn composed(&self, [numerator, denominator]: &[Self; 2]) -> Self {
        let polynomial = self.polynomial.composed(self.degree, &numerator.polynomial, &denominator.polynomial);
        Self::new(polynomial, self.degree * numerator.degree)
    }

    /// The partial derivatives in x and z.
    fn gradient(&self) -> [Self; 2] {
        let in_z = (0..self.degree).map(|power| self.polynomial.coefficient(power) * (self.degree - power));
        [self.polynomial.derivative(), Polynomial::new(in_z)].map(|partial| Self::new(partial, self.degree - 1))
    }

    /// The Jacobian determinant of two forms of positive degree.
    pub fn jacobian(&self, other: &Self) -> Self {
        let ([fx, fz], [gx, gz]) = (self.gradient(), other.gradient());
        Self::new(&(&fx.polynomial * &gz.polynomial) - &(&fz.polynomial * &gx.polynomial), fx.degree + gx.degree)
    }

    /// The Hessian of a form of degree at least 2.
    pub fn hessian(&self) -> Self {
        let [fx, fz] = self.gradient();
        fx.jacobian(&fz)
    }

    /// The discriminant of a form of positive degree.
    pub fn discriminant(&self) -> Integer {
        match self.degree - self.polynomial.degree() {
            _ if self.degree == 1 => Integer::ONE,
            0 => self.polynomial.discriminant(),
            1 => self.polynomial.discriminant() * self.polynomial.leading().pow(2),
            _ => Integer::ZERO,
        }
    }

    /// The absolute value of the resultant.
    pub fn resultant(&self, other: &Self) -> Integer {
        let missing = |form: &Self| form.degree - form.polynomial.degree();
        let at_infinity = self.top().pow(missing(other)) * other.top().pow(missing(self));
        big::abs(&(self.polynomial.resultant(&other.polynomial) * at_infinity))
    }

    /// The rational roots of a non-zero form.
    pub fn rational_roots(&self) -> Result<Vec<ProjectivePoint>> {
        let finite = if self.polynomial.degree() > 0 {
            pari::rational_roots(self.polynomial.coefficients())?
        } else {
            Vec::new()
        };
        let infinite = self.top().is_zero().then_some([Integer::ONE, Integer::ZERO]);
        Ok(finite.iter().map(|x| big::parts(x).into()).chain(infinite).collect())
    }

    /// Whether a form of positive degree has distinct roots modulo a prime.
    pub fn is_squarefree_modulo(&self, p: i64) -> bool {
        let f = FinitePolynomial::reduction(PrimeField(p), &self.polynomial);
        f.degree() + 1 >= self.degree && f.is_squarefree()
    }

    /// Pairwise coprime primitive forms of which each of some squarefree forms is a product, up to a constant.
    pub fn coprime_basis(forms: &[Self]) -> Vec<Self> {
        let mut basis: Vec<Polynomial> = Vec::new();
        for form in forms {
            let mut rest = form.polynomial.primitive();
            for index in 0..basis.len() {
                let common = rest.gcd(&basis[index]);
                if common.degree() > 0 {
                    rest = rest.exact_quotient(&common).expect("a gcd divides");
                    basis[index] = basis[index].exact_quotient(&common).expect("a gcd divides");
                    basis.push(common);
                }
            }
            basis.push(rest);
            basis.retain(|factor| factor.degree() > 0);
        }
        let infinity = forms.iter().any(|form| form.top().is_zero()).then(Self::infinity);
        basis.into_iter().map(|factor| Self { degree: factor.degree(), polynomial: factor }).chain(infinity).collect()
    }
}

/// The rational points of the line at which a quotient of two forms takes one of some values.
pub fn preimages(map: &[BinaryForm; 2], values: &[ProjectivePoint]) -> Result<Vec<ProjectivePoint>> {
    let above =
        |[a, b]: &ProjectivePoint| BinaryForm::new(Polynomial::new([-a, b.clone()]), 1).composed(map).rational_roots();
    Ok(values.iter().map(above).collect::<Result<Vec<_>>>()?.concat())
}

/// The h with coefficients 0 and 1 such that f = h^2 modulo 4.
pub fn square_root_modulo_four(f: &Polynomial) -> Option<Polynomial> {
    let h = Polynomial::new(f.coefficients().iter().step_by(2).map(|c| big::residue(c, 2)));
    (f - &h.pow(2)).coefficients().iter().all(|c| c % 4 == 0).then_some(h)
}
