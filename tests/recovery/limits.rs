//! Error recovery takes linear time and bounded stack, and reports a bounded number of errors.
//!
//! The inputs are so long that quadratic work would not finish.

use ll1::ErrorKind;

ll1::grammar! {
    #![tree]
    #![max_depth = 50]

    lexer { skip r"\s+"; Id = "[a-z]+"; }
    precedence { right "^"; right "-"; }

    Program: usize = kept:Statement* { kept.iter().sum() };
    Statement: usize = Id "=" Expr ";" { 1 } | #[recover] { 0 };
    Expr = Expr "^" Expr | "-" Expr | "(" Expr ")" | Id "[" Expr "]" | Id;
}

/// How many statements are kept, and the kinds of the errors.
fn run(text: &str) -> (Option<usize>, Vec<ErrorKind>) {
    let ((kept, errors), (tree, tree_errors)) = (recover_Program(text), tree_Program(text));
    assert_eq!(tree.leaves().map(|leaf| leaf.text().len()).sum::<usize>(), text.len());
    let first = parse_Program(text).err();
    assert_eq!([errors.first(), tree_errors.first()], [first.as_ref(); 2]);
    assert!(tree_errors.len() <= 101);
    (kept, errors.iter().map(ll1::Error::kind).collect())
}

#[test]
fn a_million_stray_tokens_are_one_error() {
    assert_eq!(
        run(&format!("{} a = b; a = b;", "=".repeat(1_000_000))),
        (Some(2), vec![ErrorKind::UnexpectedToken])
    );
}

#[test]
fn unmatched_brackets_are_not_searched_again_and_again() {
    assert_eq!(run(&format!("a = b; {}", "[".repeat(200_000))), (Some(1), vec![ErrorKind::UnexpectedToken]));
}

#[test]
fn the_list_of_errors_is_capped_and_the_parse_goes_on() {
    let (kept, errors) = run(&"a = ; b = c;\n".repeat(10_000));
    assert_eq!((kept, errors.len()), (Some(10_000), 100));
}

#[test]
fn errors_above_a_long_chain_of_operators_do_not_walk_it() {
    let (kept, errors) = run(&format!("a = {}{} b; a = b;", "b^-".repeat(50_000), "b^b^b )^".repeat(5_000)));
    assert_eq!((kept, errors.len()), (Some(1), 100));
}

#[test]
fn too_deep_ends_the_parse_at_the_same_token_everywhere() {
    let nested = |depth: usize| format!("a = {}b{}; a = b;", "(".repeat(depth), ")".repeat(depth));
    let outcomes: Vec<_> = (40..60).map(|depth| run(&nested(depth))).collect();
    assert_eq!((&outcomes[0], &outcomes[19]), (&(Some(2), vec![]), &(None, vec![ErrorKind::TooDeep])));
    assert_eq!(
        recover_Program(&format!("{}{}", "a = ;".repeat(200), nested(100))).1[100].kind(),
        ErrorKind::TooDeep
    );
}

/// Repairs make the interpreter remember its moves, and it learns these at a shallow level.
#[test]
fn the_depth_limit_is_exact_after_many_repairs() {
    ll1::grammar! {
        #![tree]
        #![max_depth = 150]

        lexer { skip " "; }

        Lines = Line*;
        Line = Nest ";" | #[recover] {};
        Nest = "(" Nest ")" | "[" Nest "]" | "x";
    }
    let faults = "((x x)); (x;".repeat(20);
    let verdicts = (140..160).map(|depth| {
        let nested = format!("{}x{};", "(".repeat(depth), ")".repeat(depth));
        let wanted = parse_Lines(&nested).err().map(|error| error.span().start + faults.len());
        let text = format!("{faults}{nested}");
        for errors in [tree_Lines(&text).1, recover_Lines(&text).1] {
            let too_deep = errors.iter().find(|error| error.kind() == ErrorKind::TooDeep);
            assert_eq!(too_deep.map(|error| error.span().start), wanted, "{depth}");
        }
        wanted.is_some()
    });
    assert!((1..20).contains(&verdicts.filter(|&is_too_deep| is_too_deep).count()));
}
