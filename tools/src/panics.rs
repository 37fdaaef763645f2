//! Turns a panic into a message of ours, in place of Rust's own.

use std::any::Any;
use std::cell::Cell;
use std::panic;

use crate::failure::OUR_FAULT;
use crate::{Failure, Message};

thread_local! {
    static LOCATION: Cell<Option<String>> = const { Cell::new(None) };
}

/// From now on a panic only notes where it happened, unless `RUST_BACKTRACE` asks for more.
pub(crate) fn silence() {
    let default = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        LOCATION.set(panic.location().map(ToString::to_string));
        if std::env::var_os("RUST_BACKTRACE").is_some_and(|setting| setting != "0") {
            default(panic);
        }
    }));
}

/// Completes the message about a fault that this thread has just met.
pub(crate) fn fault(message: Message, command: &str) -> Failure {
    let message = LOCATION.take().into_iter().fold(message, |message, at| message.note(format!("at {at}")));
    Failure::Fault(Box::new(message.note(OUR_FAULT).reproduced_by(command)))
}

/// Runs `work`, and makes a fault of a panic in it. Any fault names `command`, which repeats the work.
pub(crate) fn catch<T>(command: &str, work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    match panic::catch_unwind(panic::AssertUnwindSafe(work)) {
        Ok(Err(Failure::Fault(message))) => Err(Failure::Fault(Box::new(message.reproduced_by(command)))),
        Ok(outcome) => outcome,
        Err(payload) => {
            Err(fault(Message::error(format!("the compiler panicked: {}", text(&*payload))), command))
        }
    }
}

fn text(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or(payload.downcast_ref().copied()).unwrap_or("no message")
}

/// This program with the given arguments, quoted for a shell.
pub(crate) fn command_line(arguments: impl IntoIterator<Item = String>) -> String {
    let program =
        std::env::args_os().next().map_or("fiplus".into(), |name| name.to_string_lossy().into_owned());
    let quote = |word: String| {
        // The quoting would otherwise wrap every `--flag=value`.
        let is_plain = !word.is_empty()
            && shlex::try_quote(&word.replace('=', "-")).is_ok_and(|q| q.len() == word.len());
        if is_plain { word } else { shlex::try_quote(&word).map_or(word.clone(), Into::into) }
    };
    std::iter::once(program).chain(arguments).map(quote).collect::<Vec<_>>().join(" ")
}
