//! Type aliases. An alias's body is resolved anew for each list of arguments, which cannot capture, and which
//! computes a difference after substitution.

use std::mem;
use std::rc::Rc;

use fiplus_ir::surface::{self, Ident, TypeKind as Written};
use fiplus_ir::types::{Type, TypeKind, TypeVar};
use fiplus_ir::{Diagnostic, Name, Span};
use rustc_hash::FxHashMap;

use super::explain::count;
use super::sorts::{Sort, Sorts};
use super::{Checked, Checker, Reported, all};

/// The most different applications of aliases that one item may need.
const MAX_EXPANSIONS: usize = 100_000;

pub(super) struct Alias<'a> {
    written: &'a surface::Alias<'a>,
    module: usize,
    /// Its own, then those that its body still lacks if that is a partial application.
    params: Vec<Parameter<'a>>,
}

#[derive(Clone, Copy)]
struct Parameter<'a> {
    name: Name<'a>,
    is_sort: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Argument<'a> {
    Type(Type<'a>),
    Sort(Sort<'a>),
}

#[derive(Default)]
pub(super) struct Aliases<'a> {
    pub sorts: Sorts<'a>,
    /// For messages, the first application that gave each type.
    pub spellings: FxHashMap<Type<'a>, (Name<'a>, Vec<Argument<'a>>)>,
    /// By the place of the alias's name.
    expanded: FxHashMap<(Span, Vec<Argument<'a>>), Type<'a>>,
    /// What stands for the parameters when a definition is checked. They are shared to make use of `expanded`.
    placeholders: FxHashMap<Name<'a>, TypeVar<'a>>,
    expansions: usize,
}

impl<'a> Aliases<'a> {
    pub fn reset_budget(&mut self) {
        self.expansions = 0;
    }

    pub fn placeholder_in(&self, ty: Type<'a>) -> Option<TypeVar<'a>> {
        ty.free_variables().into_iter().find(|var| self.placeholders.get(&var.name) == Some(var))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn define_alias(&mut self, written: &'a surface::Alias<'a>) -> Checked<Rc<Alias<'a>>> {
        let own = |names: &'a [Ident<'a>], is_sort| {
            names.iter().map(move |name| Parameter { name: name.name, is_sort })
        };
        let mut params: Vec<_> = own(written.sorts, true).chain(own(written.params, false)).collect();
        let (head, given) = spine(written.body);
        if let Written::Name(name) = head.kind
            && params.iter().all(|param| param.name != name)
            && let Some(Ok(applied)) = self.modules[self.module].types.get(&name).map(|alias| &alias.meaning)
        {
            params.extend(applied.params.iter().skip(given.len()));
        }
        let arguments = params.iter().map(|&param| self.placeholder(param)).collect();
        let alias = Rc::new(Alias { written, module: self.module, params });
        self.expand(&alias, arguments).map(|_| alias)
    }

    fn placeholder(&mut self, Parameter { name, is_sort }: Parameter<'a>) -> Argument<'a> {
        let cx = self.cx;
        let var = *self.aliases.placeholders.entry(name).or_insert_with(|| cx.type_var(name, cx.top()));
        let ty = cx.ty(TypeKind::Var(var));
        if is_sort { Argument::Sort(Sort { input: ty, output: ty }) } else { Argument::Type(ty) }
    }

    /// A name with the arguments written after it, and then `more`.
    pub(super) fn resolve_named(
        &mut self,
        written: surface::Type<'a>,
        more: &[Argument<'a>],
    ) -> Checked<Type<'a>> {
        let (head, given) = spine(written);
        let name = match head.kind {
            Written::Name(name) => name,
            _ => return self.fail(Diagnostic::error(head.span, "only a type alias can take arguments")),
        };
        if let Some(variable) = self.type_variables.get(name) {
            if given.is_empty() {
                return Ok(variable);
            }
            let error = Diagnostic::error(written.span, format!("`{name}` takes no arguments"))
                .label(format!("here `{name}` is a type variable"));
            return self.fail(error);
        }
        let alias = self.alias_named(name, head.span);
        let arguments = all(given.iter().map(|&argument| self.type_argument(argument)));
        let (alias, arguments) = (alias?, [&arguments?, more].concat());
        let sorts = arguments.iter().map(|argument| matches!(argument, Argument::Sort(_)));
        if !sorts.eq(alias.params.iter().map(|param| param.is_sort)) {
            return self.fail(wrong_arguments(&alias, arguments.len(), written.span));
        }
        // The definition was accepted, so a fault lies with these arguments, and is reported at them.
        let known = self.errors.len();
        self.expand(&alias, arguments).or_else(|_| match self.errors.split_off(known).into_values().next() {
            Some(mut error) => {
                error.labels.truncate(1);
                let cause = mem::replace(&mut error.labels[0].span, written.span);
                self.fail(error.also(cause, format!("in this part of `{name}`")))
            }
            None => Err(Reported),
        })
    }

    fn alias_named(&mut self, name: Name<'a>, span: Span) -> Checked<Rc<Alias<'a>>> {
        let module = &self.modules[self.module];
        if let Some(alias) = module.types.get(&name) {
            return alias.meaning.clone();
        }
        if self.unread.may_define(name) {
            return Err(Reported);
        }
        let error = Diagnostic::error(span, format!("unknown type `{name}`")).label("not in scope");
        let error = module.defined_too_late(&error, name, true).unwrap_or_else(|| {
            let visible = self.type_variables.names().chain(module.types.keys().copied()).map(Name::as_str);
            error.suggest(name.as_str(), visible.chain(["Int", "Double", "String", "Bool", "Top", "Bot"]))
        });
        self.fail(error)
    }

    fn type_argument(&mut self, application: surface::Type<'a>) -> Checked<Argument<'a>> {
        match application.kind {
            Written::ApplySort(_, first, second) => {
                let first = self.resolve(first);
                let second = second.map(|second| self.resolve(second)).transpose()?;
                Ok(Argument::Sort(self.aliases.sorts.argument(self.cx, first?, second)))
            }
            Written::Apply(_, argument) => self.resolve(argument).map(Argument::Type),
            _ => self.resolve(application).map(Argument::Type),
        }
    }

    fn expand(&mut self, alias: &Alias<'a>, arguments: Vec<Argument<'a>>) -> Checked<Type<'a>> {
        let name = alias.written.name;
        let application = (name.span, arguments);
        if let Some(&known) = self.aliases.expanded.get(&application) {
            return Ok(known);
        }
        self.aliases.expansions += 1;
        if self.aliases.expansions > MAX_EXPANSIONS {
            return self.too_large(name.span, format!("it expands aliases more than {MAX_EXPANSIONS} times"));
        }
        let outside = (mem::take(&mut self.type_variables), mem::replace(&mut self.module, alias.module));
        let position = mem::take(&mut self.aliases.sorts.position);
        let expansion = self.resolve_body(alias, &application.1);
        self.aliases.sorts.position = position;
        (self.type_variables, self.module) = outside;
        let ty = self.within_limits(expansion?, alias.written.body.span)?;
        self.remember_spelling(ty, name.name, &application.1);
        self.aliases.expanded.insert(application, ty);
        Ok(ty)
    }

    fn resolve_body(&mut self, alias: &Alias<'a>, arguments: &[Argument<'a>]) -> Checked<Type<'a>> {
        let (own, more) = arguments.split_at(alias.written.sorts.len() + alias.written.params.len());
        let mut markers = Vec::new();
        for (param, &argument) in alias.params.iter().zip(own) {
            let ty = match argument {
                Argument::Type(ty) => ty,
                Argument::Sort(sort) => {
                    let marker = self.aliases.sorts.marker(self.cx, param.name, sort);
                    markers.push(marker);
                    marker
                }
            };
            self.type_variables.bind(param.name, ty);
        }
        let body = alias.written.body;
        let ty = if more.is_empty() { self.resolve(body) } else { self.resolve_named(body, more) }?;
        Ok(self.aliases.sorts.place(self.cx, ty, &|marker| markers.contains(&marker)))
    }
}

/// The head of `F<A> B C`, and the applications around it from the innermost.
fn spine(mut ty: surface::Type<'_>) -> (surface::Type<'_>, Vec<surface::Type<'_>>) {
    let mut applications = Vec::new();
    while let Written::Apply(head, _) | Written::ApplySort(head, ..) = ty.kind {
        applications.push(ty);
        ty = head;
    }
    applications.reverse();
    (ty, applications)
}

fn wrong_arguments(alias: &Alias<'_>, given: usize, span: Span) -> Diagnostic {
    let Ident { name, span: defined } = alias.written.name;
    let form = alias.params.iter().fold(name.to_string(), |form, param| {
        if param.is_sort { format!("{form}<{}>", param.name) } else { format!("{form} {}", param.name) }
    });
    let message = if given == alias.params.len() {
        format!("`{name}` takes its sorts in angle brackets, and its other arguments without")
    } else {
        format!("`{name}` takes {}, but has {given} here", count(alias.params.len(), "argument"))
    };
    Diagnostic::error(span, message).label(format!("expected `{form}`")).also(defined, "defined here")
}
