//! The function field Q(x)\[Y_1, ..., Y_k\] of a fibre product, and maps between such curves.

use std::collections::BTreeMap;

use crate::arith::big;
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::bits::{BitSet, bit_set};
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, fail};

bit_set! {
    /// A product of distinct Y_i, by the set of the i. Multiplication drops the squares.
    Monomial
}

impl Monomial {
    /// The Y of a single cover.
    pub const Y: Self = Self(1);

    /// Y_(index + 1).
    pub fn y(index: usize) -> Self {
        Self::generator(index)
    }

    /// The Y_i that the product with another monomial squares.
    pub fn common(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// A sum of monomials with polynomial coefficients, over a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    /// No coefficient is zero.
    pub terms: BTreeMap<Monomial, Polynomial>,
    pub denominator: Polynomial,
}

/// The coordinates of a target curve as functions on a source curve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map {
    pub x: Function,
    pub y: Vec<Function>,
}

impl Function {
    pub fn new(terms: impl IntoIterator<Item = (Monomial, Polynomial)>, denominator: Polynomial) -> Self {
        let mut sum: BTreeMap<Monomial, Polynomial> = BTreeMap::new();
        for (monomial, coefficient) in terms {
            let total = sum.remove(&monomial).map(|earlier| &earlier + &coefficient).unwrap_or(coefficient);
            sum.extend((!total.is_zero()).then_some((monomial, total)));
        }
        Self { terms: sum, denominator }
    }

    pub fn term(monomial: Monomial, numerator: Polynomial, denominator: Polynomial) -> Self {
        Self::new([(monomial, numerator)], denominator)
    }

    /// (even + odd Y_(index + 1))/denominator.
    pub fn linear(index: usize, even: Polynomial, odd: Polynomial, denominator: Polynomial) -> Self {
        Self::new([(Monomial::ONE, even), (Monomial::y(index), odd)], denominator)
    }

    /// A function of x alone.
    pub fn quotient(numerator: Polynomial, denominator: Polynomial) -> Self {
        Self::term(Monomial::ONE, numerator, denominator)
    }

    pub fn polynomial(f: Polynomial) -> Self {
        Self::quotient(f, Polynomial::one())
    }

    pub fn mobius(m: &Mobius) -> Self {
        let m = m.primitive();
        Self::quotient(m.numerator(), m.denominator())
    }

    pub fn x() -> Self {
        Self::polynomial(Polynomial::x())
    }

    /// Y_(index + 1) times a sign.
    pub fn y(index: usize, sign: i64) -> Self {
        Self::term(Monomial::y(index), Polynomial::constant(sign), Polynomial::one())
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The coefficient of a monomial in the numerator.
    pub fn part(&self, monomial: Monomial) -> Polynomial {
        self.terms.get(&monomial).cloned().unwrap_or_default()
    }

    /// Numerator and denominator as forms of one degree, for a function of x alone.
    pub fn as_forms(&self) -> [BinaryForm; 2] {
        let degree = self.part(Monomial::ONE).degree().max(self.denominator.degree());
        [self.part(Monomial::ONE), self.denominator.clone()].map(|f| BinaryForm::new(f, degree))
    }

    /// The product with a rational function of x.
    pub fn scaled(&self, numerator: &Polynomial, denominator: &Polynomial) -> Self {
        Self::new(self.terms.iter().map(|(&monomial, c)| (monomial, c * numerator)), &self.denominator * denominator)
    }

    pub fn negated(&self) -> Self {
        Self::new(self.terms.iter().map(|(&monomial, c)| (monomial, -c)), self.denominator.clone())
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.denominator == other.denominator {
            return Self::new(self.terms.clone().into_iter().chain(other.terms.clone()), self.denominator.clone());
        }
        let [first, second] = [(self, other), (other, self)].map(|(a, b)| a.scaled(&b.denominator, &b.denominator));
        Self::new(first.terms.into_iter().chain(second.terms), first.denominator)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// In lowest terms, with a positive leading coefficient in the denominator; equal functions are then identical.
    pub fn reduced(&self) -> Self {
        let common =
            self.terms.values().fold(self.denominator.primitive(), |g, c| if g.degree() == 0 { g } else { g.gcd(c) });
        let coefficients = self.terms.values().chain([&self.denominator]).flat_map(Polynomial::coefficients);
        let common = common.scaled(&(big::content(coefficients) * self.denominator.leading().signum()));
        let cancel = |f: &Polynomial| f.exact_quotient(&common).expect("a gcd divides");
        Self {
            terms: self.terms.iter().map(|(&monomial, c)| (monomial, cancel(c))).collect(),
            denominator: cancel(&self.denominator),
        }
    }
}

impl Map {
    pub fn identity(covers: usize) -> Self {
        Self { x: Function::x(), y: (0..covers).map(|index| Function::y(index, 1)).collect() }
    }
}

/// The field in which Y_i^2 is the i-th cover.
#[derive(Clone, Copy)]
pub struct FunctionField<'c>(pub &'c [Polynomial]);

impl FunctionField<'_> {
    pub fn multiply(self, f: &Function, g: &Function) -> Function {
        let product = |(s, a): (&Monomial, &Polynomial), (t, b): (&Monomial, &Polynomial)| {
            (*s * *t, s.common(*t).select(self.0).fold(a * b, |product, cover| &product * cover))
        };
        let terms = f.terms.iter().flat_map(|first| g.terms.iter().map(move |second| product(first, second)));
        Function::new(terms, &f.denominator * &g.denominator)
    }

    /// The quotient in lowest terms, by multiplying the divisor with its conjugates.
    pub fn divide(self, f: &Function, g: &Function) -> Result<Function> {
        let (mut top, mut bottom) =
            (f.scaled(&g.denominator, &Polynomial::one()), Function::new(g.terms.clone(), Polynomial::one()));
        for index in 0..self.0.len() {
            if bottom.terms.keys().any(|monomial| monomial.involves(index)) {
                let mut conjugate = bottom.clone();
                conjugate
                    .terms
                    .iter_mut()
                    .filter(|(monomial, _)| monomial.involves(index))
                    .for_each(|(_, c)| *c = -&*c);
                (top, bottom) = (self.multiply(&top, &conjugate), self.multiply(&bottom, &conjugate));
            }
        }
        if bottom.is_zero() {
            fail!(CheckFailed, "a map divides by zero");
        }
        Ok(top.scaled(&Polynomial::one(), &bottom.part(Monomial::ONE)).reduced())
    }

    /// f(point) times the denominator of the point to some degree, which is at least that of f.
    fn homogeneous_value(self, f: &Polynomial, degree: usize, point: &Function) -> Function {
        if point.terms.keys().all(|&monomial| monomial.is_one()) {
            return Function::polynomial(f.composed(degree, &point.part(Monomial::ONE), &point.denominator));
        }
        let numerator = Function::new(point.terms.clone(), Polynomial::one());
        let (mut value, mut power) = (Function::polynomial(Polynomial::default()), Polynomial::one());
        for index in (0..=degree).rev() {
            value = self.multiply(&value, &numerator).plus(&Function::polynomial(power.scaled(f.coefficient(index))));
            power = &power * &point.denominator;
        }
        value
    }

    /// f(point), not in lowest terms.
    pub fn evaluate(self, f: &Polynomial, point: &Function) -> Function {
        self.homogeneous_value(f, f.degree(), point).scaled(&Polynomial::one(), &point.denominator.pow(f.degree()))
    }

    /// A function on the target of a map from this curve, as a function here, in lowest terms.
    pub fn pull_back(self, function: &Function, map: &Map) -> Result<Function> {
        let degree = function.terms.values().chain([&function.denominator]).map(Polynomial::degree).max().unwrap_or(0);
        let mut numerator = Function::polynomial(Polynomial::default());
        for (monomial, coefficient) in &function.terms {
            let value = self.homogeneous_value(coefficient, degree, &map.x);
            numerator = numerator.plus(&monomial.select(&map.y).fold(value, |term, y| self.multiply(&term, y)));
        }
        self.divide(&numerator, &self.homogeneous_value(&function.denominator, degree, &map.x))
    }

    /// The map `first` from this curve, followed by `second`.
    pub fn compose(self, first: &Map, second: &Map) -> Result<Map> {
        let y = second.y.iter().map(|y| self.pull_back(y, first)).collect::<Result<_>>()?;
        Ok(Map { x: self.pull_back(&second.x, first)?, y })
    }

    /// Whether a map from this curve is not constant and satisfies the equations of a target.
    pub fn maps_to(self, map: &Map, target: &[Polynomial]) -> bool {
        let satisfied =
            |(y, cover): (&Function, &Polynomial)| self.multiply(y, y).minus(&self.evaluate(cover, &map.x)).is_zero();
        map.y.len() == target.len() && self.degree(&map.x) != Some(0) && map.y.iter().zip(target).all(satisfied)
    }

    /// For a function t = (p + q m)/r that involves one monomial m besides 1: the coprime a, b, c with
    /// a t^2 + b t + c = 0, and the d with 2at + b = d m, as a function.
    pub fn quadratic_relation(self, t: &Function) -> Option<([Polynomial; 3], Function)> {
        let monomials: Vec<Monomial> = t.terms.keys().copied().filter(|&monomial| !monomial.is_one()).collect();
        let [monomial] = monomials[..] else { return None };
        let (p, r, odd) =
            (t.part(Monomial::ONE), &t.denominator, Function::term(monomial, t.part(monomial), Polynomial::one()));
        let relation =
            [r.pow(2), (r * &p).scaled(&(-2).into()), &p.pow(2) - &self.multiply(&odd, &odd).part(Monomial::ONE)];
        let common = relation[0].gcd(&relation[1]).gcd(&relation[2]);
        let root = odd.scaled(&r.scaled(&2.into()), &common).reduced();
        Some((relation.map(|f| f.exact_quotient(&common).expect("a gcd divides")), root))
    }

    /// The degree of a function that involves at most one monomial besides 1.
    pub fn degree(self, t: &Function) -> Option<usize> {
        if t.terms.keys().all(|&monomial| monomial.is_one()) {
            return Some(t.reduced().as_forms()[0].degree << self.0.len());
        }
        let (relation, _) = self.quadratic_relation(t)?;
        Some(relation.iter().map(Polynomial::degree).max()? << (self.0.len() - 1))
    }
}
