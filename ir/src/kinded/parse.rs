//! The parser of `kinded`, as [`Program::print`] writes it. Whatever is not syntax or scope is left to the verifier.

use super::print::KEYWORDS;
use super::{Arm, Binding, Expr, ExprKind, Program, Scheme, TypeKind, TypeVar, Var};
use crate::literal::Primitive;
use crate::source::FileId;
use crate::syntax::{Parsed, Reader, Scope, TokenKind};
use crate::types::Base;
use crate::{Cx, Diagnostic, Name, Span};

type Parser<'a> = Reader<'a, Variables<'a>>;

#[derive(Default)]
struct Variables<'a>(Scope<'a, Var<'a>>);

impl<'a> Program<'a> {
    /// Reads a dump, and verifies it.
    pub fn parse(cx: Cx<'a>, file: FileId) -> Result<Self, Diagnostic> {
        let program = Parser::open(cx, file, "kinded", Variables::default()).and_then(Parser::program);
        let program = program.map_err(|error| *error)?;
        program.verify(cx).map(|()| program)
    }
}

impl<'a> Parser<'a> {
    fn program(mut self) -> Parsed<Program<'a>> {
        self.kinded_table()?;
        let principal = self.after("principal", |parser| parser.scheme(|_, scheme| Ok(scheme)))?;
        if principal.is_some() {
            self.expect(";")?;
        }
        let mut definitions = Vec::new();
        while self.peek() == "rec" || self.text(self.at + 1) == ":" {
            definitions.push(self.binding()?.1);
            self.expect(";")?;
        }
        let result = self.expr()?;
        if !self.at_end() {
            return Err(self.expected("the end of the program"));
        }
        let principal = principal.unwrap_or(result.ty.into());
        Ok(Program { definitions: self.cx.list(definitions), result, principal })
    }

    /// A scheme, and then `rest` with its variables still in scope.
    fn scheme<T>(&mut self, rest: impl FnOnce(&mut Self, Scheme<'a>) -> Parsed<T>) -> Parsed<T> {
        let binders = self.kinded_quantifier()?;
        let variables: &[TypeVar] = self.cx.list(binders.iter().map(|binder| binder.1));
        let scheme = Scheme { variables, body: self.kinded_ty()? };
        let parsed = rest(self, scheme)?;
        self.unbind_kinded(&binders);
        Ok(parsed)
    }

    /// `x: S = e`, perhaps after `rec`. It leaves the variable in scope, and gives its text too.
    fn binding(&mut self) -> Parsed<(&'a str, Binding<'a>)> {
        let recursive = self.eat("rec");
        let (text, name) = self.variable(KEYWORDS)?;
        self.expect(":")?;
        self.scheme(|parser, scheme| {
            let var = parser.cx.kinded_var(name, scheme);
            parser.expect("=")?;
            let value = if recursive { parser.under(text, var)? } else { parser.expr()? };
            parser.state.own.0.bind(text, var);
            Ok((text, Binding { var, recursive, value }))
        })
    }

    fn under(&mut self, text: &'a str, var: Var<'a>) -> Parsed<Expr<'a>> {
        self.state.own.0.bind(text, var);
        let body = self.expr();
        self.state.own.0.unbind(text);
        body
    }

    /// `(x: T) -> e`
    fn abstraction(&mut self) -> Parsed<(Var<'a>, Expr<'a>)> {
        let (text, var) = self.inside("(", |parser| {
            let (text, name) = parser.variable(KEYWORDS)?;
            parser.expect(":")?;
            Ok((text, parser.cx.kinded_var(name, parser.kinded_ty()?)))
        })?;
        self.expect("->")?;
        Ok((var, self.under(text, var)?))
    }

    fn expr(&mut self) -> Parsed<Expr<'a>> {
        self.nested(|parser| {
            let start = parser.span();
            let kind = match parser.peek() {
                _ if parser.eat("\\") => {
                    parser.abstraction().map(|(var, body)| ExprKind::Lambda(var, body))?
                }
                _ if parser.eat("let") => parser.local()?,
                _ if parser.eat("if") => parser.conditional()?,
                _ if parser.eat("case") => parser.case()?,
                _ => return parser.operation(start),
            };
            Ok(parser.node(kind, start))
        })
    }

    fn local(&mut self) -> Parsed<ExprKind<'a>> {
        let (text, binding) = self.binding()?;
        self.expect("in")?;
        let body = self.expr()?;
        self.state.own.0.unbind(text);
        Ok(ExprKind::Let(binding, body))
    }

    fn conditional(&mut self) -> Parsed<ExprKind<'a>> {
        let condition = self.expr()?;
        self.expect("then")?;
        let then = self.expr()?;
        self.expect("else")?;
        Ok(ExprKind::If(condition, then, self.expr()?))
    }

    fn case(&mut self) -> Parsed<ExprKind<'a>> {
        let scrutinee = self.expr()?;
        self.expect("of")?;
        let arm = |parser: &mut Self| {
            let tag = parser.kinded_label()?;
            parser.abstraction().map(|(var, body)| Arm { tag, var, body })
        };
        Ok(ExprKind::Case(scrutinee, self.cx.list(self.inside("{", |parser| parser.list(arm))?)))
    }

    /// An operand, or two around an operator.
    fn operation(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let left = self.operand()?;
        let Some(primitive) = self.infix_operator() else { return Ok(left) };
        self.bump();
        let right = self.operand()?;
        self.end_of_operation("kinded")?;
        Ok(self.node(self.primitive(primitive, vec![left, right]), start))
    }

    /// An operator's base type is that of its first operand.
    fn primitive(&self, mut primitive: Primitive, operands: Vec<Expr<'a>>) -> ExprKind<'a> {
        if let (Primitive::Base(_, base), Some(first)) = (&mut primitive, operands.first())
            && let TypeKind::Base(found) = first.ty.kind
        {
            *base = found;
        }
        ExprKind::Primitive(primitive, self.cx.list(operands))
    }

    /// An atom with its calls and selections.
    fn operand(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let mut operand = self.atom(start)?;
        while matches!(self.peek(), "(" | ".") {
            self.link()?;
            let kind = match self.after(".", Self::kinded_label)? {
                Some(label) => ExprKind::Select(operand, label),
                None => ExprKind::Apply(operand, self.group(Self::expr)?),
            };
            operand = self.node(kind, start);
        }
        Ok(operand)
    }

    fn atom(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let kind = match self.peek() {
            _ if let Some(literal) = self.literal()? => ExprKind::Literal(literal),
            "(" => return self.parenthesised(start),
            "{" => self.group(Self::record)?,
            "[" => ExprKind::Primitive(Primitive::Array, self.cx.list(self.operands("[")?)),
            _ if self.eat("undefined") => ExprKind::Primitive(Primitive::Undefined, &[]),
            _ if self.eat("#") => {
                let (primitive, operands) = (self.primitive_by_name()?, self.operands("(")?);
                self.primitive(primitive, operands)
            }
            _ if self.eat("<") => {
                let (tag, value) = self.field(|parser| parser.nested(Self::operand))?;
                self.close_angle().map(|()| ExprKind::Inject(tag, value))?
            }
            _ if matches!(self.kind(), TokenKind::Word) => self.instance()?,
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.node(kind, start))
    }

    /// `x`, or `x@(A, B)`
    fn instance(&mut self) -> Parsed<ExprKind<'a>> {
        let var = self.variable_in(KEYWORDS, |variables| &variables.0)?;
        let types = self.after("@", |parser| parser.inside("(", Self::kinded_types))?;
        Ok(ExprKind::Var(var, self.cx.list(types.unwrap_or_default())))
    }

    /// Parentheses alone leave no node.
    fn parenthesised(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let (parts, ty) = self.group(|parser| {
            let mut parts = vec![parser.expr()?];
            let ty = parser.after("as", Self::kinded_ty)?;
            while ty.is_none() && parser.eat(",") {
                parts.push(parser.expr()?);
            }
            Ok((parts, ty))
        })?;
        if let [only] = parts[..] {
            return Ok(ty.map_or(only, |ty| self.cx.kinded_expr(only.kind, ty, self.since(start))));
        }
        let fields = (1..).map(|number: usize| self.cx.name(&number.to_string())).zip(parts);
        Ok(self.node(ExprKind::Record(self.cx.list(Vec::from_iter(fields))), start))
    }

    /// The inside of a record or an update.
    fn record(&mut self) -> Parsed<ExprKind<'a>> {
        if matches!(self.kind(), TokenKind::Close) || self.text(self.at + 1) == "=" {
            return Ok(ExprKind::Record(self.cx.list(self.list(|parser| parser.field(Self::expr))?)));
        }
        let record = self.expr()?;
        self.expect("with")?;
        self.field(Self::expr).map(|(label, value)| ExprKind::Update(record, label, value))
    }

    fn field(&mut self, value: fn(&mut Self) -> Parsed<Expr<'a>>) -> Parsed<(Name<'a>, Expr<'a>)> {
        let label = self.kinded_label()?;
        self.expect("=")?;
        Ok((label, value(self)?))
    }

    fn operands(&mut self, bracket: &str) -> Parsed<Vec<Expr<'a>>> {
        self.inside(bracket, |parser| parser.list(Self::expr))
    }

    /// Where the operands imply no type, `as` gives one, or else the verifier says what is wrong.
    fn node(&self, kind: ExprKind<'a>, start: Span) -> Expr<'a> {
        let ty = kind.infer(self.cx).unwrap_or_else(|| self.cx.kinded_base(Base::Unit));
        self.cx.kinded_expr(kind, ty, self.since(start))
    }
}
