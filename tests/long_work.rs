//! Work that is stopped, resumed, short of memory or watched.

mod support;

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use support::{PROGRAM, execute, output, shimura};

/// Runs the program on a file that holds some text, and gives its exit code and the text afterwards.
fn resumed(text: &str, arguments: &str) -> (i32, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let run = shimura(&format!("equation {arguments} --resume {}", file.path().display()));
    (run.code, std::fs::read_to_string(&file).unwrap())
}

#[test]
fn a_stopped_batch_resumes() {
    let labels = "6 9998 10 14 15";
    // A finished line is marked, to show that it is not computed again.
    let marked = shimura(&format!("equation {labels} --format json")).out.replacen("verified", "VERIFIED", 1);
    for cut in [marked.find("\"14\"").unwrap(), marked.find('\n').unwrap(), marked.len()] {
        assert_eq!(resumed(&marked[..cut], labels), (3, marked.clone()));
    }
    assert_eq!(resumed("my thesis", labels), (2, "my thesis".into()));
}

#[test]
fn a_resumed_batch_tries_again_what_was_refused_or_not_proved() {
    let refusal = include_str!("data/schema-1.jsonl").lines().last().unwrap().to_owned() + "\n";
    assert!(refusal.starts_with(r#"{"schema":1,"label":"91","error""#));
    let whole = refusal.clone() + &output("equation 6 91 --format json");
    assert_eq!(resumed(&refusal, "91 6"), (0, whole.clone()));
    assert_eq!(resumed(&whole, "91 6"), (0, whole.clone()));
    let proved = whole.clone() + &output("equation 91 6 --prove --format json");
    assert_eq!(resumed(&whole, "91 6 --prove"), (0, proved.clone()));
    assert_eq!(resumed(&proved, "91 6 --prove"), (0, proved.clone()));
}

#[test]
fn an_interrupt_leaves_whole_lines_and_a_closed_pipe_is_quiet() {
    let labels = output("list --max-level 5000 --star-genus 0").replace('\n', " ").repeat(8);
    for interrupt in [true, false] {
        let mut command = Command::new(PROGRAM);
        command.args(["equation", "--format", "json"]).args(labels.split_whitespace().rev());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut reader, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        reader.read_line(&mut text).unwrap();
        if interrupt {
            assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
            reader.read_to_string(&mut text).unwrap();
        }
        drop(reader);
        let end = child.wait_with_output().unwrap();
        assert_eq!((end.status.code(), end.stderr.len()), ((!interrupt).then_some(0), 0));
        assert!(
            text.ends_with('\n') && text.lines().all(|line| serde_json::from_str::<serde_json::Value>(line).is_ok())
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    for arguments in ["equation 6 10 14", "list --max-level 100", "info 6", "man"] {
        let run = execute(Command::new("sh").args(["-c", &format!("'{PROGRAM}' {arguments} > /dev/full")]), b"");
        assert!(run.code == 4 && run.err.contains("No space left"), "{arguments}: {}", run.err);
    }
}

#[cfg(target_os = "linux")]
fn limited(limit: &str, arguments: &str, input: &str) -> support::Run {
    execute(Command::new("sh").args(["-c", &format!("ulimit {limit}; exec '{PROGRAM}' {arguments}")]), input.as_bytes())
}

#[test]
#[cfg(target_os = "linux")]
fn work_that_will_not_fit_in_memory_is_refused() {
    let run = limited("-v 2000000", "equation 206 --digits 2000", "");
    assert!(run.code == 3 && run.err.contains("needs about") && run.err.contains("ulimit -v"), "{}", run.err);
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_allocation_loses_no_result() {
    let run = limited("-d 200000", "fibre 9999998 --prime 4999999 --format json", "");
    assert!(run.code == 3 && run.records()[0]["error"]["kind"] == "out-of-reach", "{}", run.err);
    assert!(run.err.contains("bytes were refused"), "{}", run.err);

    let huge = format!("{{\"label\":\"6\",\"model\":[{}0]}}\n", "0,".repeat(5_000_000));
    let run = limited(
        "-d 200000",
        "verify --file - --format json --jobs 1",
        &(output("equation 6 10 --format json") + &huge),
    );
    assert!(run.code == 3 && run.err.contains("bytes were refused"), "{}", run.err);
    assert_eq!(run.records().iter().filter(|record| record["verdict"] == "isomorphic").count(), 2);
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_shows_the_stage_of_a_long_command() {
    use std::fs::File;
    use std::os::fd::FromRawFd;
    use std::ptr::{null, null_mut};

    let [mut screen, mut terminal] = [0; 2];
    let size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the pointers are valid or null, and each new descriptor gets one owner.
    let [screen, terminal] = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut terminal, null_mut(), null(), &size), 0);
        [screen, terminal].map(|descriptor| File::from_raw_fd(descriptor))
    };
    // Nobody reads the list, so the command lasts until its stage has been seen.
    let mut child = Command::new(PROGRAM)
        .args(["list", "--max-level", "3000", "--quotients", "--format", "json"])
        .env("TERM", "xterm")
        .stdout(Stdio::piped())
        .stderr(terminal)
        .spawn()
        .unwrap();
    let (sender, shown) = std::sync::mpsc::channel();
    std::thread::spawn(move || BufReader::new(screen).split(b'%').try_for_each(|text| sender.send(text)));
    let shown = shown.recv_timeout(std::time::Duration::from_secs(120));
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());
    assert!(String::from_utf8_lossy(&shown.unwrap().unwrap()).contains("going through the discriminants, "));
}
