//! The printed form of `object`.
//!
//! A key or an index is printed as its canonical type, and a long type as a `$name` from a table at the top.
//! `e.<K>` reads the slot under key K, and `{<K> = e}` builds one. A node shows its shape, in angle brackets,
//! only when that does not follow from its operands.

use std::fmt::Write;

use super::names::Names;
use super::{Arm, Binding, Convention, Definition, Expr, ExprKind, Loop, Program, Shape, Side, Var};
use crate::Cx;
use crate::literal::Primitive;
use crate::types::Type;

/// An expression with more nodes than this has its operands on separate lines.
const LARGEST_LINE: usize = 10;
/// Deeper nesting is not indented further, so that the text stays linear in the size of the program.
const DEEPEST_INDENT: usize = 40;

impl<'a> Program<'a> {
    pub fn print(&self, _cx: Cx<'a>) -> String {
        let mut printer = Printer::default();
        let (bindings, result) = self.body.as_block();
        bindings
            .iter()
            .flat_map(Binding::definitions)
            .for_each(|each| printer.names.declare_global(each.var));
        for binding in bindings {
            printer.binding(binding, true);
            printer.text += "\n\n";
        }
        printer.names.enter(result);
        printer.expr(result);

        let convention = match self.dialect.convention {
            Convention::Functional => "functional",
            Convention::Destinations => "destinations",
            Convention::Bare => "bare",
        };
        let coercions = if self.dialect.coercions { " coercions" } else { "" };
        let attributes = if self.dialect.attributes { " attributes" } else { "" };
        let result_type = printer.names.ty(self.result_type);
        let mut header = format!("object {convention}{coercions}{attributes}\nresult {result_type}\n");
        for (name, text) in printer.names.abbreviations.borrow().iter() {
            let _ = writeln!(header, "type {name} = {text}");
        }
        format!("{header}\n{}\n", printer.text)
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.body.size()
    }
}

/// One expression, for a message.
pub(super) fn print_expr(expr: Expr<'_>) -> String {
    let mut printer = Printer::default();
    printer.expr(expr);
    printer.text
}

#[derive(Default)]
struct Printer<'a> {
    names: Names<'a>,
    text: String,
    depth: usize,
}

impl<'a> Printer<'a> {
    fn expr(&mut self, expr: Expr<'a>) {
        use ExprKind::*;
        match expr.kind {
            Var(var) => self.text += self.names.var(var),
            Literal(literal) => self.text += &literal.to_string(),
            Primitive(primitive, operands) => self.primitive(expr, primitive, operands),
            Object(slots) => self.list(expr, ["{", "}"], slots, |this, slot| {
                this.angled(slot.key.ty);
                this.text += " = ";
                this.expr(slot.value);
            }),
            Read(object, key) => {
                self.operand(object);
                self.text += ".";
                self.angled(key.ty);
            }
            Merge(parts) => self.form("merge", expr, parts),
            Pick(object) => self.shaped_form("pick", expr, &[object]),
            Coerce { value, from, to } => {
                let name = format!("coerce<{} => {}>", self.names.ty(from), self.names.ty(to));
                self.form(&name, expr, &[value]);
            }
            Fresh(writer) => self.form("fresh", expr, &[writer]),
            Copy(value) => self.form("copy", expr, &[value]),
            Lambda(params, body) => {
                self.text += "fun (";
                self.separated(params, |this, &param| this.binder(param));
                self.text += ") =>";
                self.body(body);
            }
            Call(function, arguments) => {
                self.operand(function);
                self.form("", expr, arguments);
            }
            AttributeLambda(var, body) => {
                self.text +=
                    &format!("fun [{} * {}] =>", self.names.type_var(var), self.names.ty(var.constraint));
                self.body(body);
            }
            AttributeCall(function, index) => {
                self.operand(function);
                self.text += &format!("[{}]", self.names.ty(index.ty));
            }
            Delay(value) => self.form("delay", expr, &[value]),
            Force(cell) => self.form("force", expr, &[cell]),
            IsCell(value) => self.form("is_cell", expr, &[value]),
            Inject(Side::Left, value) => self.shaped_form("left", expr, &[value]),
            Inject(Side::Right, value) => self.shaped_form("right", expr, &[value]),
            Case(union, arms) => self.with_arms("case", expr, union, arms),
            Map(array, arm) => self.with_arms("map", expr, array, &[arm]),
            View(reference, arms) => self.with_arms("view", expr, reference, arms),
            Fail(bottom) => self.shaped_form("fail", expr, &[bottom]),
            If(condition, then, otherwise) => {
                self.text += "if ";
                self.expr(condition);
                for (keyword, branch) in [("then", then), ("else", otherwise)] {
                    self.space_or_line(is_short(expr));
                    self.text += keyword;
                    self.body(branch);
                }
            }
            Block(bindings, result) => {
                self.text += "(";
                self.indented(|this| this.statements(bindings, result));
                self.line();
                self.text += ")";
            }
            Fix(arm) => {
                self.text += "fix ";
                self.arm(&arm);
            }
            Loop(inner) => self.repeat(inner),
            Continue(attributes, arguments) => {
                self.text += "continue";
                attributes.iter().for_each(|index| self.text += &format!("[{}]", self.names.ty(index.ty)));
                self.form("", expr, arguments);
            }
            Tuple(items) => self.form("tuple", expr, items),
        }
    }

    fn primitive(&mut self, expr: Expr<'a>, primitive: Primitive, operands: &[Expr<'a>]) {
        let name = match primitive {
            Primitive::Base(operator, base) => {
                return self.form(&format!("{base:?}.{operator:?}"), expr, operands);
            }
            Primitive::Array => return self.shaped_form("array", expr, operands),
            Primitive::Length => "length",
            Primitive::Element => "element",
            Primitive::Append => "append",
            Primitive::NewRef => "new_ref",
            Primitive::Deref => "deref",
            Primitive::Assign => "assign",
            Primitive::SameRef => "same_ref",
            Primitive::Undefined => "undefined",
        };
        self.form(name, expr, operands);
    }

    fn repeat(&mut self, inner: &Loop<'a>) {
        self.text += "loop ";
        for &(var, first) in inner.attributes {
            self.text += &format!("[{} = {}] ", self.names.type_var(var), self.names.ty(first.ty));
        }
        self.text += "(";
        self.separated(inner.params, Self::definition);
        self.text += ") =>";
        self.body(inner.body);
    }

    fn binding(&mut self, binding: &Binding<'a>, is_top_level: bool) {
        if let Binding::Attribute(index) = binding {
            self.text += &format!("attribute {}", self.names.ty(index.ty));
        }
        for (position, definition) in binding.definitions().iter().enumerate() {
            if is_top_level {
                self.names.enter(definition.value);
            }
            if position > 0 {
                self.line();
            }
            self.text += match (binding, position) {
                (Binding::Let(_), _) => "let ",
                (_, 0) => "rec ",
                _ => "and ",
            };
            self.definition(definition);
        }
        self.text += ";";
    }

    fn statements(&mut self, bindings: &[Binding<'a>], result: Expr<'a>) {
        for binding in bindings {
            self.line();
            self.binding(binding, false);
        }
        self.line();
        self.expr(result);
    }

    fn definition(&mut self, definition: &Definition<'a>) {
        self.binder(definition.var);
        self.text += " =";
        self.body(definition.value);
    }

    fn arm(&mut self, arm: &Arm<'a>) {
        self.text += "(";
        self.binder(arm.var);
        self.text += ") =>";
        self.body(arm.body);
    }

    fn binder(&mut self, var: Var<'a>) {
        self.text += self.names.var(var);
        self.text += &format!(": {}", self.shape(var.shape));
    }

    fn shape(&self, shape: Shape<'a>) -> String {
        match shape {
            Shape::Object(index) => self.names.ty(index.ty),
            Shape::Lazy(index) => format!("lazy {}", self.names.ty(index.ty)),
            Shape::Slot(key) => format!("slot {}", self.names.ty(key.ty)),
            Shape::Host => "host".to_owned(),
        }
    }

    fn angled(&mut self, ty: Type<'a>) {
        self.text += &format!("<{}>", self.names.ty(ty));
    }

    /// What follows `=`, `=>`, `then` or `else`.
    fn body(&mut self, body: Expr<'a>) {
        let stays = is_short(body) || matches!(body.kind, ExprKind::Block(..));
        if stays {
            self.text += " ";
            return self.expr(body);
        }
        self.indented(|this| {
            this.line();
            this.expr(body);
        });
    }

    /// What a postfix form applies to.
    fn operand(&mut self, expr: Expr<'a>) {
        use ExprKind::*;
        match expr.kind {
            Lambda(..) | AttributeLambda(..) | If(..) | Fix(_) | Loop(_) => self.form("", expr, &[expr]),
            _ => self.expr(expr),
        }
    }

    fn form(&mut self, name: &str, whole: Expr<'a>, operands: &[Expr<'a>]) {
        self.text += name;
        self.list(whole, ["(", ")"], operands, |this, operand| this.expr(operand));
    }

    fn shaped_form(&mut self, name: &str, whole: Expr<'a>, operands: &[Expr<'a>]) {
        self.form(&format!("{name}<{}>", self.shape(whole.shape)), whole, operands);
    }

    fn with_arms(&mut self, name: &str, whole: Expr<'a>, subject: Expr<'a>, arms: &[Arm<'a>]) {
        self.shaped_form(name, whole, &[subject]);
        self.list(whole, [" {", "}"], arms, Self::arm);
    }

    fn list<T>(
        &mut self,
        whole: Expr<'a>,
        [open, close]: [&str; 2],
        items: &[T],
        print: impl Fn(&mut Self, &T),
    ) {
        self.text += open;
        if items.len() <= 1 || is_short(whole) {
            self.separated(items, print);
        } else {
            self.indented(|this| {
                for item in items {
                    this.line();
                    print(this, item);
                    this.text += ",";
                }
            });
            self.line();
        }
        self.text += close;
    }

    fn separated<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) {
        for (position, item) in items.iter().enumerate() {
            self.text += if position == 0 { "" } else { ", " };
            print(self, item);
        }
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.depth += 1;
        print(self);
        self.depth -= 1;
    }

    fn space_or_line(&mut self, is_space: bool) {
        if is_space { self.text.push(' ') } else { self.line() }
    }

    fn line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(DEEPEST_INDENT)));
    }
}

fn is_short(expr: Expr<'_>) -> bool {
    let (mut pending, mut visited) = (vec![expr], 0);
    while let Some(node) = pending.pop() {
        visited += 1;
        if visited > LARGEST_LINE || matches!(node.kind, ExprKind::Block(..)) {
            return false;
        }
        node.for_each_child(&mut |child| pending.push(child));
    }
    true
}
