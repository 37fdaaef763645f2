//! A function's body for one call, with new binders.

use fiplus_ir::Cx;
use fiplus_ir::direct::{Arm, Binding, Builder, Expr, ExprKind, Lambda, Operation, Var};
use fiplus_ir::omega::{Con, ConVar, Substitution};
use rustc_hash::FxHashMap;

/// The arguments are atoms, so they may stand wherever the parameters do.
pub(super) fn instance<'a>(
    cx: Cx<'a>,
    lambda: Lambda<'a>,
    types: &[Con<'a>],
    arguments: &[Expr<'a>],
) -> Expr<'a> {
    let cons = lambda.type_params.iter().copied().zip(types.iter().copied()).collect();
    let vars = lambda.params.iter().copied().zip(arguments.iter().map(|atom| atom.kind)).collect();
    Copier { cx, cons, vars, substituted: FxHashMap::default() }.expr(lambda.body)
}

struct Copier<'a> {
    cx: Cx<'a>,
    cons: Substitution<'a>,
    vars: FxHashMap<Var<'a>, ExprKind<'a>>,
    /// These stay true as `cons` grows, since nothing mentions a variable before its binder.
    substituted: FxHashMap<Con<'a>, Con<'a>>,
}

impl<'a> Copier<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        use ExprKind::*;
        let cx = self.cx;
        let kind = match expr.kind {
            Var(var) => self.vars.get(&var).copied().unwrap_or(expr.kind),
            Lambda(lambda) => Lambda(fiplus_ir::direct::Lambda {
                type_params: cx.list(lambda.type_params.iter().map(|&var| self.con_var(var))),
                params: cx.list(lambda.params.iter().map(|&var| self.var(var))),
                body: self.expr(lambda.body),
            }),
            Call { callee, types, arguments } => Call {
                callee: self.expr(callee),
                types: cx.list(types.iter().map(|&con| self.con(con))),
                arguments: self.each(arguments),
            },
            Block(bindings, result) => {
                Block(cx.list(bindings.iter().map(|&binding| self.binding(binding))), self.expr(result))
            }
            Operation(operation, operands) => Operation(self.operation(operation), self.each(operands)),
            Case(scrutinee, arms) => {
                Case(self.expr(scrutinee), cx.list(arms.iter().map(|&arm| self.arm(arm))))
            }
            IfTag { exception, tag, arm, otherwise } => IfTag {
                exception: self.expr(exception),
                tag: self.expr(tag),
                arm: self.arm(arm),
                otherwise: self.expr(otherwise),
            },
            Handle(body, arm) => Handle(self.expr(body), self.arm(arm)),
            CallCc(arm) => CallCc(self.arm(arm)),
            Literal(_) | If(..) | Fail(..) | Raise(_) | Throw(..) => {
                expr.map_children(cx, |child| self.expr(child)).kind
            }
        };
        Builder::new(cx, expr.span).node(kind, self.con(expr.ty))
    }

    fn each(&mut self, exprs: &[Expr<'a>]) -> &'a [Expr<'a>] {
        self.cx.list(exprs.iter().map(|expr| self.expr(expr)))
    }

    fn arm(&mut self, arm: Arm<'a>) -> Arm<'a> {
        Arm { var: self.var(arm.var), body: self.expr(arm.body) }
    }

    fn binding(&mut self, binding: Binding<'a>) -> Binding<'a> {
        match binding {
            Binding::Let(var, value) => Binding::Let(self.var(var), self.expr(value)),
            Binding::Unpack(hidden, var, value) => {
                Binding::Unpack(self.con_var(hidden), self.var(var), self.expr(value))
            }
            Binding::Recursive(functions) => {
                let vars: Vec<_> = functions.iter().map(|&(var, _)| self.var(var)).collect();
                let copies = vars.into_iter().zip(functions);
                Binding::Recursive(self.cx.list(copies.map(|(var, (_, value))| (var, self.expr(value)))))
            }
        }
    }

    fn operation(&mut self, operation: Operation<'a>) -> Operation<'a> {
        use Operation::*;
        match operation {
            Inject(at, sum) => Inject(at, self.con(sum)),
            Pack { witness, package } => Pack { witness: self.con(witness), package: self.con(package) },
            Roll(ty) => Roll(self.con(ty)),
            Array(element) => Array(self.con(element)),
            NewTag(payload) => NewTag(self.con(payload)),
            Primitive(_) | Tuple | Select(_) | Unroll | Replicate | Store | Exception | Site | Print => {
                operation
            }
        }
    }

    fn var(&mut self, var: Var<'a>) -> Var<'a> {
        let copy = self.cx.direct_var(var.name, self.con(var.ty));
        self.vars.insert(var, ExprKind::Var(copy));
        copy
    }

    fn con_var(&mut self, var: ConVar<'a>) -> ConVar<'a> {
        let copy = self.cx.con_var(var.name, self.cx.substitute_kind(var.kind, &self.cons));
        self.cons.insert(var, self.cx.con_of(copy));
        copy
    }

    fn con(&mut self, con: Con<'a>) -> Con<'a> {
        *self.substituted.entry(con).or_insert_with(|| self.cx.substitute_con(con, &self.cons))
    }
}
