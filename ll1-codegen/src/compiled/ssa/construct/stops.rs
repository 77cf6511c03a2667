//! Where code for `recover_S` or `tree_S` stops, and what it then leaves to the interpreter.
//!
//! All of it is `None` or does nothing for the other purposes.

use super::Builder;
use super::frames::Continuation;
use super::live::{LiveValues, Slot, slots_of};
use crate::compiled::plan::Purpose;
use crate::compiled::ssa::{BlockId, Exit, Left, Operation, Place, Role, Stop, TrailStep, ValueId};
use ll1_grammar::{RuleId, Symbol, TerminalId, TerminalSet};
use ll1_rewrite::machine::{FunctionId, Mark, Node, NodeId, Step};

impl<'a> Builder<'a> {
    /// Whether the current node is the interpreter's: it lies outside the region, or it is a test. If a
    /// `#[try]` fails, only the interpreter can tell whether to take it after all before it runs the rival's
    /// actions.
    pub(super) fn must_stop(&self) -> bool {
        let (function, node) = self.site;
        let is_test = matches!(self.plan.machine.functions[function].nodes[node], Node::Test(_));
        self.region.is_some_and(|region| region.nodes.binary_search(&node).is_err())
            || is_test && matches!(self.plan.purpose, Purpose::Recover(_))
    }

    pub(super) fn symbols_at(&self, (function, node): (FunctionId, NodeId)) -> &'a [Symbol] {
        self.plan.purpose.bytecode().map_or(&[], |bytecode| &bytecode.layouts[function][node])
    }

    /// The stop before `node` of the current function.
    pub(super) fn stop_at(&self, node: NodeId, live: &LiveValues) -> Option<Stop> {
        let (function, addresses) = (self.site.0, self.plan.purpose.bytecode()?.addresses());
        let place = Place::Address(addresses.nodes[function][node]);
        self.stop(place, self.kept_node_start(function, live), self.symbols_at((function, node)), &live.slots)
    }

    /// The stop within the call at `site`, whose given slots are no longer among those that are `live`.
    pub(super) fn stop_in_call(&self, site: (FunctionId, NodeId), live: &LiveValues) -> Option<Stop> {
        let (functions, (function, node)) = (&self.plan.machine.functions, site);
        let place = Place::Address(self.plan.purpose.bytecode()?.addresses().operations[function][node]);
        let (symbols, callee) = (self.symbols_at(site), functions[function].nodes[node].call()?.function);
        let kept = &symbols[..symbols.len() - functions[callee].given.len()];
        self.stop(place, self.kept_node_start(function, live), kept, &live.slots)
    }

    /// The stop before `node`, where the slot under `above` others is of `rule` whatever the layout says:
    /// within a fold, it changes from frame to frame. If its action `has_failed`, it holds nothing.
    pub(super) fn stop_with(
        &self,
        node: NodeId,
        live: &LiveValues,
        (above, rule): (usize, RuleId),
        has_failed: bool,
    ) -> Option<Stop> {
        let mut stop = self.stop_at(node, live)?;
        let (index, symbol) = (live.slots.len() - 1 - above, Symbol::Rule(rule));
        stop.slots[index] = match has_failed {
            true => Left { symbol, value: None, span: None, has_failed },
            false => self.left(symbol, &live.slots[index]),
        };
        Some(stop)
    }

    /// The block for a token that the current choice has no arm for. A tree needs none, since it is
    /// discarded.
    pub(super) fn stop_at_error(&mut self, live: &LiveValues) -> Option<BlockId> {
        let stop = self.stop_at(self.site.1, live).filter(|_| self.plan.purpose.runs_actions())?;
        self.block = self.ssa.add_block(Vec::new());
        self.exit(Exit::Stop(stop));
        Some(self.block)
    }

    /// What a frame with these `fields` leaves.
    pub(super) fn stop_of_frame(&self, waiting: Continuation, fields: &[ValueId]) -> Option<Stop> {
        match waiting {
            Continuation::Call { callee, caller, node } => {
                let mut live = LiveValues::from_values(fields);
                live.slots.truncate(live.slots.len() - self.begun_count(callee));
                self.stop_in_call((caller, node), &live)
            }
            Continuation::Defer(_, Mark::Defer { alternative, outermost, .. }) => {
                let symbols =
                    self.plan.scope.program.grammar.alternatives[alternative].symbols.split_last()?.1;
                self.stop(Place::Deferred(alternative, outermost), self.unused, symbols, &slots_of(fields))
            }
            Continuation::Defer(..) => None,
        }
    }

    /// `slots` are of the last of `symbols`: a region has not those below.
    pub(super) fn stop(
        &self,
        place: Place,
        node_start: ValueId,
        symbols: &[Symbol],
        slots: &[Slot],
    ) -> Option<Stop> {
        self.plan.purpose.bytecode()?;
        let slots = symbols[symbols.len() - slots.len()..].iter().zip(slots);
        let slots = slots.map(|(&symbol, slot)| self.left(symbol, slot)).collect();
        Some(Stop { place, node_start: (node_start != self.unused).then_some(node_start), slots })
    }

    fn kept_node_start(&self, function: FunctionId, live: &LiveValues) -> ValueId {
        match self.plan.purpose {
            Purpose::Recover(bytecode) if bytecode.addresses().has_node_start[function] => live.node_start,
            _ => self.unused,
        }
    }

    /// Where no action needs a span, the interpreter still reads a token's text by it, and tells from it
    /// whether a slot is empty.
    fn left(&self, symbol: Symbol, slot: &Slot) -> Left {
        let (value, has_span) = match self.plan.purpose {
            Purpose::Recover(bytecode) => {
                let is_needed = match symbol {
                    Symbol::Terminal(_) => {
                        self.plan.usage.of_symbol(symbol) || bytecode.opens_bracket(symbol)
                    }
                    Symbol::Rule(rule) => bytecode.is_nullable[rule],
                };
                let has_value = bytecode.values.as_ref().is_some_and(|values| values.holds(symbol));
                (has_value.then_some(slot.value), is_needed || bytecode.tracks_spans)
            }
            _ => (Some(slot.index), self.plan.passes_span(symbol)),
        };
        Left { symbol, value, span: has_span.then_some([slot.start, slot.end]), has_failed: false }
    }

    /// Notes the match or the call at `site` in the trail.
    pub(super) fn note(&mut self, step: TrailStep, (function, node): (FunctionId, NodeId)) {
        if let Some(bytecode) = self.plan.purpose.bytecode() {
            self.note_at(step, bytecode.addresses().operations[function][node]);
        }
    }

    pub(super) fn note_at(&mut self, step: TrailStep, address: u32) {
        if let Purpose::Recover(_) = self.plan.purpose {
            self.add(Operation::Trail(step, address), vec![]);
        }
    }

    /// Stops before `node` unless the next token is valid there, so that no action runs on a wrong one. A
    /// match and a choice with no default do that by themselves.
    pub(super) fn check_token(&mut self, node: NodeId, live: &LiveValues) {
        let is_strict = match &self.plan.machine.functions[self.site.0].nodes[node] {
            Node::Choice(choice) => choice.otherwise.is_none(),
            other => matches!(other, Node::Step(Step::Match(_), _)),
        };
        if let Some(valid) = (!is_strict).then(|| self.valid_at(&[node], live)).flatten() {
            self.add(Operation::CheckToken, vec![valid]);
            self.or_stop(self.stop_at(node, live));
        }
    }

    /// The terminals that are valid at any of `nodes` in the current function. Binding powers and the goals
    /// of a join are ignored, so it may hold a few more.
    pub(super) fn valid_at(&mut self, nodes: &[NodeId], live: &LiveValues) -> Option<ValueId> {
        let Purpose::Recover(_) = self.plan.purpose else { return None };
        let mut first = TerminalSet::default();
        nodes.iter().for_each(|&node| _ = first.insert_all(&self.plan.lookaheads[self.site.0][node]));
        let follow = first.remove(TerminalId::END).then_some(live.follow);
        let union = |this: &mut Self| {
            this.define(Role::Follow, Operation::Union(first.clone()), Vec::from_iter(follow))
        };
        Some(follow.filter(|_| first.is_empty()).unwrap_or_else(|| union(self)))
    }
}
