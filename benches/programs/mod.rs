//! The programs that the benchmarks give to the real parsers: random ones, and the files of a corpus.

mod random;

use std::io::{Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use arbogrep::Language;

pub use random::Generator;

pub struct Program {
    pub name: String,
    pub text: String,
}

/// The files are in the order of their paths.
pub fn files_below(folder: &Path, language: Language) -> Vec<Program> {
    let mut programs = Vec::new();
    for entry in ignore::Walk::new(folder) {
        let path = entry.expect("the folder is readable").into_path();
        if Language::from_path(&path) == Some(language)
            && let Ok(text) = std::fs::read_to_string(&path)
        {
            let name = path.display().to_string();
            let text = text.trim_start_matches('\u{feff}').to_owned();
            programs.push(Program { name, text });
        }
    }
    programs.sort_by(|one, other| one.name.cmp(&other.name));
    programs
}

/// Runs a judge, whose path is given from `benches/`. It reads the programs from standard input, each
/// ended by a zero byte, and writes one line for each. `PYTHON` names the interpreter of a `.py`.
pub fn ask(script: &str, programs: &[Program]) -> Vec<String> {
    let interpreter = if script.ends_with(".py") {
        std::env::var("PYTHON").unwrap_or_else(|_| "python3".to_owned())
    } else {
        "java".to_owned()
    };
    let mut input = tempfile::tempfile().expect("there is room for a temporary file");
    let mut bytes = Vec::new();
    for program in programs {
        bytes.extend(program.text.replace('\0', " ").bytes().chain([0]));
    }
    input.write_all(&bytes).expect("the file can be written");
    input.rewind().expect("the file can be read");
    let benches = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches");
    let output = Command::new(&interpreter)
        .arg(benches.join(script))
        .stdin(input)
        .stderr(Stdio::inherit())
        .output()
        .unwrap_or_else(|error| panic!("cannot run {interpreter}: {error}"));
    let output = String::from_utf8_lossy(&output.stdout);
    let lines: Vec<_> = output.lines().map(str::to_owned).collect();
    assert_eq!(lines.len(), programs.len(), "{script} broke off");
    lines
}
