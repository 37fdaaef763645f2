//! Operators, calls and atoms.

use super::{Parsed, Parser};
use crate::Span;
use crate::direct::{Builder, Expr, ExprKind, Operation};
use crate::literal::{Literal, Operator, Primitive};
use crate::omega::{Con, ConForm};
use crate::surface::Binary;
use crate::surface::operators::{Infix, LOOSEST};
use crate::syntax::TokenKind;
use crate::types::Base;

impl<'a> Parser<'a> {
    pub(super) fn expr(&mut self) -> Parsed<Expr<'a>> {
        self.binary(LOOSEST)
    }

    /// The operators bind as CP's do, but all group to the left.
    fn binary(&mut self, loosest: u8) -> Parsed<Expr<'a>> {
        self.nested(|it| {
            let start = it.span();
            let mut left = it.prefixed()?;
            while let Some(&Infix { symbol, level, .. }) = it.infix().filter(|infix| infix.level >= loosest) {
                let primitive = it.infix_operator();
                let build = Builder::new(it.cx, it.bump());
                let right = it.binary(level + 1)?;
                it.link()?;
                left = match primitive {
                    Some(primitive) => it.apply(start, Operation::Primitive(primitive), vec![left, right])?,
                    None => {
                        let right = it.fit(right, it.cx.con_base(Base::Bool))?;
                        let decided = build.literal(Literal::Bool(symbol == "||"));
                        let (yes, no) = if symbol == "||" { (decided, right) } else { (right, decided) };
                        it.node(start, ExprKind::If(left, yes, no))?
                    }
                };
            }
            Ok(left)
        })
    }

    fn infix(&self) -> Option<&'static Infix> {
        use Binary::{And, Assign, Base, Index, Or};
        Infix::spelt(self.peek())
            .filter(|infix| matches!(infix.operator, Some(Base(_) | And | Or | Index | Assign)))
    }

    fn prefixed(&mut self) -> Parsed<Expr<'a>> {
        let is_number = matches!(self.token(self.at + 1).kind, TokenKind::Int(_) | TokenKind::Double(_));
        let primitive = match self.peek() {
            "!" => Primitive::Deref,
            "-" if !is_number => Primitive::Base(Operator::Negate, Base::Int),
            _ => return self.keyword_form()?.map_or_else(|| self.postfixed(), Ok),
        };
        let start = self.bump();
        let operand = self.nested(Self::prefixed)?;
        self.apply(start, Operation::Primitive(primitive), vec![operand])
    }

    fn apply(&self, start: Span, operation: Operation<'a>, operands: Vec<Expr<'a>>) -> Parsed<Expr<'a>> {
        let types: Vec<_> = operands.iter().map(|operand| operand.ty).collect();
        self.node(start, ExprKind::Operation(operation.at_operands(self.cx, &types), self.cx.list(operands)))
    }

    fn postfixed(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let mut expr = self.atom()?;
        loop {
            expr = match self.peek() {
                "(" | "[" => self.call(start, expr)?,
                "." => {
                    self.bump();
                    let at = self.position()?;
                    self.apply(start, Operation::Select(at), vec![expr])?
                }
                _ => return Ok(expr),
            };
            self.link()?;
        }
    }

    /// `[types](arguments)`. A function that takes only types needs no `()`.
    fn call(&mut self, start: Span, callee: Expr<'a>) -> Parsed<Expr<'a>> {
        let cx = self.cx;
        let signature = if let ConForm::Function(it) = cx.whnf(callee.ty).form { Some(it) } else { None };
        let mut types: Vec<Con<'a>> = Vec::new();
        let has_types = self.peek() == "[";
        if has_types {
            self.group(|it| {
                it.comma_separated(|it| {
                    let kind = signature.and_then(|signature| signature.type_params.get(types.len()));
                    let con = match kind {
                        Some(&kind) => it.con_at(cx.open_kind(kind, &types))?,
                        None => it.con_any()?,
                    };
                    types.push(con);
                    Ok(())
                })
            })?;
        }
        let is_for_result = has_types
            && signature.is_some_and(|signature| signature.params.is_empty())
            && self.text(self.at + 1) != ")";
        let arguments = if self.peek() == "(" && !is_for_result { self.items("(")? } else { Vec::new() };
        self.node(start, ExprKind::Call { callee, types: cx.list(types), arguments: cx.list(arguments) })
    }

    fn items(&mut self, bracket: &str) -> Parsed<Vec<Expr<'a>>> {
        self.inside(bracket, |it| it.comma_separated(Self::expr))
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        if let Some(literal) = self.signed_literal()? {
            return self.node(start, ExprKind::Literal(literal));
        }
        let (operation, operands) = match self.peek() {
            "(" => return self.group(|it| it.block(Self::ascription)),
            "{" => (Operation::Tuple, self.items("{")?),
            "#" => (self.named_operation()?, self.items("(")?),
            "[" => {
                let elements = self.items("[")?;
                let Some(first) = elements.first() else {
                    let error =
                        crate::Diagnostic::error(self.since(start), "an empty array must state its type");
                    return Err(Box::new(error.help("as in `#array[Int]()`")));
                };
                (Operation::Array(first.ty), elements)
            }
            _ => return self.used_variable(),
        };
        self.apply(start, operation, operands)
    }

    fn ascription(&mut self, expr: Expr<'a>) -> Parsed<Expr<'a>> {
        self.after(":", Self::con_type)?.map_or(Ok(expr), |ty| self.ascribe(expr, ty))
    }
}
