//! `specialization`: `kinded` to typed `object`, after Ohori, *Type-Directed Specialization of Polymorphism*.
//!
//! A polymorphic operation becomes a generic one and an attribute of the type, which is a constant or was passed:
//!
//! ```text
//! let f = Λa (b :: {{l : a}}). \x -> x.l   =>   let f = fun (size_a, size_b, index_l) =>
//!                                                 closure(size_b, fun (x) => select(load(size_b, x), index_l))
//! f Double {k : Int; l : Double}           =>   f(2, 1, 1)
//! ```
//!
//! `algorithm` decides what is passed, for CP's `indices` too. `numbers` and `keys` are its instances.

mod algorithm;
pub(crate) mod keys;
mod numbers;

use fiplus_ir::kinded::{self, Type, label_order};
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::Attribute::{Index, Size};
use fiplus_ir::object::{
    self, Binding, Builder, Convention, Definition, Dialect, Expr, ExprKind, Generic, ResultType, Shape,
    Singleton, Var,
};
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashMap;

pub(crate) use self::algorithm::Specializer;
use crate::objects::lower::malformed;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("specialization", "pass sizes and offsets in place of types", Transform::Specialize(run))
        .gives(Form::Typed);

fn run<'a>(session: &Session<'a>, program: kinded::Program<'a>) -> object::Program<'a> {
    let cx = session.cx;
    let mut lowering = Lowering { cx, specializer: numbers::specializer(cx), vars: FxHashMap::default() };
    let body = lowering.block(program.definitions, program.result);
    let mut dialect = Dialect::default();
    dialect.convention = Convention::Typed;
    object::Program { body, result_type: ResultType::Kinded(program.result.ty), dialect }
}

struct Lowering<'a> {
    cx: Cx<'a>,
    specializer: Specializer<'a, numbers::Ml>,
    vars: FxHashMap<kinded::Var<'a>, Var<'a>>,
}

impl<'a> Lowering<'a> {
    fn expr(&mut self, expr: kinded::Expr<'a>) -> Expr<'a> {
        use kinded::ExprKind::*;
        let (cx, ty, b) = (self.cx, expr.ty, Builder::new(self.cx, expr.span));
        let node = |kind| b.node(kind, Shape::Value(ty));
        match expr.kind {
            Literal(literal) => node(ExprKind::Literal(literal)),
            Var(var, types) => self.variable(b, var, types, ty).unwrap_or_else(|| malformed(b)),
            Lambda(param, body) => self.closure(b, param, body),
            Apply(function, argument) => {
                node(ExprKind::Call(self.expr(function), cx.list([self.expr(argument)])))
            }
            Let(..) => self.block(&[], expr),
            If(condition, then, otherwise) => {
                node(ExprKind::If(self.expr(condition), self.expr(then), self.expr(otherwise)))
            }
            Record(fields) => self.record(b, fields, ty),
            Select(record, label) => {
                let offset = self.supply(b, Index(label).of(record.ty));
                b.typed(self::Primitive::Select, [self.expr(record), offset], ty)
            }
            Update(record, label, value) => {
                let offset = self.supply(b, Index(label).of(record.ty));
                b.typed(self::Primitive::Update, [self.expr(record), offset, self.expr(value)], ty)
            }
            Inject(tag, payload) => {
                b.typed(self::Primitive::Variant, [self.supply(b, Index(tag).of(ty)), self.expr(payload)], ty)
            }
            Case(variant, arms) => {
                let mut operands = vec![self.expr(variant)];
                operands.extend(arms.iter().map(|arm| self.closure(b, arm.var, arm.body)));
                b.typed(self::Primitive::Switch, operands, ty)
            }
            Primitive(primitive, operands) => {
                b.typed(primitive, Vec::from_iter(operands.iter().map(|operand| self.expr(operand))), ty)
            }
        }
    }

    fn variable(
        &self,
        b: Builder<'a>,
        var: kinded::Var<'a>,
        types: &[Type<'a>],
        ty: Type<'a>,
    ) -> Option<Expr<'a>> {
        let value = b.var(*self.vars.get(&var)?);
        let Shape::Generic(generic) = value.shape else {
            return Some(self.sized(b, Primitive::Load, value, ty));
        };
        let kinds = generic.variables.iter().map(|var| var.kind);
        let attributes = self.specializer.arguments(b, kinds.zip(types.iter().copied()))?;
        Some(b.node(ExprKind::Call(value, self.cx.list(attributes)), Shape::Value(ty)))
    }

    fn closure(&mut self, b: Builder<'a>, param: kinded::Var<'a>, body: kinded::Expr<'a>) -> Expr<'a> {
        let ty = self.cx.kinded_function(param.scheme.body, body.ty);
        let params = self.cx.list([self.bind(param, Shape::Value(param.scheme.body))]);
        let lambda = b.node(ExprKind::Lambda(params, self.expr(body)), Shape::Value(ty));
        b.typed(Primitive::Closure, [self.supply(b, Size.of(param.scheme.body)), lambda], ty)
    }

    /// The definitions, and the chain of `let`s that follows them, are one block.
    fn block(&mut self, definitions: &[kinded::Binding<'a>], mut result: kinded::Expr<'a>) -> Expr<'a> {
        let b = Builder::new(self.cx, result.span);
        let mut bindings: Vec<_> = definitions.iter().map(|&binding| self.binding(binding)).collect();
        while let kinded::ExprKind::Let(binding, body) = result.kind {
            bindings.push(self.binding(binding));
            result = body;
        }
        b.block(bindings, self.expr(result))
    }

    fn binding(&mut self, binding: kinded::Binding<'a>) -> Binding<'a> {
        let kinded::Scheme { variables, body: ty } = binding.var.scheme;
        let (cx, b) = (self.cx, Builder::new(self.cx, binding.value.span));
        let parameters = self.specializer.enter(variables);
        // Recursion is monomorphic, so a function's calls to itself pass no attributes.
        let itself = binding.recursive.then(|| self.bind(binding.var, Shape::Value(ty)));
        let mut value = self.expr(binding.value);
        if let Some(var) = itself {
            let recursion = Binding::Rec(cx.list([Definition { var, value }]));
            if variables.is_empty() {
                return recursion;
            }
            value = b.block([recursion], self.sized(b, Primitive::Load, b.var(var), ty));
        }
        self.specializer.leave(&parameters);
        let value = if variables.is_empty() {
            self.sized(b, Primitive::Store, value, ty)
        } else {
            let (attributes, params): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
            let generic = cx.alloc(Generic { variables, attributes: cx.list(attributes), body: ty });
            b.node(ExprKind::Lambda(cx.list(params), value), Shape::Generic(generic))
        };
        Binding::Let(Definition { var: self.bind(binding.var, value.shape), value })
    }

    /// Fields are stored in the order of their labels, but run as written.
    fn record(&mut self, b: Builder<'a>, fields: &[(Name<'a>, kinded::Expr<'a>)], ty: Type<'a>) -> Expr<'a> {
        use kinded::ExprKind::{Lambda, Literal, Var};
        let runs = |value: kinded::Expr<'a>| !matches!(value.kind, Literal(_) | Var(..) | Lambda(..));
        let running = fields.iter().filter(|(_, value)| runs(value));
        let is_in_order = running.is_sorted_by(|left, right| label_order(left.0, right.0).is_le());
        let (mut bindings, mut items) = (Vec::new(), Vec::new());
        for &(label, field) in fields {
            let mut value = self.expr(field);
            if !is_in_order && runs(field) {
                let temporary = b.share(&mut bindings, self.sized(b, Primitive::Store, value, field.ty));
                value = self.sized(b, Primitive::Load, temporary, field.ty);
            }
            items.push((label, value));
        }
        items.sort_by(|left, right| label_order(left.0, right.0));
        let items = self.cx.list(items.into_iter().map(|(_, value)| value));
        b.block(bindings, b.node(ExprKind::Tuple(items), Shape::Value(ty)))
    }

    fn bind(&mut self, var: kinded::Var<'a>, shape: Shape<'a>) -> Var<'a> {
        let lowered = self.cx.object_var(var.name, shape);
        self.vars.insert(var, lowered);
        lowered
    }

    /// Moves a value into or out of a variable.
    fn sized(&self, b: Builder<'a>, primitive: Primitive, value: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        b.typed(primitive, [self.supply(b, Size.of(ty)), value], ty)
    }

    fn supply(&self, b: Builder<'a>, singleton: Singleton<'a>) -> Expr<'a> {
        self.specializer.supply(b, singleton).unwrap_or_else(|| malformed(b))
    }
}
