//! Counts over finite fields, complete lists, and tables for spreadsheets.

mod support;

use shimura::{Census, Curve, Listed};
use support::{gp, output, shimura, shimura_with};

fn check_in_gp(script: &str) -> String {
    let run = gp(&format!("default(recover, 0);\ndefault(parisizemax, 2^28);\n{}{script}", output("gp")));
    assert_eq!(run.code, 0, "{}{}", run.out, run.err);
    run.out
}

#[test]
fn the_published_counts_are_met() {
    for flag in ["", " --weil"] {
        let records = shimura(&format!("count 15.16/5 49 13^5 371293 --format json{flag}")).records();
        let found: Vec<_> = records.iter().map(|record| [&record["q"], &record["points"]]).collect();
        assert_eq!(found, [["49", "176"], ["371293", "382088"], ["371293", "382088"]]);
    }
}

#[test]
fn weil_polynomials_are_those_of_the_hyperelliptic_models() {
    let script = r#"
        count = 0;
        { foreach([[14, 1, []], [39, 1, []], [35, 1, 5], [6, 11, []], [22, 3, []], [145, 1, 145], [91, 1, 91]], c,
          my(C = shimuraequation(c[1], c[2], c[3]));
          foreach([q | q <- [7, 17, 49, 343], gcd(q, c[1] * c[2]) == 1], q,
            my(f = hyperellcharpoly((4 * C[1] + C[2]^2) * ffgen(q, 'a)^0));
            if(shimuraweil(c[1], q, c[2], c[3]) != f, error("Weil polynomial ", c, q));
            if(shimuracount(c[1], q, c[2], c[3]) != q + 1 + polcoef(f, poldegree(f) - 1), error("count ", c, q));
            count++)) }
        print(count);"#;
    assert_eq!(check_in_gp(script), "19\n");
}

#[test]
fn counts_are_those_of_a_search_on_canonical_models() {
    let script = r#"
        points(C, q) =
        {
          my(X = variables(C), a = ffprimroot(ffgen(q, 'a)), F = concat(0 * a, powers(a, q - 2)), total = 0);
          for(k = 1, #X, forvec(v = vector(#X - k, i, [1, q]),
            total += substvec(C, X, concat([vector(k - 1), [a^0], [F[i] | i <- v]])) == 0));
          total;
        }
        { foreach([[91, 7, [3, 9, 27, 11]], [91, 13, [5, 9, 27]], [177, 59, [5, 7]]], c, foreach(c[3], q,
          print1(points(shimuraequation(c[1], 1, c[2]), q) - shimuracount(c[1], q, 1, c[2])))) }"#;
    assert_eq!(check_in_gp(script).trim(), "0".repeat(9));
}

#[test]
fn in_characteristic_2_and_with_old_forms_it_is_the_polynomial_of_the_modular_forms() {
    let script = r#"
        new(M) = my(mf = mfinit([M, 2], 0)); charpoly(mfheckemat(mf, 2), 'y);
        hecke = new(15)^3 * new(105)^2 * new(735);
        print(shimuraweil(15, 8, 49) == polresultant(hecke, x^2 - (y^3 - 6 * y) * x + 8, y), " ", shimuraweil(6, 25));"#;
    assert_eq!(check_in_gp(script), "1 1\n");
}

#[test]
fn a_bad_field_is_refused_with_its_cause_and_loses_no_other() {
    let long = "7".repeat(100_000);
    for (label, field, code, cause) in [
        ("14", "12", 2, "no power of a prime"),
        ("14", "1", 2, "at least 2"),
        ("14", "3^0", 2, "at least 2"),
        ("14", "-3", 2, "such as 49"),
        ("14", "F_9", 2, "such as 49"),
        ("14", "49", 2, "prime to DN"),
        ("14", "3^99999999999999999999999", 3, "limit"),
        ("14", &long, 3, "limit"),
        ("14", "1000000007", 3, "limit"),
        ("14", "1000003^3", 3, "limit"),
        ("99998", "27", 3, "limit"),
    ] {
        let run = shimura_with(&["count", label, field, "5"], b"");
        assert!(run.code == code && run.err.contains(cause) && run.err.len() < 300, "{label} {field}: {}", run.err);
        assert!(run.out.ends_with("over F_5\n"), "{}", run.out);
    }
    assert_eq!([shimura("count 7 5").code, shimura("count 9997 97^50 --weil").code], [2, 3]);
}

#[test]
fn a_list_without_a_bound_is_complete_and_says_so() {
    // Padurariu and Saia find 3,711 quotients of genus at most 2 with W not trivial.
    let quotients = (0..=2).map(|genus| output(&format!("list --genus {genus} --quotients"))).collect::<String>();
    assert_eq!(quotients.lines().filter(|label| label.contains('/')).count(), 3711);
    for choice in ["--genus 0", "--genus 1", "--genus 7", "--genus 101", "--star-genus 0", "--star-genus 1 --genus 9"] {
        let run = shimura(&format!("list {choice}"));
        assert!(run.code == 0 && run.err.contains("complete"), "{}", run.err);
        let bounded = shimura(&format!("list {choice} --max-level 12000"));
        assert!(!run.out.is_empty() && run.out == bounded.out && bounded.err.is_empty(), "{choice}");
    }
    assert_eq!(shimura("list --genus 0 --format json").records()[0]["complete"], true);
    assert_eq!([shimura("list --quotients").code, shimura("list --genus 500 --quotients").code], [2, 3]);
    assert!(Census::complete().entries().is_err());
}

#[test]
fn no_label_in_a_table_is_a_number_or_a_date_and_each_reads_back() {
    let curves = |text: &str| -> Vec<Curve> {
        Listed::all_in(text).inspect(|row| assert_eq!(row.warning, None)).map(|row| row.curve.unwrap()).collect()
    };
    let [labels, table] =
        ["text", "csv"].map(|format| output(&format!("list --max-level 210 --quotients --format {format}")));
    assert!(table.lines().skip(1).all(|row| row.trim_start_matches('"').starts_with("X_0^")), "{table}");
    assert_eq!(curves(&table), labels.lines().map(|label| label.parse().unwrap()).collect::<Vec<Curve>>());

    let counts = output("count 6.11/2,3 5 --weil --format csv");
    assert_eq!(counts.lines().next(), Some("label,D,N,W,q,points,weil"));
    let run = shimura_with(&["equation", "--from", "-", "--format", "json"], counts.as_bytes());
    assert!(run.err.is_empty() && run.records()[0]["label"] == "6.11/2,3", "{}", run.err);
}
