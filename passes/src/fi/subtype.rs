//! Subtyping, by the rules of the *fi* draft. Nothing distributes, and there is no top type.

use fiplus_ir::Span;
use fiplus_ir::types::{Type, TypeKind, TypeVar};

use super::parts::{Choice, KEPT};
use super::types::forced;
use super::{Checked, Checker};

/// Why `from` is a subtype of `to`, with every other way at each choice.
pub(super) struct Derivation<'a> {
    pub from: Type<'a>,
    pub to: Type<'a>,
    pub rule: Box<Rule<'a>>,
}

pub(super) enum Rule<'a> {
    /// Tried first, so that a value which has the wanted type is left as it is.
    Same,
    /// To an intersection.
    Both(Derivation<'a>, Derivation<'a>),
    /// From an intersection.
    Part(Choice<'a, Derivation<'a>>),
    /// Either function may take its argument by name.
    Function {
        argument: Derivation<'a>,
        result: Derivation<'a>,
        from_param: Type<'a>,
        to_param: Type<'a>,
    },
    Forall(TypeVar<'a>, Derivation<'a>),
    Field(Derivation<'a>),
}

impl<'a> Checker<'a> {
    pub(super) fn derive(
        &mut self,
        from: Type<'a>,
        to: Type<'a>,
        span: Span,
    ) -> Checked<Option<Derivation<'a>>> {
        let Some(rule) = self.rule(from, to, span)? else { return Ok(None) };
        self.spend(KEPT, span)?;
        Ok(Some(Derivation { from, to, rule: Box::new(rule) }))
    }

    fn rule(&mut self, from: Type<'a>, to: Type<'a>, span: Span) -> Checked<Option<Rule<'a>>> {
        use TypeKind::*;
        let cx = self.cx;
        Ok(match (from.kind, to.kind) {
            _ if from == to => Some(Rule::Same),
            (Record { label, field }, Record { label: wanted, field: to }) => match label == wanted {
                true => self.derive(field, to, span)?.map(Rule::Field),
                false => None,
            },
            _ if self.is_renaming(from, to, span)? => Some(Rule::Same),
            (_, And(left, right)) => {
                let Some(left) = self.derive(from, left, span)? else { return Ok(None) };
                self.derive(from, right, span)?.map(|right| Rule::Both(left, right))
            }
            (And(..), _) => {
                self.choose(from, span, |this, part| this.derive(part, to, span))?.map(Rule::Part)
            }
            (Arrow { param: from_param, result, .. }, Arrow { param: to_param, result: to, .. }) => {
                let argument = self.derive(forced(to_param), forced(from_param), span)?;
                let Some(argument) = argument else { return Ok(None) };
                let result = self.derive(result, to, span)?;
                result.map(|result| Rule::Function { argument, result, from_param, to_param })
            }
            (Forall { body: from, .. }, Forall { name, body: to, .. }) => {
                self.spend_on_copy(from, span)?;
                self.spend_on_copy(to, span)?;
                let var = cx.type_var(name, cx.top());
                let [from, to] = [from, to].map(|body| cx.instantiate(body, cx.ty(Var(var))));
                self.derive(from, to, span)?.map(|body| Rule::Forall(var, body))
            }
            _ => None,
        })
    }

    fn is_renaming(&mut self, from: Type<'a>, to: Type<'a>, span: Span) -> Checked<bool> {
        let may_be = (from.size, from.depth) == (to.size, to.depth);
        self.spend(if may_be { from.size as usize } else { 1 }, span)?;
        Ok(may_be && from.is_renaming_of(to))
    }
}
