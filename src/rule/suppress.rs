//! `arbo-ignore` comments.

use rustc_hash::FxHashMap;

use super::{Header, RuleSet, Violation};
use crate::language::{Concrete, Node};
use crate::pattern::Match;
use crate::rewrite::Edit;
use crate::source::Lines;
use crate::tree::Span;

pub const UNUSED_SUPPRESSION: &str = "unused-suppression";
const MARKERS: [&str; 2] = ["arbo-ignore", "ast-grep-ignore"];

#[derive(Debug)]
struct Comment<'t> {
    span: Span,
    /// Each id with whether it was used. One that is empty stands for all.
    ids: Vec<(&'t str, bool)>,
}

pub struct Suppressions<'t> {
    lines: Lines<'t>,
    comments: Vec<Comment<'t>>,
    /// By the line that they are about, or none for the whole file, the indices of comments.
    by_line: FxHashMap<Option<usize>, Vec<usize>>,
}

impl<'t> Suppressions<'t> {
    pub fn may_be_in(code: &str) -> bool {
        memchr::memmem::find_iter(code.as_bytes(), "-ignore").any(|end| {
            MARKERS
                .iter()
                .any(|marker| code[..end + "-ignore".len()].ends_with(marker))
        })
    }

    pub fn of(concrete: &Concrete, code: &'t str) -> Self {
        let (lines, tokens) = (
            Lines::of(code),
            concrete
                .root()
                .tokens()
                .map(|token| token.span())
                .collect::<Vec<_>>(),
        );
        let (mut comments, mut by_line) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for node in concrete.root().subtree().filter(|node| node.is_trivia()) {
            let Some(ids) = ids_in(node.text(code)) else {
                continue;
            };
            let span = Span {
                end: node.span().start + node.text(code).trim_end().len() as u32,
                ..node.span()
            };
            let (line, next) = (
                lines.line_at(span.start),
                tokens.partition_point(|token| token.start < span.start),
            );
            let follows_code = next
                .checked_sub(1)
                .is_some_and(|previous| lines.line_at(tokens[previous].end - 1) == line);
            let opens_file = line == 0
                && lines.count() > 1
                && lines.span(1).of(code).trim().is_empty()
                && tokens
                    .first()
                    .is_none_or(|first| lines.line_at(first.start) > 0);
            // A comment is a node too, which a rule may object to.
            let below = tokens
                .get(next)
                .map_or(line + 1, |token| lines.line_at(token.start));
            let targets = match (follows_code, opens_file) {
                (true, _) => vec![Some(line)],
                (_, true) => vec![None],
                _ => vec![Some(below), Some(below.min(lines.line_at(span.end) + 1))],
            };
            targets
                .into_iter()
                .for_each(|target| by_line.entry(target).or_default().push(comments.len()));
            comments.push(Comment {
                span,
                ids: ids.into_iter().map(|id| (id, false)).collect(),
            });
        }
        Self {
            lines,
            comments,
            by_line,
        }
    }

    pub fn suppresses(&mut self, violation: &Violation<'_>) -> bool {
        let mut is_suppressed = false;
        for index in [None, Some(self.lines.line_at(violation.found.span.start))]
            .iter()
            .filter_map(|line| self.by_line.get(line))
            .flatten()
        {
            for (_, is_used) in self.comments[*index]
                .ids
                .iter_mut()
                .filter(|(id, _)| id.is_empty() || *id == violation.rule.id)
            {
                (*is_used, is_suppressed) = (true, true);
            }
        }
        is_suppressed
    }

    /// When only some rules ran, a comment may be meant for one of the others.
    pub fn unused<'r>(
        &self,
        rule: &'r Header,
        rules: &RuleSet,
    ) -> impl Iterator<Item = Violation<'r>> {
        self.comments.iter().filter_map(move |comment| {
            let could_be_used =
                |id: &str| !rules.is_partial || rules.headers().any(|header| header.id == id);
            let unused: Vec<_> = comment
                .ids
                .iter()
                .filter(|(id, is_used)| !is_used && could_be_used(id))
                .map(|(id, _)| *id)
                .collect();
            let message = match unused[..] {
                [] => return None,
                [""] => rule.message.clone(),
                _ => format!(
                    "This comment suppresses no finding of `{}`.",
                    unused.join("` or `")
                ),
            };
            let found = Match::bare(comment.span);
            Some(Violation {
                rule,
                found,
                message,
                texts: Vec::new(),
                labels: Vec::new(),
                fix: None,
            })
        })
    }
}

/// The comment that suppresses just this rule on the violation's line: above it, or else at its end.
/// There is no such place inside a string or between continued lines.
pub fn comment_to_ignore(
    violation: &Violation<'_>,
    concrete: &Concrete,
    text: &str,
) -> Option<Edit> {
    let (id, lines) = (&violation.rule.id, Lines::of(text));
    let comment = format!(
        "{} {}: {id}",
        concrete.profile().lexicon.line_comment,
        MARKERS[0]
    );
    if id == UNUSED_SUPPRESSION || ids_in(&comment)? != [id] {
        return None;
    }
    let line = lines.span(lines.line_at(violation.found.span.start));
    let is_free = |offset: u32| {
        let is_inside = |node: Node<'_>| {
            (node.is_string() || node.is_trivia())
                && node.span().start < offset
                && offset < node.span().end
        };
        let before = &text[..offset as usize];
        !concrete
            .around(Span::empty_at(offset))
            .into_iter()
            .any(is_inside)
            && !before.trim_end_matches(['\r', '\n']).ends_with('\\')
    };
    let indentation = &line.of(text)[..line.of(text).len() - line.of(text).trim_start().len()];
    let line_end = ["\r\n", "\r"].into_iter().find(|end| {
        text.find(['\r', '\n'])
            .is_some_and(|first| text[first..].starts_with(end))
    });
    let above = Edit {
        span: Span::empty_at(line.start),
        text: format!("{indentation}{comment}{}", line_end.unwrap_or("\n")),
    };
    let behind = Edit {
        span: Span::empty_at(line.end),
        text: format!("  {comment}"),
    };
    [above, behind].into_iter().find(|edit| {
        is_free(edit.span.start) && !text[edit.span.start as usize..].starts_with('\u{feff}')
    })
}

/// The marker must begin the comment or follow another comment's sign, so that prose can mention it.
fn ids_in(comment: &str) -> Option<Vec<&str>> {
    let begins_remark = |start: usize| comment[..start].trim_end().ends_with(['#', '/', '*', '!']);
    let (start, marker) = MARKERS
        .iter()
        .flat_map(|marker| comment.match_indices(marker))
        .find(|&(start, _)| begins_remark(start))?;
    let rest = comment[start + marker.len()..]
        .lines()
        .next()
        .unwrap_or_default()
        .trim_end()
        .trim_end_matches("*/");
    let Some(list) = rest.trim_start().strip_prefix(':') else {
        return (rest.is_empty() || rest.starts_with(char::is_whitespace)).then(|| vec![""]);
    };
    // Whatever follows the last id is a reason.
    let mut ids = Vec::new();
    for item in list.split(',') {
        let mut words = item.split_whitespace();
        ids.extend(words.next());
        if words.next().is_some() {
            break;
        }
    }
    Some(if ids.is_empty() { vec![""] } else { ids })
}
