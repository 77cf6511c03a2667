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

fn time_json(name: &str, text: &str) {
    let (tree, errors) = json::tree_value(text);
    assert!(errors.is_empty() && json::recover_value(text).0 == json::parse_value(text).ok(), "{name}");
    let [plain, any] = &faulty_texts(text, &tree, |text| json::parse_value(text).is_ok());
    let timers: [Timer<'_>; _] = [
        ("`parse_S`", &|| seconds(|| json::parse_value(text))),
        ("`recover_S`", &|| seconds(|| json::recover_value(text))),
        ("`recover_S`, plain faults", &|| seconds(|| json::recover_value(plain))),
        ("`recover_S`, any faults", &|| seconds(|| json::recover_value(any))),
        ("`tree_S`", &|| seconds(|| json::tree_value(text))),
        ("`tree_S`, plain faults", &|| seconds(|| json::tree_value(plain))),
        ("`tree_S`, any faults", &|| seconds(|| json::tree_value(any))),
        ("lelwel", &|| seconds(|| peer_lelwel::json_tree(text))),
        ("tree-sitter", &|| seconds(|| peer_tree_sitter::json(text))),
    ];
    compare(name, text.len(), &timers, &[(1, 0), (2, 1), (3, 1), (4, 0), (4, 7), (4, 8), (5, 4), (6, 4)]);
}

fn time_lua(text: &str) {
    let (tree, errors) = lua::tree_chunk(text);
    assert!(errors.is_empty() && lua::recover_chunk(text).1.is_empty(), "the Lua is faulty");
    let [plain, any] = &faulty_texts(text, &tree, |text| lua::parse_chunk(text).is_ok());
    let timers: [Timer<'_>; _] = [
        ("`parse_S`", &|| seconds(|| lua::parse_chunk(text))),
        ("`recover_S`", &|| seconds(|| lua::recover_chunk(text))),
        ("`recover_S`, plain faults", &|| seconds(|| lua::recover_chunk(plain))),
        ("`recover_S`, any faults", &|| seconds(|| lua::recover_chunk(any))),
        ("`tree_S`", &|| seconds(|| lua::tree_chunk(text))),
        ("`tree_S`, plain faults", &|| seconds(|| lua::tree_chunk(plain))),
        ("`tree_S`, any faults", &|| seconds(|| lua::tree_chunk(any))),
    ];
    compare("Lua", text.len(), &timers, &[(1, 0), (2, 1), (3, 1), (4, 0), (5, 4), (6, 4)]);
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
