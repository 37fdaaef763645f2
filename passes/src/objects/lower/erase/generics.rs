//! What becomes of `let x = Λ attributes. e`. It must fail where it is bound if `e` does, and `e` must not run at
//! every use, or a chain of such definitions would take exponential time.
//!
//! | When | The definition | A use |
//! | --- | --- | --- |
//! | it has only sizes | `x = e` | `x` |
//! | `e` takes no running | `x = \i -> e` | `x(0)` |
//! | every use has the same offsets, known here | `x = e[0]` | `x` |
//! | otherwise | `x = memo(\i -> e); x(0)` | `x(1)` |
//!
//! Whether `e` fails does not depend on its type arguments, so a run at any instance will do.

use fiplus_ir::kinded::Kind;
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Attribute, Binding, Builder, Definition, Expr, ExprKind, Shape, Singleton, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Eraser, call, sharing};
use crate::objects::optimise::effects::is_value;

pub(super) struct Generics<'a> {
    /// The attributes at each use.
    uses: FxHashMap<Var<'a>, Vec<&'a [Expr<'a>]>>,
    /// Those that have become functions of their offsets.
    functions: FxHashSet<Var<'a>>,
}

impl<'a> Generics<'a> {
    pub fn of(program: Expr<'a>) -> Self {
        let mut uses = FxHashMap::<_, Vec<_>>::default();
        program.walk(&mut |expr| {
            if let ExprKind::Call(function, attributes) = expr.kind
                && let (Some(var), Shape::Generic(_)) = (function.as_var(), function.shape)
            {
                uses.entry(var).or_default().push(attributes);
            }
        });
        Generics { uses, functions: FxHashSet::default() }
    }
}

impl<'a> Eraser<'a> {
    pub(super) fn instantiate(&mut self, b: Builder<'a>, generic: Expr<'a>, given: &[Expr<'a>]) -> Expr<'a> {
        let value = self.expr(generic);
        if !generic.as_var().is_some_and(|var| self.generics.functions.contains(&var)) {
            return value;
        }
        call(b, value, offsets(given).map(|offset| self.expr(offset)))
    }

    pub(super) fn generic(
        &mut self,
        typed: Var<'a>,
        attributes: &[Var<'a>],
        body: Expr<'a>,
        erased: &mut Vec<Binding<'a>>,
    ) {
        let b = Builder::new(self.cx, body.span);
        let (params, canonical): (Vec<_>, Vec<_>) = (attributes.iter())
            .filter_map(|&var| Some((var, b.offset_literal(canonical_offset(var.shape.singleton()?)?))))
            .unzip();
        let uses = self.generics.uses.remove(&typed).unwrap_or_default();
        let instances = Vec::from_iter(uses.iter().map(|given| self.known_offsets(given)));
        let first = instances.iter().flatten().next().unwrap_or(&canonical);
        let is_first = |instance: &Option<Vec<_>>| instance.as_ref().is_some_and(|it| are_same(it, first));
        let (var, is_value) = (self.bind(b, typed), is_value(body));

        if params.is_empty() || !is_value && instances.iter().all(is_first) {
            params.iter().zip(first).for_each(|(&param, offset)| _ = self.values.insert(param, offset));
            return erased.push(Binding::Let(Definition { var, value: self.expr(body) }));
        }
        self.generics.functions.insert(typed);
        let params = self.cx.list(params.iter().map(|&param| self.bind(b, param)));
        let body = self.expr(body);
        let function = |body| b.node(ExprKind::Lambda(params, body), Shape::Host);
        if is_value {
            return erased.push(Binding::Let(Definition { var, value: function(body) }));
        }
        let function = function(sharing::share(self.cx, params, body, erased));
        let memo = b.node(ExprKind::Primitive(Primitive::Memo, self.cx.list([function])), Shape::Host);
        erased.push(Binding::Let(Definition { var, value: memo }));
        b.share(erased, call(b, b.var(var), first.iter().copied()));
    }

    /// The offsets of a use, unless one is bound between here and there.
    fn known_offsets(&self, given: &[Expr<'a>]) -> Option<Vec<Expr<'a>>> {
        let known = |offset: Expr<'a>| match offset.as_var() {
            Some(var) => self.values.get(&var).copied(),
            None => Some(Builder::new(self.cx, offset.span).offset_literal(offset.as_offset()?)),
        };
        offsets(given).map(known).collect()
    }
}

fn offsets<'a>(attributes: &[Expr<'a>]) -> impl Iterator<Item = Expr<'a>> {
    let is_offset = |singleton: Singleton<'a>| matches!(singleton.attribute, Attribute::Index(_));
    attributes.iter().copied().filter(move |each| each.shape.singleton().is_some_and(is_offset))
}

/// The offset in the type that has just the labels of the variable's kind. `None` for a size.
fn canonical_offset(singleton: Singleton<'_>) -> Option<usize> {
    match (singleton.attribute, singleton.of.best_kind()) {
        (Attribute::Index(label), Kind::Record(row) | Kind::Variant(row)) => row.offset(label),
        _ => None,
    }
}

fn are_same<'a>(left: &[Expr<'a>], right: &[Expr<'a>]) -> bool {
    left.iter().zip(right).all(|(a, b)| (a.as_var(), a.as_offset()) == (b.as_var(), b.as_offset()))
}
