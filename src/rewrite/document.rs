//! The file that is being rewritten: its tokens, its habits, and its text with inner edits made.

use super::fragment::{BLANK, Fragment, indentation_of};
use crate::language::profile::Profile;
use crate::language::{Concrete, Node};
use crate::semantics::Imports;
use crate::source::Lines;
use crate::tree::Span;

/// The edit of one match.
#[derive(Clone, Debug)]
pub struct Change {
    pub request: usize,
    pub matched: Span,
    pub span: Span,
    pub text: Fragment,
    /// The text without the brackets that only its present place needs.
    pub bare: Option<Fragment>,
    /// The same for changes whose texts bind alike.
    pub root: &'static str,
}

/// The leaves of a text, with strings whole.
#[derive(Debug, Default)]
pub struct Leaves {
    pub tokens: Vec<Span>,
    pub comments: Vec<Span>,
    pub strings: Vec<Span>,
}

impl Leaves {
    pub fn of(concrete: &Concrete, code: &str) -> Self {
        let mut leaves = Self::default();
        for token in concrete.root().tokens() {
            leaves.tokens.push(token.span());
            leaves
                .strings
                .extend(token.is_string().then(|| token.span()));
        }
        let comments = concrete
            .root()
            .subtree()
            .filter(|node| node.is_trivia() && !node.text(code).starts_with('\\'));
        // A Rust doc comment includes its line end.
        leaves.comments.extend(comments.map(|node| Span {
            end: node.span().start + node.text(code).trim_end().len() as u32,
            ..node.span()
        }));
        leaves
    }
}

/// Those of some spans in order that lie within `outer`.
pub fn within(spans: &[Span], outer: Span) -> &[Span] {
    let later = &spans[spans.partition_point(|span| span.start < outer.start)..];
    &later[..later.partition_point(|span| span.end <= outer.end)]
}

/// The one of some spans in order that holds `inner`.
pub fn holding(spans: &[Span], inner: Span) -> Option<Span> {
    spans
        .get(spans.partition_point(|span| span.end < inner.end))
        .copied()
        .filter(|span| span.contains(inner))
}

pub struct Document<'a> {
    pub text: &'a str,
    /// The text as the parser saw it.
    pub code: &'a str,
    pub concrete: &'a Concrete,
    pub profile: &'static Profile,
    pub lines: Lines<'a>,
    pub leaves: Leaves,
    /// One level of indentation.
    pub unit: String,
    pub imports: Imports<'a>,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a str, code: &'a str, concrete: &'a Concrete) -> Self {
        let (lines, leaves) = (Lines::of(text), Leaves::of(concrete, code));
        let unit = indentation_unit(&lines, &leaves.tokens);
        Self {
            text,
            code,
            concrete,
            profile: concrete.language().profile(),
            lines,
            leaves,
            unit,
            imports: Imports::of(concrete, code),
        }
    }

    pub fn between(&self, start: u32, end: u32) -> &'a str {
        Span { start, end }.of(self.code)
    }

    pub fn indentation_at(&self, offset: u32) -> &'a str {
        indentation_of(self.lines.span(self.lines.line_at(offset)).of(self.text))
    }

    pub fn begins_line(&self, offset: u32) -> bool {
        let before = self.between(0, offset).trim_end_matches(BLANK);
        before.is_empty() || before.ends_with('\n')
    }

    pub fn ends_line(&self, offset: u32) -> bool {
        self.code[offset as usize..]
            .trim_start_matches(BLANK)
            .chars()
            .next()
            .is_none_or(|c| c == '\n' || c == '\r')
    }

    /// The end of the line at `offset`, or of the one before if it has none.
    pub fn line_end_at(&self, offset: u32) -> &'static str {
        let line = self.lines.line_at(offset);
        let ends = [line, line.saturating_sub(1)]
            .map(|line| &self.text[self.lines.span(line).end as usize..]);
        ends.iter()
            .find_map(|rest| {
                ["\r\n", "\n", "\r"]
                    .into_iter()
                    .find(|end| rest.starts_with(end))
            })
            .unwrap_or("\n")
    }

    pub fn token_before(&self, offset: u32) -> Option<Span> {
        self.leaves.tokens[..self
            .leaves
            .tokens
            .partition_point(|token| token.end <= offset)]
            .last()
            .copied()
    }

    pub fn token_after(&self, offset: u32) -> Option<Span> {
        self.leaves
            .tokens
            .get(
                self.leaves
                    .tokens
                    .partition_point(|token| token.start < offset),
            )
            .copied()
    }

    /// The span without the comments at its end, which belong to a Python block but not to its code.
    pub fn code_of(&self, span: Span) -> Span {
        match holding(&self.leaves.strings, span) {
            Some(_) => span,
            None => self
                .token_before(span.end)
                .filter(|last| last.end > span.start)
                .map_or(span, |last| span.to(last)),
        }
    }

    pub fn is_line_comment(&self, comment: Span) -> bool {
        !comment.of(self.code).starts_with("/*")
    }

    /// The outermost node with exactly this span, below any block.
    pub fn node_at(&self, span: Span) -> Option<Node<'a>> {
        self.concrete
            .around(span)
            .into_iter()
            .find(|node| node.span() == span && !self.is_bare_block(*node))
    }

    pub fn label_of(&self, node: Node<'_>) -> &'static str {
        self.concrete.language().label_of(node.kind())
    }

    pub fn is_block(&self, node: Node<'_>) -> bool {
        self.profile.pattern.is_block(self.label_of(node)) || self.is_case_group(node)
    }

    pub fn is_case_group(&self, node: Node<'_>) -> bool {
        self.profile
            .rewrite
            .case_groups
            .iter()
            .any(|kind| kind == node.kind())
    }

    /// A block with no braces of its own.
    pub fn is_bare_block(&self, node: Node<'_>) -> bool {
        node.parent().is_none() || (self.profile.outline.is_indented() && self.is_block(node))
    }

    /// The text of `span`, with those of the changes made whose matches lie in it.
    pub fn render(&self, span: Span, changes: &[Change]) -> Fragment {
        let (mut fragment, mut copied) = (Fragment::default(), span.start);
        let later = &changes[changes.partition_point(|change| change.matched.start < span.start)..];
        for change in later
            .iter()
            .take_while(|change| change.matched.end <= span.end)
        {
            self.copy(
                Span {
                    start: copied,
                    end: change.span.start.max(copied),
                },
                &mut fragment,
            );
            fragment.append(
                change
                    .bare
                    .as_ref()
                    .filter(|_| change.matched == span)
                    .unwrap_or(&change.text),
            );
            copied = change.span.end.clamp(copied, span.end);
        }
        self.copy(
            Span {
                start: copied,
                end: span.end,
            },
            &mut fragment,
        );
        fragment
    }

    fn copy(&self, span: Span, into: &mut Fragment) {
        let strings = &self.leaves.strings;
        let mut copied = span.start;
        for string in strings[strings.partition_point(|string| string.end <= span.start)..]
            .iter()
            .take_while(|string| string.start < span.end)
        {
            let inside = Span {
                start: string.start.max(copied),
                end: string.end.min(span.end),
            };
            into.push(
                Span {
                    start: copied,
                    end: inside.start,
                }
                .of(self.text),
            );
            into.push_fixed(inside.of(self.text));
            copied = inside.end;
        }
        into.push(
            Span {
                start: copied,
                end: span.end,
            }
            .of(self.text),
        );
    }
}

/// The commonest step from a line that opens a block to the next line of code.
fn indentation_unit(lines: &Lines<'_>, tokens: &[Span]) -> String {
    const ENOUGH: usize = 200;
    let text = lines.text();
    let indentation = |token: Span| indentation_of(lines.span(lines.line_at(token.start)).of(text));
    let opens_block = |pair: &&[Span]| {
        matches!(pair[0].of(text), "{" | ":")
            && Span {
                start: pair[0].end,
                end: pair[1].start,
            }
            .of(text)
            .contains(['\n', '\r'])
    };
    let steps = tokens
        .windows(2)
        .filter(opens_block)
        .filter_map(|pair| indentation(pair[1]).strip_prefix(indentation(pair[0])));
    let steps: Vec<_> = steps.filter(|step| !step.is_empty()).take(ENOUGH).collect();
    let commonest = steps
        .iter()
        .rev()
        .max_by_key(|step| steps.iter().filter(|other| other == step).count());
    commonest.map_or("    ", |step| step).to_owned()
}
