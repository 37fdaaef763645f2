//! `float`: moves functions, objects and arrays that mention no local variable to the top level, where they
//! are made once, and where the engine sees a constant.
//!
//! ```text
//! newEmpty = \() -> { size = 0, at = \i -> 0 }    =>  at = \i -> 0; t = { size = 0, at }; newEmpty = \() -> t
//! ```

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Program, Var};
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashMap;

use super::effects::{binds_type, is_atom, is_suspension};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("float", "make constant functions and objects once", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    let mut floater = Floater {
        cx,
        locals: FxHashMap::default(),
        bound: 0,
        oldest: usize::MAX,
        floated: Vec::new(),
        owner: Name::NONE,
    };
    let (bindings, result) = program.body.as_block();
    let (mut top_level, mut count) = (Vec::new(), 0);
    for binding in bindings {
        let mut owners = binding.definitions().iter().map(|definition| definition.var.name);
        let binding = binding.map(cx, &|var| var, &mut |value| {
            floater.owner = owners.next().unwrap_or(Name::NONE);
            floater.visit(value, false)
        });
        count += floater.floated.len();
        let floated = floater.floated.drain(..);
        match binding {
            // What came out of a group may mention its members, and is only used once they all exist.
            Binding::Rec(group) => {
                let floated = floated.flat_map(|binding| binding.definitions().to_vec());
                top_level.push(Binding::Rec(cx.list(group.iter().copied().chain(floated))));
            }
            _ => top_level.extend(floated.chain([binding])),
        }
    }
    floater.owner = Name::NONE;
    let result = floater.visit(result, false);
    session.count("values floated", count + floater.floated.len());
    top_level.append(&mut floater.floated);
    Program { body: Builder::new(cx, program.body.span).block(top_level, result), ..program }
}

struct Floater<'a> {
    cx: Cx<'a>,
    /// Numbered in the order in which they are bound.
    locals: FxHashMap<Var<'a>, usize>,
    bound: usize,
    /// The least number of a variable that the code being visited has mentioned.
    oldest: usize,
    floated: Vec<Binding<'a>>,
    /// The top-level definition being visited.
    owner: Name<'a>,
}

impl<'a> Floater<'a> {
    /// `repeats` says whether the expression may run more than once.
    fn visit(&mut self, expr: Expr<'a>, repeats: bool) -> Expr<'a> {
        let build = Builder::new(self.cx, expr.span);
        let ExprKind::Block(bindings, result) = expr.kind else {
            let (value, is_closed) = self.watching(|this| this.inside(expr, repeats));
            if !(repeats && is_closed && is_constant(value)) {
                return value;
            }
            return self.float(value);
        };
        let mut kept = Vec::new();
        for binding in bindings {
            let (binding, is_closed) = self.watching(|this| {
                binding.definitions().iter().for_each(|definition| this.bind(definition.var));
                binding.map(this.cx, &|var| var, &mut |value| this.inside(value, repeats))
            });
            let definitions = binding.definitions();
            if repeats && is_closed && definitions.iter().all(|definition| is_constant(definition.value)) {
                definitions.iter().for_each(|definition| _ = self.locals.remove(&definition.var));
                let named = match binding {
                    Binding::Let(Definition { var, value }) if var.name == Name::NONE => {
                        Binding::Let(Definition { var, value: self.float(value) })
                    }
                    _ => binding,
                };
                self.floated.push(named);
            } else {
                kept.push(binding);
            }
        }
        let result = self.visit(result, repeats);
        build.block(kept, result)
    }

    fn float(&mut self, value: Expr<'a>) -> Expr<'a> {
        let var = self.cx.object_var(self.cx.name(&format!("{}Constant", self.owner)), value.shape);
        self.floated.push(Binding::Let(Definition { var, value }));
        Builder::new(self.cx, value.span).var(var)
    }

    /// Floats from inside an expression, but not the expression itself.
    fn inside(&mut self, expr: Expr<'a>, repeats: bool) -> Expr<'a> {
        match expr.kind {
            ExprKind::Block(..) => self.visit(expr, repeats),
            // Its keys belong to an instantiation.
            _ if binds_type(expr) => {
                expr.walk(&mut |inner| self.mention(inner));
                expr
            }
            kind => {
                self.mention(expr);
                expr.for_each_binder(&mut |var| self.bind(var));
                let repeats =
                    repeats || is_suspension(expr) || matches!(kind, ExprKind::Loop(_) | ExprKind::Map(..));
                expr.map_children(self.cx, &mut |child| self.visit(child, repeats))
            }
        }
    }

    fn bind(&mut self, var: Var<'a>) {
        self.locals.insert(var, self.bound);
        self.bound += 1;
    }

    fn mention(&mut self, expr: Expr<'a>) {
        if let Some(&number) = expr.as_var().and_then(|var| self.locals.get(&var)) {
            self.oldest = self.oldest.min(number);
        }
    }

    /// Also says whether `visit` mentioned only variables that it bound itself.
    fn watching<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let (outer, first) = (std::mem::replace(&mut self.oldest, usize::MAX), self.bound);
        let result = visit(self);
        let is_closed = self.oldest >= first;
        self.oldest = self.oldest.min(outer);
        (result, is_closed)
    }
}

fn is_constant(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Lambda(..) | ExprKind::Primitive(Primitive::Undefined, _) => true,
        // Such as an `undefined` field. Any other cell has to run again each time that it is made.
        ExprKind::Delay(body) => matches!(body.kind, ExprKind::Fail(bottom) if is_atom(bottom)),
        ExprKind::Object(slots) => !slots.is_empty() && slots.iter().all(|slot| is_atom(slot.value)),
        ExprKind::Inject(_, value) => is_atom(value),
        ExprKind::Primitive(Primitive::Array, items) | ExprKind::Tuple(items) => {
            !items.is_empty() && items.iter().all(|item| is_atom(item))
        }
        _ => false,
    }
}
