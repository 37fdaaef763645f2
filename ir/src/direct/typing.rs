//! The typing rules, each for one node whose parts have their types. The builder, the reader and the verifiers
//! of `direct` and `cps` all go through these.

use std::fmt;

use super::{Arm, Binding, Expr, ExprKind, Operation};
use crate::Cx;
use crate::literal::Primitive;
use crate::omega::{Con, ConForm, ConVar, Kind};
use crate::types::Base;

/// Why a node has no type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeError<'a> {
    /// Which of the node's children is at fault, if one is. A call's first child is its callee.
    pub child: Option<usize>,
    /// The type that the child should have had, if there is just one.
    pub wanted: Option<Con<'a>>,
    pub message: String,
}

impl<'a> TypeError<'a> {
    fn new(child: Option<usize>, message: impl ToString) -> Self {
        TypeError { child, wanted: None, message: message.to_string() }
    }

    fn expected(child: usize, what: impl fmt::Display, found: Con<'a>) -> Self {
        Self::new(Some(child), format!("expected {what}, but this has type `{found}`"))
    }
}

impl fmt::Display for TypeError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

type Result<'a, T = Con<'a>> = std::result::Result<T, TypeError<'a>>;

/// What `$then` makes of the head normal form of the type of child `$child`, which must match the pattern.
macro_rules! expose {
    ($cx:expr, $child:expr, $ty:expr, $what:literal, $pattern:pat => $then:expr) => {
        match $cx.whnf($ty).form {
            $pattern => $then,
            _ => return Err(TypeError::expected($child, $what, $ty)),
        }
    };
}

pub(crate) fn expect<'a>(cx: Cx<'a>, child: usize, found: Con<'a>, wanted: Con<'a>) -> Result<'a, ()> {
    if cx.same_type(found, wanted) {
        return Ok(());
    }
    cx.compare_at(found, wanted, cx.type_kind()).map_err(|error| TypeError::new(Some(child), error))?;
    Err(TypeError { wanted: Some(wanted), ..TypeError::expected(child, format!("`{wanted}`"), found) })
}

pub(crate) fn count<'a>(what: &str, wanted: usize, given: usize) -> Result<'a, ()> {
    if wanted == given {
        return Ok(());
    }
    let plural = if wanted == 1 { "" } else { "s" };
    Err(TypeError::new(None, format!("expected {wanted} {what}{plural}, but found {given}")))
}

/// The result of calling a function of type `callee`.
pub fn call_result<'a>(cx: Cx<'a>, callee: Con<'a>, types: &[Con<'a>], arguments: &[Con<'a>]) -> Result<'a> {
    let signature = expose!(cx, 0, callee, "a function", ConForm::Function(signature) => signature);
    cx.check_type_arguments(signature, types).map_err(|error| TypeError::new(None, error))?;
    count("argument", signature.params.len(), arguments.len())?;
    let (params, result) = cx.instantiate_signature(signature, types);
    for (at, (&argument, param)) in arguments.iter().zip(params).enumerate() {
        expect(cx, at + 1, argument, param)?;
    }
    Ok(result)
}

/// What the arms of a `case` get, from the type of its first child.
pub fn alternatives<'a>(cx: Cx<'a>, sum: Con<'a>) -> Result<'a, &'a [Con<'a>]> {
    Ok(expose!(cx, 0, sum, "a sum", ConForm::Sum(alternatives) => alternatives))
}

/// What the arm of a test of an exception's tag gets.
pub(crate) fn tag_payload<'a>(cx: Cx<'a>, exception: Con<'a>, tag: Con<'a>) -> Result<'a> {
    expect(cx, 0, exception, cx.con(ConForm::Exn))?;
    Ok(expose!(cx, 1, tag, "a tag", ConForm::Tag(payload) => payload))
}

/// The kind of the constructor that a package hides, and its contents' type under that binder.
pub(super) fn package<'a>(cx: Cx<'a>, ty: Con<'a>) -> Result<'a, (Kind<'a>, Con<'a>)> {
    Ok(expose!(cx, 0, ty, "a package", ConForm::Exists(kind, body) => (kind, body)))
}

/// The type of a package's contents, when `hidden` stands for its witness.
pub(crate) fn unpacked<'a>(cx: Cx<'a>, hidden: ConVar<'a>, ty: Con<'a>) -> Result<'a> {
    let (kind, body) = package(cx, ty)?;
    if kind != hidden.kind && !cx.is_subkind(kind, hidden.kind) {
        let message = format!("this package hides a constructor of kind `{kind}`, not `{}`", hidden.kind);
        return Err(TypeError::new(Some(0), message));
    }
    Ok(cx.open(body, &[cx.con_of(hidden)]))
}

impl<'a> Operation<'a> {
    /// How many operands it takes, unless any number will do.
    pub(crate) fn arity(self) -> Option<usize> {
        use {Operation as O, Primitive as P};
        Some(match self {
            O::Tuple | O::Array(_) => return None,
            O::NewTag(_) | O::Site => 0,
            O::Primitive(P::Base(operator, _)) => operator.arity(),
            O::Primitive(P::Length | P::NewRef | P::Deref) => 1,
            O::Select(_) | O::Inject(..) | O::Pack { .. } | O::Roll(_) | O::Unroll | O::Print => 1,
            O::Primitive(_) | O::Replicate | O::Exception => 2,
            O::Store => 3,
        })
    }

    /// The type of its result, for operands of these types.
    pub fn result(self, cx: Cx<'a>, operands: &[Con<'a>]) -> Result<'a> {
        count("operand", self.arity().unwrap_or(operands.len()), operands.len())?;
        let operand = |at: usize, wanted| expect(cx, at, operands[at], wanted);
        let not_a = |what: &str, ty: Con<'a>| TypeError::new(None, format!("`{ty}` is not {what}"));
        Ok(match self {
            Operation::Primitive(primitive) => of_primitive(cx, primitive, operands)?,
            Operation::Tuple => cx.con_product(operands.iter().copied()),
            Operation::Select(at) => {
                let parts = expose!(cx, 0, operands[0], "a product", ConForm::Product(parts) => parts);
                let missing = || TypeError::expected(0, format!("a product with a part {at}"), operands[0]);
                *parts.get(at as usize).ok_or_else(missing)?
            }
            Operation::Inject(at, sum) => {
                let found = alternatives(cx, sum).ok().and_then(|all| all.get(at as usize));
                operand(0, *found.ok_or_else(|| not_a(&format!("a sum with an alternative {at}"), sum))?)?;
                sum
            }
            Operation::Pack { witness, package: ty } => {
                let (kind, body) = package(cx, ty).map_err(|_| not_a("an existential type", ty))?;
                cx.check_kind(witness, kind).map_err(|error| TypeError::new(None, error))?;
                operand(0, cx.open(body, &[witness]))?;
                ty
            }
            Operation::Roll(ty) => {
                operand(0, cx.unroll(ty).ok_or_else(|| not_a("a recursive type", ty))?)?;
                ty
            }
            Operation::Unroll => cx
                .unroll(operands[0])
                .ok_or_else(|| TypeError::expected(0, "a recursive type", operands[0]))?,
            Operation::Array(element) => {
                (0..operands.len()).try_for_each(|at| operand(at, element))?;
                cx.con(ConForm::Array(element))
            }
            Operation::Replicate => {
                operand(0, cx.con_base(Base::Int))?;
                cx.con(ConForm::Array(operands[1]))
            }
            Operation::Store => {
                operand(2, of_primitive(cx, Primitive::Element, operands)?)?;
                cx.con_base(Base::Unit)
            }
            Operation::NewTag(payload) => cx.con(ConForm::Tag(payload)),
            Operation::Exception => {
                operand(1, expose!(cx, 0, operands[0], "a tag", ConForm::Tag(payload) => payload))?;
                cx.con(ConForm::Exn)
            }
            Operation::Site => cx.con(ConForm::Site),
            Operation::Print => {
                operand(0, cx.con_base(Base::String))?;
                cx.con_base(Base::Unit)
            }
        })
    }
}

/// There are enough operands.
fn of_primitive<'a>(cx: Cx<'a>, primitive: Primitive, operands: &[Con<'a>]) -> Result<'a> {
    let operand = |at: usize, wanted| expect(cx, at, operands[at], wanted);
    let element = || Ok(expose!(cx, 0, operands[0], "an array", ConForm::Array(element) => element));
    let contents = |at: usize| Ok(expose!(cx, at, operands[at], "a reference", ConForm::Ref(ty) => ty));
    match primitive {
        Primitive::Base(operator, base) => {
            (0..operands.len()).try_for_each(|at| operand(at, cx.con_base(base)))?;
            let refused = || TypeError::new(None, format!("this operator does not take `{}`", operands[0]));
            Ok(cx.con_base(operator.result(base).ok_or_else(refused)?))
        }
        Primitive::Length => element().map(|_| cx.con_base(Base::Int)),
        Primitive::Element => operand(1, cx.con_base(Base::Int)).and(element()),
        Primitive::Append => element().and(operand(1, operands[0])).map(|()| operands[0]),
        Primitive::NewRef => Ok(cx.con(ConForm::Ref(operands[0]))),
        Primitive::Deref => contents(0),
        Primitive::Assign => operand(1, contents(0)?).map(|()| cx.con_base(Base::Unit)),
        Primitive::SameRef => contents(0).and(contents(1)).map(|_| cx.con_base(Base::Bool)),
        _ => Err(TypeError::new(None, format!("the primitive `{primitive:?}` belongs to another IR"))),
    }
}

impl<'a> ExprKind<'a> {
    /// The type that the children's types imply, or `None` for a form that never gives a value and so has any.
    /// The bindings of a block are judged apart, by [`Binding::check`].
    pub fn infer(self, cx: Cx<'a>) -> Result<'a, Option<Con<'a>>> {
        let types = |exprs: &[Expr<'a>]| exprs.iter().map(|expr| expr.ty).collect::<Vec<_>>();
        let exn = || cx.con(ConForm::Exn);
        Ok(Some(match self {
            ExprKind::Literal(literal) => cx.con_base(literal.base()),
            ExprKind::Var(var) => var.ty,
            ExprKind::Lambda(lambda) => {
                cx.con_function(lambda.type_params, lambda.params.iter().map(|var| var.ty), lambda.body.ty)
            }
            ExprKind::Call { callee, types: cons, arguments } => {
                call_result(cx, callee.ty, cons, &types(arguments))?
            }
            ExprKind::Block(_, result) => result.ty,
            ExprKind::Operation(operation, operands) => operation.result(cx, &types(operands))?,
            ExprKind::If(condition, yes, no) => {
                expect(cx, 0, condition.ty, cx.con_base(Base::Bool))?;
                expect(cx, 2, no.ty, yes.ty).map(|()| yes.ty)?
            }
            ExprKind::Case(scrutinee, arms) => {
                let alternatives = alternatives(cx, scrutinee.ty)?;
                count("arm", alternatives.len(), arms.len())?;
                for (at, (arm, &payload)) in arms.iter().zip(alternatives).enumerate() {
                    arm.takes(cx, payload)?;
                    expect(cx, at + 1, arm.body.ty, arms[0].body.ty)?;
                }
                return Ok(arms.first().map(|arm| arm.body.ty));
            }
            ExprKind::IfTag { exception, tag, arm, otherwise } => {
                arm.takes(cx, tag_payload(cx, exception.ty, tag.ty)?)?;
                expect(cx, 3, otherwise.ty, arm.body.ty).map(|()| arm.body.ty)?
            }
            ExprKind::Handle(body, arm) => {
                arm.takes(cx, exn())?;
                expect(cx, 1, arm.body.ty, body.ty).map(|()| body.ty)?
            }
            ExprKind::CallCc(Arm { var, body }) => {
                let ConForm::Cont(ty) = cx.whnf(var.ty).form else {
                    return Err(TypeError::new(None, format!("`{}` is not a continuation's type", var.ty)));
                };
                expect(cx, 0, body.ty, ty).map(|()| ty)?
            }
            ExprKind::Fail(_, site) => return expect(cx, 0, site.ty, cx.con(ConForm::Site)).map(|()| None),
            ExprKind::Raise(exception) => return expect(cx, 0, exception.ty, exn()).map(|()| None),
            ExprKind::Throw(target, value) => {
                let wanted = expose!(cx, 0, target.ty, "a continuation", ConForm::Cont(ty) => ty);
                return expect(cx, 1, value.ty, wanted).map(|()| None);
            }
        }))
    }
}

impl<'a> Arm<'a> {
    fn takes(self, cx: Cx<'a>, given: Con<'a>) -> Result<'a, ()> {
        if cx.same_type(self.var.ty, given) {
            return Ok(());
        }
        Err(TypeError::new(None, format!("an arm takes `{}`, but is given `{given}`", self.var.ty)))
    }
}

impl<'a> Binding<'a> {
    /// Whether each variable has its value's type. The children are the values.
    pub fn check(self, cx: Cx<'a>) -> Result<'a, ()> {
        match self {
            Binding::Let(var, value) => expect(cx, 0, value.ty, var.ty),
            Binding::Unpack(hidden, var, value) => expect(cx, 0, unpacked(cx, hidden, value.ty)?, var.ty),
            Binding::Recursive(functions) => {
                functions.iter().enumerate().try_for_each(|(at, (var, value))| {
                    if !matches!(value.kind, ExprKind::Lambda(_)) {
                        return Err(TypeError::new(Some(at), "only a function can be recursive"));
                    }
                    expect(cx, at, value.ty, var.ty)
                })
            }
        }
    }
}
