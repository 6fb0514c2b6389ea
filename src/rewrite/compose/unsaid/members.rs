//! Carrying the other members of a set, and a qualifier, with the separator that each needs.

use super::words::words;
use crate::pattern::{Match, Part, PartContent};
use crate::rewrite::compose::splice::{Splice, SpliceContent, UnsaidCode, UnsaidSide};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::Template;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

pub struct MemberPlacer<'a> {
    file: &'a OriginalFile<'a>,
    found: &'a Match<'a>,
    template: &'a Template,
    /// The offsets in the template at which members have been placed.
    filled: Vec<u32>,
}

impl<'a> MemberPlacer<'a> {
    pub fn new(file: &'a OriginalFile<'a>, found: &'a Match<'a>, template: &'a Template) -> Self {
        Self {
            file,
            found,
            template,
            filled: Vec::new(),
        }
    }

    pub fn serves(place: &Part) -> bool {
        matches!(
            place.takes,
            PartContent::Members { .. } | PartContent::Qualifier(_)
        )
    }

    pub fn splices_at(&mut self, place: &Part, code: Span) -> Result<Vec<Splice<'a>>, Refusal> {
        let PartContent::Members { separator, .. } = place.takes else {
            let with_joiner = self.with_token_after(code).ok_or(Refusal::Drops(code))?;
            return Ok(vec![self.splice(place, with_joiner)]);
        };
        if self.would_be_twice(place, code) {
            return Err(Refusal::Doubles(code));
        }
        let is_leading = place
            .members
            .iter()
            .any(|member| member.start == place.offset);
        let is_first = !self.filled.contains(&place.offset)
            && place
                .members
                .iter()
                .all(|&member| self.is_empty_hole(member));
        self.filled.push(place.offset);

        if !is_leading && is_first {
            return Ok(vec![self.splice(place, code)]);
        }
        // Outside brackets a line break could end the statement.
        let may_keep_layout = self
            .template
            .brackets_around(Span::empty_at(place.offset))
            .is_some();
        if may_keep_layout
            && let Some(as_written) = self.with_separator(code, separator.trim(), is_leading)
        {
            return Ok(vec![self.splice(place, as_written)]);
        }
        let between = Splice {
            range: Span::empty_at(place.offset),
            content: SpliceContent::Spelling(separator),
        };
        let member = self.splice(place, code);
        Ok(if is_leading {
            vec![member, between]
        } else {
            vec![between, member]
        })
    }

    /// The code with the separator and the layout that the file has on the side of the template's code.
    fn with_separator(&self, code: Span, separator: &str, is_leading: bool) -> Option<Span> {
        let file = self.file;
        let (token, whole) = if is_leading {
            (file.token_after(code.end)?, self.with_token_after(code)?)
        } else {
            let token = file.token_before(code.start)?;
            let start = file.token_before(token.start)?.end;
            (token, Span { start, ..code })
        };
        (token.of(file.code) == separator).then_some(whole)
    }

    /// The code, the token after it, and the space after that.
    fn with_token_after(&self, code: Span) -> Option<Span> {
        let token = self.file.token_after(code.end)?;
        let next = self.file.token_after(token.end)?;
        Some(Span {
            start: code.start,
            end: next.start,
        })
    }

    fn splice(&self, place: &Part, span: Span) -> Splice<'a> {
        Splice {
            range: Span::empty_at(place.offset),
            content: SpliceContent::Unsaid(UnsaidCode {
                span,
                indentation: self.file.indentation_at(self.found.span.start),
                owner_start: 0,
                side: UnsaidSide::Separated,
            }),
        }
    }

    fn is_empty_hole(&self, member: Span) -> bool {
        let mut slots = self
            .template
            .slots
            .iter()
            .filter(|slot| slot.span == member);
        slots.any(|slot| {
            self.found
                .capture_named(&slot.name)
                .is_some_and(|capture| capture.span.is_none())
        })
    }

    /// Whether the template has a member with the key or the name of one of these.
    fn would_be_twice(&self, place: &Part, code: Span) -> bool {
        let lexicon = self.file.lexicon;
        let carried = words(code.of(self.file.code), lexicon);
        let keys: Vec<_> = carried
            .split(|word| matches!(*word, "," | "|" | "+" | "&"))
            .map(key_of)
            .collect();
        let mut members = place
            .members
            .iter()
            .map(|member| words(member.of(&self.template.text), lexicon));
        members.any(|member| keys.contains(&key_of(&member)))
    }
}

/// The words before a member's value, without quotes.
fn key_of<'t>(member: &[&'t str]) -> Vec<&'t str> {
    let is_colon = |index: usize| member.get(index) == Some(&":");
    let begins_value = |&index: &usize| {
        let is_in_path = is_colon(index + 1) || index.checked_sub(1).is_some_and(is_colon);
        member[index] == "=" || (is_colon(index) && !is_in_path)
    };
    let key = &member[..(0..member.len()).find(begins_value).unwrap_or(member.len())];
    key.iter()
        .copied()
        .filter(|word| !matches!(*word, "\"" | "'"))
        .collect()
}
