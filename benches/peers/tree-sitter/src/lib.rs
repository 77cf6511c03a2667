//! Tree-sitter's own grammars of JSON and Python. Each parse starts from nothing, with a new parser.

use tree_sitter::{Language, Parser, Tree};

pub fn json(text: &str) -> Tree {
    parse(&tree_sitter_json::LANGUAGE.into(), text)
}

pub fn python(text: &str) -> Tree {
    parse(&tree_sitter_python::LANGUAGE.into(), text)
}

fn parse(language: &Language, text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(language).expect("the grammar suits this version of tree-sitter");
    parser.parse(text, None).expect("nothing cancels the parse")
}
