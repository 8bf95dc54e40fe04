use proptest::prelude::*;

use super::*;
use crate::arith::bits::BitSet;
use crate::arith::relations;
use crate::model::given::GivenCurve;
use crate::model::projective::isomorphism::substitution::substituted;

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

/// The rank of each piece of the ideal up to degree 3, modulo a prime.
fn ranks(forms: &[Form], variables: usize, prime: i64) -> Vec<usize> {
    let rank = |piece: Piece| {
        let own = forms.iter().filter_map(|form| piece.coefficients(form, &[]));
        relations::rank_modulo(&own.chain(piece.multiples(forms, variables)).collect::<Vec<_>>(), prime)
    };
    [2, 3].into_iter().flat_map(|degree| ideal::bare_pieces(&characters(variables), degree)).map(rank).collect()
}

/// Lowers some equations, and checks that the result generates the same ideal modulo some primes that are not scaled.
fn lowered(given: &[Form], variables: usize, primes: &[i64]) -> Lowered {
    let found = lower(given, &characters(variables), primes).unwrap();
    let both = [substituted(given, &found.change), found.equations.clone()].concat();
    for prime in [2, 3, 5, 7, relations::PRIME].into_iter().filter(|prime| !primes.contains(prime)) {
        let expected = ranks(given, variables, prime);
        assert_eq!(
            [&found.equations, &both].map(|forms| ranks(forms, variables, prime)),
            [0, 1].map(|_| expected.clone())
        );
    }
    found
}

fn diagonal(entries: &[i64]) -> Matrix<Integer> {
    (0..entries.len()).map(|i| (0..entries.len()).map(|j| (entries[i] * i64::from(i == j)).into()).collect()).collect()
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
        let given = substituted(&small, &rows);
        prop_assume!(height(&given) > Integer::ONE);
        prop_assert_eq!(height(&lowered(&given, variables, &[]).equations), Integer::ONE);
    }
}

#[test]
fn a_planted_lattice_is_left_only_at_the_given_primes() {
    for (text, scales) in [(QUADRICS, &[3, 3, 3, 7, 7][..]), (QUADRIC_AND_CUBIC, &[7, 7, 3, 1])] {
        let given: Vec<Form> = substituted(&forms(text), &diagonal(scales)).iter().map(Form::primitive).collect();
        let [both, one] = [&[3, 7][..], &[7]].map(|primes| lowered(&given, scales.len(), primes));
        let is_unit = |found: &Lowered, prime: i64| relations::rank_modulo(&found.change, prime) == scales.len();
        assert!(height(&both.equations) <= Integer::from(2) && !is_unit(&both, 3) && !is_unit(&both, 7), "{text}");
        assert!(is_unit(&one, 3) && !is_unit(&one, 7), "{text}");
    }
}

#[test]
fn a_quartic_leaves_its_lattice_only_for_a_large_gain() {
    let signs = [0, 1, 2].map(Character::from_bits);
    let lowered = |text: &str| lower(&forms(text), &signs, &[2]).map(|found| height(&found.equations));
    // Halving a takes each to a quartic whose last coefficient is the largest.
    assert_eq!(lowered("48a^4 + b^4 + 35c^4 = 0"), Some(35.into()));
    assert_eq!(lowered("48a^4 + b^4 + 37c^4 = 0"), None);
}

#[test]
fn other_generators_are_found_in_the_same_coordinates() {
    let given = forms("a^2 + b^2 + c^2 + d^2 + e^2 = 0, 9a^2 + 8b^2 + 10c^2 + 9d^2 + 8e^2 = 0, ad + be - cd + ce = 0");
    let found = lowered(&given, 5, &[]);
    assert_eq!((height(&found.equations), found.change), (Integer::ONE, matrix::identity(5)));
}

#[test]
fn equations_that_are_least_or_beyond_exact_floats_are_left_alone() {
    let small = forms(QUADRICS);
    assert!(lower(&small, &characters(5), &[2, 3]).is_none());
    let huge = substituted(&small, &diagonal(&[1 << 40, 1, 1, 1, 1]));
    assert!(lower(&huge, &characters(5), &[2]).is_none());
}
