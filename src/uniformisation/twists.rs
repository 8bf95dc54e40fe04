//! The twists of the double covers of the star line, by Shimura reciprocity.
//!
//! Take a rational CM point of fundamental discriminant d that is not a branch point. Its fibre in the cover of a
//! character is a subfield Q(sqrt e) of the genus field, with d = e e'. A prime l of d and DN acts on the points above
//! it as w_l, so the genus character of (e, e') at l is the value of the character at w_l. Complex conjugation acts as
//! a w_n such that (d, n) is the quaternion algebra of the curve, which gives the sign of e (Gonzalez and Rotger,
//! *Non-elliptic Shimura curves of genus one*). No point count is used.

use crate::arith::bits::BitSet;
use crate::arith::small;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::algebra::Algebra;
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::atkin_lehner::Involution;

/// For each prime of DN, the e of the character that is -1 at that prime alone.
pub fn fibre_discriminants(curve: &Curve, anchor: QuadraticOrder) -> Result<Vec<i64>> {
    let d = anchor.discriminant;
    let ramified = curve.involution(d);
    let is_conjugation = |&w: &Involution| {
        (w.bits() | ramified.bits()).count_ones() as usize == curve.rank()
            && Algebra { a: d, b: curve.divisor(w) }.discriminant() == curve.discriminant()
    };
    let Some(conjugation) = Involution::all(curve.rank()).find(is_conjugation) else {
        fail!(CheckFailed, "no involution acts as complex conjugation at discriminant {d}");
    };
    let primes = curve.primes();
    let discriminant = |character: Character| -> Result<i64> {
        let genus_character = |e: i64, l: i64| small::kronecker(if e % l == 0 { d / e } else { e }, l);
        let fits = |&e: &i64| {
            let at_primes = primes
                .iter()
                .filter(|&l| d % l == 0)
                .all(|&l| genus_character(e, l) == character.value(curve.involution(l)));
            at_primes && e.signum() == character.value(conjugation)
        };
        match anchor.discriminant_factors().filter(fits).collect::<Vec<_>>()[..] {
            [e] => Ok(e),
            _ => fail!(CheckFailed, "reciprocity does not determine a genus character of discriminant {d}"),
        }
    };
    (0..curve.rank()).map(|bit| discriminant(Character::generator(bit))).collect()
}
