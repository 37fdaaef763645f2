//! Every command on a second language, and how the language is chosen.

use fiplus::Schedule;
use fiplus::internal::{Bisector, Flags, Source};
use fiplus_ir::literal::{Operator, Primitive};
use fiplus_ir::object::{ExprKind, Program};
use fiplus_passes::{Pass, Session, Transform, schedule};
use fiplus_runtime::engine::{Engine, Limits, Runner};

use crate::{Folder, assert_has};

const READ: &str = r#"--> ("a", "b")
f = \x -> x.l;
spare = f;
(f {l = "a"; m = 2}, f {a = true; l = "b"})
"#;

const RESULT: &str = "(\"a\", \"b\")\n";

fn folder() -> Folder {
    Folder::with(&[("read.lml", READ)])
}

#[test]
fn the_flag_comes_before_the_extension() {
    let folder = folder();
    for line in [
        "fiplus run read.lml",
        "fiplus eval read.lml",
        "fiplus run - --language lml <read.lml",
        "cp read.lml read.cp && fiplus eval read.cp --language lml",
    ] {
        assert_eq!(folder.succeeds(line), RESULT);
    }
    folder.fails("fiplus check - <read.lml", 1);
    folder.fails("fiplus check read.lml --language cp", 1);
    assert_has(&folder.fails("fiplus check read.lml --language ml", 2), &["cp, lml"]);
    let principal = folder.succeeds(r"printf '%s' '\x -> x.l' | fiplus check - --language lml");
    assert_eq!(principal, "forall a (b :: {{l : a}}). b -> a\n");
}

#[test]
fn every_dump_resumes_in_its_own_language() {
    let folder = folder();
    folder.succeeds("fiplus build read.lml --dump-dir dumps 2>/dev/null");
    let dumps = Vec::from_iter(folder.list("dumps").into_iter().filter(|name| !name.ends_with(".js")));
    assert!(dumps.len() > 3 && dumps[0].ends_with(".kinded"), "{dumps:?}");
    for dump in &dumps {
        let line = format!("cp dumps/{dump} dump.cp && fiplus run dump.cp --verify --engine embedded");
        assert_eq!(folder.succeeds(&line), RESULT, "{dump}");
    }
    for dump in &dumps[..2] {
        assert_eq!(folder.succeeds(&format!("fiplus eval dumps/{dump}")), RESULT);
    }
    assert_eq!(folder.succeeds("fiplus check dumps/01-*"), "(String, String)\n");
    assert_has(&folder.fails("fiplus run dumps/01-* --language cp", 2), &["a dump of lml, not of cp"]);
    assert_has(&folder.fails("fiplus eval dumps/03-*", 2), &["the evaluator cannot run"]);
    assert_has(&folder.fails("fiplus reduce dumps/01-* --while true", 2), &["cannot be reduced"]);
}

#[test]
fn the_passes_can_be_listed_compared_and_explored() {
    let folder = folder();
    assert_has(&folder.succeeds("fiplus passes --language lml"), &["kinded", "specialization", "erase"]);
    assert_has(
        &folder.run("fiplus run read.lml --dump-ir=kinded").stderr,
        &["f@(String, {l : String; m : Int})"],
    );
    assert_has(&folder.run("fiplus diff read.lml -O2").stdout, &["--- read.mjs", "+++ read.mjs"]);
    assert_has(&folder.run("fiplus diff read.lml --pass specialization").stdout, &["-kinded 1", "+object 1"]);
    assert_has(
        &folder.succeeds("fiplus explore read.lml -o - --disable-pass offsets"),
        &["\"output\":\"kinded\""],
    );
    assert_eq!(folder.succeeds("fiplus run read.lml --passes offsets,simplify --verify"), RESULT);
    assert_has(&folder.succeeds("fiplus bisect read.lml"), &["keeps the evaluator's outcome"]);
    assert_has(&folder.succeeds("fiplus graph read.lml"), &["\"spare\" style = dashed", "1 -> 0", "2 -> 0"]);
}

#[test]
fn one_folder_may_hold_tests_in_both_languages() {
    let folder = folder();
    folder.write("merge.cp", "--> 1\n(1 , true) : Int");
    assert_eq!(folder.succeeds("fiplus test ."), "2 passed, 0 failed\n");
    assert_eq!(folder.succeeds("fiplus test . --evaluator"), "2 passed, 0 failed\n");
    assert_eq!(folder.succeeds("fiplus test read.lml --disable-pass offsets"), "1 passed, 0 failed\n");
}

#[test]
fn what_only_cp_has_is_refused_and_never_suggested() {
    let folder = Folder::with(&[("zero.lml", "1 / 0")]);
    assert_has(&folder.fails("fiplus run zero.lml --count", 2), &["`--count` does not apply to lml"]);
    for command in ["run", "eval"] {
        let failure = folder.fails(&format!("fiplus {command} zero.lml"), 3);
        assert!(failure.contains("zero.lml:1:1") && !failure.contains("--eval need"), "{failure}");
        for flag in ["--eval need", "--scheme spread"] {
            assert_has(&folder.fails(&format!("fiplus {command} zero.lml {flag}"), 2), &[flag, "lml"]);
        }
    }
}

const SWAP: Pass = Pass::new("swap", "take subtraction to commute", Transform::Object(swap)).optional();

fn swap<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    program.rewrite(session.cx, &mut |expr| match expr.kind {
        ExprKind::Primitive(minus @ Primitive::Base(Operator::Subtract, _), &[a, b]) => {
            expr.with_kind(session.cx, ExprKind::Primitive(minus, session.cx.list([b, a])))
        }
        _ => expr,
    })
}

#[test]
fn a_wrong_pass_is_named_and_its_program_reduced() {
    let text = "get r = r.l;\nless r = {r with l = get r - 7};\nspare = [1; 2];\n\
        case Some (less {l = #spare; m = 2.5}) of Some r -> (get r, \"a\") | None -> (0, \"b\")\n";
    let (source, runner) =
        (Source::new("a.lml", text), Runner::new(Engine::Embedded, Limits::default()).unwrap());
    let wrong: Schedule = |options| SWAP.after("loops", schedule(options));
    let flags = Flags::default().with(&["-O0"]).unwrap().for_source(&source);
    let bisector = Bisector::new(wrong, &flags, &runner, 100_000).unwrap();
    let culprit = bisector.bisect(&source).unwrap().unwrap();
    assert_eq!(culprit.pass.as_deref(), Some("swap"));
    let reduced = bisector.reduce(&source, &culprit, 5000).unwrap();
    assert!(reduced.is_minimal && reduced.text.len() < 12 && reduced.text.contains('-'), "{reduced:?}");
}

#[test]
fn a_command_is_given_variants_in_the_same_language() {
    let reduced = folder().succeeds("fiplus reduce read.lml --while 'fiplus eval $1 | grep b'");
    assert_eq!(reduced.trim(), "\"b\"");
}

#[test]
fn a_language_with_no_mutations_is_not_reduced_as_cp() {
    let folder = Folder::with(&[("a.fi", "let f (x : 'Int) = 1;\nf 2")]);
    assert_has(&folder.fails("fiplus reduce a.fi --while true", 2), &["a `.fi` program cannot be reduced"]);
}

#[test]
fn an_output_named_for_the_other_target_gets_a_warning() {
    let folder = Folder::with(&[("a.cp", "1")]);
    assert_has(&folder.run("fiplus build a.cp -o a.c").stderr, &["warning: `a.c`", "`--target c`"]);
    assert_has(&folder.run("fiplus build a.cp --target c -o b.js").stderr, &["`--target js`"]);
    assert_eq!(folder.run("fiplus build a.cp --target c -o c.c").stderr, "");
}
