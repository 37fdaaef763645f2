//! Turns a schedule and the user's controls into the steps to run, or says why it cannot.

use fiplus_ir::diagnostic::closest;
use indexmap::IndexSet;

use super::arrange::Point;
use super::{Ir, Pass};

/// What to leave out of a schedule, and what to watch. A pass that runs several times is named `NAME` for
/// all its runs, or `NAME#2` for one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Controls {
    /// What to dump: `all`, an IR in its final form, or the output of a pass.
    pub dump: Vec<String>,
    pub disable: Vec<String>,
    /// The last pass to run; of several runs, the first.
    pub stop_after: Option<String>,
    /// Passes that the user asked for by name: a dump that one of them cannot take is refused, not resumed.
    pub chosen: Vec<String>,
    /// Whether to verify the output of every pass.
    pub verify: bool,
}

/// One run of a pass.
#[derive(Clone)]
#[non_exhaustive]
pub struct Step {
    pub pass: Pass,
    /// Its place in the schedule, from 1. Disabling other passes does not change it.
    pub number: usize,
    /// The name of the pass, followed by `#N` if it runs several times.
    pub label: String,
    pub(super) dumping: Dumping,
    pub(super) is_chosen: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Dumping {
    Never,
    IfChanged,
    Always,
}

impl Step {
    pub fn input(&self) -> Ir {
        self.pass.transform.signature().0
    }

    pub fn output(&self) -> Ir {
        self.pass.transform.signature().1
    }

    pub(super) fn is_named(&self, name: &str) -> bool {
        self.pass.name == name || self.label == name
    }
}

/// A schedule that is ready to run.
#[derive(Clone)]
pub struct Pipeline {
    pub(super) steps: Vec<Step>,
    pub(super) verify: bool,
}

impl Pipeline {
    /// The error is a message for the user, with the names that they could have given.
    pub fn new(schedule: &[Pass], controls: &Controls) -> Result<Self, String> {
        let all = number(schedule);
        check_neighbours(&all)?;
        check_names(&all)?;
        let mut steps = all.clone();
        for name in &controls.disable {
            check_optional(&all, name)?;
            steps.retain(|step| !step.is_named(name));
        }
        check_order(&steps)?;
        check_forms(&steps, schedule)?;
        for step in &mut steps {
            step.is_chosen = controls.chosen.iter().any(|name| step.is_named(name));
        }
        if let Some(name) = &controls.stop_after {
            let last = steps.iter().position(|step| step.is_named(name));
            steps.truncate(1 + last.ok_or_else(|| absent(&all, name, &[]))?);
        }
        for name in &controls.dump {
            if !mark_dumps(&mut steps, name) {
                let irs: IndexSet<_> = all.iter().map(|step| step.output().name()).collect();
                return Err(absent(&all, name, &Vec::from_iter(irs)));
            }
        }
        Ok(Pipeline { steps, verify: controls.verify })
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

pub(super) fn number(schedule: &[Pass]) -> Vec<Step> {
    let step = |(at, &pass): (usize, &Pass)| {
        let runs = |passes: &[Pass]| passes.iter().filter(|other| other.name == pass.name).count();
        let label = match runs(schedule) {
            1 => pass.name.to_owned(),
            _ => format!("{}#{}", pass.name, runs(&schedule[..=at])),
        };
        Step { pass, number: at + 1, label, dumping: Dumping::Never, is_chosen: false }
    };
    schedule.iter().enumerate().map(step).collect()
}

fn check_neighbours(all: &[Step]) -> Result<(), String> {
    match all.iter().find_map(|step| Some((step.pass.name, step.pass.missing_neighbour?))) {
        Some((name, neighbour)) => Err(format!("cannot place `{name}`: {}", absent(all, neighbour, &[]))),
        None => Ok(()),
    }
}

/// Steps of one name count as runs of one pass, which they cannot be if they work on different IRs.
fn check_names(all: &[Step]) -> Result<(), String> {
    let has_namesake = |step: &&Step| {
        all.iter().any(|other| other.pass.name == step.pass.name && other.input() != step.input())
    };
    all.iter()
        .find(has_namesake)
        .map_or(Ok(()), |step| Err(format!("two different passes are named `{}`", step.pass.name)))
}

fn check_optional(all: &[Step], name: &str) -> Result<(), String> {
    let mut runs = all.iter().filter(|step| step.is_named(name)).peekable();
    if runs.peek().is_none() {
        return Err(absent(all, name, &[]));
    }
    if runs.all(|step| step.pass.optional) {
        return Ok(());
    }
    let optional = list(all.iter().filter(|step| step.pass.optional).map(|step| step.pass.name));
    Err(format!("no program compiles without the pass `{name}`\npasses that can be disabled: {optional}"))
}

fn check_order(steps: &[Step]) -> Result<(), String> {
    match steps.array_windows().find(|[first, second]| first.output() != second.input()) {
        None => Ok(()),
        Some([first, second]) => Err(format!(
            "the pass `{}` takes {}, so it cannot follow `{}`, which gives {}",
            second.label,
            second.input(),
            first.label,
            first.output()
        )),
    }
}

fn check_forms(steps: &[Step], schedule: &[Pass]) -> Result<(), String> {
    let mut point = Point::input(steps.first().map_or(Ir::Source, Step::input), None);
    for Step { pass, .. } in steps {
        if !point.suits(pass) {
            return Err(point.refusal(pass, schedule));
        }
        point = point.after(pass);
    }
    Ok(())
}

/// Whether the name stood for any step.
fn mark_dumps(steps: &mut [Step], name: &str) -> bool {
    let final_form = steps.iter().rposition(|step| step.output().name() == name);
    let mut found = false;
    for (at, step) in steps.iter_mut().enumerate() {
        let wanted = match name {
            "all" => Dumping::IfChanged,
            _ if step.is_named(name) || final_form == Some(at) => Dumping::Always,
            _ => continue,
        };
        step.dumping = step.dumping.max(wanted);
        found = true;
    }
    found
}

/// Says why no step that runs has this name. `irs` is empty where only a pass will do.
fn absent(all: &[Step], name: &str, irs: &[&str]) -> String {
    if irs.contains(&name) {
        return format!("the passes stop before they reach `{name}`");
    }
    if all.iter().any(|step| step.is_named(name)) {
        return format!("the pass `{name}` does not run: it is disabled, or comes after the stop");
    }
    let passes = || all.iter().map(|step| step.pass.name);
    let labels = all.iter().map(|step| step.label.as_str());
    let what = if irs.is_empty() { "pass" } else { "pass or IR" };
    let mut message = format!("this schedule has no {what} named `{name}`");
    if let Some(meant) = closest(name, passes().chain(labels).chain(irs.iter().copied())) {
        message += &format!("; did you mean `{meant}`?");
    }
    if !irs.is_empty() {
        message += &format!("\nIRs: {}", irs.join(", "));
    }
    format!("{message}\npasses: {}", list(passes()))
}

fn list<'n>(names: impl Iterator<Item = &'n str>) -> String {
    let names = Vec::from_iter(names.collect::<IndexSet<_>>());
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}
