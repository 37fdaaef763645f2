//! `--svg`: a panel of bars for each kind of ratio that was measured.

use serde::Serialize;

use super::ablation::{effects, ratio};
use super::report::Report;
use super::run::Row;
use crate::Failure;

/// Tera escapes what it puts into a template with such a name.
const NAME: &str = "bench.xml";
const TEMPLATE: &str = include_str!("../../../templates/bench.svg");
const LONGEST_BAR: f64 = 480.0;
const ROW_HEIGHT: usize = 20;
const PANEL_MARGIN: usize = 68;

#[derive(Serialize)]
struct Panel {
    title: String,
    y: usize,
    height: usize,
    /// The length of a ratio of 1.
    unit: f64,
    bars: Vec<Bar>,
}

#[derive(Serialize)]
struct Bar {
    label: String,
    text: String,
    y: usize,
    length: f64,
}

/// A label, a ratio, and whether that is only a lower bound.
type Datum<'r> = (&'r str, f64, bool);

pub(super) fn render(report: &Report) -> Result<String, Failure> {
    let level = &report.level;
    let runs = |ratio: fn(&Row) -> f64| {
        let rows = report.run.iter().filter(|row| row.level == *level);
        Vec::from_iter(rows.map(|row| (row.name.as_str(), ratio(row), false)))
    };
    let builds = report.compile.iter().map(|row| (row.name.as_str(), row.ratio(), false));
    let passes = effects(&report.ablation).into_iter().map(|it| (it.pass, it.time, it.is_lower_bound));
    let data = [
        (
            format!("CPU time at {level} over the JavaScript baseline (shorter is better)"),
            runs(Row::time_ratio),
        ),
        (format!("Peak memory at {level} over the JavaScript baseline"), runs(Row::memory_ratio)),
        (format!("Time of fiplus build {level} over node -e 0"), builds.collect()),
        (format!("CPU time without a pass over {level}, geometric mean"), passes.collect()),
    ];
    let (mut panels, mut height) = (Vec::new(), 0);
    for (title, data) in data.into_iter().filter(|(_, data)| !data.is_empty()) {
        panels.push(panel(title, height, &data));
        height += data.len() * ROW_HEIGHT + PANEL_MARGIN;
    }
    if panels.is_empty() {
        return Err(Failure::Usage(
            "there is nothing to chart\n`--svg` shows `run`, `compile` and `ablation`".to_owned(),
        ));
    }
    let (mut tera, mut context) = (tera::Tera::default(), tera::Context::new());
    context.insert("panels", &panels);
    context.insert("height", &height);
    let chart = tera.add_raw_templates([(NAME, TEMPLATE)]).and_then(|()| tera.render(NAME, &context));
    chart.map_err(|error| Failure::fault(format!("cannot render the chart: {error}")))
}

fn panel(title: String, y: usize, data: &[Datum]) -> Panel {
    let unit = LONGEST_BAR / data.iter().map(|datum| datum.1).fold(1.25, f64::max);
    let bar = |(at, &(label, value, is_lower_bound)): (usize, &Datum)| Bar {
        label: label.to_owned(),
        text: ratio(value, is_lower_bound),
        y: at * ROW_HEIGHT,
        length: (value * unit).round(),
    };
    let bars = data.iter().enumerate().map(bar).collect();
    Panel { title, y, height: data.len() * ROW_HEIGHT, unit: unit.round(), bars }
}
