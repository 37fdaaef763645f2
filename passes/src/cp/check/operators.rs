//! Prefix and infix operators.

use fiplus_ir::core::{Expr, ExprKind, Sugar};
use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::surface::{self, Binary, Unary};
use fiplus_ir::types::{Base, Type, TypeKind};
use fiplus_ir::{Diagnostic, Span};

use super::expected::Expected;
use super::{Checked, Checker};

/// In the order in which an operator tries them.
const OPERAND_TYPES: [Base; 4] = [Base::Int, Base::Double, Base::String, Base::Bool];

impl<'a> Checker<'a> {
    pub(super) fn unary(
        &mut self,
        operator: Unary,
        operand: surface::Expr<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let (cx, operand) = (self.cx, self.infer(operand)?);
        match operator {
            Unary::Base(operator @ (Operator::ToString | Operator::SquareRoot)) => {
                let message = match operator {
                    Operator::ToString => "`toString` takes an `Int`, a `Double`, a `Bool` or a `String`",
                    _ => "`√` takes a `Double`",
                };
                let (operand, (base, result)) = self.exactly(operand, message, |kind| match kind {
                    TypeKind::Base(base) => Some((base, operator.result(base)?)),
                    _ => None,
                })?;
                Ok(self.primitive(Primitive::Base(operator, base), &[operand], cx.base(result), span))
            }
            Unary::Base(operator) => match self.on_base_type(operator, &[operand], span) {
                Some(result) => Ok(result),
                None => self.fail(self.wrong_form(operand, "`-` takes an `Int` or a `Double`")),
            },
            Unary::Length => {
                let (array, _) = self.exactly(operand, "`#` takes an array", element)?;
                Ok(self.primitive(Primitive::Length, &[array], cx.base(Base::Int), span))
            }
            Unary::Ref => {
                Ok(self.primitive(Primitive::NewRef, &[operand], cx.ty(TypeKind::Ref(operand.ty)), span))
            }
            Unary::Deref => {
                let (reference, ty) = self.exactly(operand, "`!` takes a reference", contents)?;
                Ok(self.primitive(Primitive::Deref, &[reference], ty, span))
            }
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: Binary,
        operands: [surface::Expr<'a>; 2],
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let rule = match operator {
            Binary::MergeLeft | Binary::MergeRight => {
                return self.biased_merge(operator, operands, expected, span);
            }
            Binary::And | Binary::Or => return self.logical(operator, operands, span),
            Binary::Base(operator) => {
                let [left, right] = operands.map(|operand| self.infer(operand));
                return self.arithmetic(operator, left?, right?, span);
            }
            Binary::Index => Self::index,
            Binary::Assign => Self::assign,
            Binary::Sequence => Self::sequence,
            Binary::Forward => Self::forward,
            Binary::Difference => Self::subtract,
        };
        let [left, right] = operands.map(|operand| self.infer(operand));
        rule(self, left?, right?, span)
    }

    pub(super) fn primitive(
        &self,
        which: Primitive,
        operands: &[Expr<'a>],
        ty: Type<'a>,
        span: Span,
    ) -> Expr<'a> {
        self.node(ExprKind::Primitive(which, self.cx.list(operands.iter().copied())), ty, span)
    }

    pub(super) fn operand(
        &mut self,
        expr: surface::Expr<'a>,
        base: Base,
        subject: &str,
    ) -> Checked<Expr<'a>> {
        let value = self.infer(expr)?;
        self.coerce(value, self.cx.base(base), subject)
    }

    fn logical(
        &mut self,
        operator: Binary,
        operands: [surface::Expr<'a>; 2],
        span: Span,
    ) -> Checked<Expr<'a>> {
        let [left, right] = operands.map(|operand| self.operand(operand, Base::Bool, "the operand"));
        let (is_or, bool) = (operator == Binary::Or, self.cx.base(Base::Bool));
        let decided = self.node(ExprKind::Literal(Literal::Bool(is_or)), bool, span);
        let (then, otherwise) = if is_or { (decided, right?) } else { (right?, decided) };
        Ok(self.node(ExprKind::If(left?, then, otherwise), bool, span))
    }

    fn index(&mut self, array: Expr<'a>, index: Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let (array, ty) = self.exactly(array, "only an array can be indexed", element)?;
        let index = self.coerce(index, self.cx.base(Base::Int), "the index")?;
        Ok(self.primitive(Primitive::Element, &[array, index], ty, span))
    }

    fn assign(&mut self, reference: Expr<'a>, value: Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let (reference, ty) = self.exactly(reference, "only a reference can be assigned to", contents)?;
        let value = self.coerce(value, ty, "the assigned value")?;
        Ok(self.primitive(Primitive::Assign, &[reference, value], self.cx.base(Base::Unit), span))
    }

    fn sequence(&mut self, first: Expr<'a>, second: Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let unit = |kind| (kind == TypeKind::Base(Base::Unit)).then_some(());
        let (first, ()) = self.exactly(first, "the left of `>>` must be `()`", unit)?;
        Ok(self.sugar(Sugar::Sequence(first, second), second.ty, span))
    }

    fn arithmetic(
        &mut self,
        operator: Operator,
        left: Expr<'a>,
        right: Expr<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        if let Some(result) = self.on_base_type(operator, &[left, right], span) {
            return Ok(result);
        }
        let [left_array, right_array] = [left, right].map(|operand| self.component(operand, element));
        match (operator, self.component(left, contents), self.component(right, contents)) {
            (Operator::Concat, ..) if left_array.is_some() && right_array.is_some() => {
                self.append(left, right, span)
            }
            (Operator::Equal | Operator::NotEqual, Some(left), Some(right)) => {
                let bool = self.cx.base(Base::Bool);
                let same = self.primitive(Primitive::SameRef, &[left, right], bool, span);
                if operator == Operator::Equal {
                    return Ok(same);
                }
                let no = self.node(ExprKind::Literal(Literal::Bool(false)), bool, span);
                Ok(self.primitive(Primitive::Base(Operator::Equal, Base::Bool), &[same, no], bool, span))
            }
            _ => self.fail(self.wrong_operands(operator, left, right, span)),
        }
    }

    fn append(&mut self, left: Expr<'a>, right: Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let [left, right] =
            [left, right].map(|array| self.exactly(array, "`++` takes an array here", element));
        let arrays = [left?.0, right?.0];
        let ty = self.widest(&arrays, "the operands of `++`")?;
        Ok(self.primitive(Primitive::Append, &arrays.map(|array| self.upcast(array, ty)), ty, span))
    }

    /// The operator at the first base type that it takes and that every operand fits.
    fn on_base_type(&self, operator: Operator, operands: &[Expr<'a>], span: Span) -> Option<Expr<'a>> {
        let cx = self.cx;
        OPERAND_TYPES.into_iter().find_map(|base| {
            let (ty, result) = (cx.base(base), operator.result(base)?);
            operands.iter().all(|operand| cx.is_subtype(operand.ty, ty)).then(|| {
                let operands: Vec<_> = operands.iter().map(|operand| self.upcast(operand, ty)).collect();
                self.primitive(Primitive::Base(operator, base), &operands, cx.base(result), span)
            })
        })
    }

    /// The leftmost component of the value that `view` accepts.
    fn component<T>(&self, value: Expr<'a>, view: impl Fn(TypeKind<'a>) -> Option<T>) -> Option<Expr<'a>> {
        let found = self.cx.distinct_components(value.ty).into_iter().find(|part| view(part.kind).is_some());
        found.map(|part| self.upcast(value, part))
    }

    /// For an operand whose type must be equivalent to one that `view` accepts, and not just a subtype.
    fn exactly<T>(
        &mut self,
        value: Expr<'a>,
        message: &str,
        view: impl Fn(TypeKind<'a>) -> Option<T>,
    ) -> Checked<(Expr<'a>, T)> {
        match self.component(value, &view).and_then(|part| Some((part, view(part.ty.kind)?))) {
            Some((part, viewed)) if self.cx.equivalent(part.ty, value.ty) => Ok((part, viewed)),
            Some((part, _)) => {
                let help = format!(
                    "pick one component with an annotation: `(… : {})`",
                    self.show(part.ty).trim_matches('`')
                );
                self.fail(self.wrong_form(value, message).help(help))
            }
            None => self.fail(self.wrong_form(value, message)),
        }
    }

    fn wrong_operands(&self, operator: Operator, left: Expr<'a>, right: Expr<'a>, span: Span) -> Diagnostic {
        use Operator::*;
        let takes = match operator {
            Concat => "`++` takes two strings or two arrays",
            Equal | NotEqual => "equality takes two `Int`s, `Double`s, `String`s, `Bool`s or references",
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                "a comparison takes two `Int`s, `Double`s, `String`s or `Bool`s"
            }
            _ => "arithmetic takes two `Int`s or two `Double`s",
        };
        let [left_type, right_type] = self.show_together([left.ty, right.ty]);
        let left_could_do = self.on_base_type(operator, &[left], span).is_some()
            || (operator == Concat && element(left.ty.kind).is_some());
        let mut sides = [(left.span, left_type), (right.span, right_type)];
        if left_could_do {
            sides.reverse();
        }
        let [(at_fault, its_type), (other, other_type)] = sides;
        let error = Diagnostic::error(at_fault, takes)
            .label(format!("this has type {its_type}"))
            .also(other, format!("this has type {other_type}"));
        let has = |base| [left, right].iter().any(|operand| operand.ty.kind == TypeKind::Base(base));
        match operator {
            Add if has(Base::String) => error.help("strings are joined with `++`"),
            Concat if has(Base::String) && [Base::Int, Base::Double, Base::Bool].into_iter().any(has) => {
                error.help("convert it with `toString`")
            }
            _ if has(Base::Int) && has(Base::Double) => {
                error.help("an `Int` is never converted; a `Double` literal has a point, as in `1.0`")
            }
            _ => error,
        }
    }
}

fn element(kind: TypeKind<'_>) -> Option<Type<'_>> {
    if let TypeKind::Array(element) = kind { Some(element) } else { None }
}

fn contents(kind: TypeKind<'_>) -> Option<Type<'_>> {
    if let TypeKind::Ref(contents) = kind { Some(contents) } else { None }
}
