//! What a snippet is understood to mean.

use std::borrow::Cow;
use std::sync::Arc;

use super::adjacent::StringPart;
use super::part::{Freedom, Part};
use super::requirement::Requirement;
use crate::language::Language;
use crate::tree::{Alphabet, HoleId, Label, Span, TermId, TreePattern};

/// Every reading of some patterns of one language.
#[derive(Clone, Debug)]
pub struct Readings {
    pub language: Language,
    pub alphabet: Arc<Alphabet>,
    pub readings: Arc<[Reading]>,
    /// By reading, the index of its pattern.
    pub owners: Vec<usize>,
}

/// One way to understand a snippet.
#[derive(Clone, Debug)]
pub struct Reading {
    pub pattern: TreePattern,
    /// By `HoleId`.
    pub holes: Vec<Hole>,
    pub snippet: String,
    /// The `$$$` that stand in paths.
    pub path_holes: Vec<PathHole>,
    /// By `GuardId`.
    pub guards: Vec<Guard>,
    /// By `PartId`.
    pub parts: Vec<Part>,
    pub requirement: Requirement,
    /// The name of the context that it parsed in.
    pub context: &'static str,
    /// The kind of its root, or of the first node of its run.
    pub kind: &'static str,
    /// The nodes that the snippet writes out, in prefix order.
    pub stated_nodes: Vec<StatedNode>,
    /// Whether a macro call may stand below the root, where no filter on a call's own text applies.
    pub has_inner_macro: bool,
    /// Whether a `...` is taken as code, though it may have been meant as a hole.
    pub has_ellipsis: bool,
    /// Whether a name with a dollar sign, such as `$x`, is taken as it stands.
    pub has_dollar_name: bool,
    /// Whether the snippet has a comment, which is ignored.
    pub has_comment: bool,
    pub is_loose: bool,
    /// Whether the code of a hole is compared with other code.
    pub compares_code: bool,
    /// The loose reading of the same draft, until the reader puts it among the others.
    pub(super) looser: Option<Box<Reading>>,
}

/// A hole of a reading, however often it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hole {
    /// It is empty for `$_` and `$$$`.
    pub name: String,
    pub is_many: bool,
}

/// The segments of a path are no siblings, so each that a `$$$` stands for is bound to its own hole.
#[derive(Clone, Debug)]
pub struct PathHole {
    /// The hole that the user wrote. It is bound to the last segment.
    pub written: HoleId,
    /// Those of the segments before that, from right to left.
    pub earlier: Vec<HoleId>,
}

/// A node of the snippet.
#[derive(Clone, Debug)]
pub struct StatedNode {
    pub depth: usize,
    pub label: Label,
    pub is_hole: bool,
    /// Its bytes in the snippet.
    pub span: Span,
    pub term: TermId,
}

/// What must hold of a node besides its shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guard {
    /// The node is a name that the file's imports resolve to this path.
    Resolves { path: Vec<String>, is_callee: bool },
    /// The node is a name that the file imports from this path: by name, or else perhaps by a wildcard.
    ImportedFrom {
        path: Vec<String>,
        is_callee: bool,
        through_wildcards: bool,
    },
    /// The node is a name, or a path with this label that begins with one.
    NamePath(Label),
    /// The node has one of these labels.
    Labelled(Vec<Label>),
    /// The node has another label than this.
    NotLabelled(Label),
    /// The node is a string that begins with this prefix and these quotes.
    Quoted(String),
    /// The node has this kind.
    Is(&'static str),
    /// The node has none of the kinds that the profile sets apart.
    NotApart,
    /// The node is a token with one operand after it.
    Operator,
    /// The node is adjacent strings that fit these parts. The hole is bound to it.
    Adjacent(HoleId, Vec<StringPart>),
}

impl Guard {
    /// The qualified name about which it asks the file's imports.
    pub fn imported_path(&self) -> Option<&[String]> {
        match self {
            Self::Resolves { path, .. } | Self::ImportedFrom { path, .. } => Some(path),
            _ => None,
        }
    }
}

impl Reading {
    /// Keeps the loose reading of the same draft, unless it means the same.
    pub(super) fn set_looser(&mut self, mut looser: Self) {
        if looser.pattern == self.pattern && looser.guards == self.guards {
            return;
        }
        for part in &mut looser.parts {
            if part.freedom.is_none() && !self.parts.contains(part) {
                part.freedom = Some(Freedom::Detail);
            }
        }
        self.looser = Some(Box::new(looser));
    }

    /// The pattern for the files that import no member of its paths. There a name by itself never
    /// stands for `a.$X`, so the engines need not stop at every name.
    pub fn usual_pattern(&self) -> Cow<'_, TreePattern> {
        let is_for_member = |guard: &Guard| matches!(guard, Guard::ImportedFrom { .. });
        if !self.guards.iter().any(is_for_member) {
            return Cow::Borrowed(&self.pattern);
        }
        Cow::Owned(
            self.pattern
                .without_guarded(|guard| is_for_member(&self.guards[guard.0])),
        )
    }
}
