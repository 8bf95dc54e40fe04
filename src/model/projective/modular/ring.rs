//! The coordinate ring R of some forms over a finite field k, as a free module over the ring of a line.
//!
//! If the forms define a canonical curve of genus g, and s, t, y are general linear forms, then R is free over
//! k\[s, t\] on 2g - 2 generators: 1; the further coordinates y_0 = y, y_1, ..., y_(g-3); their products with y; and one
//! more product with y, of degree 3. We look for such generators, one degree at a time, and write down how each y_i
//! multiplies them, from relations that hold in R. So the free module maps onto R. It is R itself as soon as these
//! matrices commute and satisfy the forms, and then R has the Hilbert function of a canonical curve in every degree.
//!
//! After that, the module of any other choice is R too, since it maps onto R and has the same Hilbert function.
//! Nothing rests on the choice of s, t and y: a bad one only gives no result.

use super::is_zero;
use crate::arith::finite_field::{FiniteField, Residue, Vector};
use crate::arith::form::Form;
use crate::arith::ring::Ring;
use crate::linear::{self, Echelon, Quotient, unit_vector};

/// A homogeneous element of degree d, as d + 1 blocks with an entry for each generator. Block k holds the multiples of
/// s^k, and the power of t is left out.
pub type Element = Vector;

/// The terms of a form modulo p, in lexicographic order.
type Terms<'f> = Vec<(&'f [usize], Residue)>;

/// Forms modulo p, with the part of degree 2 of their coordinate ring.
pub struct QuadraticPart<'f> {
    field: FiniteField,
    genus: usize,
    /// The monomials of degree 2 modulo the quadrics.
    quadratic: Quotient<Residue>,
    /// The forms of higher degree.
    higher: Vec<Terms<'f>>,
}

pub struct CoordinateRing {
    pub field: FiniteField,
    /// For each generator, the i of the y_i that it is a product of.
    pub words: Vec<Vec<usize>>,
    /// The product of each y_i with each generator.
    pub products: Vec<Vec<Element>>,
    /// The variables of the forms.
    pub variables: Vec<Element>,
}

/// The position of x_a x_b among the monomials of degree 2.
fn pair_index(a: usize, b: usize) -> usize {
    a.max(b) * (a.max(b) + 1) / 2 + a.min(b)
}

impl<'f> QuadraticPart<'f> {
    /// None unless the quadrics leave the dimension 3g - 3 in degree 2.
    pub fn new(genus: usize, forms: &'f [Form], field: FiniteField) -> Option<Self> {
        let width = pair_index(0, genus);
        // The quadrics are defined over the prime field, where elimination is quicker.
        let mut quadrics = Echelon::new(field.prime_field(), width);
        let mut higher = Vec::new();
        for form in forms.iter().filter(|form| !form.is_zero()) {
            let terms = form.terms().map(|(monomial, coefficient)| (monomial, field.image(coefficient)));
            if form.degree() == 2 {
                let mut row = vec![0; width];
                terms.for_each(|(monomial, coefficient)| row[pair_index(monomial[0], monomial[1])] = coefficient);
                quadrics.insert(&row);
            } else {
                higher.push(terms.collect());
            }
        }
        (width - quadrics.rank() == 3 * genus - 3).then(|| Self {
            field,
            genus,
            quadratic: quadrics.quotient(),
            higher,
        })
    }

    /// The products of a linear form with each of some others.
    fn products(&self, form: &[Residue], others: &[Vector]) -> Vec<Vector> {
        let dimension = self.quadratic.basis.len();
        let with_variable = |b: usize| {
            let monomials = (0..self.genus).map(|a| &self.quadratic.images[pair_index(a, b)]);
            self.field.combination(form, monomials, dimension)
        };
        let with_variables: Vec<Vector> = (0..self.genus).map(with_variable).collect();
        others.iter().map(|other| self.field.combination(other, &with_variables, dimension)).collect()
    }

    /// The ring with its products up to degree 2, if three linear forms can serve as t, s and y.
    fn start(&self, chosen: [Vector; 3]) -> Option<CoordinateRing> {
        let field = self.field;
        let genus = self.genus;
        let rank = 2 * genus - 2;
        let placed = |vector: &[Residue], places: &[usize], degree: usize| {
            let mut element = vec![0; rank * (degree + 1)];
            vector.iter().zip(places).for_each(|(&entry, &place)| element[place] = entry);
            element
        };

        // 1. The coordinates t, s, y_0, y_1, ..., of which all but three are variables.
        let mut span = Echelon::new(field, genus);
        chosen.iter().try_for_each(|form| span.insert(form).map(drop))?;
        let others = span.free_positions().into_iter().map(|position| unit_vector(field, genus, position));
        let coordinates: Vec<Vector> = chosen.into_iter().chain(others).collect();
        let linear_places: Vec<usize> = [0, rank].into_iter().chain(1..genus - 1).collect();
        let variables = linear::inverse(field, &coordinates)?.iter().map(|x| placed(x, &linear_places, 1)).collect();

        // 2. The basis of degree 2: the multiples of t, then of s, then of y.
        let basis: Vec<Vector> = (0..3).flat_map(|i| self.products(&coordinates[i], &coordinates[i..])).collect();
        let inverse = linear::inverse(field, &basis)?;
        let multiples_of_s = linear_places[1..].iter().map(|place| place + rank);
        let places: Vec<usize> =
            linear_places.iter().copied().chain(multiples_of_s).chain(genus - 1..rank - 1).collect();

        // 3. The products of each y_i with 1 and with each y_j.
        let ys = &coordinates[2..];
        let mut products: Vec<Vec<Element>> = Vec::new();
        for (i, y) in ys.iter().enumerate() {
            let known = products.iter().map(|row| row[1 + i].clone());
            let new = self.products(y, &ys[i..]).into_iter();
            let new = new.map(|product| placed(&field.combination(&product, &inverse, basis.len()), &places, 2));
            products.push([unit_vector(field, 2 * rank, 1 + i)].into_iter().chain(known).chain(new).collect());
        }
        let linear = (0..ys.len()).map(|i| vec![i]);
        let words = [vec![]].into_iter().chain(linear).chain((0..ys.len()).map(|i| vec![i, 0])).collect();
        Some(CoordinateRing { field, words, products, variables })
    }

    /// A free module that maps onto the coordinate ring, if three linear forms can serve as t, s and y.
    pub fn module(&self, chosen: [Vector; 3]) -> Option<CoordinateRing> {
        let mut ring = self.start(chosen)?;
        [3, 4].into_iter().try_for_each(|degree| ring.extend(degree, &self.higher))?;
        Some(ring)
    }

    /// Whether such a module is the coordinate ring. None if this choice cannot tell.
    pub fn is_ring(&self, ring: &CoordinateRing) -> Option<bool> {
        // The matrices that commute with one that has a cyclic vector commute with each other.
        let is_cyclic = |s: &Residue| linear::characteristic_factors(self.field, &ring.matrix(0, Some(*s))).len() == 1;
        self.field.elements().find(is_cyclic)?;
        // On 1 and on the y_j they commute with y by construction.
        let commutes = |i: usize| (self.genus - 1..ring.rank()).all(|j| is_zero(&ring.commutator(0, i, j)));
        Some((1..self.genus - 2).all(commutes) && self.higher.iter().all(|form| is_zero(&ring.value(form, 0))))
    }
}

impl CoordinateRing {
    /// The number of generators, which is the degree of the curve.
    pub fn rank(&self) -> usize {
        2 * self.products.len() + 2
    }

    /// The product of y_i with an element.
    pub fn times(&self, i: usize, element: &[Residue]) -> Element {
        let mut sum = vec![0; element.len() + self.rank()];
        for (power, block) in element.chunks(self.rank()).enumerate() {
            for (coefficient, product) in block.iter().zip(&self.products[i]).filter(|(c, _)| **c != 0) {
                self.field.add_multiple(&mut sum[power * self.rank()..], coefficient, product);
            }
        }
        self.field.reduce_all(&sum)
    }

    /// y_i y_j - y_j y_i, applied to a generator.
    fn commutator(&self, i: usize, j: usize, generator: usize) -> Element {
        let [first, second] =
            [(i, j), (j, i)].map(|(outer, inner)| self.times(outer, &self.products[inner][generator]));
        self.field.difference(&first, &second)
    }

    /// The value of some terms that share their first variables, without so many of those, by Horner's rule.
    pub fn value(&self, terms: &[(&[usize], Residue)], shared: usize) -> Element {
        let rank = self.rank();
        let degree = terms[0].0.len() - shared;
        if degree == 1 {
            let coefficients: Vector = terms.iter().map(|&(_, coefficient)| coefficient).collect();
            let variables = terms.iter().map(|(monomial, _)| &self.variables[monomial[shared]]);
            return self.field.combination(&coefficients, variables, 2 * rank);
        }
        let groups: Vec<_> = terms.chunk_by(|a, b| a.0[shared] == b.0[shared]).collect();
        let cofactors: Vec<Element> = groups.iter().map(|group| self.value(group, shared + 1)).collect();
        let cofactor_at = |place: usize| {
            let weights: Vector = groups.iter().map(|group| self.variables[group[0].0[shared]][place]).collect();
            (!is_zero(&weights)).then(|| self.field.combination(&weights, &cofactors, rank * degree))
        };
        let with_s = cofactor_at(rank).map(|cofactor| [vec![0; rank], cofactor].concat());
        let with_ys = (0..self.products.len()).filter_map(|i| Some(self.times(i, &cofactor_at(1 + i)?)));
        let summands: Vec<Element> = cofactor_at(0).into_iter().chain(with_s).chain(with_ys).collect();
        self.field.combination(&vec![1; summands.len()], &summands, rank * (degree + 1))
    }

    /// Finds the products of degree 3 or 4, if the relations leave as many generators as a canonical curve has.
    ///
    /// The products of y with the generators of the degree below start as unknowns. They are held in the last block of
    /// an element, where only the first entry has a meaning, so that elimination removes them before anything else.
    fn extend(&mut self, degree: usize, forms: &[Terms]) -> Option<()> {
        let rank = self.rank();
        let count = self.products.len();
        let of_degree = |degree: usize| (0..self.words.len()).filter(|&j| self.words[j].len() == degree).collect();
        let [lower, highest]: [Vec<usize>; 2] = [degree - 2, degree - 1].map(of_degree);
        let unknowns = rank * degree + 1;

        // 1. Each of the highest generators is y e, for a generator e, and y_i y e = y (y_i e).
        self.products[0]
            .extend((0..highest.len()).map(|index| unit_vector(self.field, rank * (degree + 1), unknowns + index)));
        for &generator in &highest {
            let factor = self.words.iter().position(|word| word[..] == self.words[generator][..degree - 2])?;
            for i in 1..count {
                let product = self.times(0, &self.products[i][factor]);
                self.products[i].push(product);
            }
        }

        // 2. The forms and the commutators are relations. One unknown must be left in degree 3, and none in degree 4.
        let mut span = Echelon::new(self.field, rank * (degree + 1));
        {
            let ring = &*self;
            let values = forms.iter().filter(|form| form[0].0.len() == degree).map(|form| ring.value(form, 0));
            let pairs = (0..count).rev().flat_map(|i| (i + 1..count).map(move |j| (i, j)));
            let commutators = pairs.flat_map(|(i, j)| lower.iter().map(move |&e| ring.commutator(i, j, e)));
            let mut relations = values.chain(commutators);
            while span.rank() < highest.len() + degree - 4 {
                if span.insert(&relations.next()?).is_some_and(|pivot| pivot < unknowns) {
                    return None;
                }
            }
        }

        // 3. The unknown that is left becomes the last generator.
        let left = span.free_positions().into_iter().find(|place| (unknowns..unknowns + highest.len()).contains(place));
        for product in self.products.iter_mut().flat_map(|row| &mut row[highest[0]..]) {
            *product = span.remainder(product);
            left.into_iter().for_each(|place| product.swap(place, rank - 1));
        }
        self.words.extend(left.map(|place| vec![place - unknowns, 0, 0]));
        Some(())
    }

    /// An element in the fibre above t = 1 and a value of s, or with None above t = 0 and s = 1.
    pub fn specialised(&self, element: &[Residue], s: Option<Residue>) -> Vector {
        let rank = self.rank();
        let Some(s) = s else {
            let degree = element.len() / rank - 1;
            let entry = |j: usize| degree.checked_sub(self.words[j].len()).map_or(0, |power| element[power * rank + j]);
            return (0..rank).map(entry).collect();
        };
        let mut powers = [1; 5];
        (1..powers.len()).for_each(|k| powers[k] = self.field.times(&powers[k - 1], &s));
        self.field.combination(&powers, element.chunks(rank), rank)
    }

    /// The matrix of y_i on such a fibre.
    pub fn matrix(&self, i: usize, s: Option<Residue>) -> Vec<Vector> {
        self.products[i].iter().map(|product| self.specialised(product, s)).collect()
    }
}
