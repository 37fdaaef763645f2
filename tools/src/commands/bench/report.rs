//! All that a run measured. Its fields are those of `--json`.

use std::fmt::Display;

use serde::Serialize;

use super::figures::Figure;
use super::{ablation, compile, run, scale, schemes, traits};
use crate::{Failure, output};

#[derive(Default, Serialize)]
pub(super) struct Report {
    pub version: u32,
    /// The highest level.
    pub level: String,
    pub rounds: u32,
    pub scale_factor: f64,
    pub scale: Vec<scale::Row>,
    pub compile: Vec<compile::Row>,
    pub traits: Vec<traits::Row>,
    pub run: Vec<run::Row>,
    pub schemes: Vec<schemes::Row>,
    pub ablation: Vec<ablation::Cell>,
    pub summary: Vec<Figure>,
    pub failures: Vec<String>,
}

impl Report {
    /// Prints a table while its rows are measured. Each outcome comes with the name to blame.
    pub(super) fn table<Row: Display>(
        &mut self,
        heading: &str,
        outcomes: impl IntoIterator<Item = (String, Result<Vec<Row>, String>)>,
    ) -> Result<Vec<Row>, Failure> {
        output::print(&format!("{heading}\n"))?;
        let mut rows = Vec::new();
        for (name, outcome) in outcomes {
            for row in self.accept(&name, outcome) {
                output::print(&format!("{row}\n"))?;
                rows.push(row);
            }
        }
        output::print("\n")?;
        Ok(rows)
    }

    pub(super) fn accept<Row>(&mut self, name: &str, outcome: Result<Vec<Row>, String>) -> Vec<Row> {
        outcome.unwrap_or_else(|why| {
            self.failures.push(format!("{name} {}", why.trim_end()));
            Vec::new()
        })
    }
}
