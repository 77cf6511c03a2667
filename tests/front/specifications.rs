//! What is said of a grammar that is copied from a specification, such as GraphQL's.

use crate::{analyze, headlines};

/// The first label, the notes and the helps of the grammar's only diagnostic.
fn explanation(grammar: &str) -> String {
    let [only] = &analyze(grammar).diagnostics[..] else { panic!("{grammar}\n{:#?}", headlines(grammar)) };
    let helps = only.fixes.iter().map(|fix| &fix.advice);
    let lines = [&only.labels[0].text].into_iter().chain(&only.notes).chain(helps);
    lines.cloned().collect::<Vec<_>>().join("\n")
}

#[test]
fn square_brackets_are_told_apart() {
    let parameters = "parameters are written in `< … >`, not `[ … ]`";
    let option = "an optional part is written `( … )?`, not `[ … ]`";
    for (grammar, headline) in [
        (r#"S = V[Const]; V = "v";"#, parameters),
        (r#"S = V[+In, ?Yield]; V = "v";"#, parameters),
        (r#"S = "s"; V[Const] = "v";"#, parameters),
        (r#"S = V [V]; V = "v";"#, option),
        (r#"S = "s"[V]; V = "v";"#, option),
        (r#"S = V["," V]; V = "v";"#, option),
        (r#"S = V[V V]; V = "v";"#, option),
        (r#"S = V[V+]; V = "v";"#, option),
        (r#"S = "s" [lookahead != "{"];"#, "a lookahead restriction is written `!X` or `&X`"),
    ] {
        assert_eq!(headlines(grammar), [headline], "{grammar}");
    }
}

#[test]
fn the_help_for_a_difference_is_a_grammar() {
    let with = |body: &str| format!(r#"lexer {{ Name = "[a-z]+"; }} #![contextual] S = {body};"#);
    let help = explanation(&with(r#"Name - "if""#));
    let pasted = help.rsplit('`').nth(1).unwrap();
    assert_eq!(pasted, r#"!("if" | "else") Name"#);
    assert_eq!(headlines(&with(pasted)), [""; 0]);
}

#[test]
fn a_predicate_of_something_nullable_is_a_warning() {
    let constant = |grammar: &str| {
        headlines(grammar).into_iter().filter(|headline| headline.ends_with("holds")).collect::<Vec<_>>()
    };
    assert_eq!(constant(r#"S = !() "a" | "b";"#), ["`!()` never holds"]);
    assert_eq!(constant(r#"S = &A "a"; A = "a"*;"#), ["`&A` always holds"]);
    // It explains the error that follows from it.
    assert_eq!(constant(r#"S = V+; V = "v" | !();"#), ["`!()` never holds"]);
    for grammar in
        [r#"S = &A ("a" | "b"); A = !"b";"#, r#"S = &A "a"; A = "a"+;"#, r#"#![allow(unused)] S = &() "a";"#]
    {
        assert_eq!(constant(grammar), [""; 0], "{grammar}");
    }
}

#[test]
fn an_alternative_that_a_predicate_rules_out_blames_it() {
    let said = explanation(r#"S = "a" | Never; Never = !"$" "$";"#);
    assert!(said.contains("a predicate rules it out"), "{said}");
}

#[test]
fn what_may_not_follow_a_token_is_an_error_token() {
    assert!(explanation(r#"lexer { N = "[0-9]+(?![a-z])"; } S = N;"#).contains("#[error("));
    let said = explanation(r#"lexer { N = "[0-9]+"; #[error("glued")] G = "[0-9]+[0-9a-z]"; } S = N;"#);
    assert!(said.contains("make them match different text") && !said.contains("contextual"), "{said}");
}
