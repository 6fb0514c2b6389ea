//! The values that flags take.

use clap::ValueEnum;

use crate::condition::{Condition, HoleTest};
use crate::engine::Engine;
use crate::rule::Severity;
use crate::source::ReadOptions;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Colour {
    Auto,
    #[value(alias = "ansi")]
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum FormatName {
    Pretty,
    Line,
    Json,
    Sarif,
    Github,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum JsonStyle {
    Stream,
    Compact,
    Pretty,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum BadValue {
    #[error("choose from auto, pda, subtree, forward and backward")]
    Engine,
    #[error("choose from error, warning, info, hint and never")]
    Severity,
    #[error("write a number of bytes, such as 500K or 100M")]
    Size,
    #[error("write the name of a hole, then = or !=, then a regex, such as F=^get_")]
    HoleRegex,
    #[error("write the name of a hole, then =, then a type, such as X=String")]
    HoleType,
    #[error(transparent)]
    Regex(#[from] regex::Error),
}

pub fn engine(text: &str) -> Result<Engine, BadValue> {
    let mut engines = Engine::ALL.into_iter();
    let found = engines.find(|engine| engine.name() == text);
    found.ok_or(BadValue::Engine)
}

pub fn severity(text: &str) -> Result<Severity, BadValue> {
    if matches!(text, "never" | "none") {
        return Ok(Severity::Off);
    }
    let mut severities = Severity::ALL.into_iter();
    let found = severities.find(|severity| severity.name() == text);
    found.ok_or(BadValue::Severity)
}

pub fn size(text: &str) -> Result<u64, BadValue> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let number: u64 = digits.parse().map_err(|_| BadValue::Size)?;
    let unit = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "" => 1,
        "K" => 1 << 10,
        "M" => 1 << 20,
        "G" => 1 << 30,
        _ => return Err(BadValue::Size),
    };
    Ok(number.saturating_mul(unit).min(ReadOptions::GREATEST_SIZE))
}

pub fn hole_regex(text: &str) -> Result<Condition, BadValue> {
    let (name, regex) = text.split_once('=').ok_or(BadValue::HoleRegex)?;
    let (name, test) = match name.strip_suffix('!') {
        Some(name) => (name, HoleTest::Differs(regex.parse()?)),
        None => (name, HoleTest::Matches(regex.parse()?)),
    };
    Ok(Condition::OnHole(
        hole_name(name).ok_or(BadValue::HoleRegex)?,
        test,
    ))
}

pub fn hole_type(text: &str) -> Result<Condition, BadValue> {
    let (name, wanted) = text.split_once('=').ok_or(BadValue::HoleType)?;
    match hole_name(name) {
        Some(name) if !wanted.trim().is_empty() => Ok(Condition::OnHole(
            name,
            HoleTest::HasType(wanted.to_owned()),
        )),
        _ => Err(BadValue::HoleType),
    }
}

/// The dollar signs may be left out.
fn hole_name(written: &str) -> Option<String> {
    let name = written.trim().trim_start_matches('$');
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_name.then(|| name.to_owned())
}
