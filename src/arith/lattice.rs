//! Bases of lattices in Z^n from generators, for machine integers and large ones alike.

use std::ops::{Div, Mul, Rem, Sub};

/// A triangular basis of the lattice that some vectors generate: vector i is zero before place i.
///
/// A vector is zero if the rank falls short. With a modulus m, the vectors m e_i are generators too, and no entry
/// outgrows m.
pub fn triangular_basis<T, const N: usize>(
    generators: impl IntoIterator<Item = [T; N]>,
    modulus: Option<T>,
) -> [[T; N]; N]
where
    T: Clone + Default + PartialEq + Sub<Output = T> + Mul<Output = T> + Div<Output = T> + Rem<Output = T>,
{
    let diagonal = |i: usize, j: usize| modulus.clone().filter(|_| i == j).unwrap_or_default();
    let reduce = |entry: T| match &modulus {
        Some(m) => entry % m.clone(),
        None => entry,
    };
    let mut basis: [[T; N]; N] = std::array::from_fn(|i| std::array::from_fn(|j| diagonal(i, j)));
    for generator in generators {
        let mut vector = generator.map(reduce);
        for (place, pivot) in basis.iter_mut().enumerate() {
            while vector[place] != T::default() {
                let quotient = pivot[place].clone() / vector[place].clone();
                for j in place..N {
                    let entry = pivot[j].clone() - quotient.clone() * vector[j].clone();
                    pivot[j] = if j == place { entry } else { reduce(entry) };
                }
                std::mem::swap(pivot, &mut vector);
            }
        }
    }
    basis
}
