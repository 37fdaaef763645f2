//! Each test states judgements as text, under a context such as `[a : S(Int), f : Type -> Type]`.

mod notes;
mod properties;
mod text;

use super::{Con, Kind};
use crate::syntax::{Parsed, Reader};
use crate::{Context, Cx};

/// Reads a table, abbreviations and a context, all optional, and gives the rest to `rule`.
fn read<'a, T>(cx: Cx<'a>, text: &str, rule: impl FnOnce(&mut Reader<'a, ()>) -> Parsed<T>) -> Parsed<T> {
    let mut reader = Reader::headless(cx, cx.sources.add("test".to_owned(), text.to_owned()), ());
    reader.con_table()?;
    while reader.eat("type") {
        reader.con_abbreviation()?;
        reader.expect(";")?;
    }
    reader.con_binders()?;
    reader.eat(";");
    let result = rule(&mut reader)?;
    if reader.at_end() { Ok(result) } else { Err(reader.expected("the end")) }
}

/// `a = b : K`, where both must have that kind.
fn equation<'a>(reader: &mut Reader<'a, ()>) -> Parsed<(Con<'a>, Con<'a>, Kind<'a>)> {
    let a = reader.con_any()?;
    let b = reader.expect("=").and_then(|()| reader.con_any())?;
    let kind = reader.expect(":").and_then(|()| reader.con_kind())?;
    assert_eq!((reader.cx.check_kind(a, kind), reader.cx.check_kind(b, kind)), (Ok(()), Ok(())));
    Ok((a, b, kind))
}

/// Decides `a = b : K`, both ways round.
fn equal(text: &str) -> bool {
    let cx = &Context::default();
    let (a, b, kind) = read(cx, text, equation).unwrap();
    let verdict = cx.compare_at(a, b, kind).unwrap();
    assert_eq!(cx.compare_at(b, a, kind), Ok(verdict));
    verdict
}

/// Decides `K <= L`.
fn subkind(text: &str) -> bool {
    let cx = &Context::default();
    let decide = |reader: &mut Reader<'_, ()>| {
        let a = reader.con_kind()?;
        let b = reader.expect("<=").and_then(|()| reader.con_kind())?;
        Ok(reader.cx.is_subkind(a, b))
    };
    read(cx, text, decide).unwrap()
}

/// Decides `c : K`.
fn has_kind(text: &str) -> bool {
    let cx = &Context::default();
    let decide = |reader: &mut Reader<'_, ()>| {
        let con = reader.con_any()?;
        let kind = reader.expect(":").and_then(|()| reader.con_kind())?;
        Ok(reader.cx.check_kind(con, kind).is_ok())
    };
    read(cx, text, decide).unwrap()
}
