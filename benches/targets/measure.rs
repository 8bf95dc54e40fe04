//! The time and memory of whole processes.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

const PROGRAM: &str = env!("CARGO_BIN_EXE_shimura");

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub megabytes: f64,
}

#[expect(clippy::zombie_processes, reason = "wait4 reaps the child, and reports what it used")]
fn measure(command: &mut Command, input: &str, output: Stdio) -> Cost {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::piped()).stdout(output).spawn().expect("the command starts");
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

fn program(arguments: &str, input: &str, output: Stdio) -> Cost {
    measure(Command::new(PROGRAM).args(arguments.split(' ')), input, output)
}

/// The median of five runs of the program, or a single run if that takes over a second.
pub fn shimura(arguments: &str, input: &str) -> Cost {
    let run = || program(arguments, input, Stdio::null());
    let mut costs: Vec<Cost> = vec![run()];
    costs.extend((0..if costs[0].seconds < 1.0 { 4 } else { 0 }).map(|_| run()));
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    costs[costs.len() / 2]
}

/// One run of the program, and what it prints.
pub fn recorded(arguments: &str, input: &str) -> (Cost, String) {
    let file = tempfile::NamedTempFile::new().expect("there is a temporary folder");
    let cost = program(arguments, input, file.reopen().expect("the file exists").into());
    (cost, std::fs::read_to_string(&file).expect("it prints text"))
}

/// The label that takes longest, when each is given alone after some arguments.
pub fn slowest<'l>(arguments: &str, labels: impl Iterator<Item = &'l str>) -> (&'l str, Cost) {
    let costs = labels.map(|label| (label, shimura(&format!("{arguments} {label}"), "")));
    costs.max_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds)).expect("there is a label")
}

/// One run of a script in a stock gp.
pub fn gp(script: &str) -> Cost {
    let file = tempfile::NamedTempFile::new().expect("there is a temporary folder");
    std::fs::write(&file, script).expect("it has room");
    measure(Command::new("gp").args(["-q", "-f"]).arg(file.path()), "", Stdio::null())
}

/// One run of some calls after the scripts of the baseline, if any are named.
pub fn baseline(calls: &str) -> Option<Cost> {
    baseline_in("BASELINE", calls)
}

/// The same with the scripts that another environment variable names.
pub fn baseline_in(variable: &str, calls: &str) -> Option<Cost> {
    let scripts: String = std::env::var(variable).ok().filter(|paths| !paths.trim().is_empty())?;
    let options = ["-q", "-f", "-s", "1G", "-D", "recover=0"];
    let mut command = Command::new("gp");
    command.args(options).args(scripts.split_whitespace()).env("SHIMURA", PROGRAM);
    Some(measure(&mut command, calls, Stdio::null()))
}

pub fn output(arguments: &str) -> String {
    recorded(arguments, "").1
}

/// The labels, one a line, of the curves in a list whose genus and star genus are as wanted.
pub fn labels(arguments: &str, is_wanted: impl Fn(u64, u64) -> bool) -> String {
    let label = |line: &str| {
        let record: serde_json::Value = serde_json::from_str(line).expect("it prints JSON");
        is_wanted(record["genus"].as_u64()?, record["star_genus"].as_u64()?)
            .then(|| Some(format!("{}\n", record["label"].as_str()?)))?
    };
    output(&format!("list {arguments} --format json")).lines().filter_map(label).collect()
}

/// The proper quotients of genus at most 2.
pub fn low_quotients() -> String {
    let curves: String = (0..=2).map(|genus| output(&format!("list --quotients --genus {genus}"))).collect();
    curves.lines().filter(|label| label.contains('/')).map(|label| format!("{label}\n")).collect()
}

/// The 271 curves over a star line, or with " --quotients" all their quotients.
pub fn over_star_lines(options: &str) -> String {
    output(&format!("list --max-level 5000 --star-genus 0{options}"))
}
