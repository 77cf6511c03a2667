//! A lost or stray bracket is one error, and spares the items after it.

ll1::grammar! {
    #![tree]
    lexer { skip r"\s+"; Num = "[0-9]+"; Str = r#""[^"]*""#; }

    Json: String
        = digits:Num { digits.parse::<u8>()?.to_string() }
        | text:Str { text.into() }
        | "[" items:Json ** "," "]" { format!("[{}]", items.join(",")) }
        | "{" members:Member ** "," "}" { format!("{{{}}}", members.join(",")) }
        | #[recover] { "?".into() };
    Member: String = key:Str ":" value:Json { format!("{key}:{value}") };
}

macro_rules! functions {
    ($entry:ident, $($input:tt)*) => {
        ll1::grammar! {
            $($input)*
            $entry: Vec<Option<usize>> = Function*;
            Function: Option<usize>
                = "t" Name "(" ")" "{" body:Statement* "}" { Some(body.len()) }
                | #[recover] { None };
            Statement = "t" Name ";" | Name "(" ")" ";" | "{" Statement* "}" | #[recover] {};
        }
    };
}

functions!(Text, lexer { skip " "; Name = "[a-s]"; });
functions!(Tokens, tokens char {
    "t" = 't'; Name = 'a'..='s'; "(" = '('; ")" = ')'; "{" = '{'; "}" = '}'; ";" = ';';
});

#[test]
fn an_array_that_is_never_closed_leaves_the_later_members() {
    let members: String = (0..40).map(|number| format!(r#","k{number}":{{"x":{number},"y":[1]}}"#)).collect();
    let text = format!(r#"{{"a":[1,2{members}}}"#);
    let (value, errors) = recover_Json(&text);
    assert_eq!((value.unwrap(), errors.len()), (format!(r#"{{"a":?{members}}}"#), 1));
    assert_eq!((Some(&errors[0]), tree_Json(&text).1.len()), (parse_Json(&text).err().as_ref(), 1));
}

#[test]
fn a_lost_element_does_not_close_a_long_list() {
    let text = format!("[[[,1]{}],[]]", ",[2,3]".repeat(1000));
    let (value, errors) = recover_Json(&text);
    assert_eq!((value.map(|it| it.matches("[2,3]").count()), errors.len()), (Some(1000), 1));
    assert_eq!(tree_Json(&text).1.len(), 1);
}

#[test]
fn a_function_that_is_never_closed_leaves_the_later_ones() {
    let text = format!("tf(){{ta;g();{}", "tg(){tb;{h();}}".repeat(40));
    let wanted = [vec![None], vec![Some(2); 40]].concat();
    let (functions, errors) = recover_Text(&text);
    assert_eq!((functions.as_ref(), errors.len()), (Some(&wanted), 1));
    // The user's tokens cannot be read twice, so the function in which the error shows is lost too.
    let (functions, errors) = recover_Tokens(text.chars());
    assert_eq!((functions.unwrap(), errors.len()), ([&[None, None], &wanted[2..]].concat(), 1));
}

#[test]
fn a_lost_opening_bracket_is_one_error() {
    let text = format!("tf(){{ta;g();}}h();tb;}}{}", "tg(){tb;}".repeat(9));
    for (functions, errors) in [recover_Text(&text), recover_Tokens(text.chars())] {
        assert_eq!(
            (functions.unwrap().iter().filter(|&&size| size == Some(1)).count(), errors.len()),
            (9, 1)
        );
    }
}

#[test]
fn an_action_that_fails_before_the_error_is_still_reported_first() {
    let text = r#"{"a":[1,300,"b":{"x":1},"c":{"y":2}}"#;
    let (value, errors) = recover_Json(text);
    assert_eq!(errors.first(), parse_Json(text).err().as_ref());
    assert_eq!((value.as_deref(), errors.len()), (Some(r#"{"a":?,"b":{"x":1},"c":{"y":2}}"#), 2));
}

#[test]
fn a_closing_bracket_that_recovers_keeps_the_contents() {
    ll1::grammar! {
        lexer { skip " "; Name = "[a-z]"; }
        Function: Vec<&str> = "fn" "{" (Name ";")* Close | #[recover] { Vec::new() };
        Close = "}" | #[recover] {};
    }
    let (body, errors) = recover_Function("fn { a; b;");
    assert_eq!((body.unwrap(), errors.len()), (vec!["a", "b"], 1));
}

#[test]
fn a_missing_separator_that_has_a_name_leaves_the_list() {
    ll1::grammar! {
        lexer { skip " "; Name = "[a-z]"; Newline = "\n"; }
        Lines: Vec<(&str, &str)> = (Line Newline)*;
        Line: &str = name:Name "=" Name { name } | #[recover] { "?" };
    }
    assert_eq!(recover_Lines("a = b c = d\n").0.unwrap(), [("a", ""), ("c", "\n")]);
}
