//! The bytes that a scanner has to look at.

use crate::language::Lexicon;

pub struct Stops([bool; 256]);

impl Stops {
    /// Brackets, all that begins a comment or a literal, and the scanner's own bytes.
    pub fn new(lexicon: &Lexicon, own: impl IntoIterator<Item = u8>) -> Self {
        let mut table = [false; 256];
        for byte in lexicon.opening_bytes().chain(*b"(){}[]").chain(own) {
            table[usize::from(byte)] = true;
        }
        Self(table)
    }

    /// The offset of the first such byte from `start` on.
    pub fn next(&self, code: &[u8], start: usize) -> Option<usize> {
        let mut rest = code.get(start..)?.iter();
        Some(start + rest.position(|&byte| self.0[usize::from(byte)])?)
    }
}
