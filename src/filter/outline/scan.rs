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
            // The first line is a comment to the compiler, unless it is Rust's `#![…]`.
            OutlineScanner::Braces if code.starts_with("#!") && !code.starts_with("#![") => {
                Err(Unsure)
            }
            OutlineScanner::None => Err(Unsure),
            OutlineScanner::Braces => braces::scan(code.as_bytes(), profile, self),
            OutlineScanner::Indentation => indentation::scan(code.as_bytes(), profile, self),
        }
    }
}
