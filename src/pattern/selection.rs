//! Patterns that choose nodes by what they are: a role, a kind, or the text of a comment.
//!
//! Comments and most kinds are not in the linear tree, so these are looked for in the concrete one.

use std::fmt;

use regex::Regex;

use super::holes::written_holes;
use super::requirement::Requirement;
use crate::language::{Language, Lexeme, Lexicon, Node, Role};

#[derive(Clone, Debug)]
pub enum Selection {
    Role(Role),
    AnyString,
    Test,
    Kind(&'static str),
    Comment(CommentPattern),
}

#[derive(Clone, Debug)]
pub struct CommentPattern {
    whole: Regex,
    /// Finds its words in a longer comment of any sort.
    part: Regex,
    longest_word: String,
}

impl Selection {
    /// The roles that users can name.
    pub const ROLES: [(&str, Self); 8] = [
        (":loop", Self::Role(Role::Loop)),
        (":function", Self::Role(Role::Function)),
        (":class", Self::Role(Role::Class)),
        (":call", Self::Role(Role::Call)),
        (":import", Self::Role(Role::Import)),
        (":comment", Self::Role(Role::Comment)),
        (":string", Self::AnyString),
        (":test", Self::Test),
    ];

    /// The selection, if the snippet is one in this language.
    pub fn read(snippet: &str, language: Language) -> Option<Self> {
        let snippet = snippet.trim();
        if let Some((_, role)) = Self::ROLES.into_iter().find(|(name, _)| *name == snippet) {
            return Some(role);
        }
        Some(match Self::name_in(snippet) {
            Some(name) => Self::Kind(language.kinds().find(|&kind| kind == name)?),
            None => Self::Comment(CommentPattern::read(snippet, language)?),
        })
    }

    /// The word after the colon, if the snippet has the form of a role or a kind.
    pub fn name_in(snippet: &str) -> Option<&str> {
        let name = snippet.trim().strip_prefix(':')?;
        let is_word = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        is_word.then_some(name)
    }

    pub fn selects(&self, node: Node<'_>, code: &str) -> bool {
        match self {
            Self::Role(role) => node.has_role(*role),
            Self::AnyString => {
                node.is_joined_string()
                    && !node
                        .parent()
                        .is_some_and(|outer| outer.has_role(Role::AdjacentStrings))
            }
            Self::Test => node.language().dialect().is_test(node, code),
            Self::Kind(kind) => node.is_named() && node.kind() == *kind,
            Self::Comment(comment) => {
                node.has_role(Role::Comment) && comment.whole.is_match(node.text(code))
            }
        }
    }

    /// Whether a loose search selects the node, if the usual one does not.
    pub fn selects_loosely(&self, node: Node<'_>, code: &str) -> bool {
        matches!(self, Self::Comment(comment) if node.has_role(Role::Comment) && comment.part.is_match(node.text(code)))
    }

    pub fn requirement(&self) -> Requirement {
        match self {
            Self::Comment(comment) if !comment.longest_word.is_empty() => {
                Requirement::any_text(vec![comment.longest_word.clone()])
            }
            _ => Requirement::default(),
        }
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Role(role) => write!(f, "every {}", format!("{role:?}").to_lowercase()),
            Self::AnyString => f.write_str("every string"),
            Self::Test => f.write_str("every test, and every group of tests"),
            Self::Kind(kind) => write!(f, "every node of the kind {kind}"),
            Self::Comment(_) => f.write_str("every comment with this text"),
        }
    }
}

impl CommentPattern {
    fn read(snippet: &str, language: Language) -> Option<Self> {
        let lexicon = language.lexicon();
        let mut foreign = language.profile().pattern.not_comments.iter();
        if !lexicon.begins_comment(snippet) || foreign.any(|start| snippet.starts_with(start)) {
            return None;
        }
        if lexicon.lexeme_at(snippet.as_bytes(), 0).ok()? != (Lexeme::Comment, snippet.len()) {
            return None;
        }
        let is_mark = |c| lexicon.comment_marks().any(|mark| mark.contains(c));
        let after_opening = snippet.trim_start_matches(is_mark);
        let mut text = after_opening;
        if lexicon.begins_block_comment(snippet) {
            text = text.trim_end_matches(is_mark);
        }
        let opening = regex::escape(&snippet[..snippet.len() - after_opening.len()]);
        let closing = regex::escape(&after_opening[text.len()..]);
        let (regex, longest_word) = regex_of(text.trim(), lexicon);
        Some(Self {
            whole: Regex::new(&format!(r"(?s)\A{opening}\s*{regex}\s*{closing}\s*\z")).ok()?,
            part: Regex::new(&format!("(?s){regex}")).ok()?,
            longest_word: longest_word.to_owned(),
        })
    }
}

/// The regex for the text of a comment, and its longest stretch without white space or holes.
fn regex_of<'t>(text: &'t str, lexicon: &Lexicon) -> (String, &'t str) {
    let mut regex = String::new();
    let mut longest = "";
    let mut copied = 0;
    for hole in written_holes(text, lexicon)
        .into_iter()
        .map(Some)
        .chain([None])
    {
        let end = hole.map_or(text.len(), |hole| hole.span.start as usize);
        let words: Vec<_> = text[copied..end].split_whitespace().collect();
        longest = words
            .iter()
            .copied()
            .chain([longest])
            .max_by_key(|word| word.len())
            .unwrap_or_default();
        regex += &words
            .into_iter()
            .map(regex::escape)
            .collect::<Vec<_>>()
            .join(r"\s+");
        if let Some(hole) = hole {
            regex += if hole.is_many { ".*" } else { r"\s*\S+\s*" };
            copied = hole.span.end as usize;
        }
    }
    (regex, longest)
}
