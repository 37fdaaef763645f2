//! `simplify`: one walk that does at compile time whatever is known there. It reads from known objects, calls
//! known functions ([`inline`]), forces known cells ([`cells`]) and folds constants ([`fold`]). Composing
//! traits and fusing coercions are no more than this.
//!
//! The output is in A-normal form, with new binders. Inlining simplifies output again, so the same code serves
//! for both, with one [`Frame`] of renamings for each copy in progress.

mod cells;
mod fold;
mod groups;
mod inline;
mod loops;
mod names;
mod scope;
mod tuples;
mod uses;

use fiplus_ir::literal::{Literal, Primitive};
use fiplus_ir::object::{Arm, Binding, Definition, Expr, ExprKind, Program, Side, Slot, Table, Var};
use fiplus_ir::types::Key;
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashMap;

use self::inline::Inliner;
use self::names::Names;
use self::scope::{Fact, Known, Scope};
use self::uses::Uses;
use super::cell_tests::CellTests;
use super::effects::is_suspension;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("simplify", "inline, read known objects and fold constants", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let (mut uses, mut size) = (Uses::default(), 0);
    program.body.walk(&mut |expr| {
        uses.add_operands(expr);
        size += 1;
    });
    let mut simplifier = Simplifier {
        cx: session.cx,
        uses,
        frame: Frame::default(),
        known: Table::default(),
        scope: Scope::default(),
        inliner: Inliner::for_size(size),
        names: Names::default(),
        cell_tests: CellTests::of(program.body),
        varying: Vec::new(),
    };
    let body = simplifier.branch(program.body, Demand::Opaque);
    session.count("calls inlined", simplifier.inliner.inlined);
    Program { body: simplifier.apply_names(body), ..program }
}

/// What each variable of the input stands for.
type Frame<'a> = FxHashMap<Var<'a>, Operand<'a>>;

#[derive(Clone, Copy)]
struct Operand<'a> {
    atom: Expr<'a>,
    /// Whether nothing else refers to the value.
    is_sole: bool,
}

/// What the context does with a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand<'a> {
    Opaque,
    TakenApart,
    /// It is the finished value of this self.
    Finishes(Var<'a>),
}

struct Simplifier<'a> {
    cx: Cx<'a>,
    uses: Uses<'a>,
    frame: Frame<'a>,
    known: Table<Var<'a>, Known<'a>>,
    scope: Scope<'a>,
    inliner: Inliner<'a>,
    names: Names<'a>,
    cell_tests: CellTests,
    /// The positions of the innermost loop's parameters that stay parameters.
    varying: Vec<usize>,
}

impl<'a> Simplifier<'a> {
    /// Gives one operation on atoms, and adds whatever must run first to the open block.
    fn simplify(&mut self, expr: Expr<'a>, demand: Demand<'a>) -> Expr<'a> {
        let cx = self.cx;
        let kind = match expr.kind {
            ExprKind::Var(_) => return self.lookup(expr).atom,
            ExprKind::Literal(_) | ExprKind::Object([]) => return expr,
            ExprKind::Block(bindings, result) => {
                bindings.iter().for_each(|binding| self.binding(*binding));
                return self.simplify(result, demand);
            }
            ExprKind::Primitive(Primitive::Select, &[tuple, offset]) => {
                return self.select(expr, tuple, offset);
            }
            ExprKind::Primitive(Primitive::Update, [tuple, changes @ ..]) => {
                return self.update(expr, tuple, changes);
            }
            ExprKind::Primitive(primitive, operands) => {
                let operands = self.atoms(operands);
                return self.fold(expr, primitive, operands);
            }
            ExprKind::Object(slots) => return self.object(expr, slots),
            ExprKind::Read(object, key) => return self.read(expr, object, key),
            ExprKind::Lambda(..) => return self.function(expr),
            ExprKind::Call(function, arguments) => return self.call(expr, function, arguments, demand),
            ExprKind::Delay(body) => return self.delay(expr, body),
            ExprKind::Force(cell) => return self.force(expr, cell, demand),
            ExprKind::IsCell(operand) => return self.is_cell(expr, operand),
            ExprKind::If(condition, then, otherwise) => {
                return self.choose(expr, condition, [then, otherwise], demand);
            }
            ExprKind::Case(union, arms) => return self.case(expr, union, arms, demand),
            ExprKind::AttributeLambda(var, body) => ExprKind::AttributeLambda(var, self.body(body)),
            ExprKind::Map(array, arm) => match (self.atom(array), self.conversion(arm)) {
                (array, arm) if is_identity(arm) => return array,
                (array, _) if self.elements(array).is_some_and(<[_]>::is_empty) => return array,
                (array, arm) => ExprKind::Map(array, arm),
            },
            ExprKind::View(reference, arms) => {
                match (self.atom(reference), arms.map(|arm| self.conversion(arm))) {
                    (reference, arms) if arms.into_iter().all(is_identity) => return reference,
                    (reference, arms) => ExprKind::View(reference, cx.alloc(arms)),
                }
            }
            ExprKind::Fix(arm) => {
                let var = self.rename(arm.var);
                self.scope.selves.insert(var, self.scope.position.region);
                let body = self.open(|this| this.simplify(arm.body, Demand::Finishes(var)));
                if self.uses.of(var).count == 0 && !has_operand(body.result, var) {
                    return self.splice(body);
                }
                ExprKind::Fix(Arm { var, body: self.seal(body) })
            }
            ExprKind::Loop(inner) => self.repeat(inner),
            ExprKind::Continue(attributes, arguments) => self.go_round(attributes, arguments),
            kind => kind.map(cx, &|var| var, &mut |operand| self.atom(operand)),
        };
        expr.with_kind(cx, kind)
    }

    fn binding(&mut self, binding: Binding<'a>) {
        match binding {
            Binding::Let(Definition { var, value }) => {
                let usage = self.uses.of(var);
                let demand = if usage.is_taken_apart { Demand::TakenApart } else { Demand::Opaque };
                let Operand { atom, is_sole } = self.operand(value, var.name, demand);
                self.suggest(atom, var.name);
                self.frame.insert(var, Operand { atom, is_sole: is_sole && usage.count == 1 });
            }
            Binding::Rec(group) => self.group(group),
            Binding::Attribute(_) => self.scope.bindings.push(binding),
        }
    }

    fn operand(&mut self, expr: Expr<'a>, name: Name<'a>, demand: Demand<'a>) -> Operand<'a> {
        if expr.as_var().is_some() {
            return self.lookup(expr);
        }
        let value = self.simplify(expr, demand);
        Operand { atom: self.bind(name, value), is_sole: is_suspension(value) }
    }

    fn atom(&mut self, expr: Expr<'a>) -> Expr<'a> {
        self.operand(expr, Name::NONE, Demand::Opaque).atom
    }

    fn atoms(&mut self, exprs: &[Expr<'a>]) -> &'a [Expr<'a>] {
        self.cx.list(exprs.iter().map(|expr| self.atom(expr)))
    }

    fn object(&mut self, expr: Expr<'a>, slots: &[Slot<'a>]) -> Expr<'a> {
        let slots = self.cx.list(slots.iter().map(|slot| {
            let value = self.atom(slot.value);
            if self.value_of(value).is_some() {
                self.suggest(value, slot.key.label().unwrap_or(Name::NONE));
            }
            Slot { value, ..*slot }
        }));
        self.copied_object(slots).unwrap_or_else(|| expr.with_kind(self.cx, ExprKind::Object(slots)))
    }

    /// The object that all these slots were read from. A wrapper is kept, for `unwrap` to remove.
    fn copied_object(&self, slots: &[Slot<'a>]) -> Option<Expr<'a>> {
        let source = |slot: &Slot<'a>| match self.value_of(slot.value)?.kind {
            ExprKind::Read(object, key) if key == slot.key && !key.ty.is_open => Some(object),
            _ => None,
        };
        let [first, rest @ ..] = slots else { return None };
        let object = source(first).filter(|_| !rest.is_empty())?;
        rest.iter()
            .all(|slot| source(slot).is_some_and(|other| other.as_var() == object.as_var()))
            .then_some(object)
    }

    fn read(&mut self, expr: Expr<'a>, object: Expr<'a>, key: Key<'a>) -> Expr<'a> {
        let object = self.operand(object, Name::NONE, Demand::TakenApart).atom;
        match object.as_var().and_then(|var| self.scope.recall(Fact::Slot(var, key))) {
            Some(value) => value,
            None => expr.with_kind(self.cx, ExprKind::Read(object, key)),
        }
    }

    fn choose(
        &mut self,
        expr: Expr<'a>,
        condition: Expr<'a>,
        branches: [Expr<'a>; 2],
        demand: Demand<'a>,
    ) -> Expr<'a> {
        let condition = self.atom(condition);
        if let ExprKind::Literal(Literal::Bool(holds)) = condition.kind {
            return self.simplify(branches[usize::from(!holds)], demand);
        }
        let [then, otherwise] = branches.map(|branch| self.branch(branch, Demand::Opaque));
        match (then.kind, otherwise.kind) {
            (ExprKind::Literal(Literal::Bool(true)), ExprKind::Literal(Literal::Bool(false))) => condition,
            _ => expr.with_kind(self.cx, ExprKind::If(condition, then, otherwise)),
        }
    }

    fn case(&mut self, expr: Expr<'a>, union: Expr<'a>, arms: &[Arm<'a>; 2], demand: Demand<'a>) -> Expr<'a> {
        let union = self.operand(union, Name::NONE, Demand::TakenApart).atom;
        if let Some(ExprKind::Inject(side, atom)) = self.value_of(union).map(|value| value.kind) {
            let arm = arms[usize::from(side == Side::Right)];
            self.frame.insert(arm.var, Operand { atom, is_sole: false });
            return self.simplify(arm.body, demand);
        }
        let arms =
            arms.map(|arm| Arm { var: self.rename(arm.var), body: self.branch(arm.body, Demand::Opaque) });
        let rebuilds = |arm: Arm<'a>, side| matches!(arm.body.kind, ExprKind::Inject(to, body) if to == side && is_identity(Arm { body, ..arm }));
        if rebuilds(arms[0], Side::Left) && rebuilds(arms[1], Side::Right) {
            return union;
        }
        expr.with_kind(self.cx, ExprKind::Case(union, self.cx.alloc(arms)))
    }

    fn conversion(&mut self, arm: Arm<'a>) -> Arm<'a> {
        Arm { var: self.rename(arm.var), body: self.body(arm.body) }
    }
}

fn is_identity(arm: Arm<'_>) -> bool {
    arm.body.as_var() == Some(arm.var)
}

fn has_operand<'a>(expr: Expr<'a>, var: Var<'a>) -> bool {
    let mut found = expr.as_var() == Some(var);
    expr.for_each_child(&mut |operand| found |= operand.as_var() == Some(var));
    found
}
