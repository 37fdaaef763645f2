//! What an expression may mention, and the random choices of one program.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use super::types::{Type, TypeVariable};

/// What all the scopes of one program share.
pub(super) struct Draft {
    random: RefCell<fastrand::Rng>,
    names: Cell<usize>,
    /// How many more forms the definition at hand may have.
    fuel: Cell<usize>,
    /// Whether the program records its effects in `trace` and `log`.
    traced: bool,
    /// Whether it may hold code that can fail.
    reckless: bool,
    pub constructs: RefCell<BTreeMap<&'static str, usize>>,
}

impl Draft {
    pub fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Draft {
            traced: random.u32(..100) < 75,
            reckless: random.u32(..100) < 30,
            random: RefCell::new(random),
            names: Cell::new(0),
            fuel: Cell::new(0),
            constructs: RefCell::default(),
        }
    }
}

/// A name, or a path such as `self.a`.
pub(super) struct Variable {
    pub text: String,
    pub ty: Type,
    /// Whether reading it is sure to do nothing. An alias may force a field, or fail.
    pub inert: bool,
}

#[derive(Clone)]
pub(super) struct Scope<'d> {
    draft: &'d Draft,
    pub variables: Vec<Rc<Variable>>,
    /// Wherever an expression is written, each has an inert variable of its type.
    pub type_variables: Vec<Rc<TypeVariable>>,
    /// How deeply forms may still nest.
    pub depth: usize,
    pub pure: bool,
}

impl<'d> Scope<'d> {
    pub fn new(draft: &'d Draft) -> Self {
        Scope { draft, variables: Vec::new(), type_variables: Vec::new(), depth: 0, pure: false }
    }

    pub fn with(&self, name: &str, ty: &Type) -> Self {
        self.binding(name, ty, true)
    }

    pub fn with_alias(&self, path: &str, ty: &Type) -> Self {
        self.binding(path, ty, false)
    }

    fn binding(&self, text: &str, ty: &Type, inert: bool) -> Self {
        let mut scope = self.clone();
        scope.variables.push(Rc::new(Variable { text: text.to_owned(), ty: ty.clone(), inert }));
        scope
    }

    pub fn with_type(&self, variable: &Rc<TypeVariable>) -> Self {
        let mut scope = self.clone();
        scope.type_variables.push(variable.clone());
        scope
    }

    pub fn at_depth(&self, depth: usize) -> Self {
        Scope { depth, ..self.clone() }
    }

    pub fn deeper(&self) -> Self {
        self.at_depth(self.depth.saturating_sub(1))
    }

    /// For the body of a function.
    pub fn returning(&self, result: &Type) -> Self {
        Scope { pure: !result.is_solid(), ..self.clone() }
    }

    pub fn refuel(&self, fuel: usize) {
        self.draft.fuel.set(fuel);
    }

    /// Whether there is room for one more form.
    pub fn spend(&self) -> bool {
        let fuel = self.draft.fuel.get();
        let has_room = self.depth > 0 && fuel > 0;
        self.refuel(fuel - usize::from(has_room));
        has_room
    }

    pub fn is_traced(&self) -> bool {
        self.draft.traced && !self.pure
    }

    /// Whether to write something here that may fail.
    pub fn dares(&self, percent: usize) -> bool {
        self.draft.reckless && !self.pure && self.chance(percent)
    }

    pub fn fresh(&self, stem: &str) -> String {
        format!("{stem}{}", self.draft.names.replace(self.draft.names.get() + 1))
    }

    /// Counts a construct for the report.
    pub fn noted(&self, construct: &'static str, text: String) -> String {
        *self.draft.constructs.borrow_mut().entry(construct).or_default() += 1;
        text
    }

    /// The same on every platform, which a random `usize` is not.
    pub fn below(&self, limit: usize) -> usize {
        self.draft.random.borrow_mut().u32(..limit.max(1) as u32) as usize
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
