//! Coordinates on the p-adic upper half plane, one for each vertex of the graph of orders.
//!
//! A chart is an isomorphism of the order at a vertex, completed at p, with M_2(Z_p). A point is a column (z1, z2) up
//! to scalars. The residue disc of a direction consists of the points congruent to the image of its nilpotent. Each
//! direction has a parameter, a Mobius function with its pole in that disc, and symmetries respect the parameters.

use crate::arith::padic::{Generator, Padic, PadicAlgebra, PadicField, PrecisionLoss, Quadratic};
use crate::arith::small;
use crate::arith::ternary::{self, IDENTITY, Vector, apply};
use crate::quaternion::graph::{Isogeny, OrderGraph};
use crate::quaternion::ideal::LeftIdeal;
use crate::quaternion::order::{Order, Quaternion};

/// A 2 by 2 matrix over Q_p, by rows.
#[derive(Clone, Debug)]
pub struct Homography(pub [[Padic; 2]; 2]);

impl Homography {
    pub fn image<T: PadicAlgebra>(&self, [x, z]: &[T; 2]) -> [T; 2] {
        self.0.each_ref().map(|[a, b]| x.scaled(a).plus(&z.scaled(b)))
    }

    /// The product of matrices: `other` is applied first.
    pub fn after(&self, other: &Self) -> Self {
        let [[a, b], [c, d]] = &other.0;
        Self(self.0.each_ref().map(|row| [Padic::dot(row, [a, c]), Padic::dot(row, [b, d])]))
    }

    pub fn adjugate(&self) -> Self {
        let [[a, b], [c, d]] = &self.0;
        Self([[d.clone(), -b], [-c, a.clone()]])
    }

    /// The image of 0.
    pub fn origin(&self) -> [Padic; 2] {
        [self.0[0][1].clone(), self.0[1][1].clone()]
    }

    /// The column of least valuation.
    fn largest_column(&self) -> [Padic; 2] {
        let size = |j: usize| self.0[0][j].valuation().min(self.0[1][j].valuation());
        self.0.each_ref().map(|row| row[usize::from(size(1) < size(0))].clone())
    }

    fn primitive(&self) -> Self {
        let content = self.0.as_flattened().iter().map(Padic::valuation).min().unwrap_or(0);
        Self(self.0.each_ref().map(|row| row.each_ref().map(|entry| entry.shifted(-content))))
    }
}

/// The pure quaternion v goes to the matrix [a(v), b(v); c(v), -a(v)].
pub struct Chart {
    /// The linear forms a, b and c, on the basis of the Gross lattice.
    forms: [[Padic; 3]; 3],
    /// A vector with b = c = 0, and its value of a.
    diagonal: (Vector, Padic),
    /// The basis vector on which c is largest.
    lowering: usize,
    half: Padic,
}

impl Chart {
    pub fn new(field: &'static PadicField, order: &Order) -> Result<Self, PrecisionLoss> {
        let (form, p) = (&order.form, field.radix.prime as i64);
        let mut vectors = (0..).map(|code: i128| [code % 3, code / 3 % 3, code / 9]);
        let split = vectors.find(|v| small::kronecker(-form.value(v) as i64, p) == 1).expect("the order is split at p");
        let root = field.split_root(-form.value(&split))?;
        let inverse_root = root.inverse()?;
        let a = IDENTITY.map(|v| &field.integer(-form.pairing(&v, &split)) * &inverse_root);

        // b(v) c(w) = -B(v, w) - a(v) a(w) + B(v, split x w) / root, a matrix of rank 1.
        let products: [[Padic; 3]; 3] = [0, 1, 2].map(|i| {
            [0, 1, 2].map(|j| {
                let twisted = field.integer(form.pairing(&IDENTITY[i], &order.cross_product(&split, &IDENTITY[j])));
                &(&(&twisted * &inverse_root) - &field.integer(form.0[i][j])) - &(&a[i] * &a[j])
            })
        });
        let pivot = (0..9).min_by_key(|index| products[index / 3][index % 3].valuation()).expect("nine entries");
        let (raising, lowering) = (pivot / 3, pivot % 3);
        // In the Gross lattice of M_2(Z_p), the entries b and c run through 2 Z_p.
        let half = field.integer(2).inverse()?;
        let scale = (&products[raising][lowering] * &half).inverse()?;
        let b = products.each_ref().map(|row| &row[lowering] * &scale);
        let c = products[raising].each_ref().map(|product| product * &half);
        Ok(Self { forms: [a, b, c], diagonal: (split, root), lowering, half })
    }

    /// scalar + v, as a matrix.
    fn matrix(&self, scalar: &Padic, v: &Vector) -> Homography {
        let coordinates = v.map(|coordinate| self.half.field().integer(coordinate));
        let [a, b, c] = self.forms.each_ref().map(|form| Padic::dot(form, &coordinates));
        Homography([[scalar + &a, b], [c, scalar - &a]])
    }

    fn element(&self, x: &Quaternion) -> Homography {
        let doubled = self.matrix(&self.half.field().integer(x.trace), &x.pure);
        Homography(doubled.0.map(|row| row.map(|entry| &entry * &self.half)))
    }

    /// The primitive matrix that conjugates this chart into another along an isometry, given times a scalar.
    pub fn transition(&self, target: &Self, isometry: &ternary::Matrix, scale: i128) -> Homography {
        let scale = self.half.field().integer(scale);
        // The first column is an eigenvector of the diagonal vector, and the lowering vector leads on to the second.
        let first = target.matrix(&(&self.diagonal.1 * &scale), &apply(&self.diagonal.0, isometry)).largest_column();
        let [a, _, c] = self.forms.each_ref().map(|form| &form[self.lowering] * &scale);
        let second = target.matrix(&-&a, &isometry[self.lowering]).image(&first);
        Homography([0, 1].map(|row| [&first[row] * &c, second[row].clone()])).primitive()
    }

    /// The point fixed by an optimal embedding of an order that is maximal and not split at p, with w as its
    /// eigenvalue.
    pub fn fixed_point(&self, element: &Quaternion, w: &Generator) -> [Quadratic<Padic>; 2] {
        let ([[a, b], [c, d]], field) = (self.element(element).0, self.half.field());
        let (scalar, shifted) =
            (|x: Padic| w.element(x, field.integer(0)), |x: Padic| w.element(-&x, field.integer(1)));
        if c.is_unit() { [shifted(d), scalar(c)] } else { [scalar(b), shifted(a)] }
    }
}

/// The charts of all the vertices, and the maps between them.
pub struct Atlas<'a> {
    pub graph: &'a OrderGraph,
    pub charts: Vec<Chart>,
    /// For each vertex, the matrix of each symmetry.
    pub symmetries: Vec<Vec<Homography>>,
    /// For each vertex, the parameter of each direction.
    pub parameters: Vec<Vec<Homography>>,
    /// For each edge, the map from the chart of its source to that of its target.
    pub crossings: Vec<Homography>,
}

impl<'a> Atlas<'a> {
    pub fn new(field: &'static PadicField, graph: &'a OrderGraph) -> Result<Self, PrecisionLoss> {
        let charts: Vec<Chart> =
            graph.vertices.iter().map(|v| Chart::new(field, &v.order)).collect::<Result<_, _>>()?;
        let (mut representatives, mut crossings) = (Vec::new(), Vec::new());
        for edge in &graph.edges {
            let (source, chart) = (&graph.vertices[edge.source], &charts[edge.source]);
            let nilpotent =
                LeftIdeal::of_line(&source.order, source.directions[edge.direction].line, graph.prime).generator;
            let [x, z] = chart.element(&nilpotent).largest_column();
            let numerator = if z.is_unit() { [0, 1] } else { [1, 0] };
            representatives.push(Homography([numerator.map(|entry| field.integer(entry)), [z, -&x]]));
            crossings.push(chart.transition(&charts[edge.target], &edge.transport, graph.prime.into()));
        }
        let (mut symmetries, mut parameters) = (Vec::new(), Vec::new());
        for (vertex, chart) in graph.vertices.iter().zip(&charts) {
            let matrices: Vec<Homography> =
                vertex.symmetries.iter().map(|s| chart.transition(chart, &s.rotation, 1)).collect();
            parameters
                .push(vertex.directions.iter().map(|d| representatives[d.edge].after(&matrices[d.symmetry])).collect());
            symmetries.push(matrices);
        }
        Ok(Self { graph, charts, symmetries, parameters, crossings })
    }

    pub fn field(&self) -> &'static PadicField {
        self.charts[0].half.field()
    }

    /// The map from the chart of a vertex to that of the target of an isogeny from it.
    pub fn along(&self, vertex: usize, isogeny: &Isogeny) -> Homography {
        self.charts[vertex].transition(&self.charts[isogeny.target], &isogeny.transport, isogeny.degree)
    }

    /// The map from the parameter of an edge to the chart of its target.
    pub fn arrival(&self, index: usize) -> Homography {
        let edge = &self.graph.edges[index];
        self.crossings[index].after(&self.parameters[edge.source][edge.direction].adjugate())
    }
}
