//! Reads each alias where it is used.
//!
//! ```text
//! alias x = a !! i in if i < #a then x else 0   ⟶   if i < #a then a !! i else 0
//! ```
//!
//! Copying every path could take exponential space, as each may use the one before it twice. So a long path
//! becomes a lazy field. A path has no effect and always gives one value, so reading it once is the same:
//!
//! ```text
//! alias x = long in x + x   ⟶   let x = {lazy value = long} in x.value + x.value
//! ```

use fiplus_ir::core::{Expr, ExprKind, ExprNode, Form, Program, Sugar, Var};
use rustc_hash::FxHashMap;

use super::{Build, without};
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new("aliases", "read each alias where it is used", Transform::Core(run));

/// The most nodes of a path that is copied to its uses.
const LONGEST_COPY: usize = 24;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut aliases = Aliases { session, reads: FxHashMap::default() };
    without(program.map(session.cx, &mut |root| aliases.expand(root)), Form::Alias)
}

struct Aliases<'s, 'a> {
    session: &'s Session<'a>,
    /// What each use of an alias becomes. It binds no variable, so it can be in many places.
    reads: FxHashMap<Var<'a>, Expr<'a>>,
}

impl<'a> Aliases<'_, 'a> {
    fn expand(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let cx = self.session.cx;
        let build = Build::at(cx, expr);
        let expansion = match expr.kind {
            ExprKind::Var(var) => match self.reads.get(&var) {
                // An index out of range is the fault of the `!!`, but any other read happens here.
                Some(&read) if matches!(read.kind, ExprKind::Primitive(..)) => read,
                Some(&read) => cx.alloc(ExprNode { span: expr.span, ..*read }),
                None => expr,
            },
            ExprKind::Sugar(Sugar::Alias(var, path, body)) => self.alias(build, var, path, body),
            _ => expr.map_children(cx, &mut |child| self.expand(child)),
        };
        build.upcast(expansion, expr.ty)
    }

    fn alias(&mut self, build: Build<'a>, var: Var<'a>, path: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        let path = self.expand(path);
        // A top-like field never runs, and so would hide a failure. Nor can a path to one be an index.
        if path.size() <= LONGEST_COPY || path.ty.is_top_like {
            self.session.count("copied", 1);
            self.reads.insert(var, path);
            return self.expand(body);
        }
        self.session.count("delayed", 1);
        let label = build.cx.name("value");
        let delayed = build.lazy_field(label, path);
        let holder = build.cx.core_var(var.name, delayed.ty);
        self.reads.insert(var, build.project(build.var(holder), label));
        build.let_in(holder, delayed, self.expand(body))
    }
}
