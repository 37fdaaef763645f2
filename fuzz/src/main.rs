//! Gives the parser to libFuzzer.

#![no_main]

mod property;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| property::check(bytes));
