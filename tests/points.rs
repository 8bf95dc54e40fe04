//! Local and rational points: published theorems, an outside check in gp, and the command.

mod support;

use serde_json::{Value, json};
use shimura::{Answer, Curve, Error, Points, Reason, Solver, Status};
use support::{gp, output, shimura, shimura_with};

fn points(label: &str) -> Points {
    Solver::default().points(&label.parse().unwrap(), 100).unwrap()
}

#[test]
fn the_primes_of_d_obey_jordan_and_livne() {
    let solver = Solver::default();
    for (d, curve) in (6..700).filter_map(|d| Some((d, Curve::new(d, 1, &[]).ok()?))) {
        let found = solver.points(&curve, 1).unwrap();
        assert!(found.no_points_at.contains(&0) && found.undecided_at.is_empty() && found.status.is_none());
        let primes: Vec<i64> = (2..=d).filter(|&p| d % p == 0 && (2..p).all(|q| p % q != 0)).collect();
        for &p in &primes {
            let has_points = if p == 2 { primes.iter().all(|q| q % 4 != 1) } else { d == 2 * p && p % 4 == 1 };
            assert_eq!(!found.no_points_at.contains(&p), has_points, "{d} at {p}");
        }
    }
}

#[test]
fn most_quotients_of_the_hyperelliptic_curves_are_settled() {
    let solver = Solver::default();
    let listed =
        |options: &str| shimura(&format!("list --max-level 250 --star-genus 0{options} --format json")).records();
    let (all, mut answers) = (listed(" --quotients"), Vec::new());
    for top in listed("").iter().filter(|top| top["genus"].as_u64() > Some(1)) {
        let family: Vec<&Value> =
            all.iter().filter(|record| record["D"] == top["D"] && record["N"] == top["N"]).collect();
        if family.iter().any(|record| record["genus"] == 0 && record["W"].as_array().unwrap().len() == 2) {
            let labels =
                family.iter().filter(|record| record["genus"].as_u64() > Some(1)).map(|record| &record["label"]);
            answers.extend(labels.map(|label| solver.points(&label.as_str().unwrap().parse().unwrap(), 100).unwrap()));
        }
    }
    let complete: Vec<&Points> = answers.iter().filter(|found| found.answer() == Answer::Complete).collect();
    assert_eq!(answers.len(), 178);
    assert!(complete.len() >= 160, "{}", complete.len());
    assert!(complete.iter().all(|found| matches!(found.status, None | Some(Status::Proved))));
}

#[test]
fn each_way_to_an_answer_is_taken() {
    assert_eq!((points("6/star").answer(), points("6").no_points_at), (Answer::Infinite, vec![0, 3]));
    assert_eq!((points("91/star").reason, points("91/star").status), (Reason::PositiveRank, Some(Status::Verified)));
    // The curve 14a has rank 0 and six points, and this curve violates the Hasse principle.
    assert!(
        matches!(points("14/7").reason, Reason::RankZero { quotient: None, .. }) && points("14/7").points.len() == 6
    );
    let violation = points("210/3,10");
    assert!(violation.answer() == Answer::Complete && violation.no_points_at.is_empty() && violation.points.is_empty());
    assert!(matches!(points("35/5").reason, Reason::Reduction { quotient: None, .. }));
    assert_eq!((points("133/star").answer(), points("91/7").answer()), (Answer::Open, Answer::Open));
    let unreached = points("9998/9998");
    assert!(matches!(unreached.reason, Reason::NoEquation(_)) && unreached.no_points_at.is_empty());
}

#[test]
fn the_marked_points_are_the_rational_cm_points_at_any_height() {
    let solver = Solver::default();
    for label in ["133/star", "91/7", "6/star", "6.25/star", "57/57"] {
        let curve: Curve = label.parse().unwrap();
        let (found, loci) = (solver.points(&curve, 1).unwrap(), solver.rational_cm_points(&curve).unwrap());
        for locus in &loci {
            let marked = found.points.iter().filter(|known| known.discriminant == Some(locus.discriminant()));
            assert_eq!(marked.clone().count(), locus.points().len(), "{label}");
            assert!(marked.into_iter().all(|known| locus.points().contains(&known.point)), "{label}");
        }
        assert!(!loci.is_empty());
    }
}

/// Real roots decide R. Every listed point is on its curve, and every point that PARI finds up to the height is listed; a
/// complete list holds all that PARI finds in a longer search.
const CHECK: &str = r#"
    value(c) = if(c === "infinity", oo, mapget(c, "coefficients") / mapget(c, "denominator"));
    count = 0;
    { for(i = 1, #found,
      my(F = found[i], M = mapget(models[i], "model"), kind = mapget(M, "type"), label = mapget(F, "label"));
      if(kind == "line", next);
      my(covers = if(kind == "hyperelliptic", [4 * mapget(M, "f") + mapget(M, "h")^2], mapget(M, "f")), G = vecprod(covers));
      my(R = concat([[-10^9], Vec(polrootsreal(G / gcd(G, G'))), [10^9]]));
      my(real = #[j | j <- [2..#R], vecmin(subst(covers, x, (R[j - 1] + R[j]) / 2)) > 0] > 0);
      if(real == #[v | v <- mapget(F, "no_points_at"), v == 0], error(label, ": R"));
      if(kind != "hyperelliptic" || mapget(F, "genus") == 0, next);
      my(P = [[value(mapget(c, "x")), value(mapget(c, "y")[1])] | c <- [mapget(q, "coordinates") | q <- mapget(F, "points")]]);
      foreach(P, q, if(!(q[1] === oo) && q[2]^2 + subst(mapget(M, "h"), x, q[1]) * q[2] != subst(mapget(M, "f"), x, q[1]),
        error(label, ": a wrong point")));
      foreach(hyperellratpoints(covers[1], if(mapget(F, "answer") == "complete", 2000, 50), 0), q,
        if(issquare(subst(covers[1], x, q[1])), count++;
          if(#[r | r <- P, r[1] === q[1]] != 2 - !subst(covers[1], x, q[1]), error(label, ": a missed point")))))}
    print(count);"#;

#[test]
fn gp_finds_the_same_real_and_rational_points() {
    let labels = output("list --max-level 135 --star-genus 0 --quotients");
    let records = |command: &[&str]| {
        let run = shimura_with(&[command, &["--from", "-", "--format", "gp-data"]].concat(), labels.as_bytes());
        assert_eq!(run.code, 0, "{}", run.err);
        run.out.lines().collect::<Vec<_>>().join(",")
    };
    let (found, models) = (records(&["points", "--height", "50"]), records(&["equation", "--method", "p-adic"]));
    let run = gp(&format!(
        "default(recover, 0);\ndefault(parisizemax, 2^28);\nfound = [{found}];\nmodels = [{models}];{CHECK}"
    ));
    assert!(run.out.trim().parse::<usize>().is_ok_and(|count| count > 300), "{}{}", run.out, run.err);
}

#[test]
fn the_command_writes_records_and_tables_and_goes_on_past_a_fault() {
    let run = shimura("points 14 30 35/5 --format json");
    let [obstructed, failed, settled] = &run.records()[..] else { panic!("{}", run.out) };
    assert_eq!((run.code, &failed["error"]["kind"]), (2, &json!("invalid-input")));
    assert_eq!((&obstructed["no_points_at"], &obstructed["rests_on"]), (&json!(["0", "7"]), &json!("theory")));
    assert_eq!((&settled["answer"], &settled["rests_on"]), (&json!("complete"), &json!("proved-equation")));
    assert!(settled["points"].as_array().unwrap().iter().any(|point| point["disc"] == -7));

    let table = output("points 14 35/5 6.11/2,3 --format csv");
    let again = shimura_with(&["points", "--from", "-", "--format", "csv"], table.as_bytes());
    assert_eq!((table.lines().count(), again.out), (4, table));

    let script =
        format!("{}P = shimurapoints(35, 1, 5); print([P[1], #P[2] > 0, P[3], shimurapoints(14)[3]])", output("gp"));
    assert_eq!(gp(&script).out, "[\"complete\", 1, [], [0, 7]]\n");
}

#[test]
fn bad_heights_and_large_curves_are_refused() {
    for (arguments, code) in [("39 --height 0", 2), ("39 --height x", 2), ("39 --height 1000001", 3), ("999958", 3)] {
        assert_eq!(shimura(&format!("points {arguments}")).code, code, "{arguments}");
    }
    assert!(matches!(Solver::default().points(&"39".parse().unwrap(), -1), Err(Error::InvalidInput(_))));
}

#[test]
fn the_text_marks_the_one_point_of_177_star_that_is_not_cm() {
    let text = output("points 177/star --height 100");
    assert_eq!((text.matches(": not CM\n").count(), text.matches(": CM by ").count()), (1, 15), "{text}");
}
