//! Rewriting all the matches of one file, the inner ones first.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::brackets::{Bracketing, Judgement};
use super::check::{Checker, Lists, Surroundings};
use super::compose::compose;
use super::delete::{self, Deletions};
use super::document::{Change, Document, within};
use super::fragment::Fragment;
use super::place::{Placed, attribute_of, place};
use super::template::{Shape, Template};
use super::{Edit, Refusal, Rewrite};
use crate::language::{Concrete, Language, Node};
use crate::limit::REWRITE_BYTES;
use crate::pattern::Match;
use crate::source::Source;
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
    pub fn rewrite(
        &mut self,
        source: &Source,
        concrete: &Concrete,
        requests: &[Request<'_>],
    ) -> Rewrite {
        let language = concrete.language();
        let index = self
            .checkers
            .iter()
            .position(|(known, _)| *known == language)
            .unwrap_or_else(|| {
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
            has_one_template: requests
                .windows(2)
                .all(|pair| std::ptr::eq(pair[0].template, pair[1].template)),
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
                    node.code()
                        .find(|child| !child.is_named())
                        .map_or("", Node::kind),
                ]
            })
        };
        let whole = document.node_at(request.found.span);
        let mut kinds = [describe(whole), describe(whole.and_then(Node::parent))].concat();
        for span in request
            .found
            .captures
            .iter()
            .map(|capture| capture.span.unwrap_or_default())
        {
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
        let mut deletions = Deletions::new(
            deleted
                .map(|request| delete::target(document, request.found.span))
                .collect(),
        );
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
                    let holes = request
                        .found
                        .captures
                        .iter()
                        .filter_map(|capture| capture.span);
                    let kept: Vec<_> = holes.chain(sources).collect();
                    for lost in inner.iter().filter(|inner| {
                        !change.text.text.is_empty()
                            && !kept.iter().any(|span| span.contains(inner.matched))
                    }) {
                        outcomes[lost.request] = Err(Refusal::Conflict);
                    }
                    for absorbed in inner.iter().filter(|inner| {
                        !self.keeps_inner_edits && inner.text.text.len() > Self::LARGE
                    }) {
                        outcomes[absorbed.request]
                            .iter_mut()
                            .for_each(|edit| edit.text = String::new());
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
                .for_each(|outcome| {
                    *outcome = Err(Refusal::Syntax(
                        "with the other changes to this file".to_owned(),
                    ))
                });
        }
        Rewrite { outcomes, edits }
    }

    fn edit(&self, change: &Change) -> Edit {
        Edit {
            span: change.span,
            text: change
                .text
                .finish(self.document.line_end_at(change.span.start)),
        }
    }

    fn breaks_file(&mut self, edits: &[Edit]) -> bool {
        let (text, mut result, mut copied) = (self.document.text, String::new(), 0);
        for edit in edits {
            result.extend([&text[copied..edit.span.start as usize], &edit.text]);
            copied = edit.span.end as usize;
        }
        let faults = self
            .checker
            .faults(&[&Source::from_text(result + &text[copied..]).code()]);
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
        let placed = if request.template.text.is_empty() {
            None
        } else {
            Some(place(self.document, request, inner)?)
        };
        let Some(placed) = placed.filter(|placed| placed.length > 0) else {
            self.may_delete(request)?;
            let (span, text) = self.delete(delete::target(self.document, matched), deletions)?;
            return Ok((
                Change {
                    request: index,
                    matched,
                    span,
                    text,
                    bare: None,
                    root: UNKNOWN_ROOT,
                },
                Vec::new(),
            ));
        };
        // With several templates, or one that is only a hole, a rewritten capture could be anything.
        let root = if self.has_one_template && !request.template.is_only_hole() {
            "template"
        } else {
            UNKNOWN_ROOT
        };
        let (text, bare) = self.bracket(&placed, self.signature(request, inner))?;
        self.source
            .encode(&text.text)
            .ok_or(Refusal::Encoding(self.source.encoding_name()))?;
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

    fn delete(
        &mut self,
        target: Span,
        deletions: &mut Deletions,
    ) -> Result<(Span, Fragment), Refusal> {
        let document = self.document;
        let ((span, text), parent) = (
            deletions.edit(document, target)?,
            delete::parent(document, target),
        );
        // Whether a block is left empty depends on the other deletions, which `deletions` knows.
        if document.is_bare_block(parent) {
            return Ok((span, text));
        }
        let around = self.lists.surroundings(document, span);
        let before = (
            self.faults(&around, span.of(document.code))?,
            self.checker
                .count(parent.kind(), 0..around.before.len() + 1),
        );
        let after = (
            self.faults(&around, &text.text)?,
            self.checker
                .count(parent.kind(), 0..around.before.len() + 1),
        );
        // Without `x`, `x + 1` still parses, but is no sum.
        let was_element = span.of(document.code).contains(',')
            || document.is_block(parent)
            || parent
                .code()
                .filter(|child| child.is_named())
                .nth(1)
                .is_none()
                && document.profile.pattern.is_list(document.label_of(parent));
        let lost = usize::from(
            document
                .node_at(target)
                .is_some_and(|node| node.kind() == parent.kind()),
        );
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
        let above = Span {
            start: document.token_before(start).map_or(0, |last| last.end),
            end: start,
        };
        let is_doc = |comment: &&Span| {
            document
                .profile
                .lexicon
                .begins_doc_comment(comment.of(document.code))
        };
        if let Some(&doc) = within(&document.leaves.comments, above)
            .last()
            .filter(is_doc)
        {
            return Err(Refusal::DropsComment(doc));
        }
        attribute_of(document, request.found.span)
            .map_or(Ok(()), |attribute| Err(Refusal::Drops(attribute)))
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.bytes_left = self.bytes_left.saturating_sub(bytes);
        if self.bytes_left > 0 {
            Ok(())
        } else {
            Err(Refusal::TooMuchWork)
        }
    }

    pub fn faults(&mut self, around: &Surroundings, text: &str) -> Result<usize, Refusal> {
        self.spend(around.before.len() + text.len() + around.after.len())?;
        Ok(self.checker.faults(&[&around.before, text, &around.after]))
    }

    /// Whether the match is a node among these neighbours, and its replacement an expression.
    fn is_expression(&mut self, near: &Surroundings, placed: &Placed) -> Result<bool, Refusal> {
        let old = placed.span.of(self.document.code);
        Ok(
            self.faults(near, &format!("({})", placed.draft.text.text))? == 0
                && self.faults(near, old)? == 0
                && self
                    .checker
                    .is_node(near.before.len()..near.before.len() + old.len()),
        )
    }

    /// The text with the fewest brackets that keep every operand, and the whole, one node; and the
    /// same without any around the whole.
    fn bracket(
        &mut self,
        placed: &Placed,
        signature: Signature,
    ) -> Result<(Fragment, Fragment), Refusal> {
        let document = self.document;
        let mut is_among_tokens = document.concrete.is_among_tokens(placed.span);
        let around = match is_among_tokens
            .then(|| Surroundings::among_tokens(document, placed.span))
            .flatten()
        {
            Some(near) if placed.shape == Shape::Node && self.is_expression(&near, placed)? => {
                is_among_tokens = false;
                near
            }
            _ => self.lists.surroundings(document, placed.span),
        };
        let signature = (!signature.1.contains(&UNKNOWN_ROOT)
            && around.before.len() + placed.draft.text.text.len() + around.after.len()
                > Self::LARGE)
            .then_some(signature);
        let mut search = Bracketing {
            placed,
            around: &around,
            is_among_tokens,
            faults_before: None,
        };
        let count = placed.draft.operands.len() + 1;
        let mut chosen = vec![false; count];
        let known = signature
            .as_ref()
            .and_then(|signature| self.brackets.get(signature))
            .filter(|known| known.len() == count);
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
                    let words: Vec<_> =
                        placed.draft.text.text.split_whitespace().take(30).collect();
                    let shown: String = words.join(" ").chars().take(60).collect();
                    return Err(if plain == Judgement::Faulty {
                        Refusal::Syntax(format!("`{shown}`"))
                    } else {
                        Refusal::Meaning(format!("`{shown}`"))
                    });
                }
            }
        }
        self.brackets
            .extend(signature.map(|signature| (signature, chosen.clone())));
        let text = search.write(&chosen).0;
        chosen[count - 1] = false;
        Ok((
            text,
            Bracketing {
                around: &Surroundings::default(),
                ..search
            }
            .write(&chosen)
            .0,
        ))
    }
}

/// The requests by start and outer first, without those that cross an earlier one or repeat its span.
fn apart_or_nested(requests: &[Request<'_>]) -> Vec<usize> {
    let span = |index: usize| requests[index].found.span;
    let mut order: Vec<_> = (0..requests.len()).collect();
    order.sort_by_key(|&index| (span(index).start, Reverse(span(index).end)));
    let mut open: Vec<Span> = Vec::new();
    order.retain(|&index| {
        while open
            .pop_if(|outer| outer.end <= span(index).start)
            .is_some()
        {}
        let fits = open
            .last()
            .is_none_or(|outer| outer.contains(span(index)) && *outer != span(index));
        open.extend(fits.then(|| span(index)));
        fits
    });
    order
}
