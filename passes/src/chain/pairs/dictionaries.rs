//! What polymorphic code must know of a type argument. Few programs need it: see [`super::Needs`].
//!
//! The dictionary of a top-like type holds its one value, since a lazy field of that type must never run. Any
//! other holds a function that makes the type's forwarder, for a self that has it as a component.

use fiplus_ir::direct::{Expr, Var};
use fiplus_ir::literal::Literal;
use fiplus_ir::omega::ConForm;
use fiplus_ir::types::{Type, TypeKind, TypeVar};
use rustc_hash::FxHashSet;

use super::Pairs;
use super::layout::function_type;

const TOP_LIKE: usize = 0;
const OTHER: usize = 1;

impl<'a> Pairs<'_, 'a> {
    pub(super) fn type_function(
        &mut self,
        var: TypeVar<'a>,
        body: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Expr<'a> {
        let dictionary = self.dictionary_param(var);
        self.b.lambda(&[self.layouts.variable(var)], dictionary.as_slice(), self.block(body))
    }

    pub(super) fn dictionary_param(&mut self, var: TypeVar<'a>) -> Option<Var<'a>> {
        if !self.layouts.assumed.dictionaries() {
            return None;
        }
        let layout = self.cx.con_of(self.layouts.variable(var));
        let param = self.cx.direct_var(self.cx.name("dictionary"), self.layouts.dictionary(layout));
        self.dictionaries.insert(var, self.b.var(param));
        Some(param)
    }

    /// What is passed with this type argument.
    pub(super) fn dictionary(&mut self, ty: Type<'a>) -> Option<Expr<'a>> {
        self.met.top_like_arguments |= ty.is_top_like;
        match ty.kind {
            _ if !self.layouts.assumed.dictionaries() => return None,
            TypeKind::Var(var) => return self.dictionaries.get(&var).copied(),
            _ => {}
        }
        let (b, layout) = (self.b, self.layouts.of(ty));
        let sum = self.layouts.dictionary(layout);
        let top_like = |this: &mut Self| b.inject(TOP_LIKE as u32, sum, this.inhabitant(ty));
        if ty.is_top_like {
            return Some(top_like(self));
        }
        let maker = if self.layouts.assumed.forwarders {
            let params = [("site", b.cx.con(ConForm::Site)), ("object", function_type(b.cx, &[], layout))];
            self.function(params, |this, [site, object]| this.forwarder(ty, site, object))
        } else {
            b.tuple(&[])
        };
        let other = b.inject(OTHER as u32, sum, maker);
        Some(self.top_like_test(ty).map_or(other, |test| b.if_(test, top_like(self), other)))
    }

    /// Runs `forced`, of this type, unless the type arguments make that top-like.
    pub(super) fn unless_top_like(&mut self, ty: Type<'a>, forced: Expr<'a>) -> Expr<'a> {
        if ty.is_top_like {
            return self.inhabitant(ty);
        }
        self.top_like_test(ty).map_or(forced, |test| self.b.if_(test, self.inhabitant(ty), forced))
    }

    /// `None` if the type is never top-like.
    fn top_like_test(&mut self, ty: Type<'a>) -> Option<Expr<'a>> {
        let variables = deciding_variables(ty)?;
        self.met.top_like_tests = true;
        let b = self.b;
        variables.iter().try_fold(b.literal(Literal::Bool(true)), |rest, var| {
            let answer = |at| if at == TOP_LIKE { rest } else { b.literal(Literal::Bool(false)) };
            Some(self.case(self.dictionaries.get(var)?, |_, at, _| answer(at)))
        })
    }

    pub(super) fn inhabitant_of_variable(&mut self, var: TypeVar<'a>) -> Expr<'a> {
        self.consult(var, |_, _| None)
    }

    pub(super) fn forwarder_of_variable(
        &mut self,
        var: TypeVar<'a>,
        site: Expr<'a>,
        object: Expr<'a>,
    ) -> Expr<'a> {
        self.met.forwarders = true;
        self.consult(var, |this, maker| {
            this.layouts.assumed.forwarders.then(|| this.b.call(maker, &[], &[site, object]))
        })
    }

    /// The one value of a top-like type, or else what `other` makes of the dictionary, if that can be reached.
    fn consult(&mut self, var: TypeVar<'a>, other: impl Fn(&Self, Expr<'a>) -> Option<Expr<'a>>) -> Expr<'a> {
        let layout = self.cx.con_of(self.layouts.variable(var));
        let Some(&dictionary) = self.dictionaries.get(&var) else { return self.never(layout) };
        self.case(dictionary, |this, at, held| match at {
            TOP_LIKE => held,
            _ => other(this, held).unwrap_or_else(|| this.never(layout)),
        })
    }
}

/// The type is top-like just when all of these are. `None` if it never is.
fn deciding_variables(ty: Type<'_>) -> Option<Vec<TypeVar<'_>>> {
    let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![ty]);
    while let Some(ty) = pending.pop() {
        match ty.kind {
            _ if ty.is_top_like || !seen.insert(ty) => {}
            _ if !ty.is_open => return None,
            TypeKind::Var(var) => found.push(var),
            TypeKind::And(left, right) => pending.extend([left, right]),
            kind => pending.push(kind.payload()?),
        }
    }
    Some(found)
}
