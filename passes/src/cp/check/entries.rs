//! Checking an entry of the REPL: a program that sees what earlier entries defined, and may hide it.
//!
//! The output has only the new definitions, so it may mention variables that it does not bind.

use std::mem;

use fiplus_ir::Cx;
use fiplus_ir::core::{Definition, Expr, ExprKind, Forms, Program, Var};
use fiplus_ir::surface::{self, Item};
use rustc_hash::{FxHashMap, FxHashSet};

use super::items::{Global, Module};
use super::records::labels;
use super::{Checked, Checker, MAX_ERRORS, Reported};

/// What the entries so far have defined.
#[derive(Clone, Default)]
pub struct TopLevel<'a> {
    modules: Vec<Module<'a>>,
    /// The module of the names in scope. It is kept apart from those in which aliases are resolved.
    scope: Module<'a>,
    /// The module of each library, by its path, its text and the modules that it opened.
    libraries: FxHashMap<(String, String, Vec<usize>), usize>,
    definitions: Vec<Definition<'a>>,
    is_standalone: bool,
}

impl<'a> TopLevel<'a> {
    /// Makes the next entry a whole program, with the earlier definitions that it needs.
    pub fn standalone(self) -> Self {
        TopLevel { is_standalone: true, ..self }
    }

    /// The terms and types in scope, and `term.label` for each field of a term.
    pub fn names(&self, cx: Cx<'a>) -> Vec<String> {
        let mut names: Vec<_> = self.scope.types.keys().map(ToString::to_string).collect();
        for var in self.scope.terms.values().filter_map(|global| global.meaning.ok()) {
            names.push(var.name.to_string());
            names.extend(labels(cx, var.ty).into_iter().map(|label| format!("{}.{label}", var.name)));
        }
        names
    }
}

impl<'a> Checker<'a> {
    /// After an error, `top` is of no more use.
    pub(super) fn entry(
        &mut self,
        program: surface::Program<'a>,
        top: &mut TopLevel<'a>,
    ) -> Checked<Program<'a>> {
        let (main, libraries) = program.modules.split_last().ok_or(Reported)?;
        let known = top.definitions.len();
        self.modules = mem::take(&mut top.modules);
        let mut places = Vec::new();
        for library in libraries {
            let place = self.library_once(library, &places, top);
            places.push(place);
        }
        self.enter(mem::take(&mut top.scope));
        for &item in main.items {
            top.definitions.extend(self.hiding_item(item, &places));
            if self.errors.len() >= MAX_ERRORS {
                return Err(Reported);
            }
        }
        self.aliases.reset_budget();
        let result = self.infer(program.result)?;
        top.scope = self.modules.pop().unwrap_or_default();
        top.modules = mem::take(&mut self.modules);

        let (earlier, own) = top.definitions.split_at(known);
        let earlier = if top.is_standalone { needed(earlier, own, result) } else { Vec::new() };
        let definitions = self.cx.list(earlier.into_iter().chain(own.iter().copied()));
        Ok(Program { definitions, result, sugar: Forms::ALL })
    }

    fn enter(&mut self, module: Module<'a>) {
        self.module = self.modules.len();
        self.modules.push(module);
    }

    /// A library is checked, and so runs, again only if it or one that it opens has changed.
    fn library_once(
        &mut self,
        library: &surface::Module<'a>,
        places: &[usize],
        top: &mut TopLevel<'a>,
    ) -> usize {
        let (mut items, mut opened) = (library.items.to_vec(), Vec::new());
        for item in &mut items {
            if let Item::Open { module, .. } = item {
                *module = places[*module];
                opened.push(*module);
            }
        }
        let file = self.cx.sources.get(library.file);
        let (path, text) = file.map(|file| (file.path.clone(), file.text.clone())).unwrap_or_default();
        *top.libraries.entry((path, text, opened)).or_insert_with(|| {
            self.enter(Module::default());
            top.definitions.extend(items.into_iter().filter_map(|item| self.item(item).ok().flatten()));
            self.module
        })
    }

    fn hiding_item(&mut self, item: Item<'a>, places: &[usize]) -> Option<Definition<'a>> {
        self.aliases.reset_budget();
        match item {
            Item::Term(binding) => {
                let (var, value) = self.binding(binding);
                let global = Global { meaning: var, span: binding.name.span };
                self.modules[self.module].terms.insert(binding.name.name, global);
                return Some(Definition { var: var.ok()?, value: value.ok()? });
            }
            Item::Type(alias) => {
                let global = Global { meaning: self.define_alias(alias), span: alias.name.span };
                // The alias is resolved anew at each use, so its module must keep the types that it has now.
                let scope = self.modules[self.module].clone();
                self.modules[self.module].terms = FxHashMap::default();
                self.enter(scope);
                self.modules[self.module].types.insert(alias.name.name, global);
            }
            Item::Open { module, .. } => {
                let library = self.modules[places[module]].clone();
                self.modules[self.module].terms.extend(library.terms);
                self.modules[self.module].types.extend(library.types);
            }
            Item::Interface { .. } => return self.item(item).ok().flatten(),
        }
        None
    }
}

/// Those of the earlier definitions that an entry reaches, in order.
fn needed<'a>(earlier: &[Definition<'a>], own: &[Definition<'a>], result: Expr<'a>) -> Vec<Definition<'a>> {
    fn mention<'a>(expr: Expr<'a>, mentioned: &mut FxHashSet<Var<'a>>) {
        if let ExprKind::Var(var) = expr.kind {
            mentioned.insert(var);
        }
        expr.for_each_child(&mut |child| mention(child, mentioned));
    }
    let mut mentioned = FxHashSet::default();
    own.iter()
        .map(|definition| definition.value)
        .chain([result])
        .for_each(|expr| mention(expr, &mut mentioned));
    for definition in earlier.iter().rev() {
        if mentioned.contains(&definition.var) {
            mention(definition.value, &mut mentioned);
        }
    }
    earlier.iter().filter(|definition| mentioned.contains(&definition.var)).copied().collect()
}
