//! Constructors for `direct` nodes that work out their types.

use super::{Arm, Binding, Expr, ExprKind, ExprNode, Failure, Lambda, Operation, Var};
use crate::literal::{Literal, Primitive};
use crate::omega::{Con, ConVar};
use crate::{Cx, Name, Span};

/// Makes nodes that all have one span. An ill-typed node gets the empty type, and is left for the verifier.
#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub cx: Cx<'a>,
    pub span: Span,
}

impl<'a> Builder<'a> {
    pub fn new(cx: Cx<'a>, span: Span) -> Self {
        Builder { cx, span }
    }

    pub fn at(self, span: Span) -> Self {
        Builder { span, ..self }
    }

    /// A node whose type is known already.
    pub fn node(self, kind: ExprKind<'a>, ty: Con<'a>) -> Expr<'a> {
        self.cx.alloc(ExprNode { kind, ty, span: self.span })
    }

    /// A node with the type that its children imply.
    pub fn infer(self, kind: ExprKind<'a>) -> Expr<'a> {
        self.node(kind, kind.infer(self.cx).ok().flatten().unwrap_or_else(|| self.cx.con_void()))
    }

    pub fn literal(self, literal: Literal<'a>) -> Expr<'a> {
        self.infer(ExprKind::Literal(literal))
    }

    pub fn var(self, var: Var<'a>) -> Expr<'a> {
        self.node(ExprKind::Var(var), var.ty)
    }

    pub fn lambda(self, type_params: &[ConVar<'a>], params: &[Var<'a>], body: Expr<'a>) -> Expr<'a> {
        let (type_params, params) = (self.cx.list(type_params.iter().copied()), params.iter().copied());
        self.infer(ExprKind::Lambda(Lambda { type_params, params: self.cx.list(params), body }))
    }

    pub fn call(self, callee: Expr<'a>, types: &[Con<'a>], arguments: &[Expr<'a>]) -> Expr<'a> {
        let (types, arguments) = (self.cx.list(types.iter().copied()), arguments.iter().copied());
        self.infer(ExprKind::Call { callee, types, arguments: self.cx.list(arguments) })
    }

    /// One flat block, or just the result if there are no bindings.
    pub fn block(self, bindings: impl IntoIterator<Item = Binding<'a>>, result: Expr<'a>) -> Expr<'a> {
        let mut bindings: Vec<Binding<'a>> = bindings.into_iter().collect();
        if bindings.is_empty() {
            return result;
        }
        let (inner, last) = result.as_block();
        bindings.extend(inner);
        self.node(ExprKind::Block(self.cx.list(bindings), last), result.ty)
    }

    pub fn operation(self, operation: Operation<'a>, operands: &[Expr<'a>]) -> Expr<'a> {
        self.infer(ExprKind::Operation(operation, self.cx.list(operands.iter().copied())))
    }

    pub fn primitive(self, primitive: Primitive, operands: &[Expr<'a>]) -> Expr<'a> {
        self.operation(Operation::Primitive(primitive), operands)
    }

    pub fn tuple(self, parts: &[Expr<'a>]) -> Expr<'a> {
        self.operation(Operation::Tuple, parts)
    }

    pub fn select(self, tuple: Expr<'a>, at: u32) -> Expr<'a> {
        self.operation(Operation::Select(at), &[tuple])
    }

    pub fn inject(self, at: u32, sum: Con<'a>, payload: Expr<'a>) -> Expr<'a> {
        self.operation(Operation::Inject(at, sum), &[payload])
    }

    pub fn if_(self, condition: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::If(condition, yes, no), yes.ty)
    }

    pub fn case(self, scrutinee: Expr<'a>, arms: &[Arm<'a>]) -> Expr<'a> {
        let ty = arms.first().map_or_else(|| self.cx.con_void(), |arm| arm.body.ty);
        self.node(ExprKind::Case(scrutinee, self.cx.list(arms.iter().copied())), ty)
    }

    pub fn fail(self, failure: Failure, site: Expr<'a>, ty: Con<'a>) -> Expr<'a> {
        self.node(ExprKind::Fail(failure, site), ty)
    }

    /// Adds a temporary for `value` to `bindings`, unless it is a variable or a literal, and gives what stands for it.
    pub fn share(self, bindings: &mut Vec<Binding<'a>>, value: Expr<'a>) -> Expr<'a> {
        if matches!(value.kind, ExprKind::Var(_) | ExprKind::Literal(_)) {
            return value;
        }
        let var = self.cx.direct_var(Name::NONE, value.ty);
        bindings.push(Binding::Let(var, value));
        self.var(var)
    }
}
