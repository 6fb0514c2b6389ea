//! A rule that is loaded but not yet compiled.

use super::header::Header;
use super::yaml::Yaml;

#[derive(Debug)]
pub struct RuleDefinition {
    pub header: Header,
    /// The whole rule as it is written. Only its format knows how to read the rest.
    pub document: Yaml,
}
