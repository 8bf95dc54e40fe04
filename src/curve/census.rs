//! All the curves up to a level, selected by genus; or all those of a genus, whatever their level.

use super::Curve;
use super::candidates::Candidates;
use super::genus::Ramification;
use crate::arith::small;
use crate::error::{Result, fail};
use crate::quadratic::class_numbers::ClassNumberTable;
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
    pub(crate) max_level: Option<i64>,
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
    pub(crate) is_in_complete_list: bool,
}

impl Census {
    /// Every X_0^D(N) with DN at most a bound.
    pub fn up_to(max_level: i64) -> Self {
        Self { max_level: Some(max_level), ..Self::complete() }
    }

    /// The curves of every level. Their genus or their star genus must be chosen, and then they are finitely many.
    ///
    /// ```
    /// let mut census = shimura::Census::complete();
    /// census.star_genus = Some(0);
    /// assert_eq!(census.entries()?.count(), 271);
    /// # Ok::<(), shimura::Error>(())
    /// ```
    pub fn complete() -> Self {
        Self { max_level: None, star_genus: None, genus: None, quotients: false }
    }

    /// Some X_0^D(N) among which, or among whose quotients, are all the chosen curves of any level.
    fn candidates(self) -> Result<Vec<Curve>> {
        let own_genus = self.genus.filter(|&genus| !self.quotients && genus <= limits::LISTED_GENUS);
        let candidates = match (own_genus, self.genus.into_iter().chain(self.star_genus).min()) {
            (_, None) => fail!(InvalidInput, "a list needs a bound on DN, a genus or a star genus"),
            (Some(genus), _) => Some(Candidates::of_genus(genus, limits::LISTED_LEVEL)),
            (_, Some(genus)) => {
                (genus <= limits::LISTED_QUOTIENT_GENUS).then(|| Candidates::new(genus, limits::LISTED_LEVEL, |_| true))
            }
        };
        let Some(Candidates { curves, is_complete: true }) = candidates else {
            fail!(
                OutOfReach,
                "a complete list has the limit of {} on the genus, and of {} on that of a quotient or of the star curve; \
                 give a bound on DN",
                limits::LISTED_GENUS,
                limits::LISTED_QUOTIENT_GENUS
            );
        };
        Ok(curves)
    }

    /// The curves by increasing D, then N, then W.
    ///
    /// # Errors
    /// If the bound on the level is past its limit; or if there is none, and the genus is missing or past its limit.
    pub fn entries(self) -> Result<impl Iterator<Item = CensusEntry>> {
        let candidates = if self.max_level.is_none() { self.candidates()? } else { Vec::new() };
        let bound = self.max_level.unwrap_or(0);
        let highest = candidates.iter().map(|curve| curve.discriminant * curve.level).fold(bound, i64::max);
        if highest > limits::LISTED_LEVEL {
            fail!(OutOfReach, "the bound on DN is above the limit of {} for a list", limits::LISTED_LEVEL);
        }
        progress::stage(|| "computing class numbers".into());
        let table = ClassNumberTable::new(4 * highest.max(1) as usize);
        progress::stage(|| "going through the discriminants".into());
        let is_discriminant = |&d: &i64| {
            let primes = small::factor(d);
            primes.len().is_multiple_of(2) && primes.iter().all(|&(_, exponent)| exponent == 1)
        };
        let curves = (2..=bound).filter(is_discriminant).flat_map(move |discriminant| {
            let levels = (1..=bound / discriminant).filter(move |&level| small::gcd(discriminant, level) == 1);
            levels.map(move |level| Curve::of_levels(discriminant, level))
        });
        Ok(curves.chain(candidates).flat_map(move |top| {
            progress::advance(top.discriminant as usize, highest as usize);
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
        let entries = curves.into_iter().map(|curve| CensusEntry {
            genus: ramification.genus(&curve.group),
            curve,
            star_genus,
            is_in_complete_list: self.max_level.is_none(),
        });
        entries.filter(|entry| self.genus.is_none_or(|wanted| wanted == entry.genus)).collect()
    }
}
