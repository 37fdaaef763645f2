//! Places that hold values, and the classes of places that must agree on a representation.

use fiplus_ir::object::Side;
use fiplus_ir::types::Key;
use rustc_hash::FxHashMap;

/// A variable, the value of an expression, or a part of every value of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::objects::optimise) struct Place(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::objects::optimise) enum Part<'a> {
    Field(Key<'a>),
    Param(usize),
    Result,
    /// Of an array or a reference.
    Element,
    Alternative(Side),
    /// Of a tuple.
    Item(usize),
}

/// The most parts that are searched one by one.
const NARROW: u32 = 8;

#[derive(Clone, Copy, Default)]
struct List {
    first: u32,
    len: u32,
}

#[derive(Clone, Copy)]
struct Link<'a> {
    part: Part<'a>,
    place: Place,
    next: u32,
}

/// Union-find over places. When two classes join, so do their like parts.
#[derive(Default)]
pub(in crate::objects::optimise) struct Classes<'a> {
    parents: Vec<Place>,
    /// For each place that stands for a class, its list in `links`.
    parts: Vec<List>,
    links: Vec<Link<'a>>,
    /// The parts again, of the classes that have too many to search.
    wide: FxHashMap<(Place, Part<'a>), Place>,
    /// Values move unchanged from the first place to the second.
    pub moves: Vec<(Place, Place)>,
}

impl<'a> Classes<'a> {
    pub fn place(&mut self) -> Place {
        let place = Place(self.parents.len() as u32);
        self.parents.push(place);
        self.parts.push(List::default());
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
        let List { mut first, len } = self.parts[self.class(place).0 as usize];
        (0..len).map(move |_| {
            let Link { part, place, next } = self.links[first as usize];
            first = next;
            (part, place)
        })
    }

    pub fn find_part(&self, place: Place, part: Part<'a>) -> Option<Place> {
        let class = self.class(place);
        if self.parts[class.0 as usize].len > NARROW {
            return self.wide.get(&(class, part)).copied();
        }
        self.parts(class).find(|&(other, _)| other == part).map(|(_, place)| place)
    }

    /// Gives a class the part at this position of `links`, which it lacks.
    fn attach(&mut self, class: Place, link: u32) {
        let List { first, len } = self.parts[class.0 as usize];
        self.links[link as usize].next = first;
        self.parts[class.0 as usize] = List { first: link, len: len + 1 };
        if len >= NARROW {
            let unlisted: Vec<_> =
                self.parts(class).take(if len == NARROW { usize::MAX } else { 1 }).collect();
            self.wide.extend(unlisted.into_iter().map(|(part, place)| ((class, part), place)));
        }
    }

    pub fn part(&mut self, place: Place, part: Part<'a>) -> Place {
        self.find_part(place, part).unwrap_or_else(|| {
            let (class, new) = (self.compress(place), self.place());
            self.links.push(Link { part, place: new, next: 0 });
            self.attach(class, self.links.len() as u32 - 1);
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
            let rank = |class: Place| (self.parts[class.0 as usize].len, u32::MAX - class.0);
            let (small, large) = if rank(a) < rank(b) { (a, b) } else { (b, a) };
            self.parents[small.0 as usize] = large;
            let List { mut first, len } = self.parts[small.0 as usize];
            for _ in 0..len {
                let Link { part, place, next } = self.links[first as usize];
                if let Some(kept) = self.find_part(large, part) {
                    self.moves.extend([(kept, place), (place, kept)]);
                    pending.push((kept, place));
                } else {
                    self.attach(large, first);
                }
                first = next;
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
pub(in crate::objects::optimise) struct Places(Vec<bool>);

impl Places {
    pub fn contains(&self, place: Place) -> bool {
        self.0[place.0 as usize]
    }
}
