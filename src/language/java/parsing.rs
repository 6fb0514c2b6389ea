//! Java that the parser cannot be given as it is.

use memchr::memchr_iter;

use crate::language::concrete::Node;
use crate::limit::UNDECIDED_BRACKETS;

/// In `a < b < c < …` the parser keeps both readings of each `<`, and takes quadratic memory to give up.
pub fn has_too_many_undecided_brackets(code: &str) -> bool {
    let code = code.as_bytes();
    let mut undecided = 0;
    let mut after_previous = 0;
    for bracket in memchr_iter(b'<', code) {
        let between = &code[after_previous..bracket];
        after_previous = bracket + 1;
        if between.is_empty() || !between.iter().all(may_be_in_type) {
            undecided = 0;
            continue;
        }
        undecided += 1;
        if undecided > UNDECIDED_BRACKETS.get() {
            return true;
        }
    }
    false
}

fn may_be_in_type(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric()
        || byte.is_ascii_whitespace()
        || b"_$.,?[]<".contains(byte)
        || !byte.is_ascii()
}

pub fn is_misread(suspect: Node<'_>, code: &str) -> bool {
    match suspect.kind() {
        // In a text block the parser can take `//` for a comment.
        "string_literal" => suspect.subtree().any(Node::is_trivia),
        // In `case null, default` it takes the keyword for a name.
        "switch_label" => suspect
            .children()
            .any(|child| child.is_named() && child.text(code) == "default"),
        _ => false,
    }
}
