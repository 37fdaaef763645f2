//! What every section measures with.

use std::time::Duration;

use fiplus_passes::Level;

use super::trial::{Contender, largest_size};
use crate::{Compiler, Flags, Schedule};

pub(super) struct Settings {
    pub schedule: Schedule,
    /// The levels that were asked for, from the lowest.
    pub levels: Vec<(Level, Compiler)>,
    /// Those of the highest level, which is the only one for all sections but `run`.
    pub flags: Flags,
    pub highest: Compiler,
    /// `-O0`, which sizes are compared with.
    pub plain: Compiler,
    pub rounds: u32,
    pub scale: f64,
    pub budget: Duration,
}

impl Settings {
    pub(super) fn scaled(&self, size: u32) -> u32 {
        (f64::from(size) * self.scale).round().max(1.0) as u32
    }

    /// The size to run at: the scaled one, which below `-O2` is halved until it fits the budget.
    pub(super) fn size(
        &self,
        level: Level,
        full: u32,
        at: impl Fn(u32) -> Result<Contender, String>,
    ) -> Result<u32, String> {
        if level < Level::O2 {
            largest_size(self.scaled(full), self.budget, at)
        } else {
            Ok(self.scaled(full))
        }
    }
}
