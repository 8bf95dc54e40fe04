//! The checks of a map to the moduli space, over finite fields. They use no theta constant, period or series.
//!
//! At an ordinary point over F_p, Frobenius acts on the quaternions through an involution that keeps the polarisation. If
//! that is trivial it lies in their centraliser K, an imaginary quadratic field, and the Cartier-Manin matrix of the curve
//! of genus 2 is the scalar a with K = Q(sqrt(a^2 - 4p)). Otherwise that matrix has trace 0. No prime of D splits in K,
//! and at a CM point K is the field of the order. The supersingular points lie over F_(p^2), and are the crossings on the
//! curve of level Np.

use super::forms::Forms;
use super::polarisation::Polarisation;
use super::{Loci, invariants};
use crate::arith::finite_field::{FiniteField, Residue};
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{PrimeField, Ring};
use crate::arith::small;
use crate::curve::Curve;
use crate::error::Result;
use crate::model::Model;
use crate::model::point::{Coordinates, Point};
use crate::model::projective::modular;
use crate::number_field::Fraction;
use crate::verify::{Check, Topic, Traces};

/// Above this, a trace is known from its residue.
const LEAST_PRIME: i64 = 64;
/// The last prime at which points are taken.
const LAST_PRIME: i64 = 1000;
/// The last prime at which a CM point is reduced.
const LAST_CM_PRIME: i64 = 5000;
/// The points that are taken at one prime.
const POINTS: usize = 16;
/// The Frobenius fields that are seen at least.
const FIELDS: usize = 20;
/// Each prime up to this that does not divide D must split in one of them.
const SPLIT_PRIMES: i64 = 50;
/// The points of a projective space that are tried one by one.
const SEARCHED_POINTS: usize = 400_000;

/// What Frobenius shows of the surface at a point.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Frobenius {
    /// All four forms vanish.
    BasePoint,
    /// A product of elliptic curves, or the Jacobian of a bielliptic curve.
    Split,
    /// The trace is 0.
    Traceless,
    /// The discriminant a^2 - 4p.
    Scalar(i64),
    /// The Jacobian has no quaternionic multiplication.
    Simple,
}

fn square_roots<R: Ring<Element: Copy + Into<i64>>>(field: R, elements: &[R::Element]) -> Vec<Option<R::Element>> {
    let mut roots = vec![None; elements.len()];
    elements.iter().for_each(|x| roots[field.times(x, x).into() as usize] = Some(*x));
    roots
}

/// The tables of one prime field.
struct Prime {
    field: PrimeField,
    roots: Vec<Option<i64>>,
    inverses: Vec<i64>,
}

impl Prime {
    fn new(p: i64) -> Self {
        let mut inverses = vec![0, 1];
        (2..p).for_each(|n| inverses.push((p - p / n) * inverses[(p % n) as usize] % p));
        Self { field: PrimeField(p), roots: square_roots(PrimeField(p), &(0..p).collect::<Vec<_>>()), inverses }
    }

    /// The coefficients of x^(p - 1) and x^(p - 2) in f^((p - 1)/2), for f(0) not zero, from 2 f g' = -f' g.
    fn middle_coefficients(&self, f: &[i64]) -> [i64; 2] {
        let p = self.field.0;
        let scale = self.inverses[(2 * f[0] % p) as usize];
        let mut g = vec![small::kronecker(f[0], p)];
        for n in 1..p {
            let sum: i64 = (1..).zip(&f[1..]).zip(g.iter().rev()).map(|((k, c), g)| (k - 2 * n) * c * g).sum();
            g.push(sum % p * scale * self.inverses[n as usize] % p);
        }
        [1, 2].map(|back| g[g.len() - back].rem_euclid(p))
    }

    fn frobenius(&self, values: &[i64; 4]) -> Frobenius {
        let (field, p) = (self.field, self.field.0);
        let clebsch = invariants::clebsch(field, &invariants::igusa_clebsch(field, values));
        let conic = invariants::conic(field, &clebsch);
        if values[2] == 0 || invariants::determinant(field, &conic) == 0 {
            return if *values == [0; 4] { Frobenius::BasePoint } else { Frobenius::Split };
        }
        let cubic = invariants::cubic(field, &clebsch);
        // A point (1 : y : z) of the conic, and a coordinate in which neither 0 nor infinity is a branch point.
        let point = |y: i64| {
            let linear = (conic[0][2] + y * conic[1][2]) % p;
            let constant = (conic[0][0] + y * (2 * conic[0][1] + y * conic[1][1])) % p;
            let root = self.roots[(linear * linear - conic[2][2] * constant).rem_euclid(p) as usize]?;
            field.inverse(&conic[2][2]).map(|inverse| [1, y, (root + p - linear) * inverse % p])
        };
        let sextic = |point: [i64; 3]| invariants::sextic(field, &cubic, &invariants::pencil(field, &conic, &point));
        let Some(mut f) = (0..p).filter_map(point).map(sextic).take(8).find(|f| f[0] != 0 && f[6] != 0) else {
            return Frobenius::Traceless;
        };
        let [first, upper] = self.middle_coefficients(&f);
        f.reverse();
        let [last, lower] = self.middle_coefficients(&f);
        let trace = first.min(p - first);
        if (first + last) % p == 0 {
            Frobenius::Traceless
        } else if first == last && upper == 0 && lower == 0 && trace * trace < 4 * p {
            Frobenius::Scalar(trace * trace - 4 * p)
        } else {
            Frobenius::Simple
        }
    }
}

/// The points of some covers above given x, where no cover vanishes.
fn points_of_covers<R: Ring<Element: Copy + Into<i64>>>(
    field: R,
    covers: &[Polynomial],
    elements: &[R::Element],
) -> Vec<Vec<R::Element>> {
    let roots = square_roots(field, elements);
    let covers: Vec<FinitePolynomial<R>> = covers.iter().map(|f| FinitePolynomial::reduction(field, f)).collect();
    let fibre = |x: &R::Element| {
        covers.iter().try_fold(vec![vec![*x]], |points, cover| {
            let root = roots[cover.value(x).into() as usize].filter(|root| !field.is_zero(root))?;
            let extended = |point: &Vec<R::Element>| [root, field.negative(&root)].map(|y| [&point[..], &[y]].concat());
            Some(points.iter().flat_map(extended).collect())
        })
    };
    elements.iter().filter_map(fibre).flatten().collect()
}

/// Whether a prime splits in the field of a discriminant.
fn splits(mut discriminant: i64, l: i64) -> bool {
    while discriminant % (l * l) == 0 && (discriminant / (l * l)) & 3 < 2 {
        discriminant /= l * l;
    }
    small::kronecker(discriminant, l) == 1
}

/// The checks on one model, with what its maps share.
pub struct Checker<'a> {
    curve: &'a Curve,
    model: &'a Model,
    traces: &'a Traces,
    loci: Loci,
}

impl<'a> Checker<'a> {
    pub fn new(curve: &'a Curve, model: &'a Model, traces: &'a Traces, loci: Loci) -> Self {
        Self { curve, model, traces, loci }
    }

    fn primes(&self, last: i64) -> impl Iterator<Item = i64> {
        let level = self.curve.discriminant() * self.curve.level();
        small::primes().skip_while(|&p| p < LEAST_PRIME).take_while(move |&p| p <= last).filter(move |p| level % p != 0)
    }

    /// Frobenius at points over prime fields: the Jacobians are isogenous to squares, and the algebra is that of D.
    fn multiplication(&self, forms: &Forms) -> [Check; 2] {
        let ramified = self.curve.ramified_primes();
        let mut unsplit: Vec<i64> =
            small::primes().take_while(|&l| l <= SPLIT_PRIMES).chain(ramified.clone()).collect();
        unsplit.sort_unstable();
        unsplit.dedup();
        let (mut points, mut fields, mut simple) = (0, 0, None);
        for p in self.primes(LAST_PRIME) {
            let (prime, values) = (Prime::new(p), forms.reduction(PrimeField(p)));
            let all = match self.model {
                Model::Canonical { genus, equations } => {
                    modular::smooth_points(*genus, equations, p).unwrap_or_default()
                }
                _ => points_of_covers(prime.field, &self.model.covers(), &(0..p).collect::<Vec<_>>()),
            };
            // An odd step meets every sheet.
            for point in all.iter().step_by((all.len() / POINTS) | 1) {
                match prime.frobenius(&values(point)) {
                    Frobenius::BasePoint | Frobenius::Split => continue,
                    Frobenius::Traceless => (),
                    Frobenius::Scalar(discriminant) => {
                        fields += 1;
                        unsplit.retain(|&l| !splits(discriminant, l));
                    }
                    Frobenius::Simple => simple = Some(p),
                }
                points += 1;
            }
            if simple.is_some() || fields >= FIELDS && unsplit.iter().all(|l| ramified.contains(l)) {
                break;
            }
        }
        let fault = match simple {
            Some(p) => Some(format!("a Jacobian over F_{p} is not isogenous to a square")),
            None => (fields < FIELDS).then(|| "too few ordinary points were found".into()),
        };
        let algebra =
            (unsplit != ramified).then(|| format!("the primes that split in no Frobenius field are {unsplit:?}"));
        [
            Topic::Squares.unless(fault, format!("Frobenius respects quaternions at {points} points over prime fields")),
            Topic::Algebra.unless(algebra, format!("of the primes of D and those up to {SPLIT_PRIMES}, just the former split in none of {fields} Frobenius fields")),
        ]
    }

    /// The x and Y, or the homogeneous coordinates, of the reductions of a point that are finite and lie over F_p.
    fn reductions(point: &Point, field: PrimeField) -> Vec<Vec<i64>> {
        let minimal = FinitePolynomial::reduction(field, point.field());
        let reduce = |root: i64| {
            let value = |f: &Polynomial| FinitePolynomial::reduction(field, f).value(&root);
            let quotient =
                |f: &Fraction| Some(field.times(&value(&f.numerator), &field.inverse(&value(&f.denominator))?));
            match point.coordinates() {
                Coordinates::Affine { x, y } => {
                    let mut coordinates: Vec<i64> = [x].iter().chain(&y).map(quotient).collect::<Option<_>>()?;
                    point.model().complete_square(field, &mut coordinates);
                    Some(coordinates)
                }
                Coordinates::AtInfinity { .. } => None,
                Coordinates::Homogeneous(coordinates) => Some(coordinates.iter().map(value).collect()),
            }
        };
        (0..field.0).filter(|x| minimal.value(x) == 0).take(1).filter_map(reduce).collect()
    }

    /// Frobenius at CM points, at primes that split in their fields. There the reduction keeps the endomorphisms.
    fn complex_multiplication(&self, forms: &Forms, polarisation: &Polarisation) -> [Check; 2] {
        /// The reductions of one point that are tried.
        const REDUCTIONS: usize = 4;
        let (mut fields, mut loci, mut wrong_field, mut wrong_locus) = (0, 0, None, None);
        for &(d, ref orbits) in &self.loci {
            let seen = |point: &Point| {
                let primes = self.primes(LAST_CM_PRIME).filter(|&p| small::kronecker(d, p) == 1);
                let reductions =
                    primes.flat_map(|p| Self::reductions(point, PrimeField(p)).into_iter().map(move |x| (p, x)));
                let mut last = Frobenius::BasePoint;
                for (p, coordinates) in reductions.take(REDUCTIONS) {
                    match Prime::new(p).frobenius(&forms.reduction(PrimeField(p))(&coordinates)) {
                        Frobenius::BasePoint => (),
                        Frobenius::Traceless => last = Frobenius::Traceless,
                        decisive => return decisive,
                    }
                }
                last
            };
            let is_finite = |point: &&Point| !matches!(point.coordinates(), Coordinates::AtInfinity { .. });
            let found: Vec<Frobenius> = orbits.iter().filter(is_finite).map(seen).collect();
            for frobenius in &found {
                match *frobenius {
                    Frobenius::Scalar(other) if (d * other).isqrt().pow(2) == d * other => fields += 1,
                    Frobenius::Scalar(_) | Frobenius::Simple => wrong_field = Some(d),
                    _ => (),
                }
            }
            let is_split = found.contains(&Frobenius::Split);
            if is_split || found.len() == orbits.len() && !found.contains(&Frobenius::BasePoint) {
                loci += 1;
                wrong_locus = wrong_locus.or((is_split != polarisation.is_split_at(d)).then_some(d));
            }
        }
        [
            Topic::CmFields.unless(wrong_field.map(|d| format!("a point of discriminant {d} has another Frobenius field")), format!("{fields} CM points have their own Frobenius field")),
            Topic::Polarisation.unless(wrong_locus.map(|d| format!("the Humbert form does not fit the locus of discriminant {d}")), format!("of {loci} CM loci, those that hold a product or a bielliptic curve are those that the Humbert form predicts")),
        ]
    }

    /// Smooth points over a small field, if they can be listed.
    fn points(&self, field: FiniteField) -> Option<Vec<Vec<Residue>>> {
        let elements: Vec<Residue> = field.elements().collect();
        let Model::Canonical { genus, equations } = self.model else {
            return Some(points_of_covers(field, &self.model.covers(), &elements));
        };
        // The affine part x0 = 1.
        let count = elements.len().checked_pow(*genus as u32 - 1).filter(|&count| count <= SEARCHED_POINTS)?;
        let digit = |code: usize, place: usize| elements[code / elements.len().pow(place as u32) % elements.len()];
        let all = (0..count)
            .map(|code| [1].into_iter().chain((0..genus - 1).map(|place| digit(code, place))).collect::<Vec<_>>());
        let is_smooth = |point: &Vec<Residue>| {
            equations.iter().all(|f| f.value(field, point) == 0)
                && crate::linear::Echelon::of(field, *genus, equations.iter().map(|f| f.gradient(field, point))).rank()
                    == genus - 2
        };
        Some(all.filter(is_smooth).collect())
    }

    /// The zeros over F_(p^2) of the Hasse invariant, which is the Eisenstein series of weight p - 1 modulo p. Points
    /// at which the forms cannot be read leave an interval.
    fn supersingular_points(&self, forms: &Forms) -> Result<Option<Check>> {
        let (curve, level) = (self.curve, self.curve.discriminant() * self.curve.level());
        let mut best: Option<[i64; 4]> = None;
        for p in [7, 5, 11, 13].into_iter().filter(|p| level % p != 0) {
            let field = FiniteField::new(p, 2);
            let Some(points) = self.points(field) else { continue };
            let is_supersingular = |[psi4, psi6, x10, x12]: &[Residue; 4]| match p {
                5 => *psi4 == 0,
                7 => *psi6 == 0,
                11 => field.dot([(psi4, psi6), (&2, x10)]) == 0,
                _ => field.dot([(&field.times(psi4, psi4), psi4), (&field.times(&10, psi6), psi6), (&8, x12)]) == 0,
            };
            let values = forms.reduction(field);
            let values: Vec<[Residue; 4]> = points.iter().map(|point| values(point)).filter(|v| *v != [0; 4]).collect();
            let unseen = self.traces.points(curve, p, true) - values.len() as i64;
            let higher = Curve::new(curve.discriminant(), curve.level() * p, &curve.generators())?;
            let expected = higher.genus()? as i64 + 1 - 2 * curve.genus()? as i64;
            let found = values.iter().filter(|v| is_supersingular(v)).count() as i64;
            let is_wrong = !(found..=found + unseen).contains(&expected);
            if is_wrong || best.is_none_or(|[_, _, least, of]| unseen * of < least * expected) {
                best = Some([p, found, unseen, expected]);
            }
            if is_wrong || 2 * unseen < expected {
                break;
            }
        }
        Ok(best.map(|[p, found, unseen, expected]| {
            let count =
                format!("{found} to {} over F_{}, where Eichler's formula gives {expected}", found + unseen, p * p);
            Topic::Supersingular.unless((!(found..=found + unseen).contains(&expected)).then(|| count.clone()), count)
        }))
    }

    /// All the checks of the map of one polarisation.
    pub fn checks(&self, forms: &Forms, polarisation: &Polarisation) -> Result<Vec<Check>> {
        let mut checks = [self.multiplication(forms), self.complex_multiplication(forms, polarisation)].concat();
        checks.extend(self.supersingular_points(forms)?);
        Ok(checks)
    }
}
