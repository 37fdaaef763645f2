//! What compiled programs need: support code, templates, and the engines that run them.
//!
//! This crate is internal, and any release may change it. The stable API is the crate `fiplus`.

pub mod engine;

mod c;
mod declarations;
mod exports;
mod link;
mod render;
mod support;

pub use c::{c_sites, render_c};
pub use declarations::render_declarations;
pub use link::{Link, SHARED_MODULE, render_shared};
pub use render::{RenderError, render, render_linked, render_with, template_names};
