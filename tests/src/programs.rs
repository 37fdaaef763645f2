//! Every test file in the repository, at every level, under both engines.

use fiplus::internal::Source;
use fiplus_passes::Language;

use crate::support::{assert_all_pass, at_every_level, files};

at_every_level!(conformance);
at_every_level!(regressions);
at_every_level!(examples);
at_every_level!(ml);
at_every_level!(fi);

fn conformance(level: &str) {
    assert_all_pass(level, &cases("tests/conformance"));
}

/// The two levels take the cases in turn.
#[test]
fn conformance_with_spreads() {
    for (first, setting) in ["-O0 --scheme spread", "-O1 --scheme spread"].into_iter().enumerate() {
        assert_all_pass(
            setting,
            &Vec::from_iter(cases("tests/conformance").into_iter().skip(first).step_by(2)),
        );
    }
}

fn regressions(level: &str) {
    assert_all_pass(level, &cases("tests/programs"));
}

fn examples(level: &str) {
    assert_all_pass(level, &cases("examples"));
}

fn fi(level: &str) {
    assert_all_pass(level, &cases("tests/fi"));
}

fn ml(level: &str) {
    assert_all_pass(level, &cases("tests/ml"));
}

pub fn cases(folder: &str) -> Vec<(String, Source)> {
    let paths = Language::ALL.iter().flat_map(|language| files(folder, language.name()));
    paths.map(|path| (path.display().to_string(), Source::read(&path).unwrap())).collect()
}
