//! The canonical model of a fibre product that is not hyperelliptic.
//!
//! Its differentials are the x^i dx/Y, for each double cover Y^2 = F inside it and each i below the genus of that
//! cover. Above genus 6 its quadrics are enough: a plane quintic has genus 6, and a trigonal curve with such a group
//! has a map of degree 4 to a line, so by the inequality of Castelnuovo and Severi its genus is at most 6.

use std::collections::BTreeMap;

use crate::arith::bits::BitSet;
use crate::arith::form::{Form, monomials};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Rational, big, matrix};
use crate::model::covers::function::{Function, FunctionField, Monomial};
use crate::model::covers::{cover_genus, double_covers};

#[derive(Clone, Debug)]
pub struct CanonicalImage {
    /// The differentials, times one function that makes each a polynomial multiple of a product of the Y_i.
    pub coordinates: Vec<Function>,
    /// Generators of the ideal, which need not be minimal.
    pub equations: Vec<Form>,
}

/// A basis of the linear relations among some monomials, from the polynomial that each stands for.
fn relations(values: &[(Vec<usize>, Polynomial)]) -> Vec<Form> {
    let common = values.iter().fold(values[0].1.primitive(), |common, (_, value)| common.gcd(value));
    let quotients: Vec<Polynomial> =
        values.iter().map(|(_, value)| value.exact_quotient(&common).expect("a gcd divides")).collect();
    let degree = quotients.iter().map(Polynomial::degree).max().unwrap_or(0);
    let row = |power: usize| quotients.iter().map(|f| f.coefficient(power).clone().into()).collect();
    let (rows, pivots) = matrix::echelon(&(0..=degree).map(row).collect::<Vec<_>>());
    let relation = |free: usize| {
        let entries: Vec<Rational> = rows.iter().map(|row| -&row[free]).chain([Rational::ONE]).collect();
        let monomials = pivots.iter().chain([&free]).map(|&column| values[column].0.clone());
        Form::new(monomials.zip(big::clear_denominators(&entries).0)).primitive()
    };
    (0..values.len()).filter(|column| !pivots.contains(column)).map(relation).collect()
}

impl CanonicalImage {
    /// None if the genus is below 3 or the curve is hyperelliptic over the algebraic closure.
    pub fn of(covers: &[Polynomial]) -> Option<Self> {
        // 1. A product of the Y_i is Y times a root, so 1/Y is that product times the root over its square.
        let mut coordinates: Vec<Function> = Vec::new();
        for double in double_covers(covers) {
            let others = covers.iter().enumerate().filter(|&(index, _)| !double.factors.involves(index));
            let first = others.fold(double.root.clone(), |product, (_, cover)| &product * cover).primitive();
            let multiples = (0..cover_genus(&double.polynomial)).map(|i| &first * &Polynomial::x().pow(i));
            coordinates.extend(multiples.map(|f| Function::term(double.factors, f, Polynomial::one())));
        }
        let genus = coordinates.len();
        if genus < 3 {
            return None;
        }
        let multiples = coordinates.iter().flat_map(|coordinate| coordinate.terms.values());
        let common = multiples.fold(Polynomial::default(), |common, f| f.gcd(&common));
        coordinates.iter_mut().for_each(|f| *f = f.scaled(&Polynomial::one(), &common).reduced());

        // 2. Only monomials with the same product of the Y_i meet in a relation.
        let of_degree = |degree: usize| -> Vec<Form> {
            let mut classes: BTreeMap<Monomial, Vec<(Vec<usize>, Polynomial)>> = BTreeMap::new();
            for monomial in monomials(genus, degree) {
                let times = |product: Function, &i: &usize| FunctionField(covers).multiply(&product, &coordinates[i]);
                for (class, value) in monomial.iter().fold(Function::polynomial(Polynomial::one()), times).terms {
                    classes.entry(class).or_default().push((monomial.clone(), value));
                }
            }
            classes.values().flat_map(|values| relations(values)).collect()
        };
        let mut equations = of_degree(2);
        if equations.len() != (genus - 2) * (genus - 3) / 2 {
            return None;
        }
        equations.extend(match genus {
            3 => of_degree(4),
            4..=6 => of_degree(3),
            _ => Vec::new(),
        });
        Some(Self { coordinates, equations })
    }
}
