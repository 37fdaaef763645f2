//! Separate compilation: a unit imports what it uses of its interfaces, and a library exports its definitions.
//!
//! ```text
//! open sizes; area = side * side;   =>   side: Int = #import("side"); area: Int = …; #export("area"; area)
//! ```
//!
//! A name is enough to link by, since a program sees all of its libraries and so no two define the same one.

use fiplus_ir::Span;
use fiplus_ir::core::{Definition, Expr, ExprKind, Var};
use fiplus_ir::literal::{Literal, Primitive};
use fiplus_ir::types::Base;

use super::Checker;

impl<'a> Checker<'a> {
    /// Defines those of the declared variables that the unit has mentioned.
    pub(super) fn imports(&self, declared: &[Var<'a>], span: Span) -> Vec<Definition<'a>> {
        let import = |&var: &Var<'a>| {
            let kind = ExprKind::Primitive(Primitive::Import, self.cx.list([self.name_of(var, span)]));
            Definition { var, value: self.node(kind, var.ty, span) }
        };
        declared.iter().filter(|&&var| self.terms.is_mentioned(var)).map(import).collect()
    }

    /// The result of a library.
    pub(super) fn export(&self, definitions: &[Definition<'a>], span: Span) -> Expr<'a> {
        let pair = |each: &Definition<'a>| [self.name_of(each.var, span), self.mention(each.var, span)];
        let kind = ExprKind::Primitive(Primitive::Export, self.cx.list(definitions.iter().flat_map(pair)));
        self.node(kind, self.cx.base(Base::Unit), span)
    }

    fn name_of(&self, var: Var<'a>, span: Span) -> Expr<'a> {
        self.node(ExprKind::Literal(Literal::String(var.name)), self.cx.base(Base::String), span)
    }
}
