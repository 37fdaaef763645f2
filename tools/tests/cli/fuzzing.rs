//! `fiplus fuzz`.

use crate::{Folder, assert_has};

#[test]
fn random_programs_agree_with_the_evaluator() {
    let folder = Folder::with(&[]);
    let report = folder.succeeds("fiplus fuzz --seed 1 --count 25");
    assert_has(
        &report,
        &["  inherits\n", "  simplify\n", "  a run-time error\n", "\n25 programs, 0 failed\n"],
    );
    assert_has(&folder.succeeds("fiplus fuzz --seed 2 --count 8 --eval need"), &["\n8 programs, 0 failed\n"]);
    assert!(folder.list(".").is_empty());
}

#[test]
fn random_ml_programs_agree_with_the_machine() {
    let folder = Folder::with(&[]);
    let report = folder.succeeds("fiplus fuzz --language lml --seed 1 --count 100");
    let covered = ["  polymorphic expression\n", "  instance\n", "  update\n", "  a run-time error\n"];
    assert_has(&report, &covered);
    assert_has(&report, &["\n100 programs, 0 failed\n"]);
    assert!(folder.list(".").is_empty());
}

#[test]
fn a_program_depends_only_on_the_seed_and_its_number() {
    let print = |flags| Folder::with(&[]).succeeds(&format!("fiplus fuzz --print {flags}"));
    let third = print("--seed 5 --from 2 --count 1");
    assert!(print("--seed 5 --count 3").ends_with(&third));
    assert_ne!(print("--seed 6 --from 2 --count 1"), third);
}
