//! Running the program and gp.
#![allow(dead_code, reason = "each test file uses some of these")]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_shimura");

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn records(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn execute(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that refuses its input closes the pipe early.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run { code: output.status.code().unwrap_or(-1), out: text(&output.stdout), err: text(&output.stderr) }
}

pub fn shimura_with(arguments: &[&str], input: &[u8]) -> Run {
    execute(Command::new(PROGRAM).args(arguments), input)
}

/// Runs the program with arguments that are separated by spaces.
pub fn shimura(line: &str) -> Run {
    shimura_with(&line.split(' ').collect::<Vec<_>>(), b"")
}

/// The output of a run that must succeed.
pub fn output(line: &str) -> String {
    let run = shimura(line);
    assert_eq!(run.code, 0, "{line}: {}", run.err);
    run.out
}

/// With these settings glibc overwrites memory as it is freed, so a use after free in gp fails every time.
const STRICT_MALLOC: [(&str, &str); 2] =
    [("MALLOC_PERTURB_", "165"), ("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0")];

/// Runs a script as a file in a stock gp.
pub fn gp(script: &str) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    execute(Command::new("gp").args(["-q", "-f"]).arg(file.path()).env("SHIMURA", PROGRAM).envs(STRICT_MALLOC), b"")
}

/// Checks in gp that the CM points of some curves [D, N, W] lie on their models, and that their fields are canonical
/// subfields of the ring class fields. Gives the number of orbits that were put into the equations.
pub fn checked_cm_orbits(curves: &str, least_discriminant: i64) -> usize {
    let script = r#"
        count = 0;
        { foreach(curves, c,
          my(C = shimuraequation(c[1], c[2], c[3]), names = variables(C));
          forstep(d = -3, least, -1, if(d % 4 < 2, foreach(shimuracm(c[1], d, c[2], c[3]), orbit,
            my([field, P] = orbit);
            if(poldegree(field) <= 8, if(polredabs(field) != field
              || nfisincl(field, polcompositum(polclass(d, , 'a), 'a^2 - d, 2)) === 0,
                error("field")));
            if(P[1] === oo, next);
            if(if(names == [x], P[2]^2 + subst(C[2], x, P[1]) * P[2] - subst(C[1], x, P[1]),
                substvec(C, if(names[1] == x, [x, y1, y2], shimura_coordinates(#P)), P)) != 0, error("point"));
            count++)))) }
        print(count);"#;
    let settings = "default(recover, 0);\ndefault(parisizemax, 2^28);";
    let run = gp(&format!("{settings}\n{}curves = {curves}; least = {least_discriminant};{script}", output("gp")));
    assert_eq!(run.code, 0, "{}{}", run.out, run.err);
    run.out.trim().parse().unwrap()
}
