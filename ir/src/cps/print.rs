//! The printed form of all four stages. `docs/ir-text.md` describes it.

use super::{Arm, Atom, Binding, Block, End, Function, Program, Stage};
use crate::direct::{Operation, Var};
use crate::literal::Primitive;
use crate::omega::{Con, ConNames};
use crate::syntax::{Names, Variable, Writer, header, literal_source};
use crate::{Cx, Name};

pub(super) const KEYWORDS: &str =
    "and case else fail false fun halt if join jump let nan object printed reserve true type unpack";

impl<'a> Program<'a> {
    pub fn print(&self, cx: Cx<'a>) -> String {
        let state = State { cx, stage: self.stage, names: Names::default(), cons: ConNames::for_dump() };
        let mut out = Writer::new(state);
        self.functions.iter().for_each(|function| out.state.names.declare_global(Named(function.var)));
        for function in self.functions {
            out.enter(function.body).line().function("fun ", function).line();
        }
        out.enter(self.body).lines(self.body).line();
        let (header, table) = (header(self.stage.name()), out.state.cons.table());
        format!("{header}{table}\nprinted {};\n{}", self.printed, out.finish())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Named<'a>(Var<'a>);

impl<'a> Variable<'a> for Named<'a> {
    type Expr = Block<'a>;

    const KEYWORDS: &'static str = KEYWORDS;

    fn name(self) -> Name<'a> {
        self.0.name
    }

    fn for_each_use(block: Block<'a>, f: &mut dyn FnMut(Self)) {
        let mut visit = |atom: Atom<'a>| atom.var().map(Named).into_iter().for_each(&mut *f);
        block.for_each_block(&mut |block| {
            block.bindings.iter().for_each(|binding| binding.for_each_atom(&mut visit));
            block.end.for_each_atom(&mut visit);
        });
    }
}

struct State<'a> {
    cx: Cx<'a>,
    stage: Stage,
    names: Names<'a, Named<'a>>,
    cons: ConNames<'a>,
}

impl<'a> Writer<State<'a>> {
    fn enter(&mut self, body: Block<'a>) -> &mut Self {
        self.state.names.enter(body);
        self.state.cons.enter();
        self
    }

    fn lines(&mut self, block: Block<'a>) -> &mut Self {
        self.each(block.bindings, |out, binding| out.line().binding(binding)).line().end(block.end)
    }

    fn block(&mut self, block: Block<'a>) -> &mut Self {
        let has_branches = matches!(block.end, End::If(..) | End::Case(..) | End::IfTag { .. });
        if block.bindings.is_empty() && !has_branches {
            self.text(" { ").end(block.end).text(" }")
        } else {
            self.text(" {").indented(|out| out.lines(block)).line().text("}")
        }
    }

    fn function(&mut self, keyword: &str, function: &Function<'a>) -> &mut Self {
        let type_params = self.state.cons.binders(function.type_params);
        self.text(keyword).var(function.var).text(&type_params).text("(");
        self.separated(function.params, ", ", |out, &param| match out.state.stage {
            Stage::Alloc => out.var(param),
            _ => out.var(param).text(": ").con(param.ty),
        });
        self.text(")").block(function.body)
    }

    fn binding(&mut self, binding: &Binding<'a>) -> &mut Self {
        match *binding {
            Binding::Functions(functions) => {
                self.each(functions.iter().enumerate(), |out, (at, function)| {
                    if at == 0 {
                        out.function("fun ", function)
                    } else {
                        out.line().function("and ", function)
                    }
                })
            }
            Binding::Join(join) => self.function("join ", &join),
            Binding::Let { var, operation, operands, .. } => {
                self.define(var).operation(operation).atoms(operands).text(";")
            }
            Binding::Unpack(hidden, var, package) => {
                let hidden = self.state.cons.binders(&[hidden]);
                self.text("unpack ").text(&hidden).text(" ").var(var).text(" = ").atom(package).text(";")
            }
            Binding::Instantiate(var, code, types) => self.define(var).var(code).types(types).text(";"),
            Binding::Object { var, tag, fields } => {
                self.define(var).text(&format!("object {tag} ")).atoms(fields).text(";")
            }
            Binding::Reserve { words, live } => self
                .text(&format!("reserve {words} keeping ("))
                .separated(live, ", ", |out, &var| out.var(var))
                .text(");"),
        }
    }

    fn operation(&mut self, operation: Operation<'a>) -> &mut Self {
        let text = operation.text(&mut self.state.cons);
        self.text(&text);
        match operation {
            // The operands no longer tell it.
            Operation::Primitive(Primitive::Base(_, base)) if self.state.stage == Stage::Alloc => {
                self.types(&[self.state.cx.con_base(base)])
            }
            _ => self,
        }
    }

    fn end(&mut self, end: End<'a>) -> &mut Self {
        match end {
            End::Call { callee, types, arguments } => self.atom(callee).types(types).atoms(arguments),
            End::Jump(target, arguments) => self.text("jump ").var(target).atoms(arguments),
            End::If(condition, then, otherwise) => {
                self.text("if ").atom(condition).block(then).text(" else").block(otherwise)
            }
            End::Case(sum, arms) => self
                .text("case ")
                .atom(sum)
                .text(" {")
                .indented(|out| out.each(arms, |out, &arm| out.line().arm(arm)))
                .line()
                .text("}"),
            End::IfTag { exception, tag, arm, otherwise } => {
                self.text("if ").atom(exception).text(" is ").atom(tag).text(" ").arm(arm);
                self.text(" else").block(otherwise)
            }
            End::Fail(failure, site) => self.text("fail ").text(&failure.word()).text(" ").atom(site),
            End::Halt(result) => self.text("halt ").atom(result),
        }
    }

    fn arm(&mut self, arm: Arm<'a>) -> &mut Self {
        self.text("(").var(arm.var).text(")").block(arm.body)
    }

    fn define(&mut self, var: Var<'a>) -> &mut Self {
        self.text("let ").var(var).text(" = ")
    }

    fn atoms(&mut self, atoms: &[Atom<'a>]) -> &mut Self {
        self.text("(").separated(atoms, ", ", |out, &atom| out.atom(atom)).text(")")
    }

    fn atom(&mut self, atom: Atom<'a>) -> &mut Self {
        match atom {
            Atom::Var(var) => self.var(var),
            Atom::Literal(literal) => self.text(&literal_source(literal)),
        }
    }

    fn var(&mut self, var: Var<'a>) -> &mut Self {
        let name = self.state.names.var(Named(var)).to_owned();
        self.text(&name)
    }

    fn types(&mut self, types: &[Con<'a>]) -> &mut Self {
        if types.is_empty() {
            return self;
        }
        self.text("[").separated(types, ", ", |out, &con| out.con(con)).text("]")
    }

    fn con(&mut self, con: Con<'a>) -> &mut Self {
        let text = self.state.cons.con(con);
        self.text(&text)
    }
}
