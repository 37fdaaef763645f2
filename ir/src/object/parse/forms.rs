//! The expressions that are written `name<shape>(operands)`, in which the shape is optional.

use super::Parser;
use crate::Diagnostic;
use crate::literal::{Operator, Primitive};
use crate::object::names::PRIMITIVES;
use crate::object::{Arm, Expr, ExprKind, Side};
use crate::syntax::{Parsed, TokenKind};
use crate::types::Base;

#[derive(Clone, Copy)]
enum Form<'a> {
    Primitive(Primitive),
    Unary(fn(Expr<'a>) -> ExprKind<'a>),
    List(fn(&'a [Expr<'a>]) -> ExprKind<'a>),
    OneArm(fn(Expr<'a>, Arm<'a>) -> ExprKind<'a>),
    TwoArms(fn(Expr<'a>, &'a [Arm<'a>; 2]) -> ExprKind<'a>),
}

impl<'a> Parser<'a> {
    /// Takes such an expression if one is next.
    pub(super) fn named_form(&mut self) -> Parsed<Option<Expr<'a>>> {
        let start = self.span();
        let Some(form) = self.form_name()? else { return Ok(None) };
        let stated = (self.peek() == "<").then(|| self.angled(Self::shape)).transpose()?;
        let kind = match form {
            Form::Primitive(primitive) => {
                let mut operands = self.counted("(", "operand", arity(primitive), Self::expr)?;
                self.fill_in_size(primitive, &mut operands);
                ExprKind::Primitive(primitive, self.cx.list(operands))
            }
            Form::Unary(make) => make(self.inside("(", Self::expr)?),
            Form::List(make) => make(self.operands()?),
            Form::OneArm(make) => make(self.inside("(", Self::expr)?, self.arms(1)?[0]),
            Form::TwoArms(make) => {
                let (subject, arms) = (self.inside("(", Self::expr)?, self.arms(2)?);
                make(subject, self.cx.alloc([arms[0], arms[1]]))
            }
        };
        Ok(Some(self.node(kind, stated, start)))
    }

    fn form_name(&mut self) -> Parsed<Option<Form<'a>>> {
        let form = match self.peek() {
            "merge" => Form::List(ExprKind::Merge),
            "tuple" => Form::List(ExprKind::Tuple),
            "pick" => Form::Unary(ExprKind::Pick),
            "fresh" => Form::Unary(ExprKind::Fresh),
            "copy" => Form::Unary(ExprKind::Copy),
            "delay" => Form::Unary(ExprKind::Delay),
            "force" => Form::Unary(ExprKind::Force),
            "is_cell" => Form::Unary(ExprKind::IsCell),
            "fail" => Form::Unary(ExprKind::Fail),
            "left" => Form::Unary(|value| ExprKind::Inject(Side::Left, value)),
            "right" => Form::Unary(|value| ExprKind::Inject(Side::Right, value)),
            "map" => Form::OneArm(ExprKind::Map),
            "case" => Form::TwoArms(ExprKind::Case),
            "view" => Form::TwoArms(ExprKind::View),
            word if let Some(&(_, primitive)) = PRIMITIVES.iter().find(|(name, _)| *name == word) => {
                Form::Primitive(primitive)
            }
            _ => return Ok(self.operator()?.map(Form::Primitive)),
        };
        self.bump();
        Ok(Some(form))
    }

    /// `Int.Add`. A variable can be named `Int` too, but no word follows its dot.
    fn operator(&mut self) -> Parsed<Option<Primitive>> {
        let base = match self.peek() {
            "Int" => Base::Int,
            "Double" => Base::Double,
            "String" => Base::String,
            "Bool" => Base::Bool,
            _ => return Ok(None),
        };
        if self.text(self.at + 1) != "." || !matches!(self.token(self.at + 2).kind, TokenKind::Word) {
            return Ok(None);
        }
        self.at += 2;
        let (word, span) = (self.peek(), self.bump());
        let known = Operator::ALL.into_iter().filter(|operator| operator.result(base).is_some());
        let known: Vec<_> = known.map(|operator| (format!("{operator:?}"), operator)).collect();
        match known.iter().find(|(name, _)| name == word) {
            Some(&(_, operator)) => Ok(Some(Primitive::Base(operator, base))),
            None => {
                let names: Vec<&str> = known.iter().map(|(name, _)| name.as_str()).collect();
                let error = Diagnostic::error(span, format!("`{base:?}` has no operator `{word}`"));
                Err(Box::new(error.note(format!("it has {}", names.join(", ")))))
            }
        }
    }

    fn arms(&mut self, count: usize) -> Parsed<Vec<Arm<'a>>> {
        self.counted("{", "arm", Some(count), |parser| parser.arm(parser.state.own.dialect.keeps_shapes()))
    }

    /// Checked here, since the verifier counts no operands in a bare program.
    fn counted<T>(
        &mut self,
        bracket: &str,
        what: &str,
        count: Option<usize>,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let (start, items) = (self.span(), self.commas(bracket, item)?);
        let Some(count) = count.filter(|&count| count != items.len()) else { return Ok(items) };
        let message =
            format!("expected {count} {what}{}, found {}", if count == 1 { "" } else { "s" }, items.len());
        Err(Box::new(Diagnostic::error(self.since(start), message)))
    }
}

fn arity(primitive: Primitive) -> Option<usize> {
    Some(match primitive {
        Primitive::Array | Primitive::Update | Primitive::Switch | Primitive::Export => return None,
        Primitive::Base(operator, _) => operator.arity(),
        Primitive::Undefined | Primitive::Unfinished => 0,
        Primitive::Length | Primitive::NewRef | Primitive::Deref | Primitive::Memo | Primitive::Import => 1,
        Primitive::Element
        | Primitive::Append
        | Primitive::Extend
        | Primitive::Fill
        | Primitive::Select
        | Primitive::Load
        | Primitive::Store
        | Primitive::Closure
        | Primitive::Variant
        | Primitive::Assign
        | Primitive::SameRef => 2,
    })
}
