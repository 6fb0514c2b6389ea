//! The file that is being rewritten, as it is before any edit.

use super::leaves::{Leaves, holding, within};
use super::new_code::{BLANK, LINE_ENDS, indentation_of};
use crate::language::profile::Profile;
use crate::language::{Concrete, Lexicon, Node, RewriteDialect, Role};
use crate::rewrite::refusal::Refusal;
use crate::semantics::Imports;
use crate::source::{Lines, Source};
use crate::tree::Span;

pub struct OriginalFile<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    /// The text as the parser saw it. Its offsets are those of `text`.
    pub code: &'a str,
    pub concrete: &'a Concrete,
    pub profile: &'static Profile,
    pub lexicon: &'static Lexicon,
    pub dialect: &'static dyn RewriteDialect,
    pub lines: Lines<'a>,
    pub leaves: Leaves,
    /// One level of indentation, in the file's own style.
    pub indentation_unit: &'a str,
    pub imports: Imports<'a>,
}

impl<'a> OriginalFile<'a> {
    pub fn new(source: &'a Source, code: &'a str, concrete: &'a Concrete) -> Self {
        let language = concrete.language();
        let profile = language.profile();
        let lines = Lines::of(source.text());
        let leaves = Leaves::of(concrete, code);
        Self {
            source,
            text: source.text(),
            code,
            concrete,
            profile,
            lexicon: &profile.lexicon,
            dialect: language.dialect().rewriting(),
            indentation_unit: indentation_unit(&lines, &leaves.tokens, profile),
            lines,
            leaves,
            imports: Imports::of(concrete, code),
        }
    }
}

/// Text and lines.
impl<'a> OriginalFile<'a> {
    pub fn between(&self, start: u32, end: u32) -> &'a str {
        Span { start, end }.of(self.code)
    }

    pub fn check_encoding(&self, new_text: &str) -> Result<(), Refusal> {
        match self.source.encode(new_text) {
            Some(_) => Ok(()),
            None => Err(Refusal::Encoding(self.source.encoding_name())),
        }
    }

    /// The indentation of the line that holds `offset`.
    pub fn indentation_at(&self, offset: u32) -> &'a str {
        line_indentation(&self.lines, offset)
    }

    /// Where the blanks that end at `offset` begin.
    pub fn skip_blanks_backward(&self, offset: u32) -> u32 {
        self.between(0, offset).trim_end_matches(BLANK).len() as u32
    }

    /// The code after `offset` and the blanks there.
    pub fn after_blanks(&self, offset: u32) -> &'a str {
        self.code[offset as usize..].trim_start_matches(BLANK)
    }

    pub fn begins_line(&self, offset: u32) -> bool {
        let before = self.between(0, offset).trim_end_matches(BLANK);
        before.is_empty() || before.ends_with('\n')
    }

    /// Whether the line of `offset` is joined to the one before, and has no code before `offset`.
    pub fn continues_line(&self, offset: u32) -> bool {
        let start = self.token_before(offset).map_or(0, |last| last.end);
        let gap = self.between(start, offset).trim();
        let mark = self.profile.rewrite.line_continuation;
        mark.is_some_and(|mark| gap.starts_with(mark) && gap.ends_with(mark))
    }

    pub fn ends_line(&self, offset: u32) -> bool {
        let rest = self.after_blanks(offset);
        rest.is_empty() || rest.starts_with(LINE_ENDS)
    }
}

/// Tokens and comments.
impl<'a> OriginalFile<'a> {
    pub fn token_before(&self, offset: u32) -> Option<Span> {
        let tokens = &self.leaves.tokens;
        let ended = tokens.partition_point(|token| token.end <= offset);
        tokens[..ended].last().copied()
    }

    pub fn token_after(&self, offset: u32) -> Option<Span> {
        let tokens = &self.leaves.tokens;
        let next = tokens.partition_point(|token| token.start < offset);
        tokens.get(next).copied()
    }

    /// The text of a token, which is empty if there is none.
    pub fn token_text(&self, token: Option<Span>) -> &'a str {
        token.map_or("", |token| token.of(self.code))
    }

    pub fn tokens_in(&self, span: Span) -> &[Span] {
        within(&self.leaves.tokens, span)
    }

    pub fn comments_in(&self, span: Span) -> &[Span] {
        within(&self.leaves.comments, span)
    }

    /// The comments between some code and the token before it.
    pub fn comments_before(&self, code: Span) -> &[Span] {
        let start = self.token_before(code.start).map_or(0, |last| last.end);
        self.comments_in(Span {
            start,
            end: code.start,
        })
    }

    pub fn doc_comments_before(&self, code: Span) -> impl Iterator<Item = Span> {
        let comments = self.comments_before(code).iter().copied();
        comments.filter(|comment| self.lexicon.begins_doc_comment(comment.of(self.code)))
    }

    pub fn is_line_comment(&self, comment: Span) -> bool {
        !self.lexicon.begins_block_comment(comment.of(self.code))
    }

    /// The span without the comments at its end. Those belong to the node of an indented block,
    /// but not to its code.
    pub fn code_of(&self, span: Span) -> Span {
        // The content of a string, or of several adjacent ones, ends before a quote.
        let around_end = Span {
            start: span.end.saturating_sub(1),
            end: span.end + 1,
        };
        if holding(&self.leaves.strings, around_end).is_some() {
            return span;
        }
        match self.token_before(span.end) {
            Some(last) if last.end > span.start => span.to(last),
            _ => span,
        }
    }
}

/// Nodes.
impl<'a> OriginalFile<'a> {
    /// The outermost node with exactly this span, other than a bare block.
    pub fn node_at(&self, span: Span) -> Option<Node<'a>> {
        let mut around = self.concrete.around(span).into_iter();
        around.find(|&node| node.span() == span && !self.is_bare_block(node))
    }

    /// The node of which the span is one child or several.
    pub fn container_of(&self, span: Span) -> Node<'a> {
        let holds_more =
            |&node: &Node<'_>| self.code_of(node.span()) != span || self.is_bare_block(node);
        let mut around = self.concrete.around(span).into_iter();
        around.rfind(holds_more).unwrap_or(self.concrete.root())
    }

    /// Whether the span is a clause for which the parser has no node, as with Java's `else`.
    pub fn is_loose_clause(&self, span: Span) -> bool {
        let continuations = &self.profile.outline.continuations;
        let code = span.of(self.code).as_bytes();
        self.lexicon.begins_with_any(code, continuations)
            && self.node_at(span).is_none()
            && self
                .concrete
                .around(span)
                .last()
                .is_some_and(|outer| !self.is_block(*outer))
    }

    pub fn label_of(&self, node: Node<'_>) -> &'static str {
        self.concrete.language().label_of(node.kind())
    }

    pub fn is_block(&self, node: Node<'_>) -> bool {
        self.profile.pattern.is_block(self.label_of(node)) || node.has_role(Role::CaseGroup)
    }

    /// Whether the node is a block with no brackets of its own. The whole file is one.
    pub fn is_bare_block(&self, node: Node<'_>) -> bool {
        node.parent().is_none() || node.has_role(Role::IndentedBlock)
    }

    pub fn is_tuple(&self, node: Node<'_>) -> bool {
        self.profile
            .roles
            .includes(Role::Tuple, self.label_of(node))
    }

    /// The code of the match, with its terminator if the two are a whole statement.
    pub fn widen_to_statement(&self, matched: Span) -> Span {
        let span = self.code_of(matched);
        let mut around = self.concrete.around(span).into_iter();
        let Some(statement) = around.rfind(|node| node.has_role(Role::ExpressionStatement)) else {
            return span;
        };
        let statement = self.code_of(statement.span());
        let rest = self.tokens_in(Span {
            start: span.end,
            end: statement.end,
        });
        let is_terminator = |token: &Span| token.of(self.code) == ";";
        if statement.start == span.start && rest.iter().all(is_terminator) {
            statement
        } else {
            span
        }
    }

    /// An attribute or a decorator that ends before `offset` and belongs to the match.
    pub fn attribute_before(&self, matched: Span, offset: u32) -> Option<Span> {
        let code = matched.of(self.code);
        let exceptions = &self.profile.rewrite.never_attributed;
        if exceptions.iter().any(|start| code.starts_with(start)) {
            return None;
        }
        let previous = self.token_before(offset)?;
        for node in self.concrete.around(previous) {
            let span = node.span();
            if node.has_role(Role::Attribute) && span.end <= matched.end && !span.contains(matched)
            {
                return Some(span);
            }
        }
        None
    }
}

fn line_indentation<'t>(lines: &Lines<'t>, offset: u32) -> &'t str {
    let line = lines.span(lines.line_at(offset));
    indentation_of(line.of(lines.text()))
}

/// The commonest step from a line that opens a block to the next line of code.
fn indentation_unit<'t>(lines: &Lines<'t>, tokens: &[Span], profile: &Profile) -> &'t str {
    const ENOUGH_STEPS: usize = 200;
    const DEFAULT_UNIT: &str = "    ";
    let text = lines.text();
    let openers = &profile.rewrite.indent_after;
    let mut steps = Vec::new();
    for (token, next) in tokens.iter().zip(tokens.iter().skip(1)) {
        let is_opener = openers.iter().any(|opener| opener == token.of(text));
        let gap = Span {
            start: token.end,
            end: next.start,
        };
        if !is_opener || !gap.of(text).contains(LINE_ENDS) {
            continue;
        }
        let outer = line_indentation(lines, token.start);
        let inner = line_indentation(lines, next.start);
        let step = inner.strip_prefix(outer).unwrap_or_default();
        if !step.is_empty() {
            steps.push(step);
        }
        if steps.len() == ENOUGH_STEPS {
            break;
        }
    }
    let count = |step: &&str| steps.iter().filter(|&other| other == step).count();
    // The steps are reversed so that the earliest wins a tie.
    let commonest = steps.iter().copied().rev().max_by_key(count);
    commonest.unwrap_or(DEFAULT_UNIT)
}
