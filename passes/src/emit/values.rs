//! Turns an expression into a JavaScript expression, after whatever statements it needs.

use fiplus_ir::js::{self, Binary, StmtKind};
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Arm, Binding, Convention, Definition, Expr, ExprKind, Side, Slot, Var, late_slots};
use fiplus_ir::types::Base;
use fiplus_ir::{Name, Span};

use super::control::{Sink, Target, fits_expression};
use super::{Emitter, Objects, Source};

/// Engines parse by recursion, so a deeper operand goes into a temporary.
const DEEPEST_EXPRESSION: usize = 24;

pub(super) enum Evaluated<'a> {
    Inline(js::Expr<'a>),
    /// Statements have left the value in a new variable.
    Declared(Name<'a>),
}

/// Names the variable for a value that needs one.
pub(super) type Namer<'n, 'a, S = Objects<'a>> = &'n mut dyn FnMut(&mut Emitter<'a, S>) -> Name<'a>;

/// An IR whose expressions nest.
pub(super) trait Expressions<'a>: Source<'a> + Sized {
    type Expr: Copy;

    fn span(expr: Self::Expr) -> Span;

    fn evaluate(
        emitter: &mut Emitter<'a, Self>,
        expr: Self::Expr,
        namer: Namer<'_, 'a, Self>,
    ) -> Evaluated<'a>;

    /// Whether it compares values that are totally ordered. `NaN` is neither below nor above anything.
    fn is_ordered(condition: Self::Expr) -> bool;
}

impl<'a> Expressions<'a> for Objects<'a> {
    type Expr = Expr<'a>;

    fn span(expr: Expr<'a>) -> Span {
        expr.span
    }

    fn evaluate(emitter: &mut Emitter<'a>, expr: Expr<'a>, namer: Namer<'_, 'a>) -> Evaluated<'a> {
        emitter.evaluate(expr, namer)
    }

    fn is_ordered(condition: Expr<'a>) -> bool {
        matches!(condition.kind, ExprKind::Primitive(Primitive::Base(_, base), _) if base != Base::Double)
    }
}

impl<'a, S: Expressions<'a>> Emitter<'a, S> {
    pub(super) fn value(&mut self, expr: S::Expr) -> js::Expr<'a> {
        let depth = self.block.expression_depth;
        let is_too_deep = depth >= DEEPEST_EXPRESSION;
        self.block.expression_depth = if is_too_deep { 0 } else { depth + 1 };
        let evaluated = S::evaluate(self, expr, &mut |this| this.declare(Name::NONE));
        self.block.expression_depth = depth;
        match evaluated {
            Evaluated::Inline(value) if is_too_deep => self.share(value),
            Evaluated::Inline(value) => value,
            Evaluated::Declared(name) => self.at(S::span(expr)).var(name),
        }
    }

    /// Declares a variable that holds the value.
    pub(super) fn define(&mut self, var: S::Var, value: S::Expr) {
        let name = match S::evaluate(self, value, &mut |this| this.declare(S::name(var))) {
            Evaluated::Inline(value) => self.constant(S::name(var), value),
            Evaluated::Declared(name) => name,
        };
        self.names.bind(var, name);
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn evaluate(&mut self, expr: Expr<'a>, namer: Namer<'_, 'a>) -> Evaluated<'a> {
        use ExprKind::*;
        let js = self.at(expr.span);
        let has_destinations = self.source.convention == Convention::Destinations;
        Evaluated::Inline(match expr.kind {
            Var(var) => js.var(self.names.of(var)),
            Literal(literal) => super::primitives::literal(js, literal),
            Primitive(primitive, operands) => self.object_primitive(js, primitive, operands),

            Fresh(writer) if matches!(writer.kind, Object(_)) => return self.evaluate(writer, namer),
            Fresh(writer) => return self.fresh(writer, namer),
            Merge(_) | Pick(_) | Call(..) | AttributeCall(..) | Fix(_) | Copy(_) if has_destinations => {
                return self.fresh(expr, namer);
            }
            Object(slots) => self.object(js, slots),
            Read(object, key) => self.read(js, object, key),
            Merge(parts) => self.merge(js, parts),
            Pick(object) => self.pick(js, object, expr.shape),
            Copy(value) => self.merge(js, &[value]),
            // There is no such helper, so a schedule that leaves a coercion is reported as our fault.
            Coerce { .. } => js.global("$coercionThatWasNotLowered"),

            Lambda(params, body) => {
                self.function(js, body, |this| params.iter().map(|&var| this.bind(var)).collect())
            }
            AttributeLambda(var, body) => self.function(js, body, |this| vec![this.bind_attribute(var)]),
            Call(..) | AttributeCall(..) => self.call(expr, None),
            Delay(value) => {
                let compute = js.arrow([], self.block(|this| this.deliver(value, Target::RETURN)));
                js.construct("$Cell", [compute, self.names.site(expr.span)])
            }
            Force(cell) => js.call_global("$force", [self.value(cell)]),
            IsCell(slot) => js.binary(Binary::InstanceOf, self.value(slot), js.global("$Cell")),
            Inject(side, value) => {
                super::primitives::tagged(js, js.number(side == Side::Right), self.value(value))
            }
            Map(array, arm) => js.call(js.dot(self.value(array), "map"), [self.arm(js, arm)]),
            View(reference, &[read, write]) => {
                js.construct("$View", [self.value(reference), self.arm(js, read), self.arm(js, write)])
            }
            Fail(bottom) => js.call_global("$undefined", [self.value(bottom)]),
            Tuple(items) => js.array(self.operands(items.iter().copied())),

            Block(bindings, result) => {
                self.bindings(expr.span, bindings);
                return self.evaluate(result, namer);
            }
            Fix(arm) => return self.fix(js, arm, expr.shape, namer),
            If(condition, then, otherwise) if fits_expression(expr) => {
                return self.conditional(js, condition, [then, otherwise], namer);
            }
            If(..) | Case(..) | Loop(_) | Continue(..) => {
                let name = namer(self);
                self.push(expr.span, StmtKind::Let(name, None));
                self.deliver(expr, Target::new(Sink::Assign(name)));
                return Evaluated::Declared(name);
            }
        })
    }

    pub(super) fn bindings(&mut self, span: Span, bindings: &[Binding<'a>]) {
        for binding in bindings {
            match *binding {
                Binding::Let(Definition { var, value })
                    if var.name == Name::NONE && self.source.uses.get(var).count == 0 =>
                {
                    self.deliver(value, Target::new(Sink::Discard))
                }
                Binding::Let(Definition { var, value }) => self.define(var, value),
                Binding::Rec(group) => {
                    let names: Vec<Name<'a>> = group.iter().map(|each| self.bind(each.var)).collect();
                    let late = late_slots(group);
                    for (definition, name) in group.iter().zip(names) {
                        let definition = definition.without(self.cx, &late);
                        if let Evaluated::Inline(value) = self.evaluate(definition.value, &mut |_| name) {
                            self.push(value.span, StmtKind::Const(name, value));
                        }
                    }
                    self.fill_late(&late);
                }
                Binding::Attribute(index) => self.compute_keys(self.at(span), index),
            }
        }
    }

    pub(super) fn fill_late(&mut self, late: &[(Var<'a>, Slot<'a>)]) {
        for &(object, slot) in late {
            let js = self.at(slot.value.span);
            let place = js.member(js.var(self.names.of(object)), self.key(js, slot.key));
            let store = StmtKind::Assign(place, self.value(slot.value));
            self.push(js.span, store);
        }
    }

    /// J-Abs and J-TAbs: with destinations, a function takes its own as a last parameter.
    fn function(
        &mut self,
        js: js::Builder<'a>,
        body: Expr<'a>,
        bind_params: impl FnOnce(&mut Self) -> Vec<Name<'a>>,
    ) -> js::Expr<'a> {
        let (body, params) = self.nested(|this| {
            let (mut params, mut target) = (bind_params(this), Target::RETURN);
            if this.source.convention == Convention::Destinations {
                let destination = this.declare(Name::NONE);
                params.push(destination);
                target = Target::new(Sink::Write(destination));
            }
            this.deliver(body, target);
            params
        });
        js.arrow(params, self.cx.list(body))
    }

    /// A function that returns its value under every convention.
    fn arm(&mut self, js: js::Builder<'a>, arm: Arm<'a>) -> js::Expr<'a> {
        let (body, param) = self.nested(|this| {
            let param = this.bind(arm.var);
            this.deliver(arm.body, Target::RETURN);
            param
        });
        js.arrow([param], self.cx.list(body))
    }

    /// A-Arrow and A-All, for a `Call` or an `AttributeCall`.
    pub(super) fn call(&mut self, call: Expr<'a>, destination: Option<js::Expr<'a>>) -> js::Expr<'a> {
        let js = self.at(call.span);
        let attribute = match call.kind {
            ExprKind::AttributeCall(_, index) => Some(self.attribute(js, index)),
            _ => None,
        };
        let mut children = Vec::new();
        call.for_each_child(&mut |child| children.push(child));
        let operands = self.operands(children);
        js.call(operands[0], operands[1..].iter().copied().chain(attribute).chain(destination))
    }
}
