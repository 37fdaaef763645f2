//! The printed form of `kinded`, which follows that of `core`. `docs/ir-text.md` describes it.

use super::{Binding, Expr, ExprKind, Program, Type, TypeKind, TypeNames, Var};
use crate::syntax::{Layout, Names, Variable, Writer, header, infix, literal_source};
use crate::{Cx, Name};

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
        out.enter(self.result).term(self.result).line();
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

impl<'a> Layout for State<'a> {
    type Expr = Expr<'a>;

    fn form<'o>(out: &'o mut Writer<Self>, expr: Expr<'a>) -> &'o mut Writer<Self> {
        out.form(expr)
    }

    fn type_of<'o>(out: &'o mut Writer<Self>, expr: Expr<'a>) -> &'o mut Writer<Self> {
        out.ty(expr.ty)
    }

    fn element<'o>(out: &'o mut Writer<Self>, expr: Expr<'a>) -> &'o mut Writer<Self> {
        out.term(expr)
    }

    fn is_implied(&self, expr: Expr<'a>) -> bool {
        expr.kind.infer(self.cx) == Some(expr.ty)
    }

    fn is_open(expr: Expr<'a>) -> bool {
        use ExprKind::*;
        match expr.kind {
            Lambda(..) | Let(..) | If(..) | Case(..) => true,
            Primitive(primitive, [_, _]) => infix(primitive).is_some(),
            _ => false,
        }
    }

    fn hangs(expr: Expr<'a>) -> bool {
        matches!(expr.kind, ExprKind::Lambda(..) | ExprKind::Record(_) | ExprKind::Case(..))
    }

    fn has_lines(expr: Expr<'a>) -> bool {
        matches!(expr.kind, ExprKind::Let(..) | ExprKind::Case(..))
    }

    fn is_conditional(expr: Expr<'a>) -> bool {
        matches!(expr.kind, ExprKind::If(..))
    }

    fn for_each_child(expr: Expr<'a>, f: &mut dyn FnMut(Expr<'a>)) {
        expr.for_each_child(f);
    }
}

impl<'a> Writer<State<'a>> {
    fn enter(&mut self, value: Expr<'a>) -> &mut Self {
        self.state.names.enter(value);
        self.state.types.enter();
        self
    }

    fn form(&mut self, expr: Expr<'a>) -> &mut Self {
        match expr.kind {
            ExprKind::Literal(literal) => self.text(&literal_source(literal)),
            ExprKind::Var(var, []) => self.var(var),
            ExprKind::Var(var, types) => {
                self.var(var).text("@(").separated(types, ", ", |out, &ty| out.ty(ty)).text(")")
            }
            ExprKind::Lambda(var, body) => self.text("\\(").binder(var).text(") ->").hanging(body),
            ExprKind::Apply(function, argument) => self.closed(function).text("(").term(argument).text(")"),
            ExprKind::Let(binding, body) => self.text("let ").binding(binding).text(" in").line().term(body),
            ExprKind::If(condition, then, otherwise) => self.conditional(expr, [condition, then, otherwise]),
            ExprKind::Record(fields) if is_tuple(fields, expr.ty) => {
                self.text("(").elements(&Vec::from_iter(fields.iter().map(|field| field.1)), ",").text(")")
            }
            ExprKind::Record(fields @ [_, ..]) if State::is_short(expr) => self
                .text("{ ")
                .separated(fields, "; ", |out, &(label, value)| out.field(label, value))
                .text(" }"),
            ExprKind::Record(fields) => self.braced(fields, |out, &(label, value)| out.field(label, value)),
            // `e.1.2` would end in a number with a point.
            ExprKind::Select(record, label) if is_number(label) && ends_in_number(record) => {
                self.text("(").term(record).text(").").text(label.as_str())
            }
            ExprKind::Select(record, label) => self.closed(record).text(".").text(label.as_str()),
            ExprKind::Update(record, label, value) => {
                self.text("{ ").closed(record).text(" with ").field(label, value).text(" }")
            }
            ExprKind::Inject(tag, value) => {
                self.text("<").text(tag.as_str()).text(" = ").closed(value).text(">")
            }
            ExprKind::Case(scrutinee, arms) => {
                self.text("case ").closed(scrutinee).text(" of ").braced(arms, |out, arm| {
                    out.text(arm.tag.as_str()).text(" (").binder(arm.var).text(") ->").hanging(arm.body)
                })
            }
            ExprKind::Primitive(primitive, operands) => self.primitive(primitive, operands),
        }
    }

    fn field(&mut self, label: Name<'a>, value: Expr<'a>) -> &mut Self {
        self.text(label.as_str()).text(" =").hanging(value)
    }

    fn binding(&mut self, Binding { var, recursive, value }: Binding<'a>) -> &mut Self {
        self.text(if recursive { "rec " } else { "" }).binder(var).text(" =").hanging(value)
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
