//! The macro's front end, called as a library: what it makes of a grammar, and what it says of a faulty one.

#[path = "../common/mod.rs"]
mod common;
mod editor;
mod lowering;
mod mistakes;
mod mutation;
mod specifications;
mod types;

use common::{analyze, grammar_in};
use ll1_frontend::program::Program;
use std::fs;
use std::path::{Path, PathBuf};

fn headlines(grammar: &str) -> Vec<String> {
    analyze(grammar).diagnostics.into_iter().map(|diagnostic| diagnostic.headline).collect()
}

fn read(grammar: &str) -> Program {
    let program = ll1_frontend::read(grammar.parse().expect("the grammar is made of Rust tokens"));
    program.unwrap_or_else(|errors| panic!("{}", errors[0].headline))
}

/// The Rust files in a folder of the project, at any depth, with their text.
fn rust_files(folder: &str) -> Vec<(PathBuf, String)> {
    let (mut waiting, mut files) = (vec![Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)], Vec::new());
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push((path.clone(), fs::read_to_string(path).unwrap()));
        }
    }
    files.sort();
    files
}
