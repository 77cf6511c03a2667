//! Declares a function's own enums: that of the frames of its chain, and that of each dispatch.

use super::ssa::{Exit, Role, Ssa, ValueId, VariantId};
use crate::rust::{Numbering, number};
use crate::scope::Scope;
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use std::collections::BTreeMap;

pub(super) struct Enums {
    /// The enum and the name of each variant.
    paths: BTreeMap<VariantId, (Ident, Ident)>,
    /// The enums, and the stack of frames. The compiler infers the types of the fields.
    pub declarations: TokenStream,
}

impl Enums {
    pub fn of(scope: &Scope<'_>, ssa: &Ssa) -> Self {
        let (mut enums, mut names) =
            (Self { paths: BTreeMap::new(), declarations: code!() }, Numbering::default());
        for block in ssa.blocks.iter() {
            if let Exit::Dispatch(_, cases) = &block.exit
                && cases.iter().all(|(variant, _)| !ssa.goals.contains_key(variant))
            {
                let variants = cases.iter().map(|&(variant, _)| (variant, "Entry".into()));
                enums.declare(scope.fresh(names.unique("Loop".into())), variants);
            }
        }
        if !ssa.frames.is_empty() {
            let variants =
                ssa.frames.iter().map(|(&variant, it)| (variant, format!("After{}", scope.word(it.symbol))));
            enums.declare(scope.fresh("Waiting".into()), variants);
            // A frame that holds no value is a few bytes, so a recogniser can keep enough never to allocate.
            let is_light =
                |&field: &ValueId| matches!(ssa.values[field], Role::MinPower | Role::Context | Role::Index);
            let mut fields = ssa.frames.keys().flat_map(|&variant| &ssa.variants[variant]);
            let (runtime, inline) = (scope.runtime, number(if fields.all(is_light) { 16 } else { 2 }));
            enums.declarations.extend(code!(let mut frames = #runtime::Frames::<_, #inline>::empty();));
        }
        enums
    }

    pub fn path(&self, variant: VariantId) -> TokenStream {
        let (name, variant) = &self.paths[&variant];
        code!(#name::#variant)
    }

    fn declare(&mut self, name: Ident, variants: impl Iterator<Item = (VariantId, String)>) {
        let (mut names, mut cases) = (Numbering::default(), Vec::new());
        for (variant, word) in variants {
            let case = format_ident!("{}", names.unique(word));
            self.paths.insert(variant, (name.clone(), case.clone()));
            cases.push(case);
        }
        self.declarations.extend(code!(enum #name<#(#cases),*> { #(#cases(#cases)),* }));
    }
}
