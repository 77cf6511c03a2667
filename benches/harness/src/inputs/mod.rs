//! What the contestants parse: real files where some are given, and otherwise seeded text.

mod expressions;
mod json;
pub mod lua;

use crate::Result;
use common::Token;
use fastrand::Rng;
use std::fs;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

pub struct Inputs {
    /// Each document with its name.
    pub json: Vec<(String, String)>,
    pub expressions: (String, Vec<Token>),
    pub lua: Vec<String>,
    /// None is generated.
    pub python: Vec<String>,
}

impl Inputs {
    pub fn new(folders: &[PathBuf]) -> Result<Self> {
        let (mut json, mut lua, mut python) = (Vec::new(), Vec::new(), Vec::new());
        for entry in folders.iter().flat_map(|folder| WalkDir::new(folder).sort_by_file_name()) {
            let path = entry?.into_path();
            match (path.file_stem(), path.extension().and_then(|extension| extension.to_str())) {
                (Some(name), Some("json")) => json.push((name.to_string_lossy().into_owned(), read(&path)?)),
                (_, Some("lua")) => lua.push(read(&path)?),
                (_, Some("py")) => python.push(read(&path)?),
                _ => {}
            }
        }
        if !folders.is_empty() && json.is_empty() && lua.is_empty() && python.is_empty() {
            return Err("the folders hold no .json, .lua or .py file".into());
        }
        Ok(Self {
            json: if json.is_empty() { json::generate(1_500_000) } else { json },
            python,
            expressions: expressions::generate(2_000_000),
            lua: if lua.is_empty() {
                (0..100).map(|seed| lua::generate(seed, 10_000)).collect()
            } else {
                lua
            },
        })
    }
}

/// A file's text without what only some contestants would skip: a byte-order mark, or a shebang line.
fn read(path: &Path) -> Result<String> {
    let file = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let text = file.trim_start_matches('\u{feff}');
    Ok(if text.starts_with('#') { text.trim_start_matches(|next| next != '\n') } else { text }.into())
}

/// Words of the lengths that names and prose have. Some start like Lua's keywords.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "i", "k", "v", "id", "ok", "self", "name", "path", "index", "value", "table", "error", "result",
    "format", "insert", "options", "locale", "ending", "function_name", "created_at", "description",
    "dependencies",
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn prose(rng: &mut Rng, max_words: usize) -> String {
    (0..rng.usize(1..=max_words)).map(|_| pick(rng, WORDS)).collect::<Vec<_>>().join(" ")
}
