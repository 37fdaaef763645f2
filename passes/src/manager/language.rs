//! The source languages, and how a file shows which one it is in.

use std::fmt;

use fiplus_ir::syntax::dump_header;

use super::Ir;

/// Which front end reads a program, and so which schedule compiles it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[warn(missing_docs)]
pub enum Language {
    /// CP, the language of compositional programming.
    #[default]
    Cp,
    /// Ohori's λ^ml.
    Lml,
    /// System F with unrestricted merges.
    Fi,
    /// Fω with singleton kinds: the text of `direct`.
    Fw,
}

struct Facts {
    /// Also the extension of its files.
    name: &'static str,
    /// The words that only its dumps have in their headers.
    dumps: &'static [&'static str],
    /// What its type checker gives.
    checked: Ir,
    /// What its reference evaluator runs.
    evaluated: Option<Ir>,
    has_call_by_need: bool,
    has_merges: bool,
}

#[doc(hidden)]
impl Language {
    pub const ALL: &[Language] = &[Language::Cp, Language::Lml, Language::Fi, Language::Fw];

    fn facts(self) -> Facts {
        match self {
            Language::Cp => Facts {
                name: "cp",
                dumps: &["surface", "core"],
                checked: Ir::Core,
                evaluated: Some(Ir::Core),
                has_call_by_need: true,
                has_merges: true,
            },
            Language::Lml => Facts {
                name: "lml",
                dumps: &["kinded"],
                checked: Ir::Kinded,
                evaluated: Some(Ir::Object),
                has_call_by_need: false,
                has_merges: false,
            },
            Language::Fi => Facts { name: "fi", dumps: &[], ..Language::Fw.facts() },
            Language::Fw => Facts {
                name: "fw",
                dumps: &["direct", "cps", "closure", "hoist", "alloc"],
                checked: Ir::Direct,
                evaluated: None,
                has_call_by_need: false,
                has_merges: false,
            },
        }
    }

    /// As `--language` takes it. It is also the extension of its files.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// In either case, since some systems write extensions in capitals.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|language| language.name().eq_ignore_ascii_case(name))
    }

    /// The language whose schedule wrote this text, if it is a dump that only one can have written.
    pub fn of_dump(text: &str) -> Option<Self> {
        let (_, line) = dump_header(text)?;
        let has = |language: &Language| {
            text[line.clone()].split_whitespace().any(|word| language.facts().dumps.contains(&word))
        };
        Self::ALL.iter().copied().find(has)
    }

    /// The IR that its type checker gives.
    pub fn checked(self) -> Ir {
        self.facts().checked
    }

    /// The IR that its reference evaluator runs, if it has one.
    pub fn evaluated(self) -> Option<Ir> {
        self.facts().evaluated
    }

    /// Whether its schedule heeds [`Options::eval`](super::Options::eval).
    pub fn has_call_by_need(self) -> bool {
        self.facts().has_call_by_need
    }

    /// Whether its schedule heeds [`Options::scheme`](super::Options::scheme), and has slots to count.
    pub fn has_merges(self) -> bool {
        self.facts().has_merges
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
