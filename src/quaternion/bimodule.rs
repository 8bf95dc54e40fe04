//! Ribet's bimodules O (x)_R S and their endomorphism orders.
//!
//! Let O be a maximal order of discriminant D and S one of discriminant p, each with an optimal embedding of R. The
//! endomorphisms of the bimodule are those of the reduction at p of the CM point of the first embedding. They form an
//! Eichler order of discriminant D when p divides D and ramifies in R, and a maximal order of discriminant Dp when p
//! is prime to D and not split. This is Theorem 5.4 of Molina, *Equations of hyperelliptic Shimura curves*.

use std::array::from_fn;

use super::embedding::Embedding;
use super::order::Order;
use crate::arith::lattice::triangular_basis;
use crate::arith::ternary::{self, IDENTITY, TernaryForm, Vector};
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, certify, fail};
use crate::quadratic::QuadraticOrder;
use crate::quadratic::ideal::{FractionalIdeal, QuadraticNumber};

/// An order R + e I in the algebra K + j K, where j x = conj(x) j for x in K, and e = shift + j.
#[derive(Clone, Debug)]
pub struct Presentation {
    pub j_squared: Integer,
    pub shift: QuadraticNumber,
    pub ideal: FractionalIdeal,
}

impl Presentation {
    /// The presentation that an optimal embedding induces.
    pub fn of(embedding: &Embedding) -> Self {
        let Embedding { source, target, vector: root } = embedding;
        let (form, normal) = (&target.form, ternary::apply(root, &target.form.0));
        let orthogonal = IDENTITY.iter().map(|axis| ternary::wedge(&normal, axis)).filter(|v| *v != [0; 3]);
        let j = orthogonal
            .map(|v| v.map(|entry| entry / ternary::content(&v)))
            .min_by_key(|v| form.value(v).abs())
            .expect("a plane is orthogonal to the embedding");

        // Coordinates on j sqrt d, j, sqrt d, 1; a triangular basis then ends with a basis of R.
        let axes: [Vector; 3] = [target.cross_product(&j, root), j, *root];
        let coordinates = target.basis().map(|x| {
            let [a, b, c] = axes.map(|axis| big::ratio(form.pairing(&x.pure, &axis), 2 * form.value(&axis)));
            [a, b, c, big::ratio(x.trace, 2)]
        });
        let (entries, denominator) = big::clear_denominators(coordinates.as_flattened());
        let basis: [[Integer; 4]; 4] = triangular_basis(entries.chunks(4).map(|row| from_fn(|i| row[i].clone())), None);
        let number = |row: usize, column: usize| {
            let [imaginary, real] = [0, 1].map(|i| big::ratio(basis[row][column + i].clone(), denominator.clone()));
            source.number(real, imaginary)
        };

        // The rows are x_k + j y_k, and e is their combination with the weights that take the y_k to 1.
        let ideal = FractionalIdeal([number(0, 0), number(1, 0)]);
        let [z1, z2] = ideal.partition_of_unity();
        let shift = number(0, 2).times(&z1).plus(&number(1, 2).times(&z2));
        Self { j_squared: (-form.value(&j)).into(), shift, ideal: FractionalIdeal::span(&ideal.0) }
    }

    /// The endomorphism order of O (x)_R S, where O is this order.
    pub fn endomorphisms(&self, supersingular: &Self) -> Self {
        let (e1, e2) = (self.shift.conjugate(), &supersingular.shift);
        let inner = supersingular.ideal.sending(e2, &e1.order.lattice());
        let ideal = inner.times(&self.ideal.conjugate()).sending(&e1, &supersingular.ideal);
        Self { j_squared: &self.j_squared * &supersingular.j_squared, shift: e2.times(&e1), ideal }
    }

    /// The embedding of R into the order.
    pub fn embedding(&self) -> Result<Embedding> {
        let source = self.shift.order;
        // The Gross lattice has the basis sqrt d and the doubled pure parts of e y, for y in a basis of I,
        // which may be reduced modulo sqrt d.
        let [first, second] = self.ideal.0.each_ref().map(|y| {
            let doubled = y.scaled(&big::ratio(2, 1));
            (self.shift.times(&doubled).imaginary.fract(), doubled)
        });
        let basis = [(Rational::ONE, source.number(Rational::ZERO, Rational::ZERO)), first, second];
        let mut gram = IDENTITY;
        for (i, j) in (0..9).map(|index| (index / 3, index % 3)) {
            let along = &basis[i].0 * &basis[j].0 * Integer::from(source.discriminant);
            let entry = -along - basis[i].1.pairing(&basis[j].1) * &self.j_squared;
            let (true, Ok(integer)) = (entry.is_int(), i128::try_from(entry.numerator())) else {
                fail!(CheckFailed, "a presentation does not give an order");
            };
            gram[i][j] = integer;
        }
        Ok(Embedding { source, target: Order::new(TernaryForm(gram))?, vector: IDENTITY[0] })
    }
}

/// The bimodule of a CM point of X_0^D at a prime p that does not split in its order.
#[derive(Clone, Debug)]
pub struct Bimodule {
    /// O, of discriminant D.
    pub indefinite: Presentation,
    /// S, of discriminant p.
    pub supersingular: Presentation,
    pub endomorphisms: Presentation,
    /// The embedding of R into the endomorphism order, in canonical form.
    pub reduction: Embedding,
}

impl Bimodule {
    /// The prime must ramify in the order if it divides D.
    pub fn new(order: QuadraticOrder, discriminant: i64, prime: i64) -> Result<Self> {
        let indefinite = Presentation::of(&Embedding::construct(order, discriminant, 1)?);
        let supersingular = Presentation::of(&Embedding::construct(order, prime, 1)?.canonical()?);
        let endomorphisms = indefinite.endomorphisms(&supersingular);
        let reduction = endomorphisms.embedding()?.canonical()?;
        let expected = if discriminant % prime == 0 { discriminant } else { discriminant * prime };
        let found = reduction.target.discriminant;
        certify!(found == expected.into(), "a bimodule has endomorphisms of discriminant {found}, not {expected}");
        Ok(Self { indefinite, supersingular, endomorphisms, reduction })
    }
}
