//! Written types become CP's interned ones, of which this language uses the forms and none of the relations.

use fiplus_ir::surface::Ident;
use fiplus_ir::types::{Base, THUNK, Type, TypeKind, TypeVar};
use fiplus_ir::{Cx, Diagnostic, Span, fi};

use super::{Checked, Checker};
use crate::scope::Scope;

/// The most nodes that one type may have when it is written out, and so also how deep a walk may go.
const MAX_TYPE_SIZE: u32 = 200_000;

/// What the name of a type means. A base type or a variable has no parameters.
#[derive(Clone, Copy)]
pub(super) struct Synonym<'a> {
    params: &'a [Type<'a>],
    body: Type<'a>,
}

pub(super) fn base_types<'a>(cx: Cx<'a>) -> Scope<'a, Checked<Synonym<'a>>> {
    let mut scope = Scope::default();
    for base in [Base::Int, Base::Double, Base::String, Base::Bool, Base::Unit] {
        scope.bind(cx.name(&format!("{base:?}")), Ok(Synonym { params: &[], body: cx.base(base) }));
    }
    scope
}

/// `'T`.
pub(super) fn by_name<'a>(cx: Cx<'a>, ty: Type<'a>) -> Type<'a> {
    cx.record(cx.name(THUNK), ty)
}

/// The `T` of `'T`.
pub(super) fn delayed(ty: Type<'_>) -> Option<Type<'_>> {
    match ty.kind {
        TypeKind::Record { label, field } if label.as_str() == THUNK => Some(field),
        _ => None,
    }
}

/// The type of a parameter's value, however it is passed.
pub(super) fn forced(param: Type<'_>) -> Type<'_> {
    delayed(param).unwrap_or(param)
}

impl<'a> Checker<'a> {
    pub(super) fn resolve(&mut self, written: &fi::Type<'a>) -> Checked<Type<'a>> {
        let cx = self.cx;
        let ty = match &*written.kind {
            fi::TypeKind::Named(name, arguments) => self.expand(*name, arguments)?,
            fi::TypeKind::Arrow(param, result) => cx.arrow(self.resolve(param)?, self.resolve(result)?),
            fi::TypeKind::ByName(ty) => by_name(cx, self.resolve(ty)?),
            fi::TypeKind::And(left, right) => cx.ty(TypeKind::And(self.resolve(left)?, self.resolve(right)?)),
            fi::TypeKind::Record(label, field) => cx.record(label.name, self.resolve(field)?),
            fi::TypeKind::Forall(name, body) => self.forall(*name, |checker| checker.resolve(body))?,
        };
        self.within_limit(ty, written.span)
    }

    pub(super) fn forall(
        &mut self,
        name: Ident<'a>,
        body: impl FnOnce(&mut Self) -> Checked<Type<'a>>,
    ) -> Checked<Type<'a>> {
        let (var, body) = self.scoped(|checker| (checker.bind_variable(name), body(checker)));
        self.generalise(var, body?, name.span)
    }

    pub(super) fn generalise(&mut self, var: TypeVar<'a>, body: Type<'a>, span: Span) -> Checked<Type<'a>> {
        self.spend_on_copy(body, span)?;
        Ok(self.cx.forall(var, body))
    }

    /// Pays for a substitution, whose nodes are kept.
    pub(super) fn spend_on_copy(&mut self, ty: Type<'a>, span: Span) -> Checked<()> {
        self.spend(4 * ty.size as usize, span)
    }

    pub(super) fn bind_variable(&mut self, name: Ident<'a>) -> TypeVar<'a> {
        let var = self.cx.type_var(name.name, self.cx.top());
        self.types.bind(name.name, Ok(Synonym { params: &[], body: self.cx.ty(TypeKind::Var(var)) }));
        var
    }

    pub(super) fn define_synonym(&mut self, name: Ident<'a>, params: &[Ident<'a>], body: &fi::Type<'a>) {
        let cx = self.cx;
        let synonym = self.scoped(|checker| {
            let params =
                cx.list(params.iter().map(|&name| cx.ty(TypeKind::Var(checker.bind_variable(name)))));
            Ok(Synonym { params, body: checker.resolve(body)? })
        });
        self.types.bind(name.name, synonym);
    }

    fn expand(&mut self, Ident { name, span }: Ident<'a>, arguments: &[fi::Type<'a>]) -> Checked<Type<'a>> {
        let Some(synonym) = self.types.get(name) else {
            let error = Diagnostic::error(span, format!("there is no type named `{name}`"));
            return self.fail(error.suggest(name.as_str(), self.types.names().map(|name| name.as_str())));
        };
        let Synonym { params, body } = synonym?;
        if params.len() != arguments.len() {
            let (wanted, given) = (params.len(), arguments.len());
            let plural = if wanted == 1 { "" } else { "s" };
            let message = format!("`{name}` takes {wanted} argument{plural}, but is given {given}");
            return self.fail(Diagnostic::error(span, message));
        }
        if params.is_empty() {
            return Ok(body);
        }
        self.spend_on_copy(body, span)?;
        let arguments =
            arguments.iter().map(|argument| self.resolve(argument)).collect::<Checked<Vec<_>>>()?;
        let variables = params.iter().flat_map(|param| param.free_variables());
        Ok(self.cx.substitute(body, &variables.zip(arguments).collect()))
    }

    pub(super) fn within_limit(&mut self, ty: Type<'a>, span: Span) -> Checked<Type<'a>> {
        if ty.size <= MAX_TYPE_SIZE {
            return Ok(ty);
        }
        let error = Diagnostic::error(span, format!("the type here has more than {MAX_TYPE_SIZE} parts"));
        self.fail(error.note("a type can double with each definition that uses another twice"))
    }
}
