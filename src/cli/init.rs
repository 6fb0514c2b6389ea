//! `arbo init`.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use super::console::write_error;
use super::{Refusal, Status};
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

pub fn run() -> Result<Status, Refusal> {
    let mut taken = Config::OWN_NAMES
        .iter()
        .chain(&Config::PEER_NAMES)
        .chain([&RULE_PATH]);
    if let Some(name) = taken.find(|name| Path::new(name).exists()) {
        return Err(Message::error(
            format!("{name} exists, so nothing is written"),
            "`arbo scan` and `arbo test` use the configuration that is there.",
        ));
    }
    for (path, text) in [(RULE_PATH, RULE), (Config::OWN_NAMES[0], CONFIG)] {
        let written = fs::create_dir_all("rules")
            .and_then(|()| File::create_new(path)?.write_all(text.as_bytes()));
        written.map_err(|error| {
            Message::error(
                format!("cannot write {path}: {error}"),
                "Run this in a folder that you may write to.",
            )
        })?;
    }
    write_error(&format!(
        "Wrote arbo.yml and {RULE_PATH}.\nNext: `arbo test` tries the rules on their examples, and `arbo scan` on your code.\n"
    ));
    Ok(Status::Success)
}
