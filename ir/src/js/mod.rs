//! `js`: a JavaScript syntax tree.

#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    pub items: &'a [Item<'a>],
}

#[derive(Debug)]
pub struct Item<'a>(pub crate::Name<'a>);

arenas!(js { items: Item<'a> });
