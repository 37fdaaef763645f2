//! The mutations of a language that is checked into `kinded`. They edit the text, at the spans of its nodes.

use std::io;
use std::ops::Range;

use fiplus_ir::Context;
use fiplus_ir::kinded::{Expr, Program, TypeKind};
use fiplus_ir::types::Base;

use super::{Choice, Mutations, runs};
use crate::{Compiler, Failure, Source};

/// Some bytes of the text, and what takes their place.
type Edit = (Range<usize>, String);

type Mutation = fn(&str, Program<'_>, &mut Choice) -> Option<Edit>;

/// Those that remove most come first.
const MUTATIONS: &[Mutation] =
    &[lift, drop_definitions, drop_lines, keep_one_part, drop_one_part, make_constant];

/// Holds the type checker.
pub(super) struct Spans<'c>(pub &'c Compiler);

impl Mutations for Spans<'_> {
    fn count(&self) -> usize {
        MUTATIONS.len()
    }

    fn size(&self, source: &Source) -> Result<usize, Failure> {
        self.0.run_passes(&Context::default(), source, &mut io::sink()).map(|_| source.bytes.len())
    }

    fn variant(&self, mutation: usize, source: &Source, skipped: usize) -> Result<Option<String>, Failure> {
        let cx = &Context::default();
        let checked = self.0.run_passes(cx, source, &mut io::sink())?;
        let (fiplus_passes::Program::Kinded(program), [file]) = (checked, &cx.sources.files()[..]) else {
            return Ok(None);
        };
        let edit = Choice::from_last(skipped, |choice| MUTATIONS[mutation](&file.text, program, choice));
        Ok(edit.flatten().and_then(|(bytes, new)| {
            Some([file.text.get(..bytes.start)?, &new, file.text.get(bytes.end..)?].concat())
        }))
    }
}

/// An expression at any depth becomes the result.
fn lift(text: &str, program: Program<'_>, choice: &mut Choice) -> Option<Edit> {
    let lifted = choice.among(expressions(program))?;
    Some((bytes(program.result), text.get(bytes(lifted))?.to_owned()))
}

fn drop_definitions(text: &str, program: Program<'_>, choice: &mut Choice) -> Option<Edit> {
    let after_semicolon = |end: usize| Some(end + text.get(end..)?.find(';')? + 1);
    let ends = program.definitions.iter().filter_map(|binding| after_semicolon(bytes(binding.value).end));
    drop_pieces(ends, choice)
}

fn drop_lines(text: &str, _: Program<'_>, choice: &mut Choice) -> Option<Edit> {
    drop_pieces(text.match_indices('\n').map(|(at, _)| at + 1), choice)
}

/// Each piece starts where the one before it ends.
fn drop_pieces(ends: impl Iterator<Item = usize>, choice: &mut Choice) -> Option<Edit> {
    let mut cuts: Vec<_> = ends.chain([0]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let run = choice.among(runs(cuts.len() - 1))?;
    Some((cuts[run.start]..cuts[run.end], String::new()))
}

/// An expression becomes one of its children, or one of theirs.
fn keep_one_part(text: &str, program: Program<'_>, choice: &mut Choice) -> Option<Edit> {
    let offers = expressions(program).into_iter().flat_map(|whole| {
        let parts = children(whole).into_iter().flat_map(|child| [vec![child], children(child)].concat());
        parts.flat_map(move |part| [(whole, part, "(", ")"), (whole, part, "", "")])
    });
    let (whole, part, open, close) = choice.among(offers)?;
    Some((bytes(whole), [open, text.get(bytes(part))?, close].concat()))
}

/// `[a; b; c]` becomes `[a; c]`, and likewise a record, a tuple or a `case`.
fn drop_one_part(_: &str, program: Program<'_>, choice: &mut Choice) -> Option<Edit> {
    let mut offers = Vec::new();
    for whole in expressions(program) {
        let mut parts: Vec<_> = children(whole).into_iter().map(bytes).collect();
        parts.sort_by_key(|part| part.start);
        offers.extend(parts.array_windows().flat_map(|[a, b]| [a.start..b.start, a.end..b.end]));
    }
    Some((choice.among(offers)?, String::new()))
}

/// A part that nothing looks at may change its type, so `0` is offered for any.
fn make_constant(_: &str, program: Program<'_>, choice: &mut Choice) -> Option<Edit> {
    let offers = expressions(program).into_iter().flat_map(|expr| {
        let own: &[&str] = match expr.ty.kind {
            TypeKind::Base(Base::Int) => &["1"],
            TypeKind::Base(Base::Double) => &["1.0"],
            TypeKind::Base(Base::String) => &["\"\""],
            TypeKind::Base(Base::Bool) => &["false", "true"],
            TypeKind::Base(Base::Unit) => &["()"],
            TypeKind::Array(_) => &["[]"],
            _ => &[],
        };
        own.iter().chain(&["0"]).map(move |&constant| (expr, constant))
    });
    choice.among(offers).map(|(expr, constant)| (bytes(expr), constant.to_owned()))
}

/// Each after those inside it.
fn expressions(program: Program<'_>) -> Vec<Expr<'_>> {
    let mut all = Vec::new();
    program.for_each_expr(|expr| all.push(expr));
    all.reverse();
    all
}

fn children(expr: Expr<'_>) -> Vec<Expr<'_>> {
    let mut all = Vec::new();
    expr.for_each_child(|child| all.push(child));
    all
}

fn bytes(expr: Expr<'_>) -> Range<usize> {
    expr.span.start as usize..expr.span.end as usize
}
