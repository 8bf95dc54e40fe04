//! What the program prints is read back, and files are read as other programs save them.

mod support;

use shimura::{Error, Model};
use support::{output, shimura_with};

#[test]
fn every_format_of_every_kind_of_model_reads_back() {
    for label in ["6/2", "22", "14/7", "15", "35/5", "57", "6.23", "6.23/23 --model canonical", "91/star", "91", "217"]
    {
        let curve = label.split(' ').next().unwrap();
        for format in ["text", "gp", "sage", "magma", "latex"] {
            let printed = output(&format!("equation {label} --format {format}"));
            let run = shimura_with(&["verify", curve, "--file", "-"], printed.as_bytes());
            assert!(run.code == 0 && run.out.starts_with("isomorphic"), "{printed}{}{}", run.out, run.err);
        }
    }
}

#[test]
fn the_output_for_two_curves_is_not_read_as_one() {
    for format in ["text", "gp", "sage", "magma", "latex"] {
        for labels in ["26 35/5", "6/2 26", "26 6/2", "91 6.23"] {
            let printed = output(&format!("equation {labels} --format {format}"));
            let run = shimura_with(&["verify", "26", "--file", "-"], printed.as_bytes());
            assert_eq!(run.code, 2, "{printed}{}", run.out);
        }
    }
}

#[test]
fn a_table_from_a_spreadsheet_gives_its_curves() {
    let table = "\u{feff}Curves to compute;;\r\nd;N;w\r\n6;11;\"2,3\"\r\n;;\r\n21;10;star\r\n";
    let utf16: Vec<u8> = table.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [table.as_bytes(), &utf16] {
        let run = shimura_with(&["equation", "--from", "-", "--format", "json"], bytes);
        let labels: Vec<_> = run.records().iter().map(|record| record["label"].to_string()).collect();
        assert_eq!((run.code, labels.join(" "), &*run.err), (0, r#""6.11/2,3" "21.10/star""#.into(), ""));
    }
    let run = shimura_with(&["equation", "--from", "-"], b"21.1\n");
    assert!(run.code == 0 && run.err.contains("line 1") && run.err.contains("21.10"), "{}", run.err);
}

#[test]
fn an_error_in_a_cell_is_no_comment() {
    for row in ["#DIV/0!,11,2", "6,11,#REF!", "6,#N/A,2"] {
        let table = format!("D,N,W\n{row}\n# NOTE: a comment\n14,1,7\n");
        let run = shimura_with(&["equation", "--from", "-"], table.as_bytes());
        assert!(run.code == 2 && run.err.contains("line 2") && !run.err.contains("line 3"), "{row}: {}", run.err);
        assert!(run.out.starts_with("X_0^14/<w_7>"), "{row}: {}", run.out);
    }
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
        ("y^3 = x^5 + 1", "must be quadratic"),
        ("HyperellipticCurve([-128,0,13,0,-1])", "in which order"),
        ("Conic([1, 3])", "[a, b, c]"),
        ("Conic([1, 0, 0, 1, 0, 3])", "order six numbers differently"),
        ("Curve(A, x^6 + 1)", "fewer than two variables"),
        ("ellinit([0, 1], 5)", "polynomials or one list"),
        ("EllipticCurve(GF(5), [0, 1])", "must be given over Q"),
        ("Elliptic Curve defined by y^2 = x^3 + 1 over Finite Field of size 5", "must be given over Q"),
        ("y^2 = x^3 + Mod(1, 5)", "the function 'Mod' is not read"),
        ("QuadraticTwist(HyperellipticCurve(x^6 + 1), 5)", "something more is done"),
        ("C := HyperellipticCurve(x^6 + 1); C := QuadraticTwist(C, 5);", "give one curve"),
        (
            "C = EllipticCurve([0, 1])\nD = EllipticCurve([0, 2])",
            "a second curve starts here; give one at a time, at line 2",
        ),
        ("f = x^6 + * 1; HyperellipticCurve(f)", "at line 1, column 11"),
        ("x^6 + 1, x", "write [f, h]"),
        ("EllipticCurve('11a1')", "Cremona"),
        ("11.a1", "LMFDB"),
        ("x^3 + y^3 + z^3", "a plane curve of degree 3"),
        ("xy - zw, xz - y^2", "two quadrics do not meet in a smooth curve"),
        ("xy - zw, x^3 + y^3 + z^3 + w^2", "equation 2 is not homogeneous"),
        ("y^2 = x^6 + 1, t = w", "a variable is left in none"),
        ("x^2 + y^2 - z^2 + xw, xy + 3yz + 2w^2 + zw + x^2", "holds no cone over Q"),
        ("(x + y)(x + z)", "not geometrically irreducible"),
        ("y^2 = x^6 + 21 // 4 // 3x^", "expected a number"),
        (r"\text{Curve over } \Bold{F}_{5} \text{ defined by } y^2 = x^6 + 1", "must be given over Q"),
        (r"\left(y^2 - x^6 - 1\right)\Bold{Q}_{5}[x, y]", "must be given over Q"),
        ("C = [x^6 + 1, 0];\nD = [x^6 + 2, 0]", "give one curve"),
        ("C := HyperellipticCurve(x^6 + 1);\ny^2 = x^6 + 2", "give one curve"),
        ("P<x, y> := Plane; L := [x^4 + y^4 + 1]; Append(~L, x); Curve(P, L)", "'Append' is not read"),
        ("Let y^2 = x^4 + 1\nz^2 = x^2 + 3", "'Let' is not read"),
        ("x^4 + X^3 y + y^4 + z^4", "x and X would be read as one"),
        ("ab - cd\n- a^2 + be\nae - c^2", "may continue a polynomial or start the next"),
        ("D = 26\n-2x^6 + 19x^4 - 24x^2 - 169", "may continue a polynomial or start the next"),
        ("f = x^6 + 2\nsubst(f, x, x^2)", "the function 'subst' is not read"),
        ("y2 = x3 + 1", "an exponent needs '^'"),
        ("58 & $y^2 = x^6 + 1$", "without the rest of its row, at line 1, column 4"),
        ("58 & -x^6 + 1", "without the rest of its row"),
        ("58 $y^2 = x^6 + 1$", "without the rest of its row"),
        (r"y^2 = x^6 + 2 \qquad (3)", "the number of the equation"),
        ("(3) y^2 = x^6 + 2", "its number"),
        ("58b2", "the label of a curve in Cremona"),
        ("y^2 = x^6 + 1, over the projective line", "the word 'over' is not read"),
        ("y^2 = -(x + 1)^2", "not geometrically irreducible"),
        ("HyperellipticCurve(f)", "f is not defined"),
        (" ", "no equation"),
    ] {
        assert!(
            matches!(text.parse::<Model>(), Err(Error::InvalidInput(message)) if message.contains(expected)),
            "{:?}",
            text.parse::<Model>()
        );
    }
}
