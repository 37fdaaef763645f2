//! The walk of a pass that replaces every variable.

use fiplus_ir::Cx;
use fiplus_ir::cps::{Arm, Atom, Block, End, Function};
use fiplus_ir::direct::Var;

pub(super) trait Rename<'a> {
    /// The new variable for a binder.
    fn bind(&mut self, var: Var<'a>) -> Var<'a>;
    fn atom(&mut self, atom: Atom<'a>) -> Atom<'a>;
    fn block(&mut self, block: Block<'a>) -> Block<'a>;

    fn atoms(&mut self, cx: Cx<'a>, atoms: &[Atom<'a>]) -> &'a [Atom<'a>] {
        cx.list(atoms.iter().map(|&atom| self.atom(atom)))
    }

    /// The new name of a function or join point that has been bound.
    fn label(&mut self, var: Var<'a>) -> Var<'a> {
        match self.atom(Atom::Var(var)) {
            Atom::Var(new) => new,
            Atom::Literal(_) => var,
        }
    }

    /// One whose name has been bound. It loses its type parameters.
    fn function(&mut self, cx: Cx<'a>, function: Function<'a>) -> Function<'a> {
        Function {
            var: self.label(function.var),
            type_params: &[],
            params: cx.list(function.params.iter().map(|&param| self.bind(param))),
            body: self.block(function.body),
        }
    }

    fn arm(&mut self, arm: Arm<'a>) -> Arm<'a> {
        Arm { var: self.bind(arm.var), body: self.block(arm.body) }
    }

    /// A call loses its type arguments.
    fn end(&mut self, cx: Cx<'a>, end: End<'a>) -> End<'a> {
        match end {
            End::Call { callee, arguments, .. } => {
                End::Call { callee: self.atom(callee), types: &[], arguments: self.atoms(cx, arguments) }
            }
            End::Jump(join, arguments) => End::Jump(self.label(join), self.atoms(cx, arguments)),
            End::If(test, yes, no) => End::If(self.atom(test), self.block(yes), self.block(no)),
            End::Case(sum, arms) => End::Case(self.atom(sum), cx.list(arms.iter().map(|&arm| self.arm(arm)))),
            End::IfTag { exception, tag, arm, otherwise } => End::IfTag {
                exception: self.atom(exception),
                tag: self.atom(tag),
                arm: self.arm(arm),
                otherwise: self.block(otherwise),
            },
            End::Fail(failure, site) => End::Fail(failure, self.atom(site)),
            End::Halt(result) => End::Halt(self.atom(result)),
        }
    }
}
