//! The values that flags take.

use clap::ValueEnum;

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

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum BadValue {
    #[error("choose from auto, pda, subtree, forward and backward")]
    Engine,
    #[error("choose from error, warning, info, hint and never")]
    Severity,
    #[error("write a number of bytes, such as 500K or 100M")]
    Size,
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
