//! `ll1 parse`: chooses a parser, runs it on each input, and prints the tree, the derivation or the trace.

use crate::arguments::{self, Method};
use crate::document::Document;
use crate::exit_status::FAULTY;
use crate::failure::Failure;
use crate::lr::{self, Automaton};
use crate::outline::{self, Outline, Side};
use crate::parse::input::{Input, Lexicon};
use crate::parse::{Earley, Parser, Predictive, Rewritten, Trace, Tree};
use crate::show;
use crate::source;
use ll1_grammar::{Grammar, Origin};
use std::io::{self, BufRead, IsTerminal};
use std::path::Path;

/// A derivation grows with the square of its input, so that of a larger tree is left out.
const MAX_NODES_DERIVED: usize = 1000;

struct Session<'a> {
    arguments: &'a arguments::Parse,
    parser: Box<dyn Parser>,
    lexicon: Lexicon,
}

pub fn run(arguments: &arguments::Parse) -> Result<(), Failure> {
    let input = arguments.input.as_deref();
    if arguments.file.path == Path::new("-") && matches!(input, None | Some("-")) {
        return Err(Failure::wrong_call("the grammar and the input cannot both be standard input")
            .help("give the input as an argument"));
    }
    if let Some(flag) = input.filter(|input| input.strip_prefix("--").is_some_and(is_flag_name)) {
        return Err(Failure::wrong_call(format!("there is no option `{flag}`"))
            .help("`ll1 parse --help` lists the options; to parse this text, put a space before it"));
    }
    let document = Document::open(&arguments.file)?;
    let session =
        Session { arguments, lexicon: Lexicon::of(&document)?, parser: choose_parser(&document, arguments)? };
    match input {
        None => session.prompt(),
        Some("-") => session.parse(&source::decode(&source::standard_input().map_err(unreadable)?)),
        Some(text) => session.parse(text).map_err(|failure| match Path::new(text).is_file() {
            true => failure.help(format!("INPUT is the text itself; to parse the file, write `- < {text}`")),
            false => failure,
        }),
    }
}

fn is_flag_name(word: &str) -> bool {
    word.len() > 2 && word.chars().all(|letter| letter.is_ascii_lowercase())
}

fn unreadable(error: io::Error) -> Failure {
    Failure::wrong_call(format!("cannot read the input: {error}"))
}

/// With no method named: the LL(1) table if a textbook grammar has one, or else the macro's parser, or else
/// Earley's.
fn choose_parser(document: &Document, arguments: &arguments::Parse) -> Result<Box<dyn Parser>, Failure> {
    if arguments.method.is_some() {
        document.note_reading_ahead();
    }
    if let Some(method) = arguments.method.and_then(Method::lr) {
        return Ok(Box::new(shift_reduce(document, method)?));
    }
    if !document.is_rust() || arguments.method.is_some() {
        match Predictive::new(&document.grammar) {
            Ok(predictive) => return Ok(Box::new(predictive)),
            Err(reason) if arguments.trace || arguments.method.is_some() => {
                return Err(not_ll1(document, &reason));
            }
            Err(_) => {}
        }
    }
    if let Some(machine) = document.machine() {
        return Ok(Box::new(Rewritten::new(&document.grammar, machine, document.max_depth())));
    } else if arguments.trace {
        return Err(document.failure().help("without `--trace`, any grammar gives its trees"));
    } else if document.is_rust() {
        show::note(
            "this grammar does not compile, and `ll1 check` says why; Earley's parser takes its place",
        );
        document.note_reading_ahead();
    }
    Ok(Box::new(Earley::new(&document.grammar, document.has_precedence_or_markers())?))
}

/// Suggests only what will work on this grammar.
fn not_ll1(document: &Document, reason: &str) -> Failure {
    let file = &document.source.name;
    let mut failure = Failure::new(format!("this grammar is not LL(1): {reason}"));
    failure = match document.machine().is_some() {
        true if document.is_rust() => failure.help("leave out `--method` to parse as the macro does"),
        true => failure
            .help(format!("rewrite it first: ll1 transform {file} --to ll1 | ll1 parse - INPUT --trace")),
        false => failure.help(format!("`ll1 check {file}` shows why no rewriting helps, and what does")),
    };
    if !document.is_rust() {
        failure = failure.help("for the trees of the grammar as written, leave out `--trace` and `--method`");
    }
    let methods = [(lr::Method::Slr, "slr"), (lr::Method::Lalr, "lalr"), (lr::Method::Lr1, "lr1")];
    match methods.into_iter().find(|&(method, _)| shift_reduce(document, method).is_ok()) {
        Some((_, name)) => failure.help(format!("`--method {name}` parses it as it is, bottom-up")),
        None => failure,
    }
}

fn shift_reduce(document: &Document, method: lr::Method) -> Result<Automaton, Failure> {
    let automaton = document.lr_tables(method)?.automaton;
    let Some((_, terminal, actions)) = automaton.conflicts().next() else { return Ok(automaton) };
    let (grammar, name) = (&automaton.grammar, method.name());
    let actions: Vec<String> = actions.iter().map(|action| action.describe(grammar)).collect();
    let (terminal, actions) = (show::terminal(grammar, terminal), show::one_of(&actions));
    Err(Failure::new(format!("this grammar is not {name}: on `{terminal}` the parser could {actions}"))
        .help("`ll1 table` with this `--method` shows each conflict, and `ll1 classify` the methods that fit")
        .help("precedence, or `#[prefer]` before an alternative, settles a conflict"))
}

impl Session<'_> {
    /// Parses each line. A script learns from the status whether any was refused.
    fn prompt(&self) -> Result<(), Failure> {
        let (mut input, mut refused) = (io::stdin().lock(), false);
        let interactive = input.is_terminal();
        if interactive {
            show::complain("Type an input on each line. Ctrl-D ends.\n");
        }
        loop {
            show::complain(if interactive { "> " } else { "" });
            let mut line = Vec::new();
            if input.read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
                let quiet = Failure { message: String::new(), status: FAULTY };
                return if refused && !interactive { Err(quiet) } else { Ok(()) };
            }
            let line = source::decode(&line);
            if line.trim().is_empty() {
                continue;
            }
            match self.parse(line.trim_end_matches(['\r', '\n'])) {
                Ok(()) => show::print("\n"),
                Err(failure) => {
                    show::complain(&failure.message);
                    refused = true;
                }
            }
        }
    }

    fn parse(&self, text: &str) -> Result<(), Failure> {
        let grammar = self.parser.grammar();
        let input = Input::read(text, grammar, &self.lexicon);
        // The trace of half an input would mislead.
        let mut trace =
            if self.arguments.trace && input.is_whole { Trace::wanted() } else { Trace::default() };
        let outcome = self.parser.trees(&input.tokens, &mut trace);
        if let Some(steps) = &trace.0 {
            show::print(&steps.wrapped(show::width()));
        }
        let trees = outcome.map_err(|rejection| input.explain(&rejection))?;
        let outlines = outlines(grammar, &trees, |index| input.distinct_text(grammar, index));
        match &outlines[..] {
            _ if self.arguments.trace => {}
            _ if self.arguments.dot => show::print(&outline::dot(&outlines)),
            [only] if self.arguments.method.and_then(Method::lr).is_some() => {
                print_tree(only, &[Side::Rightmost])
            }
            [only] => print_tree(only, &[Side::Leftmost]),
            _ => {
                show::print("The input is ambiguous. Here are two of its trees.\n");
                for (number, outline) in (1..).zip(&outlines) {
                    show::print(&format!("\n{}", show::heading(&format!("Tree {number}"))));
                    print_tree(outline, &[Side::Leftmost, Side::Rightmost]);
                }
            }
        }
        Ok(())
    }
}

/// Two trees that would look the same keep the nodes of their options, lists and groups.
fn outlines(grammar: &Grammar, trees: &[Tree], text: impl Fn(usize) -> Option<String>) -> Vec<Outline> {
    let of =
        |grammar: &Grammar| trees.iter().map(|tree| Outline::of(grammar, tree, &text)).collect::<Vec<_>>();
    let are_alike =
        |outlines: &[Outline]| matches!(outlines, [one, other] if one.bracketed() == other.bracketed());
    let mut outlines = of(grammar);
    if are_alike(&outlines) {
        let mut with_helpers = grammar.clone();
        with_helpers.rules.iter_mut().for_each(|rule| rule.origin = Origin::Written);
        outlines = of(&with_helpers);
    }
    if are_alike(&outlines) {
        show::note("the two trees look the same, because a rule has the same alternative twice");
    }
    outlines
}

/// Draws the tree, and then a derivation for each of `sides`.
fn print_tree(outline: &Outline, sides: &[Side]) {
    show::print(&outline.draw());
    if outline.0.len() > MAX_NODES_DERIVED {
        return show::note(&format!(
            "the derivation is left out: the tree has more than {MAX_NODES_DERIVED} nodes"
        ));
    }
    for &side in sides {
        let mut text = String::from("\n") + &show::heading(&format!("{side:?} derivation"));
        for (step, form) in outline.derivation(side).enumerate() {
            text += &show::paragraph(&format!("{} {form}", if step == 0 { "  " } else { "=>" }));
        }
        show::print(&text);
    }
}
