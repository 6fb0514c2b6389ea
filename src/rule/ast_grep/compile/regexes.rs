//! The regexes of rules and transformations.

use regex::Regex;
use regex_syntax::ast::parse::Parser;

use crate::rule::error::{Result, RuleError};
use crate::rule::yaml::Yaml;

const HELP: &str =
    "The syntax is that of Rust's regex crate, which has no look-around and no backreferences.";

pub fn read_regex(value: &Yaml) -> Result<Regex> {
    Regex::new(value.text()?).map_err(|error| locate(&error, value))
}

/// The regex crate's error has no place, so the regex is parsed again to find one.
fn locate(error: &regex::Error, value: &Yaml) -> RuleError {
    if let Err(fault) = Parser::new().parse(value.as_str()) {
        let part = fault.span().start.offset..fault.span().end.offset;
        return value.error_within(part, format!("bad regex: {}", fault.kind()), HELP);
    }
    let description = error.to_string();
    let summary = description.lines().last().unwrap_or_default();
    value.error(format!("bad regex: {summary}"), HELP)
}
