//! From a snippet to its readings, their tree patterns, and the text that a match requires.
//! This module knows nothing of files or output.

mod error;
mod fit;
mod holes;
mod layout;
mod lower;
mod matches;
mod near;
mod placement;
mod reader;
pub mod requirement;

pub use error::PatternError;
pub use holes::{Hole, is_word_character, marks};
pub use matches::{Capture, Match, in_order};
pub use near::{Difference, NearReading, separator};
pub use reader::{Reader, Readings};
pub use requirement::Requirement;

use crate::tree::{Label, Span, TermId, TreePattern};

/// How a snippet is to be read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode<'a> {
    /// Nothing is free, quotes count, and imports do not.
    pub exact: bool,
    /// The kind of node, or the name of the context, that the snippet is.
    pub kind: Option<&'a str>,
    /// The snippet is a template, so its root too has places around it.
    pub is_template: bool,
    /// Only the first node of this kind is the pattern, and the rest is its context.
    pub selector: Option<&'a str>,
    /// `$_NAME` captures nothing, as in ast-grep's rules.
    pub underscore_is_anonymous: bool,
}

/// One way to understand a snippet.
#[derive(Clone, Debug)]
pub struct Reading {
    pub pattern: TreePattern,
    /// By `HoleId`.
    pub holes: Vec<Hole>,
    pub snippet: String,
    /// By `GuardId`.
    pub guards: Vec<Guard>,
    /// By `PartId`.
    pub parts: Vec<Part>,
    pub requirement: Requirement,
    /// The name of the context that it parsed in.
    pub context: &'static str,
    /// The kind of its root, or of the first node of its run.
    pub kind: &'static str,
    /// What the snippet says, in prefix order.
    pub outline: Vec<Stated>,
    /// Whether a macro call stands below the root, where no filter on a call's own text applies.
    pub has_inner_macro: bool,
    pub has_ellipsis: bool,
    /// Whether a name with a dollar sign, such as `$x`, is taken as it stands.
    pub has_dollar_name: bool,
}

/// A node of the snippet.
#[derive(Clone, Debug)]
pub struct Stated {
    pub depth: usize,
    pub label: Label,
    pub is_hole: bool,
    pub span: Span,
    pub term: TermId,
}

/// What must hold of a node besides its shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guard {
    /// It is a name that the file's imports resolve to this path.
    Resolves {
        path: Vec<String>,
        is_callee: bool,
    },
    /// It is a string that begins with this prefix and these quotes.
    Quoted(String),
    Is(&'static str),
    /// It is none of the kinds that the profile sets apart.
    NotApart,
}

/// A place for code that the snippet leaves unsaid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// The label of the node that has the place.
    pub owner: String,
    /// The label that such code begins with, or one of the constants.
    pub takes: String,
    /// The node in the snippet that has the place, or that the owner would wrap.
    pub node: Span,
    /// Where in the snippet such code would be written.
    pub offset: u32,
    /// If the snippet states a list in any order that such code would join, the list's members.
    pub members: Vec<Span>,
}

impl Part {
    /// A body that no layout names.
    pub const BODY: &str = "body";
    /// The spelling that an import gives to the qualified name `node`.
    pub const SPELLING: &str = "spelling";
}
