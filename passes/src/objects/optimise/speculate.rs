//! `speculate`: runs a lazy field at once whenever a test at run time shows that it is cheap and cannot fail.
//! It takes the fields that `strict-fields` could not be sure of, such as the text of a document.
//!
//! ```text
//! delay (force a.text ++ force b.text)
//! =>
//! if a.text and b.text are short strings, not cells then a.text ++ b.text else delay (..)
//! ```

use fiplus_ir::Cx;
use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::object::{Binding, Builder, Expr, ExprKind, Program, Shape, Var};
use fiplus_ir::types::{Base, Key};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cell_tests::CellTests;
use super::copy::copy;
use super::effects::{is_atom, is_cheap, is_suspension};
use super::flow::Flow;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "speculate",
    "run a lazy field at once when a test shows that it is cheap",
    Transform::Object(run),
)
.optional()
.takes(&[Form::Bare]);

const MOST_WORK: usize = 100;
const MOST_TESTS: usize = 12;
/// With [`MOST_WORK`], this keeps a joined string far below any engine's longest.
const LONGEST_STRING: i32 = 1 << 16;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut speculator = Speculator {
        cx: session.cx,
        tests: CellTests::of(program.body),
        selves: selves(session.cx, program.body),
        count: 0,
    };
    let body = speculator.rewrite(program.body, false);
    session.count("fields tried early", speculator.count);
    Program { body, ..program }
}

/// The variables that may hold a self with forwarders. Its slots are all cells, so a test would never pass.
fn selves<'a>(cx: Cx<'a>, program: Expr<'a>) -> FxHashSet<Var<'a>> {
    let mut roots = Vec::new();
    program.walk(&mut |expr| {
        let ExprKind::Fix(arm) = expr.kind else { return };
        roots.push(Builder::new(cx, expr.span).var(arm.var));
    });
    let mut found = FxHashSet::default();
    if !roots.is_empty() {
        let flow = Flow::of(program);
        let roots = roots.into_iter().map(|this| flow.place(this)).collect();
        let reached = flow.classes.reach(roots, flow.classes.moves.iter().copied());
        program.walk(&mut |expr| found.extend(expr.as_var().filter(|_| reached.contains(flow.place(expr)))));
    }
    found
}

struct Speculator<'a> {
    cx: Cx<'a>,
    tests: CellTests,
    selves: FxHashSet<Var<'a>>,
    count: usize,
}

impl<'a> Speculator<'a> {
    /// The cells that a recursive group makes may mention members that do not exist yet.
    fn rewrite(&mut self, expr: Expr<'a>, in_group: bool) -> Expr<'a> {
        let cx = self.cx;
        match expr.kind {
            ExprKind::Delay(body)
                if !in_group
                    && !self.tests.may_ask(expr)
                    && let Some(guards) = guards(body)
                    && !guards.iter().any(|guard| self.selves.contains(&guard.path().0)) =>
            {
                self.count += 1;
                let build = Builder::new(cx, expr.span);
                let unforced =
                    &mut |node: Expr<'a>| if let ExprKind::Force(value) = node.kind { value } else { node };
                let eager = copy(cx, body).rewrite(cx, unforced);
                let either = |first, second| {
                    build.node(ExprKind::If(first, build.literal(Literal::Bool(true)), second), first.shape)
                };
                match guards.iter().map(|guard| guard.fails(build)).reduce(either) {
                    Some(must_wait) => build.node(ExprKind::If(must_wait, expr, eager), expr.shape),
                    None => eager,
                }
            }
            ExprKind::Block(bindings, result) => {
                let bindings = cx.list(bindings.iter().map(|binding| {
                    let in_group = in_group || matches!(binding, Binding::Rec(_));
                    binding.map(cx, &|var| var, &mut |value| self.rewrite(value, in_group))
                }));
                expr.with_kind(cx, ExprKind::Block(bindings, self.rewrite(result, in_group)))
            }
            _ => expr.map_children(cx, &mut |child| self.rewrite(child, in_group && !is_suspension(expr))),
        }
    }
}

/// A variable from outside the field, and the slots to read from it in turn.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Path<'a>(Var<'a>, Vec<Key<'a>>);

#[derive(PartialEq, Eq, Hash)]
enum Guard<'a> {
    NoCell(Path<'a>),
    NotZero(Path<'a>),
    Short(Path<'a>),
}

impl<'a> Guard<'a> {
    fn path(&self) -> &Path<'a> {
        let (Guard::NoCell(path) | Guard::NotZero(path) | Guard::Short(path)) = self;
        path
    }

    fn fails(&self, build: Builder<'a>) -> Expr<'a> {
        let path = self.path();
        let value = path.1.iter().fold(build.var(path.0), |object, &key| build.read(object, key));
        let slot = |base| Shape::Slot(build.cx.base_key(base));
        let apply = |primitive, operands: &[Expr<'a>], base| {
            build.node(ExprKind::Primitive(primitive, build.cx.list(operands.iter().copied())), slot(base))
        };
        let compare = |operator, left, right| {
            apply(
                Primitive::Base(operator, Base::Int),
                &[left, build.literal(Literal::Int(right))],
                Base::Bool,
            )
        };
        match self {
            Guard::NoCell(_) => build.node(ExprKind::IsCell(value), slot(Base::Bool)),
            Guard::NotZero(_) => compare(Operator::Equal, value, 0),
            Guard::Short(_) => {
                compare(Operator::Greater, apply(Primitive::Length, &[value], Base::Int), LONGEST_STRING)
            }
        }
    }
}

/// The tests under which a field is cheap, in an order in which each makes the next safe.
fn guards(body: Expr<'_>) -> Option<IndexSet<Guard<'_>>> {
    let mut trial = Trial { locals: FxHashMap::default(), guards: IndexSet::new(), work: 0 };
    trial.visit(body)?;
    (trial.guards.len() <= MOST_TESTS).then_some(trial.guards)
}

struct Trial<'a> {
    /// The field's own variables, with the values of those that have one.
    locals: FxHashMap<Var<'a>, Option<Expr<'a>>>,
    guards: IndexSet<Guard<'a>>,
    work: usize,
}

impl<'a> Trial<'a> {
    fn visit(&mut self, expr: Expr<'a>) -> Option<()> {
        if is_atom(expr) {
            return Some(());
        }
        self.spend().filter(|()| !is_suspension(expr))?;
        expr.for_each_binder(&mut |var| _ = self.locals.insert(var, None));
        for binding in expr.as_block().0 {
            let Binding::Let(definition) = binding else { return None };
            self.locals.insert(definition.var, Some(definition.value));
        }
        let mut outcome = Some(());
        expr.for_each_child(&mut |child| outcome = outcome.and_then(|()| self.visit(child)));
        outcome?;
        match expr.kind {
            _ if is_cheap(expr) => {}
            ExprKind::Force(cell) => _ = self.guards.insert(Guard::NoCell(self.path(cell)?)),
            ExprKind::Primitive(Primitive::Base(Operator::Concat, _), _) => self.bound_length(expr)?,
            ExprKind::Primitive(
                Primitive::Base(Operator::Divide | Operator::Remainder, _),
                &[_, divisor],
            ) => {
                self.guards.insert(Guard::NotZero(self.path(divisor)?));
            }
            _ => return None,
        }
        Some(())
    }

    fn spend(&mut self) -> Option<()> {
        self.work += 1;
        (self.work <= MOST_WORK).then_some(())
    }

    fn path(&self, expr: Expr<'a>) -> Option<Path<'a>> {
        match expr.kind {
            ExprKind::Var(var) => {
                self.locals.get(&var).map_or(Some(Path(var, Vec::new())), |value| self.path((*value)?))
            }
            ExprKind::Force(value) => self.path(value),
            ExprKind::Read(object, key) if !key.ty.is_open => {
                self.path(object).map(|Path(var, keys)| Path(var, [keys, vec![key]].concat()))
            }
            _ => None,
        }
    }

    /// Asks that every string that goes into this one be short.
    fn bound_length(&mut self, string: Expr<'a>) -> Option<()> {
        if let Some(path) = self.path(string) {
            self.guards.insert(Guard::Short(path));
            return Some(());
        }
        match string.kind {
            ExprKind::Literal(_) => Some(()),
            ExprKind::Primitive(Primitive::Base(Operator::ToString, base), _) => {
                (base != Base::String).then_some(())
            }
            ExprKind::Var(var) => self.bound_length((*self.locals.get(&var)?)?),
            ExprKind::Block(_, result) => self.bound_length(result),
            ExprKind::Primitive(Primitive::Base(Operator::Concat, _), &[a, b]) | ExprKind::If(_, a, b) => {
                self.spend().and_then(|()| self.bound_length(a)).and_then(|()| self.bound_length(b))
            }
            _ => None,
        }
    }
}
