//! The double covers of lines that the involutions of a model split off.
//!
//! A fibre product maps to the double cover of each product of its covers. If an involution of the line keeps the form
//! of y^2 = F(x), some coordinate makes it x -> d/x, and then F = x^n G(u) with u = x + d/x. For even n the curve maps to
//! y^2 = G(u) and to y^2 = (u^2 - 4d) G(u). For odd n and d = e^2 it maps to y^2 = (u + 2e) G(u), for either e. The
//! Jacobian is isogenous to the product of theirs, so in the end each character of the Atkin-Lehner group has one piece.

use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint};
use crate::arith::bits::BitSet;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, reduction};
use crate::error::Result;
use crate::model::covers::function::Map;
use crate::model::covers::tower::Presentation;
use crate::model::covers::{cover_genus, double_covers, without_square_content};

/// A quotient y^2 = `cover` of positive genus.
#[derive(Clone, Debug)]
pub struct Piece {
    pub cover: Polynomial,
    /// Its x, as a quotient of two forms in the x of the model.
    pub abscissa: [BinaryForm; 2],
}

/// The action of an involution on the line, if it is one.
fn on_the_line(involution: &Map) -> Option<Mobius> {
    let [top, bottom] = involution.x.terms.keys().all(|monomial| monomial.is_one()).then(|| involution.x.as_forms())?;
    (top.degree == 1).then(|| of_linear_coefficients([&top, &bottom]))
}

/// The matrix whose rows hold the first two coefficients of two forms.
fn of_linear_coefficients([top, bottom]: [&BinaryForm; 2]) -> Mobius {
    let next = |form: &BinaryForm| form.polynomial.coefficient(form.degree - 1).clone();
    Mobius::new([top.top().clone(), next(top), bottom.top().clone(), next(bottom)])
}

fn linear_forms(m: &Mobius) -> [BinaryForm; 2] {
    [m.numerator(), m.denominator()].map(|f| BinaryForm::new(f, 1))
}

impl Piece {
    pub fn genus(&self) -> usize {
        cover_genus(&self.cover)
    }

    /// The x on this piece of a point of the model.
    pub fn image(&self, x: &ProjectivePoint) -> ProjectivePoint {
        self.abscissa.each_ref().map(|form| form.evaluate(x))
    }

    /// The curve y^2 = `cover`, whose x is a given function of the x of this piece.
    fn onwards(&self, cover: &Polynomial, abscissa: [BinaryForm; 2]) -> Result<Self> {
        Ok(Self { cover: without_square_content(cover)?, abscissa: abscissa.map(|form| form.composed(&self.abscissa)) })
    }

    /// The same piece with a small equation, which is minimal at some primes and wherever else it can fail to be.
    pub fn reduced(&self, primes: &[Integer]) -> Result<Self> {
        let forms = [BinaryForm::branch_form(&self.cover)];
        let primes = [&reduction::unstable_primes(&forms)?, primes].concat();
        let m = reduction::reduce(&forms, Some(self.cover.content()), &primes);
        self.onwards(&forms[0].transformed(&m).polynomial, linear_forms(&m.inverse()))
    }

    /// The two quotients over the quotient of the line by an involution, and the action on that line of some others,
    /// which commute with it. None unless the involution lifts to one of the curve.
    fn split(&self, involution: &Mobius, others: &[Mobius]) -> Result<Option<([Self; 2], Vec<Mobius>)>> {
        // 1. The coordinate in which it is x -> d/x.
        let frame = |point: [i64; 2]| {
            let [x, z] = point.map(Integer::from);
            let [u, v] = involution.image(&x, &z);
            Mobius::new([x, u, z, v])
        };
        let Some(m) = [[1, 0], [0, 1], [1, 1]].map(frame).into_iter().find(|m| !m.determinant().is_zero()) else {
            return Ok(None);
        };
        let d = -involution.determinant();
        let invariants = [Polynomial::new([d.clone(), Integer::ZERO, Integer::ONE]), Polynomial::x()];

        // 2. The form, as a polynomial in the two invariants.
        let BinaryForm { polynomial: mut rest, degree } = BinaryForm::branch_form(&self.cover).transformed(&m);
        let mut coefficients = vec![Integer::ZERO; degree / 2 + 1];
        for power in (0..=degree / 2).rev() {
            coefficients[power] = rest.coefficient(degree / 2 + power).clone();
            rest = &rest
                - &(&invariants[0].pow(power) * &invariants[1].pow(degree / 2 - power)).scaled(&coefficients[power]);
        }
        let factors = match (rest.is_zero(), degree % 4, big::exact_root(&d, 2)) {
            (true, 0, _) => [Polynomial::one(), Polynomial::new([d * -4, Integer::ZERO, Integer::ONE])],
            (true, _, Some(e)) => [2, -2].map(|sign| Polynomial::new([&e * sign, Integer::ONE])),
            _ => return Ok(None),
        };

        // 3. The quotients.
        let invariants = invariants.map(|f| BinaryForm::new(f, 2));
        let moved = |m: &Mobius| invariants.each_ref().map(|form| form.transformed(m));
        let g = Polynomial::new(coefficients);
        let [first, second] = factors.map(|factor| self.onwards(&(&g * &factor), moved(&m.inverse())));
        let induced = |other: &Mobius| of_linear_coefficients(moved(&m.inverse().after(other).after(&m)).each_ref());
        Ok(Some(([first?, second?], others.iter().map(|other| induced(other).primitive()).collect())))
    }

    /// Adds the pieces of positive genus that are left when some involutions of the line have split this one.
    fn collect(self, involutions: &[Mobius], pieces: &mut Vec<Self>) -> Result<()> {
        for (index, involution) in involutions.iter().enumerate().filter(|_| self.genus() > 1) {
            if let Some((quotients, others)) = self.split(involution, &involutions[index + 1..])? {
                return quotients.into_iter().try_for_each(|quotient| quotient.collect(&others, pieces));
            }
        }
        pieces.extend((self.genus() > 0).then_some(self));
        Ok(())
    }
}

/// The pieces of a model, by increasing genus.
pub fn pieces(presentation: &Presentation) -> Result<Vec<Piece>> {
    let involutions: Vec<Mobius> = presentation.involutions.iter().filter_map(|(_, map)| on_the_line(map)).collect();
    let mut pieces = Vec::new();
    for cover in double_covers(&presentation.covers) {
        Piece { cover: cover.polynomial, abscissa: linear_forms(&Mobius::identity()) }
            .collect(&involutions, &mut pieces)?;
    }
    pieces.sort_by_key(Piece::genus);
    Ok(pieces)
}
