//! Rewriting all the matches of one file, the inner ones first.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::brackets::{Bracketing, Judgement};
use super::check::{Checker, Lists, Surroundings};
use super::compose::{Draft, compose};
use super::delete::{self, Deletions};
use super::document::{Change, Document, within};
use super::fragment::{BLANK, Fragment};
use super::template::{Shape, Template};
use super::{Edit, Refusal, Rewrite};
use crate::limit::REWRITE_BYTES;
use crate::pattern::Match;
use crate::pattern::is_word_character;
use crate::source::Source;
use crate::syntax::{Concrete, Language, Node};
use crate::tree::Span;

/// One match to rewrite.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub found: &'a Match<'a>,
    pub template: &'a Template,
    /// Holes that stand for text that a rule computed.
    pub texts: &'a [(String, String)],
}

/// One thread's parsers for checking results.
#[derive(Default)]
pub struct Rewriter {
    checkers: Vec<(Language, Checker)>,
    /// Whether long edits inside others keep their own text, which takes quadratic memory.
    pub keeps_inner_edits: bool,
}

impl Rewriter {
    /// `concrete` is the whole tree of `source`, with fields.
    pub fn rewrite(&mut self, source: &Source, concrete: &Concrete, requests: &[Request<'_>]) -> Rewrite {
        let language = concrete.language();
        let index = self.checkers.iter().position(|(known, _)| *known == language).unwrap_or_else(|| {
            self.checkers.push((language, Checker::new(language)));
            self.checkers.len() - 1
        });
        let code = source.code();
        let document = Document::new(source.text(), &code, concrete);
        let mut session = Session {
            source,
            document: &document,
            checker: &mut self.checkers[index].1,
            keeps_inner_edits: self.keeps_inner_edits,
            has_one_template: requests.windows(2).all(|pair| std::ptr::eq(pair[0].template, pair[1].template)),
            lists: Lists::default(),
            brackets: FxHashMap::default(),
            bytes_left: REWRITE_BYTES.get() + 64 * code.len(),
        };
        session.run(requests)
    }
}

pub struct Session<'a> {
    source: &'a Source,
    pub document: &'a Document<'a>,
    pub checker: &'a mut Checker,
    keeps_inner_edits: bool,
    has_one_template: bool,
    lists: Lists,
    /// Nested matches are checked again with each one around them, so the total needs a bound.
    bytes_left: usize,
    /// The brackets that were found for matches in very large expressions.
    brackets: FxHashMap<Signature, Vec<bool>>,
}

const UNKNOWN_ROOT: &str = "unknown";

/// What decides precedence: the template, and the kinds and operators at and around a match.
type Signature = (*const Template, Vec<&'static str>);

/// A draft in its place.
pub struct Placed {
    pub span: Span,
    pub draft: Draft,
    /// The length of the text before any terminator that the template left unsaid.
    pub length: usize,
    pub shape: Shape,
    /// Whether the match was a name, which need not be replaced by a node: `x.old()` to `x.a.b()`.
    pub replaces_name: bool,
    /// Whether the match is a part of a statement that a line break would end.
    pub is_in_line: bool,
}

impl Session<'_> {
    /// In a sum of thousands of terms each match would be parsed with all the others. Past this size,
    /// one check serves all matches with its signature; the whole file is still checked in the end.
    const LARGE: usize = 8 << 10;

    fn signature(&self, request: &Request<'_>, inner: &[Change]) -> Signature {
        let document = self.document;
        let describe = |node: Option<Node<'_>>| {
            node.map_or([""; 3], |node| {
                [
                    node.kind(),
                    node.field().unwrap_or_default(),
                    node.code().find(|child| !child.is_named()).map_or("", Node::kind),
                ]
            })
        };
        let whole = document.node_at(request.found.span);
        let mut kinds = [describe(whole), describe(whole.and_then(Node::parent))].concat();
        for span in request.found.captures.iter().map(|capture| capture.span.unwrap_or_default()) {
            let change = inner.iter().find(|change| change.matched == span);
            kinds.extend(describe(document.node_at(span)));
            kinds.push(change.map_or("", |change| change.root));
        }
        (std::ptr::from_ref(request.template), kinds)
    }

    fn run(&mut self, requests: &[Request<'_>]) -> Rewrite {
        let document = self.document;
        let mut outcomes: Vec<Result<Edit, Refusal>> = vec![Err(Refusal::Conflict); requests.len()];
        let order = apart_or_nested(requests);
        let deleted = order
            .iter()
            .map(|&index| &requests[index])
            .filter(|request| request.template.text.is_empty() && self.may_delete(request).is_ok());
        let mut deletions =
            Deletions::new(deleted.map(|request| delete::target(document, request.found.span)).collect());
        // The outermost changes so far, the first last.
        let mut done: Vec<Change> = Vec::new();
        for &index in order.iter().rev() {
            let request = &requests[index];
            let first_inner = done
                .iter()
                .rposition(|change| change.matched.start >= request.found.span.end)
                .map_or(0, |last| last + 1);
            let inner: Vec<_> = done.drain(first_inner..).rev().collect();
            match self.change(index, request, &inner, &mut deletions) {
                Ok((change, sources)) => {
                    let holes = request.found.captures.iter().filter_map(|capture| capture.span);
                    let kept: Vec<_> = holes.chain(sources).collect();
                    for lost in inner.iter().filter(|inner| {
                        !change.text.text.is_empty() && !kept.iter().any(|span| span.contains(inner.matched))
                    }) {
                        outcomes[lost.request] = Err(Refusal::Conflict);
                    }
                    for absorbed in
                        inner.iter().filter(|inner| !self.keeps_inner_edits && inner.text.text.len() > Self::LARGE)
                    {
                        outcomes[absorbed.request].iter_mut().for_each(|edit| edit.text = String::new());
                    }
                    outcomes[index] = Ok(self.edit(&change));
                    done.push(change);
                }
                Err(refusal) => {
                    outcomes[index] = Err(refusal);
                    done.extend(inner.into_iter().rev());
                }
            }
        }
        let mut edits: Vec<Edit> = Vec::new();
        for change in done.iter().rev() {
            let mut edit = self.edit(change);
            let free_from = edits.last().map_or(0, |last| last.span.end);
            // Neighbours may both claim the space between them.
            if free_from > change.matched.start {
                outcomes[change.request] = Err(Refusal::Conflict);
            } else {
                edit.span.start = edit.span.start.max(free_from);
                edits.push(edit);
            }
        }
        edits.retain(|edit| edit.text != edit.span.of(document.text));
        if !edits.is_empty() && self.breaks_file(&edits) {
            edits.clear();
            outcomes
                .iter_mut()
                .filter(|outcome| outcome.is_ok())
                .for_each(|outcome| *outcome = Err(Refusal::Syntax("with the other changes to this file".to_owned())));
        }
        Rewrite { outcomes, edits }
    }

    fn edit(&self, change: &Change) -> Edit {
        Edit { span: change.span, text: change.text.finish(self.document.line_end_at(change.span.start)) }
    }

    fn breaks_file(&mut self, edits: &[Edit]) -> bool {
        let (text, mut result, mut copied) = (self.document.text, String::new(), 0);
        for edit in edits {
            result.extend([&text[copied..edit.span.start as usize], &edit.text]);
            copied = edit.span.end as usize;
        }
        let faults = self.checker.faults(&[&Source::from_text(result + &text[copied..]).code()]);
        faults > 0 && faults > self.checker.faults(&[self.document.code])
    }

    /// The change, and the spans of the source that it keeps besides the captures.
    fn change(
        &mut self,
        index: usize,
        request: &Request<'_>,
        inner: &[Change],
        deletions: &mut Deletions,
    ) -> Result<(Change, Vec<Span>), Refusal> {
        let matched = request.found.span;
        self.spend(matched.range().len() / 64)?;
        let placed = if request.template.text.is_empty() { None } else { Some(self.place(request, inner)?) };
        let Some(placed) = placed.filter(|placed| placed.length > 0) else {
            self.may_delete(request)?;
            let (span, text) = self.delete(delete::target(self.document, matched), deletions)?;
            return Ok((Change { request: index, matched, span, text, bare: None, root: UNKNOWN_ROOT }, Vec::new()));
        };
        // With several templates, or one that is only a hole, a rewritten capture could be anything.
        let is_only_hole =
            request.template.slots.iter().any(|slot| slot.span.range() == (0..request.template.text.len()));
        let root = if self.has_one_template && !is_only_hole { "template" } else { UNKNOWN_ROOT };
        let (text, bare) = self.bracket(&placed, self.signature(request, inner))?;
        self.source.encode(&text.text).ok_or(Refusal::Encoding(self.source.encoding_name()))?;
        Ok((
            Change {
                request: index,
                matched,
                span: placed.span,
                text,
                bare: (placed.span == matched).then_some(bare),
                root,
            },
            placed.draft.sources,
        ))
    }

    fn delete(&mut self, target: Span, deletions: &mut Deletions) -> Result<(Span, Fragment), Refusal> {
        let document = self.document;
        let ((span, text), parent) = (deletions.edit(document, target)?, delete::parent(document, target));
        // Whether a block is left empty depends on the other deletions, which `deletions` knows.
        if document.is_bare_block(parent) {
            return Ok((span, text));
        }
        let around = self.lists.surroundings(document, span);
        let before = (
            self.faults(&around, span.of(document.code))?,
            self.checker.count(parent.kind(), 0..around.before.len() + 1),
        );
        let after = (self.faults(&around, &text.text)?, self.checker.count(parent.kind(), 0..around.before.len() + 1));
        // Without `x`, `x + 1` still parses, but is no sum.
        let was_element = span.of(document.code).contains(',')
            || document.is_block(parent)
            || parent.code().filter(|child| child.is_named()).nth(1).is_none()
                && document.profile.pattern.is_list(document.label_of(parent));
        let lost = usize::from(document.node_at(target).is_some_and(|node| node.kind() == parent.kind()));
        if after.0 > before.0 || (!was_element && after.1 + lost < before.1) {
            return Err(Refusal::Syntax("something must stand here".to_owned()));
        }
        Ok((span, text))
    }

    /// Deleting is dropping, so nothing may be unsaid.
    fn may_delete(&self, request: &Request<'_>) -> Result<(), Refusal> {
        if request.template.text.is_empty() {
            compose(self.document, request, &[], "")?;
        }
        let (document, start) = (self.document, request.found.span.start);
        let above = Span { start: document.token_before(start).map_or(0, |last| last.end), end: start };
        let is_doc = |comment: &&Span| ["///", "/**"].iter().any(|mark| comment.of(document.code).starts_with(mark));
        if let Some(&doc) = within(&document.leaves.comments, above).last().filter(is_doc) {
            return Err(Refusal::DropsComment(doc));
        }
        self.attribute_of(request.found.span).map_or(Ok(()), |attribute| Err(Refusal::Drops(attribute)))
    }

    /// An attribute or a decorator that is before the match, and not part of it.
    fn attribute_of(&self, matched: Span) -> Option<Span> {
        let before = self.document.concrete.around(self.document.token_before(matched.start)?);
        let is_attribute = |node: &Node<'_>| matches!(node.kind(), "attribute_item" | "decorator");
        let attribute = before
            .into_iter()
            .find(|node| is_attribute(node) && node.span().end <= matched.end && !node.span().contains(matched))?;
        Some(attribute.span()).filter(|_| !matched.of(self.document.code).starts_with(['#', '@']))
    }

    fn place(&self, request: &Request<'_>, inner: &[Change]) -> Result<Placed, Refusal> {
        let (document, template) = (self.document, request.template);
        let mut span = document.code_of(request.found.span);
        if let Some(attribute) = self.attribute_of(request.found.span).filter(|_| template.shape == Shape::Run) {
            return Err(Refusal::Drops(attribute));
        }
        let ends_in_comment =
            template.leaves.comments.last().is_some_and(|last| {
                last.end as usize == template.text.len() && !last.of(&template.text).starts_with("/*")
            });
        let next_on_line = document
            .token_after(span.end)
            .is_some_and(|next| !document.between(span.end, next.start).contains(['\n', '\r']));
        if ends_in_comment && next_on_line && !(template.text.contains(';') && delete::target(document, span) != span) {
            return Err(Refusal::Swallows);
        }
        let base = document.indentation_at(span.start);
        let mut draft = compose(document, request, inner, base)?;
        // `if a: old()` has no room for more lines.
        let is_inline_body = document.profile.outline.indentation
            && !document.begins_line(span.start)
            && document
                .concrete
                .around(span)
                .iter()
                .any(|node| node.kind() == "block" && document.code_of(node.span()) == span);
        let mut shape = template.shape;
        if is_inline_body && (template.has_block || (template.shape == Shape::Run && draft.text.is_multiline())) {
            let deeper = format!("{base}{}", document.unit);
            draft = compose(document, request, inner, &deeper)?;
            draft.text.insert(0, &format!("\n{deeper}"));
            draft.operands.iter_mut().for_each(|operand| {
                operand.range = operand.range.start + 1 + deeper.len()..operand.range.end + 1 + deeper.len()
            });
            span.start = document.between(0, span.start).trim_end_matches(BLANK).len() as u32;
        }
        if template.slots.first().is_some_and(|slot| {
            slot.span.range() == (0..template.text.len()) && slot.span.of(&template.text).starts_with("$$$")
        }) {
            shape = Shape::Run;
        }
        let length = draft.text.text.len();
        let last = within(&document.leaves.tokens, span).last().map_or("", |last| last.of(document.code));
        let next =
            document.token_after(span.end).filter(|next| document.between(span.end, next.start).trim().is_empty());
        let is_stated = last == ";"
            && request.found.reading.is_none_or(|reading| {
                reading.snippet.trim_end().ends_with(';')
                    || request
                        .found
                        .captures
                        .iter()
                        .filter_map(|capture| capture.span)
                        .any(|capture| capture.end == span.end)
            });
        let ends_statement = draft.text.text.ends_with(';')
            || (template.has_block && template.text.ends_with('}') && template.shape == Shape::Run);
        let node = document.node_at(span);
        let is_statement = delete::target(document, span) != span
            || node.and_then(Node::parent).is_none_or(|parent| document.is_block(parent));
        // An arm that was a block needed no comma.
        let is_bare_arm = node.is_some_and(|node| node.kind() == "match_arm") && last == "}";
        // Nor did a macro call in braces need a semicolon, unless it is a block's value.
        let is_bare_item = last == "}"
            && node.is_some_and(|node| {
                let is_value = |parent: Node<'_>| {
                    parent.kind() == "block"
                        && document.token_after(span.end).is_some_and(|next| next.end == parent.span().end)
                };
                node.kind() == "macro_invocation"
                    && node.parent().is_some_and(|parent| document.is_block(parent) && !is_value(parent))
            });
        match next.map_or("", |next| next.of(document.code)) {
            next if is_bare_item && next != ";" && length > 0 && !draft.text.text.ends_with(['}', ';']) => {
                draft.text.push(";")
            }
            next if is_bare_arm && next != "," && length > 0 && !draft.text.text.ends_with(['}', ',']) => {
                draft.text.push(",")
            }
            _ if matches!(last, ";" | ",") && !is_stated && !draft.text.text.ends_with(last) && length > 0 => {
                draft.text.push(last)
            }
            terminator @ (";" | ",")
                if last != terminator
                    && (draft.text.text.ends_with(terminator)
                        || (terminator == ";" && shape == Shape::Run && length > 0 && is_statement)) =>
            {
                span.end = next.map_or(span.end, |next| next.end);
                draft.text.push(if ends_statement || draft.text.text.ends_with(terminator) { "" } else { terminator });
            }
            _ => {}
        }
        let is_in_line = document.profile.outline.indentation
            && draft.text.is_multiline()
            && shape == Shape::Node
            && !template.has_block
            && node.and_then(Node::parent).is_some_and(|parent| !document.is_block(parent))
            && node.is_some_and(|node| !node.subtree().any(|inner| document.is_block(inner)));
        Ok(Placed {
            span,
            draft,
            length,
            shape,
            is_in_line,
            replaces_name: span.of(document.code).chars().all(is_word_character),
        })
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.bytes_left = self.bytes_left.saturating_sub(bytes);
        if self.bytes_left > 0 { Ok(()) } else { Err(Refusal::TooMuchWork) }
    }

    pub fn faults(&mut self, around: &Surroundings, text: &str) -> Result<usize, Refusal> {
        self.spend(around.before.len() + text.len() + around.after.len())?;
        Ok(self.checker.faults(&[&around.before, text, &around.after]))
    }

    /// Whether the match is a node among these neighbours, and its replacement an expression.
    fn is_expression(&mut self, near: &Surroundings, placed: &Placed) -> Result<bool, Refusal> {
        let old = placed.span.of(self.document.code);
        Ok(self.faults(near, &format!("({})", placed.draft.text.text))? == 0
            && self.faults(near, old)? == 0
            && self.checker.is_node(near.before.len()..near.before.len() + old.len()))
    }

    /// The text with the fewest brackets that keep every operand, and the whole, one node; and the
    /// same without any around the whole.
    fn bracket(&mut self, placed: &Placed, signature: Signature) -> Result<(Fragment, Fragment), Refusal> {
        let document = self.document;
        let mut is_among_tokens = document.concrete.is_among_tokens(placed.span);
        let around = match is_among_tokens.then(|| Surroundings::among_tokens(document, placed.span)).flatten() {
            Some(near) if placed.shape == Shape::Node && self.is_expression(&near, placed)? => {
                is_among_tokens = false;
                near
            }
            _ => self.lists.surroundings(document, placed.span),
        };
        let signature = (!signature.1.contains(&UNKNOWN_ROOT)
            && around.before.len() + placed.draft.text.text.len() + around.after.len() > Self::LARGE)
            .then_some(signature);
        let mut search = Bracketing { placed, around: &around, is_among_tokens, faults_before: None };
        let count = placed.draft.operands.len() + 1;
        let mut chosen = vec![false; count];
        let known =
            signature.as_ref().and_then(|signature| self.brackets.get(signature)).filter(|known| known.len() == count);
        let plain = match known {
            Some(known) => {
                chosen.clone_from(known);
                Judgement::Right
            }
            None => search.judge(self, &chosen)?,
        };
        if plain != Judgement::Right {
            match search.some_solution(self, count)? {
                Some(solution) => chosen = solution,
                None if plain == Judgement::Passable => {}
                None => {
                    let words: Vec<_> = placed.draft.text.text.split_whitespace().take(30).collect();
                    let shown: String = words.join(" ").chars().take(60).collect();
                    return Err(if plain == Judgement::Faulty {
                        Refusal::Syntax(format!("`{shown}`"))
                    } else {
                        Refusal::Meaning(format!("`{shown}`"))
                    });
                }
            }
        }
        self.brackets.extend(signature.map(|signature| (signature, chosen.clone())));
        let text = search.write(&chosen).0;
        chosen[count - 1] = false;
        Ok((text, Bracketing { around: &Surroundings::default(), ..search }.write(&chosen).0))
    }
}

/// The requests by start and outer first, without those that cross an earlier one or repeat its span.
fn apart_or_nested(requests: &[Request<'_>]) -> Vec<usize> {
    let span = |index: usize| requests[index].found.span;
    let mut order: Vec<_> = (0..requests.len()).collect();
    order.sort_by_key(|&index| (span(index).start, Reverse(span(index).end)));
    let mut open: Vec<Span> = Vec::new();
    order.retain(|&index| {
        while open.pop_if(|outer| outer.end <= span(index).start).is_some() {}
        let fits = open.last().is_none_or(|outer| outer.contains(span(index)) && *outer != span(index));
        open.extend(fits.then(|| span(index)));
        fits
    });
    order
}
