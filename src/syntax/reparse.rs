//! Parsing a text again after an edit, for an editor.

use tree_sitter::{InputEdit, Point, Tree};

use super::correction::{self, Attempt};
use super::timeout::{self, NoTree, OnError};
use super::trees::Syntax;
use crate::language::{Concrete, Language};

/// Remembers the last version of one text.
pub struct Reparser {
    parser: tree_sitter::Parser,
    /// The text as it is written.
    written: Option<Version>,
    /// The text as the dialect masked it, where the parser misreads it.
    masked: Option<Version>,
}

struct Version {
    code: String,
    tree: Tree,
}

impl Reparser {
    pub fn new(language: Language) -> Self {
        Self {
            parser: timeout::new_parser(language),
            written: None,
            masked: None,
        }
    }

    /// Fills in the concrete tree and returns true, unless the text has errors. Recovery from those
    /// depends on the earlier versions, so only a fresh parse gives the tree that a scan would.
    pub fn parse_cleanly(&mut self, code: &str, syntax: &mut Syntax) -> bool {
        let concrete = &mut syntax.concrete;
        if !concrete.language().dialect().can_be_parsed(code) {
            return false;
        }
        let parsed = correction::parse(code, concrete, &mut |attempt, text, concrete| {
            let latest = match attempt {
                Attempt::AsWritten => &mut self.written,
                Attempt::Masked => &mut self.masked,
            };
            reparse(&mut self.parser, latest, text, concrete)
        });
        parsed.is_ok() && !concrete.has_errors
    }
}

/// Parses `code` as an edit of `latest`, which it then replaces. A syntax error counts as no tree.
fn reparse(
    parser: &mut tree_sitter::Parser,
    latest: &mut Option<Version>,
    code: &str,
    concrete: &mut Concrete,
) -> Result<(), NoTree> {
    let old_tree = latest.take().map(|mut old| {
        let edit = difference(old.code.as_bytes(), code.as_bytes());
        old.tree.edit(&edit);
        old.tree
    });
    let tree = timeout::parse(parser, code, old_tree.as_ref(), OnError::Recover)?;
    let code = code.to_owned();
    let root = latest.insert(Version { code, tree }).tree.root_node();
    if root.has_error() {
        return Err(NoTree);
    }
    concrete.replace(root);
    Ok(())
}

/// One edit that covers all that differs.
fn difference(old: &[u8], new: &[u8]) -> InputEdit {
    let are_equal = |(one, other): &(&u8, &u8)| one == other;
    let start = old.iter().zip(new).take_while(are_equal).count();
    let backward = old[start..].iter().rev().zip(new[start..].iter().rev());
    let same_end = backward.take_while(are_equal).count();
    let old_end = old.len() - same_end;
    let new_end = new.len() - same_end;
    InputEdit {
        start_byte: start,
        old_end_byte: old_end,
        new_end_byte: new_end,
        start_position: point_after(&old[..start]),
        old_end_position: point_after(&old[..old_end]),
        new_end_position: point_after(&new[..new_end]),
    }
}

fn point_after(text: &[u8]) -> Point {
    let line_start = memchr::memrchr(b'\n', text).map_or(0, |end| end + 1);
    Point {
        row: memchr::memchr_iter(b'\n', text).count(),
        column: text.len() - line_start,
    }
}
