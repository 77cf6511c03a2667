//! Grammars in Rust files.

#[allow(dead_code)]
#[path = "../../../examples/lua/grammar.rs"]
mod lua;

use crate::{LUA, assert_fails, assert_holds, command, finish, json, output};

const CALCULATOR: &str = r#"
fn main() {
    ll1::grammar! {
        lexer { skip r"\s+"; Num = "[0-9]+"; }
        precedence { left "-"; right "^"; }
        pub Expr: u32 = a:Expr "-" b:Expr { a - b } | a:Expr "^" b:Expr { a.pow(b) } | n:Num { n.parse()? };
    }
}"#;

#[test]
fn the_tree_is_that_of_the_grammar_as_written() {
    let tree = r#"Expr
├─ Expr
│  ├─ Expr
│  │  └─ Num "9"
│  ├─ "-"
│  └─ Expr
│     └─ Num "4"
├─ "-"
└─ Expr
   └─ Num "3"
"#;
    assert_holds(&output(&["parse", "-", "9-4 - 3"], CALCULATOR), &[tree]);
    assert_holds(&output(&["parse", "-", "9-4 - 3", "--method", "lalr"], CALCULATOR), &[tree]);
    assert_holds(&output(&["parse", "-", "9-4", "--trace"], CALCULATOR), &[r#"build Expr -> Expr "-" Expr"#]);
    assert_fails(
        &["parse", "-", "9", "--method", "ll1"],
        CALCULATOR,
        1,
        &["left-recursive", "leave out `--method`"],
    );
    assert_fails(&["parse", "-", "9 ? 4"], CALCULATOR, 1, &["found `?`"]);
}

#[test]
fn a_grammar_over_tokens_takes_their_names() {
    let grammar = "ll1::grammar! { tokens Token; S = Int (Plus Int)*; }";
    assert_holds(&output(&["parse", "-", "Int Plus Int"], grammar), &["S\n├─ Int\n├─ Plus\n└─ Int\n"]);
}

#[test]
fn a_token_and_a_literal_of_one_text_stay_apart() {
    let grammar = r#"ll1::grammar! { tokens char { Name = 'a'; "Name" = 'b'; } S = Name "Name"; }"#;
    assert_eq!(output(&["transform", "-", "--to", "ll1"], grammar), "S -> Name_1 Name\n");
    assert_eq!(output(&["sentences", "-", "-n", "1"], grammar), "Name \"Name\"\n");
    assert_fails(&["parse", "-", "Name Name"], grammar, 1, &["expected `Name`, found Name", "input:1:6"]);

    let escapes = r#"ll1::grammar! { lexer {} S = "\n" | "\\n"; }"#;
    let printed = output(&["transform", "-", "--to", "bnf"], escapes);
    assert_eq!(json(&["classify", "-"], printed)["classes"]["LL(1)"], true);
}

#[test]
fn lists_are_no_conflict() {
    let grammar = r#"ll1::grammar! { S = "a"* "b"+ "c" ** "," "." ("d" | "e") ++ ";"; }"#;
    let classes = json(&["classify", "-"], grammar);
    assert_eq!((&classes["ll_k"], &classes["classes"]["SLR(1)"]), (&1.into(), &true.into()));
    assert_eq!(json(&["table", "-"], grammar)["table"][r#""a"*"#][r#""a""#][0], r#""a" "a"*"#);
}

#[test]
fn check_gives_the_macros_diagnostics_for_every_grammar() {
    let file =
        "// é\nll1::grammar! { S = Tail; Tial = \"a\"; }\nmod inner { ll1::grammar!(T = \"a\" | \"a\";); }";
    assert_fails(&["check", "-"], file, 1, &["<stdin>:2:21", "`Tail`", "<stdin>:3:"]);
    assert_fails(&["check", "-"], "ll1::grammar! { S = \"a; }", 1, &["not valid Rust"]);
    assert_fails(&["check", "ll1-cli/src/main.rs"], "", 1, &["holds no `grammar!`"]);
}

#[test]
fn start_chooses_among_several_grammars() {
    let file = r#"ll1::grammar! { S = "a"; } ll1::grammar! { T = "b" U; U = "c"; }"#;
    assert_holds(&finish(&mut command(&["sets", "-"]), file).errors, &["of the 2 grammars", "--start"]);
    assert_eq!(output(&["sentences", "-", "-n", "1", "--start", "U"], file), "c\n");
}

#[test]
fn expand_prints_formatted_rust() {
    let code = output(&["expand", "-"], CALCULATOR);
    assert_holds(&code, &["\npub fn parse_Expr", "a.pow(b)"]);
    assert_fails(&["expand", "-"], "ll1::grammar! { S: u8 = \"a\" { 1 + }; }", 1, &["not valid Rust"]);
}

#[test]
fn expand_prints_the_idioms_of_hand_written_code() {
    let source = r#"ll1::grammar! {
        lexer { Digits = "[0-9]+"; }
        Depth: u32 = "(" inner:Depth ")" { inner + 1 } | Digits { let zero = 0; zero };
    }"#;
    let code = output(&["expand", "-"], source);
    assert_holds(&code, &["= b'(' as _;", "b'0'..=b'9'", "self.nt_Depth(depth)?;", "= inner + 1;", "}\n\n"]);
    assert!(["if true", "runtime::failed()", "blank_line"].iter().all(|it| !code.contains(it)), "{code}");
}

#[test]
fn lua_goes_through_every_command() {
    assert_holds(&output(&["check", LUA], ""), &["no errors"]);
    assert_eq!(json(&["sets", LUA], "")["first"]["label"][0], "\"::\"");
    assert_holds(&output(&["table", LUA], ""), &["not LL(1)"]);
    assert_eq!(json(&["classify", LUA], "")["ll1_after_rewriting"], true);
    assert_holds(&output(&["report", LUA], ""), &["The macro accepts this grammar"]);
    // After a name and a comma, only a second token of lookahead tells `...` from another name.
    assert_holds(&output(&["table", LUA, "--method", "lalr"], ""), &["1 conflict,", "reduce namelist"]);
    assert_fails(&["parse", LUA, "x = [[long]]"], "", 1, &["needs a `then` function"]);
}

#[test]
fn luas_sentences_and_near_misses_are_judged_as_by_its_compiled_parser() {
    let sentences = output(&["sentences", LUA, "-n", "300"], "");
    let mut near_misses = String::new();
    for (index, sentence) in sentences.lines().enumerate() {
        assert!(lua::parse(sentence).is_ok(), "{sentence}");
        let mut words: Vec<&str> = sentence.split(' ').collect();
        words.remove(index % words.len());
        near_misses += &(words.join(" ") + "\n");
    }
    let is_valid = |line: &&str| lua::parse(line).is_ok();
    let (valid, invalid): (Vec<&str>, Vec<&str>) =
        near_misses.lines().filter(|line| !line.trim().is_empty()).partition(is_valid);
    assert!(valid.len() > 10 && invalid.len() > 100);
    let arguments = ["parse", LUA, "--dot"];
    assert_eq!(output(&arguments, valid.join("\n")).matches("digraph").count(), valid.len());
    let refusals = finish(&mut command(&arguments), invalid.join("\n")).errors;
    assert_eq!(refusals.matches("--> input:").count(), invalid.len());
}

#[test]
fn a_long_expression_expands_without_overflow() {
    for (operator, count) in [("-", 4_990), ("-", 50_000), ("|| ", 2_400), ("1 + ", 2_400)] {
        let source = format!("ll1::grammar! {{ S: i8 = \"a\" {{ {}1 }}; }}", operator.repeat(count));
        assert_holds(&output(&["expand", "-"], source), &["fn parse_S"]);
    }
}

#[test]
fn the_code_page_of_rust_source_is_not_guessed() {
    let outcome = finish(&mut command(&["check", "-"]), b"ll1::grammar! { S = \"caf\xe9\"; }");
    assert_eq!(outcome.status, Some(1));
    assert_holds(&outcome.errors, &["not UTF-8"]);
}
