//! The differentials as power series, checked by the equations of the canonical model where there is one.

use std::collections::HashMap;

use super::{Method, ModelChoice, Options, Origin, Solver};
use crate::arith::form::Form;
use crate::arith::ring::{PrimeField, Ring};
use crate::arith::{Integer, Rational, big, series, small};
use crate::curve::Curve;
use crate::error::{Error, Result, certify, fail};
use crate::limits;
use crate::model::Shape;
use crate::uniformisation::differentials::Setting;
use crate::uniformisation::differentials::power_series::{self, Differential, SeriesBasis};

/// The series u f(u^2), or f(u^2) for a ramified differential, over a field in which no denominator vanishes. With
/// v = u^2 it is the differential over sqrt(c) dv/u.
fn reduction(field: PrimeField, differential: &Differential) -> Option<Vec<i64>> {
    let pair = |coefficient: &Rational| {
        let (numerator, denominator) = big::parts(coefficient);
        let residue = field.times(&field.image(&numerator), &field.inverse(&field.image(&denominator))?);
        Some(if differential.is_ramified { [residue, 0] } else { [0, residue] })
    };
    let pairs: Vec<[i64; 2]> = differential.coefficients.iter().map(pair).collect::<Option<_>>()?;
    // A form of degree at most 4 in unramified differentials is known that much further.
    Some([pairs.concat(), vec![0; 4]].concat())
}

/// Whether some differentials satisfy some equations, to their last term and modulo a prime of 31 bits.
fn satisfy(differentials: &[Differential], equations: &[Form]) -> bool {
    let mut fields = (1 << 30..1 << 31).filter(|&l| small::is_prime(l)).map(PrimeField);
    let reduce =
        |field| Some((field, differentials.iter().map(|one| reduction(field, one)).collect::<Option<Vec<_>>>()?));
    let (field, coordinates) = fields.find_map(reduce).expect("few primes divide a denominator");
    // A monomial is the root of a squarefree integer times a series, and distinct roots are independent.
    let times = |(radicand, product): (Integer, Vec<i64>), &index: &usize| {
        let other = &differentials[index].radicand;
        let sign = if big::is_negative(&radicand) && big::is_negative(other) { -1 } else { 1 };
        let factor = big::gcd(&radicand, other) * sign;
        let product = field.scaled(&series::product(field, &product, &coordinates[index]), &field.image(&factor));
        (radicand * other / factor.pow(2), product)
    };
    let mut monomials: HashMap<&[usize], (Integer, Vec<i64>)> = HashMap::new();
    equations.iter().all(|equation| {
        let mut sums = HashMap::new();
        for (monomial, coefficient) in equation.terms() {
            let first = || (differentials[monomial[0]].radicand.clone(), coordinates[monomial[0]].clone());
            let (radicand, product) =
                monomials.entry(monomial).or_insert_with(|| monomial[1..].iter().fold(first(), times));
            let sum = sums.entry(radicand.clone()).or_insert_with(|| vec![0; product.len()]);
            field.add_multiple(sum, &field.image(coefficient), product);
        }
        let order = |(monomial, _): (&[usize], _)| monomial.iter().filter(|&&i| !differentials[i].is_ramified).count();
        let known = 2 * differentials[0].coefficients.len() + equation.terms().map(order).min().unwrap_or(0);
        sums.values().all(|sums| sums[..known].iter().all(|sum| field.reduce(sum) == 0))
    })
}

impl Solver {
    /// A basis of the differentials of a curve, as power series with so many terms. If the curve has a canonical model,
    /// they are its coordinates.
    ///
    /// ```
    /// let basis = shimura::Solver::default().expansion(&"91/7".parse()?, 8)?;
    /// assert!(basis.is_canonical && basis.differentials.len() == 3);
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the curve is out of reach, if its star curve has no rational CM point, or if there are too many terms.
    pub fn expansion(&self, curve: &Curve, terms: usize) -> Result<SeriesBasis> {
        Error::catch(|| self.checked_series(curve, terms))
    }

    fn checked_series(&self, curve: &Curve, terms: usize) -> Result<SeriesBasis> {
        let family = self.family(curve)?;
        if terms > limits::TERMS {
            fail!(OutOfReach, "the number of terms is above the limit of {}", limits::TERMS);
        }
        let setting = Setting::new(curve, family.ramification.genus(&curve.group), family.prime)?;
        let points = power_series::rational_points(&setting)?;
        let solver = Self::new(Options { method: Method::Auto, model: ModelChoice::Canonical, ..self.options });
        let model = match (setting.genus > 2).then(|| solver.checked(&family, curve)).transpose()? {
            Some((Shape::Canonical(model), Origin::Expansions(expansions), _)) => Some((model.equations, expansions)),
            _ => None,
        };
        let expansions = model.as_ref().map(|(_, expansions)| &**expansions);
        let mut basis = SeriesBasis::new(&setting, expansions, &points, terms, family.digits)?;
        certify!(
            model.is_none_or(|(equations, _)| satisfy(&basis.differentials, &equations)),
            "the series of {curve} do not satisfy its equations"
        );
        basis.differentials.iter_mut().for_each(|differential| differential.coefficients.truncate(terms));
        Ok(basis)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_equations_refuse_a_lost_term_a_wrong_sign_and_a_wrong_root() {
        let curve = "91".parse().unwrap();
        let solver = Solver::default();
        let equations = solver.family(&curve).unwrap().canonical_model(&curve).unwrap().unwrap().equations;
        let differentials = solver.expansion(&curve, 12).unwrap().differentials;
        assert!(satisfy(&differentials, &equations));
        let faults: [fn(&mut Differential); 3] = [
            |one| one.coefficients[11] += Rational::ONE,
            |one| one.coefficients.iter_mut().for_each(|c| *c = -&*c),
            |one| one.radicand *= 5,
        ];
        for (index, fault) in (0..differentials.len()).flat_map(|index| faults.map(|fault| (index, fault))) {
            let mut wrong = differentials.clone();
            fault(&mut wrong[index]);
            assert!(!satisfy(&wrong, &equations), "{index}");
        }
    }
}
