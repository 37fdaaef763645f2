fn main() -> std::process::ExitCode {
    fiplus::main(fiplus::passes::schedule)
}
