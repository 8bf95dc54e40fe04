//! All the automorphisms over Q of a canonical curve.
//!
//! Fix a general p-adic point. An automorphism takes it to a point with the same invariants. A residue disc holds at most
//! one such point, and that determines the map. So the points modulo p with those invariants are at least as many as the
//! automorphisms over Q_p, and a group over Q is the whole one as soon as some prime has no more points than that.

use super::{Lift, Pair, smooth_points};
use crate::arith::Integer;
use crate::arith::form::Form;
use crate::arith::matrix::Matrix;
use crate::error::Result;
use crate::{limits, progress};

pub struct LinearGroup {
    /// Every automorphism that was found; none if the known ones are all.
    pub elements: Vec<Matrix<Integer>>,
    /// The least bound on the order that a prime gave, with that prime.
    pub bound: Option<(usize, i64)>,
}

/// The automorphisms of a canonical curve, of which so many are known.
pub fn linear_group(genus: usize, forms: &[Form], known: usize) -> Result<LinearGroup> {
    let pair = Pair { genus, source: forms, target: forms };
    let images = super::compared_primes().filter_map(|p| {
        progress::stage(|| format!("looking for automorphisms modulo {p}"));
        let points = smooth_points(genus, forms, p)?;
        let (from, discs) = pair.candidates(p, &points, &points)?;
        Some((p, from, discs.collect::<Vec<_>>()))
    });
    let mut group = LinearGroup { elements: Vec::new(), bound: None };
    for (p, from, discs) in images.take(limits::AUTOMORPHISM_PRIMES) {
        if group.bound.is_some_and(|(least, _)| least <= discs.len()) {
            continue;
        }
        let mut order = discs.len();
        if order > known.max(group.elements.len()) {
            group.elements.clear();
            for to in &discs {
                match pair.lift(&from, to, p)? {
                    Lift::Rational(rows) => group.elements.push(rows),
                    Lift::Excluded => order -= 1,
                    Lift::Unrecognised => {}
                }
            }
        }
        group.bound = Some((order, p));
        if order <= known.max(group.elements.len()) {
            break;
        }
    }
    Ok(group)
}
