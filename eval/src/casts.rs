//! Casting: what an annotation does to a value.

use std::rc::Rc;

use fiplus_ir::Span;
use fiplus_ir::types::{Type, TypeKind};

use crate::scope::Types;
use crate::value::{Argument, Part, Parts, Reference, Step, Value};
use crate::{Error, Evaluator, Failure, Result};

/// Where a cast is written, and what the type variables stand for there.
#[derive(Clone)]
pub(crate) struct Site<'a> {
    pub types: Rc<Types<'a>>,
    pub span: Span,
}

/// A value, and its static type or one component of that.
type Source<'a> = (Value<'a>, Type<'a>);

impl<'a> Evaluator<'a> {
    /// Makes a value of `target` from the sources. There are several under a function or record that draws on
    /// several.
    pub(crate) fn cast(
        &self,
        sources: &[Source<'a>],
        target: Type<'a>,
        site: &Site<'a>,
    ) -> Result<Value<'a>> {
        self.tick()?;
        match sources {
            [(value, ty)] if self.choices.equivalent(*ty, target) => return Ok(value.clone()),
            _ if target.is_top_like => return Ok(self.top()),
            [(value, ty)] if let TypeKind::Or(left, right) = ty.kind => {
                return match self.read(value, *ty, &site.types)? {
                    Part::Left(held) => self.cast(&[(held, left)], target, site),
                    Part::Right(held) => self.cast(&[(held, right)], target, site),
                    _ => Err(Failure::Stuck),
                };
            }
            _ => {}
        }
        let mut parts = Parts::default();
        for &component in self.choices.components(target, None).iter() {
            self.component(sources, component, site)?.add_to(&mut parts);
        }
        Ok(self.merge(parts))
    }

    /// Casts an argument or an element, which by need waits until it is used.
    pub(crate) fn cast_operand(
        &self,
        value: &Value<'a>,
        from: Type<'a>,
        to: Type<'a>,
        site: &Site<'a>,
    ) -> Result<Value<'a>> {
        if self.choices.equivalent(from, to) {
            return Ok(value.clone());
        }
        self.cast_held(vec![(value.clone(), from)], to, site, self.by_need)
    }

    /// Casts values that may be lazy, either now or when the outcome is forced.
    fn cast_held(
        &self,
        held: Vec<Source<'a>>,
        target: Type<'a>,
        site: &Site<'a>,
        waits: bool,
    ) -> Result<Value<'a>> {
        let (span, site) = (site.span, site.clone());
        let cast = move |this: &Self| {
            let forced = held.iter().map(|(value, ty)| Ok((this.demand(value, *ty, &site.types)?, *ty)));
            this.cast(&forced.collect::<Result<Vec<_>>>()?, target, &site)
        };
        if waits { Ok(self.delay(span, cast)) } else { cast(self) }
    }

    /// Makes one component of a target.
    fn component(&self, sources: &[Source<'a>], target: Type<'a>, site: &Site<'a>) -> Result<Value<'a>> {
        if let Some(alternative) = self.inject(sources, target, site)? {
            return Ok(self.single(target, &site.types, alternative));
        }
        let draws = self.choices.draws(sources.iter().map(|source| source.1), target);
        let mut drawn = Vec::new();
        for draw in draws.iter() {
            let value = sources[draw.position].0.clone();
            drawn.push(match draw.component.kind {
                _ if draws.len() == 1 && self.choices.equivalent(draw.component, target) => {
                    return self.select(&value, target, &site.types);
                }
                TypeKind::Bot => (self.undefined(value, draw.share, site)?, draw.share),
                TypeKind::Or(..) => (self.cast(&[(value, draw.component)], draw.share, site)?, draw.share),
                _ => (value, draw.component),
            });
        }
        match &drawn[..] {
            [(value, ty)] if *ty == target => Ok(value.clone()),
            _ => Ok(self.single(target, &site.types, self.wrap(drawn, target, site)?)),
        }
    }

    /// Takes a component as it is. Taking a base value, array, reference or union counts as reading it.
    fn select(&self, value: &Value<'a>, component: Type<'a>, types: &Types<'a>) -> Result<Value<'a>> {
        let parts = self.tags(component, types).iter().map(|&tag| match component.kind {
            TypeKind::Var(_) | TypeKind::Bot => Ok((tag, value.get(tag)?)),
            _ => Ok((tag, self.read(value, component, types)?)),
        });
        Ok(self.merge(parts.collect::<Result<_>>()?))
    }

    /// The leftmost source that fits a union goes to the leftmost side that it fits.
    fn inject(&self, sources: &[Source<'a>], target: Type<'a>, site: &Site<'a>) -> Result<Option<Part<'a>>> {
        let TypeKind::Or(left, right) = target.kind else { return Ok(None) };
        let cx = self.choices.cx;
        let source = sources.iter().find(|source| cx.is_subtype(source.1, target));
        let source = source.cloned().unwrap_or_else(|| (self.top(), cx.top()));
        Ok(match source.1.kind {
            TypeKind::Bot | TypeKind::Or(..) => None,
            _ if cx.is_subtype(source.1, left) => Some(Part::Left(self.cast(&[source], left, site)?)),
            _ if cx.is_subtype(source.1, right) => Some(Part::Right(self.cast(&[source], right, site)?)),
            _ => None,
        })
    }

    /// `undefined` fails as late as the component allows.
    fn undefined(&self, bottom: Value<'a>, target: Type<'a>, site: &Site<'a>) -> Result<Value<'a>> {
        let stand_in = match target.kind {
            TypeKind::Arrow { .. } | TypeKind::Forall { .. } => {
                Part::Function(Rc::new(move |this, _| Err(this.failure_of(&bottom))))
            }
            TypeKind::Record { .. } | TypeKind::Fix { .. } => {
                Part::Field(self.delay(site.span, move |this| Err(this.failure_of(&bottom))))
            }
            _ => return Err(self.failure_of(&bottom)),
        };
        Ok(self.single(target, &site.types, stand_in))
    }

    pub(crate) fn failure_of(&self, bottom: &Value<'a>) -> Failure {
        match self.read(bottom, self.choices.cx.bot(), &Types::default()) {
            Ok(Part::Undefined(span)) => Failure::Error(Error::Undefined, span),
            Ok(_) => Failure::Stuck,
            Err(failure) => failure,
        }
    }

    /// Goes under the constructor that the target shares with the components that it draws on.
    fn wrap(&self, drawn: Vec<Source<'a>>, target: Type<'a>, site: &Site<'a>) -> Result<Part<'a>> {
        let cx = self.choices.cx;
        Ok(match (target.kind, &drawn[..]) {
            (TypeKind::Arrow { .. } | TypeKind::Forall { .. }, _) => {
                let site = site.clone();
                Part::Function(Rc::new(move |this, argument| {
                    this.call_through(&drawn, target, argument, &site)
                }))
            }
            (TypeKind::Record { .. } | TypeKind::Fix { .. }, _) => {
                let inside = |ty: Type<'a>| cx.unfold(ty).or(ty.kind.payload()).ok_or(Failure::Stuck);
                let held =
                    drawn.iter().map(|(value, ty)| Ok((self.field(value, *ty, &site.types)?, inside(*ty)?)));
                let held = held.collect::<Result<Vec<_>>>()?;
                // A folded value may be cyclic, and only an `undefined` inside it could show that its cast waits.
                let may_wait =
                    |&(_, ty): &Source<'a>| matches!(ty.kind, TypeKind::Fix { .. }) && !holds_bot(ty);
                let waits = held.iter().any(|field| field.0.is_lazy()) || drawn.iter().any(may_wait);
                Part::Field(self.cast_held(held, inside(target)?, site, waits)?)
            }
            (TypeKind::Array(to), [(value, ty)]) if let TypeKind::Array(from) = ty.kind => {
                let Part::Array(elements) = self.read(value, *ty, &site.types)? else {
                    return Err(Failure::Stuck);
                };
                let elements = elements.iter().map(|element| self.cast_operand(element, from, to, site));
                Part::Array(Rc::new(elements.collect::<Result<_>>()?))
            }
            (TypeKind::Ref(outer), [(value, ty)]) if let TypeKind::Ref(inner) = ty.kind => {
                let target = self.select(value, *ty, &site.types)?;
                Part::Ref(Rc::new(Reference::View { target, ty: *ty, inner, outer, site: site.clone() }))
            }
            _ => return Err(Failure::Stuck),
        })
    }

    /// A call through a cast calls each function that it draws on once, and casts their results together.
    fn call_through(
        &self,
        drawn: &[Source<'a>],
        target: Type<'a>,
        argument: Argument<'a>,
        site: &Site<'a>,
    ) -> Result<Step<'a>> {
        let functions = drawn.iter().map(|source| source.1).chain([target]);
        let (mut results, inside) = match (target.kind, &argument) {
            (TypeKind::Forall { name, constraint, .. }, &Argument::Type(ty)) => {
                let opening = self.choices.open(functions.collect(), name, constraint);
                (opening.bodies.clone(), Site { types: site.types.with(opening.var, ty), span: site.span })
            }
            _ => (functions.filter_map(|function| function.kind.payload()).collect(), site.clone()),
        };
        let wanted = results.pop().ok_or(Failure::Stuck)?;
        let call = |(callee, ty): &Source<'a>| {
            let argument = match (&argument, target.kind, ty.kind) {
                (
                    Argument::Value(value),
                    TypeKind::Arrow { param: given, .. },
                    TypeKind::Arrow { param, .. },
                ) => Argument::Value(self.cast_operand(value, given, param, site)?),
                _ => argument.clone(),
            };
            self.call(callee, *ty, &site.types, argument)
        };
        if let ([only], &[result]) = (drawn, &results[..])
            && self.choices.equivalent(result, wanted)
        {
            return call(only);
        }
        let values = drawn.iter().zip(results).map(|(each, ty)| Ok((self.finish(call(each)?)?, ty)));
        self.cast(&values.collect::<Result<Vec<_>>>()?, wanted, &inside).map(Step::Done)
    }
}

/// Whether a value of this type may hold `undefined` where a cast meets it at once.
fn holds_bot(ty: Type<'_>) -> bool {
    match ty.kind {
        TypeKind::Bot => true,
        TypeKind::Arrow { .. } | TypeKind::Forall { .. } | TypeKind::Ref(_) => false,
        kind => kind.children().any(|(child, _)| holds_bot(child)),
    }
}
