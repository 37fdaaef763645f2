//! How a run ends, in terms that do not depend on the engine.

use std::fmt;

use fiplus_ir::source::Position;

/// The printed result of a program, or why it has none.
pub type Outcome = Result<String, Failure>;

/// A run-time error of the program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// One that the language defines, such as a division by zero.
    Error {
        position: Option<Position>,
        message: String,
    },
    OutOfStack,
    OutOfMemory,
    OutOfTime,
}

/// Why there is no [`Outcome`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EngineError {
    NoNode,
    /// Holds the version that was found.
    OldNode(String),
    /// The engine did not start, or stopped without an answer.
    Broken(String),
    /// The module did not load, or threw what no compiled program should: a fault of the compiler.
    BadModule(String),
    /// Holds the command that was not found.
    NoCCompiler(String),
    /// The C did not compile, or crashed: a fault of the compiler.
    BadC(String),
}

impl Failure {
    /// The place in the CP source, when the failure has one.
    pub fn position(&self) -> Option<&Position> {
        match self {
            Failure::Error { position, .. } => position.as_ref(),
            _ => None,
        }
    }

    /// What went wrong, without the position.
    pub fn message(&self) -> &str {
        match self {
            Failure::Error { message, .. } => message,
            Failure::OutOfStack => "the program ran out of stack: its recursion is too deep, or never ends",
            Failure::OutOfMemory => "the program ran out of memory",
            Failure::OutOfTime => "the program ran out of time",
        }
    }

    /// Reads a JavaScript exception.
    pub(super) fn from_exception(name: &str, message: &str) -> Result<Failure, EngineError> {
        const TOO_DEEP: [&str; 2] = ["call stack size", "stack overflow"];
        const TOO_LARGE: [&str; 4] = ["out of memory", "string length", "string too long", "array length"];
        // A module passes on the engine's own errors as a `CPError` that has no position.
        let may_be_limit = matches!(name, "RangeError" | "InternalError" | "CPError");
        let says = |phrases: &[&str]| may_be_limit && phrases.iter().any(|phrase| message.contains(phrase));
        if let ("CPError", Some((position, rest))) = (name, split_position(message)) {
            Ok(Failure::Error { position: Some(position), message: rest.to_owned() })
        } else if says(&TOO_DEEP) {
            Ok(Failure::OutOfStack)
        } else if says(&TOO_LARGE) {
            Ok(Failure::OutOfMemory)
        } else if name == "CPError" {
            Ok(Failure::Error { position: None, message: message.to_owned() })
        } else {
            Err(EngineError::BadModule(format!("{name}: {message}")))
        }
    }
}

/// Splits `PATH:LINE:COLUMN: rest`, where the path and the rest may hold colons too.
fn split_position(text: &str) -> Option<(Position, &str)> {
    text.match_indices(": ").find_map(|(at, separator)| {
        let mut parts = text[..at].rsplitn(3, ':');
        let column = parts.next()?.parse().ok()?;
        let line = parts.next()?.parse().ok()?;
        Some((Position { path: parts.next()?.to_owned(), line, column }, &text[at + separator.len()..]))
    })
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position() {
            write!(f, "{position}: ")?;
        }
        f.write_str(self.message())
    }
}

impl fmt::Display for EngineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let oldest = super::node::OLDEST_VERSION;
        match self {
            EngineError::NoNode => {
                write!(f, "there is no `node` on the PATH (Node {oldest} or later is needed)")
            }
            EngineError::OldNode(version) => {
                write!(
                    f,
                    "the Node on the PATH is {version}, which is too old (Node {oldest} or later is needed)"
                )
            }
            EngineError::NoCCompiler(command) => {
                write!(f, "there is no C compiler: `{command}` was not found")
            }
            EngineError::Broken(why) | EngineError::BadC(why) => f.write_str(why),
            EngineError::BadModule(exception) => write!(f, "the compiled JavaScript threw {exception}"),
        }
    }
}

impl std::error::Error for Failure {}
impl std::error::Error for EngineError {}
