//! The engines that run a compiled module: Node, or QuickJS inside this process. C goes through a C compiler.
//!
//! Only the last writes files, and a Node process ends as soon as this one does, however that comes about.

mod embedded;
mod native;
mod node;
mod outcome;
mod stack;
#[cfg(test)]
mod tests;
mod usage;

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

pub use native::{CCompiler, Executable};
pub use node::{Measurement, measure};
pub use outcome::{EngineError, Failure, Outcome};
pub use stack::large_stack_size;
pub use usage::{Ended, wait};

/// Which engine to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Node 20 or later when it is on the PATH, and otherwise the embedded engine.
    #[default]
    Auto,
    Node,
    Embedded,
}

impl Engine {
    /// What `--engine` takes.
    pub const NAMES: [&str; 3] = ["auto", "node", "embedded"];
}

impl FromStr for Engine {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "auto" => Ok(Engine::Auto),
            "node" => Ok(Engine::Node),
            "embedded" => Ok(Engine::Embedded),
            _ => Err(format!("the engines are {}", Engine::NAMES.join(", "))),
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Engine::NAMES[*self as usize])
    }
}

/// What one run may use. By default, 4 GiB and any amount of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    time: Option<Duration>,
    heap_megabytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { time: None, heap_megabytes: 4096 }
    }
}

impl Limits {
    pub fn time(self, time: Duration) -> Self {
        Limits { time: Some(time), ..self }
    }

    pub fn heap_megabytes(self, heap_megabytes: usize) -> Self {
        Limits { heap_megabytes, ..self }
    }
}

/// Runs modules, from any number of threads at once. Node processes are kept between runs, so that a
/// small module does not pay for starting one.
pub struct Runner {
    limits: Limits,
    node: Option<node::Pool>,
    passed_over: Option<EngineError>,
    c_compiler: CCompiler,
}

impl Runner {
    /// Fails only when Node is asked for by name and cannot be used.
    pub fn new(engine: Engine, limits: Limits) -> Result<Self, EngineError> {
        let embedded = Runner { limits, node: None, passed_over: None, c_compiler: CCompiler::default() };
        if engine == Engine::Embedded {
            return Ok(embedded);
        }
        match node::check_version() {
            Ok(()) => Ok(Runner { node: Some(node::Pool::default()), ..embedded }),
            Err(error) if engine == Engine::Node => Err(error),
            Err(EngineError::NoNode) => Ok(embedded),
            Err(error) => Ok(Runner { passed_over: Some(error), ..embedded }),
        }
    }

    /// With this in place of `$CC` or `cc`.
    pub fn c_compiler(self, c_compiler: CCompiler) -> Self {
        Runner { c_compiler, ..self }
    }

    /// Compiles a C file and runs it. If it fails, `printed` gets the lines that it wrote first. The limit on time
    /// is for the run alone, and is rounded up to seconds.
    pub fn run_c(&self, program: &str, printed: &mut String) -> Result<Outcome, EngineError> {
        self.c_compiler.compile(program, self.limits)?.run(printed)
    }

    /// The engine that was chosen, which is never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        if self.node.is_some() { Engine::Node } else { Engine::Embedded }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Why [`Engine::Auto`] did not take the Node that is on the PATH.
    pub fn passed_over(&self) -> Option<&EngineError> {
        self.passed_over.as_ref()
    }

    /// Loads an ES module and calls its `show()`.
    pub fn run(&self, module: &str) -> Result<Outcome, EngineError> {
        self.run_printing(module, &mut String::new())
    }

    /// As [`Self::run`]. If the program fails, `printed` gets the lines that it wrote first. Those of one that
    /// succeeds start its result.
    pub fn run_printing(&self, module: &str, printed: &mut String) -> Result<Outcome, EngineError> {
        match &self.node {
            Some(pool) => pool.run(module, self.limits, printed),
            None => embedded::run(module, self.limits, printed),
        }
    }
}
