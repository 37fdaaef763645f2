//! The code that the passes `closure`, `hoist` and `alloc` write.

use std::fmt::Write;

use fiplus::internal::Source;

use crate::native::{QUICK, check};
use crate::support::{build, snapshot};

fn after(pass: &str, source: &str) -> String {
    build(source, &["--language=fw --target=c -O0 --verify --stop-after", pass])
}

macro_rules! conversions {
    ($($name:ident after $pass:literal: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            snapshot!(stringify!($name), format!("{}\n\n-----\n\n{}", $source, after($pass, $source)));
        }
    )*};
}

conversions! {
    a_closed_function_that_is_only_called_has_no_environment after "closure":
        "let rec down(n: Int): Int = if n < 1 then n else down(n - 1);\nlet start(n: Int) = down(n);\nstart(3)",
    a_group_shares_its_environment after "closure":
        "let yes = 1 < 2;\nlet no = 2 < 1;\n\
         let rec even(n: Int): Bool = if n == 0 then yes else odd(n - 1)\n\
         and odd(n: Int): Bool = if n == 0 then no else even(n - 1);\neven(4)",
    code_takes_the_type_variables_in_scope after "closure":
        "let constant[a, b : S(a -> a)](x: a) = fun (f: b) => f(x);\n\
         constant[Int, Int -> Int](1)(fun (n: Int) => n)",
    functions_move_to_the_top after "hoist":
        "let add(a: Int) = fun (b: Int) => a + b;\nadd(1)(2)",
    a_reservation_covers_the_hungriest_path after "alloc":
        "let f(n: Int) = #newRef(if n < 1 then [n, n, n] else [n]);\nlet g(n: Int) = #toString(n);\n\
         g(#length(!f(1)))",
}

/// Each definition is a call, and so in the continuation of the one before. All are live to the end, and each
/// reads some from far back, one through a function. It gives the text and its value.
fn chain(length: usize) -> (String, usize) {
    let mut text = "let x0 = f(0);\nlet g0() = x0;\n".to_owned();
    let mut values = vec![1];
    for at in 1..length {
        let (last, half, third) = (at - 1, at / 2, at / 3);
        writeln!(text, "let x{at} = f(x{last} + x{half} + g{third}());\nlet g{at}() = x{at};").unwrap();
        values.push((values[last] + values[half] + values[third]) % 1009 + 1);
    }
    let all: Vec<String> = (0..length).map(|at| format!("x{at}")).collect();
    let sum =
        "let rec sum(i: Int): Int = if i == #length(all) then 0 else (i + 1) * (all !! i) + sum(i + 1);";
    writeln!(text, "let all = [{}];\n{sum}\nsum(0)", all.join(", ")).unwrap();
    (text, values.iter().zip(1..).map(|(value, weight)| value * weight).sum())
}

const STEP: &str = "let f(n: Int) = n % 1009 + 1;";

#[test]
fn a_long_chain_of_definitions_is_not_quadratic() {
    let size = |length| after("alloc", &format!("{STEP}\n{}", chain(length).0)).matches([',', ';']).count();
    let (short, long) = (size(150), size(600));
    assert!(long < 6 * short, "{short} grew to {long}");
}

#[test]
fn linked_environments_give_the_right_values() {
    let (body, sum) = chain(70);
    let top = format!("--> {sum}\n{STEP}\n{body}");
    let generic = format!(
        "--> ({sum}, \"kept\")\n{STEP}\n\
         let rec run[a](again: Bool, kept: a): {{Int, a}} = (\n\
         let total = ({body});\nif again then run[a](false, kept) else {{total, kept}});\n\
         run[String](true, \"kept\")"
    );
    let cases = [("top.fw", top), ("generic.fw", generic)];
    check(QUICK, "-O0", &cases.map(|(name, text)| (name.to_owned(), Source::new(name, text))));
}
