//! Keeping documentation with the declaration that it is about.
//!
//! A doc comment or an attribute stands before a match, and a docstring begins a captured body. Each
//! would change its owner if the template put other code first. So it moves to the *heir*: the node
//! of the template that takes over from its owner.

use super::splice::{Splice, SpliceContent, UnsaidCode, UnsaidSide};
use crate::language::{Node, Role};
use crate::pattern::Capture;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::request::Request;
use crate::rewrite::template::{TemplateNode, TemplateShape};
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// How far below a declaration its name may be.
const DEPTH_OF_NAME: usize = 2;

pub struct MovedDocumentation<'a> {
    /// It ends where the next code begins.
    pub span: Span,
    pub splice: Splice<'a>,
}

pub struct DocumentationMover<'m, 'a> {
    pub file: &'a OriginalFile<'a>,
    pub request: &'m Request<'m>,
}

impl<'m, 'a> DocumentationMover<'m, 'a> {
    /// Moves the doc comments and attributes before the match. There is nothing to move if the heir
    /// begins the template.
    pub fn doc_comments(&self) -> Result<Option<MovedDocumentation<'a>>, Refusal> {
        let file = self.file;
        let matched = self.request.found.span;
        let is_run = self.request.template.shape == TemplateShape::Run;
        let mut lead = Span::empty_at(matched.start);
        let mut attributes = Vec::new();
        while let Some(attribute) = file.attribute_before(matched, lead.start) {
            attributes.push(attribute);
            lead.start = attribute.start;
        }
        let comment = file.doc_comments_before(lead).next();
        lead.start = comment.map_or(lead.start, |first| first.start);
        if lead.is_empty() || (!is_run && !attributes.is_empty()) {
            return Ok(None);
        }
        let owner = self.first_declaration();
        let heir = owner.and_then(|owner| self.heir_of(owner));
        // An attribute that switches code off would do so for only one of several nodes.
        for &attribute in &attributes {
            let has_name = owner.is_some_and(|owner| self.name_of(owner).is_some());
            if heir.is_none() || !has_name || file.dialect.is_conditional(attribute.of(file.code)) {
                return Err(Refusal::Drops(attribute));
            }
        }
        let Some(heir) = heir else {
            let has_rivals =
                |owner| self.name_of(owner).is_some() && self.nodes_like(owner).len() > 1;
            return match comment {
                Some(first) if is_run && owner.is_some_and(has_rivals) => {
                    Err(Refusal::DropsComment(first))
                }
                _ => Ok(None),
            };
        };
        let start = self.with_attributes(heir).span.start;
        Ok((start > 0).then(|| self.moved(lead, start)))
    }

    /// There is nothing to move if the capture begins the heir's body.
    pub fn docstring(&self) -> Result<Option<MovedDocumentation<'a>>, Refusal> {
        for capture in self.request.found.named_captures() {
            if let Some(docstring) = self.docstring_in(capture)
                && let Some(first) = self.rival_of_docstring(docstring, capture)
            {
                return self
                    .move_docstring(docstring.span(), capture, first)
                    .map(Some);
            }
        }
        Ok(None)
    }

    fn docstring_in(&self, capture: &Capture<'_>) -> Option<Node<'a>> {
        let mut slots = self.request.template.slots.iter();
        if !slots.any(|slot| slot.name == capture.name) {
            return None;
        }
        let captured = capture.span?;
        let first_token = *self.file.tokens_in(captured).first()?;
        let mut around = self.file.concrete.around(first_token).into_iter();
        around.find(|&node| captured.contains(node.span()) && self.file.dialect.is_docstring(node))
    }

    /// The start of the statement that would stand in the docstring's place.
    fn rival_of_docstring(&self, docstring: Node<'_>, capture: &Capture<'_>) -> Option<u32> {
        let template = self.request.template;
        let owner = docstring.ancestors().nth(1)?;
        if owner.span().start < self.request.found.span.start {
            return None;
        }
        let heir = self.heir_of(owner)?;
        let body = template.outline.children(heir).last()?;
        let first = template.outline.children(body).next()?;
        let is_own_docstring = template.leaves.strings.contains(&first.span);
        let is_capture = self
            .capture_at(first)
            .is_some_and(|own| own.name == capture.name);
        (!is_own_docstring && !is_capture).then_some(first.span.start)
    }

    fn move_docstring(
        &self,
        docstring: Span,
        capture: &Capture<'_>,
        target: u32,
    ) -> Result<MovedDocumentation<'a>, Refusal> {
        let file = self.file;
        let template = self.request.template;
        let has_line = template
            .space_before(target)
            .of(&template.text)
            .contains('\n');
        let follows_comment = !file.comments_before(docstring).is_empty();
        let is_captured = |next: &Span| capture.span.is_some_and(|all| all.contains(*next));
        match file.token_after(docstring.end).filter(is_captured) {
            Some(next) if has_line && !follows_comment && file.begins_line(next.start) => {
                let span = Span {
                    start: docstring.start,
                    end: next.start,
                };
                Ok(self.moved(span, target))
            }
            _ => Err(Refusal::DemotesDocstring(docstring)),
        }
    }

    fn moved(&self, span: Span, target: u32) -> MovedDocumentation<'a> {
        let code = UnsaidCode {
            span,
            indentation: self.file.indentation_at(span.end),
            owner_start: target,
            side: UnsaidSide::Leading,
        };
        let splice = Splice {
            range: Span::empty_at(target),
            content: SpliceContent::Unsaid(code),
        };
        MovedDocumentation { span, splice }
    }

    /// The first node of the match that is no attribute.
    fn first_declaration(&self) -> Option<Node<'a>> {
        let matched = self.request.found.span;
        if let Some(whole) = self.file.node_at(matched) {
            return Some(whole);
        }
        let mut tokens = self.file.tokens_in(matched).iter();
        tokens.find_map(|&token| {
            let mut around = self.file.concrete.around(token).into_iter();
            let outermost = around
                .find(|&node| matched.contains(node.span()) && !self.file.is_bare_block(node))?;
            (!outermost.has_role(Role::Attribute)).then_some(outermost)
        })
    }

    fn name_of(&self, declaration: Node<'_>) -> Option<Span> {
        let names = &self.file.profile.names;
        let is_name = |&node: &Node<'_>| {
            node.is_leaf() && names.declared.select(node) && !names.references.select(node)
        };
        let mut grandchildren = declaration.code().flat_map(Node::code);
        let name = declaration.code().find(is_name);
        Some(name.or_else(|| grandchildren.find(is_name))?.span())
    }

    /// The hole that captured the owner, or else the node of its kind that has its name, or else the
    /// only node of its kind.
    fn heir_of(&self, owner: Node<'_>) -> Option<&'m TemplateNode> {
        let outline = &self.request.template.outline;
        let holds_owner = |node: &&TemplateNode| {
            let first = self
                .capture_at(node)
                .and_then(|capture| capture.nodes.first());
            first.is_some_and(|first| first.contains(self.file.code_of(owner.span())))
        };
        if let Some(hole) = outline.nodes().find(holds_owner) {
            return Some(hole);
        }
        let candidates = self.nodes_like(owner);
        if let [only] = candidates[..] {
            return Some(only);
        }
        let name = self.name_of(owner)?;
        let mut candidates = candidates.into_iter();
        candidates.find(|candidate| self.has_name(candidate, name))
    }

    fn nodes_like(&self, owner: Node<'_>) -> Vec<&'m TemplateNode> {
        let label = self.file.label_of(owner);
        let nodes = self.request.template.outline.nodes();
        nodes.filter(|node| node.label == label).collect()
    }

    fn has_name(&self, candidate: &TemplateNode, name: Span) -> bool {
        let template = self.request.template;
        let is_name = |node: &TemplateNode| match self.capture_at(node) {
            Some(capture) => capture.span == Some(name),
            None => node.span.of(&template.text) == name.of(self.file.code),
        };
        let mut below = template.outline.below(candidate);
        below.any(|node| node.depth <= candidate.depth + DEPTH_OF_NAME && is_name(node))
    }

    fn capture_at(&self, node: &TemplateNode) -> Option<&'m Capture<'m>> {
        let mut slots = self.request.template.slots.iter();
        let slot = slots.find(|slot| node.is_hole && slot.span == node.span)?;
        let mut captures = self.request.found.captures.iter();
        captures.find(|capture| capture.name == slot.name)
    }

    /// The wrapper that holds a node and its attributes, or else the node.
    fn with_attributes(&self, node: &'m TemplateNode) -> &'m TemplateNode {
        let mut wrappers = self.file.profile.pattern.wrappers.iter();
        match self.request.template.outline.parent(node) {
            Some(parent) if wrappers.any(|wrapper| wrapper.label == parent.label) => parent,
            _ => node,
        }
    }
}
