//! The `fiplus` command, and the driver that takes a file through a schedule of passes.
//!
//! A crate with passes of its own gets the whole command line from [`main`]:
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     fiplus::main(|options| {
//!         let mut passes = fiplus_passes::schedule(options);
//!         passes.retain(|pass| !pass.optional);
//!         passes
//!     })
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
mod signals;
mod tester;

pub use commands::main;
pub use driver::{Compiler, Evaluation, Module, Schedule, Source};
pub use failure::Failure;
pub use flags::Flags;
pub use message::Message;
pub use tester::Tester;
