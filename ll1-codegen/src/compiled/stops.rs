//! Prints what passes between compiled code and the interpreter: the slots that a region receives, and the
//! frames that a stop leaves.

use super::plan::Purpose;
use super::ssa::{Left, Place, Role, Stop};
use super::statements::Statements;
use crate::rust::{local, number, ticked};
use ll1_grammar::{Id, Symbol};
use proc_macro2::TokenStream;

impl Statements<'_, '_> {
    /// Statements that leave `stop`, and then the function.
    pub fn stop(&self, stop: &Stop) -> TokenStream {
        let (leave, runtime, label) = (self.leave(stop), self.parser.plan.scope.runtime, stopped());
        if self.ssa.frames.is_empty() {
            code!(#leave return #runtime::failed();)
        } else {
            code!(#leave break #label;)
        }
    }

    /// The `body` of a function, and what then leaves the frames of its chain.
    pub fn with_unwinding(&self, body: TokenStream) -> TokenStream {
        let arms = self.ssa.frames.iter().filter_map(|(&variant, frame)| {
            let (name, fields) = (self.variant(variant), self.locals.bindings(&self.ssa.variants[variant]));
            let leave = self.leave(frame.stop.as_ref()?);
            Some(code!(#name(#fields) => { #leave }))
        });
        let (arms, runtime, label) = (arms.collect::<Vec<_>>(), self.parser.plan.scope.runtime, stopped());
        if arms.is_empty() {
            return body;
        }
        code! {
            #label: { #body };
            while let ::core::option::Option::Some(frame) = frames.pop() {
                match frame { #(#arms)* }
            }
            #runtime::failed()
        }
    }

    fn leave(&self, Stop { place, node_start, slots }: &Stop) -> TokenStream {
        let frame = match *place {
            Place::Address(address) => {
                let (address, node_start) = (
                    number(address as usize),
                    node_start.map_or_else(|| code!(0), |it| self.locals.name(it)),
                );
                code!(frame(#address, #node_start))
            }
            Place::Deferred(alternative, outermost) => {
                let alternative = number(alternative.index());
                code!(deferred(#alternative, #outermost))
            }
        };
        let slots = slots.iter().rev().map(|slot| self.left(slot));
        code!(self.stretch.stops.#frame #(.#slots)*;)
    }

    fn left(&self, &Left { symbol, value, span, has_failed }: &Left) -> TokenStream {
        let plan = self.parser.plan;
        let code = number(match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Rule(rule) => plan.scope.program.grammar.terminals.len() + rule.index(),
        });
        // A slot with no span is not empty, and that is all that matters of it.
        let [start, end] =
            span.map_or_else(|| [code!(0), code!(1)], |span| span.map(|it| self.locals.name(it)));
        let values =
            if let Purpose::Recover(bytecode) = plan.purpose { bytecode.values.as_ref() } else { None };
        match (value.map(|value| self.locals.name(value)), values) {
            _ if has_failed => code!(failed(#code)),
            (Some(value), Some(values)) => {
                let wrapped = values.wrapped(symbol, &value);
                code!(value(#code, #wrapped, #start, #end))
            }
            (Some(index), None) => code!(slot(#code, #index, #start, #end)),
            (None, _) => code!(slot(#code, ::core::option::Option::None, #start, #end)),
        }
    }

    /// What a region receives in this `role`, for the slot or the region with this index.
    pub fn receive(&self, role: Role, index: usize) -> TokenStream {
        let Some(bytecode) = self.parser.plan.purpose.bytecode() else { return TokenStream::new() };
        let number = number(index);
        let slot = code!(self.stretch.stops.received[#number]);
        match (role, &bytecode.values) {
            (Role::MinPower, _) => {
                let powers = &bytecode.addresses().binding_powers[index];
                code!(self.stretch.min_power(&[#(#powers),*]))
            }
            (Role::Context, _) => code!(self.stretch.start.context),
            (Role::NodeStart, _) => code!(self.stretch.start.node_start),
            (Role::Before, _) => code!(#slot.before),
            (Role::Start, _) => code!(#slot.start),
            (Role::End, _) => code!(#slot.end),
            (Role::Value(symbol), Some(values)) if values.holds(symbol) => {
                values.unwrapped(symbol, &code!(self.stretch.stops.take(#number)))
            }
            (Role::Value(Symbol::Terminal(_)), _) => code!(&self.input.text[#slot.start..#slot.end]),
            (Role::Value(Symbol::Rule(_)), _) => code!(()),
            _ => code!(#slot.value),
        }
    }
}

/// The label of the block that a stop breaks out of.
fn stopped() -> TokenStream {
    ticked(&local("stopped"))
}
