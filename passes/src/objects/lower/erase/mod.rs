//! `erase`: typed `object` to bare. JavaScript needs no types and no sizes, so only the offsets stay.
//!
//! ```text
//! load(size, x), store(size, e), closure(size, f)  =>  x, e, f
//! variant(offset, e)                               =>  tuple(offset, e)
//! switch(v, \x -> a, \y -> b)                      =>  if v[0] == 0 then let x = v[1]; a else let y = v[1]; b
//! ```
//!
//! A generic becomes a function of its offsets: see `generics`.

mod generics;
mod sharing;

use fiplus_ir::literal::{Operator, Primitive};
use fiplus_ir::object::{
    Binding, Builder, Convention, Definition, Expr, ExprKind, Program, Shape, Table, Var,
};
use fiplus_ir::types::Base;
use fiplus_ir::{Cx, Name};

use self::generics::Generics;
use crate::objects::optimise::effects::contains;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("erase", "drop types and sizes, and pass offsets to functions", Transform::Object(run))
        .takes(&[Form::Typed])
        .gives(Form::TailCalls);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    let mut eraser =
        Eraser { cx: session.cx, values: Table::default(), generics: Generics::of(program.body) };
    program.body = eraser.expr(program.body);
    (program.dialect.convention, program.dialect.tail_calls) = (Convention::Bare, true);
    program
}

struct Eraser<'a> {
    cx: Cx<'a>,
    /// The variable or constant that stands for each typed variable met so far.
    values: Table<Var<'a>, Expr<'a>>,
    generics: Generics<'a>,
}

impl<'a> Eraser<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        use Primitive::{Closure, Load, Store, Switch, Undefined, Variant};
        let (cx, b) = (self.cx, Builder::new(self.cx, expr.span));
        let kind = match expr.kind {
            ExprKind::Literal(literal) => return b.literal(literal),
            ExprKind::Var(var) => self.values.get(&var).map_or(expr.kind, |value| value.kind),
            ExprKind::Primitive(Load | Store | Closure, [_size, value]) => return self.expr(value),
            ExprKind::Primitive(Variant, parts) => {
                ExprKind::Tuple(cx.list(parts.iter().map(|part| self.expr(part))))
            }
            ExprKind::Primitive(Switch, [variant, arms @ ..]) => return self.switch(b, variant, arms),
            ExprKind::Primitive(Undefined, _) => return undefined(b),
            ExprKind::Call(generic, attributes) if matches!(generic.shape, Shape::Generic(_)) => {
                return self.instantiate(b, generic, attributes);
            }
            ExprKind::Lambda(params, body) => {
                ExprKind::Lambda(cx.list(params.iter().map(|&param| self.bind(b, param))), self.expr(body))
            }
            ExprKind::Block(bindings, result) => {
                let mut erased = Vec::new();
                bindings.iter().for_each(|&binding| self.binding(b, binding, &mut erased));
                return b.block(erased, self.expr(result));
            }
            kind => kind.map(cx, &|var| var, &mut |child| self.expr(child)),
        };
        b.node(kind, Shape::Host)
    }

    fn binding(&mut self, b: Builder<'a>, binding: Binding<'a>, erased: &mut Vec<Binding<'a>>) {
        if let Binding::Let(Definition { var, value }) = binding
            && let (Shape::Generic(_), ExprKind::Lambda(attributes, body)) = (var.shape, value.kind)
        {
            return self.generic(var, attributes, body, erased);
        }
        let old = binding.definitions();
        let new = Vec::from_iter(old.iter().map(|definition| self.bind(b, definition.var)));
        let group =
            new.into_iter().zip(old).map(|(var, old)| Definition { var, value: self.expr(old.value) });
        match binding {
            Binding::Rec(_) => erased.push(Binding::Rec(b.cx.list(group))),
            _ => erased.extend(group.map(Binding::Let)),
        }
    }

    fn bind(&mut self, b: Builder<'a>, typed: Var<'a>) -> Var<'a> {
        let var = self.cx.object_var(typed.name, Shape::Host);
        self.values.insert(typed, b.var(var));
        var
    }

    /// The arms are inlined, so that a call in one is still a tail call.
    fn switch(&mut self, b: Builder<'a>, variant: Expr<'a>, arms: &[Expr<'a>]) -> Expr<'a> {
        let mut bindings = Vec::new();
        let variant = b.share(&mut bindings, self.expr(variant));
        let part = |at| b.select(variant, b.offset_literal(at));
        let mut arms = Vec::from_iter(arms.iter().map(|arm| apply(b, self.expr(arm), part(1))));
        let last = arms.pop().unwrap_or_else(|| undefined(b));
        let tag = if arms.len() > 1 { b.share(&mut bindings, part(0)) } else { part(0) };
        let tests = arms.into_iter().enumerate().rfold(last, |otherwise, (offset, arm)| {
            let operands = b.cx.list([tag, b.offset_literal(offset)]);
            let test = ExprKind::Primitive(Primitive::Base(Operator::Equal, Base::Int), operands);
            b.node(ExprKind::If(b.node(test, Shape::Host), arm, otherwise), Shape::Host)
        });
        b.block(bindings, tests)
    }
}

/// An arm on its payload, which is not read if the arm has no name for it and no use.
fn apply<'a>(b: Builder<'a>, arm: Expr<'a>, payload: Expr<'a>) -> Expr<'a> {
    let ExprKind::Lambda(&[var], body) = arm.kind else { return call(b, arm, [payload]) };
    let is_used = var.name != Name::NONE || contains(body, &|expr| expr.as_var() == Some(var));
    b.block(is_used.then_some(Binding::Let(Definition { var, value: payload })), body)
}

fn call<'a>(b: Builder<'a>, function: Expr<'a>, arguments: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
    b.node(ExprKind::Call(function, b.cx.list(arguments)), Shape::Host)
}

fn undefined(b: Builder<'_>) -> Expr<'_> {
    b.node(ExprKind::Fail(b.node(ExprKind::Primitive(Primitive::Undefined, &[]), Shape::Host)), Shape::Host)
}
