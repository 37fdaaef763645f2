//! `unbox-loops`: a record that each round of a loop only reads and builds anew goes round as its fields.
//!
//! ```text
//! loop (s = a) .. s.x .. continue({ x = b, y = c })    =>  loop (x = a.x, y = a.y) .. x .. continue(b, c)
//! ```
//!
//! Any other use builds the record again. `simplify` then reads the fields from what is passed on.

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Loop, Program, Shape, Slot, Var};
use fiplus_ir::types::Key;
use rustc_hash::FxHashMap;

use super::flow::Flow;
use super::tails::{map_own_tails, own_tails, parts};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("unbox-loops", "pass a record round a loop as its fields", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

const MOST_FIELDS: usize = 16;

type Values<'a> = FxHashMap<Var<'a>, Expr<'a>>;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    let (mut values, mut records) = (Values::default(), FxHashMap::default());
    program.body.walk(&mut |expr| {
        let definitions = expr.as_block().0.iter().flat_map(Binding::definitions);
        let may_be_record = |each: &&Definition<'a>| {
            matches!(each.value.kind, ExprKind::Object(_) | ExprKind::If(..) | ExprKind::Case(..))
        };
        values.extend(definitions.filter(may_be_record).map(|each| (each.var, each.value)));
    });
    program.body.walk(&mut |expr| {
        let ExprKind::Loop(inner @ Loop { attributes: [], .. }) = expr.kind else { return };
        for (position, param) in inner.params.iter().enumerate() {
            records.extend(fields(inner, position, &values).map(|keys| (param.var, keys)));
        }
    });
    if records.is_empty() {
        return program;
    }
    // A cell has no fields to read.
    let flow = Flow::of(program.body);
    let cells = flow.cells(flow.delays.iter().map(|&(_, place)| place), &[]);
    records.retain(|&var, _| !cells.contains(flow.place(Builder::new(cx, program.body.span).var(var))));
    session.count("records", records.len());
    program.rewrite(cx, &mut |expr| match expr.kind {
        ExprKind::Loop(inner) if inner.params.iter().any(|param| records.contains_key(&param.var)) => {
            unbox(cx, expr, inner, &records)
        }
        _ => expr,
    })
}

/// The keys of a parameter, if every round builds a record of them or keeps the old one, and otherwise only reads it.
fn fields<'a>(inner: &Loop<'a>, position: usize, values: &Values<'a>) -> Option<Vec<Key<'a>>> {
    let var = inner.params[position].var;
    let value_of = |expr: Expr<'a>| expr.as_var().and_then(|var| values.get(&var).copied()).unwrap_or(expr);
    let (mut keys, mut kept) = (None::<Vec<Key<'a>>>, 0);
    for tail in own_tails(inner.body) {
        let ExprKind::Continue(_, arguments) = tail.kind else { continue };
        for next in own_tails(value_of(arguments.get(position)?)).into_iter().map(value_of) {
            match next.kind {
                ExprKind::Var(same) if same == var => kept += 1,
                ExprKind::Object(slots) if (1..=MOST_FIELDS).contains(&slots.len()) => {
                    let keys = keys.get_or_insert_with(|| slots.iter().map(|slot| slot.key).collect());
                    let is_known = |slot: &Slot<'a>| keys.contains(&slot.key) && !slot.key.ty.is_open;
                    (keys.len() == slots.len() && slots.iter().all(is_known)).then_some(())?;
                }
                _ => return None,
            }
        }
    }
    keys.filter(|_| whole_uses(inner.body, var).is_some_and(|uses| uses <= kept))
}

/// How often the code on the ways round uses the record other than to read it. `None` if there is no way round.
fn whole_uses<'a>(expr: Expr<'a>, record: Var<'a>) -> Option<usize> {
    let (before, later) = match expr.kind {
        ExprKind::Continue(_, arguments) => (arguments.to_vec(), 0),
        ExprKind::Loop(_) => return None,
        _ => {
            let (before, branches) = parts(expr);
            let uses = branches.into_iter().filter_map(|branch| whole_uses(branch, record));
            (before, uses.reduce(|a, b| a + b)?)
        }
    };
    let (mut uses, mut reads) = (later, 0);
    for step in before {
        step.walk(&mut |node| match node.kind {
            ExprKind::Read(object, _) => reads += usize::from(object.as_var() == Some(record)),
            _ => uses += usize::from(node.as_var() == Some(record)),
        });
    }
    Some(uses - reads)
}

fn unbox<'a>(
    cx: Cx<'a>,
    expr: Expr<'a>,
    inner: &Loop<'a>,
    records: &FxHashMap<Var<'a>, Vec<Key<'a>>>,
) -> Expr<'a> {
    // The values for the new parameters, after what must run first.
    let spread = |build: Builder<'a>, values: &mut dyn Iterator<Item = Expr<'a>>| {
        let (mut bindings, mut spread) = (Vec::new(), Vec::new());
        for (param, value) in inner.params.iter().zip(values) {
            let value = build.share(&mut bindings, value);
            match records.get(&param.var) {
                Some(keys) => spread.extend(keys.iter().map(|&key| build.read(value, key))),
                None => spread.push(value),
            }
        }
        (bindings, spread)
    };
    let build = Builder::new(cx, expr.span);
    let (mut vars, mut rebuilt) = (Vec::new(), FxHashMap::default());
    for &Definition { var, .. } in inner.params {
        let Some(keys) = records.get(&var) else {
            vars.push(var);
            continue;
        };
        let field = |&key: &Key<'a>| {
            let field = cx.object_var(key.label().unwrap_or(var.name), Shape::contents(cx, key));
            vars.push(field);
            Slot { key, value: build.var(field) }
        };
        rebuilt.insert(var, build.object(Vec::from_iter(keys.iter().map(field))));
    }
    let body = map_own_tails(cx, inner.body, &mut |tail| {
        let ExprKind::Continue(attributes, arguments) = tail.kind else { return tail };
        let build = Builder::new(cx, tail.span);
        let (bindings, arguments) = spread(build, &mut arguments.iter().copied());
        build.block(bindings, tail.with_kind(cx, ExprKind::Continue(attributes, cx.list(arguments))))
    });
    let body = body
        .rewrite(cx, &mut |node| node.as_var().and_then(|var| rebuilt.get(&var).copied()).unwrap_or(node));
    let (bindings, firsts) = spread(build, &mut inner.params.iter().map(|param| param.value));
    let params = cx.list(vars.into_iter().zip(firsts).map(|(var, value)| Definition { var, value }));
    build.block(bindings, expr.with_kind(cx, ExprKind::Loop(cx.alloc(Loop { params, body, ..*inner }))))
}
