//! The first lines of a test file, and whether a run bears them out.

use fiplus_runtime::engine::Engine;
use similar::TextDiff;

/// What a test file says of itself.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Header {
    pub expected: Expected,
    /// Those for the compiler.
    pub flags: Vec<String>,
    pub engine: Option<Engine>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Expected {
    Prints(String),
    Runs,
    Error { line: Option<usize> },
}

/// What a program did, short of a fault of ours.
pub(super) enum Observed {
    Printed(String),
    /// It was rejected or it failed, and `line` is where the first message points.
    Error {
        line: Option<usize>,
        messages: String,
    },
}

impl Header {
    pub(super) fn parse(text: &str) -> Result<Header, String> {
        let mut lines = text.lines().skip_while(|line| line.starts_with("#!")).peekable();
        let mut expected = Expected::parse(lines.next().unwrap_or_default())?;
        while let Expected::Prints(text) = &mut expected
            && let Some(line) = lines.next_if(|line| line.starts_with("-->"))
        {
            text.extend(["\n", line["-->".len()..].trim()]);
        }
        let flags = lines.next().and_then(|line| line.strip_prefix("-- flags:")).unwrap_or_default();
        let mut words = shlex::split(flags).ok_or("the line of flags has an unclosed quote")?.into_iter();
        let mut header = Header { expected, flags: Vec::new(), engine: None };
        while let Some(word) = words.next() {
            match word.strip_prefix("--engine=") {
                Some(name) => header.engine = Some(name.parse()?),
                None if word == "--engine" => header.engine = Some(words.next().unwrap_or_default().parse()?),
                None => header.flags.push(word),
            }
        }
        Ok(header)
    }
}

impl Expected {
    fn parse(line: &str) -> Result<Expected, String> {
        if let Some(text) = line.strip_prefix("-->") {
            return Ok(Expected::Prints(text.trim().to_owned()));
        }
        let words = line.strip_prefix("--|").unwrap_or_default().split(|c: char| !c.is_alphanumeric());
        match words.filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
            ["Pass", ..] => Ok(Expected::Runs),
            ["Error", "at", line, ..] => Ok(Expected::Error { line: line.parse().ok() }),
            ["Error", ..] => Ok(Expected::Error { line: None }),
            _ => {
                Err("the first line must be `--> TEXT`, `--| Pass`, `--| Error` or `--| Error at LINE`"
                    .into())
            }
        }
    }

    /// The error is a diff of the two, followed by the program's messages.
    pub(super) fn check(&self, observed: &Observed) -> Result<(), String> {
        let holds = match (self, observed) {
            (Expected::Prints(expected), Observed::Printed(printed)) => expected == printed,
            (Expected::Runs, Observed::Printed(_)) => true,
            (Expected::Error { line: expected }, Observed::Error { line, .. }) => {
                expected.is_none() || expected == line
            }
            _ => false,
        };
        if holds {
            return Ok(());
        }
        let (actual, messages) = match observed {
            Observed::Printed(text) => (Expected::Prints(text.clone()), ""),
            Observed::Error { line, messages } => (Expected::Error { line: *line }, messages.as_str()),
        };
        let (expected, actual) = (self.as_line(), actual.as_line());
        let diff = TextDiff::from_lines(&expected, &actual);
        Err(format!("{}{messages}", diff.unified_diff().header("expected", "actual")))
    }

    fn as_line(&self) -> String {
        match self {
            Expected::Prints(text) => format!("{text}\n"),
            Expected::Runs => "Pass\n".to_owned(),
            Expected::Error { line: None } => "Error\n".to_owned(),
            Expected::Error { line: Some(line) } => format!("Error at {line}\n"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expected(text: &str) -> Expected {
        Header::parse(text).unwrap().expected
    }

    #[test]
    fn every_form_of_header_is_read() {
        assert_eq!(expected("--> \"a  b\" \n1"), Expected::Prints("\"a  b\"".into()));
        assert_eq!(expected("--> a\n--> 1\n1\n--> 2"), Expected::Prints("a\n1".into()));
        assert_eq!(expected("#!/usr/bin/env fiplus\n--| Pass\n"), Expected::Runs);
        assert_eq!(expected("--| Error: not at 3"), Expected::Error { line: None });
        assert_eq!(expected("--| Error at run time"), Expected::Error { line: None });
        assert_eq!(expected("--| Error at 12, a missing field"), Expected::Error { line: Some(12) });
        let header = Header::parse("--> 1\n-- flags: -O1 --engine node --verify\n1").unwrap();
        assert_eq!(header.flags, ["-O1", "--verify"]);
        assert_eq!(header.engine, Some(Engine::Node));
        for text in ["", "1 + 1", "--| Passing", "-- Pass", "\n--> 1", "--> 1\n-- flags: 'x"] {
            assert!(Header::parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn only_the_stated_outcome_passes() {
        let error = |line| Observed::Error { line, messages: String::new() };
        let observed =
            [Observed::Printed("1".into()), Observed::Printed("2".into()), error(Some(3)), error(None)];
        let verdicts = |header| observed.each_ref().map(|seen| expected(header).check(seen).is_ok());
        assert_eq!(verdicts("--> 1"), [true, false, false, false]);
        assert_eq!(verdicts("--| Pass"), [true, true, false, false]);
        assert_eq!(verdicts("--| Error"), [false, false, true, true]);
        assert_eq!(verdicts("--| Error at 3"), [false, false, true, false]);
        assert_eq!(verdicts("--| Error at 4"), [false; 4]);
    }
}
