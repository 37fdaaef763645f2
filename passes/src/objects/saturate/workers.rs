//! `workers`: `object` with destinations to the same. A call that gives a known function all its arguments
//! makes no object and no closure for each of them.
//!
//! ```text
//! let f = \x -> \y -> e; f a b   =>   let f_2 = \(x, y) -> e; let f = \x -> \y -> f_2(x, y); f_2(a, b)
//! ```
//!
//! `f` keeps its representation for every other use.

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Program, Slot, Var};
use rustc_hash::FxHashMap;

use crate::objects::uses::Uses;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "workers",
    "give a curried function a twin that takes all its arguments",
    Transform::Object(run),
)
.optional()
.takes(&[Form::Destinations]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut uncurry =
        Uncurry { cx: session.cx, uses: Uses::count(program.body), workers: FxHashMap::default() };
    let (bindings, result) = program.body.as_block();
    let body = uncurry.block(bindings, result, true);
    session.count("functions", uncurry.workers.len());
    session.count("calls", uncurry.workers.values().map(|worker| worker.calls).sum());
    Program { body, ..program }
}

struct Uncurry<'a> {
    cx: Cx<'a>,
    uses: Uses<'a>,
    workers: FxHashMap<Var<'a>, Worker<'a>>,
}

struct Worker<'a> {
    var: Var<'a>,
    arity: usize,
    calls: usize,
}

/// One parameter of a curried function, and the object that holds its `Lambda`.
struct Layer<'a> {
    object: Expr<'a>,
    slot: Slot<'a>,
    param: Var<'a>,
    body: Expr<'a>,
}

impl<'a> Uncurry<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        if let ExprKind::Block(bindings, result) = expr.kind {
            return self.block(bindings, result, false);
        }
        self.call(expr).unwrap_or_else(|| expr.map_children(self.cx, &mut |child| self.expr(child)))
    }

    fn call(&mut self, call: Expr<'a>) -> Option<Expr<'a>> {
        let (mut arguments, mut partial) = (Vec::new(), call);
        let function = loop {
            let ExprKind::Call(callee, &[argument]) = partial.kind else { return None };
            let ExprKind::Read(object, _) = callee.kind else { return None };
            arguments.push(argument);
            let ExprKind::Fresh(earlier) = object.kind else { break object.as_var()? };
            partial = earlier;
        };
        let worker = self.workers.get_mut(&function).filter(|worker| worker.arity == arguments.len())?;
        worker.calls += 1;
        let worker = Builder::new(self.cx, call.span).var(worker.var);
        let arguments = self.cx.list(arguments.into_iter().rev().map(|argument| self.expr(argument)));
        Some(call.with_kind(self.cx, ExprKind::Call(worker, arguments)))
    }

    fn block(&mut self, bindings: &[Binding<'a>], result: Expr<'a>, is_top_level: bool) -> Expr<'a> {
        let cx = self.cx;
        let groups: Vec<Vec<_>> = (bindings.iter())
            .map(|binding| {
                binding.definitions().iter().for_each(|each| self.declare(each));
                binding.definitions().iter().flat_map(|each| self.define(each)).collect()
            })
            .collect();
        let result = self.expr(result);
        let is_needed = |each: &Definition<'a>| {
            is_top_level
                || self
                    .workers
                    .get(&each.var)
                    .is_none_or(|worker| worker.calls < self.uses.of(each.var).total)
        };
        let mut kept = Vec::new();
        for (binding, group) in bindings.iter().zip(groups) {
            let group = group.into_iter().filter(is_needed);
            match binding {
                Binding::Let(_) => kept.extend(group.map(Binding::Let)),
                Binding::Rec(_) => kept.push(Binding::Rec(cx.list(group))),
                Binding::Attribute(_) => kept.push(*binding),
            }
        }
        Builder::new(cx, result.span).block(kept, result)
    }

    fn declare(&mut self, function: &Definition<'a>) {
        if let layers @ [first, _, ..] = &layers(function.value)[..] {
            let (arity, name) = (layers.len(), function.var.name);
            let name = if name.as_str().is_empty() { name } else { self.cx.name(&format!("{name}_{arity}")) };
            let var = self.cx.object_var(name, first.slot.value.shape);
            self.workers.insert(function.var, Worker { var, arity, calls: 0 });
        }
    }

    /// The worker, if there is one, and then the definition itself.
    fn define(&mut self, function: &Definition<'a>) -> Vec<Definition<'a>> {
        let (cx, layers) = (self.cx, layers(function.value));
        let (Some(&Worker { var, .. }), [first, .., last]) = (self.workers.get(&function.var), &layers[..])
        else {
            return vec![Definition { value: self.expr(function.value), ..*function }];
        };
        let params = cx.list(layers.iter().map(|layer| layer.param));
        let worker = first.slot.value.with_kind(cx, ExprKind::Lambda(params, self.expr(last.body)));

        let build = Builder::new(cx, function.value.span);
        let params: Vec<_> = params.iter().map(|param| cx.object_var(param.name, param.shape)).collect();
        let call = ExprKind::Call(build.var(var), cx.list(params.iter().map(|&param| build.var(param))));
        let wrapper = layers.iter().zip(params).rev().fold(
            build.node(call, last.body.shape),
            |body, (layer, param)| {
                let value = layer.slot.value.with_kind(cx, ExprKind::Lambda(cx.list([param]), body));
                layer.object.with_kind(cx, ExprKind::Object(cx.list([Slot { value, ..layer.slot }])))
            },
        );
        let wrapper = function.value.with_kind(cx, ExprKind::Fresh(wrapper));
        vec![Definition { var, value: worker }, Definition { value: wrapper, ..*function }]
    }
}

/// The directly nested functions of a value, outermost first.
fn layers(value: Expr<'_>) -> Vec<Layer<'_>> {
    let mut layers = Vec::new();
    let ExprKind::Fresh(mut object) = value.kind else { return layers };
    while let ExprKind::Object(&[slot]) = object.kind
        && let ExprKind::Lambda(&[param], body) = slot.value.kind
    {
        layers.push(Layer { object, slot, param, body });
        object = body;
    }
    layers
}
