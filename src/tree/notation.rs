//! Linear trees as text.

use super::alphabet::Alphabet;
use super::linear::LinearTree;
use super::symbol::{Label, Sort};

impl Alphabet {
    /// A label as people read it: kinds and names bare, tokens and strings quoted.
    pub fn display(&self, label: Label) -> String {
        let text = self.text(label);
        match label.sort() {
            Sort::Kind | Sort::Word => text.to_owned(),
            Sort::Token => format!("'{text}'"),
            Sort::Text => format!("{text:?}"),
        }
    }
}

impl LinearTree {
    /// The prefix ranked bar notation: `call/2 f/0 ↑0 arguments/0 ↑0 ↑2`.
    pub fn notation(&self, alphabet: &Alphabet) -> String {
        let mut words = Vec::with_capacity(self.symbols().len());
        for symbol in self.symbols() {
            let rank = symbol.rank;
            if symbol.is_bar() {
                words.push(format!("↑{rank}"));
            } else {
                words.push(format!("{}/{rank}", alphabet.display(symbol.label)));
            }
        }
        words.join(" ")
    }
}
