//! From the process's arguments to its exit code.

use std::process::ExitCode;

use clap::Parser;

use super::args::{Arguments, Command};
use super::commands::{clones, explain, index, init, manual, scan, search, test};
use super::console::{Console, write_error};
use super::status::Status;
use crate::{limit, lsp};

/// The `arbo` command. Its flags are an interface; this function is not.
///
/// # Safety
///
/// Nothing in the process may have used tree-sitter yet, and no other thread may be running.
pub unsafe fn main() -> ExitCode {
    // SAFETY: passed on to the caller.
    unsafe { crate::syntax::arena::install() };
    let arguments = Arguments::parse();
    // Deeper rules need a deeper stack. Outside Unix the main thread's is small to begin with.
    let needs_larger_stack = arguments.raise_limits > 1 || !cfg!(unix);
    if needs_larger_stack {
        run_on_new_thread(arguments).into()
    } else {
        run(arguments).into()
    }
}

fn run_on_new_thread(arguments: Arguments) -> Status {
    limit::raise_all(arguments.raise_limits.into());
    let builder = std::thread::Builder::new().stack_size(limit::STACK_BYTES.get());
    match builder.spawn(|| run(arguments)) {
        Ok(thread) => thread.join().unwrap_or(Status::Error),
        Err(error) => {
            write_error(&format!(
                "arbo: error: there is no room for limits that high: {error}\n"
            ));
            Status::Error
        }
    }
}

fn run(arguments: Arguments) -> Status {
    let console = Console::new(arguments.color);
    let default_command = Command::Search(arguments.search);
    let result = match arguments.command.unwrap_or(default_command) {
        Command::Search(arguments) => search::run(&arguments, &console),
        Command::Scan(arguments) => scan::run(arguments, &console),
        Command::Test(arguments) => test::run(arguments, &console),
        Command::Index(arguments) => index::run(&arguments, &console),
        Command::Clones(arguments) => clones::run(arguments, &console),
        Command::Lsp { .. } => Ok(Status::success_if(lsp::serve())),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
        Command::Init => init::run(),
        Command::Explain(arguments) => explain::run(&arguments, &console),
    };
    result.unwrap_or_else(|message| {
        console.show(&message);
        Status::Error
    })
}
