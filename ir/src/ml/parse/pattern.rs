//! Patterns, and the functions and bindings that they become.

use super::{Parser, distinct};
use crate::ml::{Arm, Binder, Binding, Expr, ExprKind};
use crate::surface::Ident;
use crate::syntax::Parsed;
use crate::{Name, Span};

/// What a pattern binds: the whole value, and then each part of a tuple, from the outside in.
struct Pattern<'a> {
    whole: Binder<'a>,
    parts: Vec<Binding<'a>>,
}

/// A pattern as it is written.
struct Tree<'a>(Binder<'a>, Vec<Tree<'a>>);

impl<'a> Parser<'a> {
    pub(super) fn starts_pattern(&self, index: usize) -> bool {
        self.is_name(index) || matches!(self.text(index), "_" | "(")
    }

    /// `name patterns = value` or `pattern = value`
    pub(super) fn bindings(&mut self) -> Parsed<Vec<Binding<'a>>> {
        let pattern = self.pattern()?;
        bound_once(std::slice::from_ref(&pattern))?;
        let Pattern { whole, parts } = pattern;
        let value =
            if whole.name == Name::NONE { self.expr_after("=") } else { self.function(whole.span, "=") }?;
        Ok([Binding { binder: whole, recursive: false, value }].into_iter().chain(parts).collect())
    }

    /// Any number of parameters, `arrow` and a body.
    pub(super) fn function(&mut self, start: Span, arrow: &'static str) -> Parsed<Expr<'a>> {
        let mut patterns = Vec::new();
        while self.starts_pattern(self.at) {
            patterns.push(self.pattern()?);
        }
        bound_once(&patterns)?;
        let body = self.expr_after(arrow)?;
        // Tuples are taken apart after the last parameter, so that the functions stay directly nested.
        let (wholes, parts): (Vec<_>, Vec<_>) =
            patterns.into_iter().map(|pattern| (pattern.whole, pattern.parts)).unzip();
        let span = body.span;
        let body = self.lets(parts.into_iter().flatten().collect(), body, span)?;
        wholes.into_iter().rev().try_fold(body, |body, binder| {
            self.link()?;
            Ok(self.node(ExprKind::Lambda(binder, body), start))
        })
    }

    /// `Tag pattern -> body`, where no pattern stands for `()`.
    pub(super) fn arm(&mut self) -> Parsed<Arm<'a>> {
        if !self.is_upper_name(self.at) {
            let note = "a `case` has one arm for each tag, and tags start in upper case";
            return Err(Box::new(self.expected("a tag").note(note)));
        }
        let tag = self.name("a tag")?;
        let pattern = if self.starts_pattern(self.at) {
            self.pattern()?
        } else {
            Pattern { whole: self.binder(Name::NONE, Some(0), tag.span), parts: Vec::new() }
        };
        bound_once(std::slice::from_ref(&pattern))?;
        let body = self.expr_after("->")?;
        let span = body.span;
        Ok(Arm { tag, binder: pattern.whole, body: self.lets(pattern.parts, body, span)? })
    }

    pub(super) fn lets(
        &mut self,
        bindings: Vec<Binding<'a>>,
        body: Expr<'a>,
        span: Span,
    ) -> Parsed<Expr<'a>> {
        bindings.into_iter().rev().try_fold(body, |body, binding| {
            self.link()?;
            Ok(self.leaf(ExprKind::Let(binding, body), span))
        })
    }

    fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        let tree = self.tree()?;
        let mut parts = Vec::new();
        self.take_apart(&tree, &mut parts);
        Ok(Pattern { whole: tree.0, parts })
    }

    fn tree(&mut self) -> Parsed<Tree<'a>> {
        let start = self.span();
        if self.peek() == "(" {
            return Ok(match <[_; 1]>::try_from(self.parenthesised(|parser| parser.nested(Self::tree))?) {
                Ok([only]) => only,
                Err(parts) => Tree(self.binder(Name::NONE, Some(parts.len()), self.since(start)), parts),
            });
        }
        if self.is_upper_name(self.at) {
            let note = "names that start in upper case are tags, which only the arms of a `case` match";
            return Err(Box::new(self.expected("a name in lower case").note(note)));
        }
        let name = if self.eat("_") { Name::NONE } else { self.name("a name")?.name };
        Ok(Tree(self.binder(name, None, start), Vec::new()))
    }

    fn take_apart(&mut self, Tree(tuple, parts): &Tree<'a>, bindings: &mut Vec<Binding<'a>>) {
        for (part @ &Tree(binder, _), number) in parts.iter().zip(1..) {
            if binder.name != Name::NONE || binder.parts.is_some() {
                let tuple = self.leaf(ExprKind::Matched(tuple.id), tuple.span);
                let value =
                    self.leaf(ExprKind::Select(tuple, self.position(number, binder.span)), binder.span);
                bindings.push(Binding { binder, recursive: false, value });
                self.take_apart(part, bindings);
            }
        }
    }

    fn binder(&mut self, name: Name<'a>, parts: Option<usize>, span: Span) -> Binder<'a> {
        Binder { id: self.id(), name, parts, span }
    }
}

fn bound_once(patterns: &[Pattern<'_>]) -> Parsed<()> {
    let binders = (patterns.iter())
        .flat_map(|pattern| [pattern.whole].into_iter().chain(pattern.parts.iter().map(|part| part.binder)));
    distinct(binders.map(|Binder { name, span, .. }| Ident { name, span }), "the name")
}
