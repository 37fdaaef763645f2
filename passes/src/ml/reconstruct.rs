//! From a typing to the explicitly typed term, coherently (section 4 of the paper).
//!
//! A type variable that no `let` generalised is vacuous: nothing depends on what it is, but its attributes are
//! still needed. It becomes the canonical type of its kind, and so do the variables of the result's type.

use fiplus_ir::kinded::{self, Arm, ExprKind, Type, TypeKind, Var, label_order};
use fiplus_ir::literal::{Literal, Primitive};
use fiplus_ir::ml::{self, Id};
use fiplus_ir::{Cx, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::export::Exporter;
use super::graph::Ty;
use super::{Inference, Inferred, Typing};

/// `variables` are those of the result's principal type.
pub(super) fn reconstruct<'a>(
    Inference { cx, mut graph, typing, .. }: Inference<'a>,
    program: &ml::Program<'a>,
    variables: &[Ty],
) -> Inferred<kinded::Program<'a>> {
    let result_type = typing.types[&program.result.id];
    let types = Exporter::new(cx, &mut graph);
    let mut builder = Builder { cx, types, typing, vars: FxHashMap::default(), used: FxHashSet::default() };
    let definitions = program.definitions.iter().map(|definition| builder.binding(definition));
    let definitions = cx.list(definitions.collect::<Inferred<Vec<_>>>()?);
    let result = builder.expr(&program.result)?;
    let principal = Exporter::new(cx, &mut graph).scheme(variables, result_type);
    Ok(kinded::Program { definitions, result, principal: principal.map_err(|limit| limit.at(result.span))? })
}

struct Builder<'a, 'g> {
    cx: Cx<'a>,
    types: Exporter<'a, 'g>,
    typing: Typing,
    vars: FxHashMap<Id, Var<'a>>,
    /// The binders that have been mentioned so far.
    used: FxHashSet<Id>,
}

impl<'a> Builder<'a, '_> {
    fn binding(&mut self, binding: &ml::Binding<'a>) -> Inferred<kinded::Binding<'a>> {
        let (var, value) = (self.declare(binding.binder)?, self.expr(&binding.value)?);
        Ok(kinded::Binding { var, recursive: self.used.contains(&binding.binder.id), value })
    }

    fn declare(&mut self, binder: ml::Binder<'a>) -> Inferred<Var<'a>> {
        let variables = self.typing.variables.remove(&binder.id).unwrap_or_default();
        let scheme = self.types.scheme(&variables, self.typing.types[&binder.id]);
        let var = self.cx.kinded_var(binder.name, scheme.map_err(|limit| limit.at(binder.span))?);
        self.vars.insert(binder.id, var);
        Ok(var)
    }

    fn expr(&mut self, expr: &ml::Expr<'a>) -> Inferred<kinded::Expr<'a>> {
        let (kind, ty) = (self.kind(expr)?, self.ty(self.typing.types[&expr.id], expr.span)?);
        Ok(self.cx.kinded_expr(kind, ty, expr.span))
    }

    fn kind(&mut self, expr: &ml::Expr<'a>) -> Inferred<ExprKind<'a>> {
        use ml::ExprKind as Ml;
        let cx = self.cx;
        let truth = |value| {
            let literal = Literal::Bool(value);
            cx.kinded_expr(ExprKind::Literal(literal), cx.kinded_base(literal.base()), expr.span)
        };
        Ok(match &*expr.kind {
            Ml::Literal(literal) => ExprKind::Literal(*literal),
            Ml::Undefined => ExprKind::Primitive(Primitive::Undefined, &[]),
            Ml::Var(_) | Ml::Matched(_) => self.instance(expr)?,
            Ml::Lambda(binder, body) => ExprKind::Lambda(self.declare(*binder)?, self.expr(body)?),
            Ml::Apply(function, argument) => ExprKind::Apply(self.expr(function)?, self.expr(argument)?),
            Ml::Let(binding, body) => ExprKind::Let(self.binding(binding)?, self.expr(body)?),
            Ml::If(test, then, otherwise) => {
                ExprKind::If(self.expr(test)?, self.expr(then)?, self.expr(otherwise)?)
            }
            Ml::And(left, right) => ExprKind::If(self.expr(left)?, self.expr(right)?, truth(false)),
            Ml::Or(left, right) => ExprKind::If(self.expr(left)?, truth(true), self.expr(right)?),
            Ml::Operator(operator, operands) => {
                let operands = self.list(operands)?;
                match operands[0].ty.kind {
                    TypeKind::Base(base) => ExprKind::Primitive(Primitive::Base(*operator, base), operands),
                    _ => ExprKind::Primitive(Primitive::Append, operands),
                }
            }
            Ml::Array(elements) => ExprKind::Primitive(Primitive::Array, self.list(elements)?),
            Ml::Length(array) => ExprKind::Primitive(Primitive::Length, self.list([array])?),
            Ml::Element(array, index) => ExprKind::Primitive(Primitive::Element, self.list([array, index])?),
            Ml::Record(fields) => {
                let fields = fields.iter().map(|(label, value)| Ok((label.name, self.expr(value)?)));
                ExprKind::Record(cx.list(fields.collect::<Inferred<Vec<_>>>()?))
            }
            Ml::Select(record, label) => ExprKind::Select(self.expr(record)?, label.name),
            Ml::Update(record, label, value) => {
                ExprKind::Update(self.expr(record)?, label.name, self.expr(value)?)
            }
            Ml::Inject(tag, payload) => ExprKind::Inject(tag.name, self.expr(payload)?),
            Ml::Case(scrutinee, arms) => ExprKind::Case(self.expr(scrutinee)?, self.arms(arms)?),
        })
    }

    fn instance(&mut self, expr: &ml::Expr<'a>) -> Inferred<ExprKind<'a>> {
        let (binder, arguments) = self.typing.uses[&expr.id].clone();
        let (cx, var) = (self.cx, self.vars[&binder]);
        self.used.insert(binder);
        let arguments: Vec<_> = match arguments {
            Some(arguments) => {
                arguments.into_iter().map(|ty| self.ty(ty, expr.span)).collect::<Inferred<_>>()?
            }
            None => var.scheme.variables.iter().map(|&own| cx.kinded_type(TypeKind::Var(own))).collect(),
        };
        Ok(ExprKind::Var(var, cx.list(arguments)))
    }

    fn arms(&mut self, arms: &[ml::Arm<'a>]) -> Inferred<&'a [Arm<'a>]> {
        let arm = |arm: &ml::Arm<'a>| {
            Ok(Arm { tag: arm.tag.name, var: self.declare(arm.binder)?, body: self.expr(&arm.body)? })
        };
        let mut arms = arms.iter().map(arm).collect::<Inferred<Vec<_>>>()?;
        arms.sort_by(|left, right| label_order(left.tag, right.tag));
        Ok(self.cx.list(arms))
    }

    fn list<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e ml::Expr<'a>>,
    ) -> Inferred<&'a [kinded::Expr<'a>]>
    where
        'a: 'e,
    {
        let exprs = exprs.into_iter().map(|expr| self.expr(expr)).collect::<Inferred<Vec<_>>>()?;
        Ok(self.cx.list(exprs))
    }

    fn ty(&mut self, ty: Ty, span: Span) -> Inferred<Type<'a>> {
        Ok(self.types.ty(ty).map_err(|limit| limit.at(span))?)
    }
}
