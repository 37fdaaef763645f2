//! The parser of all four stages, as [`Program::print`] writes them. Only parameters state their types, so it
//! infers the others. Whatever else is not syntax or scope is left to the verifier.

use super::print::KEYWORDS;
use super::{Arm, Atom, Binding, Block, BlockNode, End, Function, Program, Stage, typing};
use crate::direct::{Operation, Var, alternatives, tag_payload, unpacked};
use crate::literal::Primitive;
use crate::omega::{Con, ConForm, ConVar};
use crate::source::FileId;
use crate::syntax::{Parsed, Reader, Scope, TokenKind};
use crate::{Cx, Diagnostic, Name, Span};

type Parser<'a> = Reader<'a, Variables<'a>>;

type ConBinder<'a> = (&'a str, ConVar<'a>);

struct Variables<'a> {
    stage: Stage,
    scope: Scope<'a, Var<'a>>,
    /// The names in scope, outermost first.
    bound: Vec<Bound<'a>>,
}

enum Bound<'a> {
    Term(&'a str),
    Con(&'a str),
}

/// A function whose body has been skipped, since that may mention later ones.
struct Heading<'a> {
    text: &'a str,
    var: Var<'a>,
    type_params: Vec<ConBinder<'a>>,
    params: Vec<(&'a str, Var<'a>)>,
    /// The index of the body's first token.
    body: usize,
}

impl<'a> Program<'a> {
    /// Reads a dump of this stage, and verifies it.
    pub fn parse(cx: Cx<'a>, file: FileId, stage: Stage) -> Result<Self, Diagnostic> {
        let variables = Variables { stage, scope: Scope::default(), bound: Vec::new() };
        let program = Parser::open(cx, file, stage.name(), variables).and_then(Parser::program);
        let program = program.map_err(|error| *error)?;
        program.verify(cx).map(|()| program)
    }
}

impl<'a> Parser<'a> {
    fn program(mut self) -> Parsed<Program<'a>> {
        self.con_table()?;
        self.expect("printed")?;
        let (printed, stage) = (self.printed()?, self.state.own.stage);
        self.expect(";")?;
        let functions = if stage >= Stage::Hoist && self.eat("fun") { self.functions("fun")? } else { &[] };
        let body = self.lines()?;
        if !self.at_end() {
            return Err(self.expected("the end of the program"));
        }
        Ok(Program { stage, functions, body, printed })
    }

    /// Bindings and an end.
    fn lines(&mut self) -> Parsed<Block<'a>> {
        let mut bindings = Vec::new();
        while let Some(binding) = self.binding()? {
            bindings.push(binding);
        }
        let start = self.span();
        let end = self.end()?;
        let has_branches = matches!(end, End::If(..) | End::Case(..) | End::IfTag { .. });
        let span = if has_branches { start } else { self.since(start) };
        Ok(self.cx.alloc(BlockNode { bindings: self.cx.list(bindings), end, span }))
    }

    fn block(&mut self) -> Parsed<Block<'a>> {
        self.block_with(&[], &[])
    }

    fn block_with(&mut self, cons: &[ConBinder<'a>], vars: &[(&'a str, Var<'a>)]) -> Parsed<Block<'a>> {
        let outer = self.state.own.bound.len();
        for &(text, var) in cons {
            self.bind_con(text, self.cx.con_of(var));
            self.state.own.bound.push(Bound::Con(text));
        }
        vars.iter().for_each(|&(text, var)| self.declare(text, var));
        let block = self.nested(|parser| parser.inside("{", Self::lines))?;
        for bound in self.state.own.bound.split_off(outer).into_iter().rev() {
            match bound {
                Bound::Term(text) => self.state.own.scope.unbind(text),
                Bound::Con(text) => self.unbind_con(text),
            }
        }
        Ok(block)
    }

    fn binding(&mut self) -> Parsed<Option<Binding<'a>>> {
        let binding = if self.eat("fun") {
            return Ok(Some(Binding::Functions(self.functions("and")?)));
        } else if self.eat("join") {
            let heading = self.heading()?;
            let join = self.function(&heading)?;
            self.declare(heading.text, heading.var);
            return Ok(Some(Binding::Join(join)));
        } else if self.eat("let") {
            self.definition()?
        } else if self.eat("unpack") {
            self.unpacking()?
        } else if self.eat("reserve") {
            let words = self.count()?;
            self.expect("keeping")?;
            Binding::Reserve { words, live: self.cx.list(self.listed("(", Self::var)?) }
        } else {
            return Ok(None);
        };
        self.expect(";").map(|()| Some(binding))
    }

    fn functions(&mut self, separator: &str) -> Parsed<&'a [Function<'a>]> {
        let mut headings = vec![self.heading()?];
        while self.eat(separator) {
            headings.push(self.heading()?);
        }
        headings.iter().for_each(|heading| self.declare(heading.text, heading.var));
        let functions = headings.iter().map(|heading| self.function(heading));
        let functions = functions.collect::<Parsed<Vec<_>>>()?;
        Ok(self.cx.list(functions))
    }

    fn heading(&mut self) -> Parsed<Heading<'a>> {
        let ((text, name), type_params) = (self.variable(KEYWORDS)?, self.con_binders()?);
        let params = self.listed("(", |parser| {
            let (text, name) = parser.variable(KEYWORDS)?;
            let ty = parser.typed(|parser| parser.expect(":").and_then(|()| parser.con_type()))?;
            Ok((text, parser.cx.direct_var(name, ty)))
        })?;
        type_params.iter().rev().for_each(|&(text, _)| self.unbind_con(text));
        let ty =
            self.typed(|parser| Ok(typing::code_type(parser.cx, &seconds(&type_params), &seconds(&params))))?;
        let body = self.at;
        if let TokenKind::Open(Some(close)) = *self.kind() {
            self.at = close + 1;
        }
        Ok(Heading { text, var: self.cx.direct_var(name, ty), type_params, params, body })
    }

    fn function(&mut self, heading: &Heading<'a>) -> Parsed<Function<'a>> {
        self.at = heading.body;
        let (cx, Heading { type_params, params, .. }) = (self.cx, heading);
        let body = self.block_with(type_params, params)?;
        let (type_params, params) = (cx.list(seconds(type_params)), cx.list(seconds(params)));
        Ok(Function { var: heading.var, type_params, params, body })
    }

    /// What follows `let`.
    fn definition(&mut self) -> Parsed<Binding<'a>> {
        let (cx, binder) = (self.cx, self.variable(KEYWORDS)?);
        self.expect("=")?;
        let start = self.span();
        if self.eat("object") {
            let (tag, fields) = (self.count()?, self.atoms()?);
            return Ok(Binding::Object { var: self.define(binder, cx.con_product([])), tag, fields });
        }
        if self.peek() != "#" {
            let (code, types) = (self.var()?, self.types()?);
            let ty = self.inferred(start, || typing::instance(cx, code.ty, types))?;
            return Ok(Binding::Instantiate(self.define(binder, ty), code, types));
        }
        let (operation, operands) = match self.named_operation()? {
            Operation::Primitive(Primitive::Base(operator, _)) if self.state.own.stage == Stage::Alloc => {
                let ConForm::Base(base) = self.inside("[", Self::con_type)?.form else {
                    return Err(Diagnostic::error(self.since(start), "an operator takes a base type").into());
                };
                (Operation::Primitive(Primitive::Base(operator, base)), self.atoms()?)
            }
            operation => {
                let operands = self.atoms()?;
                (operation.at_operands(cx, &Vec::from_iter(operands.iter().map(|it| it.ty(cx)))), operands)
            }
        };
        let ty = self.inferred(start, || typing::result(cx, operation, operands))?;
        Ok(Binding::Let { var: self.define(binder, ty), operation, operands, span: self.since(start) })
    }

    /// What follows `unpack`.
    fn unpacking(&mut self) -> Parsed<Binding<'a>> {
        let (cx, (text, hidden)) = (self.cx, self.inside("[", Self::con_binder)?);
        self.state.own.bound.push(Bound::Con(text));
        let binder = self.variable(KEYWORDS)?;
        self.expect("=")?;
        let (start, package) = (self.span(), self.atom()?);
        let ty = self.inferred(start, || unpacked(cx, hidden, package.ty(cx)))?;
        Ok(Binding::Unpack(hidden, self.define(binder, ty), package))
    }

    fn end(&mut self) -> Parsed<End<'a>> {
        let (cx, start) = (self.cx, self.span());
        Ok(if self.eat("jump") {
            End::Jump(self.var()?, self.atoms()?)
        } else if self.eat("halt") {
            End::Halt(self.atom()?)
        } else if self.eat("fail") {
            End::Fail(self.failure()?, self.atom()?)
        } else if self.eat("if") {
            let subject = self.atom()?;
            match self.after("is", Self::atom)? {
                None => End::If(subject, self.block()?, self.otherwise()?),
                Some(tag) => {
                    let payload = self.inferred(start, || tag_payload(cx, subject.ty(cx), tag.ty(cx)))?;
                    End::IfTag {
                        exception: subject,
                        tag,
                        arm: self.arm(payload)?,
                        otherwise: self.otherwise()?,
                    }
                }
            }
        } else if self.eat("case") {
            let sum = self.atom()?;
            End::Case(sum, self.inside("{", |parser| parser.arms(sum, start))?)
        } else {
            End::Call { callee: self.atom()?, types: self.types()?, arguments: self.atoms()? }
        })
    }

    fn otherwise(&mut self) -> Parsed<Block<'a>> {
        self.expect("else").and_then(|()| self.block())
    }

    fn arms(&mut self, sum: Atom<'a>, start: Span) -> Parsed<&'a [Arm<'a>]> {
        let (cx, mut arms) = (self.cx, Vec::new());
        while self.peek() == "(" {
            let nth = |all: &[Con<'a>]| all.get(arms.len()).copied().unwrap_or_else(|| cx.con_void());
            let payload = self.inferred(start, || alternatives(cx, sum.ty(cx)).map(nth))?;
            arms.push(self.arm(payload)?);
        }
        Ok(cx.list(arms))
    }

    fn arm(&mut self, payload: Con<'a>) -> Parsed<Arm<'a>> {
        let (text, name) = self.inside("(", |parser| parser.variable(KEYWORDS))?;
        let var = self.cx.direct_var(name, payload);
        Ok(Arm { var, body: self.block_with(&[], &[(text, var)])? })
    }

    fn atoms(&mut self) -> Parsed<&'a [Atom<'a>]> {
        Ok(self.cx.list(self.listed("(", Self::atom)?))
    }

    fn atom(&mut self) -> Parsed<Atom<'a>> {
        self.signed_literal()?.map_or_else(|| self.var().map(Atom::Var), |literal| Ok(Atom::Literal(literal)))
    }

    fn var(&mut self) -> Parsed<Var<'a>> {
        self.variable_in(KEYWORDS, |variables| &variables.scope)
    }

    fn types(&mut self) -> Parsed<&'a [Con<'a>]> {
        Ok(if self.peek() == "[" { self.cx.list(self.listed("[", Self::con_any)?) } else { &[] })
    }

    fn count(&mut self) -> Parsed<u32> {
        let TokenKind::Int(count) = *self.kind() else { return Err(self.expected("a number")) };
        self.bump();
        Ok(count)
    }

    fn listed<T>(&mut self, bracket: &str, element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.inside(bracket, |parser| parser.comma_separated(element))
    }

    fn define(&mut self, (text, name): (&'a str, Name<'a>), ty: Con<'a>) -> Var<'a> {
        let var = self.cx.direct_var(name, ty);
        self.declare(text, var);
        var
    }

    fn declare(&mut self, text: &'a str, var: Var<'a>) {
        self.state.own.scope.bind(text, var);
        self.state.own.bound.push(Bound::Term(text));
    }

    /// In `alloc`, every variable has the same type.
    fn typed(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<Con<'a>>) -> Parsed<Con<'a>> {
        if self.state.own.stage == Stage::Alloc { Ok(self.cx.con_product([])) } else { rule(self) }
    }

    fn inferred<E: ToString>(
        &mut self,
        start: Span,
        rule: impl FnOnce() -> Result<Con<'a>, E>,
    ) -> Parsed<Con<'a>> {
        self.typed(|parser| {
            rule().map_err(|error| Diagnostic::error(parser.since(start), error.to_string()).into())
        })
    }
}

fn seconds<T: Copy>(named: &[(&str, T)]) -> Vec<T> {
    named.iter().map(|&(_, meaning)| meaning).collect()
}
