//! What compiled programs need: support code, templates, and the engines that run them.

pub mod engine;

mod c;
mod render;
mod support;

pub use c::{c_sites, render_c};
pub use render::{RenderError, render, render_with, template_names};
