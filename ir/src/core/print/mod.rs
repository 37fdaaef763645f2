//! The printed form of `core`: CP's syntax with everything spelt out. `docs/ir-text.md` describes it.

mod sugar;

use super::{Expr, ExprKind, Form, Program, Sugar, Var};
use crate::syntax::{Layout, Names, Variable, Writer, header, infix, literal_source};
use crate::types::{Type, TypeKind};
use crate::{Cx, Name};

/// The header's word for [`Form::ImplicitLaziness`].
pub(super) const IMPLICIT_LAZINESS: &str = "unmarked";

pub(super) const KEYWORDS: &str = "alias as case else false fix fold if in inherits keeping let new open parameters \
    switch then trait true type undefined unfold with";

impl<'a> Program<'a> {
    /// The text that `--dump-ir` shows.
    pub fn print(&self, cx: Cx<'a>) -> String {
        let mut out = Writer::new(State { cx, names: Names::default() });
        self.definitions.iter().for_each(|definition| out.state.names.declare_global(definition.var));
        for definition in self.definitions {
            out.state.names.enter(definition.value);
            out.binder(definition.var).text(" =").hanging(definition.value).text(";").line().line();
        }
        out.state.names.enter(self.result);
        out.term(self.result).line();

        let mut header = header("core");
        if self.may_hide_laziness() {
            header += &format!(" {IMPLICIT_LAZINESS}");
        }
        let table = out.state.names.table();
        format!("{header}{table}\n\n{}", out.finish())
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

impl<'a> Layout for State<'a> {
    type Expr = Expr<'a>;

    fn form<'o>(out: &'o mut Writer<Self>, expr: Expr<'a>) -> &'o mut Writer<Self> {
        out.form(expr)
    }

    fn type_of<'o>(out: &'o mut Writer<Self>, expr: Expr<'a>) -> &'o mut Writer<Self> {
        out.ty(expr.ty)
    }

    fn element<'o>(out: &'o mut Writer<Self>, expr: Expr<'a>) -> &'o mut Writer<Self> {
        out.closed(expr)
    }

    fn is_implied(&self, expr: Expr<'a>) -> bool {
        match (expr.kind, expr.ty.kind) {
            (ExprKind::Lambda(var, body), TypeKind::Arrow { param, result, .. }) => {
                var.ty.is_renaming_of(param) && body.ty.is_renaming_of(result)
            }
            (ExprKind::Upcast(_) | ExprKind::Fold(_) | ExprKind::Sugar(Sugar::Exclude(_)), _) => true,
            (kind, _) => kind.infer(self.cx).is_some_and(|implied| implied.is_renaming_of(expr.ty)),
        }
    }

    fn is_open(expr: Expr<'a>) -> bool {
        use ExprKind::*;
        match expr.kind {
            Lambda(..) | TypeLambda(..) | Let(..) | Fix(..) | If(..) => true,
            Sugar(sugar) => matches!(sugar.form(), Form::Trait | Form::Parameters | Form::Open | Form::Alias),
            Primitive(primitive, [_, _]) => infix(primitive).is_some(),
            _ => false,
        }
    }

    fn hangs(expr: Expr<'a>) -> bool {
        use ExprKind::*;
        match expr.kind {
            Lambda(..) | TypeLambda(..) | Record { .. } | Merge(_) | Switch(..) => true,
            Sugar(sugar) => sugar.form() == Form::Trait,
            _ => false,
        }
    }

    fn has_lines(expr: Expr<'a>) -> bool {
        matches!(
            expr.kind,
            ExprKind::Let(..)
                | ExprKind::Sugar(Sugar::Alias(..) | Sugar::Open { .. } | Sugar::Parameters { .. })
        )
    }

    fn is_conditional(expr: Expr<'a>) -> bool {
        matches!(expr.kind, ExprKind::If(..))
    }

    fn for_each_child(expr: Expr<'a>, mut f: &mut dyn FnMut(Expr<'a>)) {
        expr.for_each_child(&mut f);
    }
}

impl<'a> Writer<State<'a>> {
    fn form(&mut self, expr: Expr<'a>) -> &mut Self {
        match expr.kind {
            ExprKind::Literal(literal) => self.text(&literal_source(literal)),
            ExprKind::Var(var) => self.var(var),
            ExprKind::Lambda(var, body) => {
                let is_trait = matches!(expr.ty.kind, TypeKind::Arrow { is_trait: true, .. });
                let (open, close) = if is_trait { ("\\[", "] ->") } else { ("\\(", ") ->") };
                self.text(open).binder(var).text(close).hanging(body)
            }
            ExprKind::TypeLambda(var, body) => {
                let name = self.state.names.type_var(var);
                self.text("/\\(").text(&name).text(" * ").ty(var.constraint).text(").").hanging(body)
            }
            ExprKind::Apply(function, argument) => self.closed(function).text("(").term(argument).text(")"),
            ExprKind::TypeApply(function, argument) => {
                self.closed(function).text("@(").ty(argument).text(")")
            }
            ExprKind::Record { .. } => self.braced(&[expr], |out, field| out.field(field)),
            ExprKind::Project(record, label) => self.closed(record).text(".").text(label.as_str()),
            ExprKind::Merge(&[only]) => self.text("(").closed(only).text(" ,)"),
            ExprKind::Merge(parts) if parts.iter().all(|part| self.is_field(part)) => {
                self.braced(parts, |out, field| out.field(field))
            }
            ExprKind::Merge(parts) => self.text("(").elements(parts, " ,").text(")"),
            ExprKind::Upcast(value) => self.text("(").closed(value).text(" : ").ty(expr.ty).text(")"),
            ExprKind::Let(var, value, body) => self.binding("let ", var, value, body),
            ExprKind::Fix(var, body) => self.text("fix ").binder(var).text(".").hanging(body),
            ExprKind::Fold(value) => self.text("fold@(").ty(expr.ty).text(")(").term(value).text(")"),
            ExprKind::Unfold(value) => self.text("unfold(").term(value).text(")"),
            ExprKind::If(condition, then, otherwise) => self.conditional(expr, [condition, then, otherwise]),
            ExprKind::Switch(scrutinee, cases) => {
                self.text("switch ").closed(scrutinee).text(" ").braced(cases, |out, case| {
                    out.text("case ").binder(case.var).text(" =>").hanging(case.body)
                })
            }
            ExprKind::Primitive(primitive, operands) => self.primitive(primitive, operands),
            ExprKind::Sugar(sugar) => self.sugar(sugar, expr.ty),
        }
    }

    fn is_field(&self, expr: Expr<'a>) -> bool {
        matches!(expr.kind, ExprKind::Record { .. }) && self.state.is_implied(expr)
    }

    fn field(&mut self, record: Expr<'a>) -> &mut Self {
        let ExprKind::Record { label, value, lazy } = record.kind else { return self };
        self.text(if lazy { "lazy " } else { "" }).text(label.as_str()).text(" =").hanging(value)
    }

    /// The variable shows its type only if that is not the value's.
    fn binding(&mut self, keyword: &str, var: Var<'a>, value: Expr<'a>, body: Expr<'a>) -> &mut Self {
        self.text(keyword);
        if var.ty.is_renaming_of(value.ty) { self.var(var) } else { self.binder(var) }
            .text(" =")
            .hanging(value);
        self.text(" in").line().term(body)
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
