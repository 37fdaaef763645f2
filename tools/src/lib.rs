//! The `fiplus` command, and the driver that takes a file through a schedule of passes.
//!
//! A crate with passes of its own gets the whole command line from [`main`]:
//!
//! ```no_run
//! use fiplus::passes::{Pass, Transform, schedule};
//!
//! const PASS: Pass = Pass::new("mine", "change nothing", Transform::Core(|_, program| program)).optional();
//!
//! fn main() -> std::process::ExitCode {
//!     fiplus::main(|options| PASS.after("check", schedule(options)))
//! }
//! ```

mod commands;
mod driver;
mod failure;
mod files;
mod flags;
mod generate;
mod message;
mod output;
mod panics;
mod reduce;
mod signals;
mod tester;

pub use commands::main;
pub use driver::{Bisector, Compiler, Culprit, Evaluation, Module, Schedule, Source};
pub use failure::Failure;
pub use fiplus_ir as ir;
pub use fiplus_passes as passes;
pub use flags::Flags;
pub use message::Message;
pub use reduce::Reduced;
pub use tester::Tester;
