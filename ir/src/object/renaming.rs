//! Whether a pass that rebuilt a program has changed anything.

use super::{Arm, Binding, Definition, Expr, ExprKind, Program, Table, Var};

impl<'a> Program<'a> {
    /// Whether the two are the very same nodes, in the same dialect.
    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self.body, other.body) && self.has_header_of(other)
    }

    /// Whether the two differ at most in the identity of their nodes and variables. Names, shapes and spans count.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        self.has_header_of(other) && Renaming::default().expr(self.body, other.body)
    }

    fn has_header_of(&self, other: &Self) -> bool {
        (self.dialect, self.result_type) == (other.dialect, other.result_type)
    }
}

/// The binders of one program that are not their counterparts in the other.
#[derive(Default)]
struct Renaming<'a>(Table<Var<'a>, Var<'a>>);

impl<'a> Renaming<'a> {
    fn expr(&mut self, a: Expr<'a>, b: Expr<'a>) -> bool {
        std::ptr::eq(a, b) || a.shape == b.shape && a.span == b.span && self.kind(a.kind, b.kind)
    }

    fn kind(&mut self, a: ExprKind<'a>, b: ExprKind<'a>) -> bool {
        use ExprKind::*;
        match (a, b) {
            (Var(a), Var(b)) => *self.0.get(&a).unwrap_or(&a) == b,
            (Literal(a), Literal(b)) => a == b,
            (Primitive(p, a), Primitive(q, b)) => p == q && self.each(a, b, Self::expr),
            (Object(a), Object(b)) => {
                self.each(a, b, |this, a, b| a.key == b.key && this.expr(a.value, b.value))
            }
            (Read(a, k), Read(b, l)) => k == l && self.expr(a, b),
            (Merge(a), Merge(b)) | (Tuple(a), Tuple(b)) => self.each(a, b, Self::expr),
            (Pick(a), Pick(b)) | (Fresh(a), Fresh(b)) | (Copy(a), Copy(b)) => self.expr(a, b),
            (Delay(a), Delay(b)) | (Force(a), Force(b)) => self.expr(a, b),
            (IsCell(a), IsCell(b)) | (Fail(a), Fail(b)) => self.expr(a, b),
            (Coerce { value: a, from, to }, Coerce { value: b, from: source, to: target }) => {
                (from, to) == (source, target) && self.expr(a, b)
            }
            (Lambda(x, a), Lambda(y, b)) => self.each(x, y, Self::bind) && self.expr(a, b),
            (Call(f, a), Call(g, b)) => self.expr(f, g) && self.each(a, b, Self::expr),
            (AttributeLambda(x, a), AttributeLambda(y, b)) => x == y && self.expr(a, b),
            (AttributeCall(a, i), AttributeCall(b, j)) => i == j && self.expr(a, b),
            (Inject(s, a), Inject(t, b)) => s == t && self.expr(a, b),
            (Case(a, x), Case(b, y)) | (View(a, x), View(b, y)) => {
                self.expr(a, b) && self.each(x, y, Self::arm)
            }
            (Map(a, x), Map(b, y)) => self.expr(a, b) && self.arm(x, y),
            (If(a, b, c), If(d, e, f)) => self.each(&[a, b, c], &[d, e, f], Self::expr),
            (Block(x, a), Block(y, b)) => self.each(x, y, Self::binding) && self.expr(a, b),
            (Fix(x), Fix(y)) => self.arm(x, y),
            (Loop(a), Loop(b)) => {
                a.attributes == b.attributes && self.group(a.params, b.params) && self.expr(a.body, b.body)
            }
            (Continue(i, a), Continue(j, b)) => i == j && self.each(a, b, Self::expr),
            _ => false,
        }
    }

    fn binding(&mut self, a: Binding<'a>, b: Binding<'a>) -> bool {
        match (a, b) {
            (Binding::Let(a), Binding::Let(b)) => self.group(&[a], &[b]),
            (Binding::Rec(a), Binding::Rec(b)) => self.group(a, b),
            (Binding::Attribute(a), Binding::Attribute(b)) => a == b,
            _ => false,
        }
    }

    fn group(&mut self, a: &[Definition<'a>], b: &[Definition<'a>]) -> bool {
        self.each(a, b, |this, a, b| this.bind(a.var, b.var))
            && self.each(a, b, |this, a, b| this.expr(a.value, b.value))
    }

    fn arm(&mut self, a: Arm<'a>, b: Arm<'a>) -> bool {
        self.bind(a.var, b.var) && self.expr(a.body, b.body)
    }

    fn bind(&mut self, a: Var<'a>, b: Var<'a>) -> bool {
        a == b || (a.name, a.shape) == (b.name, b.shape) && self.0.insert(a, b).is_none()
    }

    fn each<T: Copy>(&mut self, a: &[T], b: &[T], same: impl Fn(&mut Self, T, T) -> bool) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| same(self, a, b))
    }
}
