//! What compiled programs need: support code, templates, and the engines that run them.

pub mod engine;

mod render;
mod support;

pub use render::{RenderError, render, render_with, template_names};
