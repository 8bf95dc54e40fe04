//! Subgroups of an elementary abelian 2-group whose elements are sets of bits.
//!
//! A character is a set of bits too, and takes the value -1 on the elements that share an odd number of bits with it.

/// The value of a character at an element.
pub fn character_value(character: u32, element: u32) -> i64 {
    1 - 2 * i64::from((character & element).count_ones() % 2)
}

/// A subgroup, by its basis in reduced echelon form; equal subgroups have equal bases.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Subgroup {
    basis: Vec<u32>,
}

impl Subgroup {
    pub fn generated_by(elements: impl IntoIterator<Item = u32>) -> Self {
        elements.into_iter().fold(Self::default(), |group, element| group.with(element))
    }

    pub fn whole(rank: usize) -> Self {
        Self::generated_by((0..rank).map(|bit| 1 << bit))
    }

    /// The elements that are independent of those before them.
    pub fn independent(elements: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut span = Self::default();
        let enlarges = |&element: &u32| {
            let is_new = !span.contains(element);
            span = span.with(element);
            is_new
        };
        elements.into_iter().filter(enlarges).collect()
    }

    /// The subgroup that this one and an element generate.
    pub fn with(&self, element: u32) -> Self {
        let new = self.reduce(element);
        let mut basis: Vec<u32> = self.basis.iter().map(|&old| old.min(old ^ new)).collect();
        basis.extend((new != 0).then_some(new));
        basis.sort_unstable();
        Self { basis }
    }

    /// The least element of a coset.
    pub fn reduce(&self, element: u32) -> u32 {
        self.basis.iter().fold(element, |least, generator| least.min(least ^ generator))
    }

    pub fn contains(&self, element: u32) -> bool {
        self.reduce(element) == 0
    }

    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    pub fn order(&self) -> usize {
        1 << self.rank()
    }

    /// All the elements, the identity first.
    pub fn elements(&self) -> Vec<u32> {
        self.basis
            .iter()
            .fold(vec![0], |old, generator| old.iter().copied().chain(old.iter().map(|e| e ^ generator)).collect())
    }

    /// The characters of the whole group of some rank that are trivial on this subgroup.
    pub fn annihilator(&self, rank: usize) -> Self {
        Self::generated_by((0..1 << rank).filter(|&chi| self.basis.iter().all(|&w| character_value(chi, w) == 1)))
    }

    /// Every subgroup of the whole group of some rank that contains this one, by increasing order.
    pub fn overgroups(&self, rank: usize) -> Vec<Self> {
        let (mut all, mut layer) = (Vec::new(), vec![self.clone()]);
        while !layer.is_empty() {
            let outside = |group: &Self| {
                (1..1u32 << rank).filter(|&e| group.reduce(e) == e).map(|e| group.with(e)).collect::<Vec<_>>()
            };
            let mut next: Vec<Self> = layer.iter().flat_map(outside).collect();
            next.sort_unstable_by(|a, b| a.basis.cmp(&b.basis));
            next.dedup();
            all.append(&mut layer);
            layer = next;
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subgroups_are_counted_by_gaussian_binomials() {
        assert_eq!([2, 3, 4, 5].map(|rank| Subgroup::default().overgroups(rank).len()), [5, 16, 67, 374]);
        for group in Subgroup::default().overgroups(4) {
            assert_eq!(group.annihilator(4).annihilator(4), group);
            assert_eq!(Subgroup::generated_by(group.elements().into_iter().rev()), group);
        }
    }
}
