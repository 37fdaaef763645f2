//! The forward half of a round. It names every operand, so that what is known of one can be used anywhere.

use std::mem;

use fiplus_ir::direct::{Binding, Builder, Expr, ExprKind, Lambda, Operation, Var};
use fiplus_ir::literal::{Literal, Primitive};
use fiplus_ir::omega::Con;
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{block, copy, strict_children};
use crate::constants;

/// The most nodes in a function that is copied to any call, to one with a known argument, and to its only one.
const SMALL: usize = 30;
const PROMISING: usize = 90;
const MOVABLE: usize = 500;

/// Moving a function adds no code, so it costs one part in this many of a copy.
const MOVE_DISCOUNT: usize = 16;

/// With recursive types, a function can be given itself and inlined for ever.
const DEEPEST_INLINING: usize = 12;

pub(super) struct Reducer<'a, 'f> {
    cx: Cx<'a>,
    called_once: FxHashSet<Var<'a>>,
    duplicates: bool,
    fuel: &'f mut usize,
    depth: usize,
    /// The bindings so far of the innermost function or branch.
    bindings: Vec<Binding<'a>>,
    /// The atom that replaces a variable.
    aliases: FxHashMap<Var<'a>, Expr<'a>>,
    /// The function or immutable data that a variable holds.
    known: FxHashMap<Var<'a>, Expr<'a>>,
    pub inlined: usize,
    pub folded: usize,
}

impl<'a, 'f> Reducer<'a, 'f> {
    pub fn new(cx: Cx<'a>, called_once: FxHashSet<Var<'a>>, duplicates: bool, fuel: &'f mut usize) -> Self {
        let (bindings, aliases, known) = Default::default();
        Reducer {
            cx,
            called_once,
            duplicates,
            fuel,
            depth: 0,
            bindings,
            aliases,
            known,
            inlined: 0,
            folded: 0,
        }
    }

    /// Reduces an expression out of which no binding may move.
    pub fn enclosed(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let outer = mem::take(&mut self.bindings);
        let result = self.reduce(expr);
        block(self.cx, &mem::replace(&mut self.bindings, outer), result, expr)
    }

    /// Adds bindings, and gives what is left to run after them, which is not a block.
    fn reduce(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let mut operands = Vec::new();
        match expr.kind {
            ExprKind::Var(var) => return self.aliases.get(&var).copied().unwrap_or(expr),
            ExprKind::Block(bindings, result) => {
                bindings.iter().for_each(|&binding| self.binding(binding));
                return self.reduce(result);
            }
            _ => expr.for_each_child(|child| {
                if operands.len() < strict_children(expr) {
                    let is_callee = operands.is_empty() && matches!(expr.kind, ExprKind::Call { .. });
                    operands.push(self.atom(child, is_callee));
                }
            }),
        }
        self.step(expr, &operands).unwrap_or_else(|| {
            let (cx, mut operands) = (self.cx, operands.into_iter());
            expr.map_children(cx, |child| operands.next().unwrap_or_else(|| self.enclosed(child)))
        })
    }

    fn atom(&mut self, expr: Expr<'a>, is_callee: bool) -> Expr<'a> {
        let value = self.reduce(expr);
        if is_atom(value) {
            return value;
        }
        let var = self.cx.direct_var(Name::NONE, value.ty);
        self.called_once.extend(is_callee.then_some(var));
        self.define(var, value);
        Builder::new(self.cx, value.span).var(var)
    }

    fn binding(&mut self, binding: Binding<'a>) {
        let cx = self.cx;
        let reduced = match binding {
            Binding::Let(var, value) => {
                let value = self.reduce(value);
                return self.define(var, value);
            }
            Binding::Recursive(_) | Binding::Unpack(..) => binding.map_values(cx, |value| self.reduce(value)),
        };
        self.bindings.push(reduced);
    }

    fn define(&mut self, var: Var<'a>, value: Expr<'a>) {
        use Operation::{Inject, Roll, Tuple};
        if is_atom(value) {
            self.aliases.insert(var, value);
            return;
        }
        if matches!(value.kind, ExprKind::Lambda(_) | ExprKind::Operation(Tuple | Inject(..) | Roll(_), _)) {
            self.known.insert(var, value);
        }
        self.bindings.push(Binding::Let(var, value));
    }

    fn value_of(&self, atom: Expr<'a>) -> ExprKind<'a> {
        match atom.kind {
            ExprKind::Var(var) if let Some(value) = self.known.get(&var) => value.kind,
            kind => kind,
        }
    }

    /// Does now what a node would do with these for its strict children, if enough is known of them.
    fn step(&mut self, expr: Expr<'a>, operands: &[Expr<'a>]) -> Option<Expr<'a>> {
        let result = match (expr.kind, self.value_of(operands.first()?)) {
            (ExprKind::Call { types, .. }, ExprKind::Lambda(lambda)) => {
                return self.inline(lambda, types, operands[0], &operands[1..]);
            }
            (ExprKind::If(_, yes, no), ExprKind::Literal(Literal::Bool(holds))) => {
                self.reduce(if holds { yes } else { no })
            }
            (ExprKind::Case(_, arms), ExprKind::Operation(Operation::Inject(at, _), &[payload])) => {
                let arm = arms.get(at as usize)?;
                self.define(arm.var, payload);
                self.reduce(arm.body)
            }
            (ExprKind::Operation(operation, _), first) => match (operation, first) {
                (Operation::Select(at), ExprKind::Operation(Operation::Tuple, parts)) => {
                    parts.get(at as usize)?
                }
                (Operation::Unroll, ExprKind::Operation(Operation::Roll(_), &[inside])) => inside,
                (Operation::Primitive(Primitive::Base(operator, _)), ExprKind::Literal(a)) => {
                    let literal = match operands.get(1).map(|b| b.kind) {
                        None => constants::unary(self.cx, operator, a)?,
                        Some(ExprKind::Literal(b)) => constants::binary(self.cx, operator, a, b)?,
                        Some(_) => return None,
                    };
                    Builder::new(self.cx, expr.span).literal(literal)
                }
                _ => return None,
            },
            _ => return None,
        };
        self.folded += 1;
        Some(result)
    }

    fn inline(
        &mut self,
        lambda: Lambda<'a>,
        types: &[Con<'a>],
        callee: Expr<'a>,
        arguments: &[Expr<'a>],
    ) -> Option<Expr<'a>> {
        let is_known =
            |atom: &Expr<'a>| matches!(atom.kind, ExprKind::Var(var) if self.known.contains_key(&var));
        let limit = if arguments.iter().any(is_known) { PROMISING } else { SMALL };
        let cost = match callee.kind {
            _ if self.depth == DEEPEST_INLINING => return None,
            ExprKind::Var(var) if self.called_once.remove(&var) => {
                size_within(lambda.body, MOVABLE)?.div_ceil(MOVE_DISCOUNT)
            }
            _ if !self.duplicates => return None,
            _ => size_within(lambda.body, limit)?,
        };
        *self.fuel = self.fuel.checked_sub(cost)?;
        self.inlined += 1;
        self.depth += 1;
        let result = self.reduce(copy::instance(self.cx, lambda, types, arguments));
        self.depth -= 1;
        Some(result)
    }
}

/// Whether it is free to repeat.
fn is_atom(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Literal(literal) => constants::is_short(literal),
        kind => matches!(kind, ExprKind::Var(_)),
    }
}

/// The number of nodes, if that is at most `limit`. It looks no further.
fn size_within(expr: Expr<'_>, limit: usize) -> Option<usize> {
    let mut size = (limit > 0).then_some(1);
    expr.for_each_child(|child| size = size.and_then(|size| Some(size + size_within(child, limit - size)?)));
    size
}
