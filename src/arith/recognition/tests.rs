use super::*;
use crate::arith::padic::PadicField;
use crate::arith::small::scatter;

const PRIMES: [u64; 4] = [2, 3, 5, 103];

/// A number of so many bits that follows no pattern, of either sign and prime to each of the primes.
fn noise(seed: usize, bits: usize) -> Integer {
    let words = (0..=bits / 16).fold(Integer::ZERO, |n, index| (n << 16) + scatter(1000 * seed + index) % (1 << 16));
    (((words >> (16 - bits % 16)) | (Integer::ONE << bits)) / 3090 * 3090 + 1) * [1, -1][seed % 2]
}

/// Recognises a vector, times a unit, at rising precisions: the answer is right or missing, and at last right.
fn is_never_mistaken(prime: u64, vector: &[Integer]) {
    let content = big::content(vector);
    let [plus, minus] = [1, -1].map(|sign| Some(vector.iter().map(|n| n * sign / &content).collect::<Vec<_>>()));
    let bits = vector.iter().map(big::bits).max().unwrap();
    let at = |words: usize| {
        let field = PadicField::new(prime, words);
        let unit = field.integer(1_000_003).inverse().unwrap();
        proportional_integers(&vector.iter().map(|n| &field.large_integer(n) * &unit).collect::<Vec<_>>())
    };
    let found: Vec<_> = (1..=(2 * bits + MARGIN_BITS) / 44 + 1).map(at).collect();
    assert!(found.iter().all(|one| [&None, &plus, &minus].contains(&one)), "{prime}: {vector:?} {found:?}");
    assert!(found[0].is_none() && found.last().unwrap().is_some(), "{prime}: {vector:?}");
}

#[test]
fn a_long_run_of_zero_digits_is_not_the_end_of_a_number() {
    for prime in PRIMES {
        let field = PadicField::new(prime, 8);
        let digits = 8 * field.radix.width;
        for (exponent, start) in (digits / 4..digits).flat_map(|k| [(0, 1), (7, 1), (-22, 7)].map(|start| (k, start))) {
            let tail = Integer::from(prime).pow(exponent) * noise(exponent, 600);
            let ball = field.rational(&(big::ratio(start.0, start.1) + tail)).unwrap();
            assert_eq!(rational(&ball), None, "{prime}^{exponent}");
            assert_eq!(rational(&ball.shifted(-5)), None, "{prime}^{exponent}");
            assert_eq!(proportional_integers(&[field.integer(3), ball, field.integer(1)]), None, "{prime}^{exponent}");
        }
    }
}

#[test]
fn fractions_are_found_whatever_their_valuation() {
    for (prime, exponent) in PRIMES.into_iter().flat_map(|p| [0, 1, 20].map(|k| (p, k))) {
        let power = Integer::from(prime).pow(exponent);
        for value in [big::ratio(noise(1, 50) * &power, noise(2, 30)), big::ratio(noise(3, 20), noise(4, 60) * &power)]
        {
            let at = |words| rational(&PadicField::new(prime, words).rational(&value).ok()?);
            assert_eq!(at(12), Some(value.clone()));
            assert_eq!(at(1).filter(|found| exponent < 20 || !found.is_zero()), None);
        }
    }
}

#[test]
fn entries_that_vanish_repeat_or_depend_on_others_are_no_evidence() {
    for (seed, prime) in PRIMES.into_iter().cycle().take(24).enumerate() {
        let [a, b, c] = [0, 1, 2].map(|index| noise(3 * seed + index, 150 + 7 * seed));
        let combinations =
            |rows: &[[i64; 3]]| rows.iter().map(|[x, y, z]| &a * x + &b * y + &c * z).collect::<Vec<_>>();
        // An even quartic, a palindrome, multiples, and a product with a small polynomial.
        is_never_mistaken(prime, &combinations(&[[1, 0, 0], [0; 3], [0, 1, 0], [0; 3], [0, 0, 1]]));
        is_never_mistaken(prime, &combinations(&[[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, -1, 0], [1, 0, 0]]));
        is_never_mistaken(prime, &combinations(&[[1, 0, 0], [0, 1, 0], [0, 2, 0], [0, 3, 0], [5, 0, 0], [0, 7, 0]]));
        is_never_mistaken(prime, &combinations(&[[1, 0, 0], [3, 1, 0], [-2, 3, 1], [1, -2, 3], [0, 1, -2], [0, 0, 1]]));
    }
}

#[test]
fn small_entries_do_not_vouch_for_a_large_one() {
    for (seed, prime) in PRIMES.into_iter().cycle().take(60).enumerate() {
        let mut vector: Vec<Integer> = (0..8).map(|index| noise(8 * seed + index, 90 + seed)).collect();
        vector[1 + seed % 7] = noise(seed, 400);
        is_never_mistaken(prime, &vector);
    }
}

#[test]
fn a_common_denominator_saves_digits() {
    let vector: Vec<Integer> = (0..12).map(|index| noise(index, 200)).collect();
    let modulus = Integer::from(3).pow(180);
    let residues: Vec<Integer> = vector.iter().map(|n| big::modulo(&(n * noise(99, 300)), &modulus)).collect();
    assert_eq!(proportional_residues(&residues, 3, &modulus), Some(vector));
    assert_eq!(proportional_residues(&[3.into(), 9.into()], 3, &modulus), None);
}

#[test]
fn zero_needs_the_margin_too() {
    let field = PadicField::new(2, 2);
    let zero = field.approximation(&[0]);
    assert_eq!([0, 8, 9].map(|scale| vanishes(&zero, scale)), [Ok(true), Ok(true), Err(PrecisionLoss)]);
    assert_eq!(vanishes(&field.approximation(&[1 << 47]), 0), Ok(false));
    assert_eq!((rational(&zero), rational(&zero.shifted(-9))), (Some(Rational::ZERO), None));
    assert_eq!(proportional_integers(&[zero.shifted(100), field.integer(1).shifted(120)]), None);
}

#[test]
fn small_combinations_need_the_margin_and_no_more() {
    for (prime, rank, bits) in [(2, 3, 10), (3, 12, 8), (103, 5, 20), (2, 2, 90)] {
        // The rows are (1 + c)^-1 times small ones, for a matrix c of multiples of p, so those of 1 + c are the answer.
        let entry = |i: usize, j: usize| noise(20 * i + j, bits + 12) / 3090 * prime + u8::from(i == j);
        let small: Matrix<Integer> = (0..rank).map(|i| (0..rank + 4).map(|j| entry(i, j)).collect()).collect();
        let square: Matrix<Integer> = small.iter().map(|row| row[..rank].to_vec()).collect();
        let inverse = matrix::integral_inverse(square.clone()).unwrap();
        let at = |modulus_bits: usize, error: u8| {
            let modulus = Integer::from(prime).pow((modulus_bits as f64 / (prime as f64).log2()) as usize);
            let scale = big::extended_gcd(&inverse.denominator, &modulus).1;
            let residues =
                |row: &Vec<Integer>| row[rank..].iter().map(|n| big::modulo(&(n * &scale), &modulus)).collect();
            let mut rows: Matrix<Integer> = matrix::product(&inverse.numerators, &small).iter().map(residues).collect();
            rows[0][0] += noise(1, modulus_bits - 1) * error;
            small_combinations(&rows, prime, &modulus).map(matrix::hermite)
        };
        let needed = (bits + prime.ilog2() as usize) * (rank + 4) / 4 + MARGIN_BITS;
        assert_eq!(at(needed + 24, 0), Some(matrix::hermite(square.clone())), "{prime}");
        assert_eq!((at(needed - 12, 0), at(needed + 24, 1)), (None, None), "{prime}");
    }
}
