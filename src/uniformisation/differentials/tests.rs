use super::basis::{Basis, Part, Setting};
use super::hecke_character::HeckeCharacter;
use super::periods::HeckeOrbit;
use super::rationality::{Normalisation, RationalBasis, with_translates};
use crate::arith::padic::Generator;
use crate::arith::radix::DecimalDigits;
use crate::arith::{Rational, small};
use crate::curve::Curve;
use crate::quadratic::QuadraticOrder;
use crate::uniformisation::precision::{Fault, Trial};

fn setting(label: &str, prime: i64) -> Setting {
    let curve: Curve = label.parse().unwrap();
    Setting::new(&curve, curve.genus().unwrap(), prime).unwrap()
}

/// X_0^91/<w_7> with a CM field whose class group is cyclic of order 4.
fn with_four_classes() -> Setting {
    let character = HeckeCharacter::of_field(QuadraticOrder { discriminant: -184 }, &[4], 91).unwrap();
    Setting { character, ..setting("91/7", 7) }
}

#[test]
fn the_exact_basis_depends_neither_on_the_prime_nor_on_the_precision() {
    // At level 16 some periods are in no relation with the others. The sign of each period and of each space is open.
    let exact = |prime: i64, digits: usize| {
        let read = |part: &Part| {
            let squares = |values: &[Rational]| values.iter().flat_map(|a| values.iter().map(move |b| a * b)).collect();
            let periods = part.arithmetic.functionals[0].iter().map(|period| squares(&period.values));
            (periods.collect::<Vec<Vec<Rational>>>(), part.arithmetic.hecke.clone())
        };
        let all = |basis: Basis| Ok(basis.parts.iter().map(read).collect::<Vec<_>>());
        setting("15.16", prime).with_basis(DecimalDigits(digits), all).unwrap().0
    };
    assert_eq!(exact(3, 1), exact(5, 50));
}

#[test]
fn a_conductor_has_as_many_points_as_its_class_number() {
    let setting = with_four_classes();
    let count = |basis: Basis| {
        let orbit = &basis.orbit;
        // Each has two genus characters, and the star curve identifies a point with its conjugate at most.
        assert_eq!(orbit.periods[0].len(), 2 * orbit.conductors.len());
        let points: i64 = orbit.conductors[1..].iter().map(|&q| 4 * (q - small::kronecker(-184, q))).sum();
        Ok((orbit.samples.iter().map(|sample| sample.degree as i64).sum::<i64>(), points))
    };
    let (found, expected) = setting.with_basis(DecimalDigits(28), count).unwrap().0;
    assert_eq!(found, expected);
}

#[test]
fn only_the_periods_of_the_right_character_are_rational() {
    let setting = with_four_classes();
    let mut conjugate = setting.character.clone();
    conjugate.generators[0].value = conjugate.generators[0].value.conjugate();
    let attempt = |basis: Basis| {
        let generator = Generator::of_discriminant(basis.integrals.atlas.field(), -184);
        Ok([&setting.character, &conjugate].map(|character| -> Trial<Rational> {
            let mut orbit = HeckeOrbit::new(basis.integrals, character, &generator)?;
            (0..3).try_for_each(|_| orbit.extend())?;
            let space = &setting.spaces[1];
            let normalisation = Normalisation::new(&orbit, space, &generator, setting.epsilon)?;
            let found = RationalBasis::new(space, &normalisation.functionals(&orbit, space, 1)?)?;
            let operator = &found.ok_or(Fault::Contradiction("too few periods"))?.hecke[0];
            Ok(&operator[0][0] * &operator[1][1] - &operator[0][1] * &operator[1][0])
        }))
    };
    // The newform of level 91 with the field Q(sqrt 2) has a_2 = sqrt 2.
    let [right, wrong] = setting.with_basis(DecimalDigits(60), attempt).unwrap().0;
    assert_eq!(right, Ok(Rational::from(-2)));
    assert!(wrong.is_err(), "{wrong:?}");
}

#[test]
fn translates_run_through_the_monomials_by_degree() {
    assert_eq!(with_translates(&[1, 7], 2, 9, |operator, n| n * [2, 3][operator]), [1, 7, 2, 3, 14, 21, 4, 6, 9]);
}
