//! Settles the choice between threads by `#[prefer]`, `#[greedy]` and precedence.
//!
//! Precedence means what it does in yacc. Where an alternative could end or a token could go on, the
//! tighter of the two wins, and associativity breaks a tie.

use super::endings::Endings;
use super::item::{Claim, Item, leading_marks};
use super::marked::{Marked, Pledge, STOP};
use super::thread::Thread;
use crate::lr::{Precedence, Winner};
use crate::machine::Mark;
use crate::resolve::Usage;
use ll1_grammar::{Associativity, Place, Symbol, TerminalId, TerminalSet};

/// Who wins, where [`Winner::Shift`] is the thread that goes on, and on what grounds.
#[derive(Clone, Copy)]
struct Ruling {
    winner: Winner,
    grounds: Grounds,
}

#[derive(Clone, Copy)]
enum Grounds {
    Marker(Place),
    Table { going: Precedence, stopping: Precedence },
}

fn by_marker(winner: Winner, marker: Option<Place>) -> Option<Ruling> {
    Some(Ruling { winner, grounds: Grounds::Marker(marker?) })
}

/// How a call leaves the operators that could also follow it.
#[derive(Default)]
pub(super) struct Bounds {
    pub min_power: TerminalSet,
    pub refused: TerminalSet,
}

/// What the rulings of one choice found, beside the lookaheads that they took from its threads.
#[derive(Default)]
pub(super) struct Outcome {
    /// Going on with these wins over returning.
    pub settled: TerminalSet,
    pub refused: TerminalSet,
}

pub(super) struct Judge<'a> {
    pub marked: &'a Marked<'a>,
    /// What can follow the function's rule anywhere in the grammar.
    pub follow: &'a TerminalSet,
    pub usage: Usage,
}

impl Judge<'_> {
    /// Settles a call whose callee could go on with a token that also follows it, or says that it cannot.
    pub fn bound_call(&mut self, threads: &[Thread], clash: &Endings) -> Option<Bounds> {
        let mut rulings = Vec::new();
        for thread in threads {
            let ending = leading_marks(thread.beyond()).map(|pending| pending.claim);
            let stopping = ending.clone().find_map(|claim| claim.precedence);
            let prefer = ending.clone().find_map(|claim| claim.prefer);
            for terminal in self.marked.lookahead(thread.beyond()).intersection(&clash.all).iter() {
                let by_table = self.by_table(clash.operators.get(&terminal).copied(), stopping);
                let ruling = by_table.or(by_marker(Winner::Shift, prefer))?;
                rulings.push((terminal, ruling));
            }
        }
        rulings.sort_by_key(|&(terminal, _)| terminal);
        if rulings.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1.winner != pair[1].1.winner) {
            return None;
        }
        let mut bounds = Bounds::default();
        for (terminal, ruling) in rulings {
            if ruling.winner != Winner::Shift {
                bounds.min_power.insert(terminal);
            }
            if ruling.winner == Winner::Neither {
                bounds.refused.insert(terminal);
            }
            self.credit(terminal, ruling);
        }
        Some(bounds)
    }

    /// Settles, between each two threads, whether to go on with a rule or to end it.
    ///
    /// With `hasty`, a preferred thread also wins a token that another goes on with, where otherwise
    /// both would be factored until they part.
    pub fn settle_choice(
        &mut self,
        threads: &[Thread],
        contestants: &[usize],
        lookaheads: &mut [TerminalSet],
        hasty: bool,
    ) -> Outcome {
        let (mut outcome, before) = (Outcome::default(), lookaheads.to_vec());
        for &stopper in contestants {
            let returns = before[stopper].contains(STOP);
            for goer in (0..threads.len()).filter(|&index| index != stopper) {
                if !returns && !before[goer].overlaps(&before[stopper]) {
                    continue;
                }
                let mut open = before[goer].clone();
                open.remove(STOP);
                if !returns {
                    open = open.intersection(&before[stopper]);
                }
                for (terminal, ruling) in self.rulings(&threads[goer], &threads[stopper], &open, hasty) {
                    if before[stopper].contains(terminal) || self.follow.contains(terminal) {
                        self.credit(terminal, ruling);
                    } else {
                        continue;
                    }
                    if ruling.winner != Winner::Reduce {
                        lookaheads[stopper].remove(terminal);
                    }
                    if ruling.winner != Winner::Shift {
                        lookaheads[goer].remove(terminal);
                    }
                    match ruling.winner {
                        Winner::Shift if returns => _ = outcome.settled.insert(terminal),
                        Winner::Neither => _ = outcome.refused.insert(terminal),
                        _ => {}
                    }
                }
            }
        }
        outcome
    }

    /// The rulings on `terminals` between a thread that takes them and one that may end a rule first.
    fn rulings(
        &self,
        goer: &Thread,
        stopper: &Thread,
        terminals: &TerminalSet,
        hasty: bool,
    ) -> Vec<(TerminalId, Ruling)> {
        let Parting { own: [going, stopping], shared } = Parting::of(goer.ahead(), stopper.ahead());
        let taken_by_stopper = self.marked.lookahead(stopping);
        let stops = taken_by_stopper.contains(STOP);
        let hasty = hasty && (self.marked.grammar.strict || goer.head() != stopper.head());
        if !stops && !hasty {
            return Vec::new();
        }
        let own_claims = stopping.iter().filter_map(Item::mark).map(|pending| pending.claim);
        let shared_claims = leading_marks(shared).map(|pending| pending.claim);
        let stopping_precedence = own_claims.chain(shared_claims.clone()).find_map(|claim| claim.precedence);
        // `#[greedy]` never speaks for stopping.
        let written = stopping.iter().filter_map(Item::mark).filter(|it| self.marked.is_written(it.mark));
        let prefers_stopping = written.filter_map(|pending| pending.claim.prefer).next();
        let (leads, rival_leads) = (self.marked.leads(going), self.marked.leads(stopping));
        let ruling = |terminal: TerminalId| {
            let claim = self.going_claim(&leads, terminal);
            if !stops || taken_by_stopper.contains(terminal) {
                let unrivalled = hasty && self.going_claim(&rival_leads, terminal).prefer.is_none();
                return by_marker(Winner::Shift, claim.prefer.filter(|_| unrivalled));
            }
            by_marker(Winner::Shift, claim.prefer)
                .or_else(|| self.by_table(claim.precedence, stopping_precedence))
                .or_else(|| by_marker(Winner::Reduce, prefers_stopping))
                .or_else(|| by_marker(Winner::Shift, shared_claims.clone().find_map(|claim| claim.prefer)))
        };
        let contested = self.marked.lookahead(going).intersection(terminals);
        contested.iter().filter_map(|terminal| Some((terminal, ruling(terminal)?))).collect()
    }

    /// The claim of going on with `terminal`, into the alternatives `leads`.
    ///
    /// Its precedence is the terminal's, as in yacc. A `#[prec]` counts where the terminal has none, as
    /// with juxtaposition.
    pub fn going_claim(&self, leads: &[(Pledge, TerminalSet)], terminal: TerminalId) -> Claim {
        let grammar = self.marked.grammar;
        let pledges =
            leads.iter().filter(|(_, terminals)| terminals.contains(terminal)).map(|(pledge, _)| pledge);
        let declared =
            |pledge: &Pledge| pledge.claim.precedence.filter(|precedence| precedence.marker.is_some());
        let precedence = Precedence::of_symbol(grammar, Symbol::Terminal(terminal))
            .or_else(|| pledges.clone().find_map(declared));
        Claim { prefer: pledges.clone().find_map(|pledge| pledge.claim.prefer), precedence }
    }

    /// Whether the first of two threads that will match the same symbols is preferred to the second.
    pub fn wins(&mut self, one: &Thread, other: &Thread) -> bool {
        let markers = |items: &[Item]| -> Vec<Place> {
            items.iter().filter_map(|item| item.mark()?.claim.prefer).collect()
        };
        let [own, rival] = Parting::of(&one.0, &other.0).own.map(markers);
        let marker = own.iter().find(|marker| !rival.contains(marker));
        let marker = marker.filter(|_| rival.iter().all(|marker| own.contains(marker)));
        self.usage.markers.extend(marker.copied());
        marker.is_some()
    }

    /// Whether a call with these marks after it can come round again inside its callee without any
    /// bracket, as the operand of a prefix or right-associative operator can.
    pub fn chains(&self, beyond: &[Item]) -> bool {
        let grammar = self.marked.grammar;
        leading_marks(beyond).find(|pending| self.marked.is_written(pending.mark)).is_some_and(|pending| {
            let groups_left = |precedence: Precedence| {
                grammar.levels[precedence.level].associativity != Associativity::Right
            };
            let is_infix = matches!(pending.mark, Mark::Reduce(id) if self.marked.is_left_recursive(id));
            !(is_infix && pending.claim.precedence.is_some_and(groups_left))
        })
    }

    fn by_table(&self, going: Option<Precedence>, stopping: Option<Precedence>) -> Option<Ruling> {
        let (going, stopping) = going.zip(stopping)?;
        let winner = going.against(stopping, self.marked.grammar)?;
        Some(Ruling { winner, grounds: Grounds::Table { going, stopping } })
    }

    fn credit(&mut self, terminal: TerminalId, ruling: Ruling) {
        self.usage.terminals.insert(terminal);
        match ruling.grounds {
            Grounds::Marker(marker) => _ = self.usage.markers.insert(marker),
            Grounds::Table { going, stopping } => self.usage.add_comparison(terminal, going, stopping),
        }
    }
}

/// The threads that can return, or that share a token with another, by index.
pub(super) fn contestants(lookaheads: &[TerminalSet]) -> Vec<usize> {
    let (mut seen, mut contested) = (TerminalSet::default(), TerminalSet::single(STOP));
    for lookahead in lookaheads {
        contested.insert_all(&seen.intersection(lookahead));
        seen.insert_all(lookahead);
    }
    (0..lookaheads.len()).filter(|&index| lookaheads[index].overlaps(&contested)).collect()
}

/// Where two threads differ: after the slots and marks that both start with, before the end they share.
struct Parting<'a> {
    own: [&'a [Item]; 2],
    shared: &'a [Item],
}

impl<'a> Parting<'a> {
    fn of(one: &'a [Item], other: &'a [Item]) -> Self {
        let start = one
            .iter()
            .zip(other)
            .take_while(|(left, right)| left == right && left.symbol().is_none())
            .count();
        let (one, other) = (&one[start..], &other[start..]);
        let end = one.iter().rev().zip(other.iter().rev()).take_while(|(left, right)| left == right).count();
        let (own, shared) = one.split_at(one.len() - end);
        Self { own: [own, &other[..other.len() - end]], shared }
    }
}
