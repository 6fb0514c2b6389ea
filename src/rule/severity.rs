//! How serious a rule's findings are.

use super::error::Result;
use super::yaml::Yaml;

/// How serious a finding is. The more serious is the greater.
///
/// ```
/// use arbogrep::Severity;
///
/// assert_eq!(Severity::Warning.max(Severity::Error).name(), "error");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The rule does not run.
    Off,
    /// A suggestion.
    Hint,
    /// Worth knowing.
    Info,
    /// Probably a fault.
    Warning,
    /// A fault.
    Error,
}

impl Severity {
    pub(crate) const ALL: [Self; 5] = [
        Self::Off,
        Self::Hint,
        Self::Info,
        Self::Warning,
        Self::Error,
    ];

    /// The name as it is written in a rule.
    pub fn name(self) -> &'static str {
        match self {
            Self::Off => "off",
            Self::Hint => "hint",
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }

    pub(super) fn read(value: &Yaml) -> Result<Self> {
        for severity in Self::ALL {
            if severity.name().eq_ignore_ascii_case(value.as_str()) {
                return Ok(severity);
            }
        }
        Err(value.unknown("severity", Self::ALL.map(Self::name)))
    }
}

/// An entry under a configuration's `severity`. It holds for the rules of that id in every language.
#[derive(Clone, Debug)]
pub struct SeverityOverride {
    pub id: Yaml,
    pub severity: Severity,
}
