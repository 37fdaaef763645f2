//! Placing a pass from outside, `bisect` and `reduce`.

use fiplus::Schedule;
use fiplus::internal::{Bisector, Compiler, Culprit, Flags, Source};
use fiplus_ir::core::{ExprKind, Program};
use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::object;
use fiplus_passes::{Pass, Session, Transform, schedule};
use fiplus_runtime::engine::{Engine, Limits, Runner};

use crate::{Folder, assert_has};

const SWAP: Pass = Pass::new("swap", "take subtraction to commute", Transform::Core(swap)).optional();

fn swap<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    program.rewrite(cx, &mut |expr| match expr.kind {
        ExprKind::Primitive(minus @ Primitive::Base(Operator::Subtract, _), &[a, b]) => {
            cx.core_expr(ExprKind::Primitive(minus, cx.list([b, a])), expr.ty, expr.span)
        }
        _ => expr,
    })
}

/// Required, and wrong in a way that no verifier sees.
const ZERO: Pass = Pass::new("zero", "take every constant for 0", Transform::Object(zero));

fn zero<'a>(session: &Session<'a>, program: object::Program<'a>) -> object::Program<'a> {
    program.rewrite(session.cx, &mut |expr| match expr.kind {
        object::ExprKind::Literal(_) => {
            expr.with_kind(session.cx, object::ExprKind::Literal(Literal::Int(0)))
        }
        _ => expr,
    })
}

fn runner() -> Runner {
    Runner::new(Engine::Embedded, Limits::default().time(std::time::Duration::from_secs(60))).unwrap()
}

fn bisect(schedule: Schedule, flags: &[&str], text: &str) -> Option<Culprit> {
    let (flags, runner) = (Flags::default().with(flags).unwrap(), runner());
    Bisector::new(schedule, &flags, &runner, 100_000).unwrap().bisect(&Source::new("a.cp", text)).unwrap()
}

/// Every line is needed for the result, and only a method in the middle subtracts.
fn hundred_lines() -> String {
    let line = |n: usize| match (n, n % 3) {
        (50, _) => "step50 (x : Int) = (new trait [self : {a : Int}] => {a = step49 x; b = self.a - 7}).b;\n"
            .to_owned(),
        (_, 0) => format!("step{n} (x : Int) = ({{a = step{} x}} , {{b = true}}).a + {n};\n", n - 1),
        (_, 1) => format!("step{n} (x : Int) = if x > {n} then x else step{} (x + 1);\n", n - 1),
        _ => format!("step{n} (x : Int) = let y = [step{} x; {n}] in y !! 0 + #y;\n", n - 1),
    };
    format!("step0 (x : Int) = x;\n{}step98 (-99)\n", String::from_iter((1..99).map(line)))
}

#[test]
fn a_wrong_pass_is_named_and_its_program_reduced() {
    let wrong: Schedule = |options| SWAP.after("new", schedule(options));
    let (text, runner) = (hundred_lines(), runner());
    assert_eq!(text.lines().count(), 100);
    let source = Source::new("long.cp", text);
    let bisector = Bisector::new(wrong, &Flags::default(), &runner, 100_000).unwrap();
    let culprit = bisector.bisect(&source).unwrap().unwrap();
    assert_eq!(culprit.pass.as_deref(), Some("swap"));

    let reduced = bisector.reduce(&source, &culprit, 5000).unwrap();
    assert!(
        reduced.is_minimal && reduced.text.lines().count() <= 10 && reduced.text.len() < 100,
        "{reduced:?}"
    );
    assert_eq!(bisect(wrong, &[], &reduced.text).unwrap().pass.as_deref(), Some("swap"));
    assert!(bisect(schedule, &[], &reduced.text).is_none());
}

#[test]
fn the_first_wrong_run_is_named_even_if_a_later_one_undoes_it() {
    let twice: Schedule = |options| SWAP.after("check", SWAP.before("indices", schedule(options)));
    for flags in [["-O0"], ["--eval=need"]] {
        let report = bisect(twice, &flags, "5 - 3").unwrap().to_string();
        assert_eq!(
            report,
            "`swap#1` is the first pass that changes the outcome\nexpected: 2\n   found: -2\n"
        );
    }
}

#[test]
fn a_dump_is_bisected_from_where_it_was_made() {
    let dump = Folder::with(&[]).succeeds("echo '5 - 3' | fiplus build - --stop-after check");
    let culprit = bisect(|options| SWAP.after("new", schedule(options)), &[], &dump);
    assert_eq!(culprit.unwrap().pass.as_deref(), Some("swap"));
}

#[test]
fn passes_on_object_are_named_whether_optional_or_not() {
    let text = "a = 1; a + 1";
    let optional = bisect(|options| ZERO.optional().before("dead-code#1", schedule(options)), &[], text);
    assert_has(&optional.unwrap().to_string(), &["`zero` is the first pass", "found: 0"]);
    let required = bisect(|options| ZERO.after("loops", schedule(options)), &[], text);
    assert_has(&required.unwrap().to_string(), &["`zero` is a required pass", "found: 0"]);
}

#[test]
fn a_pass_whose_output_is_invalid_is_named() {
    const FORGET: Pass =
        Pass::new("forget", "", Transform::Core(|_, program| Program { definitions: &[], ..program }));
    let schedules: [Schedule; 2] = [
        |options| FORGET.after("new", schedule(options)),
        |options| FORGET.optional().after("new", schedule(options)),
    ];
    for wrong in schedules {
        let culprit = bisect(wrong, &[], "a = 1; a + 1").unwrap();
        assert!(culprit.is_fault);
        assert_has(&culprit.to_string(), &["`forget` is the first pass that fails", "gave invalid core"]);
    }
}

#[test]
fn a_neighbour_that_is_not_there_is_refused() {
    let refusal = Compiler::new(|options| SWAP.after("indexes", schedule(options)), &Flags::default());
    assert_has(&refusal.err().unwrap().render(false), &["cannot place `swap`", "did you mean `indices`?"]);
}

#[test]
fn a_program_that_compiles_rightly_has_no_culprit() {
    let folder =
        Folder::with(&[("a.cp", "f (x : Int) = 1 / x; f 0"), ("loop.cp", "f (x : Int) : Int = f x; f 0")]);
    assert_eq!(folder.succeeds("fiplus bisect a.cp"), "every pass of -O2 keeps the evaluator's outcome\n");
    assert_has(&folder.fails("fiplus reduce a.cp", 2), &["nothing to reduce"]);
    assert_has(&folder.fails("fiplus bisect loop.cp --fuel 1000", 2), &["ran out of time", "--fuel"]);
    assert_has(&folder.fails("echo '1 + true' | fiplus bisect -", 1), &["Bool"]);
}

#[test]
fn a_command_decides_what_is_kept() {
    let program = "open lib; a = 5; b = [a; 2]; c = {x = #b; y = half 0}; c.x";
    let folder = Folder::with(&[("in/a.cp", program), ("in/lib.lib", "half (n : Int) = 2 / n;")]);
    let reduce = "fiplus reduce in/a.cp --while 'fiplus eval $1 2>&1 | grep -q \"by zero\"'";
    assert_eq!(folder.succeeds(reduce), "open lib;\nhalf 0\n");
    assert_has(&folder.run(&format!("{reduce} --attempts 1")).stderr, &["stopped after 1 variants"]);
    for command in ["false", "'sleep 600' --timeout 1"] {
        assert_has(
            &folder.fails(&format!("fiplus reduce in/a.cp --while {command}"), 2),
            &["does not succeed"],
        );
    }
    assert_eq!(folder.read("in/a.cp"), program);
}
