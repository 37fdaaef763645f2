//! The property name of each closed key.
//!
//! It is the key's full name, which separately compiled code and run-time keys agree on. But when a whole
//! program makes every object by listing its keys, the label is enough, with a number for keys that share one
//! in some object.

use fiplus_ir::object::{Convention, ExprKind, Program};
use fiplus_ir::types::Key;
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::objects::keys_of;

pub(super) struct Properties<'a> {
    cx: Cx<'a>,
    /// `None` if names are spelt in full.
    numbers: Option<FxHashMap<Key<'a>, usize>>,
}

impl<'a> Properties<'a> {
    pub fn of(cx: Cx<'a>, program: Program<'a>) -> Self {
        let is_bare = program.dialect.convention == Convention::Bare;
        // The support code makes the arguments of exports.
        let is_closed = super::exports::split(program.result_type).1.is_empty();
        Properties { cx, numbers: (is_bare && is_closed).then(|| layouts(program)).flatten().map(number) }
    }

    pub fn name(&self, key: Key<'a>) -> Name<'a> {
        match self.numbers.as_ref().map(|numbers| numbers.get(&key)) {
            None => key.name,
            Some(None | Some(0)) => self.cx.name(stem(key)),
            Some(Some(number)) => self.cx.name(&format!("{}${number}", stem(key))),
        }
    }
}

/// The readable start of a key: its label, or a word such as `int` or `fun`.
fn stem<'a>(key: Key<'a>) -> &'a str {
    let name = key.name.as_str();
    match name.rsplit_once(['_', '$']) {
        Some(("", _)) => "field",
        Some((stem, _)) => stem,
        None => name,
    }
}

/// The keys of each object that the program makes, or `None` if some are only known at run time.
fn layouts<'a>(program: Program<'a>) -> Option<Vec<Vec<Key<'a>>>> {
    let (mut layouts, mut is_generic) = (Vec::<Vec<Key<'a>>>::new(), false);
    program.body.walk(&mut |expr| match expr.kind {
        ExprKind::Object(slots) => layouts.push(slots.iter().map(|slot| slot.key).collect()),
        ExprKind::Fix(_) | ExprKind::Pick(_) => layouts.push(keys_of(expr.shape).to_vec()),
        ExprKind::Merge(_) | ExprKind::AttributeLambda(..) => is_generic = true,
        ExprKind::Loop(inner) => is_generic |= !inner.attributes.is_empty(),
        _ => {}
    });
    (!is_generic).then_some(layouts)
}

/// Gives each key the least number that no key with its stem has in any of its objects.
fn number<'a>(mut layouts: Vec<Vec<Key<'a>>>) -> FxHashMap<Key<'a>, usize> {
    layouts.iter_mut().for_each(|layout| layout.sort_by_key(|&key| stem(key)));
    let groups = layouts.iter().flat_map(|layout| layout.chunk_by(|&a, &b| stem(a) == stem(b)));
    let groups: Vec<&[Key<'a>]> = groups.filter(|group| group.len() > 1).collect();
    let mut groups_of: FxHashMap<Key<'a>, Vec<usize>> = FxHashMap::default();
    for (position, group) in groups.iter().enumerate() {
        group.iter().for_each(|&key| groups_of.entry(key).or_default().push(position));
    }
    let (mut numbers, mut taken) = (FxHashMap::default(), vec![FxHashSet::default(); groups.len()]);
    for key in groups.iter().copied().flatten() {
        let Some(own) = groups_of.remove(key) else { continue };
        let free = (0..).find(|number| own.iter().all(|&group| !taken[group].contains(number))).unwrap_or(0);
        own.iter().for_each(|&group| taken[group].extend([free]));
        numbers.insert(*key, free);
    }
    numbers
}
