//! A reduced basis of the integral differentials of a quotient, to some p-adic precision.
//!
//! The *exact basis* is the one that the periods determine, before any equation is looked at. For one setting it is the
//! same at every precision, up to one common sign, so a rational matrix on it names the same differentials each time.

use super::hecke_character::HeckeCharacter;
use super::integrals::{Germ, Integrals};
use super::lattice::{self, Arithmetic};
use super::periods::HeckeOrbit;
use super::rationality::{self, Functional, Normalisation, RationalBasis, Space};
use super::require_genus;
use super::system::{self, System};
use crate::arith::bits::BitSet;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Generator, Local, Padic, PadicField};
use crate::arith::radix::{DecimalDigits, Radix, Words};
use crate::arith::{Rational, big, recognition, small};
use crate::curve::Curve;
use crate::error::{Result, certify};
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::cocycles::Cocycles;
use crate::quaternion::graph::OrderGraph;
use crate::quaternion::hecke::HeckeOperator;
use crate::uniformisation::charts::Atlas;
use crate::uniformisation::precision::{Fault, Trial, rising};
use crate::uniformisation::span;
use crate::{limits, progress};

/// The periods of each weight that a character must have. A form modulo 3 escapes them all about once in 3^10 times.
const PERIODS: usize = 5;
/// In genus 1 and 2 the model is made minimal afterwards, so the lattice need not be exact.
const PERIODS_IN_LOW_GENUS: usize = 2;
/// The Hecke operators at primes outside DN.
const OPERATORS: usize = 4;
/// So many conductors always give enough periods, unless a theorem fails.
const MOST_CONDUCTORS: usize = 60;

fn wanted_periods(genus: usize) -> usize {
    if genus > 2 { PERIODS } else { PERIODS_IN_LOW_GENUS }
}

/// All that is exact and goes into the differentials of one quotient.
#[derive(Clone, Debug)]
pub struct Setting {
    pub curve: Curve,
    pub genus: usize,
    pub graph: OrderGraph,
    pub character: HeckeCharacter,
    /// Those of the characters that are trivial on W and have a differential.
    pub cocycles: Vec<Cocycles>,
    pub spaces: Vec<Space>,
    /// The prime of each Hecke operator.
    pub hecke_primes: Vec<i64>,
    /// A unit that is no square in Q_p, and whose root generates the unramified extension.
    pub epsilon: i64,
}

/// The differentials of one character.
#[derive(Clone)]
pub struct Part {
    /// For each differential, its coefficients on the cocycles.
    pub coefficients: Matrix<Padic>,
    pub arithmetic: Arithmetic,
    /// For each differential, its coefficients on the exact basis.
    pub coordinates: Matrix<Rational>,
}

pub struct Basis<'a> {
    pub setting: &'a Setting,
    pub integrals: &'a Integrals<'a>,
    pub orbit: HeckeOrbit<'a>,
    /// One for each space of the setting.
    pub parts: Vec<Part>,
}

impl Setting {
    /// At a prime of D.
    pub fn new(curve: &Curve, genus: usize, prime: i64) -> Result<Self> {
        require_genus(genus)?;
        let graph = OrderGraph::new(curve.discriminant(), curve.level(), prime)?;
        let mut characters = curve.group.annihilator(curve.rank()).elements();
        characters.sort_by_key(|character| character.select(curve.primes()).product::<i64>());
        let mut cocycles: Vec<Cocycles> =
            characters.into_iter().map(|character| Cocycles::new(&graph, character)).collect();
        cocycles.retain(|space| space.dimension() > 0);
        let rank: usize = cocycles.iter().map(Cocycles::dimension).sum();
        certify!(rank == genus, "the cocycles of {curve} have rank {rank}, and its genus is {genus}");

        let good = small::primes().filter(|l| !curve.primes().contains(l)).take(OPERATORS);
        let squared = curve.prime_powers.iter().filter(|&&(_, exponent)| exponent > 1).map(|&(l, _)| l);
        let hecke_primes: Vec<i64> = good.chain(squared).filter(|_| rank > cocycles.len().min(2)).collect();
        let operators: Vec<HeckeOperator> =
            hecke_primes.iter().map(|&l| HeckeOperator::new(&graph, l)).collect::<Result<_>>()?;
        let mut spaces: Vec<Space> = Vec::new();
        for space in &cocycles {
            let start = spaces.last().map_or(0, |last| last.lanes.end);
            spaces.push(Space {
                character: space.character,
                lanes: start..start + space.dimension(),
                is_twisted: space.character.value(graph.prime_involution()) < 0,
                hecke: operators.iter().map(|operator| operator.matrix(&graph, space)).collect(),
            });
        }
        let epsilon =
            (1..).map(|k| 1 - 4 * k).find(|&d| small::kronecker(d, prime) == -1).expect("p is inert somewhere");
        let character = HeckeCharacter::new(curve, wanted_periods(genus), |_| true)?;
        Ok(Self { curve: curve.clone(), genus, graph, character, cocycles, spaces, hecke_primes, epsilon })
    }

    /// The best character of a CM field whose discriminant is allowed.
    pub fn other_character(&self, is_allowed: impl Fn(i64) -> bool) -> Result<HeckeCharacter> {
        HeckeCharacter::new(&self.curve, wanted_periods(self.genus), is_allowed)
    }

    /// The odd primes of good reduction where the periods can miss a differential: those up to the weight, where the
    /// Hasse invariant and the denominators of derivatives interfere, and those that ramify in the CM field.
    pub fn doubtful_primes(&self) -> Vec<i64> {
        let (d, weight) = (self.character.order.discriminant, self.character.weight as i64);
        let is_doubtful = |&l: &i64| (l <= 2 * weight + 1 || d % l == 0) && !self.curve.primes().contains(&l);
        small::primes().skip(1).take_while(|&l| l <= -d).filter(is_doubtful).collect()
    }

    /// The space of each differential of the basis.
    pub fn coordinates(&self) -> impl Iterator<Item = &Space> {
        self.spaces.iter().flat_map(|space| std::iter::repeat_n(space, space.lanes.len()))
    }

    pub fn characters(&self) -> Vec<Character> {
        self.coordinates().map(|space| space.character).collect()
    }

    /// Runs a computation on the exact basis, from some digits on and with more until it succeeds. Also gives the
    /// exponent n of each modulus p^n tried.
    pub fn with_basis<T>(
        &self,
        digits: DecimalDigits,
        mut compute: impl FnMut(Basis) -> Trial<T>,
    ) -> Result<(T, Vec<usize>)> {
        self.with_integrals([digits, DecimalDigits(limits::DIGITS)], |integrals| {
            progress::stage(|| "finding the differentials over Q".into());
            let mut basis = Basis::new(self, &self.character, integrals)?;
            basis.parts.iter_mut().try_for_each(Part::make_exact)?;
            compute(basis)
        })
    }

    /// The same on the integrals of the cocycles, between two precisions.
    pub fn with_integrals<T>(
        &self,
        digits: [DecimalDigits; 2],
        mut compute: impl FnMut(&Integrals) -> Trial<T>,
    ) -> Result<(T, Vec<usize>)> {
        self.with_system(digits, |_| self.genus, |system, _| compute(&system.solve_all()))
    }

    /// The same on the system, which is to be solved for so many differentials at a time.
    pub fn with_batches<T>(
        &self,
        digits: [DecimalDigits; 2],
        compute: impl FnMut(System, usize) -> Trial<T>,
    ) -> Result<(T, Vec<usize>)> {
        self.with_system(digits, |words| system::batch_size(&self.graph, self.genus, words), compute)
    }

    fn with_system<T>(
        &self,
        digits: [DecimalDigits; 2],
        held: impl Fn(Words) -> usize,
        mut compute: impl FnMut(System, usize) -> Trial<T>,
    ) -> Result<(T, Vec<usize>)> {
        let radix = Radix::new(self.graph.prime as u64);
        let attempt = |words: Words| {
            progress::stage(|| format!("solving the tails to {} digits", radix.decimal_digits(words).0));
            // One more word absorbs what the charts lose.
            let field = PadicField::new(radix.prime, words.0 + 1);
            let atlas = Atlas::new(field, &self.graph)?;
            compute(System::new(&atlas, &self.cocycles, words)?, held(words))
        };
        let bytes = |words: Words| system::memory(&self.graph, self.genus, held(words), words);
        rising(self.graph.prime, digits, bytes, attempt)
    }
}

/// The values of some linear forms on bases of all the spaces, as coprime integers, and the scalar that makes them so.
fn proportional_values(
    bases: &[&Matrix<Padic>],
    functionals: &[Vec<Functional<Padic>>],
) -> Trial<(Vec<Vec<Functional<Rational>>>, Padic)> {
    let on_basis = |(basis, list): (&&Matrix<Padic>, &Vec<Functional<Padic>>)| {
        list.iter()
            .flat_map(|functional| basis.iter().map(|row| Padic::dot(row, &functional.values)))
            .collect::<Vec<_>>()
    };
    let balls: Vec<Padic> = bases.iter().zip(functionals).flat_map(on_basis).collect();
    let integers = recognition::proportional_integers(&balls).ok_or(Fault::TooFewDigits)?;
    let (ball, integer) =
        balls.iter().zip(&integers).min_by_key(|(ball, _)| ball.valuation()).expect("there is a period");
    let scalar = &ball.field().large_integer(integer) * &ball.inverse()?;
    let mut integers = integers.into_iter().map(Rational::from);
    let mut exact = |old: &Functional<Padic>| Functional {
        conductor: old.conductor,
        radicand: old.radicand,
        values: integers.by_ref().take(old.values.len()).collect(),
    };
    Ok((functionals.iter().map(|list| list.iter().map(&mut exact).collect()).collect(), scalar))
}

impl Part {
    /// Passes to another basis, given by its rows.
    pub fn rebase(&mut self, basis: &[Vec<Rational>]) -> Trial<()> {
        let (numerators, denominator) = matrix::clear_denominators(basis);
        let scale = self.coefficients[0][0].field().rational(&big::ratio(1, denominator))?;
        let rows: Matrix<Padic> = numerators.iter().map(|row| span::combination(row, &self.coefficients)).collect();
        self.coefficients = matrix::map(&rows, |entry| entry * &scale);
        self.arithmetic = self.arithmetic.rebased(basis)?;
        self.coordinates = matrix::rational_product(basis, &self.coordinates);
        Ok(())
    }

    /// Takes a reduced basis for the exact one. Only its sign was left to chance, and the first period fixes that.
    fn make_exact(&mut self) -> Trial<()> {
        let identity: Matrix<Rational> = matrix::identity(self.coefficients.len());
        let first = self.arithmetic.functionals[0][0].values.iter().find(|value| !value.is_zero());
        if first.is_some_and(|value| *value < Rational::ZERO) {
            self.rebase(&matrix::map(&identity, |entry| -entry))?;
        }
        self.coordinates = identity;
        Ok(())
    }
}

impl<'a> Basis<'a> {
    /// From the periods of a character.
    pub fn new(setting: &'a Setting, character: &'a HeckeCharacter, integrals: &'a Integrals<'a>) -> Trial<Self> {
        let generator = &Generator::of_discriminant(integrals.atlas.field(), character.order.discriminant.into());

        // 1. Enough periods to span, and a basis on which those of weight t are rational.
        let mut orbit = HeckeOrbit::new(integrals, character, generator)?;
        let (normalisation, bases) = loop {
            if rationality::has_periods(&orbit, &setting.spaces, wanted_periods(setting.genus))? {
                let normalisation = Normalisation::new(&orbit, &setting.spaces[0], generator, setting.epsilon)?;
                let basis = |space: &Space| RationalBasis::new(space, &normalisation.functionals(&orbit, space, 1)?);
                if let Some(bases) = setting.spaces.iter().map(basis).collect::<Trial<Option<Vec<_>>>>()? {
                    break (normalisation, bases);
                }
            }
            if orbit.conductors.len() == MOST_CONDUCTORS {
                return Err(Fault::Contradiction(
                    "the toric periods do not span the linear forms on the differentials",
                ));
            }
            orbit.extend()?;
        };

        // 2. The periods of weight 2t are rational on it up to one scalar.
        let part = |basis: RationalBasis| Part {
            coordinates: matrix::identity(basis.coefficients.len()),
            coefficients: basis.coefficients,
            arithmetic: Arithmetic { functionals: [basis.functionals, Vec::new()], hecke: basis.hecke },
        };
        let mut result = Self { setting, integrals, orbit, parts: bases.into_iter().map(part).collect() };
        let doubled = setting.spaces.iter().map(|space| normalisation.functionals(&result.orbit, space, 2));
        let doubled: Vec<Vec<Functional<Padic>>> = doubled.collect::<Trial<_>>()?;
        let values = |parts: &[Part]| {
            proportional_values(&parts.iter().map(|part| &part.coefficients).collect::<Vec<_>>(), &doubled)
        };
        let (exact, _) = values(&result.parts)?;
        result.parts.iter_mut().zip(exact).for_each(|(part, exact)| part.arithmetic.functionals[1] = exact);

        // 3. The integral differentials, reduced.
        let arithmetic: Vec<Arithmetic> = result.parts.iter().map(|part| part.arithmetic.clone()).collect();
        result.change_lattices(&lattice::integral_bases(&arithmetic, character.order.discriminant)?)?;

        // 4. So far the basis is rational over Omega. A period of weight 2t on it is Omega times a rational number.
        let (_, scalar) = values(&result.parts)?;
        let period = scalar.inverse()?;
        result
            .parts
            .iter_mut()
            .flat_map(|part| &mut part.coefficients)
            .flatten()
            .for_each(|entry| *entry = &*entry * &period);
        Ok(result)
    }

    /// Passes to another basis, given by rows that each have the character of their place.
    pub fn rebase(&mut self, rows: &[Vec<Rational>]) -> Trial<()> {
        for (part, Space { lanes, .. }) in self.parts.iter_mut().zip(&self.setting.spaces) {
            let block: Matrix<Rational> = rows[lanes.clone()].iter().map(|row| row[lanes.clone()].to_vec()).collect();
            if block != matrix::identity(block.len()) {
                part.rebase(&block)?;
            }
        }
        Ok(())
    }

    /// Passes to a reduced basis of a lattice in each space.
    pub fn change_lattices(&mut self, lattices: &[Matrix<Rational>]) -> Trial<()> {
        for (part, lattice) in self.parts.iter_mut().zip(lattices) {
            let reduced = part
                .arithmetic
                .rebased(lattice)?
                .reduced_basis(self.orbit.character.weight, &self.setting.hecke_primes)?;
            part.rebase(&matrix::rational_product(&reduced, lattice))?;
        }
        Ok(())
    }

    /// For each differential of the basis, one Taylor coefficient, from those of the cocycles. The root of epsilon is left
    /// out of a twisted one.
    pub fn coefficient(&self, jets: &[Vec<Local>], power: usize) -> Vec<Local> {
        let combine = |row: &Vec<Padic>, space: &Space| {
            let terms = jets[space.lanes.clone()].iter().map(|jet| &jet[power]);
            let constant = Padic::dot(row, terms.clone().map(|term| &term.constant));
            jets[0][power].like(constant, Padic::dot(row, terms.map(|term| &term.linear)))
        };
        let spaces = self.parts.iter().zip(&self.setting.spaces);
        spaces.flat_map(|(part, space)| part.coefficients.iter().map(move |row| combine(row, space))).collect()
    }

    /// The same for the first coefficients at a point.
    pub fn series(&self, germ: &Germ, terms: usize) -> Trial<Matrix<Local>> {
        let jets = self.integrals.jets(germ, terms)?;
        Ok(matrix::transpose(&(0..terms).map(|power| self.coefficient(&jets, power)).collect::<Matrix<Local>>()))
    }

    /// The values of the basis, or of its derivatives, at more points of the star curve than a given number.
    pub fn samples(&mut self, points: usize, power: usize) -> Trial<Matrix<Local>> {
        while self.orbit.samples.iter().map(|sample| sample.degree).sum::<usize>() <= points {
            self.orbit.extend()?;
        }
        let mut taken = 0;
        let needed = self.orbit.samples.iter().take_while(|sample| {
            taken += sample.degree;
            taken - sample.degree <= points
        });
        Ok(needed.map(|sample| self.coefficient(&sample.jets, power)).collect())
    }
}
