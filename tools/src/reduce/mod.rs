//! Shrinks a program by small mutations of its `surface` tree, keeping each that a test accepts.

mod items;
mod nodes;

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use fiplus_ir::literal::Literal;
use fiplus_ir::surface::{self, ExprKind, Module, Program, Sugar};
use fiplus_ir::{Context, Cx, Span, syntax};

use crate::driver::on_large_stack;
use crate::{Bisector, Culprit, Failure, Message, Source};

/// Offers each change that it could make to the [`Choice`], and makes the one that is taken. The last offer is
/// tried first, which on a walk from the leaves is the one that removes most. The result need not be well typed.
type Mutation = for<'a> fn(Cx<'a>, Program<'a>, &mut Choice) -> Program<'a>;

/// Those that remove most come first.
const MUTATIONS: &[Mutation] = &[
    items::end_early,
    items::drop_items,
    nodes::keep_one_child,
    nodes::drop_one_part,
    items::drop_items,
    nodes::make_constant,
    items::drop_items,
    items::inline,
    nodes::lift,
    nodes::simplify_type,
];

/// Takes one of a mutation's offers, by its number.
#[derive(Default)]
struct Choice {
    offers: usize,
    wanted: Option<usize>,
}

impl Choice {
    fn takes(&mut self) -> bool {
        self.offers += 1;
        self.wanted == Some(self.offers - 1)
    }

    fn among<T>(&mut self, offers: impl IntoIterator<Item = T>) -> Option<T> {
        offers.into_iter().fold(None, |taken, offer| if self.takes() { Some(offer) } else { taken })
    }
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
        reduce(source, attempts, &mut |variant| Ok(bisector.shows(variant, culprit)))
    }
}

/// Whether a variant is still of interest.
type Test<'t> = &'t mut (dyn FnMut(&Source) -> Result<bool, Failure> + Send);

/// Libraries stay as they are, though an `open` may go.
pub(crate) fn reduce(source: &Source, attempts: usize, test: Test) -> Result<Reduced, Failure> {
    on_large_stack(|| {
        let cx = &Context::default();
        let size = parse(cx, source)?.print(cx).len();
        let mut reducer = Reducer { best: source.clone(), size, tried: HashSet::new(), attempts, test };
        loop {
            let before = reducer.best.bytes.clone();
            MUTATIONS.iter().try_for_each(|&mutation| reducer.exhaust(mutation))?;
            if reducer.best.bytes == before {
                let text = String::from_utf8_lossy(&before).into_owned();
                return Ok(Reduced { text, is_minimal: reducer.tried.len() < attempts });
            }
        }
    })
}

struct Reducer<'t> {
    best: Source,
    /// Of the best program when printed. It never grows.
    size: usize,
    /// The hashes of the variants, none of which is tried twice.
    tried: HashSet<u64>,
    attempts: usize,
    test: Test<'t>,
}

impl Reducer<'_> {
    fn exhaust(&mut self, mutation: Mutation) -> Result<(), Failure> {
        // Counted from the last offer, so that those already refused keep their numbers after a change.
        let mut refused = 0;
        // Variants that are passed over cost a print each, so they are bounded too.
        let mut passed_over = 0;
        while self.tried.len() < self.attempts && passed_over / 4 < self.attempts {
            let cx = &Context::default();
            let program = parse(cx, &self.best)?;
            let mut census = Choice::default();
            mutation(cx, program, &mut census);
            let Some(wanted) = census.offers.checked_sub(refused + 1) else { break };
            let text = mutation(cx, program, &mut Choice { offers: 0, wanted: Some(wanted) }).print(cx);
            let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&text);
            let variant = Source::new(self.best.path.clone(), text);
            // Among texts of one length the order of bytes decides, which puts `0` before `x`.
            let is_smaller = (variant.bytes.len(), &variant.bytes) < (self.size, &self.best.bytes);
            let is_new = is_smaller && self.tried.insert(hash);
            if is_new && (self.test)(&variant)? && parse(cx, &variant).is_ok() {
                (self.size, self.best) = (variant.bytes.len(), variant);
            } else {
                refused += 1;
                passed_over += usize::from(!is_new);
            }
        }
        Ok(())
    }
}

/// The main file alone.
fn parse<'a>(cx: Cx<'a>, source: &Source) -> Result<Program<'a>, Failure> {
    let rejected = |errors: Vec<_>| {
        Failure::Rejected(errors.into_iter().map(|error| Message::new(&cx.sources, error)).collect())
    };
    let file = syntax::decode(cx, &source.path, &source.bytes).map_err(|error| rejected(vec![error]))?;
    if let Some((ir @ ("core" | "object" | "js"), _)) = syntax::dumped_ir(cx, file) {
        return Err(Failure::Usage(format!("a dump of `{ir}` cannot be reduced\ngive the source")));
    }
    let parsed = surface::parse_file(cx, file, &mut |_| Ok(0));
    if !parsed.errors.is_empty() {
        return Err(rejected(parsed.errors));
    }
    let result =
        parsed.result.unwrap_or_else(|| cx.surface_expr(ExprKind::Literal(Literal::Unit), Span::NONE));
    Ok(Program { modules: cx.list([Module { file, items: parsed.items }]), result, sugar: Sugar::ALL })
}
