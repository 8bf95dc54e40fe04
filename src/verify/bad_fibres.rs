//! The reduction of a curve of genus 1 or 2 at the primes that divide DN once, against the fibres of Cerednik and
//! Drinfeld at D, and of Deligne and Rapoport at N.
//!
//! In these genera the graph of a stable fibre, with a thickness on each edge, fixes the genera of the components too.
//! Isogenous Jacobians share their point counts, but as a rule not these thicknesses. In genus 1 a node is a loop,
//! whose thickness is minus the valuation of j (Tate). In genus 2 the graph and its thicknesses are read from Igusa's
//! invariants, at 2 and 3 as well (Liu, *Courbes stables de genre 2 et leur schéma de modules*).

use std::fmt;

use super::{Check, Outcome, Topic};
use crate::arith::binary_form::BinaryForm;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::curve::Curve;
use crate::error::Result;
use crate::fibre::{self, Fibre};
use crate::model::covers::elliptic;

/// The nodes of a stable fibre, by increasing thickness. A thickness is a fraction if the base field must be extended.
#[derive(Debug, PartialEq)]
struct Graph {
    /// Where a component meets itself.
    loops: Vec<Rational>,
    /// Where two components meet.
    links: Vec<Rational>,
}

impl Graph {
    /// A thickness that is not positive stands for no node.
    fn new(mut loops: Vec<Rational>, mut links: Vec<Rational>) -> Self {
        for nodes in [&mut loops, &mut links] {
            nodes.retain(|thickness| *thickness > Rational::ZERO);
            nodes.sort();
        }
        Self { loops, links }
    }

    fn of_curve(curve: &Curve, p: i64) -> Result<Self> {
        let fibre = Fibre::with_points(curve, p, &[])?.blown_down();
        let thicknesses = |of_loops: bool| {
            let nodes = fibre.nodes().iter().filter(|node| (node.ends[0] == node.ends[1]) == of_loops);
            nodes.map(|node| node.thickness.into()).collect()
        };
        Ok(Self::new(thicknesses(true), thicknesses(false)))
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |name: &str, thicknesses: &[Rational]| {
            let nodes = if thicknesses.len() == 1 { format!("a {name}") } else { format!("{name}s") };
            let list = thicknesses.iter().map(Rational::to_string).collect::<Vec<_>>().join(", ");
            (!list.is_empty()).then(|| format!("{nodes} of thickness {list}"))
        };
        let parts = [part("loop", &self.loops), part("link", &self.links)];
        out.write_str(
            &parts.into_iter().flatten().reduce(|loops, links| loops + " and " + &links).unwrap_or("no node".into()),
        )
    }
}

/// The valuation of a number, divided by its weight. That of zero is larger than any other that occurs.
fn slope(number: &Rational, weight: i64, p: i64) -> Rational {
    let exponent = |n: &Integer| if n.is_zero() { i64::from(i32::MAX) } else { big::split_off(n, &p.into()).0 as i64 };
    let (numerator, denominator) = big::parts(number);
    big::ratio(exponent(&numerator) - exponent(&denominator), weight)
}

/// The graph of y^2 = x^3 + ax + b at p.
fn elliptic_graph(cubic: &Polynomial, p: i64) -> Graph {
    let cube: Integer = cubic.coefficient(1).pow(3) * 4;
    let discriminant: Integer = &cube + cubic.coefficient(0).pow(2) * 27;
    Graph::new(vec![-slope(&big::ratio(cube * 1728, discriminant), 1, p)], Vec::new())
}

/// The transvectant of two forms, without its normalising factor.
fn transvectant(f: &BinaryForm, g: &BinaryForm, order: usize) -> BinaryForm {
    let falling = |n: usize, k: usize| (0..k).map(|i| Integer::from(n) - i).product::<Integer>();
    let partial = |form: &BinaryForm, in_x: usize| {
        let term = |power: usize| {
            form.polynomial.coefficient(power) * falling(power, in_x) * falling(form.degree - power, order - in_x)
        };
        Polynomial::new((in_x..=form.degree).map(term))
    };
    let sum = (0..=order).fold(Polynomial::default(), |sum, k| {
        let binomial = falling(order, k) / falling(k, k) * if k % 2 == 0 { 1 } else { -1 };
        &sum + &(&partial(f, order - k) * &partial(g, k)).scaled(&binomial)
    });
    BinaryForm::new(sum, f.degree + g.degree - 2 * order)
}

/// Igusa's invariants J2, J4, J6, J8 and J10 of a sextic, by way of those of Clebsch.
fn igusa_invariants(sextic: &BinaryForm) -> [Rational; 5] {
    let quartic = transvectant(sextic, sextic, 4);
    let constant = |form: BinaryForm, factor: i64| big::ratio(form.top().clone(), factor);
    // The normalising factor is 1/360^2 for the quartic, and for the others 1/720^2, 1/24^2 and 1/12^2 in turn.
    let scale = big::ratio(1, 360 * 360);
    let a = constant(transvectant(sextic, sextic, 6), 720 * 720);
    let b = constant(transvectant(&quartic, &quartic, 4), 24 * 24) * scale.pow(2);
    let c = constant(transvectant(&quartic, &transvectant(&quartic, &quartic, 2), 4), 24 * 24 * 12 * 12) * scale.pow(3);
    let number = |n: i64| Rational::from(n);
    let i4 = number(6750) * &b - number(720) * a.pow(2);
    let i6 = number(8640) * a.pow(3) - number(108_000) * &a * b + number(202_500) * c;

    let j2 = number(-15) * a;
    let j4 = (number(4) * j2.pow(2) - i4) / number(96);
    let j6 = (number(8) * j2.pow(3) - number(160) * &j2 * &j4 - i6) / number(576);
    let j8 = (&j2 * &j6 - j4.pow(2)) / number(4);
    [j2, j4, j6, j8, big::ratio(sextic.discriminant(), 4096)]
}

/// The graph of a curve of genus 2 at p.
fn genus_two_graph(invariants: &[Rational; 5], p: i64) -> Graph {
    // 1. The slopes of the invariants. Their differences are the valuations of absolute invariants.
    let [j2, j4, j6, j8, _] = invariants;
    let number = |n: i64| Rational::from(n);
    let i4 = j2.pow(2) - number(24) * j4;
    let i12 = number(9) * j2 * j4 * j6 - number(8) * j4.pow(3) - number(27) * j6.pow(2) - j2.pow(2) * j8;
    let slopes: [Rational; 5] = std::array::from_fn(|i| slope(&invariants[i], 2 * i as i64 + 2, p));
    let [s2, s4, _, _, s10] = &slopes;
    let slope_i4 = slope(&i4, 4, p);
    let slope_i12 = slope(&i12, 12, p);
    let excess = |weight: i64, slope: &Rational, base: &Rational| number(weight) * (slope - base);

    // 2. Two components that meet three times.
    if slopes[1..].iter().all(|slope| *slope > slope_i4) {
        let sum = excess(10, s10, s2);
        let two_least = excess(12, &slope_i12, s2) / number(2);
        let first = (&sum / number(3)).min(two_least.clone()).min(excess(4, s4, s2));
        let second = ((&sum - &first) / number(2)).min(number(2) * two_least - &first);
        return Graph::new(Vec::new(), vec![sum - &first - &second, first, second]);
    }

    // 3. One component, or two that meet once, with at most two loops in all. The three invariants of weight 12 vanish
    // together just where there are two components, and what is left of them gives the loops.
    let least = slopes.iter().min().expect("there are five");
    let [cubed_i4, of_i12, of_j10] =
        [excess(12, &slope_i4, least), excess(12, &slope_i12, least), excess(10, s10, least)];
    let common = cubed_i4.min(of_i12.clone()).min(of_j10.clone());
    let sum = of_j10 - &common;
    let first = (of_i12 - &common).min(&sum / number(2));
    Graph::new(vec![sum - &first, first], vec![common / number(12)])
}

/// Compares the reductions at the primes that divide DN once, for a curve of genus 1 by one cover or two conics, or of
/// genus 2 by one cover. None for other covers.
pub fn check_bad_fibres(curve: &Curve, covers: &[Polynomial]) -> Result<Option<Check>> {
    let (mut primes, at_level): (Vec<i64>, Vec<i64>) =
        fibre::semistable_primes(curve).into_iter().partition(|p| curve.discriminant() % p == 0);
    primes.extend(&at_level);
    let graphs: Vec<Graph> = match (super::genus(covers), covers, elliptic::jacobian_cubic(covers)) {
        (1, _, Some(cubic)) => primes.iter().map(|&p| elliptic_graph(&cubic, p)).collect(),
        (2, [f], _) => {
            let invariants = igusa_invariants(&BinaryForm::branch_form(f));
            primes.iter().map(|&p| genus_two_graph(&invariants, p)).collect()
        }
        _ => return Ok(None),
    };
    for (&p, found) in primes.iter().zip(graphs) {
        let expected = Graph::of_curve(curve, p)?;
        if found != expected {
            let model = if at_level.contains(&p) { "Deligne-Rapoport" } else { "Cerednik-Drinfeld" };
            let fault = format!("the stable fibre at {p} has {found}, and that of {model} has {expected}");
            return Ok(Some(Topic::BadFibres.check(Outcome::Refuted, fault)));
        }
    }
    let mut success = "the thicknesses at each prime of D are those of the Cerednik-Drinfeld fibre".to_string();
    if let Some(list) = at_level.iter().map(i64::to_string).reduce(|list, p| list + ", " + &p) {
        success += &format!(", and at {list} those of the Deligne-Rapoport fibre");
    }
    Ok(Some(Topic::BadFibres.check(Outcome::Passed, success)))
}
