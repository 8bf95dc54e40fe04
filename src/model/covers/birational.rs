//! Isomorphisms between fibre products, with their inverses: substitutions in x, and climbing a conic.

use super::function::{Function, FunctionField, Map, Monomial};
use super::{conic, cover_genus, double_covers, split_square};
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, matrix};
use crate::error::{Result, fail};

/// An isomorphism from a source that the context gives.
#[derive(Clone, Debug)]
pub struct Isomorphism {
    pub target: Vec<Polynomial>,
    pub forward: Map,
    pub backward: Map,
}

/// A map above x -> m(x), if the target's covers pull back to covers of the source.
pub fn lift(source: &[Polynomial], target: &[Polynomial], m: &Mobius) -> Option<Map> {
    let (m, characters) = (m.primitive(), double_covers(source));
    let y = target.iter().map(|cover| {
        let pulled = BinaryForm::branch_form(cover).transformed(&m);
        let (shape, content) = (pulled.polynomial.primitive(), pulled.polynomial.content());
        let character =
            characters.iter().find(|c| c.polynomial.degree() == shape.degree() && c.polynomial.primitive() == shape)?;
        let (numerator, denominator) =
            big::parts(&big::rational_root(&big::ratio(content, character.polynomial.content()), 2)?);
        let below = &m.denominator().pow(pulled.degree / 2) * &character.root.scaled(&denominator);
        Some(Function::term(character.factors, Polynomial::constant(numerator), below).reduced())
    });
    Some(Map { x: Function::mobius(&m), y: y.collect::<Option<_>>()? })
}

impl Isomorphism {
    /// The isomorphism onto given covers in which the old x is m of the new one.
    pub fn onto(source: &[Polynomial], target: Vec<Polynomial>, m: &Mobius) -> Result<Self> {
        let (Some(forward), Some(mut backward)) = (lift(source, &target, &m.inverse()), lift(&target, source, m))
        else {
            fail!(CheckFailed, "a substitution does not match the covers");
        };
        for (index, y) in backward.y.iter_mut().enumerate() {
            if FunctionField(source).pull_back(y, &forward)? != Function::y(index, 1) {
                *y = y.negated();
            }
        }
        Ok(Self { target, forward, backward })
    }

    /// If the first cover is a conic with a rational point: the same curve over a parameter of that conic, with one
    /// cover fewer.
    pub fn climb(source: &[Polynomial]) -> Result<Option<Self>> {
        let Some([x, z, y]) = conic::parametrisation(&source[0])? else { return Ok(None) };
        let field = FunctionField(source);
        // The relations u^2 : u : 1 = (rows of the adjugate) . (x, 1, Y) give the parameter.
        let monomial = |power: usize| {
            let [u, v] = [1, 2].map(|step| [&x, &z, &y].map(|f| f.coefficient((power + step) % 3).clone()));
            let [of_x, of_z, of_y] = matrix::wedge(&u, &v);
            Function::linear(0, Polynomial::new([of_z, of_x]), Polynomial::constant(of_y), Polynomial::one())
        };
        let parameter = field.divide(&monomial(1), &monomial(0))?;

        let mut target = Vec::new();
        let mut forward = Map { x: parameter.clone(), y: Vec::new() };
        let mut backward = Map {
            x: Function::quotient(x.clone(), z.clone()).reduced(),
            y: vec![Function::quotient(y, z.clone()).reduced()],
        };
        for (index, cover) in source.iter().enumerate().skip(1) {
            let half = cover.degree().div_ceil(2);
            let (pulled, root) = split_square(&cover.composed(2 * half, &x, &z))?;
            let scale = field.pull_back(&Function::quotient(z.pow(half), root.clone()), &forward)?;
            forward.y.push(field.multiply(&Function::y(index, 1), &scale).reduced());
            backward.y.push(Function::term(Monomial::y(target.len()), root, z.pow(half)).reduced());
            target.push(pulled);
        }
        Ok(Some(Self { target, forward, backward }))
    }

    /// For a curve of genus 3 whose two covers and their product all have genus 1, and which is hyperelliptic by an
    /// involution that moves x: the same curve as a cover of its canonical conic, which comes first.
    ///
    /// The covers are q2 q3 and q1 q3, for quadratic forms q_i. The curve is hyperelliptic exactly when these are
    /// linearly dependent, and the dependence is then a conic in Y_1/q3 and Y_2/q3.
    pub fn onto_hidden_conic(source: &[Polynomial]) -> Result<Option<Self>> {
        let [first, second] = source else { return Ok(None) };
        if source.iter().any(|cover| cover_genus(cover) != 1) {
            return Ok(None);
        }
        let q3 = first.gcd(second);
        let [q2, q1] = [first, second].map(|cover| cover.exact_quotient(&q3).expect("a gcd divides"));
        let wedge = |f: &Polynomial, g: &Polynomial| {
            BinaryForm::new(f.clone(), 2).jacobian(&BinaryForm::new(g.clone(), 2)).polynomial
        };
        let (w12, w13, w23) = (wedge(&q1, &q2), wedge(&q1, &q3), wedge(&q2, &q3));
        if w13.primitive() != w23.primitive() {
            return Ok(None);
        }
        // a q1 = b q2 - c q3, so with s = Y_1/q3 the function a Y_2/q3 has the square a (b s^2 - c).
        let (a, b, c) = (w23.content(), w13.content(), w12.content());
        let conic = Polynomial::new([-c, Integer::ZERO, b]).scaled(&a);
        // x is a root of the quadratic q2 - s^2 q3, whose discriminant is the second cover.
        let [constant, linear, leading] =
            [0, 1, 2].map(|i| Polynomial::new([q2.coefficient(i).clone(), Integer::ZERO, -q3.coefficient(i)]));
        let target = vec![conic, &linear.pow(2) - &(&leading * &constant).scaled(&4.into())];

        let (field, one) = (FunctionField(source), Polynomial::one());
        let s = Function::term(Monomial::Y, one.clone(), q3.clone());
        let root =
            field.evaluate(&leading, &s).scaled(&Polynomial::new([0, 2]), &one).plus(&field.evaluate(&linear, &s));
        let forward = Map {
            x: s,
            y: vec![
                Function::term(Monomial::y(1), Polynomial::constant(a.clone()), q3.clone()).reduced(),
                root.reduced(),
            ],
        };
        let x = Function::linear(1, -&linear, one.clone(), leading.scaled(&2.into())).reduced();
        let (field, common) = (FunctionField(&target), FunctionField(&target).evaluate(&q3, &x));
        let y = [Function::x(), Function::term(Monomial::Y, one, Polynomial::constant(a))]
            .map(|factor| field.multiply(&factor, &common).reduced());
        Ok(Some(Self { forward, backward: Map { x, y: y.to_vec() }, target }))
    }
}
