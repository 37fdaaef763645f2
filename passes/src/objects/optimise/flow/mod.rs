//! Where values can go in the whole program, by unification, in nearly linear time.
//!
//! Places between which a value can move are one class. A pass may change how a class is represented if it
//! changes every operation on the class alike, and the class does not escape to code that it cannot see into.

mod classes;

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Arm, Binding, Definition, Expr, ExprKind, Shape, Side, Table, Var};
use fiplus_ir::types::TypeKind;
use rustc_hash::FxHashSet;

pub(super) use self::classes::{Classes, Part, Place, Places};

#[derive(Default)]
pub(super) struct Flow<'a> {
    pub classes: Classes<'a>,
    /// Every part of an escaping class: unseen code may read it, or put anything there.
    pub exposed: Vec<Place>,
    /// The `Delay`s, with their places.
    pub delays: Vec<(Expr<'a>, Place)>,
    /// Other places at which cells appear.
    pub forwarders: Vec<Place>,
    /// Places whose values are asked whether they are cells, or are the value of a cell.
    pub forced: Vec<Place>,
    /// The places of selves, whose forwarders are made for the keys of their shapes.
    pub selves: Vec<Place>,
    escaping: FxHashSet<Place>,
    vars: Table<Var<'a>, Place>,
    exprs: Table<Expr<'a>, Place>,
    loop_params: &'a [Definition<'a>],
}

impl<'a> Flow<'a> {
    pub fn of(program: Expr<'a>) -> Self {
        let mut flow = Flow::default();
        let result = flow.visit(program);
        flow.classes.flatten();
        let mut pending: Vec<Place> = flow.escaping.drain().chain([result]).collect();
        while let Some(place) = pending.pop() {
            if flow.escaping.insert(flow.classes.class(place)) {
                pending.extend(flow.classes.parts(place).map(|(_, part)| part));
                flow.exposed.extend(flow.classes.parts(place).map(|(_, part)| part));
            }
        }
        flow
    }

    /// The place of a node of the analysed program.
    pub fn place(&self, expr: Expr<'a>) -> Place {
        match expr.kind {
            ExprKind::Var(var) => self.vars[&var],
            _ => self.exprs[&expr],
        }
    }

    pub fn class(&self, expr: Expr<'a>) -> Place {
        self.classes.class(self.place(expr))
    }

    pub fn escapes(&self, place: Place) -> bool {
        self.escaping.contains(&self.classes.class(place))
    }

    /// The places that can hold a cell, if only `delays` make cells and `also` are further moves.
    pub fn cells(&self, delays: impl Iterator<Item = Place>, also: &[(Place, Place)]) -> Places {
        let sources = delays.chain(self.forwarders.iter().chain(&self.exposed).copied()).collect();
        self.classes.reach(sources, self.classes.moves.iter().chain(also).copied())
    }

    fn var(&mut self, var: Var<'a>) -> Place {
        *self.vars.slot(var).get_or_insert_with(|| self.classes.place())
    }

    fn visit(&mut self, expr: Expr<'a>) -> Place {
        if let ExprKind::Var(var) = expr.kind {
            return self.var(var);
        }
        // A node that occurs twice has one place.
        let here = *self.exprs.slot(expr).get_or_insert_with(|| self.classes.place());
        match expr.kind {
            ExprKind::Var(_) | ExprKind::Literal(_) => {}
            ExprKind::Primitive(primitive, operands) => self.primitive(here, primitive, operands),
            ExprKind::Object(slots) => {
                for slot in slots {
                    self.store(slot.value, here, Part::Field(slot.key));
                    self.escaping.extend(slot.key.ty.is_open.then_some(here));
                }
            }
            ExprKind::Read(object, key) => {
                let object = self.visit(object);
                self.load(object, Part::Field(key), here);
                self.escaping.extend(key.ty.is_open.then_some(object));
            }
            ExprKind::Lambda(params, body) => {
                for (position, &param) in params.iter().enumerate() {
                    let param = self.var(param);
                    self.load(here, Part::Param(position), param);
                }
                self.store(body, here, Part::Result);
            }
            ExprKind::AttributeLambda(_, body) => self.store(body, here, Part::Result),
            ExprKind::Call(function, arguments) => {
                let function = self.visit(function);
                for (position, argument) in arguments.iter().enumerate() {
                    self.store(argument, function, Part::Param(position));
                }
                self.load(function, Part::Result, here);
            }
            ExprKind::AttributeCall(function, _) => {
                let function = self.visit(function);
                self.load(function, Part::Result, here);
            }
            ExprKind::Delay(operand) | ExprKind::Force(operand) => {
                let operand = self.visit(operand);
                self.classes.join(operand, here);
                self.forced.push(here);
                self.delays.extend(matches!(expr.kind, ExprKind::Delay(_)).then_some((expr, here)));
            }
            ExprKind::IsCell(operand) => {
                let operand = self.visit(operand);
                self.forced.push(operand);
            }
            ExprKind::Inject(side, value) => self.store(value, here, Part::Alternative(side)),
            ExprKind::Case(union, arms) => {
                let union = self.visit(union);
                for (side, arm) in [Side::Left, Side::Right].into_iter().zip(arms) {
                    let var = self.var(arm.var);
                    self.load(union, Part::Alternative(side), var);
                    self.send(arm.body, here);
                }
            }
            ExprKind::Map(array, arm) => {
                let array = self.visit(array);
                self.convert(array, arm, here);
            }
            ExprKind::View(reference, [read, write]) => {
                let reference = self.visit(reference);
                self.convert(reference, *read, here);
                self.convert(here, *write, reference);
            }
            ExprKind::Fail(bottom) => _ = self.visit(bottom),
            ExprKind::If(condition, then, otherwise) => {
                self.visit(condition);
                [then, otherwise].into_iter().for_each(|branch| self.send(branch, here));
            }
            ExprKind::Block(bindings, result) => {
                self.define(bindings.iter().flat_map(Binding::definitions));
                self.send(result, here);
            }
            ExprKind::Fix(arm) => self.fix(here, expr.shape, arm),
            ExprKind::Loop(inner) => {
                self.define(inner.params.iter());
                let outer = std::mem::replace(&mut self.loop_params, inner.params);
                self.send(inner.body, here);
                self.loop_params = outer;
            }
            ExprKind::Continue(_, arguments) => {
                for (param, argument) in self.loop_params.iter().zip(arguments) {
                    let param = self.var(param.var);
                    self.send(argument, param);
                }
            }
            ExprKind::Tuple(items) => {
                items.iter().enumerate().for_each(|(offset, item)| self.store(item, here, Part::Item(offset)))
            }
            // Operations on keys that are only known at run time.
            _ => {
                self.escaping.insert(here);
                expr.for_each_child(&mut |operand| {
                    let operand = self.visit(operand);
                    self.escaping.insert(operand);
                });
            }
        }
        here
    }

    fn primitive(&mut self, here: Place, primitive: Primitive, operands: &[Expr<'a>]) {
        match (primitive, operands) {
            (Primitive::Array | Primitive::NewRef, _) => {
                operands.iter().for_each(|element| self.store(element, here, Part::Element));
            }
            (Primitive::Append | Primitive::Extend | Primitive::Fill, _) => {
                operands.iter().for_each(|array| self.send(array, here))
            }
            (Primitive::Element | Primitive::Deref, [container, index @ ..]) => {
                let container = self.visit(container);
                self.load(container, Part::Element, here);
                index.iter().for_each(|index| _ = self.visit(index));
            }
            (Primitive::Assign, [reference, value]) => {
                let reference = self.visit(reference);
                self.store(value, reference, Part::Element);
            }
            (Primitive::Select, [tuple, offset]) => {
                let tuple = self.visit(tuple);
                let part = self.item(tuple, offset);
                self.load(tuple, part, here);
            }
            (Primitive::Update, [tuple, changes @ ..]) => {
                self.send(tuple, here);
                for [offset, value] in changes.as_chunks().0 {
                    let part = self.item(here, offset);
                    self.store(value, here, part);
                }
            }
            (Primitive::Memo, [function]) => {
                self.send(function, here);
                self.escaping.insert(here);
            }
            _ => operands.iter().for_each(|operand| _ = self.visit(operand)),
        }
    }

    /// An offset that is only known at run time may be that of any item, so they all escape.
    fn item(&mut self, tuple: Place, offset: Expr<'a>) -> Part<'a> {
        self.visit(offset);
        self.escaping.extend(offset.as_offset().is_none().then_some(tuple));
        Part::Item(offset.as_offset().unwrap_or(0))
    }

    fn fix(&mut self, here: Place, shape: Shape<'a>, arm: Arm<'a>) {
        let var = self.var(arm.var);
        self.send(arm.body, here);
        self.classes.flow(here, var);
        self.selves.push(here);
        for &key in shape.index().map_or(&[][..], |index| index.keys) {
            let field = self.classes.part(here, Part::Field(key));
            match key.ty.kind {
                _ if key.ty.is_open => _ = self.escaping.insert(here),
                TypeKind::Arrow { .. } | TypeKind::Forall { .. } | TypeKind::Bot => {
                    _ = self.escaping.insert(field)
                }
                _ => self.forwarders.push(field),
            }
        }
    }

    fn define<'d>(&mut self, definitions: impl Iterator<Item = &'d Definition<'a>>)
    where
        'a: 'd,
    {
        for definition in definitions {
            let var = self.var(definition.var);
            self.send(definition.value, var);
        }
    }

    /// The elements of `to` are what the arm makes of those of `from`.
    fn convert(&mut self, from: Place, arm: Arm<'a>, to: Place) {
        let var = self.var(arm.var);
        self.load(from, Part::Element, var);
        self.store(arm.body, to, Part::Element);
    }

    fn send(&mut self, value: Expr<'a>, to: Place) {
        let from = self.visit(value);
        self.classes.flow(from, to);
    }

    fn store(&mut self, value: Expr<'a>, whole: Place, part: Part<'a>) {
        let part = self.classes.part(whole, part);
        self.send(value, part);
    }

    fn load(&mut self, whole: Place, part: Part<'a>, to: Place) {
        let part = self.classes.part(whole, part);
        self.classes.flow(part, to);
    }
}
