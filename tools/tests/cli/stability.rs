//! Output is the same from run to run, and an edit changes only its own lines.

use std::fs;

use crate::{Folder, workspace};

/// Traits, polymorphism, unions, recursive types and places that can fail.
const PROGRAM: &str = r"
interface Stream { head: Int; size: Int; tail: Top -> Stream };
interface Short { head: Int; tail: Top -> Short };
from (n: Int) : Stream = fold @Stream { head = n; size = 1; tail (_: Top) = from (n + 1) };
shorten (s: Stream) : Short = s;
short : Short = from 3;
tag (X * { tag: Int }) (x: X) = x , { tag = 6 / 2 };
base = trait [self: { width: Int }] => { area = self.width * self.width };
sized = trait [self: { width: Int }] inherits base => { width = 3; override area = super.area + 1 };
square = let made = new sized in tag @{ area: Int } made;
pick (u: Int | String) = switch u as v case Int => v case String => 0;
[square.area; square.tag; pick 1; short.head; (shorten (from 1)).head]
";

/// Each needs something that `PROGRAM` does too: a name, a coercion or a key.
const ADDITIONS: [&str; 5] = [
    "made = let y = [1] !! 0 in y / y;",
    "x = (1 , true) : Int;",
    "both (X * { tag: Int }) (x: X) = let made = x , { tag = 1 } in (made : X);",
    "other = new (trait [self: { width: Int }] => { area = self.width }) , (trait => { width = 1 });",
    "cut (s: fix S. { head: Int; size: Int; tail: Top -> S }) : fix S. { head: Int; tail: Top -> S } = s;",
];

#[test]
fn twenty_builds_are_identical() {
    let folder = Folder::with(&[("a.cp", PROGRAM)]);
    folder.write("b.cp", &fs::read_to_string(workspace().join("examples/expressions.cp")).unwrap());
    for arguments in ["a.cp -O0", "a.cp -O1", "a.cp -O2", "b.cp -O1", "b.cp -O2"] {
        let build = || folder.succeeds(&format!("fiplus build {arguments} -o -"));
        let first = build();
        (1..20).for_each(|_| assert_eq!(build(), first, "{arguments}"));
    }
}

#[test]
fn a_definition_at_the_top_only_adds_lines() {
    let folder = Folder::with(&[]);
    for level in ["-O0", "-O1", "-O0 --scheme spread", "-O1 --scheme spread"] {
        let code = |program: &str| {
            folder.write("a.cp", program);
            folder.succeeds(&format!("fiplus build a.cp {level} --stop-after flatten"))
        };
        let before = code(PROGRAM);
        for addition in ADDITIONS {
            let after = code(&format!("{addition}{PROGRAM}"));
            let mut later = after.lines();
            for line in before.lines() {
                assert!(later.any(|kept| kept == line), "at {level}, `{addition}` loses `{line}`:\n{after}");
            }
            assert_ne!(before, after);
        }
    }
}
