//! The mutations of CP, which change its `surface` tree and print that.

use fiplus_ir::literal::Literal;
use fiplus_ir::surface::{self, ExprKind, Module, Program, Sugar};
use fiplus_ir::{Context, Cx, Span, syntax};

use super::{Choice, Mutations, items, nodes};
use crate::{Failure, Message, Source};

/// Offers each change that it could make to the [`Choice`], and makes the one that is taken. The last offer is
/// tried first, which on a walk from the leaves is the one that removes most. The result need not be well typed.
type Mutation = for<'a> fn(Cx<'a>, Program<'a>, &mut Choice) -> Program<'a>;

/// Those that remove most come first.
const MUTATIONS: &[Mutation] = &[
    items::end_early,
    items::drop_items,
    nodes::keep_one_child,
    nodes::drop_one_part,
    items::drop_items,
    nodes::make_constant,
    items::drop_items,
    items::inline,
    nodes::lift,
    nodes::simplify_type,
];

/// Libraries stay as they are, though an `open` may go.
pub(super) struct Trees;

impl Mutations for Trees {
    fn count(&self) -> usize {
        MUTATIONS.len()
    }

    fn size(&self, source: &Source) -> Result<usize, Failure> {
        let cx = &Context::default();
        Ok(parse(cx, source)?.print(cx).len())
    }

    fn variant(&self, mutation: usize, source: &Source, skipped: usize) -> Result<Option<String>, Failure> {
        let cx = &Context::default();
        let program = parse(cx, source)?;
        Ok(Choice::from_last(skipped, |choice| MUTATIONS[mutation](cx, program, choice))
            .map(|it| it.print(cx)))
    }
}

/// The main file alone.
fn parse<'a>(cx: Cx<'a>, source: &Source) -> Result<Program<'a>, Failure> {
    let rejected = |errors: Vec<_>| {
        Failure::Rejected(errors.into_iter().map(|error| Message::new(&cx.sources, error)).collect())
    };
    let file = syntax::decode(cx, &source.path, &source.bytes).map_err(|error| rejected(vec![error]))?;
    let parsed = surface::parse_file(cx, file, &mut |_| Ok(0));
    if !parsed.errors.is_empty() {
        return Err(rejected(parsed.errors));
    }
    let result =
        parsed.result.unwrap_or_else(|| cx.surface_expr(ExprKind::Literal(Literal::Unit), Span::NONE));
    Ok(Program {
        modules: cx.list([Module { file, items: parsed.items, declarations: &[] }]),
        result,
        sugar: Sugar::ALL,
    })
}
