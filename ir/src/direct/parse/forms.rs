//! The expressions that start with a keyword. Each extends as far to the right as it can.

use super::{Parsed, Parser};
use crate::direct::{Arm, Expr, ExprKind, TypeError, alternatives, tag_payload};
use crate::omega::{Con, ConForm};
use crate::{Diagnostic, Span};

impl<'a> Parser<'a> {
    /// Reads one, if one is next.
    pub(super) fn keyword_form(&mut self) -> Parsed<Option<Expr<'a>>> {
        let rule: fn(&mut Self) -> Parsed<ExprKind<'a>> = match self.peek() {
            "fun" => {
                let start = self.bump();
                return self.function(start, "=>").map(Some);
            }
            "if" => Self::branch,
            "case" => Self::case,
            "iftag" => Self::if_tag,
            "try" => Self::handle,
            "callcc" => Self::callcc,
            "raise" => |it| it.expr().map(ExprKind::Raise),
            "throw" => |it| Ok(ExprKind::Throw(it.expr()?, it.expr_after("with")?)),
            "fail" => |it| Ok(ExprKind::Fail(it.failure()?, it.expr_after("at")?)),
            _ => return Ok(None),
        };
        let start = self.bump();
        let kind = rule(self)?;
        self.node(start, kind).map(Some)
    }

    fn expr_after(&mut self, word: &'static str) -> Parsed<Expr<'a>> {
        self.expect(word).and_then(|()| self.expr())
    }

    fn branch(&mut self) -> Parsed<ExprKind<'a>> {
        let (condition, yes, no) = (self.expr()?, self.expr_after("then")?, self.expr_after("else")?);
        Ok(ExprKind::If(condition, self.first_branch(yes, [no]), no))
    }

    fn arm(&mut self, given: Con<'a>, arrow: &'static str) -> Parsed<Arm<'a>> {
        self.scoped(|it| Ok(Arm { var: it.given_variable(given)?, body: it.expr_after(arrow)? }))
    }

    fn case(&mut self) -> Parsed<ExprKind<'a>> {
        let scrutinee = self.expr()?;
        let mut payloads = blame(alternatives(self.cx, scrutinee.ty), &[scrutinee.span])?.iter();
        let arm = |it: &mut Self| match payloads.next() {
            Some(&payload) => it.arm(payload, "=>"),
            None => {
                let message = format!("`{}` has no alternative left for this arm", scrutinee.ty);
                Err(Box::new(Diagnostic::error(it.span(), message)))
            }
        };
        let mut arms = self.inside("{", |it| it.list(arm))?;
        if let [first, rest @ ..] = &mut arms[..] {
            first.body = self.first_branch(first.body, rest.iter().map(|arm| arm.body));
        }
        Ok(ExprKind::Case(scrutinee, self.cx.list(arms)))
    }

    fn if_tag(&mut self) -> Parsed<ExprKind<'a>> {
        let (exception, tag) = (self.expr()?, self.expr_after("is")?);
        let payload = blame(tag_payload(self.cx, exception.ty, tag.ty), &[exception.span, tag.span])?;
        self.expect("as")?;
        let (arm, otherwise) = (self.arm(payload, "then")?, self.expr_after("else")?);
        let arm = arm.map(|body| self.first_branch(body, [otherwise]));
        Ok(ExprKind::IfTag { exception, tag, arm, otherwise })
    }

    fn handle(&mut self) -> Parsed<ExprKind<'a>> {
        let body = self.expr()?;
        self.expect("handle")?;
        let arm = self.arm(self.cx.con(ConForm::Exn), "=>")?;
        Ok(ExprKind::Handle(self.first_branch(body, [arm.body]), arm))
    }

    fn callcc(&mut self) -> Parsed<ExprKind<'a>> {
        self.scoped(|it| Ok(ExprKind::CallCc(Arm { var: it.parameter()?, body: it.expr_after("=>")? })))
    }
}

fn blame<T>(typed: Result<T, TypeError<'_>>, children: &[Span]) -> Parsed<T> {
    typed.map_err(|error| error.among(children, Span::NONE))
}
