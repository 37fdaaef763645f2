//! Constructors for `js` nodes.

use super::{Binary, Block, Expr, ExprKind, ExprNode, Function, Param, Property, Stmt, StmtKind, Unary};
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

    pub fn node(self, kind: ExprKind<'a>) -> Expr<'a> {
        self.cx.alloc(ExprNode { kind, span: self.span })
    }

    pub fn stmt(self, kind: StmtKind<'a>) -> Stmt<'a> {
        Stmt { kind, span: self.span }
    }

    pub fn var(self, name: Name<'a>) -> Expr<'a> {
        self.node(ExprKind::Var(name))
    }

    pub fn global(self, name: &'static str) -> Expr<'a> {
        self.node(ExprKind::Global(name))
    }

    pub fn number(self, value: impl Into<f64>) -> Expr<'a> {
        self.node(ExprKind::Number(value.into()))
    }

    pub fn string(self, text: &str) -> Expr<'a> {
        self.node(ExprKind::String(self.cx.name(text)))
    }

    pub fn array(self, items: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        self.node(ExprKind::Array(self.cx.list(items)))
    }

    pub fn object(self, properties: impl IntoIterator<Item = Property<'a>>) -> Expr<'a> {
        self.node(ExprKind::Object(self.cx.list(properties)))
    }

    pub fn member(self, object: Expr<'a>, key: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Member(object, key))
    }

    pub fn dot(self, object: Expr<'a>, name: &str) -> Expr<'a> {
        self.member(object, self.string(name))
    }

    pub fn call(self, function: Expr<'a>, arguments: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        self.node(ExprKind::Call(function, self.cx.list(arguments)))
    }

    pub fn call_global(self, name: &'static str, arguments: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        self.call(self.global(name), arguments)
    }

    pub fn construct(self, class: &'static str, arguments: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        self.node(ExprKind::New(self.global(class), self.cx.list(arguments)))
    }

    pub fn unary(self, operator: Unary, operand: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Unary(operator, operand))
    }

    pub fn binary(self, operator: Binary, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Binary(operator, left, right))
    }

    pub fn arrow(self, params: impl IntoIterator<Item = Name<'a>>, body: Block<'a>) -> Expr<'a> {
        self.node(ExprKind::Arrow(Function { params: self.cx.list(params.into_iter().map(Param)), body }))
    }

    /// An arrow function that only returns `value`.
    pub fn lambda(self, params: impl IntoIterator<Item = Name<'a>>, value: Expr<'a>) -> Expr<'a> {
        self.arrow(params, self.cx.list([self.stmt(StmtKind::Return(Some(value)))]))
    }
}
