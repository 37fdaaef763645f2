//! The type system of Λ^impl (Figure 7 of Ohori's paper), for [`Convention::Typed`](crate::object::Convention).
//!
//! The scopes of term variables have been checked already.

use rustc_hash::FxHashSet;

use super::Checked;
use crate::Cx;
use crate::kinded::{Kind, Substitution, Type, TypeKind, TypeNames, TypeScope};
use crate::literal::Primitive;
use crate::object::{
    Attribute, Binding, Definition, Expr, ExprKind, Generic, Program, ResultType, Shape, Singleton, Var,
};
use crate::types::Base;

/// The first fault, and the node that has it.
pub(super) fn check<'a>(cx: Cx<'a>, program: &Program<'a>) -> Result<(), (String, Option<Expr<'a>>)> {
    let mut checker = Checker { cx, scope: TypeScope::default(), culprit: None };
    let checked = match program.result_type {
        ResultType::Kinded(ty) => checker.expect(program.body, ty),
        ResultType::Cp(_) => Err("the result of a typed program needs a `kinded` type".to_owned()),
    };
    checked.map_err(|message| (message, checker.culprit))
}

struct Checker<'a> {
    cx: Cx<'a>,
    scope: TypeScope<'a>,
    culprit: Option<Expr<'a>>,
}

impl<'a> Checker<'a> {
    fn expect(&mut self, expr: Expr<'a>, wanted: Type<'a>) -> Checked {
        let checked = self.value(expr).and_then(|found| same(found, wanted));
        self.blame(expr, checked)
    }

    fn value(&mut self, expr: Expr<'a>) -> Checked<Type<'a>> {
        let checked = self.type_of(expr.shape).and_then(|ty| self.rule(expr.kind, ty).and(Ok(ty)));
        self.blame(expr, checked)
    }

    fn blame<T>(&mut self, expr: Expr<'a>, checked: Checked<T>) -> Checked<T> {
        checked.inspect_err(|_| self.culprit = self.culprit.or(Some(expr)))
    }

    fn rule(&mut self, kind: ExprKind<'a>, ty: Type<'a>) -> Checked {
        use ExprKind::*;
        match kind {
            Literal(literal) => same(self.cx.kinded_base(literal.base()), ty),
            Call(callee, attributes)
                if let (Var(var), Shape::Generic(generic)) = (callee.kind, callee.shape) =>
            {
                require(var.shape == callee.shape, "a variable does not have the shape of its binder")?;
                same(self.instance(generic, attributes)?, ty)
            }
            Call(function, &[argument]) => {
                let (from, to) = function_parts(self.value(function)?)?;
                self.expect(argument, from).and(same(to, ty))
            }
            If(condition, then, otherwise) => {
                self.expect(condition, self.cx.kinded_base(Base::Bool))?;
                [then, otherwise].into_iter().try_for_each(|branch| self.expect(branch, ty))
            }
            Block(bindings, result) => {
                bindings.iter().try_for_each(|&binding| self.binding(binding))?;
                self.expect(result, ty)
            }
            Tuple(items) => match ty.kind {
                TypeKind::Record(row) if row.fields().len() == items.len() => {
                    items.iter().zip(row.fields()).try_for_each(|(item, field)| self.expect(item, field.ty))
                }
                _ => Err(format!("`{ty}` is not a record of {} fields", items.len())),
            },
            Primitive(primitive, operands) => self.primitive(primitive, operands, ty),
            Var(_) => Err("a variable needs a `load` with its size".to_owned()),
            Lambda(..) => Err("a function needs a `closure` with the size of its parameter".to_owned()),
            _ => Err(NO_RULE.to_owned()),
        }
    }

    /// The rule (C_π) for each operation that takes an attribute, and those of the operations that take none.
    fn primitive(&mut self, primitive: Primitive, operands: &[Expr<'a>], ty: Type<'a>) -> Checked {
        let cx = self.cx;
        let (int, array_of) = (cx.kinded_base(Base::Int), |element| cx.kinded_type(TypeKind::Array(element)));
        match (primitive, operands) {
            (Primitive::Load, &[size, variable]) => {
                let var = variable.as_var().filter(|var| var.shape == variable.shape);
                same(self.type_of(var.ok_or("`load` takes a variable")?.shape)?, ty)?;
                self.size(size, ty)
            }
            (Primitive::Closure, &[size, lambda]) => {
                let ExprKind::Lambda(&[param], body) = lambda.kind else {
                    return Err("`closure` takes a function of one parameter".to_owned());
                };
                let (from, to) = function_parts(ty)?;
                same(self.type_of(lambda.shape)?, ty)?;
                same(self.type_of(param.shape)?, from)?;
                self.size(size, from)?;
                self.expect(body, to)
            }
            (Primitive::Select, &[record, offset]) => {
                let record = self.value(record)?;
                same(self.field(offset, record)?, ty)
            }
            (Primitive::Update, &[record, offset, value]) => {
                self.expect(record, ty)?;
                let field = self.field(offset, ty)?;
                self.expect(value, field)
            }
            (Primitive::Variant, &[offset, payload]) => {
                if !matches!(ty.best_kind(), Kind::Variant(_)) {
                    return Err(format!("`{ty}` is not a variant"));
                }
                let carried = self.member(offset, ty)?;
                self.expect(payload, carried)
            }
            (Primitive::Switch, &[variant, ref arms @ ..]) => match self.value(variant)?.kind {
                TypeKind::Variant(row) if row.fields().len() == arms.len() => {
                    require(arms.iter().all(|arm| is_closure(arm)), "each arm must be a `closure`")?;
                    let mut arms = arms.iter().zip(row.fields());
                    arms.try_for_each(|(arm, tag)| self.expect(arm, cx.kinded_function(tag.ty, ty)))
                }
                _ => Err("`switch` takes a variant, and one arm for each of its tags".to_owned()),
            },
            (Primitive::Base(operator, base), _) if operands.len() == operator.arity() => {
                same(cx.kinded_base(operator.result(base).ok_or(NO_RULE)?), ty)?;
                self.all(operands, cx.kinded_base(base))
            }
            (Primitive::Array, _) => self.all(operands, element(ty)?),
            (Primitive::Append, [_, _]) => element(ty).and_then(|_| self.all(operands, ty)),
            (Primitive::Length, [array]) => element(self.value(array)?).and(same(int, ty)),
            (Primitive::Element, [array, index]) => {
                self.expect(array, array_of(ty)).and(self.expect(index, int))
            }
            (Primitive::Undefined, []) => Ok(()),
            _ => Err(NO_RULE.to_owned()),
        }
    }

    fn all(&mut self, operands: &[Expr<'a>], ty: Type<'a>) -> Checked {
        operands.iter().try_for_each(|operand| self.expect(operand, ty))
    }

    fn binding(&mut self, binding: Binding<'a>) -> Checked {
        let &[Definition { var, value }] = binding.definitions() else { return Err(NO_RULE.to_owned()) };
        let checked = match (binding, value.kind, value.shape) {
            _ if var.shape != value.shape => {
                Err("a variable does not have the shape of its value".to_owned())
            }
            (Binding::Rec(_), ..) if is_closure(value) => self.value(value).map(drop),
            (Binding::Rec(_), ..) => Err("`rec` binds a `closure`".to_owned()),
            (_, ExprKind::Lambda(params, body), Shape::Generic(generic)) => {
                self.generic(generic, params, body)
            }
            (_, ExprKind::Primitive(Primitive::Store, &[size, stored]), shape) => {
                self.type_of(shape).and_then(|ty| self.size(size, ty).and_then(|()| self.expect(stored, ty)))
            }
            _ => Err("a `let` needs a `store` with the size of its variable".to_owned()),
        };
        self.blame(value, checked)
    }

    /// The first premise of (LET).
    fn generic(&mut self, generic: &Generic<'a>, params: &[Var<'a>], body: Expr<'a>) -> Checked {
        generic.variables.iter().try_for_each(|&var| self.scope.bind(var))?;
        let variables: FxHashSet<_> =
            generic.variables.iter().map(|&var| self.cx.kinded_type(TypeKind::Var(var))).collect();
        let stated = params.iter().map(|param| param.shape.singleton());
        require(
            stated.eq(generic.attributes.iter().copied().map(Some)),
            "a generic takes only its attributes",
        )?;
        generic.attributes.iter().try_for_each(|&singleton| well_kinded(singleton))?;
        let described: FxHashSet<_> = generic.attributes.iter().map(|singleton| singleton.of).collect();
        let covers = !variables.is_empty() && described == variables;
        require(covers, "a generic takes attributes of each of its type variables, and of nothing else")?;
        self.expect(body, generic.body)?;
        self.scope.unbind(generic.variables);
        Ok(())
    }

    /// (VAR).
    fn instance(&mut self, generic: &Generic<'a>, attributes: &[Expr<'a>]) -> Checked<Type<'a>> {
        let given = attributes.iter().map(|each| self.attribute(each)).collect::<Checked<Vec<_>>>()?;
        let types = generic.type_arguments(attributes).ok_or("the number of attributes is wrong")?;
        let mut substitution = Substitution::new(self.cx, generic.variables, &types);
        for (wanted, found) in generic.attributes.iter().zip(given) {
            same_singleton(found, wanted.attribute.of(substitution.apply(wanted.of)))?;
        }
        for (var, ty) in generic.variables.iter().zip(types) {
            let kind = substitution.kind(var.kind);
            if !ty.has_kind(kind) {
                let mut names = TypeNames::default();
                return Err(format!("`{}` does not have the kind `{}`", names.ty(ty), names.kind(kind)));
            }
        }
        Ok(substitution.apply(generic.body))
    }

    /// `A ⊢ a : α`, by (CONST) or (AVAR).
    fn attribute(&mut self, expr: Expr<'a>) -> Checked<Singleton<'a>> {
        let singleton = expr.shape.singleton().ok_or("expected an attribute")?;
        self.in_scope(singleton.of)?;
        well_kinded(singleton)?;
        match (expr.as_var(), singleton.constant()) {
            (Some(var), _) if var.shape == expr.shape => Ok(singleton),
            (None, Some(constant)) if expr.as_offset() == Some(constant) => Ok(singleton),
            (_, Some(constant)) => Err(format!("the only value of `{singleton}` is {constant}")),
            (_, None) => Err(format!("`{singleton}` is not known here, so it must be a parameter")),
        }
    }

    fn size(&mut self, size: Expr<'a>, ty: Type<'a>) -> Checked {
        same_singleton(self.attribute(size)?, Attribute::Size.of(ty))
    }

    fn field(&mut self, offset: Expr<'a>, record: Type<'a>) -> Checked<Type<'a>> {
        match record.best_kind() {
            Kind::Record(_) => self.member(offset, record),
            _ => Err(format!("`{record}` is not a record")),
        }
    }

    /// The type of the field or payload that lies at an offset of `whole`.
    fn member(&mut self, offset: Expr<'a>, whole: Type<'a>) -> Checked<Type<'a>> {
        let found = self.attribute(offset)?;
        let Attribute::Index(label) = found.attribute else {
            return Err(format!("expected an offset, found `{found}`"));
        };
        same_singleton(found, found.attribute.of(whole))?;
        Ok(whole.field(label).or(whole.payload(label)).ok_or(NO_RULE)?)
    }

    fn type_of(&mut self, shape: Shape<'a>) -> Checked<Type<'a>> {
        let ty = shape.value_type().ok_or("expected a value of a `kinded` type")?;
        self.in_scope(ty).and(Ok(ty))
    }

    fn in_scope(&mut self, ty: Type<'a>) -> Checked {
        require(self.scope.covers(ty), "a type variable is not in scope")
    }
}

const NO_RULE: &str = "typed `object` has no such form here";

fn require(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn same<'a>(found: Type<'a>, wanted: Type<'a>) -> Checked {
    if found == wanted {
        return Ok(());
    }
    let mut names = TypeNames::default();
    Err(format!("expected `{}`, found `{}`", names.ty(wanted), names.ty(found)))
}

fn same_singleton<'a>(found: Singleton<'a>, wanted: Singleton<'a>) -> Checked {
    if found == wanted {
        return Ok(());
    }
    let mut names = TypeNames::default();
    let [wanted, found] = [wanted, found].map(|each| each.text(&names.ty(each.of)));
    Err(format!("expected `{wanted}`, found `{found}`"))
}

fn well_kinded(singleton: Singleton<'_>) -> Checked {
    if singleton.is_well_kinded() { Ok(()) } else { Err(format!("there is no `{singleton}`")) }
}

fn function_parts(ty: Type<'_>) -> Checked<(Type<'_>, Type<'_>)> {
    if let TypeKind::Function(from, to) = ty.kind {
        Ok((from, to))
    } else {
        Err(format!("`{ty}` is not a function"))
    }
}

fn element(ty: Type<'_>) -> Checked<Type<'_>> {
    if let TypeKind::Array(element) = ty.kind { Ok(element) } else { Err(format!("`{ty}` is not an array")) }
}

fn is_closure(expr: Expr<'_>) -> bool {
    matches!(expr.kind, ExprKind::Primitive(Primitive::Closure, _))
}
