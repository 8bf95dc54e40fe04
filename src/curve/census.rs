//! All the curves up to a level, selected by genus.

use super::Curve;
use super::genus::Ramification;
use crate::arith::small;
use crate::error::{Result, fail};
use crate::limits;
use crate::quadratic::class_numbers::ClassNumberTable;
use crate::quaternion::atkin_lehner::Subgroup;

/// Which curves to list.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    /// The bound on DN.
    pub max_level: i64,
    pub star_genus: Option<usize>,
    pub genus: Option<usize>,
    /// Whether every W is listed, or only the trivial one.
    pub quotients: bool,
}

/// A curve of a census.
#[derive(Clone, Debug)]
pub struct Entry {
    pub curve: Curve,
    pub genus: usize,
    pub star_genus: usize,
}

impl Census {
    /// The curves by increasing D, then N, then W.
    pub fn entries(self) -> Result<impl Iterator<Item = Entry>> {
        if self.max_level > limits::LISTED_LEVEL {
            fail!(OutOfReach, "the bound on DN is above the limit of {} for a list", limits::LISTED_LEVEL);
        }
        let table = ClassNumberTable::new(4 * self.max_level.max(1) as usize);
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
            let ramification = Ramification::with_class_numbers(&top, |order| Ok(table.get(order)));
            self.select(top, &ramification.expect("the table has every class number"))
        }))
    }

    fn select(self, top: Curve, ramification: &Ramification) -> Vec<Entry> {
        let star_genus = ramification.star_genus();
        // No quotient has a lower genus than the star curve.
        if self.star_genus.is_some_and(|wanted| wanted != star_genus)
            || self.genus.is_some_and(|wanted| wanted < star_genus)
        {
            return Vec::new();
        }
        let curves = if self.quotients { top.quotients() } else { vec![top] };
        let entries =
            curves.into_iter().map(|curve| Entry { genus: ramification.genus(&curve.group), curve, star_genus });
        entries.filter(|entry| self.genus.is_none_or(|wanted| wanted == entry.genus)).collect()
    }
}
