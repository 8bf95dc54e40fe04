//! The rows of the tables, and the targets that they must meet.

use crate::measure::Cost;

#[derive(Default)]
pub struct Report {
    pub has_missed: bool,
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn row(work: &str, cost: Cost) {
    println!("| {work} | {:.2} s | {:.0} MB |", cost.seconds, cost.megabytes);
}

impl Report {
    pub fn require(&mut self, is_met: bool, work: &str, target: &str) {
        if !is_met {
            eprintln!("MISSED: {work}: the target is {target}");
            self.has_missed = true;
        }
    }

    /// A row with a bound on its time, and perhaps on its memory.
    pub fn bounded(&mut self, work: &str, cost: Cost, seconds: f64, megabytes: Option<f64>) {
        row(work, cost);
        self.require(cost.seconds <= seconds, work, &format!("{seconds} s"));
        if let Some(most) = megabytes {
            self.require(cost.megabytes <= most, work, &format!("{most} MB"));
        }
    }
}
