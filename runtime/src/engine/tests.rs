use std::io::Write;
use std::time::Duration;

use super::*;

/// Runs `check` on each engine that this machine has.
fn on_each_engine(limits: Limits, check: impl Fn(&dyn Fn(&str) -> Result<Outcome, EngineError>)) {
    for engine in [Engine::Embedded, Engine::Node] {
        match Runner::new(engine, limits) {
            Ok(runner) => check(&|body| runner.run(&format!("export function show() {{ {body} }}"))),
            // Not `eprintln!`, whose output is hidden when the test passes.
            Err(why) if std::env::var_os("CI").is_none() => {
                writeln!(std::io::stderr(), "skipped: {why}").unwrap();
            }
            Err(why) => panic!("{why}"),
        }
    }
}

fn printed(text: &str) -> Result<Outcome, EngineError> {
    Ok(Ok(text.to_owned()))
}

#[test]
fn any_text_comes_back_unchanged() {
    on_each_engine(Limits::default(), |run| {
        assert_eq!(run("return 'é😀\u{2028}\\n\\0'"), printed("é😀\u{2028}\n\0"));
        let long = "語".repeat(200_000);
        assert_eq!(run(&format!("return '{long}'")), printed(&long));
    });
}

#[test]
fn equal_modules_share_no_state() {
    on_each_engine(Limits::default(), |run| {
        for _ in 0..3 {
            assert_eq!(run("show.calls = (show.calls ?? 0) + 1; return `${show.calls}`"), printed("1"));
        }
    });
}

#[test]
fn a_failure_has_its_position() {
    on_each_engine(Limits::default(), |run| {
        let body = "throw Object.assign(new Error('C:/a: b.cp:3:14: field x: no'), { name: 'CPError' })";
        let failure = run(body).unwrap().unwrap_err();
        let position = failure.position().unwrap();
        assert_eq!((position.path.as_str(), position.line, position.column), ("C:/a: b.cp", 3, 14));
        assert_eq!(failure.message(), "field x: no");
    });
}

#[test]
fn any_other_exception_is_the_compilers_fault() {
    on_each_engine(Limits::default(), |run| {
        for body in ["return null.x", "return (", "return missing"] {
            assert!(matches!(run(body), Err(EngineError::BadModule(_))), "{body}");
        }
    });
}

#[test]
fn calls_nest_deeply_but_not_for_ever() {
    on_each_engine(Limits::default(), |run| {
        let depth = "const depth = (n) => (n === 0 ? 0 : 1 + depth(n - 1));";
        assert_eq!(run(&format!("{depth} return `${{depth(500000)}}`")), printed("500000"));
        assert_eq!(run(&format!("{depth} return depth(-1)")), Ok(Err(Failure::OutOfStack)));
    });
}

#[test]
fn memory_is_capped() {
    on_each_engine(Limits::default().heap_megabytes(32), |run| {
        for body in ["for (let list = null; ; ) list = { list }", "for (let a = [1]; ; ) a = a.concat(a)"] {
            assert_eq!(run(body), Ok(Err(Failure::OutOfMemory)), "{body}");
        }
        assert_eq!(run("for (let s = 'ab'; ; ) s += s"), Ok(Err(Failure::OutOfMemory)));
        assert_eq!(run("return 'next'"), printed("next"));
    });
}

#[test]
fn time_is_capped() {
    on_each_engine(Limits::default().time(Duration::from_millis(100)), |run| {
        assert_eq!(run("for (;;);"), Ok(Err(Failure::OutOfTime)));
    });
}
