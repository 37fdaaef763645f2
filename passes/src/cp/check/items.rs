//! Programs, libraries and top-level definitions.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use fiplus_ir::core::{Definition, Forms, Program, Var};
use fiplus_ir::surface::{self, Declaration, Ident, Item};
use fiplus_ir::{Diagnostic, Name, Span};
use rustc_hash::FxHashMap;

use super::aliases::Alias;
use super::{Checked, Checker, MAX_ERRORS, Reported};

/// The top-level names that one file sees: its own and those of the libraries that it has opened.
#[derive(Clone, Default)]
pub(super) struct Module<'a> {
    pub terms: Globals<'a, Var<'a>>,
    pub types: Globals<'a, Rc<Alias<'a>>>,
    /// The item being checked and those after it.
    remaining: &'a [Item<'a>],
}

type Globals<'a, T> = FxHashMap<Name<'a>, Global<T>>;

#[derive(Clone)]
pub(super) struct Global<T> {
    pub meaning: Checked<T>,
    pub span: Span,
}

impl<'a> Checker<'a> {
    pub(super) fn program(
        &mut self,
        program: surface::Program<'a>,
        is_library: bool,
    ) -> Checked<Program<'a>> {
        let (mut definitions, mut declared) = (Vec::new(), Vec::new());
        self.modules.resize_with(program.modules.len().max(1), Module::default);
        for (index, module) in program.modules.iter().enumerate() {
            self.module = index;
            for (position, &item) in module.items.iter().enumerate() {
                self.modules[index].remaining = &module.items[position..];
                definitions.extend(self.item(item).ok().flatten());
                if self.errors.len() >= MAX_ERRORS {
                    return Err(Reported);
                }
            }
            self.modules[index].remaining = &[];
            declared.extend(module.declarations.iter().flat_map(|&each| self.declaration(each)));
        }
        let span = program.result.span;
        let result = if is_library { self.export(&definitions, span) } else { self.infer(program.result)? };
        let definitions = [self.imports(&declared, span), definitions].concat();
        Ok(Program { definitions: self.cx.list(definitions), result, sugar: Forms::ALL })
    }

    pub(super) fn item(&mut self, item: Item<'a>) -> Checked<Option<Definition<'a>>> {
        self.aliases.reset_budget();
        match item {
            Item::Open { name, module } => self.open_library(name, module).map(|()| None),
            Item::Type(alias) => {
                let global = Global { meaning: self.define_alias(alias), span: alias.name.span };
                let first = define(&mut self.modules[self.module].types, alias.name.name, global);
                first.map_or(Ok(None), |first| self.fail(defined_twice("type ", alias.name, first)))
            }
            Item::Term(binding) => {
                let (var, value) = self.binding(binding);
                Ok(Some(Definition { var: self.define_term(binding.name, var)?, value: value? }))
            }
            Item::Interface { alias, .. } => self.leftover_sugar(alias.name.span),
        }
    }

    fn declaration(&mut self, Declaration { name, ty }: Declaration<'a>) -> Checked<Var<'a>> {
        self.define_term(name, Ok(self.cx.core_var(name.name, ty)))
    }

    fn define_term(&mut self, name: Ident<'a>, meaning: Checked<Var<'a>>) -> Checked<Var<'a>> {
        let first =
            define(&mut self.modules[self.module].terms, name.name, Global { meaning, span: name.span });
        first.map_or(meaning, |first| self.fail(defined_twice("", name, first)))
    }

    fn open_library(&mut self, library: Ident<'a>, index: usize) -> Checked<()> {
        let Ok([from, into]) = self.modules.get_disjoint_mut([index, self.module]) else {
            return self.fail(Diagnostic::error(library.span, "this library was not loaded"));
        };
        let clashes = [import(&from.terms, &mut into.terms), import(&from.types, &mut into.types)];
        let Some((second, name, first)) = clashes.into_iter().flatten().min() else { return Ok(()) };
        self.fail(
            Diagnostic::error(library.span, format!("`{name}` is defined twice"))
                .label(format!("this library brings in another `{name}`"))
                .also(first, "first defined here")
                .also(second, "defined again here"),
        )
    }
}

impl<'a> Module<'a> {
    /// Explains an unknown name that this item or a later one defines.
    pub fn defined_too_late(&self, error: &Diagnostic, name: Name<'a>, is_type: bool) -> Option<Diagnostic> {
        let (position, defined) =
            self.remaining.iter().enumerate().find_map(|(position, item)| match item {
                Item::Type(alias) if is_type && alias.name.name == name => Some((position, alias.name)),
                Item::Term(binding) if !is_type && binding.name.name == name => {
                    Some((position, binding.name))
                }
                _ => None,
            })?;
        let error = error.clone();
        Some(match (position, is_type) {
            (0, true) => error
                .note("a type alias cannot mention itself")
                .help(format!("for a recursive type, write `interface {name} {{ … }}` or `fix {name}. …`")),
            (0, false) => error.note("a definition is not in scope in the defaults of its own parameters"),
            _ => error
                .also(defined.span, "it is defined later, here")
                .help("an item sees only earlier ones, so move the definition up"),
        })
    }
}

/// Gives the place of another definition of the name, if there is one. Uses of it then cause no more errors.
fn define<'a, T>(globals: &mut Globals<'a, T>, name: Name<'a>, global: Global<T>) -> Option<Span> {
    match globals.entry(name) {
        Entry::Occupied(known) if known.get().span == global.span => None,
        Entry::Occupied(mut known) => {
            known.get_mut().meaning = Err(Reported);
            Some(known.get().span)
        }
        Entry::Vacant(free) => {
            free.insert(global);
            None
        }
    }
}

/// Gives the earliest clash: the library's definition, the name, and the definition that was there before.
fn import<'a, T: Clone>(from: &Globals<'a, T>, into: &mut Globals<'a, T>) -> Option<(Span, Name<'a>, Span)> {
    from.iter()
        .filter_map(|(&name, global)| Some((global.span, name, define(into, name, global.clone())?)))
        .min()
}

fn defined_twice(kind: &str, name: Ident<'_>, first: Span) -> Diagnostic {
    Diagnostic::error(name.span, format!("{kind}`{}` is defined twice", name.name))
        .label("defined again here")
        .also(first, "first defined here")
}
