//! Reading `arbo-ignore` comments, and finding those that suppress nothing.

use rustc_hash::FxHashMap;

use super::header::Header;
use super::violation::Violation;
use crate::language::{Concrete, Language};
use crate::pattern::Match;
use crate::source::Lines;
use crate::tree::Span;

pub const UNUSED_SUPPRESSION: &str = "unused-suppression";

pub const OWN_MARKER: &str = "arbo-ignore";
const MARKERS: [&str; 2] = [OWN_MARKER, "ast-grep-ignore"];

/// What all markers end with, so that one search finds them.
const MARKER_ENDING: &str = "-ignore";

/// The id in a comment that names no rule, and so suppresses all.
const EVERY_RULE: &str = "";

/// The rule that reports a comment that suppresses nothing.
pub fn unused_suppression_rule() -> Header {
    let mut rule = Header::new(UNUSED_SUPPRESSION.to_owned(), Language::ALL.to_vec());
    rule.message = "This comment suppresses nothing.".to_owned();
    rule
}

/// The suppressing comments of one file.
pub struct Suppressions<'t> {
    lines: Lines<'t>,
    comments: Vec<SuppressingComment<'t>>,
    /// The indices of the comments, by what they are about.
    by_reach: FxHashMap<CommentReach, Vec<usize>>,
}

struct SuppressingComment<'t> {
    span: Span,
    rules: Vec<SuppressedRule<'t>>,
}

struct SuppressedRule<'t> {
    id: &'t str,
    is_used: bool,
}

/// What a comment is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CommentReach {
    File,
    Line(usize),
}

impl<'t> Suppressions<'t> {
    /// A quick look at the text, which misses no suppression.
    pub fn may_be_in(code: &str) -> bool {
        for start in memchr::memmem::find_iter(code.as_bytes(), MARKER_ENDING) {
            let so_far = &code[..start + MARKER_ENDING.len()];
            if MARKERS.iter().any(|marker| so_far.ends_with(marker)) {
                return true;
            }
        }
        false
    }

    pub fn of(concrete: &Concrete, code: &'t str) -> Self {
        let tokens: Vec<_> = concrete.root().tokens().map(|token| token.span()).collect();
        let mut suppressions = Self {
            lines: Lines::of(code),
            comments: Vec::new(),
            by_reach: FxHashMap::default(),
        };
        for node in concrete.root().subtree().filter(|node| node.is_trivia()) {
            let text = node.text(code);
            let Some(ids) = ids_in(text) else {
                continue;
            };
            let mut span = node.span();
            span.end = span.start + text.trim_end().len() as u32;
            suppressions.add(span, ids, &tokens);
        }
        suppressions
    }

    fn add(&mut self, span: Span, ids: Vec<&'t str>, tokens: &[Span]) {
        let index = self.comments.len();
        for reach in self.reaches_of(span, tokens) {
            self.by_reach.entry(reach).or_default().push(index);
        }
        let unused = |id| SuppressedRule { id, is_used: false };
        let rules = ids.into_iter().map(unused).collect();
        self.comments.push(SuppressingComment { span, rules });
    }

    /// A comment behind code is about its own line. One that opens the file, with a blank line below
    /// it, is about the file. Any other is about the next line of code.
    fn reaches_of(&self, comment: Span, tokens: &[Span]) -> Vec<CommentReach> {
        let lines = &self.lines;
        let line = lines.line_at(comment.start);
        let earlier = tokens.partition_point(|token| token.start < comment.start);
        let (before, after) = tokens.split_at(earlier);
        if let Some(previous) = before.last()
            && lines.line_at(previous.end - 1) == line
        {
            return vec![CommentReach::Line(line)];
        }
        if line == 0 && self.first_line_stands_apart(tokens) {
            return vec![CommentReach::File];
        }
        let next_code = match after.first() {
            Some(token) => lines.line_at(token.start),
            None => line + 1,
        };
        // The very next line may hold another comment, which a rule can object to as well.
        let next_line = next_code.min(lines.line_at(comment.end) + 1);
        vec![CommentReach::Line(next_code), CommentReach::Line(next_line)]
    }

    /// Whether the first line has no code, and the second is blank.
    fn first_line_stands_apart(&self, tokens: &[Span]) -> bool {
        let lines = &self.lines;
        let is_on_first_line = |token: &Span| lines.line_at(token.start) == 0;
        lines.count() > 1
            && lines.span(1).of(lines.text()).trim().is_empty()
            && !tokens.first().is_some_and(is_on_first_line)
    }

    /// Says whether a comment suppresses the violation, and marks every such comment as used.
    pub fn suppresses(&mut self, violation: &Violation<'_>) -> bool {
        let line = self.lines.line_at(violation.found.span.start);
        let mut is_suppressed = false;
        for reach in [CommentReach::File, CommentReach::Line(line)] {
            for &index in self.by_reach.get(&reach).into_iter().flatten() {
                is_suppressed |= self.comments[index].use_for(&violation.rule.id);
            }
        }
        is_suppressed
    }

    /// A violation of `rule` for each comment with an id that suppressed nothing. When only some rules
    /// ran, a comment may be meant for one of the others, so an id counts only if it `is_accounted_for`.
    pub fn unused<'r>(
        &self,
        rule: &'r Header,
        is_accounted_for: impl Fn(&str) -> bool,
    ) -> Vec<Violation<'r>> {
        let mut violations = Vec::new();
        for comment in &self.comments {
            let mut ids = Vec::new();
            for suppressed in &comment.rules {
                if !suppressed.is_used && is_accounted_for(suppressed.id) {
                    ids.push(suppressed.id);
                }
            }
            let message = match ids[..] {
                [] => continue,
                [EVERY_RULE] => rule.message.clone(),
                _ => format!(
                    "This comment suppresses no finding of `{}`.",
                    ids.join("` or `")
                ),
            };
            violations.push(Violation::plain(rule, Match::bare(comment.span), message));
        }
        violations
    }
}

impl SuppressingComment<'_> {
    /// Marks the ids that stand for this rule as used, and says whether there are any.
    fn use_for(&mut self, id: &str) -> bool {
        let mut is_named = false;
        for rule in &mut self.rules {
            if rule.id == EVERY_RULE || rule.id == id {
                rule.is_used = true;
                is_named = true;
            }
        }
        is_named
    }
}

/// The ids of the rules that a comment suppresses, unless it is an ordinary comment.
pub fn ids_in(comment: &str) -> Option<Vec<&str>> {
    let line = after_marker(comment)?.lines().next().unwrap_or_default();
    let rest = line.trim_end().trim_end_matches("*/");
    let Some(list) = rest.trim_start().strip_prefix(':') else {
        let is_whole_word = rest.is_empty() || rest.starts_with(char::is_whitespace);
        return is_whole_word.then(|| vec![EVERY_RULE]);
    };
    let mut ids = Vec::new();
    for item in list.split(',') {
        let mut words = item.split_whitespace();
        ids.extend(words.next());
        // A second word begins the reason, which may have commas of its own.
        if words.next().is_some() {
            break;
        }
    }
    if ids.is_empty() {
        ids.push(EVERY_RULE);
    }
    Some(ids)
}

/// The text after a comment's marker. The marker must directly follow a comment's sign, so that prose
/// can mention it.
fn after_marker(comment: &str) -> Option<&str> {
    for marker in MARKERS {
        for (start, _) in comment.match_indices(marker) {
            if comment[..start].trim_end().ends_with(['#', '/', '*', '!']) {
                return Some(&comment[start + marker.len()..]);
            }
        }
    }
    None
}
