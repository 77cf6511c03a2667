//! Resolves a conflict between the actions of two different stacks, while a decision is delayed.
//!
//! In `S = S "a" | "a" A "c" | (); A = #[prefer] "a" "c" S` the stack forks at the first `a`, and the marker
//! can speak only at the second. The rules are those for one stack. Only [`crate::fallback`] asks for this.

use super::reading::Reading;
use super::{Resolver, Winner};
use crate::lr::{Action, Core, State};
use ll1_grammar::TerminalId;
use std::rc::Rc;

impl Resolver<'_> {
    /// Which of two actions on `token` lose. With `is_early`, a marker wins even if no rule ends here.
    pub fn losers(
        &mut self,
        token: TerminalId,
        sides: [(&[Rc<State>], Action); 2],
        is_early: bool,
    ) -> [bool; 2] {
        let common = sides[0].0.iter().zip(sides[1].0).take_while(|(one, other)| one == other).count();
        let readings = |this: &Self, side: usize| {
            let [own, other] =
                [side, 1 - side].map(|it| this.read(sides[it].0, token, sides[it].1, &|_| false));
            [own, set_apart(other, common, sides[side].0.len())]
        };
        let by_ending = [0, 1].into_iter().find_map(|side| {
            let [own, other] = readings(self, side);
            Reading::continuing_side([&own, &other]).filter(|&continuing| continuing == 0)?;
            let stacks = [sides[side].0, sides[1 - side].0];
            let (winner, marker) = self.resolve_ending(stacks, token, &own, &other)?;
            let loses = |it: usize| winner != if it == side { Winner::Shift } else { Winner::Reduce };
            Some(([0, 1].map(loses), marker))
        });
        let by_early_marker = || {
            let alternatives = &self.automaton.productions.grammar.alternatives;
            let marker_of =
                |core: Core| core.alternative().map_or(self.marker_of(core), |id| alternatives[id].prefer);
            let (winner, marker) =
                self.enclosing_preference(token, &readings(self, 0).each_ref(), &marker_of)?;
            Some(([winner != 0, winner != 1], Some(marker)))
        };
        let Some((loses, marker)) = by_ending.or_else(|| is_early.then(by_early_marker)?) else {
            return [false; 2];
        };
        self.usage.markers.extend(marker);
        self.usage.terminals.insert(token);
        loses
    }
}

/// `reading` with its stack positions from `common` on moved up by `distance`, where the other stack has
/// none.
fn set_apart(mut reading: Reading, common: usize, distance: usize) -> Reading {
    let moved = |start: usize| if start < common { start } else { start + distance };
    let ended = reading.ended.iter_mut().map(|(instance, _)| instance);
    let takers = reading.takers.iter_mut().map(|(instance, _)| instance);
    for (start, _) in ended.chain(takers).chain(&mut reading.enclosing.instances) {
        *start = moved(*start);
    }
    for rules in [&mut reading.completed, &mut reading.enclosing.rules] {
        *rules = rules.iter().map(|&(start, rule)| (moved(start), rule)).collect();
    }
    reading
}
