//! Places that hold values, and the classes of places that must agree on a representation.

use fiplus_ir::object::Side;
use fiplus_ir::types::Key;
use rustc_hash::FxHashMap;

/// A variable, the value of an expression, or a part of every value of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::optimise) struct Place(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::optimise) enum Part<'a> {
    Field(Key<'a>),
    Param(usize),
    Result,
    /// Of an array or a reference.
    Element,
    Alternative(Side),
}

/// Union-find over places. When two classes join, so do their like parts.
#[derive(Default)]
pub(in crate::optimise) struct Classes<'a> {
    parents: Vec<Place>,
    parts: FxHashMap<Place, FxHashMap<Part<'a>, Place>>,
    /// Values move unchanged from the first place to the second.
    pub moves: Vec<(Place, Place)>,
}

impl<'a> Classes<'a> {
    pub fn place(&mut self) -> Place {
        let place = Place(self.parents.len() as u32);
        self.parents.push(place);
        place
    }

    /// The place that stands for the class of this one.
    pub fn class(&self, mut place: Place) -> Place {
        while self.parents[place.0 as usize] != place {
            place = self.parents[place.0 as usize];
        }
        place
    }

    pub fn parts(&self, place: Place) -> impl Iterator<Item = (Part<'a>, Place)> {
        self.parts.get(&self.class(place)).into_iter().flatten().map(|(&part, &place)| (part, place))
    }

    pub fn find_part(&self, place: Place, part: Part<'a>) -> Option<Place> {
        self.parts.get(&self.class(place))?.get(&part).copied()
    }

    pub fn part(&mut self, place: Place, part: Part<'a>) -> Place {
        self.find_part(place, part).unwrap_or_else(|| {
            let (class, new) = (self.compress(place), self.place());
            self.parts.entry(class).or_default().insert(part, new);
            new
        })
    }

    pub fn flow(&mut self, from: Place, to: Place) {
        self.moves.push((from, to));
        self.join(from, to);
    }

    pub fn join(&mut self, a: Place, b: Place) {
        let (mut next, mut pending) = (Some((a, b)), Vec::new());
        while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
            let (a, b) = (self.compress(a), self.compress(b));
            if a == b {
                continue;
            }
            let rank = |class: Place| (self.parts.get(&class).map_or(0, FxHashMap::len), u32::MAX - class.0);
            let (small, large) = if rank(a) < rank(b) { (a, b) } else { (b, a) };
            self.parents[small.0 as usize] = large;
            for (part, place) in self.parts.remove(&small).into_iter().flatten() {
                let kept = *self.parts.entry(large).or_default().entry(part).or_insert(place);
                if kept != place {
                    self.moves.extend([(kept, place), (place, kept)]);
                    pending.push((kept, place));
                }
            }
        }
    }

    /// Points every place straight at its class.
    pub fn flatten(&mut self) {
        (0..self.parents.len() as u32).for_each(|place| _ = self.compress(Place(place)));
    }

    fn compress(&mut self, mut place: Place) -> Place {
        let class = self.class(place);
        while place != class {
            place = std::mem::replace(&mut self.parents[place.0 as usize], class);
        }
        class
    }

    /// The places that `edges` lead to from `roots`.
    pub fn reach(&self, mut roots: Vec<Place>, edges: impl Iterator<Item = (Place, Place)>) -> Places {
        const END: usize = usize::MAX;
        let (mut heads, mut links) = (vec![END; self.parents.len()], Vec::new());
        for (from, to) in edges {
            links.push((to, std::mem::replace(&mut heads[from.0 as usize], links.len())));
        }
        let mut reached = vec![false; self.parents.len()];
        while let Some(place) = roots.pop() {
            reached[place.0 as usize] = true;
            let mut link = std::mem::replace(&mut heads[place.0 as usize], END);
            while let Some(&(to, next)) = links.get(link) {
                roots.push(to);
                link = next;
            }
        }
        Places(reached)
    }
}

/// A set of places.
pub(in crate::optimise) struct Places(Vec<bool>);

impl Places {
    pub fn contains(&self, place: Place) -> bool {
        self.0[place.0 as usize]
    }
}
