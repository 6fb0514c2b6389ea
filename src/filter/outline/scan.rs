//! Choosing the scanner.

use super::units::Outline;
use super::{braces, indentation};
use crate::language::Unsure;
use crate::language::profile::{OutlineScanner, Profile};

impl Outline {
    /// Becomes the outline of `code`.
    pub fn scan(&mut self, profile: &Profile, code: &str) -> Result<(), Unsure> {
        self.clear();
        match profile.outline.scanner {
            OutlineScanner::None => Err(Unsure),
            OutlineScanner::Braces => braces::scan(code.as_bytes(), profile, self),
            OutlineScanner::Indentation => indentation::scan(code.as_bytes(), profile, self),
        }
    }
}
