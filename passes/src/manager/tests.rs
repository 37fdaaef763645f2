use std::ops::ControlFlow;

use fiplus_ir::Context;

use super::*;

const PARSE: Pass = crate::cp::parse::PASS;
const TIDY: Pass = Pass::new(
    "tidy",
    "",
    Transform::Surface(|session, program| {
        session.count("visits", 1);
        session.count("visits", 2);
        Ok(program)
    }),
)
.optional();
const REST: Pass = Pass::new("rest", "", Transform::Surface(|_, program| Ok(program)));
const SCHEDULE: &[Pass] = &[PARSE, TIDY, REST, TIDY];

struct NoFiles;

impl Loader for NoFiles {
    fn read(&self, _: &str) -> Result<Vec<u8>, String> {
        Err("there are no files".to_owned())
    }
}

fn controls(dump: &[&str], disable: &[&str], stop_after: Option<&str>) -> Controls {
    let owned = |names: &[&str]| names.iter().map(|name| name.to_string()).collect();
    Controls {
        chosen: Vec::new(),
        dump: owned(dump),
        disable: owned(disable),
        stop_after: stop_after.map(Into::into),
        verify: true,
    }
}

/// What `describe` says of each step, or why the controls were refused.
fn trace(controls: Controls, describe: fn(Report) -> String) -> Result<String, String> {
    let cx = &Context::default();
    let source = Program::Source(cx.sources.add("a.cp".to_owned(), "1".to_owned()));
    let session = Session::new(cx, Options::default(), Box::new(NoFiles));
    let mut steps = Vec::new();
    let mut observer = |report: Report| {
        steps.push(describe(report));
        ControlFlow::Continue(())
    };
    Pipeline::new(SCHEDULE, &controls)?.run(&session, source, &mut observer).unwrap();
    Ok(steps.join(", "))
}

fn check(dump: &[&str], disable: &[&str], stop_after: Option<&str>) -> Result<String, String> {
    trace(controls(dump, disable, stop_after), |Report { step, dump, .. }| {
        let dump = dump.map_or("", |dump| if dump == Dump::Unchanged { " same" } else { " dumped" });
        format!("{} {}{dump}", step.number, step.label)
    })
}

#[test]
fn a_repeated_pass_is_named_as_a_whole_or_by_run() {
    assert_eq!(check(&[], &[], None).unwrap(), "1 parse, 2 tidy#1, 3 rest, 4 tidy#2");
    assert_eq!(check(&[], &["tidy"], None).unwrap(), "1 parse, 3 rest");
    assert_eq!(check(&[], &["tidy#1"], None).unwrap(), "1 parse, 3 rest, 4 tidy#2");
    assert_eq!(check(&[], &[], Some("tidy")).unwrap(), "1 parse, 2 tidy#1");
    assert_eq!(check(&["tidy"], &[], None).unwrap(), "1 parse, 2 tidy#1 dumped, 3 rest, 4 tidy#2 dumped");
    assert_eq!(check(&["tidy#2"], &[], None).unwrap(), "1 parse, 2 tidy#1, 3 rest, 4 tidy#2 dumped");
}

#[test]
fn an_ir_is_dumped_after_the_last_pass_that_runs_on_it() {
    assert_eq!(check(&["surface"], &["tidy#2"], None).unwrap(), "1 parse, 2 tidy#1, 3 rest dumped");
    assert_eq!(check(&["surface"], &[], Some("parse")).unwrap(), "1 parse dumped");
}

#[test]
fn all_leaves_out_what_did_not_change_unless_it_is_named() {
    let steps = check(&["rest", "all"], &[], None).unwrap();
    assert_eq!(steps, "1 parse dumped, 2 tidy#1 same, 3 rest dumped, 4 tidy#2 same");
}

#[test]
fn counters_belong_to_one_run() {
    let counters = trace(Controls::default(), |report| format!("{:?}", report.counters));
    assert_eq!(counters.unwrap(), r#"[], [("visits", 3)], [], [("visits", 3)]"#);
}

#[test]
fn controls_that_cannot_be_obeyed_are_refused() {
    let needed = "no program compiles without the pass `rest`\npasses that can be disabled: tidy";
    assert_eq!(check(&[], &["rest"], None).unwrap_err(), needed);
    let unknown = "this schedule has no pass named `nothing`\npasses: parse, tidy, rest";
    assert_eq!(check(&[], &["nothing"], None).unwrap_err(), unknown);
    assert!(check(&[], &["tidy"], Some("tidy")).unwrap_err().contains("`tidy` does not run"));
    assert!(check(&["rest"], &[], Some("parse")).unwrap_err().contains("`rest` does not run"));
}

#[test]
fn passes_must_fit_together() {
    let refusal = Pipeline::new(&[REST, PARSE], &Controls::default()).err().unwrap();
    assert_eq!(refusal, "the pass `parse` takes source, so it cannot follow `rest`, which gives surface");
}

#[test]
fn different_passes_cannot_share_a_name() {
    let refusal =
        Pipeline::new(&[PARSE, Pass { name: "parse", ..REST }], &Controls::default()).err().unwrap();
    assert_eq!(refusal, "two different passes are named `parse`");
}
