//! The command on grammars with a predicate or a `#[try]`, which plain BNF cannot express.

use crate::{assert_fails, assert_holds, command, finish, output};

const ONE_TOKEN: &str = r#"ll1::grammar! { S = D+; D = "t" !"{" | "t" "{" "}" | "{" "}"; }"#;
const TWO_TOKENS: &str = r#"ll1::grammar! { S = ("n" "=" (!("n" "=") "n")*)*; }"#;
const TRIED: &str = r#"ll1::grammar! {
    S = #[try] "(" P ")" "=" | "(" E ")";
    P = "x" {} | "(" P ")" {};
    E = "x" {} | "(" E ")" {};
}"#;

#[test]
fn there_is_no_ll1_form_to_print() {
    for grammar in [ONE_TOKEN, TWO_TOKENS, TRIED] {
        assert_fails(&["transform", "-", "--to", "ll1"], grammar, 1, &["compiles, but", "`ll1 expand`"]);
    }
}

#[test]
fn the_report_draws_a_predicate_and_says_how_the_parser_decides() {
    let page = output(&["report", "-"], ONE_TOKEN);
    assert_holds(&page, &["LL(1) after rewriting, with its predicates.", "None is shown"]);
    let mut diagrams = page.split("<svg").skip(1).filter_map(|rest| rest.split("</svg>").next());
    assert!(diagrams.any(|diagram| diagram.contains("!&quot;{&quot;")), "{page}");
    for grammar in [TWO_TOKENS, TRIED] {
        assert_holds(&output(&["report", "-"], grammar), &["Its parser reads ahead"]);
    }
}

#[test]
fn classify_says_what_it_leaves_aside() {
    assert_holds(
        &output(&["classify", "-"], ONE_TOKEN),
        &["yes, predicates aside", "yes, with its predicates"],
    );
    assert_holds(&output(&["classify", "-"], TRIED), &["no, but it compiles"]);
}

#[test]
fn whatever_works_on_plain_rules_says_what_is_left_out() {
    let calls: [&[&str]; 6] = [
        &["sets", "-"],
        &["table", "-"],
        &["classify", "-"],
        &["transform", "-", "--to", "bnf"],
        &["transform", "-", "--to", "cnf"],
        &["parse", "-", "t", "--method", "lalr"],
    ];
    for call in calls {
        assert_holds(&finish(&mut command(call), ONE_TOKEN).errors, &["predicates are left out"]);
        assert_holds(&finish(&mut command(call), TRIED).errors, &["`#[try]` is left out"]);
    }
    assert_eq!(finish(&mut command(&["parse", "-", "t"]), ONE_TOKEN).errors, "");
}

#[test]
fn sentences_obey_predicates() {
    let grammar = r#"ll1::grammar! { S = !"a" Letter; Letter = "a" | "b"; }"#;
    assert_eq!(output(&["sentences", "-", "-n", "3"], grammar), "b\nb\nb\n");
}
