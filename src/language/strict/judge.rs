//! Running a strict parser on a stack that it cannot overflow.

use super::nesting::depth_bound;
use super::parser::{StrictParser, StrictReport};
use crate::language::profile::Profile;
use crate::limit::STRICT_DEPTH;

/// What a parser, a visitor or a destructor may need for one level, also in an unoptimised build.
const STACK_BYTES_A_LEVEL: usize = 16 << 10;
/// What a parse needs however flat the text is.
const LEAST_STACK_BYTES: usize = 256 << 10;

#[derive(Clone, Copy)]
pub struct StrictJudge {
    parser: &'static dyn StrictParser,
    profile: &'static Profile,
}

impl StrictJudge {
    pub fn new(parser: &'static dyn StrictParser, profile: &'static Profile) -> Self {
        Self { parser, profile }
    }

    /// There is no report on a text that nests too deeply.
    pub fn check(self, code: &str) -> Option<StrictReport> {
        self.with_stack_for(code, || self.parser.check(code))
    }

    pub fn rejects_macro_argument(self, code: &str) -> bool {
        let accepts = || self.parser.accepts_macro_argument(code);
        self.with_stack_for(code, accepts) == Some(false)
    }

    fn with_stack_for<T>(self, code: &str, parse: impl FnOnce() -> T) -> Option<T> {
        let depth = depth_bound(code, self.profile, self.parser);
        if depth > STRICT_DEPTH.get() {
            return None;
        }
        let bytes = LEAST_STACK_BYTES + depth * STACK_BYTES_A_LEVEL;
        Some(stacker::maybe_grow(bytes, bytes, parse))
    }
}
