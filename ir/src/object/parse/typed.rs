//! The syntax that only typed programs have: singleton types, attributes and generics.

use super::Parser;
use crate::Diagnostic;
use crate::literal::{Literal, Primitive};
use crate::object::infer::implied_size;
use crate::object::{Attribute, Convention, Expr, ExprKind, ExprNode, Generic, Shape};
use crate::syntax::{Parsed, TokenKind};

impl<'a> Parser<'a> {
    pub(super) fn is_typed(&self) -> bool {
        self.state.own.dialect.convention == Convention::Typed
    }

    /// `T`, `size(T)` or `index(l, T)`.
    pub(super) fn typed_shape(&mut self) -> Parsed<Shape<'a>> {
        let word = self.peek();
        if !matches!(self.kind(), TokenKind::Word) || self.text(self.at + 1) != "(" {
            return self.kinded_ty().map(Shape::Value);
        }
        let start = self.bump();
        let (label, ty) = self.group(|parser| {
            let has_label = parser.text(parser.at + 1) == ",";
            let label = has_label.then(|| parser.kinded_label()).transpose()?;
            parser.at += usize::from(has_label);
            Ok((label, parser.kinded_ty()?))
        })?;
        let unknown =
            || Diagnostic::error(self.since(start), "expected an attribute, as `size(T)` or `index(l, T)`");
        let attribute = Attribute::spelt(word, label).ok_or_else(unknown)?;
        Ok(Shape::Attribute(self.cx.alloc(attribute.of(ty))))
    }

    /// `[a (b :: K)] (i: size(a), ..) => body`, with its shape.
    pub(super) fn generic(&mut self) -> Parsed<(ExprKind<'a>, Shape<'a>)> {
        let start = self.span();
        let binders = self.group(|parser| {
            let next = || (!matches!(parser.kind(), TokenKind::Close)).then(|| parser.kinded_binder());
            std::iter::from_fn(next).collect::<Parsed<Vec<_>>>()
        })?;
        let (params, body) = self.lambda()?;
        self.unbind_kinded(&binders);
        self.require_shapes()?;
        let attributes: Option<Vec<_>> = params.iter().map(|param| param.shape.singleton()).collect();
        let (Some(attributes), Some(ty)) = (attributes, body.shape.value_type()) else {
            let message = "a generic takes attributes, and gives a value";
            return Err(Box::new(Diagnostic::error(self.since(start), message)));
        };
        let variables = self.cx.list(binders.into_iter().map(|(_, var)| var));
        let generic = Generic { variables, attributes: self.cx.list(attributes), body: ty };
        Ok((ExprKind::Lambda(params, body), Shape::Generic(self.cx.alloc(generic))))
    }

    /// Gives a plain number the singleton type that its place implies.
    pub(super) fn fill_in_size(&self, primitive: Primitive, operands: &mut [Expr<'a>]) {
        if let Some(singleton) = implied_size(primitive, operands)
            && let [size, ..] = operands
            && let (ExprKind::Literal(Literal::Int(_)), Shape::Value(_)) = (size.kind, size.shape)
        {
            *size = self.cx.alloc(ExprNode { shape: Shape::Attribute(self.cx.alloc(singleton)), ..**size });
        }
    }
}
