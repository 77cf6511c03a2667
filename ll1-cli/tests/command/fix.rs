//! `ll1 check --fix`.

use crate::{Outcome, command, finish};
use std::fs;
use std::path::Path;

/// What the command says of a file with these bytes, and what it leaves in the file.
fn fix(name: &str, contents: impl AsRef<[u8]>) -> (Outcome, Vec<u8>) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, contents).unwrap();
    let outcome = finish(&mut command(&["check", "--fix", path.to_str().unwrap()]), "");
    (outcome, fs::read(path).unwrap())
}

const FAULTY: &str = r#"ll1::grammar! {
    /// A statement, à la Pascal.
    pub Stmt = "if" Expr Stmt ("else" Stmt)? | "go";
    Expr = Expr "+" Expr | Expr "*" Expr | "x";
}
"#;

const CURED: &str = r#"ll1::grammar! {
    precedence {
        left "+";
        left "*";
    }

    /// A statement, à la Pascal.
    pub Stmt = "if" Expr Stmt #[greedy] ("else" Stmt)? | "go";
    Expr = Expr "+" Expr | Expr "*" Expr | "x";
}
"#;

#[test]
fn a_table_and_a_marker_are_written_into_the_file() {
    let (outcome, written) = fix("lossless.rs", FAULTY);
    assert_eq!(String::from_utf8(written).unwrap(), CURED);
    assert_eq!((outcome.status, outcome.output.matches("cured conflict").count()), (Some(0), 2));
}

#[test]
fn line_endings_and_the_byte_order_mark_are_kept() {
    let windows = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    assert_eq!(String::from_utf8(fix("windows.rs", windows(FAULTY)).1).unwrap(), windows(CURED));
}

#[test]
fn a_textbook_grammar_is_cured_in_its_own_notation() {
    let (outcome, written) = fix("textbook.txt", "E -> E + E | n\n");
    assert_eq!((outcome.status, &written[..]), (Some(0), &b"%left +\n\nE -> E + E | n\n"[..]));
}

#[test]
fn a_cure_that_loses_input_is_only_listed() {
    let grammar = r#"ll1::grammar! { pub M = "a" M "a" | (); pub S = "if" S ("else" S)? | "go"; }"#;
    let (outcome, written) = fix("lossy.rs", grammar);
    assert_eq!(String::from_utf8(written).unwrap(), grammar.replace("S (", "S #[greedy] ("));
    assert_eq!((outcome.status, outcome.errors.matches("error: conflict").count()), (Some(1), 1));
    assert!(outcome.errors.contains("refuses some valid input"), "{}", outcome.errors);
}

#[test]
fn a_table_that_loses_input_is_only_listed() {
    let grammar = "S -> S a S | eps | B\nB -> d | C b b S\nC -> c | b B\n";
    let (outcome, written) = fix("lossy_table.txt", grammar);
    assert!(written == grammar.as_bytes() && outcome.errors.contains("may refuse"), "{}", outcome.errors);
}

#[test]
fn cures_that_lose_input_together_are_taken_back() {
    let grammar =
        r#"ll1::grammar! { pub S = "a" A ++ "c" "e" A | "a" (A "a" B)* S S; A = (); B = () | "a"; }"#;
    let (outcome, written) = fix("together.rs", grammar);
    assert!(outcome.output.contains("its own loses input"), "{}", outcome.output);
    assert_eq!((outcome.status, String::from_utf8(written).unwrap()), (Some(1), grammar.to_owned()));
}

#[test]
fn what_cannot_be_written_back_is_refused() {
    let latin1 = b"E -> E + E | \xE9\n";
    let (outcome, written) = fix("latin1.txt", latin1);
    assert!(outcome.errors.contains("is not UTF-8") && written == latin1, "{}", outcome.errors);
    assert_eq!(finish(&mut command(&["check", "--fix", "-"]), "E -> n").status, Some(2));
}
