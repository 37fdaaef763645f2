//! Blocks and their definitions.

use fiplus_ir::Diagnostic;
use fiplus_ir::direct::{Binding, Var};
use fiplus_ir::fi::{self, ExprKind, Item};
use fiplus_ir::surface::Ident;
use fiplus_ir::types::{Type, TypeKind};

use super::types::by_name;
use super::{Checked, Checker, Typed};

impl<'a> Checker<'a> {
    /// A chain of `let … in` is one block. `result` translates the expression at its end.
    pub(super) fn block(
        &mut self,
        block: &fi::Expr<'a>,
        result: impl FnOnce(&mut Self, &fi::Expr<'a>) -> Checked<Typed<'a>>,
    ) -> Checked<Typed<'a>> {
        self.scoped(|this| {
            let (mut bindings, mut rest) = (Vec::new(), block);
            while let ExprKind::Block(items, body) = &*rest.kind {
                bindings.extend(items.iter().filter_map(|item| this.item(item)));
                rest = body;
            }
            let result = result(this, rest)?;
            let bindings = bindings.into_iter().collect::<Checked<Vec<_>>>()?;
            Ok(Typed { expr: this.at(block.span).block(bindings, result.expr), ..result })
        })
    }

    fn item(&mut self, item: &Item<'a>) -> Option<Checked<Binding<'a>>> {
        match item {
            Item::Type(name, params, body) => {
                self.define_synonym(*name, params, body);
                None
            }
            Item::Let { name, is_recursive: false, value } => Some(self.define(*name, value)),
            Item::Let { name, is_recursive: true, value } => Some(self.define_recursively(*name, value)),
        }
    }

    /// A name whose definition is wrong stays in scope, and its uses are not reported.
    pub(super) fn bind(&mut self, name: Ident<'a>, ty: Checked<Type<'a>>) -> Checked<Var<'a>> {
        let bound = ty.map(|ty| (self.cx.direct_var(name.name, self.layouts.of(ty)), ty));
        self.values.bind(name.name, bound);
        Ok(bound?.0)
    }

    fn define(&mut self, name: Ident<'a>, value: &fi::Expr<'a>) -> Checked<Binding<'a>> {
        let value = self.infer(value);
        let (var, value) = (self.bind(name, value.map(|value| value.ty))?, value?.expr);
        self.definitions.insert(var, value);
        Ok(Binding::Let(var, value))
    }

    /// Anything but a function is defined by name, so that it can mention itself before it has a value.
    fn define_recursively(&mut self, name: Ident<'a>, value: &fi::Expr<'a>) -> Checked<Binding<'a>> {
        let declared = self.signature(name, value);
        let is_function = |ty: Type<'a>| is_lambda(value) && !matches!(ty.kind, TypeKind::And(..));
        let ty = declared.map(|ty| if is_function(ty) { ty } else { by_name(self.cx, ty) });
        let var = self.bind(name, ty)?;
        let mut value = self.infer(value)?.expr;
        if ty? != declared? {
            value = self.at(value.span).lambda(&[], &[], value);
        }
        Ok(Binding::Recursive(self.cx.list([(var, value)])))
    }

    /// The type that a value's annotations give it.
    fn signature(&mut self, name: Ident<'a>, value: &fi::Expr<'a>) -> Checked<Type<'a>> {
        let ty = match &*value.kind {
            ExprKind::Annotated(_, ty) => self.resolve(ty)?,
            ExprKind::Lambda(_, param, body) => {
                self.cx.arrow(self.resolve(param)?, self.signature(name, body)?)
            }
            ExprKind::TypeLambda(var, body) => self.forall(*var, |this| this.signature(name, body))?,
            _ => {
                let error = Diagnostic::error(name.span, "a `let rec` needs the type of its result");
                return self.fail(error.help("write `: Type` before the `=`"));
            }
        };
        self.within_limit(ty, value.span)
    }
}

/// Whether it becomes a lambda, given that its type is no intersection.
fn is_lambda(value: &fi::Expr<'_>) -> bool {
    let value = if let ExprKind::Annotated(value, _) = &*value.kind { value } else { value };
    matches!(*value.kind, ExprKind::Lambda(..) | ExprKind::TypeLambda(..))
}
