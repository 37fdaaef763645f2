fn main() -> std::process::ExitCode {
    fiplus::main(fiplus_passes::schedule)
}
