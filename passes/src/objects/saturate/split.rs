//! Names the operands of a bound object, so that its definition can be shown to the e-graph at each use.
//!
//! ```text
//! let p = fresh({x = f(); y = g()})  =>  let a = f(); let b = g(); let p = fresh({x = a; y = b})
//! ```
//!
//! If no use gains by it, `tidy` puts the operands back.

use fiplus_ir::Name;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Loop, Shape, Slot, Var};
use fiplus_ir::types::Key;

use super::egraph::is_stores;
use super::knowledge::base_key;
use super::sink::{branches, map_continues};
use super::skeleton::{Skeleton, is_atom};

/// A definition with more slots and parts than this is not shown, since every use would pay for its size.
const WIDEST_DEFINITION: usize = 32;

impl<'a> Skeleton<'_, '_, 'a> {
    /// Gives the writer with which to define `var`.
    pub fn split(&mut self, kept: &mut Vec<Binding<'a>>, var: Var<'a>, writer: Expr<'a>) -> Expr<'a> {
        let uses = self.knowledge.uses.of(var);
        if uses.total > 0 && uses.reads + uses.copies == 0 {
            return writer;
        }
        if self.width(writer).is_none_or(|width| width > WIDEST_DEFINITION) {
            return writer;
        }
        let name = if matches!(writer.kind, ExprKind::Object([_])) { var.name } else { Name::NONE };
        let writer = self.name_operands(kept, var, name, writer);
        self.knowledge.contents.insert(var, writer);
        writer
    }

    /// Puts one box around branches that each give a base value, so that they need none of their own.
    pub fn box_once(&self, var: Var<'a>, value: Expr<'a>) -> Option<Expr<'a>> {
        let (build, key) = (Builder::new(self.cx, value.span), base_key(value.shape)?);
        let uses = self.knowledge.uses.of(var);
        let is_unused = uses.total == 0 && !self.knowledge.owners.contains_key(&var);
        (branches(value) && (is_unused || !uses.escapes())).then(|| boxed(build, key, build.read(value, key)))
    }

    /// How many slots and copies a writer has, if it is made of nothing else.
    fn width(&self, writer: Expr<'a>) -> Option<usize> {
        match writer.kind {
            ExprKind::Object(slots) => Some(slots.len()),
            ExprKind::Merge(parts) => parts.iter().map(|part| self.width(part)).sum(),
            ExprKind::Copy(_) | ExprKind::Pick(_) => Some(1),
            ExprKind::Tuple(operands) | ExprKind::Primitive(_, operands) if is_stores(writer) => {
                Some(operands.len())
            }
            _ => None,
        }
    }

    fn name_operands(
        &mut self,
        kept: &mut Vec<Binding<'a>>,
        owner: Var<'a>,
        name: Name<'a>,
        writer: Expr<'a>,
    ) -> Expr<'a> {
        writer.map_children(self.cx, &mut |operand| {
            if matches!(writer.kind, ExprKind::Merge(_)) {
                return self.name_operands(kept, owner, name, operand);
            }
            if is_atom(operand) {
                return operand;
            }
            let part = self.cx.object_var(name, operand.shape);
            self.knowledge.owners.insert(part, owner);
            self.define(kept, part, operand);
            self.replacements
                .get(&part)
                .copied()
                .unwrap_or_else(|| Builder::new(self.cx, operand.span).var(part))
        })
    }

    /// Passes a base value round a loop without its box, if the body does not need the box.
    ///
    /// ```text
    /// loop (i = a) => .. continue(b)  =>  loop (n = a.int) => let i = fresh({int = n}); .. continue(b.int)
    /// ```
    pub fn unbox_loop(&mut self, expr: Expr<'a>, inner: &Loop<'a>) -> Option<Expr<'a>> {
        let (cx, build) = (self.cx, Builder::new(self.cx, expr.span));
        let keys: Vec<_> = (inner.params.iter())
            .map(|param| {
                let uses = self.knowledge.uses.of(param.var);
                let needs_box = uses.total > uses.reads + uses.copies + uses.repeats;
                base_key(param.var.shape).filter(|_| !needs_box)
            })
            .collect();
        if keys.iter().all(Option::is_none) {
            return None;
        }
        let mut boxes = Vec::new();
        let params = cx.list(inner.params.iter().zip(&keys).map(|(&param, key)| {
            let Some(key) = *key else { return param };
            let var = cx.object_var(param.var.name, Shape::Slot(key));
            let value = boxed(build, key, build.var(var));
            boxes.push(Binding::Let(Definition { value, ..param }));
            Definition { var, value: build.read(param.value, key) }
        }));
        self.session.count("rule unbox-loop", boxes.len());
        let body = map_continues(cx, inner.body, &|position, argument| {
            keys[position].map_or(argument, |key| build.read(argument, key))
        });
        let body = build.block(boxes, body);
        Some(expr.with_kind(cx, ExprKind::Loop(cx.alloc(Loop { params, body, ..*inner }))))
    }
}

fn boxed<'a>(build: Builder<'a>, key: Key<'a>, value: Expr<'a>) -> Expr<'a> {
    let object = build.object([Slot { key, value }]);
    build.node(ExprKind::Fresh(object), object.shape)
}
