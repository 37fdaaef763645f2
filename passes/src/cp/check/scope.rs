//! Local names, and the lookup of a term.

use fiplus_ir::core::{Expr, ExprKind, Var};
use fiplus_ir::types::Type;
use fiplus_ir::{Cx, Diagnostic, Name, Span, surface};
use rustc_hash::{FxHashMap, FxHashSet};

use super::records::labels;
use super::{Checked, Checker, Reported};
use crate::scope::Scope;

#[derive(Default)]
pub(super) struct Terms<'a> {
    locals: Scope<'a, Checked<Var<'a>>>,
    opens: Vec<Opened<'a>>,
    mentioned: FxHashSet<Var<'a>>,
    /// The enclosing bindings that have no result type, and so cannot see themselves.
    pub unfinished: Vec<surface::Ident<'a>>,
}

/// An enclosing `open`. Its labels are bound on demand, so that opening a wide record costs nothing.
struct Opened<'a> {
    record: Type<'a>,
    /// How many locals are outside it.
    outer: usize,
    used: Vec<Var<'a>>,
    /// What names meant here, also through outer `open`s, so that a long chain is not searched again.
    answers: FxHashMap<Name<'a>, Option<Var<'a>>>,
}

impl<'a> Opened<'a> {
    /// `None` if the search must go on outside.
    fn look_up(&mut self, cx: Cx<'a>, name: Name<'a>) -> Option<Option<Var<'a>>> {
        self.answers.get(&name).copied().or_else(|| {
            let var = cx.core_var(name, cx.selected_type(self.record, name)?);
            self.used.push(var);
            self.answers.insert(name, Some(var));
            Some(Some(var))
        })
    }
}

impl<'a> Terms<'a> {
    pub fn bind(&mut self, name: Name<'a>, var: Checked<Var<'a>>) {
        self.locals.bind(name, var);
    }

    pub fn is_mentioned(&self, var: Var<'a>) -> bool {
        self.mentioned.contains(&var)
    }
}

impl<'a> Checker<'a> {
    /// Forgets the terms and type variables that `check` binds.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let type_variables = self.type_variables.len();
        let result = self.scoped_terms(check);
        self.type_variables.truncate(type_variables);
        result
    }

    /// Forgets the terms that `check` binds.
    pub(super) fn scoped_terms<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let locals = self.terms.locals.len();
        let result = check(self);
        self.terms.locals.truncate(locals);
        result
    }

    /// Runs `check` with the labels of `record` in scope, and also gives those that it used.
    pub(super) fn opened<T>(
        &mut self,
        record: Type<'a>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, &'a [Var<'a>]) {
        self.terms.opens.push(Opened {
            record,
            outer: self.terms.locals.len(),
            used: Vec::new(),
            answers: FxHashMap::default(),
        });
        let result = check(self);
        (result, self.cx.list(self.terms.opens.pop().into_iter().flat_map(|open| open.used)))
    }

    /// Binds a new variable.
    pub(super) fn declare(&mut self, name: Name<'a>, ty: Type<'a>) -> Var<'a> {
        let var = self.cx.core_var(name, ty);
        self.terms.bind(name, Ok(var));
        var
    }

    pub(super) fn mention(&self, var: Var<'a>, span: Span) -> Expr<'a> {
        self.node(ExprKind::Var(var), var.ty, span)
    }

    pub(super) fn variable(&mut self, name: Name<'a>, span: Span) -> Checked<Expr<'a>> {
        let found = (self.opened_label(name).map(Ok))
            .or_else(|| self.terms.locals.get(name))
            .or_else(|| Some(self.modules[self.module].terms.get(&name)?.meaning))
            .or_else(|| self.unread.may_define(name).then_some(Err(Reported)));
        let var = found.unwrap_or_else(|| self.fail(self.unknown_name(name, span)))?;
        self.terms.mentioned.insert(var);
        Ok(self.mention(var, span))
    }

    /// The innermost opened label of this name, unless a local hides it.
    fn opened_label(&mut self, name: Name<'a>) -> Option<Var<'a>> {
        let (cx, local) = (self.cx, self.terms.locals.position(name));
        let inside_local = |open: &&mut Opened| local.is_none_or(|position| position < open.outer);
        let mut opens = self.terms.opens.iter_mut().rev().take_while(inside_local);
        let innermost = opens.next()?;
        let found =
            innermost.look_up(cx, name).or_else(|| opens.find_map(|open| open.look_up(cx, name))).flatten();
        innermost.answers.insert(name, found);
        found
    }

    fn unknown_name(&self, name: Name<'a>, span: Span) -> Diagnostic {
        let is_constructor = surface::Ident { name, span }.is_upper();
        let what = if is_constructor { "constructor" } else { "name" };
        let error = Diagnostic::error(span, format!("unknown {what} `{name}`")).label("not in scope");
        if let Some(binding) = self.terms.unfinished.iter().rfind(|binding| binding.name == name) {
            return error.also(binding.span, "to call itself, this needs a result type").help(format!(
                "write `{name} … : T = …` at the top level, or `letrec {name} … : T = … in …` in an expression"
            ));
        }
        let module = &self.modules[self.module];
        if let Some(error) = module.defined_too_late(&error, name, false) {
            return error;
        }
        let error = match name.as_str() {
            "super" => error.help("`super` is bound only in the body of a trait that `inherits`"),
            "self" => {
                error.help("name the object first, as in `trait [self: T] => …` or `[self]@(C x).m = …`")
            }
            "Str" | "Comp" | "Endl" => error
                .note("a document is built from the constructors `Str`, `Comp` and `Endl`")
                .help("bring them into scope, usually with `open self in`"),
            _ if is_constructor => error.help("constructors usually come into scope with `open self in`"),
            _ => error,
        };
        let opened = self.terms.opens.iter().flat_map(|open| labels(self.cx, open.record));
        let visible = self.terms.locals.names().chain(opened).chain(module.terms.keys().copied());
        error.suggest(name.as_str(), visible.map(Name::as_str))
    }
}
