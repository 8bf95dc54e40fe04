//! The Jacobian of X_0^D(N)/W up to isogeny.
//!
//! By Jacquet-Langlands and Atkin-Lehner, the differentials of X_0^D(N) are those of the newforms f of weight 2 and
//! level DM, for M dividing N, with one copy of f for each divisor of N/M. So the Jacobian is isogenous to a product of
//! powers of the simple abelian varieties A_f (Ribet, *Sur les variétés abéliennes à multiplications réelles*), and a
//! quotient keeps the copies on which W acts trivially.
//!
//! The differentials are the harmonic cocycles, taken one level and one character at a time. The characteristic
//! polynomial of a combination T of Hecke operators, divided by those of the old forms, is that of the new forms. When
//! it has no repeated root, its irreducible factors are the A_f; otherwise another T is taken. Every step is exact.
//!
//! The ranks of a factor come from the order to which its L-functions vanish (`vanishing`).

mod operators;
mod vanishing;

use operators::Operator;
use vanishing::Level;

use super::Solver;
use crate::arith::bits::BitSet;
use crate::arith::matrix;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, small};
use crate::curve::Curve;
use crate::error::{Error, Result, certify, fail};
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::cocycles::Cocycles;
use crate::quaternion::graph::OrderGraph;
use crate::quaternion::hecke::HeckeOperator;
use crate::verify::Traces;
use crate::{limits, progress};

/// The number of primes whose Hecke polynomials are given.
const SHOWN_PRIMES: usize = 6;
/// The number of combinations T that are tried; each takes `SHOWN_PRIMES` more primes than the last.
const ATTEMPTS: usize = 5;

/// The abelian variety of a Galois orbit of newforms, with its copies in a Jacobian. It is simple over Q.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JacobianFactor {
    level: i64,
    signs: Vec<Vec<(i64, i64)>>,
    hecke_polynomials: Vec<(i64, Polynomial)>,
    /// The order at 1 of the L-function of one newform.
    order: Option<usize>,
}

impl JacobianFactor {
    /// The level of the newform, which is a multiple of D and a divisor of DN.
    pub fn level(&self) -> i64 {
        self.level
    }

    /// The dimension of the abelian variety.
    pub fn dimension(&self) -> usize {
        self.hecke_polynomials[0].1.degree()
    }

    /// The number of its copies in the Jacobian.
    pub fn multiplicity(&self) -> usize {
        self.signs.len()
    }

    /// For each copy, the prime powers m of DN, each with the sign by which w_m acts on the differentials. At a prime of
    /// D this is minus the Atkin-Lehner eigenvalue of the newform.
    pub fn signs(&self) -> &[Vec<(i64, i64)>] {
        &self.signs
    }

    /// The first six primes l outside DN, each with the characteristic polynomial of T_l on one copy.
    pub fn hecke_polynomials(&self) -> &[(i64, Polynomial)] {
        &self.hecke_polynomials
    }

    /// The order of vanishing at 1 of the L-function of one copy over Q: the dimension times that of one newform. It is
    /// proved if there is a [`rank`](Self::rank), and numerical otherwise. None if a newform vanishes to an order above 5.
    pub fn analytic_rank(&self) -> Option<usize> {
        self.order.map(|order| order * self.dimension())
    }

    /// The Mordell-Weil rank of one copy over Q, if it is proved: that is, if the newforms vanish to the order 0 or 1.
    pub fn rank(&self) -> Option<usize> {
        self.analytic_rank().filter(|&rank| rank <= self.dimension())
    }
}

/// The Jacobian of a curve, up to isogeny over Q.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jacobian {
    curve: Curve,
    factors: Vec<JacobianFactor>,
}

impl Jacobian {
    /// The copies of some newforms in the spaces of a curve, with their ranks.
    fn new(curve: &Curve, wanted: &[Space], strata: Vec<Stratum>) -> Result<Self> {
        let mut factors = Vec::new();
        for Stratum { mut level, forms } in strata {
            let newform_level = level.graph.discriminant * level.graph.level;
            progress::stage(|| format!("summing the L-functions of level {newform_level}"));
            for form in forms {
                let copies = wanted.iter().flat_map(|upper| vec![upper.signs(); form.space.copies_in(upper)]);
                let mut signs: Vec<Vec<(i64, i64)>> = copies.collect();
                signs.sort_by(|first, second| second.cmp(first));
                let order = form.order(&mut level)?;
                factors.push(JacobianFactor {
                    level: newform_level,
                    signs,
                    hecke_polynomials: form.hecke_polynomials,
                    order,
                });
            }
        }
        factors.sort_by_cached_key(|a| (a.level, a.dimension(), a.hecke_polynomials.clone(), a.signs.clone()));
        let jacobian = Self { curve: curve.clone(), factors };
        jacobian.certify(&Traces::default()).map(|()| jacobian)
    }

    /// The curve that it belongs to.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// Its factors, of which no two are isogenous, by increasing level and then dimension.
    pub fn factors(&self) -> &[JacobianFactor] {
        &self.factors
    }

    /// The sum of the analytic ranks of all the copies. It is numerical unless there is a [`rank`](Self::rank).
    pub fn analytic_rank(&self) -> Option<usize> {
        self.factors.iter().map(|factor| Some(factor.analytic_rank()? * factor.multiplicity())).sum()
    }

    /// The Mordell-Weil rank over Q, if that of every factor is proved.
    pub fn rank(&self) -> Option<usize> {
        self.analytic_rank().filter(|_| self.factors.iter().all(|factor| factor.rank().is_some()))
    }

    /// Checks the dimensions and the traces against the trace formula.
    fn certify(&self, traces: &Traces) -> Result<()> {
        let genus: usize = self.factors.iter().map(|factor| factor.dimension() * factor.multiplicity()).sum();
        certify!(
            genus == traces.genus(&self.curve),
            "the factors of the Jacobian of {} have dimension {genus}",
            self.curve
        );
        for (index, l) in good_primes(&self.curve).take(SHOWN_PRIMES).enumerate() {
            let minus_trace = |factor: &JacobianFactor| {
                factor.hecke_polynomials[index].1.coefficient(factor.dimension() - 1) * factor.multiplicity()
            };
            let points = self.factors.iter().map(minus_trace).sum::<Integer>() + l + 1;
            let expected = Integer::from(traces.points(&self.curve, l, false));
            certify!(points == expected, "T_{l} on the cocycles of {} contradicts the trace formula", self.curve);
        }
        Ok(())
    }
}

/// The characters that are trivial on W, and the share of the genus that each has, if that is within the limit.
pub(super) fn characters(curve: &Curve, purpose: &str) -> Result<(Vec<Character>, usize)> {
    let characters = curve.group.annihilator(curve.rank()).elements();
    let (share, limit) = (curve.genus()? / characters.len(), limits::JACOBIAN_DIMENSION);
    if share > limit {
        fail!(
            OutOfReach,
            "{curve} has about {share} differentials for each character, above the limit of {limit} for {purpose}"
        );
    }
    Ok((characters, share))
}

fn good_primes(curve: &Curve) -> impl Iterator<Item = i64> {
    small::primes().filter(|l| curve.discriminant() * curve.level() % l != 0)
}

/// A level DM with a character of its Atkin-Lehner group.
#[derive(Clone)]
struct Space {
    curve: Curve,
    character: Character,
}

impl Space {
    /// The exponent of a prime in the level, and the sign of its involution, which is 1 if there is none.
    fn local_type(&self, prime: i64) -> (u32, i64) {
        let exponent = small::split_off(self.curve.discriminant() * self.curve.level(), prime).0;
        (exponent, self.character.value(self.curve.involution(prime)))
    }

    /// The number of copies that a newform of this space has in another.
    ///
    /// Where the level grows by p^k, the involution exchanges the copies i and k - i. It acts on the middle one, if there
    /// is one, as on the newform.
    fn copies_in(&self, other: &Self) -> usize {
        if other.curve.level() % self.curve.level() != 0 {
            return 0;
        }
        let local = |p: i64| {
            let (lower, own_sign) = self.local_type(p);
            let (upper, sign) = other.local_type(p);
            let k = (upper - lower) as usize;
            k.div_ceil(2) + usize::from(k.is_multiple_of(2) && own_sign == sign)
        };
        other.curve.primes().into_iter().map(local).product()
    }

    fn signs(&self) -> Vec<(i64, i64)> {
        self.curve.prime_powers.iter().map(|&(p, exponent)| (p.pow(exponent), self.local_type(p).1)).collect()
    }
}

/// A Galois orbit of newforms.
struct Newform {
    space: Space,
    /// The characteristic polynomial of T on it, which is irreducible.
    separator: Polynomial,
    hecke_polynomials: Vec<(i64, Polynomial)>,
    /// A cocycle of the orbit that is not 0, on the basis of its space.
    vector: Vec<Integer>,
}

/// The newforms of one level.
struct Stratum {
    level: Level,
    forms: Vec<Newform>,
}

impl Newform {
    /// The order of vanishing at 1 of the L-function of each conjugate.
    fn order(&self, level: &mut Level) -> Result<Option<usize>> {
        let basis = matrix::map(&Cocycles::new(&level.graph, self.space.character).basis, |&residue| residue.into());
        level.order(self.space.character, &matrix::combination(&self.vector, &basis))
    }
}

/// The newforms of a space, from the operators of some primes on it and the newforms of lower level. None if the
/// combination T with these weights does not tell them apart.
fn new_forms(
    space: &Space,
    operators: &[Operator],
    weights: &[i64],
    primes: &[i64],
    known: &[Stratum],
) -> Result<Option<Vec<Newform>>> {
    // 1. Remove the old forms.
    let combination = Operator::combination(operators, weights);
    let whole = combination.characteristic_polynomial()?;
    let lower = known.iter().flat_map(|stratum| &stratum.forms);
    let old = lower.fold(Polynomial::one(), |old, form| &old * &form.separator.pow(form.space.copies_in(space)));
    let Some(new) = whole.exact_quotient(&old) else {
        fail!(CheckFailed, "the cocycles of {} lack an old form", space.curve);
    };

    // 2. Each new form must have eigenvalues of its own.
    let separators = new.factor()?;
    if separators.iter().any(|(f, exponent)| *exponent > 1 || old.exact_quotient(f).is_some()) {
        return Ok(None);
    }

    // 3. T is semisimple, so the other factors of its characteristic polynomial map the space onto that of one form.
    let irreducible_factors =
        |operator: &Operator| Ok(operator.characteristic_polynomial()?.factor()?.into_iter().map(|(f, _)| f).collect());
    let shown = &operators[..if separators.is_empty() { 0 } else { SHOWN_PRIMES }];
    let factors: Vec<Vec<Polynomial>> = shown.iter().map(irreducible_factors).collect::<Result<_>>()?;
    let newform = |(separator, _): (Polynomial, usize)| {
        let vector = combination.vector_in_image(&whole.exact_quotient(&separator).expect("it is a factor"))?;
        let polynomial = |i: usize| Ok((primes[i], shown[i].polynomial_on(&vector, separator.degree(), &factors[i])?));
        let hecke_polynomials = (0..SHOWN_PRIMES).map(polynomial).collect::<Result<_>>()?;
        Ok(Newform { space: space.clone(), separator, hecke_polynomials, vector })
    };
    separators.into_iter().map(newform).collect::<Result<_>>().map(Some)
}

/// All the newforms that have a copy in some spaces of one level; None if so many primes do not tell them apart.
fn newforms(curve: &Curve, wanted: &[Space], prime: i64, count: usize) -> Result<Option<Vec<Stratum>>> {
    let primes: Vec<i64> = good_primes(curve).take(count).collect();
    // The weights are far apart, so that two forms are unlikely to share an eigenvalue of the sum.
    let weights: Vec<i64> = (0..count as i64).map(|i| (i + 1).pow(3) + 7 * i * count as i64).collect();
    let mut known = Vec::new();
    for level in small::divisors(curve.level()) {
        let lower = Curve::new(curve.discriminant(), level, &[])?;
        progress::stage(|| format!("finding the newforms of level {}", curve.discriminant() * level));
        let graph = OrderGraph::new(curve.discriminant(), level, prime)?;
        let hecke: Vec<HeckeOperator> = primes.iter().map(|&l| HeckeOperator::new(&graph, l)).collect::<Result<_>>()?;
        let mut forms = Vec::new();
        for character in Character::all(lower.rank()) {
            progress::advance(character.index(), 1 << lower.rank());
            let space = Space { curve: lower.clone(), character };
            let is_needed = wanted.iter().any(|upper| space.copies_in(upper) > 0);
            let Some(cocycles) = is_needed.then(|| Cocycles::new(&graph, character)).filter(|c| c.dimension() > 0)
            else {
                continue;
            };
            let operators: Vec<Operator> = hecke.iter().map(|t| Operator::new(&t.matrix(&graph, &cocycles))).collect();
            match new_forms(&space, &operators, &weights, &primes, &known)? {
                Some(found) => forms.extend(found),
                None => return Ok(None),
            }
        }
        known.push(Stratum { level: Level::new(graph), forms });
    }
    Ok(Some(known))
}

impl Solver {
    /// The Jacobian of a curve up to isogeny, with the ranks of its factors. It needs no equation, and its traces
    /// are checked by the trace formula.
    ///
    /// ```
    /// let jacobian = shimura::Solver::default().jacobian(&"14.3".parse()?)?;
    /// let factors: Vec<_> = jacobian.factors().iter().map(|a| (a.level(), a.dimension(), a.multiplicity())).collect();
    /// assert_eq!(factors, [(14, 1, 2), (42, 1, 1)]);
    /// assert_eq!(jacobian.rank(), Some(0));
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the level, or the number of differentials with one character, is past its limit.
    pub fn jacobian(&self, curve: &Curve) -> Result<Jacobian> {
        Error::catch(|| self.decomposed_jacobian(curve))
    }

    fn decomposed_jacobian(&self, curve: &Curve) -> Result<Jacobian> {
        // 1. The spaces that W fixes.
        if curve.discriminant() * curve.level() > limits::JACOBIAN_LEVEL {
            fail!(OutOfReach, "DN is above the limit of {} for the Jacobian", limits::JACOBIAN_LEVEL);
        }
        let (prime, _) = self.options.precision(curve)?;
        let (characters, _) = characters(curve, "the Jacobian")?;
        let wanted = Vec::from_iter(characters.into_iter().map(|character| Space { curve: curve.top(), character }));

        // 2. The newforms. By multiplicity one, enough primes tell them apart.
        let mut attempts = (1..=ATTEMPTS).map(|attempt| newforms(curve, &wanted, prime, attempt * SHOWN_PRIMES));
        let Some(strata) = attempts.find_map(Result::transpose).transpose()? else {
            fail!(OutOfReach, "{} primes do not tell the newforms of {curve} apart", ATTEMPTS * SHOWN_PRIMES);
        };
        Jacobian::new(curve, &wanted, strata)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_trace_formula_refuses_a_lost_copy_and_a_wrong_polynomial() {
        let jacobian = Solver::default().jacobian(&"14.3".parse().unwrap()).unwrap();
        let [mut fewer, mut twisted] = [jacobian.clone(), jacobian];
        fewer.factors[0].signs.pop();
        twisted.factors[1].hecke_polynomials[0].1 = Polynomial::new([-2, 1]);
        for wrong in [fewer, twisted] {
            assert!(matches!(wrong.certify(&Traces::default()), Err(Error::CheckFailed(_))));
        }
    }

    #[test]
    fn forms_that_share_an_eigenvalue_are_not_merged() {
        let space = Space { curve: "35".parse().unwrap(), character: Character::ONE };
        let diagonal = |a: i64, b: i64| Operator::new(&[vec![a.into(), 0.into()], vec![0.into(), b.into()]]);
        let operators = [(1, 0), (0, 1), (0, 0), (0, 0), (0, 0), (0, 0)].map(|(a, b)| diagonal(a, b));
        let count = |weights: [i64; 6]| new_forms(&space, &operators, &weights, &[2; 6], &[]).unwrap().map(|f| f.len());
        assert_eq!([count([1; 6]), count([1, 2, 3, 4, 5, 6])], [None, Some(2)]);
    }
}
