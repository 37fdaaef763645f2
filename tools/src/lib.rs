//! The `fiplus` command.
