//! Long inputs, on which compiled code and the interpreter take turns. `tests/compiled` has random grammars.

use crate::assert_well_nested;
use ll1_oracle::Rng;

/// A grammar twice: the second has too little stack for compiled code, so the interpreter does everything.
macro_rules! twins {
    ($($grammar:tt)*) => {
        mod compiled { ll1::grammar! { #![tree] $($grammar)* } }
        mod interpreted { ll1::grammar! { #![tree] #![stack_budget = 1] $($grammar)* } }
    };
}

/// `lines` in a random order, with a random word in place of `faults` of their words.
fn text(lines: &[&str], count: usize, faults: usize, rng: &mut Rng) -> String {
    let mut words: Vec<&str> = (0..count).flat_map(|_| lines[rng.usize(..lines.len())].split(' ')).collect();
    for _ in 0..faults {
        let [from, to] = [(); 2].map(|()| rng.usize(..words.len()));
        words[to] = if rng.bool() { words[from] } else { "" };
    }
    words.join(" ")
}

mod statements {
    use super::*;

    twins! {
        lexer { skip r"\s+"; skip "#[^\n]*"; Name = "[a-z]+"; }
        precedence { left "+"; right "^"; }

        pub Block: Vec<usize> = Statement*;
        Statement: usize
            = Name "=" Value ";" { span!().start }
            | "{" inner:Block "}" { inner.iter().sum() }
            | #[recover] { 0 };
        Value = Value "+" Value | Value "^" Value | Name | #[try] Pattern ":" Name | "(" Value ")";
        Pattern = "(" (Name | Pattern) ** "," ")";
    }

    const LINES: [&str; 4] = [
        "a = b ^ c ^ d + e ; #note\n",
        "{ a = b ; { } c = ( d + ( e ) ) ; }",
        "f = ( a , b ) : a ;",
        "a = b ;\n",
    ];

    #[test]
    fn stretches_change_no_tree() {
        let mut rng = Rng::with_seed(1);
        for (count, faults) in [(700, 0), (700, 2), (60, 3), (60, 3), (60, 3), (300, 40)] {
            let text = text(&LINES, count, faults, &mut rng);
            let ((tree, errors), wanted) = (compiled::tree_Block(&text), interpreted::tree_Block(&text));
            assert_eq!((tree.to_string(), errors), (wanted.0.to_string(), wanted.1), "{text}");
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            assert_well_nested(tree.root());
        }
    }

    #[test]
    fn stretches_change_no_value() {
        let text = text(&LINES, 200, 0, &mut Rng::with_seed(2));
        assert_eq!(compiled::recover_Block(&text), (compiled::parse_Block(&text).ok(), Vec::new()));
        let faulty = text.replace("e ;", "e = ;");
        assert_eq!(compiled::recover_Block(&faulty), interpreted::recover_Block(&faulty));
    }
}

#[test]
fn a_chain_of_late_nodes_takes_linear_time() {
    ll1::grammar! {
        #![tree]
        Start = Plain | Marked;
        Plain = A Plain | "x";
        Marked = B Marked | "y";
        A = "a";
        B = "a";
    }

    for length in [3, 100_000] {
        let text = "a".repeat(length) + "y";
        let (tree, errors) = tree_Start(&text);
        let names = tree.root().descendants().map(|node| node.name());
        let wanted =
            ["Start"].into_iter().chain(["Marked", "B", "\"a\""].repeat(length)).chain(["Marked", "\"y\""]);
        assert!(errors.is_empty() && names.eq(wanted));
        assert!(tree.root().descendants().filter(|node| node.name() == "B").all(|node| node.text() == "a"));
    }
}

#[test]
fn spans_of_tokens_may_be_any_numbers() {
    ll1::grammar! {
        #![tree]
        tokens char { "a" = 'a'; }
        Letters = Letter*;
        Letter = "a";
    }

    let spans = [0..1, 1 << 30..1 << 31, usize::MAX - 2..usize::MAX - 1];
    let (tree, _) = tree_Letters(spans.clone().map(|span| ('a', span)));
    assert!(tree.root().children().map(|letter| letter.span()).eq(spans));
}

#[test]
fn a_parse_that_markers_leave_no_way_to_complete_ends() {
    ll1::grammar! {
        #![tree]
        #![allow(lost_input, unused)]
        lexer { skip " "; }
        Endless: u8 = #[greedy] "a"* "a" { 1 } | "b" { 2 } | #[recover] { 0 };
    }

    let ((tree, errors), first) = (tree_Endless("a a b"), parse_Endless("a a b").err());
    assert_eq!((tree.root().name(), tree.leaves().count(), errors.first()), ("Endless", 5, first.as_ref()));
    assert_eq!(recover_Endless("a a"), (None, Vec::from_iter(parse_Endless("a a").err())));
}
