//! The Atkin-Lehner group of an Eichler order, and its characters.
//!
//! Both have a generator for each prime of DN, in increasing order. A character takes the value -1 on the involutions
//! that share an odd number of generators with it.

use crate::arith::bits::{BitSet, Span, bit_set};

bit_set! {
    /// The involution w_m, by the primes of m.
    Involution
}

bit_set! {
    /// A character of the Atkin-Lehner group, by the primes l at whose w_l it is -1.
    Character
}

/// A group W of involutions.
pub type Subgroup = Span<Involution>;

impl Character {
    pub fn value(self, involution: Involution) -> i64 {
        1 - 2 * i64::from((self.bits() & involution.bits()).count_ones() % 2)
    }
}

impl Subgroup {
    /// The characters of the whole group of some rank that are trivial on this subgroup.
    pub fn annihilator(&self, rank: usize) -> Span<Character> {
        Span::generated_by(Character::all(rank).filter(|chi| self.basis().iter().all(|&w| chi.value(w) == 1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subgroups_are_counted_by_gaussian_binomials() {
        assert_eq!([2, 3, 4, 5].map(|rank| Subgroup::default().overgroups(rank).len()), [5, 16, 67, 374]);
        for group in Subgroup::default().overgroups(4) {
            let characters = group.annihilator(4).elements();
            let kernel = Involution::all(4).filter(|&w| characters.iter().all(|chi| chi.value(w) == 1));
            assert_eq!(Subgroup::generated_by(kernel), group);
            assert_eq!(Subgroup::generated_by(group.elements().into_iter().rev()), group);
        }
    }
}
