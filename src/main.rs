//! The `arbo` command.

fn main() -> std::process::ExitCode {
    arbogrep::main()
}
