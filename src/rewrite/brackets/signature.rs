//! What decides the brackets of a replacement, so that one check can serve many matches.

use crate::language::Node;
use crate::rewrite::request::Request;
use crate::rewrite::template::Template;
use crate::rewrite::text::{Change, OriginalFile};

/// What decides precedence: the template, and the kinds and operators at and around a match.
#[derive(PartialEq, Eq, Hash)]
pub struct Signature {
    /// It is only compared.
    template: *const Template,
    matched: NodeSignature,
    parent: NodeSignature,
    captures: Vec<CaptureSignature>,
}

#[derive(PartialEq, Eq, Hash)]
struct CaptureSignature {
    node: NodeSignature,
    is_rewritten: bool,
}

/// A part that a node lacks is empty.
#[derive(Default, PartialEq, Eq, Hash)]
struct NodeSignature {
    kind: &'static str,
    field: &'static str,
    operator: &'static str,
}

impl Signature {
    /// There is none if a capture was rewritten to code of unknown precedence.
    pub fn of(file: &OriginalFile<'_>, request: &Request<'_>, inner: &[Change]) -> Option<Self> {
        let mut captures = Vec::new();
        for capture in &request.found.captures {
            let span = capture.span.unwrap_or_default();
            let change = inner.iter().find(|change| change.matched == span);
            if change.is_some_and(|change| !change.binds_like_the_others) {
                return None;
            }
            captures.push(CaptureSignature {
                node: NodeSignature::of(file.node_at(span)),
                is_rewritten: change.is_some(),
            });
        }
        let matched = file.node_at(request.found.span);
        Some(Self {
            template: std::ptr::from_ref(request.template),
            matched: NodeSignature::of(matched),
            parent: NodeSignature::of(matched.and_then(Node::parent)),
            captures,
        })
    }
}

impl NodeSignature {
    fn of(node: Option<Node<'_>>) -> Self {
        let Some(node) = node else {
            return Self::default();
        };
        let first_token = node.code().find(|child| !child.is_named());
        Self {
            kind: node.kind(),
            field: node.field().unwrap_or_default(),
            operator: first_token.map_or("", Node::kind),
        }
    }
}
