//! Times the program against its targets, and prints the figures as Markdown tables: `make bench`.
//!
//! If the environment variable BASELINE names a GP script that defines `tower(D, N, p, digits)`, that script is timed
//! on the same work in the same run. A figure for the program is the median of several runs of the whole process.

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

const PROGRAM: &str = env!("CARGO_BIN_EXE_shimura");
const BARE: &str = "--method p-adic --no-verify --format json";

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    megabytes: f64,
}

#[expect(clippy::zombie_processes, reason = "wait4 reaps the child, and reports what it used")]
fn measure(command: &mut Command, input: &str) -> Cost {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().expect("the command starts");
    child.stdin.take().expect("it is piped").write_all(input.as_bytes()).expect("the command reads its input");
    let mut status: libc::c_int = 0;
    // SAFETY: rusage is plain data, and wait4 gets a child of this process and two valid pointers.
    let usage: libc::rusage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    assert_eq!(status, 0, "{command:?} failed");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let bytes = usage.ru_maxrss as f64 * if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Cost {
        seconds: start.elapsed().as_secs_f64(),
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        megabytes: bytes / 1e6,
    }
}

/// The median of five runs, or a single run if that is slow.
fn shimura(arguments: &str, input: &str) -> Cost {
    let run = || measure(Command::new(PROGRAM).args(arguments.split(' ')), input);
    let mut costs: Vec<Cost> = vec![run()];
    costs.extend((0..if costs[0].seconds < 5.0 { 4 } else { 0 }).map(|_| run()));
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    costs[costs.len() / 2]
}

fn output(arguments: &str) -> String {
    let output = Command::new(PROGRAM).args(arguments.split(' ')).output().expect("the program runs");
    String::from_utf8(output.stdout).expect("it prints text")
}

#[derive(Default)]
struct Report {
    has_missed: bool,
}

impl Report {
    fn verdict(&mut self, is_met: bool) -> &'static str {
        self.has_missed |= !is_met;
        if is_met { "met" } else { "MISSED" }
    }

    fn against_baseline(&mut self, curves: &str) {
        let baseline: Option<String> = std::env::var("BASELINE").ok().filter(|path| !path.is_empty());
        let call = |label: &str| {
            label.split_once('.').map_or(format!("tower({label}, 1);\n"), |(d, n)| format!("tower({d}, {n});\n"))
        };
        println!("| work | program, CPU | baseline, CPU | ratio | target 40 |\n|---|---|---|---|---|");
        for (work, arguments, input, calls) in [
            ("the 271 curves", "--from -", curves, curves.lines().map(call).collect::<String>()),
            ("D = 206 from 56 digits", "206 --digits 56", "", "tower(206, 1, 2, 56);\n".into()),
            ("D = 206 from 112 digits", "206 --digits 112", "", "tower(206, 1, 2, 112);\n".into()),
            ("D = 206 with p = 103", "206 --prime 103", "", "tower(206, 1, 103);\n".into()),
        ] {
            let ours = shimura(&format!("equation {arguments} {BARE} --jobs 1"), input).cpu_seconds;
            let gp = |script: &String| {
                measure(Command::new("gp").args(["-q", "-f", "-s", "1G", "-D", "recover=0", script]), &calls)
            };
            match baseline.as_ref().map(|script| gp(script).cpu_seconds) {
                Some(theirs) => println!(
                    "| {work} | {ours:.3} s | {theirs:.1} s | {:.0} | {} |",
                    theirs / ours,
                    self.verdict(theirs >= 40.0 * ours)
                ),
                None => println!("| {work} | {ours:.3} s | | | |"),
            }
        }
    }

    fn doubling(&mut self) {
        println!("\n| digits for D = 206 | CPU | memory | cost of doubling | target 8 |\n|---|---|---|---|---|");
        for digits in [62, 125, 250, 500] {
            let [half, cost] = [digits / 2, digits]
                .map(|digits| shimura(&format!("equation 206 --digits {digits} {BARE} --jobs 1"), ""));
            let ratio = cost.cpu_seconds / half.cpu_seconds;
            println!(
                "| {digits} | {:.3} s | {:.0} MB | {ratio:.1} | {} |",
                cost.cpu_seconds,
                cost.megabytes,
                self.verdict(ratio <= 8.0)
            );
        }
    }

    fn bounded(&mut self, work: &str, cost: Cost, seconds: f64, megabytes: Option<f64>) {
        let verdict = self.verdict(cost.seconds <= seconds && megabytes.is_none_or(|most| cost.megabytes <= most));
        let memory = megabytes.map_or(String::new(), |most| format!(", {most} MB"));
        println!("| {work} | {:.2} s | {:.0} MB | {seconds} s{memory}: {verdict} |", cost.seconds, cost.megabytes);
    }

    fn whole_commands(&mut self, curves: &str) {
        println!("\n| work | time | memory | target |\n|---|---|---|---|");
        self.bounded("`kurihara`", shimura("kurihara", ""), 1.0, Some(100.0));
        let page = include_str!("../docs/hyperelliptic-curves.md");
        let labels = page.lines().filter(|line| line.contains("^2 = ")).filter_map(|line| line.split(' ').nth(1));
        let costs = labels.map(|label| (label, shimura(&format!("equation {label}"), "")));
        let (label, slowest) = costs.max_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds)).expect("the page lists curves");
        self.bounded(&format!("the slowest hyperelliptic curve ({label}), checked"), slowest, 0.2, None);
        self.bounded("`equation 206`, checked", shimura("equation 206", ""), 0.2, None);
        let quotients = output("list --max-level 5000 --star-genus 0 --quotients");
        let work = format!("all {} quotients, checked, on two threads", quotients.lines().count());
        self.bounded(&work, shimura("equation --from - --format json --jobs 2", &quotients), 60.0, Some(300.0));
        // A fixed shuffle.
        let mut shuffled: Vec<(usize, &str)> =
            quotients.lines().enumerate().map(|(index, label)| (index * 7919 % 12_007, label)).collect();
        shuffled.sort_unstable();
        let shuffled: String = shuffled.into_iter().map(|(_, label)| format!("{label}\n")).collect();
        self.bounded(
            "the same, shuffled",
            shimura("equation --from - --format json --jobs 2", &shuffled),
            60.0,
            Some(300.0),
        );
        self.bounded(
            "`list --max-level 100000 --star-genus 2`",
            shimura("list --max-level 100000 --star-genus 2", ""),
            10.0,
            None,
        );
        for arguments in ["fibre 99998 --prime 2", "fibre 99998 --prime 49999", "fibre 99221 --prime 313"] {
            self.bounded(&format!("`{arguments}`"), shimura(arguments, ""), 5.0, None);
        }
        let [one, two] = [1, 2].map(|jobs| shimura(&format!("equation --from - {BARE} --jobs {jobs}"), curves).seconds);
        println!(
            "| the 271 curves on two threads | {two:.2} s | | {:.2} times as fast as on one; 1.6: {} |",
            one / two,
            self.verdict(one >= 1.6 * two)
        );
    }
}

fn large_inputs() {
    println!("\n| large input | size | time | memory |\n|---|---|---|---|");
    for (arguments, size) in [
        ("fibre 9998 --prime 2", "1,250 nodes"),
        ("fibre 99998 --prime 2", "12,500 nodes"),
        ("fibre 999958 --prime 2", "125,000 nodes"),
        ("list --max-level 1000000 --star-genus 2", "the limit"),
        ("info 999999986", "near the limit"),
        ("equation 206 --digits 1000", "half the limit"),
        ("cm 206/star --disc -9299", "degree 50"),
        ("cm 39 --disc -5023", "two orbits of degree 50"),
        ("cm 6/star --disc -33571", "degree 50, coefficients of 965 digits"),
    ] {
        let cost = shimura(arguments, "");
        println!("| `{arguments}` | {size} | {:.2} s | {:.0} MB |", cost.seconds, cost.megabytes);
    }
}

fn main() -> ExitCode {
    let (mut report, curves) = (Report::default(), output("list --max-level 5000 --star-genus 0"));
    report.against_baseline(&curves);
    report.doubling();
    report.whole_commands(&curves);
    large_inputs();
    ExitCode::from(u8::from(report.has_missed))
}
