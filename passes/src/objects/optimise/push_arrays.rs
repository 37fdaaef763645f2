//! `push-arrays`: builds an array in place where recursion only appends to it, in linear time and not quadratic.
//!
//! ```text
//! f = \n -> .. [x] ++ f(m) ..          =>  f = \n -> fInto(n, []); fInto = \n, out -> .. extend(out, [x]); fInto(m, out) ..
//! loop (acc = a) .. continue(acc ++ b) =>  loop (acc = extend([], a)) .. continue(extend(acc, b))
//! ```
//!
//! It comes last, since every other pass takes arrays to be immutable.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Binding, Builder, Convention, Definition, Expr, ExprKind, Loop, Program, Var};
use fiplus_ir::{Cx, Name};

use super::effects::{contains, is_suspension};
use super::tails::{map_branches, map_tails, parts, tails};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("push-arrays", "build arrays in place where recursion only appends", Transform::Object(run))
        .optional()
        .takes(&[Form::Attributes]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    if program.dialect.convention != Convention::Bare
        || !contains(program.body, &|expr| appended(expr).is_some())
    {
        return program;
    }
    let with_filler = |&member: &Definition<'a>| {
        let split = split(cx, member).inspect(|_| session.count("functions", 1));
        split.map_or(vec![member], Vec::from)
    };
    program.rewrite(cx, &mut |expr| match expr.kind {
        ExprKind::Block(bindings, result) => {
            let bindings = cx.list(bindings.iter().map(|binding| match binding {
                Binding::Rec(group) => Binding::Rec(cx.list(group.iter().flat_map(with_filler))),
                _ => *binding,
            }));
            expr.with_kind(cx, ExprKind::Block(bindings, result))
        }
        ExprKind::Loop(&(mut inner)) => {
            for position in 0..inner.params.len() {
                inner =
                    accumulate(cx, inner, position).inspect(|_| session.count("loops", 1)).unwrap_or(inner);
            }
            expr.with_kind(cx, ExprKind::Loop(cx.alloc(inner)))
        }
        _ => expr,
    })
}

/// A function that appends to its own results, as a wrapper and a function that adds to a given array.
fn split<'a>(cx: Cx<'a>, Definition { var, value }: Definition<'a>) -> Option<[Definition<'a>; 2]> {
    fn has_call<'a>(expr: Expr<'a>, callee: Var<'a>, is_piece: bool) -> bool {
        tails(expr).into_iter().any(|tail| match (tail.kind, appended(tail)) {
            (_, Some(pieces)) => pieces.into_iter().any(|piece| has_call(piece, callee, true)),
            (ExprKind::Call(function, _), _) => is_piece && function.as_var() == Some(callee),
            _ => false,
        })
    }
    fn fill<'a>(cx: Cx<'a>, expr: Expr<'a>, [whole, filler, out]: [Var<'a>; 3]) -> Expr<'a> {
        map_tails(cx, expr, &mut |tail| {
            let build = Builder::new(cx, tail.span);
            match (tail.kind, appended(tail)) {
                (_, Some(pieces)) => {
                    let [first, second] = pieces.map(|piece| fill(cx, piece, [whole, filler, out]));
                    build.block(
                        [Binding::Let(Definition {
                            var: cx.object_var(Name::NONE, out.shape),
                            value: first,
                        })],
                        second,
                    )
                }
                (ExprKind::Call(function, arguments), _) if function.as_var() == Some(whole) => {
                    let arguments = cx.list(arguments.iter().copied().chain([build.var(out)]));
                    tail.with_kind(cx, ExprKind::Call(build.var(filler), arguments))
                }
                (ExprKind::Continue(..) | ExprKind::Fail(_), _) => tail,
                _ => extend(cx, build.var(out), tail),
            }
        })
    }
    let ExprKind::Lambda(params, body) = value.kind else { return None };
    has_call(body, var, false).then_some(())?;
    let build = Builder::new(cx, value.span);
    let filler = cx.object_var(cx.name(&format!("{}Into", var.name)), var.shape);
    let out = cx.object_var(cx.name("out"), body.shape);
    let fills =
        ExprKind::Lambda(cx.list(params.iter().copied().chain([out])), fill(cx, body, [var, filler, out]));
    let params = cx.list(params.iter().map(|param| cx.object_var(param.name, param.shape)));
    let arguments = cx.list(params.iter().map(|&param| build.var(param)).chain([empty(cx, body)]));
    let starts = ExprKind::Lambda(params, body.with_kind(cx, ExprKind::Call(build.var(filler), arguments)));
    Some(
        [(var, starts), (filler, fills)]
            .map(|(var, kind)| Definition { var, value: value.with_kind(cx, kind) }),
    )
}

/// The loop with its own array in a parameter, if each round only looks at that and appends to it.
fn accumulate<'a>(cx: Cx<'a>, inner: Loop<'a>, position: usize) -> Option<Loop<'a>> {
    let Definition { var, value: first } = inner.params[position];
    let mut owner = Owner { var, position, appends: false };
    (owner.owns(inner.body)? && owner.appends).then_some(())?;
    fn grow<'a>(cx: Cx<'a>, expr: Expr<'a>) -> Expr<'a> {
        map_tails(cx, expr, &mut |tail| {
            appended(tail).map_or(tail, |[left, right]| extend(cx, grow(cx, left), right))
        })
    }
    fn rounds<'a>(cx: Cx<'a>, expr: Expr<'a>, position: usize) -> Expr<'a> {
        match expr.kind {
            ExprKind::Continue(attributes, arguments) => {
                let mut arguments = arguments.to_vec();
                arguments[position] = grow(cx, arguments[position]);
                expr.with_kind(cx, ExprKind::Continue(attributes, cx.list(arguments)))
            }
            ExprKind::Loop(_) => expr,
            _ => map_branches(cx, expr, &mut |branch| rounds(cx, branch, position)).unwrap_or(expr),
        }
    }
    let mut params = inner.params.to_vec();
    if !matches!(first.kind, ExprKind::Primitive(Primitive::Array, _)) {
        params[position].value = extend(cx, empty(cx, first), first);
    }
    Some(Loop { params: cx.list(params), body: rounds(cx, inner.body, position), ..inner })
}

struct Owner<'a> {
    var: Var<'a>,
    position: usize,
    appends: bool,
}

impl<'a> Owner<'a> {
    /// Whether the expression may go round again, or `None` if the array could then be seen to change.
    fn owns(&mut self, expr: Expr<'a>) -> Option<bool> {
        if let ExprKind::Continue(_, arguments) = expr.kind {
            let (before, [own, after @ ..]) = arguments.split_at_checked(self.position)? else { return None };
            let is_safe = before.iter().all(|each| self.only_looks(each)) && self.grows(own);
            return (is_safe && !after.iter().any(|each| self.mentions(each))).then_some(true);
        }
        let (before, branches) =
            if matches!(expr.kind, ExprKind::Loop(_)) { Default::default() } else { parts(expr) };
        let goes_round =
            branches.into_iter().try_fold(false, |any, branch| Some(any | self.owns(branch)?))?;
        (!goes_round || before.into_iter().all(|each| self.only_looks(each))).then_some(goes_round)
    }

    /// Whether it is the array with things appended. Only the first of those may look at it.
    fn grows(&mut self, expr: Expr<'a>) -> bool {
        if let Some([left, right]) = appended(expr) {
            self.appends = true;
            let is_first = left.as_var().is_some();
            return self.grows(left) && if is_first { self.only_looks(right) } else { !self.mentions(right) };
        }
        match parts(expr) {
            (_, branches) if branches.is_empty() || matches!(expr.kind, ExprKind::Loop(_)) => {
                expr.as_var() == Some(self.var)
            }
            (before, branches) => {
                before.into_iter().all(|each| self.only_looks(each))
                    && branches.into_iter().all(|each| self.grows(each))
            }
        }
    }

    /// Whether it only asks for the array's length and elements, and does so at once.
    fn only_looks(&self, expr: Expr<'a>) -> bool {
        match expr.kind {
            ExprKind::Primitive(Primitive::Length | Primitive::Element, [array, rest @ ..])
                if array.as_var().is_some() =>
            {
                rest.iter().all(|index| self.only_looks(index))
            }
            ExprKind::Var(_) | ExprKind::View(..) => !self.mentions(expr),
            _ if is_suspension(expr) => !self.mentions(expr),
            _ => {
                let mut only_looks = true;
                expr.for_each_child(&mut |child| only_looks = only_looks && self.only_looks(child));
                only_looks
            }
        }
    }

    fn mentions(&self, expr: Expr<'a>) -> bool {
        contains(expr, &|inner| inner.as_var() == Some(self.var))
    }
}

fn appended<'a>(expr: Expr<'a>) -> Option<[Expr<'a>; 2]> {
    if let ExprKind::Primitive(Primitive::Append, &[left, right]) = expr.kind {
        Some([left, right])
    } else {
        None
    }
}

fn empty<'a>(cx: Cx<'a>, like: Expr<'a>) -> Expr<'a> {
    like.with_kind(cx, ExprKind::Primitive(Primitive::Array, &[]))
}

fn extend<'a>(cx: Cx<'a>, array: Expr<'a>, more: Expr<'a>) -> Expr<'a> {
    match more.kind {
        ExprKind::Primitive(Primitive::Array, []) => array,
        _ => more.with_kind(cx, ExprKind::Primitive(Primitive::Extend, cx.list([array, more]))),
    }
}
