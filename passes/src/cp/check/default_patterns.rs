//! Default patterns. `_.m = e` stands for `(C _ _).m = e`, for each constructor C of the signature to which
//! nothing else gives m. So the patterns of a body are checked after the rest of it.

use fiplus_ir::core::Expr;
use fiplus_ir::surface::{
    self, Binary, ExprKind as Written, Field, FieldKind, Ident, Param, ParamKind, TypeParam,
};
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Cx, Diagnostic, Name};

use super::expected::{Defaults, Expected};
use super::records::{labels, own_labels};
use super::sorts::is_constructor;
use super::{Checked, Checker, all};

/// Each level doubles the work.
const MOST_RECHECKS: usize = 10;

impl<'a> Checker<'a> {
    /// Checks the operands of a merge, so that a default pattern in one knows what the others provide. An
    /// operand that has one is checked twice, first without it.
    pub(super) fn merge_operands(
        &mut self,
        operands: &[surface::Expr<'a>],
        expected: Expected<'a>,
    ) -> Checked<Vec<Expr<'a>>> {
        if expected.defaults != Defaults::Alone {
            return all(operands.iter().map(|operand| self.expr(operand, expected)));
        }
        let waiting = operands.iter().find(|operand| has_default(operand));
        if let Some(operand) = waiting.filter(|_| self.rechecks == MOST_RECHECKS) {
            let message = format!(
                "merges with default patterns are nested more than {MOST_RECHECKS} deep, which is the limit"
            );
            return self.fail(Diagnostic::error(operand.span, message));
        }
        self.rechecks += usize::from(waiting.is_some());
        let checked = self.check_twice(operands, expected);
        self.rechecks -= usize::from(waiting.is_some());
        checked
    }

    fn check_twice(
        &mut self,
        operands: &[surface::Expr<'a>],
        expected: Expected<'a>,
    ) -> Checked<Vec<Expr<'a>>> {
        let with = |defaults| Expected { defaults, ..expected };
        let mut checked = all(operands.iter().map(|operand| self.expr(operand, with(Defaults::Skipped))))?;
        let provided = self.cx.intersection(checked.iter().map(|operand| operand.ty));
        let waiting = operands.iter().zip(&mut checked).filter(|(operand, _)| has_default(operand));
        all(waiting.map(|(operand, checked)| {
            self.expr(operand, with(Defaults::Beside(provided))).map(|whole| *checked = whole)
        }))?;
        Ok(checked)
    }

    /// The constructor fields that a default pattern stands for, beside what is `provided`.
    pub(super) fn default_pattern(
        &mut self,
        pattern: &Field<'a>,
        provided: Type<'a>,
        expected: Expected<'a>,
    ) -> Checked<Vec<Expr<'a>>> {
        let cx = self.cx;
        let FieldKind::Default(this) = pattern.kind else { return self.leftover_sugar(pattern.span) };
        let method = cx.list([Field { kind: FieldKind::Plain, ..*pattern }]);
        let body = cx.surface_expr(Written::Record(method), pattern.span);
        let literal = cx.alloc(surface::Trait { this, implements: None, inherits: None, body });
        let literal = cx.surface_expr(Written::Trait(literal), pattern.span);

        let constructors: Vec<_> = (own_labels(cx, expected.signature).into_iter())
            .filter(|&label| is_constructor(label))
            .filter_map(|label| Some((label, ignoring_arguments(cx, expected.field(cx, label).ty, literal)?)))
            .collect();
        if constructors.is_empty() {
            let error = Diagnostic::error(pattern.span, "this default pattern has no constructors to cover")
                .help("it belongs in the body of a trait that `implements` a signature with constructors");
            return self.fail(error);
        }
        let lacks_method = |label| {
            !cx.components_labelled(provided, label).iter().any(|&field| gives(cx, field, pattern.label.name))
        };
        (constructors.into_iter().filter(|&(label, _)| lacks_method(label)))
            .map(|(label, value)| {
                let value = self.expr(value, expected.field(cx, label))?;
                Ok(self.field(label, value, pattern.span))
            })
            .collect()
    }
}

/// `/\_. \_ _ -> literal`, with the parameters of a constructor's type; `None` if that does not end in a trait.
fn ignoring_arguments<'a>(cx: Cx<'a>, ty: Type<'a>, literal: surface::Expr<'a>) -> Option<surface::Expr<'a>> {
    let (span, name) = (literal.span, Ident { name: Name::NONE, span: literal.span });
    let kind = match ty.kind {
        TypeKind::Arrow { is_trait: true, .. } => return Some(literal),
        TypeKind::Arrow { result, .. } => {
            let param = cx.alloc(Param { kind: ParamKind::Plain(name, None), span });
            Written::Lambda(param, ignoring_arguments(cx, result, literal)?)
        }
        TypeKind::Forall { body, .. } => Written::TypeLambda(
            cx.alloc(TypeParam { name, constraint: None }),
            ignoring_arguments(cx, body, literal)?,
        ),
        _ => return None,
    };
    Some(cx.surface_expr(kind, span))
}

/// Whether the objects that a constructor makes have the method.
fn gives<'a>(cx: Cx<'a>, constructor: Type<'a>, method: Name<'a>) -> bool {
    let Some(inside) = constructor.kind.payload() else { return false };
    match constructor.kind {
        TypeKind::Arrow { is_trait: true, .. } => labels(cx, inside).contains(&method),
        _ => cx.distinct_components(inside).into_iter().any(|part| gives(cx, part, method)),
    }
}

fn has_default(body: surface::Expr<'_>) -> bool {
    let mut found = false;
    for_each_field(body, &mut |field| found |= matches!(field.kind, FieldKind::Default(_)));
    found
}

/// The fields of the record literals that make up a body, through merges, `open` and `let`.
pub(super) fn for_each_field<'a>(body: surface::Expr<'a>, visit: &mut dyn FnMut(&'a Field<'a>)) {
    match body.kind {
        Written::Record(fields) => fields.iter().for_each(visit),
        Written::Merge(operands) => operands.iter().for_each(|operand| for_each_field(operand, visit)),
        Written::Binary(Binary::MergeLeft | Binary::MergeRight, left, right) => {
            for_each_field(left, visit);
            for_each_field(right, visit);
        }
        Written::Let(_, body) | Written::Open(_, body) => for_each_field(body, visit),
        _ => {}
    }
}
