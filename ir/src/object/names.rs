//! The words and names of the text form of `object`.

use rustc_hash::FxHashSet;

use super::{Dialect, Expr, ExprKind, Side, Var};
use crate::literal::Primitive;
use crate::syntax::{Variable, claim_type_name};
use crate::types::{Substitution, Type, TypeKind, TypeVar};
use crate::{Cx, Name};

pub(super) type Names<'a> = crate::syntax::Names<'a, Var<'a>>;

impl<'a> Variable<'a> for Var<'a> {
    type Expr = Expr<'a>;

    const KEYWORDS: &'static str = "and array append as assign attribute case closure coerce continue copy delay deref element \
    else export extend fail false fill fix force fresh fun host if import is_cell lazy left length let load loop map \
    memo merge nan new_ref pick rec right same_ref select slot store switch then true tuple type undefined unfinished \
    update variant view";

    fn name(self) -> Name<'a> {
        self.name
    }

    fn for_each_use(expr: Expr<'a>, f: &mut dyn FnMut(Self)) {
        expr.walk(&mut |node| node.as_var().into_iter().for_each(&mut *f));
    }
}

impl Dialect {
    /// The words that may follow the convention in the first line, in the order in which they are printed.
    pub(super) fn flags(&mut self) -> [(&'static str, &mut bool); 6] {
        [
            ("coercions", &mut self.coercions),
            ("fixes", &mut self.fixes),
            ("tail_calls", &mut self.tail_calls),
            ("early_reads", &mut self.early_reads),
            ("exact_shapes", &mut self.exact_shapes),
            ("attributes", &mut self.attributes),
        ]
    }
}

pub(super) const PRIMITIVES: [(&str, Primitive); 22] = [
    ("array", Primitive::Array),
    ("length", Primitive::Length),
    ("element", Primitive::Element),
    ("append", Primitive::Append),
    ("extend", Primitive::Extend),
    ("new_ref", Primitive::NewRef),
    ("deref", Primitive::Deref),
    ("assign", Primitive::Assign),
    ("same_ref", Primitive::SameRef),
    ("import", Primitive::Import),
    ("export", Primitive::Export),
    ("undefined", Primitive::Undefined),
    ("unfinished", Primitive::Unfinished),
    ("fill", Primitive::Fill),
    ("select", Primitive::Select),
    ("update", Primitive::Update),
    ("memo", Primitive::Memo),
    ("load", Primitive::Load),
    ("store", Primitive::Store),
    ("closure", Primitive::Closure),
    ("variant", Primitive::Variant),
    ("switch", Primitive::Switch),
];

/// The name of a node that is written `name<shape>(operands)`.
pub(super) fn form_name(kind: ExprKind<'_>) -> Option<String> {
    let name = match kind {
        ExprKind::Primitive(Primitive::Base(operator, base), _) => {
            return Some(format!("{base:?}.{operator:?}"));
        }
        ExprKind::Primitive(primitive, _) => PRIMITIVES.iter().find(|(_, known)| *known == primitive)?.0,
        ExprKind::Merge(_) => "merge",
        ExprKind::Pick(_) => "pick",
        ExprKind::Fresh(_) => "fresh",
        ExprKind::Copy(_) => "copy",
        ExprKind::Delay(_) => "delay",
        ExprKind::Force(_) => "force",
        ExprKind::IsCell(_) => "is_cell",
        ExprKind::Inject(Side::Left, _) => "left",
        ExprKind::Inject(Side::Right, _) => "right",
        ExprKind::Case(..) => "case",
        ExprKind::Map(..) => "map",
        ExprKind::View(..) => "view",
        ExprKind::Fail(_) => "fail",
        ExprKind::Tuple(_) => "tuple",
        _ => return None,
    };
    Some(name.to_owned())
}

/// Swaps each type variable of one top-level definition for one whose own name is the printed name. Keys are
/// sorted by the names of their variables, so they then come in the order that the parser will give them.
#[derive(Default)]
pub(super) struct TypeScope<'a> {
    taken: FxHashSet<String>,
    stand_ins: Substitution<'a>,
    /// The variables that have one, innermost last, each with the stand-in that it hides.
    hidden: Vec<(TypeVar<'a>, Option<Type<'a>>)>,
}

impl<'a> TypeScope<'a> {
    pub fn bind(&mut self, cx: Cx<'a>, var: TypeVar<'a>) -> TypeVar<'a> {
        let name = claim_type_name(&mut self.taken, var);
        if name == var.name.as_str() {
            return var;
        }
        let stand_in = cx.type_var(cx.name(&name), var.constraint);
        self.hidden.push((var, self.stand_ins.insert(var, cx.ty(TypeKind::Var(stand_in)))));
        stand_in
    }

    pub fn depth(&self) -> usize {
        self.hidden.len()
    }

    /// Ends the scopes that began after [`Self::depth`] was this.
    pub fn leave(&mut self, depth: usize) {
        for (var, outer) in self.hidden.drain(depth..).rev() {
            self.stand_ins.remove(&var);
            self.stand_ins.extend(outer.map(|outer| (var, outer)));
        }
    }

    pub fn renamed(&self, cx: Cx<'a>, ty: Type<'a>) -> Type<'a> {
        if self.stand_ins.is_empty() { ty } else { cx.substitute(ty, &self.stand_ins) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_variable_is_printed_as_a_primitive() {
        for (name, _) in PRIMITIVES {
            assert!(Var::KEYWORDS.split(' ').any(|keyword| keyword == name), "{name}");
        }
    }
}
