use super::search::quotients_of_genus;
use crate::curve::Curve;
use crate::curve::candidates::Candidates;
use crate::curve::census::Census;
use crate::limits;

#[test]
fn the_gonality_leaves_all_the_quotients_of_low_genus() {
    let mut counts = Vec::new();
    for genus in 0..=2 {
        let Candidates { curves, is_complete } = Candidates::new(genus, limits::LISTED_LEVEL, |_| true);
        assert!(is_complete);
        counts.push(quotients_of_genus(&curves, genus).flatten().filter(|curve| curve.group.rank() > 0).count());
    }
    // Padurariu and Saia find 3,711 with W not trivial.
    assert_eq!(counts.iter().sum::<usize>(), 3711, "{counts:?}");
}

#[test]
fn the_candidates_up_to_a_level_are_those_of_the_census() {
    for genus in [1, 3, 8] {
        let census = Census { max_level: Some(3000), star_genus: None, genus: Some(genus), quotients: true };
        let expected: Vec<Curve> = census.entries().unwrap().map(|entry| entry.curve).collect();
        let Candidates { curves, is_complete } = Candidates::new(genus, 3000, |_| true);
        assert!(!is_complete && quotients_of_genus(&curves, genus).flatten().eq(expected));
    }
}

#[test]
fn two_quadrics_have_the_points_of_the_covers_that_they_are_read_as() {
    let read = |text: &str| crate::model::given::GivenCurve::read(text).unwrap().equation.unwrap().covers;
    // No cone of the first pencil has a rational line.
    for (covers, quadrics, count) in [
        ("y^2 + x^2 + 3, w^2 + x^2 + 7", "(y - z)^2 + 3(x + w)^2 + 17z^2 + 2w^2, w^2 + (x + w)^2 + 7z^2", 2),
        ("w^2 = 3x^4 + x + 5", "(x + w)z - y^2, (w + y)^2 = 3(x + w)^2 + yz + 5z^2", 1),
    ] {
        let pair = [read(covers), read(quadrics)];
        let counts = |covers| Vec::from_iter(crate::verify::point_counts(covers, [101, 103, 107, 109].into_iter()));
        assert_eq!((pair[1].len(), counts(&pair[1]).len(), counts(&pair[1])), (count, 4, counts(&pair[0])));
    }
}
