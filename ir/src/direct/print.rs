//! Writes a program as `.fw` text, which reads back as the same program.

use super::{Arm, Binding, Expr, ExprKind, Lambda, Operation, Printed, Program, Var};
use crate::omega::{Con, ConNames};
use crate::syntax::{Names, Variable, Writer, header, infix, is_name, literal_source};
use crate::{Cx, Name};

impl<'a> Variable<'a> for Var<'a> {
    type Expr = Expr<'a>;

    const KEYWORDS: &'static str = "let rec and type unpack printed fun if then else case iftag is as try handle \
        raise callcc throw with fail at true false nan";

    fn name(self) -> Name<'a> {
        if is_name(self.name.as_str()) { self.name } else { Name::NONE }
    }

    fn for_each_use(expr: Expr<'a>, f: &mut dyn FnMut(Self)) {
        expr.for_each_expr(&mut |expr| {
            if let ExprKind::Var(var) = expr.kind {
                f(var);
            }
        });
    }
}

impl<'a> Program<'a> {
    /// Its dump.
    pub fn print(&self, cx: Cx<'a>) -> String {
        let mut out = Writer::new(Printer { cx, names: Names::default(), cons: ConNames::for_dump() });
        let (bindings, result) = without_empty_blocks(self.body).as_block();
        if Printed::of(cx, self.body.ty) != Some(self.printed) {
            out.line().text(&format!("printed {};", self.printed));
        }
        out.line();
        for &binding in bindings {
            out.line().binding(binding, true);
        }
        out.line().enter(result).expr(result).line();
        let table = out.state.cons.table();
        format!("{}{table}{}", header("direct"), out.finish())
    }
}

fn without_empty_blocks(mut expr: Expr<'_>) -> Expr<'_> {
    while let ExprKind::Block([], result) = expr.kind {
        expr = result;
    }
    expr
}

struct Printer<'a> {
    cx: Cx<'a>,
    names: Names<'a, Var<'a>>,
    cons: ConNames<'a>,
}

impl<'a> Writer<Printer<'a>> {
    /// Starts a top-level definition.
    fn enter(&mut self, value: Expr<'a>) -> &mut Self {
        self.state.names.enter(value);
        self.state.cons.enter();
        self
    }

    fn var(&mut self, var: Var<'a>) -> &mut Self {
        let name = self.state.names.var(var).to_owned();
        self.text(&name)
    }

    fn con(&mut self, con: Con<'a>) -> &mut Self {
        let text = self.state.cons.con(con);
        self.text(&text)
    }

    fn typed(&mut self, var: Var<'a>) -> &mut Self {
        self.var(var).text(" : ").con(var.ty)
    }

    fn binding(&mut self, binding: Binding<'a>, is_top: bool) -> &mut Self {
        let start = |out: &mut Self, var, value| {
            if is_top {
                out.state.names.declare_global(var);
                out.enter(value);
            }
        };
        match binding {
            Binding::Let(var, value) => {
                start(self, var, value);
                let is_implied = !is_top && var.ty == value.ty;
                if is_implied { self.text("let ").var(var) } else { self.text("let ").typed(var) }
                    .value(value)
            }
            Binding::Unpack(hidden, var, value) => {
                start(self, var, value);
                if is_top {
                    self.state.cons.keep(hidden);
                }
                let binder = self.state.cons.binder(hidden);
                self.text("unpack [").text(&binder).text("] ").typed(var).value(value)
            }
            Binding::Recursive([]) => self.text("let rec"),
            Binding::Recursive(functions) => {
                if is_top {
                    functions.iter().for_each(|&(var, _)| self.state.names.declare_global(var));
                }
                self.each(functions.iter().enumerate(), |out, (at, &(var, value))| {
                    if is_top {
                        out.enter(value);
                    }
                    if at == 0 { out.text("let rec ") } else { out.line().text("and ") }
                        .typed(var)
                        .value(value)
                })
            }
        }
        .text(";")
    }

    fn value(&mut self, value: Expr<'a>) -> &mut Self {
        self.text(" = ").expr(value)
    }

    fn expr(&mut self, expr: Expr<'a>) -> &mut Self {
        self.within(expr, false)
    }

    fn operand(&mut self, expr: Expr<'a>) -> &mut Self {
        self.within(expr, true)
    }

    fn within(&mut self, expr: Expr<'a>, is_operand: bool) -> &mut Self {
        let (cx, expr) = (self.state.cx, without_empty_blocks(expr));
        let implied = expr.kind.infer(cx).map(|ty| ty.unwrap_or_else(|| cx.con_void()));
        if implied.is_ok_and(|ty| ty != expr.ty) {
            return self.text("(").form(expr).text(" : ").con(expr.ty).text(")");
        }
        let is_closed = match expr.kind {
            // A sign after `{` would start a comment, and one after `-` too.
            ExprKind::Literal(literal) => !literal_source(literal).starts_with('-'),
            ExprKind::Var(_) | ExprKind::Call { .. } | ExprKind::Block(..) => true,
            ExprKind::Operation(Operation::Primitive(primitive), [_, _]) => infix(primitive).is_none(),
            ExprKind::Operation(..) => true,
            _ => false,
        };
        if is_operand && !is_closed { self.text("(").form(expr).text(")") } else { self.form(expr) }
    }

    fn list(&mut self, exprs: &[Expr<'a>]) -> &mut Self {
        self.separated(exprs, ", ", |out, expr| match without_empty_blocks(expr).kind {
            ExprKind::Literal(_) => out.operand(expr),
            _ => out.expr(expr),
        })
    }

    /// On a line of its own, unless it is short or lays itself out.
    fn body(&mut self, body: Expr<'a>) -> &mut Self {
        match without_empty_blocks(body).kind {
            ExprKind::If(..) | ExprKind::IfTag { .. } | ExprKind::Handle(..) => {
                self.indented(|out| out.line().expr(body))
            }
            _ => self.text(" ").expr(body),
        }
    }

    fn arm(&mut self, arm: Arm<'a>) -> &mut Self {
        self.typed(arm.var).text(" =>").body(arm.body)
    }

    fn form(&mut self, expr: Expr<'a>) -> &mut Self {
        match expr.kind {
            ExprKind::Literal(literal) => self.text(&literal_source(literal)),
            ExprKind::Var(var) => self.var(var),
            ExprKind::Lambda(Lambda { type_params, params, body }) => {
                let binders = self.state.cons.binders(type_params);
                self.text("fun ").text(&binders).text("(");
                self.separated(params, ", ", |out, &var| out.typed(var)).text(") =>").body(body)
            }
            ExprKind::Call { callee, types, arguments } => {
                self.operand(callee);
                if !types.is_empty() {
                    self.text("[").separated(types, ", ", |out, &con| out.con(con)).text("]");
                }
                self.text("(").list(arguments).text(")")
            }
            ExprKind::Block(bindings, result) => self
                .text("(")
                .indented(|out| {
                    out.each(bindings, |out, &binding| out.line().binding(binding, false)).line().expr(result)
                })
                .line()
                .text(")"),
            ExprKind::Operation(operation, operands) => self.operation(operation, operands),
            ExprKind::If(condition, yes, no) => {
                self.text("if ").expr(condition).text(" then").body(yes).line().text("else ").expr(no)
            }
            ExprKind::Case(scrutinee, arms) => {
                self.text("case ").operand(scrutinee).text(" ").braced(arms, |out, &arm| out.arm(arm))
            }
            ExprKind::IfTag { exception, tag, arm, otherwise } => {
                self.text("iftag ").operand(exception).text(" is ").operand(tag).text(" as ").typed(arm.var);
                self.text(" then").body(arm.body).line().text("else ").expr(otherwise)
            }
            ExprKind::Fail(failure, site) => self.text("fail ").text(&failure.word()).text(" at ").expr(site),
            ExprKind::Raise(exception) => self.text("raise ").expr(exception),
            ExprKind::Handle(body, arm) => self.text("try").body(body).line().text("handle ").arm(arm),
            ExprKind::CallCc(arm) => self.text("callcc ").arm(arm),
            ExprKind::Throw(target, value) => self.text("throw ").operand(target).text(" with ").expr(value),
        }
    }

    fn operation(&mut self, operation: Operation<'a>, operands: &[Expr<'a>]) -> &mut Self {
        match (operation, operands) {
            (Operation::Tuple, _) => return self.text("{").list(operands).text("}"),
            (Operation::Select(at), [tuple]) => return self.operand(tuple).text(&format!(".{at}")),
            (Operation::Primitive(primitive), [left, right]) => {
                if let Some(symbol) = infix(primitive) {
                    return self.operand(left).text(&format!(" {symbol} ")).operand(right);
                }
            }
            _ => {}
        }
        let name = operation.text(&mut self.state.cons);
        self.text(&name).text("(").list(operands).text(")")
    }
}
