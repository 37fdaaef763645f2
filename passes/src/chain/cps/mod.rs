//! `direct` → `cps`, in one pass that makes no administrative redex and copies no code.
//!
//! ```text
//! (A) -> B                      ⇒  (A, (B) -> Void, (Exn) -> Void) -> Void
//! let x = f(a) in rest          ⇒  fun k(x) { rest }  f(a, k, h)
//! f(a), in tail position        ⇒  f(a, k, h)
//! let x = if c … in rest        ⇒  join j(x) { rest }  if c { … jump j(a) } else { … jump j(b) }
//! raise e,  throw c v           ⇒  h(e),  c(v)
//! ```
//!
//! A continuation is a join point unless a call or a `callcc` on the way to it needs it as a value. In a program
//! with no handler every exception is uncaught, so no function takes an `h`.

mod draft;
mod escapes;
mod types;

use fiplus_ir::cps::{self, Atom, Binding, Block, End, Function, Stage};
use fiplus_ir::direct::{self, Expr, ExprKind, Failure, Operation, Var};
use fiplus_ir::omega::{Con, ConForm};
use fiplus_ir::{Cx, Name, Span};
use rustc_hash::FxHashMap;

use crate::{Pass, Session, Transform};
use draft::{Draft, Exit, Step};
use escapes::{Escapes, has_handler};
use types::{Types, continuation};

pub(crate) const PASS: Pass =
    Pass::new("cps", "name every value, and pass continuations to every call", Transform::Convert(run));

fn run<'a>(session: &Session<'a>, program: direct::Program<'a>) -> cps::Program<'a> {
    let cx = session.cx;
    let result = if let ExprKind::Block(_, result) = program.body.kind { result } else { program.body };
    let mut converter = Converter {
        cx,
        types: Types::new(cx, has_handler(program.body)),
        escapes: Escapes::default(),
        atoms: FxHashMap::default(),
        steps: Vec::new(),
        handler: None,
        result_span: result.span,
    };
    let body = converter.draft(|this| {
        this.bind_last_handler();
        Ok(Draft::new(End::Halt(this.value(program.body, Name::NONE)?), result.span))
    });
    cps::Program { stage: Stage::Cps, functions: &[], body: body.finish(cx), printed: program.printed }
}

/// The error is the end of the block: control has left, so what would follow is dead.
type Flow<'a, T> = Result<T, Draft<'a>>;

struct Converter<'a> {
    cx: Cx<'a>,
    types: Types<'a>,
    escapes: Escapes<'a>,
    /// What each variable of `direct` has become.
    atoms: FxHashMap<Var<'a>, Atom<'a>>,
    /// Those of the block that is being written.
    steps: Vec<Step<'a>>,
    handler: Option<Exit<'a>>,
    /// Where an uncaught exception is reported.
    result_span: Span,
}

impl<'a> Converter<'a> {
    /// Writes the steps that compute a value, and names it if it is new.
    fn value(&mut self, expr: Expr<'a>, name: Name<'a>) -> Flow<'a, Atom<'a>> {
        let cx = self.cx;
        let var = match expr.kind {
            ExprKind::Literal(literal) => return Ok(Atom::Literal(literal)),
            ExprKind::Var(var) => return Ok(self.atoms.get(&var).copied().unwrap_or(Atom::Var(var))),
            ExprKind::Block(bindings, result) => {
                self.bindings(bindings)?;
                return self.value(result, name);
            }
            ExprKind::Lambda(lambda) => {
                let var = self.fresh(name, expr.ty);
                let function = self.function(var, lambda);
                self.steps.push(Step::Bind(Binding::Functions(cx.list([function]))));
                var
            }
            ExprKind::Operation(operation, operands) => {
                let (operands, var) = (cx.list(self.values(operands)?), self.fresh(name, expr.ty));
                let operation = operation.map_cons(|con| self.types.of(con));
                self.steps.push(Step::Bind(Binding::Let { var, operation, operands, span: expr.span }));
                var
            }
            _ => {
                let (operands, param) = (self.operands(expr)?, self.fresh(name, expr.ty));
                let escapes = self.escapes.after_operands(expr);
                let exit = self.exit(if escapes { "k" } else { "j" }, param.ty, escapes);
                let first = self.draft(|this| this.control(expr, operands, exit));
                self.steps.push(Step::Resume { first, exit, param });
                param
            }
        };
        Ok(Atom::Var(var))
    }

    fn values(&mut self, exprs: &[Expr<'a>]) -> Flow<'a, Vec<Atom<'a>>> {
        exprs.iter().map(|expr| self.value(expr, Name::NONE)).collect()
    }

    /// Ends the block by giving a value to a continuation that already has a name.
    fn tail(&mut self, expr: Expr<'a>, exit: Exit<'a>) -> Flow<'a, Draft<'a>> {
        let operands = self.operands(expr)?;
        self.control(expr, operands, exit)
    }

    /// Runs what comes before a node needs its continuation. One that never does ends the block here.
    fn operands(&mut self, expr: Expr<'a>) -> Flow<'a, Vec<Atom<'a>>> {
        let end = match expr.kind {
            ExprKind::Call { callee, arguments, .. } => return self.values(&[&[callee], arguments].concat()),
            ExprKind::If(subject, ..) | ExprKind::Case(subject, _) => return self.values(&[subject]),
            ExprKind::IfTag { exception, tag, .. } => return self.values(&[exception, tag]),
            ExprKind::Fail(failure, site) => End::Fail(failure, self.value(site, Name::NONE)?),
            ExprKind::Raise(exception) => match (self.value(exception, Name::NONE)?, self.handler) {
                (exception, Some(handler)) => handler.take(self.cx, exception),
                (_, None) => return Err(self.uncaught()),
            },
            ExprKind::Throw(target, value) => {
                let (callee, value) = (self.value(target, Name::NONE)?, self.value(value, Name::NONE)?);
                End::Call { callee, types: &[], arguments: self.cx.list([value]) }
            }
            _ => return Ok(Vec::new()),
        };
        Err(Draft::new(end, expr.span))
    }

    /// The rest of a node, after [`Self::operands`].
    fn control(&mut self, expr: Expr<'a>, operands: Vec<Atom<'a>>, exit: Exit<'a>) -> Flow<'a, Draft<'a>> {
        let cx = self.cx;
        let end = match (expr.kind, &operands[..]) {
            (ExprKind::Call { types, .. }, &[callee, ref arguments @ ..]) => {
                let exits = [exit].into_iter().chain(self.handler).map(|exit| Atom::Var(exit.var()));
                let types = cx.list(types.iter().map(|&ty| self.types.of(ty)));
                End::Call { callee, types, arguments: cx.list(arguments.iter().copied().chain(exits)) }
            }
            (ExprKind::If(_, then, otherwise), &[condition]) => {
                End::If(condition, self.block(then, exit), self.block(otherwise, exit))
            }
            (ExprKind::Case(_, arms), &[sum]) => {
                End::Case(sum, cx.list(arms.iter().map(|&arm| self.arm(arm, exit))))
            }
            (ExprKind::IfTag { arm, otherwise, .. }, &[exception, tag]) => End::IfTag {
                exception,
                tag,
                arm: self.arm(arm, exit),
                otherwise: self.block(otherwise, exit),
            },
            (ExprKind::Block(bindings, result), _) => {
                self.bindings(bindings)?;
                return self.tail(result, exit);
            }
            (ExprKind::Handle(body, arm), _) => {
                let (arm, escapes) = (self.arm(arm, exit), self.escapes.within(body));
                let handler = self.exit("h", arm.var.ty, escapes);
                self.steps.push(Step::Bind(handler.define(cx, arm.var, arm.body)));
                return Ok(self.under(Some(handler), body, exit));
            }
            (ExprKind::CallCc(arm), _) => {
                self.atoms.insert(arm.var, Atom::Var(exit.var()));
                return self.tail(arm.body, exit);
            }
            _ => exit.take(cx, self.value(expr, Name::NONE)?),
        };
        Ok(Draft::new(end, expr.span))
    }

    fn bindings(&mut self, bindings: &[direct::Binding<'a>]) -> Flow<'a, ()> {
        let cx = self.cx;
        for &binding in bindings {
            let binding = match binding {
                direct::Binding::Let(var, value) => {
                    let atom = self.value(value, var.name)?;
                    self.atoms.insert(var, atom);
                    continue;
                }
                direct::Binding::Unpack(witness, var, package) => {
                    let package = self.value(package, Name::NONE)?;
                    Binding::Unpack(self.types.variable(witness), self.binder(var), package)
                }
                direct::Binding::Recursive(group) => {
                    let vars = Vec::from_iter(group.iter().map(|&(var, _)| self.binder(var)));
                    let functions = vars.into_iter().zip(group).filter_map(|(var, (_, value))| {
                        let ExprKind::Lambda(lambda) = value.kind else { return None };
                        Some(self.function(var, lambda))
                    });
                    Binding::Functions(cx.list(functions))
                }
            };
            self.steps.push(Step::Bind(binding));
        }
        Ok(())
    }

    fn function(&mut self, var: Var<'a>, lambda: direct::Lambda<'a>) -> Function<'a> {
        let cx = self.cx;
        let type_params = cx.list(lambda.type_params.iter().map(|&param| self.types.variable(param)));
        let result = self.types.of(lambda.body.ty);
        let exit = self.exit("return", result, true);
        let handler = self.types.handler().map(|ty| Exit::Function(cx.direct_var(cx.name("raise"), ty)));
        let params = lambda.params.iter().map(|&param| self.binder(param));
        let params = cx.list(params.chain([exit].into_iter().chain(handler).map(Exit::var)));
        Function { var, type_params, params, body: self.under(handler, lambda.body, exit).finish(cx) }
    }

    fn arm(&mut self, arm: direct::Arm<'a>, exit: Exit<'a>) -> cps::Arm<'a> {
        cps::Arm { var: self.binder(arm.var), body: self.block(arm.body, exit) }
    }

    fn block(&mut self, expr: Expr<'a>, exit: Exit<'a>) -> Block<'a> {
        self.under(self.handler, expr, exit).finish(self.cx)
    }

    fn under(&mut self, handler: Option<Exit<'a>>, expr: Expr<'a>, exit: Exit<'a>) -> Draft<'a> {
        let outer = std::mem::replace(&mut self.handler, handler);
        let draft = self.draft(|this| this.tail(expr, exit));
        self.handler = outer;
        draft
    }

    /// Everything that `write` writes.
    fn draft(&mut self, write: impl FnOnce(&mut Self) -> Flow<'a, Draft<'a>>) -> Draft<'a> {
        let (cx, start) = (self.cx, self.steps.len());
        let (Ok(last) | Err(last)) = write(self);
        self.steps.drain(start..).rfold(last, |rest, step| rest.after(cx, step))
    }

    fn bind_last_handler(&mut self) {
        let cx = self.cx;
        let Some(ty) = self.types.handler() else { return };
        let handler = Exit::Function(cx.direct_var(cx.name("uncaught"), ty));
        let (exception, body) = (cx.direct_var(Name::NONE, cx.con(ConForm::Exn)), self.uncaught().finish(cx));
        self.steps.push(Step::Bind(handler.define(cx, exception, body)));
        self.handler = Some(handler);
    }

    fn uncaught(&self) -> Draft<'a> {
        let (cx, span) = (self.cx, self.result_span);
        let var = cx.direct_var(Name::NONE, cx.con(ConForm::Site));
        let site = Binding::Let { var, operation: Operation::Site, operands: &[], span };
        Draft::new(End::Fail(Failure::Uncaught, Atom::Var(var)), span).after(cx, Step::Bind(site))
    }

    fn exit(&self, name: &str, takes: Con<'a>, escapes: bool) -> Exit<'a> {
        let var = self.cx.direct_var(self.cx.name(name), continuation(self.cx, takes));
        if escapes { Exit::Function(var) } else { Exit::Join(var) }
    }

    fn binder(&mut self, var: Var<'a>) -> Var<'a> {
        let translated = self.fresh(var.name, var.ty);
        self.atoms.insert(var, Atom::Var(translated));
        translated
    }

    fn fresh(&mut self, name: Name<'a>, ty: Con<'a>) -> Var<'a> {
        self.cx.direct_var(name, self.types.of(ty))
    }
}
