//! Resolves a conflict between the actions of two different stacks, while a decision is delayed.
//!
//! In `S = S "a" | "a" A "c" | (); A = #[prefer] "a" "c" S` the stack forks at the first `a`, and the marker can
//! speak only at the second. The rules are those for one stack. Only [`crate::fallback`] asks for this.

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
        for side in [0, 1] {
            let [(stack, action), (other_stack, other_action)] = [sides[side], sides[1 - side]];
            let own = self.read(stack, token, action, &|_| false);
            let other =
                set_apart(self.read(other_stack, token, other_action, &|_| false), common, stack.len());
            let ruling = match Reading::continuing_side([&own, &other]) {
                Some(0) => self.resolve_ending([stack, other_stack], token, &own, &other),
                _ => None,
            };
            let [own_loses, other_loses] = match ruling {
                Some((winner, marker)) => {
                    self.usage.markers.extend(marker);
                    [winner != Winner::Shift, winner != Winner::Reduce]
                }
                None if is_early && side == 1 => {
                    let alternatives = &self.automaton.productions.grammar.alternatives;
                    let marker_of = |core: Core| {
                        core.alternative().map_or(self.marker_of(core), |id| alternatives[id].prefer)
                    };
                    let Some((winner, marker)) =
                        self.enclosing_preference(token, &[&own, &other], &marker_of)
                    else {
                        break;
                    };
                    self.usage.markers.insert(marker);
                    [winner == 1, winner == 0]
                }
                None => continue,
            };
            self.usage.terminals.insert(token);
            return if side == 0 { [own_loses, other_loses] } else { [other_loses, own_loses] };
        }
        [false; 2]
    }
}

/// `reading` with its stack positions from `common` on moved up by `distance`, where the other stack has none.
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
