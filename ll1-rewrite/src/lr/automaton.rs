//! Knuth's canonical LR(1) automaton (*On the Translation of Languages from Left to Right*, 1965), for the
//! goals of one function.
//!
//! It departs from the textbook in three ways. States are made only when asked for. A state holds only its
//! kernel, and each `goto` computes just the part of the closure that can lead to its symbol, so a long chain
//! of rules costs linear time. And lookahead sets may hold pseudo-terminals, which stand for whatever follows
//! a goal: see [`crate::signature`].

use super::{Guard, Precedence, Productions, Subject};
use ll1_grammar::{AlternativeId, Origin, RuleId, Symbol, TerminalId, TerminalSet};
use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// The production of an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Core {
    Alternative(AlternativeId),
    /// The augmented production for one of the function's goals.
    Goal(usize),
    /// `goal = <frames> last`: right-recursive alternatives whose starts have been deferred.
    Fold {
        goal: RuleId,
        last: RuleId,
    },
}

/// An LR(1) item, with all of its lookaheads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub core: Core,
    pub dot: usize,
    /// The precedence of the operator that it has matched, if it tracks that.
    pub operator: Option<Precedence>,
    pub lookahead: TerminalSet,
}

/// An LR action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    Shift,
    /// With the operator that the item carries. Reducing a goal is accepting it.
    Reduce(Core, Option<Precedence>),
}

/// An LR(1) state. States of one automaton compare by identity.
pub(crate) struct State {
    id: usize,
    pub kernel: Vec<Item>,
    /// The symbol that leads to it, with its precedence if it is a tracked operator.
    pub accessed_by: Option<(Symbol, Option<Precedence>)>,
    actions: OnceCell<Vec<(Action, TerminalSet)>>,
}

/// An LR parser's stack, from the start of a function.
pub(crate) type Stack = Vec<Rc<State>>;

type Transition = (usize, Symbol, Option<Precedence>);
type StateKey = (Vec<Item>, Option<(Symbol, Option<Precedence>)>);

pub(crate) struct Automaton<'a> {
    pub productions: &'a Productions<'a>,
    goals: &'a [Vec<Symbol>],
    /// Whether it parses the end of a predicate's subject: see [`crate::signature::Context::stops_early`].
    pub stops_early: bool,
    states: RefCell<FxHashMap<StateKey, Rc<State>>>,
    transitions: RefCell<FxHashMap<Transition, Rc<State>>>,
}

impl<'a> Automaton<'a> {
    pub fn new(productions: &'a Productions<'a>, goals: &'a [Vec<Symbol>], stops_early: bool) -> Self {
        Self { productions, goals, stops_early, states: RefCell::default(), transitions: RefCell::default() }
    }

    /// The state with this kernel.
    pub fn state(&self, kernel: Vec<Item>, accessed_by: Option<(Symbol, Option<Precedence>)>) -> Rc<State> {
        let mut states = self.states.borrow_mut();
        let id = states.len();
        let new = |(kernel, _): &StateKey| {
            Rc::new(State { id, kernel: kernel.clone(), accessed_by, actions: OnceCell::new() })
        };
        states.entry((kernel, accessed_by)).or_insert_with_key(new).clone()
    }

    /// The right-hand side of a production. The frames of a fold count as one symbol, which is never matched.
    pub fn symbols(&self, core: Core) -> &'a [Symbol] {
        match core {
            Core::Alternative(id) => &self.productions.grammar.alternatives[id].symbols,
            Core::Goal(index) => &self.goals[index],
            Core::Fold { last, .. } => &self.productions.rules[last].after_frames,
        }
    }

    /// The symbols after the dot.
    pub fn rest(&self, item: &Item) -> &'a [Symbol] {
        &self.symbols(item.core)[item.dot..]
    }

    /// The left-hand side of a production, unless it is a goal.
    pub fn rule(&self, core: Core) -> Option<RuleId> {
        match core {
            Core::Alternative(id) => Some(self.productions.grammar.alternatives[id].rule),
            Core::Goal(_) => None,
            Core::Fold { goal, .. } => Some(goal),
        }
    }

    /// The terminals that can come next, where `rest` is left of `item`.
    pub fn lookahead_at(&self, item: &Item, rest: &[Symbol]) -> TerminalSet {
        let guards = &self.productions.guards;
        let (mut terminals, end) = guards.start_of(&self.productions.sets, rest);
        if let Some(filter) = end {
            guards.pass(&filter, &item.lookahead, self.stops_early, &mut terminals);
        }
        terminals
    }

    /// Whether `action` is a step of some callee's: a shift, or the reduction of an empty alternative.
    pub fn descends(&self, action: Action) -> bool {
        match action {
            Action::Shift => true,
            Action::Reduce(core @ Core::Alternative(_), _) => self.symbols(core).is_empty(),
            Action::Reduce(..) => false,
        }
    }

    /// The start of the list that `action` begins, by reducing that start to nothing.
    pub fn list_begun_by(&self, action: Action) -> Option<RuleId> {
        let Action::Reduce(core, _) = action else { return None };
        let is_start = |&rule: &RuleId| self.productions.grammar.rules[rule].origin == Origin::ListStart;
        self.rule(core)
            .filter(is_start)
            .filter(|_| self.symbols(core).is_empty() && !self.productions.written.strict)
    }

    /// The guard that `action` reduces, if any.
    pub fn guard(&self, action: Action) -> Option<&'a Guard> {
        let Action::Reduce(Core::Alternative(id), _) = action else { return None };
        self.productions.guards.get(id)
    }

    /// The alternatives whose `#[try]` has its guard on `stack`.
    pub fn tries(&self, stack: &[Rc<State>]) -> Vec<AlternativeId> {
        let Productions { grammar, guards, .. } = self.productions;
        let tried = |state: &Rc<State>| {
            let guard = guards.get(*grammar.rules[state.accessed_by?.0.rule()?].alternatives.first()?)?;
            if let Subject::Alternative(id) = guard.subject? { Some(id) } else { None }
        };
        stack.iter().filter_map(tried).collect()
    }

    /// Whether `action` reduces a guard that takes reading ahead.
    pub fn reads_ahead(&self, action: Action) -> bool {
        self.guard(action).is_some_and(|guard| guard.subject.is_some())
    }

    /// Whether an item of `state` or of its closure may have a `#[prefer]` or `#[greedy]`.
    pub fn has_marker(&self, state: &State) -> bool {
        let productions = self.productions;
        let expected = |item: &Item| self.rest(item).first()?.rule();
        state.kernel.iter().any(|item| {
            item.core.alternative().is_some_and(|id| productions.grammar.alternatives[id].prefer.is_some())
                || expected(item).is_some_and(|rule| productions.rules[rule].reaches_marker)
        })
    }

    /// The state after `symbol`. Its kernel is empty if no item expects that.
    pub fn goto(&self, state: &State, symbol: Symbol, operator: Option<Precedence>) -> Rc<State> {
        let key = (state.id, symbol, operator);
        if let Some(known) = self.transitions.borrow().get(&key) {
            return known.clone();
        }
        let (productions, rules) = (self.productions, &self.productions.rules);
        let matched = operator.or(Precedence::of_symbol(&productions.grammar, symbol));
        let advance = |mut item: Item| {
            if matches!(item.core, Core::Alternative(id) if productions.tracks_operator(id, item.dot)) {
                item.operator = matched.or(item.operator);
            }
            Item { dot: item.dot + 1, ..item }
        };
        let expecting = state.kernel.iter().filter(|item| self.rest(item).first() == Some(&symbol));
        let mut kernel: Vec<Item> = expecting.cloned().map(advance).collect();
        let can_lead_to_symbol = |rule: RuleId| match symbol {
            Symbol::Terminal(terminal) => rules[rule].shifts.contains(terminal),
            Symbol::Rule(corner) => rules[rule].height >= rules[corner].height,
        };
        for (rule, lookahead) in self.closure(state, &can_lead_to_symbol) {
            for &id in rules[rule].starting_with.get(&symbol).into_iter().flatten() {
                let (core, lookahead) = (Core::Alternative(id), lookahead.clone());
                kernel.push(advance(Item { core, dot: 0, operator: None, lookahead }));
            }
        }
        kernel.sort_by_key(|item| (item.core, item.dot));
        let next = self.state(kernel, Some((symbol, operator)));
        self.transitions.borrow_mut().insert(key, next.clone());
        next
    }

    /// The actions of `state`, each with its terminals, before any conflict is resolved.
    pub fn actions<'s>(&self, state: &'s State) -> &'s [(Action, TerminalSet)] {
        state.actions.get_or_init(|| {
            let rules = &self.productions.rules;
            let mut actions = vec![(Action::Shift, TerminalSet::default())];
            for item in &state.kernel {
                match self.rest(item).first() {
                    Some(&Symbol::Terminal(terminal)) => _ = actions[0].1.insert(terminal),
                    Some(&Symbol::Rule(rule)) => _ = actions[0].1.insert_all(&rules[rule].shifts),
                    None => actions.push((Action::Reduce(item.core, item.operator), item.lookahead.clone())),
                }
            }
            for (rule, lookahead) in self.closure(state, &|rule| rules[rule].reaches_empty) {
                for &id in &rules[rule].empty {
                    let (guards, mut passed) = (&self.productions.guards, TerminalSet::default());
                    match guards.get(id) {
                        Some(guard) => guards.pass(&guard.filter, &lookahead, self.stops_early, &mut passed),
                        None => passed.insert_all(&lookahead),
                    };
                    actions.push((Action::Reduce(Core::Alternative(id), None), passed));
                }
            }
            // A predicate may leave a reduction no terminal, and yet recovery needs it.
            actions.retain(|(action, terminals)| *action != Action::Shift || !terminals.is_empty());
            actions
        })
    }

    /// The predicted rules that are `wanted`, with their lookaheads. A rule with a wanted left corner must
    /// be wanted too.
    fn closure(&self, state: &State, wanted: &dyn Fn(RuleId) -> bool) -> BTreeMap<RuleId, TerminalSet> {
        let rules = &self.productions.rules;
        let mut predicted = BTreeMap::<RuleId, TerminalSet>::new();
        // Taken highest first, a rule outside a left cycle is visited once.
        let mut waiting = std::collections::BTreeSet::new();
        for item in &state.kernel {
            if let [Symbol::Rule(rule), rest @ ..] = self.rest(item)
                && wanted(*rule)
            {
                predicted.entry(*rule).or_default().insert_all(&self.lookahead_at(item, rest));
                waiting.insert((rules[*rule].height, *rule));
            }
        }
        while let Some((_, rule)) = waiting.pop_last() {
            let inherited = predicted[&rule].clone();
            for corner in rules[rule].corners.iter().filter(|corner| wanted(corner.rule)) {
                let is_new = !predicted.contains_key(&corner.rule);
                let lookahead = predicted.entry(corner.rule).or_default();
                let pass = |end| self.productions.guards.pass(end, &inherited, self.stops_early, lookahead);
                if corner.end.as_ref().is_some_and(pass) | lookahead.insert_all(&corner.follow) | is_new {
                    waiting.insert((rules[corner.rule].height, corner.rule));
                }
            }
        }
        predicted
    }
}

impl Action {
    /// The goal, if this accepts one.
    pub fn accepted(self) -> Option<usize> {
        if let Self::Reduce(Core::Goal(index), _) = self { Some(index) } else { None }
    }
}

impl Core {
    pub fn alternative(self) -> Option<AlternativeId> {
        if let Self::Alternative(id) = self { Some(id) } else { None }
    }
}

impl State {
    /// The kernel without its lookaheads.
    pub fn lr0_kernel(&self) -> impl Iterator<Item = (Core, usize)> {
        self.kernel.iter().map(|item| (item.core, item.dot))
    }

    /// Whether it is the state after the frames of a fold, which have no slot.
    pub fn stands_for_frames(&self) -> bool {
        matches!(self.accessed_by, Some((Symbol::Terminal(TerminalId::END), _)))
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for State {}

impl PartialOrd for State {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for State {
    fn cmp(&self, other: &Self) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_usize(self.id);
    }
}
