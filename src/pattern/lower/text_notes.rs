//! What lowering learns about the snippet's text: where a match may spell things differently.

use crate::language::profile::{NameProfile, Profile};
use crate::language::{Node, Role};
use crate::pattern::requirement::{Clause, needs_no_import};
use crate::tree::Span;

/// All offsets are those of the draft.
#[derive(Debug, Default)]
pub struct TextNotes {
    /// The tokens in these spans need not occur as they are written.
    pub waived: Vec<Span>,
    /// Code may come between the tokens before and after each of these offsets.
    pub gaps: Vec<u32>,
    /// The tokens that an import may give another name.
    pub renamable: Vec<Span>,
    /// The starts of the holes that repeat an earlier one, in order.
    pub echoes: Vec<u32>,
    /// What is required in place of the waived tokens.
    pub clauses: Vec<Clause>,
    /// A match may have the tokens in these spans inside more blocks, or fewer.
    pub floating: Vec<Span>,
    /// Whether a match may have some of the snippet's parts in another order.
    pub is_reordered: bool,
    /// Whether a match may have more parentheses.
    pub allows_parentheses: bool,
}

impl TextNotes {
    pub fn waive(&mut self, span: Span) {
        self.waived.push(span);
        self.gaps_around(span);
    }

    pub fn gap(&mut self, offset: u32) {
        self.gaps.push(offset);
    }

    pub fn gaps_around(&mut self, span: Span) {
        self.gaps.extend([span.start, span.end]);
    }

    pub fn float(&mut self, span: Span) {
        self.floating.push(span);
        self.gaps_around(span);
    }

    /// Waives the brackets among a node's own tokens.
    pub fn waive_brackets(&mut self, node: Node<'_>) {
        for token in node.children() {
            if matches!(token.kind(), "(" | ")" | "[" | "]" | "{" | "}" | ".") {
                self.waive(token.span());
            }
        }
    }

    /// A string has this value. Its longest word is then written out, unless an escape spells a
    /// letter by number, a backslash breaks the line, or the word goes on in an adjacent string.
    pub fn string_value(&mut self, value: &str, profile: &Profile) {
        let words = value.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let longest = words.max_by_key(|word| word.len()).unwrap_or_default();
        if longest.len() > 1 {
            let mut spellings = vec![longest.to_owned(), "\\".to_owned()];
            if !profile.roles.names(Role::AdjacentStrings).is_empty() {
                spellings.extend(profile.lexicon.strings.quotes.chars().map(String::from));
            }
            self.clauses.push(Clause::any_text(spellings));
        }
    }

    /// A qualified name stands at `span`. Each segment is there or in an import, except those of a
    /// package that needs none. The one at `last` is in place, unless an import renames it.
    pub fn qualified(&mut self, span: Span, path: &[String], last: Span, names: &NameProfile) {
        self.waive(Span {
            start: span.start,
            end: last.start,
        });
        if names.rename.is_some() {
            self.renamable.push(last);
        }
        for segment in path {
            if !needs_no_import(segment, names) {
                self.clauses.push(Clause {
                    file_wide: true,
                    ..Clause::of(vec![segment.clone()])
                });
            }
        }
    }

    /// Prepares the notes for searching by offset.
    pub fn sort(&mut self) {
        self.gaps.sort_unstable();
        self.waived.sort_unstable();
        self.renamable.sort_unstable();
    }

    /// How many gaps lie between two offsets or at one of them. The notes must be sorted.
    pub fn count_gaps(&self, start: u32, end: u32) -> usize {
        let earlier = self.gaps.partition_point(|&gap| gap < start);
        self.gaps[earlier..].partition_point(|&gap| gap <= end)
    }
}
