//! `arbo init`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::cli::console::write_error;
use crate::cli::status::{CommandResult, Status};
use crate::report::Message;
use crate::rule::Config;

const CONFIG: &str = "\
version: 1
ruleDirs: [rules]
builtinRules: true
# Change a rule's severity, or turn it off:
# severity:
#   self-comparison: off
";

const RULE_PATH: &str = "rules/no-breakpoint.yml";
const RULE: &str = "\
id: no-breakpoint
language: python
severity: error
message: Remove this `breakpoint()` before you commit.
rule:
  pattern: breakpoint()
fix: ''
valid:
  - debugger.breakpoint()
invalid:
  - code: |
      breakpoint()
      run()
    fixed: |
      run()
";

pub fn run() -> CommandResult {
    let configurations = Config::OWN_NAMES.iter().chain(&Config::PEER_NAMES);
    for name in configurations.chain([&RULE_PATH]) {
        if Path::new(name).exists() {
            return Err(Message::error(
                format!("{name} exists, so nothing is written"),
                "`arbo scan` and `arbo test` use the configuration that is there.",
            ));
        }
    }
    for (path, text) in [(RULE_PATH, RULE), (Config::OWN_NAMES[0], CONFIG)] {
        create(path, text).map_err(|error| {
            Message::error(
                format!("cannot write {path}: {error}"),
                "Run this in a folder that you may write to.",
            )
        })?;
    }
    write_error(&format!("Wrote arbo.yml and {RULE_PATH}.\n"));
    write_error(
        "Next: `arbo test` tries the rules on their examples, and `arbo scan` on your code.\n",
    );
    Ok(Status::Success)
}

fn create(path: &str, text: &str) -> io::Result<()> {
    fs::create_dir_all("rules")?;
    File::create_new(path)?.write_all(text.as_bytes())
}
