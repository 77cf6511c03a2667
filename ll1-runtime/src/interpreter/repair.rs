//! Repairs a syntax error, in two phases.
//!
//! 1. **Local repair**, after Burke and Fisher (TOPLAS 1987). At the error token and at each deferred token
//!    before it, try to delete, insert or replace one token. Each candidate gets a *parse check*: a trial
//!    over the input after it. The one that parses furthest wins, if it gets far enough.
//! 2. **Panic mode**, with the anchor sets of Röhrich ("Methods for the automatic construction of error
//!    correcting parsers", Acta Informatica 1980). The *continuation* is the cheapest sequence of symbols
//!    that completes the input. Skip tokens until one is valid after some prefix of it, and insert that
//!    prefix.
//!
//! In `f(a b);` the error is at `b`. Inserting `)` fails the parse check at the real `)`, and deleting `b`
//! parses to the end, so `b` is deleted.
//!
//! Departures:
//!
//! - Prefixes of the continuation are candidates in phase 1 too. They do the work of Burke and Fisher's scope
//!   recovery, with no table from the grammar's author. Tokens are never merged or respelled.
//! - A run of one repeated token can be deleted as one edit.
//! - Panic mode skips a bracketed group as a whole, and its anchors must pass the parse check too.
//! - An edit that unbalances the brackets must parse past the bracket that it leaves unmatched.

use super::check::NO_ERROR;
use super::decisions::Choice;
use super::executor::{CONTINUATION, Halt, State};
use super::parser::Parser;
use crate::vocabulary::END;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// The most tokens that a parse check, or a search for a matching bracket, reads.
const LOOKAHEAD_LIMIT: usize = 2000;
/// An edit that moves no bracket mostly shows soon if it is wrong. So that frequent errors stay cheap, its
/// limit is one token for this many since the last repair,
const TOKENS_PER_CHECK: usize = 32;
/// but at least this.
const NEAR_LOOKAHEAD_LIMIT: usize = 100;
/// The limit once there are too many errors to report, so that garbage input stays cheap.
pub(super) const SHORT_LOOKAHEAD_LIMIT: usize = 16;
/// The longest prefix of the continuation that is inserted, except at the end of the input.
pub(super) const MAX_MISSING: usize = 24;
/// How many tokens must parse after a repair to validate it, unless one of them ends an item.
const MIN_PARSED: usize = 3;
/// The minimum after inserting an arbitrary terminal. There are many of those, so some fit by chance.
const MIN_PARSED_AFTER_TERMINAL: usize = 5;
/// The reach of a trial that meets no error before its limit, but has moved a bracket. In a long list that
/// proves little.
const UNPROVEN: usize = NO_ERROR - 1;

/// A candidate insertion of `count` symbols, and the state after it.
pub(super) struct Insertion {
    /// A terminal, or [`CONTINUATION`].
    terminal: u16,
    pub count: usize,
    pub state: State,
    /// Whether it includes an opening bracket.
    opens: bool,
    /// Whether it includes a closing bracket.
    pub closes: bool,
    /// Whether it includes a separator.
    separates: bool,
}

/// An edit, and how far the parse gets after it.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    /// How many tokens are matched before it.
    pub at: usize,
    pub deleted: usize,
    pub terminal: u16,
    pub count: usize,
    /// The index of the first token that the parse check rejects.
    pub reach: usize,
}

/// The error and its surroundings. Positions are indices into the input.
#[derive(Clone, Copy)]
pub(super) struct ErrorContext {
    error: usize,
    limit: usize,
    /// What closes the innermost bracket that is open at the error.
    wanted_closer: Option<u16>,
    /// Once it has been sought: the first closing bracket from the error on that was not also opened from the
    /// error on, and its terminal.
    closer: Option<Option<(usize, u16)>>,
}

impl ErrorContext {
    /// The same, after `count` tokens have been put back.
    pub fn moved_by(self, count: usize) -> Self {
        Self { error: self.error + count, closer: None, ..self }
    }
}

impl Parser<'_, '_> {
    /// Edits the input so that the parse gets past the token at `error`.
    pub(super) fn repair(&mut self, error: usize, thorough: bool) {
        let limit = if thorough { LOOKAHEAD_LIMIT } else { SHORT_LOOKAHEAD_LIMIT };
        let is_local = thorough && self.input.terminal(error) != END;
        let edit = is_local.then(|| {
            let context = self.context(error, limit);
            self.best_local_repair(&self.state.clone(), context, 0..error + 1, error)
        });
        let edit = edit.flatten();
        let reach = edit.map_or(error, |edit| edit.reach);
        if is_local && reach != NO_ERROR && self.repair_in_history(reach, limit) {
            return;
        }
        self.history.clear();
        let edit = edit.unwrap_or_else(|| {
            self.shift(error);
            self.panic_mode(limit)
        });
        self.shift(edit.at);
        self.skip(edit.deleted);
        (0..edit.count).for_each(|_| self.insert(edit.terminal));
        if edit.count == 0 && self.sink.runs_actions() {
            self.replace_skipped();
        }
    }

    /// Takes one of the failed tests in `ties` after all, if a repair at `error` then gets further.
    pub(super) fn break_tie(&mut self, error: usize, ties: &[Choice]) {
        let (mut best, mut reach) = (None, self.reach_of_repair(error));
        for &choice in ties {
            if reach != NO_ERROR && self.input.decisions.forced.insert(choice) {
                let own = self.reach_of_repair(error);
                (best, reach) = if own > reach { (Some(choice), own) } else { (best, reach) };
                self.input.decisions.forced.remove(&choice);
            }
        }
        self.input.decisions.forced.extend(best);
        // The parse checks have read on past the error.
        self.input.decisions.restart(true);
    }

    /// How far the best edit next to `error` gets, or zero if there is none or the parse does not stop there.
    fn reach_of_repair(&mut self, error: usize) -> usize {
        self.trial.copy(&self.state);
        if self.reach(0, error + 1) != error {
            return 0;
        }
        let (context, places) = (self.context(error, LOOKAHEAD_LIMIT), error.saturating_sub(1)..error + 1);
        self.best_local_repair(&self.state.clone(), context, places, error).map_or(0, |edit| edit.reach)
    }

    /// The best edit at one of the `places` after which the parse gets beyond `rival`. `start` is the
    /// state at index zero.
    pub(super) fn best_local_repair(
        &mut self,
        start: &State,
        mut context: ErrorContext,
        places: Range<usize>,
        rival: usize,
    ) -> Option<Edit> {
        let (ErrorContext { error, limit, .. }, mut states) = (context, vec![start.clone()]);
        for index in 0..error {
            let mut state = states[index].clone();
            self.executor.attempt_at(&mut state, self.input, index);
            states.push(state);
        }
        let mut best = None;
        self.survivors.clear();
        for (at, state) in states.iter().enumerate().take(places.end).skip(places.start).rev() {
            let prefixes = self.continuation_prefixes(state, if at == error { MAX_MISSING } else { 0 });
            let (nothing, missing) = prefixes.split_at(1);
            let terminals = self.single_insertions(state);
            let terminal = self.input.terminal(at);
            // A run of one stray token is one mistake.
            let run = self.input.terminals(at).take(limit / 2).take_while(|&next| next == terminal).count();
            // Ties go to the earlier candidate. A token that starts a line or ends an item is seldom wrong,
            // so there insertion comes before deletion.
            let order = if self.input.starts_line(at) || self.tables.is_delimiter(terminal) {
                [(missing, 0), (nothing, 1), (&terminals, 0), (missing, 1), (&terminals, 1)]
            } else {
                [(nothing, 1), (&terminals, 0), (&terminals, 1), (missing, 0), (missing, 1)]
            };
            for (insertions, deleted) in order.into_iter().chain((run > 1).then_some((nothing, run))) {
                if self.try_candidates(&mut best, &mut context, insertions, at, deleted) {
                    return best;
                }
            }
            if let Some(unproven) = best.filter(|best| best.reach == UNPROVEN) {
                return Some(Edit { reach: NO_ERROR, ..unproven });
            }
        }
        best.filter(|best| best.reach > rival)
    }

    /// Skips tokens and bracketed groups, until one is valid after a prefix of the continuation.
    fn panic_mode(&mut self, limit: usize) -> Edit {
        let mut context = self.context(0, limit);
        let mut closer = self.closer(&mut context);
        let prefixes = self.continuation_prefixes(&self.state.clone(), MAX_MISSING);
        // The tokens that a failed search for a matching bracket has read are not searched again.
        let mut searched = 0;
        while self.input.terminal(0) != END {
            let mut best = None;
            self.survivors.clear();
            self.try_candidates(&mut best, &mut context, &prefixes, 0, 0);
            if let Some(edit) = best {
                return edit;
            }
            let mut length = 1;
            if searched == 0 && self.tables.vocabulary.closer_of(self.input.terminal(0)).is_some() {
                match self.matching_closer(0, limit) {
                    Some(closer) => length += closer,
                    None => searched = limit,
                }
            }
            self.skip(length);
            searched = searched.saturating_sub(length);
            closer = closer.and_then(|(index, terminal)| Some((index.checked_sub(length)?, terminal)));
            context.closer = Some(closer);
        }
        let count = self.continuation_length().unwrap_or(0);
        Edit { at: 0, deleted: 0, terminal: CONTINUATION, count, reach: NO_ERROR }
    }

    pub(super) fn context(&mut self, error: usize, limit: usize) -> ErrorContext {
        let mut innermost = self.open.innermost(error);
        (0..error).for_each(|index| innermost.pass(self.input.terminal(index), 0..0));
        ErrorContext { error, limit, wanted_closer: innermost.closer(), closer: None }
    }

    /// See [`ErrorContext::closer`]. In a long list the search is long, and few repairs need it.
    fn closer(&mut self, context: &mut ErrorContext) -> Option<(usize, u16)> {
        *context.closer.get_or_insert_with(|| {
            let found =
                self.tables.vocabulary.first_closer(self.input.terminals(context.error).take(context.limit));
            found
                .filter(|&(_, terminal)| terminal != END)
                .map(|(distance, it)| (context.error + distance, it))
        })
    }

    /// The closing bracket of the token at `index`, if it opens one.
    fn matching_closer(&mut self, index: usize, limit: usize) -> Option<usize> {
        let vocabulary = self.tables.vocabulary;
        let wanted = vocabulary.closer_of(self.input.terminal(index))?;
        let (distance, closer) = vocabulary.first_closer(self.input.terminals(index + 1).take(limit))?;
        (closer == wanted).then_some(index + 1 + distance)
    }

    /// The prefixes of the continuation from `start`, of length 0 to `max_length`.
    pub(super) fn continuation_prefixes(&mut self, start: &State, max_length: usize) -> Vec<Insertion> {
        let (mut state, mut closes, mut separates) = (start.clone(), false, false);
        let mut prefixes = Vec::new();
        for count in 0..=max_length {
            prefixes.push(Insertion {
                terminal: CONTINUATION,
                count,
                state: state.clone(),
                opens: false,
                closes,
                separates,
            });
            match self.executor.attempt(&mut state, CONTINUATION) {
                Halt::Matched(END) => break,
                Halt::Matched(terminal) => {
                    closes |= self.tables.vocabulary.is_closer(terminal);
                    separates |= self.tables.is_separator(terminal);
                }
                _ => {}
            }
        }
        prefixes
    }

    /// Each terminal that is valid in `state`. Separators come last, since they would start another item.
    fn single_insertions(&mut self, state: &State) -> Vec<Insertion> {
        let vocabulary = self.tables.vocabulary;
        let mut insertions = Vec::new();
        for terminal in 1..self.tables.terminal_count() {
            self.trial.copy(state);
            if self.executor.accepts(&mut self.trial, terminal) {
                let (opens, closes) =
                    (vocabulary.closer_of(terminal).is_some(), vocabulary.is_closer(terminal));
                let separates = self.tables.is_separator(terminal);
                insertions.push(Insertion {
                    terminal,
                    count: 1,
                    state: self.trial.clone(),
                    opens,
                    closes,
                    separates,
                });
            }
        }
        insertions.sort_by_key(|insertion| insertion.separates);
        insertions
    }

    /// Tries each insertion in place of `deleted` tokens at `at`, and says whether `best` cannot be beaten.
    fn try_candidates(
        &mut self,
        best: &mut Option<Edit>,
        context: &mut ErrorContext,
        insertions: &[Insertion],
        at: usize,
        deleted: usize,
    ) -> bool {
        let (vocabulary, resume) = (self.tables.vocabulary, at + deleted);
        let is_bracket =
            |terminal| vocabulary.is_closer(terminal) || vocabulary.closer_of(terminal).is_some();
        let share = |repair: usize| self.input.consumed.saturating_sub(repair) / TOKENS_PER_CHECK;
        let near = self.last_repair.map_or(LOOKAHEAD_LIMIT, share).max(NEAR_LOOKAHEAD_LIMIT);
        let deletes_bracket = self.input.terminals(at).take(deleted).any(is_bracket);
        for insertion in insertions {
            let moves_bracket = deletes_bracket || insertion.opens || insertion.closes;
            let limit = match (moves_bracket, best.is_some_and(|best| best.reach == UNPROVEN)) {
                (true, true) => continue,
                (false, false) => context.error + context.limit.min(deleted + near),
                _ => context.error + context.limit,
            };
            self.trial.copy(&insertion.state);
            let mut reach = self.merged_reach(resume, context.error, limit);
            if reach == NO_ERROR && moves_bracket && self.input.terminal(limit) != END {
                reach = UNPROVEN;
            }
            if reach > best.map_or(resume.max(context.error), |best| best.reach)
                && self.validates(context, insertion, at..resume, reach)
            {
                *best =
                    Some(Edit { at, deleted, terminal: insertion.terminal, count: insertion.count, reach });
                if reach == NO_ERROR {
                    return true;
                }
            }
        }
        false
    }

    /// Whether the edit parses far enough that an error at `reach` is a separate mistake.
    fn validates(
        &mut self,
        context: &mut ErrorContext,
        insertion: &Insertion,
        deleted: Range<usize>,
        reach: usize,
    ) -> bool {
        let (tables, resume) = (self.tables, deleted.end);
        // The last word before a separator is more likely the end of the broken item than an item itself.
        if insertion.separates
            && tables.is_separator(self.input.terminal(resume + 1))
            && !self.input.starts_line(resume)
        {
            return false;
        }
        if reach >= UNPROVEN {
            return true;
        }
        // An edit that unbalances the brackets must parse past the one that it leaves unmatched.
        let closer = (insertion.opens || insertion.closes).then(|| self.closer(context)).flatten();
        let unmatched = match closer {
            _ if insertion.opens => Some(closer.map_or(NO_ERROR, |(index, _)| index)),
            Some((index, terminal)) if Some(terminal) == context.wanted_closer => Some(index),
            _ => deleted.clone().find_map(|index| self.matching_closer(index, context.limit)),
        };
        let is_arbitrary = insertion.terminal != CONTINUATION;
        let ends_item = |terminal| {
            if is_arbitrary { tables.is_separator(terminal) } else { tables.is_delimiter(terminal) }
        };
        let (start, needed) =
            (resume.max(context.error), if is_arbitrary { MIN_PARSED_AFTER_TERMINAL } else { MIN_PARSED });
        unmatched.is_none_or(|bracket| reach > bracket)
            && (reach >= start + needed || self.input.terminals(start).take(reach - start).any(ends_item))
    }
}
