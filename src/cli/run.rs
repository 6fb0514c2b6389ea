//! From the process's arguments to its exit code.

use std::process::ExitCode;

use clap::Parser;

use super::args::{Arguments, Command};
use super::commands::{clones, explain, index, init, manual, scan, search, test};
use super::console::{Console, error_line, write_error};
use super::status::Status;
use super::typos::command_hint;
use crate::{limit, lsp};

/// The `arbo` command. Its flags are an interface; this function is not.
///
/// # Safety
///
/// Nothing in the process may have used tree-sitter yet, and no other thread may be running.
pub unsafe fn main() -> ExitCode {
    // SAFETY: passed on to the caller.
    unsafe { crate::syntax::arena::install() };
    let arguments = Arguments::try_parse().unwrap_or_else(|error| exit_for(&error));
    // Deeper rules need a deeper stack. Outside Unix the main thread's is small to begin with.
    let needs_larger_stack = arguments.raise_limits > 1 || !cfg!(unix);
    if needs_larger_stack {
        run_on_new_thread(arguments).into()
    } else {
        run(arguments).into()
    }
}

/// After a mistyped command, the flags of that command are what is refused.
fn exit_for(error: &clap::Error) -> ! {
    // If the stream is closed, there is nobody left to tell.
    let _ = error.print();
    let first = std::env::args_os().nth(1).unwrap_or_default();
    if error.use_stderr()
        && let Some(hint) = first.to_str().and_then(command_hint)
    {
        write_error(&error_line("hint", hint));
    }
    std::process::exit(error.exit_code())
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
    let default_command = Command::Search(Box::new(arguments.search));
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
