//! Linear trees as text.

use super::{Alphabet, Label, LinearTree, Sort};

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
        let symbols = self.symbols().iter().map(|symbol| match symbol.is_bar() {
            true => format!("↑{}", symbol.rank),
            false => format!("{}/{}", alphabet.display(symbol.label), symbol.rank),
        });
        symbols.collect::<Vec<_>>().join(" ")
    }
}
