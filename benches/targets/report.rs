//! The rows of the tables, and the targets that they must meet.

use crate::measure::{self, Cost};

/// The program must be so many times as fast as the baseline.
const RATIO: f64 = 40.0;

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

    /// A row that compares the program, on one thread and without checks, with some calls of the baseline.
    pub fn against_baseline(&mut self, work: &str, arguments: &str, input: &str, calls: &str) {
        let arguments = format!("equation {arguments} --method p-adic --no-verify --format json --jobs 1");
        let ours = measure::shimura(&arguments, input).cpu_seconds;
        let Some(theirs) = measure::baseline(calls).map(|cost| cost.cpu_seconds) else {
            return println!("| {work} | {ours:.3} s | | |");
        };
        println!("| {work} | {ours:.3} s | {theirs:.1} s | {:.0} |", theirs / ours);
        self.require(theirs >= RATIO * ours, work, &format!("a ratio of {RATIO}"));
    }
}
