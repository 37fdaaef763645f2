//! All that a client may know of a library: what it opens, its type aliases, and the type of each definition.

use super::Printer;
use crate::core;
use crate::surface::{Item, Module};
use crate::syntax::Names;

impl<'a> Module<'a> {
    /// The text that follows an interface's header, for a module with no sugar that defines `terms`.
    ///
    /// Aliases stay as they were written, since each use expands them anew.
    pub fn interface(&self, terms: impl IntoIterator<Item = core::Var<'a>>) -> String {
        let mut out = Printer::default();
        let items = self.items.iter().filter(|item| !matches!(item, Item::Term(_)));
        out.each(items, |out, item| out.item(item).text(";").line());

        let names = Names::<core::Var<'a>>::default();
        let terms =
            String::from_iter(terms.into_iter().map(|var| format!("\n{}: {};", var.name, names.ty(var.ty))));
        format!("{}{}{terms}\n", out.finish(), names.table())
    }
}
