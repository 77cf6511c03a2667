//! Grammars that the first release took, though its markers and its table settled more than an LR(1)
//! conflict. Where it took an input, the tree is the one that it gave.

use crate::agreement::Subject;
use ll1_grammar::{Origin, Sets};
use ll1_oracle::bridge;
use ll1_rewrite::Rewritten;

/// Checks the tree of each input, with an action on every alternative.
#[track_caller]
fn keeps_trees(source: &str, trees: &[(&str, &str)]) -> Rewritten {
    let mut model = ll1_frontend::read(source.parse().unwrap()).expect(source).grammar;
    for alternative in model.alternatives.iter_mut() {
        alternative.has_action = model.rules[alternative.rule].origin == Origin::Written;
    }
    let rewritten = ll1_rewrite::rewrite(&model, &Sets::of(&model)).expect(source);
    let grammar = bridge::from_model(&model);
    let subject = Subject::new(&grammar, model, rewritten.machine.clone());
    for (input, tree) in trees {
        assert_eq!(subject.run(&grammar.tokens(input)).show(&grammar), *tree, "{source}");
    }
    rewritten
}

#[track_caller]
fn keeps_trees_with_a_warning(source: &str, trees: &[(&str, &str)]) {
    assert!(!keeps_trees(source, trees).hidden_conflicts.is_empty(), "no conflict is shown in {source}");
}

#[test]
fn a_marker_chooses_between_readings_that_parted_earlier() {
    keeps_trees_with_a_warning(
        r#"S = "b" "c" | #[prefer] "c" A "a"; A = "b" "b" S | "a" "a" B; B = "a" | ();"#,
        &[("c a a a a", "S(c A(a a B(a)) a)"), ("c b b c a a a a a", "S(c A(b b S(c A(a a B(a)) a)) a)")],
    );
}

#[test]
fn the_table_chooses_between_readings_that_parted_earlier() {
    keeps_trees_with_a_warning(
        r#"precedence { right "b" "a"; } S = "b" "b" | () | A "b"; A = () | "a" S;"#,
        &[("b", "S(A() b)"), ("a b b b", "S(A(a S(b b)) b)")],
    );
}

#[test]
fn a_rule_stops_at_a_token_that_follows_it_only_elsewhere() {
    keeps_trees_with_a_warning(
        r#"S = A; A = "d" A S | #[prefer] () | S "c" "c";"#,
        &[("", "S(A())"), ("c c", "S(A(S(A()) c c))")],
    );
    keeps_trees_with_a_warning(
        r#"S = #[prefer] () | B "d" | "d"; A = "e"; B = A S "d" | ();"#,
        &[("", "S()"), ("e d d", "S(B(A(e) S() d) d)")],
    );
    keeps_trees_with_a_warning(
        r#"precedence { left "d"; } S = "d" A S S | (); A = ();"#,
        &[("d", "S(d A() S() S())")],
    );
}

#[test]
fn precedence_counts_inside_the_rule_that_an_alternative_ends_with() {
    keeps_trees_with_a_warning(
        r#"precedence { right "a" "b"; } S = B | A "a" "a" | "a" A "b"; A = B | "a" "c"; B = "a" "b" S;"#,
        &[("a b a b a c a a a a", "S(B(a b S(A(B(a b S(A(a c) a a))) a a)))")],
    );
}

#[test]
fn a_marker_chooses_at_the_first_token() {
    keeps_trees_with_a_warning(
        r#"S = #[greedy] "a"? "x" | X | Y; X = "a" "c"; Y = "y" | "a" "c";"#,
        &[("a x", r#"S("a"?(a) x)"#), ("y", "S(Y(y))")],
    );
    keeps_trees_with_a_warning(
        r#"S = #[prefer] "a" "b" | X | Y; X = "a" "d" | "x"; Y = "a" "d" | "y";"#,
        &[("a b", "S(a b)"), ("x", "S(X(x))"), ("y", "S(Y(y))")],
    );
}

#[test]
fn a_hidden_conflict_keeps_no_other_rule_from_being_joined() {
    keeps_trees_with_a_warning(
        r#"S = "1" A | "2" C;
        A = #[prefer] "a" "b" | X | Y; X = "a" "d" | "x"; Y = "a" "d" | "y";
        C = "(" C ")" | V "=" V; V = "(" V ")" | "v";"#,
        &[("1 a b", "S(1 A(a b))"), ("2 ( ( v ) = v )", "S(2 C(( C(V(( V(v) )) = V(v)) )))")],
    );
}

#[test]
fn a_marker_waits_where_the_rival_only_ends_a_left_corner() {
    let rewritten = keeps_trees(
        r#"S = "d" A "a"; A = "d" | A "b" "x" | #[prefer] Twin "b" "y"; Twin = "d";"#,
        &[("d d b x a", "S(d A(A(d) b x) a)"), ("d d b y b x a", "S(d A(A(Twin(d) b y) b x) a)")],
    );
    assert!(rewritten.hidden_conflicts.is_empty() && rewritten.settlements.is_empty());
}

#[test]
fn a_marker_chooses_at_the_first_token_of_a_strict_grammar() {
    keeps_trees_with_a_warning(
        r#"#![strict] S = "b" | #[greedy] "b"? "e" "e";"#,
        &[("b e e", r#"S("b"?(b) e e)"#)],
    );
}

#[test]
fn the_table_comes_before_a_marker_beside_a_hidden_conflict() {
    keeps_trees_with_a_warning(
        r#"precedence { left "-"; } S = #[prefer] "a" E | X | Y; X = "a" "d" | "x"; Y = "a" "d" | "y";
        E = #[prefer] E "-" E | "n";"#,
        &[("a n - n - n", "S(a E(E(E(n) - E(n)) - E(n)))")],
    );
}

#[test]
fn a_way_that_the_table_leaves_no_token_has_no_conflict() {
    keeps_trees_with_a_warning(
        r#"precedence { left "a"; nonassoc "c"; nonassoc "d" "b"; }
        S = A "d" "d" "a" | "b" "a" "d" | "d" "a"; A = "c" "c" "c" B; B = B A | A "d" B | ();"#,
        &[("b a d", "S(b a d)"), ("c c c d d a", "S(A(c c c B()) d d a)")],
    );
}

#[test]
fn substitution_decides_what_waiting_gives_up_on() {
    let rewritten = keeps_trees(
        r#"S = "d" "b" S | A "d" "e" "x" | Twin "d" "e" "y"; A = "d" | A "d" | "a"; Twin = "d" | A "d" | "a";"#,
        &[("d d d e x", "S(A(A(d) d) d e x)"), ("a d d e y", "S(Twin(A(a) d) d e y)")],
    );
    assert!(rewritten.hidden_conflicts.is_empty());
}

#[test]
fn a_marker_loses_no_input_that_was_factored() {
    keeps_trees(
        r#"S = #[prefer] "d"+ | S "d" "b"+;"#,
        &[("d d b", r#"S(S("d"+("d"+() d)) d "b"+("b"+() b))"#)],
    );
    keeps_trees(r#"S = A "c" S A | "c"; A = #[prefer] () | "d";"#, &[("c c", "S(A() c S(c) A())")]);
}

#[test]
fn an_ambiguous_input_keeps_its_tree() {
    keeps_trees(
        r#"S = S S A | A A "e" "a"; A = #[prefer] ();"#,
        &[("e a e a e a", "S(S(S(A() A() e a) S(A() A() e a) A()) S(A() A() e a) A())")],
    );
}

#[test]
fn the_table_decides_what_was_factored_even_beside_a_marker() {
    let source = r#"precedence { left "d"; left "c"; }
        S = "c" "d" "e" | A "d" | "x" T; A = "c"; T = #[prefer] "y"+ | T "y" "b"+;"#;
    let model = ll1_frontend::read(source.parse().unwrap()).expect(source).grammar;
    let (grammar, rewritten) = (bridge::from_model(&model), bridge::compile(&model).expect(source));
    let verdict = Subject::new(&grammar, model, rewritten.machine).run(&grammar.tokens("c d e"));
    assert_eq!(verdict.show(&grammar), "at 2, expected end of input");
}

#[test]
fn a_conflict_that_nothing_cuts_off_stays_an_error() {
    for source in [
        r#"S = #[prefer] "a" "b" | X | Y; X = "a" "d" | "x"; Y = "a" "d" | "x";"#,
        r#"precedence { left "+"; } E = E "+" E | E "*" E | "n";"#,
    ] {
        let model = ll1_frontend::read(source.parse().unwrap()).expect(source).grammar;
        assert!(ll1_rewrite::rewrite(&model, &Sets::of(&model)).is_err(), "{source}");
    }
}
