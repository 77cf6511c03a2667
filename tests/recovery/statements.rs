//! What `recover_S` keeps, and what it reports, for each common way to write a list of statements.

use ll1::ErrorKind;

ll1::grammar! {
    lexer { skip r"\s+"; Id = "[a-z]+"; Num = "[0-9]+"; }

    Assignments: Vec<&'src str> = Assignment*;
    Assignment: &'src str = name:Id "=" Num ";" { name } | #[recover] { "?" };
}

ll1::grammar! {
    #![tree]

    lexer { skip r"\s+"; Id = "[a-z]+"; Num = "[0-9]+"; Str = r#""[^"\n]*""#; }
    precedence { left "+"; left "*"; }

    pub Program: String = statements:Statement* { statements.join(" ") };
    Statement: String
        = "let" name:Id "=" value:Expr ";" { format!("{name}={value}") }
        | "if" test:Expr "{" body:Statement* "}" { format!("if {test} {{{}}}", body.join(" ")) }
        | Expr ";"
        | #[recover] { "?".into() };
    Expr: String
        = a:Expr "+" b:Expr { format!("{a}+{b}") }
        | a:Expr "*" b:Expr { format!("{a}*{b}") }
        | "(" Expr ")"
        | name:Id "(" arguments:Expr ** "," ")" { format!("{name}({})", arguments.join(",")) }
        | text:Id { text.into() }
        | text:Str { text.into() }
        | digits:Num { digits.parse::<u8>()?.to_string() };
}

ll1::grammar! {
    lexer { skip r"\s+"; Id = "[a-z]+"; Num = "[0-9]+"; }

    pub Separated: Vec<&'src str> = Item ** ";";
    pub Terminated: Vec<&'src str> = (Item ";")*;
    pub LeftRecursive: Vec<&'src str>
        = item:Item { vec![item] }
        | mut items:LeftRecursive ";" item:Item { items.push(item); items };
    pub RightRecursive: Vec<&'src str>
        = item:Item ";" mut items:RightRecursive { items.insert(0, item); items }
        | { Vec::new() };
    pub Framed: Vec<&'src str> = "begin" (Item ";")* "end";
    Item: &'src str = name:Id "=" Num { name } | #[recover] { "?" };
}

ll1::grammar! {
    lexer { skip r"\s+"; Num = "[0-9]+"; }

    Value: String
        = "[" items:Value ** "," "]" { format!("[{}]", items.join(",")) }
        | digits:Num { digits.into() }
        | #[recover] { format!("?{:?}", span!()) };
}

/// Checks each input's value and number of errors, and shows all that differ.
fn check(recover: impl Fn(&str) -> (Option<String>, Vec<ll1::Error>), cases: &[(&str, &str, usize)]) {
    let mut wrong = String::new();
    for &(input, wanted, count) in cases {
        let (value, errors) = recover(input);
        if (value.as_deref().unwrap_or("none"), errors.len()) != (wanted, count) {
            wrong += &format!("\n{input}\n  wanted {wanted} and {count}, got {value:?} and {errors:?}");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

fn joined((names, errors): (Option<Vec<&str>>, Vec<ll1::Error>)) -> (Option<String>, Vec<ll1::Error>) {
    (names.map(|names| names.join(" ")), errors)
}

#[test]
fn each_broken_statement_gives_an_error_and_the_others_stay() {
    let (names, errors) = recover_Assignments("a = ; b = 2 ; c =");
    assert_eq!(names, Some(vec!["?", "b", "?"]));
    let found: Vec<_> = errors.iter().map(|error| (error.span(), error.expected())).collect();
    assert_eq!(found, [(4..5, &["Num"][..]), (17..17, &["Num"][..])]);
}

#[test]
fn a_lexer_error_is_recovered_from() {
    let (names, errors) = recover_Assignments("a = @ ; b = 2 ;");
    assert_eq!(names, Some(vec!["?", "b"]));
    assert_eq!(errors.iter().map(ll1::Error::kind).collect::<Vec<_>>(), [ErrorKind::InvalidToken]);
}

#[test]
fn assignments() {
    check(
        |input| joined(recover_Assignments(input)),
        &[
            ("", "", 0),
            ("a = 1; b = 2;", "a b", 0),
            ("a = 1 b = 2;", "? b", 1),
            ("a = 1 2 3 4; b = 2;", "? b", 1),
            ("a; b; c = 1;", "? ? c", 2),
            ("a = ; = 2; c = 3;", "? ? c", 2),
            ("a = 1; ; b = 2;", "a ? b", 1),
            ("a = 1; @ # 5 b = 2;", "a ? b", 1),
            ("5 a = 1;", "? a", 1),
            ("a = 1; 5", "a ?", 1),
            ("a = = = 1; b = 2;", "? b", 1),
            ("= = =", "?", 1),
        ],
    );
}

#[test]
fn a_small_language() {
    check(
        recover_Program,
        &[
            ("let a = 1 + ; let b = 2;", "? b=2", 1),
            ("let a = 1 2; let b = 2;", "? b=2", 1),
            ("let a = 1 let b = 2;", "? b=2", 1),
            ("let a = 1\nf(a);", "? f(a)", 1),
            ("let = 1; let b 2; let c = ; d;", "? ? ? d", 3),
            ("let 5; a;", "? a", 1),
            ("let 5 = = 3; a;", "? a", 1),
            ("this is not valid; a;", "? a", 1),
            ("let a = (1 + 2; b;", "? b", 1),
            ("let a = 1 + 2); b;", "? b", 1),
            ("let a = 1 ) ) ); b;", "? b", 1),
            ("let a = ) ( ; b; (c);", "? b c", 1),
            ("let a = x 2, 3; b;", "? b", 1),
            ("f(1; 2); b;", "? b", 1),
            ("f(1; 2; 3); b;", "? b", 1),
            ("f(1,, 2); b;", "? b", 1),
            ("a; ; ; ; b;", "a ? b", 1),
            ("a; } b;", "a ? b", 1),
            ("if a { let b = ; c; } d;", "if a {? c} d", 1),
            ("if a { b } c;", "if a {?} c", 1),
            ("if a { @ } c;", "if a {?} c", 1),
            ("if a b c { d; e; } f;", "? f", 1),
            ("iff a { d; e; } f();", "? ? f()", 1),
            ("if { d; } f;", "? f", 1),
            ("a; if b { c;", "a ?", 1),
            ("let a = \"open;\nlet b = 2;", "? b=2", 1),
            ("let a = 300; let b = 2; 400 + 1;", "? b=2 ?", 2),
            ("let a = 300 1; b;", "? b", 2),
        ],
    );
}

#[test]
fn separators_outside_the_rule() {
    let cases = [
        ("a = ; b = 2", "? b", 1),
        ("a = 1 2 3; b = 2", "? b", 1),
        ("a = 1 b = 2", "a b", 1),
        ("a = 1; ; b = 2", "a ? b", 1),
        ("a = 1; @ b = 2", "a ? b", 1),
        ("a = 1; @; b = 2", "a ? b", 1),
        ("a; b; c = 1", "? ? c", 2),
    ];
    check(|input| joined(recover_Separated(input)), &cases);
    check(|input| joined(recover_LeftRecursive(input)), &cases);
    check(|input| joined(recover_Terminated(&format!("{input};"))), &cases);
    check(|input| joined(recover_RightRecursive(&format!("{input};"))), &cases);
    check(|input| joined(recover_Framed(&format!("begin {input}; end"))), &cases);
}

#[test]
fn an_error_outside_every_recover_rule_leaves_no_value() {
    check(|input| joined(recover_Framed(input)), &[("a = 1; end", "none", 1), ("begin a = 1;", "none", 1)]);
}

#[test]
fn the_innermost_rule_recovers_and_spans_what_was_wrong() {
    check(
        recover_Value,
        &[
            ("[1, @, 3]", "[1,?4..5,3]", 1),
            ("[1,, 3]", "[1,?3..3,3]", 1),
            ("[[1,], [2,]]", "[[1,?4..4],[2,?10..10]]", 2),
            ("[1 2, 3]", "[?1..4,3]", 1),
            ("[[1] [2]]", "[[1],[2]]", 1),
            ("[1, [2", "?0..6", 1),
            ("[1] ]", "[1]", 1),
            ("", "?0..0", 1),
        ],
    );
}

#[test]
fn the_entry_points_agree_on_arbitrary_text() {
    #[rustfmt::skip]
    let pieces = [
        "let ", "if ", "a", "f(", "7", "300", "=", ";", ";", ",", "+", "*", "(", ")", "{", "}", " ", "\r\n",
        "\"s\"", "\"", "é", "\u{feff}", "let a = 1;", "if a {", "f(1, 2);",
    ];
    let mut rng = ll1_oracle::Rng::with_seed(1);
    let mut valid = 0;
    for _ in 0..3000 {
        let text: String = (0..rng.usize(..10)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let (parsed, (value, errors), (tree, tree_errors)) =
            (parse_Program(&text), recover_Program(&text), tree_Program(&text));
        let first = |errors: &[ll1::Error]| {
            errors.first().map(|error| (error.to_string(), error.span(), error.unclosed()))
        };
        match parsed {
            Ok(parsed) => {
                assert_eq!(
                    (value, &errors[..], &tree_errors[..]),
                    (Some(parsed), &[][..], &[][..]),
                    "{text}"
                );
                valid += 1;
            }
            Err(error) => {
                let is_syntax = error.kind() != ErrorKind::Action;
                let wanted = first(&[error]);
                assert_eq!(first(&errors), wanted, "{text}");
                assert!(!is_syntax || first(&tree_errors) == wanted, "{text}");
                assert!(value.is_some(), "{text}");
            }
        }
        assert!(errors.iter().chain(&tree_errors).all(|error| text.get(error.span()).is_some()), "{text}");
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        crate::assert_well_nested(tree.root());
    }
    assert!(valid > 300);
}

#[test]
fn recover_actions_get_the_context_and_may_fail() {
    ll1::grammar! {
        context spare: &mut Vec<&'a str>;
        Lent: Vec<&'a str> = Word*;
        Word: &'a str = "a" ";" { "a" } | #[recover] { spare.pop().ok_or("no spare is left")? };
    }
    ll1::grammar! {
        context counts: Vec<usize>;
        Owned: usize = "a" { 0 } | #[recover] { counts.len() };
    }
    assert_eq!(recover_Lent("a; ? a;", &mut vec!["b"]).0, Some(vec!["a", "b", "a"]));
    let (value, errors) = recover_Lent("a; ? a;", &mut Vec::new());
    assert_eq!((value, errors[1].message()), (None, "no spare is left".into()));
    assert_eq!(recover_Owned("", vec![1, 2]).0, Some(2));
}

#[test]
fn a_failed_action_comes_first_even_before_a_nonassociative_operator() {
    ll1::grammar! {
        precedence { nonassoc "<"; }
        Test: u8 = Test "<" Test { Err("no order")? } | "1" { 1 } | #[recover] { 0 };
    }
    for text in ["1 < 1 < 1", "1 < 1 1", "1 < 1"] {
        assert_eq!(parse_Test(text).unwrap_err().message(), "no order");
        assert_eq!(recover_Test(text).1.first(), parse_Test(text).err().as_ref());
    }
}

#[test]
fn an_empty_node_at_the_end_lies_at_the_end_of_the_last_token() {
    ll1::grammar! {
        Start: std::ops::Range<usize> = "a" Rest | #[recover] { span!() };
        Rest: std::ops::Range<usize> = "b" { span!() } | { span!() };
    }
    assert_eq!((parse_Start("a  "), recover_Start("a  ").0), (Ok(1..1), Some(1..1)));
}

#[test]
fn skipped_input_is_one_value_though_an_outer_rule_matches_two_items() {
    ll1::grammar! {
        lexer { skip " "; Id = "[a-z]+"; }
        Definition: Vec<&str> = "type" Id { Vec::new() } | "{" "{" Field* "}" "}" | #[recover] { Vec::new() };
        Field: &str = Id | "type" | #[recover] { "junk" };
    }
    let (fields, errors) = recover_Definition("{ { a ? b } }");
    assert_eq!((fields.unwrap(), errors.len()), (vec!["a", "junk", "b"], 1));
}

#[test]
fn skipped_input_is_not_assigned_to_a_rule_without_recover() {
    ll1::grammar! {
        File: Vec<&str> = (Setting | Definition)*;
        Setting: &str = "set" ";" { "setting" };
        Definition: &str = "def" Item { "definition" } | #[recover] { "?" };
        Item = Setting | #[recover] {};
    }
    assert_eq!(recover_File("@").0.unwrap(), ["?"]);
    assert_eq!(recover_File("set; @ def set;").0.unwrap(), ["setting", "?", "definition"]);
}

#[test]
fn errors_come_in_the_order_of_the_input() {
    ll1::grammar! {
        lexer { skip " "; Num = "[0-9]+"; }
        File = Line*;
        Line = Byte ";" | #[recover] {};
        Byte: u8 = n:Num { n.parse()? };
    }
    let starts: Vec<usize> =
        recover_File("1; 2 2; 999 1;").1.iter().map(|error| error.span().start).collect();
    assert_eq!(starts, [5, 8, 12]);
}

#[test]
fn a_stray_token_between_items_spoils_neither_where_the_shortest_item_has_a_predicate() {
    ll1::grammar! {
        lexer { skip " "; }
        Items: Vec<bool> = Item+;
        Item: bool = "{" "a" "}" { true } | "t" !"{" { true } | "t" "{" "}" { true } | #[recover] { false };
    }
    assert_eq!(recover_Items("{a} ) {a}").0, Some(vec![true, false, true]));
}

#[test]
fn of_a_try_and_its_rival_that_fail_at_one_token_the_one_that_a_repair_completes_is_taken() {
    ll1::grammar! {
        #![tree]
        lexer { skip " "; }
        Line: u8 = #[try] Group "=" "1" "1" "1" { 1 } | Other ";" "2" "2" "2" { 2 } | #[recover] { 0 };
        Group = "(" Group ")" | "a";
        Other = "(" Other ")" | "a";
    }
    for (text, rule) in [("(a ? ) = 1 1 1", "Group"), ("(a ? ) ; 2 2 2", "Other")] {
        let ((tree, errors), first) = (tree_Line(text), Vec::from_iter(parse_Line(text).err()));
        assert_eq!(tree.root().children().next().map(|node| (node.name(), node.span())), Some((rule, 0..6)));
        assert_eq!((&errors, &recover_Line(text).1), (&first, &first), "{text}");
    }
}
