//! Writing out one replacement, indented to its place.

mod lines;

use std::ops::Range;

use super::comments::{self, Attached};
use super::document::{Change, Document, holding, within};
use super::fragment::{BLANK, Fragment, SPACE, indentation_of};
use super::layout::{Hanging, brackets_around};
use super::template::{Slot, Template};
use super::{Refusal, Request, carry, strings};
use crate::language::{Literal, Node};
use crate::pattern::Capture;
use crate::rewrite::is_word_character;
use crate::tree::Span;

/// Something that takes the place of a range of the template.
#[derive(Clone, Debug)]
pub struct Splice {
    pub range: Span,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    /// The slot with this index.
    Hole(usize),
    /// Source that stood at `depth`, and now belongs to the template's node that begins at `owner`.
    Unsaid {
        span: Span,
        depth: String,
        owner: u32,
        leads: bool,
    },
    /// White space and comments of the source.
    Gap(Span),
    Text(String),
}

/// Code that must be one node in the result, and can be put in brackets to make it one.
#[derive(Clone, Debug)]
pub struct Operand {
    pub range: Range<usize>,
    /// Whether it would mean something else directly before arguments.
    pub is_uncallable: bool,
    /// Its kind, if the same text is another kind of node in another place.
    pub kind: Option<&'static str>,
}

#[derive(Debug, Default)]
pub struct Draft {
    pub text: Fragment,
    pub operands: Vec<Operand>,
    /// The spans of the source that it holds.
    pub sources: Vec<Span>,
}

pub fn compose(
    document: &Document<'_>,
    request: &Request<'_>,
    changes: &[Change],
    base: &str,
) -> Result<Draft, Refusal> {
    let template = request.template;
    let mut splices = carry::carry(document, request.found, template)?;
    let carried = splices.iter().filter_map(|splice| match splice.content {
        Content::Unsaid { span, .. } => Some(span),
        _ => None,
    });
    let sources: Vec<_> = carried.collect();
    let comments = comments::place(document, request.found, template, &sources)?;
    splices.extend(comments.splices);
    splices.extend(
        template
            .slots
            .iter()
            .enumerate()
            .map(|(index, slot)| Splice {
                range: slot.span,
                content: Content::Hole(index),
            }),
    );
    splices.sort_by_key(|splice| splice.range);
    let mut composer = Composer {
        document,
        request,
        template,
        changes,
        base,
        has_remarks: comments
            .attached
            .iter()
            .flat_map(|one| one.before.or(one.after))
            .any(|one| document.is_line_comment(one)),
        attached: comments.attached,
        draft: Draft {
            sources,
            ..Draft::default()
        },
        at: 0,
        closings: Vec::new(),
    };
    for splice in splices {
        composer.copy_to(splice.range.start);
        composer.at = composer.at.max(splice.range.end);
        composer.put(splice.content)?;
    }
    composer.copy_to(template.text.len() as u32);
    Ok(composer.draft)
}

/// Whether computed text looks like one expression with an operator outside its brackets.
fn is_operation(text: &str) -> bool {
    let mut depth = 0_i32;
    let outside = text.chars().filter(|&c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0
    });
    let outside: String = outside.collect();
    let has_operator = outside.contains(|c| "+-*/%&|^<>=!?".contains(c))
        || outside
            .split(' ')
            .any(|word| ["and", "or", "not", "if", "in", "is", "as", "instanceof"].contains(&word));
    has_operator
        && !outside.contains([',', ';'])
        && text.ends_with(|c| is_word_character(c) || ")]\"'".contains(c))
}

struct Composer<'a> {
    document: &'a Document<'a>,
    request: &'a Request<'a>,
    template: &'a Template,
    changes: &'a [Change],
    /// The indentation of the replacement's first line.
    base: &'a str,
    attached: Vec<Attached>,
    /// Whether a line comment goes with some capture.
    has_remarks: bool,
    draft: Draft,
    /// How much of the template is done.
    at: u32,
    /// The brackets that are open with a list hanging below them, the innermost last.
    closings: Vec<Closing>,
}

/// A closing bracket of the template.
struct Closing {
    offset: u32,
    /// The indentation of its list's elements, and of itself if it gets a line.
    inner: String,
    outer: Option<String>,
    has_comma: bool,
}

impl Composer<'_> {
    fn copy_to(&mut self, end: u32) {
        while let Some(closing) = self.closings.pop_if(|closing| closing.offset < end) {
            let Some(outer) = closing.outer else { continue };
            self.copy_lines(self.template.space_before(closing.offset).start);
            let text = &mut self.draft.text;
            let has_line = text.is_on_fresh_line();
            text.trim_end(&SPACE);
            text.push(
                if closing.has_comma && !has_line && !text.text.ends_with(',') {
                    ","
                } else {
                    ""
                },
            );
            text.push(&format!("\n{outer}"));
            self.at = closing.offset;
        }
        self.copy_lines(end);
    }

    /// Copies the template, with its indentation in the file's style.
    fn copy_lines(&mut self, end: u32) {
        while self.at < end {
            let rest = Span {
                start: self.at,
                end,
            }
            .of(&self.template.text);
            let line = rest.split('\n').next().unwrap_or(rest);
            self.draft.text.push(line);
            self.at += line.len() as u32;
            if self.at < end {
                let line_end = Span {
                    start: self.at,
                    end: self.at + 1,
                };
                self.at += 1;
                if holding(&self.template.leaves.strings, line_end).is_some() {
                    self.draft
                        .text
                        .push_fixed(self.document.line_end_at(self.request.found.span.start));
                } else {
                    let next = &self.template.text[self.at as usize..];
                    let indentation = if next.starts_with('\n') {
                        String::new()
                    } else {
                        self.indentation_at(self.at)
                    };
                    self.draft.text.push(&format!("\n{indentation}"));
                    self.at += indentation_of(next).len() as u32;
                }
            }
        }
    }

    /// The indentation in the result of the template's line at `offset`.
    fn indentation_at(&self, offset: u32) -> String {
        let text = &self.template.text;
        let width =
            indentation_of(&text[text[..offset as usize].rfind('\n').map_or(0, |end| end + 1)..])
                .len();
        // A step that wide lines code up with something, and is no level.
        let step = if self.template.step > 8 {
            usize::MAX
        } else {
            self.template.step
        };
        format!(
            "{}{}{}",
            self.base,
            self.document.unit.repeat(width / step),
            " ".repeat(width % step)
        )
    }

    fn indentation(&self) -> String {
        self.draft
            .text
            .last_line()
            .map_or(self.base, indentation_of)
            .to_owned()
    }

    fn source(&self, span: Span, from: &str, to: &str) -> Fragment {
        self.document
            .render(span, self.changes)
            .reindented(from, to)
    }

    fn put(&mut self, content: Content) -> Result<(), Refusal> {
        match content {
            Content::Hole(index) => return self.fill(&self.template.slots[index]),
            Content::Text(text) => self.draft.text.push(&text),
            Content::Gap(span) => {
                let from = self.document.indentation_at(self.request.found.span.start);
                self.draft.text.append(&self.source(span, from, self.base));
            }
            Content::Unsaid {
                span,
                depth,
                owner,
                leads,
            } => {
                let code = self.source(span, &depth, &self.indentation_at(owner));
                let would_join = |one: &str, other: &str| {
                    one.ends_with(is_word_character) && other.starts_with(is_word_character)
                };
                let space = |is_needed: bool| if is_needed { " " } else { "" };
                self.draft
                    .text
                    .push(space(would_join(&self.draft.text.text, &code.text)));
                self.draft.text.append(&code);
                self.draft
                    .text
                    .push(space(leads && code.text.ends_with(is_word_character)));
            }
        }
        Ok(())
    }

    fn fill(&mut self, slot: &Slot) -> Result<(), Refusal> {
        let (document, found) = (self.document, self.request.found);
        if let Some((_, text)) = self
            .request
            .texts
            .iter()
            .find(|(name, _)| *name == slot.name)
        {
            let start = self.draft.text.text.len();
            self.draft
                .text
                .append(&Fragment::of(text).reindented("", &self.indentation()));
            let is_in_list = slot
                .list
                .as_ref()
                .is_none_or(|(label, _)| document.profile.pattern.is_list(label));
            if !slot.is_text && !is_in_list && is_operation(text) {
                let range = start..self.draft.text.text.len();
                self.draft.operands.push(Operand {
                    range,
                    is_uncallable: false,
                    kind: None,
                });
            }
            return Ok(());
        }
        let index = found
            .captures
            .iter()
            .position(|capture| capture.name == slot.name);
        if index.is_none() && !slot.is_text && !slot.span.of(&self.template.text).starts_with("$$$")
        {
            return Err(Refusal::Unbound(slot.name.clone()));
        }
        let Some((index, span)) =
            index.and_then(|index| Some((index, document.code_of(found.captures[index].span?))))
        else {
            self.leave_out(slot);
            return Ok(());
        };
        self.draft.sources.push(span);
        if let Some(string) = slot.string {
            return self.fill_string(slot, string, span);
        }
        let capture = &found.captures[index];
        let mut code = document.render(span, self.changes);
        if capture.is_many
            && self
                .changes
                .iter()
                .any(|change| change.text.text.is_empty() && span.contains(change.matched))
        {
            code.trim_end(&[' ', '\t', '\n', ',']);
            code = code.slice(
                code.text.len() - code.text.trim_start().len(),
                code.text.len(),
            );
        }
        if code.text.is_empty() {
            self.leave_out(slot);
        } else if slot.is_text {
            self.draft.text.append(&code);
        } else {
            let attached = std::mem::take(&mut self.attached[index]);
            self.fill_code(slot, capture, span, code, attached);
        }
        Ok(())
    }

    fn fill_string(&mut self, slot: &Slot, string: Span, capture: Span) -> Result<(), Refusal> {
        let (document, text) = (self.document, &mut self.draft.text);
        let literal = Literal::read(string.of(&self.template.text), &document.profile.lexicon);
        let is_whole = string.range().len()
            == literal.opening.len() + slot.span.range().len() + literal.closing().len();
        let snippet = self
            .request
            .found
            .reading
            .filter(|_| is_whole)
            .map(|reading| &reading.snippet);
        let content = document.render(capture, self.changes);
        match snippet.and_then(|snippet| {
            strings::delimiters(document, capture, snippet, &slot.name, &literal)
        }) {
            Some((opening, closing)) => {
                text.truncate(text.text.len().saturating_sub(literal.opening.len()));
                text.push(&opening);
                text.append(&content);
                text.push(&closing);
                self.at = string.end;
            }
            None => {
                let pattern = self
                    .request
                    .found
                    .reading
                    .map_or("", |reading| &reading.snippet);
                strings::check_kind(document, capture, pattern, &slot.name, &literal)?;
                text.append(&strings::embed(document, capture, &content.text, &literal)?);
            }
        }
        Ok(())
    }

    /// Python's lists span lines only in brackets, which `import $$$N` and `return $$$A` lack.
    fn loses_brackets(&self, slot: &Slot, capture: Span) -> bool {
        let (document, template) = (self.document, self.template);
        let matched = within(&document.leaves.tokens, self.request.found.span);
        document.profile.outline.is_indented()
            && slot.span.start > 0
            && brackets_around(&template.leaves.tokens, &template.text, slot.span).is_none()
            && brackets_around(matched, document.code, capture).is_some()
    }

    /// Writes the comment before a capture, and returns where the two begin in the draft.
    fn put_leading(&mut self, capture: Span, comment: Span, (from, to): (&str, &str)) -> usize {
        let (document, text) = (self.document, &mut self.draft.text);
        let is_remark = !document.begins_line(comment.start) && document.is_line_comment(comment);
        let (start, mut first) = (text.text.len(), comment.start);
        // A remark on a header, such as `# noqa`, stays on the header's line.
        let before = document.token_before(comment.start);
        if let Some(last) = before
            .filter(|last| is_remark && text.text.trim_end().ends_with(last.of(document.code)))
        {
            text.trim_end(&SPACE);
            first = last.end;
        } else if is_remark && text.text.ends_with(['(', '[', '{']) {
            text.push(" ");
        }
        let start = start.min(text.text.len());
        self.draft.text.append(&self.source(
            Span {
                start: first,
                end: capture.start,
            },
            from,
            to,
        ));
        start
    }

    /// The capture's own terminator serves for the template's.
    fn skip_terminator(&mut self, code: &str, is_statements: bool) {
        let next = self.template.text[self.at as usize..].chars().next();
        let is_served = match code.chars().next_back() {
            own @ Some(';' | ',') => own == next,
            own => is_statements && own == Some('}') && next == Some(';'),
        };
        self.at += u32::from(is_served);
    }

    fn fill_code(
        &mut self,
        slot: &Slot,
        capture: &Capture<'_>,
        span: Span,
        mut code: Fragment,
        attached: Attached,
    ) {
        let (document, template) = (self.document, self.template);
        let node = document.node_at(span);
        let (parent, siblings) = slot.list.as_ref().map_or(("", 0), |(label, children)| {
            (label.as_str(), children.len())
        });
        let is_in_block = document.profile.pattern.is_block(parent);
        // In `f(x for x in y)` the parentheses are the call's, and so they can be again.
        let shares_parentheses = node.is_some_and(|node| {
            node.kind() == "generator_expression" && node.field() == Some("arguments")
        }) && parent == "argument_list"
            && siblings == 1;
        if shares_parentheses && code.text.starts_with('(') && code.text.ends_with(')') {
            code = code.slice(1, code.text.len() - 1);
        }
        let has_remark = attached
            .before
            .or(attached.after)
            .is_some_and(|comment| document.is_line_comment(comment));
        let is_body = capture.is_many && span.start > self.request.found.span.start;
        let has_lines =
            (code.is_multiline() || is_body) && document.begins_line(span.start) || has_remark;
        let is_in_list = !is_in_block
            || document
                .profile
                .pattern
                .comma_lists
                .iter()
                .any(|list| list == parent);
        let may_hang = is_in_list
            && !shares_parentheses
            && (capture.is_many || self.has_remarks || code.is_multiline());
        let hanging = may_hang
            .then(|| Hanging::of(document, self.request.found.span, span))
            .flatten();
        let hangs = hanging
            .as_ref()
            .is_some_and(|hanging| self.hang(slot, hanging, capture.nodes.len()));
        let needs_brackets = capture.is_many
            && code.is_multiline()
            && !is_in_block
            && self.loses_brackets(slot, span);
        let own_brackets = needs_brackets.then(|| self.indentation());
        if let Some(outer) = &own_brackets {
            self.draft.text.push(
                &hanging
                    .as_ref()
                    .map_or("(".to_owned(), |list| format!("(\n{outer}{}", list.step)),
            );
        }
        let is_compound = document.profile.outline.is_indented()
            && node.is_some_and(|node| node.subtree().any(|inner| document.is_block(inner)));
        let outer = (is_in_block && !hangs && (has_lines || is_compound))
            .then(|| self.begin_lines())
            .flatten();
        let (from, to) = (document.indentation_at(span.start), self.indentation());
        let start = match attached.before {
            Some(comment) => self.put_leading(span, comment, (from, &to)),
            None => self.draft.text.text.len(),
        };
        let is_list = capture.is_many
            && (capture.nodes.len() > 1
                || slot
                    .list
                    .as_ref()
                    .is_none_or(|(label, _)| document.profile.pattern.is_list(label))
                    && slot.span.of(&template.text).starts_with("$$$"));
        let is_atom = code.text.chars().all(is_word_character)
            && !code.text.starts_with(|c: char| c.is_ascii_digit());
        self.draft.text.append(&code.reindented(from, &to));
        self.skip_terminator(&code.text, capture.is_many && is_in_block);
        let was_tuple = node.and_then(|node| node.parent()).is_some_and(|list| {
            document
                .profile
                .rewrite
                .tuples
                .iter()
                .any(|tuple| tuple == document.label_of(list))
        });
        if is_list
            && capture.nodes.len() == 1
            && siblings == 1
            && parent == "parenthesized_expression"
            && was_tuple
        {
            self.draft.text.push(",");
        }
        let operand = self.draft.operands.len();
        if !(is_list
            || is_atom
            || shares_parentheses
            || is_in_block && document.profile.outline.is_indented())
        {
            let is_uncallable = node.is_some_and(|node| {
                document.profile.rewrite.not_callable.select(node)
                    && node.field() != Some("function")
            });
            let lookalikes = &document.profile.rewrite.lookalikes;
            let kind = node
                .map(Node::kind)
                .filter(|kind| lookalikes.iter().any(|known| known == kind));
            self.draft.operands.push(Operand {
                range: start..self.draft.text.text.len(),
                is_uncallable,
                kind,
            });
        }
        if let Some(outer) = own_brackets {
            let list = hanging.filter(|list| list.closer_has_line);
            self.draft.text.push(
                if list.as_ref().is_some_and(|list| list.has_trailing_comma) {
                    ","
                } else {
                    ""
                },
            );
            let remark = attached
                .after
                .filter(|_| list.is_some())
                .map(|comment| comment.of(document.text));
            self.draft
                .text
                .push(&remark.map_or(String::new(), |remark| format!("  {remark}")));
            self.draft
                .text
                .push(&list.map_or(")".to_owned(), |_| format!("\n{outer})")));
            if remark.is_some() {
                return;
            }
        }
        if let Some(comment) = attached.after {
            let has_comma = self.put_remark(
                span,
                comment,
                attached.after_comma,
                (from, &to),
                outer.is_some(),
            );
            if let Some(operand) = self.draft.operands.get_mut(operand).filter(|_| {
                !has_comma
                    && self.at < template.text.len() as u32
                    && self.draft.text.text.trim_end_matches(BLANK).ends_with('\n')
            }) {
                operand.range.end = self.draft.text.text.len();
            }
        }
        let space = template.space_after(self.at);
        let is_one_line = !space.of(&template.text).contains('\n');
        if let Some(outer) =
            outer.filter(|_| template.after(self.at).starts_with('}') && is_one_line)
        {
            self.draft.text.push(&format!("\n{outer}"));
            self.at = space.end;
        } else if hangs
            && self
                .closings
                .last()
                .is_some_and(|closing| space.end < closing.offset)
        {
            self.continue_list(&to);
        }
    }

    /// An empty run takes its separator with it, and its line if it has one to itself.
    fn leave_out(&mut self, slot: &Slot) {
        let (template, profile) = (self.template, self.document.profile);
        if slot.is_text {
            return;
        }
        let is_empty = |child: &Span| {
            let name = template
                .slots
                .iter()
                .find(|other| other.span == *child)
                .map(|other| other.name.as_str());
            name.is_some_and(|name| {
                self.request.found.captures.iter().any(|capture| {
                    capture.name == name
                        && capture.nodes.iter().all(|&node| {
                            self.changes
                                .iter()
                                .any(|change| change.matched == node && change.text.text.is_empty())
                        })
                })
            })
        };
        let (parent, children) = slot
            .list
            .as_ref()
            .map_or(("", &[][..]), |(label, children)| {
                (label.as_str(), children.as_slice())
            });
        let remaining: Vec<_> = children.iter().filter(|child| !is_empty(child)).collect();
        if profile.outline.is_indented()
            && parent == "block"
            && remaining.is_empty()
            && children.last() == Some(&slot.span)
        {
            return self.draft.text.push(&profile.rewrite.empty_statement);
        }
        let (text, next) = (&mut self.draft.text, template.after(self.at));
        if next.starts_with(',') || (next.starts_with(';') && parent != "for_statement") {
            self.at = template.space_after(self.at).end + 1;
        } else if text.text.trim_end().ends_with(',') {
            let is_tuple_of_one =
                remaining.len() == 1 && profile.rewrite.tuples.iter().any(|tuple| tuple == parent);
            text.truncate(text.text.trim_end().len() - usize::from(!is_tuple_of_one));
            return;
        }
        let space = template.space_after(self.at);
        let has_own_line = text.is_on_fresh_line()
            && (space.of(&template.text).contains('\n')
                || space.end as usize == template.text.len());
        if has_own_line || template.after(self.at).starts_with([')', ']', ':']) {
            text.trim_end(&BLANK);
            text.truncate(text.text.len() - usize::from(has_own_line));
        } else if text.text.is_empty() || text.text.ends_with([' ', '(', '[', '<']) {
            self.at = space.end;
        }
    }
}
