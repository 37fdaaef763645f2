//! The random choices of one program, in any language.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

/// What all the scopes of one program share.
pub(super) struct Draft {
    random: RefCell<fastrand::Rng>,
    names: Cell<usize>,
    /// How many more forms the definition at hand may have.
    fuel: Cell<usize>,
    pub constructs: RefCell<BTreeMap<&'static str, usize>>,
}

/// A way to write an expression: its weight, its name in the report, and what writes it if it suits the type.
pub(super) type Form<Write> = (u32, &'static str, Write);

impl Draft {
    pub fn new(seed: u64, number: u64) -> Self {
        let seed = fastrand::Rng::with_seed(seed).u64(..) ^ fastrand::Rng::with_seed(!number).u64(..);
        Draft {
            random: RefCell::new(fastrand::Rng::with_seed(seed)),
            names: Cell::new(0),
            fuel: Cell::new(0),
            constructs: RefCell::default(),
        }
    }

    pub fn refuel(&self, fuel: usize) {
        self.fuel.set(fuel);
    }

    /// Whether there is room for one more form.
    pub fn spend(&self) -> bool {
        self.fuel.replace(self.fuel.get().saturating_sub(1)) > 0
    }

    /// What the first suitable form writes, among a few that are tried.
    pub fn some_form<W>(&self, forms: &[&Form<W>], attempt: impl Fn(&W) -> Option<String>) -> Option<String> {
        (0..8).find_map(|_| {
            let (_, name, write) = self.weighted(forms, |form| form.0);
            Some(self.noted(name, attempt(write)?))
        })
    }

    pub fn fresh(&self, stem: &str) -> String {
        format!("{stem}{}", self.names.replace(self.names.get() + 1))
    }

    /// Counts a construct for the report.
    pub fn noted(&self, construct: &'static str, text: String) -> String {
        *self.constructs.borrow_mut().entry(construct).or_default() += 1;
        text
    }

    /// The same on every platform, which a random `usize` is not.
    pub fn below(&self, limit: usize) -> usize {
        self.random.borrow_mut().u32(..limit.max(1) as u32) as usize
    }

    pub fn chance(&self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn one_of<T: Clone, const N: usize>(&self, choices: [T; N]) -> T {
        choices[self.below(N)].clone()
    }

    /// Prefers the later choices, which among variables are the nearer.
    pub fn pick<'c, T>(&self, choices: &'c [T]) -> Option<&'c T> {
        choices.get(self.below(choices.len()).max(self.below(choices.len())))
    }

    pub fn weighted<'c, T>(&self, choices: &'c [T], weight: impl Fn(&T) -> u32) -> &'c T {
        let mut left = self.below(choices.iter().map(&weight).sum::<u32>() as usize) as i64;
        let chosen = choices.iter().position(|choice| {
            left -= i64::from(weight(choice));
            left < 0
        });
        &choices[chosen.unwrap_or_default()]
    }

    pub fn either_way<T>(&self, a: T, b: T) -> (T, T) {
        if self.chance(50) { (a, b) } else { (b, a) }
    }
}

/// The literals that all the languages share, as atoms.
impl Draft {
    pub fn int_literal(&self) -> String {
        const EXTREME: [&str; 8] =
            ["2147483647", "(-2147483648)", "(-1)", "65536", "46341", "1073741824", "(-7)", "123456789"];
        if self.chance(25) { self.one_of(EXTREME).to_owned() } else { self.below(10).to_string() }
    }

    pub fn double_literal(&self) -> String {
        self.one_of(["0.0", "(-0.0)", "1.0", "0.1", "2.5", "(-3.0)", "1e21", "6.25e-10"]).to_owned()
    }

    pub fn string_literal(&self) -> String {
        self.one_of([r#""""#, r#""a""#, r#""b""#, r#""10""#, r#""9""#, r#""é\n""#, r#""z\"""#]).to_owned()
    }

    pub fn bool_literal(&self) -> String {
        self.one_of(["true", "false"]).to_owned()
    }
}
