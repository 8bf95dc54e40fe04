use proptest::prelude::*;

use super::birational::{Isomorphism, Traced};
use super::comparison::separating_prime;
use super::equation::Equation;
use super::*;
use crate::arith::Integer;
use crate::arith::binary_form::Mobius;
use crate::arith::binary_form::square_root_modulo_four;
use crate::arith::small;
use crate::error::Error;
use crate::model::Model;
use crate::model::covers::function::{FunctionField, Map};

fn squarefree(degrees: std::ops::Range<usize>) -> impl Strategy<Value = Polynomial> {
    let least = degrees.start;
    prop::collection::vec(-9..10i64, least + 1..=degrees.end)
        .prop_map(Polynomial::new)
        .prop_filter("singular", move |f| f.degree() >= least && !f.discriminant().is_zero())
}

fn substitutions() -> impl Strategy<Value = Mobius> {
    any::<[i8; 4]>().prop_map(Mobius::new).prop_filter("singular", |m| !m.determinant().is_zero())
}

fn moved(f: &Polynomial, m: &Mobius) -> Polynomial {
    BinaryForm::branch_form(f).transformed(m).polynomial
}

fn minimal(f: &Polynomial, primes: &[Integer]) -> Polynomial {
    normal_form::reduced(&Traced::new(vec![f.clone()]), primes).unwrap().covers.remove(0)
}

fn covers(text: &str) -> Vec<Polynomial> {
    Equation::read(text).unwrap_or_else(|error| panic!("{text}: {error}")).covers
}

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn a_change_of_variable_is_found_and_a_twist_is_not(
        f in squarefree(5..11),
        m in substitutions(),
        scale in 1..20i64,
    ) {
        let (source, target) = ([f.clone()], [moved(&f, &m).scaled(&(scale * scale).into())]);
        let map = isomorphism::above_mobius(&source, &target).unwrap().unwrap();
        prop_assert!(FunctionField(&source).maps_to(&map, &target));

        // No automorphism of so small a curve twists it by this prime.
        let twisted = [target[0].scaled(&1009.into())];
        prop_assert!(isomorphism::above_mobius(&source, &twisted).unwrap().is_none());
        prop_assert!(!FunctionField(&source).maps_to(&map, &twisted));
        prop_assert!(big::divides(&1009.into(), &isomorphism::twists(&twisted, &source).unwrap().unwrap()[0]));
    }

    #[test]
    fn the_minimal_discriminant_ignores_the_equation(f in squarefree(3..9), m in substitutions(), p in 2000..3000i64) {
        let m = m.after(&Mobius::new([p, 17, 0, 1]));
        let primes = big::prime_divisors(&(BinaryForm::branch_form(&f).discriminant() * m.determinant() * 2)).unwrap();
        let discriminant = |f: &Polynomial| {
            let cover = minimal(f, &primes);
            let form = BinaryForm::branch_form(&cover);
            form.scaled(&(if square_root_modulo_four(&cover).is_some() { 1 } else { 4 }).into()).discriminant()
        };
        prop_assert_eq!(discriminant(&f), discriminant(&moved(&f, &m)));
    }

    #[test]
    fn conics_are_classified_by_their_obstructions(q in squarefree(1..3), r in squarefree(2..3)) {
        let (places, source) = (conic::obstructions(&q).unwrap(), [q.clone()]);
        prop_assert_eq!(places.len() % 2, 0);
        let climb = Isomorphism::climb(&source).unwrap();
        prop_assert_eq!(climb.is_some(), places.is_empty());
        if let Some(step) = climb {
            prop_assert!(FunctionField(&[]).maps_to(&step.backward, &source));
            prop_assert_eq!(FunctionField(&[]).compose(&step.backward, &step.forward).unwrap(), Map::identity(0));
        } else {
            for other in [r, moved(&q, &Mobius::new([3, 5, -2, 7]))].into_iter()
                .filter(|r| !conic::obstructions(r).unwrap().is_empty()) {
                let map = conic::isomorphism(&q, &other).unwrap();
                prop_assert_eq!(map.is_some(), conic::obstructions(&other).unwrap() == places);
                prop_assert!(map.is_none_or(|map| FunctionField(&source).maps_to(&map, &[other])));
            }
        }
    }

    #[test]
    fn a_quartic_with_a_point_is_its_jacobian(f in squarefree(3..4), q in 1..9i64) {
        let quartic = Traced::new(vec![&f + &Polynomial::new([0, 0, 0, 0, q * q])]);
        prop_assume!(!quartic.covers[0].discriminant().is_zero());
        let cubic = elliptic::to_cubic(&quartic, &[1, 0].map(Integer::from)).unwrap();
        prop_assert!(FunctionField(&quartic.covers).maps_to(&cubic.map, &cubic.covers));
        let jacobian = [elliptic::jacobian_cubic(&quartic.covers).unwrap()];
        prop_assert_eq!(elliptic::minimal_model(&cubic.covers).unwrap().0,
            elliptic::minimal_model(&jacobian).unwrap().0);
    }

    #[test]
    fn two_conics_have_the_jacobian_of_the_quartic_that_they_climb_to(
        g in squarefree(2..3),
        b in -9..9i64,
        c in -9..9i64,
    ) {
        let pair = [Polynomial::new([c, b, 1]), g];
        prop_assume!(!(&pair[0] * &pair[1]).discriminant().is_zero());
        let quartic = Isomorphism::climb(&pair).unwrap().unwrap().target;
        let [first, second] = [&pair[..], &quartic]
            .map(|covers| elliptic::minimal_model(&[elliptic::jacobian_cubic(covers).unwrap()]).unwrap().0);
        prop_assert_eq!(first, second);
    }

    #[test]
    fn a_quartic_has_real_points_unless_it_is_negative(f in squarefree(4..5)) {
        let form = BinaryForm::new(f.clone(), 4);
        let mut samples =
            (-300..=300).flat_map(|t| [[t, 300], [300, t]]).map(|point| form.evaluate(&point.map(Integer::from)));
        prop_assert_eq!(elliptic::obstructions(&f, &[]).unwrap().is_empty(),
            samples.any(|value| !big::is_negative(&value)));
    }

    #[test]
    fn a_printed_model_reads_back(
        f in squarefree(1..9),
        g in squarefree(1..5),
        h in prop::collection::vec(-2..3i64, 0..4),
    ) {
        let models = [Model::Line, Model::Hyperelliptic { f: f.clone(), h: Polynomial::new(h) },
            Model::FibreProduct { f: vec![f, g] }];
        for model in models.into_iter().filter(|model| Equation::of_model(model).is_ok()) {
            prop_assert_eq!(model.to_string().parse(), Ok(model));
        }
    }
}

#[test]
fn one_curve_in_many_notations() {
    let expected = [Polynomial::new([5, -2, 0, 0, 0, 0, 0, 0, 0, 0, -3])];
    for text in [
        "y^2 = -3x^10 - 2x + 5",
        "-3*x**10-2*x+5",
        "Y^2 + 3 X^10 + 2X - 5 = 0",
        "3v^2 = -u^10 - 2/3 u + 5/3",
        "s^2 = -(3t^9 + 2)t + 5;",
        r"$C\colon y^{2} = -3 \cdot x^{10} - \frac{4}{2}x + 5$.",
        r"\[ \boxed{ y^2 = -\left(3x^{10} + 2x\right) + 5. } \]",
        "\\begin{align*} y^2 &= -3x^{10} \\\\\n &\\quad - 2x + 5 \\end{align*}",
        "y² = −3x¹⁰ − 2x + 5",
        "y^2 = -3x^10 -\n- 2x + 5",
        "%12 = -3*x^10 - 2*x + 5",
        "f(x) = -3x^10 - 2x + 5",
        "[[5, -2, 0, 0, 0, 0, 0, 0, 0, 0, -3], []]",
        "Hyperelliptic Curve over Rational Field defined by y^2 = -3*x^10 - 2*x + 5",
        "Hyperelliptic Curve defined by y^2 = -3*x^10 - 2*x + 5 over Rational Field",
        "$$ y^2 & = & -3x^{10} - 2x + 5 $$",
        "𝑦² = –3𝑥¹⁰ – 2·𝑥\u{a0}+ 5",
        "y^2 + 2x y = -3x^10 - x^2 - 2x + 5",
        "y^2 = -3x^10 - 2x z^9 + 5z^10",
        "y^2 = x^2 (-3x^10 - 2x + 5)",
        "[-3*x^10 - x^2 - 2*x + 5, 2*x]",
        "C = [-3*x^10 - 2*x + 5, 0];",
        "R<x> := PolynomialRing(Rationals());\nC := HyperellipticCurve(-3*x^10 - 2*x + 5);",
        "R.<t> = QQ[]\nf = -3*t^10 - 2*t + 5\nHyperellipticCurve(f, 0)",
        "x = polygen(QQ); C = HyperellipticCurve([-3*x^10 - 2*x + 5, 0])",
        "HyperellipticCurve(R![5, -2, 0, 0, 0, 0, 0, 0, 0, 0, -3], R![]);",
    ] {
        assert_eq!(covers(text), expected, "{text}");
    }
    let pair = [Polynomial::new([-3, 0, -1]), Polynomial::new([1, 0, 0, 0, 2])];
    for text in [
        "z^2 = -x^2 - 3, y^2 = 2x^4 + 1",
        "x^2 + s^2 + 3 = 0\ny^2 = 2s^4 + 1",
        "$z^2 = -x^2 - 3$ and $y^2 = 2x^4 + 1$",
        "[y1^2 + x^2 + 3, y_2^2 - 2*x^4 - 1]",
    ] {
        assert_eq!(covers(text), pair, "{text}");
    }
    assert_eq!(covers("EllipticCurve([1, 0, 1, 4, -6])"), covers("y^2 + xy + y = x^3 + 4x - 6"));
}

#[test]
fn an_error_points_at_the_place() {
    for (text, expected) in [
        ("y^2 = x^3 + * 1", "expected a number, a variable or a bracket, at line 1, column 13"),
        ("y^2 = (x^3\n+ 1", "expected ')', at line 2, column 4"),
        ("y² = x³ + 1.5", "not a decimal, at line 1, column 12"),
        ("y^2 = x 3 + 1", "an exponent needs '^', at line 1, column 9"),
        ("y^2 = 1/x", "a non-zero number to divide by, at line 1, column 9"),
        ("y^2 = x^-1", "a whole number as exponent, at line 1, column 9"),
        (r"y^2 = \sqrt{x}", r"'\sqrt' has no meaning"),
        ("y^3 = x^4 + 1", "must be quadratic"),
        ("y2 = x3 + 1", "an exponent needs '^'"),
        ("58 & $y^2 = x^6 + 1$", "without the rest of its row, at line 1, column 4"),
        ("58 & -x^6 + 1", "without the rest of its row"),
        ("58 $y^2 = x^6 + 1$", "without the rest of its row"),
        (r"y^2 = x^6 + 2 \qquad (3)", "the number of the equation"),
        ("(3) y^2 = x^6 + 2", "its number"),
        ("58b2", "the label of a curve"),
        ("y^2 = x^6 + 1, over the projective line", "too many variables"),
        ("y^2 = -(x + 1)^2", "not geometrically irreducible"),
        ("HyperellipticCurve(f)", "f is not defined"),
        (" ", "no equation"),
    ] {
        assert!(
            matches!(Equation::read(text), Err(Error::InvalidInput(message)) if message.contains(expected)),
            "{:?}",
            Equation::read(text)
        );
    }
}

#[test]
fn covers_of_conics_are_separated_by_a_reduction() {
    let curve = covers("z^2 = -x^2 - 3, y^2 = 2x^4 + x + 1");
    let same: Vec<Polynomial> = curve.iter().map(|f| moved(f, &Mobius::new([2, 1, 1, 1]))).collect();
    assert_eq!(separating_prime(&curve, &same), Ok(None));
    assert!(
        separating_prime(&curve, &covers("z^2 = -x^2 - 3, y^2 = 2x^4 + 3x + 1")).unwrap().is_some_and(small::is_prime)
    );
}
