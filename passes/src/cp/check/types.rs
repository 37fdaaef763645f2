//! Resolves a type as written to the type that it means.

use fiplus_ir::surface::{self, TypeKind as Written, TypeParam};
use fiplus_ir::types::{Type, TypeKind, TypeVar};
use fiplus_ir::{Diagnostic, Span};

use super::sorts::Position;
use super::{Checked, Checker, all};

/// The most nodes that a type may have when it is written out in full.
const MAX_TYPE_SIZE: u32 = 100_000_000;

/// The most components of one intersection, repeats included.
const MAX_TYPE_WIDTH: u32 = 1_000_000;

/// How deep a type may nest. Each `&` of a chain is a level.
const MAX_TYPE_DEPTH: u32 = 50_000;

impl<'a> Checker<'a> {
    pub(super) fn resolve(&mut self, written: surface::Type<'a>) -> Checked<Type<'a>> {
        let (cx, here) = (self.cx, self.aliases.sorts.position);
        let ty = match written.kind {
            Written::Base(base) => cx.base(base),
            Written::Top => cx.top(),
            Written::Bot => cx.bot(),
            Written::Name(_) | Written::Apply(..) | Written::ApplySort(..) => {
                self.resolve_named(written, &[])?
            }
            Written::Arrow(a, b) => {
                let (param, result) = (self.resolve_at(a, here.in_parameter()), self.resolve(b));
                cx.arrow(param?, result?)
            }
            Written::And(a, b) => self.resolve_both(a, b).map(|(a, b)| cx.ty(TypeKind::And(a, b)))?,
            Written::Or(a, b) => self.resolve_both(a, b).map(|(a, b)| cx.ty(TypeKind::Or(a, b)))?,
            Written::Difference(from, taken) => {
                let (from, taken) = self.resolve_both(from, taken)?;
                self.written_difference(from, taken, written.span)?
            }
            Written::Forall(params, body) => self.scoped(|this| {
                let vars = this.declare_type_params(params)?;
                let body = this.resolve(body)?;
                Ok(vars.into_iter().rfold(body, |body, var| cx.forall(var, body)))
            })?,
            Written::Fix(name, body) => self.scoped(|this| {
                let var = this.declare_type_param(&TypeParam { name, constraint: None }, cx.top())?;
                Ok(cx.fix(var, this.resolve(body)?))
            })?,
            Written::Record(fields) => cx.intersection(all(fields.iter().map(|field| {
                let label = field.label.name;
                Ok(cx.record(label, self.resolve_at(field.ty, here.in_field(label))?))
            }))?),
            Written::Array(element) => cx.ty(TypeKind::Array(self.resolve(element)?)),
            Written::Ref(contents) => cx.ty(TypeKind::Ref(self.resolve(contents)?)),
            Written::Trait(input, output) => {
                let input = input.map(|input| self.resolve_at(input, here.in_parameter())).transpose();
                let output = self.resolve(output)?;
                self.trait_type(input?.unwrap_or(output), output)
            }
        };
        self.within_limits(ty, written.span)
    }

    fn resolve_at(&mut self, written: surface::Type<'a>, position: Position) -> Checked<Type<'a>> {
        let outside = std::mem::replace(&mut self.aliases.sorts.position, position);
        let ty = self.resolve(written);
        self.aliases.sorts.position = outside;
        ty
    }

    fn resolve_both(&mut self, a: surface::Type<'a>, b: surface::Type<'a>) -> Checked<(Type<'a>, Type<'a>)> {
        let (a, b) = (self.resolve(a), self.resolve(b));
        Ok((a?, b?))
    }

    /// While an alias is being defined, a difference of its parameters waits for the arguments.
    fn written_difference(&mut self, from: Type<'a>, taken: Type<'a>, span: Span) -> Checked<Type<'a>> {
        let [from, taken] = [from, taken].map(|ty| self.aliases.sorts.place(self.cx, ty, &|_| true));
        if self.cx.difference(from, taken).is_err()
            && let Some(unknown) = [from, taken].into_iter().find_map(|ty| self.aliases.placeholder_in(ty))
        {
            return Ok(self.cx.ty(TypeKind::Var(unknown)));
        }
        self.difference(from, taken, span)
    }

    pub(super) fn declare_type_params(&mut self, params: &[TypeParam<'a>]) -> Checked<Vec<TypeVar<'a>>> {
        params.iter().map(|param| self.declare_type_param(param, self.cx.top())).collect()
    }

    /// Binds a type variable, whose constraint is `implied` unless one is written.
    pub(super) fn declare_type_param(
        &mut self,
        param: &TypeParam<'a>,
        implied: Type<'a>,
    ) -> Checked<TypeVar<'a>> {
        let constraint = param.constraint.map_or(Ok(implied), |written| self.resolve(written))?;
        let var = self.cx.type_var(param.name.name, constraint);
        self.type_variables.bind(param.name.name, self.cx.ty(TypeKind::Var(var)));
        Ok(var)
    }

    pub(super) fn within_limits(&mut self, ty: Type<'a>, span: Span) -> Checked<Type<'a>> {
        if ty.size > MAX_TYPE_SIZE {
            self.too_large(span, format!("written out, it has more than {MAX_TYPE_SIZE} parts"))
        } else if ty.width > MAX_TYPE_WIDTH {
            self.too_large(
                span,
                format!("written out, it is an intersection of more than {MAX_TYPE_WIDTH} types"),
            )
        } else if ty.depth > MAX_TYPE_DEPTH {
            self.too_large(span, format!("written out, it is more than {MAX_TYPE_DEPTH} levels deep"))
        } else {
            Ok(ty)
        }
    }

    pub(super) fn too_large<T>(&mut self, span: Span, why: String) -> Checked<T> {
        let error = Diagnostic::error(span, "this type is too large").label(why).note(
            "a chain of aliases or definitions that each use the one before twice doubles at every step",
        );
        self.fail(error)
    }
}
