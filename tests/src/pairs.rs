//! CP under `--scheme pairs`.

use fiplus::internal::Source;

use crate::programs::cases;
use crate::support::{assert_all_pass, build};

const PAIRS: &str = "-O0 --scheme pairs";

fn direct(source: &str) -> String {
    build(source, &[PAIRS, "--verify --stop-after pairs"])
}

#[test]
fn a_share_of_the_conformance_cases() {
    assert_all_pass(PAIRS, &Vec::from_iter(cases("tests/conformance").into_iter().step_by(4)));
}

#[test]
fn regressions() {
    let mut cases =
        ["pairs", "lowering", "need"].map(|name| cases(&format!("tests/programs/{name}"))).concat();
    // Pairs keep the two parts apart. Objects have one slot for both, and give `[1; 1; 0; 0; 1; 0]`.
    let (_, source) = cases.iter_mut().find(|(name, _)| name.contains("parts-that-coincide")).unwrap();
    let program = include_str!("../programs/lowering/parts-that-coincide-keep-the-leftmost.cp");
    *source =
        Source::new("main.cp", format!("--> [1; 0; 1; 0; 1; 0]\n{}", program.split_once('\n').unwrap().1));
    assert_all_pass(PAIRS, &cases);
}

#[test]
fn a_program_pays_only_for_what_it_needs() {
    let plain = "id X (x: X) = x; r = ref {a = id @Top {}; b = 2}; (!r).b";
    for (sign, needy) in [
        ("force", "(new trait => {a = 1 + 1}).a"),
        ("value", "r = ref (1 , true); s : Ref (Bool & Int) = r; !s"),
        ("dictionary", "tie X (f: X -> X) = fix self: X. f self; tie"),
    ] {
        assert!(direct(needy).contains(sign), "{}", direct(needy));
        assert!(!direct(plain).contains(sign), "{}", direct(plain));
    }
}

#[test]
fn code_is_near_linear() {
    let doubling = |depth: usize| {
        let step =
            |i| ["T", "U"].map(|ty| format!("type {ty}{i} = {{a: {ty}{0}; b: {ty}{0}}};\n", i - 1)).concat();
        let steps: String = (1..=depth).map(step).collect();
        format!("type T0 = Int & Bool; type U0 = Int;\n{steps}f (x: T{depth}) : U{depth} = x; f")
    };
    let wide = |scale: usize| {
        let fields: String = (0..scale * 20).map(|i| format!("a{i} = {i};")).collect();
        let reads: String = (0..scale * 20).map(|i| format!("r.a{i};")).collect();
        format!("r = {{{fields}}}; [{reads}]")
    };
    for [small, large] in [[8, 16].map(doubling), [8, 16].map(wide)] {
        let (small, large) = (direct(&small).len(), direct(&large).len());
        assert!(large < 3 * small, "{small} bytes became {large}");
    }
}
