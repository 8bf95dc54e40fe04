//! The lattice of differentials at the odd primes of good reduction where the periods of one field are in doubt.
//!
//! The right lattice gives a smooth model, unless the reduction is hyperelliptic. So while the model is not shown to be
//! smooth at such a prime l, other lattices are tried in place of its lattice L, and the best is kept.
//!
//! - If a variable is an integral differential divided by l, it drops out of the equations modulo l, which become cones.
//!   The linear forms that they still involve generate a better lattice with lL.
//! - If a linear form is l times an integral differential, it is nilpotent modulo l. The relations of degree l show those
//!   forms, as the l-th power is linear there. They are many unless l = 3, so this step otherwise comes last. At some
//!   levels that 4 divides, it mends what no field does.
//! - The periods of another field, in which the prime does not ramify, seldom miss what the first do. If the lattice M of
//!   that field lies in L, and n is the part of its index at some primes, then M + nL is M there and L elsewhere.
//!
//! No point is counted for this choice, so the counts remain an independent check.

use std::collections::BTreeMap;

use super::basis::{Basis, Part};
use super::canonical::{self, Relations};
use super::rationality::Space;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::Padic;
use crate::arith::ring::PrimeField;
use crate::arith::{Integer, Rational, big, recognition};
use crate::error::Error;
use crate::linear;
use crate::model::projective::CanonicalModel;
use crate::model::projective::ideal::Piece;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::Echelon;

/// The fields that are tried. A hyperelliptic reduction pays for them all.
const FIELDS: usize = 3;

/// The monomials of degree l up to which nilpotents are sought modulo 5 or 7. That allows 7 up to genus 10.
const MONOMIALS: f64 = 12_000.0;

/// A test of whether a model is not shown to be smooth at a prime.
pub type SingularityTest = fn(&CanonicalModel, i64) -> bool;

/// The coordinates of one basis on another, row after row.
fn coordinates(own: &Part, other: &Part) -> Trial<Vec<Padic>> {
    let size = own.coefficients.len();
    let echelon = Echelon::new(matrix::transpose(&[&own.coefficients[..], &other.coefficients].concat()), size)?;
    if echelon.rank() < size {
        return Err(Fault::TooFewDigits);
    }
    let mut columns: Vec<(&usize, &Vec<Padic>)> = echelon.pivots.iter().zip(&echelon.rows).collect();
    columns.sort_by_key(|&(pivot, _)| pivot);
    Ok((size..2 * size).flat_map(|row| columns.iter().map(move |(_, column)| column[row].clone())).collect())
}

/// A basis of the lattice that some vectors generate with n times the unit vectors.
fn with_multiples(vectors: Matrix<Integer>, n: &Integer, size: usize) -> Matrix<Rational> {
    let multiples = matrix::map(&matrix::identity::<Integer>(size), |entry| entry * n);
    matrix::rational(&matrix::hermite([multiples, vectors].concat()))
}

/// For each character, the coordinates on its own basis of the lattice that is a multiple of the other at some primes.
fn patched_lattices(own: &[Part], other: &[Part], primes: &[i64]) -> Trial<Vec<Matrix<Rational>>> {
    let balls = own.iter().zip(other).map(|(own, other)| coordinates(own, other)).collect::<Trial<Vec<_>>>()?;
    let mut entries = recognition::proportional_integers(&balls.concat()).ok_or(Fault::TooFewDigits)?.into_iter();
    let lattice = |part: &Part| {
        let size = part.coefficients.len();
        let smaller = matrix::hermite((0..size).map(|_| entries.by_ref().take(size).collect::<Vec<Integer>>()));
        let index: Integer = smaller.iter().enumerate().map(|(i, row)| &row[i]).product();
        with_multiples(smaller, &(&index / big::prime_to(&index, primes.iter().product())), size)
    };
    Ok(own.iter().map(lattice).collect())
}

/// For each character, the lattice of the linear forms that the equations of least degree involve modulo a prime.
fn involved_lattices(equations: &[Form], spaces: &[Space], prime: i64) -> Vec<Matrix<Rational>> {
    let lowest = equations.iter().take_while(|form| form.degree() == equations[0].degree());
    let lattice = |Space { lanes, .. }: &Space| {
        // The coefficients of one monomial in the partial derivatives of one equation.
        let mut forms: BTreeMap<(usize, Vec<usize>), Vec<Integer>> = BTreeMap::new();
        for (index, form) in lowest.clone().enumerate() {
            for (monomial, coefficient) in form.terms() {
                for place in (0..monomial.len()).filter(|&place| lanes.contains(&monomial[place])) {
                    let cofactor = [&monomial[..place], &monomial[place + 1..]].concat();
                    let row = forms.entry((index, cofactor)).or_insert_with(|| vec![Integer::ZERO; lanes.len()]);
                    row[monomial[place] - lanes.start] += coefficient;
                }
            }
        }
        with_multiples(forms.into_values().collect(), &prime.into(), lanes.len())
    };
    spaces.iter().map(lattice).collect()
}

/// For each character, the lattice of the linear forms whose l-th powers vanish modulo l, from the pieces of degree l.
fn nilpotent_lattices(pieces: &[Piece], spaces: &[Space], prime: i64) -> Vec<Matrix<Rational>> {
    let power = |variable: usize| {
        let column = |piece: &Piece| {
            let place = piece.monomials.binary_search(&vec![variable; prime as usize]).ok()?;
            Some(piece.annihilator.iter().map(|row| big::residue(&row[place], prime)).collect())
        };
        pieces.iter().find_map(column).expect("every monomial is in a piece")
    };
    let lattice = |Space { lanes, .. }: &Space| {
        let powers: Matrix<i64> = lanes.clone().map(power).collect();
        let kernel = linear::kernel(PrimeField(prime), matrix::transpose(&powers), lanes.len());
        let forms = kernel.into_iter().map(|(_, form)| form.into_iter().map(Integer::from).collect());
        with_multiples(forms.collect(), &prime.into(), lanes.len())
    };
    spaces.iter().map(lattice).collect()
}

/// A lattice, with its equations and the doubtful primes at which they are not shown to be smooth.
struct Candidate {
    parts: Vec<Part>,
    relations: Relations,
    singular: Vec<i64>,
}

impl Candidate {
    fn new(basis: &Basis, relations: Relations, is_singular: SingularityTest) -> Self {
        let mut singular = basis.setting.doubtful_primes();
        singular.retain(|&l| is_singular(&relations.model, l));
        Self { parts: basis.parts.clone(), relations, singular }
    }

    /// The candidate of some lattices in this one.
    fn moved(&self, basis: &mut Basis, lattices: &[Matrix<Rational>], is_singular: SingularityTest) -> Trial<Self> {
        basis.parts = self.parts.clone();
        basis.change_lattices(lattices)?;
        let relations = Relations::new(basis)?.ok_or(Fault::Contradiction("two bases have different relations"))?;
        Ok(Self::new(basis, relations, is_singular))
    }

    /// The one that is smooth at more primes, or else smaller.
    fn or_better(self, other: Self) -> Self {
        std::cmp::min_by_key(self, other, |candidate| (candidate.singular.len(), candidate.relations.model.height()))
    }

    /// The best of this and the lattices that its own equations suggest.
    fn mended(mut self, basis: &mut Basis, is_singular: SingularityTest) -> Trial<Self> {
        let spaces = &basis.setting.spaces;
        for prime in self.singular.clone() {
            let lattices = involved_lattices(&self.relations.model.equations, spaces, prime);
            self = self.or_sublattice(basis, &lattices, is_singular)?;
        }
        if self.singular.contains(&3) { self.without_nilpotents(basis, 3, is_singular) } else { Ok(self) }
    }

    fn without_nilpotents(self, basis: &mut Basis, prime: i64, is_singular: SingularityTest) -> Trial<Self> {
        basis.parts = self.parts.clone();
        let lattices = nilpotent_lattices(&canonical::pieces(basis, prime as usize)?, &basis.setting.spaces, prime);
        self.or_sublattice(basis, &lattices, is_singular)
    }

    /// The better of this and the candidate of some lattices in it, unless they only scale it.
    fn or_sublattice(
        self,
        basis: &mut Basis,
        lattices: &[Matrix<Rational>],
        is_singular: SingularityTest,
    ) -> Trial<Self> {
        // They are in Hermite form, between this lattice and a prime times it.
        let mut diagonal = lattices.iter().flat_map(|rows| rows.iter().enumerate().map(|(i, row)| &row[i]));
        if diagonal.all(|entry| *entry == lattices[0][0][0]) {
            return Ok(self);
        }
        let other = self.moved(basis, lattices, is_singular)?;
        Ok(self.or_better(other))
    }
}

/// The relations in the best lattice that is found from that of the basis, which is changed to it.
pub fn repaired(basis: &mut Basis, relations: Relations, is_singular: SingularityTest) -> Trial<Relations> {
    let mut best = Candidate::new(basis, relations, is_singular).mended(basis, is_singular)?;
    let mut tried = vec![basis.setting.character.order.discriminant];
    while tried.len() < FIELDS && !best.singular.is_empty() {
        let is_allowed = |d: i64| !tried.contains(&d) && best.singular.iter().all(|l| d % l != 0);
        let character = match basis.setting.other_character(is_allowed) {
            Err(Error::OutOfReach(_)) => break,
            character => character?,
        };
        tried.push(character.order.discriminant);
        let other = Basis::new(basis.setting, &character, basis.integrals)?.parts;
        let patched = best.moved(basis, &patched_lattices(&best.parts, &other, &best.singular)?, is_singular)?;
        best = best.or_better(patched.mended(basis, is_singular)?);
    }
    // A quartic with a nilpotent variable is a cone, which was tried.
    let genus = basis.setting.genus;
    let monomials = |degree: i64| (1..genus).map(|k| (degree as f64 + k as f64) / k as f64).product::<f64>();
    for prime in
        best.singular.clone().into_iter().filter(|&l| genus > 3 && matches!(l, 5 | 7) && monomials(l) <= MONOMIALS)
    {
        best = best.without_nilpotents(basis, prime, is_singular)?;
    }
    basis.parts = best.parts;
    Ok(best.relations)
}
