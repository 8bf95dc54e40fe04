//! The Siegel forms on a quotient Y over a star line, with coordinate t.
//!
//! Y is the fibre product of covers y_i^2 = F_i(t). For a character S let y_S be the product of its y_i, without the
//! elliptic loci L that they share in pairs. The part with that character of a form f of weight k is
//!
//! ```text
//! f dw^k = P(t) y_S dt^k / prod L^n,    n = floor(k - k/e + b/2),
//! ```
//!
//! where e is the order of L, and b is 1 if L divides y_S^2 and else 0. P is a form over Q of known degree. It is
//! interpolated from its values on a circle about a rational CM point, and two further coefficients must vanish.

pub mod lift;
mod uniformiser;

use std::array::from_fn;
use std::collections::BTreeMap;

use uniformiser::Uniformiser;

use super::numerics::{self, Circle, coefficients};
use super::periods::Periods;
use super::polarisation::Polarisation;
use super::siegel::HALF_WEIGHTS;
use super::{Elliptic, elliptic_loci};
use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::BitSet;
use crate::arith::polynomial::Polynomial;
use crate::arith::signs::Signs;
use crate::arith::{Integer, Rational, big};
use crate::curve::Curve;
use crate::error::{Result, certify, fail};
use crate::model::covers::function::{Function, Monomial};
use crate::model::covers::tower::Tower;
use crate::pari::Number;
use crate::quaternion::atkin_lehner::{Character, Involution};

/// The coefficients above the degree that are seen to vanish.
const SPARE_TERMS: usize = 2;

/// An elliptic locus of the star line.
#[derive(Clone, Debug)]
pub struct Locus {
    pub form: BinaryForm,
    pub order: usize,
    involution: Involution,
}

/// A disc about a rational CM point, in the coordinate t or 1/t.
#[derive(Clone, Debug)]
struct Chart {
    is_inverted: bool,
    discriminant: i64,
    centre: Rational,
    radius: f64,
    elliptic: Vec<Locus>,
    /// The root of weight 1 of the norm of X10 is dt times these powers, and one of t - centre.
    divisor: Vec<(Polynomial, Rational)>,
    /// The order of that norm at the centre.
    vanishing: usize,
}

/// The covers of a quotient.
#[derive(Clone, Debug)]
pub struct Covers {
    pub characters: Vec<Character>,
    forms: Vec<BinaryForm>,
}

impl Locus {
    /// The n of a part of weight k that is ramified here or not, and what the weight 2 scaling by L or L^2 leaves of it.
    fn exponents(&self, weight: usize, is_ramified: bool) -> (usize, usize) {
        let e = self.order;
        let pole = (2 * weight * (e - 1) + e * usize::from(is_ramified)) / (2 * e);
        (pole, self.scaling() * weight / 2 - pole)
    }

    /// The power of L that clears the poles of every form, for each 2 of its weight.
    pub fn scaling(&self) -> usize {
        if self.order == 2 { 1 } else { 2 }
    }
}

impl Covers {
    pub fn new(tower: &Tower, curve: &Curve) -> Self {
        let characters = tower.basis(curve, &curve.star().group);
        Self { forms: characters.iter().map(|&character| tower.cover(character)).collect(), characters }
    }

    /// The number of factors of a product of y_i that vanish on a locus.
    pub fn multiplicity(&self, monomial: Monomial, locus: &Locus) -> usize {
        monomial.select(&self.characters).filter(|character| character.value(locus.involution) < 0).count()
    }

    fn monomials(&self) -> impl Iterator<Item = Monomial> + use<> {
        Monomial::all(self.characters.len())
    }

    /// The number of coefficients of a P.
    fn terms(&self, elliptic: &[Locus], weight: usize, monomial: Monomial) -> usize {
        let doubled = elliptic.iter().map(|locus| {
            let branch = self.multiplicity(monomial, locus) % 2;
            (2 * locus.exponents(weight, branch == 1).0 - branch) * locus.form.degree
        });
        (doubled.sum::<usize>() / 2 + 1).saturating_sub(2 * weight)
    }
}

impl Chart {
    /// The widest chart at one of the rational points among some CM loci, if any of them is not elliptic.
    fn new(loci: &BTreeMap<i64, BinaryForm>, elliptic: &[Locus], polarisation: &Polarisation) -> Result<Self> {
        let chart = |(&discriminant, form): (&i64, &BinaryForm)| {
            let is_inverted = big::abs(form.polynomial.coefficient(0)) > big::abs(form.top());
            let mut chart = Self {
                is_inverted,
                discriminant,
                centre: Rational::ZERO,
                radius: 1.0,
                elliptic: elliptic.to_vec(),
                divisor: Vec::new(),
                vanishing: 0,
            };
            let form = chart.oriented(form);
            chart.centre = big::ratio(-form.polynomial.coefficient(0), form.top().clone());
            chart.elliptic =
                elliptic.iter().map(|locus| Locus { form: chart.oriented(&locus.form), ..*locus }).collect();
            // On the disc each locus stays within a third of its value at the centre.
            for f in chart.elliptic.iter().map(|locus| chart.centred(&locus.form.polynomial)).collect::<Vec<_>>() {
                let term = |c: &Integer, power: usize, radius: f64| {
                    (big::log2(c) - big::log2(f.coefficient(0)) + power as f64 * radius.log2()).exp2()
                };
                while f.terms().map(|(c, power)| term(c, power, chart.radius)).sum::<f64>() > 4.0 / 3.0 {
                    chart.radius *= 0.875;
                }
            }
            chart
        };
        let centres = loci.iter().filter(|(_, form)| form.degree == 1 && elliptic.iter().all(|l| l.form != **form));
        let Some(mut chart) = centres.map(chart).min_by(|a, b| a.loss().total_cmp(&b.loss())) else {
            fail!(OutOfReach, "{} has no rational CM point that is not elliptic", polarisation.quotient.star());
        };

        let (orders, curve) = (polarisation.product_loci(), &polarisation.quotient);
        let weight = 10 << (curve.rank() - curve.group.rank());
        let mut degree = Rational::ZERO;
        for (discriminant, form) in loci {
            let vanishing = orders.get(discriminant).copied().unwrap_or(0);
            let order = elliptic.iter().find(|locus| locus.form == *form).map_or(1, |locus| locus.order);
            let exponent = big::ratio(weight + vanishing, weight * order) - Rational::ONE;
            degree += &exponent * Integer::from(form.degree);
            if *discriminant == chart.discriminant {
                chart.vanishing = vanishing;
            } else if !exponent.is_zero() {
                chart.divisor.push((chart.oriented(form).polynomial, exponent));
            }
        }
        certify!(degree == Rational::from(-2), "the products of elliptic curves on {curve} have the wrong degree");
        Ok(chart)
    }

    fn oriented(&self, form: &BinaryForm) -> BinaryForm {
        if self.is_inverted { form.reversed() } else { form.clone() }
    }

    /// A multiple of f(centre + z).
    fn centred(&self, f: &Polynomial) -> Polynomial {
        let (numerator, denominator) = big::parts(&self.centre);
        f.composed(f.degree(), &Polynomial::new([numerator, denominator.clone()]), &Polynomial::constant(denominator))
    }

    /// The bits that interpolation loses for each degree.
    fn loss(&self) -> f64 {
        let (numerator, denominator) = big::parts(&self.centre);
        ((1.0 + big::approximate(&numerator) / big::approximate(&denominator)) / self.radius).log2()
    }
}

/// For one character, the P of each of the four forms, over a denominator.
type Part = [(Polynomial, Integer); 4];

/// What the polarisations share at one node of the circle.
struct Node {
    w: Number,
    /// dw/dt.
    slope: Number,
    /// The value of each elliptic locus.
    loci: Vec<Number>,
}

/// The factors that take the sums over the sheets to the values of P: for each product of y_i, each weight and each node.
fn multipliers(chart: &Chart, covers: &Covers, nodes: &[Node], bits: usize) -> Vec<[Vec<Number>; 4]> {
    let at_centre =
        |form: &BinaryForm| Number::fraction(&chart.centre).value_of(&coefficients(&form.polynomial, form.degree + 1));
    let ordinates: Vec<Number> = covers.forms.iter().map(|f| at_centre(&chart.oriented(f)).square_root(bits)).collect();
    let centres: Vec<Number> = chart.elliptic.iter().map(|locus| at_centre(&locus.form)).collect();
    let roots = |node: &Node| node.loci.iter().zip(&centres).map(|(f, c)| (f / c).square_root(bits)).collect();
    let roots: Vec<Vec<Number>> = nodes.iter().map(roots).collect();
    // The factor of the trivial character; that of another has each L once more or not.
    let plain = |k: usize, node: &Node| {
        let poles = chart.elliptic.iter().zip(&node.loci).map(|(l, f)| f.pow(l.exponents(2 * k, false).0 as i64));
        poles.fold(node.slope.pow(2 * k as i64), |product, factor| product * factor)
    };
    let plain = HALF_WEIGHTS.map(|k| nodes.iter().map(|node| plain(k, node)).collect::<Vec<_>>());
    let of_monomial = |monomial: Monomial| {
        let counts: Vec<usize> = chart.elliptic.iter().map(|locus| covers.multiplicity(monomial, locus)).collect();
        let shared = counts.iter().zip(&centres).map(|(count, c)| c.pow(-(*count as i64 / 2)));
        let ordinate = shared.fold(Number::product(monomial.select(&ordinates)), |product, factor| product * factor);
        let branch = || (0..counts.len()).filter(|&l| counts[l] % 2 == 1);
        let inverse = |roots: &Vec<Number>| Number::product(branch().map(|l| &roots[l]).chain([&ordinate])).pow(-1);
        let inverses: Vec<Number> = roots.iter().map(inverse).collect();
        from_fn(|k| {
            let pole = |l: usize, is_ramified| chart.elliptic[l].exponents(2 * HALF_WEIGHTS[k], is_ramified).0;
            let further = || branch().filter(|&l| pole(l, true) > pole(l, false));
            let factor = |j: usize| further().map(move |l| &nodes[j].loci[l]).chain([&plain[k][j], &inverses[j]]);
            (0..nodes.len()).map(|j| Number::product(factor(j))).collect()
        })
    };
    covers.monomials().map(of_monomial).collect()
}

/// The parts of the four forms of each polarisation, at one precision.
fn interpolate(chart: &Chart, maps: &[(Periods, Covers)], terms: usize, bits: usize) -> Option<Vec<Vec<Part>>> {
    let uniformiser = Uniformiser::new(chart, &maps[0].0, bits)?;
    let radius = Number::integer((chart.radius * 2f64.powi(60)) as i64).rounded(bits + terms).shifted(-60);
    let circle = Circle::new(&chart.centre, &radius, terms + SPARE_TERMS, bits);
    let node = |z: &Number| {
        let ([w, slope], t) = (uniformiser.at(z), z + Number::fraction(&chart.centre));
        let value = |locus: &Locus| t.value_of(&coefficients(&locus.form.polynomial, locus.form.degree + 1));
        Node { w: w.rounded(bits), slope: slope.rounded(bits), loci: chart.elliptic.iter().map(value).collect() }
    };
    let nodes: Vec<Node> = circle.offsets.iter().map(node).collect();

    let mut known = BTreeMap::new();
    let mut all = Vec::new();
    for (periods, covers) in maps {
        let multipliers = known.entry(&covers.characters).or_insert_with(|| multipliers(chart, covers, &nodes, bits));
        let mut forms = periods.forms(bits);
        let samples: Vec<Vec<[Number; 4]>> = nodes.iter().map(|node| forms(&node.w)).collect();
        let size = |k: usize| samples.iter().flatten().map(|values| values[k].exponent()).max().unwrap_or(0);
        let sizes: [i64; 4] = from_fn(size);
        let mut parts = Vec::new();
        for (monomial, multipliers) in covers.monomials().zip(&*multipliers) {
            let signs = periods.signs(monomial.select(&covers.characters));
            let part = |k: usize| {
                let sums = samples.iter().map(|sheets| numerics::signed_sum(&signs, sheets, k));
                let values: Vec<Number> = sums.zip(&multipliers[k]).map(|(sum, factor)| sum * factor).collect();
                let error =
                    sizes[k] + multipliers[k].iter().map(Number::exponent).max()? + numerics::relative_error(bits);
                let terms = covers.terms(&chart.elliptic, 2 * HALF_WEIGHTS[k], monomial);
                let (mut numerators, denominator) =
                    numerics::recognise(&circle.coefficients(&values, error, 0..terms + SPARE_TERMS))?;
                numerators.drain(terms..).all(|spare| spare.is_zero()).then_some(())?;
                if chart.is_inverted {
                    numerators.reverse();
                }
                Some((Polynomial::new(numerators), denominator * signs.len()))
            };
            parts.push([part(0)?, part(1)?, part(2)?, part(3)?]);
        }
        all.push(parts);
    }
    Some(all)
}

/// The star line, with the CM loci that the method needs.
pub struct StarLine {
    pub elliptic: Vec<Locus>,
    chart: Chart,
}

impl StarLine {
    /// `loci` holds the forms of the elliptic loci, of those where X10 vanishes for one polarisation, and of some
    /// rational CM points.
    pub fn new(loci: &BTreeMap<i64, BinaryForm>, first: &Polarisation) -> Result<Self> {
        let locus = |Elliptic { discriminant, involution, order }| Locus {
            form: loci[&discriminant].clone(),
            order,
            involution,
        };
        let elliptic: Vec<Locus> = elliptic_loci(&first.quotient).into_iter().map(locus).collect();
        Ok(Self { chart: Chart::new(loci, &elliptic, first)?, elliptic })
    }

    /// For each polarisation, from that one on, the four forms times (prod L/dt^2)^(k/2), with L squared where e > 2. In
    /// these functions x stands for t, and a monomial for its y_S. Of the conjugate maps, that one is given in which the
    /// first leading coefficients that can change sign are positive.
    pub fn forms(&self, tower: &Tower, polarisations: &[Polarisation]) -> Result<Vec<[Function; 4]>> {
        let chart = self.chart.clone();
        let periods = Periods::all(polarisations, chart.discriminant)?;
        let covers: Vec<Covers> = polarisations.iter().map(|p| Covers::new(tower, &p.quotient)).collect();
        let terms =
            covers.iter().flat_map(|c| c.monomials().map(|m| c.terms(&self.elliptic, 12, m))).max().unwrap_or(0);
        let height: f64 = self
            .elliptic
            .iter()
            .map(|l| l.form.polynomial.terms().map(|(c, _)| big::log2(c)).fold(0.0, f64::max))
            .sum();
        let start = 116 + (terms as f64 * chart.loss() + 5.0 * height) as usize;
        let maps: Vec<(Periods, Covers)> = periods.into_iter().zip(covers.clone()).collect();
        let all = numerics::rising(start, move |bits| interpolate(&chart, &maps, terms, bits))?;

        let assemble = |(parts, covers): (Vec<Part>, &Covers)| {
            let mut signs = Signs::default();
            for (k, (monomial, part)) in (0..4).flat_map(|k| covers.monomials().zip(&parts).map(move |pair| (k, pair)))
            {
                if !part[k].0.is_zero() {
                    signs.prefer(monomial.select(0..covers.characters.len()), big::is_negative(part[k].0.leading()));
                }
            }
            from_fn(|k| {
                let common = parts.iter().fold(Integer::ONE, |m, part| big::lcm(m, &part[k].1));
                let term = |(monomial, part): (Monomial, &Part)| {
                    let sign: i64 = monomial.select(0..covers.characters.len()).map(|index| signs.of(index)).product();
                    let left =
                        |l: &Locus| l.exponents(2 * HALF_WEIGHTS[k], covers.multiplicity(monomial, l) % 2 == 1).1;
                    let factors = self.elliptic.iter().flat_map(|l| std::iter::repeat_n(&l.form.polynomial, left(l)));
                    (monomial, factors.fold(part[k].0.scaled(&(&common / &part[k].1 * sign)), |f, factor| &f * factor))
                };
                Function::new(covers.monomials().zip(&parts).map(term), Polynomial::constant(common.clone()))
            })
        };
        Ok(all.into_iter().zip(&covers).map(assemble).collect())
    }
}
