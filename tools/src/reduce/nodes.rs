//! The mutations of one expression or type.

use fiplus_ir::literal::{Double, Literal};
use fiplus_ir::surface::{self, Argument, Expr, ExprKind, Program, Rewrite, Type, TypeKind};
use fiplus_ir::{Allocate, Cx};

use super::Choice;

/// `f a` becomes `f` or `a`, or the body of `f`, since `f` alone seldom has the right type.
pub(super) fn keep_one_child<'a>(cx: Cx<'a>, program: Program<'a>, choice: &mut Choice) -> Program<'a> {
    each_expr(cx, program, |kind| {
        let body = match kind {
            ExprKind::Apply(a, _)
            | ExprKind::TypeApply(a, _)
            | ExprKind::New(a)
            | ExprKind::Project(a, _) => children(a.kind),
            _ => Vec::new(),
        };
        Some(choice.among(body.into_iter().chain(children(kind)))?.kind)
    })
}

/// An expression at any depth becomes the result.
pub(super) fn lift<'a>(cx: Cx<'a>, program: Program<'a>, choice: &mut Choice) -> Program<'a> {
    let mut result = program.result;
    each_expr(cx, program, |kind| {
        if choice.takes() {
            result = cx.surface_expr(kind, result.span);
        }
        None
    });
    Program { result, ..program }
}

/// `[a; b; c]` becomes `[a; c]`, and a trait loses a clause.
pub(super) fn drop_one_part<'a>(cx: Cx<'a>, program: Program<'a>, choice: &mut Choice) -> Program<'a> {
    use ExprKind::*;
    each_expr(cx, program, |kind| {
        Some(match kind {
            Array(elements) => Array(without_one(cx, elements, 0, choice)?),
            Merge(operands) => Merge(without_one(cx, operands, 2, choice)?),
            Record(fields) => Record(without_one(cx, fields, 0, choice)?),
            Update(record, updates) => Update(record, without_one(cx, updates, 1, choice)?),
            Switch(scrutinee, name, cases) => Switch(scrutinee, name, without_one(cx, cases, 1, choice)?),
            Document(pieces) => Document(without_one(cx, pieces, 0, choice)?),
            Trait(&whole) => Trait(cx.alloc(choice.among([
                surface::Trait { this: None, ..whole },
                surface::Trait { implements: None, ..whole },
                surface::Trait { inherits: None, ..whole },
            ])?)),
            _ => return None,
        })
    })
}

/// Types are not known here, so a constant of each is offered.
pub(super) fn make_constant<'a>(cx: Cx<'a>, program: Program<'a>, choice: &mut Choice) -> Program<'a> {
    use Literal::{Bool, Int, Unit};
    let literals = [
        Unit,
        Literal::Double(Double::new(1.0)),
        Bool(false),
        Bool(true),
        Literal::String(cx.name("")),
        Int(1),
        Int(0),
    ];
    each_expr(cx, program, |kind| {
        let fits = |new: &Literal| !matches!(kind, ExprKind::Literal(old) if old.base() != new.base());
        choice.among(literals.into_iter().filter(fits)).map(ExprKind::Literal)
    })
}

/// `A & B` becomes `A` or `B`, and a record type loses a field.
pub(super) fn simplify_type<'a>(cx: Cx<'a>, program: Program<'a>, choice: &mut Choice) -> Program<'a> {
    struct Simplify<'a, 'c>(Cx<'a>, &'c mut Choice);
    impl<'a> Rewrite<'a> for Simplify<'a, '_> {
        fn ty(&mut self, ty: Type<'a>) -> Type<'a> {
            use TypeKind::*;
            let kind = match ty.kind {
                And(a, b) | Or(a, b) | Difference(a, b) | Arrow(a, b) => self.1.among([a.kind, b.kind, Top]),
                Array(a) | Ref(a) | Forall(_, a) | Fix(_, a) | Trait(_, a) => self.1.among([a.kind, Top]),
                Record(fields) => without_one(self.0, fields, 0, self.1).map(Record),
                Base(_) | Top | Bot => None,
                _ => self.1.among([Top]),
            };
            kind.map_or(ty, |kind| self.0.surface_type(kind, ty.span))
        }
    }
    program.rewrite(cx, &mut Simplify(cx, choice))
}

fn without_one<'a, T: Copy + Allocate<'a>>(
    cx: Cx<'a>,
    list: &[T],
    fewest: usize,
    choice: &mut Choice,
) -> Option<&'a [T]> {
    let at = choice.among((0..list.len()).filter(|_| list.len() > fewest))?;
    Some(cx.list([&list[..at], &list[at + 1..]].concat()))
}

fn each_expr<'a>(
    cx: Cx<'a>,
    program: Program<'a>,
    change: impl FnMut(ExprKind<'a>) -> Option<ExprKind<'a>>,
) -> Program<'a> {
    struct Each<'a, F>(Cx<'a>, F);
    impl<'a, F: FnMut(ExprKind<'a>) -> Option<ExprKind<'a>>> Rewrite<'a> for Each<'a, F> {
        fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
            (self.1)(expr.kind).map_or(expr, |kind| self.0.surface_expr(kind, expr.span))
        }
    }
    program.rewrite(cx, &mut Each(cx, change))
}

fn children(kind: ExprKind<'_>) -> Vec<Expr<'_>> {
    use ExprKind::*;
    match kind {
        Literal(_) | Undefined | Var(_) | Document(_) => Vec::new(),
        Annotate(a, _) | Unary(_, a) | Lambda(_, a) | TypeLambda(_, a) | TypeApply(a, _) | New(a) => vec![a],
        Fix(_, _, a) | Fold(_, a) | Unfold(_, a) | Curried(_, _, a) | Project(a, _) => vec![a],
        Rename(a, ..) | ExcludeLabel(a, _) | ExcludeType(a, _) => vec![a],
        Binary(_, a, b) | Apply(a, b) | Open(a, b) => vec![a, b],
        If(a, b, c) => vec![a, b, c],
        Array(list) | Merge(list) => list.to_vec(),
        Let(binding, body) => vec![binding.value, body],
        Switch(scrutinee, _, cases) => cases.iter().map(|case| case.body).chain([scrutinee]).collect(),
        Trait(inner) => inner.inherits.into_iter().chain([inner.body]).collect(),
        Record(fields) => fields.iter().map(|field| field.value).collect(),
        Update(record, updates) => updates.iter().map(|update| update.1).chain([record]).collect(),
        Construct(_, arguments) => Vec::from_iter(arguments.iter().filter_map(|argument| match *argument {
            Argument::Term(term) => Some(term),
            Argument::Type(_) => None,
        })),
    }
}
