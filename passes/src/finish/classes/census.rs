//! How a piece of JavaScript uses each name and each key.

use fiplus_ir::Name;
use fiplus_ir::js::{Binary, Block, Expr, ExprKind, Function, Property, Stmt, StmtKind, Visit};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Census<'a> {
    pub declared: FxHashMap<Name<'a>, usize>,
    pub mentioned: FxHashMap<Name<'a>, usize>,
    /// How many object literals have each key.
    pub literals: FxHashMap<Name<'a>, usize>,
    /// The keys that are used otherwise than in a method call.
    pub copied: FxHashSet<Name<'a>>,
    /// Whether slots are read or copied by keys that are only known at run time.
    pub has_unknown_keys: bool,
    /// Those of the outermost function.
    pub returns: usize,
    functions_around: usize,
}

impl<'a> Census<'a> {
    pub fn of(block: Block<'a>) -> Self {
        let mut census = Census::default();
        census.block(block);
        census
    }

    pub fn of_function(function: Function<'a>) -> Self {
        let mut census = Census::default();
        census.function(function);
        census
    }
}

impl<'a> Visit<'a> for Census<'a> {
    fn expr(&mut self, expr: Expr<'a>) {
        match expr.kind {
            ExprKind::Var(name) => *self.mentioned.entry(name).or_default() += 1,
            ExprKind::Global(name) => {
                self.has_unknown_keys |= matches!(name, "Object" | "$Knot" | "$pick" | "$read")
            }
            ExprKind::Call(callee, arguments)
                if let ExprKind::Member(object, key) = callee.kind
                    && matches!(key.kind, ExprKind::String(_)) =>
            {
                return [object].iter().chain(arguments).for_each(|operand| self.expr(operand));
            }
            // An element of an array.
            ExprKind::Binary(Binary::Coalesce, element, failure)
                if let ExprKind::Member(array, index) = element.kind =>
            {
                return [array, index, failure].into_iter().for_each(|operand| self.expr(operand));
            }
            ExprKind::Member(_, key) if let ExprKind::String(name) = key.kind => _ = self.copied.insert(name),
            ExprKind::Member(..) => self.has_unknown_keys = true,
            ExprKind::Object(properties) => properties.iter().for_each(|property| match property {
                Property::Keyed(key, _) if let ExprKind::String(name) = key.kind => {
                    *self.literals.entry(name).or_default() += 1
                }
                _ => self.has_unknown_keys = true,
            }),
            _ => {}
        }
        expr.visit_children(self);
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) {
        self.returns += usize::from(matches!(stmt.kind, StmtKind::Return(_)) && self.functions_around == 1);
        stmt.declared().into_iter().for_each(|name| *self.declared.entry(name).or_default() += 1);
        stmt.visit_children(self);
    }

    fn function(&mut self, function: Function<'a>) {
        function.params.iter().for_each(|param| *self.declared.entry(param.0).or_default() += 1);
        self.functions_around += 1;
        self.block(function.body);
        self.functions_around -= 1;
    }
}
