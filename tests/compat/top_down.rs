//! Grammars whose parsers are not those of an LR(1) parser with the same markers.
#![allow(deprecated, reason = "that is how a stable compiler shows the warnings")]

#[test]
fn a_greedy_list_takes_another_element_before_an_element_grows() {
    ll1::grammar! {
        Program: Vec<&'static str> = #[greedy] Statement*;
        Statement: &'static str
            = "return" value:"x"? { if value.is_some() { "return x" } else { "return" } }
            | "x" { "x" };
    }

    assert_eq!(parse_Program("return x return").unwrap(), ["return", "x", "return"]);
}

#[test]
fn a_preferred_list_leaves_its_separator_to_an_operator() {
    ll1::grammar! {
        #![tree]
        Path: usize = #[prefer] names:"a" ++ "." { names.len() } | path:Path "." "*" { path * 10 };
    }

    assert_eq!(parse_Path("a.a.*"), Ok(20));
    assert!(tree_Path("a.a.*").1.is_empty());
    assert_eq!(tree_Path("a..*").1.len(), 1);
}

#[test]
fn a_greedy_option_wins_at_its_first_token_in_a_strict_grammar() {
    ll1::grammar! {
        #![strict]
        Line: bool = "-" { false } | sign:#[greedy] "-"? "1" { sign.is_some() };
    }

    assert_eq!(parse_Line("- 1"), Ok(true));
}
