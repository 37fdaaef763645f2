//! `offsets`: copies a polymorphic value for each list of constant offsets that it is given, so that none is passed.
//!
//! ```text
//! let f = \i -> \r -> r[i]; f(0)(a); f(1)(b)  =>  let f_0 = \r -> r[0]; let f_1 = \r -> r[1]; f_0(a); f_1(b)
//! let x = memo(\i -> e); x(0)                 =>  let x_0 = delay(e[0]); force(x_0)
//! ```
//!
//! Input and output: bare `object`. A copy's own instantiations have constant offsets in turn, so a block is
//! rewritten from its end. Past the budget, offsets are still passed.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Program, Table, Var};
use fiplus_ir::{Cx, Name};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::effects::is_value;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("offsets", "copy polymorphic functions for their constant offsets", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

/// The copies add up to at most this many times the program's nodes, and [`SPARE_NODES`] more.
const GROWTH: usize = 10;
const SPARE_NODES: usize = 100_000;
const MOST_OFFSETS_IN_NAME: usize = 4;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut census = Census::default();
    let budget = GROWTH * census.visit(program.body) + SPARE_NODES;
    if census.generics.is_empty() {
        return program;
    }
    let mut copier =
        Copier { cx: session.cx, generics: census.generics, values: Table::default(), budget, copies: 0 };
    let body = copier.expr(program.body);
    session.count("instances", copier.copies);
    Program { body, ..program }
}

/// A definition that abstracts over offsets, and what its scope has asked of it so far.
struct Generic<'a> {
    params: &'a [Var<'a>],
    body: Expr<'a>,
    /// If not, the body takes no running.
    is_memo: bool,
    size: usize,
    instances: IndexMap<Vec<usize>, Var<'a>>,
    /// Whether it is also used with offsets that are not constants.
    is_needed: bool,
}

#[derive(Default)]
struct Census<'a> {
    generics: FxHashMap<Var<'a>, Generic<'a>>,
    /// The variables that are used as something other than an offset.
    data: FxHashSet<Var<'a>>,
}

impl<'a> Census<'a> {
    /// Gives the number of nodes.
    fn visit(&mut self, expr: Expr<'a>) -> usize {
        self.data.extend(expr.as_var());
        let mut size = 1;
        if let ExprKind::Block(bindings, result) = expr.kind {
            for binding in bindings {
                let own = binding.definitions().iter().map(|each| self.visit(each.value)).sum();
                if let Binding::Let(definition) = *binding {
                    self.generics.extend(self.generic(definition.value, own).map(|it| (definition.var, it)));
                }
                size += own;
            }
            return size + self.visit(result);
        }
        let mut position = 0;
        expr.for_each_child(&mut |child| {
            size += if child.as_var().is_some() && self.takes_offset(expr, position) {
                1
            } else {
                self.visit(child)
            };
            position += 1;
        });
        size
    }

    fn takes_offset(&self, expr: Expr<'a>, position: usize) -> bool {
        match expr.kind {
            ExprKind::Primitive(Primitive::Select | Primitive::Update, _) => position % 2 == 1,
            // A variant's tag.
            ExprKind::Tuple([_, _]) => position == 0,
            ExprKind::Call(function, _) => {
                position > 0 && function.as_var().is_some_and(|var| self.generics.contains_key(&var))
            }
            _ => false,
        }
    }

    fn generic(&self, value: Expr<'a>, size: usize) -> Option<Generic<'a>> {
        let (function, is_memo) = match value.kind {
            ExprKind::Primitive(Primitive::Memo, &[function]) => (function, true),
            _ => (value, false),
        };
        let ExprKind::Lambda(params, body) = function.kind else { return None };
        (is_memo || is_value(body) && !params.iter().any(|param| self.data.contains(param)))
            .then(|| Generic { params, body, is_memo, size, instances: IndexMap::new(), is_needed: false })
    }
}

struct Copier<'a> {
    cx: Cx<'a>,
    generics: FxHashMap<Var<'a>, Generic<'a>>,
    /// What each variable of the input stands for in the copy that is being made.
    values: Table<Var<'a>, ExprKind<'a>>,
    budget: usize,
    copies: usize,
}

impl<'a> Copier<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let mut binders = FxHashMap::default();
        expr.for_each_binder(&mut |var| {
            let new = self.cx.object_var(var.name, var.shape);
            self.values.insert(var, ExprKind::Var(new));
            binders.insert(var, new);
        });
        let binder = |var| binders.get(&var).copied().unwrap_or(var);
        let kind = match expr.kind {
            ExprKind::Var(var) => {
                self.generics.entry(var).and_modify(|generic| generic.is_needed = true);
                self.values.get(&var).copied().unwrap_or(expr.kind)
            }
            ExprKind::Call(function, offsets) if let Some(instance) = self.instance(function, offsets) => {
                return instance;
            }
            ExprKind::Block(bindings, result) => {
                let (result, mut kept) = (self.expr(result), Vec::new());
                bindings.iter().rev().for_each(|&binding| self.binding(binding, &binder, &mut kept));
                return Builder::new(self.cx, expr.span).block(kept.into_iter().rev(), result);
            }
            kind => kind.map(self.cx, &binder, &mut |child| self.expr(child)),
        };
        expr.with_kind(self.cx, kind)
    }

    fn instance(&mut self, function: Expr<'a>, offsets: &[Expr<'a>]) -> Option<Expr<'a>> {
        let (var, build) = (function.as_var()?, Builder::new(self.cx, function.span));
        let generic = self.generics.get_mut(&var).filter(|generic| generic.params.len() == offsets.len())?;
        let constant = |offset: &Expr<'a>| match offset.as_var() {
            Some(var) => offset.with_kind(self.cx, *self.values.get(&var)?).as_offset(),
            None => offset.as_offset(),
        };
        let offsets: Vec<usize> = offsets.iter().map(constant).collect::<Option<_>>()?;
        if !generic.instances.contains_key(&offsets) {
            self.budget = self.budget.checked_sub(generic.size)?;
        }
        let instance = generic.instances.entry(offsets).or_insert_with_key(|offsets| {
            let suffix = offsets.iter().take(MOST_OFFSETS_IN_NAME).map(|offset| format!("_{offset}"));
            let name = self.cx.name(&format!("{}{}", var.name, String::from_iter(suffix)));
            self.cx.object_var(if var.name == Name::NONE { Name::NONE } else { name }, var.shape)
        });
        Some(if generic.is_memo { build.force(build.var(*instance)) } else { build.var(*instance) })
    }

    /// Adds what becomes of a binding to `kept`, which is in reverse order.
    fn binding(
        &mut self,
        binding: Binding<'a>,
        binder: &dyn Fn(Var<'a>) -> Var<'a>,
        kept: &mut Vec<Binding<'a>>,
    ) {
        if let Binding::Let(definition) = binding
            && let Some(generic) = self.generics.get_mut(&definition.var)
        {
            let (instances, is_needed) =
                (std::mem::take(&mut generic.instances), std::mem::take(&mut generic.is_needed));
            let (&mut Generic { params, body, is_memo, .. }, build) =
                (generic, Builder::new(self.cx, definition.value.span));
            self.copies += instances.len();
            for (offsets, var) in instances {
                for (&param, offset) in params.iter().zip(offsets) {
                    self.values.insert(param, build.offset_literal(offset).kind);
                }
                let value = self.expr(body);
                kept.push(Binding::Let(Definition {
                    var,
                    value: if is_memo { build.delay(value) } else { value },
                }));
            }
            if !is_needed {
                return;
            }
        }
        kept.push(binding.map(self.cx, binder, &mut |value| self.expr(value)));
    }
}
