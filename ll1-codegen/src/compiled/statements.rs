//! Prints SSA statements as Rust: matches of terminals, calls, actions and span arithmetic.

use super::Parser;
use super::enums::Enums;
use super::locals::Locals;
use super::plan::Purpose;
use super::ssa::{Operation, Role, Ssa, Statement, TrailStep, ValueId, VariantId};
use crate::actions::Operands;
use crate::rust::{number, tuple};
use ll1_grammar::{AlternativeId, Id, TerminalSet};
use ll1_rewrite::machine::{Call, FunctionId};
use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

pub(super) struct Statements<'a, 'p> {
    pub parser: &'a mut Parser<'p>,
    pub ssa: &'a Ssa,
    pub locals: Locals<'a>,
    pub enums: Enums,
    /// The operator rule, if this is its recursive form.
    pub recursion: Option<FunctionId>,
}

impl Statements<'_, '_> {
    /// `passed_up` holds the terminals that were expected at the next token and are not yet recorded.
    pub fn write(&mut self, statement: &Statement, passed_up: &mut TerminalSet) -> TokenStream {
        if let Some(check) = self.check(statement) {
            return check;
        }
        let (report, expression) = self.evaluate(statement, passed_up);
        let runtime = self.parser.plan.scope.runtime;
        let local = statement.output.map(|output| self.locals.binding(output));
        if let Some(stop) = statement.stop.as_ref().filter(|_| self.can_fail(statement)) {
            let (local, stop) = (local.unwrap_or_else(|| code!(_)), self.stop(stop));
            return code!(let #runtime::Ok(#local) = #expression else { #stop };);
        }
        match (local, self.can_fail(statement)) {
            (None, false) => code!(#report #expression;),
            (None, true) => code!(#report #expression?;),
            (Some(local), false) => code!(#report let #local = #expression;),
            // Unoptimised, `?` would give the value two more places in every frame of the recursion.
            (Some(local), true) if matches!(statement.operation, Operation::Call(_)) => {
                code!(#report let #runtime::Ok(#local) = #expression else { return #runtime::failed() };)
            }
            (Some(local), true) => code!(#report let #local = #expression?;),
        }
    }

    /// The `if` for a statement that ends the function on some condition.
    fn check(&self, statement: &Statement) -> Option<TokenStream> {
        let (purpose, reader, runtime) =
            (self.parser.plan.purpose, &self.parser.reader, self.parser.plan.scope.runtime);
        let (condition, failure) = match (&statement.operation, purpose) {
            // It shares the frame of a method that has checked the stack.
            (Operation::CheckDepth, Purpose::Parse) if self.recursion.is_some() => {
                (code!(depth > Self::LIMITS.max_depth()), code!(return self.progress.too_deep();))
            }
            (Operation::CheckDepth, Purpose::Parse) => (
                code!(self.progress.is_too_deep(depth, Self::LIMITS)),
                code!(return self.progress.too_deep();),
            ),
            (Operation::CheckDepth, Purpose::ReadAhead) => {
                (code!(self.input.is_too_deep()), code!(return #runtime::failed();))
            }
            (Operation::CheckDepth, _) => {
                (code!(self.stretch.is_too_deep(depth, Self::LIMITS)), self.stop(statement.stop.as_ref()?))
            }
            (Operation::CheckToken, _) => {
                let valid = self.locals.names(&statement.inputs);
                (code!(!self.is_among(&#valid)), self.stop(statement.stop.as_ref()?))
            }
            (Operation::Refuse(terminals), _) => {
                (reader.is_at(terminals), self.stop(statement.stop.as_ref()?))
            }
            _ => return None,
        };
        Some(code!(if #condition { #failure }))
    }

    /// A statement whose value the function returns, as the `return` itself.
    pub fn write_return(&mut self, statement: &Statement, mut passed_up: TerminalSet) -> TokenStream {
        let (report, expression) = self.evaluate(statement, &mut passed_up);
        let (late_report, runtime) = (self.report(&passed_up), self.parser.plan.scope.runtime);
        let result = if self.can_fail(statement) { expression } else { code!(#runtime::Ok(#expression)) };
        code!(#report #late_report return #result)
    }

    /// Makes the expression of a statement that cannot fail stand in for the name of its value.
    pub fn write_where_used(&mut self, statement: &Statement) {
        let (_, expression) = self.evaluate(statement, &mut TerminalSet::default());
        if let Some(output) = statement.output {
            self.locals.stand_in(output, expression);
        }
    }

    pub fn can_fail(&self, statement: &Statement) -> bool {
        match statement.operation {
            Operation::Match { is_known, .. } => {
                !self.parser.reader.always_matches(statement.output.is_some(), is_known)
            }
            Operation::Call(_) => true,
            Operation::Build(alternative) => self.parser.plan.scope.needs[alternative].can_fail,
            _ => false,
        }
    }

    /// The expected terminals to record first, and the expression: a `Parsed` if it can fail.
    fn evaluate(
        &mut self,
        statement: &Statement,
        passed_up: &mut TerminalSet,
    ) -> (Option<TokenStream>, TokenStream) {
        let (plan, runtime) = (self.parser.plan, self.parser.plan.scope.runtime);
        let inputs: Vec<TokenStream> =
            statement.inputs.iter().map(|&input| self.locals.name(input)).collect();
        let reports = matches!(statement.operation, Operation::Call(_) | Operation::Refuse(_));
        let report = reports.then(|| self.report(&std::mem::take(passed_up))).flatten();
        let reader = &self.parser.reader;
        let expression = match &statement.operation {
            Operation::Start => code!(self.input.start),
            Operation::PreviousEnd => {
                self.parser.bookkeeping.keeps_previous_end = true;
                self.parser.reader.previous_end()
            }
            Operation::Constant(min_power) => {
                let min_power = number(*min_power);
                code!(#min_power)
            }
            Operation::LookUp(row) => {
                let row = row.iter().map(|&cell| Literal::u16_suffixed(cell as u16));
                code!((const { &[#(#row),*] })[#(#inputs)*] as ::core::primitive::usize)
            }
            Operation::Decide => {
                let (_, context) = self.parser.context();
                code!(self.decide(#context))
            }
            Operation::Nowhere => code!(#runtime::NOWHERE),
            Operation::NodeStart(function) => {
                let first =
                    plan.functions[*function].nullable_first.as_ref().filter(|first| !first.is_empty());
                let is_at = first.map_or_else(|| code!(false), |first| reader.is_at(first));
                code!(if #is_at { self.input.start } else { #(#inputs)* })
            }
            Operation::Span => code!(#runtime::span(#(#inputs),*)),
            Operation::ChildSpan => {
                let (start, end, parent) = (&inputs[0], &inputs[1], &inputs[2]);
                code!(#runtime::child_span(#start, #end, &#parent))
            }
            &Operation::Match { terminal, is_known } => {
                let (keeps_value, mut others) = (statement.output.is_some(), std::mem::take(passed_up));
                let consume =
                    reader.consume((terminal, is_known), keeps_value, &inputs, &mut self.parser.bookkeeping);
                others.remove(terminal);
                // They matter only if it fails, so they are recorded only then.
                let others = self.can_fail(statement).then(|| self.expected(&others)).flatten().into_iter();
                code!(#consume #(.map_err(|_| self.progress.missed(#others)))*)
            }
            Operation::Call(call) => match statement.inputs.first().map(|&first| self.ssa.values[first]) {
                Some(Role::MinPower) => self.call(call, &inputs[0], &inputs[1..]),
                _ => self.call(call, &number(call.min_power.index()).into_token_stream(), &inputs),
            },
            Operation::Build(alternative) => self.build(*alternative, inputs),
            Operation::Push => code!(#runtime::Vec::push(&mut #(#inputs),*)),
            Operation::Refuse(terminals) => {
                let (refused, is_at, poison) =
                    (self.parser.sets.name(terminals), reader.is_at(terminals), reader.poison());
                self.parser.bookkeeping.refuses = true;
                // The parse goes on without the token, to learn what else was expected.
                code!(self.progress.refuse(#refused); if #is_at { #poison })
            }
            Operation::Pack(variant) | Operation::Suspend(variant) => {
                let (name, fields) = (self.variant(*variant), tuple(&inputs));
                let is_frame = statement.output.is_none();
                if is_frame { code!(frames.push(#name(#fields))) } else { code!(#name(#fields)) }
            }
            &Operation::Receive(index) => statement
                .output
                .map(|output| self.receive(self.ssa.values[output], index))
                .unwrap_or_default(),
            Operation::Union(first) => {
                let (first, words) = (self.parser.sets.name(first), plan.scope.set_words());
                let follow = inputs.first().cloned().unwrap_or_else(|| code!([0; #words]));
                code!(#runtime::union(#first, #follow))
            }
            &Operation::Trail(step, address) => {
                let step = match step {
                    TrailStep::Matched => code!(matched),
                    TrailStep::Called => code!(called),
                    TrailStep::Returned => code!(returned),
                };
                code!(self.stretch.log.trail.#step(#address))
            }
            Operation::Index if inputs.is_empty() => code!(self.stretch.log.index()),
            Operation::Index => code!(#(#inputs)* + 1),
            Operation::Node { kind, has_one_child } if inputs.len() == 1 => {
                let method = match (has_one_child, reader.is_small) {
                    (true, _) => code!(node_of_one),
                    (false, true) => code!(node),
                    (false, false) => code!(called_node),
                };
                code!(self.stretch.log.#method(#kind, #(#inputs)*))
            }
            Operation::Node { kind, .. } => {
                let (first, end) = (&inputs[0], &inputs[1]);
                code!(self.stretch.log.late_node(#kind, #first..#end))
            }
            Operation::CheckToken | Operation::CheckDepth => unreachable!("a check is written as an `if`"),
        };
        (report, expression)
    }

    fn call(&self, call: &Call, min_power: &TokenStream, inputs: &[TokenStream]) -> TokenStream {
        let depth = match self.parser.plan.machine.functions[call.function].counts_depth && !call.flat {
            true => code!(depth + 1),
            false => code!(depth),
        };
        let name = match self.recursion == Some(call.function) {
            true => self.parser.own_method(call),
            false => self.parser.names.function(call.function).clone(),
        };
        let arguments = self.parser.arguments(call.function, &depth, min_power, inputs);
        code!(self.#name #arguments)
    }

    fn build(&self, alternative: AlternativeId, mut values: Vec<TokenStream>) -> TokenStream {
        let scope = self.parser.plan.scope;
        let needs = &scope.needs[alternative];
        let span = needs.is_located().then(|| values.pop()).flatten();
        let spans = values.split_off(needs.values.len());
        let own_span =
            span.as_ref().filter(|_| needs.span).map(|span| code!(::core::clone::Clone::clone(&#span)));
        let source = (!needs.texts.is_empty()).then(|| code!(self.input.text));
        let value = scope.build(alternative, Operands { values, spans, span: own_span, source });
        if needs.can_fail { code!(#value.map_err(|error| self.fail(error, #span))) } else { value }
    }

    /// The name of the set `passed_up`, if there is anything to record.
    fn expected(&mut self, passed_up: &TerminalSet) -> Option<TokenStream> {
        (self.parser.plan.purpose.tracks_expected() && !passed_up.is_empty())
            .then(|| self.parser.sets.name(passed_up))
    }

    /// Records `passed_up` as expected at the next token.
    pub fn report(&mut self, passed_up: &TerminalSet) -> Option<TokenStream> {
        self.expected(passed_up).map(|passed_up| code!(self.progress.expect(#passed_up);))
    }

    /// As [`Self::report`], and also those `operators` that the minimum binding power allows.
    pub fn report_above(
        &mut self,
        (min_power, function): (ValueId, FunctionId),
        operators: &TerminalSet,
        passed_up: &TerminalSet,
    ) -> Option<TokenStream> {
        let plan = Some(self.parser.plan).filter(|plan| plan.purpose.tracks_expected())?;
        let sets = plan.machine.functions[function].binding_powers.iter().map(|min_power| {
            let mut expected = operators.difference(min_power);
            expected.insert_all(passed_up);
            expected
        });
        let table = self.parser.sets.table(sets.collect());
        let min_power = self.locals.name(min_power);
        Some(code!(self.progress.expect(&#table[#min_power]);))
    }

    /// The expression that ends the function at a token that is none of those `expected`, or that a test
    /// refuses.
    pub fn reject(&mut self, expected: Option<&TerminalSet>) -> TokenStream {
        let (runtime, tracks_expected) =
            (self.parser.plan.scope.runtime, self.parser.plan.purpose.tracks_expected());
        match expected.filter(|_| tracks_expected).map(|expected| self.parser.sets.name(expected)) {
            Some(expected) => code!(return self.progress.unexpected(#expected)),
            None if tracks_expected => code!(return #runtime::failed()),
            None => code!(return self.stretch.stops.give_up()),
        }
    }

    pub fn variant(&self, variant: VariantId) -> TokenStream {
        match self.ssa.goals.get(&variant) {
            Some(&(function, goal)) => self.parser.names.goal(function, goal),
            None => self.enums.path(variant),
        }
    }
}
