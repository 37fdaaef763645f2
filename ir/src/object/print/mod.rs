//! The printed form of `object`.
//!
//! A key or an index is printed as its canonical type, and a long type as a `$name` from a table at the top.
//! `e.<K>` reads the slot under key K, and `{<K> = e}` builds one. A node shows its shape, in angle brackets,
//! only when that does not follow from its operands: see `infer`.

mod layout;
mod typed;

use std::cell::RefCell;

use self::layout::is_short;
use super::infer::only_continues;
use super::names::{Names, TypeScope, form_name};
use super::{
    Arm, Binding, Convention, Definition, Dialect, Expr, ExprKind, Loop, Program, ResultType, Shape, Var,
};
use crate::syntax::{Writer, header, literal_source};
use crate::types::{Index, Key, Type, TypeKind, TypeVar};
use crate::{Cx, kinded};

impl<'a> Program<'a> {
    pub fn print(&self, cx: Cx<'a>) -> String {
        let mut printer = Printer::of(cx, self.dialect);
        let (bindings, result) = without_empty_blocks(cx, self.body).as_block();
        bindings
            .iter()
            .flat_map(Binding::definitions)
            .for_each(|each| printer.state.names.declare_global(each.var));
        for binding in bindings {
            printer.binding(binding, true);
            printer.text("\n\n");
        }
        printer.enter(result);
        printer.expr(result);

        let convention = match self.dialect.convention {
            Convention::Functional => "functional",
            Convention::Destinations => "destinations",
            Convention::Bare => "bare",
            Convention::Typed => "typed",
        };
        let mut dialect = self.dialect;
        let flags = dialect.flags().into_iter().filter(|(_, is_set)| **is_set);
        let flags: String = flags.map(|(word, _)| format!(" {word}")).collect();
        let (types, result_type) = match self.result_type {
            ResultType::Cp(ty) => ("", printer.state.names.ty(ty)),
            ResultType::Kinded(ty) => (" kinded", printer.state.kinded.get_mut().ty(ty)),
        };
        let table = printer.state.kinded.get_mut().table() + &printer.state.names.table();
        let header = header("object");
        format!("{header} {convention}{flags}{types}{table}\nresult {result_type};\n\n{}\n", printer.finish())
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.body.size()
    }
}

/// One expression, for a message.
pub(super) fn print_expr<'a>(cx: Cx<'a>, dialect: Dialect, expr: Expr<'a>) -> String {
    let mut printer = Printer::of(cx, dialect);
    printer.expr(expr);
    printer.finish()
}

/// The text has no way to write a block or a recursive group that defines nothing.
fn without_empty_blocks<'a>(cx: Cx<'a>, body: Expr<'a>) -> Expr<'a> {
    let defines = |binding: &Binding| !matches!(binding, Binding::Rec([]));
    let is_odd = |expr: Expr| matches!(expr.kind, ExprKind::Block(all, _) if all.is_empty() || !all.iter().all(defines));
    let mut has_odd = false;
    body.walk(&mut |expr| has_odd |= is_odd(expr));
    if !has_odd {
        return body;
    }
    body.rewrite(cx, &mut |expr| {
        let (bindings, result) = expr.as_block();
        match cx.list(bindings.iter().copied().filter(defines)) {
            [] => result,
            kept => expr.with_kind(cx, ExprKind::Block(kept, result)),
        }
    })
}

type Printer<'a> = Writer<State<'a>>;

struct State<'a> {
    cx: Cx<'a>,
    dialect: Dialect,
    names: Names<'a>,
    types: TypeScope<'a>,
    kinded: RefCell<kinded::TypeNames<'a>>,
}

impl<'a> Printer<'a> {
    fn of(cx: Cx<'a>, dialect: Dialect) -> Self {
        let kinded = RefCell::new(kinded::TypeNames::for_dump());
        Writer::new(State { cx, dialect, names: Names::default(), types: TypeScope::default(), kinded })
    }

    fn enter(&mut self, definition: Expr<'a>) {
        self.state.names.enter(definition);
        self.state.types = TypeScope::default();
        self.state.kinded.get_mut().enter();
    }

    fn expr(&mut self, expr: Expr<'a>) {
        if self.typed_form(expr) {
            return;
        }
        let matters =
            self.state.dialect.keeps_shapes() || matches!(expr.kind, ExprKind::Pick(_) | ExprKind::Fix(_));
        let shows_shape = matters
            && self.state.dialect.infer(self.state.cx, expr.kind) != Some(expr.shape)
            && !only_continues(expr);
        let name = form_name(expr.kind);
        let needs_as = shows_shape && name.is_none();
        self.text(if needs_as { "as" } else { name.as_deref().unwrap_or_default() });
        if shows_shape {
            self.text(&format!("<{}>", self.shape(expr.shape)));
        }
        self.text(if needs_as { "(" } else { "" });
        self.after_name(expr);
        self.text(if needs_as { ")" } else { "" });
    }

    fn after_name(&mut self, expr: Expr<'a>) {
        use ExprKind::*;
        match expr.kind {
            Var(var) => self.var(var),
            Literal(literal) => _ = self.text(&literal_source(literal)),
            Primitive(..) if self.sized_operands(expr) => {}
            Primitive(_, operands) | Merge(operands) | Tuple(operands) => self.operands(expr, operands),
            Pick(a) | Fresh(a) | Copy(a) | Delay(a) | Force(a) | IsCell(a) | Inject(_, a) | Fail(a) => {
                self.operands(expr, &[a])
            }
            Object(slots) => self.list(expr, ["{", "}"], slots, |this, slot| {
                this.key(slot.key);
                this.text(" = ");
                this.expr(slot.value);
            }),
            Read(object, key) => {
                self.operand(object);
                self.text(".");
                self.key(key);
            }
            Coerce { value, from, to } => {
                self.text(&format!("coerce<{} => {}>", self.ty(from), self.ty(to)));
                self.operands(expr, &[value]);
            }
            Lambda(params, body) => {
                self.text("fun ");
                self.lambda(params, body);
            }
            Call(function, arguments) => {
                self.operand(function);
                self.operands(expr, arguments);
            }
            AttributeLambda(var, body) => {
                let outer = self.state.types.depth();
                self.text("fun [");
                self.type_binder(var);
                self.text("] =>");
                self.body(body);
                self.state.types.leave(outer);
            }
            AttributeCall(function, index) => {
                self.operand(function);
                self.text(&format!("[{}]", self.index(index)));
            }
            Case(subject, arms) | View(subject, arms) => self.with_arms(expr, subject, arms),
            Map(array, arm) => self.with_arms(expr, array, &[arm]),
            If(condition, then, otherwise) => {
                self.text("if ");
                self.expr(condition);
                for (keyword, branch) in [("then", then), ("else", otherwise)] {
                    self.gap(is_short(expr));
                    self.text(keyword);
                    self.body(branch);
                }
            }
            Block(bindings, result) => {
                self.text("(");
                self.indented(|this| {
                    this.statements(bindings, result);
                    this
                });
                self.line();
                self.text(")");
            }
            Fix(arm) => {
                self.text("fix ");
                self.arm(&arm, true);
            }
            Loop(inner) => self.repeat(inner),
            Continue(attributes, arguments) => {
                self.text("continue");
                self.each(attributes, |this, &index| this.text(&format!("[{}]", this.index(index))));
                self.operands(expr, arguments);
            }
        }
    }

    fn lambda(&mut self, params: &[Var<'a>], body: Expr<'a>) {
        self.text("(");
        self.commas(params, |this, &param| this.binder(param, this.state.dialect.keeps_shapes()));
        self.text(") =>");
        self.body(body);
    }

    fn repeat(&mut self, inner: &Loop<'a>) {
        let outer = self.state.types.depth();
        self.text("loop ");
        for &(var, first) in inner.attributes {
            self.text("[");
            self.type_binder(var);
            self.text(&format!(" = {}] ", self.index(first)));
        }
        self.text("(");
        self.commas(inner.params, |this, param| this.definition(param, false));
        self.text(") =>");
        self.body(inner.body);
        self.state.types.leave(outer);
    }

    fn binding(&mut self, binding: &Binding<'a>, is_top_level: bool) {
        if let Binding::Attribute(index) = *binding {
            self.text(&format!("attribute {}", self.index(index)));
        }
        for (position, definition) in binding.definitions().iter().enumerate() {
            if is_top_level {
                self.enter(definition.value);
            }
            if position > 0 {
                self.line();
            }
            self.text(match (binding, position) {
                (Binding::Let(_), _) => "let ",
                (_, 0) => "rec ",
                _ => "and ",
            });
            self.definition(definition, matches!(binding, Binding::Rec(_)));
        }
        self.text(";");
    }

    fn statements(&mut self, bindings: &[Binding<'a>], result: Expr<'a>) {
        for binding in bindings {
            self.line();
            self.binding(binding, false);
        }
        self.line();
        self.expr(result);
    }

    fn definition(&mut self, Definition { var, value }: &Definition<'a>, is_recursive: bool) {
        self.binder(*var, self.state.dialect.keeps_shapes() && (is_recursive || var.shape != value.shape));
        self.text(" =");
        self.body(value);
    }

    fn arm(&mut self, arm: &Arm<'a>, shows_shape: bool) {
        self.text("(");
        self.binder(arm.var, shows_shape);
        self.text(") =>");
        self.body(arm.body);
    }

    fn var(&mut self, var: Var<'a>) {
        let name = self.state.names.var(var).to_owned();
        self.text(&name);
    }

    fn binder(&mut self, var: Var<'a>, shows_shape: bool) {
        self.var(var);
        if shows_shape {
            self.text(&format!(": {}", self.shape(var.shape)));
        }
    }

    fn type_binder(&mut self, var: TypeVar<'a>) {
        let constraint = (var.constraint.kind != TypeKind::Top).then(|| self.ty(var.constraint));
        let var = self.state.types.bind(self.state.cx, var);
        self.text(&self.state.names.type_var(var));
        self.each(constraint, |this, constraint| this.text(" * ").text(&constraint));
    }

    fn ty(&self, ty: Type<'a>) -> String {
        self.state.names.ty(self.state.types.renamed(self.state.cx, ty))
    }

    fn index(&self, index: Index<'a>) -> String {
        self.state.names.ty(self.state.cx.index(self.state.types.renamed(self.state.cx, index.ty)).ty)
    }

    fn shape(&self, shape: Shape<'a>) -> String {
        match shape {
            Shape::Object(index) => self.index(index),
            Shape::Lazy(index) => format!("lazy {}", self.index(index)),
            Shape::Slot(key) => format!("slot {}", self.index(self.state.cx.index(key.ty))),
            Shape::Host => "host".to_owned(),
            Shape::Value(ty) => self.state.kinded.borrow_mut().ty(ty),
            Shape::Attribute(singleton) => singleton.text(&self.state.kinded.borrow_mut().ty(singleton.of)),
            // No sound program has to state one.
            Shape::Generic(_) => "generic".to_owned(),
        }
    }

    fn key(&mut self, key: Key<'a>) {
        self.text(&format!("<{}>", self.index(self.state.cx.index(key.ty))));
    }
}
