//! Asking a compiler whether programs are valid.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use arbogrep::Language;

use crate::programs::{Program, ask};

/// For each program the first error that the compiler finds, if any.
pub fn first_errors(language: Language, programs: &[Program]) -> Vec<Option<String>> {
    let script = match language {
        Language::Python => "migrations/judges/compiles.py",
        Language::Java => "migrations/judges/Parses.java",
        _ => return ask_rustc(programs),
    };
    let lines = ask(script, programs).into_iter();
    lines.map(|line| (line != "ok").then_some(line)).collect()
}

/// Each program is a module that switches itself off, so rustc parses it and does no more. Some
/// errors stop rustc, so it runs again on the others until it has none.
fn ask_rustc(programs: &[Program]) -> Vec<Option<String>> {
    let folder = tempfile::tempdir().expect("there is room for a temporary folder");
    for (index, program) in programs.iter().enumerate() {
        let path = folder.path().join(format!("m{index}.rs"));
        fs::write(path, format!("#![cfg(false)] {}", program.text))
            .expect("the file can be written");
    }
    let mut errors = vec![None; programs.len()];
    let mut is_complete = false;
    while !is_complete {
        let mut root = String::new();
        for index in (0..programs.len()).filter(|&index| errors[index].is_none()) {
            writeln!(root, "mod m{index};").expect("a string takes any text");
        }
        let found = errors_in_crate(folder.path(), &root);
        is_complete = found.is_empty();
        for (index, error) in found {
            errors[index].get_or_insert(error);
        }
    }
    errors
}

/// The errors, each with the number of its module.
fn errors_in_crate(folder: &Path, root: &str) -> Vec<(usize, String)> {
    fs::write(folder.join("lib.rs"), root).expect("the file can be written");
    let flags =
        "--edition=2024 --crate-type=lib --emit=metadata --error-format=short --cap-lints=allow";
    let mut rustc = Command::new("rustc");
    rustc
        .args(flags.split(' '))
        .arg("lib.rs")
        .current_dir(folder);
    let output = rustc.output().expect("rustc can be run");
    let messages = String::from_utf8_lossy(&output.stderr);
    let error_of = |line: &str| {
        let (number, message) = line.strip_prefix('m')?.split_once(".rs:")?;
        let index = number.parse().ok()?;
        message
            .contains(": error")
            .then(|| (index, message.to_owned()))
    };
    let errors: Vec<_> = messages.lines().filter_map(error_of).collect();
    assert_eq!(errors.is_empty(), output.status.success(), "{messages}");
    errors
}
