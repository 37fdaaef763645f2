//! The section `scale`: what compiling costs at ten times the size.

use std::path::Path;
use std::{fmt, fs, io};

use serde::Serialize;

use super::figures::Figure;
use super::process::{self, Usage};
use super::programs::Shape;
use super::settings::Settings;

/// Each pair is of the small program and the large one.
#[derive(Serialize)]
pub(super) struct Row {
    name: &'static str,
    sizes: [u32; 2],
    builds: [Usage; 2],
    bytes: [u64; 2],
}

pub(super) const HEADING: &str = "\
| program     |   size |    10x |   CPU ms |      10x | ratio | peak MB |    10x | ratio | module ratio |
| ----------- | -----: | -----: | -------: | -------: | ----: | ------: | -----: | ----: | -----------: |";

/// The programs are written to `keep`, if there is one.
pub(super) fn measure(settings: &Settings, shape: &Shape, keep: Option<&Path>) -> io::Result<Row> {
    let scratch = tempfile::tempdir()?;
    let folder = keep.unwrap_or(scratch.path());
    fs::create_dir_all(folder)?;
    let module = |size| scratch.path().join(format!("{size}.mjs"));
    let build = |size| {
        let program = folder.join(format!("{}-{size}.cp", shape.name));
        fs::write(&program, (shape.text)(size))?;
        process::build(&settings.flags, &program, &module(size))
    };
    // The compiler refuses a file that is much larger.
    let small = settings.scaled(shape.size).min(shape.size * 10);
    let large = small * 10;
    let builds = process::compare([build(small)?, build(large)?], settings.rounds)?;
    let bytes = [fs::metadata(module(small))?.len(), fs::metadata(module(large))?.len()];
    Ok(Row { name: shape.name, sizes: [small, large], builds, bytes })
}

impl Row {
    fn time_ratio(&self) -> f64 {
        self.builds[1].cpu_milliseconds / self.builds[0].cpu_milliseconds
    }

    fn memory_ratio(&self) -> f64 {
        self.builds[1].megabytes / self.builds[0].megabytes
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Row { name, sizes, builds: [small, large], bytes } = self;
        let (time, memory) = (self.time_ratio(), self.memory_ratio());
        write!(f, "| {name:11} | {:6} | {:6} ", sizes[0], sizes[1])?;
        write!(f, "| {:8.1} | {:8.1} | {time:5.1} ", small.cpu_milliseconds, large.cpu_milliseconds)?;
        write!(f, "| {:7.0} | {:6.0} | {memory:5.1} ", small.megabytes, large.megabytes)?;
        write!(f, "| {:12.1} |", bytes[1] as f64 / bytes[0] as f64)
    }
}

pub(super) fn summary(rows: &[Row]) -> Vec<Figure> {
    let worst = |what, ratio: fn(&Row) -> f64| {
        Figure::worst(format!("{what} at 10 times the size"), rows.iter().map(|row| (row.name, ratio(row))))
    };
    let peak = rows
        .iter()
        .find(|row| row.name == "lines")
        .map(|row| Figure::new(format!("peak MB compiling {} lines", row.sizes[1]), row.builds[1].megabytes));
    [worst("compile time", Row::time_ratio), worst("compile memory", Row::memory_ratio), peak]
        .into_iter()
        .flatten()
        .collect()
}
