//! All the curves up to a level, selected by genus.

use super::Curve;
use super::genus::Ramification;
use crate::arith::small;
use crate::error::{Result, fail};
use crate::quadratic::class_numbers::ClassNumberTable;
use crate::quaternion::atkin_lehner::Subgroup;
use crate::{limits, progress};

/// Which curves to list.
///
/// ```
/// let mut census = shimura::Census::up_to(100);
/// census.genus = Some(0);
/// assert_eq!(Vec::from_iter(census.entries()?.map(|entry| entry.curve.to_string())), ["6", "10", "22"]);
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Census {
    pub(crate) max_level: i64,
    /// Only curves whose quotient by every involution has this genus.
    pub star_genus: Option<usize>,
    /// Only curves of this genus.
    pub genus: Option<usize>,
    /// Whether every W is listed, or only the trivial one.
    pub quotients: bool,
}

/// A curve of a census.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CensusEntry {
    /// The curve.
    pub curve: Curve,
    /// Its genus.
    pub genus: usize,
    /// The genus of its quotient by every involution.
    pub star_genus: usize,
}

impl Census {
    /// Every X_0^D(N) with DN at most a bound.
    pub fn up_to(max_level: i64) -> Self {
        Self { max_level, star_genus: None, genus: None, quotients: false }
    }

    /// The curves by increasing D, then N, then W.
    pub fn entries(self) -> Result<impl Iterator<Item = CensusEntry>> {
        if self.max_level > limits::LISTED_LEVEL {
            fail!(OutOfReach, "the bound on DN is above the limit of {} for a list", limits::LISTED_LEVEL);
        }
        progress::stage(|| "computing class numbers".into());
        let table = ClassNumberTable::new(4 * self.max_level.max(1) as usize);
        progress::stage(|| "going through the discriminants".into());
        let is_discriminant = |&d: &i64| {
            let primes = small::factor(d);
            primes.len().is_multiple_of(2) && primes.iter().all(|&(_, exponent)| exponent == 1)
        };
        let curves = (2..=self.max_level).filter(is_discriminant).flat_map(move |discriminant| {
            (1..=self.max_level / discriminant).filter(move |&level| small::gcd(discriminant, level) == 1).map(
                move |level| Curve {
                    discriminant,
                    level,
                    prime_powers: small::factor(discriminant * level),
                    group: Subgroup::default(),
                },
            )
        });
        Ok(curves.flat_map(move |top| {
            progress::advance(top.discriminant as usize, self.max_level as usize);
            let ramification = Ramification::with_class_numbers(&top, |order| Ok(table.get(order)));
            self.select(top, &ramification.expect("the table has every class number"))
        }))
    }

    fn select(self, top: Curve, ramification: &Ramification) -> Vec<CensusEntry> {
        let star_genus = ramification.star_genus();
        // No quotient has a lower genus than the star curve.
        if self.star_genus.is_some_and(|wanted| wanted != star_genus)
            || self.genus.is_some_and(|wanted| wanted < star_genus)
        {
            return Vec::new();
        }
        let curves = if self.quotients { top.quotients() } else { vec![top] };
        let entries =
            curves.into_iter().map(|curve| CensusEntry { genus: ramification.genus(&curve.group), curve, star_genus });
        entries.filter(|entry| self.genus.is_none_or(|wanted| wanted == entry.genus)).collect()
    }
}
