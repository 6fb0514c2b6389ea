//! Finding a place in the template for what the pattern left unsaid.

use super::Refusal;
use super::compose::{Content, Splice};
use super::document::{Document, within};
use super::template::Template;
use crate::pattern::{Guard, Match, Part, PartContent, Reading};
use crate::rewrite::is_word_character;
use crate::tree::Span;

pub fn carry(
    document: &Document<'_>,
    found: &Match<'_>,
    template: &Template,
) -> Result<Vec<Splice>, Refusal> {
    let Some(reading) = found.reading else {
        return Ok(Vec::new());
    };
    let mut chunks: Vec<(&Part, Span)> = Vec::new();
    let mut unsaid = found.unsaid.clone();
    unsaid.sort_by_key(|&(_, span)| span);
    for (part, span) in unsaid
        .into_iter()
        .map(|(part, span)| (part, document.code_of(span)))
    {
        match chunks.last_mut() {
            Some((last, chunk))
                if *last == part
                    && document
                        .token_after(chunk.end)
                        .is_some_and(|next| next.start == span.start) =>
            {
                chunk.end = span.end
            }
            _ => chunks.push((part, span)),
        }
    }
    let carrier = Carrier {
        document,
        found,
        reading,
        template,
    };
    let mut splices = Vec::new();
    for (part, span) in chunks {
        match (&part.takes, carrier.place_for(part)) {
            (PartContent::Spelling, _) => splices.extend(carrier.respell(part, span)?),
            (_, Some(place)) if !place.members.is_empty() => {
                splices.extend(carrier.join(place, span))
            }
            (_, Some(place)) => splices.push(carrier.splice(
                place,
                place.offset,
                span,
                place.offset == place.node.start,
            )),
            (_, None) if carrier.is_restated(span) => {}
            (_, None) => return Err(Refusal::Drops(span)),
        }
    }
    Ok(splices)
}

struct Carrier<'a> {
    document: &'a Document<'a>,
    found: &'a Match<'a>,
    reading: &'a Reading,
    template: &'a Template,
}

/// Words, and each other character by itself.
fn words(text: &str) -> Vec<&str> {
    let pieces = text
        .split_inclusive(|c| !is_word_character(c))
        .flat_map(|piece| {
            let word = piece.trim_end_matches(|c| !is_word_character(c));
            [word, piece[word.len()..].trim()]
        });
    pieces.filter(|piece| !piece.is_empty()).collect()
}

/// The last name outside brackets: in a chain of calls, that of the last.
fn callee<'a>(words: &[&'a str]) -> Option<&'a str> {
    let mut depth = 0_i32;
    let last = words.iter().rev().find(|word| {
        depth += i32::from(**word == ")") - i32::from(**word == "(");
        depth == 0 && **word != "("
    });
    last.copied()
        .filter(|word| word.starts_with(is_word_character))
}

/// The nodes that have such a place, in order.
fn owners(parts: &[Part], is_alike: impl Fn(&Part) -> bool) -> Vec<Span> {
    let mut nodes: Vec<_> = parts
        .iter()
        .filter(|part| is_alike(part))
        .map(|part| part.node)
        .collect();
    nodes.sort_by_key(|node| (node.start, std::cmp::Reverse(node.end)));
    nodes.dedup();
    nodes
}

impl<'a> Carrier<'a> {
    fn place_for(&self, part: &Part) -> Option<&'a Part> {
        let (snippet, template) = (&self.reading.snippet, self.template);
        let is_whole = |node: Span, text: &str| words(node.of(text)).len() == words(text).len();
        // `pub` goes from a `struct` to an `enum`, but only from the whole pattern to the whole template.
        let is_alike = |other: &Part| other.takes == part.takes && other.owner == part.owner;
        let node = self.counterpart(
            part.node,
            &owners(&self.reading.parts, is_alike),
            &owners(&template.parts, is_alike),
        );
        let fits = |other: &&Part| match node {
            Some(node) => is_alike(other) && other.node == node,
            None => {
                other.takes == part.takes
                    && other.owner != part.owner
                    && is_whole(part.node, snippet)
                    && is_whole(other.node, &template.text)
            }
        };
        // Repeated clauses have a place before each one that is stated, and one at the end.
        let mut places: Vec<_> = template.parts.iter().filter(fits).collect();
        // The `mut` and the type of `let x` are not those of `let Some(x)`.
        let destructures = |text: &str| {
            text.split([':', '='])
                .next()
                .is_some_and(|head| head.contains(['(', '[', '{']))
        };
        places.retain(|place| {
            part.owner != "let_declaration"
                || destructures(place.node.of(&template.text))
                    == destructures(part.node.of(snippet))
        });
        let own: Vec<_> = self
            .reading
            .parts
            .iter()
            .filter(|other| is_alike(other) && other.node == part.node)
            .collect();
        let index = own
            .iter()
            .position(|other| *other == part)
            .filter(|index| index + 1 < own.len());
        index
            .and_then(|index| places.get(index))
            .or(places.last())
            .copied()
    }

    /// The node of the template that takes over from one of the pattern. Nodes that read the same
    /// go together. The others do so in order if they are as many, or else if one is clearly closest
    /// and none of the pattern's goes away: an `else` must not move to another `if`.
    fn counterpart(&self, node: Span, own: &[Span], theirs: &[Span]) -> Option<Span> {
        let (in_pattern, in_template) = (
            |span: Span| words(span.of(&self.reading.snippet)),
            |span: Span| words(span.of(&self.template.text)),
        );
        let (mut unpaired, mut theirs) = (Vec::new(), theirs.to_vec());
        for &one in own {
            match theirs
                .iter()
                .position(|&other| in_template(other) == in_pattern(one))
                .map(|index| theirs.remove(index))
            {
                Some(same) if one == node => return Some(same),
                Some(_) => {}
                None => unpaired.push(one),
            }
        }
        if unpaired.len() >= theirs.len() {
            return unpaired
                .iter()
                .position(|&one| one == node)
                .filter(|_| unpaired.len() == theirs.len())
                .map(|index| theirs[index]);
        }
        let wanted = in_pattern(node);
        let closeness = |other: Span| {
            let other = in_template(other);
            let shared = wanted.iter().filter(|word| other.contains(word)).count();
            (
                callee(&other) == callee(&wanted),
                1000 * shared / wanted.len().max(other.len()).max(1),
            )
        };
        theirs.sort_by_key(|&other| std::cmp::Reverse(closeness(other)));
        (closeness(theirs[0]) > closeness(theirs[1])).then_some(theirs[0])
    }

    /// Whether the template says in its own words what the pattern did not.
    fn is_restated(&self, span: Span) -> bool {
        let unsaid = words(span.of(self.document.code));
        let count = |text: &str| {
            words(text)
                .windows(unsaid.len().max(1))
                .filter(|window| *window == unsaid)
                .count()
        };
        count(&self.template.text) > count(&self.reading.snippet)
    }

    /// Code before a node brings the space after it; other code, the space before it.
    fn splice(&self, place: &Part, offset: u32, code: Span, leads: bool) -> Splice {
        let (document, whole) = (self.document, self.found.span);
        let (at, span) = match leads {
            true => (
                offset,
                Span {
                    end: document
                        .token_after(code.end)
                        .map_or(code.end, |next| next.start.min(whole.end)),
                    ..code
                },
            ),
            false => (
                self.template.space_before(offset).start,
                Span {
                    start: document
                        .token_before(code.start)
                        .map_or(code.start, |last| last.end.max(whole.start)),
                    ..code
                },
            ),
        };
        // A header that breaks off before its body lacks the colon too.
        let lacks_colon = document.profile.outline.is_indented()
            && (place.takes == PartContent::Body || place.takes.label() == Some("block"))
            && !self.template.text[..at as usize].ends_with(':');
        let span = document
            .token_before(span.start)
            .filter(|_| lacks_colon)
            .map_or(span, |colon| colon.to(span));
        let is_outermost = place.node.start == 0;
        let depth = document
            .indentation_at(if is_outermost {
                whole.start
            } else {
                code.start
            })
            .to_owned();
        Splice {
            range: Span::empty_at(at),
            content: Content::Unsaid {
                span,
                depth,
                owner: place.node.start,
                leads,
            },
        }
    }

    /// Puts each modifier where custom has it among those that the template states.
    fn join(&self, place: &Part, chunk: Span) -> Vec<Splice> {
        let (document, template) = (self.document, &self.template.text);
        let order = &document.profile.rewrite.modifier_order;
        let rank = |text: &str| order.iter().position(|known| text.starts_with(known));
        let list = document
            .concrete
            .around(chunk)
            .into_iter()
            .rfind(|node| Some(document.label_of(*node)) == place.takes.label());
        let members: Vec<_> = list.map_or_else(
            || vec![chunk],
            |list| {
                list.code()
                    .map(|member| member.span())
                    .filter(|&member| chunk.contains(member))
                    .collect()
            },
        );
        let new = members.into_iter().filter(|member| {
            !place
                .members
                .iter()
                .any(|stated| words(stated.of(template)) == words(member.of(document.code)))
        });
        let spliced = new.map(|member| {
            let own = rank(member.of(document.code));
            // Unranked ones keep their side of those that the pattern states.
            let was_first = within(
                &document.leaves.tokens,
                Span {
                    start: self.found.span.start,
                    end: member.start,
                },
            )
            .iter()
            .all(|&token| {
                self.found
                    .unsaid
                    .iter()
                    .any(|(_, unsaid)| unsaid.contains(token))
            });
            match place
                .members
                .iter()
                .find(|stated| rank(stated.of(template)) > own || (own.is_none() && was_first))
            {
                Some(later) => self.splice(place, later.start, member, true),
                None => self.splice(
                    place,
                    self.template
                        .space_after(place.members[place.members.len() - 1].end)
                        .end,
                    member,
                    true,
                ),
            }
        });
        spliced.collect()
    }

    /// Where the file calls the pattern's `a.b` just `c`, so does the template.
    fn respell(&self, part: &Part, written: Span) -> Result<Vec<Splice>, Refusal> {
        let (document, template) = (self.document, self.template);
        let name = words(part.node.of(&self.reading.snippet));
        let tokens = &template.leaves.tokens;
        let separators = &document.profile.names.separators;
        let is_member = |index: usize| {
            index > 0
                && separators
                    .iter()
                    .any(|separator| separator == tokens[index - 1].of(&template.text))
        };
        let mut splices = Vec::new();
        for index in (0..tokens.len()).filter(|&index| {
            Some(&tokens[index].of(&template.text)) == name.first() && !is_member(index)
        }) {
            let spans = tokens[index..]
                .iter()
                .take(name.len())
                .map(|&last| tokens[index].to(last));
            match spans
                .into_iter()
                .find(|span| words(span.of(&template.text)) == name)
            {
                Some(range) => splices.push(Splice {
                    range,
                    content: Content::Text(written.of(document.text).to_owned()),
                }),
                None if self.is_in_scope(&name, written) => {}
                None => return Err(Refusal::NotImported(written, name[0].to_owned())),
            }
        }
        Ok(splices)
    }

    /// Whether the head of the pattern's name means the same at this place.
    fn is_in_scope(&self, name: &[&str], written: Span) -> bool {
        let imports = &self.document.imports;
        let segments: Vec<_> = name
            .iter()
            .filter(|word| word.starts_with(is_word_character))
            .collect();
        let path = self.reading.guards.iter().find_map(|guard| match guard {
            Guard::Resolves { path, .. } if path.iter().eq(segments.iter().copied()) => Some(path),
            _ => None,
        });
        path.is_some_and(|path| {
            let is_whole_path = self.document.profile.rewrite.absolute_names
                && imports.resolves_whole(written.of(self.document.code), written, path);
            is_whole_path || imports.binds(&path[0], written)
        })
    }
}
