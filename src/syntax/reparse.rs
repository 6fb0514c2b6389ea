//! Parsing a text again after an edit, for an editor.

use tree_sitter::{InputEdit, Point, Tree};

use super::parser::{NoTree, mend, new_parser};
use super::{Syntax, timeout};
use crate::language::Language;

/// Remembers the last version of one text.
pub struct Reparser {
    parser: tree_sitter::Parser,
    /// As it is written, and as it is masked where the parser misreads it.
    versions: [Option<(String, Tree)>; 2],
}

impl Reparser {
    pub fn new(language: Language) -> Self {
        Self {
            parser: new_parser(language),
            versions: [None, None],
        }
    }

    /// Fills in the concrete tree, unless the text has errors. Recovery from those depends on the
    /// earlier versions, so only a fresh parse gives the tree that a scan of the file would.
    pub fn parse_cleanly(&mut self, code: &str, syntax: &mut Syntax) -> bool {
        syntax.language().dialect().can_be_parsed(code)
            && self.parse(0, code, syntax).is_ok()
            && mend(code, syntax, |masked, syntax| self.parse(1, masked, syntax)).is_ok()
    }

    fn parse(&mut self, version: usize, code: &str, syntax: &mut Syntax) -> Result<(), NoTree> {
        let old = self.versions[version].take().map(|(old_code, mut tree)| {
            tree.edit(&difference(old_code.as_bytes(), code.as_bytes()));
            tree
        });
        let tree = timeout::parse(&mut self.parser, code, old.as_ref(), false).ok_or(NoTree)?;
        let root = self.versions[version]
            .insert((code.to_owned(), tree))
            .1
            .root_node();
        (!root.has_error())
            .then(|| syntax.concrete.replace(root))
            .ok_or(NoTree)
    }
}

/// One edit that covers all that differs.
fn difference(old: &[u8], new: &[u8]) -> InputEdit {
    let start = old
        .iter()
        .zip(new)
        .take_while(|(one, other)| one == other)
        .count();
    let same_end = old[start..]
        .iter()
        .rev()
        .zip(new[start..].iter().rev())
        .take_while(|(one, other)| one == other)
        .count();
    let point = |before: &[u8]| Point {
        row: memchr::memchr_iter(b'\n', before).count(),
        column: before.len() - memchr::memrchr(b'\n', before).map_or(0, |end| end + 1),
    };
    InputEdit {
        start_byte: start,
        old_end_byte: old.len() - same_end,
        new_end_byte: new.len() - same_end,
        start_position: point(&old[..start]),
        old_end_position: point(&old[..old.len() - same_end]),
        new_end_position: point(&new[..new.len() - same_end]),
    }
}
