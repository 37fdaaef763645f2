//! Constructors for `object` nodes that work out their shapes.

use super::{Binding, Definition, Expr, ExprKind, ExprNode, Shape, Slot, Var};
use crate::literal::{Literal, Primitive};
use crate::types::{Index, Key};
use crate::{Cx, Name, Span};

/// Makes nodes that all have one span.
#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub cx: Cx<'a>,
    pub span: Span,
}

impl<'a> Builder<'a> {
    pub fn new(cx: Cx<'a>, span: Span) -> Self {
        Builder { cx, span }
    }

    pub fn node(self, kind: ExprKind<'a>, shape: Shape<'a>) -> Expr<'a> {
        self.cx.alloc(ExprNode { kind, shape, span: self.span })
    }

    pub fn var(self, var: Var<'a>) -> Expr<'a> {
        self.node(ExprKind::Var(var), var.shape)
    }

    pub fn literal(self, literal: Literal<'a>) -> Expr<'a> {
        self.node(ExprKind::Literal(literal), Shape::Slot(self.cx.base_key(literal.base())))
    }

    /// The object with no slots, which is every top-like value.
    pub fn empty(self) -> Expr<'a> {
        self.object([])
    }

    pub fn object(self, slots: impl IntoIterator<Item = Slot<'a>>) -> Expr<'a> {
        let slots = self.cx.list(slots);
        self.node(
            ExprKind::Object(slots),
            Shape::Object(self.cx.index_of_keys(slots.iter().map(|slot| slot.key))),
        )
    }

    pub fn read(self, object: Expr<'a>, key: Key<'a>) -> Expr<'a> {
        self.node(ExprKind::Read(object, key), Shape::contents(self.cx, key))
    }

    /// A merge of one part is that part.
    pub fn merge(self, parts: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        match self.cx.list(parts) {
            [] => self.empty(),
            [only] => only,
            parts => {
                let keys = parts.iter().filter_map(|part| part.shape.index()).flat_map(|index| index.keys);
                self.node(ExprKind::Merge(parts), Shape::Object(self.cx.index_of_keys(keys.copied())))
            }
        }
    }

    pub fn pick(self, object: Expr<'a>, index: Index<'a>) -> Expr<'a> {
        self.node(ExprKind::Pick(object), Shape::Object(index))
    }

    /// An `Int` that is a position in a tuple.
    pub fn offset_literal(self, offset: usize) -> Expr<'a> {
        self.literal(Literal::Int(offset.try_into().unwrap_or(i32::MAX)))
    }

    /// A bare [`Primitive::Select`].
    pub fn select(self, tuple: Expr<'a>, offset: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Primitive(Primitive::Select, self.cx.list([tuple, offset])), Shape::Host)
    }

    pub fn delay(self, value: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Delay(value), value.shape.index().map_or(value.shape, Shape::Lazy))
    }

    pub fn force(self, cell: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Force(cell), cell.shape.index().map_or(cell.shape, Shape::Object))
    }

    /// One flat block, or just the result if there are no bindings.
    pub fn block(self, bindings: impl IntoIterator<Item = Binding<'a>>, result: Expr<'a>) -> Expr<'a> {
        let mut bindings: Vec<Binding<'a>> = bindings.into_iter().collect();
        if bindings.is_empty() {
            return result;
        }
        let (inner, last) = result.as_block();
        bindings.extend(inner);
        self.node(ExprKind::Block(self.cx.list(bindings), last), result.shape)
    }

    /// Adds a temporary for `value` to `bindings`, unless it is a variable, and gives the variable.
    pub fn share(self, bindings: &mut Vec<Binding<'a>>, value: Expr<'a>) -> Expr<'a> {
        if value.as_var().is_some() {
            return value;
        }
        let var = self.cx.object_var(Name::NONE, value.shape);
        bindings.push(Binding::Let(Definition { var, value }));
        self.var(var)
    }
}
