//! Number fields: arithmetic, square roots, subfields and ray class fields.

use std::ffi::c_long;

use dashu_int::IBig;
use dashu_ratio::RBig;
use pari_sys::{self as sys, GEN};

use super::integers::read_factorisation;
use super::object::{FromPari, OMITTED, ToPari, X, Y, default_precision, entry, has_type, of_degree, polynomial};
use super::thread::{call, run};
use crate::error::{Result, certify, fail};

/// The field Q(a), where a is a root of an irreducible integral polynomial that need not be monic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberField {
    polynomial: Vec<IBig>,
}

/// A polynomial in the generator of a field, over a positive integer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Element {
    pub numerator: Vec<IBig>,
    pub denominator: IBig,
}

impl Element {
    pub fn integral(numerator: &[IBig]) -> Self {
        Self { numerator: numerator.to_vec(), denominator: IBig::ONE }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.iter().all(IBig::is_zero)
    }

    pub fn negated(&self) -> Self {
        Self { numerator: self.numerator.iter().map(|c| -c).collect(), denominator: self.denominator.clone() }
    }
}

impl ToPari for Element {
    unsafe fn to_pari(&self) -> Result<GEN> {
        // SAFETY: gdiv takes any objects.
        unsafe { Ok(call!(gdiv(polynomial(&self.numerator, X)?, self.denominator.to_pari()?))) }
    }
}

impl FromPari for Element {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        // SAFETY: these functions take any objects.
        unsafe {
            let lifted = call!(lift0(object, -1));
            let denominator = call!(Q_denom(lifted));
            let numerator = Vec::from_pari(call!(gmul(lifted, denominator)))?;
            Ok(Self { numerator, denominator: IBig::from_pari(denominator)? })
        }
    }
}

impl FromPari for NumberField {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        // SAFETY: Q_primpart takes any object.
        unsafe { Self::new(&Vec::from_pari(call!(Q_primpart(object)))?) }
    }
}

/// a / b by the modular algorithm, whose cost follows the size of the result; gdiv is far slower for a modulus that is
/// not monic.
///
/// # Safety
/// On PARI's thread, for two elements of Q[x] modulo an irreducible integral polynomial.
unsafe fn quotient(a: GEN, b: GEN, modulus: GEN) -> Result<GEN> {
    // SAFETY: QXQ_div gets three integral polynomials, of which the second is invertible.
    unsafe {
        let (a, b) = (Element::from_pari(a)?, Element::from_pari(b)?);
        if b.is_zero() {
            fail!(Pari, "division by zero in a number field");
        }
        let (top, bottom) = (polynomial(&a.numerator, X)?, polynomial(&b.numerator, X)?);
        let is_scalar = a.is_zero() || b.numerator.len() == 1;
        let ratio = if is_scalar { call!(gdiv(top, bottom)) } else { call!(QXQ_div(top, bottom, modulus)) };
        Ok(call!(gmul(ratio, call!(gdiv(b.denominator.to_pari()?, a.denominator.to_pari()?)))))
    }
}

impl NumberField {
    pub fn new(polynomial: &[IBig]) -> Result<Self> {
        Ok(Self { polynomial: of_degree(1, polynomial)? })
    }

    pub fn polynomial(&self) -> &[IBig] {
        &self.polynomial
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// Runs a job on the images of some elements in PARI's Q[x] modulo the polynomial.
    fn compute<const N: usize, T: Send + 'static>(
        &self,
        elements: [&Element; N],
        job: impl FnOnce(GEN, [GEN; N]) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (field, elements) = (self.clone(), elements.map(Element::clone));
        // SAFETY: the modulus is a non-constant polynomial.
        run(move || unsafe {
            let modulus = polynomial(&field.polynomial, X)?;
            let mut images = [OMITTED; N];
            for (image, element) in images.iter_mut().zip(&elements) {
                *image = call!(gmodulo(element.to_pari()?, modulus));
            }
            job(modulus, images)
        })
    }

    pub fn add(&self, a: &Element, b: &Element) -> Result<Element> {
        // SAFETY: gadd takes any objects.
        self.compute([a, b], |_, [a, b]| unsafe { Element::from_pari(call!(gadd(a, b))) })
    }

    pub fn multiply(&self, a: &Element, b: &Element) -> Result<Element> {
        // SAFETY: gmul takes any objects.
        self.compute([a, b], |_, [a, b]| unsafe { Element::from_pari(call!(gmul(a, b))) })
    }

    pub fn divide(&self, a: &Element, b: &Element) -> Result<Element> {
        // SAFETY: these are two elements of the field.
        self.compute([a, b], |modulus, [a, b]| unsafe { Element::from_pari(quotient(a, b, modulus)?) })
    }

    /// The value at `point` of a rational polynomial.
    pub fn evaluate(&self, f: &Element, point: &Element) -> Result<Element> {
        let f = f.clone();
        // SAFETY: poleval takes a polynomial and any object.
        self.compute([point], move |_, [point]| unsafe { Element::from_pari(call!(poleval(f.to_pari()?, point))) })
    }

    /// The primitive integral multiple of the characteristic polynomial.
    pub fn characteristic_polynomial(&self, a: &Element) -> Result<Vec<IBig>> {
        // SAFETY: charpoly takes any element of a quotient of Q[x].
        self.compute([a], |_, [a]| unsafe { Vec::from_pari(call!(Q_primpart(call!(charpoly(a, X))))) })
    }

    /// A square root of a non-zero element r, if the field holds one, by Trager's method.
    ///
    /// Multiply r by a square until it generates the field, with minimal polynomial s. Then s(y^2) is irreducible
    /// unless r is a square, and a factor E(y^2) + y O(y^2) gives the root -E(r)/O(r).
    pub fn square_root(&self, r: &Element) -> Result<Option<Element>> {
        if r.is_zero() {
            fail!(Pari, "a non-zero radicand was expected");
        }
        let degree = self.degree() as i64;
        // SAFETY: the factored polynomials are integral and not constant; the other functions take any objects.
        self.compute([r], move |modulus, [r]| unsafe {
            let factors = |f: GEN| read_factorisation::<Vec<IBig>>(call!(ZX_factor(f)));
            for shift in -1..=degree * degree {
                let multiplier = if shift < 0 { vec![IBig::ONE] } else { vec![shift.into(), IBig::ONE] };
                let scale = call!(gmodulo(polynomial(&multiplier, X)?, modulus));
                let primitive = call!(gmul(r, call!(gmul(scale, scale))));
                let doubled = call!(RgX_inflate(call!(Q_primpart(call!(charpoly(primitive, X)))), 2));
                let split = factors(doubled)?;
                if split.iter().any(|&(_, exponent)| exponent > 1) {
                    continue;
                }
                if split.len() == 1 {
                    return Ok(None);
                }
                let half = |parity: usize, sign: i64| -> Result<GEN> {
                    let half: Vec<IBig> = split[0].0.iter().skip(parity).step_by(2).map(|c| c * sign).collect();
                    Ok(call!(poleval(polynomial(&half, X)?, primitive)))
                };
                return Element::from_pari(quotient(half(0, -1)?, call!(gmul(half(1, 1)?, scale)), modulus)?).map(Some);
            }
            fail!(Pari, "no primitive element was found; is the polynomial reducible?")
        })
    }

    /// The same field by its canonical polynomial (polredabs), and the old generator in it.
    pub fn canonical(&self) -> Result<(NumberField, Element)> {
        // SAFETY: the argument is a non-constant integral polynomial.
        self.compute([], |modulus, []| unsafe {
            let [field, generator] = <[GEN; 2]>::from_pari(call!(polredabs0(modulus, c_long::from(sys::nf_ORIG))))?;
            Ok((NumberField::from_pari(field)?, Element::from_pari(generator)?))
        })
    }

    /// The images of the generator under all the automorphisms.
    pub fn automorphisms(&self) -> Result<Vec<Element>> {
        self.require_monic()?;
        // SAFETY: the argument is a monic integral polynomial.
        self.compute([], |modulus, []| unsafe { Vec::from_pari(call!(galoisconj(modulus, OMITTED))) })
    }

    fn require_monic(&self) -> Result<()> {
        if !self.polynomial[self.degree()].is_one() {
            fail!(Pari, "a monic polynomial was expected");
        }
        Ok(())
    }

    /// The subfields of one degree up to isomorphism, by their canonical polynomials.
    pub fn subfields(&self, degree: usize) -> Result<Vec<NumberField>> {
        self.require_monic()?;
        // SAFETY: the argument is a monic integral polynomial, and so are those of the subfields.
        self.compute([], move |modulus, []| unsafe {
            let mut fields: Vec<NumberField> = Vec::new();
            for subfield in Vec::<GEN>::from_pari(call!(nfsubfields(modulus, degree as c_long)))? {
                let field = NumberField::from_pari(call!(polredabs0(entry(subfield, 0)?, 0)))?;
                if !fields.contains(&field) {
                    fields.push(field);
                }
            }
            Ok(fields)
        })
    }

    /// A square root of an integer that is not a square, if the field holds one. It is checked by squaring.
    pub fn integer_square_root(&self, n: i64) -> Result<Option<Element>> {
        self.require_monic()?;
        // SAFETY: the arguments are monic integral polynomials; nfisincl answers with 0 or a vector of images.
        let root = self.compute([], move |modulus, []| unsafe {
            let images = call!(nfisincl(polynomial(&[-n, 0, 1].map(IBig::from), X)?, modulus));
            (!has_type(images, sys::t_INT)).then(|| Element::from_pari(entry(images, 0)?)).transpose()
        })?;
        if let Some(root) = &root {
            certify!(self.multiply(root, root)? == Element::integral(&[n.into()]), "PARI's square root of {n} is none");
        }
        Ok(root)
    }

    /// A multiple of the discriminant of the field, which as a rule is that discriminant. No large number is factored.
    pub fn discriminant_of_an_order(&self) -> Result<IBig> {
        self.require_monic()?;
        // SAFETY: the argument is a monic integral polynomial with a bound for trial division; `discriminant` is set by
        // a call that returns.
        self.compute([], |modulus, []| unsafe {
            let mut discriminant = OMITTED;
            call!(nfbasis([modulus, (1 << 16).to_pari()?].to_pari()?, &raw mut discriminant));
            IBig::from_pari(discriminant)
        })
    }

    /// A basis of the ring of integers that starts with 1, as polynomials in the generator, and its discriminant.
    pub fn integral_basis(&self) -> Result<(Vec<Vec<RBig>>, IBig)> {
        self.require_monic()?;
        // SAFETY: the argument is a monic integral polynomial; `discriminant` is set by a call that returns.
        self.compute([], |modulus, []| unsafe {
            let mut discriminant = OMITTED;
            let basis = Vec::<Vec<RBig>>::from_pari(call!(nfbasis(modulus, &raw mut discriminant)))?;
            certify!(basis[0] == [RBig::ONE], "PARI's integral basis does not start with 1");
            Ok((basis, IBig::from_pari(discriminant)?))
        })
    }
}

/// The ray class field, as a field over Q, of conductor 1 or 2 of an imaginary quadratic field.
///
/// PARI assumes the Riemann hypothesis for the fields that it builds on the way, so the result must be certified.
pub fn conjectural_ray_class_field(field_discriminant: i64, conductor: i64) -> Result<NumberField> {
    if field_discriminant >= 0 || !(1..=2).contains(&conductor) {
        fail!(Pari, "an imaginary quadratic order of conductor 1 or 2 was expected");
    }
    let trace = field_discriminant.rem_euclid(2);
    let quadratic = [(trace - field_discriminant) / 4, -trace, 1].map(IBig::from);
    // SAFETY: the polynomial is monic and irreducible, in a variable below that of the class field.
    run(move || unsafe {
        let field = call!(bnfinit0(polynomial(&quadratic, Y)?, 1, OMITTED, default_precision()));
        let ray = call!(bnrinit0(field, conductor.to_pari()?, 0));
        NumberField::from_pari(call!(bnrclassfield(ray, OMITTED, 2, default_precision())))
    })
}
