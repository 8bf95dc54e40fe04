//! The period matrices of the abelian surfaces near a rational CM point of the star curve.
//!
//! Z^5 has the form b^2 - 4ac - 4de, and a period matrix (t1, t2; t2, t3) is the isotropic line through
//! (t3, -2 t2, t1, 1, t2^2 - t1 t3). The curve consists of the lines orthogonal to a copy of the Humbert form Q. The
//! projection of Z^5 away from Q, with DN times the form, is the Gross lattice, of signature (1, 2). A primitive vector of
//! norm -d in it is a CM point. With an orthonormal frame e0, e1, e2 that starts along this vector, and n = e1 + i e2,
//! the curve is n + 2w e0 + w^2 conj(n) for |w| < 1.
//!
//! The frame depends on the point alone, and a reflection of the lattice takes w to its conjugate. So all the
//! polarisations have one w, which is real where the star curve is.

use std::array::from_fn;

use super::polarisation::Polarisation;
use super::siegel::{self, PeriodMap};
use crate::arith::Integer;
use crate::arith::bits::BitSet;
use crate::arith::ternary::{self, IDENTITY, Matrix, TernaryForm, Vector, apply, compose, negated, wedge};
use crate::error::{Result, certify, fail};
use crate::pari::Number;
use crate::quaternion::atkin_lehner::{Character, Involution};

/// The Gross lattice in its canonical basis at a centre, and vectors along e0, e1 and e2.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Frame {
    form: TernaryForm,
    axes: Matrix,
}

/// The periods of one polarisation and of its conjugates.
#[derive(Clone, Debug)]
pub struct Periods {
    frame: Frame,
    level: i64,
    /// An involution from each coset of W, with 4DN times the images in Z^5 of the basis that it moves.
    sheets: Vec<(Involution, [[Integer; 5]; 3])>,
}

/// The positive form that agrees with the given one along a positive vector, and is its negative across; up to a factor.
fn majorant(form: &TernaryForm, vector: &Vector) -> TernaryForm {
    let (image, norm) = (apply(vector, &form.0), form.value(vector));
    TernaryForm(from_fn(|i| from_fn(|j| 2 * image[i] * image[j] - norm * form.0[i][j])))
}

/// The vectors of some norm that start with two given coordinates.
fn completions(form: &TernaryForm, norm: i128, x: i128, y: i128) -> impl Iterator<Item = Vector> {
    let (last, linear) = (form.0[2][2], x * form.0[0][2] + y * form.0[1][2]);
    let square = linear * linear - last * (form.value(&[x, y, 0]) - norm);
    let root = ((square as f64).sqrt().round() as i128).max(0);
    let numerators = (root * root == square).then_some([root - linear, -root - linear]).into_iter().flatten();
    numerators.filter(move |z| z % last == 0).map(move |z| [x, y, z / last])
}

/// The pairs of one size in the maximum norm, up to sign.
fn shell(size: i128) -> impl Iterator<Item = (i128, i128)> {
    (-size..=size).flat_map(move |other| [(other, size), (size, other)])
}

/// The primitive vector on a line whose first coordinate that is not zero is positive.
fn direction(vector: &Vector) -> Vector {
    let primitive = vector.map(|entry| entry / ternary::content(vector));
    primitive.max(negated(&primitive))
}

/// The Gross lattice, and 4DN times its basis in Z^5. The first vector is positive.
fn projection(polarisation: &Polarisation) -> (TernaryForm, [[i128; 5]; 3]) {
    let [a, h, c, level] = [polarisation.a, polarisation.h, polarisation.c, polarisation.level()].map(i128::from);
    let pairing =
        |u: &[i128; 5], v: &[i128; 5]| u[1] * v[1] - 2 * (u[0] * v[2] + u[2] * v[0] + u[3] * v[4] + u[4] * v[3]);
    let humbert = [[1, a % 2, -(a / 4), 0, 0], [0, c % 2, (a * c % 2 - h) / 2, 1, -(c / 4)]];
    let basis = [1, 2, 4].map(|place| {
        let unit: [i128; 5] = from_fn(|i| i128::from(i == place));
        let [x, y] = humbert.map(|v| pairing(&unit, &v));
        from_fn(|i| 4 * level * unit[i] - (c * x - h * y) * humbert[0][i] - (a * y - h * x) * humbert[1][i])
    });
    (TernaryForm(basis.map(|u| basis.map(|v| pairing(&u, &v) / (16 * level)))), basis)
}

impl Frame {
    /// The frame in a lattice whose first vector is positive, and the canonical basis.
    fn new(lattice: &TernaryForm, discriminant: i64) -> Result<(Self, Matrix)> {
        let short = majorant(lattice, &IDENTITY[0]).canonical_bases(IDENTITY)[0];
        let form = lattice.restricted(&short);
        let mut vectors = (0..).flat_map(shell).flat_map(|(x, y)| completions(&form, (-discriminant).into(), x, y));
        let vector = vectors.find(|v| ternary::content(v) == 1).expect("the search has no end");

        // The bases that reduce the majorant and give the least Gram matrix differ by the symmetries of the point.
        let mut bases = majorant(&form, &vector).canonical_bases(IDENTITY);
        bases.sort_by_key(|basis| form.restricted(basis).0);
        let (basis, inverse) = (bases[0], ternary::adjugate(&bases[0]));
        let (canonical, e0) = (form.restricted(&basis), direction(&apply(&vector, &inverse)));
        let symmetries = bases.iter().filter(|other| form.restricted(other) == canonical).map(|b| compose(b, &inverse));
        let axis = |half_turn: Matrix| {
            let sums = (0..3).map(|i| ternary::combination(1, &half_turn[i], 1, &IDENTITY[i]));
            sums.into_iter().find(|sum| *sum != [0; 3]).map(|sum| direction(&sum))
        };
        let Some(e2) = symmetries.filter(|symmetry| apply(&e0, symmetry) != e0).filter_map(axis).min() else {
            fail!(CheckFailed, "the CM point of discriminant {discriminant} is not real");
        };
        let e1 = direction(&wedge(&apply(&e0, &canonical.0), &apply(&e2, &canonical.0)));
        Ok((Self { form: canonical, axes: [e0, e1, e2] }, compose(&basis, &short)))
    }

    /// The involution w_p: conjugation by a quaternion (s + v)/2 of norm p, whose trace s is a multiple of p.
    fn rotation(&self, level: i64, prime: i64) -> Result<Matrix> {
        let (form, level, p) = (&self.form, i128::from(level), i128::from(prime));
        let of_trace = |s: i128, size: i128| {
            shell(size).find_map(|(x, y)| completions(form, 4 * p - s * s, x, y).next()).map(|v| (s, v))
        };
        // Each step raises the bound on both s/p and the vector.
        let steps = (0..).flat_map(|bound| (0..=bound).flat_map(move |other| [(bound, other), (other, bound)]));
        let (s, v) = steps.into_iter().find_map(|(j, size)| of_trace(p * j, size)).expect("the search has no end");
        let adjugate = ternary::adjugate(&form.0);
        let bracket = IDENTITY.map(|x| apply(&wedge(&v, &x), &adjugate).map(|entry| entry / (2 * level)));
        let square = compose(&bracket, &bracket);
        let rotation: Matrix = from_fn(|i| from_fn(|j| IDENTITY[i][j] + (s * bracket[i][j] + square[i][j]) / (2 * p)));
        certify!(form.restricted(&rotation) == *form, "w_{p} does not keep the Gross lattice");
        Ok(rotation)
    }
}

impl Periods {
    /// The periods of each of some polarisations of one curve, at the only point of the star curve with a discriminant.
    pub fn all(polarisations: &[Polarisation], discriminant: i64) -> Result<Vec<Self>> {
        let moved = |matrix: &Matrix, images: &[[Integer; 5]; 3]| -> [[Integer; 5]; 3] {
            matrix.map(|row| from_fn(|k| (0..3).map(|j| &images[j][k] * row[j]).sum()))
        };
        let mut all: Vec<Self> = Vec::new();
        let mut rotations: Vec<Option<Matrix>> = vec![None; polarisations[0].quotient.rank()];
        for polarisation in polarisations {
            let (curve, level) = (&polarisation.quotient, polarisation.level());
            let (lattice, images) = projection(polarisation);
            let (frame, basis) = Frame::new(&lattice, discriminant)?;
            certify!(all.iter().all(|other| other.frame == frame), "two polarisations have different Gross lattices");
            let mut sheets = vec![(Involution::ONE, moved(&basis, &images.map(|row| row.map(Integer::from))))];
            let mut group = curve.group.clone();
            for (index, prime) in curve.primes().into_iter().enumerate() {
                let involution = Involution::generator(index);
                if !group.contains(involution) {
                    group = group.with(involution);
                    let rotation = rotations[index].map_or_else(|| frame.rotation(level, prime), Ok)?;
                    rotations[index] = Some(rotation);
                    let further: Vec<_> = sheets.iter().map(|(w, b)| (*w * involution, moved(&rotation, b))).collect();
                    sheets.extend(further);
                }
            }
            all.push(Self { frame, level, sheets });
        }
        Ok(all)
    }

    /// The involution of each sheet.
    pub fn involutions(&self) -> Vec<Involution> {
        self.sheets.iter().map(|(involution, _)| *involution).collect()
    }

    /// The sign on each sheet of a product of characters.
    pub fn signs<'c>(&self, factors: impl IntoIterator<Item = &'c Character>) -> Vec<i64> {
        let character = factors.into_iter().fold(Character::ONE, |product, &factor| product * factor);
        self.sheets.iter().map(|&(involution, _)| character.value(involution)).collect()
    }

    /// The forms on each sheet, as a function of w. The scale makes the derivative in w have the norm (2 pi)^-2 in Z^5,
    /// so that a form of weight k times dw^k is defined over Q.
    pub fn forms(&self, bits: usize) -> impl FnMut(&Number) -> Vec<[Number; 4]> + use<> {
        let Frame { form, axes } = &self.frame;
        let scale = (Number::pi(bits) * Number::integer(self.level).square_root(bits)).shifted(4);
        let [e0, e1, e2] = [(axes[0], 1), (axes[1], -1), (axes[2], 1)].map(|(axis, sign)| {
            // The last is i e2, as the norm is negative.
            let length = Number::integer(sign * form.value(&axis)).square_root(bits) * &scale;
            axis.map(|entry| Number::integer(entry) / &length)
        });
        let mut maps: Vec<PeriodMap> = self.sheets.iter().map(|(_, images)| PeriodMap::new(images)).collect();
        let mut n: [Number; 3] = from_fn(|i| &e1[i] + &e2[i]);
        if !maps[0].is_upper(&n) {
            n = n.map(|entry| entry.conjugate());
        }
        let coordinates: [[Number; 3]; 3] = from_fn(|i| [n[i].clone(), e0[i].shifted(1), n[i].conjugate()]);
        move |w| {
            let point = coordinates.each_ref().map(|coefficients| w.value_of(coefficients));
            maps.iter_mut().map(|map| siegel::forms(map, &point, bits)).collect()
        }
    }
}
