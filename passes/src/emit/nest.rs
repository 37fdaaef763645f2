//! Puts temporaries that are used once back into expressions, so that the output reads as a person's would.
//!
//! Input and output: `object` under `Convention::Bare`, where reading a slot cannot fail; any other is left
//! alone. `let t = f(x); let u = t + 1; g(u)` becomes `g(f(x) + 1)`.
//!
//! A pure value moves to its use; any other moves only if it still runs in the same order. Nothing
//! moves into a function, a cell or a loop. Variables that have a name in the source stay, but for
//! objects that only one branch needs.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Binding, Builder, Convention, Definition, Expr, ExprKind, Program, Slot, Var};
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::uses::Uses;
use crate::objects::optimise::effects::{acts, is_suspension};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("nest", "put temporaries that are used once back into expressions", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    if program.dialect.convention != Convention::Bare {
        return program;
    }
    let mut plan = Plan {
        uses: Uses::of(program.body),
        labelled: FxHashSet::default(),
        conditional: FxHashSet::default(),
        moved: FxHashMap::default(),
    };
    program.body.walk(&mut |expr| {
        let ExprKind::Object(slots) = expr.kind else { return };
        let labelled = |slot: &Slot<'a>| slot.value.as_var().filter(|var| slot.key.label() == Some(var.name));
        plan.labelled.extend(slots.iter().filter_map(labelled));
    });
    find_conditional(program.body, 0, &mut FxHashMap::default(), &mut plan.conditional);
    plan.visit(program.body);
    session.count("temporaries nested", plan.moved.len());
    Program { body: plan.apply(session.cx, program.body), ..program }
}

struct Plan<'a> {
    uses: Uses<'a>,
    /// Variables in a slot of their own name, which loses nothing by holding the value itself.
    labelled: FxHashSet<Var<'a>>,
    /// Objects with a use in a branch that comes after them.
    conditional: FxHashSet<Var<'a>>,
    moved: FxHashMap<Var<'a>, Expr<'a>>,
}

/// `objects` has the number of branches around the definition of each.
fn find_conditional<'a>(
    expr: Expr<'a>,
    depth: usize,
    objects: &mut FxHashMap<Var<'a>, usize>,
    found: &mut FxHashSet<Var<'a>>,
) {
    found.extend(expr.as_var().filter(|var| objects.get(var).is_some_and(|&outer| outer < depth)));
    let definitions = expr.as_block().0.iter().flat_map(Binding::definitions);
    objects.extend(
        definitions
            .filter(|each| matches!(each.value.kind, ExprKind::Object(_)))
            .map(|each| (each.var, depth)),
    );
    let (branches, mut is_first) = (matches!(expr.kind, ExprKind::If(..) | ExprKind::Case(..)), true);
    expr.for_each_child(&mut |child| {
        let is_branch = branches && !std::mem::take(&mut is_first);
        find_conditional(child, depth + usize::from(is_branch), objects, found)
    });
}

impl<'a> Plan<'a> {
    /// Decides what moves inside `expr`, and says whether `expr` is pure.
    fn visit(&mut self, expr: Expr<'a>) -> bool {
        let ExprKind::Block(bindings, result) = expr.kind else {
            let mut children_are_pure = true;
            expr.for_each_child(&mut |child| children_are_pure &= self.visit(child));
            return is_suspension(expr) || children_are_pure && is_pure_step(expr);
        };
        // The latest impure definitions, each of which could yet move.
        let mut waiting: Vec<Definition<'a>> = Vec::new();
        let mut is_pure = true;
        for binding in bindings {
            let Binding::Let(definition) = *binding else {
                for each in binding.definitions() {
                    self.visit(each.value);
                }
                continue;
            };
            let stays_pure = self.visit(definition.value) & !self.absorb(definition.value, &mut waiting);
            let needs_name = definition.var.name != Name::NONE
                && !self.labelled.contains(&definition.var)
                && !self.conditional.contains(&definition.var);
            let is_movable = !needs_name && self.uses.get(definition.var).is_single();
            is_pure &= stays_pure;
            match (is_movable, stays_pure) {
                (true, true) => drop(self.moved.insert(definition.var, definition.value)),
                (true, false) => waiting.push(definition),
                (false, true) => {}
                (false, false) => waiting.clear(),
            }
        }
        self.absorb(result, &mut waiting);
        self.visit(result) && is_pure
    }

    /// Moves into `expr` those waiting definitions that it uses before doing anything else, and in their order.
    fn absorb(&mut self, expr: Expr<'a>, waiting: &mut Vec<Definition<'a>>) -> bool {
        let (mut leading, count) = (Vec::new(), waiting.len());
        if count > 0 {
            leading_variables(expr, &mut leading);
        }
        for var in leading.into_iter().rev() {
            self.moved.extend(waiting.pop_if(|last| last.var == var).map(|last| (var, last.value)));
        }
        waiting.len() < count
    }

    fn apply(&self, cx: Cx<'a>, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Var(var) => self.moved.get(&var).map_or(expr, |value| self.apply(cx, value)),
            ExprKind::Block(bindings, result) => {
                let stays = |binding: &&Binding<'a>| !matches!(binding, Binding::Let(it) if self.moved.contains_key(&it.var));
                let kept = expr
                    .with_kind(cx, ExprKind::Block(cx.list(bindings.iter().filter(stays).copied()), result));
                let (bindings, result) = kept.map_children(cx, &mut |child| self.apply(cx, child)).as_block();
                Builder::new(cx, expr.span).block(bindings.iter().copied(), result)
            }
            _ => expr.map_children(cx, &mut |child| self.apply(cx, child)),
        }
    }
}

/// Collects the variables that `expr` is sure to read before its first impure step. Says whether it has none.
fn leading_variables<'a>(expr: Expr<'a>, found: &mut Vec<Var<'a>>) -> bool {
    use ExprKind::*;
    match expr.kind {
        Var(var) => found.push(var),
        If(first, ..) | Case(first, _) | Map(first, _) | View(first, _) => {
            leading_variables(first, found);
            return false;
        }
        Block(..) | Fix(_) | Loop(_) => return false,
        _ if is_suspension(expr) => {}
        _ => {
            let mut is_pure = true;
            expr.for_each_child(&mut |child| is_pure = is_pure && leading_variables(child, found));
            return is_pure && is_pure_step(expr);
        }
    }
    true
}

/// Whether the node itself, its children apart, cannot fail and neither changes nor looks at any state.
fn is_pure_step(expr: Expr<'_>) -> bool {
    use ExprKind::*;
    match expr.kind {
        _ if acts(expr) => false,
        Primitive(primitive, _) => {
            use self::Primitive::{Array, Base, Length, Select};
            matches!(primitive, Base(..) | Array | Length | Select)
        }
        kind => matches!(
            kind,
            Var(_) | Literal(_) | Object(_) | Read(..) | IsCell(_) | Inject(..) | If(..) | Tuple(_)
        ),
    }
}
