//! From typed `object` to JavaScript: what `.lml` programs compile to.

use std::fs;

use fiplus::internal::Source;

use crate::support::{LEVELS, assert_all_pass, at_every_level, build, files, snapshot};

/// The last JavaScript, which has no support code.
fn js(source: &str, level: &str) -> String {
    build(source, &["--language=lml --verify --stop-after=flatten", level])
}

macro_rules! constructs {
    ($($name:ident: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            let sections = LEVELS.map(|level| format!("----- {level}\n\n{}", js($source, level)));
            snapshot!(stringify!($name), format!("{}\n\n{}", $source, sections.join("\n")));
        }
    )*};
}

constructs! {
    selection: "sum r n = if n == 0 then 0 else r.l + sum r (n - 1);\n(sum {l = 1; m = 2} 3, sum {a = true; l = 2} 4)",
    update: "move p = {{p with x = p.x + 1} with y = p.y + 1};\n\
        letrec go p = if p.x > 9 then p else go (move p) in go {x = 0; y = 0; z = 0}",
    variants: "rank v = case v of A n -> n | B -> 1 | C -> 2 | D s -> #s;\n\
        letrec go i = if i > 9 then 0 else rank ([A i; B; C; D [i]] !! (i % 4)) + go (i + 1) in go 0",
    one_instance: "letrec f n = let v = Some (9 / n) in case v of None -> 0 | Some m -> m + f (n - 1) in f 3",
    two_instances: "letrec f n = let p = (f (9 / n), \\r -> r.l) in p.2 {l = p.1} + p.2 {a = 0; l = 1} in f 3",
}

#[test]
fn o2_passes_no_offsets() {
    let passes_offsets = |js: String| js.contains("index_") || js.contains("$memo");
    let paths = ["records", "variants", "programs"].map(|folder| files(format!("tests/ml/{folder}"), "lml"));
    let mut generic = 0;
    for path in paths.concat() {
        let source = fs::read_to_string(&path).unwrap();
        generic += usize::from(passes_offsets(js(&source, "-O0")));
        assert!(!passes_offsets(js(&source, "-O2")), "{}", path.display());
    }
    assert!(generic >= 10, "only {generic} pass any at -O0");
}

at_every_level!(polymorphic_definitions_do_not_run_at_every_use);

/// Each would take 2^40 steps if they did.
fn polymorphic_definitions_do_not_run_at_every_use(level: &str) {
    const DEPTH: usize = 40;
    let link = |n| format!("f{} = first f{n} f{n};\n", n + 1);
    let chain = format!(
        "first x y = [x; y] !! 0;\nf0 = \\r -> r.l;\n{}f{DEPTH} {{l = 1}} + f{DEPTH} {{a = 0; l = 2}}",
        String::from_iter((0..DEPTH).map(link))
    );
    let nest = (0..DEPTH).fold("\\r -> r.l".to_owned(), |inner, _| {
        format!("let f = {inner} in if f {{l = 1}} < f {{a = 0; l = 2}} then f else f")
    });
    let recursion = format!(
        "f n = if n == 0 then 0 else\n\
         let p = (let m = f (n - 1) in let next = \\x -> m + x in (next 1, \\r -> r.l)) in\n\
         p.2 {{l = p.1}} * p.2 {{a = 0; l = 1}};\nf {DEPTH}"
    );
    let cases = [
        ("chain", 3, chain),
        ("nest", 2, format!("({nest}) {{k = 1; l = 2}}")),
        ("recursion", DEPTH, recursion),
    ];
    let test = |(name, result, text): (&str, _, _)| {
        (name.to_owned(), Source::new("main.lml", format!("--> {result}\n{text}")))
    };
    assert_all_pass(level, &cases.map(test));
}

#[test]
fn a_result_may_have_more_parts_than_a_call_has_arguments() {
    let tuple = format!("({})", vec!["1"; 66_000].join(", "));
    assert_all_pass("-O0", &[("wide".to_owned(), Source::new("main.lml", format!("--> {tuple}\n{tuple}")))]);
}
