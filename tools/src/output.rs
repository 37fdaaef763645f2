//! Writing to standard output and to files, so that a failure leaves nothing half written.

use std::fs;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use crate::message::Format;
use crate::{Failure, Message, signals};

/// Colour only on a terminal, and never under `NO_COLOR`.
pub(crate) fn use_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// Writes to standard output. Unlike `print!`, it does not panic on a closed pipe or a full disk.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush());
    written.map_err(|error| cannot_write("to standard output", &error))
}

/// Writes to standard error what `render` makes, given whether to use colour.
pub(crate) fn tell(render: impl FnOnce(bool) -> String) {
    let mut stderr = io::stderr();
    // There is nowhere left to report a failure of this.
    let _ = stderr.write_all(render(use_colour(&stderr)).as_bytes());
}

/// Writes errors or warnings to standard error, as `--message-format` asks.
pub(crate) fn report(messages: &[Message]) {
    tell(|colour| Format::chosen().render(messages, colour));
}

/// Replaces the file at `path` as a whole or not at all, unless it is one of the inputs.
pub(crate) fn write_file(path: &Path, text: &str, inputs: &[PathBuf]) -> Result<(), Failure> {
    write_files(&[(path, text)], inputs)
}

/// As [`write_file`] for each in turn, but none is written if any is an input.
pub(crate) fn write_files(files: &[(&Path, &str)], inputs: &[PathBuf]) -> Result<(), Failure> {
    let targets = files.iter().map(|(path, _)| target(path, inputs)).collect::<Result<Vec<_>, _>>()?;
    files.iter().zip(targets).try_for_each(|((path, text), target)| {
        replace(&target, text).map_err(|error| cannot_write(&format!("`{}`", path.display()), &error))
    })
}

fn target(path: &Path, inputs: &[PathBuf]) -> Result<PathBuf, Failure> {
    // Through any links, so that a link stays one and cannot hide an input.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let is_target = |input: &PathBuf| fs::canonicalize(input).is_ok_and(|input| input == target);
    if target.is_file() && inputs.iter().any(is_target) {
        return Err(Failure::Usage(format!("cannot write `{}`: it is an input", path.display())));
    }
    Ok(target)
}

/// Refuses to replace a file that does not start with the banner of `text`, for one whose name the user did not give.
pub(crate) fn spare_foreign(path: &Path, text: &str, advice: &str) -> Result<(), Failure> {
    let banner = text.lines().next().unwrap_or_default().as_bytes();
    let mut start = Vec::new();
    let read = |file: fs::File| file.take(banner.len() as u64).read_to_end(&mut start);
    if path.is_file() && fs::File::open(path).and_then(read).is_ok_and(|length| length > 0) && start != banner
    {
        return Err(Failure::Usage(format!(
            "`{}` exists, and fiplus did not write it\n{advice}",
            path.display()
        )));
    }
    Ok(())
}

/// `-` is standard output.
pub(crate) fn write_or_print(path: &Path, text: &str, inputs: &[PathBuf]) -> Result<(), Failure> {
    if path.as_os_str() == "-" { print(text) } else { write_file(path, text, inputs) }
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    // Opened first, since a rename would replace a file that we may not write.
    let permissions = match fs::File::options().write(true).open(path) {
        Ok(file) if file.metadata()?.is_file() => Some(file.metadata()?.permissions()),
        Ok(mut device) => return device.write_all(text.as_bytes()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let _held = signals::hold();
    let folder = path.parent().unwrap_or(Path::new("."));
    // Made by us, so that it gets the permissions of any new file and its errors do not name it.
    let mut draft =
        tempfile::Builder::new().prefix(".fiplus-").make_in(folder, |draft| fs::File::create_new(draft))?;
    draft.as_file_mut().write_all(text.as_bytes())?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    draft.persist(path).map(drop).map_err(|failed| failed.error)
}

pub(crate) fn cannot_write(what: &str, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Io(format!("cannot write {what}: {}", reason(error))),
    }
}

/// The system's words for an error, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let mut words = text.split(" (os error").next().unwrap_or_default().chars();
    words.next().into_iter().flat_map(char::to_lowercase).chain(words).collect()
}
