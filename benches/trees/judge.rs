//! Asking the real parser.
//!
//! An outside judge reads programs from standard input, each ended by a zero byte. For each it writes
//! one line: `rejected`, or the nodes, with commas between them. A node is a letter for its class, its
//! first and last possible start, and its first and last possible end.

use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use arbogrep::Language;

use crate::extent::{Class, Extent};
use crate::{Program, syn_judge};

/// For each program its nodes, unless the judge rejects it.
pub fn judge(language: Language, programs: &[Program]) -> Vec<Option<Vec<Extent>>> {
    let python = std::env::var("PYTHON").unwrap_or_else(|_| "python3".to_owned());
    match language {
        Language::Python => ask(&python, "judge.py", programs),
        Language::Java => ask("java", "Judge.java", programs),
        _ => syn_judge::judge(programs),
    }
}

fn ask(interpreter: &str, script: &str, programs: &[Program]) -> Vec<Option<Vec<Extent>>> {
    let mut input = tempfile::tempfile().expect("there is room for a temporary file");
    let mut bytes = Vec::new();
    for program in programs {
        bytes.extend(program.text.replace('\0', " ").bytes().chain([0]));
    }
    input.write_all(&bytes).expect("the file can be written");
    input.rewind().expect("the file can be read");
    let judges = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/trees/judges");
    let output = Command::new(interpreter)
        .arg(judges.join(script))
        .stdin(input)
        .stderr(std::process::Stdio::inherit())
        .output()
        .unwrap_or_else(|error| panic!("cannot run {interpreter}: {error}"));
    let lines = String::from_utf8_lossy(&output.stdout);
    let nodes = |line: &str| line.split_terminator(',').map(extent).collect();
    lines
        .lines()
        .map(|line| (line != "rejected").then(|| nodes(line)))
        .collect()
}

fn extent(node: &str) -> Extent {
    let mut words = node.split(' ');
    let class = match words.next() {
        Some("n") => Class::Node,
        Some("o") => Class::Operation,
        Some("i") => Class::Implied,
        Some("u") => Class::Unjudged,
        _ => panic!("`{node}` is no node"),
    };
    let mut offset = || {
        let number = words.next().and_then(|word| word.parse().ok());
        number.unwrap_or_else(|| panic!("`{node}` is no node"))
    };
    Extent {
        starts: offset()..=offset(),
        ends: offset()..=offset(),
        class,
    }
}
