//! The entry function, and the description by which the support code shows its result.

use fiplus_ir::Span;
use fiplus_ir::direct::Printed;
use fiplus_ir::js::{self, StmtKind};

use crate::emit::{Emitter, Source, result};

impl<'a, S: Source<'a>> Emitter<'a, S> {
    /// `prints` says whether the program writes lines of its own.
    pub(super) fn finish_printed(
        self,
        mut definitions: Vec<js::Stmt<'a>>,
        mut entry: js::Block<'a>,
        printed: Printed<'a>,
        prints: bool,
    ) -> js::Program<'a> {
        let (cx, js) = (self.cx, self.at(Span::NONE));
        let mut result_type = describe(js, printed);
        if prints {
            entry = run_by(js, "$printing", entry);
            result_type = js.call_global("$afterOutput", [result_type]);
        }
        let function = js::Function { params: &[], body: entry };
        definitions.push(js.stmt(StmtKind::Function(cx.name(js::Program::ENTRY), function)));
        self.finish(cx.list(definitions), result_type)
    }
}

/// `return helper(() => { body })`.
pub(super) fn run_by<'a>(js: js::Builder<'a>, helper: &'static str, body: js::Block<'a>) -> js::Block<'a> {
    js.cx.list([js.stmt(StmtKind::Return(Some(js.call_global(helper, [js.arrow([], body)]))))])
}

fn describe<'a>(js: js::Builder<'a>, printed: Printed<'a>) -> js::Expr<'a> {
    let each = |parts: &'a [Printed<'a>]| parts.iter().map(move |&part| describe(js, part));
    match printed {
        Printed::Base(base) => result::base(js, base),
        Printed::Opaque(text) if text.as_str() == "{}" => js.global("$top"),
        Printed::Opaque(text) => js.call_global("$opaque", [js.string(text.as_str())]),
        Printed::Array(&element) => js.call_global("$array", [describe(js, element)]),
        Printed::Field(label, &field) => {
            js.call_global("$record", [js.string(label.as_str()), describe(js, field)])
        }
        Printed::Merge(..) => {
            let (mut layout, mut parts) = (String::new(), Vec::new());
            lay_out(printed, &mut layout, &mut parts);
            let parts = js.array(parts.into_iter().map(|part| describe(js, part)));
            js.call_global("$pairs", [js.string(&layout), parts])
        }
        Printed::Tuple(items) => {
            js.call_global("$inObject", [js.call_global("$tuple", [js.array(each(items))])])
        }
        Printed::Union(sides) => js.call_global("$inObject", [js.call_global("$union", each(sides))]),
    }
}

/// Writes how a merge prints, with `_` for each component.
fn lay_out<'a>(printed: Printed<'a>, layout: &mut String, parts: &mut Vec<Printed<'a>>) {
    if let Printed::Merge(&left, &right) = printed {
        layout.push('(');
        lay_out(left, layout, parts);
        layout.push_str(" , ");
        lay_out(right, layout, parts);
        layout.push(')');
    } else {
        layout.push('_');
        parts.push(printed);
    }
}
