//! A canonical choice of signs: linear algebra over F_2.

/// Unknown signs, with conditions on their products. Of two conditions that conflict, the earlier one holds.
#[derive(Clone, Debug, Default)]
pub struct Signs {
    /// Sets of unknowns with distinct highest members, each with whether its product is -1.
    conditions: Vec<(u128, bool)>,
}

impl Signs {
    /// How many unknowns there can be.
    pub const UNKNOWNS: usize = u128::BITS as usize;

    /// What is left of a condition once the earlier ones are used.
    fn reduce(&self, condition: (u128, bool)) -> (u128, bool) {
        let step = |(set, is_negative): (u128, bool), &(known, sign): &(u128, bool)| {
            if set ^ known < set { (set ^ known, is_negative != sign) } else { (set, is_negative) }
        };
        self.conditions.iter().fold(condition, step)
    }

    /// Asks that a product of unknowns have a sign.
    pub fn prefer(&mut self, factors: impl IntoIterator<Item = usize>, is_negative: bool) {
        let condition = self.reduce((factors.into_iter().fold(0, |set, unknown| set ^ 1 << unknown), is_negative));
        if condition.0 != 0 {
            self.conditions.push(condition);
        }
    }

    /// Whether the conditions so far fix the product of two unknowns.
    pub fn decide(&self, [first, second]: [usize; 2]) -> bool {
        self.reduce((1 << first ^ 1 << second, false)).0 == 0
    }

    /// An unknown, in the solution whose free unknowns are 1.
    pub fn of(&self, unknown: usize) -> i64 {
        if self.reduce((1 << unknown, false)).1 { -1 } else { 1 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn earlier_conditions_hold_and_later_ones_yield() {
        let mut signs = Signs::default();
        signs.prefer([1, 2], true);
        signs.prefer([0, 1, 3, 3], true);
        signs.prefer([0, 2], true);
        assert_eq!([0, 1, 2, 3].map(|unknown| signs.of(unknown)), [1, -1, 1, 1]);
    }
}
