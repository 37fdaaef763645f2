//! A program in whichever IR it has reached.

use std::fmt;

use fiplus_ir::source::FileId;
use fiplus_ir::syntax::FORMAT_VERSION;
use fiplus_ir::{Cx, Diagnostic, core, cps, direct, js, kinded, object, surface};

/// What a pass takes or gives. No pass gives an earlier IR than it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Ir {
    /// Text that has yet to be parsed.
    Source,
    Surface,
    Core,
    Kinded,
    Object,
    Direct,
    Cps,
    Closure,
    Hoist,
    Alloc,
    Js,
}

impl Ir {
    pub fn name(self) -> &'static str {
        match self {
            Ir::Source => "source",
            Ir::Surface => "surface",
            Ir::Core => "core",
            Ir::Kinded => "kinded",
            Ir::Object => "object",
            Ir::Direct => "direct",
            Ir::Cps => "cps",
            Ir::Closure => "closure",
            Ir::Hoist => "hoist",
            Ir::Alloc => "alloc",
            Ir::Js => "js",
        }
    }
}

impl From<cps::Stage> for Ir {
    fn from(stage: cps::Stage) -> Self {
        match stage {
            cps::Stage::Cps => Ir::Cps,
            cps::Stage::Closure => Ir::Closure,
            cps::Stage::Hoist => Ir::Hoist,
            cps::Stage::Alloc => Ir::Alloc,
        }
    }
}

impl fmt::Display for Ir {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A program before or after any pass. A copy stays valid, since passes never change a node.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Program<'a> {
    Source(FileId),
    Surface(surface::Program<'a>),
    Core(core::Program<'a>),
    Kinded(kinded::Program<'a>),
    Object(object::Program<'a>),
    Direct(direct::Program<'a>),
    /// Also `closure`, `hoist` and `alloc`.
    Cps(cps::Program<'a>),
    Js(js::Program<'a>),
}

impl<'a> Program<'a> {
    pub fn ir(&self) -> Ir {
        match self {
            Program::Source(_) => Ir::Source,
            Program::Surface(_) => Ir::Surface,
            Program::Core(_) => Ir::Core,
            Program::Kinded(_) => Ir::Kinded,
            Program::Object(_) => Ir::Object,
            Program::Direct(_) => Ir::Direct,
            Program::Cps(program) => program.stage.into(),
            Program::Js(_) => Ir::Js,
        }
    }

    /// Its dump, which [`Self::read`] takes back unless it is `js`.
    pub fn print(&self, cx: Cx<'a>) -> String {
        match self {
            Program::Source(file) => cx.sources.get(*file).map(|file| file.text.clone()).unwrap_or_default(),
            Program::Surface(program) => program.dump(),
            Program::Core(program) => program.print(cx),
            Program::Kinded(program) => program.print(cx),
            Program::Object(program) => program.print(cx),
            Program::Direct(program) => program.print(cx),

            Program::Cps(program) => program.print(cx),
            Program::Js(program) => format!("// js {FORMAT_VERSION}\n\n{}", program.print(cx)),
        }
    }

    pub fn verify(&self, cx: Cx<'a>) -> Result<(), Diagnostic> {
        match self {
            Program::Source(_) => Ok(()),
            Program::Surface(program) => program.verify(cx),
            Program::Core(program) => program.verify(cx),
            Program::Kinded(program) => program.verify(cx),
            Program::Object(program) => program.verify(cx),
            Program::Direct(program) => program.verify(cx),

            Program::Cps(program) => program.verify(cx),
            Program::Js(program) => program.verify(cx),
        }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        match self {
            Program::Source(_) => 0,
            Program::Surface(program) => program.size(),
            Program::Core(program) => program.size(),
            Program::Kinded(program) => program.size(),
            Program::Object(program) => program.size(),
            Program::Direct(program) => program.size(),

            Program::Cps(program) => program.size(),
            Program::Js(program) => program.size(),
        }
    }
}
