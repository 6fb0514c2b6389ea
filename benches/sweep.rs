//! Tries the code of a corpus as patterns against itself.
//!
//!     cargo bench --bench sweep -- LANGUAGE FOLDER [NODES] [SEED] [--list]
//!
//! With `--list` it only prints the patterns, one JSON string on each line.

#[path = "../tests/suite/sweep/mod.rs"]
mod sweep;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    let (Some(Ok(language)), Some(folder)) =
        (arguments.first().map(|name| name.parse()), arguments.get(1))
    else {
        eprintln!("usage: cargo bench --bench sweep -- LANGUAGE FOLDER [NODES] [SEED]");
        return ExitCode::from(2);
    };
    let number = |index: usize, default| {
        arguments
            .get(index)
            .and_then(|text| text.parse().ok())
            .unwrap_or(default)
    };
    if arguments.iter().any(|argument| argument == "--list") {
        let patterns = sweep::patterns(
            language,
            folder.as_ref(),
            number(2, 10_000) as usize,
            number(3, 1),
        );
        patterns.for_each(|pattern| println!("{}", serde_json::Value::from(pattern)));
        return ExitCode::SUCCESS;
    }
    let report = sweep::run(
        language,
        folder.as_ref(),
        number(2, 10_000) as usize,
        number(3, 1),
    );
    print!("{report}");
    if report.passes() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
