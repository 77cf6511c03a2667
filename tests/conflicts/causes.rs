//! One cause gives one error, and every cause gives one.

use crate::common::{analyze, errors, grammar_in};
use crate::pasting::pasted;
use ll1_frontend::diagnostic::{Diagnostic, Extent};
use ll1_oracle::{Rng, random};
use std::collections::BTreeSet;

fn headlines(source: &str) -> Vec<String> {
    errors(&analyze(source)).iter().map(|error| error.headline.clone()).collect()
}

/// The source text of what each label of the only error underlines.
fn underlined(source: &str) -> Vec<&str> {
    let analysis = analyze(source);
    let [error] = errors(&analysis)[..] else { panic!("{:?}", headlines(source)) };
    let extents = error.labels.iter().map(|label| label.extent);
    extents.map(|(first, last)| &source[first.byte_range().start..last.byte_range().end]).collect()
}

fn mended(source: &str) -> String {
    pasted(source, &errors(&analyze(source))).expect("every error has a fix to paste")
}

fn lua() -> String {
    grammar_in(include_str!("../../examples/lua/grammar.rs")).to_owned()
}

#[test]
fn lua_without_its_marker_gets_it_back() {
    let broken = lua().replace("#[prefer] callee", "callee");
    assert_eq!(underlined(&broken), ["args", "stat*", "\"(\""]);
    assert_eq!(mended(&broken), lua());
}

#[test]
fn lua_without_a_precedence_line_gets_it_back_in_its_place() {
    let words = |source: &str| source.split_whitespace().map(String::from).collect::<Vec<String>>();
    for line in [r#"left "or";"#, r#"left "+" "-";"#, r#"right "^";"#] {
        let broken = lua().replace(line, "");
        let analysis = analyze(&broken);
        let [error] = errors(&analysis)[..] else { panic!("{line}") };
        assert_eq!(words(&pasted(&broken, &[error]).expect(line)), words(&lua()), "{line}");
    }
}

#[test]
fn what_precedence_settles_is_not_reported_beside_a_real_conflict() {
    for grammar in random::operator_grammars(9).take(25) {
        let sound = grammar.to_string();
        if headlines(&sound).is_empty() {
            let broken = format!(r#"{sound} pub Twice = "x" | "x";"#);
            assert_eq!(headlines(&broken), ["conflict: `Twice` has the same alternative twice"], "{broken}");
        }
    }
}

#[test]
fn a_strict_conflict_does_not_depend_on_spelling() {
    let looped = r#"#![strict] S = N "." "end"; N = "id" ("." "id")*;"#;
    let recursive = r#"#![strict] S = N "." "end"; N = "id" M; M = "." "id" M | ();"#;
    assert_eq!(underlined(looped), [r#"("." "id")*"#, r#"".""#]);
    assert_eq!(underlined(recursive), [r#"".""#, r#"".""#]);
    for source in [looped, recursive] {
        assert!(headlines(source)[0].starts_with("conflict: `.` can be part of"));
        assert_eq!(headlines(&source.replace("#![strict]", "")), [""; 0]);
    }
}

#[test]
fn a_strict_trailing_separator_is_one_conflict() {
    assert_eq!(underlined(r#"#![strict] L = "[" "x" ++ "," ","? "]";"#), [r#""x" ++ ",""#, r#"","?"#]);
}

#[test]
fn each_faulty_use_of_one_option_is_reported() {
    let source = r#"S = "1" "x"? ";" | "2" "x"? "x"* | "3" "x"? "x"*;"#;
    assert_eq!(mended(source), r#"S = "1" "x"? ";" | "2" #[greedy] "x"? "x"* | "3" #[greedy] "x"? "x"*;"#);
}

#[test]
fn mistakes_hidden_behind_others_in_one_rule_are_found() {
    let source = r#"#![strict] S = "a" "x" | "a" "y" | "a" "z" | "b" "x" | "b" "y" | "c" "d"? "d";"#;
    assert_eq!(headlines(source).len(), 3, "{:?}", headlines(source));
}

#[test]
fn a_conflict_with_only_enormous_examples_is_still_reported() {
    let doubling: String = (0..70).map(|level| format!("A{level} = A{0} A{0};", level + 1)).collect();
    let source = format!(r#"S = A0 | A0; {doubling} A70 = "x";"#);
    assert_eq!(underlined(&source), ["A0", "A0"]);
}

#[test]
fn a_long_example_is_cut_short() {
    let source = format!(r#"S = {} E; E = E "+" E | "n";"#, r#""word" "#.repeat(200));
    let analysis = analyze(&source);
    let note = &errors(&analysis)[0].notes[0];
    assert!(note.contains("1.  … word") && note.lines().all(|line| line.chars().count() < 200), "{note}");
}

#[test]
fn a_long_chain_of_wrapping_rules_is_shown_by_its_ends() {
    let notes = |source: &str| errors(&analyze(source))[0].notes.join("\n");
    let short = notes(r#"S = A+; A = B; B = C; C = "x" "x"?;"#);
    assert!(short.contains("A → B → C = "), "{short}");
    let long = notes(r#"S = A+; A = B; B = C; C = D; D = E; E = "x" "x"?;"#);
    assert!(long.contains("A → … → E = ") && !long.contains("B →"), "{long}");
}

#[test]
fn a_rule_is_not_blamed_for_the_conflict_of_another() {
    let sound = r#"S = P | "("; P = "(" D; D = "x" | D Q ")"; Q = "(" S | "a" A; A = "(" A ")" | Q"#;
    assert_eq!(headlines(&format!("{sound};")), [""; 0]);
    assert_eq!(
        headlines(&format!(r#"{sound} | "b" | "b";"#)),
        ["conflict: `A` has the same alternative twice"]
    );
}

#[test]
fn keywords_that_are_also_names_are_one_cause() {
    let source = r#"Type = "int" | "bool" | "str" | Name; Name = "x" | "int" | "bool" | "str";"#;
    assert_eq!(headlines(source).len(), 1);
    assert_eq!(headlines(&mended(source)), [""; 0]);
    assert!(
        mended(source).starts_with(r#"Type = #[prefer] "int" | #[prefer] "bool" | #[prefer] "str" | Name"#)
    );
}

#[test]
fn a_marker_is_offered_inside_a_group() {
    let rules = r#"Opt = "option" Name "="; Field = Name Name "="; Name = "x" | "option";"#;
    let source = format!("Body = (Field | Opt)*; {rules}");
    assert_eq!(mended(&source), format!("Body = (Field | #[prefer] Opt)*; {rules}"));
    assert_eq!(headlines(&mended(&source)), [""; 0]);
}

#[test]
fn a_marker_inside_a_group_is_offered_for_each_equal_group() {
    let source = r#"S = ("c" | "c" "<" | "<" "c") ";" T; T = ("c" | "c" "<" | "<" "c") T | "t";"#;
    assert_eq!(mended(source).matches(r#"("c" | #["#).count(), 2, "{}", mended(source));
    assert_eq!(headlines(&mended(source)), [""; 0]);
}

#[test]
fn a_conflict_inside_a_try_is_shown_inside_it() {
    let rules = r#"P = "[" P "]" | "x" { }; V = "[" V "]" | "x" { };"#;
    let source = format!(r#"S = #[try] A | V; A = P ":" "1" "2" | V "=" "1" "2"; {rules}"#);
    assert_eq!(underlined(&source)[..2], [r#"V "=" "1" "2""#, r#"P ":" "1" "2""#]);
    assert_eq!(headlines(&mended(&source)), [""; 0]);
}

#[test]
fn special_cases_of_one_alternative_each_win() {
    let source = r#"Value = Path | "-"? Float | Bool; Path = Name ("." Name)*;
        Float = Real | "1"; Real = Special; Special = Endless; Endless = "inf" | "nan";
        Bool = "true" | "false"; Name = "x" | "y" | "z" | "inf" | "nan" | "true" | "false";"#;
    assert!(!mended(source).contains("#[prefer] Path"), "{}", mended(source));
    assert_eq!(headlines(&mended(source)), [""; 0]);
}

/// The places that the errors of `source` underline first, as text.
fn blamed(source: &str) -> BTreeSet<(String, BTreeSet<&str>)> {
    let text = |(first, last): Extent| &source[first.byte_range().start..last.byte_range().end];
    let kind =
        |error: &Diagnostic| error.headline.split('`').step_by(2).last().unwrap_or_default().to_owned();
    let places = |error: &Diagnostic| error.labels.iter().take(2).map(|label| text(label.extent)).collect();
    errors(&analyze(source)).into_iter().map(|error| (kind(error), places(error))).collect()
}

#[test]
fn the_errors_hang_neither_on_the_order_of_rules_nor_on_other_rules() {
    let mut rules = vec![
        r#"pub S = "if" E S ("else" S)? | "let" L | "do" B | "go";"#,
        r#"E = E "+" E | E "*" E | "x";"#,
        r#"L = P "=" | V "!";"#,
        r#"P = "[" P "]" | "x";"#,
        r#"V = "[" V "]" | "x";"#,
        r#"B = "yes" | "no" | "yes";"#,
    ];
    let first = rules.join(" ");
    assert_eq!(blamed(&first).len(), 4, "{:?}", headlines(&first));
    rules.push(r#"pub Other = "(" Other* ")";"#);
    let mut rng = Rng::with_seed(1);
    for _ in 0..4 {
        rng.shuffle(&mut rules);
        assert_eq!(blamed(&rules.join(" ")), blamed(&first));
    }
}
