//! Positions for a drawing of a dual graph.
//!
//! Components are placed by stress majorisation, so that distances on the page follow distances in the graph (Gansner,
//! Koren and North, *Graph drawing by stress majorization*). Parallel edges fan out as arcs, loops point away from the
//! neighbours, and each label slides along its edge to the spot that is clearest.

use std::f64::consts::{PI, TAU};

use crate::fibre::Fibre;

pub type Point = [f64; 2];

/// The length of a single edge, and the gap between parallel ones.
const EDGE: f64 = 150.0;
const GAP: f64 = 40.0;
/// Up to so many components, many starts are tried and the best is polished.
const POLISHED: usize = 40;
const STARTS: usize = 80;
const SWEEPS: usize = 150;

/// A cubic Bezier curve.
pub struct Arc(pub [Point; 4]);

pub struct Layout {
    pub components: Vec<Point>,
    pub edges: Vec<Arc>,
    pub labels: Vec<Point>,
}

fn distance(p: Point, q: Point) -> f64 {
    (p[0] - q[0]).hypot(p[1] - q[1])
}

fn towards(p: Point, angle: f64, length: f64) -> Point {
    [p[0] + length * angle.cos(), p[1] + length * angle.sin()]
}

fn direction(p: Point, q: Point) -> f64 {
    (q[1] - p[1]).atan2(q[0] - p[0])
}

impl Arc {
    pub fn at(&self, t: f64) -> Point {
        let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        [0, 1].map(|axis| self.0.iter().zip(weights).map(|(point, weight)| point[axis] * weight).sum())
    }

    pub fn samples(&self) -> impl Iterator<Item = Point> {
        (0..=24).map(|step| self.at(f64::from(step) / 24.0))
    }
}

fn multiplicity(fibre: &Fibre, ends: [usize; 2]) -> usize {
    fibre.nodes.iter().filter(|node| node.ends == ends).count()
}

/// The lengths of the shortest paths, where a bundle of parallel edges is longer than a single one.
fn distances(fibre: &Fibre) -> Vec<Vec<f64>> {
    let n = fibre.components;
    let mut table: Vec<Vec<f64>> =
        (0..n).map(|i| (0..n).map(|j| if i == j { 0.0 } else { f64::INFINITY }).collect()).collect();
    let spread = (fibre.nodes.len() as f64 / n as f64 / 2.0).sqrt().max(1.0);
    for [i, j] in fibre.nodes.iter().map(|node| node.ends).filter(|[i, j]| i != j) {
        table[i][j] = (EDGE + 0.6 * GAP * (multiplicity(fibre, [i, j]) - 1) as f64) * if n > 2 { spread } else { 1.0 };
        table[j][i] = table[i][j];
    }
    for (k, i, j) in (0..n * n * n).map(|index| (index / (n * n), index / n % n, index % n)) {
        table[i][j] = table[i][j].min(table[i][k] + table[k][j]);
    }
    table
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|i| (0..i).map(move |j| (i, j)))
}

fn stress(points: &[Point], wanted: &[Vec<f64>]) -> f64 {
    pairs(points.len()).map(|(i, j)| (distance(points[i], points[j]) / wanted[i][j] - 1.0).powi(2)).sum()
}

/// Positions of locally least stress, from one of many starts.
fn relaxed(wanted: &[Vec<f64>], start: usize) -> Vec<Point> {
    let (n, angle) = (wanted.len(), |i: usize| ((i + 1) * (i + start + 7) * (start + 1)) as f64 * 2.4);
    let mut points: Vec<Point> = (0..n).map(|i| towards([0.0; 2], angle(i), EDGE * (1.0 + i as f64).sqrt())).collect();
    for i in (0..SWEEPS * n).map(|step| step % n).filter(|_| n > 1) {
        let (mut sum, mut total) = ([0.0; 2], 0.0);
        for j in (0..n).filter(|&j| j != i) {
            let (pull, weight) =
                (towards(points[j], direction(points[j], points[i]), wanted[i][j]), wanted[i][j].powi(-2));
            (sum, total) = ([sum[0] + weight * pull[0], sum[1] + weight * pull[1]], total + weight);
        }
        points[i] = sum.map(|coordinate| coordinate / total);
    }
    points
}

/// How far components intrude on the edges that pass them, given as bundles with their widths.
fn crowding(points: &[Point], bundles: &[([usize; 2], f64)]) -> f64 {
    let intrusion = |&([i, j], width): &([usize; 2], f64), k: usize| {
        let (p, q, r) = (points[i], points[j], points[k]);
        let along = ((r[0] - p[0]) * (q[0] - p[0]) + (r[1] - p[1]) * (q[1] - p[1])) / distance(p, q).powi(2);
        let nearest = [0, 1].map(|axis| p[axis] + along.clamp(0.0, 1.0) * (q[axis] - p[axis]));
        if k == i || k == j { 0.0 } else { (1.0 - distance(r, nearest) / (width + 1.5 * GAP)).max(0.0) }
    };
    bundles.iter().flat_map(|bundle| (0..points.len()).map(move |k| 4.0 * intrusion(bundle, k))).sum()
}

/// The best positions from several starts, moved clear of the edges, with the two farthest components side by side.
fn positions(fibre: &Fibre) -> Vec<Point> {
    let (n, wanted) = (fibre.components, distances(fibre));
    let bundle =
        |(j, i): (usize, usize)| Some(([i, j], 0.7 * GAP * multiplicity(fibre, [i, j]).checked_sub(1)? as f64));
    let bundles: Vec<([usize; 2], f64)> = pairs(n).filter_map(bundle).collect();
    let cost = |points: &[Point]| ((stress(points, &wanted) + crowding(points, &bundles)) * 1000.0).round() as i64;
    let (starts, rounds) = if n > POLISHED { (1, 0) } else { (STARTS, 4) };
    let candidates = (0..starts).map(|start| relaxed(&wanted, start));
    let mut points = candidates.min_by_key(|points| cost(points)).expect("there is a start");
    for index in (0..rounds * n).map(|step| step % n) {
        let moved = |step: u8| {
            let mut moved = points.clone();
            moved[index] = towards(points[index], f64::from(step) * TAU / 12.0, 10.0 * f64::from(step / 12).powi(2));
            moved
        };
        points = (11..60).map(moved).min_by_key(|points| cost(points)).expect("there are moves");
    }
    let (i, j) = pairs(n).max_by_key(|&(i, j)| distance(points[i], points[j]).round() as i64).unwrap_or((0, 0));
    let turn = direction(points[j], points[i]);
    points.iter().map(|&p| towards([0.0; 2], direction(points[j], p) - turn, distance(points[j], p))).collect()
}

/// The arc of an edge, which is the given one among those with its ends.
fn arc(fibre: &Fibre, points: &[Point], [i, j]: [usize; 2], rank: usize) -> Arc {
    let (p, q, total) = (points[i], points[j], multiplicity(fibre, [i, j]) as f64);
    let offset = rank as f64 - (total - 1.0) / 2.0;
    if i != j {
        let (angle, length) = (direction(p, q), distance(p, q));
        // Labels are wider than they are tall, so upright edges need more room.
        let bulge = offset * GAP * (1.0 + 0.6 * angle.sin().abs()) * 4.0 / 3.0;
        let control = |along: f64| towards(towards(p, angle, along * length), angle + PI / 2.0, bulge);
        return Arc([p, control(0.25), control(0.75), q]);
    }
    let neighbours: Vec<f64> = fibre
        .nodes
        .iter()
        .filter(|node| node.ends.contains(&i) && node.ends != [i, i])
        .map(|node| direction(p, points[node.beyond(i)]))
        .collect();
    let clearance = |angle: f64| neighbours.iter().map(|other| (angle - other).cos().acos()).fold(PI, f64::min);
    let free = (0..24)
        .map(|step| f64::from(step) * TAU / 24.0)
        .max_by_key(|&angle| (clearance(angle) * 100.0) as i64)
        .unwrap_or(0.0);
    let share = if neighbours.is_empty() { TAU } else { 1.4 * clearance(free) } / total;
    let (angle, half, reach) = (free + offset * share, (0.45 * share).min(0.6), (60.0 / share).max(110.0) * 4.0 / 3.0);
    Arc([p, towards(p, angle - half, reach), towards(p, angle + half, reach), p])
}

impl Layout {
    pub fn new(fibre: &Fibre) -> Self {
        let components = positions(fibre);
        let rank =
            |index: usize| fibre.nodes[..index].iter().filter(|node| node.ends == fibre.nodes[index].ends).count();
        let edges: Vec<Arc> = fibre
            .nodes
            .iter()
            .enumerate()
            .map(|(index, node)| arc(fibre, &components, node.ends, rank(index)))
            .collect();
        let samples: Vec<Vec<Point>> = edges.iter().map(|edge| edge.samples().collect()).collect();
        let mut labels: Vec<Point> = Vec::new();
        for (index, edge) in edges.iter().enumerate() {
            let clearance = |&spot: &Point| {
                let lines = samples
                    .iter()
                    .enumerate()
                    .filter(|&(other, _)| other != index)
                    .flat_map(|(_, points)| points)
                    .map(|&p| 2.0 * distance(p, spot));
                labels.iter().chain(&components).map(|&p| distance(p, spot)).chain(lines).fold(GAP, f64::min) as i64
            };
            // Of equally clear spots the last wins, so the middle comes last.
            let spot = [0.25, 0.75, 0.33, 0.67, 0.42, 0.58, 0.5].map(|t| edge.at(t)).into_iter().max_by_key(clearance);
            labels.extend(spot);
        }
        Self { components, edges, labels }
    }
}
