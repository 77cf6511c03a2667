//! Lowers and checks what a grammar says of its tokens beyond their patterns.

use super::names;
use super::state::Lowering;
use crate::diagnostic::Diagnostic;
use crate::program::{self, Guard};
use crate::rust::tokens::words;
use crate::syntax::tree::{Definition, Input, LexerEntry, Name};
use ll1_grammar::{Place, Symbol, TerminalId};
use proc_macro2::{TokenStream, TokenTree};

impl<'a> Lowering<'a> {
    pub(super) fn lexer_entries(&self) -> &'a [LexerEntry] {
        if let Input::Lexer(entries) = &self.source.input { entries } else { &[] }
    }

    pub(super) fn add_lexer_settings(&mut self) {
        let source = self.source;
        self.program.filter = source.filter.as_ref().map(|(function, _)| function.clone());
        self.program.contextual = source.contextual.is_some();
        self.program.reserved = source.reserved.iter().filter_map(|word| self.terminal(word)).collect();
        let labels = source.token_labels.iter();
        let labels =
            labels.filter_map(|(name, words)| Some((Symbol::Terminal(self.terminal(name)?), words.clone())));
        self.program.labels = labels.collect();
        self.program.exposes_lexer = source.exposes_lexer.is_some() && self.reads_text();
        self.remarks.allows_lost_input = source.allows_lost_input;
        self.remarks.may_swallow = match source.allows_lost_input {
            true => self.program.grammar.terminals.ids().collect(),
            false => source.swallowing_tokens.iter().filter_map(|name| self.terminal(name)).collect(),
        };
        self.add_guards();
        self.add_error_tokens();
        self.require_filter();
        self.check_combination();
    }

    fn terminal(&self, name: &Name) -> Option<TerminalId> {
        self.terminals.get(&*name.text).map(|&(terminal, _)| terminal)
    }

    pub(super) fn reads_text(&self) -> bool {
        matches!(self.program.input, program::Input::Text(_))
    }

    /// Reports what needs a lexer in a grammar that has none, and what cannot go with a lexer that the parser
    /// steers.
    fn check_combination(&mut self) {
        let source = self.source;
        let skips = source.rules.iter().flat_map(|rule| &rule.skip).map(|&(_, place)| ("`#[skip]`", place));
        let guards = self.lexer_entries().iter().filter_map(|entry| match &entry.definition {
            Definition::Guarded { base, .. } => Some(("a guard", base.place)),
            _ => None,
        });
        let contextual = source.contextual.map(|place| ("`#![contextual]`", place));
        let steering: Vec<(&str, Place)> = contextual.into_iter().chain(skips).chain(guards).collect();
        let alone = source.exposes_lexer.map(|place| ("`#![lexer]`", place));
        if !self.reads_text() {
            for (what, place) in steering.into_iter().chain(alone) {
                let error = Diagnostic::error(format!("{what} needs the built-in lexer"), place, "");
                self.report_once(error.note("this grammar reads your own tokens").help("remove it"));
            }
        } else if let Some(&(steers, cause)) = steering.first() {
            for (what, place) in source.filter.iter().map(|&(_, place)| ("a filter", place)).chain(alone) {
                let error = Diagnostic::error(
                    format!("{what} cannot go with {steers}"),
                    place,
                    "this runs the lexer alone",
                )
                .label(cause, "and this needs the parser to steer it")
                .help("keep one of the two; a filter can drop and rename tokens by what it has seen");
                self.report_once(error);
            }
        }
    }

    fn add_guards(&mut self) {
        if let program::Input::Tokens { patterns, .. } = &self.program.input {
            let guards = patterns.iter().filter(|it| self.guard_reads_context(&it.pattern));
            let guards = guards.map(|it| Guard {
                terminal: it.terminal,
                base: None,
                test: it.pattern.clone(),
                reads_context: true,
            });
            self.program.guards = guards.collect();
        }
        let entries = self.lexer_entries();
        for entry in entries {
            let LexerEntry { name: Some(name), definition: Definition::Guarded { base, test }, .. } = entry
            else {
                continue;
            };
            let has_regex =
                |entry: &&LexerEntry| !entry.is_skip && matches!(entry.definition, Definition::Regex { .. });
            let known: Vec<&str> =
                entries.iter().filter(has_regex).flat_map(|it| &it.name).map(|it| &*it.text).collect();
            if !known.contains(&&*base.text) && !self.source.skipped_names.contains(&base.text) {
                let error = Diagnostic::error(
                    format!("no token with a regex is named `{}`", base.text),
                    base.place,
                    "",
                );
                self.report_once(error.suggest(
                    &base.text,
                    &known,
                    "a guard is written like `TypeName = Id if |text| …;`",
                ));
            } else if let (Some(terminal), Some(base)) = (self.declared_as(name), self.terminal(base)) {
                let reads_context = self.names_context(test.clone());
                self.program.guards.push(Guard {
                    terminal,
                    base: Some(base),
                    test: test.clone(),
                    reads_context,
                });
                self.remarks.quiet.extend(self.remarks.declarations.get(&base));
            }
        }
    }

    /// Whether the guard of a pattern in `tokens` names the context, and the pattern does not hide it.
    fn guard_reads_context(&self, pattern: &TokenStream) -> bool {
        let is_pattern = |tree: &TokenTree| !matches!(tree, TokenTree::Ident(word) if word == "if");
        let trees = || pattern.clone().into_iter();
        self.names_context(trees().skip_while(is_pattern).collect())
            && !self.names_context(trees().take_while(is_pattern).collect())
    }

    fn names_context(&self, code: TokenStream) -> bool {
        let name = self.source.context.as_ref().map(|context| context.name.to_string());
        name.is_some_and(|name| words(code).iter().any(|word| word == name.trim_start_matches("r#")))
    }

    fn require_filter(&mut self) {
        if self.source.filter.is_some() || self.source.skipped_names.contains("filter") {
            return;
        }
        for entry in self.lexer_entries() {
            if let LexerEntry { name: Some(name), definition: Definition::Filtered, .. } = entry {
                let headline = format!("nothing makes the token `{}`", name.text);
                let error = Diagnostic::error(headline, name.place, "it has no regex")
                    .help(format!("give it one: `{} = r\"…\";`", name.text))
                    .help("or name the function that inserts it: `filter function;`");
                self.report_once(error);
            }
        }
    }

    fn add_error_tokens(&mut self) {
        let source = self.source;
        for (name, words) in &source.error_tokens {
            let Some(terminal) = self.terminal(name) else { continue };
            self.program.error_tokens.push((terminal, words.clone()));
            self.remarks.quiet.insert(name.place);
            if let Some(used) = source.rules.iter().flat_map(names::mentions).find(|it| it.text == name.text)
            {
                let headline = format!("`{}` is an error wherever it stands", name.text);
                let error = Diagnostic::error(headline, used.place, "so no rule can match it");
                self.report_once(
                    error.label(name.place, "it has an `#[error]`").help("remove one of the two"),
                );
            }
        }
    }
}
