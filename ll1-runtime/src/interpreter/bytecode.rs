//! The instruction set: a grammar's `Machine` as a flat program for a pushdown automaton.
//!
//! These types are its only definition. `ll1-codegen` builds values of them, and either runs those or prints
//! them into generated code with `Debug`, so every variant needs a distinct name that [`names`] exports.
//!
//! With the terminals `(` = 1 and `)` = 2, the rule `S = "(" S ")" | ()` comes to about this:
//!
//! ```text
//! 0  Call 2      next 1      the entry point
//! 1  Match 0                 the end of the input
//! 2  Branch {1} to 3, next 7
//! 3  Match 1     next 4
//! 4  Call 2      next 5
//! 5  Match 2     next 6
//! 6  Reduce 0    next 8
//! 7  Reduce 1    next 8
//! 8  Return 0
//! ```

use crate::vocabulary::contains;

/// A program that parses one grammar.
#[derive(Clone, Copy)]
pub struct Bytecode<'a> {
    /// An address is an index here. The entry point with index `n` starts at address `n`.
    pub instructions: &'a [Instruction],
    /// Bit sets of terminals, all of one width, each named by its offset. The set at offset 0 is empty.
    pub sets: &'a [u64],
    /// The alternatives that marks refer to.
    pub alternatives: &'a [Alternative],
    /// How error recovery completes joined functions, sorted.
    pub routes: &'a [Route],
    /// If the lexer has modes, where the row of each match and call starts in `transitions`, by its address.
    pub rows: &'a [u32],
    /// For each context of an instruction's function: the lexer's mode after it, and the context of its
    /// callee.
    pub transitions: &'a [(u16, u16)],
    /// What [`Operation::Test`] refers to.
    pub tests: &'a [Test],
    /// The number of terminals, counting the end of the input.
    pub terminal_count: u16,
}

/// A question about the tokens to come: the address of a function to run on them, and what it must come to.
pub type Test = (u32, Condition);

/// What a [`Test`] asks of its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// It returns, and a terminal of this set comes next.
    FollowedBy(u32),
    /// It returns.
    Matches,
    /// It meets a syntax error.
    Fails,
}

/// An address, a goal that its function is to return, and how recovery gets there: for a choice or a test,
/// the address to go on at, and for a call of a joined function, the goal to ask of that.
pub type Route = (u32, u32, u32);

/// In a [`Route`]: any goal will do.
pub const ANY_GOAL: u32 = u32::MAX;

/// An operation, and the address at which to continue unless it jumps, returns or fails.
#[derive(Clone, Copy, Debug)]
pub struct Instruction(pub Operation, pub u32);

/// What an [`Instruction`] does.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    /// Consumes this terminal.
    Match(u16),
    /// Jumps if the lookahead is in a set.
    Branch {
        /// The offset of the set.
        set: u32,
        /// The address to jump to.
        target: u32,
        /// Whether the terminals that the minimum binding power leaves to the caller are excluded.
        checks_power: bool,
    },
    /// Reads ahead, and jumps if the test holds.
    Test {
        /// The index of the test.
        test: u32,
        /// The address to jump to.
        target: u32,
        /// Whether the parse goes on if the test does not hold.
        has_rival: bool,
    },
    /// Fails, because no branch was taken. Recovery continues with the cheapest branch.
    Fail,
    /// Fails if the lookahead is in this set of `nonassoc` operators.
    Refuse(u32),
    /// Precedes an instruction that depends on what the guards make of the lookahead.
    Decide,
    /// Precedes a loop that compiled code can run.
    Loop {
        /// The index of that code.
        region: u32,
        /// How many of the topmost slots it works on.
        slots: u32,
        /// The terminals on which it repeats.
        set: u32,
    },
    /// Calls a function.
    Call {
        /// The function's address.
        target: u32,
        /// The minimum binding power: the set of operators that the function must leave to its caller.
        min_power: u32,
        /// Whether the call counts against the depth limit.
        counts_depth: bool,
        /// The rule that recovery inserts as one missing symbol, in place of making the call.
        rule: Option<u32>,
    },
    /// Returns from a function, with the index of the goal that it has matched. The caller continues that
    /// many instructions after the successor of its call.
    Return(u32),
    /// Runs a mark.
    Run(PendingMark),
    /// Precedes a call of a function that uses [`Side::Inherited`], to record where its node starts.
    Enter {
        /// The function's FIRST set if it is nullable, and otherwise the empty set.
        first: u32,
        /// How many slots the caller passes to it.
        given: u32,
        /// Where its node lies if it is empty.
        side: Side,
    },
    /// Follows the call that an [`Operation::Enter`] precedes.
    Leave,
}

/// A mark, with all that is needed to run it.
#[derive(Clone, Copy, Debug)]
pub struct PendingMark {
    /// What to do.
    pub mark: Mark,
    /// How many slots lie above its operands: not zero if left factoring has delayed the mark.
    pub above: u32,
    /// Where its node lies if it is empty.
    pub side: Side,
    /// What to do if the lookahead is a syntax error.
    pub at_error: AtError,
}

/// An action symbol, which builds a node of the tree of the grammar as written.
#[derive(Clone, Copy, Debug)]
pub enum Mark {
    /// Replaces the slots of this alternative's symbols by one slot for its rule.
    Reduce(u32),
    /// Sets aside all slots but the last of a right-recursive alternative, until a [`Mark::Fold`].
    Defer {
        /// The alternative.
        alternative: u32,
        /// Whether it is the first of its chain.
        outermost: bool,
    },
    /// Reduces the deferred alternatives of one chain, innermost first.
    Fold,
}

/// Where the span of an empty node lies between the two tokens around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// On the same side as the node of the enclosing function.
    Inherited,
    /// At the start of the next token.
    Next,
    /// At the end of the previous token.
    Previous,
}

/// What becomes of a mark that lies between the last valid token and the first syntax error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtError {
    /// It waits for the repair, unless a later mark must run first.
    Wait,
    /// It runs before the repair: its action can fail, and the compiled parser would report that failure.
    RunFirst,
    /// It and all later marks wait: they would close a list in which parsing may have to resume.
    Barrier,
}

/// An alternative of the grammar as written.
#[derive(Clone, Copy, Debug)]
pub struct Alternative {
    /// Its rule.
    pub rule: u32,
    /// The number of its symbols.
    pub length: u32,
    /// Whether its rule is only a sequence of `#[recover]` rules and of separators whose values are unused.
    pub is_item_sequence: bool,
}

/// The names that the `Debug` output of these types uses. Generated code imports them all.
pub mod names {
    pub use super::{
        Alternative, AtError::*, Condition::*, Instruction, Mark::*, Operation::*, PendingMark, Side::*,
    };
    pub use core::option::Option::{None, Some};
}

impl Bytecode<'_> {
    /// The last part of the [`Route`] from `address` to `goal`, if there is one.
    pub(super) fn route(&self, address: u32, goal: u32) -> Option<u32> {
        let index = self.routes.binary_search_by_key(&(address, goal), |&(address, goal, _)| (address, goal));
        index.ok().map(|index| self.routes[index].2)
    }

    /// What the match or call at `address` does in `context`: see [`Bytecode::transitions`].
    #[inline]
    pub(super) fn transition(&self, address: u32, context: u16) -> (u16, u16) {
        self.rows
            .get(address as usize)
            .map_or((0, 0), |&row| self.transitions[row as usize + usize::from(context)])
    }

    /// The terminal of the match at `address`.
    pub(crate) fn terminal_at(&self, address: u32) -> u16 {
        match self.instructions[address as usize].0 {
            Operation::Match(terminal) => terminal,
            _ => unreachable!("compiled code has named a match that is none"),
        }
    }

    /// The words of the set at offset `set`.
    #[inline]
    pub(super) fn set(&self, set: u32) -> &[u64] {
        &self.sets[set as usize..][..usize::from(self.terminal_count).div_ceil(64)]
    }

    /// Whether the set at offset `set` contains `terminal`, which may be any number.
    #[inline]
    pub(super) fn contains(&self, set: u32, terminal: u16) -> bool {
        terminal < self.terminal_count && contains(&self.sets[set as usize..], terminal)
    }
}
