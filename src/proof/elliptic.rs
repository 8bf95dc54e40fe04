//! Proofs in genus 1 over a star curve of genus 1, by the leading term of a Tate period. `docs/heights.md` argues them.
//!
//! The conductor and the root numbers of the printed curve make it isogenous to the true one, which has a rational point.
//! The Tate periods of isogenous curves have a common power, and at an odd prime no root of unity but 1 is congruent to 1.
//! So the valuation and the first digit of the period single out one curve (Theorem 4). They are a finite product along
//! the cycle of the graph. The quotient by each involution is singled out in the same way, which gives the labels.

use super::{Attempt, Step, Stop};
use crate::arith::padic::{Generator, Local, PadicAlgebra, PadicField};
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::{DecimalDigits, Words};
use crate::arith::{Integer, Rational, big, small};
use crate::curve::Curve;
use crate::error::{Result, certify, fail};
use crate::model::Model;
use crate::model::covers::function::{Function, Map, Monomial};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::{Character, Involution, Subgroup};
use crate::quaternion::cocycles::Cocycles;
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::charts::Atlas;
use crate::uniformisation::hypotheses;
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::precision::{Fault, Trial, require, rising};
use crate::{limits, pari};

/// A p-adic number, modulo p times itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LeadingTerm {
    pub valuation: i64,
    pub digit: i64,
}

/// The proof that a Weierstrass equation is its curve.
#[derive(Clone, Debug)]
pub struct TateProof {
    /// The least odd prime of D.
    pub prime: i64,
    pub conductor: Integer,
    /// The discriminants of some CM loci, and their degrees on the star curve, which are coprime.
    pub loci: Vec<(i64, usize)>,
    /// The Tate period of the curve for m = 1, and then that of its quotient by each w_m.
    pub periods: Vec<(i64, LeadingTerm)>,
}

/// The one cycle of the graph of a star curve of genus 1.
struct Cycle<'g> {
    graph: &'g OrderGraph,
    /// 1 on the edges that run round it in one direction, -1 on their reverses, and 0 elsewhere.
    signs: Vec<i64>,
}

impl<'g> Cycle<'g> {
    fn new(graph: &'g OrderGraph) -> Result<Self> {
        let [cocycle] = &Cocycles::new(graph, Character::ONE).basis[..] else {
            fail!(CheckFailed, "the graph of the star curve does not have just one cycle");
        };
        Ok(Self { graph, signs: cocycle.iter().map(|residue| residue.signum()).collect() })
    }

    /// The leading term of the period of the quotient by a group, which must have genus 1.
    ///
    /// That curve is the multiplicative group modulo q^Z, with a coordinate u. On an edge of the cycle du/u has the order
    /// of the stabiliser as its residue. Around a vertex, u is a constant times the product of the (z - x_j)^(residue),
    /// times a function that is congruent to 1. So the constants at the ends of an edge can be compared in its middle.
    fn period(&self, atlas: &Atlas, group: &Subgroup) -> Trial<LeadingTerm> {
        let graph = self.graph;
        let residue = |edge: usize| {
            self.signs[edge] * graph.edges[edge].stabiliser.iter().filter(|&&w| group.contains(w)).count() as i64
        };
        let root = Generator::of_discriminant(atlas.field(), (4 * graph.prime).into());
        let near = |vertex: usize, z: &[Local; 2]| -> Trial<Local> {
            let discs = graph.vertices[vertex].directions.iter().map(|direction| residue(direction.edge));
            require(discs.clone().sum::<i64>() == 0, "the residues at a vertex do not add up to 0")?;
            let mut product = root.integer(1);
            for (residue, parameter) in discs.zip(&atlas.parameters[vertex]).filter(|&(residue, _)| residue != 0) {
                let [_, factor] = parameter.image(z);
                product = product
                    * if residue > 0 { factor } else { factor.inverted()? }.pow(residue.unsigned_abs() as usize);
            }
            Ok(product)
        };

        // 1. The multiplier of u, and the involution, of an element that goes round once.
        let forward: Vec<usize> = (0..graph.edges.len()).filter(|&index| self.signs[index] > 0).collect();
        let (mut multiplier, mut involution) = (root.integer(1), Involution::ONE);
        for &index in &forward {
            let edge = &graph.edges[index];
            let back = graph.vertices[edge.target].directions[edge.back].edge;
            require(residue(back) == -residue(index), "a residue does not change sign across an edge")?;
            let middle = [root.integer(1), root.element(root.field.integer(0), root.field.integer(1))];
            let z = atlas.parameters[edge.source][edge.direction].adjugate().image(&middle);
            multiplier = multiplier
                * near(edge.source, &z)?
                * near(edge.target, &atlas.crossings[index].image(&z))?.inverted()?;
            involution = involution * graph.crossing(edge);
        }

        // 2. A symmetry of an edge that is not in the group negates u. If none brings the element into it, its square is.
        let stabiliser = &graph.edges[forward[0]].stabiliser;
        let (period, turns) = match stabiliser.iter().find(|&&w| group.contains(involution * w)) {
            Some(&w) => (if group.contains(w) { multiplier } else { -&multiplier }, 1),
            None => (multiplier.pow(2), 2),
        };
        let period = if period.norm().valuation() < 0 { period.inverted()? } else { period };
        let valuation = period.constant.valuation();
        if period.precision() <= valuation {
            return Err(Fault::TooFewDigits);
        }
        let length = turns * forward.iter().map(|&index| residue(index)).sum::<i64>();
        require(valuation == length && period.valuation() == length, "a period does not have the length of its cycle")?;
        Ok(LeadingTerm { valuation, digit: big::residue(&period.constant.shifted(-valuation).centre().0, graph.prime) })
    }
}

impl LeadingTerm {
    /// That of the inverse of the j-invariant of y^2 = x^3 + ax^2 + bx + c, which is that of its period if it has one.
    fn of_cubic([c, b, a]: &[Rational; 3], prime: i64) -> Option<Self> {
        let n = |k: i64| Rational::from(k);
        let discriminant = a * a * b * b + n(18) * a * b * c - n(4) * b * b * b - n(4) * a * a * a * c - n(27) * c * c;
        let numerator = n(256) * (a * a - n(3) * b).pow(3);
        let (top, bottom) =
            (!discriminant.is_zero() && !numerator.is_zero()).then(|| big::parts(&(discriminant / numerator)))?;
        let [(above, top), (below, bottom)] = [top, bottom].map(|part| big::split_off(&part, &prime.into()));
        let digit = big::residue(&(top * small::inverse_modulo(big::residue(&bottom, prime), prime)), prime);
        Some(Self { valuation: above as i64 - below as i64, digit })
    }
}

/// Checks that a curve is a factor of the Jacobian of the star curve, and gives its conductor M. Its newform must be new
/// at D, with the signs of the invariant differentials; at a prime of DN/M its old forms have both signs.
fn conductor(curve: &Curve, coefficients: [Integer; 5]) -> Result<Integer> {
    let (conductor, root_numbers) = pari::conductor_and_root_numbers(coefficients, curve.primes())?;
    let level = Integer::from(curve.discriminant() * curve.level());
    certify!(
        big::divides(&curve.discriminant().into(), &conductor) && big::divides(&conductor, &level),
        "the conductor {conductor} does not lie between D and DN"
    );
    for (l, sign) in curve.primes().into_iter().zip(root_numbers) {
        let expected = if curve.level() % l == 0 { 1 } else { -1 };
        certify!(
            sign == expected || big::divides(&l.into(), &(&level / &conductor)),
            "the root number at {l} is {sign}"
        );
    }
    Ok(conductor)
}

/// CM loci of coprime degrees, which give the star curve a point. If w_DN lies in W, the curve has a divisor of odd
/// degree as well, and so a point.
fn coprime_loci(curve: &Curve, graph: &OrderGraph) -> Result<Vec<(i64, usize)>> {
    let fricke = curve.involution(curve.discriminant() * curve.level());
    certify!(curve.group.contains(fricke), "w_DN has fixed points on a cover that should be unramified");
    let has_points = |locus: &Locus| locus.multiplicity(curve.discriminant(), &curve.prime_powers) > 0;
    let orders = QuadraticOrder::all().take_while(|order| -order.discriminant <= limits::SEARCHED_DISCRIMINANTS as i64);
    let (mut loci, mut gcd) = (Vec::new(), 0);
    for locus in orders.map(Locus::whole).filter(has_points) {
        let degree = StarLocus::new(graph, locus)?.degree();
        if degree == 1 {
            loci.clear();
        }
        if small::gcd(gcd, degree as i64) != gcd {
            gcd = small::gcd(gcd, degree as i64);
            loci.push((locus.order.discriminant, degree));
        }
        if gcd == 1 {
            return Ok(loci);
        }
    }
    fail!(OutOfReach, "the CM loci down to -{} do not have coprime degrees", limits::SEARCHED_DISCRIMINANTS)
}

/// For Y^2 = F(x) and a map that must be the translation by a point of order 2, the cubic of the quotient (Velu).
fn quotient(cover: &Polynomial, map: &Map) -> Option<[Rational; 3]> {
    // 1. The point is the image of the origin, and the pole of x.
    let pole = Some(&map.x.denominator).filter(|pole| pole.degree() == 1)?;
    let root = -big::ratio(pole.coefficient(0).clone(), pole.coefficient(1).clone());
    let [c, b, a] = monic(cover);
    let (a, b, c) = (
        &a + &root * Integer::from(3),
        &b + &root * (&a * Integer::from(2) + &root * Integer::from(3)),
        c + &root * (&b + &root * (&a + &root)),
    );

    // 2. With the point at x = 0, the translation is (b/x, -bY/x^2).
    let [(top, bottom), (numerator, denominator)] = [&root, &b].map(big::parts);
    let pole = Polynomial::new([-&top, bottom.clone()]);
    let x = Function::quotient(Polynomial::constant(top), Polynomial::constant(bottom.clone()))
        .plus(&Function::quotient(Polynomial::constant(&numerator * &bottom), pole.scaled(&denominator)));
    let y =
        Function::term(Monomial::Y, Polynomial::constant(-numerator * bottom.pow(2)), pole.pow(2).scaled(&denominator));
    let is_translation = c.is_zero() && *map == Map { x: x.reduced(), y: vec![y.reduced()] };
    is_translation.then(|| [Rational::ZERO, &a * &a - b * Integer::from(4), a * Integer::from(-2)])
}

/// The lower coefficients of a cubic over its leading one.
fn monic(cubic: &Polynomial) -> [Rational; 3] {
    [0, 1, 2].map(|power| big::ratio(cubic.coefficient(power).clone(), cubic.leading().clone()))
}

impl TateProof {
    /// Proves a model of a curve of genus 1, with involutions on its cover. It is an error if a step is refuted, and a gap
    /// if one cannot be completed.
    pub fn new(curve: &Curve, model: &Model, involutions: &[(i64, Map)]) -> Result<Attempt<Self>> {
        Stop::settle(Self::of_model(curve, model, involutions))
    }

    pub fn of_model(curve: &Curve, model: &Model, involutions: &[(i64, Map)]) -> std::result::Result<Self, Stop> {
        let conductor = Step::Isogeny.run(|| match model.weierstrass_coefficients() {
            Some(coefficients) => conductor(curve, coefficients),
            None => fail!(OutOfReach, "the model is not a Weierstrass equation"),
        })?;
        let prime = curve.ramified_primes().into_iter().find(|p| p % 2 == 1).expect("D has two primes");
        let graph = Step::Point.run(|| OrderGraph::new(curve.discriminant(), curve.level(), prime))?;
        let loci = Step::Point.run(|| coprime_loci(curve, &graph))?;

        let period = |group: &Subgroup| {
            let cycle = Cycle::new(&graph)?;
            let attempt = |Words(words)| {
                let atlas = Atlas::new(PadicField::new(prime as u64, words + 1), &graph)?;
                hypotheses::check(&atlas)?;
                cycle.period(&atlas, group)
            };
            Ok(rising(prime, [DecimalDigits(1), DecimalDigits(limits::DIGITS)], |_| 0, attempt)?.0)
        };
        let cover = &model.covers()[0];
        let mut periods = vec![Step::TatePeriod.run(|| {
            let term = period(&curve.group)?;
            certify!(
                LeadingTerm::of_cubic(&monic(cover), prime) == Some(term),
                "the model is isogenous to the curve, but has another Tate period at {prime}"
            );
            Ok((1, term))
        })?];
        for (m, map) in involutions {
            periods.push(Step::Labels.run(|| {
                let w = curve.involution(*m);
                certify!(!curve.group.contains(w), "w_{m} is the identity of the curve");
                let term = period(&curve.group.with(w))?;
                let given = quotient(cover, map).and_then(|cubic| LeadingTerm::of_cubic(&cubic, prime));
                certify!(given == Some(term), "the map that is given for w_{m} is not w_{m}");
                Ok((*m, term))
            })?);
        }
        Ok(Self { prime, conductor, loci, periods })
    }
}
