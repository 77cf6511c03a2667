//! For the build script: a module for each random grammar with `#![contextual]` that compiles.

use ll1_oracle::bridge::source::{self, Code};
use ll1_oracle::lexing;

const COUNT: usize = 16;

/// Gives every rule a `#[recover]`.
struct Recovering;

impl Code for Recovering {
    fn recovery(&self, _rule: usize) -> Option<String> {
        Some(String::new())
    }
}

/// The modules, their seed, and a table of their indices among the oracle's cases and their parsers.
pub fn modules() -> String {
    let seed = option_env!("LL1_SEED").map_or(1, |seed| seed.parse().expect("LL1_SEED must be a number"));
    let sources = lexing::cases(seed)
        .map(|case| case.declarations() + &case.with_skips(&source::write(&case.grammar, &Recovering)));
    let compiles = |source: &str| {
        ll1_driver::analyze(source.parse().expect("it is made of Rust tokens")).machine.is_some()
    };
    let (mut modules, mut table) = (String::new(), String::new());
    for (index, source) in sources.enumerate().filter(|(_, source)| compiles(source)).take(COUNT) {
        modules += &format!("mod lexing_{index} {{ ll1::grammar! {{ #![tree]\n{source} }} }}\n");
        table += &format!(
            "({index}, |text| {{ use lexing_{index}::*; let (tree, errors) = tree_S(text);
                (parse_S(text).err(), recover_S(text).1, tree.untyped(), errors) }}),"
        );
    }
    format!(
        "{modules}const LEXING_SEED: u64 = {seed};\nconst LEXERS: &[(usize, lexing::Parsers)] = &[{table}];\n"
    )
}
