//! Walks over the atoms and blocks of a program.

use super::{Atom, Binding, Block, BlockNode, End, Function, Program};
use crate::Cx;
use crate::direct::Var;
use crate::omega::Con;

impl<'a> Atom<'a> {
    pub fn ty(self, cx: Cx<'a>) -> Con<'a> {
        match self {
            Atom::Var(var) => var.ty,
            Atom::Literal(literal) => cx.con_base(literal.base()),
        }
    }

    pub fn var(self) -> Option<Var<'a>> {
        if let Atom::Var(var) = self { Some(var) } else { None }
    }
}

impl<'a> Binding<'a> {
    /// Its own operands, without those in its functions or what a reservation keeps.
    pub fn for_each_atom(&self, mut f: impl FnMut(Atom<'a>)) {
        match *self {
            Binding::Let { operands, .. } => operands.iter().copied().for_each(f),
            Binding::Unpack(.., package) => f(package),
            Binding::Instantiate(_, code, _) => f(Atom::Var(code)),
            Binding::Object { fields, .. } => fields.iter().copied().for_each(f),
            Binding::Functions(_) | Binding::Join(_) | Binding::Reserve { .. } => {}
        }
    }

    /// The functions, or the join point, that it defines.
    pub fn functions(&self) -> &[Function<'a>] {
        match self {
            Binding::Functions(functions) => functions,
            Binding::Join(join) => std::slice::from_ref(join),
            _ => &[],
        }
    }
}

impl<'a> End<'a> {
    /// Its own operands, without those in its branches. The target of a jump is not one.
    pub fn for_each_atom(&self, mut f: impl FnMut(Atom<'a>)) {
        match *self {
            End::Call { callee, arguments, .. } => [callee].iter().chain(arguments).copied().for_each(f),
            End::Jump(_, arguments) => arguments.iter().copied().for_each(f),
            End::IfTag { exception, tag, .. } => [exception, tag].into_iter().for_each(f),
            End::If(atom, ..) | End::Case(atom, _) | End::Fail(_, atom) | End::Halt(atom) => f(atom),
        }
    }

    /// Its branches.
    pub fn for_each_block(&self, f: impl FnMut(Block<'a>)) {
        match *self {
            End::If(_, then, otherwise) => [then, otherwise].into_iter().for_each(f),
            End::Case(_, arms) => arms.iter().map(|arm| arm.body).for_each(f),
            End::IfTag { arm, otherwise, .. } => [arm.body, otherwise].into_iter().for_each(f),
            End::Call { .. } | End::Jump(..) | End::Fail(..) | End::Halt(_) => {}
        }
    }
}

impl<'a> BlockNode<'a> {
    /// This block and every one inside it, in the order of the text.
    pub fn for_each_block(&'a self, f: &mut impl FnMut(Block<'a>)) {
        f(self);
        self.bindings.iter().flat_map(Binding::functions).for_each(|each| each.body.for_each_block(f));
        self.end.for_each_block(|branch| branch.for_each_block(f));
    }
}

impl<'a> Program<'a> {
    /// Every block, at any depth.
    pub fn for_each_block(&self, mut f: impl FnMut(Block<'a>)) {
        self.functions.iter().for_each(|function| function.body.for_each_block(&mut f));
        self.body.for_each_block(&mut f);
    }

    /// The number of bindings and ends.
    pub fn size(&self) -> usize {
        let mut size = self.functions.len();
        self.for_each_block(|block| size += block.bindings.len() + 1);
        size
    }
}
