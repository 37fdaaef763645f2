//! Turns each interface into an alias of a recursive type.
//!
//! In: `surface`. Out: `surface` with no interfaces.
//!
//! ```text
//! interface A<S> X { … }       =>  type A<S> X = fix A. { … }
//! interface B extends A { … }  =>  type B = A & (fix B. { … })
//! ```

use fiplus_ir::Cx;
use fiplus_ir::surface::{Alias, Item, Program, Rewrite, Sugar, TypeKind};

use crate::{Outcome, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("interfaces", "turn interfaces into aliases of recursive types", Transform::Surface(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Outcome<Program<'a>> {
    Ok(program.desugar(session.cx, Sugar::Interfaces, &mut Interfaces(session.cx)))
}

struct Interfaces<'a>(Cx<'a>);

impl<'a> Rewrite<'a> for Interfaces<'a> {
    fn item(&mut self, item: Item<'a>) -> Item<'a> {
        let Item::Interface { alias, extends } = item else { return item };
        let cx = self.0;
        let own = cx.surface_type(TypeKind::Fix(alias.name, alias.body), alias.body.span);
        let body = extends
            .map_or(own, |parent| cx.surface_type(TypeKind::And(parent, own), parent.span.to(own.span)));
        Item::Type(cx.alloc(Alias { body, ..*alias }))
    }
}
