//! Parametrising a rational normal curve from its quadrics.
//!
//! On the curve (1 : x : ... : x^m), the linear maps of trace zero that preserve the quadrics are the vector fields of
//! the line, a copy of sl_2. Its nilpotents are the isotropic vectors of the trace form. One of them, d/dx, kills the
//! coordinate 1, and another multiplies x^i by a constant times (m - i) x (de Graaf, Harrison, Pilnikova and Schicho, *A Lie
//! algebra method for rational parametrization of Severi-Brauer surfaces*).

use super::ideal::Piece;
use crate::arith::binary_form::BinaryForm;
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, certify, fail};
use crate::linear::relations;
use crate::pari;
use crate::quaternion::atkin_lehner::Character;

/// A basis of the vector fields with a character. Row i of one is the image of variable i.
fn vector_fields(quadrics: &[Piece], characters: &[Character], character: Character) -> Result<Vec<Matrix<Integer>>> {
    let size = characters.len();
    let places = (0..size * size).map(|index| (index / size, index % size));
    let places: Vec<(usize, usize)> = places.filter(|&(i, j)| characters[i] * characters[j] == character).collect();
    let mut conditions: Matrix<Integer> = vec![places.iter().map(|&(i, j)| u8::from(i == j).into()).collect()];
    let forms = quadrics.iter().map(Piece::equations).collect::<Result<Vec<_>>>()?.concat();
    for (piece, functional) in quadrics.iter().flat_map(|piece| piece.annihilator.iter().map(move |row| (piece, row))) {
        let value = |i: usize, j: usize| {
            piece
                .monomials
                .binary_search(&vec![i.min(j), i.max(j)])
                .map_or(Integer::ZERO, |place| functional[place].clone())
        };
        for form in &forms {
            // The functional kills the derivative of the quadric along the field.
            let entry = |&(from, to): &(usize, usize)| {
                let factors = form.terms().flat_map(|(m, c)| [(m[0], m[1], c), (m[1], m[0], c)]);
                factors.filter(|&(own, ..)| own == from).map(|(_, other, c)| c * value(to, other)).sum()
            };
            conditions.push(places.iter().map(entry).collect());
        }
    }
    let (independent, _) = matrix::echelon(&matrix::rational(&conditions));
    let conditions = relations::saturation(&matrix::clear_denominators(&independent).0);
    let field = |solution: Vec<Integer>| {
        let mut field = vec![vec![Integer::ZERO; size]; size];
        places.iter().zip(solution).for_each(|(&(i, j), entry)| field[i][j] = entry);
        field
    };
    Ok(relations::kernel(&conditions, places.len())?.into_iter().map(field).collect())
}

/// Linear forms that are proportional to 1, x, ..., x^m on a rational normal curve with a rational point. The variables
/// have at most two characters, and each of the forms has one.
pub fn progression(quadrics: &[Piece], characters: &[Character]) -> Result<Matrix<Rational>> {
    let degree = characters.len() - 1;
    if degree <= 1 {
        return Ok(matrix::identity(characters.len()));
    }
    // 1. Two nilpotents. If an involution acts, as x -> -x, they span the fields that it negates.
    let fields = vector_fields(quadrics, characters, characters[0] * characters[degree])?;
    let trace = |a: &Matrix<Integer>, b: &Matrix<Integer>| {
        matrix::product(a, b).into_iter().enumerate().map(|(i, mut row)| row.swap_remove(i)).sum()
    };
    let gram: Matrix<Integer> = fields.iter().map(|a| fields.iter().map(|b| trace(a, b)).collect()).collect();
    let isotropic: Matrix<Integer> = match &gram[..] {
        [first, second] => {
            let form = BinaryForm::new(Polynomial::new([second[1].clone(), &first[1] * 2, first[0].clone()]), 2);
            form.rational_roots()?.into_iter().map(Vec::from).collect()
        }
        [_, _, _] => pari::parametrise_conic(&gram)?
            .iter()
            .flat_map(|forms| [0, 2].map(|power| forms.iter().map(|form| form[power].clone()).collect()))
            .collect(),
        _ => fail!(CheckFailed, "the quadrics of a hyperelliptic curve are not those of a rational normal curve"),
    };
    certify!(isotropic.len() == 2, "the line below a hyperelliptic curve has no rational point");
    let flat: Matrix<Integer> = fields.iter().map(|field| field.concat()).collect();
    let nilpotent = |index: usize| -> Matrix<Integer> {
        matrix::combination(&isotropic[index], &flat).chunks(degree + 1).map(<[Integer]>::to_vec).collect()
    };
    let (lowering, raising) = (nilpotent(0), nilpotent(1));

    // 2. The form that one kills, and its images under the other.
    let top_power = (1..degree).fold(lowering.clone(), |power, _| matrix::product(&power, &lowering));
    let Some(lowest) = top_power.into_iter().find(|row| row.iter().any(|entry| !entry.is_zero())) else {
        fail!(CheckFailed, "a vector field of a rational normal curve has too low a rank");
    };
    let first_image = matrix::combination(&lowest, &raising);
    let step = big::ratio(big::content(&lowest) * degree, big::content(&first_image));
    let mut forms: Matrix<Rational> =
        vec![lowest.iter().map(|entry| big::ratio(entry.clone(), big::content(&lowest))).collect()];
    for index in 0..degree {
        let image = matrix::combination(&forms[index], &matrix::rational(&raising));
        forms.push(image.into_iter().map(|entry| entry * &step / Integer::from(degree - index)).collect());
    }
    Ok(forms)
}
