//! Labels as people type them.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use shimura::{Curve, Error};

#[test]
fn many_spellings_give_one_label() {
    for (canonical, spellings) in [
        (
            "35/5",
            &[
                "35/w5",
                "35/w_5",
                "35/<w_5>",
                "X0^35/w5",
                r"$X_0^{35}/\langle\omega_5\rangle$",
                "X₀³⁵/⟨ω₅⟩",
                " 35 / 5, 5, 1 ",
                "35.1/W5",
                r"X_{0}^{35}(1)/\langle w_{5} \rangle",
            ][..],
        ),
        (
            "6.11",
            &[
                "X0(6,11)",
                "X(6, 11)",
                "x_0^6(11)",
                "(6,11)",
                "6(11)",
                "X^6_0(11)",
                "X^{6}_{0}(11)",
                "6.11/1",
                "6.11/<>",
            ],
        ),
        ("6.11/star", &["6.11/*", "6.11*", "6.11/STAR", "X_0^6(11)^*", "X0*(6,11)", "6.11/2,3,11", "6.11/6,22,11"]),
        ("6.11/2,3", &["6.11/6,3", "6.11/w2,w3", "6.11/<w_2, w_3, w_6>", "6.11/2 3"]),
        ("10.11/22", &["10.11-[1,22]", "10.11 – [1, 22]"]),
        ("26", &["X_0^26", "X_{26}", "X0(26,1)", "(26)"]),
        ("6.25/25", &["6.25/w_{25}"]),
    ] {
        for spelling in spellings {
            assert_eq!(
                spelling.parse::<Curve>().map(|curve| curve.to_string()),
                Ok(canonical.to_string()),
                "{spelling}"
            );
        }
    }
}

#[test]
fn an_invalid_label_has_its_reason() {
    for (label, reason) in [
        ("30", "30 = 2 * 3 * 5 has 3"),
        ("7", "7 is prime"),
        ("12", "2^2 divides 12"),
        ("1", "classical modular curve"),
        ("X0(1,11)", "classical modular curve"),
        ("X_0(26)", "classical modular curve of level 26"),
        ("X0(35)/w5", "classical modular curve of level 35"),
        ("X_0^*(26)", "classical modular curve"),
        ("X_0^+(26)", "classical modular curve"),
        ("X(26)", "classical modular curve"),
        ("X_1(26)", "classical modular curve"),
        ("58b2", "Cremona"),
        ("14.a1", "LMFDB"),
        ("0", "positive"),
        ("6.0", "positive"),
        ("6.9", "3 divides both"),
        ("6.25/5", "not a Hall divisor"),
        ("35/3", "not a Hall divisor"),
        ("35/0", "not a Hall divisor"),
        ("3 5", "expected the end"),
        ("6_29", "expected the end"),
        ("546/<w_2w_7>", "a product"),
        ("546/w_2*w_7", "a product"),
        ("35/", "expected a positive integer"),
        ("35/<5", "expected '>'"),
        ("", "expected a positive integer"),
    ] {
        assert!(
            matches!(label.parse::<Curve>(), Err(Error::InvalidInput(message)) if message.contains(reason)),
            "{label}"
        );
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(39), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_printed_label_reads_back(
        d in prop::sample::select(vec![6, 35, 206, 210, 1155]),
        n in 1..400i64,
        choices: [u8; 3],
    ) {
        let divisors: Vec<i64> = (1..=d * n).filter(|&m| d * n % m == 0 && Curve::new(d, n, &[m]).is_ok()).collect();
        if !divisors.is_empty() {
            let curve =
                Curve::new(d, n, &choices.map(|choice| divisors[usize::from(choice) % divisors.len()])).unwrap();
            prop_assert_eq!(curve.to_string().parse(), Ok(curve.clone()));
            prop_assert_eq!(Curve::new(d, n, &curve.subgroup()), Ok(curve));
        }
    }
}
