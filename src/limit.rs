//! The limits that keep hostile or broken input from taking all time and memory. `--raise-limits`
//! multiplies them all, for the whole process.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

/// It is shown as its value.
#[derive(Clone, Copy, Debug)]
pub struct Limit(usize);

pub const PATTERN_BYTES: Limit = Limit(1 << 20);
/// In levels of terms, for near matching, which recurses on them.
pub const NEAR_PATTERN_DEPTH: Limit = Limit(600);
pub const YAML_DEPTH: Limit = Limit(200);
/// In one document, with aliases expanded.
pub const YAML_VALUES: Limit = Limit(1_000_000);
/// How many tests may wait for one another. Only a utility that refers to itself comes near it.
pub const RULE_DEPTH: Limit = Limit(1000);
/// Each level parses all that it holds again, so the depth bounds the work.
pub const MACRO_DEPTH: Limit = Limit(128);
/// The processor time that a parse has at its start, and gains with each byte. Real code takes a tenth of that.
pub const PARSE_MILLISECONDS: Limit = Limit(2000);
pub const PARSE_MICROSECONDS_A_BYTE: Limit = Limit(3);
/// Angle brackets that may all be type arguments or all be comparisons.
pub const UNDECIDED_BRACKETS: Limit = Limit(2000);
/// Matching repeated holes is NP-complete. These are for one node, and a few seconds' work.
pub const BINDER_STEPS: Limit = Limit(100_000_000);
pub const NEAR_STEPS: Limit = Limit(8_000_000);
/// How many tests one rule may try in a file, besides some for each node.
pub const RULE_STEPS: Limit = Limit(5_000_000);
/// What the checks of one file's rewrites may parse, besides a multiple of the file.
pub const REWRITE_BYTES: Limit = Limit(32 << 20);
/// Enough for the depths above.
pub const STACK_BYTES: Limit = Limit(16 << 20);

/// For the end of a refusal.
pub const ADVICE: &str = "--raise-limits N allows N times as much";

static FACTOR: AtomicUsize = AtomicUsize::new(1);

pub fn raise_all(factor: usize) {
    FACTOR.store(factor, Ordering::Relaxed);
}

impl Limit {
    pub fn get(self) -> usize {
        self.0.saturating_mul(FACTOR.load(Ordering::Relaxed))
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
