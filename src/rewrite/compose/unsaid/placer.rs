//! Making the splices for a match's unsaid code.

use super::members::MemberPlacer;
use super::parts::PartMatcher;
use super::spelling::{respell, respell_member};
use super::words::words;
use crate::language::{Node, Role};
use crate::pattern::{Match, Part, PartContent, Reading};
use crate::rewrite::compose::splice::{Splice, SpliceContent, UnsaidCode, UnsaidSide};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::request::Request;
use crate::rewrite::template::Template;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// It is an error if the template has no place for some of the code.
pub fn place_unsaid<'a>(
    file: &'a OriginalFile<'a>,
    request: &Request<'a>,
) -> Result<Vec<Splice<'a>>, Refusal> {
    let mut splices = Vec::new();
    let Some(reading) = request.found.reading else {
        return Ok(splices);
    };
    let template = request.template;
    let matcher = PartMatcher {
        file,
        reading,
        template,
    };
    let placer = UnsaidPlacer {
        file,
        found: request.found,
        reading,
        template,
    };
    let mut members = MemberPlacer::new(file, request.found, template);
    for UnsaidChunk { part, span } in chunks(file, request.found) {
        match part.takes {
            PartContent::Spelling => splices.extend(respell(file, reading, template, part, span)?),
            PartContent::MemberSpelling => {
                splices.extend(respell_member(file, reading, template, part, span)?)
            }
            PartContent::Immovable => return Err(Refusal::Loose(span)),
            _ => match matcher.place_for(part) {
                Some(place) if MemberPlacer::serves(place) => {
                    splices.extend(members.splices_at(place, span)?)
                }
                Some(place) => splices.extend(placer.splices_at(place, span)),
                None if placer.is_restated(span) => {}
                None => return Err(Refusal::Drops(span)),
            },
        }
    }
    Ok(splices)
}

/// Unsaid code with no other token inside it, and the part of the pattern that took it.
struct UnsaidChunk<'a> {
    part: &'a Part,
    span: Span,
}

fn chunks<'a>(file: &OriginalFile<'_>, found: &Match<'a>) -> Vec<UnsaidChunk<'a>> {
    let mut unsaid = found.unsaid.clone();
    unsaid.sort_by_key(|&(_, span)| span);
    let mut chunks: Vec<UnsaidChunk<'a>> = Vec::new();
    for (part, span) in unsaid {
        let span = file.code_of(span);
        if let Some(last) = chunks.last_mut()
            && last.part == part
            && let Some(next) = file.token_after(last.span.end)
            && next.start == span.start
        {
            last.span.end = span.end;
        } else {
            chunks.push(UnsaidChunk { part, span });
        }
    }
    chunks
}

struct UnsaidPlacer<'a> {
    file: &'a OriginalFile<'a>,
    found: &'a Match<'a>,
    reading: &'a Reading,
    template: &'a Template,
}

impl<'a> UnsaidPlacer<'a> {
    /// Whether the template says in its own words what the pattern did not.
    fn is_restated(&self, code: Span) -> bool {
        let lexicon = self.file.lexicon;
        let unsaid = words(code.of(self.file.code), lexicon);
        let count_in = |text: &str| {
            let words = words(text, lexicon);
            let windows = words.windows(unsaid.len().max(1));
            windows.filter(|&window| window == unsaid).count()
        };
        count_in(&self.template.text) > count_in(&self.reading.snippet)
    }

    fn splices_at(&self, place: &Part, code: Span) -> Vec<Splice<'a>> {
        if let Some(&last_stated) = place.members.last() {
            return self.join_modifiers(place, last_stated, code);
        }
        let side = if place.offset == place.node.start {
            UnsaidSide::Leading
        } else {
            UnsaidSide::Trailing
        };
        vec![self.splice(place, place.offset, code, side)]
    }

    fn splice(&self, place: &Part, offset: u32, code: Span, side: UnsaidSide) -> Splice<'a> {
        let file = self.file;
        let at = match side {
            UnsaidSide::Leading => offset,
            UnsaidSide::Trailing | UnsaidSide::Separated => {
                self.template.space_before(offset).start
            }
        };
        let mut span = self.with_space(code, side);
        if self.lacks_block_opener(place, at)
            && let Some(opener) = file.token_before(span.start)
        {
            span = opener.to(span);
        }
        let is_outermost = place.node.start == 0;
        let anchor = if is_outermost { self.found.span } else { code };
        Splice {
            range: Span::empty_at(at),
            content: SpliceContent::Unsaid(UnsaidCode {
                span,
                indentation: file.indentation_at(anchor.start),
                owner_start: place.node.start,
                side,
            }),
        }
    }

    /// The code with the white space that it brings, as far as that is inside the match.
    fn with_space(&self, mut code: Span, side: UnsaidSide) -> Span {
        let matched = self.found.span;
        match side {
            UnsaidSide::Leading => {
                if let Some(next) = self.file.token_after(code.end) {
                    code.end = next.start.min(matched.end);
                }
            }
            UnsaidSide::Trailing | UnsaidSide::Separated => {
                if let Some(previous) = self.file.token_before(code.start) {
                    code.start = previous.end.max(matched.start);
                }
            }
        }
        code
    }

    /// A header that breaks off before its body may also lack the token that opens the body. That
    /// token must come along, unless it is a part of the body anyway.
    fn lacks_block_opener(&self, place: &Part, at: u32) -> bool {
        let profile = self.file.profile;
        let is_block = |label| profile.roles.includes(Role::IndentedBlock, label);
        let takes_body =
            place.takes == PartContent::Body || place.takes.label().is_some_and(is_block);
        let header = &self.template.text[..at as usize];
        takes_body
            && profile.rewrite.block_opener_ends_header
            && !header.ends_with(&profile.rewrite.block_opener)
    }

    /// Puts each modifier among those that the template states, in the profile's `modifier_order`.
    fn join_modifiers(&self, place: &Part, last_stated: Span, code: Span) -> Vec<Splice<'a>> {
        let mut splices = Vec::new();
        for modifier in self.modifiers_in(place, code) {
            if self.is_stated(place, modifier) {
                continue;
            }
            let offset = match self.first_stated_after(place, modifier) {
                Some(later) => later.start,
                None => self.template.space_after(last_stated.end).end,
            };
            splices.push(self.splice(place, offset, modifier, UnsaidSide::Leading));
        }
        splices
    }

    fn modifiers_in(&self, place: &Part, code: Span) -> Vec<Span> {
        let mut around = self.file.concrete.around(code).into_iter();
        let is_list = |&node: &Node<'_>| Some(self.file.label_of(node)) == place.takes.label();
        let Some(list) = around.rfind(is_list) else {
            return vec![code];
        };
        let modifiers = list.code().map(Node::span);
        modifiers.filter(|&span| code.contains(span)).collect()
    }

    fn is_stated(&self, place: &Part, modifier: Span) -> bool {
        let lexicon = self.file.lexicon;
        let wanted = words(modifier.of(self.file.code), lexicon);
        let mut stated = place.members.iter();
        stated.any(|stated| words(stated.of(&self.template.text), lexicon) == wanted)
    }

    /// The first modifier of the template that belongs after this one.
    fn first_stated_after(&self, place: &Part, modifier: Span) -> Option<Span> {
        let order = &self.file.profile.rewrite.modifier_order;
        let rank_of = |text: &str| order.iter().position(|known| text.starts_with(known));
        let rank = rank_of(modifier.of(self.file.code));
        // A modifier without a rank keeps its side of those that the pattern states.
        if rank.is_none() && self.precedes_stated_code(modifier) {
            return place.members.first().copied();
        }
        let mut stated = place.members.iter().copied();
        stated.find(|stated| rank_of(stated.of(&self.template.text)) > rank)
    }

    fn precedes_stated_code(&self, code: Span) -> bool {
        let earlier = self.file.tokens_in(Span {
            start: self.found.span.start,
            end: code.start,
        });
        earlier.iter().all(|&token| self.is_unsaid(token))
    }

    fn is_unsaid(&self, token: Span) -> bool {
        let mut unsaid = self.found.unsaid.iter();
        unsaid.any(|(_, span)| span.contains(token))
    }
}
