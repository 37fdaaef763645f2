//! The section `compile`: the whole `fiplus build` process against `node -e 0`.

use std::path::Path;
use std::{fmt, io};

use serde::Serialize;

use super::benchmark::name_of;
use super::figures::Figure;
use super::process::{self, Usage};
use super::settings::Settings;

#[derive(Serialize)]
pub(super) struct Row {
    pub name: String,
    build: Usage,
    node: Usage,
}

pub(super) const HEADING: &str = "\
| program              | build ms | node -e 0 | ratio |  CPU ms | node -e 0 | peak MB |
| -------------------- | -------: | --------: | ----: | ------: | --------: | ------: |";

pub(super) fn measure(settings: &Settings, program: &Path) -> io::Result<Row> {
    let folder = tempfile::tempdir()?;
    let build = process::build(&settings.flags, program, &folder.path().join("out.mjs"))?;
    let [build, node] = process::compare([build, process::idle_node()], settings.rounds)?;
    Ok(Row { name: name_of(program), build, node })
}

impl Row {
    pub(super) fn ratio(&self) -> f64 {
        self.build.wall_milliseconds / self.node.wall_milliseconds
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Row { name, build, node }, ratio) = (self, self.ratio());
        write!(
            f,
            "| {name:20} | {:8.1} | {:9.1} | {ratio:5.2} ",
            build.wall_milliseconds, node.wall_milliseconds
        )?;
        write!(
            f,
            "| {:7.1} | {:9.1} | {:7.0} |",
            build.cpu_milliseconds, node.cpu_milliseconds, build.megabytes
        )
    }
}

pub(super) fn summary(rows: &[Row], settings: &Settings) -> Option<Figure> {
    let what = format!("`fiplus build {}` over `node -e 0`", settings.flags.level);
    Figure::worst(what, rows.iter().map(|row| (row.name.as_str(), row.ratio())))
}
