//! Builds well-typed `core` nodes, with every upcast spelt out.

use fiplus_ir::core::{Expr, ExprKind, Var};
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Cx, Name, Span};

/// Makes nodes at one place in the source.
#[derive(Clone, Copy)]
pub(super) struct Build<'a> {
    pub cx: Cx<'a>,
    span: Span,
}

impl<'a> Build<'a> {
    pub fn at(cx: Cx<'a>, origin: Expr<'a>) -> Self {
        Build { cx, span: origin.span }
    }

    /// A node of the type that its operands imply. If they imply none, the verifier will say so.
    pub fn node(self, kind: ExprKind<'a>) -> Expr<'a> {
        self.typed(kind, kind.infer(self.cx).unwrap_or_else(|| self.cx.top()))
    }

    pub fn typed(self, kind: ExprKind<'a>, ty: Type<'a>) -> Expr<'a> {
        self.cx.core_expr(kind, ty, self.span)
    }

    pub fn var(self, var: Var<'a>) -> Expr<'a> {
        self.node(ExprKind::Var(var))
    }

    pub fn temporary(self, ty: Type<'a>) -> Var<'a> {
        self.cx.core_var(Name::NONE, ty)
    }

    pub fn upcast(self, value: Expr<'a>, target: Type<'a>) -> Expr<'a> {
        if value.ty == target { value } else { self.typed(ExprKind::Upcast(value), target) }
    }

    pub fn let_in(self, var: Var<'a>, value: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Let(var, self.upcast(value, var.ty), body))
    }

    /// Evaluates the values once, from left to right, and gives `body` variables that hold them.
    pub fn sharing(self, values: &[Expr<'a>], body: impl FnOnce(&[Expr<'a>]) -> Expr<'a>) -> Expr<'a> {
        let mut bindings = Vec::new();
        let name = |&value: &Expr<'a>| match value.kind {
            ExprKind::Var(_) => value,
            _ => {
                let var = self.temporary(value.ty);
                bindings.push((var, value));
                self.var(var)
            }
        };
        let body = body(&values.iter().map(name).collect::<Vec<_>>());
        bindings.into_iter().rfold(body, |body, (var, value)| self.let_in(var, value, body))
    }

    pub fn merge(self, parts: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        match self.cx.list(parts) {
            &[only] => only,
            parts => self.node(ExprKind::Merge(parts)),
        }
    }

    pub fn lazy_field(self, label: Name<'a>, value: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Record { label, value, lazy: true })
    }

    pub fn project(self, record: Expr<'a>, label: Name<'a>) -> Expr<'a> {
        self.node(ExprKind::Project(record, label))
    }

    /// Reads only as much of a field as its type `field` needs, where a label repeats.
    pub fn project_as(self, record: Expr<'a>, label: Name<'a>, field: Type<'a>) -> Expr<'a> {
        let is_whole = self.cx.field_type(record.ty, label) == Some(field);
        self.project(if is_whole { record } else { self.upcast(record, self.cx.record(label, field)) }, label)
    }

    /// Applies a trait, or an intersection of traits.
    pub fn apply(self, function: Expr<'a>, argument: Expr<'a>) -> Expr<'a> {
        let inputs: Vec<_> = (self.cx.distinct_components(function.ty).iter())
            .filter_map(|part| if let TypeKind::Arrow { param, .. } = part.kind { Some(param) } else { None })
            .collect();
        let argument = if let [input] = inputs[..] { self.upcast(argument, input) } else { argument };
        self.node(ExprKind::Apply(function, argument))
    }

    /// The input and output of a trait type.
    pub fn sides(self, ty: Type<'a>) -> (Type<'a>, Type<'a>) {
        self.cx.trait_sides(ty).unwrap_or((self.cx.top(), self.cx.top()))
    }

    pub fn self_var(self, ty: Type<'a>) -> Var<'a> {
        self.cx.core_var(self.cx.name("self"), ty)
    }

    /// The function of the trait type `ty` whose body is made from its self.
    pub fn function_of_self(self, ty: Type<'a>, body: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        let (input, output) = self.sides(ty);
        let this = self.self_var(input);
        self.typed(ExprKind::Lambda(this, self.upcast(body(self.var(this)), output)), ty)
    }
}
