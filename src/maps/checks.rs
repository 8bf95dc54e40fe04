//! The checks of a map, which use its formula and the two equations, and no p-adic digit.
//!
//! The image must satisfy the equations of the target: identically between covers of a line, and at every point modulo a
//! prime on a canonical model. And the map must have the degree that the areas give. Degrees are found modulo a prime,
//! by counting the common zeros of the numerator and the denominator, which a formula with a wrong digit does not have.

use crate::arith::bits::BitSet;
use crate::arith::finite_field::Residue;
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::form::Form;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{PrimeField, Ring};
use crate::arith::{Integer, big};
use crate::error::{Result, certify, fail};
use crate::linear::Echelon;
use crate::model::Model;
use crate::model::covers::function::{Function, FunctionField, Monomial};
use crate::model::morphism::{Formula, Morphism};
use crate::model::projective::modular::{self, CoordinateRing};

/// The prime modulo which the degree of a function on a cover is found, and two values that are not special.
const PRIME: i64 = (1 << 31) - 1;
const VALUES: [i64; 2] = [1_000_003, 987_654_321];

/// A canonical model modulo a large prime at which it is smooth.
pub struct Reduction {
    pub prime: i64,
    ring: CoordinateRing,
    pub points: Vec<Vec<i64>>,
}

impl Reduction {
    /// None for a cover of a line. The prime divides no level that is given.
    pub fn new(model: &Model, level: i64) -> Result<Option<Self>> {
        let Model::Canonical { genus, equations } = model else { return Ok(None) };
        for prime in modular::reduction_primes().rev().filter(|p| level % p != 0).take(8) {
            if let Ok(ring) = modular::smooth_ring(*genus, equations, prime) {
                let points =
                    ring.points().into_iter().map(|point| point.into_iter().map(i64::from).collect()).collect();
                return Ok(Some(Self { prime, ring, points }));
            }
        }
        fail!(CheckFailed, "a canonical model is singular at several large primes")
    }

    /// The degree of the divisor that some forms of one degree n leave when their common zeros are removed. In degree
    /// 2n + 2 their ideal holds every form with those zeros.
    fn moving_zeros(&self, forms: &[Form]) -> usize {
        let (ring, rank, n) = (&self.ring, self.ring.rank(), forms[0].degree());
        let mut ideal = Echelon::new(ring.field, rank * (2 * n + 3));
        for form in forms.iter().filter(|form| !form.is_zero()) {
            let terms: Vec<(&[usize], Residue)> = form.terms().map(|(m, c)| (m, ring.field.image(c))).collect();
            let element = ring.value(&terms, 0);
            for word in &ring.words {
                let product = word.iter().fold(element.clone(), |product, &i| ring.times(i, &product));
                for power in 0..n + 3 - word.len() {
                    ideal.insert(&[&vec![0; power * rank], &product[..]].concat());
                }
            }
        }
        (n * rank + ideal.rank()).saturating_sub((4 * n + 3) * rank / 2)
    }
}

/// The degree of a function on some covers: that of the norm of f - c, less what two values of c have in common.
fn degree_on_covers(covers: &[Polynomial], function: &Function) -> Option<usize> {
    let (field, modulus) = (FunctionField(covers), Integer::from(PRIME));
    let reduced = |f: &Function, negated: Option<usize>| {
        let term = |(&monomial, c): (&Monomial, &Polynomial)| {
            let sign = if negated.is_some_and(|index| monomial.involves(index)) { -1 } else { 1 };
            (monomial, c.map(|c| big::modulo(&(c * sign), &modulus)))
        };
        Function::new(f.terms.iter().map(term), Polynomial::one())
    };
    let [first, second] = VALUES.map(|c| {
        let shift = Function::quotient(function.denominator.scaled(&c.into()), function.denominator.clone());
        let times_conjugate = |f: Function, index: usize| field.multiply(&reduced(&f, None), &reduced(&f, Some(index)));
        let norm = (0..covers.len()).fold(function.minus(&shift), times_conjugate);
        FinitePolynomial::reduction(PrimeField(PRIME), &norm.part(Monomial::ONE))
    });
    Some(first.degree() - first.gcd(second)?.degree())
}

/// Fails unless a map lands on its target and has a given degree.
pub fn check(map: &Morphism, degree: usize, reduction: Option<&Reduction>) -> Result<()> {
    let covers = map.target().covers();
    let (lands, found, expected) = match (&map.formula, reduction, map.target()) {
        (Formula::Covers(formula), ..) => {
            let (source, expected) = (map.source().covers(), degree << covers.len());
            let field = FunctionField(&source);
            let holds =
                |(y, f): (&Function, &Polynomial)| field.multiply(y, y).minus(&field.evaluate(f, &formula.x)).is_zero();
            (formula.y.iter().zip(&covers).all(holds), degree_on_covers(&source, &formula.x), expected)
        }
        (Formula::Linear(rows), Some(reduction), Model::Canonical { genus, equations }) => {
            let field = PrimeField(reduction.prime);
            let forms: Vec<Form> = rows.iter().map(|row| Form::linear(row)).collect();
            let lands = reduction.points.iter().all(|point| {
                let image: Vec<i64> = forms.iter().map(|form| form.value(field, point)).collect();
                equations.iter().all(|equation| equation.value(field, &image) == 0)
            });
            (lands, Some(reduction.moving_zeros(&forms)), degree * (2 * genus - 2))
        }
        (Formula::Quotients { covers: quotients, own_y }, Some(reduction), target) => {
            let field = PrimeField(reduction.prime);
            let value = |[top, bottom]: &[Form; 2], point: &[i64]| {
                Some(field.times(&top.value(field, point), &field.inverse(&bottom.value(field, point))?))
            };
            let holds = |point: &Vec<i64>| {
                let image: Vec<i64> = quotients.iter().chain(own_y).map(|f| value(f, point)).collect::<Option<_>>()?;
                let at_x = |f: &Polynomial| FinitePolynomial::reduction(field, f).value(&image[0]);
                let is_completed = |h| field.multiply_add(&2, &image[2], &at_x(h)) == image[1];
                let is_on_covers = covers.iter().zip(&image[1..]).all(|(f, y)| field.times(y, y) == at_x(f));
                Some(is_on_covers && target.linear_term().is_none_or(is_completed))
            };
            let outcomes: Vec<bool> = reduction.points.iter().filter_map(holds).collect();
            let lands = 2 * outcomes.len() > reduction.points.len() && !outcomes.contains(&false);
            (lands, Some(reduction.moving_zeros(&quotients[0])), degree << covers.len())
        }
        _ => (false, None, degree),
    };
    certify!(lands, "a map does not satisfy the equations of its target");
    certify!(found == Some(expected), "a map does not have the degree {degree} that the areas of its curves give");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Solver;

    #[test]
    fn an_altered_map_and_a_wrong_degree_are_refused() {
        for (source, target) in [("6.5", "6/2"), ("26", "26/2"), ("91/7", "91/star"), ("91", "91/7")] {
            let map = Solver::default().map(&source.parse().unwrap(), &target.parse().unwrap(), None).unwrap();
            let (mut morphism, reduction) =
                (map.morphism().clone(), Reduction::new(map.morphism().source(), 1).unwrap());
            assert_eq!(check(&morphism, map.degree(), reduction.as_ref()), Ok(()));
            assert!(check(&morphism, map.degree() + 1, reduction.as_ref()).is_err());
            match &mut morphism.formula {
                Formula::Covers(map) => map.x.denominator = &map.x.denominator + &Polynomial::one(),
                Formula::Linear(rows) => rows[0][0] += 1,
                Formula::Quotients { covers, .. } => covers[0].reverse(),
            }
            assert!(check(&morphism, map.degree(), reduction.as_ref()).is_err(), "{source}");
        }
    }
}
