//! Elementary abelian 2-groups whose elements are sets of bits, and their subgroups.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Mul;

/// A set of generators, which stands for their product.
pub trait BitSet: Copy + Debug + Default + Ord + Hash + Mul<Output = Self> {
    fn from_bits(bits: u32) -> Self;
    fn bits(self) -> u32;

    fn generator(index: usize) -> Self {
        Self::from_bits(1 << index)
    }

    fn involves(self, index: usize) -> bool {
        self.bits() >> index & 1 == 1
    }

    fn is_one(self) -> bool {
        self.bits() == 0
    }

    /// The whole group on so many generators, the identity first.
    fn all(rank: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..1 << rank).map(Self::from_bits)
    }

    /// The position in [`BitSet::all`].
    fn index(self) -> usize {
        self.bits() as usize
    }

    /// Of one item for each generator, those of the generators in this set.
    fn select<T>(self, items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        super::small::subset(self.bits(), items)
    }
}

/// Declares a type of [`BitSet`], written multiplicatively.
macro_rules! bit_set {
    ($(#[$documentation:meta])* $name:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub const ONE: Self = Self(0);
        }

        impl $crate::arith::bits::BitSet for $name {
            fn from_bits(bits: u32) -> Self {
                Self(bits)
            }

            fn bits(self) -> u32 {
                self.0
            }
        }

        impl std::ops::Mul for $name {
            type Output = Self;
            #[expect(clippy::suspicious_arithmetic_impl, reason = "every generator has order 2")]
            fn mul(self, other: Self) -> Self {
                Self(self.0 ^ other.0)
            }
        }
    };
}
pub(crate) use bit_set;

/// A subgroup, by its basis in reduced echelon form; equal subgroups have equal bases.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span<T> {
    basis: Vec<T>,
}

impl<T: BitSet> Span<T> {
    pub fn generated_by(elements: impl IntoIterator<Item = T>) -> Self {
        elements.into_iter().fold(Self::default(), |group, element| group.with(element))
    }

    pub fn whole(rank: usize) -> Self {
        Self::generated_by((0..rank).map(T::generator))
    }

    /// The elements that are independent of those before them.
    pub fn independent(elements: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut span = Self::default();
        let enlarges = |&element: &T| {
            let is_new = !span.contains(element);
            span = span.with(element);
            is_new
        };
        elements.into_iter().filter(enlarges).collect()
    }

    /// The subgroup that this one and an element generate.
    pub fn with(&self, element: T) -> Self {
        let new = self.reduce(element);
        let mut basis: Vec<T> = self.basis.iter().map(|&old| old.min(old * new)).collect();
        basis.extend((!new.is_one()).then_some(new));
        basis.sort_unstable();
        Self { basis }
    }

    /// The least element of a coset.
    pub fn reduce(&self, element: T) -> T {
        self.basis.iter().fold(element, |least, &generator| least.min(least * generator))
    }

    pub fn contains(&self, element: T) -> bool {
        self.reduce(element).is_one()
    }

    pub fn basis(&self) -> &[T] {
        &self.basis
    }

    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    pub fn order(&self) -> usize {
        1 << self.rank()
    }

    /// All the elements, the identity first.
    pub fn elements(&self) -> Vec<T> {
        let double =
            |old: Vec<T>, &generator: &T| old.iter().copied().chain(old.iter().map(|&e| e * generator)).collect();
        self.basis.iter().fold(vec![T::default()], double)
    }

    /// Every subgroup of the whole group of some rank that contains this one, by increasing order.
    pub fn overgroups(&self, rank: usize) -> Vec<Self> {
        let (mut all, mut layer) = (Vec::new(), vec![self.clone()]);
        while !layer.is_empty() {
            let outside = |group: &Self| {
                T::all(rank).skip(1).filter(|&e| group.reduce(e) == e).map(|e| group.with(e)).collect::<Vec<_>>()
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
