//! The speed of `recover_S` and `tree_S`, on valid input and with faults, and of reading ahead. The arguments
//! are folders of `.json`, `.lua` and `.py` files. JSON and Lua are generated if there are none.

mod faults;
mod grammars;

use faults::faulty_texts;
use grammars::{arrows, json, python};
use harness::inputs::Inputs;
use harness::measure::{self, peak_bytes, quantile, seconds};
use peer_ll1_lua as lua;
use std::path::PathBuf;

const ROUNDS: usize = 15;

/// A name, and what gives the seconds of one run.
type Timer<'a> = (&'a str, &'a dyn Fn() -> f64);

/// For each parser, what gives the seconds of one run on a text.
macro_rules! timers {
    ($($parser:path),*) => { [$(&(|text: &str| seconds(|| $parser(text))) as &dyn Fn(&str) -> f64),*] };
}

fn main() -> harness::Result<()> {
    let inputs = Inputs::new(&Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from)))?;
    measure::keep_freed_memory();
    println!("MB/s, and the ratio to another parser within a round: medians of {ROUNDS} rounds.\n");
    println!("| Input | Parser | MB/s | ÷ | Ratio |\n|---|---|--:|---|--:|");
    inputs.json.iter().for_each(|(name, text)| time_json(name, text));
    // A file may end in a `return`.
    let chunk: String = inputs.lua.iter().map(|file| format!("do\n{file}\nend\n")).collect();
    time_lua(&chunk);
    if !inputs.python.is_empty() {
        time_python(&inputs.python);
    }
    let peak = peak_bytes(|| lua::tree_chunk(&chunk)) as f64 / chunk.len() as f64;
    println!("\nThe tree of Lua takes at most {peak:.1} bytes for each byte of its input.\n");
    time_reading_ahead();
    Ok(())
}

/// Times the three entry points of one grammar on `text` and on faulty copies of it, and `tree_S` beside its
/// `peers`.
fn time_entry_points(
    name: &str,
    text: &str,
    [parse, recover, tree]: [&dyn Fn(&str) -> f64; 3],
    faulty: [String; 2],
    peers: &[Timer<'_>],
) {
    let [plain, any] = &faulty;
    let own: [Timer<'_>; _] = [
        ("`parse_S`", &|| parse(text)),
        ("`recover_S`", &|| recover(text)),
        ("`recover_S`, plain faults", &|| recover(plain)),
        ("`recover_S`, any faults", &|| recover(any)),
        ("`tree_S`", &|| tree(text)),
        ("`tree_S`, plain faults", &|| tree(plain)),
        ("`tree_S`, any faults", &|| tree(any)),
    ];
    let mut pairs = vec![(1, 0), (2, 1), (3, 1), (4, 0), (5, 4), (6, 4)];
    pairs.extend((0..peers.len()).map(|peer| (4, own.len() + peer)));
    compare(name, text.len(), &[&own, peers].concat(), &pairs);
}

fn time_json(name: &str, text: &str) {
    let (tree, errors) = json::tree_value(text);
    assert!(errors.is_empty() && json::recover_value(text).0 == json::parse_value(text).ok(), "{name}");
    let faulty = faulty_texts(text, &tree, |text| json::parse_value(text).is_ok());
    let peers: [Timer<'_>; _] = [
        ("lelwel", &|| seconds(|| peer_lelwel::json_tree(text))),
        ("tree-sitter", &|| seconds(|| peer_tree_sitter::json(text))),
    ];
    let own = timers!(json::parse_value, json::recover_value, json::tree_value);
    time_entry_points(name, text, own, faulty, &peers);
}

fn time_lua(text: &str) {
    let (tree, errors) = lua::tree_chunk(text);
    assert!(errors.is_empty() && lua::recover_chunk(text).1.is_empty(), "the Lua is faulty");
    let faulty = faulty_texts(text, &tree, |text| lua::parse_chunk(text).is_ok());
    time_entry_points(
        "Lua",
        text,
        timers!(lua::parse_chunk, lua::recover_chunk, lua::tree_chunk),
        faulty,
        &[],
    );
}

fn time_python(files: &[String]) {
    assert!(files.iter().all(|file| python::tree_file(file).1.is_empty()), "some Python is faulty");
    let timers: [Timer<'_>; _] = [
        ("tree-sitter", &|| files.iter().map(|file| measure::once(|| peer_tree_sitter::python(file))).sum()),
        ("`tree_S`", &|| files.iter().map(|file| measure::once(|| python::tree_file(file))).sum()),
    ];
    compare("Python", files.iter().map(String::len).sum(), &timers, &[(1, 0)]);
}

fn time_reading_ahead() {
    println!("| Read ahead | 1 MB | 10 MB | Ratio |\n|---|--:|--:|--:|");
    let nested = format!("{}a{};", "(".repeat(990), ")".repeat(990));
    let texts: [(&str, &dyn Fn(usize) -> String); _] = [
        ("`#[try]` nested 990 deep", &|bytes| nested.repeat(bytes / nested.len())),
        ("One `#[try]` over all of it", &|bytes| format!("({}a);", "a, ".repeat(bytes / 3))),
    ];
    for (name, text) in texts {
        let [small, large] = [1_000_000, 10_000_000].map(|bytes| {
            let text = text(bytes);
            seconds(|| arrows::parse_Lines(&text).expect("it is valid")) * 1e3
        });
        println!("| {name} | {small:.0} ms | {large:.0} ms | {:.1} |", large / small);
    }
}

/// Prints a row for each pair of indices into `timers`: a parser, and the one that it is compared with.
fn compare(input: &str, bytes: usize, timers: &[Timer<'_>], pairs: &[(usize, usize)]) {
    let rounds: Vec<Vec<f64>> =
        (0..ROUNDS).map(|_| timers.iter().map(|(_, time)| time()).collect()).collect();
    let median =
        |figure: &dyn Fn(&[f64]) -> f64| quantile(&Vec::from_iter(rounds.iter().map(|it| figure(it))), 0.5);
    for &(own, other) in pairs {
        let (speed, ratio) =
            (median(&|times| bytes as f64 / 1e6 / times[own]), median(&|times| times[other] / times[own]));
        println!("| {input} | {} | {speed:.0} | {} | {ratio:.2} |", timers[own].0, timers[other].0);
    }
}
