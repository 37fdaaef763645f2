//! The verifier of `kinded`: the typing and kinding rules of Λ^ml, and that every binder is distinct.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Arm, Binding, Expr, ExprKind, Program, Scheme, Substitution, Type, TypeKind, TypeNames, TypeScope,
    TypeVar, Var,
};
use crate::literal::Primitive;
use crate::types::Base;
use crate::{Cx, Diagnostic, Span};

/// The error is boxed to keep the frames of a deep recursion small.
type Verdict = Result<(), Box<Diagnostic>>;

impl<'a> Program<'a> {
    /// Checks scopes, kinds and types, and that the result's type is an instance of the principal one.
    pub fn verify(&self, cx: Cx<'a>) -> Result<(), Diagnostic> {
        let mut verifier = Verifier::new(cx);
        let definitions = self.definitions.iter().try_for_each(|&binding| verifier.binding(binding));
        let verdict = definitions.and_then(|()| verifier.expr(self.result));
        verdict
            .and_then(|()| Verifier::new(cx).principal(self.principal, self.result))
            .map_err(|error| *error)
    }
}

struct Verifier<'a> {
    cx: Cx<'a>,
    /// Every variable that has been bound.
    variables: FxHashMap<Var<'a>, Visibility>,
    types: TypeScope<'a>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visibility {
    /// Inside its own recursive definition.
    Monomorphic,
    Visible,
    Gone,
}

fn require(holds: bool, span: Span, message: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(Diagnostic::error(span, message()).into()) }
}

fn same<'a>(expected: Type<'a>, found: Type<'a>, span: Span) -> Verdict {
    require(expected == found, span, || {
        let mut names = TypeNames::default();
        format!("expected `{}`, found `{}`", names.ty(expected), names.ty(found))
    })
}

impl<'a> Verifier<'a> {
    fn new(cx: Cx<'a>) -> Self {
        Verifier { cx, variables: FxHashMap::default(), types: TypeScope::default() }
    }

    fn expr(&mut self, expr: Expr<'a>) -> Verdict {
        self.operands(expr)?;
        self.ty(expr.ty, expr.span)?;
        match expr.kind.infer(self.cx) {
            Some(implied) => same(expr.ty, implied, expr.span),
            None => require(!expr.kind.implies_type(), expr.span, || {
                let (mut operands, mut names) = (Vec::new(), TypeNames::default());
                expr.for_each_child(|child| operands.push(format!("`{}`", names.ty(child.ty))));
                format!("this form does not take operands of type {}", operands.join(" and "))
            }),
        }
    }

    fn typed(&mut self, expr: Expr<'a>, expected: Type<'a>) -> Verdict {
        self.expr(expr)?;
        same(expected, expr.ty, expr.span)
    }

    fn ty(&mut self, ty: Type<'a>, span: Span) -> Verdict {
        require(self.types.covers(ty), span, || format!("`{ty}` has a type variable that is not in scope"))
    }

    /// Checks the operands, and whatever else the implied type does not show.
    fn operands(&mut self, expr: Expr<'a>) -> Verdict {
        let span = expr.span;
        match expr.kind {
            ExprKind::Literal(_) => Ok(()),
            ExprKind::Var(var, arguments) => self.instance(var, arguments, span),
            ExprKind::Lambda(var, body) => self.under(var, body),
            ExprKind::Apply(function, argument) => {
                self.expr(function)?;
                match function.ty.kind {
                    TypeKind::Function(param, _) => self.typed(argument, param),
                    _ => self.expr(argument),
                }
            }
            ExprKind::Let(binding, body) => {
                self.binding(binding)?;
                self.expr(body)?;
                self.variables.insert(binding.var, Visibility::Gone);
                Ok(())
            }
            ExprKind::If(condition, then, otherwise) => {
                self.typed(condition, self.cx.kinded_base(Base::Bool))?;
                self.expr(then)?;
                self.typed(otherwise, then.ty)
            }
            ExprKind::Record(fields) => {
                let mut labels = FxHashSet::default();
                fields.iter().try_for_each(|&(label, value)| {
                    require(labels.insert(label), span, || format!("this record has `{label}` twice"))?;
                    self.expr(value)
                })
            }
            ExprKind::Select(record, label) | ExprKind::Update(record, label, _) => {
                self.expr(record)?;
                match (record.ty.field(label), expr.kind) {
                    (None, _) => require(false, span, || format!("`{}` has no field `{label}`", record.ty)),
                    (Some(field), ExprKind::Update(.., value)) => self.typed(value, field),
                    _ => Ok(()),
                }
            }
            ExprKind::Inject(tag, value) => match expr.ty.payload(tag) {
                Some(payload) => self.typed(value, payload),
                None => require(false, span, || format!("`{}` has no tag `{tag}`", expr.ty)),
            },
            ExprKind::Case(scrutinee, arms) => self.case(scrutinee, arms, expr),
            ExprKind::Primitive(primitive, operands) => self.primitive(primitive, operands, expr),
        }
    }

    fn instance(&mut self, var: Var<'a>, arguments: &[Type<'a>], span: Span) -> Verdict {
        let (name, variables) = (var.name, var.scheme.variables);
        let visibility = self.variables.get(&var).copied().unwrap_or(Visibility::Gone);
        require(visibility != Visibility::Gone, span, || format!("`{name}` is not in scope"))?;
        require(arguments.len() == variables.len(), span, || {
            format!("`{name}` takes {} types, but is given {}", variables.len(), arguments.len())
        })?;
        let mut substitution = Substitution::new(self.cx, variables, arguments);
        variables.iter().zip(arguments).try_for_each(|(&variable, &argument)| {
            self.ty(argument, span)?;
            require(
                visibility == Visibility::Visible || argument.kind == TypeKind::Var(variable),
                span,
                || format!("in its own definition, `{name}` takes only its own type variables"),
            )?;
            let kind = substitution.kind(variable.kind);
            require(argument.has_kind(kind), span, || {
                let mut names = TypeNames::default();
                format!("`{}` does not have the kind `{}`", names.ty(argument), names.kind(kind))
            })
        })
    }

    /// Leaves the variable in scope.
    fn binding(&mut self, Binding { var, recursive, value }: Binding<'a>) -> Verdict {
        let is_function = matches!(value.kind, ExprKind::Lambda(..));
        require(!recursive || is_function, value.span, || "only a function can be recursive".to_owned())?;
        self.bind_types(var.scheme.variables, value.span)?;
        self.bind(var, if recursive { Visibility::Monomorphic } else { Visibility::Gone }, value.span)?;
        self.typed(value, var.scheme.body)?;
        self.types.unbind(var.scheme.variables);
        self.variables.insert(var, Visibility::Visible);
        Ok(())
    }

    fn bind_types(&mut self, variables: &[TypeVar<'a>], span: Span) -> Verdict {
        variables
            .iter()
            .try_for_each(|&var| self.types.bind(var).map_err(|why| Diagnostic::error(span, why).into()))
    }

    fn bind(&mut self, var: Var<'a>, visibility: Visibility, span: Span) -> Verdict {
        require(self.variables.insert(var, visibility).is_none(), span, || {
            format!("`{}` is bound twice", var.name)
        })?;
        self.ty(var.scheme.body, span)
    }

    fn under(&mut self, var: Var<'a>, body: Expr<'a>) -> Verdict {
        require(var.scheme.variables.is_empty(), body.span, || {
            format!("`{}` is polymorphic, but no `let` binds it", var.name)
        })?;
        self.bind(var, Visibility::Visible, body.span)?;
        self.expr(body)?;
        self.variables.insert(var, Visibility::Gone);
        Ok(())
    }

    fn case(&mut self, scrutinee: Expr<'a>, arms: &[Arm<'a>], case: Expr<'a>) -> Verdict {
        self.expr(scrutinee)?;
        let TypeKind::Variant(row) = scrutinee.ty.kind else {
            return require(false, scrutinee.span, || {
                format!("expected a variant, found `{}`", scrutinee.ty)
            });
        };
        let tags = row.fields().iter().map(|field| field.label);
        require(tags.eq(arms.iter().map(|arm| arm.tag)), case.span, || {
            format!("the arms are not the tags of `{}`, in its order", scrutinee.ty)
        })?;
        arms.iter().zip(row.fields()).try_for_each(|(arm, field)| {
            same(field.ty, arm.var.scheme.body, arm.body.span)?;
            self.under(arm.var, arm.body)?;
            same(case.ty, arm.body.ty, arm.body.span)
        })
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Expr<'a>], expr: Expr<'a>) -> Verdict {
        let (cx, span) = (self.cx, expr.span);
        let first = operands.first().map_or(expr.ty, |first| first.ty);
        let wanted = match primitive {
            Primitive::Base(operator, base) => vec![cx.kinded_base(base); operator.arity()],
            Primitive::Array => {
                let is_array = matches!(expr.ty.kind, TypeKind::Array(_));
                require(is_array, span, || format!("an array cannot have the type `{}`", expr.ty))?;
                vec![first; operands.len()]
            }
            Primitive::Length => vec![first],
            Primitive::Element => vec![first, cx.kinded_base(Base::Int)],
            Primitive::Append => vec![first; 2],
            Primitive::Undefined => Vec::new(),
            _ => return require(false, span, || "`kinded` does not have this primitive".to_owned()),
        };
        require(wanted.len() == operands.len(), span, || {
            format!("this primitive takes {} operands, but has {}", wanted.len(), operands.len())
        })?;
        operands.iter().zip(wanted).try_for_each(|(operand, ty)| self.typed(operand, ty))
    }

    fn principal(&mut self, scheme: Scheme<'a>, result: Expr<'a>) -> Verdict {
        self.bind_types(scheme.variables, result.span)?;
        self.ty(scheme.body, result.span)?;
        require(scheme.has_instance(result.ty), result.span, || {
            format!("`{}` is not an instance of the principal type `{scheme}`", result.ty)
        })
    }
}
