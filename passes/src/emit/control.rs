//! Turns an expression into statements that put its value somewhere: branches, loops and returns.

use fiplus_ir::Name;
use fiplus_ir::js::{self, Binary, StmtKind, Unary};
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Expr, ExprKind, Var};
use fiplus_ir::types::Base;

use super::values::{Evaluated, Expressions, Namer};
use super::{Emitter, Objects, Source};

/// Past this many nested blocks, a chain of branches jumps to its end and needs no `else`.
const DEEPEST_ELSE: usize = 24;

/// Where a value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sink<'a> {
    Return,
    Assign(Name<'a>),
    /// Its slots go into this destination.
    Write(Name<'a>),
    Discard,
}

#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub sink: Sink<'a>,
    /// The jump that follows the delivery.
    pub exit: Option<StmtKind<'a>>,
}

impl<'a> Target<'a> {
    pub const RETURN: Self = Target::new(Sink::Return);

    pub const fn new(sink: Sink<'a>) -> Self {
        Target { sink, exit: None }
    }

    pub fn falls_through(self) -> bool {
        self.sink != Sink::Return && self.exit.is_none()
    }
}

/// One side of an `If` or a `Case`.
#[derive(Clone, Copy)]
struct Branch<'a> {
    binding: Option<(Var<'a>, js::Expr<'a>)>,
    body: Expr<'a>,
}

impl<'a> Emitter<'a> {
    pub(super) fn deliver(&mut self, expr: Expr<'a>, target: Target<'a>) {
        let js = self.at(expr.span);
        match expr.kind {
            ExprKind::Block(bindings, result) => {
                self.bindings(expr.span, bindings);
                self.deliver(result, target);
            }
            ExprKind::If(..) if let Some((subject, cases)) = super::switches::chain(expr) => {
                let subject = self.value(subject);
                self.switch(js, subject, &cases, target, Self::deliver)
            }
            ExprKind::If(..) | ExprKind::Case(..) if self.is_too_deep_for_else(target) => {
                self.labelled(js, target, |this, target| this.deliver(expr, target))
            }
            ExprKind::If(condition, then, otherwise) if !is_one_line(expr, target.sink) => {
                let mut test = self.value(condition);
                let mut branches = [then, otherwise].map(|body| Branch { binding: None, body });
                // The short way out comes first, so that the long way is not indented.
                if !target.falls_through() && is_straight(otherwise) && !is_straight(then) {
                    test = negate(js, Objects::is_ordered(condition), test);
                    branches.reverse();
                }
                self.branch(js, test, branches, target, Self::take);
            }
            ExprKind::Case(union, arms) => {
                let union = self.atom(union);
                let test = js.binary(Binary::Equal, js.dot(union, "tag"), js.number(0));
                let branches = arms
                    .map(|arm| Branch { binding: Some((arm.var, js.dot(union, "value"))), body: arm.body });
                self.branch(js, test, branches, target, Self::take);
            }
            ExprKind::Loop(inner) => self.repeat(js, inner, target),
            ExprKind::Continue(attributes, arguments) => self.go_round(js, attributes, arguments),
            _ => {
                self.fill(expr, target.sink);
                target.exit.into_iter().for_each(|exit| self.push(expr.span, exit));
            }
        }
    }

    fn fill(&mut self, expr: Expr<'a>, sink: Sink<'a>) {
        if let Sink::Write(destination) = sink {
            return self.write(expr, destination);
        }
        let value = self.value(expr);
        self.put(self.at(expr.span), value, sink);
    }

    fn take(&mut self, branch: Branch<'a>, target: Target<'a>) {
        if let Some((var, value)) = branch.binding.filter(|&(var, _)| self.source.uses.get(var).count > 0) {
            let name = self.constant(var.name, value);
            self.names.bind(var, name);
        }
        self.deliver(branch.body, target);
    }
}

impl<'a, S: Source<'a>> Emitter<'a, S> {
    /// For any sink but a destination.
    pub(super) fn put(&mut self, js: js::Builder<'a>, value: js::Expr<'a>, sink: Sink<'a>) {
        let kind = match sink {
            Sink::Return => StmtKind::Return(Some(value)),
            Sink::Assign(name) => StmtKind::Assign(js.var(name), value),
            _ if value.is_atom() => return,
            _ => StmtKind::Expr(value),
        };
        self.push(js.span, kind);
    }

    pub(super) fn is_too_deep_for_else(&self, target: Target<'a>) -> bool {
        target.falls_through() && self.block.nesting > DEEPEST_ELSE
    }

    /// A block that each delivery leaves by a jump.
    pub(super) fn labelled(
        &mut self,
        js: js::Builder<'a>,
        target: Target<'a>,
        deliver: impl FnOnce(&mut Self, Target<'a>),
    ) {
        let label = self.declare(Name::NONE);
        let target = Target { exit: Some(StmtKind::Break(Some(label))), ..target };
        let body = self.block(|this| deliver(this, target));
        self.push(js.span, StmtKind::Labelled(label, body));
    }

    pub(super) fn branch<B>(
        &mut self,
        js: js::Builder<'a>,
        test: js::Expr<'a>,
        [then, otherwise]: [B; 2],
        target: Target<'a>,
        take: impl Fn(&mut Self, B, Target<'a>),
    ) {
        let then = self.block(|this| take(this, then, target));
        if target.falls_through() {
            let otherwise = self.block(|this| take(this, otherwise, target));
            self.push(js.span, StmtKind::If(test, then, otherwise));
        } else {
            self.push(js.span, StmtKind::If(test, then, &[]));
            take(self, otherwise, target);
        }
    }
}

impl<'a, S: Expressions<'a>> Emitter<'a, S> {
    /// `?:`, `&&`, `||` or `!`, unless a branch turns out to need statements.
    pub(super) fn conditional(
        &mut self,
        js: js::Builder<'a>,
        condition: S::Expr,
        branches: [S::Expr; 2],
        namer: Namer<'_, 'a, S>,
    ) -> Evaluated<'a> {
        let test = self.value(condition);
        let (depth, mark) = (self.block.expression_depth, self.names.mark());
        let mut locals = Vec::new();
        let [(before_then, then), (before_otherwise, otherwise)] = branches.map(|branch| {
            self.nested(|this| {
                this.block.expression_depth = depth;
                let value = this.value(branch);
                locals.extend(this.names.since(mark));
                value
            })
        });
        if before_then.is_empty() && before_otherwise.is_empty() {
            return Evaluated::Inline(match (then.kind, otherwise.kind) {
                (js::ExprKind::Bool(false), js::ExprKind::Bool(true)) => {
                    negate(js, S::is_ordered(condition), test)
                }
                (js::ExprKind::Bool(true), _) => js.binary(Binary::Or, test, otherwise),
                (_, js::ExprKind::Bool(false)) => js.binary(Binary::And, test, then),
                _ => js.node(js::ExprKind::Conditional(test, then, otherwise)),
            });
        }
        // The branches assign to the result, so their own variables must not hide it.
        self.names.reserve(locals);
        let name = namer(self);
        let assign = |value| [js.stmt(StmtKind::Assign(js.var(name), value))];
        let then = self.cx.list(before_then.into_iter().chain(assign(then)));
        let otherwise = self.cx.list(before_otherwise.into_iter().chain(assign(otherwise)));
        self.push(js.span, StmtKind::Let(name, None));
        self.push(js.span, StmtKind::If(test, then, otherwise));
        Evaluated::Declared(name)
    }
}

/// Whether it is neither a branch nor a form that always takes statements.
fn is_straight(expr: Expr<'_>) -> bool {
    use ExprKind::*;
    match expr.kind {
        Fresh(writer) => matches!(writer.kind, Object(_)),
        Primitive(primitive, _) => !matches!(primitive, self::Primitive::Assign | self::Primitive::Update),
        kind => !matches!(kind, If(..) | Block(..) | Case(..) | Loop(_) | Continue(..) | Fix(_)),
    }
}

/// Whether it is a small tree of conditions, with nothing at its leaves that is sure to take statements.
pub(super) fn fits_expression(expr: Expr<'_>) -> bool {
    fn fits(expr: Expr<'_>, depth: usize) -> bool {
        match expr.kind {
            ExprKind::If(_, then, otherwise) => {
                depth > 0 && fits(then, depth - 1) && fits(otherwise, depth - 1)
            }
            _ => is_straight(expr),
        }
    }
    fits(expr, 4)
}

/// Whether a branch reads better as an expression even where a statement would do.
fn is_one_line(expr: Expr<'_>, sink: Sink<'_>) -> bool {
    let ExprKind::If(_, then, otherwise) = expr.kind else { return false };
    let is_leaf = |expr: Expr<'_>| matches!(expr.kind, ExprKind::Var(_) | ExprKind::Literal(_));
    let is_bool =
        |expr: Expr<'_>| matches!(expr.kind, ExprKind::Literal(literal) if literal.base() == Base::Bool);
    matches!(sink, Sink::Return | Sink::Assign(_))
        && fits_expression(expr)
        && (is_leaf(then) && is_leaf(otherwise) || is_bool(then) || is_bool(otherwise))
}

/// The opposite of `test`. See [`Expressions::is_ordered`].
pub(super) fn negate<'a>(js: js::Builder<'a>, is_ordered: bool, test: js::Expr<'a>) -> js::Expr<'a> {
    let js::ExprKind::Binary(operator, left, right) = test.kind else { return js.unary(Unary::Not, test) };
    let opposite = match operator {
        Binary::Equal => Binary::NotEqual,
        Binary::NotEqual => Binary::Equal,
        Binary::Less if is_ordered => Binary::GreaterOrEqual,
        Binary::LessOrEqual if is_ordered => Binary::Greater,
        Binary::Greater if is_ordered => Binary::LessOrEqual,
        Binary::GreaterOrEqual if is_ordered => Binary::Less,
        _ => return js.unary(Unary::Not, test),
    };
    js.binary(opposite, left, right)
}
