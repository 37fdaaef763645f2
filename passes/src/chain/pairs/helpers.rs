//! The functions that the pass writes itself. Each is closed, and defined once at the top of the program, which
//! keeps the code near linear when types are shared, and ties the knot when they are recursive.

use fiplus_ir::Name;
use fiplus_ir::direct::{Binding, Expr, ExprKind, Var};
use fiplus_ir::omega::{self, Con, ConVar};
use fiplus_ir::types::{Substitution, Type, TypeKind, TypeVar};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Pairs, Value};
use crate::cp::upcasts::{MAX_CONVERSIONS, too_large};

#[derive(Default)]
pub(super) struct Helpers<'a> {
    /// Each is after those that it calls, or in a group with them.
    pub definitions: Vec<Binding<'a>>,
    /// By name and types, whose free variables are replaced by the `placeholders` in order.
    known: FxHashMap<(&'static str, Vec<Type<'a>>), Var<'a>>,
    placeholders: Vec<Type<'a>>,
    /// The depth of each that is being written.
    unfinished: FxHashMap<Var<'a>, usize>,
    /// The outermost of those that has been called, and the helpers that wait to join its group.
    cycle: Option<usize>,
    group: Vec<(Var<'a>, Expr<'a>)>,
    /// How many there were when the outermost unfinished one was begun.
    before: usize,
}

impl<'a> Helpers<'a> {
    pub fn len(&self) -> usize {
        self.known.len()
    }
}

impl<'a> Pairs<'_, 'a> {
    /// Calls the function that makes a `target` from values of the sources' types.
    pub(super) fn coercion(
        &mut self,
        name: &'static str,
        sources: &[Value<'a>],
        target: Type<'a>,
        body: impl FnOnce(&mut Self, &[Value<'a>], Type<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        let (types, arguments): (Vec<_>, Vec<_>) = sources.iter().map(|each| (each.ty, each.expr)).unzip();
        self.helper(name, &types, &arguments, target, |this, types, params, target| {
            let sources: Vec<_> = types.iter().zip(params).map(|(&ty, &expr)| Value { expr, ty }).collect();
            body(this, &sources, target)
        })
    }

    /// Calls the function of this name for these types, which gives a `target`. `body` writes it if it is new, and
    /// gets the types with the function's own variables in them.
    pub(super) fn helper(
        &mut self,
        name: &'static str,
        types: &[Type<'a>],
        arguments: &[Expr<'a>],
        target: Type<'a>,
        body: impl FnOnce(&mut Self, &[Type<'a>], &[Expr<'a>], Type<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        let (b, cx, types) = (self.b, self.cx, [types, &[target]].concat());
        let free: IndexSet<TypeVar<'a>> = types.iter().flat_map(|ty| ty.free_variables()).collect();
        let with = |replacements: &[Type<'a>]| {
            let substitution: Substitution<'a> =
                free.iter().copied().zip(replacements.iter().copied()).collect();
            types.iter().map(|&ty| cx.substitute(ty, &substitution)).collect::<Vec<_>>()
        };
        while self.helpers.placeholders.len() < free.len() {
            self.helpers.placeholders.push(cx.ty(TypeKind::Var(cx.type_var(Name::NONE, cx.top()))));
        }
        let key = (name, with(&self.helpers.placeholders));
        let function = match self.helpers.known.get(&key).copied() {
            Some(known) => known,
            None if self.is_out_of_room() => {
                let layout = self.layouts.of(target);
                return self.never(layout);
            }
            None => {
                let own: Vec<_> = free.iter().map(|var| cx.type_var(var.name, cx.top())).collect();
                let own_types = with(&own.iter().map(|&var| cx.ty(TypeKind::Var(var))).collect::<Vec<_>>());
                let (own_types, target) = (&own_types[..types.len() - 1], own_types[types.len() - 1]);
                let type_params: Vec<ConVar<'a>> =
                    own.iter().map(|&var| self.layouts.variable(var)).collect();
                let renaming: omega::Substitution<'a> = (free.iter().zip(&type_params))
                    .map(|(&var, &param)| (self.layouts.variable(var), cx.con_of(param)))
                    .collect();
                let param =
                    |given: &Expr<'a>| cx.direct_var(Name::NONE, cx.substitute_con(given.ty, &renaming));
                let mut params: Vec<_> = arguments.iter().map(param).collect();
                let values: Vec<_> = params.iter().map(|&param| b.var(param)).collect();
                params.extend(own.iter().filter_map(|&var| self.dictionary_param(var)));

                let ty =
                    cx.con_function(&type_params, params.iter().map(|var| var.ty), self.layouts.of(target));
                let function = cx.direct_var(cx.name(name), ty);
                self.helpers.known.insert(key, function);
                self.define_helper(function, |this| {
                    b.lambda(&type_params, &params, this.block(|this| body(this, own_types, &values, target)))
                });
                function
            }
        };
        if let Some(&depth) = self.helpers.unfinished.get(&function) {
            self.helpers.cycle = Some(self.helpers.cycle.map_or(depth, |outermost| outermost.min(depth)));
        }
        let cons: Vec<_> = free.iter().map(|&var| cx.con_of(self.layouts.variable(var))).collect();
        let dictionaries = free.iter().filter_map(|var| self.dictionaries.get(var));
        b.call(b.var(function), &cons, &arguments.iter().chain(dictionaries).copied().collect::<Vec<_>>())
    }

    /// A function that calls no other, and is the same for all types. `build` gives it without its type parameters.
    pub(super) fn library_function<const N: usize>(
        &mut self,
        name: &'static str,
        build: impl FnOnce(&mut Self, [Con<'a>; N]) -> Expr<'a>,
    ) -> Expr<'a> {
        let (b, cx, key) = (self.b, self.cx, (name, Vec::new()));
        if let Some(&known) = self.helpers.known.get(&key) {
            return b.var(known);
        }
        let type_params = [(); N].map(|()| cx.con_var(cx.name("A"), cx.type_kind()));
        let mut value = build(self, type_params.map(|var| cx.con_of(var)));
        if let ExprKind::Lambda(lambda) = value.kind {
            value = b.lambda(&type_params, lambda.params, lambda.body);
        }
        let function = cx.direct_var(cx.name(name), value.ty);
        self.helpers.known.insert(key, function);
        self.helpers.definitions.push(Binding::Let(function, value));
        b.var(function)
    }

    fn define_helper(&mut self, function: Var<'a>, build: impl FnOnce(&mut Self) -> Expr<'a>) {
        let depth = self.helpers.unfinished.len();
        self.helpers.unfinished.insert(function, depth);
        let value = build(self);
        let Helpers { definitions, unfinished, cycle, group, .. } = &mut self.helpers;
        unfinished.remove(&function);
        match *cycle {
            None => definitions.push(Binding::Let(function, value)),
            Some(outermost) if outermost < depth => group.push((function, value)),
            Some(_) => {
                definitions
                    .push(Binding::Recursive(self.cx.list(group.drain(..).chain([(function, value)]))));
                *cycle = None;
            }
        }
    }

    fn is_out_of_room(&mut self) -> bool {
        if self.helpers.unfinished.is_empty() {
            self.helpers.before = self.helpers.len();
        }
        if self.helpers.len() - self.helpers.before > MAX_CONVERSIONS {
            self.refuse_upcast();
        }
        self.is_refused
    }

    pub(super) fn refuse_upcast(&mut self) {
        self.session.refuse(too_large(self.b.span));
        self.is_refused = true;
    }
}
