//! The indentation of trees.

/// Deeper lines are indented no further, or a deep tree's text would be quadratic.
const DEPTH_SHOWN: usize = 60;

pub fn indent(depth: usize) -> String {
    "  ".repeat(depth.min(DEPTH_SHOWN))
}
