//! What a pass is, and the one wrapper that runs it.

mod pass;
mod session;

pub use pass::{Outcome, Pass, Transform};
pub use session::{Level, Loader, Options, Session};
