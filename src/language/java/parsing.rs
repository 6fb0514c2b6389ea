//! Java that the parser cannot be given as it is.

use memchr::{memchr_iter, memmem};

use crate::language::concrete::{Concrete, Node};
use crate::language::lexicon::Lexeme;
use crate::limit::UNDECIDED_BRACKETS;

const TEXT_BLOCK_QUOTES: &[u8] = b"\"\"\"";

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

/// In a text block the parser can take `//` for a comment, and stumbles over some quotes.
pub fn mask_text_blocks(code: &str, concrete: &Concrete) -> Option<String> {
    let bytes = code.as_bytes();
    memmem::find(bytes, TEXT_BLOCK_QUOTES)?;
    let is_comment_in_string =
        |node: Node<'_>| node.is_trivia() && node.parent().is_some_and(Node::is_string);
    if !concrete.has_errors && !concrete.nodes().any(is_comment_in_string) {
        return None;
    }
    let lexicon = &concrete.profile().lexicon;
    let mut masked = bytes.to_vec();
    let mut at = 0;
    while at < bytes.len() {
        let (lexeme, end) = lexicon.lexeme_at(bytes, at).ok()?;
        if lexeme == Lexeme::String && bytes[at..].starts_with(TEXT_BLOCK_QUOTES) {
            let content = at + TEXT_BLOCK_QUOTES.len()..end - TEXT_BLOCK_QUOTES.len();
            for byte in masked.get_mut(content)? {
                if matches!(byte, b'/' | b'"' | b'\\') {
                    *byte = b'_';
                }
            }
        }
        at = end;
    }
    let masked = String::from_utf8(masked).ok()?;
    (masked != code).then_some(masked)
}
