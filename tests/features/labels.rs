//! `#[label]` and `#[error]`: the user's words in messages.

mod text {
    ll1::grammar! {
        #![tree]
        lexer {
            skip " +";
            Name = "[a-z]+";
            #[label("a number")] Int = "[0-9]+";
            #[label("a number")] Hex = "#[0-9a-f]+";
            #[label("a string")] Text = "'[^']*'";
        }

        pub Statement = "let" Variable "=" Value | "wait" (Int | Hex) | "say" Text;
        #[label("a variable")] Variable = Name;
        #[label("a field")] Field = Name;
        #[label("a value")] Value = Int | Text | "[" Value ** "," "]" | "." Field;
    }

    #[test]
    fn a_label_stands_for_a_token_or_for_all_that_starts_a_rule() {
        for (text, message) in [
            ("let a = ]", "expected a value, found `]`"),
            ("let a = [ =", "expected a value or `]`, found `=`"),
            ("let 1", "expected a variable, found `1`"),
            ("let a = .1", "expected a field, found `1`"),
            ("wait x", "expected a number, found `x`"),
            ("say 'x", "expected a string, found unclosed string `'x`"),
        ] {
            assert_eq!(parse_Statement(text).unwrap_err().message(), message);
            assert_eq!(tree_Statement(text).1[0].message(), message);
        }
        assert_eq!(parse_Statement("let a = ]").unwrap_err().expected(), ["Int", "Text", "\"[\"", "\".\""]);
    }
}

#[test]
fn your_own_tokens_take_both() {
    ll1::grammar! {
        tokens char {
            #[label("a digit")] Digit = '0'..='9';
            #[label("a \"sign\" here")] Sign = '+' | '-';
            #[error("tabs are not allowed")] Tab = '\t';
        }
        Number = Sign Digit;
    }
    let message = |text: &str| parse_Number(text.chars()).unwrap_err().message();
    assert_eq!(message("1"), "expected a \"sign\" here, found a digit");
    assert_eq!(message("+\t"), "tabs are not allowed");
}

#[test]
fn a_label_is_not_said_where_its_rule_cannot_stand() {
    ll1::grammar! {
        lexer { skip " "; Name = "[A-Z]+"; }
        Definition = "type" "{" Field ++ "," "}" | "enum" "{" Name "}";
        #[label("a field")] Field = Name ":";
    }
    let message = |text| parse_Definition(text).unwrap_err().message();
    assert_eq!(message("enum { }"), "expected Name, found `}`");
    assert_eq!(message("type { A: , }"), "expected a field, found `}`");
}

#[test]
fn an_error_token_loses_a_tie_with_a_token_that_is_not_expected() {
    ll1::grammar! {
        #![contextual]
        #![tree]
        lexer { skip " "; Number = "[0-9]+"; #[error("glued")] Glued = "[0-9]+[0-9a-z]"; }
        Pair = "a" ":" Number;
    }
    for (text, message) in [("a 12", "expected `:`, found `12`"), ("a 1x", "glued"), ("a : 1x", "glued")] {
        assert_eq!(parse_Pair(text).unwrap_err().message(), message);
        assert_eq!(tree_Pair(text).1[0].message(), message);
    }
}
