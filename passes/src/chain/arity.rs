//! Gives a curried function a worker that takes all its arguments at once.
//!
//! Input and output: `direct`. No back end can turn `f(a)(b)` into a loop, so every level runs this pass.
//!
//! ```text
//! f = λx. λy. e;  f(a)(b);  g(f)  =>  f' = λ(x, y). e;  f = λx. λy. f'(x, y);  f'(a, b);  g(f)
//! ```
//!
//! Only lambdas that are adjacent are joined, so the calls that are skipped had no effects. `f` stays only if
//! something other than a saturated call needs it.

use fiplus_ir::Cx;
use fiplus_ir::direct::{Binding, Builder, Expr, ExprKind, Lambda, Program, Var};
use fiplus_ir::omega::{Con, ConForm};
use rustc_hash::FxHashMap;

use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "arity",
    "give curried functions workers that take all their arguments",
    Transform::Direct(run),
);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut arity = Arity { cx: session.cx, curried: FxHashMap::default() };
    arity.survey(program.body);
    arity.curried.retain(|_, function| function.worker.is_some());
    session.count("workers", arity.curried.len());
    Program { body: arity.rewrite(program.body), ..program }
}

struct Arity<'a> {
    cx: Cx<'a>,
    curried: FxHashMap<Var<'a>, Curried<'a>>,
}

struct Curried<'a> {
    /// Outermost first.
    lambdas: Vec<Lambda<'a>>,
    /// Made at the first saturated call.
    worker: Option<Var<'a>>,
    has_other_uses: bool,
}

impl<'a> Curried<'a> {
    fn joined(&self, cx: Cx<'a>) -> Lambda<'a> {
        Lambda {
            type_params: cx.list(self.lambdas.iter().flat_map(|each| each.type_params).copied()),
            params: cx.list(self.lambdas.iter().flat_map(|each| each.params).copied()),
            body: self.lambdas[self.lambdas.len() - 1].body,
        }
    }
}

/// One call in a chain such as `f(a)(b)`.
struct Application<'a> {
    node: Expr<'a>,
    types: &'a [Con<'a>],
    arguments: &'a [Expr<'a>],
}

/// What is called first, and the calls in the order in which they run.
fn spine(mut node: Expr<'_>) -> (Expr<'_>, Vec<Application<'_>>) {
    let mut calls = Vec::new();
    while let ExprKind::Call { callee, types, arguments } = node.kind {
        calls.push(Application { node, types, arguments });
        node = callee;
    }
    calls.reverse();
    (node, calls)
}

impl<'a> Arity<'a> {
    fn survey(&mut self, expr: Expr<'a>) {
        let (cx, (head, calls)) = (self.cx, spine(expr));
        match head.kind {
            ExprKind::Var(var) if let Some(function) = self.curried.get_mut(&var) => {
                if calls.len() < function.lambdas.len() {
                    function.has_other_uses = true;
                } else if function.worker.is_none() {
                    let Lambda { type_params, params, body } = function.joined(cx);
                    let ty = cx.con_function(type_params, params.iter().map(|param| param.ty), body.ty);
                    function.worker = Some(cx.direct_var(var.name, ty));
                }
            }
            ExprKind::Block(bindings, _) => {
                for binding in bindings {
                    match *binding {
                        Binding::Let(var, value) => self.note(var, value),
                        Binding::Recursive(group) => {
                            group.iter().for_each(|&(var, value)| self.note(var, value))
                        }
                        Binding::Unpack(..) => {}
                    }
                }
            }
            _ => {}
        }
        head.for_each_child(|child| self.survey(child));
        calls.iter().flat_map(|call| call.arguments).for_each(|argument| self.survey(argument));
    }

    fn note(&mut self, var: Var<'a>, mut value: Expr<'a>) {
        let mut lambdas = Vec::new();
        while let ExprKind::Lambda(lambda) = value.kind {
            lambdas.push(lambda);
            value = lambda.body;
        }
        if lambdas.len() > 1 {
            self.curried.insert(var, Curried { lambdas, worker: None, has_other_uses: false });
        }
    }

    fn rewrite(&self, expr: Expr<'a>) -> Expr<'a> {
        let build = Builder::new(self.cx, expr.span);
        match expr.kind {
            ExprKind::Call { .. } => self.calls(expr),
            ExprKind::Block(bindings, result) => {
                let bindings = self.cx.list(bindings.iter().flat_map(|&binding| self.binding(binding)));
                build.node(ExprKind::Block(bindings, self.rewrite(result)), expr.ty)
            }
            _ => expr.map_children(self.cx, |child| self.rewrite(child)),
        }
    }

    fn calls(&self, expr: Expr<'a>) -> Expr<'a> {
        let (cx, (head, calls)) = (self.cx, spine(expr));
        let (first, joined) = match head.kind {
            ExprKind::Var(var)
                if let Some(Curried { lambdas, worker: Some(worker), .. }) = self.curried.get(&var)
                    && calls.len() >= lambdas.len() =>
            {
                (Builder::new(cx, head.span).var(*worker), lambdas.len())
            }
            _ => (self.rewrite(head), 1),
        };
        let (together, rest) = calls.split_at(joined);
        [together].into_iter().chain(rest.chunks(1)).fold(first, |callee, calls| {
            let types = cx.list(calls.iter().flat_map(|call| call.types).copied());
            let arguments = cx.list(calls.iter().flat_map(|call| call.arguments).map(|it| self.rewrite(it)));
            let last = calls[calls.len() - 1].node;
            Builder::new(cx, last.span).node(ExprKind::Call { callee, types, arguments }, last.ty)
        })
    }

    fn binding(&self, binding: Binding<'a>) -> Vec<Binding<'a>> {
        match binding {
            Binding::Let(var, value) => {
                self.split(var, value).into_iter().map(|(var, value)| Binding::Let(var, value)).collect()
            }
            Binding::Recursive(group) => {
                vec![Binding::Recursive(
                    self.cx.list(group.iter().flat_map(|&(var, it)| self.split(var, it))),
                )]
            }
            Binding::Unpack(..) => vec![binding.map_values(self.cx, |value| self.rewrite(value))],
        }
    }

    /// The definitions that take the place of one.
    fn split(&self, var: Var<'a>, value: Expr<'a>) -> Vec<(Var<'a>, Expr<'a>)> {
        let Some(function @ &Curried { worker: Some(worker), .. }) = self.curried.get(&var) else {
            return vec![(var, self.rewrite(value))];
        };
        let (build, joined) = (Builder::new(self.cx, value.span), function.joined(self.cx));
        let code =
            build.node(ExprKind::Lambda(Lambda { body: self.rewrite(joined.body), ..joined }), worker.ty);
        let curried =
            function.has_other_uses.then(|| (var, wrapper(build, value.ty, &function.lambdas, worker)));
        [(worker, code)].into_iter().chain(curried).collect()
    }
}

/// A function of type `ty`, with new binders like those of `lambdas`, that calls the worker.
fn wrapper<'a>(build: Builder<'a>, mut ty: Con<'a>, lambdas: &[Lambda<'a>], worker: Var<'a>) -> Expr<'a> {
    let cx = build.cx;
    let (mut layers, mut types, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
    for lambda in lambdas {
        let ConForm::Function(signature) = cx.whnf(ty).form else { break };
        let (type_params, params, result) = cx.open_signature(signature);
        let params = cx.list(lambda.params.iter().zip(params).map(|(old, ty)| cx.direct_var(old.name, ty)));
        types.extend(type_params.iter().map(|&var| cx.con_of(var)));
        arguments.extend(params.iter().map(|&param| build.var(param)));
        layers.push((cx.list(type_params), params, std::mem::replace(&mut ty, result)));
    }
    let call =
        ExprKind::Call { callee: build.var(worker), types: cx.list(types), arguments: cx.list(arguments) };
    layers.into_iter().rfold(build.node(call, ty), |body, (type_params, params, ty)| {
        build.node(ExprKind::Lambda(Lambda { type_params, params, body }), ty)
    })
}
