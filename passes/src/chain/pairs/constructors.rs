//! Coercions between components that have the same constructor.

use fiplus_ir::direct::{Expr, Failure};
use fiplus_ir::types::{Type, TypeKind};

use super::eliminations::Argument;
use super::{Pairs, Value};

impl<'a> Pairs<'_, 'a> {
    /// Only a target that splits has other than one source.
    pub(super) fn under_constructor(&mut self, sources: &[Value<'a>], target: Type<'a>) -> Expr<'a> {
        match (target.kind, self.inside(target), sources) {
            (TypeKind::Arrow { .. } | TypeKind::Forall { .. }, ..) => {
                self.abstraction(target, |this, argument, result| {
                    let mut results = Vec::new();
                    for &source in sources {
                        let called = this.call(source, argument);
                        // A single call may be a tail call.
                        results.push(if sources.len() > 1 { this.shared(called) } else { called });
                    }
                    this.upcast(&results, result)
                })
            }
            (_, Some(inside), _) => self.derive(target, sources, |this, contents| {
                let field =
                    |(source, &expr): (&Value<'a>, _)| Some(Value { expr, ty: this.inside(source.ty)? });
                let fields: Vec<_> = sources.iter().zip(contents).filter_map(field).collect();
                this.upcast(&fields, inside)
            }),
            (.., &[source]) => {
                let contents = self.read(source);
                let contents = self.container(contents, source.ty, target);
                self.hold(target, contents)
            }
            _ => self.ill_typed(target),
        }
    }

    /// From the contents of one array or reference component to those of another.
    pub(super) fn container(&mut self, contents: Expr<'a>, from: Type<'a>, to: Type<'a>) -> Expr<'a> {
        match (from.kind, to.kind) {
            (TypeKind::Array(ty), TypeKind::Array(wanted)) => {
                self.map_array(contents, ty, |this, element| this.upcast(&[element], wanted))
            }
            (TypeKind::Ref(inner), TypeKind::Ref(outer)) => self.view(contents, inner, outer),
            _ => self.ill_typed(to),
        }
    }

    /// A function or type abstraction of this type. `body` gets its parameter, and the type that it must give.
    pub(super) fn abstraction(
        &mut self,
        ty: Type<'a>,
        body: impl FnOnce(&mut Self, Argument<'a>, Type<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        let cx = self.cx;
        match ty.kind {
            TypeKind::Arrow { param, result, .. } => {
                let layout = self.layouts.of(param);
                self.function([("argument", layout)], |this, [expr]| {
                    body(this, Argument::Value(Value { expr, ty: param }), result)
                })
            }
            TypeKind::Forall { name, constraint, body: result } => {
                let var = cx.type_var(name, constraint);
                let argument = cx.ty(TypeKind::Var(var));
                self.type_function(var, |this| {
                    body(this, Argument::Type(argument), cx.instantiate(result, argument))
                })
            }
            _ => self.ill_typed(ty),
        }
    }

    /// For input that the verifier of `core` rejects.
    pub(super) fn ill_typed(&mut self, ty: Type<'a>) -> Expr<'a> {
        self.b.fail(Failure::Undefined, self.b.tuple(&[]), self.layouts.of(ty))
    }
}
