//! The sink of `tree_S`, which writes the interpreter's shifts and reductions to a [`TreeLog`].
//!
//! A helper rule adds no node, so `List = "[" Item* "]"` gives one `List` node with the brackets and all the
//! items as its children. Skipped text never reaches the parser. It is scanned again from the gaps between
//! tokens, to find where each match ends.

use super::log::TreeLog;
use super::{ERROR, Kinds, Nodes, Tree};
use crate::error::Error;
use crate::interpreter::bytecode::PendingMark;
use crate::interpreter::tables::Tables;
use crate::interpreter::{Event, Input, Lexeme, MAX_ERRORS, Sink, Slots, Tokeniser, parse, record};
use crate::stretch::{Left, Received, Start, Stopped, Stops, Stretch};
use crate::text::{Lex, Text};
use crate::token_items::IntoToken;
use alloc::vec::Vec;
use core::mem::take;

/// What the compiled code of `tree_S` works on.
pub type TreeStretch<'a> = Stretch<'a, u32, TreeLog>;

/// That code, if there is any. It takes the text.
pub type TreeCode = Option<fn(&str, TreeStretch<'_>)>;

/// Parses text into a tree.
pub fn tree_of_text<'src, K>(
    tables: &Tables<'_>,
    (kinds, code): (Kinds<K>, TreeCode),
    entry: u32,
    tokeniser: Tokeniser<'src>,
    text: &'src str,
) -> (Tree<'src, K>, Vec<Error>) {
    let (lex, cursor) = tokeniser.reader(text).into_parts();
    let (tree, errors) = build(tables, code, entry, Input::text(tokeniser, text), Some(lex), cursor);
    (Tree { nodes: tree, text, kinds }, errors)
}

/// Parses the user's tokens into a tree. `classify` gives the terminal of each.
pub fn tree_of_tokens<T, K>(
    tables: &Tables<'_>,
    (kinds, code): (Kinds<K>, TreeCode),
    entry: u32,
    items: impl IntoIterator<Item: IntoToken<T>>,
    classify: impl FnMut(T) -> u16,
) -> (Tree<'static, K>, Vec<Error>) {
    let input = Input::tokens(items.into_iter(), classify);
    let (tree, errors) = build(tables, code, entry, input, None, Text::new(""));
    (Tree { nodes: tree, text: "", kinds }, errors)
}

fn build(
    tables: &Tables<'_>,
    code: TreeCode,
    entry: u32,
    mut input: Input<'_>,
    lex: Option<Lex>,
    text: Text<'_>,
) -> (Nodes, Vec<Error>) {
    let mut log = TreeLog::new(text.text.len());
    // Only a byte-order mark lies before the start.
    log.breaks.extend((text.start > 0).then_some(text.start));
    let (slots, stops, skipped, errors) = (Slots::new(), Stops::new(), Vec::new(), Vec::new());
    let gaps = Gaps { lex, text, terminal_count: tables.terminal_count() };
    let mut builder =
        Builder { tables, code, log, slots, stops, before_stretch: (0, 0), skipped, gaps, errors };
    if !parse(tables, entry, &mut input, &mut builder) {
        builder.missing(None);
        builder.log.called_node(tables.rules[tables.entries[entry as usize] as usize].kind, 0);
    }
    let Builder { log, mut gaps, skipped, errors, .. } = builder;
    let nodes = log.finish(|log| {
        gaps.stray_tokens(log, skipped);
        gaps.skipped_text(log, gaps.text.text.len(), input.get(0).first_mode);
        if lex.is_some() { gaps.text.text.len() } else { gaps.text.previous_end }
    });
    (nodes, input.locate(errors))
}

struct Builder<'a> {
    tables: &'a Tables<'a>,
    code: TreeCode,
    log: TreeLog,
    slots: Slots<u32>,
    stops: Stops<u32>,
    /// For the stretch that is on trial: where the token before it ended, and how many slots it was given.
    before_stretch: (usize, usize),
    /// The tokens that error recovery has skipped since the last slot was pushed.
    skipped: Vec<Lexeme>,
    gaps: Gaps<'a>,
    errors: Vec<Error>,
}

/// Writes tokens with the text between them.
struct Gaps<'a> {
    lex: Option<Lex>,
    /// Its `previous_end` is the end of the last leaf.
    text: Text<'a>,
    terminal_count: u16,
}

impl Gaps<'_> {
    fn skipped_text(&mut self, log: &mut TreeLog, end: usize, mode: u16) {
        if let Some(lex) = self.lex {
            self.text.mode = mode;
            log.skipped_text(&mut self.text, end, lex);
        }
    }

    fn token(&mut self, log: &mut TreeLog, token: &Lexeme) {
        self.skipped_text(log, token.span.start, token.first_mode);
        log.token(
            if token.terminal < self.terminal_count { token.terminal } else { ERROR },
            token.span.clone(),
        );
        self.text.previous_end = token.span.end;
    }

    /// An error node over `tokens`, which no symbol replaces, unless there are none.
    fn stray_tokens(&mut self, log: &mut TreeLog, tokens: Vec<Lexeme>) {
        let first = log.index();
        tokens.iter().for_each(|token| self.token(log, token));
        if !tokens.is_empty() {
            log.node(ERROR, first);
        }
    }
}

impl Builder<'_> {
    fn run(&mut self, mark: PendingMark) {
        let (tables, before) = (self.tables, self.log.index());
        self.slots.run(&tables.bytecode, mark, |alternative, children, later| {
            let end = later.map(|later| later + (self.log.index() - before));
            let first = children.first().copied().or(end).unwrap_or(self.log.index());
            match (tables.rules[tables.bytecode.alternatives[alternative as usize].rule as usize].kind, end) {
                (0, _) => {}
                (kind, Some(end)) => self.log.late_node(kind, first..end),
                (kind, None) => self.log.called_node(kind, first),
            }
            first
        });
        let later = self.slots.stack.iter_mut().rev().take(mark.above as usize);
        later.for_each(|slot| *slot += self.log.index() - before);
    }
}

impl Sink for Builder<'_> {
    fn runs_actions(&self) -> bool {
        false
    }

    fn shift(&mut self, token: &Lexeme) {
        self.gaps.stray_tokens(&mut self.log, take(&mut self.skipped));
        self.slots.stack.push(self.log.index());
        self.gaps.token(&mut self.log, token);
    }

    fn skip(&mut self, token: &Lexeme) {
        self.skipped.push(token.clone());
    }

    fn missing(&mut self, rule: Option<u32>) {
        let first = self.log.index();
        self.skipped.drain(..).for_each(|token| self.gaps.token(&mut self.log, &token));
        self.log.node(ERROR, first);
        if let Some(rule) = rule {
            self.log.node(self.tables.rules[rule as usize].kind, first);
        }
        self.slots.stack.push(first);
    }

    fn event(&mut self, event: Event, _: usize) {
        if let Event::Mark(mark) = event {
            self.run(mark);
        }
    }

    fn report(&mut self, error: Error<()>) {
        record(&mut self.errors, error.retyped());
    }

    fn run_stretch(&mut self, start: Start, input: &mut Input<'_>) -> Option<Stopped> {
        let (code, log) = (self.code.filter(|_| self.skipped.is_empty())?, &mut self.log);
        let previous_end = self.gaps.text.previous_end;
        let slots = self.slots.stack[self.slots.stack.len() - start.slots..].iter();
        self.stops.received.clear();
        self.stops.received.extend(slots.map(|&value| Received { value, before: 0, start: 0, end: 0 }));
        log.start_stretch(start.limit);
        let start = Start { previous_end, ..start };
        code(self.gaps.text.text, Stretch::new(start, input, &mut self.stops, log));

        let stopped = self.stops.stopped(self.tables.terminal_count())?;
        let last = log.stretch_tokens().next_back().map(|(terminal, span)| (terminal, span.end));
        self.gaps.text.previous_end = last.map_or(previous_end, |(_, end)| end);
        self.before_stretch = (previous_end, start.slots);
        let read_ahead = log.failed_reading.filter(|_| self.errors.len() < MAX_ERRORS);
        let read_ahead = read_ahead.map(|(tokens_left, reach)| (start.limit - tokens_left, reach));
        Some(Stopped { tokens: start.limit - log.tokens_left, last, read_ahead, ..stopped })
    }

    fn keep_stretch(&mut self) {
        self.slots.stack.truncate(self.slots.stack.len() - self.before_stretch.1);
        for left in self.stops.drain() {
            match left {
                Left::Slot { value, .. } => self.slots.stack.push(value),
                Left::Deferred { alternative, outermost } => {
                    self.slots.defer(&self.tables.bytecode, alternative, outermost);
                }
                Left::Frame { .. } | Left::Failed { .. } => {}
            }
        }
    }

    fn discard_stretch(&mut self, input: &mut Input<'_>) {
        let log = &mut self.log;
        if !input.is_scanned() {
            input
                .put_back(log.stretch_tokens().map(|(terminal, span)| Lexeme::new(terminal, span)).collect());
        }
        // Reading again may take linear time, so that is done only while errors are still reported.
        if self.errors.len() < MAX_ERRORS && log.stretch_tokens().next().is_some() {
            take(&mut log.read_ahead);
        }
        log.discard_stretch();
        self.stops.drain().for_each(drop);
        self.gaps.text.previous_end = self.before_stretch.0;
    }
}
