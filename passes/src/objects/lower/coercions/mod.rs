//! `coercions`: `object` with `Coerce` nodes to `object` without. These are the paper's S- and M-rules.
//!
//! ```text
//! coerce x from Int & Bool to Int                        =>  pick x: Int
//! coerce f from (A -> B) & (A -> C) to A -> B & C        =>  \a -> f[|A -> B|](a) , f[|A -> C|](a)
//! ```
//!
//! The paper splits the target into ordinary parts, coerces to each, and merges the outcomes, which calls a
//! function once for each part of its result. Here a coercion goes under a function, forall or record with all
//! the source components that it draws on, so each is called or forced once.

mod constructors;

use fiplus_ir::object::{Binding, Builder, Expr, ExprKind, Program, Slot};
use fiplus_ir::types::{Type, TypeKind};

use super::build::{Typed, keyed, merge_overlapping};
use super::early_reads::may_have_plain_self;
use crate::cp::upcasts::{self, Bots, Injection, MAX_CONVERSIONS, injection, suppliers};
use crate::{Form, Pass, Session, Transform};
use constructors::Helpers;

pub(crate) const PASS: Pass = Pass::new("coercions", "spell out each upcast", Transform::Object(run))
    .takes(&[Form::Coercions])
    .gives(Form::Fixes);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let has_plain_self = may_have_plain_self(program.body);
    let (mut bots, mut is_refused) = (Bots::default(), false);
    let mut program = program.rewrite(session.cx, &mut |expr| {
        let ExprKind::Coerce { value, from, to } = expr.kind else { return expr };
        if is_refused {
            return expr;
        }
        session.count("coercions", 1);
        let b = Builder::new(session.cx, expr.span);
        let mut coercer = Coercer { b, helpers: Vec::new(), bots: &mut bots, has_plain_self, conversions: 0 };
        let coerced = coercer.with_helpers(|coercer| coercer.coerce(value, from, to));
        if coercer.conversions > MAX_CONVERSIONS {
            is_refused = true;
            session.refuse(upcasts::too_large(expr.span));
        }
        coerced
    });
    program.dialect.coercions = false;
    program
}

struct Coercer<'m, 'a> {
    b: Builder<'a>,
    /// The coercions between `fix` types, for each enclosing scope of type variables.
    helpers: Vec<Helpers<'a>>,
    bots: &'m mut Bots<'a>,
    /// Whether an upcast may read from an unfinished self, and so fail without meeting `undefined`.
    has_plain_self: bool,
    conversions: usize,
}

/// An object with at least the keys of `ty`.
#[derive(Clone, Copy)]
struct Source<'a> {
    value: Expr<'a>,
    ty: Type<'a>,
}

/// How one component of the target is made.
enum Part<'a> {
    /// The source at this position has it already.
    Kept(usize),
    Slot(Expr<'a>),
    Object(Expr<'a>),
}

impl<'a> Coercer<'_, 'a> {
    fn coerce(&mut self, value: Expr<'a>, from: Type<'a>, to: Type<'a>) -> Expr<'a> {
        self.combine(&[Source { value, ty: from }], to)
    }

    /// Runs each source once, in order, and makes a value of the target from them.
    fn combine(&mut self, sources: &[Source<'a>], target: Type<'a>) -> Expr<'a> {
        let (b, mut bindings) = (self.b, Vec::new());
        let shared: Vec<_> = sources
            .iter()
            .map(|each| Source { value: b.share(&mut bindings, each.value), ..*each })
            .collect();
        let result = self.supply(&shared, target);

        // A source that is only copied needs no name, and can then write straight into the destination.
        let parts = if let ExprKind::Merge(parts) = result.kind { parts } else { &[result][..] };
        let in_place =
            parts.iter().zip(&shared).zip(sources).map(|((part, shared), source)| match part.kind {
                ExprKind::Pick(object) if std::ptr::eq(object, shared.value) => {
                    Some(part.with_kind(b.cx, ExprKind::Pick(source.value)))
                }
                _ => std::ptr::eq(*part, shared.value).then_some(source.value),
            });
        match in_place.collect::<Option<Vec<_>>>() {
            Some(in_place) if parts.len() == sources.len() => b.merge(in_place),
            _ => b.block(bindings, result),
        }
    }

    /// The sources are variables, with exactly the keys of their types.
    fn supply(&mut self, sources: &[Source<'a>], target: Type<'a>) -> Expr<'a> {
        let (b, cx) = (self.b, self.b.cx);
        match *sources {
            // S-Eq
            [only] if cx.equivalent(only.ty, target) => return only.value,
            // S-Top
            _ if target.is_top_like => return b.empty(),
            _ => self.conversions += 1,
        }
        match *sources {
            _ if self.conversions > MAX_CONVERSIONS => return b.empty(),
            [only] if matches!(only.ty.kind, TypeKind::Or(..)) => return self.either_side(only, target),
            _ => {}
        }
        // S-Split and M-And, for all the components at once.
        let (mut bindings, mut parts) = (Vec::new(), Vec::new());
        for component in keyed(b, cx.distinct_components(target)) {
            if self.conversions > MAX_CONVERSIONS {
                break;
            }
            parts.push((component, self.component(sources, component, &mut bindings)));
        }
        if self.may_coincide(&parts) {
            let object = |(component, part)| match part {
                Part::Kept(position) => (b.pick(sources[position].value, cx.index(component)), component),
                Part::Slot(value) => (b.wrap(value, component), component),
                Part::Object(object) => (object, component),
            };
            return b.block(bindings, merge_overlapping(b, parts.into_iter().map(object).collect()));
        }
        let (mut kept, mut slots, mut objects) = (vec![Vec::new(); sources.len()], Vec::new(), Vec::new());
        for (component, part) in parts {
            let key = cx.key(component);
            match part {
                Part::Kept(position) => kept[position].extend(key),
                Part::Slot(value) => slots.extend(key.map(|key| Slot { key, value })),
                Part::Object(object) => objects.push(object),
            }
        }
        // S-Base, S-Var
        let picks = sources.iter().zip(kept).filter(|(_, keys)| !keys.is_empty()).map(|(source, keys)| {
            let index = cx.index_of_keys(keys);
            if index == cx.index(source.ty) { source.value } else { b.pick(source.value, index) }
        });
        let made = (!slots.is_empty()).then(|| b.object(slots));
        b.block(bindings, b.merge(picks.chain(made).chain(objects)))
    }

    /// Whether an instantiation may put two different values under one key, so that their order matters.
    fn may_coincide(&self, parts: &[(Type<'a>, Part<'a>)]) -> bool {
        let cx = self.b.cx;
        parts.iter().filter(|(open, _)| open.is_open).any(|(open, one)| {
            parts.iter().any(|(other, another)| {
                !matches!((one, another), (Part::Kept(a), Part::Kept(b)) if a == b)
                    && cx.key(*open).zip(cx.key(*other)).is_some_and(|(a, b)| cx.may_coincide(a, b))
            })
        })
    }

    fn component(
        &mut self,
        sources: &[Source<'a>],
        target: Type<'a>,
        bindings: &mut Vec<Binding<'a>>,
    ) -> Part<'a> {
        if let Some(part) = self.injection(sources, target) {
            return part;
        }
        let (b, cx) = (self.b, self.b.cx);
        let Some(suppliers) = suppliers(cx, sources.iter().map(|each| each.ty), target) else {
            self.conversions += MAX_CONVERSIONS;
            return Part::Object(b.empty());
        };
        if let [only] = suppliers[..]
            && cx.equivalent(only.component, target)
        {
            return Part::Kept(only.position);
        }
        let mut plain = Vec::new();
        for supplier in &suppliers {
            let source = Source { ty: supplier.component, ..sources[supplier.position] };
            let portion = supplier.portion;
            let value = match source.ty.kind {
                TypeKind::Bot => self.undefined(source, portion),
                TypeKind::Or(..) => self.either_side(source, portion),
                _ => {
                    plain.push(source);
                    continue;
                }
            };
            if suppliers.len() == 1 {
                return Part::Object(value);
            }
            plain.push(Source { value: b.share(bindings, value), ty: portion });
        }
        Part::Slot(self.under_constructor(&plain, target, bindings))
    }

    fn injection(&mut self, sources: &[Source<'a>], target: Type<'a>) -> Option<Part<'a>> {
        let b = self.b;
        let Injection { position, side, alternative } =
            injection(b.cx, sources.iter().map(|each| each.ty), target)?;
        let source = position.map_or_else(|| Source { value: b.empty(), ty: b.cx.top() }, |at| sources[at]);
        Some(Part::Slot(b.contents(ExprKind::Inject(side, self.supply(&[source], alternative)), target)))
    }

    /// From a union, whichever alternative it holds is coerced.
    fn either_side(&mut self, union: Source<'a>, target: Type<'a>) -> Expr<'a> {
        let b = self.b;
        let TypeKind::Or(left, right) = union.ty.kind else { return union.value };
        let arms = [left, right].map(|side| b.arm(side, |held| self.coerce(held, side, target)));
        b.case(union.value, union.ty, arms, b.shape(target))
    }

    /// S-Bot, to one component. It fails as late as the component allows.
    fn undefined(&self, bottom: Source<'a>, target: Type<'a>) -> Expr<'a> {
        let (b, cx) = (self.b, self.b.cx);
        let fail = |ty| b.node(ExprKind::Fail(b.get(bottom.value, bottom.ty)), b.shape(ty));
        let stand_in = match target.kind {
            TypeKind::Arrow { param, result, .. } => {
                ExprKind::Lambda(cx.list([b.temporary(param)]), fail(result))
            }
            TypeKind::Forall { name, constraint, body } => {
                let var = cx.type_var(name, constraint);
                ExprKind::AttributeLambda(var, fail(cx.instantiate(body, cx.ty(TypeKind::Var(var)))))
            }
            TypeKind::Record { field, .. } => ExprKind::Delay(fail(field)),
            TypeKind::Fix { body, .. } => ExprKind::Delay(fail(cx.instantiate(body, target))),
            _ => return fail(target),
        };
        b.wrap(b.contents(stand_in, target), target)
    }
}
