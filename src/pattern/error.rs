//! Why a snippet is no pattern. Every such error is worded here.

use std::ops::Range;

use super::holes::{WrittenHole, all_dollars_are_holes, written_holes};
use crate::language::{Language, Lexicon};
use crate::limit::{ADVICE, NEAR_PATTERN_DEPTH, PATTERN_BYTES};

pub const ELLIPSIS: &str = "...";

/// A pattern or a template that cannot be used.
///
/// ```
/// let error = arbogrep::Query::new(["f($X, $$$X)"], Default::default()).unwrap_err();
/// assert_eq!(&error.pattern()[error.range()], "$$$X");
/// assert!(error.help().contains("Rename"));
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct PatternError {
    pub(super) kind: PatternErrorKind,
    pub(crate) message: String,
    pub(crate) pattern: String,
    pub(crate) range: Range<usize>,
    /// What to say of the bytes in `range`.
    pub(crate) label: String,
    pub(crate) help: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PatternErrorKind {
    Empty,
    TooLong,
    /// The snippet parses in no context of the language.
    Syntax(Language, LikelyCause),
    /// The snippet parses, but not as the kind of node that was asked for.
    WrongKind,
    /// The snippet parses, but has no node of the selector's kind.
    NothingSelected,
    /// The snippet breaks off before a body, and nothing may be free.
    NeedsBody,
    /// One name stands both for one node and for any number.
    NameClash,
    /// The snippet has only holes for any number of nodes.
    SaysNothing,
    TooManyPathHoles,
    /// A hole among adjacent strings is of a sort that cannot be matched there.
    HoleAmongStrings,
    TooDeepForNear,
    DistanceTooGreat,
    /// A template has a hole that its pattern lacks.
    UnknownHole,
    /// What was given as a template's import is none.
    NoImport,
}

/// A guess at why a snippet does not parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LikelyCause {
    /// A `...` was meant as a hole.
    Ellipsis,
    /// A dollar sign begins no hole.
    MalformedHole,
    /// A header or a statement breaks off before a closing brace.
    BreaksOff,
    Unknown,
}

impl PatternError {
    pub(crate) const HOLE_HINT: &str = "A hole is `$NAME` or `$$$NAME`, in upper case, digits and `_`, and stands for a whole name or node. --where NAME=REGEX tests a part of it.";
    pub(crate) const ELLIPSIS_HINT: &str = "`...` is not a hole here. Write `$$$` for any number of arguments, statements or other siblings.";
    const BODY_HINT: &str = "Only at the end of a pattern can a body or a `;` be left out. Write `{ $$$ }` or `;` here.";
    const GENERAL_HINT: &str = "A pattern is a piece of code, with `$X` for one node and `$$$` for any number. Check its brackets and quotes, and put it in single quotes so that the shell leaves `$` alone.";

    /// The pattern at fault.
    pub fn pattern(&self) -> &str {
        &self.pattern
    }

    /// The bytes of the pattern that are at fault.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What to do about it.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// Whether the fault lies in the syntax, so that another language might read the pattern.
    pub(crate) fn is_syntax(&self) -> bool {
        matches!(
            self.kind,
            PatternErrorKind::Syntax(..)
                | PatternErrorKind::WrongKind
                | PatternErrorKind::NeedsBody
        )
    }

    /// Whether a draft with this fault keeps the later contexts from being tried.
    pub(super) fn ends_search(&self) -> bool {
        matches!(
            self.kind,
            PatternErrorKind::NameClash
                | PatternErrorKind::SaysNothing
                | PatternErrorKind::TooManyPathHoles
        )
    }

    /// Whether the help is [`Self::ELLIPSIS_HINT`].
    pub(crate) fn suspects_ellipsis(&self) -> bool {
        matches!(
            self.kind,
            PatternErrorKind::Syntax(_, LikelyCause::Ellipsis)
        )
    }

    /// Rewords the error for a pattern that every language has failed on.
    pub(crate) fn in_every_language(mut self) -> Self {
        if let PatternErrorKind::Syntax(language, _) = self.kind {
            self.message =
                format!("the pattern parses in no language; it gets furthest as {language}");
        }
        self
    }
}

/// One constructor for each kind.
impl PatternError {
    pub(super) fn empty(snippet: &str) -> Self {
        Self {
            kind: PatternErrorKind::Empty,
            message: "the pattern is empty".to_owned(),
            pattern: snippet.to_owned(),
            range: 0..0,
            label: String::new(),
            help: "Write a piece of code, in single quotes: in double quotes the shell takes `$X` for a variable of its own.".to_owned(),
        }
    }

    /// The error leaves the snippet out, since it is too long to show.
    pub(super) fn too_long(bytes: usize) -> Self {
        Self {
            kind: PatternErrorKind::TooLong,
            message: format!("the pattern has {bytes} bytes, and the limit is {PATTERN_BYTES}"),
            pattern: String::new(),
            range: 0..0,
            label: String::new(),
            help: format!("Replace the parts that do not matter with `$$$`, or: {ADVICE}."),
        }
    }

    /// The snippet stops making sense at `offset`.
    pub(super) fn syntax(snippet: &str, language: Language, offset: usize) -> Self {
        let (range, label) = fault_at(snippet, offset, language.lexicon());
        let cause = likely_cause(snippet, &range, language.lexicon());
        let help = match cause {
            LikelyCause::Ellipsis => Self::ELLIPSIS_HINT,
            LikelyCause::MalformedHole => Self::HOLE_HINT,
            LikelyCause::BreaksOff => Self::BODY_HINT,
            LikelyCause::Unknown => Self::GENERAL_HINT,
        };
        Self {
            kind: PatternErrorKind::Syntax(language, cause),
            message: format!("the pattern does not parse as {language}"),
            pattern: snippet.to_owned(),
            range,
            label: label.to_owned(),
            help: help.to_owned(),
        }
    }

    pub(super) fn wrong_kind(snippet: &str, language: Language, wanted: &str, found: &str) -> Self {
        Self {
            kind: PatternErrorKind::WrongKind,
            message: format!("the pattern is no `{wanted}` in {language}"),
            pattern: snippet.to_owned(),
            range: 0..snippet.len(),
            label: format!("this reads as `{found}`"),
            help: "`arbo explain PATTERN FILE --tree` shows the kinds of node in a file."
                .to_owned(),
        }
    }

    pub(super) fn nothing_selected(snippet: &str, selector: &str) -> Self {
        Self {
            kind: PatternErrorKind::NothingSelected,
            message: format!("the context has no `{selector}`"),
            pattern: snippet.to_owned(),
            range: 0..snippet.len(),
            label: "nothing here has the selector's kind".to_owned(),
            help: "`arbo explain PATTERN` shows the nodes of a pattern.".to_owned(),
        }
    }

    pub(super) fn needs_body(snippet: &str) -> Self {
        Self {
            kind: PatternErrorKind::NeedsBody,
            message: "the pattern breaks off before a body".to_owned(),
            pattern: snippet.to_owned(),
            range: 0..snippet.len(),
            label: "this has none".to_owned(),
            help: "With --exact nothing is free. Write the body, with `$$$` for its contents."
                .to_owned(),
        }
    }

    pub(super) fn name_clash(snippet: &str, second_use: WrittenHole<'_>) -> Self {
        let name = second_use.name.unwrap_or_default();
        Self {
            kind: PatternErrorKind::NameClash,
            message: format!("the pattern has both `${name}` and `$$${name}`"),
            pattern: snippet.to_owned(),
            range: second_use.span.range(),
            label: "the second use".to_owned(),
            help: "One name stands for one node or for a run. Rename one of the two.".to_owned(),
        }
    }

    pub(super) fn says_nothing(snippet: &str) -> Self {
        Self {
            kind: PatternErrorKind::SaysNothing,
            message: "the pattern says nothing".to_owned(),
            pattern: snippet.to_owned(),
            range: 0..snippet.len(),
            label: "this stands for any number of anything".to_owned(),
            help: "Write `$X` to find every node, or put the hole into code, as in `f($$$ARGS)`."
                .to_owned(),
        }
    }

    pub(super) fn too_many_path_holes(snippet: &str, most: usize) -> Self {
        Self {
            kind: PatternErrorKind::TooManyPathHoles,
            message: format!("a path in the pattern has more than {most} `$$$`"),
            pattern: snippet.to_owned(),
            range: 0..snippet.len(),
            label: String::new(),
            help: "Write `$_` for a single segment.".to_owned(),
        }
    }

    pub(super) fn hole_among_strings(snippet: &str, hole: WrittenHole<'_>) -> Self {
        Self {
            kind: PatternErrorKind::HoleAmongStrings,
            message: "this hole cannot stand among adjacent strings".to_owned(),
            pattern: snippet.to_owned(),
            range: hole.span.range(),
            label: String::new(),
            help: "A pattern that takes adjacent strings apart can have one `$$$` there, no hole in their `{…}`, and no name twice. `\"$S\"` stands for all of them.".to_owned(),
        }
    }

    pub(super) fn too_deep_for_near(snippet: &str) -> Self {
        Self {
            kind: PatternErrorKind::TooDeepForNear,
            message: format!(
                "the pattern nests too deeply for a near match: the limit is {NEAR_PATTERN_DEPTH} levels"
            ),
            pattern: snippet.to_owned(),
            range: 0..0,
            label: String::new(),
            help: format!("Replace its innermost parts with holes, or: {ADVICE}."),
        }
    }

    /// `greatest` is the greatest distance that the snippet allows.
    pub(super) fn distance_too_great(snippet: &str, distance: u32, greatest: u32) -> Self {
        let help = if greatest == 0 {
            "Write more of the code around it, or search without --fuzzy.".to_owned()
        } else {
            format!("Use --fuzzy {greatest} or less, or write more of the code.")
        };
        Self {
            kind: PatternErrorKind::DistanceTooGreat,
            message: format!("with --fuzzy {distance} the pattern would match anything"),
            pattern: snippet.to_owned(),
            range: 0..snippet.len(),
            label: "that many edits can change all of this".to_owned(),
            help,
        }
    }

    /// The caller words this one, since only it knows the holes that the template may use.
    pub(crate) fn unknown_hole(
        template: &str,
        hole: Range<usize>,
        message: String,
        help: String,
    ) -> Self {
        Self {
            kind: PatternErrorKind::UnknownHole,
            message,
            pattern: template.to_owned(),
            range: hole,
            label: "unknown hole".to_owned(),
            help,
        }
    }

    pub(crate) fn no_import(written: &str, language: Language) -> Self {
        let example = &language.profile().rewrite.imports.example;
        Self {
            kind: PatternErrorKind::NoImport,
            message: format!("this is no import statement of {language}"),
            pattern: written.to_owned(),
            range: 0..written.len(),
            label: "no import".to_owned(),
            help: format!("Write the whole statement, as in `{example}`."),
        }
    }
}

/// The bytes of the token at `offset`, and what to say of them.
fn fault_at(snippet: &str, offset: usize, lexicon: &Lexicon) -> (Range<usize>, &'static str) {
    let rest = snippet.get(offset..).unwrap_or_default();
    let Some(first) = rest.chars().next() else {
        return (last_character(snippet), "the pattern ends too early");
    };
    if rest.starts_with(ELLIPSIS) {
        return (offset..offset + ELLIPSIS.len(), "this is not a hole");
    }
    let is_in_name = |c| lexicon.is_word_character(c) || c == '$';
    let length = if is_in_name(first) {
        rest.len() - rest.trim_start_matches(is_in_name).len()
    } else {
        first.len_utf8()
    };
    (offset..offset + length, "this does not fit here")
}

fn last_character(snippet: &str) -> Range<usize> {
    match snippet.trim_end().char_indices().next_back() {
        Some((start, last)) => start..start + last.len_utf8(),
        None => 0..0,
    }
}

fn likely_cause(snippet: &str, fault: &Range<usize>, lexicon: &Lexicon) -> LikelyCause {
    if has_bare_ellipsis(snippet) {
        return LikelyCause::Ellipsis;
    }
    let mut dollars = snippet.match_indices('$');
    let is_at_dollar = dollars.any(|(offset, _)| offset + 1 >= fault.start && offset < fault.end);
    // A capital after a dollar sign shows that a hole was meant, wherever the parser gave up.
    let holes = written_holes(snippet, lexicon);
    let mut capitals = snippet
        .match_indices('$')
        .filter(|&(offset, _)| snippet[offset + 1..].starts_with(char::is_uppercase));
    let has_glued_hole =
        capitals.any(|(offset, _)| !holes.iter().any(|hole| hole.span.range().contains(&offset)));
    if has_glued_hole || (is_at_dollar && !all_dollars_are_holes(snippet, lexicon)) {
        return LikelyCause::MalformedHole;
    }
    let (before, rest) = snippet.split_at_checked(fault.start).unwrap_or_default();
    if rest.starts_with('}') && before.contains('{') && before.trim_end().ends_with(')') {
        return LikelyCause::BreaksOff;
    }
    LikelyCause::Unknown
}

/// A `...` right after a name, a type or a quote is likely code or text, as in `String... names`.
fn has_bare_ellipsis(snippet: &str) -> bool {
    let may_own_it = |c: char| c.is_alphanumeric() || c == '>' || c == '"';
    let mut ellipses = snippet.match_indices(ELLIPSIS);
    ellipses.any(|(offset, _)| !snippet[..offset].ends_with(may_own_it))
}
