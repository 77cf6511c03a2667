//! Shapes that real languages have, and that one token of lookahead does not decide as they are written.

use crate::agreement::Subject;
use ll1_grammar::Origin;
use ll1_oracle::{bridge, earley, lr};
use std::ops::Range;

#[test]
fn each_compiles_with_an_action_on_every_alternative() {
    for source in include_str!("shapes.txt").replace('\r', "").split("\n\n") {
        let mut model = ll1_frontend::read(source.parse().unwrap()).expect(source).grammar;
        for alternative in model.alternatives.iter_mut() {
            alternative.has_action = model.rules[alternative.rule].origin == Origin::Written;
        }
        let grammar = bridge::from_model(&model);
        Subject::compile(&grammar).expect(source).agrees_with(|input| earley::parse(&grammar, input));
    }
}

#[test]
fn the_rest_of_a_rule_is_given_the_values_and_spans_of_its_start() {
    ll1::grammar! {
        lexer { skip " "; Name = "[a-z]+"; }
        context spans: &mut Vec<Range<usize>>;

        Element: String
            = "<" name:Name flags:Name* "/" ">" { format!("{name}{flags:?}") }
            | "<" name:Name flags:Name* ">" children:Element* "<" "/" Name ">" {
                spans.extend([span!(), span!(name), span!(flags)]);
                format!("{name}{flags:?}({})", children.join(" "))
            };
    }

    let mut spans = Vec::new();
    let tree = parse_Element("<a><b x y><c/></b> <d></d></a>", &mut spans);
    assert_eq!(tree.unwrap(), r#"a[](b["x", "y"](c[]) d[]())"#);
    assert_eq!(spans, [3..18, 4..5, 6..9, 19..26, 20..21, 21..21, 0..30, 1..2, 2..2]);
}

#[test]
fn a_greedy_list_with_no_separator_goes_on_in_the_innermost_rule() {
    ll1::grammar! {
        Expr: String
            = "match" #[greedy] arms:("|" Expr)+ { format!("({})", arms.join(" ")) }
            | "x" { "x".into() };
    }

    assert_eq!(parse_Expr("match | x | match | x | x").unwrap(), "(x (x x))");
}

#[test]
fn a_list_that_nobody_uses_may_start_with_its_own_rule() {
    enum Token {
        Comma,
        Word,
    }
    ll1::grammar! { tokens Token; Line = Word (Words Comma)? Comma; Words = (Words Comma)? Word; }

    assert!(parse_Line([Token::Word, Token::Word, Token::Comma, Token::Comma]).is_ok());
    assert!(parse_Line([Token::Word, Token::Word, Token::Comma]).is_err());
}

/// The action of `List` must run before those of the last item, which only a missing `;` shows to be the
/// last.
#[test]
fn an_action_between_a_list_and_a_last_item_needs_reading_ahead() {
    let source = r#"Block = "{" List Item "}"; List = (Item ";")* {}; Item = "x" {} | Block;"#;
    let model = ll1_frontend::read(source.parse().unwrap()).expect(source).grammar;
    assert!(bridge::compile(&model).is_none());

    ll1::grammar! {
        context log: &mut String;

        Block = "{" List Item "}" { log.push('B') };
        List = #[try] (Item ";")* { log.push('L') };
        Item = "x" { log.push('x') } | Block;
    }

    let mut log = String::new();
    parse_Block("{ x; { x; x } }", &mut log).unwrap();
    assert_eq!(log, "xLxLxBB");
}

/// After `< a`, a `<` would choose `T` and then be refused: in the same function, or by the caller of a join.
#[test]
fn a_nonassoc_operator_that_is_refused_after_a_reduction_is_not_expected() {
    for rival in [r#""a""#, "U"] {
        let source = format!(
            r#"precedence {{ nonassoc "<"; }}
            S = A "<" "y" | A ";" | "<" T "<" "w" | "<" {rival} ("1" | "2" | "3");
            A = "<" T; T = "a"; U = "a";"#
        );
        let grammar =
            bridge::from_model(&ll1_frontend::read(source.parse().unwrap()).expect(&source).grammar);
        let input = grammar.tokens("< a a");
        assert_eq!(
            Subject::compile(&grammar).expect(&source).run(&input),
            lr::Yacc::new(&grammar).parse(&input)
        );
    }
}
