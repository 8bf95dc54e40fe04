//! The coordinates of the printed model as series in v modulo a prime power, at each point above the centre.
//!
//! Those of a canonical model are its differentials. A double cover has the weighted coordinates (Z, X, y), and the
//! differentials Z^i X^j w with w = (Z dX - X dZ)/Y. At a point let u be x - x(P), or 1/x at infinity. In genus 1, w is a
//! rational multiple of the one differential, which is a differential equation for u. In higher genus, the quotient of the
//! two differentials of highest order is a Mobius function of u, and the first terms of the equation say which.

use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::BitSet;
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{Residues, Ring};
use crate::arith::{Integer, Rational, big, series, small};
use crate::error::Result;
use crate::model::point::{Coordinates, Point};
use crate::number_field::Fraction;
use crate::quaternion::atkin_lehner::Involution;
use crate::uniformisation::differentials::power_series::{Differential, SeriesBasis};
use crate::{linear, pari};

pub type Series = Vec<Integer>;

/// Z/p^n, for a prime that splits in every quadratic field that is unramified outside some primes.
pub struct Modulus {
    pub ring: Residues,
    exponent: usize,
    /// A square root of -1 and of each of those primes.
    roots: Vec<(i64, Integer)>,
}

/// The coordinates at one point, and the factor dv/w.
pub struct Sheet {
    pub coordinates: Vec<Series>,
    pub inverse: Series,
}

impl Modulus {
    pub fn new(primes: &[i64], exponent: usize) -> Result<Self> {
        let step = 8 * primes.iter().product::<i64>();
        let mut candidates = ((1 << 36) / step + 1..).map(|k| k * step + 1);
        let prime = candidates.find(|&p| small::is_prime(p)).expect("Dirichlet's theorem");
        let mut modulus = Self { ring: Residues::new(prime, exponent), exponent, roots: Vec::new() };
        for &n in [-1].iter().chain(primes) {
            modulus.roots.extend(modulus.root_of(&Polynomial::new([-n, 0, 1]))?.map(|root| (n, root)));
        }
        Ok(modulus)
    }

    /// One root of a polynomial without repeated roots.
    fn root_of(&self, f: &Polynomial) -> Result<Option<Integer>> {
        Ok(pari::padic_roots(f.coefficients(), &self.ring.prime, self.exponent)?.into_iter().min())
    }

    /// The square root of a squarefree integer, such that roots multiply as the principal ones do.
    pub fn square_root(&self, n: &Integer) -> Integer {
        let occurs = |p: i64| if p < 0 { big::is_negative(n) } else { big::divides(&p.into(), n) };
        self.ring.image(&self.roots.iter().filter(|(p, _)| occurs(*p)).map(|(_, root)| root).product())
    }

    pub fn fraction(&self, r: &Rational) -> Option<Integer> {
        let (numerator, denominator) = big::parts(r);
        self.divide(&numerator, &denominator)
    }

    fn divide(&self, a: &Integer, b: &Integer) -> Option<Integer> {
        Some((&self.ring).times(a, &(&self.ring).inverse(b)?))
    }

    fn series(&self, differential: &Differential, terms: usize) -> Option<Series> {
        differential.coefficients[..terms].iter().map(|c| self.fraction(c)).collect()
    }
}

/// f(u), for a series u.
fn composed(ring: &Residues, f: &[Integer], u: &[Integer]) -> Series {
    f.iter().rev().fold(vec![Integer::ZERO; u.len()], |value, c| {
        let mut next = series::product(ring, &value, u);
        next[0] = ring.image(&(&next[0] + c));
        next
    })
}

fn derivative(ring: &Residues, f: &[Integer]) -> Series {
    f.iter().enumerate().skip(1).map(|(power, c)| ring.image(&(c * power))).collect()
}

/// A double cover near a point.
struct Neighbourhood {
    /// x(P), unless it is infinite.
    abscissa: Option<Integer>,
    /// Y(P), and Y^2 and the coefficient of y as polynomials in u.
    ordinate: Integer,
    square: Vec<Integer>,
    linear: Vec<Integer>,
}

impl Neighbourhood {
    fn new(modulus: &Modulus, point: &Point) -> Result<Option<Self>> {
        let (ring, model) = (&modulus.ring, point.model());
        let root = if point.degree() == 1 { Some(Integer::ZERO) } else { modulus.root_of(point.field())? };
        let value = |f: &Fraction| {
            let [top, bottom] = [&f.numerator, &f.denominator]
                .map(|f| Some(FinitePolynomial::reduction(ring, f).value(root.as_ref()?)));
            modulus.divide(&top?, &bottom?)
        };
        let at = |abscissa: Option<Integer>, y: &Fraction| {
            let cover = BinaryForm::branch_form(&model.covers()[0]);
            let linear = BinaryForm::new(model.linear_term().cloned().unwrap_or_default(), cover.degree / 2);
            let [square, linear] = [cover, linear].map(|f| {
                let local = abscissa.as_ref().map_or_else(|| f.reversed().polynomial, |x| f.polynomial.translated(x));
                (0..=f.degree).map(|power| ring.image(local.coefficient(power))).collect::<Vec<_>>()
            });
            let ordinate =
                if model.linear_term().is_some() { ring.image(&(value(y)? * 2 + &linear[0])) } else { value(y)? };
            Some(Self { abscissa, ordinate, square, linear })
        };
        Ok(match point.coordinates() {
            Coordinates::Affine { x, y } => value(&x).and_then(|x| at(Some(x), &y[0])),
            Coordinates::AtInfinity { y } => at(None, &y[0]),
            Coordinates::Homogeneous(_) => None,
        })
    }

    /// u and Y from du = Y w and 2 dY = F'(u) w.
    fn integrated(&self, modulus: &Modulus, w: &[Integer]) -> Option<[Series; 2]> {
        let (ring, slope) = (&modulus.ring, derivative(&modulus.ring, &self.square));
        let (mut u, mut y) = (vec![Integer::ZERO], vec![self.ordinate.clone()]);
        for n in 1..w.len() {
            let [du, dy] = [&y, &composed(ring, &slope, &u)].map(|f| series::coefficient(ring, f, w, n - 1));
            u.push(modulus.divide(&du, &n.into())?);
            y.push(modulus.divide(&dy, &(2 * n).into())?);
        }
        Some([u, y])
    }

    /// u and Y from all the differentials, unless the point is special.
    fn matched(&self, modulus: &Modulus, differentials: Vec<Series>) -> Option<[Series; 2]> {
        let (ring, genus) = (&modulus.ring, differentials.len());
        let (rows, pivots) = linear::echelon(ring, differentials);
        (pivots.last() == Some(&(genus - 1))).then_some(())?;
        // With t = v t1, the equation in t has the right side (t^(g - 1) dt/last)^2.
        let last = &rows[genus - 1][genus - 1..];
        let ratio = series::quotient(ring, last, &rows[genus - 2][genus - 2..])?;
        let t = [vec![Integer::ZERO], ratio.clone()].concat();
        let root = (1..genus)
            .fold(series::quotient(ring, &derivative(ring, &t), last)?, |f, _| series::product(ring, &f, &ratio));
        let (mut rest, mut square) = (series::product(ring, &root, &root), Vec::new());
        for _ in 0..4 {
            square.push(rest.remove(0));
            rest = series::quotient(ring, &rest, &ratio)?;
        }
        // For a monic polynomial of degree n in 1/t or 1/u: the mean of its roots, and a quotient of two further means
        // that scales as they do.
        let moments = |f: &[Integer]| {
            let n = Integer::from(2 * genus + 2);
            let mean = |k: usize, count: Integer| modulus.divide(&f[k], &(&f[0] * count));
            let [a, b, c] = [mean(1, -&n)?, mean(2, &n * (&n - 1) / 2)?, mean(3, -&n * (&n - 1) * (&n - 2) / 6)?];
            Some((modulus.divide(&(c - &a * &b * 3 + a.pow(3) * 2), &(b - a.pow(2)))?, a))
        };
        let ((own_scale, own_mean), (scale, mean)) = (moments(&square)?, moments(&self.square)?);
        let slope = modulus.divide(&scale, &own_scale)?;
        let u = series::quotient(ring, &t, &composed(ring, &[slope.clone(), mean - slope * own_mean], &t))?;
        let (square, mut y) = (composed(ring, &self.square, &u), vec![self.ordinate.clone()]);
        for term in &square[1..] {
            let known = ring.dot(y[1..].iter().zip(y[1..].iter().rev()));
            y.push(modulus.divide(&(term - known), &(&self.ordinate * 2))?);
        }
        Some([u, y])
    }

    /// In genus 1, w is `scale` times the differential.
    fn sheet(&self, modulus: &Modulus, mut differentials: Vec<Series>, scale: &Rational) -> Option<Sheet> {
        let ring = &modulus.ring;
        let one = linear::unit_vector(ring, differentials[0].len(), 0);
        let ([u, mut y], inverse) = if differentials.len() == 1 {
            let w = ring.scaled(&differentials.remove(0), &modulus.fraction(scale)?);
            (self.integrated(modulus, &w)?, series::quotient(ring, &one, &w)?)
        } else {
            let [u, y] = self.matched(modulus, differentials)?;
            let inverse = series::quotient(ring, &y, &derivative(ring, &u))?;
            ([u, y], inverse)
        };
        if self.linear.iter().any(|c| !c.is_zero()) {
            let half = modulus.fraction(&big::ratio(1, 2))?;
            y = ring.combination(&[half.clone(), -half], [y, composed(ring, &self.linear, &u)], u.len());
        }
        let coordinates = match &self.abscissa {
            Some(x) => vec![one, composed(ring, &[x.clone(), Integer::ONE], &u), y],
            None => vec![u, one, y],
        };
        Some(Sheet { coordinates, inverse })
    }
}

/// How the series lie on the printed model.
pub enum Anchor {
    Canonical,
    /// The point of each sheet, and in genus 1 the quotient of w by the differential.
    Cover(Vec<Point>, Rational),
}

impl Anchor {
    /// The sheets of some involutions, with so many terms. The basis must have as many more as the genus.
    pub fn sheets(
        &self,
        modulus: &Modulus,
        basis: &SeriesBasis,
        involutions: &[Involution],
        terms: usize,
    ) -> Result<Option<Vec<Sheet>>> {
        let (ring, length) = (&modulus.ring, terms + basis.differentials.len());
        let Some(series) = basis.differentials.iter().map(|d| modulus.series(d, length)).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let of_involution = |w: &Involution| {
            let coordinate = |(f, differential): (&Series, &Differential)| {
                let sign: i64 = w.select(&differential.signs).map(|(_, sign)| sign).product();
                ring.scaled(f, &(modulus.square_root(&differential.radicand) * sign))
            };
            Some(Sheet {
                coordinates: series.iter().zip(&basis.differentials).map(coordinate).collect(),
                inverse: linear::unit_vector(ring, terms, 0),
            })
        };
        let mut sheets: Option<Vec<Sheet>> = match self {
            Self::Canonical => involutions.iter().map(of_involution).collect(),
            Self::Cover(points, scale) => {
                let sheet = |point| {
                    Ok(Neighbourhood::new(modulus, point)?.and_then(|near| near.sheet(modulus, series.clone(), scale)))
                };
                points.iter().map(sheet).collect::<Result<_>>()?
            }
        };
        for Sheet { coordinates, inverse } in sheets.iter_mut().flatten() {
            coordinates.iter_mut().chain([inverse]).for_each(|f| f.truncate(terms));
        }
        Ok(sheets)
    }
}
