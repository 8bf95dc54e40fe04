//! What the ideal of a canonical curve of genus g says of its pencils.
//!
//! The ideal needs a cubic exactly when the curve is trigonal or a plane quintic (Enriques, Petri). A pencil of degree
//! d sweeps out a scroll, whose minors have linear syzygies: the Koszul group K_(g-d, 1) is not zero (Green and
//! Lazarsfeld). The dimension of that group can only rise modulo a prime at which the coordinate ring is flat, and it is
//! flat where it keeps its Hilbert function. So if the group vanishes there, no pencil of degree d exists over any field
//! of characteristic 0. If it does not vanish, nothing follows.

use crate::arith::form::{self, Form};
use crate::arith::matrix::{self, Matrix};
use crate::arith::ring::Ring;
use crate::arith::{Integer, big};
use crate::error::{Result, fail};
use crate::linear::Echelon;
use crate::model::projective::isomorphism::substitution::lie_in_ideal;
use crate::model::projective::modular::{self, CoordinateRing};
use crate::{limits, pari, progress};

/// The primes that are tried for a flat coordinate ring, from the largest.
const PRIMES: usize = 6;

/// The kinds of canonical curve, over the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    PlaneQuartic,
    /// Genus 4. The pencils of degree 3 are the rulings of its quadric.
    OnQuadric {
        has_rational_line: bool,
    },
    Trigonal,
    PlaneQuintic,
    /// Quadrics generate the ideal.
    General,
}

/// Whether an irreducible quadric surface holds a line over Q. It must have a smooth rational point, and if it is smooth
/// a square discriminant.
fn has_rational_line(quadric: &Form) -> Result<bool> {
    let gram = quadric.gram_matrix(4);
    // The rows and columns at the pivots of a symmetric matrix are its part that is not degenerate.
    let (_, pivots) = matrix::echelon(&matrix::rational(&gram));
    let regular: Matrix<Integer> =
        pivots.iter().map(|&i| pivots.iter().map(|&j| gram[i][j].clone()).collect()).collect();
    let determinant = &pari::characteristic_polynomial(&gram)?[0];
    Ok(big::exact_root(determinant, 2).is_some() && pari::isotropic_vector(&regular)?.is_some())
}

/// The dimension of the Lie algebra of the linear maps that preserve the span of some independent quadrics.
fn symmetries(variables: usize, quadrics: &[Form]) -> usize {
    let grams: Vec<Matrix<Integer>> = quadrics.iter().map(|quadric| quadric.gram_matrix(variables)).collect();
    let monomials = &form::monomials(variables, 2);
    // A row holds a symmetric matrix for each quadric: first its derivative along x_j d/dx_i, then the multiples of the others.
    let derivative = |i: usize, j: usize| -> Vec<Integer> {
        let part = |gram: &Matrix<Integer>, a: usize, b: usize| &gram[i][a] * u8::from(b == j);
        grams
            .iter()
            .flat_map(|gram| monomials.iter().map(move |m| part(gram, m[0], m[1]) + part(gram, m[1], m[0])))
            .collect()
    };
    let multiple = |slot: usize, gram: &Matrix<Integer>| -> Vec<Integer> {
        (0..grams.len())
            .flat_map(|own| monomials.iter().map(move |m| &gram[m[0]][m[1]] * u8::from(own == slot)))
            .collect()
    };
    let fields = (0..variables * variables).map(|index| derivative(index / variables, index % variables));
    let rows: Matrix<Integer> =
        fields.chain((0..grams.len()).flat_map(|slot| grams.iter().map(move |gram| multiple(slot, gram)))).collect();
    rows.len() - matrix::echelon(&matrix::rational(&rows)).1.len()
}

/// The kind of a curve, from generators of its ideal among which the quadrics are independent. Every step is exact.
pub fn kind(genus: usize, equations: &[Form]) -> Result<Kind> {
    let (quadrics, others): (Vec<Form>, Vec<Form>) = equations.iter().cloned().partition(|form| form.degree() == 2);
    Ok(match genus {
        3 => Kind::PlaneQuartic,
        4 => Kind::OnQuadric { has_rational_line: has_rational_line(&quadrics[0])? },
        _ if lie_in_ideal(&others, &matrix::identity(genus), &quadrics)? => Kind::General,
        // The quadrics cut out the Veronese surface, on which GL_3 acts, or else the scroll S(2, 2) or S(1, 3).
        6 => match symmetries(genus, &quadrics) {
            9 => Kind::PlaneQuintic,
            7 | 8 => Kind::Trigonal,
            _ => fail!(CheckFailed, "the quadrics of a canonical curve cut out no surface of least degree"),
        },
        _ => Kind::Trigonal,
    })
}

/// The coordinate ring modulo a prime at which it has the Hilbert function of a canonical curve.
pub struct Syzygies {
    pub prime: i64,
    ring: CoordinateRing,
}

/// The subsets of a size, as sets of bits in increasing order.
fn subsets(members: usize, size: usize) -> Vec<u32> {
    (0..1u32 << members).filter(|set| set.count_ones() as usize == size).collect()
}

impl Syzygies {
    pub fn new(genus: usize, equations: &[Form]) -> Option<Self> {
        let at = |prime| Some(Self { prime, ring: modular::ring_with(genus, equations, prime, |_| true).ok()? });
        modular::reduction_primes().rev().take(PRIMES).find_map(at)
    }

    /// The dimension of K_(j, 1), for j from 1 to g - 3, unless its matrix is past the limit.
    ///
    /// The ring is free over k\[s, t\], so it has the Betti numbers of its quotient A by s and t. The group is the kernel
    /// of the map from the product of the j-th exterior power of A_1 with A_1 to that of the power below with A_2, modulo
    /// the power above.
    pub fn betti_number(&self, j: usize) -> Option<usize> {
        let Self { ring: CoordinateRing { field, products, .. }, .. } = self;
        let n = products.len();
        let [below, own, above] = [j - 1, j, j + 1].map(|size| subsets(n, size));
        if own.len() * n > limits::SYZYGY_ROWS {
            return None;
        }
        let mut image = Echelon::new(*field, below.len() * n);
        for (index, &set) in own.iter().enumerate() {
            progress::advance(index, own.len());
            for factor in 0..n {
                let mut row = vec![0; below.len() * n];
                for (place, member) in (0..n).filter(|member| set >> member & 1 == 1).enumerate() {
                    let sign = if place % 2 == 0 { 1 } else { field.negative(&1) };
                    let product = field.scaled(&products[member][1 + factor][n + 1..=2 * n], &sign);
                    let start = n * below.partition_point(|&other| other < set ^ 1 << member);
                    row[start..start + n].copy_from_slice(&product);
                }
                image.insert(&row);
            }
        }
        Some(own.len() * n - above.len() - image.rank())
    }
}
