//! What an error says beyond what was expected: a missing token, a whole word, and whether more input would
//! help.

use ll1::ErrorKind;

ll1::grammar! {
    #![tree]
    lexer { skip r"\s+"; skip r"//[^\n]*"; skip r"/\*[^*]*\*/"; Id = "[a-z]+"; Str = r#""([^"\\]|\\n)*""#; }
    precedence { left "==" "+" "-"; }

    Program = Statement*;
    Statement = "let"? Id "=" Expr ";" | "if" Expr "then" Statement | #[recover] {};
    Expr = Expr ("==" | "+" | "-") Expr | Id "(" Expr ** "," ")" | Id | Str;
}

/// The error on which all three entry points agree.
fn error(text: &str) -> ll1::Error {
    let error = parse_Program(text).unwrap_err();
    for other in [&recover_Program(text).1[0], &tree_Program(text).1[0]] {
        assert_eq!((other.to_string(), other.is_incomplete()), (error.to_string(), error.is_incomplete()));
    }
    error
}

#[test]
fn a_missing_token_is_named_where_it_is_clear() {
    for (text, remark) in [
        ("a = b\n\n// note\nc = d;", "a `;` is missing after line 1"),
        ("a = b;\r\nc = d\r\n", "a `;` is missing after line 2"),
        ("a = b let c = d;", "a `;` is missing before it"),
        ("a = b", "a `;` is missing at the end"),
        ("a = f(b,\nc\nd);", "a `,` is missing after line 2"),
        ("a = f(b;", "a `)` is missing before it"),
        ("if a let b = c;", "`then` is missing before it"),
        // An operator would do as well, the `let` may be stray, and the bracket may be what is missing.
        ("a = b c;", ""),
        ("a = b let;", ""),
        ("a = f(b\nc = d;", ""),
    ] {
        let error = error(text);
        let message = error.message();
        let found = message.rsplit_once(" (").map_or("", |(_, remark)| remark.trim_end_matches(')'));
        assert_eq!(found, remark, "{text}");
        assert!(error.to_string().contains(remark));
    }
}

#[test]
fn a_snippet_shows_where_the_missing_token_belongs() {
    let text = "a = b\n\n// note\nc = d;";
    let wanted = "\
found `c` (a `;` is missing after line 1)
 --> in.txt:4:1
  |
1 | a = b
  |      - `;` belongs here
...
4 | c = d;
  | ^ unexpected";
    let snippet = error(text).snippet("in.txt", text);
    assert!(snippet.ends_with(wanted), "{snippet}");
}

#[test]
fn a_source_lets_the_users_tokens_show_a_missing_separator() {
    ll1::grammar! { tokens char { Letter = 'a'..='z'; "+" = '+'; ";" = ';'; } Lines = (Letter ++ "+" ";")*; }
    let error = parse_Lines([('a', 0..1), ('b', 3..4)]).unwrap_err();
    assert!(!error.message().contains("missing"));
    assert!(error.with_source("a\n\nb").message().ends_with("(a `;` is missing after line 1)"));
}

#[test]
fn a_word_that_is_no_token_is_quoted_whole() {
    ll1::grammar! { #![tree] Flag = "true" | "false"; }
    for (text, word, kind) in [
        ("undefined", "undefined", ErrorKind::InvalidToken),
        ("font", "font", ErrorKind::UnfinishedToken),
        ("fal", "fal", ErrorKind::UnfinishedToken),
        ("été_2!", "été_2", ErrorKind::InvalidToken),
        ("?what", "?", ErrorKind::InvalidToken),
    ] {
        for error in [&parse_Flag(text).unwrap_err(), &tree_Flag(text).1[0]] {
            assert_eq!(
                (error.message(), error.kind()),
                (format!("expected `true` or `false`, found `{word}`"), kind)
            );
            assert!(
                error.snippet("in.txt", text).contains(&format!("| {} ", "^".repeat(word.chars().count())))
            );
            assert_eq!(error.is_incomplete(), text == "fal");
        }
    }
}

#[test]
fn every_prefix_of_a_program_is_incomplete_and_no_mistake_is() {
    let program = r#"let a = f("x\n", b) == c; /* note */ if a then b = "";"#;
    for end in 0..program.len() {
        let prefix = &program[..end];
        assert!(parse_Program(prefix).is_ok() || error(prefix).is_incomplete(), "{prefix}");
    }
    for text in [r#"a = "x\q"#, r#"a = "x\q";"#, r#"a "x"#, "a = ;", "a = b ?", "a = b c", "a = b = "] {
        assert!(!error(text).is_incomplete(), "{text}");
    }
}
