//! What `#![contextual]` costs and gains. A `.json` file is parsed with and without it, and any other file as
//! TOML, by the example and by the `toml` crate. It prints a table in Markdown.

#[allow(dead_code)]
#[path = "../../../examples/toml/grammar.rs"]
mod example;

include!(concat!(env!("OUT_DIR"), "/json.rs"));

use example::value::{Table, Value};
use harness::Result;
use harness::measure::{self, quantile, seconds};
use std::{env, fs};
use toml::de::{DeTable, DeValue};

const ROUNDS: usize = 41;

fn main() -> Result<()> {
    let paths: Vec<String> = env::args().skip(1).collect();
    if paths.is_empty() {
        return Err("name some JSON or TOML files, such as Cargo.lock".into());
    }
    measure::keep_freed_memory();
    println!("| | baseline | MB/s | with `#![contextual]` | ratio |\n|---|---|--:|--:|--:|");
    for path in paths {
        let text = &*fs::read_to_string(&path).map_err(|error| format!("cannot read {path}: {error}"))?;
        if path.ends_with(".json") {
            let plain = &peer_ll1::CONTESTANT;
            let (tree, check) = plain.json_tree.zip(plain.json_check).ok_or("ll1 reads JSON")?;
            if tree(text) != Some(json_tree::parse_value(text)?) {
                return Err(format!("the two parsers disagree on {path}").into());
            }
            compare([&format!("tree {path}"), "ll1"], text, || tree(text), || json_tree::parse_value(text));
            compare(
                [&format!("check {path}"), "ll1"],
                text,
                || check(text),
                || json_check::parse_value(text),
            );
        } else {
            if !same_tables(&example::parse(text)?, DeTable::parse(text)?.get_ref()) {
                return Err(format!("the two parsers disagree on {path}").into());
            }
            compare([&path, "toml"], text, || DeTable::parse(text), || example::parse(text));
        }
    }
    Ok(())
}

/// Prints the median speeds, and the median ratio within a round. The two take turns to go first.
fn compare<A, B>([title, name]: [&str; 2], text: &str, baseline: impl Fn() -> A, own: impl Fn() -> B) {
    let round = |index: usize| {
        let early = index.is_multiple_of(2).then(|| seconds(&own));
        (seconds(&baseline), early.unwrap_or_else(|| seconds(&own)))
    };
    let (before, after): (Vec<f64>, Vec<f64>) = (0..ROUNDS).map(round).unzip();
    let ratios: Vec<f64> = before.iter().zip(&after).map(|(before, after)| before / after).collect();
    let [before, after] = [before, after].map(|times| text.len() as f64 / 1e6 / quantile(&times, 0.5));
    println!("| {title} | {name} | {before:.0} | {after:.0} | {:.2} |", quantile(&ratios, 0.5));
}

fn same_tables(own: &Table<'_>, other: &DeTable<'_>) -> bool {
    let is_same =
        |name: &str, value| other.get(name).is_some_and(|other| same_values(value, other.get_ref()));
    own.entries.len() == other.len() && own.entries.iter().all(|(name, value)| is_same(name, value))
}

/// The crate leaves numbers as text, so of those only the kind is compared.
fn same_values(own: &Value<'_>, other: &DeValue<'_>) -> bool {
    match (own, other) {
        (Value::String(own), DeValue::String(other)) => own == other,
        (Value::Boolean(own), DeValue::Boolean(other)) => own == other,
        (Value::Table(own), DeValue::Table(other)) => same_tables(own, other),
        (Value::Array(own), DeValue::Array(other)) => {
            own.len() == other.len()
                && own.iter().zip(other.iter()).all(|(own, it)| same_values(own, it.get_ref()))
        }
        (Value::Tables(own), DeValue::Array(other)) => {
            let others = other.iter().filter_map(|it| it.get_ref().as_table());
            own.len() == others.clone().count()
                && own.iter().zip(others).all(|(own, other)| same_tables(own, other))
        }
        (Value::Integer(_), DeValue::Integer(_))
        | (Value::Float(_), DeValue::Float(_))
        | (Value::DateTime(..), DeValue::Datetime(_)) => true,
        _ => false,
    }
}
