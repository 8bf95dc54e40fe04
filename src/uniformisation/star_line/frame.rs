//! The search for CM loci of small degree, which fix the coordinate and the twists.

use std::sync::LazyLock;

use super::descent::Frame;
use crate::error::{Result, certify, fail};
use crate::limits::SEARCHED_DISCRIMINANTS;
use crate::quadratic::QuadraticOrder;
use crate::quadratic::class_numbers::ClassNumberTable;
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::points::StarLocus;

/// The orders that are searched, by increasing size of the discriminant, with their class numbers.
pub fn searched_orders() -> impl Iterator<Item = (QuadraticOrder, i64)> {
    static CLASS_NUMBERS: LazyLock<ClassNumberTable> = LazyLock::new(|| ClassNumberTable::new(SEARCHED_DISCRIMINANTS));
    QuadraticOrder::all().take(SEARCHED_DISCRIMINANTS / 2).map(|order| (order, CLASS_NUMBERS.get(order)))
}

/// The CM loci that have the given degree on the star curve, by increasing size of the discriminant.
pub fn loci_of_degree(graph: &OrderGraph, degree: usize) -> impl Iterator<Item = Result<StarLocus>> {
    let most = (degree << graph.prime_powers.len()) as i64;
    let is_small = move |&(order, h): &(QuadraticOrder, i64)| {
        h <= most
            && (1..=most).contains(&(h * Locus::whole(order).multiplicity(graph.discriminant, &graph.prime_powers)))
    };
    searched_orders()
        .filter(is_small)
        .map(|(order, _)| StarLocus::new(graph, Locus::whole(order)))
        .filter(move |found| !found.as_ref().is_ok_and(|l| l.degree() != degree))
}

/// A frame, and a rational point of fundamental discriminant that is not a branch point.
pub fn with_anchor(graph: &OrderGraph, branch: &[StarLocus]) -> Result<(Frame, StarLocus)> {
    let mut loci = Vec::new();
    let mut anchor = None;
    for found in loci_of_degree(graph, 1) {
        let found = found?;
        let order = found.locus.order;
        if anchor.is_none() && order.conductor() == 1 && branch.iter().all(|b| b.locus.order != order) {
            anchor = Some(found.clone());
        }
        loci.extend((loci.len() < 3).then_some(found));
        if loci.len() == 3 && anchor.is_some() {
            break;
        }
    }
    let Some(anchor) = anchor else {
        fail!(OutOfReach, "the star curve has no rational CM point off the branch locus")
    };
    if loci.len() < 3 {
        for found in (2..5).flat_map(|degree| loci_of_degree(graph, degree)).take(4) {
            loci.push(found?);
        }
    }
    certify!(loci.len() >= 3, "the star curve has too few CM loci of small degree");
    Ok((Frame { loci }, anchor))
}
