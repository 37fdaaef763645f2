//! The printed form of `core`.

use super::Program;
use crate::Cx;

impl<'a> Program<'a> {
    pub fn print(&self, _cx: Cx<'a>) -> String {
        format!("{self:#?}\n")
    }
}
