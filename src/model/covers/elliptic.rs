//! Curves of genus 1: rational points, Weierstrass equations and Jacobians.
//!
//! The Jacobian of Y^2 = F, for a quartic with invariants I and J, is y^2 = x^3 - 27Ix - 27J. That of an intersection
//! of two quadrics is the Jacobian of Y^2 = det(xA + B) (An, Kim, Marshall, Marshall, McCallum and Perlis, *Jacobians
//! of genus one curves*).

use super::birational::Isomorphism;
use super::function::{Function, FunctionField, Map};
use super::local_points;
use super::tower::Presentation;
use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::error::{Result, fail};
use crate::model::Model;
use crate::pari;

/// The invariants I and J of a quartic.
fn invariants(quartic: &Polynomial) -> [Integer; 2] {
    let [e, d, c, b, a] = [0, 1, 2, 3, 4].map(|power| quartic.coefficient(power));
    [12 * a * e - 3 * b * d + c * c, 72 * a * c * e + 9 * b * c * d - 27 * a * d * d - 27 * e * b * b - 2 * c * c * c]
}

/// Whether Y^2 = F has a rational point above a point of the x-line.
pub fn lifts(quartic: &Polynomial, x: &ProjectivePoint) -> bool {
    big::exact_root(&BinaryForm::new(quartic.clone(), 4).evaluate(x), 2).is_some()
}

/// The x-coordinate of some rational point of Y^2 = F, if a search up to a height finds one. The sieve in
/// [`search`](super::search) lists them all; PARI's stops at the first, and needs no tables.
pub fn search_point(quartic: &Polynomial, height: i64) -> Result<Option<ProjectivePoint>> {
    let nearby = [[1, 0], [0, 1], [1, 1], [-1, 1]].map(|x| x.map(Integer::from));
    if let Some(x) = nearby.into_iter().find(|x| lifts(quartic, x)) {
        return Ok(Some(x));
    }
    let candidates = pari::search_abscissas(quartic.coefficients(), height)?;
    Ok(candidates.iter().map(|x| big::parts(x).into()).find(|x| lifts(quartic, x)))
}

/// The places among the real one, written 0, and some primes at which Y^2 = F has no point.
pub fn obstructions(quartic: &Polynomial, primes: &[i64]) -> Vec<i64> {
    if quartic.degree() < 4 {
        return Vec::new();
    }
    // A negative quartic has no real root when its discriminant is positive and one of two covariants is not negative.
    let [c, b, a] = [2, 3, 4].map(|power| quartic.coefficient(power));
    let [i, _] = invariants(quartic);
    let h: Integer = 8 * a * c - 3 * b * b;
    let q: Integer = &h * &h - 16 * a * a * i;
    let rootless = quartic.discriminant() > Integer::ZERO && !(big::is_negative(&h) && q > Integer::ZERO);
    let mut places: Vec<i64> = (rootless && big::is_negative(a)).then_some(0).into_iter().collect();
    places.extend(primes.iter().filter(|&&p| !local_points::has_points(std::slice::from_ref(quartic), p)));
    places
}

/// From Y^2 = q^2 x^4 + ..., with q not zero, to a cubic.
///
/// After a scaling the quartic is G^2 + h1 x + h0 with G monic, and T = Y + G and xT satisfy a Weierstrass equation.
fn from_square_quartic(source: &[Polynomial], q: &Integer) -> Result<Isomorphism> {
    // 1. The cubic.
    let stretch: Integer = q * q * 4;
    let one: Polynomial = Polynomial::one();
    let monic = Polynomial::new((0..5).map(|i| source[0].coefficient(i) * stretch.pow(4 - i) / (q * q)));
    let b: Integer = monic.coefficient(3) / 2;
    let g = Polynomial::new([(monic.coefficient(2) - &b * &b) / 2, b.clone(), Integer::ONE]);
    let rest = &monic - &g.pow(2);
    // With X = 2T and V = 4xT: V^2 + hV = f(X), and the cover is that of 2V + h.
    let h = Polynomial::new([rest.coefficient(1) * 2, b * 2]);
    let f = Polynomial::new([Integer::ZERO, rest.coefficient(0) * -4, g.coefficient(0) * -4, Integer::ONE]);
    let target = vec![&f.scaled(&4.into()) + &h.pow(2)];

    // 2. The map to it.
    let field = FunctionField(source);
    let lift: Polynomial = Polynomial::constant(&stretch * q * 4);
    let x = Polynomial::x().scaled(&stretch);
    let big_x = Function::linear(0, g.composed(2, &x, &one).scaled(&2.into()), lift.scaled(&2.into()), one.clone());
    let big_y = big_x.scaled(&x.scaled(&4.into()), &one).plus(&field.evaluate(&h, &big_x));

    // 3. The map back.
    let old_x = Function::linear(0, -&h, one.clone(), Polynomial::new([0, 4]));
    let old_y = Function::quotient(Polynomial::x(), Polynomial::constant(2))
        .minus(&FunctionField(&target).evaluate(&g, &old_x));
    let backward = Map {
        x: old_x.scaled(&one, &Polynomial::constant(stretch)).reduced(),
        y: vec![old_y.scaled(&one, &lift).reduced()],
    };
    Ok(Isomorphism { forward: Map { x: big_x.reduced(), y: vec![big_y.reduced()] }, backward, target })
}

/// A quartic with a rational point above x, as a cubic with that point or its conjugate at infinity.
pub fn to_cubic(curve: &Presentation, x: &ProjectivePoint) -> Result<Presentation> {
    let m = Mobius::from_infinity_to(x);
    let moved = BinaryForm::new(curve.covers[0].clone(), 4).transformed(&m);
    let curve = curve.transported(Isomorphism::onto(&curve.covers, vec![moved.polynomial.clone()], &m)?)?;
    match big::exact_root(moved.top(), 2) {
        None => fail!(CheckFailed, "a point is not on its quartic"),
        Some(q) if q.is_zero() => Ok(curve),
        Some(q) => curve.transported(from_square_quartic(&curve.covers, &q)?),
    }
}

/// The reduced minimal Weierstrass equation of a cubic, and the isomorphism onto its cover.
pub fn minimal_model(cubic: &[Polynomial]) -> Result<(Model, Isomorphism)> {
    let [d, c, b, a] = [0, 1, 2, 3].map(|power| cubic[0].coefficient(power));
    let (coefficients, [u, r, _, _]) =
        pari::minimal_weierstrass_model([Integer::ZERO, b.clone(), Integer::ZERO, a * c, a * a * d])?;
    let (entries, common) = big::clear_denominators(&[&u * &u, r]);
    let model = Model::from_weierstrass_coefficients(coefficients);
    let m = Mobius::new([entries[0].clone(), entries[1].clone(), Integer::ZERO, a * common]);
    let isomorphism = Isomorphism::onto(cubic, model.covers(), &m)?;
    Ok((model, isomorphism))
}

/// A cubic whose double cover is the Jacobian of a quartic, or of the fibre product of two conics.
pub fn jacobian_cubic(covers: &[Polynomial]) -> Option<Polynomial> {
    let quartic = match covers {
        [f] if (3..=4).contains(&f.degree()) => f.clone(),
        [f, g] if f.degree().max(g.degree()) <= 2 => {
            let [c, b, a] = [0, 1, 2].map(|i| Polynomial::new([g.coefficient(i).clone(), f.coefficient(i).clone()]));
            &(&(&a * &c).scaled(&4.into()) - &b.pow(2)) * &Polynomial::x()
        }
        _ => return None,
    };
    let [i, j] = invariants(&quartic);
    Some(Polynomial::new([j * -27, i * -27, Integer::ZERO, Integer::ONE]))
}
