//! A thread: one reading of the tokens so far, with what it has yet to match and to run.

use super::item::{Head, Item, NonterminalId, Occurrence, Pending};
use super::marked::Marked;
use crate::machine::{Mark, Side};
use ll1_grammar::{AlternativeId, Origin};
use std::hash::{Hash, Hasher};

/// How often one alternative may be open or waiting in a thread. More is a sign that substitution will
/// never end. Helpers are shared, so the same one may well stand several times in an alternative.
const MAX_REPEATS: usize = 3;
const MAX_HELPER_REPEATS: usize = 8;

/// Slots and waiting marks, then symbols and marks to come. All threads of a state have the same slots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Thread(pub Vec<Item>);

// The macro runs unoptimised, where hashing each field of each item would be most of its work.
impl Hash for Thread {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let mix = |sum: usize, item: &Item| sum.wrapping_mul(1_000_003).wrapping_add(item.fingerprint());
        hasher.write_usize(self.0.iter().fold(1, mix));
    }
}

/// A mark whose operands are all slots.
#[derive(Clone, Copy)]
pub(super) struct Ready {
    pub pending: Pending,
    /// How many slots come after it.
    pub above: usize,
    index: usize,
}

impl Thread {
    /// The next symbol and its index.
    pub fn next(&self) -> Option<(usize, &Occurrence)> {
        self.0.iter().enumerate().find_map(|(index, item)| Some((index, item.symbol()?)))
    }

    pub fn head(&self) -> Option<Head> {
        self.next().map(|(_, symbol)| symbol.head)
    }

    /// What stands before the next symbol.
    pub fn behind(&self) -> &[Item] {
        &self.0[..self.next().map_or(self.0.len(), |(index, _)| index)]
    }

    /// What stands after the next symbol.
    pub fn beyond(&self) -> &[Item] {
        self.next().map_or(&[], |(index, _)| &self.0[index + 1..])
    }

    /// What stands after the last slot.
    pub fn ahead(&self) -> &[Item] {
        let last_slot = self.behind().iter().rposition(|item| matches!(item, Item::Slot));
        &self.0[last_slot.map_or(0, |index| index + 1)..]
    }

    /// The marks that could run now. One may overtake only marks that have no action.
    pub fn ready(&self, marked: &Marked<'_>) -> Vec<Ready> {
        let behind = self.behind();
        let mut above = behind.iter().filter(|item| matches!(item, Item::Slot)).count();
        let (mut ready, mut operands) = (Vec::new(), 0);
        for (index, item) in behind.iter().enumerate() {
            let Item::Mark(pending) = *item else {
                (operands, above) = (operands + 1, above - 1);
                continue;
            };
            if pending.mark.effect(marked.grammar).0 <= operands {
                ready.push(Ready { pending, above, index });
            }
            if pending.mark.has_action(marked.grammar) {
                break;
            }
            operands = 0;
        }
        ready
    }

    pub fn run(&mut self, ready: Ready, marked: &Marked<'_>) {
        let (taken, given) = ready.pending.mark.effect(marked.grammar);
        self.0.splice(ready.index - taken..=ready.index, given.map(|_| Item::Slot));
    }

    /// Turns the next symbol into a slot, together with the `taken` slots before it.
    pub fn advance(&mut self, taken: usize) {
        let index = self.behind().len();
        self.0.splice(index - taken..=index, [Item::Slot]);
    }

    /// The threads that come of putting each of `productions` in place of the next symbol, `id`, or `None` if
    /// marks pile up.
    pub fn substitute(
        &self,
        id: NonterminalId,
        productions: &[Vec<Item>],
        defers: bool,
        marked: &Marked<'_>,
    ) -> Option<Vec<Self>> {
        let side = self.next().map_or(Side::Inherited, |(_, symbol)| symbol.side);
        let (mut behind, mut beyond) = (self.behind().to_vec(), self.beyond().to_vec());
        if defers {
            behind.extend(defer(id, &mut beyond, marked));
        }
        let mut open: Vec<AlternativeId> = behind.iter().chain(&beyond).filter_map(alternative_of).collect();
        open.sort();
        let piles_up = |alternative: AlternativeId| {
            let most = match marked.grammar.rule_of(alternative).origin {
                Origin::Written => MAX_REPEATS,
                _ => MAX_HELPER_REPEATS,
            };
            open.get(open.partition_point(|&other| other < alternative) + most - 1) == Some(&alternative)
        };
        let substituted = |production: &Vec<Item>| {
            let mut items = Vec::with_capacity(behind.len() + production.len() + beyond.len());
            items.extend_from_slice(&behind);
            items.extend(production.iter().map(|item| item.inheriting(side)));
            items.extend_from_slice(&beyond);
            (!production.iter().filter_map(alternative_of).any(piles_up)).then_some(Self(items))
        };
        productions.iter().map(substituted).collect()
    }
}

fn alternative_of(item: &Item) -> Option<AlternativeId> {
    match item.mark()?.mark {
        Mark::Reduce(alternative) | Mark::Defer { alternative, .. } => Some(alternative),
        Mark::Fold { .. } => None,
    }
}

/// If the symbol `id` ends a right-recursive alternative of the user's, takes that alternative's
/// mark out of `beyond`, where marks would pile up, and gives the `Defer` that replaces it.
fn defer(id: NonterminalId, beyond: &mut Vec<Item>, marked: &Marked<'_>) -> Option<Item> {
    let pending = *beyond.first()?.mark()?;
    let Mark::Reduce(alternative) = pending.mark else { return None };
    let chain = match beyond.get(1).and_then(Item::mark) {
        Some(&Pending { mark: Mark::Fold { goal, .. }, .. }) => Some(goal),
        _ => None,
    };
    // Helpers are written out even where nothing needs factoring, so they start no chain.
    if !marked.is_right_recursive(alternative) || chain.is_none() && marked.facts[id].inlined {
        return None;
    }
    let goal = chain.unwrap_or(marked.grammar.alternatives[alternative].rule);
    let fold = Pending { mark: Mark::Fold { from: marked.nonterminals[id].rule, goal }, ..pending };
    beyond.splice(..=usize::from(chain.is_some()), [Item::Mark(fold)]);
    let mark = Mark::Defer { alternative, outermost: chain.is_none(), goal };
    Some(Item::Mark(Pending { mark, side: Side::Next, claim: Default::default() }))
}
