//! `ll1 transform`: prints an equivalent grammar in the form asked for.

use crate::arguments::{self, Form};
use crate::document::Document;
use crate::failure::Failure;
use crate::transform::{self, Steps};
use crate::{show, textbook};
use ll1_grammar::{Grammar, Origin};
use ll1_rewrite::machine::Machine;

/// Why a grammar with a predicate, or whose parser reads ahead, has no rewritten rules to show.
pub const BEYOND_BNF: &str = "no LL(1) grammar can say what its predicates or its `#[try]` do";
const NO_LL1_FORM: &str =
    "its parser joins rules that nest alike, and no LL(1) grammar was found that does the same";

pub fn run(arguments: &arguments::Transform) -> Result<(), Failure> {
    let document = Document::open(&arguments.file)?;
    let bnf = transform::bnf(&document.grammar);
    let steps = &mut Steps::new(arguments.steps);
    if arguments.to != Form::Ll1 && document.grammar.rules.iter().any(|rule| rule.origin != Origin::Written) {
        steps.on_grammar(&document.grammar, &bnf, || "Give each option, list and group a rule".into());
    }
    let result = match arguments.to {
        Form::Bnf => bnf,
        Form::NoLeftRecursion => transform::remove_left_recursion(&bnf, steps)?,
        Form::Factored => transform::factor(&bnf, steps),
        Form::Ll1 => {
            let machine = document.require_machine()?;
            if is_beyond_bnf(&document, machine) {
                return Err(Failure::new(format!("the grammar compiles, but {BEYOND_BNF}"))
                    .help("`ll1 expand` shows its parser"));
            }
            let Some(rewritten) = transform::rewritten(&document.grammar, machine) else {
                show::print(&transform::joined(&document.grammar, machine));
                return Err(Failure::new(format!("the grammar compiles, but {NO_LL1_FORM}"))
                    .help(format!("the rules printed are its parser's functions. {}", transform::LEGEND)));
            };
            if let Some(caveat) = caveat(&document.grammar, machine) {
                show::note(&caveat);
            }
            transform::record_rewriting(&document.grammar, &rewritten, steps);
            rewritten
        }
        Form::Proper => transform::proper(&bnf, steps)?,
        Form::Cnf => transform::chomsky(&bnf, steps)?,
        Form::Gnf => transform::greibach(&bnf, steps)?,
    };
    if arguments.to != Form::Ll1 {
        document.note_reading_ahead();
    }
    if document.has_precedence_or_markers() && !matches!(arguments.to, Form::Bnf | Form::Ll1) {
        show::note("precedence and markers are not carried over");
    }
    if arguments.steps {
        print_steps(steps);
    }
    show::print(&textbook::print(&result));
    Ok(())
}

pub fn is_beyond_bnf(document: &Document, machine: &Machine) -> bool {
    document.has_predicates() || machine.reads_ahead()
}

fn print_steps(steps: &Steps) {
    for (number, step) in (1..).zip(&steps.list) {
        let title = show::heading(show::paragraph(&format!("{number}. {}", step.title)).trim_end());
        show::print(&format!("{title}{}\n", textwrap::indent(&step.rules, "   ")));
    }
    if steps.is_full() {
        show::note("the steps are very long, so any later ones are left out");
    }
    show::print(&show::heading(if steps.list.is_empty() { "Result, with no step needed" } else { "Result" }));
}

/// A note naming the terminals on which precedence or a marker decides, which printed BNF cannot show.
pub fn caveat(grammar: &Grammar, machine: &Machine) -> Option<String> {
    let names = show::tokens(grammar, show::in_order(&machine.settled));
    let caveat = format!("precedence or a marker, which these rules do not show, decides on: {names}");
    (!machine.settled.is_empty()).then_some(caveat)
}
