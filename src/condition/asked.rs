//! The conditions that can be asked.

use std::fmt;

use regex::Regex;

/// Where another pattern must match, as seen from a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// Strictly around it.
    Inside,
    /// Strictly below it, at any depth.
    Has,
    /// At the same place.
    Same,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Related {
        relation: Relation,
        is_negated: bool,
        pattern: String,
    },
    /// It holds for the hole of this name, in every pattern that has one.
    OnHole(String, HoleTest),
    /// The regex is found in the whole match.
    Text(Regex),
}

#[derive(Clone, Debug)]
pub enum HoleTest {
    Matches(Regex),
    Differs(Regex),
    HasType(String),
}

impl Condition {
    pub fn pattern(&self) -> Option<&str> {
        match self {
            Self::Related { pattern, .. } => Some(pattern),
            _ => None,
        }
    }

    pub fn hole(&self) -> Option<&str> {
        match self {
            Self::OnHole(name, _) => Some(name),
            _ => None,
        }
    }

    /// Whether nothing is found unless its pattern matches.
    pub fn needs_match(&self) -> bool {
        matches!(
            self,
            Self::Related {
                is_negated: false,
                ..
            }
        )
    }

    /// The option that asks for it.
    pub fn flag(&self) -> &'static str {
        match self {
            Self::Related {
                relation,
                is_negated,
                ..
            } => match (relation, is_negated) {
                (Relation::Inside, false) => "--inside",
                (Relation::Inside, true) => "--not-inside",
                (Relation::Has, false) => "--has",
                (Relation::Has, true) => "--not-has",
                (Relation::Same, _) => "--not",
            },
            Self::OnHole(_, HoleTest::HasType(_)) => "--typed",
            Self::OnHole(..) => "--where",
            Self::Text(_) => "--text",
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flag = self.flag();
        match self {
            Self::Related { pattern, .. } => write!(f, "{flag} '{pattern}'"),
            Self::OnHole(name, HoleTest::Matches(regex)) => write!(f, "{flag} '{name}={regex}'"),
            Self::OnHole(name, HoleTest::Differs(regex)) => write!(f, "{flag} '{name}!={regex}'"),
            Self::OnHole(name, HoleTest::HasType(wanted)) => write!(f, "{flag} '{name}={wanted}'"),
            Self::Text(regex) => write!(f, "{flag} '{regex}'"),
        }
    }
}
