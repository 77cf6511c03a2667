//! A grammar that has been read from a file, in Rust, textbook or yacc notation.

use crate::analysis::lookahead::MAX_TERMINALS;
use crate::arguments::File;
use crate::compilation::Compilation;
use crate::conversion::Spellings;
use crate::failure::Failure;
use crate::reporter::FatalError;
use crate::show::{self, snippet};
use crate::source::Source;
use crate::{foreign, lr, rust, textbook, yacc};
use ll1_driver::messages::conflicts;
use ll1_explain::Explanation;
use ll1_frontend::diagnostic::{Diagnostic, Extent};
use ll1_frontend::program::{Input, Program};
use ll1_grammar::{Grammar, Id, IdVec, Origin, Place, RuleId, Symbol};
use ll1_lexer::{Automaton, Pattern};
use ll1_rewrite::machine::Machine;
use proc_macro2::Group;
use std::cell::OnceCell;

pub struct Document {
    pub source: Source,
    /// Options, lists and groups have been lowered to helper rules.
    pub grammar: Grammar,
    pub places: IdVec<Place, Extent>,
    pub notation: Notation,
    /// Computed on first use: rewriting can be slow, and not every command needs it.
    compilation: OnceCell<Compilation>,
}

pub enum Notation {
    Textbook {
        /// Each left-hand side of several symbols, with the placeholder rule that stands for it.
        multi_symbol_heads: Vec<(RuleId, Vec<Symbol>)>,
    },
    Yacc(Spellings),
    Rust {
        /// The delimited body of the `grammar!` call.
        call: Group,
        program: Box<Program>,
    },
}

impl Document {
    /// Reads a context-free grammar.
    pub fn open(file: &File) -> Result<Self, Failure> {
        Self::read(Source::read(&file.path)?, file)?.context_free()
    }

    /// Reads a grammar of any Chomsky type, and prints the reader's warnings.
    pub fn read(source: Source, file: &File) -> Result<Self, Failure> {
        let mut document = match rust::is_rust(&source) {
            true => Self::of_rust(source, file.start.as_deref())?,
            false => Self::of_text(source, file)?,
        };
        if document.grammar.terminals.iter().skip(1).count() > MAX_TERMINALS {
            return Err(Failure::new(format!("this grammar passes the limit of {MAX_TERMINALS} terminals")));
        }
        if let Some(start) = &file.start {
            let rule =
                find_rule(&document.grammar, start).ok_or_else(|| no_such_rule(&document.source, start))?;
            document.grammar.entries = vec![rule];
        }
        Ok(document)
    }

    fn new(source: Source, grammar: Grammar, places: IdVec<Place, Extent>, notation: Notation) -> Self {
        Self { source, grammar, places, notation, compilation: OnceCell::new() }
    }

    /// Reads a file that is not Rust.
    fn of_text(source: Source, file: &File) -> Result<Self, Failure> {
        let fail = |error: FatalError| Failure::of(&source, &[*error]);
        let (grammar, places, notation, warnings) = match yacc::read(&source) {
            Some(Ok((read, warnings))) => {
                (read.grammar, read.places, Notation::Yacc(read.spellings), warnings)
            }
            Some(Err(error)) => return Err(fail(foreign::refusal(&source).unwrap_or(error))),
            None => {
                let read = foreign::refusal(&source).map_or_else(|| textbook::read(&source, file.ebnf), Err);
                let (read, mut warnings) = read.map_err(fail)?;
                warnings.extend(textbook::doubtful_start(&source, &read).filter(|_| file.start.is_none()));
                let notation = Notation::Textbook { multi_symbol_heads: read.multi_symbol_heads };
                (read.grammar, read.places, notation, warnings)
            }
        };
        show::complain(&snippet::draw_all(&source, &warnings));
        let places = places.map(|bytes| source.extent(bytes.clone()));
        Ok(Self::new(source, grammar, places, notation))
    }

    /// Takes the first `grammar!` that has the rule `start`, or the first of all.
    fn of_rust(source: Source, start: Option<&str>) -> Result<Self, Failure> {
        let calls = rust::find_calls(&source)?;
        if calls.is_empty() {
            return Err(Failure::new(format!("{} holds no complete grammar", source.name)));
        } else if calls.len() > 1 && start.is_none() {
            let (count, line) = (calls.len(), calls[0].span().start().line);
            show::note(&format!(
                "of the {count} grammars in {}, this is the one at line {line}; `--start RULE` takes another",
                source.name
            ));
        }
        let mut faults = Vec::new();
        for call in calls {
            match ll1_frontend::read(call.stream()) {
                Ok(program) if start.is_none_or(|start| find_rule(&program.grammar, start).is_some()) => {
                    let (grammar, places) = (program.grammar.clone(), program.places.clone());
                    let notation = Notation::Rust { call, program: program.into() };
                    return Ok(Self::new(source, grammar, places, notation));
                }
                Ok(_) => {}
                Err(diagnostics) if start.is_none() => return Err(Failure::of(&source, &diagnostics)),
                Err(diagnostics) => faults.extend(diagnostics),
            }
        }
        match start.filter(|_| faults.is_empty()) {
            Some(start) => Err(no_such_rule(&source, start)),
            None => Err(Failure::of(&source, &faults)),
        }
    }

    /// The same file with another grammar, which has the same places.
    pub fn with_grammar(self, grammar: Grammar) -> Self {
        Self::new(self.source, grammar, self.places, self.notation)
    }

    pub fn multi_symbol_heads(&self) -> &[(RuleId, Vec<Symbol>)] {
        match &self.notation {
            Notation::Textbook { multi_symbol_heads } => multi_symbol_heads,
            Notation::Yacc(_) | Notation::Rust { .. } => &[],
        }
    }

    /// Fails if the grammar is not context-free.
    pub fn context_free(self) -> Result<Self, Failure> {
        let Some(&(rule, _)) = self.multi_symbol_heads().first() else { return Ok(self) };
        let at = self.places[self.grammar.rules[rule].place];
        let error = Diagnostic::error(
            "this grammar is not context-free",
            at,
            "several symbols stand before the arrow",
        )
        .help("only `ll1 classify` reads such a grammar; a name of several words is written `<like this>`");
        Err(Failure::of(&self.source, &[error]))
    }

    /// Whether it has precedence levels, `#[prefer]`, `#[greedy]` or `#[try]`.
    pub fn has_precedence_or_markers(&self) -> bool {
        !self.grammar.levels.is_empty()
            || self.grammar.alternatives.iter().any(|it| it.prefer.is_some() || it.tried.is_some())
    }

    /// Whether it has any `&X` or `!X`.
    pub fn has_predicates(&self) -> bool {
        self.grammar.rules.iter().any(|rule| rule.predicate.is_some())
    }

    /// For output that is worked out from plain BNF, which has no way to read ahead: says what that leaves
    /// out.
    pub fn note_reading_ahead(&self) {
        if self.has_predicates() {
            show::note("predicates are left out here, so these rules may allow more than the parser does");
        }
        if self.grammar.alternatives.iter().any(|alternative| alternative.tried.is_some()) {
            show::note("`#[try]` is left out here, so the conflicts that it settles remain");
        }
    }

    /// The grammar's `#![max_depth = N]`.
    pub fn max_depth(&self) -> Option<u32> {
        if let Notation::Rust { program, .. } = &self.notation { program.max_depth } else { None }
    }

    pub fn is_rust(&self) -> bool {
        matches!(self.notation, Notation::Rust { .. })
    }

    /// For a yacc file, exactly yacc's: no precedence is inferred.
    pub fn lr_tables(&self, method: lr::Method) -> Result<lr::Tables, Failure> {
        let Notation::Yacc(_) = self.notation else { return lr::Tables::of(&self.grammar, method) };
        Ok(lr::Tables { automaton: lr::Automaton::build(&self.grammar, method)?, inferred: Vec::new() })
    }

    pub fn compilation(&self) -> &Compilation {
        self.compilation.get_or_init(|| Compilation::of(&self.grammar))
    }

    /// The parser, if the grammar has one.
    pub fn machine(&self) -> Option<&Machine> {
        self.compilation().machine()
    }

    /// The parser, or the errors that say why there is none.
    pub fn require_machine(&self) -> Result<&Machine, Failure> {
        self.machine().ok_or_else(|| self.failure())
    }

    /// The failure of a grammar that has errors.
    pub fn failure(&self) -> Failure {
        let mut errors = self.diagnostics();
        errors.retain(Diagnostic::is_error);
        Failure::of(&self.source, &errors)
    }

    /// The errors and warnings that the macro would report.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match &self.notation {
            // With another start, the grammar is no longer the one that the macro sees.
            Notation::Rust { call, program } if program.grammar.entries == self.grammar.entries => {
                ll1_driver::analyze(call.stream()).diagnostics
            }
            _ => {
                let conflicts = self.conflicts(None).into_iter().map(|(_, diagnostic)| diagnostic);
                let others = self.compilation().other_diagnostics(self.writer(None));
                conflicts.chain(others.into_iter().map(|other| self.locate(other))).collect()
            }
        }
    }

    /// An explanation and a diagnostic for each cause of conflict.
    pub fn conflicts(&self, lexer: Option<&Automaton>) -> Vec<(Explanation, Diagnostic)> {
        let Some(conflicts) = self.compilation().conflicts() else { return Vec::new() };
        let with_diagnostic = |explanation: Explanation| {
            let mut diagnostic = self.locate(self.writer(lexer).conflict(&explanation));
            if let Notation::Yacc(_) = self.notation {
                // Markers and bare tokens cannot be pasted into a yacc file.
                diagnostic.fixes.retain(|fix| !fix.advice.contains("#["));
                diagnostic
                    .fixes
                    .iter_mut()
                    .for_each(|fix| (fix.edits, fix.is_lossless) = (Vec::new(), false));
                diagnostic =
                    diagnostic.help("yacc decides by default; `ll1 expand` writes its choice as `#[prefer]`");
            }
            (explanation, diagnostic)
        };
        ll1_explain::explain(&self.grammar, conflicts, self.is_rust())
            .into_iter()
            .map(with_diagnostic)
            .collect()
    }

    fn writer<'a>(&'a self, lexer: Option<&'a Automaton>) -> conflicts::Writer<'a> {
        let notation =
            if self.is_rust() { conflicts::Notation::Macro } else { conflicts::Notation::Textbook };
        conflicts::Writer {
            grammar: &self.grammar,
            lexer,
            notation,
            first_rule: self.grammar.rules[RuleId::new(0)].place,
        }
    }

    fn locate(&self, diagnostic: Diagnostic<Place>) -> Diagnostic {
        diagnostic.locate(|place| self.places[place])
    }

    /// The built-in lexer, if the grammar has one and no filter, which is Rust, stands after it.
    pub fn lexer(&self) -> Result<Option<Automaton>, Failure> {
        let Notation::Rust { program, .. } = &self.notation else { return Ok(None) };
        let (Input::Text(patterns), None) = (&program.input, &program.filter) else { return Ok(None) };
        let patterns: Vec<Pattern> = patterns.iter().map(|text| text.pattern.clone()).collect();
        let (automaton, faults) = ll1_lexer::build(&patterns);
        // Whether an overlap is a fault of a contextual lexer shows once its modes are built.
        if faults.iter().all(|fault| program.contextual && fault.is_overlap()) {
            Ok(Some(automaton))
        } else {
            Err(self.failure())
        }
    }
}

fn find_rule(grammar: &Grammar, name: &str) -> Option<RuleId> {
    let bare = |name: &str| name.trim_matches(['<', '>']).to_owned();
    let mut rules = grammar.rules.entries().filter(|(_, rule)| rule.origin == Origin::Written);
    rules.find(|(_, rule)| bare(&rule.name) == bare(name)).map(|(id, _)| id)
}

fn no_such_rule(source: &Source, name: &str) -> Failure {
    Failure::wrong_call(format!("{} has no rule `{name}`", source.name))
}
