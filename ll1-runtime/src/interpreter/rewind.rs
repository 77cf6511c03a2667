//! Repairs a mistake that lies before the error, although the actions for those tokens have run.
//!
//! The repair is searched for as in a tree, from a state in the [`History`](super::history::History). The
//! sink cannot go back, so the parser reaches the repaired state by going forward: it completes the rules
//! that the mistake led it into, and then passes the last tokens a second time.
//!
//! In `{"a": [1, "b": 2}` the error is at the second `:`, and the repair is a `]` before the `,`. The parser
//! inserts the `]` where it stands, which invalidates the array, and then reads `, "b"` again.

use super::executor::{CONTINUATION, State};
use super::parser::Parser;
use super::repair::{Edit, Insertion, MAX_MISSING};
use alloc::vec::Vec;

/// A way from the current state to the one that an earlier edit would have given.
struct Detour {
    /// How many symbols of the continuation are inserted.
    completed: usize,
    /// How many terminals follow them: the last of those before the error, after the edit.
    repeated: usize,
    /// Whether the symbols include a closing bracket.
    closes: bool,
}

impl Parser<'_, '_> {
    /// Repairs the error at the next token by an edit of the tokens in the history, if the parse then gets
    /// beyond the token at `rival`. Says whether it did.
    pub(super) fn repair_in_history(&mut self, rival: usize, limit: usize) -> bool {
        let Some((past, tokens)) = self.history.clear() else { return false };
        let (error, context) = (tokens.len(), self.context(0, limit));
        let mut terminals: Vec<u16> = tokens.iter().map(|token| token.terminal).collect();
        self.input.put_back(tokens);
        let edit = self.best_local_repair(&past, context.moved_by(error), 0..error, error + rival);
        // The tokens up to here are those that the repaired state has passed.
        let resume = edit.map_or(error, |edit| error.max(edit.at + edit.deleted));
        let detour = edit.and_then(|edit| {
            let inserted = (edit.count > 0).then_some(edit.terminal);
            terminals.splice(edit.at..error.min(edit.at + edit.deleted), inserted);
            Some((edit, self.detour(past, &terminals, resume, edit, error + limit)?))
        });
        let Some((edit, Detour { completed, repeated, closes })) = detour else {
            self.input.discard(error);
            return false;
        };
        // Text can be read again, if the mistake was a lost bracket and the first reading ends up within it.
        let is_read_again = closes && self.input.is_text() && edit.at + edit.deleted + repeated <= error;
        self.input.discard(if is_read_again { error - repeated } else { error });
        self.skip(resume - error);
        (0..completed).for_each(|_| self.insert(CONTINUATION));
        if !is_read_again {
            terminals[terminals.len() - repeated..].iter().for_each(|&terminal| self.insert(terminal));
        }
        if completed + repeated == 0 && resume > error {
            self.replace_skipped();
        }
        true
    }

    /// The shortest detour to the state that `terminals` lead to from `target`, where the token at `resume`
    /// is next. Failing that, one that parses as far.
    fn detour(
        &mut self,
        mut target: State,
        terminals: &[u16],
        resume: usize,
        edit: Edit,
        limit: usize,
    ) -> Option<Detour> {
        terminals.iter().for_each(|&terminal| _ = self.executor.attempt(&mut target, terminal));
        self.executor.attempt_at(&mut target, self.input, resume);
        let prefixes = self.continuation_prefixes(&self.state.clone(), MAX_MISSING);
        let mut fallback = None;
        for repeated in 0..=terminals.len() {
            for &Insertion { count: completed, ref state, closes, .. } in &prefixes {
                let mut state = state.clone();
                let tail = &terminals[terminals.len() - repeated..];
                if !tail.iter().all(|&terminal| self.executor.accepts(&mut state, terminal)) {
                    continue;
                }
                self.trial.copy(&state);
                self.executor.attempt_at(&mut state, self.input, resume);
                let is_target = state.resembles(&target);
                if (is_target || fallback.is_none()) && self.reach(resume, limit) >= edit.reach {
                    fallback = Some(Detour { completed, repeated, closes });
                    if is_target {
                        return fallback;
                    }
                }
            }
        }
        fallback
    }
}
