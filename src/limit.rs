//! The limits that keep hostile or broken input from taking all time and memory. `--raise-limits`
//! multiplies them all, for the whole process.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A limit before it is raised. Both `get` and `Display` give the raised value.
#[derive(Clone, Copy, Debug)]
pub struct Limit(usize);

const MEBIBYTE: usize = 1 << 20;

/// The length of a pattern's text.
pub const PATTERN_BYTES: Limit = Limit(MEBIBYTE);

/// How deeply a pattern's terms may nest for near matching, which recurses on them.
pub const NEAR_PATTERN_DEPTH: Limit = Limit(600);

/// How deeply the values of a YAML document may nest.
pub const YAML_DEPTH: Limit = Limit(200);

/// How many values one YAML document may hold, with its aliases expanded.
pub const YAML_VALUES: Limit = Limit(1_000_000);

/// How many of a rule's tests may wait for one another. Only a utility that refers to itself comes
/// near this limit.
pub const RULE_DEPTH: Limit = Limit(1000);

/// How deeply macros, and brackets among their tokens, may nest. Each level parses all that it holds again, so the depth bounds the
/// work.
pub const MACRO_DEPTH: Limit = Limit(128);

/// The processor time that a parse has at its start.
pub const PARSE_MILLISECONDS: Limit = Limit(2000);

/// The processor time that a parse gains with each byte. Real code takes a tenth of its time.
pub const PARSE_MICROSECONDS_A_BYTE: Limit = Limit(3);

/// How many angle brackets may be undecided: they may all be type arguments or all be comparisons.
pub const UNDECIDED_BRACKETS: Limit = Limit(2000);

/// How many steps the binder may take at one node, which is a few seconds' work. It needs a limit
/// because matching repeated holes is NP-complete.
pub const BINDER_STEPS: Limit = Limit(100_000_000);

/// How many steps near matching may take at one node. This too is a few seconds' work.
pub const NEAR_STEPS: Limit = Limit(8_000_000);

/// How many tests one rule may try in a file, besides some for each node.
pub const RULE_STEPS: Limit = Limit(5_000_000);

/// How many places the conditions of a search may try in a file.
pub const CONDITION_STEPS: Limit = Limit(20_000_000);

/// How much the checks of one file's rewrites may parse, besides a multiple of the file.
pub const REWRITE_BYTES: Limit = Limit(32 * MEBIBYTE);

/// How deeply a text may nest for a strict parser, which recurses on it. Deeper rewritten code is
/// judged by tree-sitter alone.
pub const STRICT_DEPTH: Limit = Limit(16_000);

/// The size of a thread's stack, which is enough for the depths above.
pub const STACK_BYTES: Limit = Limit(16 * MEBIBYTE);

/// The words that end a message about a limit that was reached.
pub const ADVICE: &str = "--raise-limits N allows N times as much";

static FACTOR: AtomicUsize = AtomicUsize::new(1);

/// Makes every limit `factor` times its default.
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
