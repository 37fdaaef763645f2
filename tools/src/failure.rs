//! Every way in which a command can fail, with its exit status.

use fiplus_runtime::engine::EngineError;

use crate::Message;
use crate::message::render_all;

/// Why a command did not succeed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Failure {
    /// The command line is wrong.
    Usage(String),
    /// A file, or a program that we need, could not be used.
    Io(String),
    /// The program is wrong.
    Rejected(Vec<Message>),
    /// The program failed while running.
    Failed(Box<Message>),
    /// The compiler is wrong.
    Fault(Box<Message>),
    /// Some tests failed, and the command has already said which.
    TestsFailed,
    /// The reader of our output has seen all that it wants.
    ClosedPipe,
}

impl Failure {
    /// A fault of the compiler's that has no place in a source file.
    pub fn fault(what: impl Into<String>) -> Self {
        Failure::Fault(Box::new(Message::error(what).note(OUR_FAULT)))
    }

    pub fn status(&self) -> u8 {
        match self {
            Failure::ClosedPipe => 0,
            Failure::Rejected(_) | Failure::TestsFailed => 1,
            Failure::Usage(_) | Failure::Io(_) => 2,
            Failure::Failed(_) => 3,
            Failure::Fault(_) => 70,
        }
    }

    /// The line that the first message points to.
    pub fn line(&self) -> Option<usize> {
        match self {
            Failure::Rejected(messages) => messages.first()?.line(),
            Failure::Failed(message) | Failure::Fault(message) => message.line(),
            _ => None,
        }
    }

    /// What to write to standard error.
    pub fn render(&self, colour: bool) -> String {
        render_all(&self.messages(), colour)
    }

    pub(crate) fn messages(&self) -> Vec<Message> {
        match self {
            Failure::Usage(text) | Failure::Io(text) => {
                let mut lines = text.lines();
                let title = Message::error(lines.next().unwrap_or_default());
                vec![lines.fold(title, Message::note)]
            }
            Failure::Rejected(messages) => messages.clone(),
            Failure::Failed(message) | Failure::Fault(message) => vec![Message::clone(message)],
            Failure::TestsFailed | Failure::ClosedPipe => Vec::new(),
        }
    }
}

impl From<EngineError> for Failure {
    fn from(error: EngineError) -> Self {
        match error {
            EngineError::BadModule(_) | EngineError::BadC(_) => Failure::fault(error.to_string()),
            EngineError::NoCCompiler(_) => Failure::Io(format!(
                "{error}\ninstall one or set CC to its command; `fiplus build` writes the C without one"
            )),
            EngineError::NoNode | EngineError::OldNode(_) => {
                Failure::Io(format!("{error}\n`--engine embedded` runs programs without Node"))
            }
            _ => Failure::Io(error.to_string()),
        }
    }
}

pub(crate) const OUR_FAULT: &str = "this is a fault in the compiler, not in your program";
