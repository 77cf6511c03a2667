//! Runs the `ll1` command as its users do.

mod ambiguous;
mod bison;
mod compiled;
mod contextual;
mod files;
mod fix;
mod fmt;
mod other_tools;
mod read_ahead;
mod report;
mod rust;
mod steps;
mod surface;
mod textbook;

use std::io::Write;
use std::process::{Command, Stdio};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const LUA: &str = "examples/lua/grammar.rs";

struct Outcome {
    status: Option<i32>,
    output: String,
    errors: String,
}

/// The command, in the repository's root and with no terminal.
fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
    command
        .args(arguments)
        .current_dir(ROOT)
        .env("COLUMNS", "100")
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command.spawn().unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // The command may answer before it has read everything, or have no use for its input.
    std::thread::spawn(move || pipe.write_all(&input));
    let ended = child.wait_with_output().unwrap();
    let (output, errors) =
        (String::from_utf8(ended.stdout).unwrap(), String::from_utf8(ended.stderr).unwrap());
    Outcome { status: ended.status.code(), output, errors }
}

/// What a call that must succeed prints.
#[track_caller]
fn output(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let outcome = finish(&mut command(arguments), input);
    assert_eq!(outcome.status, Some(0), "{arguments:?}:\n{}", outcome.errors);
    outcome.output
}

#[track_caller]
fn json(arguments: &[&str], input: impl AsRef<[u8]>) -> serde_json::Value {
    serde_json::from_str(&output(&[arguments, &["--json"]].concat(), input)).unwrap()
}

/// Checks that a call ends with `status`, and says all of `parts`.
#[track_caller]
fn assert_fails(arguments: &[&str], input: &str, status: i32, parts: &[&str]) {
    let outcome = finish(&mut command(arguments), input);
    assert_eq!(outcome.status, Some(status), "{arguments:?}:\n{}", outcome.errors);
    assert_holds(&outcome.errors, parts);
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

/// The cells of each row of the tables in `text`, parted by ` | `.
fn rows(text: &str) -> Vec<String> {
    let cells = |line: &str| line.split('│').map(str::trim).collect::<Vec<&str>>().join(" | ");
    text.lines().filter(|line| line.contains(" │")).map(cells).collect()
}
