//! Chooses the names of variables and of the places that can fail.
//!
//! What a top-level definition calls things depends only on that definition and on the top-level names that it
//! mentions, so that adding another leaves its lines alone.

use fiplus_ir::{Cx, Name, Span, js};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Source;

pub(super) struct Names<'a, S: Source<'a>> {
    cx: Cx<'a>,
    variables: FxHashMap<S::Var, Name<'a>>,
    /// Everything declared directly in the module or in the entry function.
    top_level: Pool<'a>,
    definition: Definition<'a>,
    pub sites: Vec<js::Site<'a>>,
    /// What the name of each site starts with. The units of a program share one table of them.
    pub site_prefix: String,
}

/// The top-level definition that is being emitted.
#[derive(Default)]
struct Definition<'a> {
    /// `None` for the program's result.
    name: Option<Name<'a>>,
    visible: Pool<'a>,
    /// The local names in scope, innermost last.
    locals: Vec<Name<'a>>,
    sites: FxHashMap<Span, Name<'a>>,
}

#[derive(Default)]
struct Pool<'a> {
    taken: FxHashSet<Name<'a>>,
    last_suffix: FxHashMap<String, usize>,
}

impl<'a> Pool<'a> {
    /// `stem` itself if it is free, else `stem$1`, `stem$2`, and so on. With no stem, `_1`, `_2`, and so on.
    fn take(&mut self, cx: Cx<'a>, stem: &str) -> Name<'a> {
        let mut name = cx.name(stem);
        while name == Name::NONE || js::is_reserved(name.as_str()) || !self.taken.insert(name) {
            let suffix = self.last_suffix.entry(stem.to_owned()).or_default();
            *suffix += 1;
            name = cx.name(&if stem.is_empty() { format!("_{suffix}") } else { format!("{stem}${suffix}") });
        }
        name
    }
}

fn stem(source: Name<'_>) -> String {
    if matches!(source.as_str(), "" | "_") { String::new() } else { js::identifier(source.as_str()) }
}

impl<'a, S: Source<'a>> Names<'a, S> {
    pub fn new(cx: Cx<'a>) -> Self {
        let mut top_level = Pool::default();
        top_level.take(cx, js::Program::ENTRY);
        Names {
            cx,
            variables: FxHashMap::default(),
            top_level,
            definition: Definition::default(),
            sites: Vec::new(),
            site_prefix: String::new(),
        }
    }

    /// A variable that is not in scope has no name, which the verifier of `js` rejects.
    pub fn of(&self, var: S::Var) -> Name<'a> {
        self.variables.get(&var).copied().unwrap_or(Name::NONE)
    }

    pub fn bind(&mut self, var: S::Var, name: Name<'a>) {
        self.variables.insert(var, name);
    }

    /// Names the top-level variables. A temporary is called after the next definition that has a name.
    pub fn bind_top_level(&mut self, variables: &[S::Var]) {
        let mut first_temporary = 0;
        for (position, &var) in
            variables.iter().enumerate().filter(|(_, var)| !stem(S::name(**var)).is_empty())
        {
            let name = self.top_level.take(self.cx, &stem(S::name(var)));
            self.bind(var, name);
            self.bind_temporaries(&variables[first_temporary..position], name);
            first_temporary = position + 1;
        }
        self.bind_temporaries(&variables[first_temporary..], Name::NONE);
    }

    fn bind_temporaries(&mut self, temporaries: &[S::Var], owner: Name<'a>) {
        for &var in temporaries {
            let name = self.top_level.take(self.cx, owner.as_str());
            self.bind(var, name);
        }
    }

    /// Starts a top-level definition, or with `None` the result.
    pub fn enter(&mut self, definition: Option<S::Var>, mentioned: &[S::Var]) {
        let taken = mentioned.iter().chain(&definition).map(|&var| self.of(var)).collect();
        let name = definition.map(|var| self.of(var));
        self.definition =
            Definition { name, visible: Pool { taken, ..Pool::default() }, ..Definition::default() };
    }

    /// A name for a variable of a function or an inner block, free until [`Self::release`].
    pub fn local(&mut self, source: Name<'a>) -> Name<'a> {
        let name = self.definition.visible.take(self.cx, &stem(source));
        self.definition.locals.push(name);
        name
    }

    /// A name for a variable that shares its block with the top-level definitions.
    pub fn outermost(&mut self, source: Name<'a>) -> Name<'a> {
        // The result's own temporaries are only numbered, and lend their names to nothing.
        let owner = self.definition.name.filter(|owner| !owner.as_str().starts_with('_'));
        let stem = match (owner, stem(source)) {
            (None, stem) => stem,
            (Some(owner), stem) if stem.is_empty() => owner.to_string(),
            (Some(owner), stem) => format!("{owner}${stem}"),
        };
        loop {
            let name = self.top_level.take(self.cx, &stem);
            if self.definition.visible.taken.insert(name) {
                return name;
            }
        }
    }

    pub fn mark(&self) -> usize {
        self.definition.locals.len()
    }

    /// The local names that were taken after `mark` and are still in scope.
    pub fn since(&self, mark: usize) -> Vec<Name<'a>> {
        self.definition.locals[mark..].to_vec()
    }

    /// Keeps these names out of use for the rest of the current block.
    pub fn reserve(&mut self, names: Vec<Name<'a>>) {
        self.definition.visible.taken.extend(&names);
        self.definition.locals.extend(names);
    }

    pub fn release(&mut self, mark: usize) {
        for name in self.definition.locals.drain(mark..) {
            self.definition.visible.taken.remove(&name);
        }
    }

    /// The name under which the module lists this place.
    pub fn site(&mut self, span: Span) -> js::Expr<'a> {
        let (owner, number) =
            (self.definition.name.map_or("", Name::as_str), self.definition.sites.len() + 1);
        let name = *self.definition.sites.entry(span).or_insert_with(|| {
            let name = self.cx.name(&format!("{}{owner}#{number}", self.site_prefix));
            self.sites.push(js::Site { name, span });
            name
        });
        js::Builder::new(self.cx, span).node(js::ExprKind::Site(name))
    }
}
