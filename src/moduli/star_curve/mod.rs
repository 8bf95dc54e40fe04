//! The Siegel forms on a quotient Y over a star curve of positive genus.
//!
//! Let R be a form on the model that vanishes at the elliptic points of Y, doubly where their order is above 2. For a
//! Siegel form f of weight k, R^(k/2) f dv^k has no pole, so it is a form of known degree in the coordinates. Both sides
//! are power series in v at the points above a rational CM point. That is a linear system with rows to spare, and it is
//! solved modulo a power of a large prime. For the trace of psi4, the spare rows give the period.

mod monomials;
mod sheets;
mod taylor;

use std::array::from_fn;

use monomials::{Basis, Monomials, monomial_series};
use sheets::{Anchor, Modulus, Series, Sheet};
use taylor::Parts;

use super::forms::Forms;
use super::periods::Periods;
use super::polarisation::Polarisation;
use super::siegel::HALF_WEIGHTS;
use super::{elliptic_loci, scaling};
use crate::arith::bits::{BitSet, Span};
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::ring::{Residues, Ring};
use crate::arith::{Integer, Rational, big, recognition, series, small};
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Result, fail};
use crate::model::point::{Coordinates, Point};
use crate::model::{Model, Shape};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::{Character, Involution};
use crate::solve::count_cm_points;
use crate::uniformisation::differentials::power_series::SeriesBasis;
use crate::{limits, linear};

/// The terms of each series beyond those that the unknowns need.
const SPARE_TERMS: usize = 8;
/// The degrees above the least at which R is sought.
const FURTHER_DEGREES: usize = 3;
/// The exponents of the prime that are tried.
const EXPONENTS: [usize; 4] = [10, 20, 40, 80];
/// In genus 1, the height up to which the quotient of two integral differentials is sought.
const SCALE_HEIGHT: i64 = 80;

/// The terms of the series that X12 needs on a quotient, if R has so many zeros.
fn terms(curve: &Curve, genus: usize, zeros: usize) -> usize {
    (23 * (genus - 1) + 6 * zeros).div_ceil(1 << (curve.rank() - curve.group.rank())) + SPARE_TERMS
}

/// The elliptic loci of a quotient, each with the order of its points.
pub fn elliptic_discriminants(curve: &Curve) -> impl Iterator<Item = (i64, usize)> {
    let on_quotient = |locus: super::Elliptic| {
        (locus.discriminant, locus.order / if curve.group.contains(locus.involution) { 1 } else { 2 })
    };
    elliptic_loci(curve).into_iter().map(on_quotient).filter(|(_, order)| *order > 1)
}

/// The zeros of the forms of the least degree in which one is sure to vanish at so many points.
fn sure_zeros(genus: usize, is_canonical: bool, points: usize) -> usize {
    let dimension = |n: usize| match (is_canonical, n) {
        (false, _) => n + 1 + n.saturating_sub(genus),
        (true, 0) => 1,
        (true, _) => (2 * n - 1) * (genus - 1) + usize::from(n == 1),
    };
    let degree = (0..).find(|&n| dimension(n) > points).expect("the dimensions grow");
    degree * if is_canonical { 2 * genus - 2 } else { 2 }
}

/// Refuses a quotient that is past a limit.
pub fn require_within_limits(curve: &Curve, ramification: &Ramification) -> Result<()> {
    let genus = ramification.genus(&curve.group);
    if genus > limits::MODULI_GENUS {
        fail!(
            OutOfReach,
            "a polarisation lives on {curve}, of genus {genus}; over a star curve of positive genus the limit is {}",
            limits::MODULI_GENUS
        );
    }
    let fixed: i64 =
        ramification.fixed_points.iter().filter(|f| curve.group.contains(f.involution)).map(|f| f.count).sum();
    let points = 2 * fixed as usize / curve.group.order();
    if terms(curve, genus, points) > limits::MODULI_TERMS {
        fail!(
            OutOfReach,
            "the Siegel forms on {curve} need series of {} terms, above the limit of {}",
            terms(curve, genus, points),
            limits::MODULI_TERMS
        );
    }
    let is_canonical = genus > 2 && ramification.hyperelliptic_involutions(curve).is_empty();
    let zeros = |least: usize| {
        let loci = elliptic_discriminants(curve).filter(|&(_, order)| order >= least);
        let counts =
            loci.map(|(discriminant, _)| count_cm_points(curve, ramification, QuadraticOrder { discriminant }));
        counts.sum::<Result<usize>>().map(|points| sure_zeros(genus, is_canonical, points))
    };
    let most = terms(curve, genus, zeros(2)? + zeros(3)?) + genus;
    if most > limits::TERMS {
        fail!(
            OutOfReach,
            "the Siegel forms on {curve} can need series of {most} terms, above the limit of {}",
            limits::TERMS
        );
    }
    Ok(())
}

/// One quotient, with its R.
pub struct Quotient<'a> {
    curve: &'a Curve,
    shape: Shape,
    genus: usize,
    /// The points above the centre of the series.
    centre: Vec<Point>,
    /// The factors of R, by their monomials and coefficients.
    factors: Vec<(Monomials, Vec<Integer>)>,
    /// The degree of a form of weight 2.
    degree: usize,
    /// The terms that X12 needs.
    terms: usize,
}

/// A form as its monomials, and their coefficients over a denominator.
type Solved = (Monomials, Vec<Integer>, Integer);

/// The linear system of one weight: the series of each monomial, and R^(k/2) (dv/w)^k, on one sheet after another.
struct System {
    monomials: Monomials,
    columns: Matrix<Integer>,
    factors: Vec<Series>,
}

impl System {
    /// The column of a form that has a given series on each sheet.
    fn column(&self, ring: &Residues, forms: impl Iterator<Item = Series>) -> Vec<Integer> {
        self.factors.iter().zip(forms).flat_map(|(factor, f)| series::product(ring, factor, &f)).collect()
    }

    /// The solutions for some right sides, each as integers over a denominator.
    fn solve(&self, ring: &Residues, sides: Matrix<Integer>) -> Option<Vec<(Vec<Integer>, Integer)>> {
        let (unknowns, count) = (self.columns.len(), sides.len());
        let kernel = linear::kernel(ring, matrix::transpose(&[self.columns.clone(), sides].concat()), unknowns + count);
        kernel.iter().map(|(free, _)| *free).eq(unknowns..unknowns + count).then_some(())?;
        let recognise = |(_, solution): &(usize, Vec<Integer>)| {
            let residues = [&[ring.negative(&ring.one())], &solution[..unknowns]].concat();
            let mut integers =
                recognition::proportional_residues(&residues, u64::try_from(&ring.prime).ok()?, &ring.modulus)?;
            Some((integers.split_off(1), integers.pop()?))
        };
        kernel.iter().map(recognise).collect()
    }

    /// The fraction r for which a series in u = rv solves the system, if there is just one.
    fn ratio(&self, ring: &Residues, trace: &[Integer]) -> Option<Rational> {
        let monomial = |power: usize| ring.scaled(&linear::unit_vector(ring, trace.len(), power), &trace[power]);
        let columns: Matrix<Integer> =
            (0..trace.len()).map(|power| self.column(ring, std::iter::repeat(monomial(power)))).collect();
        let condition = |(_, relation): (usize, Vec<Integer>)| {
            FinitePolynomial::new(ring, columns.iter().map(|column| ring.dot(relation.iter().zip(column))).collect())
        };
        let mut conditions =
            linear::kernel(ring, self.columns.clone(), self.columns[0].len()).into_iter().map(condition);
        let common = conditions.try_fold(FinitePolynomial::new(ring, Vec::new()), FinitePolynomial::gcd)?;
        let start = common.coefficients().iter().position(|c| !c.is_zero())?;
        let linear @ [_, _] = &common.coefficients()[start..] else { return None };
        let [constant, slope] =
            &recognition::proportional_residues(linear, u64::try_from(&ring.prime).ok()?, &ring.modulus)?[..]
        else {
            return None;
        };
        Some(big::ratio(-constant, slope.clone()))
    }
}

/// The bits in some integers.
fn size<'a>(integers: impl IntoIterator<Item = &'a Integer>) -> usize {
    integers.into_iter().map(big::bits).sum()
}

impl<'a> Quotient<'a> {
    /// `elliptic` holds the elliptic points, with their orders.
    pub fn new(
        curve: &'a Curve,
        shape: Shape,
        genus: usize,
        elliptic: &[(Vec<Point>, usize)],
        centre: Vec<Point>,
    ) -> Result<Self> {
        let model = shape.model();
        let (line, weight) = match model {
            Model::Canonical { .. } => (2 * genus - 2, 1),
            Model::Hyperelliptic { .. } => (2, genus - 1),
            _ => fail!(
                OutOfReach,
                "over a star curve of positive genus the Siegel forms are not written on a fibre product, as {curve} is"
            ),
        };
        if let Coordinates::Affine { y, .. } | Coordinates::AtInfinity { y } = centre[0].published().coordinates()
            && genus > 1
            && y[0].numerator.is_zero()
        {
            fail!(
                OutOfReach,
                "the series of {curve} start at a Weierstrass point, where the Siegel forms are not found"
            );
        }
        let mut quotient = Self {
            curve,
            shape,
            genus,
            centre,
            factors: Vec::new(),
            degree: 2 * weight,
            terms: terms(curve, genus, 0),
        };
        let of_order = |least: usize| -> Vec<Point> {
            elliptic.iter().filter(|(_, order)| *order >= least).flat_map(|(points, _)| points.clone()).collect()
        };
        let total = |points: &[Point]| points.iter().map(Point::degree).sum::<usize>();
        // The first factor leaves room for the second.
        let room = sure_zeros(genus, matches!(model, Model::Canonical { .. }), total(&of_order(3)));
        for (points, room) in [(of_order(2), room), (of_order(3), 0)] {
            let count = total(&points);
            let degrees = count.div_ceil(line)..=(count + genus).div_ceil(line) + FURTHER_DEGREES;
            let basis = Basis::all(&model, genus, *degrees.end()).swap_remove(0);
            let needed = |degree: usize| terms(curve, genus, (quotient.degree + degree - 2 * weight) * line + room);
            let mut candidates = Vec::new();
            for degree in degrees.filter(|&degree| needed(degree) + genus <= limits::TERMS) {
                candidates.extend(basis.vanishing_form(degree, &points)?.map(|form| (degree, form)));
            }
            // X12 has about four bits for each elliptic point before it is scaled.
            let cost =
                |(degree, form): &(usize, Vec<Integer>)| scaling::cost(quotient.degree + degree, form, 4 * count);
            let Some((degree, form)) = candidates.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b))) else {
                fail!(OutOfReach, "the Siegel forms on {curve} need series of more than {} terms", limits::TERMS);
            };
            quotient.terms = needed(degree);
            quotient.factors.push((basis.of_degree(degree), form));
            quotient.degree += degree;
        }
        Ok(quotient)
    }

    pub fn model(&self) -> Model {
        self.shape.model()
    }

    /// The terms that the differentials must have.
    pub fn terms(&self) -> usize {
        self.terms + self.genus
    }

    fn terms_of(&self, k: usize) -> usize {
        ((self.terms - SPARE_TERMS) * HALF_WEIGHTS[k]).div_ceil(HALF_WEIGHTS[3]) + SPARE_TERMS
    }

    fn system(&self, ring: &Residues, sheets: &[Sheet], basis: &Basis, k: usize) -> System {
        let (monomials, terms) = (basis.of_degree(self.degree * HALF_WEIGHTS[k]), self.terms_of(k));
        let (mut columns, mut factors) = (vec![Vec::new(); monomials.len()], Vec::new());
        for sheet in sheets {
            let coordinates: Vec<Series> = sheet.coordinates.iter().map(|f| f[..terms].to_vec()).collect();
            columns
                .iter_mut()
                .zip(monomial_series(ring, &monomials, &coordinates))
                .for_each(|(column, f)| column.extend(f));
            let value = |(monomials, form): &(Monomials, Vec<Integer>)| {
                ring.combination(form, monomial_series(ring, monomials, &coordinates), terms)
            };
            let square = series::product(ring, &sheet.inverse, &sheet.inverse);
            let base = self.factors.iter().map(value).fold(square, |f, g| series::product(ring, &f, &g));
            factors.push((1..HALF_WEIGHTS[k]).fold(base.clone(), |power, _| series::product(ring, &power, &base)));
        }
        System { monomials, columns, factors }
    }

    /// The ways in which the series may lie on the model.
    fn anchors(&self, involutions: &[Involution]) -> Result<Vec<Anchor>> {
        if let Shape::Canonical(_) = self.shape {
            return Ok(vec![Anchor::Canonical]);
        }
        let (maps, centre) = (self.shape.involutions(), &self.centre);
        let image = |&w: &Involution| {
            let map = maps.iter().find(|(m, _)| self.curve.group.contains(self.curve.involution(*m) * w));
            map.map_or_else(|| Ok(centre[0].clone()), |(_, map)| map.image(&centre[0]))
        };
        let points: Vec<Point> = involutions.iter().map(image).collect::<Result<_>>()?;
        let pairs = (1..=SCALE_HEIGHT).flat_map(|a| (1..=a).flat_map(move |b| [(a, b), (-a, b), (b, a), (-b, a)]));
        let scales = pairs.filter(|&(a, b)| small::gcd(a, b) == 1).take(if self.genus == 1 { usize::MAX } else { 1 });
        Ok(scales.map(|(a, b)| Anchor::Cover(points.clone(), big::ratio(a, b))).collect())
    }

    /// The four forms of each conjugate of each polarisation, modulo one prime power.
    fn solve(
        &self,
        modulus: &Modulus,
        sheets: &[Sheet],
        bases: &[Basis],
        all: &[Parts],
        signs: &Matrix<i64>,
    ) -> Option<Vec<Vec<[Solved; 4]>>> {
        let (ring, count) = (&modulus.ring, sheets.len());
        let solutions = |basis: &Basis, k: usize| {
            let (system, terms) = (self.system(ring, sheets, basis, k), self.terms_of(k));
            let mut sides = Vec::new();
            for Parts { radicands, series } in all {
                let part = |(product, series): (Character, &[Vec<Rational>; 4])| {
                    let root: Integer = product.select(radicands).map(|n| modulus.square_root(n)).product();
                    Some(ring.scaled(
                        &series[k][..terms].iter().map(|c| modulus.fraction(c)).collect::<Option<Vec<_>>>()?,
                        &root,
                    ))
                };
                let parts: Vec<Series> =
                    Character::all(radicands.len()).zip(series).map(part).collect::<Option<_>>()?;
                let on_sheet = |sheet: usize, conjugate: usize| {
                    let signs: Vec<Integer> = signs.iter().map(|row| (row[sheet] * row[conjugate]).into()).collect();
                    ring.scaled(
                        &ring.combination(&signs, &parts, terms),
                        &modulus.fraction(&big::ratio(1, count)).expect("2 is a unit"),
                    )
                };
                sides.extend(
                    (0..count).map(|conjugate| system.column(ring, (0..count).map(|sheet| on_sheet(sheet, conjugate)))),
                );
            }
            Some((system.solve(ring, sides)?, system.monomials))
        };
        // The basis is chosen by psi4.
        let with_size = |basis| Some((size(solutions(basis, 0)?.0.iter().flat_map(|(form, _)| form)), basis));
        let basis = bases.iter().filter_map(with_size).min_by_key(|(size, _)| *size)?.1;
        let solved: Vec<_> = (0..4).map(|k| solutions(basis, k)).collect::<Option<_>>()?;
        let forms = |index: usize| {
            from_fn(|k| (solved[k].1.clone(), solved[k].0[index].0.clone(), solved[k].0[index].1.clone()))
        };
        Some((0..all.len()).map(|index| (index * count..(index + 1) * count).map(forms).collect()).collect())
    }

    /// Four solutions without a common factor.
    fn normalised(&self, solutions: [Solved; 4]) -> Result<Forms> {
        let model = self.shape.model();
        if let Shape::Covers(_) = self.shape {
            let forms = scaling::normalised(
                &model,
                solutions
                    .map(|(monomials, form, denominator)| monomials::function(&model, &monomials, &form, denominator)),
            )?;
            return Ok(Forms::Covers(forms));
        }
        let content = |(_, form, denominator): &Solved| {
            let sign = form.iter().find(|c| !c.is_zero()).map_or(Integer::ONE, Integer::signum);
            big::ratio(big::content(form) * sign, denominator.clone())
        };
        let factors = scaling::normalising_factors(&solutions.each_ref().map(content))?;
        let forms: [Form; 4] = from_fn(|k| {
            let ((monomials, form, denominator), (top, bottom)) = (&solutions[k], big::parts(&factors[k]));
            Form::new(monomials.iter().cloned().zip(form.iter().map(|c| c * &top / (&bottom * denominator))))
        });
        Ok(Forms::Canonical(forms))
    }

    /// The forms of some polarisations that live here. Of the conjugate maps the smallest is given.
    pub fn forms(&self, polarisations: &[Polarisation], series: &SeriesBasis) -> Result<Vec<Forms>> {
        let (curve, d) = (self.curve, series.discriminant);
        let periods = Periods::all(polarisations, d)?;
        let involutions = periods[0].involutions();
        let primes = small::prime_divisors(2 * polarisations[0].level() * d);
        let bases = Basis::all(&self.shape.model(), self.genus, self.degree * HALF_WEIGHTS[3]);

        // 1. The place of the series on the model, and the period.
        let (modulus, trace) =
            (Modulus::new(&primes, EXPONENTS[0])?, taylor::normalised_trace(&periods[0], self.terms_of(0))?);
        let trace: Option<Series> = trace.iter().map(|c| modulus.fraction(c)).collect();
        let mut found = None;
        for anchor in self.anchors(&involutions)? {
            let sheets = anchor.sheets(&modulus, series, &involutions, self.terms_of(0))?;
            let ratio = sheets.and_then(|sheets| {
                self.system(&modulus.ring, &sheets, &bases[0], 0).ratio(&modulus.ring, trace.as_ref()?)
            });
            if let Some(ratio) = ratio {
                found = Some((anchor, ratio));
                break;
            }
        }
        let Some((anchor, ratio)) = found else {
            fail!(
                OutOfReach,
                "the Siegel forms were not matched with the series of {curve}, whose point of discriminant {d} is special"
            );
        };

        // 2. The series of the forms, and the forms.
        let characters: Vec<Character> = Span::independent(curve.group.annihilator(curve.rank()).elements());
        let parts = taylor::parts(&periods, &characters, &ratio, &primes, self.terms)?;
        let signs = |product: Character| periods[0].signs(product.select(&characters));
        let signs: Matrix<i64> = Character::all(characters.len()).map(signs).collect();
        for exponent in EXPONENTS {
            let modulus = Modulus::new(&primes, exponent)?;
            let sheets = anchor.sheets(&modulus, series, &involutions, self.terms)?;
            if let Some(all) = sheets.and_then(|sheets| self.solve(&modulus, &sheets, &bases, &parts, &signs)) {
                let smallest = |conjugates: Vec<_>| {
                    let all = conjugates
                        .into_iter()
                        .map(|solutions| self.normalised(solutions))
                        .collect::<Result<Vec<_>>>()?;
                    Ok(all
                        .into_iter()
                        .min_by_key(|forms| (size(&forms.coefficients()), forms.coefficients()))
                        .expect("there is a sheet"))
                };
                return all.into_iter().map(smallest).collect();
            }
        }
        fail!(OutOfReach, "the Siegel forms on {curve} were not recognised within the limit on the precision")
    }
}
