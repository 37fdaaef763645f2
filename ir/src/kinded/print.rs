//! The printed form of `kinded`, which follows that of `core`. `docs/ir-text.md` describes it.

use super::{Binding, Expr, ExprKind, Program, Type, TypeKind, TypeNames, Var};
use crate::literal::Primitive;
use crate::syntax::{Names, Variable, Writer, header, infix, literal_source, primitive_name};
use crate::{Cx, Name};

/// An expression with more nodes than this does not share a line with the operands beside it.
const LARGEST_LINE: usize = 12;

pub(super) const KEYWORDS: &str =
    "as case else false if in let of principal rec then true type undefined with";

impl<'a> Program<'a> {
    pub fn print(&self, cx: Cx<'a>) -> String {
        let mut out = Writer::new(State { cx, names: Names::default(), types: TypeNames::for_dump() });
        if self.principal != self.result.ty.into() {
            let principal = out.state.types.scheme(self.principal);
            out.text("principal ").text(&principal).text(";").line().line();
        }
        self.definitions.iter().for_each(|definition| out.state.names.declare_global(definition.var));
        for &definition in self.definitions {
            out.enter(definition.value).binding(definition).text(";").line().line();
        }
        out.enter(self.result).expr(self.result).line();
        let table = out.state.types.table();
        format!("{}{table}\n\n{}", header("kinded"), out.finish())
    }
}

impl<'a> Variable<'a> for Var<'a> {
    type Expr = Expr<'a>;

    const KEYWORDS: &'static str = KEYWORDS;

    fn name(self) -> Name<'a> {
        self.name
    }

    fn for_each_use(expr: Expr<'a>, f: &mut dyn FnMut(Self)) {
        if let ExprKind::Var(var, _) = expr.kind {
            f(var);
        }
        expr.for_each_child(|child| Self::for_each_use(child, f));
    }
}

struct State<'a> {
    cx: Cx<'a>,
    names: Names<'a, Var<'a>>,
    types: TypeNames<'a>,
}

impl<'a> Writer<State<'a>> {
    fn enter(&mut self, value: Expr<'a>) -> &mut Self {
        self.state.names.enter(value);
        self.state.types.enter();
        self
    }

    fn expr(&mut self, expr: Expr<'a>) -> &mut Self {
        if self.is_implied(expr) {
            self.form(expr)
        } else {
            self.text("(").form(expr).text(" as ").ty(expr.ty).text(")")
        }
    }

    fn is_implied(&self, expr: Expr<'a>) -> bool {
        expr.kind.infer(self.state.cx) == Some(expr.ty)
    }

    fn form(&mut self, expr: Expr<'a>) -> &mut Self {
        match expr.kind {
            ExprKind::Literal(literal) => self.text(&literal_source(literal)),
            ExprKind::Var(var, []) => self.var(var),
            ExprKind::Var(var, types) => {
                self.var(var).text("@(").separated(types, ", ", |out, &ty| out.ty(ty)).text(")")
            }
            ExprKind::Lambda(var, body) => self.text("\\(").binder(var).text(") ->").body(body),
            ExprKind::Apply(function, argument) => self.operand(function).text("(").expr(argument).text(")"),
            ExprKind::Let(binding, body) => self.text("let ").binding(binding).text(" in").line().expr(body),
            ExprKind::If(condition, then, otherwise) => {
                self.text("if ").operand(condition).text(" then").body(then).gap(is_short(expr)).text("else");
                if let ExprKind::If(..) = otherwise.kind {
                    self.text(" ").expr(otherwise)
                } else {
                    self.body(otherwise)
                }
            }
            ExprKind::Record(fields) if is_tuple(fields, expr.ty) => {
                self.text("(").list(&Vec::from_iter(fields.iter().map(|field| field.1)), ",").text(")")
            }
            ExprKind::Record(fields @ [_, ..]) if is_short(expr) => self
                .text("{ ")
                .separated(fields, "; ", |out, &(label, value)| out.field(label, value))
                .text(" }"),
            ExprKind::Record(fields) => self.braced(fields, |out, &(label, value)| out.field(label, value)),
            // `e.1.2` would end in a number with a point.
            ExprKind::Select(record, label) if is_number(label) && ends_in_number(record) => {
                self.text("(").expr(record).text(").").text(label.as_str())
            }
            ExprKind::Select(record, label) => self.operand(record).text(".").text(label.as_str()),
            ExprKind::Update(record, label, value) => {
                self.text("{ ").operand(record).text(" with ").field(label, value).text(" }")
            }
            ExprKind::Inject(tag, value) => {
                self.text("<").text(tag.as_str()).text(" = ").operand(value).text(">")
            }
            ExprKind::Case(scrutinee, arms) => {
                self.text("case ").operand(scrutinee).text(" of ").braced(arms, |out, arm| {
                    out.text(arm.tag.as_str()).text(" (").binder(arm.var).text(") ->").body(arm.body)
                })
            }
            ExprKind::Primitive(primitive, &[left, right]) if let Some(symbol) = infix(primitive) => {
                self.operand(left).text(symbol).operand(right)
            }
            ExprKind::Primitive(Primitive::Array, elements) => self.text("[").list(elements, ";").text("]"),
            ExprKind::Primitive(Primitive::Undefined, []) => self.text("undefined"),
            ExprKind::Primitive(primitive, operands) => {
                self.text("#").text(&primitive_name(primitive)).text("(").list(operands, ";").text(")")
            }
        }
    }

    /// In parentheses unless it is closed on both sides.
    fn operand(&mut self, expr: Expr<'a>) -> &mut Self {
        let is_open = match expr.kind {
            ExprKind::Lambda(..) | ExprKind::Let(..) | ExprKind::If(..) | ExprKind::Case(..) => true,
            ExprKind::Primitive(primitive, [_, _]) => infix(primitive).is_some(),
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
        match expr.kind {
            ExprKind::Lambda(..) | ExprKind::Record(_) | ExprKind::Case(..) => self.text(" ").expr(expr),
            _ => self.indented(|out| out.gap(is_short(expr)).expr(expr)),
        }
    }

    fn list(&mut self, parts: &[Expr<'a>], separator: &str) -> &mut Self {
        if parts.len() < 2 || (parts.len() <= LARGEST_LINE && parts.iter().all(|part| is_short(part))) {
            return self.separated(parts, &format!("{separator} "), |out, part| out.expr(part));
        }
        self.indented(|out| out.separated(parts, separator, |out, part| out.line().expr(part))).line()
    }

    fn field(&mut self, label: Name<'a>, value: Expr<'a>) -> &mut Self {
        self.text(label.as_str()).text(" =").body(value)
    }

    fn binding(&mut self, Binding { var, recursive, value }: Binding<'a>) -> &mut Self {
        self.text(if recursive { "rec " } else { "" }).binder(var).text(" =").body(value)
    }

    fn gap(&mut self, is_short: bool) -> &mut Self {
        if is_short { self.text(" ") } else { self.line() }
    }

    fn binder(&mut self, var: Var<'a>) -> &mut Self {
        let scheme = self.state.types.scheme(var.scheme);
        self.var(var).text(": ").text(&scheme)
    }

    fn var(&mut self, var: Var<'a>) -> &mut Self {
        let name = self.state.names.var(var).to_owned();
        self.text(&name)
    }

    fn ty(&mut self, ty: Type<'a>) -> &mut Self {
        let text = self.state.types.ty(ty);
        self.text(&text)
    }
}

/// Whether the fields are those of a tuple, and run in its order.
fn is_tuple<'a>(fields: &[(Name<'a>, Expr<'a>)], ty: Type<'a>) -> bool {
    matches!(ty.kind, TypeKind::Record(row)
        if row.is_tuple() && row.fields().iter().map(|field| field.label).eq(fields.iter().map(|field| field.0)))
}

fn is_number(label: Name<'_>) -> bool {
    label.as_str().starts_with(|first: char| first.is_ascii_digit())
}

fn ends_in_number(expr: Expr<'_>) -> bool {
    matches!(expr.kind, ExprKind::Select(_, label) if is_number(label))
}

/// Whether it has few nodes and no line of its own. Only those few are looked at.
fn is_short(expr: Expr<'_>) -> bool {
    fn spend(expr: Expr<'_>, budget: &mut usize) {
        let has_lines = matches!(expr.kind, ExprKind::Let(..) | ExprKind::Case(..));
        *budget = if has_lines { 0 } else { budget.saturating_sub(1) };
        if *budget > 0 {
            expr.for_each_child(|child| spend(child, budget));
        }
    }
    let mut budget = LARGEST_LINE + 1;
    spend(expr, &mut budget);
    budget > 0
}
