//! The typing rules for names: definitions, `let`, parameters and variables.

use fiplus_ir::ml::{Binder, Binding, Expr, ExprKind, Id, Program};
use fiplus_ir::types::Base;
use fiplus_ir::{Diagnostic, Name};

use super::graph::{Node, Sort, Ty, row};
use super::{Inference, Inferred};
use crate::Outcome;

/// Inference stops at the definition that brings the errors to this many.
const MAX_ERRORS: usize = 100;

impl<'a> Inference<'a> {
    /// Types the program, and gives the variables of its result's principal type.
    pub fn program(&mut self, program: &Program<'a>) -> Outcome<Vec<Ty>> {
        let mut errors = Vec::new();
        for definition in &program.definitions {
            let Err(error) = self.binding(definition) else { continue };
            errors.push(*error);
            // It now has every type, so that its uses cause no more errors.
            let anything = self.deeper(|this| this.graph.fresh());
            match self.graph.generalise(anything) {
                Ok(variables) if errors.len() < MAX_ERRORS && !self.graph.budget.is_spent() => {
                    self.typing.variables.insert(definition.binder.id, variables);
                }
                _ => return Err(errors),
            }
            self.typing.types.insert(definition.binder.id, anything);
            self.declare(definition.binder);
        }
        let result = self.deeper(|this| this.infer(&program.result));
        match result
            .and_then(|ty| Ok(self.graph.generalise(ty).map_err(|limit| limit.at(program.result.span))?))
        {
            Ok(variables) if errors.is_empty() => Ok(variables),
            result => Err(errors.into_iter().chain(result.err().map(|error| *error)).collect()),
        }
    }

    /// Types the value and brings the name into scope. Any value is generalised, not only a function.
    pub fn binding(&mut self, binding: &Binding<'a>) -> Inferred<()> {
        let Binding { binder, recursive, ref value } = *binding;
        self.defined.insert(binder.name);
        let ty = self.deeper(|this| {
            if recursive {
                return this.recursive_function(binder, value);
            }
            let ty = this.binder_type(binder);
            this.check(value, ty, "the value", Some((binder.span, "this pattern matches"))).map(|()| ty)
        })?;
        let variables = self.graph.generalise(ty).map_err(|limit| limit.at(binder.span))?;
        self.typing.variables.insert(binder.id, variables);
        self.declare(binder);
        Ok(())
    }

    /// The parameters are given their types first, so that a wrong call is reported where it is.
    fn recursive_function(&mut self, binder: Binder<'a>, value: &Expr<'a>) -> Inferred<Ty> {
        let (mut parameters, mut body) = (Vec::new(), value);
        while let ExprKind::Lambda(parameter, inner) = &*body.kind {
            parameters.push((body.id, *parameter));
            body = inner;
        }
        let result = self.graph.fresh();
        let function = parameters.iter().rev().fold(result, |to, &(lambda, parameter)| {
            let from = self.binder_type(parameter);
            let function = self.graph.add(Node::Function(from, to));
            self.typing.types.insert(lambda, function);
            function
        });
        let ty = self.binder_type(binder);
        self.expect(value.span, function, ty, "the value", Some((binder.span, "this pattern matches")))?;
        self.scoped(|this| {
            this.declare(binder);
            parameters.iter().for_each(|&(_, parameter)| this.declare(parameter));
            this.check(
                body,
                result,
                "the result",
                Some((binder.span, "where this calls itself, the result is")),
            )
        })?;
        Ok(ty)
    }

    /// Gives a binder the most general type that its pattern matches.
    pub fn binder_type(&mut self, binder: Binder<'a>) -> Ty {
        let ty = match binder.parts {
            None => self.graph.fresh(),
            Some(0) => self.graph.base(Base::Unit),
            Some(length) => {
                let parts = row((1..=length).map(|n| (self.cx.name(&n.to_string()), self.graph.fresh())));
                self.graph.add(Node::Row(Sort::Record, parts))
            }
        };
        self.typing.types.insert(binder.id, ty);
        ty
    }

    /// Types `body` with the binder in scope.
    pub fn under(&mut self, binder: Binder<'a>, body: &Expr<'a>) -> Inferred<Ty> {
        self.scoped(|this| {
            this.declare(binder);
            this.infer(body)
        })
    }

    pub fn variable(&mut self, name: Name<'a>, expr: &Expr<'a>) -> Inferred<Ty> {
        let Some(binder) = self.scope.get(name) else {
            let mut error =
                Diagnostic::error(expr.span, format!("unknown name `{name}`")).label("not in scope");
            if self.defined.contains(&name) {
                let note = "only a `letrec` or a top-level function sees itself, and nothing sees a later definition";
                error = error.note(note);
            }
            return Err(Box::new(error.suggest(name.as_str(), self.scope.names().map(Name::as_str))));
        };
        self.instance(binder, expr)
    }

    pub fn instance(&mut self, binder: Id, expr: &Expr<'a>) -> Inferred<Ty> {
        let body = self.typing.types[&binder];
        let (ty, arguments) = match self.typing.variables.get(&binder) {
            Some(variables) => {
                let (ty, arguments) =
                    self.graph.instantiate(variables, body).map_err(|limit| limit.at(expr.span))?;
                (ty, Some(arguments))
            }
            None => (body, None),
        };
        self.typing.uses.insert(expr.id, (binder, arguments));
        Ok(ty)
    }

    /// Forgets the names that `infer` binds.
    pub fn scoped<T>(&mut self, infer: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let result = infer(self);
        self.scope.truncate(outer);
        result
    }

    fn declare(&mut self, binder: Binder<'a>) {
        if binder.name != Name::NONE {
            self.scope.bind(binder.name, binder.id);
        }
    }

    /// Runs `infer` on a value that is to be generalised.
    fn deeper<T>(&mut self, infer: impl FnOnce(&mut Self) -> T) -> T {
        self.graph.level += 1;
        let result = infer(self);
        self.graph.level -= 1;
        result
    }
}
