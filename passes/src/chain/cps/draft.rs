//! Blocks under construction. Code is written in the order in which it runs, but a continuation is bound before
//! the code that leads to it, so a block is put together from its end.

use fiplus_ir::cps::{Atom, Binding, Block, BlockNode, End, Function};
use fiplus_ir::direct::Var;
use fiplus_ir::{Cx, Span};

/// Where a value or an exception goes.
#[derive(Clone, Copy)]
pub(super) enum Exit<'a> {
    Function(Var<'a>),
    Join(Var<'a>),
}

impl<'a> Exit<'a> {
    pub fn var(self) -> Var<'a> {
        let (Exit::Function(var) | Exit::Join(var)) = self;
        var
    }

    pub fn take(self, cx: Cx<'a>, value: Atom<'a>) -> End<'a> {
        let arguments = cx.list([value]);
        match self {
            Exit::Function(var) => End::Call { callee: Atom::Var(var), types: &[], arguments },
            Exit::Join(var) => End::Jump(var, arguments),
        }
    }

    pub fn define(self, cx: Cx<'a>, param: Var<'a>, body: Block<'a>) -> Binding<'a> {
        let function = Function { var: self.var(), type_params: &[], params: cx.list([param]), body };
        match self {
            Exit::Function(_) => Binding::Functions(cx.list([function])),
            Exit::Join(_) => Binding::Join(function),
        }
    }
}

pub(super) enum Step<'a> {
    Bind(Binding<'a>),
    /// Runs `first`, which leaves by `exit`. All the later steps are the body of that continuation.
    Resume {
        first: Draft<'a>,
        exit: Exit<'a>,
        param: Var<'a>,
    },
}

/// The last part of a block.
pub(super) struct Draft<'a> {
    /// The last comes first.
    bindings: Vec<Binding<'a>>,
    end: End<'a>,
    span: Span,
}

impl<'a> Draft<'a> {
    pub fn new(end: End<'a>, span: Span) -> Self {
        Draft { bindings: Vec::new(), end, span }
    }

    pub fn after(mut self, cx: Cx<'a>, step: Step<'a>) -> Self {
        match step {
            Step::Bind(binding) => {
                self.bindings.push(binding);
                self
            }
            Step::Resume { first, exit, param } => {
                first.after(cx, Step::Bind(exit.define(cx, param, self.finish(cx))))
            }
        }
    }

    pub fn finish(self, cx: Cx<'a>) -> Block<'a> {
        let bindings = cx.list(self.bindings.into_iter().rev());
        cx.alloc(BlockNode { bindings, end: self.end, span: self.span })
    }
}
