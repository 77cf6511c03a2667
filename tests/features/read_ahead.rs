//! `#[try]`, `&X` and `!X`, in all three entry points.

use crate::support::{compile_errors, failure, on_small_stack};
use ll1::ErrorKind;
use std::cell::Cell;
use std::rc::Rc;

ll1::grammar! {
    #![tree]
    #![allow(unused)]
    lexer { skip " +"; Name = "[a-z]+"; }
    context log: &mut Vec<String>;

    pub Lines: Vec<String> = (Expr ";")*;
    pub Expr: String
        = #[try] "(" params:Param ** "," ")" "=>" body:Expr { format!("fn {params:?} {body}") }
        | "(" items:Expr ** "," ")" { format!("<{}>", items.join(" ")) }
        | name:Name { log.push(format!("use {name}")); name.into() }
        | #[recover] { "?".into() };
    Param: &str = name:Name (":" Name)? { log.push(format!("bind {name}")); name };
}

#[test]
fn only_the_actions_of_the_alternative_taken_run() {
    let mut log = Vec::new();
    assert_eq!(parse_Expr("((a, b) => (c), (d))", &mut log).unwrap(), r#"<fn ["a", "b"] <c> <d>>"#);
    assert_eq!(log, ["bind a", "bind b", "use c", "use d"]);
    let mut again = Vec::new();
    assert!(recover_Expr("((a, b) => (c), (d))", &mut again).1.is_empty());
    assert_eq!(again, log);
}

#[test]
fn an_error_stands_where_any_reading_got_furthest() {
    for (input, span, expected) in [
        ("(a: t, b", 8..8, r#"":" "," ")""#),
        ("(a: t) x", 7..8, r#""=>""#),
        ("(a) x", 4..5, r#""=>" end of input"#),
        ("(a, (b) ;", 8..9, r#""," ")" "=>""#),
        ("(a, ;", 4..5, r#"Name "(""#),
    ] {
        let error = parse_Expr(input, &mut Vec::new()).unwrap_err();
        let sorted = |words: &str| {
            Vec::from_iter(words.split(' ').collect::<std::collections::BTreeSet<_>>()).join(" ")
        };
        assert_eq!((error.span(), sorted(&error.expected().join(" "))), (span, sorted(expected)), "{input}");
        assert_eq!(recover_Expr(input, &mut Vec::new()).1[0], error, "{input}");
        assert_eq!(tree_Expr(input).1[0], error, "{input}");
    }
}

#[test]
fn recovery_repairs_the_reading_that_got_furthest() {
    let input = "a; (x: t, y: u => z; b;";
    let (values, errors) = recover_Lines(input, &mut Vec::new());
    assert_eq!((values.map(|it| it.len()), errors.len()), (Some(3), 1));
    let (tree, errors) = tree_Lines(input);
    assert_eq!(
        (tree.root().descendants().filter(|node| node.name() == "Param").count(), errors.len()),
        (2, 1)
    );
}

#[test]
fn several_are_tried_in_the_order_written() {
    ll1::grammar! {
        #![allow(unused)]
        S: u8 = #[try] A+ "x"? { 1 } | #[try] B+ "y"? { 2 } | C+ "z"? { 3 };
        A = "a" {}; B = "a" {}; C = "a" {};
    }
    assert_eq!(["a a", "a a x", "a a y", "a a z"].map(parse_S), [Ok(1), Ok(1), Ok(2), Ok(3)]);
}

#[test]
fn options_and_lists_can_be_tried() {
    ll1::grammar! {
        #![allow(unused)]
        lexer { skip " +"; Id = "[a-z]+"; }
        pub Field: (usize, &str) = #[try] names:Names? ty:Type { (names.unwrap_or(0), ty) };
        pub Path: (usize, usize) = "/" dirs:#[try] (Word+ "/")* file:Type+ { (dirs.len(), file.len()) };
        Names: usize = names:Word ++ "," { names.len() };
        Word: &str = word:Id { word };
        Type: &str = name:Id { name };
    }
    assert_eq!(["t", "a t", "a, b t"].map(parse_Field), [Ok((0, "t")), Ok((1, "t")), Ok((2, "t"))]);
    assert_eq!(parse_Path("/ a b / c / d e f"), Ok((2, 3)));
}

#[test]
fn an_operator_can_be_tried() {
    ll1::grammar! {
        #![allow(unused)]
        lexer { skip " +"; Id = "[a-z]+"; }
        precedence { left "<" ">"; left "+"; }
        E: String = a:E op:("<" | ">") b:E { format!("({a}{op}{b})") } | a:E "+" b:E { format!("({a}+{b})") } | Call;
        Call: String = #[try] f:Call "<" t:Type ">" "(" ")" { format!("{f}[{t}]") } | name:Id { name.into() };
        Type: String = name:Id inner:("<" Type ">")? { format!("{name}{}", inner.unwrap_or_default()) };
    }
    assert_eq!(
        ["a + f<t<u>>() < b", "a < b > c"].map(|it| parse_E(it).unwrap()),
        ["((a+f[tu])<b)", "((a<b)>c)"]
    );
}

#[test]
fn a_predicate_on_one_token_reads_nothing() {
    ll1::grammar! {
        #[allow(unused)]
        pub Runs: (usize, bool) = xs:"x"* !"x" rest:("x" | "y")? { (xs.len(), rest.is_some()) };
        pub Sign: &str = "<" !"=" | "=";
    }
    assert_eq!(["x x", "x y"].map(parse_Runs), [Ok((2, false)), Ok((1, true))]);
    assert_eq!(parse_Sign("<"), Ok("<"));
    let machine =
        crate::support::analyze(r#"S = !("a" | "b") T &End "z"; T = "a" | "c"; End = "y" | "z";"#).machine;
    assert!(!machine.unwrap().reads_ahead());
}

#[test]
fn a_predicate_expects_only_what_can_come() {
    ll1::grammar! {
        #![tree]
        #![allow(unused)]
        pub Ending = A "y" | A "b" | "z" A "x";
        pub Refused = "b" !"a" &("e" "d") "e" ("d" | "c") | "a";
        A = "a" &("x" | "b");
    }
    assert_eq!(failure(parse_Ending("a x")), (2..3, r#""b""#.into()));
    assert_eq!(tree_Ending("a x").1[0], parse_Ending("a x").unwrap_err());
    assert_eq!(failure(parse_Refused("b a")), (2..3, r#""e""#.into()));
    assert_eq!(tree_Refused("b a").1[0], parse_Refused("b a").unwrap_err());
}

#[test]
fn predicates_look_at_any_prefix() {
    ll1::grammar! {
        #![allow(unused)]
        lexer { skip " +"; Id = "[a-z]+"; }
        pub Body: usize = "begin" words:(!("end" Id) Any)* "end" Id { words.len() };
        pub Plain = !Path Any*;
        pub Pair = &(Id ":") Any*;
        Path = Id ("." Id)*;
        Any = Id {} | "end" {} | "." {} | ":" {};
    }
    assert_eq!(parse_Body("begin a end . end end b"), Ok(4));
    assert_eq!((parse_Plain(". a"), failure(parse_Plain("a . :"))), (Ok(()), (0..1, String::new())));
    assert_eq!((parse_Pair("a : b"), failure(parse_Pair("a . b"))), (Ok(()), (2..3, r#"":""#.into())));
}

#[test]
fn a_predicate_at_the_end_of_another_is_asked_where_the_grammar_says() {
    for subject in [r#"("a"* !"b")"#, r#"(A !"b")"#, r#"(A &"a")"#, r#"(A !("b" "b"))"#] {
        let grammar = format!(r#"#![allow(unused)] pub S = &{subject} ("a" | "b")*; A = "a"+;"#);
        assert_eq!(compile_errors(&grammar).len(), 1, "{grammar}");
    }
    ll1::grammar! {
        #![allow(unused)]
        lexer { skip " +"; Name = "[a-z]+"; }
        pub Exact = &(Name+ !(Name | "=")) Any*;
        pub Last = &(#[greedy] Name+ !"=") Any*;
        Any = Name {} | "=" {} | ";" {};
    }
    for (text, is_valid) in [("a b", true), ("a b ; =", true), ("a b =", false), ("a =", false)] {
        assert_eq!([parse_Exact(text).is_ok(), parse_Last(text).is_ok()], [is_valid; 2], "{text}");
    }
}

#[test]
fn a_subject_may_end_with_a_decision_that_needs_two_tokens() {
    let errors = compile_errors(r#"S = "d" S | A "e" | A "b"; A = "b" | "e" "c" A A &("c" S) | ();"#);
    assert!(!errors.is_empty(), "the grammar is ambiguous");
}

#[test]
fn recovery_ends_where_a_predicate_refuses_every_repair() {
    ll1::grammar! {
        #![tree]
        #![allow(unused)]
        pub S = "a" &("b" "c") "b"? "c"?;
    }
    assert_eq!(tree_S("a").1.len(), 1);
}

#[test]
fn misuse_is_one_error() {
    for (grammar, label) in [
        (r#"#![strict] S = #[try] "a" "b" | "a" "c";"#, "#[try]"),
        (r#"#![strict] S = !"a" "b";"#, r#"!"a""#),
        (r#"S = !T "a"; T = S "b";"#, "!T"),
        (r#"S = "a" #[try] "b";"#, "#[try]"),
    ] {
        assert!(matches!(&compile_errors(grammar)[..], [labels] if labels[0] == label), "{grammar}");
    }
}

/// It is not `Clone`, and counts its drops.
struct Token(char, Rc<Cell<usize>>);

impl Drop for Token {
    fn drop(&mut self) {
        self.1.set(self.1.get() + 1);
    }
}

thread_local! {
    /// How often the parser has looked at a token.
    static LOOKS: Cell<usize> = const { Cell::new(0) };
}

fn looks() -> bool {
    LOOKS.set(LOOKS.get() + 1);
    true
}

ll1::grammar! {
    #![allow(unused)]
    tokens Token {
        "a" = Token('a', _) if looks();
        ":" = Token(':', _);
        "(" = Token('(', _) if looks();
        ")" = Token(')', _) if looks();
    }
    pub Runs = (#[try] Key+ ":" | Letter)*;
    pub Nest = #[try] "(" Nest ")" ":" { } | "(" Other ")" | "a";
    Other = Nest {};
    Key = "a" {};
    Letter = "a" {};
}

fn tokens(text: &str, drops: &Rc<Cell<usize>>) -> impl Iterator<Item = Token> {
    text.chars().map(|letter| Token(letter, drops.clone()))
}

#[test]
fn waiting_tokens_are_dropped_once() {
    for (text, error_at) in [("aaa:aa", None), ("aaa(aa", Some(3))] {
        let (drops, pulled) = (Rc::default(), Cell::new(0));
        let result = parse_Runs(tokens(text, &drops).inspect(|_| pulled.set(pulled.get() + 1)));
        assert_eq!((result.err().map(|error| error.span().start), drops.get()), (error_at, pulled.get()));
    }
}

#[test]
fn each_token_is_read_a_bounded_number_of_times() {
    let nested = format!("{}a{}", "(".repeat(300), ")".repeat(300));
    assert_eq!(parse_Nest(tokens(&nested, &Rc::default())), Ok(()));
    assert!(LOOKS.take() < 64 * nested.len());
    assert_eq!(parse_Runs(tokens(&"a".repeat(5000), &Rc::default())), Ok(()));
    assert!(LOOKS.take() < 64 * 5000);
}

#[test]
fn what_is_read_ahead_needs_no_stack() {
    on_small_stack(|| {
        let error = parse_Nest(tokens(&"(".repeat(30_000), &Rc::default())).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
    });
}
