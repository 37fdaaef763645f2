//! `alloc`: `hoist` to `alloc`. Erases types, gives every value on the heap its layout, and reserves room for them.
//!
//! | Value | Tag | Fields |
//! | --- | --- | --- |
//! | tuple, array | 0 | its items; the empty tuple is `()` |
//! | alternative | its index | its payload |
//! | reference | 0 | its contents |
//! | exception | 0 | its tag and its payload |
//! | tag of exceptions | 0 | none: its address tells it from others |
//!
//! A package, a rolled value and instantiated code are the value inside.

mod reserve;

use fiplus_ir::Cx;
use fiplus_ir::cps::{Atom, Binding, Block, BlockNode, Function, Program, Stage};
use fiplus_ir::direct::{Operation, Var};
use fiplus_ir::literal::{Literal, Primitive};
use rustc_hash::FxHashMap;

use self::reserve::with_reservation;
use super::rename::Rename;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "alloc",
    "erase types, lay out objects and reserve room for them",
    Transform::Cps(Stage::Hoist, Stage::Alloc, run),
);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    let mut eraser = Eraser { cx, values: FxHashMap::default() };
    for function in program.functions {
        eraser.bind(function.var);
    }
    let functions = cx.list(program.functions.iter().map(|&function| {
        let erased = eraser.function(cx, function);
        Function { body: with_reservation(cx, erased.params, erased.body), ..erased }
    }));
    let body = with_reservation(cx, &[], eraser.block(program.body));
    Program { stage: Stage::Alloc, functions, body, ..program }
}

struct Eraser<'a> {
    cx: Cx<'a>,
    values: FxHashMap<Var<'a>, Atom<'a>>,
}

impl<'a> Rename<'a> for Eraser<'a> {
    fn bind(&mut self, var: Var<'a>) -> Var<'a> {
        let new = self.cx.direct_var(var.name, self.cx.con_product([]));
        self.values.insert(var, Atom::Var(new));
        new
    }

    fn atom(&mut self, atom: Atom<'a>) -> Atom<'a> {
        match atom {
            Atom::Var(var) => self.values.get(&var).copied().unwrap_or(atom),
            Atom::Literal(_) => atom,
        }
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        let cx = self.cx;
        let bindings = cx.list(block.bindings.iter().filter_map(|&binding| self.binding(binding)));
        cx.alloc(BlockNode { bindings, end: self.end(cx, block.end), span: block.span })
    }
}

impl<'a> Eraser<'a> {
    fn binding(&mut self, binding: Binding<'a>) -> Option<Binding<'a>> {
        use Operation::*;
        match binding {
            Binding::Let { var, operation, operands, span } => match (operation, operands) {
                (Pack { .. } | Roll(_) | Unroll, &[inside]) => self.alias(var, inside),
                (Tuple, []) => self.alias(var, Atom::Literal(Literal::Unit)),
                (Inject(tag, _), _) => self.object(var, tag, operands),
                (Tuple | Array(_) | NewTag(_) | Exception | Primitive(self::Primitive::NewRef), _) => {
                    self.object(var, 0, operands)
                }
                _ => {
                    let is_deref = operation == Primitive(self::Primitive::Deref);
                    let operation = if is_deref { Select(0) } else { operation };
                    let operands = self.atoms(self.cx, operands);
                    Some(Binding::Let { var: self.bind(var), operation, operands, span })
                }
            },
            Binding::Unpack(_, var, package) => self.alias(var, package),
            Binding::Instantiate(var, code, _) => self.alias(var, Atom::Var(code)),
            Binding::Join(join) => {
                self.bind(join.var);
                Some(Binding::Join(self.function(self.cx, join)))
            }
            Binding::Functions(_) | Binding::Object { .. } | Binding::Reserve { .. } => Some(binding),
        }
    }

    fn alias(&mut self, var: Var<'a>, value: Atom<'a>) -> Option<Binding<'a>> {
        let value = self.atom(value);
        self.values.insert(var, value);
        None
    }

    fn object(&mut self, var: Var<'a>, tag: u32, fields: &[Atom<'a>]) -> Option<Binding<'a>> {
        Some(Binding::Object { fields: self.atoms(self.cx, fields), var: self.bind(var), tag })
    }
}
