//! Rewrites an expansion in the idioms that a person would use.
//!
//! The macro spells some things for the compiler's sake: for small frames in a debug build, for jump tables,
//! or to keep a lint quiet. Each rewriting here keeps the meaning.

use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, File, ImplItem, Item, ItemImpl, Lit, Local, Pat, Stmt, parse_quote};

/// The formatter prints no blank lines, so this item stands for one.
const BLANK_LINE: &str = "ll1_blank_line!();";
/// The fewest consecutive bytes that are written as a range.
const SHORTEST_RANGE: usize = 3;

/// The formatted code.
pub fn print(mut file: File) -> String {
    Idioms.visit_file_mut(&mut file);
    let items = file.items.drain(..).flat_map(|item| [parse_quote!(ll1_blank_line!();), item]);
    file.items = items.skip(1).collect::<Vec<Item>>();
    let text = prettyplease::unparse(&file);
    text.split_inclusive('\n').map(|line| if line.trim() == BLANK_LINE { "\n" } else { line }).collect()
}

struct Idioms;

impl VisitMut for Idioms {
    fn visit_item_impl_mut(&mut self, block: &mut ItemImpl) {
        visit_mut::visit_item_impl_mut(self, block);
        block.attrs.retain(|attribute| !quote::quote!(#attribute).to_string().contains("clippy :: msrv"));
        let items = block.items.drain(..).flat_map(|item| [parse_quote!(ll1_blank_line!();), item]);
        block.items = items.skip(1).collect::<Vec<ImplItem>>();
    }

    /// `let Ok(value) = call else { return failed() };` is `let value = call?;`.
    fn visit_local_mut(&mut self, local: &mut Local) {
        visit_mut::visit_local_mut(self, local);
        if let (Pat::TupleStruct(pattern), Some(value)) = (&local.pat, &mut local.init)
            && value.diverge.take_if(|(_, other)| is(other, "{ return runtime :: failed () }")).is_some()
        {
            let call = &value.expr;
            *value.expr = parse_quote!(#call?);
            let binding = &pattern.elems;
            local.pat = parse_quote!(#binding);
        }
    }

    /// `if true { action } else { never() }` is the action.
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        if let Expr::If(choice) = expression
            && choice.else_branch.as_ref().is_some_and(|(_, other)| is(other, "{ runtime :: never () }"))
        {
            *expression = match &choice.then_branch.stmts[..] {
                [Stmt::Expr(only, None)] => parse_quote!(#only),
                statements => parse_quote!({ #(#statements)* }),
            };
        }
    }

    /// `b'1' | b'2' | b'3'` is `b'1'..=b'3'`.
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        let Pat::Or(choices) = pattern else { return };
        let cases = Vec::from_iter(std::mem::take(&mut choices.cases));
        let runs =
            cases.chunk_by(|one, next| byte(one).zip(byte(next)).is_some_and(|(one, next)| one + 1 == next));
        choices.cases = Punctuated::from_iter(runs.flat_map(|run| match run {
            [first, .., last] if run.len() >= SHORTEST_RANGE => vec![parse_quote!(#first..=#last)],
            _ => run.iter().map(|case| -> Pat { parse_quote!(#case) }).collect(),
        }));
    }
}

fn is(expression: &Expr, spelling: &str) -> bool {
    matches!(expression, Expr::Block(block) if block.block.stmts.len() == 1)
        && quote::quote!(#expression).to_string() == spelling
}

fn byte(pattern: &Pat) -> Option<u16> {
    let Pat::Lit(literal) = pattern else { return None };
    if let Lit::Byte(byte) = &literal.lit { Some(byte.value().into()) } else { None }
}
