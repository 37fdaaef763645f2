//! Loops. A parameter that every round passes on unchanged is its first value, so what is known of that holds inside.

use fiplus_ir::Name;
use fiplus_ir::object::{Definition, Expr, ExprKind, Loop};
use fiplus_ir::types::Index;

use super::{Demand, Operand, Simplifier};
use crate::objects::optimise::tails::own_tails;

impl<'a> Simplifier<'a> {
    pub(super) fn repeat(&mut self, inner: &Loop<'a>) -> ExprKind<'a> {
        let rounds: Vec<&[Expr<'a>]> = own_tails(inner.body)
            .into_iter()
            .filter_map(
                |tail| if let ExprKind::Continue(_, arguments) = tail.kind { Some(arguments) } else { None },
            )
            .collect();
        let (mut params, mut varying) = (Vec::new(), Vec::new());
        for (position, &Definition { var, value }) in inner.params.iter().enumerate() {
            let first = self.operand(value, Name::NONE, Demand::Opaque);
            let is_passed_on =
                |round: &&[Expr<'a>]| round.get(position).is_some_and(|next| next.as_var() == Some(var));
            if rounds.iter().all(is_passed_on) {
                self.frame.insert(var, Operand { is_sole: false, ..first });
            } else {
                params.push(Definition { var: self.rename(var), value: first.atom });
                varying.push(position);
            }
        }
        let outer = std::mem::replace(&mut self.varying, varying);
        let body = self.loop_body(inner.body);
        self.varying = outer;
        ExprKind::Loop(self.cx.alloc(Loop { params: self.cx.list(params), body, ..*inner }))
    }

    pub(super) fn go_round(&mut self, attributes: &'a [Index<'a>], arguments: &[Expr<'a>]) -> ExprKind<'a> {
        let kept: Vec<Expr<'a>> = self.varying.iter().filter_map(|&at| arguments.get(at).copied()).collect();
        ExprKind::Continue(attributes, self.atoms(&kept))
    }
}
