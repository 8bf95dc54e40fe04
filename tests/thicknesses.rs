//! The thicknesses read from an equation, against those of the Cerednik-Drinfeld fibre.
//!
//! The roots of y^2 = F(x) cluster in a tree of p-adic discs. An edge of length e of that tree gives one node of
//! thickness 2e if it cuts off two roots, two nodes of thickness e if it cuts off another even number, and one of
//! thickness e/2 if it cuts off an odd number.

use std::collections::{BTreeMap, BTreeSet};

use shimura::{Curve, Fibre, Integer, Model, Solver};

/// a + b sqrt(n), for a non-residue n.
type Number = [Integer; 2];

struct Clusters {
    p: i64,
    non_residue: i64,
    roots: usize,
    /// The roots in each disc, with twice the length of the edge above it.
    discs: Vec<(BTreeSet<usize>, usize)>,
}

impl Clusters {
    fn translated(&self, f: &[Number], [a, b]: [i64; 2]) -> Vec<Number> {
        let mut f = f.to_vec();
        for power in (0..f.len() - 1).rev().flat_map(|start| start..f.len() - 1).collect::<Vec<_>>() {
            let [u, v] = f[power + 1].clone();
            f[power][0] += &u * a + &v * (b * self.non_residue);
            f[power][1] += u * b + v * a;
        }
        f
    }

    fn is_unit(&self, number: &Number) -> bool {
        number.iter().any(|part| part % self.p != 0)
    }

    /// The roots that are congruent to some residues.
    fn explore(&mut self, f: &[Number], residues: &[[i64; 2]]) -> BTreeSet<usize> {
        let (p, n) = (self.p, self.non_residue);
        let reduced: Vec<[i64; 2]> = f.iter().map(|c| c.each_ref().map(|part| part % p)).collect();
        let is_root = |&&[a, b]: &&[i64; 2]| {
            reduced.iter().rev().fold([0, 0], |[u, v], [c, d]| [(u * a + n * v * b + c) % p, (u * b + v * a + d) % p])
                == [0, 0]
        };
        let mut found = BTreeSet::new();
        for &residue in residues.iter().filter(is_root) {
            let centred = self.translated(f, residue);
            let multiplicity = centred.iter().position(|c| self.is_unit(c)).unwrap();
            let mut inner: Vec<Number> =
                centred.into_iter().zip(0..).map(|(c, i)| c.map(|part| part * Integer::from(p).pow(i))).collect();
            while !inner.iter().any(|c| self.is_unit(c)) {
                inner = inner.into_iter().map(|c| c.map(|part| part / p)).collect();
            }
            let is_nested = multiplicity > 1 && inner.iter().rposition(|c| self.is_unit(c)) == Some(multiplicity);
            let roots = if is_nested {
                self.explore(&inner, &self.field())
            } else {
                // A simple root, or two conjugate roots at distance 1/2.
                assert!(multiplicity <= 2);
                self.roots += multiplicity;
                (self.roots - multiplicity..self.roots).collect()
            };
            found.extend(&roots);
            self.discs.push((roots, if is_nested { 2 } else { 1 }));
        }
        found
    }

    fn field(&self) -> Vec<[i64; 2]> {
        (0..self.p * self.p).map(|code| [code / self.p, code % self.p]).collect()
    }
}

fn thicknesses(cover: &[Integer], p: i64) -> Vec<usize> {
    let non_residue = (2..p).find(|n| (0..p).all(|x| (x * x - n) % p != 0)).unwrap();
    let mut clusters = Clusters { p, non_residue, roots: 0, discs: Vec::new() };
    let mut f: Vec<Number> = cover.iter().map(|c| [c.clone(), Integer::ZERO]).collect();
    if !f.iter().any(|c| clusters.is_unit(c)) {
        f = f.into_iter().map(|c| c.map(|part| part / p)).collect();
    }
    clusters.explore(&f, &clusters.field());
    f.reverse();
    clusters.explore(&f, &[[0, 0]]);
    assert_eq!(clusters.roots, cover.len() - 1);

    let mut edges: BTreeMap<BTreeSet<usize>, usize> = BTreeMap::new();
    for (roots, length) in clusters.discs {
        let complement: BTreeSet<usize> = (0..clusters.roots).filter(|root| !roots.contains(root)).collect();
        *edges
            .entry([roots, complement].into_iter().min_by_key(|side| (side.len(), side.clone())).unwrap())
            .or_default() += length;
    }
    let nodes = |(side, doubled): (BTreeSet<usize>, usize)| match side.len() {
        0 | 1 => vec![],
        2 => vec![doubled],
        size if size % 2 == 0 => vec![doubled / 2; 2],
        _ => vec![doubled / 4],
    };
    let mut all: Vec<usize> = edges.into_iter().flat_map(nodes).collect();
    all.sort();
    all
}

#[test]
fn the_equations_of_table_1_have_the_thicknesses_of_their_fibres() {
    let solver = Solver::default();
    for d in [35, 39, 51, 55, 62, 69, 74, 86, 87, 94, 95, 111, 119, 134, 146, 159, 194, 206] {
        let curve = Curve::new(d, 1, &[]).unwrap();
        let solution = solver.solve(&curve).unwrap();
        let Model::Hyperelliptic { f, h } = solution.model() else { panic!("{d} is hyperelliptic") };
        let mut cover: Vec<Integer> = f.coefficients().iter().map(|c| c * 4).collect();
        cover.resize(2 * solution.genus() + 3, Integer::ZERO);
        for (i, a) in h.coefficients().iter().enumerate() {
            h.coefficients().iter().enumerate().for_each(|(j, b)| cover[i + j] += a * b);
        }
        for p in (3..d).filter(|p| d % p == 0) {
            let mut expected: Vec<usize> =
                Fibre::new(&curve, p).unwrap().blown_down().nodes().iter().map(|node| node.thickness).collect();
            expected.sort();
            assert_eq!(thicknesses(&cover, p), expected, "D = {d} at {p}");
        }
    }
}
