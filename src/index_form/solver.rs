//! All the algebraic integers of given index in a field of degree at most 4, up to sign and translation.
//!
//! In degree 3 the index form is a binary cubic, so this is one Thue equation. In degree 4 it is F(A, B), for two
//! ternary quadratic forms and their cubic resolvent F. Each solution (u, v) of F = index gives the conic vA = uB, and
//! a parametrisation of the conic turns the rest into quartic Thue equations (Gaal, Petho and Pohst, *Simultaneous
//! representation of integers by a pair of ternary quadratic forms*).

use std::array::from_fn;
use std::collections::{BTreeMap, BTreeSet};

use super::thue;
use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint};
use crate::arith::lattice::triangular_basis;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, matrix};
use crate::error::{Result, fail};
use crate::model::covers::quadrics::determinant;
use crate::pari::{self, Element, NumberField};

/// Twice the Gram matrix of a ternary form.
type Ternary = [[Integer; 3]; 3];

/// The ring of integers of a field, modulo Z.
pub struct Integers {
    field: NumberField,
    /// The coefficients of a, a^2, ... in each basis element after 1, times the denominator, with the constant term
    /// last.
    basis: Vec<Vec<Integer>>,
    denominator: Integer,
    pub discriminant: Integer,
}

/// Refuses a number that is factored on the way, unless its primes are certain. PARI's test is known to be right below
/// 2^64.
fn require_certain_primes(n: &Integer) -> Result<()> {
    if big::prime_divisors(n)?.iter().any(|p| big::bits(p) > 64) {
        fail!(OutOfReach, "the index-form method would rest on a probable prime");
    }
    Ok(())
}

fn value(form: &Ternary, vector: &[Polynomial; 3]) -> Polynomial {
    let terms = (0..9).map(|k| (&vector[k / 3] * &vector[k % 3]).scaled(&form[k / 3][k % 3]));
    terms.fold(Polynomial::default(), |sum, term| &sum + &term).divided(&2.into())
}

impl Integers {
    pub fn new(field: &NumberField) -> Result<Self> {
        require_certain_primes(&Polynomial::new(field.polynomial().to_vec()).discriminant())?;
        let (basis, discriminant) = field.integral_basis()?;
        let n = field.degree();
        let entries =
            basis[1..].iter().flat_map(|w| (1..=n).map(|power| w.get(power % n).cloned().unwrap_or_default()));
        let (entries, denominator) = big::clear_denominators(&entries.collect::<Vec<_>>());
        Ok(Self {
            field: field.clone(),
            basis: entries.chunks(n).map(<[Integer]>::to_vec).collect(),
            denominator,
            discriminant,
        })
    }

    /// The characteristic polynomial of the element with some coordinates.
    pub fn polynomial(&self, coordinates: &[Integer]) -> Result<Polynomial> {
        let n = self.field.degree();
        let coefficient =
            |power: usize| self.basis.iter().zip(coordinates).map(|(w, c)| &w[(power + n - 1) % n] * c).sum();
        let element = Element { numerator: (0..n).map(coefficient).collect(), denominator: self.denominator.clone() };
        Ok(Polynomial::new(self.field.characteristic_polynomial(&element)?))
    }

    /// The coordinates of the elements whose index is one of some positive integers, one of each pair of opposites.
    pub fn of_index(&self, indices: &[Integer]) -> Result<BTreeSet<Vec<Integer>>> {
        let found: Vec<Vec<Integer>> = match self.field.degree() {
            _ if indices.is_empty() => Vec::new(),
            1 => vec![Vec::new()],
            2 => indices.iter().map(|index| vec![index.clone()]).collect(),
            3 => thue::solve(&self.cubic_form(), indices)?.into_iter().flatten().map(Vec::from).collect(),
            4 => self.quartic_solutions(indices)?,
            degree => fail!(OutOfReach, "no index form of degree {degree} is solved"),
        };
        Ok(found.into_iter().map(|v| v.iter().map(|c| -c).collect::<Vec<_>>().max(v)).collect())
    }

    /// The index of xa + ya^2 is proportional to y^3 f(x/y + trace), and that of the maximal order is primitive.
    fn cubic_form(&self) -> BinaryForm {
        let (f, w) = (Polynomial::new(self.field.polynomial().to_vec()), &self.basis);
        let change = Mobius::new([&w[0][0], &w[1][0], &w[0][1], &w[1][1]].map(Integer::clone));
        BinaryForm::new(f.translated(&-f.coefficient(2)), 3).transformed(&change).primitive()
    }

    /// The forms A and B, in a basis of their pencil in which the six pairs of coefficients span Z^2.
    fn resolvent_forms(&self) -> [Ternary; 2] {
        let [a4, a3, a2, a1] = from_fn(|power| &self.field.polynomial()[power]);
        let number = |n: i64| Integer::from(n);
        let symmetric = |[xx, yy, zz, xy, xz, yz]: [Integer; 6]| {
            [[xx * 2, xy.clone(), xz.clone()], [xy, yy * 2, yz.clone()], [xz, yz, zz * 2]]
        };
        let on_powers: [Ternary; 2] = [
            symmetric([number(1), a2.clone(), a2 * a2 - a1 * a3 + a4, -a1, a1 * a1 - a2 * 2, a3 - a1 * a2]),
            symmetric([number(0), number(1), a2.clone(), number(0), number(-1), -a1]),
        ];
        let w = &self.basis;
        let [first, second]: [Ternary; 2] = on_powers
            .map(|q| from_fn(|i| from_fn(|j| (0..9).map(|k| &w[i][k / 3] * &q[k / 3][k % 3] * &w[j][k % 3]).sum())));
        let pair = |i: usize, j: usize| [&first, &second].map(|q| &q[i][j] / if i == j { 2 } else { 1 });
        let [[a, b], [_, d]] = triangular_basis((0..9).map(|k| pair(k / 3, k % 3)), None);
        [
            from_fn(|i| from_fn(|j| &first[i][j] / &a)),
            from_fn(|i| from_fn(|j| (&second[i][j] - &first[i][j] / &a * &b) / &d)),
        ]
    }

    fn quartic_solutions(&self, indices: &[Integer]) -> Result<Vec<Vec<Integer>>> {
        // 1. The cubic resolvent F(u, v) = 4 det(vA - uB).
        let forms = self.resolvent_forms();
        let [first, second] = forms.clone().map(|form| form.map(Vec::from).to_vec());
        let resolvent = BinaryForm::new(
            determinant([&matrix::map(&second, |entry| -entry), &first], &[0, 1, 2]).divided(&2.into()),
            3,
        );

        // 2. The solutions (u, v) of F = index, as multiples of primitive pairs.
        let mut multiples: BTreeMap<Vec<Integer>, BTreeSet<Integer>> = BTreeMap::new();
        for pair in thue::solve(&resolvent, indices)?.into_iter().flatten() {
            multiples.entry(big::primitive(&pair)).or_default().insert(big::content(&pair));
        }

        // 3. The vectors at which A and B take those values.
        let mut solutions = Vec::new();
        for (pair, contents) in multiples {
            let pair = [pair[0].clone(), pair[1].clone()];
            // This is the determinant of the conic, whose solution needs its primes.
            require_certain_primes(&resolvent.evaluate(&pair))?;
            solutions.extend(simultaneous_solutions(&forms, &pair, &contents)?);
        }
        Ok(solutions)
    }
}

/// The vector multiplier P / content, for a parametrised point P of a conic that has this content.
#[derive(Clone)]
struct Scaling {
    multiplier: Integer,
    content: Integer,
}

/// The vectors at which (A, B) is (u, v) times one of some positive integers, up to sign.
fn simultaneous_solutions(
    [first, second]: &[Ternary; 2],
    [u, v]: &ProjectivePoint,
    multiples: &BTreeSet<Integer>,
) -> Result<Vec<Vec<Integer>>> {
    // 1. They lie on the conic vA = uB. At its parametrised point, (A, B) is a quartic form times (u, v).
    let conic: Vec<Vec<Integer>> =
        (0..3).map(|i| (0..3).map(|j| v * &first[i][j] - u * &second[i][j]).collect()).collect();
    let Some(rows) = pari::parametrise_conic(&conic)? else { return Ok(Vec::new()) };
    let point = rows.clone().map(Polynomial::new);
    let quartic = if u.is_zero() { value(second, &point).divided(v) } else { value(first, &point).divided(u) };

    // 2. The content of the point divides the last elementary divisor of the parametrisation.
    let exponent = pari::elementary_divisors(&rows.map(Vec::from))?.swap_remove(0);
    [&exponent].into_iter().chain(multiples).try_for_each(require_certain_primes)?;
    let mut cases: BTreeMap<Integer, Vec<Scaling>> = BTreeMap::new();
    for content in big::divisors(&exponent)? {
        for multiple in multiples {
            for multiplier in big::divisors(&big::split_square(multiple)?.1)? {
                let size = content.pow(2) * multiple / multiplier.pow(2);
                let scaling = Scaling { multiplier, content: content.clone() };
                [-&size, size].into_iter().for_each(|side| cases.entry(side).or_default().push(scaling.clone()));
            }
        }
    }

    // 3. Each case is a Thue equation.
    let sides: Vec<Integer> = cases.keys().cloned().collect();
    let mut solutions = Vec::new();
    for (pairs, scalings) in thue::solve(&BinaryForm::new(quartic, 4), &sides)?.iter().zip(cases.values()) {
        for (pair, scaling) in pairs.iter().flat_map(|pair| scalings.iter().map(move |scaling| (pair, scaling))) {
            let vector = point.each_ref().map(|f| BinaryForm::new(f.clone(), 2).evaluate(pair) * &scaling.multiplier);
            if vector.iter().all(|entry| big::divides(&scaling.content, entry)) {
                solutions.push(vector.iter().map(|entry| entry / &scaling.content).collect());
            }
        }
    }
    Ok(solutions)
}
