//! Class numbers, one at a time or by the thousand.

use super::QuadraticOrder;
use crate::error::Result;
use crate::pari;

/// Up to this size it is quicker to count reduced forms than to ask PARI.
const COUNTED: i64 = 10_000;

impl QuadraticOrder {
    /// The class number as a count of reduced forms, which assumes nothing and takes about |d| steps.
    pub fn counted_class_number(self) -> i64 {
        self.ideal_classes().count() as i64
    }

    pub fn class_number(self) -> Result<i64> {
        if -self.discriminant <= COUNTED {
            return Ok(self.counted_class_number());
        }
        pari::class_number(self.discriminant)
    }
}

/// The class numbers of all the discriminants down to a bound.
pub struct ClassNumberTable(Vec<u32>);

impl ClassNumberTable {
    /// Counts all reduced forms in one sweep, then removes the multiples of primitive ones.
    pub fn new(bound: usize) -> Self {
        let mut counts = vec![0u32; bound + 1];
        for a in 1..=(bound / 3).isqrt() {
            for b in 0..=a {
                let signs = if b == 0 || b == a { 1 } else { 2 };
                for (step, count) in counts.iter_mut().skip(4 * a * a - b * b).step_by(4 * a).enumerate() {
                    *count += if step == 0 { 1 } else { signs };
                }
            }
        }
        for size in 1..=bound / 4 {
            for factor in 2..=(bound / size).isqrt() {
                counts[size * factor * factor] -= counts[size];
            }
        }
        Self(counts)
    }

    pub fn get(&self, order: QuadraticOrder) -> i64 {
        self.0[-order.discriminant as usize].into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_table_and_pari_agree() {
        let table = ClassNumberTable::new(12_000);
        for order in QuadraticOrder::all().take(6000).step_by(7) {
            assert_eq!(order.class_number(), Ok(table.get(order)));
            assert_eq!(pari::class_number(order.discriminant), Ok(table.get(order)));
        }
    }
}
