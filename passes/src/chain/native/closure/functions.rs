//! Functions: their code, their closures and their calls.

use std::mem::{replace, take};

use fiplus_ir::Name;
use fiplus_ir::cps::{Atom, Binding, End, Function};
use fiplus_ir::direct::{Operation, Var};
use fiplus_ir::literal::Literal;
use fiplus_ir::omega::{Con, ConForm, ConVar};
use fiplus_ir::types::Base;

use super::{Converter, Scope};
use crate::chain::native::rename::Rename;

/// A function whose definition is in scope.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    code: Var<'a>,
    /// The first function of its group.
    owner: Var<'a>,
    /// How many type variables were in scope at its definition. The code takes them first.
    outer_types: usize,
    /// A closed function takes `()`, and only if it escapes.
    takes_environment: bool,
}

impl<'a> Converter<'a> {
    pub(super) fn group(&mut self, functions: &[Function<'a>]) {
        let Some(first) = functions.first() else { return };
        let environment = self.build_environment(first.var);
        let heads: Vec<_> = functions.iter().map(|&function| self.head(function, first.var)).collect();
        self.enclosing.push(environment);
        let functions = self.cx.list(heads.into_iter().zip(functions).map(|((head, scope), function)| {
            let (outer, outer_types) = (replace(&mut self.scope, scope), self.type_vars.len());
            self.type_vars.extend(function.type_params);
            let body = self.block(head.body);
            self.type_vars.truncate(outer_types);
            self.scope = outer;
            Function { body, ..head }
        }));
        self.enclosing.pop();
        self.bindings.push(Binding::Functions(functions));
    }

    /// The code for a function, with its body not yet converted, and the scope of that body.
    fn head(&mut self, function: Function<'a>, owner: Var<'a>) -> (Function<'a>, Scope<'a>) {
        let cx = self.cx;
        let outer = take(&mut self.scope);
        let in_scope: Vec<ConVar> = [&self.type_vars, function.type_params].concat();
        let type_params = cx.list(in_scope.into_iter().map(|var| self.bind_type(var)));

        let environment = match self.environment_types.get(&owner) {
            Some(&ty) => Some(self.scope.own(cx, ty)),
            None => self.captures.escaping.contains(&function.var).then(|| cx.con_base(Base::Unit)),
        };
        let environment = environment.map(|ty| cx.direct_var(cx.name("env"), ty));
        self.scope.values.extend(environment.map(|param| (owner, Atom::Var(param))));
        let params = function.params.iter().map(|&param| self.bind(param));
        let params = cx.list(environment.into_iter().chain(params));

        let ty = cx.con_function(type_params, params.iter().map(|param| param.ty), cx.con_void());
        let code = cx.direct_var(function.var.name, ty);
        let (outer_types, takes_environment) = (self.type_vars.len(), environment.is_some());
        self.known.insert(function.var, Known { code, owner, outer_types, takes_environment });
        (Function { var: code, type_params, params, body: function.body }, replace(&mut self.scope, outer))
    }

    /// The types that a known function's code takes first, and its environment with the type of that.
    fn context(&mut self, known: Known<'a>) -> (Vec<Con<'a>>, Atom<'a>, Con<'a>) {
        let cx = self.cx;
        let outer = self.type_vars.iter().take(known.outer_types);
        let types = outer.map(|&var| self.scope.own(cx, cx.con_of(var))).collect();
        match self.environment_types.get(&known.owner) {
            Some(&ty) => (types, self.fetch(known.owner), self.scope.own(cx, ty)),
            None => (types, Atom::Literal(Literal::Unit), cx.con_base(Base::Unit)),
        }
    }

    /// Pairs a known function's code with its environment. This happens where it escapes, so no closure is
    /// part of a cycle, and a function that is only called has none.
    pub(super) fn closure(&mut self, function: Var<'a>, known: Known<'a>) -> Atom<'a> {
        let (types, environment, witness) = self.context(known);
        let package = self.con(function.ty);
        let (code_type, pair_type) = self.opened(package, witness);
        let mut code = known.code;
        if !types.is_empty() {
            code = self.cx.direct_var(Name::NONE, code_type);
            self.bindings.push(Binding::Instantiate(code, known.code, self.cx.list(types)));
        }
        let pair = self.emit(Name::NONE, pair_type, Operation::Tuple, &[Atom::Var(code), environment]);
        self.emit(function.name, package, Operation::Pack { witness, package }, &[pair])
    }

    pub(super) fn call(&mut self, callee: Var<'a>, types: &[Con<'a>], arguments: &[Atom<'a>]) -> End<'a> {
        let cx = self.cx;
        let (callee, outer_types, environment) = match self.known.get(&callee) {
            Some(&known) => {
                let (types, environment, _) = self.context(known);
                (Atom::Var(known.code), types, known.takes_environment.then_some(environment))
            }
            None => {
                let (code, environment) = self.unpack(callee);
                (code, Vec::new(), Some(environment))
            }
        };
        let types = cx.list(outer_types.into_iter().chain(types.iter().map(|&ty| self.con(ty))));
        let arguments = cx.list(environment.into_iter().chain(arguments.iter().map(|&atom| self.atom(atom))));
        End::Call { callee, types, arguments }
    }

    /// The code and the environment of an unknown function.
    fn unpack(&mut self, function: Var<'a>) -> (Atom<'a>, Atom<'a>) {
        let cx = self.cx;
        let (closure, package) = (self.fetch(function), self.con(function.ty));
        let hidden = cx.con_var(cx.name("e"), cx.type_kind());
        let (code_type, pair_type) = self.opened(package, cx.con_of(hidden));
        let pair = cx.direct_var(Name::NONE, pair_type);
        self.bindings.push(Binding::Unpack(hidden, pair, closure));
        let code = self.emit(Name::NONE, code_type, Operation::Select(0), &[Atom::Var(pair)]);
        (code, self.emit(Name::NONE, cx.con_of(hidden), Operation::Select(1), &[Atom::Var(pair)]))
    }

    /// The types of the code and of the pair in a closure that has this type of environment.
    fn opened(&self, package: Con<'a>, environment: Con<'a>) -> (Con<'a>, Con<'a>) {
        if let ConForm::Exists(_, body) = self.cx.whnf(package).form
            && let pair = self.cx.open(body, &[environment])
            && let ConForm::Product(&[code, _]) = pair.form
        {
            return (code, pair);
        }
        // It was not a function, which the verifier reports.
        (package, package)
    }
}
