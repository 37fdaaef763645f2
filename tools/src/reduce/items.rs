//! The mutations of a program's top level.

use fiplus_ir::literal::{Double, Literal};
use fiplus_ir::surface::{
    Argument, Binding, Expr, ExprKind, Item, Module, Param, ParamKind, Program, Rewrite, TypeKind,
};
use fiplus_ir::types::Base;
use fiplus_ir::{Cx, Name};

use super::{Choice, runs};

/// Ends the program at a definition, whose value is then the result. A function is called on constants.
pub(super) fn end_early<'a>(cx: Cx<'a>, program: Program<'a>, choice: &mut Choice) -> Program<'a> {
    let Some((at, binding)) = choice.among(terms(program).rev()) else { return program };
    if binding.params.is_empty() && binding.result.is_none() {
        return Program { result: binding.value, ..with_items(cx, program, &items(program)[..at]) };
    }
    let arguments: Vec<_> = binding.params.iter().map_while(|param| sample(cx, param)).collect();
    let result = cx.surface_call(binding.name, &arguments, binding.name.span);
    Program { result, ..with_items(cx, program, &items(program)[..=at]) }
}

/// Drops a half of the items, or a quarter, and so on down to one.
pub(super) fn drop_items<'a>(cx: Cx<'a>, program: Program<'a>, choice: &mut Choice) -> Program<'a> {
    let all = items(program);
    let Some(run) = choice.among(runs(all.len())) else { return program };
    with_items(cx, program, &[&all[..run.start], &all[run.end..]].concat())
}

/// Puts a definition in the place of its uses.
pub(super) fn inline<'a>(cx: Cx<'a>, program: Program<'a>, choice: &mut Choice) -> Program<'a> {
    struct Substitute<'a>(Name<'a>, Expr<'a>);
    impl<'a> Rewrite<'a> for Substitute<'a> {
        fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
            if matches!(expr.kind, ExprKind::Var(name) if name == self.0) { self.1 } else { expr }
        }
    }
    let Some((at, binding)) = choice.among(terms(program)) else { return program };
    let abstracted =
        |type_params: &'a [_], params: &'a [_], body: Expr<'a>| match type_params.len() + params.len() {
            0 => body,
            _ => cx.surface_expr(ExprKind::Curried(type_params, params, body), body.span),
        };
    let value = abstracted(binding.type_params, &[], abstracted(&[], binding.params, binding.value));
    let others = [&items(program)[..at], &items(program)[at + 1..]].concat();
    with_items(cx, program, &others).rewrite(cx, &mut Substitute(binding.name.name, value))
}

fn sample<'a>(cx: Cx<'a>, param: &Param<'a>) -> Option<Argument<'a>> {
    let ParamKind::Plain(_, Some(ty)) = param.kind else { return None };
    let TypeKind::Base(base) = ty.kind else { return None };
    let literal = match base {
        Base::Int => Literal::Int(2),
        Base::Double => Literal::Double(Double::new(2.0)),
        Base::String => Literal::String(cx.name("a")),
        Base::Bool => Literal::Bool(true),
        Base::Unit => Literal::Unit,
    };
    Some(Argument::Term(cx.surface_expr(ExprKind::Literal(literal), param.span)))
}

fn items(program: Program<'_>) -> &[Item<'_>] {
    program.modules.last().map_or(&[], |module| module.items)
}

fn terms(program: Program<'_>) -> impl DoubleEndedIterator<Item = (usize, &Binding<'_>)> {
    items(program).iter().enumerate().filter_map(|(at, item)| match item {
        Item::Term(binding) => Some((at, *binding)),
        _ => None,
    })
}

fn with_items<'a>(cx: Cx<'a>, program: Program<'a>, items: &[Item<'a>]) -> Program<'a> {
    let items = cx.list(items.iter().copied());
    Program { modules: cx.list(program.modules.iter().map(|module| Module { items, ..*module })), ..program }
}
