//! `fiplus completions`.

use clap_complete::Shell;

use crate::{Failure, output};

/// Print the script that completes fiplus's commands and flags in a shell
#[derive(clap::Args)]
pub(super) struct Completions {
    /// The shell that will read it
    shell: Shell,
}

impl Completions {
    pub(super) fn execute(self) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut super::help::command_line(), "fiplus", &mut script);
        output::print(&String::from_utf8_lossy(&script))
    }
}
