//! A bound on the depth of a text's tree, from its tokens alone.
//!
//! A node has at least one token that none of its children has. So a *stretch* of tokens between
//! two separators is no deeper than it is long, plus the depth of the deepest brackets in it.

use super::parser::StrictParser;
use crate::language::lexicon::{Literal, TokenClass, Tokens};
use crate::language::profile::Profile;

/// A parser passes through all its levels of precedence for each bracket.
const LEVELS_A_BRACKET: usize = 4;

/// What has been seen inside one pair of brackets.
#[derive(Default)]
struct Group {
    /// The depth of the deepest stretch that has ended.
    deepest: usize,
    /// The length of the present stretch.
    length: usize,
    /// The depth of the deepest brackets in the present stretch.
    inner: usize,
    goes_on_after_commas: bool,
}

impl Group {
    fn depth(&self) -> usize {
        self.deepest.max(self.length + self.inner)
    }

    fn end_stretch(&mut self) {
        *self = Self {
            deepest: self.depth(),
            ..Self::default()
        };
    }

    fn enclose(&mut self, inner: &Self) {
        self.inner = self.inner.max(inner.depth() + LEVELS_A_BRACKET);
    }
}

pub fn depth_bound(code: &str, profile: &'static Profile, parser: &dyn StrictParser) -> usize {
    let tokens = Tokens::of(code, 0..code.len(), &profile.lexicon);
    let mut outer = Vec::new();
    let mut group = Group::default();
    let mut widest_indentation = 0;
    for index in tokens.indices() {
        if outer.is_empty()
            && profile.rewrite.line_break_ends_statement
            && let Some(indentation) = indentation_of_statement(&tokens, index, profile)
        {
            widest_indentation = widest_indentation.max(indentation);
            group.end_stretch();
        }
        if follows_end_of_statement(&tokens, index, profile) {
            group.end_stretch();
        }
        group.length += weight(&tokens, index, profile);
        match tokens.text(index) {
            "(" | "[" | "{" => outer.push(std::mem::take(&mut group)),
            ")" | "]" | "}" => {
                if let Some(mut around) = outer.pop() {
                    around.enclose(&group);
                    group = around;
                }
            }
            "," if !group.goes_on_after_commas => group.end_stretch(),
            token => group.goes_on_after_commas |= parser.nests_across_commas(token),
        }
    }
    while let Some(mut around) = outer.pop() {
        around.enclose(&group);
        group = around;
    }
    group.depth() + widest_indentation + unread_length(&tokens)
}

/// The width of the indentation before a token that begins a logical line.
fn indentation_of_statement(tokens: &Tokens<'_>, index: usize, profile: &Profile) -> Option<usize> {
    let previous_end = tokens.span(index.checked_sub(1)?).end as usize;
    let gap = tokens
        .code
        .get(previous_end..tokens.span(index).start as usize)?;
    let (_, indentation) = gap.rsplit_once('\n')?;
    let continuation = profile.rewrite.line_continuation;
    let is_joined = continuation.is_some_and(|mark| tokens.before(index).starts_with(mark));
    (!is_joined).then_some(indentation.len())
}

fn follows_end_of_statement(tokens: &Tokens<'_>, index: usize, profile: &Profile) -> bool {
    match tokens.before(index) {
        ";" => true,
        "}" if profile.rewrite.braces_group_statements => {
            let mut continuations = profile.outline.continuations.iter();
            tokens.is(index, TokenClass::Word)
                && !continuations.any(|word| word == tokens.text(index))
        }
        _ => false,
    }
}

/// The code in a string is not split into tokens, so each of its signs counts as a bracket.
fn weight(tokens: &Tokens<'_>, index: usize, profile: &'static Profile) -> usize {
    let text = tokens.text(index);
    if !tokens.is(index, TokenClass::Literal) {
        return 1;
    }
    if !Literal::read(text, &profile.lexicon).interpolates() {
        return 1;
    }
    text.bytes()
        .filter(|byte| !byte.is_ascii_alphanumeric())
        .count()
}

/// The tokens break off in a text with many quotes that never end.
fn unread_length(tokens: &Tokens<'_>) -> usize {
    let last_token = tokens.span(tokens.indices().end.wrapping_sub(1));
    let last_comment = tokens.comments.last().copied().unwrap_or_default();
    let read = last_token.end.max(last_comment.end) as usize;
    tokens.code.get(read..).map_or(0, |rest| rest.trim().len())
}
