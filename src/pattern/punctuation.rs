//! The tokens that stand between the elements of a list.

use crate::tree::{Alphabet, Label, Sort};

pub fn is_separator(token: &str) -> bool {
    matches!(token, "," | ";")
}

/// The label of the comma, in the lists that keep it.
pub fn separator(alphabet: &Alphabet) -> Option<Label> {
    alphabet.find(Sort::Token, ",")
}
