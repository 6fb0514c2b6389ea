//! Whether an `else` that the pattern left unsaid still means the same after the template's `if`.
//!
//! It does if the condition is the same. A condition in other words may be equal or not. It is
//! taken for equal if the template changes nothing else about the `if`, and adds no logic to it.

use super::words::words;
use crate::pattern::{Part, PartContent, Reading};
use crate::rewrite::template::Template;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// The words of a statement with a condition.
struct Branch<'t> {
    /// What stands between the keyword and the body, without brackets.
    condition: Vec<&'t str>,
    /// The body, without braces or terminators.
    body: Vec<&'t str>,
}

pub struct AlternativeMove<'a> {
    pub file: &'a OriginalFile<'a>,
    pub reading: &'a Reading,
    pub template: &'a Template,
    /// The statement of the pattern.
    pub from: Span,
    /// The statement of the template.
    pub to: Span,
}

impl AlternativeMove<'_> {
    /// `has_more_branches` is whether the template has more such statements than the pattern.
    pub fn keeps_meaning(&self, has_more_branches: bool) -> bool {
        let old_nodes = self.reading.stated_nodes.iter().map(|node| node.span);
        let old = self.branch(
            &self.reading.snippet,
            self.from,
            old_nodes,
            &self.reading.parts,
        );
        let new_nodes = self.template.outline.nodes().map(|node| node.span);
        let new = self.branch(
            &self.template.text,
            self.to,
            new_nodes,
            self.template.parts_for(self.reading),
        );
        if old.condition == new.condition {
            return true;
        }
        let keeps_body = position_in(&new.body, &old.body).is_some();
        keeps_body
            && !has_more_branches
            && !self.adds_logic(&old.condition, &new.condition)
            && !self.negates(&old.condition, &new.condition)
    }

    fn branch<'t>(
        &self,
        text: &'t str,
        statement: Span,
        mut nodes: impl Iterator<Item = Span>,
        parts: &[Part],
    ) -> Branch<'t> {
        let is_body = |part: &Part| part.node == statement && part.takes == PartContent::Body;
        let is_last_child = |node: &Span| node.start > statement.start && node.end == statement.end;
        let body = match nodes.find(is_last_child) {
            Some(last_child) if !parts.iter().any(is_body) => last_child,
            _ => Span::empty_at(statement.end),
        };
        let header = Span {
            end: body.start,
            ..statement
        };
        let header = words(header.of(text), self.file.lexicon);
        let mut condition: Vec<_> = header.into_iter().skip(1).collect();
        condition.retain(|word| !matches!(*word, "(" | ")" | ":"));
        let mut body = words(body.of(text), self.file.lexicon);
        body.retain(|word| !matches!(*word, "{" | "}" | ";"));
        Branch { condition, body }
    }

    /// Whether the two differ only in that one says the opposite, as `a != b` and `a == b` do.
    fn negates(&self, old: &[&str], new: &[&str]) -> bool {
        let (old_claim, old_is_denied) = self.claim(old);
        let (new_claim, new_is_denied) = self.claim(new);
        old_claim == new_claim && old_is_denied != new_is_denied
    }

    /// The condition without its negations and signs of equality, and whether it denies that.
    fn claim<'t>(&self, condition: &[&'t str]) -> (Vec<&'t str>, bool) {
        let rewrite = &self.file.profile.rewrite;
        let mut claim = Vec::new();
        let mut is_denied = false;
        for (index, &word) in condition.iter().enumerate() {
            let is_or_equal = condition.get(index + 1) == Some(&"=");
            if word == "!" || word == rewrite.negation {
                is_denied = !is_denied;
            } else if is_or_equal && matches!(word, "<" | ">") {
                is_denied = !is_denied;
                claim.push(if word == "<" { ">" } else { "<" });
            } else if !rewrite.equality.iter().any(|sign| sign == word) {
                claim.push(word);
            }
        }
        (claim, is_denied)
    }

    /// Whether the new condition holds the old one after a negation, or joins it to another.
    fn adds_logic(&self, old: &[&str], new: &[&str]) -> bool {
        let Some(start) = position_in(new, old) else {
            return false;
        };
        let rewrite = &self.file.profile.rewrite;
        let joins = |word: &&str| rewrite.connectives.iter().any(|known| known == word);
        let previous = new[..start].last();
        previous.is_some_and(|word| *word == rewrite.negation || joins(word))
            || new.get(start + old.len()).is_some_and(joins)
    }
}

fn position_in(whole: &[&str], part: &[&str]) -> Option<usize> {
    if part.is_empty() {
        return Some(0);
    }
    whole.windows(part.len()).position(|window| window == part)
}
