//! The printed form of `core`: CP's syntax with everything spelt out. `docs/ir-text.md` describes it.

mod sugar;

use super::{Expr, ExprKind, Form, Program, Sugar, Var};
use crate::literal::Primitive;
use crate::syntax::{Names, Variable, Writer, header, infix, literal_source, primitive_name};
use crate::types::{Type, TypeKind};
use crate::{Cx, Name};

/// An expression with more nodes than this does not share a line with the operands beside it.
const LARGEST_LINE: usize = 12;

/// The header's word for [`Form::ImplicitLaziness`].
pub(super) const IMPLICIT_LAZINESS: &str = "unmarked";

pub(super) const KEYWORDS: &str = "alias as case else false fix fold if in inherits keeping let new open parameters \
    switch then trait true type undefined unfold with";

impl<'a> Program<'a> {
    pub fn print(&self, cx: Cx<'a>) -> String {
        let mut out = Writer::new(State { cx, names: Names::default() });
        self.definitions.iter().for_each(|definition| out.state.names.declare_global(definition.var));
        for definition in self.definitions {
            out.state.names.enter(definition.value);
            out.binder(definition.var).text(" =").body(definition.value).text(";").line().line();
        }
        out.state.names.enter(self.result);
        out.expr(self.result).line();

        let mut header = header("core");
        if self.may_hide_laziness() {
            header += &format!(" {IMPLICIT_LAZINESS}");
        }
        for (name, text) in out.state.names.abbreviations.take() {
            header += &format!("\ntype {name} = {text};");
        }
        format!("{header}\n\n{}", out.finish())
    }
}

impl<'a> Variable<'a> for Var<'a> {
    type Expr = Expr<'a>;

    const KEYWORDS: &'static str = KEYWORDS;

    fn name(self) -> Name<'a> {
        self.name
    }

    fn for_each_use(expr: Expr<'a>, f: &mut dyn FnMut(Self)) {
        if let ExprKind::Var(var) = expr.kind {
            f(var);
        }
        expr.for_each_child(&mut |child| Self::for_each_use(child, f));
    }
}

struct State<'a> {
    cx: Cx<'a>,
    names: Names<'a, Var<'a>>,
}

impl<'a> Writer<State<'a>> {
    fn expr(&mut self, expr: Expr<'a>) -> &mut Self {
        if self.is_implied(expr) {
            self.form(expr)
        } else {
            self.text("(").form(expr).text(" as ").ty(expr.ty).text(")")
        }
    }

    /// Whether the text of the form gives the node's type.
    fn is_implied(&self, expr: Expr<'a>) -> bool {
        match (expr.kind, expr.ty.kind) {
            (ExprKind::Lambda(var, body), TypeKind::Arrow { param, result, .. }) => {
                var.ty.is_renaming_of(param) && body.ty.is_renaming_of(result)
            }
            (ExprKind::Upcast(_) | ExprKind::Fold(_) | ExprKind::Sugar(Sugar::Exclude(_)), _) => true,
            (kind, _) => kind.infer(self.state.cx).is_some_and(|implied| implied.is_renaming_of(expr.ty)),
        }
    }

    fn form(&mut self, expr: Expr<'a>) -> &mut Self {
        match expr.kind {
            ExprKind::Literal(literal) => self.text(&literal_source(literal)),
            ExprKind::Var(var) => self.var(var),
            ExprKind::Lambda(var, body) => {
                let is_trait = matches!(expr.ty.kind, TypeKind::Arrow { is_trait: true, .. });
                let (open, close) = if is_trait { ("\\[", "] ->") } else { ("\\(", ") ->") };
                self.text(open).binder(var).text(close).body(body)
            }
            ExprKind::TypeLambda(var, body) => {
                let name = self.state.names.type_var(var);
                self.text("/\\(").text(&name).text(" * ").ty(var.constraint).text(").").body(body)
            }
            ExprKind::Apply(function, argument) => self.operand(function).text("(").expr(argument).text(")"),
            ExprKind::TypeApply(function, argument) => {
                self.operand(function).text("@(").ty(argument).text(")")
            }
            ExprKind::Record { .. } => self.braced(&[expr], |out, field| out.field(field)),
            ExprKind::Project(record, label) => self.operand(record).text(".").text(label.as_str()),
            ExprKind::Merge(&[only]) => self.text("(").operand(only).text(" ,)"),
            ExprKind::Merge(parts) if parts.iter().all(|part| self.is_field(part)) => {
                self.braced(parts, |out, field| out.field(field))
            }
            ExprKind::Merge(parts) => self.text("(").list(parts, " ,").text(")"),
            ExprKind::Upcast(value) => self.text("(").operand(value).text(" : ").ty(expr.ty).text(")"),
            ExprKind::Let(var, value, body) => self.binding("let ", var, value, body),
            ExprKind::Fix(var, body) => self.text("fix ").binder(var).text(".").body(body),
            ExprKind::Fold(value) => self.text("fold@(").ty(expr.ty).text(")(").expr(value).text(")"),
            ExprKind::Unfold(value) => self.text("unfold(").expr(value).text(")"),
            ExprKind::If(condition, then, otherwise) => {
                self.text("if ").operand(condition).text(" then").body(then).gap(is_short(expr)).text("else");
                if let ExprKind::If(..) = otherwise.kind {
                    self.text(" ").expr(otherwise)
                } else {
                    self.body(otherwise)
                }
            }
            ExprKind::Switch(scrutinee, cases) => self
                .text("switch ")
                .operand(scrutinee)
                .text(" ")
                .braced(cases, |out, case| out.text("case ").binder(case.var).text(" =>").body(case.body)),
            ExprKind::Primitive(primitive, operands) => self.primitive(primitive, operands),
            ExprKind::Sugar(sugar) => self.sugar(sugar, expr.ty),
        }
    }

    /// An operator's base type is that of its operands.
    fn primitive(&mut self, primitive: Primitive, operands: &[Expr<'a>]) -> &mut Self {
        match (primitive, operands) {
            (_, &[left, right]) if let Some(symbol) = infix(primitive) => {
                self.operand(left).text(symbol).operand(right)
            }
            (Primitive::Array, _) => self.text("[").list(operands, ";").text("]"),
            (Primitive::Undefined, []) => self.text("undefined"),
            _ => self.text("#").text(&primitive_name(primitive)).text("(").list(operands, ";").text(")"),
        }
    }

    /// In parentheses unless it is closed on both sides.
    fn operand(&mut self, expr: Expr<'a>) -> &mut Self {
        use ExprKind::*;
        let is_open = match expr.kind {
            Lambda(..) | TypeLambda(..) | Let(..) | Fix(..) | If(..) => true,
            Primitive(primitive, [_, _]) => infix(primitive).is_some(),
            Sugar(sugar) => matches!(sugar.form(), Form::Trait | Form::Parameters | Form::Open | Form::Alias),
            _ => false,
        };
        if is_open && self.is_implied(expr) {
            self.text("(").indented(|out| out.form(expr)).text(")")
        } else {
            self.expr(expr)
        }
    }

    /// What follows `=`, `->` and the like.
    fn body(&mut self, expr: Expr<'a>) -> &mut Self {
        use ExprKind::*;
        match expr.kind {
            Lambda(..) | TypeLambda(..) | Record { .. } | Merge(_) | Switch(..) => self.text(" ").expr(expr),
            Sugar(sugar) if sugar.form() == Form::Trait => self.text(" ").expr(expr),
            _ => self.indented(|out| out.gap(is_short(expr)).expr(expr)),
        }
    }

    fn list(&mut self, parts: &[Expr<'a>], separator: &str) -> &mut Self {
        if parts.len() < 2 || (parts.len() <= LARGEST_LINE && parts.iter().all(|part| is_short(part))) {
            return self.separated(parts, &format!("{separator} "), |out, part| out.operand(part));
        }
        self.indented(|out| out.separated(parts, separator, |out, part| out.line().operand(part))).line()
    }

    fn is_field(&self, expr: Expr<'a>) -> bool {
        matches!(expr.kind, ExprKind::Record { .. }) && self.is_implied(expr)
    }

    fn field(&mut self, record: Expr<'a>) -> &mut Self {
        let ExprKind::Record { label, value, lazy } = record.kind else { return self };
        self.text(if lazy { "lazy " } else { "" }).text(label.as_str()).text(" =").body(value)
    }

    /// The variable shows its type only if that is not the value's.
    fn binding(&mut self, keyword: &str, var: Var<'a>, value: Expr<'a>, body: Expr<'a>) -> &mut Self {
        self.text(keyword);
        if var.ty.is_renaming_of(value.ty) { self.var(var) } else { self.binder(var) }.text(" =").body(value);
        self.text(" in").line().expr(body)
    }

    fn gap(&mut self, is_short: bool) -> &mut Self {
        if is_short { self.text(" ") } else { self.line() }
    }

    fn binder(&mut self, var: Var<'a>) -> &mut Self {
        self.var(var).text(": ").ty(var.ty)
    }

    fn var(&mut self, var: Var<'a>) -> &mut Self {
        let name = self.state.names.var(var).to_owned();
        self.text(&name)
    }

    fn ty(&mut self, ty: Type<'a>) -> &mut Self {
        self.text(&self.state.names.ty(ty))
    }
}

/// Whether it has few nodes and no line of its own. Only those few are looked at.
fn is_short(expr: Expr<'_>) -> bool {
    fn spend(expr: Expr<'_>, budget: &mut usize) {
        *budget = match expr.kind {
            ExprKind::Let(..)
            | ExprKind::Sugar(Sugar::Alias(..) | Sugar::Open { .. } | Sugar::Parameters { .. }) => 0,
            _ => budget.saturating_sub(1),
        };
        if *budget > 0 {
            expr.for_each_child(&mut |child| spend(child, budget));
        }
    }
    let mut budget = LARGEST_LINE + 1;
    spend(expr, &mut budget);
    budget > 0
}
