//! What must hold of any bytes. The workspace's tests include this file, so that it keeps building.

use fiplus_ir::literal::Literal;
use fiplus_ir::surface::{ExprKind, Module, ParsedFile, Program, Sugar, parse_file};
use fiplus_ir::{Context, Diagnostic, Span, syntax};

/// They are either refused with a message that has a place, or give a program that prints as a fixed point.
pub fn check(bytes: &[u8]) {
    if let Ok(printed) = reprint(bytes) {
        assert_eq!(reprint(printed.as_bytes()).as_ref(), Ok(&printed));
    }
}

fn reprint(bytes: &[u8]) -> Result<String, Vec<Diagnostic>> {
    let cx = &Context::default();
    let file = syntax::decode(cx, "main.cp", bytes).map_err(|error| placed(cx, vec![error]))?;
    let ParsedFile { items, result, errors, .. } = parse_file(cx, file, &mut |_| Ok(0));
    if !errors.is_empty() {
        return Err(placed(cx, errors));
    }
    let result = result.unwrap_or_else(|| cx.surface_expr(ExprKind::Literal(Literal::Unit), Span::NONE));
    let modules = cx.list([Module { file, items, declarations: &[] }]);
    Ok(Program { modules, result, sugar: Sugar::ALL }.print(cx))
}

/// A message is shown by slicing the file, so each span must lie in it, between characters.
fn placed(cx: &Context<'_>, errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    for error in &errors {
        for Span { file, start, end } in error.labels.iter().map(|label| label.span) {
            let file = cx.sources.get(file).expect("a span names its file");
            assert!(file.text.get(start as usize..end as usize).is_some(), "{error:?}");
        }
    }
    errors
}
