use super::*;
use crate::error::Error;
use crate::model::covers::normal_form::{involution_covers, point_above};
use crate::quaternion::embedding::Locus;

fn line(curve: &Curve) -> Uniformisation {
    Uniformisation::new(&curve.top(), curve.ramified_primes()[0], DEFAULT_DIGITS).unwrap()
}

#[test]
fn rational_cm_points_give_points_on_quartics() {
    for (label, has_point) in [("14/7", true), ("57/57", true), ("14", false), ("330/2,33", false)] {
        let curve: Curve = label.parse().unwrap();
        let line = line(&curve);
        let quartic = &involution_covers(&line.tower, &curve).unwrap()[0];
        assert_eq!(point_above(quartic, line.rational_points().unwrap()).unwrap().is_some(), has_point, "{label}");
    }
}

#[test]
fn a_part_outside_the_base_field_is_a_failed_check() {
    let line = line(&"206".parse().unwrap());
    let whole = StarLocus::new(&line.graph, Locus::whole(QuadraticOrder { discriminant: -824 })).unwrap();
    let pair = *whole.points.iter().find(|point| point.degree == 2).unwrap();
    let refusal = |line: &Uniformisation, locus: StarLocus| match line.forms(&[locus], DEFAULT_DIGITS) {
        Err(Error::CheckFailed(cause)) => cause,
        other => panic!("{other:?}"),
    };

    // One of two conjugate points passes for a point of its own, in a locus and then in the frame.
    let half = StarLocus { points: vec![crate::uniformisation::points::StarPoint { degree: 1, ..pair }], ..whole };
    assert!(refusal(&line, half.clone()).contains("conjugate points"));
    for index in 0..3 {
        let mut altered = line.clone();
        altered.frame.loci[index] = half.clone();
        assert!(refusal(&altered, whole.clone()).contains("conjugate points"));
    }

    // The maps across the edges no longer fit the graph.
    let mut altered = line.clone();
    let edge = altered.graph.edges.iter_mut().find(|edge| edge.source != edge.target).unwrap();
    edge.back = (edge.back + 1) % 3;
    assert!(refusal(&altered, whole).contains("neighbour"));
}
