use proptest::prelude::*;

use super::*;
use crate::arith::bits::BitSet;
use crate::linear::relations;
use crate::model::given::GivenCurve;
use crate::model::projective::ideal;

/// Each equation is even or odd in the last two variables.
const QUADRICS: &str = "a^2 + ab - c^2 + d^2 - e^2 = 0, b^2 - ac + bc + de = 0, ad + be - cd + ce = 0";
const QUADRIC_AND_CUBIC: &str = "a^2 + ab - b^2 + cd = 0, a^3 - a b^2 + b^3 + a c^2 - b d^2 + b c d = 0";

fn forms(text: &str) -> Vec<Form> {
    GivenCurve::read(text).unwrap().forms().to_vec()
}

fn characters(variables: usize) -> Vec<Character> {
    (0..variables).map(|i| Character::from_bits(u32::from(i + 2 >= variables))).collect()
}

fn height(forms: &[Form]) -> Integer {
    forms.iter().flat_map(Form::terms).map(|(_, c)| big::abs(c)).max().unwrap()
}

/// The pieces of degree 2 and 3 of the ideal of a complete intersection.
fn pieces(forms: &[Form], variables: usize) -> Vec<Piece> {
    let filled = |piece: Piece| {
        let own = forms.iter().filter_map(|form| piece.coefficients(form, &[]));
        let rows: Matrix<Integer> = own.chain(piece.multiples(forms, variables)).collect();
        Piece { annihilator: relations::kernel(&rows, piece.monomials.len()).unwrap(), ..piece }
    };
    [2, 3].into_iter().flat_map(|degree| ideal::bare_pieces(&characters(variables), degree)).map(filled).collect()
}

fn reduced(given: &[Form], variables: usize, primes: &[i64]) -> Reduced {
    reduce(given, &pieces(given, variables), &characters(variables), primes).unwrap()
}

fn scaled(text: &str, scales: &[i64]) -> Vec<Form> {
    let mut diagonal: Matrix<Integer> = matrix::identity(scales.len());
    scales.iter().enumerate().for_each(|(i, &scale)| diagonal[i][i] = scale.into());
    substituted(&forms(text), &diagonal).iter().map(Form::primitive).collect()
}

proptest! {
    #![proptest_config(crate::seeded(30))]

    #[test]
    fn a_planted_change_of_basis_is_undone(shears in prop::collection::vec(0..99usize, 6..10), has_cubic: bool) {
        let (small, variables) = if has_cubic { (forms(QUADRIC_AND_CUBIC), 4) } else { (forms(QUADRICS), 5) };
        let moves = Move::shears(&characters(variables));
        let mut change: Vec<i64> = matrix::identity(variables).concat();
        shears.iter().for_each(|index| moves[index % moves.len()].compose(&mut change, variables));
        let rows: Matrix<Integer> = change.chunks(variables).map(|row| row.iter().map(|&c| c.into()).collect()).collect();
        prop_assert_eq!(height(&reduced(&substituted(&small, &rows), variables, &[]).equations), Integer::ONE);
    }
}

#[test]
fn a_planted_lattice_is_left_only_at_the_given_primes() {
    for (text, scales) in [(QUADRICS, &[3, 3, 3, 7, 7][..]), (QUADRIC_AND_CUBIC, &[7, 7, 3, 1])] {
        let [both, one] = [&[3, 7][..], &[7]].map(|primes| reduced(&scaled(text, scales), scales.len(), primes));
        let is_unit = |found: &Reduced, prime: i64| {
            relations::rank_modulo(&matrix::clear_denominators(&found.coordinates).0, prime) == scales.len()
        };
        assert!(height(&both.equations) <= Integer::from(2) && !is_unit(&both, 3) && !is_unit(&both, 7), "{text}");
        assert!(is_unit(&one, 3) && !is_unit(&one, 7), "{text}");
    }
}

#[test]
fn equations_outside_the_ideal_are_rejected() {
    let other = pieces(&scaled(QUADRICS, &[-1, 1, 1, 1, 1]), 5);
    assert!(reduce(&forms(QUADRICS), &other, &characters(5), &[2]).is_err());
}

#[test]
fn equations_beyond_exact_floats_are_left_alone() {
    let huge = scaled(QUADRICS, &[1 << 11, 1, 1, 1, 1]);
    assert_eq!(reduced(&huge, 5, &[2]).equations, huge);
}
