use proptest::prelude::*;

use super::*;
use crate::arith::form::Form;
use crate::arith::polynomial::{Polynomial, write_power};
use crate::model::covers::equation::Equation;

impl Equation {
    /// The covers of a line in a text.
    pub fn read(text: &str) -> Result<Self> {
        GivenCurve::read(text)?.equation.ok_or(Error::InvalidInput(shapes::COVERS.into()))
    }
}

fn covers(text: &str) -> Vec<Polynomial> {
    Equation::read(text).unwrap_or_else(|error| panic!("{text}: {error}")).covers
}

fn model(text: &str) -> Model {
    text.parse().unwrap_or_else(|error| panic!("{}: {error}", typography::excerpt(text)))
}

fn canonical(genus: usize, forms: &[&[(&[usize], i64)]]) -> Model {
    let form = |terms: &&[(&[usize], i64)]| Form::new(terms.iter().map(|&(monomial, c)| (monomial.to_vec(), c.into())));
    Model::Canonical { genus, equations: forms.iter().map(form).collect() }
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
        "HyperellipticCurve(Polynomial([RationalField() | 5, -2, 0, 0, 0, 0, 0, 0, 0, 0, -3]))",
        "C = [Pol([-3, 0, 0, 0, 0, 0, 0, 0, 0, -2, 5]), 0]; w2 = [x, -y];",
        "Polrev([5, -2, 0, 0, 0, 0, 0, 0, 0, 0, -3], 't)",
        "y^2 = -3*$.1^10 - 2*$.1 + 5",
        "> R<t> := PolynomialRing(Rationals());\n> C := HyperellipticCurve(-3*R.1^10 - 2*t + 5);\n> Genus(C);",
        "sage: R.<u> = QQ['u']\nsage: poly = -3*u^10 - 2*u + 5\nsage: C = HyperellipticCurve(poly)\nsage: C.genus()",
        "R, x = polynomial_ring(QQ, \"x\")\nC = hyperelliptic_curve(-3*x^10 - 2*x + 5)",
        "f = -3x^10 - x^2 - 2x + 5, h = 2x",
        "f = -3x^10 - 2x + 5\ny^2 = f",
        "X_0^6(11)/<w_2, w_3>: y^2 = -3x^10 - 2x + 5",
        "y^2 = -3*x^10 - 2*x + 20//4",
        "y^2 = -3*x^10 - 2*x + 20 // 4",
        "['-3*x^10 - 2*x + 5', '0']",
        "y^2 = -3x^1\\\n  0 - 2x + 5\\\n000/1000",
        r"\newcommand{\Bold}[1]{\mathbf{#1}}\text{Hyperelliptic Curve over $\Bold{Q}$ defined by $y^2 = -3 x^{10} - 2 x + 5$}",
        "C := HyperellipticCurve(-3*x^10 - 2*x + 5);\nassert Genus(C) eq 4;\nJ := Jacobian(C);\nprint J;",
        "C = HyperellipticCurve(-3*x^10 - 2*x + 5)\nassert C.genus() == 4\nfor p in [3, 5]: print(C.change_ring(GF(p)))",
        "SetVerbose(\"Points\", 1);\nC := HyperellipticCurve(-3*x^10 - 2*x + 5);\nassert IsIsomorphic(C, HyperellipticCurve(g));",
        "f = -3*x^10 - 2*x + 5\nprint(f)",
        "y^2 = -3x^10 - 2t + 5, x = t",
    ] {
        assert_eq!(covers(text), expected, "{text}");
    }
    let pair = [Polynomial::new([-3, 0, -1]), Polynomial::new([1, 0, 0, 0, 2])];
    for text in [
        "z^2 = -x^2 - 3, y^2 = 2x^4 + 1",
        "x^2 + s^2 + 3 = 0\ny^2 = 2s^4 + 1",
        "$z^2 = -x^2 - 3$ and $y^2 = 2x^4 + 1$",
        "[y1^2 + x^2 + 3, y_2^2 - 2*x^4 - 1]",
        "{z^2 + x^2 + 3, y^2 - 2x^4 - 1}",
        r"\{-x^2 - 3, 2x^4 + 1\}",
        r"\left\{ \begin{array}{rl} z^2 &= -x^2 - 3 \\ y^2 &= 2x^4 + 1 \end{array} \right.",
        "z^2 + x^2 + 3s^2 = 0, y^2 = 2x^4 + s^4",
        "P3<x,s,y,z> := WeightedProjectiveSpace(Rationals(), [1,1,2,1]);\nCurve(P3, [z^2+x^2+3*s^2, y^2-2*x^4-s^4]);",
        "Curve(P3, [z^2+x^2+3*s^2, y^2-2*x^4-s^4])",
    ] {
        assert_eq!(covers(text), pair, "{text}");
    }
    for (text, plain) in [
        ("EllipticCurve([1, 0, 1, 4, -6])", "y^2 + xy + y = x^3 + 4x - 6"),
        ("elliptic_curve(QQ, [1, 0, 1, 4, -6])", "y^2 + xy + y = x^3 + 4x - 6"),
        ("E := EllipticCurve([Rationals() | 4, -6]);", "y^2 = x^3 + 4x - 6"),
        ("EllipticCurve(y^2 == x^3 + 4*x - 6)", "y^2 = x^3 + 4x - 6"),
        ("y^2 = x^3 + 4x z^4 - 6z^6", "y^2 = x^3 + 4x - 6"),
        ("y^2 z = x^3 + 4x z^2 - 6z^3", "y^2 = x^3 + 4x - 6"),
        ("HyperellipticCurve(s)", "y^2 = x"),
        ("HyperellipticCurve(x, x^2 + 1)", "y^2 + (x^2 + 1)y = x"),
        ("Conic([1, 1, 3])", "x^2 + y^2 + 3 = 0"),
        ("Conic(QQ, [2, 5, -3])", "2x^2 + 5y^2 = 3"),
        ("y^2 = x[2]^3 + 1", "y^2 = x^3 + 1"),
        ("C = ProjectiveSpace(QQ, 1)\nw2 = [1, 2]", "P^1"),
        ("C := Curve(ProjectiveSpace(Rationals(), 1));", "P^1"),
        ("C = [];", "P^1"),
    ] {
        assert_eq!(covers(text), covers(plain), "{text}");
    }
}

#[test]
fn a_plane_quartic_in_many_notations() {
    let expected = canonical(3, &[&[(&[0, 0, 0, 1], 1), (&[1, 1, 1, 2], -2), (&[0, 2, 2, 2], 3)]]);
    for text in [
        "x^3 y - 2y^3 z + 3x z^3 = 0",
        "x^3*y - 2*y^3 + 3*x",
        "Model\nx^3*y - 2*y^3*z + 3*x*z^3",
        "true\n-x^3*y + 2*y^3*z - 3*x*z^3\nDone.",
        "-- a curve\nx^3*y - 2*y^3*z + 3*x*z^3",
        "A curve of genus 3.\nx^3*y - 2*y^3*z + 3*x*z^3 = 0",
        "g = 3\nx^3*y - 2*y^3*z + 3*x*z^3",
        "R = QQ[x, y, z]\nx^3*y - 2*y^3*z + 3*x*z^3",
        "x^3*y - 2*y^3*z + 3*x*w^3, w - z",
        r"\text{Closed subscheme of } {\mathbf P}_{\Bold{Q}}^2 \text{ defined by } x^{3} y - 2 y^{3} z + 3 x z^{3}",
        "y^3 = (x^3 y + 3x)/2",
        "F(X, Y, Z) = X^3Y - 2Y^3Z + 3XZ^3 = 0.",
        "f = x^3*y - 2*y^3*z + 3*x*z^3",
        r"C \colon x^3_0x_1 - 2x^{3}_{1}x_{2} + 3x_0 x_2^3 = 0",
        "x₁³x₂ − 2x₂³x₃\n+ 3x₁x₃³",
        "P<c, b, a> := ProjectiveSpace(Rationals(), 2);\nC := Curve(P, c^3*b - 2*b^3*a + 3*c*a^3);",
        "P.<X, x, alpha> = ProjectiveSpace(QQ, 2)\nC = P.curve(X^3*x - 2*x^3*alpha + 3*P.0*alpha^3)",
        "Projective Plane Curve over Rational Field defined by x^3*y - 2*y^3*z + 3*x*z^3",
        "Curve over Rational Field defined by\n$.1^3*$.2 - 2*$.2^3*$.3 + \n    3*$.1*$.3^3",
    ] {
        assert_eq!(model(text), expected, "{text}");
    }
}

#[test]
fn a_system_in_many_notations() {
    let cubic: &[(&[usize], i64)] = &[(&[0, 0, 0], 1), (&[1, 1, 2], 1), (&[2, 2, 2], 1), (&[3, 3, 3], -5)];
    let expected = canonical(4, &[&[(&[0, 3], 1), (&[1, 2], -2)], cubic]);
    for text in [
        "xw - 2yz = 0, x^3 + y^2z + z^3 = 5w^3",
        "x = 2yz, x^3 + y^2z + z^3 = 5",
        "I[1]=x*w-2*y*z\nI[2]=x^3+y^2*z+z^3-5*w^3",
        "_[1]=x*w-2*y*z\n_[2]=-x^3-y^2*z-z^3+5*w^3",
        "['x*w - 2*y*z', 'x^3 + y^2*z + z^3 - 5*w^3']",
        r"\left(x w - 2 y z, x^{3} + y^{2} z + z^{3} - 5 w^{3}\right)\Bold{Q}[x, y, z, w]",
        "xw - 2yz, x^3 + y^2z + z^3 - 5(t + x)^3, t - w + x, 2t = 2w - 2x",
        "I := ideal<R | x*w - 2*y*z, x^3 + y^2*z + z^3 - 5*w^3>;\nassert IsPrime(I);",
        "x^3 + y^2z + z^3 - 5w^3\nxw - 2yz",
        "xw\n  - 2yz = 0\n-x^3 - y^2z\n  - z^3 + 5w^3 = 0",
        "xw = 2yz\nx^3 + y^2z\n  + z^3 = 5w^3",
        "0 = xw\n - 2yz\n0 = x^3 + y^2z\n + z^3 - 5w^3",
        "Q_1: ad - 2bc\nQ_2: a^3 + b^2c + c^3 - 5d^3",
        "Q = ad - 2bc,\nF = a^3 + b^2c + c^3 - 5d^3.",
        r"\begin{cases} x_9x_{12} - 2x_{10}x_{11} &= 0, \\ x_9^3 + x_{10}^2x_{11} + x_{11}^3 - 5x_{12}^3 &= 0 \end{cases}",
        "P<a,b,c,d> := ProjectiveSpace(Rationals(), 3); Q := a*d - 2*b*c; C := a^3 + b^2*c + c^3 - 5*d^3;\n\
         S := Scheme(P, [Q, C] : Saturated := true); X := Curve(S); w2 := iso<X -> X | [a, b, c, d], [a, b, c, d]>;",
        "P<[x]> := ProjectiveSpace(Rationals(), 3);\neqs := [\n x[1]*x[4] - 2*x[2]*x[3],\n\
         x[1]^3 + x[2]^2*x[3] + x[3]^3 - 5*x[4]^3\n];\nX := Curve(P, eqs);",
        "R<x,y,z,w> := PolynomialRing(Rationals(), 4); I := ideal<R | x*w - 2*y*z, x^3 + y^2*z + z^3 - 5*w^3>;",
        "R = PolynomialRing(QQ, 4, 'x')\nx0, x1, x2, x3 = R.gens()\n\
         I = R.ideal(x0*x3 - 2*x1*x2, x0**3 + x1**2*x2 + x2**3 - 5*x3**3)\nC = Curve(I)",
        "Closed subscheme of Projective Space of dimension 3 over Rational Field defined by:\n  -2*y*z + x*w,\n  \
         x^3 + y^2*z + z^3 - 5*w^3",
        "Ideal (x*w - 2*y*z, x^3 + y^2*z + z^3 - 5*w^3) of Multivariate Polynomial Ring in x, y, z, w over Rational Field",
        "{\nC = [x0*x3 - 2*x1*x2,\n x0^3 + x1^2*x2 + x2^3 - 5*x3^3];\n}\nw_2 = [x0, -x1, x2, x3];",
    ] {
        assert_eq!(model(text), expected, "{text}");
    }
}

#[test]
fn three_diagonal_quadrics_are_a_canonical_model_only_in_genus_five() {
    let smooth = model("u^2 = x^2 + s^2, v^2 = x^2 + 2s^2, w^2 = x^2 + 3s^2");
    assert!(matches!(smooth, Model::Canonical { genus: 5, .. }));
    assert!(matches!(model("u^2 = x(x + s), v^2 = x(x + 2s), w^2 = x^2 + 3s^2"), Model::FibreProduct { .. }));
}

#[test]
fn the_quadrics_of_genus_forty_are_read_whole() {
    let monomials: Vec<Vec<usize>> = (0..40).flat_map(|i| (i..40).map(move |j| vec![i, j])).collect();
    let quadric = |row: usize| {
        let others = (703..820).map(|column| (monomials[column].clone(), ((row * column % 199) as i64 - 99).into()));
        Form::new(others.chain([(monomials[row].clone(), 1.into())]))
    };
    let equations: Vec<Form> = (0..703).map(quadric).collect();
    let text: String = equations.iter().map(|form| format!("{form} = 0\n")).collect();
    assert!(text.len() > 1_000_000 && model(&text) == Model::Canonical { genus: 40, equations });
}

#[test]
fn past_a_limit_comes_a_refusal() {
    let sum = |count: usize| (0..count).map(|i| format!("x{i}^2")).collect::<Vec<_>>().join(" + ");
    let doublings: String = (0..40).map(|i| format!("f{} = f{i}*(f{i} + 1);", i + 1)).collect();
    for (text, limit) in [
        (sum(limits::VARIABLES + 1), "variables"),
        ("xy - zw,".repeat(limits::FORMS + 1), "equations"),
        (format!("[{}]", "x*y,".repeat(limits::FORMS + 1)), "list"),
        (format!("({})^9", sum(40)), "steps"),
        (format!("f0 = x; {doublings} HyperellipticCurve(f40)"), "degree"),
        ("xy - zw, x^7 + y^7 + z^7 + w^7".into(), "degree"),
        ("[".repeat(500) + &"]".repeat(500), "depth"),
        ("Curve(".repeat(500) + &")".repeat(500), "depth"),
        ("R!".repeat(500) + "x", "depth"),
        (" ".repeat(limits::EQUATION_BYTES + 1), "bytes"),
    ] {
        let result = GivenCurve::read(&text);
        assert!(matches!(&result, Err(Error::OutOfReach(message)) if message.contains(limit)), "{limit}: {result:?}");
    }
}

/// Quadrics in which every variable occurs.
fn systems() -> impl Strategy<Value = (usize, Vec<Form>)> {
    (5..20usize).prop_flat_map(|genus| {
        let terms = prop::collection::vec((prop::collection::vec(0..genus, 2), -99..99i64), 1..9);
        let squares = Form::new((0..genus).map(|i| (vec![i, i], 1.into())));
        let form = |terms: Vec<(Vec<usize>, i64)>| Form::new(terms.into_iter().map(|(m, c)| (m, c.into()))).primitive();
        let forms = prop::collection::vec(terms.prop_map(form).prop_filter("zero", |form| !form.is_zero()), 2..8);
        forms.prop_map(move |forms| (genus, [vec![squares.clone()], forms].concat()))
    })
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn a_system_reads_back_in_every_notation((genus, equations) in systems(), naming in 0..6usize, layout in 0..5usize) {
        let name = |i: usize| match naming {
            0 => format!("x{i}"),
            1 => format!("x_{}", i + 1),
            2 => format!("Y_{{{i}}}"),
            3 => format!("x[{}]", i + 1),
            4 => format!("$.{}", i + 1),
            _ => char::from(b'a' + i as u8).to_string(),
        };
        let times = if naming == 4 || layout > 2 { "*" } else { "" };
        let forms: Vec<String> =
            equations.iter().map(|form| form.write(|i, exponent| write_power(&name(i), exponent), times)).collect();
        let text = match layout {
            0 => forms.join("\n"),
            1 => forms.join(" = 0\n").replace(" - ", "\n - ") + " = 0",
            2 => forms.join(",\n").replace(" + ", " +\n"),
            3 => format!("C = [{}];", forms.join(", ")),
            _ => format!("C := Curve(P, [\n{}\n]);", forms.join(",\n").replace(" - ", "\n - ")),
        };
        prop_assert_eq!(text.parse(), Ok(Model::Canonical { genus, equations }), "{}", text);
    }
}
