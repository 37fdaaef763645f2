//! Programs as C: with no warning, clean under the sanitizers, and with a collection at nearly every chance.

use std::io::{self, Write};
use std::path::PathBuf;

use fiplus::internal::{Source, Tester};
use fiplus_ir::literal::{Double, quote};
use fiplus_passes::schedule;
use fiplus_runtime::engine::{CCompiler, Engine, Limits, Runner};

use crate::programs::cases;
use crate::support::{LEVELS, assert_all_pass_on, files, runner};

const STRICT: &str = "-Wall -Wextra -pedantic -Werror -DFIPLUS_COLLECT_OFTEN";
const SANITIZED: &str = "cc -O0 -fsanitize=address,undefined -fno-sanitize-recover=all";
/// Optimising finds more to warn about.
const OPTIMISED: &str = "cc";
/// It compiles a program in a few milliseconds.
pub const QUICK: &str = "tcc";

#[test]
fn a_share_of_conformance() {
    check(QUICK, "-O2", &Vec::from_iter(cases("tests/conformance").into_iter().step_by(5)));
}

#[test]
fn exceptions_and_continuations() {
    check(QUICK, "-O0", &cases("tests/fw/control"));
}

#[test]
fn stored_dumps() {
    let paths = ["closure", "hoist", "alloc"].into_iter().flat_map(|ir| files("tests/formats", ir));
    let case = |path: PathBuf| (path.display().to_string(), Source::read(&path).unwrap());
    check(QUICK, "-O0", &Vec::from_iter(paths.map(case)));
}

#[test]
fn a_share_under_the_sanitizers() {
    let cases = [cases("tests/conformance"), cases("tests/fw"), cases("tests/fi")].concat();
    for (first, level) in LEVELS.into_iter().enumerate() {
        check(SANITIZED, level, &Vec::from_iter(cases.iter().skip(first * 50).step_by(150).cloned()));
    }
}

#[test]
fn doubles_are_written_as_javascript_writes_them() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut numbers = vec![0.1, 1e21, 1e20, 1.5e-6, 1e-7, 123456.789, 1e23, 5e-324, f64::MAX, 0.0];
    numbers.extend((-1022..1024).step_by(7).chain([-44, 89]).map(|power| 2f64.powi(power)));
    numbers.extend((0..200).map(|_| f64::from_bits(random.u64(..f64::INFINITY.to_bits()))));
    let written = Vec::from_iter(numbers.iter().map(|number| format!("{number:?}"))).join("; ");
    numbers.extend([f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1.5]);
    let shown = Vec::from_iter(numbers.iter().map(|&number| Double::new(number).to_string())).join("; ");
    let program = format!("zero = 0.0; [{written}; zero / zero; 1.0 / zero; 1.0 / (-zero); (-5.5) % 2.0]");
    check_everywhere(&program, &format!("[{shown}]"));
}

#[test]
fn integers_wrap_and_divide_as_javascript_does() {
    let program = "least = -2147483647 - 1;
        both (a: Int) (b: Int) = [a / b; a % b];
        both least (-1) ++ both (-7) 2 ++ both (-7) (-2) ++ both (-1) least ++ [-least; least - 1; least * 3]";
    let least = i32::MIN;
    check_everywhere(
        program,
        &format!("[{least}; 0; -4; 1; 4; 1; 1; 2147483647; {least}; 2147483647; {least}]"),
    );
}

#[test]
fn strings_stay_data_and_are_ordered_by_utf16() {
    let odd = quote(&format!("??/ */ {{{{ fi_append }}}} \0 1\x011 \x7f é\n{}", "long ".repeat(1000)));
    let order = r#"[toString ("\65535" < "\65536"); toString ("\55295" < "\65536"); toString ("a" < "a\0")]"#;
    let program = format!(r#"["??/\0" ++ "1"; {odd}] ++ {order}"#);
    check_everywhere(&program, &format!(r#"["??/\0\&1"; {odd}; "false"; "true"; "true"]"#));
}

#[test]
fn deep_ropes_and_deep_recursion_need_no_stack() {
    let program = r#"after (n: Int) (s: String) : String = if n == 0 then s else after (n - 1) (s ++ "ab");
        before (n: Int) : String = if n == 0 then "" else "ab" ++ before (n - 1);
        after 200000 "" == before 200000"#;
    check(OPTIMISED, "-O0", &case(program, "true"));
}

#[test]
fn deep_branches_stay_flat() {
    let nested = (0..150).fold("n".to_owned(), |inner, at| format!("if n > {at} then ({inner}) else {at}"));
    check(QUICK, "-O0", &case(&format!("f (n: Int) = {nested}; [f 200; f 3]"), "[200; 149]"));
}

fn case(program: &str, result: &str) -> [(String, Source); 1] {
    [("main.cp".to_owned(), Source::new("main.cp", format!("--> {result}\n{program}")))]
}

fn check_everywhere(program: &str, result: &str) {
    for command in [SANITIZED, QUICK] {
        check(command, "-O0", &case(program, result));
    }
}

pub fn check(command: &str, level: &str, cases: &[(String, Source)]) {
    if let Some(runner) = strict_runner(command) {
        assert_all_pass_on(&Tester::new(schedule, runner), &format!("{level} --target c --verify"), cases);
    }
}

/// `None` if the compiler or its sanitizers are absent. Under `CI` they must be there.
fn strict_runner(command: &str) -> Option<Runner> {
    let compiler = CCompiler::new(&format!("{command} {STRICT}"));
    let Err(why) = compiler.compile("int main(void) { return 0; }\n", Limits::default()) else {
        return Some(runner(Engine::Embedded).c_compiler(compiler));
    };
    assert!(std::env::var_os("CI").is_none(), "{why}");
    writeln!(io::stderr(), "skipped what needs `{command}`: {why}").unwrap();
    None
}
