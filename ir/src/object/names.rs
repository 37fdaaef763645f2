//! How the printer names the variables of `object`.

use super::{Expr, Var};
use crate::Name;
use crate::syntax::Variable;

pub(super) type Names<'a> = crate::syntax::Names<'a, Var<'a>>;

impl<'a> Variable<'a> for Var<'a> {
    type Expr = Expr<'a>;

    const KEYWORDS: &'static str = "and array append assign attribute case coerce continue copy delay deref element \
    else fail false fix force fresh fun host if is_cell lazy left length let loop map merge new_ref pick rec right \
    same_ref slot then true tuple type undefined view";

    fn name(self) -> Name<'a> {
        self.name
    }

    fn for_each_use(expr: Expr<'a>, f: &mut dyn FnMut(Self)) {
        expr.walk(&mut |node| node.as_var().into_iter().for_each(&mut *f));
    }
}
