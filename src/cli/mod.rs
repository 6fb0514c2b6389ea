//! The command line.

mod args;
mod changed;
mod clones;
mod console;
mod explain;
mod fix;
mod index;
mod init;
mod inputs;
mod manual;
mod patterns;
mod scan;
mod search;
mod tally;
mod test;

use std::process::ExitCode;

use clap::Parser;

use args::{Arguments, Command};
use console::Console;

use crate::limit;

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Success = 0,
    /// A search found nothing, a scan found something, a test failed, or an editor left
    /// without a shutdown.
    Negative = 1,
    Error = 2,
}

/// Why a command could not begin.
type Refusal = crate::report::Message;

/// The `arbo` command. Its flags are an interface; this function is not.
///
/// # Safety
///
/// Nothing in the process may have used tree-sitter yet, and no other thread may be running.
pub unsafe fn main() -> ExitCode {
    // SAFETY: passed on to the caller.
    unsafe { crate::syntax::arena::install() };
    let arguments = Arguments::parse();
    if arguments.raise_limits == 1 && cfg!(unix) {
        return run(arguments);
    }
    // Deeper rules need a deeper stack, and elsewhere the main thread's is small to begin with.
    limit::raise_all(arguments.raise_limits.into());
    match std::thread::Builder::new()
        .stack_size(limit::STACK_BYTES.get())
        .spawn(|| run(arguments))
    {
        Ok(thread) => thread.join().unwrap_or(ExitCode::from(Status::Error as u8)),
        Err(error) => {
            console::write_error(&format!(
                "arbo: error: there is no room for limits that high: {error}\n"
            ));
            ExitCode::from(Status::Error as u8)
        }
    }
}

fn run(
    Arguments {
        command,
        search,
        color,
        ..
    }: Arguments,
) -> ExitCode {
    let console = Console::new(color);
    let result = match command.unwrap_or(Command::Search(search)) {
        Command::Search(arguments) => search::run(arguments, &console),
        Command::Scan(arguments) => scan::run(arguments, &console),
        Command::Test(arguments) => test::run(arguments, &console),
        Command::Index(arguments) => index::run(&arguments, &console),
        Command::Clones(arguments) => clones::run(arguments, &console),
        Command::Lsp { .. } => Ok(if crate::lsp::serve() {
            Status::Success
        } else {
            Status::Negative
        }),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
        Command::Init => init::run(),
        Command::Explain(arguments) => explain::run(&arguments, &console),
    };
    let status = result.unwrap_or_else(|refusal| {
        console.show(&refusal);
        Status::Error
    });
    ExitCode::from(status as u8)
}
