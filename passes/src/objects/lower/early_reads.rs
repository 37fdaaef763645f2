//! `early-reads`: `object` to `object` in which reading a plain value from an unfinished self fails.
//!
//! Self may be copied while it is being built, so its forwarder for a base value, array, reference or union is
//! a cell, which can end up in any object. In a program that has such a self, whatever takes those out forces:
//!
//! ```text
//! x[int]            =>  force x[int]
//! pick x: Int & R   =>  pick x: R , { int: force x[int] }
//! ```
//!
//! So it does in a unit that imports or exports, since another may have one. Other programs are left as they are.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Builder, Expr, ExprKind, Program, Slot};
use fiplus_ir::types::{Index, Key};

use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("early-reads", "check reads that may meet an unfinished self", Transform::Object(run))
        .takes(&[Form::EarlyReads])
        .gives(Form::Functional);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    program.dialect.early_reads = false;
    if !may_have_plain_self(program.body) {
        return program;
    }
    program.rewrite(session.cx, &mut |expr| {
        let b = Builder::new(session.cx, expr.span);
        match (expr.kind, expr.shape.index()) {
            // What is stored in an object that is built here has been forced.
            (ExprKind::Read(object, _), _) if matches!(object.kind, ExprKind::Object(_)) => expr,
            (ExprKind::Read(_, key), _) if key.is_eager() => b.force(expr),
            (ExprKind::Pick(source), Some(index)) if has_plain_key(index) => forcing_pick(b, source, index),
            _ => expr,
        }
    })
}

pub(super) fn may_have_plain_self(program: Expr<'_>) -> bool {
    let (mut plain_self, mut variable_self, mut plain_argument) = (false, false, false);
    program.walk(&mut |expr| match (expr.kind, expr.shape.index()) {
        (ExprKind::Fix(_), Some(index)) => {
            plain_self |= has_plain_key(index);
            variable_self |= index.keys.iter().any(|key| key.is_variable());
        }
        (ExprKind::AttributeCall(_, index), _) => plain_argument |= has_plain_key(index),
        (ExprKind::Continue(indices, _), _) => plain_argument |= indices.iter().copied().any(has_plain_key),
        (ExprKind::Primitive(Primitive::Import | Primitive::Export, _), _) => plain_self = true,
        _ => {}
    });
    plain_self || (variable_self && plain_argument)
}

fn has_plain_key(index: Index<'_>) -> bool {
    index.keys.iter().any(|key| key.is_eager())
}

fn forcing_pick<'a>(b: Builder<'a>, source: Expr<'a>, index: Index<'a>) -> Expr<'a> {
    let mut bindings = Vec::new();
    let source = b.share(&mut bindings, source);
    let (plain, rest): (Vec<Key<'a>>, Vec<Key<'a>>) = index.keys.iter().partition(|key| key.is_eager());
    let forced = b.object(plain.into_iter().map(|key| Slot { key, value: b.force(b.read(source, key)) }));
    let picked = (!rest.is_empty()).then(|| b.pick(source, b.cx.index_of_keys(rest)));
    b.block(bindings, b.merge(picked.into_iter().chain([forced])))
}
