//! Every test file in the repository, at every level, under both engines.

use std::fs;

use fiplus::{Flags, Source};

use crate::support::{assert_all_pass, at_every_level, files};

at_every_level!(conformance);
at_every_level!(regressions);
at_every_level!(examples);

fn conformance(level: &str) {
    assert_all_pass(level, &cases("tests/conformance"));
}

fn regressions(level: &str) {
    assert_all_pass(level, &cases("tests/programs"));
}

fn examples(level: &str) {
    assert_all_pass(level, &cases("examples"));
}

fn cases(folder: &str) -> Vec<(String, Source)> {
    // Those that ask for call-by-need join in as soon as the compiler takes the flag.
    let has_need = Flags::default().with(&["--eval", "need"]).is_ok();
    let asks_for_need =
        |bytes: &[u8]| String::from_utf8_lossy(bytes).lines().nth(1) == Some("-- flags: --eval need");
    let mut paths = files(folder, "cp");
    paths.retain(|path| has_need || !asks_for_need(&fs::read(path).unwrap()));
    paths.iter().map(|path| (path.display().to_string(), Source::read(path).unwrap())).collect()
}
