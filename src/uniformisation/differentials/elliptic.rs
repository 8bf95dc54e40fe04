//! The quotients of genus 1 over a star curve of genus 1.
//!
//! The star curve is a Tate curve. Its invariants are rational for a rational differential, and a combination of CM loci
//! of degree 1 serves as its origin. A quotient of genus 1 is unramified over it, so each of its characters has a cover
//! Y^2 = c (x - e), for a point of order 2. The involution w_DN has fixed points, so it lies in W. For a prime l that
//! makes the primes of D inert and those of N split in Q(sqrt(-l)), complex conjugation acts on the points of
//! discriminant -l as w_DN. So the cover splits above that locus. Its degree is odd, and therefore the cover splits above
//! its sum too, which gives c and a rational point.

use super::basis::Basis;
use super::integrals::Germ;
use super::tate::{TateCurve, power};
use crate::arith::binary_form::ProjectivePoint;
use crate::arith::bits::Span;
use crate::arith::padic::{Generator, Local, Padic, PadicAlgebra};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big, recognition, small};
use crate::curve::Curve;
use crate::model::covers::function::{Function, Map, Monomial};
use crate::model::covers::tower::Presentation;
use crate::pari;
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::embedding::Locus;
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::precision::{Fault, Trial};

/// A rational CM point is sought as the origin up to this size of the discriminant.
const SEARCHED_DISCRIMINANTS: i64 = 500;

/// The star curve y^2 = `cubic`, whose differential dx/y is a sixth of a Neron differential.
pub struct Elliptic<'a> {
    basis: &'a Basis<'a>,
    generator: Generator,
    pub tate: TateCurve<'a>,
    /// The inverse of the u of the origin.
    origin: Local,
    /// The inverse of the Neron differential over du/u.
    scale: Padic,
    pub cubic: Polynomial,
}

/// A quotient over the x-line of the star curve.
pub struct Covering {
    pub presentation: Presentation,
    /// The y of the star curve.
    pub ordinate: Function,
    /// There is a rational point above this x.
    pub split: ProjectivePoint,
}

fn recognise(ball: &Padic) -> Trial<Rational> {
    recognition::rational(ball).ok_or(Fault::TooFewDigits)
}

impl<'a> Elliptic<'a> {
    pub fn new(basis: &'a Basis<'a>, generator: &Generator) -> Trial<Self> {
        // 1. The invariants, and the scalar that makes them minimal.
        let tate = TateCurve::new(basis, generator)?;
        let (field, inverse) = (tate.scale.field(), generator.scalar(tate.scale.inverse()?));
        let [c4, c6] = tate.invariants();
        let [c4, c6] = [recognise(&(&c4 * &inverse.pow(4).constant))?, recognise(&(&c6 * &inverse.pow(6).constant))?];
        let common = big::parts(&c4).1 * big::parts(&c6).1;
        let coefficients = |factor: &Rational| {
            [&c6 * factor.pow(6) * Integer::from(-54), &c4 * factor.pow(4) * Integer::from(-27)]
                .map(|c| c.numerator().clone())
        };
        let [a6, a4] = coefficients(&common.clone().into());
        let (_, [u, ..]) = pari::minimal_weierstrass_model([Integer::ZERO, Integer::ZERO, Integer::ZERO, a4, a6])?;
        let factor = Rational::from(common * 6) / u;
        let cubic = Polynomial::new(coefficients(&factor).into_iter().chain([Integer::ZERO, Integer::ONE]));
        let scale = &inverse.constant * &field.rational(&factor)?;
        let mut curve = Self { basis, generator: *generator, tate, origin: generator.integer(1), scale, cubic };

        // 2. The origin: a rational CM point, or else a combination of the first loci whose degrees are coprime.
        let setting = basis.setting;
        let has_points =
            |locus: &Locus| locus.multiplicity(setting.curve.discriminant(), &setting.curve.prime_powers) > 0;
        let mut loci: Vec<StarLocus> = Vec::new();
        for locus in QuadraticOrder::all().map(Locus::whole).filter(has_points) {
            loci.push(StarLocus::new(&setting.graph, locus)?);
            let gcd = loci.iter().fold(0, |gcd, locus| small::gcd(gcd, locus.degree() as i64));
            if loci.iter().any(|locus| locus.degree() == 1)
                || gcd == 1 && -locus.order.discriminant > SEARCHED_DISCRIMINANTS
            {
                break;
            }
        }
        loci.sort_by_key(StarLocus::degree);
        let mut degree = 0;
        for locus in &loci {
            let (gcd, old, new) = small::extended_gcd(degree, locus.degree() as i64);
            if gcd != degree {
                curve.origin = curve.tate.reduced(power(&curve.origin, old)? * power(&curve.sum(locus)?, -new)?)?;
                degree = gcd;
            }
        }
        Ok(curve)
    }

    /// The product of u over a locus.
    fn sum(&self, locus: &StarLocus) -> Trial<Local> {
        let atlas = self.basis.integrals.atlas;
        let generator = Generator::of_discriminant(atlas.field(), locus.locus.order.discriminant.into());
        let mut product = self.generator.integer(1);
        for point in &locus.points {
            let u = self.tate.coordinate(&Germ::new(atlas, point.vertex, point.vector, &generator))?;
            let factor = if point.degree == 1 { u.constant } else { u.norm() };
            product = self.tate.reduced(product.scaled(&factor))?;
        }
        Ok(product)
    }

    fn coordinates(&self, u: &Local) -> Trial<Option<[Local; 2]>> {
        let square = &self.scale * &self.scale;
        Ok(self.tate.point(u)?.map(|[x, y]| [x.scaled(&square), y.scaled(&(&square * &self.scale))]))
    }

    /// The coordinates of a CM point; None at the origin.
    pub fn point(&self, germ: &Germ) -> Trial<Option<[Local; 2]>> {
        self.coordinates(&self.tate.reduced(self.tate.coordinate(germ)?.scaled(&self.origin.constant))?)
    }

    fn abscissa(&self, u: &Local) -> Trial<Option<Rational>> {
        self.coordinates(u)?.map(|[x, _]| recognise(&x.constant)).transpose()
    }

    /// The x of the sum of the first locus of prime discriminant, unless that is the origin.
    fn split_abscissa(&self, curve: &Curve) -> Trial<Option<Rational>> {
        let fits = |&l: &i64| {
            curve.primes().iter().all(|&p| small::kronecker(-l, p) == if curve.level() % p == 0 { 1 } else { -1 })
        };
        let prime = (7..).step_by(4).filter(fits).find(|&l| small::is_prime(l)).expect("Dirichlet's theorem");
        let locus = StarLocus::new(&self.basis.setting.graph, Locus::whole(QuadraticOrder { discriminant: -prime }))?;
        let mut u = self.sum(&locus)?;
        for _ in 0..locus.degree() {
            u = self.tate.reduced(u * &self.origin)?;
        }
        self.abscissa(&u)
    }

    /// A quotient of genus 1, as the fibre product of the covers of a basis of its characters and one more.
    pub fn covering(&self, curve: &Curve) -> Trial<Covering> {
        let mut characters: Vec<Character> = Span::independent(curve.group.annihilator(curve.rank()).elements());
        let split = if characters.is_empty() { None } else { self.split_abscissa(curve)? };
        let (mut covers, mut rest, mut product) = (Vec::new(), self.cubic.clone(), Integer::ONE);
        for &character in &characters {
            let root = self.abscissa(&self.tate.two_torsion(character)?)?.filter(Rational::is_int);
            let root = root
                .map(|root| root.numerator().clone())
                .ok_or(Fault::Contradiction("a point of order 2 is not integral"))?;
            let factor = Polynomial::new([-&root, Integer::ONE]);
            rest =
                rest.exact_quotient(&factor).ok_or(Fault::Contradiction("a point of order 2 is not on its curve"))?;
            // At the point of order 2 itself, the descent map is the derivative of the cubic.
            let value = match split.as_ref().map(|x| big::parts(&(x - &root))) {
                None => Integer::ONE,
                Some((numerator, _)) if numerator.is_zero() => self.cubic.derivative().evaluate(&root),
                Some((numerator, denominator)) => numerator * denominator,
            };
            let square = big::abs(&big::prime_to(&value, 6 * curve.discriminant() * curve.level()));
            big::exact_root(&square, 2)
                .ok_or(Fault::Contradiction("a cover of the star curve has bad reduction outside DN"))?;
            let twist = big::split_square(&(value / square))?.0;
            covers.push(factor.scaled(&twist));
            product *= twist;
        }
        covers.push(rest.scaled(&product));
        characters.push(characters.iter().fold(Character::ONE, |product, &character| product * character));

        let involution = |w| {
            let y = characters.iter().enumerate().map(|(index, character)| Function::y(index, character.value(w)));
            (curve.divisor(w), Map { x: Function::x(), y: y.collect() })
        };
        let all = (0..covers.len()).fold(Monomial::ONE, |product, index| product * Monomial::y(index));
        Ok(Covering {
            ordinate: Function::term(all, Polynomial::one(), Polynomial::constant(product)),
            presentation: Presentation::new(
                covers,
                curve.remaining_involutions().into_iter().map(involution).collect(),
            ),
            split: split.map_or([Integer::ONE, Integer::ZERO], |x| big::parts(&x).into()),
        })
    }
}
