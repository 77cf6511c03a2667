//! lelwel with logos. It always builds a token vector and a CST, which we then walk. Whitespace
//! is dropped in the lexer, which favours it: its usual lossless tree would keep it.
#![allow(clippy::unit_arg, clippy::upper_case_acronyms, reason = "lelwel writes and names these")]

use common::Contestant;

pub static CONTESTANT: Contestant = Contestant {
    name: "lelwel",
    json_tree: Some(json::parser::dom),
    json_check: Some(|text| json::parser::cst(text).is_some()),
    expr_text: Some(expr::parser::program),
    ..Contestant::NONE
};

/// Its own tree of a valid JSON text.
pub fn json_tree(text: &str) -> Option<impl Sized> {
    json::parser::cst(text)
}

/// The callbacks that a generated parser needs, and a `cst` entry point.
macro_rules! glue {
    () => {
        impl<'a> ParserCallbacks<'a> for Parser<'a> {
            type Diagnostic = ();
            type Context = ();

            fn create_tokens(_: &mut (), text: &'a str, errors: &mut Vec<()>) -> (Vec<Token>, Vec<Span>) {
                let lexer = <Token as logos::Logos>::lexer(text.as_bytes());
                let mut or_error = |token: Result<Token, ()>| {
                    token.unwrap_or_else(|()| {
                        errors.push(());
                        Token::Error
                    })
                };
                lexer.spanned().map(|(token, span)| (or_error(token), span)).unzip()
            }

            fn create_diagnostic(&self, _: Span, _: String) {}
        }

        pub fn cst(text: &str) -> Option<Cst<'_>> {
            let mut errors = Vec::new();
            let cst = Parser::new(text, &mut errors).parse(&mut errors);
            errors.is_empty().then_some(cst)
        }
    };
}

// lelwel writes skeletons unless `lexer.rs` and `parser.rs` lie beside the grammar.
mod json {
    mod lexer;
    pub mod parser;
}

mod expr {
    mod lexer;
    pub mod parser;
}
