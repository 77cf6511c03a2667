//! No marker loses input in silence, and no advice does.

use crate::audit::lost_sentence;
use crate::common::{analyze, errors};
use crate::pasting::{cure, pasted, warns_of_lost_input};
use ll1_driver::messages::{Listing, render};

const LEXER: &str = r#"lexer { skip " +"; Id = "[a-z]+"; }"#;

/// The grammar with a lexer for `Id`.
fn with_names(rules: &str) -> String {
    format!("{LEXER}\n{rules}")
}

/// The whole text of each error and warning.
fn messages(source: &str) -> Vec<String> {
    let listing = Listing::of(&source.parse().unwrap());
    analyze(source).diagnostics.iter().map(|diagnostic| render::message(diagnostic, &listing)).collect()
}

#[track_caller]
fn only_message(source: &str) -> String {
    let mut messages = messages(source);
    assert_eq!(messages.len(), 1, "{}", messages.join("\n\n"));
    messages.remove(0)
}

/// `source` with the cure of its only error, which must leave no warning and no short sentence behind.
#[track_caller]
fn cured_without_loss(source: &str) -> String {
    let (message, analysis) = (only_message(source), analyze(source));
    assert!(cure(errors(&analysis)[0]).is_some_and(|cure| cure.is_lossless), "{message}");
    let cured = pasted(source, &errors(&analysis)).unwrap();
    assert_eq!(messages(&cured), [""; 0]);
    assert_eq!(lost_sentence(&analyze(&cured), 8), None, "{cured}");
    cured
}

const RECORDS: &str = r#"precedence { left "+"; }
    E = E "+" E | Id | Id "{" Id ** "," "}" | "if" E "{" E "}";"#;

#[test]
fn a_cure_that_loses_a_sentence_shows_it() {
    let message = only_message(&with_names(RECORDS));
    assert!(message.contains("refuses some valid input, such as `if a { a }`"), "{message}");
}

#[test]
fn a_marker_that_loses_a_sentence_shows_it_at_every_build() {
    let source = with_names(&RECORDS.replace(r#"Id "{""#, r#"#[prefer] Id "{""#));
    assert!(analyze(&source).machine.is_some());
    let message = only_message(&source);
    assert!(message.starts_with("this `#[prefer]` makes") && message.contains("if a • { a }"), "{message}");
}

#[test]
fn only_its_own_lint_silences_a_lost_sentence() {
    let warns =
        |attribute: &str| warns_of_lost_input(&analyze(&format!(r#"{attribute} S = #[greedy] "a"* "a";"#)));
    for silent in ["#[allow(lost_input)]", "#![allow(lost_input)]", "#[allow(unused, lost_input)]"] {
        assert!(!warns(silent), "{silent}");
    }
    for loud in ["", "#[allow(unused)]", "#![allow(unused)]", r#"#[allow(lost_input)] pub T = "t"; pub"#] {
        assert!(warns(loud), "{loud}");
    }
}

#[test]
fn a_harmless_marker_is_not_blamed_for_what_another_loses() {
    let source = r#"S = "if" S #[greedy] ("else" S)? | "go" | L; L = "[" #[greedy] "a"* "a" "]";"#;
    let message = only_message(source);
    assert!(message.contains("[ • a ]") && message.contains("the rule `L`"), "{message}");
}

#[test]
fn equal_markers_in_two_rules_are_told_apart() {
    let source = r#"S = A+ ";" | B; A = "x" #[greedy] "x"*; B = "b" #[greedy] "x"* "x";"#;
    assert!(only_message(source).contains("the rule `B`"));
}

#[test]
fn what_nonassoc_forbids_is_not_lost() {
    let source = r#"precedence { nonassoc "<"; } S = "if" S #[greedy] ("else" S)? | E; E = E "<" E | "x";"#;
    assert_eq!(messages(source), [""; 0]);
}

#[test]
fn an_operator_in_the_middle_of_another_gets_the_advice_of_a_narrower_rule() {
    let rules =
        r#"precedence { left "and"; left "between"; } E = #[prefer] E "and" E | E "between" E "and" E | Id;"#;
    let message = only_message(&with_names(rules));
    assert!(
        message.contains("a between a") && message.contains(r#"`E` before `"and"`, use a narrower"#),
        "{message}"
    );
}

#[test]
fn a_conflict_that_a_marker_hides_is_shown_with_the_sentence_that_it_loses() {
    let source = with_names(
        r##"S = "call" N ("." Id)* | "field" F; N = Id | #[prefer] Id "." Id;
        F = K "[" E "]" Id | N "[" T "]";
        K = Id | "_"; E = Id | "(" E ")" | "#" K; T = Id | "(" T ")";"##,
    );
    assert!(analyze(&source).machine.is_some());
    let message = only_message(&source);
    assert!(message.starts_with("a `#[prefer]` hides this conflict: `F` cannot choose"), "{message}");
    assert!(message.contains("refuses it\n") && message.contains("field a • [ a ] a\n"), "{message}");
}

#[test]
fn a_conflict_that_the_table_hides_can_be_allowed() {
    let rules = r#"precedence { left "d"; } S = "d" S S | ();"#;
    assert!(only_message(rules).starts_with("the precedence table hides this conflict"));
    assert!(analyze(&format!("#![allow(lost_input)] {rules}")).diagnostics.is_empty());
}

#[test]
fn a_hidden_conflict_comes_with_a_sentence_that_is_lost_elsewhere() {
    let source = r#"S = () {} | "a" A {} | #[prefer] "c" A S A {}; A = "c" {} | "a" "c" "a" {};"#;
    let message = &messages(source)[0];
    assert!(message.contains("the grammar allows `c c c`, but the parser goes another way"), "{message}");
}

#[test]
fn a_block_that_is_a_statement_or_a_value_gets_a_marker() {
    let rules =
        r#"Block = "{" Stmt* E? "}"; Stmt = E ";" | Braced; Braced = Block | "if" E Block; E = Braced | Id;"#;
    assert!(cured_without_loss(&with_names(rules)).contains(r#"Stmt = E ";" | #[prefer] Braced;"#));
}

#[test]
fn a_choice_inside_a_group_gets_a_marker() {
    let cured = cured_without_loss(r#"T = ("c" | "c" "<" | "<" "c") T | "t";"#);
    assert_eq!(cured, r#"T = ("c" | #[prefer] "c" "<" | "<" "c") T | "t";"#);
}

#[test]
fn a_marker_comes_before_a_removal_which_says_how_the_tree_changes() {
    let source =
        with_names(r#"precedence { right "is" "not"; } E = E "is" E | E "is" "not" E | "not" E | Id;"#);
    assert!(cured_without_loss(&source).contains(r#"#[prefer] E "is" "not" E"#));
    let message = only_message(&source);
    let (_, removal) = message.split_once(r#"help: or remove `E "is" "not" E`"#).expect(&message);
    assert!(removal.contains("gets a tree like reading 1"), "{message}");
}

#[test]
fn names_that_may_be_types_are_read_ahead() {
    let rules =
        r#"Params = "(" Decl ++ "," ")"; Decl = Names? Type; Names = Id ("," Id)*; Type = Id | "*" Type;"#;
    assert!(cured_without_loss(&with_names(rules)).contains("#[try]"));
}

#[test]
fn a_lambda_is_read_ahead_and_the_message_says_what_that_costs() {
    let source =
        with_names(r#"E = "(" Param ** "," ")" "=>" E | "(" E ** "," ")" | Id; Param = Id (":" Id)?;"#);
    assert!(cured_without_loss(&source).contains(r#"E = #[try] "(" Param"#));
    assert!(only_message(&source).contains("reads that part twice"));
}

#[test]
fn a_scheme_is_read_ahead_and_no_other_advice_is_given() {
    let source = r#"A = "a"+ ":" | ("a" | "b")+;"#;
    assert_eq!(cured_without_loss(source), r#"A = #[try] "a"+ ":" | ("a" | "b")+;"#);
    assert_eq!(only_message(source).matches("help:").count(), 1);
}

#[test]
fn a_left_recursive_try_ends_before_a_token_that_could_continue_it() {
    let analysis = analyze(r#"S = "e" A A | "c" "b" "b"; A = #[try] A S A A | "e" | "a";"#);
    assert_eq!(lost_sentence(&analysis, 8), None);
}

#[test]
fn a_try_comes_before_one_that_it_starts_with() {
    let source = r#"pub For = Names "=" "range" | #[try] Start ";" | Values "!";
        Start = Names "=" Values;"#;
    let rules =
        r#"Names = #[try] Name ++ "," { }; Name = "x" { }; Values = Value ++ "," { }; Value = "x" { };"#;
    for source in [format!("{source} {rules}"), format!("{rules} {source}")] {
        let analysis = analyze(&source);
        assert_eq!(lost_sentence(&analysis, 8), None, "{source}");
    }
}

#[test]
fn a_table_that_loses_a_sentence_shows_it() {
    let source = r#"S = S "a" S | () | B; B = "d" | C "b" "b" S; C = "c" | "b" B;"#;
    let message = messages(source).remove(0);
    assert!(
        message.contains("if the parser may refuse some valid input, such as `b c b b b b`"),
        "{message}"
    );
    assert!(cure(errors(&analyze(source))[0]).is_some_and(|table| !table.is_lossless));
}

#[test]
fn a_loss_is_found_where_it_only_makes_a_try_fail() {
    let source = r#"pub S = "e" "a" "e" | B | #[prefer] (); A = S | #[try] "a" "e" S B;
        B = D | A "a" C "d"; C = "b" | D "d" | (); D = ();"#;
    let message = only_message(source);
    assert!(message.contains("may refuse some valid input, such as `a e a d`"), "{message}");
}

#[test]
fn a_loss_is_found_in_any_alternative_that_shifts_the_token() {
    let source = r#"S = A "b" | #[try] "e" | "a" "c" A "d"; A = S "d" | "e" A "b" "b" | "e";"#;
    let message = only_message(source);
    assert!(message.starts_with("this `#[try]` makes") && message.contains("a c • e d"), "{message}");
}

#[test]
fn a_loss_is_found_where_an_alternative_shifts_the_token_twice() {
    let message = only_message(r#"S = A B | (); A = #[prefer] "b" | "b" "b" S | "a" "e"; B = A | "e" "a";"#);
    assert!(message.starts_with("this `#[prefer]` makes") && message.contains("b • b "), "{message}");
}

#[test]
fn a_try_that_loses_a_sentence_shows_it() {
    let message = only_message(r#"M = #[try] "a" M "a" | ();"#);
    assert!(message.starts_with("this `#[try]` makes the parser refuse"), "{message}");
}
