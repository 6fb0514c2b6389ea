//! Tries the code of a corpus as patterns against itself.
//!
//!     cargo bench --bench sweep -- LANGUAGE FOLDER [NODES] [SEED] [--list]
//!
//! With `--list` it only prints the patterns, one JSON string on each line.

#[path = "../tests/suite/sweep/mod.rs"]
mod sweep;

use std::process::ExitCode;

fn usage() -> ExitCode {
    eprintln!("usage: cargo bench --bench sweep -- LANGUAGE FOLDER [NODES] [SEED]");
    ExitCode::from(2)
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    let [language, folder, ..] = &arguments[..] else {
        return usage();
    };
    let Ok(language) = language.parse() else {
        return usage();
    };
    let number = |index: usize, default| match arguments.get(index) {
        Some(text) => text.parse().unwrap_or(default),
        None => default,
    };
    let nodes = number(2, 10_000) as usize;
    let seed = number(3, 1);
    if arguments.iter().any(|argument| argument == "--list") {
        for pattern in sweep::patterns(language, folder.as_ref(), nodes, seed) {
            println!("{}", serde_json::Value::from(pattern));
        }
        return ExitCode::SUCCESS;
    }
    let report = sweep::run(language, folder.as_ref(), nodes, seed);
    print!("{report}");
    if report.passes() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
