//! What the page shows, as `explore.js` reads it.
//!
//! Most passes change few lines and the levels share their front end, so each line, text and diff is held once.

use std::sync::Arc;

use fiplus_ir::source::File;
use fiplus_passes::Level;
use indexmap::{IndexMap, IndexSet};
use serde::{Serialize, Serializer};
use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices};

use crate::Flags;
use crate::driver::{Cost, Trace};

#[derive(Default, Serialize)]
pub(super) struct Data {
    #[serde(serialize_with = "members")]
    lines: IndexSet<String>,
    /// Each is a list of places in `lines`.
    #[serde(serialize_with = "members")]
    texts: IndexSet<Vec<usize>>,
    /// By the places in `texts` of the old and the new.
    #[serde(serialize_with = "values")]
    diffs: IndexMap<(usize, usize), Vec<Change>>,
    /// The path and the text of the main file, then of each library.
    files: Vec<(String, usize)>,
    schedules: Vec<Schedule>,
    /// The level at which the page opens.
    level: String,
}

/// The start and end of some old lines, then of the new lines that replace them.
type Change = [usize; 4];

#[derive(Serialize)]
struct Schedule {
    level: String,
    flags: String,
    passes: Vec<Pass>,
}

#[derive(Serialize)]
struct Pass {
    number: usize,
    label: String,
    summary: &'static str,
    input: &'static str,
    output: &'static str,
    milliseconds: f64,
    nodes: usize,
    cost: Option<Cost>,
    counters: Vec<(String, usize)>,
    before: usize,
    after: usize,
    diff: usize,
}

impl Data {
    pub(super) fn new(files: &[Arc<File>], level: Level) -> Self {
        let mut data = Data { level: level.to_string(), ..Data::default() };
        data.files = files.iter().map(|file| (file.path.clone(), data.text(&file.text))).collect();
        data
    }

    pub(super) fn add(&mut self, flags: &Flags, trace: &Trace) {
        let mut before = self.text(trace.files.first().map_or("", |file| &file.text));
        let mut passes = Vec::new();
        for stage in &trace.stages {
            let after = self.text(&stage.text);
            passes.push(Pass {
                number: stage.step.number,
                label: stage.step.label.clone(),
                summary: stage.step.pass.summary,
                input: stage.step.input().name(),
                output: stage.step.output().name(),
                milliseconds: stage.time.as_micros() as f64 / 1e3,
                nodes: stage.nodes,
                cost: stage.cost,
                counters: stage.counters.clone(),
                before,
                after,
                diff: self.diff(before, after),
            });
            before = after;
        }
        self.schedules.push(Schedule {
            level: flags.level.to_string(),
            flags: flags.words().join(" "),
            passes,
        });
    }

    fn text(&mut self, text: &str) -> usize {
        let lines = text.lines().map(|line| self.lines.insert_full(line.to_owned()).0).collect();
        self.texts.insert_full(lines).0
    }

    fn diff(&mut self, before: usize, after: usize) -> usize {
        let entry = self.diffs.entry((before, after));
        let place = entry.index();
        entry.or_insert_with(|| {
            let runs = capture_diff_slices(Algorithm::Patience, &self.texts[before], &self.texts[after]);
            let changes = runs.iter().map(DiffOp::as_tag_tuple).filter(|(tag, ..)| *tag != DiffTag::Equal);
            changes.map(|(_, old, new)| [old.start, old.end, new.start, new.end]).collect()
        });
        place
    }
}

fn members<S: Serializer>(set: &IndexSet<impl Serialize>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(set)
}

fn values<K, S: Serializer>(map: &IndexMap<K, impl Serialize>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(map.values())
}
