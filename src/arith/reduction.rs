//! Minimal and reduced coordinates for a system of binary forms.
//!
//! At a prime p, the valuation of the discriminant of a primitive form of degree n is a convex function on the
//! Bruhat-Tits tree, and it can fall only towards a root of multiplicity above n/2 modulo p. For an equation Y^2 = cF
//! the least constant c adds a bounded term (Liu, *Modeles entiers des courbes hyperelliptiques sur un corps de
//! valuation discrete*), so a search around the minimum finds all the minimal equations. At the real place, the
//! Bombieri norm is convex on the upper half plane, and translations at infinity and at 0 descend it.

use crate::arith::binary_form::{BinaryForm, Mobius, square_root_modulo_four};
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{PrimeField, Residues, Ring};
use crate::arith::{Integer, big};
use crate::error::Result;

/// Up to this prime, the roots modulo p are found by trying every residue.
const SMALL_PRIME: i64 = 2000;
/// A size must fall by this much to count as smaller, so that rounding cannot decide a tie.
const TOLERANCE: f64 = 1e-7;

/// Primitive forms after a substitution.
#[derive(Clone)]
struct System {
    forms: Vec<BinaryForm>,
    /// The constant c of an equation Y^2 = cF, up to squares.
    twist: Option<Integer>,
    substitution: Mobius,
}

/// A point of the projective line modulo p, which is a direction in the tree.
#[derive(Clone, PartialEq, Eq)]
enum Direction {
    Finite(Integer),
    Infinity,
}

/// A direction, with a bound on its multiplicity as a root of a system.
struct Root {
    direction: Direction,
    multiplicity: usize,
}

/// A system at a vertex of the tree, on a walk from another.
struct Visit {
    system: System,
    /// The change in n v(det) - 2 v(content) since the start.
    height: i64,
    /// The way back, except at the start.
    back: Option<Direction>,
    distance: usize,
}

/// The finite root of multiplicity above half the degree modulo a large prime, if there can be one.
fn dominant_root(form: &BinaryForm, p: &Integer) -> Option<Integer> {
    // Such a root is the only one that the first n/2 derivatives share, so their gcd is c (x - r)^k.
    let field = &Residues::new(p.clone(), 1);
    let f = FinitePolynomial::reduction(field, &form.polynomial);
    let mut derivatives = std::iter::successors(Some(f), |f| Some(f.derivative())).take(form.degree / 2 + 1);
    let common = derivatives.try_fold(FinitePolynomial::new(field, Vec::new()), FinitePolynomial::gcd)?;
    let [.., second, leading] = common.coefficients() else { return None };
    Some(field.times(&-second, &field.inverse(&(leading * common.degree()))?))
}

/// log2 of the sum of the squares of the coefficients, each over a binomial coefficient in the Bombieri norm.
fn log_norm(form: &BinaryForm, bombieri: bool) -> f64 {
    let scale = form.polynomial.coefficients().iter().map(big::bits).max().unwrap_or(0).saturating_sub(400);
    let mut sum = 0.0;
    let mut weight = 1.0;
    for (power, c) in form.polynomial.coefficients().iter().enumerate() {
        let size = if scale == 0 { big::approximate(c) } else { big::approximate(&(c >> scale)) };
        sum += size * size / weight;
        if bombieri {
            weight *= (form.degree - power) as f64 / (power + 1) as f64;
        }
    }
    sum.log2() + 2.0 * scale as f64
}

/// A measure of the size of the coefficients of some forms.
pub fn size(forms: &[BinaryForm]) -> f64 {
    forms.iter().map(|form| log_norm(form, false)).sum()
}

impl System {
    fn degree(&self) -> usize {
        self.forms.iter().map(|form| form.degree).sum()
    }

    /// After a substitution of determinant 1 or -1.
    fn moved(&self, m: &Mobius) -> Self {
        let forms = self.forms.iter().map(|form| form.transformed(m)).collect();
        Self { forms, twist: self.twist.clone(), substitution: self.substitution.after(m) }
    }

    /// The neighbour at p in a direction.
    fn neighbour(&self, p: &Integer, direction: &Direction) -> Visit {
        let (step, back) = match direction {
            Direction::Finite(r) => ([p.clone(), r.clone(), Integer::ZERO, Integer::ONE], Direction::Infinity),
            Direction::Infinity => {
                ([Integer::ONE, Integer::ZERO, Integer::ZERO, p.clone()], Direction::Finite(Integer::ZERO))
            }
        };
        let mut next = self.moved(&Mobius::new(step));
        let mut removed = 0;
        for form in &mut next.forms {
            while form.polynomial.coefficients().iter().all(|c| big::divides(p, c)) {
                form.polynomial = form.polynomial.divided(p);
                removed += 1;
            }
        }
        next.twist = next.twist.map(|c| {
            if removed % 2 == 0 {
                c
            } else if big::divides(p, &c) {
                c / p
            } else {
                c * p
            }
        });
        Visit { system: next, height: self.degree() as i64 - 2 * removed, back: Some(back), distance: 1 }
    }

    /// Points modulo p with a bound on their multiplicity: for a small prime the roots, and every point if p = 2.
    fn roots(&self, p: &Integer) -> Vec<Root> {
        let Some(prime) = i64::try_from(p).ok().filter(|&prime| prime <= SMALL_PRIME) else {
            let finite = dominant_root(&BinaryForm::product(&self.forms), p).map(Direction::Finite);
            let directions = finite.into_iter().chain([Direction::Infinity]);
            return directions.map(|direction| Root { direction, multiplicity: self.degree() }).collect();
        };
        let reductions: Vec<FinitePolynomial> =
            self.forms.iter().map(|form| FinitePolynomial::reduction(PrimeField(prime), &form.polynomial)).collect();
        let finite = (0..prime).map(|r| Root {
            direction: Direction::Finite(r.into()),
            multiplicity: reductions.iter().map(|f| f.multiplicity(&r)).sum(),
        });
        let lost = self.degree() - reductions.iter().map(FinitePolynomial::degree).sum::<usize>();
        let infinite = Root { direction: Direction::Infinity, multiplicity: lost };
        finite.chain([infinite]).filter(|root| root.multiplicity > 0 || prime == 2).collect()
    }

    /// Twice the exponent of p in the least content that makes Y^2 = cF an integral equation, with a term in y allowed.
    fn penalty(&self, p: &Integer) -> i64 {
        let Some(c) = &self.twist else { return 0 };
        let needs_four = *p == 2.into() && self.degree() > 2 && {
            let f = BinaryForm::product(&self.forms).polynomial.scaled(c);
            square_root_modulo_four(&f).is_none()
        };
        2 * i64::from(big::divides(p, c)) + 4 * i64::from(needs_four)
    }

    fn descend(mut self, p: &Integer) -> Self {
        loop {
            let dominant = self.roots(p).into_iter().filter(|root| 2 * root.multiplicity > self.degree());
            match dominant.map(|root| self.neighbour(p, &root.direction)).find(|next| next.height < 0) {
                Some(next) => self = next.system,
                None => return self,
            }
        }
    }

    /// All the systems that are minimal at p, from one at the bottom of the convex function.
    fn minimal_systems(self, p: &Integer) -> Vec<Self> {
        // A conic with two roots modulo p is minimal along a whole apartment.
        let reach = if self.degree() > 2 { usize::MAX } else { 1 };
        let mut least = i64::MAX;
        let mut minimal = Vec::new();
        let mut pending = vec![Visit { system: self, height: 0, back: None, distance: 0 }];
        while let Some(Visit { system, height, back, distance }) = pending.pop() {
            let total = height + system.penalty(p);
            if total < least {
                least = total;
                minimal.clear();
            }
            // A step towards a root of multiplicity m changes the height by at least n - 2m.
            for Root { direction, multiplicity } in system.roots(p) {
                let lowest = height + system.degree() as i64 - 2 * multiplicity as i64;
                if distance < reach && Some(&direction) != back.as_ref() && lowest <= least {
                    let step = system.neighbour(p, &direction);
                    let next = Visit { height: height + step.height, distance: distance + 1, ..step };
                    pending.extend((next.height <= least).then_some(next));
                }
            }
            minimal.extend((total == least).then_some(system));
        }
        minimal
    }

    /// The best translation at infinity, found bit by bit from a bound on the roots. Returns whether it moved.
    fn translate(&mut self) -> bool {
        let norm = |system: &Self| system.forms.iter().map(|form| log_norm(form, true)).sum::<f64>();
        let root_bits = |f: &Polynomial| {
            let ratios = (1..=f.degree())
                .map(|i| (big::bits(f.coefficient(f.degree() - i)) + 1).saturating_sub(big::bits(f.leading())) / i);
            ratios.max().unwrap_or(0)
        };
        let mut current = norm(self);
        let mut moved = false;
        for bit in (0..=self.forms.iter().map(|form| root_bits(&form.polynomial)).max().unwrap_or(0)).rev() {
            for step in [Integer::ONE << bit, Integer::NEG_ONE << bit] {
                let next = self.moved(&Mobius::new([Integer::ONE, step, Integer::ZERO, Integer::ONE]));
                let smaller = norm(&next);
                if smaller < current - TOLERANCE {
                    *self = next;
                    current = smaller;
                    moved = true;
                    break;
                }
            }
        }
        moved
    }

    fn reduced(mut self) -> Self {
        let mut idle = 0;
        while idle < 2 {
            idle = if self.translate() { 0 } else { idle + 1 };
            self = self.moved(&Mobius::new([0, 1, 1, 0]));
        }
        // The plain size of the coefficients can be a little less next door.
        let steps = [[1, 1, 0, 1], [1, -1, 0, 1], [1, 0, 1, 1], [1, 0, -1, 1]].map(Mobius::new);
        while let Some(next) = steps.iter().map(|m| self.moved(m)).find(|next| next.size() < self.size() - TOLERANCE) {
            self = next;
        }
        self
    }

    fn size(&self) -> f64 {
        size(&self.forms) + self.twist.as_ref().map_or(0.0, |c| 2.0 * big::log2(c))
    }

    /// The first of the four images under x -> -x and x -> 1/x, comparing coefficients from the top.
    fn oriented(&self) -> Self {
        let key = |system: &Self| -> (Vec<Integer>, Vec<bool>) {
            let forms: Vec<BinaryForm> = system.forms.iter().map(BinaryForm::primitive).collect();
            let coefficients = forms.iter().flat_map(|f| (0..=f.degree).rev().map(|i| f.polynomial.coefficient(i)));
            coefficients.map(|c| (big::abs(c), big::is_negative(c))).unzip()
        };
        let images = [[1, 0, 0, 1], [-1, 0, 0, 1], [0, 1, 1, 0], [0, -1, 1, 0]].map(|m| self.moved(&Mobius::new(m)));
        images.into_iter().min_by_key(key).expect("there are four")
    }
}

/// A substitution that makes coprime squarefree forms minimal at some primes, and their coefficients small.
///
/// With a twist c, it is the equation Y^2 = cF that becomes minimal, where F is the product of the primitive forms.
pub fn reduce(forms: &[BinaryForm], twist: Option<Integer>, primes: &[Integer]) -> Mobius {
    let mut primes = primes.to_vec();
    primes.sort_unstable();
    primes.dedup();
    let strip = |c: Integer| primes.iter().fold(c, |c, p| big::split_off(&c, &p.pow(2)).1);
    let start = System {
        forms: forms.iter().map(BinaryForm::primitive).collect(),
        twist: twist.map(strip),
        substitution: Mobius::identity(),
    };
    let mut best = primes.iter().fold(start, System::descend).reduced();
    for p in primes.iter().filter(|&p| *p <= SMALL_PRIME.into()) {
        let unmoved = best.substitution.clone();
        let systems =
            best.minimal_systems(p).into_iter().map(|s| if s.substitution == unmoved { s } else { s.reduced() });
        best = systems
            .reduce(|best, next| if next.size() < best.size() - TOLERANCE { next } else { best })
            .expect("a minimum");
    }
    best.oriented().substitution.primitive()
}

/// Primes among which lie all those where coprime squarefree forms have nearly all their roots congruent, as far as
/// they can be found: at such a prime, two of any three roots meet.
pub fn unstable_primes(forms: &[BinaryForm]) -> Result<Vec<Integer>> {
    let mut sorted: Vec<&BinaryForm> = forms.iter().collect();
    sorted.sort_by_key(|form| form.degree);
    let needed = (1..sorted.len()).find(|&count| sorted[..count].iter().map(|form| form.degree).sum::<usize>() >= 3);
    let sample = BinaryForm::product(sorted[..needed.unwrap_or(sorted.len())].iter().copied()).primitive();
    Ok(big::Factorisation::of(&sample.discriminant())?.primes.into_iter().map(|(p, _)| p).collect())
}
