//! Markers and tables that settle more than the conflict that they are meant for.
#![allow(deprecated, reason = "that is how a stable compiler shows the warnings")]

#[test]
fn a_preferred_alternative_keeps_its_closing_token() {
    ll1::grammar! {
        Quote: String = "word" { "word".into() } | #[prefer] "<" body:Body "!" { format!("({body})") };
        Body: String = "+" quote:Quote { quote } | "-" bang:"!"? { format!("{}", bang.is_some()) };
    }

    assert_eq!(parse_Quote("< - ! !").unwrap(), "(true)");
    assert_eq!(parse_Quote("< + < - ! ! !").unwrap(), "((true))");
}

#[test]
fn a_preferred_empty_alternative() {
    ll1::grammar! {
        Items: u32 = #[prefer] () { 0 } | inner:Inner "end" { inner + 1 } | "end" { 100 };
        Inner: u32 = "begin" items:Items "end" { items + 10 } | () { 0 };
    }

    assert_eq!(parse_Items(""), Ok(0));
    assert_eq!(parse_Items("begin end end"), Ok(11));
}

#[test]
fn a_greedy_list_after_an_option_of_its_element() {
    ll1::grammar! {
        Stars: (bool, usize) = first:"*"? rest:#[greedy] "*"* { (first.is_some(), rest.len()) };
    }

    assert_eq!(parse_Stars("* *"), Ok((false, 2)));
}

#[test]
fn a_table_that_ends_a_rule_everywhere() {
    ll1::grammar! {
        precedence { left "node"; }

        Tree: u32 = "node" left:Tree right:Tree { 1 + left + right } | () { 0 };
    }

    assert_eq!(parse_Tree("node"), Ok(1));
}
