//! Shrinks a program by small mutations, keeping each that a test accepts.

mod items;
mod nodes;
mod spans;
mod trees;

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

use fiplus_ir::syntax::dump_header;
use fiplus_passes::Ir;

use crate::driver::on_large_stack;
use crate::{Bisector, Compiler, Culprit, Failure, Source};

/// The ways to shrink a program of one language.
trait Mutations {
    fn count(&self) -> usize;

    /// What variants must be smaller than. Fails if the program is not one that can be mutated.
    fn size(&self, source: &Source) -> Result<usize, Failure>;

    /// The text that a mutation gives once this many of its offers are skipped, if it has more.
    fn variant(&self, mutation: usize, source: &Source, skipped: usize) -> Result<Option<String>, Failure>;
}

/// Takes one of a mutation's offers, by its number.
#[derive(Default)]
struct Choice {
    offers: usize,
    wanted: Option<usize>,
}

impl Choice {
    /// What a mutation gives for the last of its offers but `skipped`.
    fn from_last<T>(skipped: usize, mutation: impl Fn(&mut Choice) -> T) -> Option<T> {
        let mut census = Choice::default();
        mutation(&mut census);
        let wanted = census.offers.checked_sub(skipped + 1)?;
        Some(mutation(&mut Choice { offers: 0, wanted: Some(wanted) }))
    }

    fn takes(&mut self) -> bool {
        self.offers += 1;
        self.wanted == Some(self.offers - 1)
    }

    fn among<T>(&mut self, offers: impl IntoIterator<Item = T>) -> Option<T> {
        offers.into_iter().fold(None, |taken, offer| if self.takes() { Some(offer) } else { taken })
    }
}

/// Each one of `count` things, then each two, and so on up to a half or more.
fn runs(count: usize) -> impl Iterator<Item = Range<usize>> {
    let lengths = (0..usize::BITS).map(|power| 1 << power).take_while(move |&length| length <= count);
    lengths
        .flat_map(move |length| (0..count).step_by(length).map(move |start| start..count.min(start + length)))
}

/// The smallest program that was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    pub text: String,
    /// False if the attempts ran out while there were still mutations to try.
    pub is_minimal: bool,
}

impl Bisector<'_> {
    /// Shrinks a program while it type-checks and shows the same culprit, trying at most `attempts` variants.
    pub fn reduce(&self, source: &Source, culprit: &Culprit, attempts: usize) -> Result<Reduced, Failure> {
        let bisector = self.fitted_to(source, culprit);
        reduce(&self.front_end, source, attempts, &mut |variant| Ok(bisector.shows(variant, culprit)))
    }
}

/// Whether a variant is still of interest.
type Test<'t> = &'t mut (dyn FnMut(&Source) -> Result<bool, Failure> + Send);

pub(crate) fn reduce(
    front_end: &Compiler,
    source: &Source,
    attempts: usize,
    test: Test,
) -> Result<Reduced, Failure> {
    if let Some((ir, _)) =
        dump_header(&String::from_utf8_lossy(&source.bytes)).filter(|(ir, _)| *ir != "surface")
    {
        return Err(Failure::Usage(format!("a dump of `{ir}` cannot be reduced\ngive the source")));
    }
    on_large_stack(|| {
        let language = front_end.language();
        let mutations: &dyn Mutations = match language.checked() {
            Ir::Core => &trees::Trees,
            Ir::Kinded => &spans::Spans(front_end),
            _ => return Err(Failure::Usage(format!("a `.{language}` program cannot be reduced"))),
        };
        let size = mutations.size(source)?;
        let mut reducer =
            Reducer { mutations, best: source.clone(), size, tried: HashSet::new(), attempts, test };
        loop {
            let before = reducer.best.bytes.clone();
            (0..mutations.count()).try_for_each(|mutation| reducer.exhaust(mutation))?;
            if reducer.best.bytes == before {
                let text = String::from_utf8_lossy(&before).into_owned();
                return Ok(Reduced { text, is_minimal: reducer.tried.len() < attempts });
            }
        }
    })
}

struct Reducer<'t> {
    mutations: &'t dyn Mutations,
    best: Source,
    /// Of the best program when printed. It never grows.
    size: usize,
    /// The hashes of the variants, none of which is tried twice.
    tried: HashSet<u64>,
    attempts: usize,
    test: Test<'t>,
}

impl Reducer<'_> {
    fn exhaust(&mut self, mutation: usize) -> Result<(), Failure> {
        // Counted from the last offer, so that those already refused keep their numbers after a change.
        let mut refused = 0;
        // Variants that are passed over cost a print each, so they are bounded too.
        let mut passed_over = 0;
        while self.tried.len() < self.attempts && passed_over / 4 < self.attempts {
            let Some(text) = self.mutations.variant(mutation, &self.best, refused)? else { break };
            let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&text);
            let variant = Source::new(self.best.path.clone(), text);
            // Among texts of one length the order of bytes decides, which puts `0` before `x`.
            let is_smaller = (variant.bytes.len(), &variant.bytes) < (self.size, &self.best.bytes);
            let is_new = is_smaller && self.tried.insert(hash);
            if is_new && self.mutations.size(&variant).is_ok() && (self.test)(&variant)? {
                (self.size, self.best) = (variant.bytes.len(), variant);
            } else {
                refused += 1;
                passed_over += usize::from(!is_new);
            }
        }
        Ok(())
    }
}
