//! The manual says what the program does.

#[allow(dead_code, reason = "the example has its own main")]
#[path = "../examples/hyperelliptic.rs"]
mod hyperelliptic;
mod support;

use std::path::Path;
use std::process::Command;

use support::{PROGRAM, execute, output};

/// The README, and every page of the manual.
fn pages() -> Vec<String> {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap();
    let names = folder.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    names.filter(|name| name.ends_with(".md")).chain(["README.md".into()]).map(|name| read(&name)).collect()
}

fn read(page: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(page)).unwrap()
}

/// Whether the shown lines are the printed ones, where a line `...` stands for any number of lines.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [gap, rest @ ..] if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

#[test]
fn the_commands_in_the_manual_print_what_it_shows() {
    let folder = tempfile::tempdir().unwrap();
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for page in pages() {
        let blocks = page.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let lines: Vec<&str> = example.trim_end().lines().collect();
            // `make run` builds the program and then runs this; `make test` is running now.
            let command = match lines[0] {
                "make run" => "shimura kurihara",
                "make test" => continue,
                command => command,
            };
            let mut shell = Command::new("sh");
            let run = execute(
                shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", &path).current_dir(&folder),
                b"",
            );
            assert!(matches(&lines[1..], &run.out.lines().collect::<Vec<_>>()), "$ {command}\n{}", run.out);
            commands += 1;
        }
    }
    assert!(commands > 15 && read("Makefile").contains("$(SHIMURA) kurihara"));
    assert!(!matches(&["a", "...", "c"], &["a", "b"]));
}

#[test]
fn the_generated_pages_are_current() {
    let page = hyperelliptic::page();
    assert!(page.starts_with("# The 43 hyperelliptic"));
    assert_eq!(read("docs/hyperelliptic-curves.md"), page, "run make pages");
    // Coordinates depend on the platform's floating point, so only the drawn labels are compared.
    let labels =
        |svg: &str| svg.split("</text>").map(|part| part.rsplit('>').next().unwrap().to_owned()).collect::<Vec<_>>();
    assert_eq!(
        labels(&read("docs/fibre-55.svg")),
        labels(&output("fibre 55 --prime 5 --format svg")),
        "run make pages"
    );
}
