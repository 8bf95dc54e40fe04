//! A star curve of genus 1 as a Tate curve.
//!
//! Its graph has one cycle, and the exponential u of the integral of the cocycle that runs once round it identifies the
//! curve with the multiplicative group modulo q^Z. In a chart, u is a constant times the product over the discs of
//! (z - x_j)^(c_j) exp(tail_j). The constants are matched along a spanning tree, and the one edge that closes the cycle
//! gives q. The Weierstrass functions of u are those of Tate (Silverman, *Advanced Topics in the Arithmetic of Elliptic
//! Curves*, chapter V).
//!
//! The cocycle that was solved is that one over an integer n, and gives an n-th root v of u.

use super::basis::Basis;
use crate::arith::padic::{Generator, Local, Padic, PadicAlgebra};
use crate::quaternion::atkin_lehner::{Character, Involution};
use crate::quaternion::cocycles::Cocycles;
use crate::uniformisation::charts::{Atlas, Homography};
use crate::uniformisation::germ::Germ;
use crate::uniformisation::precision::{Fault, Trial};

pub struct TateCurve<'a> {
    atlas: &'a Atlas<'a>,
    cocycle: &'a Cocycles,
    tails: Vec<Vec<Padic>>,
    /// The n.
    root: i64,
    /// The constant of each chart.
    constants: Vec<Padic>,
    /// The multiplier of v round the cycle, of positive valuation, and the involution of the cycle.
    multiplier: (Padic, Involution),
    pub period: Padic,
    /// 1/(1 - q^m) for m from 1, as far as any series needs.
    denominators: Vec<Padic>,
    /// The differential of the basis over du/u.
    pub scale: Padic,
    generator: Generator,
}

pub fn power(base: &Local, exponent: i64) -> Trial<Local> {
    Ok(match exponent {
        0 => base.like(base.constant.field().integer(1), base.constant.field().integer(0)),
        1.. => base.pow(exponent as usize),
        _ => base.inverted()?.pow(-exponent as usize),
    })
}

/// The exponential of a multiple of p, given its value modulo p^2. For p = 2 only the series of its square converges.
fn exponential(logarithm: &Local, approximation: Local) -> Trial<Local> {
    let field = logarithm.constant.field();
    let (doubled, half) = (logarithm + logarithm, field.integer(2).inverse()?);
    let mut term = power(logarithm, 0)?;
    let mut square = term.clone();
    // The k-th term has a valuation above k/2.
    for k in 1..2 * logarithm.precision() + 2 {
        term = (term * &doubled).scaled(&field.integer(k.into()).inverse()?);
        square = square + &term;
    }
    let mut root = approximation;
    for _ in 0..=logarithm.precision().max(1).ilog2() {
        root = (&root + &square * root.inverted()?).scaled(&half);
    }
    Ok(root)
}

impl<'a> TateCurve<'a> {
    /// The factors of v from all the discs of a vertex but one.
    fn partial_product(&self, vertex: usize, omitted: Option<usize>, z: &[Local; 2]) -> Trial<Local> {
        let one = power(&z[0], 0)?;
        let (mut product, mut approximation, mut logarithm) = (one.clone(), one.clone(), one.zero());
        let discs = self.atlas.graph.vertices[vertex].directions.iter().zip(&self.atlas.parameters[vertex]).enumerate();
        for (disc, (direction, parameter)) in discs.filter(|&(disc, _)| Some(disc) != omitted) {
            let [numerator, denominator] = parameter.image(z);
            let (u, tail) = (numerator * denominator.inverted()?, &self.tails[direction.edge]);
            product = product * power(&denominator, self.cocycle.residue(self.atlas.graph, 0, vertex, disc))?;
            approximation = approximation * (&one + u.scaled(&tail[0]));
            logarithm =
                logarithm + tail.iter().rev().fold(one.zero(), |sum, coefficient| sum.plus_scalar(coefficient) * &u);
        }
        Ok(product * exponential(&logarithm, approximation)?)
    }

    /// The k such that the factor of one disc is k times the other factors at the far vertex, where `crossing` leads.
    fn disc_constant(&self, near: (usize, usize), far: (usize, usize), crossing: &Homography) -> Trial<Padic> {
        let parameter = &self.atlas.parameters[near.0][near.1];
        let origin = parameter.adjugate().origin().map(|coordinate| self.generator.scalar(coordinate));
        let own = power(&parameter.image(&origin)[1], self.cocycle.residue(self.atlas.graph, 0, near.0, near.1))?;
        Ok((own * self.partial_product(far.0, Some(far.1), &crossing.image(&origin))?.inverted()?).constant)
    }

    /// On an edge, v is the constant of its source times this times the partial products from its two ends.
    fn edge_constant(&self, index: usize) -> Trial<Padic> {
        let edge = &self.atlas.graph.edges[index];
        self.disc_constant((edge.source, edge.direction), (edge.target, edge.back), &self.atlas.crossings[index])
    }

    /// The constant that continues v from the source of an edge to its target.
    fn continued(&self, index: usize) -> Trial<Padic> {
        let (edge, crossing) = (&self.atlas.graph.edges[index], &self.atlas.crossings[index]);
        let [[a, b], [c, d]] = &crossing.0;
        let determinant = (&(a * d) - &(b * c)).inverse()?;
        let inverse = Homography(crossing.adjugate().0.map(|row| row.map(|entry| &entry * &determinant)));
        let back = self.disc_constant((edge.target, edge.back), (edge.source, edge.direction), &inverse)?;
        Ok(&(&self.constants[edge.source] * &self.edge_constant(index)?) * &back.inverse()?)
    }

    pub fn new(basis: &Basis<'a>, generator: &Generator) -> Trial<Self> {
        let (atlas, cocycle) = (basis.integrals.atlas, &basis.setting.cocycles[0]);
        let (graph, field, own) = (atlas.graph, atlas.field(), cocycle.own_edges[0]);
        let root = graph.edges[own].stabiliser.len() as i64 / cocycle.basis[0][own].abs();
        let mut curve = Self {
            atlas,
            cocycle,
            tails: (0..graph.edges.len()).map(|edge| basis.integrals.tail(edge, 0)).collect(),
            root,
            constants: vec![field.integer(1)],
            multiplier: (field.integer(1), Involution::ONE),
            period: field.integer(1),
            denominators: Vec::new(),
            scale: &basis.parts[0].coefficients[0][0] * &field.integer(root.into()).inverse()?,
            generator: *generator,
        };
        // Vertices are numbered in the order in which the edges reach them.
        let mut involutions = vec![Involution::ONE];
        for (index, edge) in graph.edges.iter().enumerate() {
            let involution = involutions[edge.source] * graph.crossing(edge);
            if edge.target == curve.constants.len() {
                curve.constants.push(curve.continued(index)?);
                involutions.push(involution);
            } else if cocycle.basis[0][index] != 0 && curve.multiplier.0.is_unit() {
                let ratio = &curve.continued(index)? * &curve.constants[edge.target].inverse()?;
                let ratio = if ratio.valuation() < 0 { ratio.inverse()? } else { ratio };
                curve.multiplier = (ratio, involution * involutions[edge.target]);
            }
        }
        curve.period = power(&generator.scalar(curve.multiplier.0.clone()), root)?.constant;
        if curve.period.may_be_zero() || curve.period.is_unit() {
            return Err(Fault::TooFewDigits);
        }
        let mut q_power = field.integer(1);
        for _ in 0..=2 * curve.period.precision() / curve.period.valuation() {
            q_power = &q_power * &curve.period;
            curve.denominators.push((&field.integer(1) - &q_power).inverse()?);
        }
        Ok(curve)
    }

    /// The u of a point, up to a power of q.
    pub fn coordinate(&self, germ: &Germ) -> Trial<Local> {
        let (edge, parts) = germ.parts(self.atlas);
        let mut value = power(&germ.centre[0], 0)?;
        for (part, omitted) in parts {
            value = value * self.partial_product(part.vertex, omitted, &part.centre)?;
        }
        if let Some(edge) = edge {
            value = value.scaled(&self.edge_constant(edge)?);
        }
        self.reduced(power(&value.scaled(&self.constants[germ.vertex]), self.root)?)
    }

    /// The same point of the curve, with a valuation of at most half that of q in size.
    pub fn reduced(&self, u: Local) -> Trial<Local> {
        let steps = (u.norm().valuation() + self.period.valuation()).div_euclid(2 * self.period.valuation());
        Ok(u.scaled(&power(&self.generator.scalar(self.period.clone()), -steps)?.constant))
    }

    /// The sum over m of m^k a^m/(1 - q^m), where a is at least as small as the square root of q.
    fn lambert_series(&self, a: &Local, k: u32) -> Local {
        let terms = (1..self.denominators.len() + 1).zip(&self.denominators).rev();
        terms.fold(a.zero(), |sum, (m, denominator)| {
            sum.plus_scalar(&(denominator * &self.atlas.field().integer((m as i128).pow(k)))) * a
        })
    }

    /// The invariants c4 and c6 for the differential du/u.
    pub fn invariants(&self) -> [Padic; 2] {
        let (q, integer) = (self.generator.scalar(self.period.clone()), |n: i128| self.atlas.field().integer(n));
        [(1, 240, 3), (-1, 504, 5)].map(|(constant, factor, k)| {
            &integer(constant) + &(&integer(factor) * &self.lambert_series(&q, k).constant)
        })
    }

    /// The point of a reduced u on y^2 = x^3 - 27 c4 x - 54 c6; None at the origin.
    pub fn point(&self, u: &Local) -> Trial<Option<[Local; 2]>> {
        let (one, integer) = (power(u, 0)?, |n: i128| self.atlas.field().integer(n));
        if (&one - u).may_be_zero() {
            return Ok(None);
        }
        let pole = (&one - u).inverted()?;
        let [above, below, q] = [u.clone(), u.inverted()?, one.clone()].map(|factor| factor.scaled(&self.period));
        let constant = self.lambert_series(&q, 1);
        let x =
            u * pole.pow(2) + self.lambert_series(&above, 1) + self.lambert_series(&below, 1) - &constant - constant;
        let y = u * (&one + u) * pole.pow(3) + self.lambert_series(&above, 2) - self.lambert_series(&below, 2);
        Ok(Some([x.scaled(&integer(36)).plus_scalar(&integer(3)), y.scaled(&integer(108))]))
    }

    /// The u of the point T of order 2 such that the unramified cover of a character is the square root of x - x(T).
    ///
    /// If the character is trivial on the stabilisers along the cycle, the cover is that of q^2, and T = -1. Otherwise
    /// the square root of u lives on it, and T is its period.
    pub fn two_torsion(&self, character: Character) -> Trial<Local> {
        let stabiliser = &self.atlas.graph.edges[self.cocycle.own_edges[0]].stabiliser;
        if stabiliser.iter().all(|&w| character.value(w) == 1) {
            return Ok(self.generator.integer(-1));
        }
        let (multiplier, involution) = &self.multiplier;
        let half = power(&self.generator.scalar(multiplier.clone()), self.root / 2)?;
        self.reduced(half * self.generator.integer(character.value(*involution)))
    }
}
