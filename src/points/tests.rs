//! The theory of local points against the models and the trace formula, and the steps of a proof against wrong input.

use super::*;
use crate::arith::form::{self, Form};
use crate::arith::matrix::{self, Matrix};
use crate::arith::small;
use crate::fibre::local_points::has_points;
use crate::solve::{Method, Options};
use crate::verify::Traces;

/// The curves X_0^D(N) whose level is in a range.
fn curves(levels: std::ops::Range<i64>) -> impl Iterator<Item = Curve> {
    levels.flat_map(|level| small::divisors(level).into_iter().filter_map(move |d| Curve::new(d, level / d, &[]).ok()))
}

fn unchecked() -> Solver {
    Solver::new(Options { verify: false, method: Method::PAdic, ..Options::default() })
}

/// How often theory and a search on the model agree that there is no point, and that there is one. Theory may leave a
/// prime open whose square divides N, and they never disagree.
fn agreements(curves: impl Iterator<Item = Curve>, largest_prime: i64) -> [usize; 2] {
    let (solver, mut counts) = (unchecked(), [0; 2]);
    for curve in curves {
        let solution = solver.solve(&curve).unwrap();
        for p in small::primes().take_while(|&p| p <= largest_prime).filter(|p| *p < 8 || curve.primes().contains(p)) {
            match has_points(&curve, p).unwrap() {
                None => assert_eq!(curve.level() % (p * p), 0, "{curve} at {p}"),
                Some(theory) => {
                    assert_eq!(solution.model().local_points(p), Some(theory), "{curve} at {p}");
                    counts[usize::from(theory)] += 1;
                }
            }
        }
    }
    counts
}

#[test]
fn theory_agrees_with_a_search_on_covers_of_a_line() {
    let over_lines = curves(6..220).filter(|curve| curve.star().genus() == Ok(0));
    let [without, with] = agreements(over_lines.flat_map(|curve| curve.quotients()), 220);
    assert!(without > 500 && with > 5000, "{without} {with}");
}

#[test]
fn theory_agrees_with_a_search_on_canonical_models() {
    // A quartic, complete intersections, a trigonal curve, and curves with more quadrics than their codimension.
    let labels = ["91/7", "91/13", "133/19", "145/5", "91", "118/2", "123/3"];
    let [without, with] = agreements(labels.iter().map(|label| label.parse().unwrap()), 7);
    assert!(without > 0 && with > 15, "{without} {with}");
}

/// The same over a wider range, which takes minutes.
#[test]
#[ignore = "slow"]
fn theory_agrees_with_every_model_over_a_line() {
    let over_lines = curves(6..5000).filter(|curve| curve.star().genus() == Ok(0));
    println!("{:?}", agreements(over_lines.flat_map(|curve| curve.quotients()), 5000));
}

#[test]
fn a_good_prime_has_points_exactly_when_the_trace_formula_counts_some() {
    let mut pointless = 0;
    for top in curves(6..330) {
        let traces = Traces::default();
        for curve in top.quotients() {
            let listed = LocalPoints::new(&curve, traces.genus(&curve)).unwrap().no_points_at;
            for p in small::primes().take(12).filter(|p| !curve.primes().contains(p)) {
                assert_eq!(listed.contains(&p), traces.points(&curve, p, false) == 0, "{curve} at {p}");
                pointless += usize::from(listed.contains(&p));
            }
        }
    }
    assert!(pointless > 100);
}

#[test]
fn a_search_follows_the_points_of_a_canonical_model_to_a_great_height() {
    for label in ["91/7", "133/19"] {
        let model = Arc::new(unchecked().solve(&label.parse().unwrap()).unwrap().model().clone());
        let Model::Canonical { genus, equations } = &*model else { panic!("{label} is not canonical") };
        let coordinates = |point: &Point| size(point).1;
        let small: Matrix<Integer> = model.search(20).unwrap().iter().map(coordinates).collect();

        // A product of elementary matrices, and the points in the coordinates that it gives.
        let mut rows: Matrix<Integer> = matrix::identity(*genus);
        for step in 0..2 * genus {
            let (target, source) = (step % genus, (step + 1) % genus);
            rows[target] =
                matrix::combination(&[Integer::ONE, 3.into()], &[rows[target].clone(), rows[source].clone()]);
        }
        let (inverse, _) = matrix::clear_denominators(&matrix::inverse(&matrix::rational(&rows)).unwrap());
        let moved: Vec<Form> = form::substituted(equations, &inverse);
        let moved = Arc::new(Model::Canonical { genus: *genus, equations: moved });
        let images = matrix::product(&small, &matrix::transpose(&rows));
        let height = images.iter().flatten().map(big::abs).max().unwrap();
        assert!(height > 30.into());
        let found = moved.search(height.try_into().unwrap()).unwrap();
        assert!(images.iter().all(|image| found.contains(&Point::projective(Arc::clone(&moved), image).unwrap())));
    }
}

#[test]
fn the_pieces_share_out_the_genus_and_the_points() {
    let solver = unchecked();
    for label in ["26", "39", "55", "6.11", "10.23/10", "6.29/2", "93/93", "15.8", "91/91"] {
        let solution = solver.solve(&label.parse().unwrap()).unwrap();
        let Shape::Covers(form) = &solution.shape else { panic!("{label} is canonical") };
        let pieces = pieces::pieces(&form.presentation).unwrap();
        assert_eq!(pieces.iter().map(pieces::Piece::genus).sum::<usize>(), solution.genus(), "{label}");
        let trace =
            |covers: &[Polynomial]| 1010 - crate::verify::point_counts(covers, [1009].into_iter()).next().unwrap().1;
        let traces = pieces.iter().map(|piece| trace(std::slice::from_ref(&piece.cover)));
        assert_eq!(traces.sum::<i64>(), trace(&form.presentation.covers), "{label}");
    }
}

#[test]
fn a_bound_on_the_torsion_needs_rank_zero_and_the_right_curve() {
    let solver = unchecked();
    let bound = |model: &str, jacobian: &str| {
        let cover = solver.solve(&model.parse().unwrap()).unwrap().model().covers().remove(0);
        torsion::torsion_bound(&cover, &solver.jacobian(&jacobian.parse().unwrap()).unwrap())
    };
    assert!(matches!(bound("35/5", "35/5"), Ok(Some(_))));
    assert_eq!(bound("93/93", "93/93"), Ok(None));
    assert!(matches!(bound("35/5", "93/93"), Err(Error::CheckFailed(_))));
}

#[test]
fn a_proof_that_loses_a_point_is_refused() {
    let mut found = Solver::default().points(&"35/5".parse().unwrap(), 10).unwrap();
    let all: Vec<Point> = found.points.iter().map(|known| known.point.clone()).collect();
    assert_eq!(found.extend(all.clone(), true), Ok(()));
    assert!(matches!(found.extend(all[1..].to_vec(), true), Err(Error::CheckFailed(_))));
    found.points.clear();
    found.reason = Reason::Unsettled;
    assert!(matches!(Solver::default().mark_cm_points(&mut found), Err(Error::CheckFailed(_))));
}
