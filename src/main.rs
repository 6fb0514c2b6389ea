//! The `arbo` command.

fn main() -> std::process::ExitCode {
    // SAFETY: this is the first thing that the process does.
    unsafe { arbogrep::main() }
}
