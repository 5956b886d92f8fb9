fn main() -> std::process::ExitCode {
    cadsh::main()
}
