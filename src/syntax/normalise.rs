//! From the concrete tree to the linear tree. Only what carries meaning stays, and code that looks
//! the same gets the same labels wherever it stands.
//!
//! Each node is replaced by its steps on a stack, so nothing recurses.

use super::macros::{self, MacroReader};
use super::trees::Syntax;
use super::{irregular, strings};
use crate::language::{Node, NodeId, Role, ShapeStep, Shaper, Treatment, labels};
use crate::tree::Span;

pub struct Normaliser<'a> {
    pub text: &'a str,
    pub syntax: &'a mut Syntax,
    /// The steps that are left, the next one last.
    pub steps: &'a mut Vec<ShapeStep>,
    pub macros: MacroReader<'a>,
}

impl Normaliser<'_> {
    pub fn run(mut self) {
        self.syntax.clear_linear();
        let root = self.syntax.concrete.root().id;
        self.steps.push(ShapeStep::Node(root, Treatment::Named));
        while let Some(step) = self.steps.pop() {
            let first_new = self.steps.len();
            self.take(step);
            self.steps[first_new..].reverse();
        }
        self.syntax.concrete.sort_grafts();
        self.syntax.unparsed_macros.sort_unstable();
    }

    /// Extends the linear tree, or adds further steps in their order.
    fn take(&mut self, step: ShapeStep) {
        let Syntax { tree, origins, .. } = self.syntax;
        match step {
            ShapeStep::Open {
                label,
                origin,
                start,
            } => {
                tree.open(label, start);
                origins.push(origin);
            }
            ShapeStep::Close { end } => {
                tree.close(end);
                origins.push(NodeId::default());
            }
            ShapeStep::Leaf {
                label,
                origin,
                span,
            } => {
                tree.open(label, span.start);
                tree.close(span.end);
                origins.extend([origin; 2]);
            }
            ShapeStep::Node(id, treatment) => self.shape(id, treatment),
            ShapeStep::MacroArguments { tree, label, call } => {
                self.shape_macro_arguments(tree, label, call)
            }
            ShapeStep::LeaveMacro => self.macros.depth -= 1,
        }
    }

    fn shape(&mut self, id: NodeId, treatment: Treatment) {
        let concrete = &self.syntax.concrete;
        let node = concrete.node(id);
        let lexicon = &self.syntax.concrete.profile().lexicon;
        let shaper = &mut Shaper::new(self.steps, &mut self.syntax.alphabet, lexicon, self.text);
        if concrete.has_errors && node.children().any(Node::is_missing) {
            // A node that lacks a token must match no pattern, since the prefilter counts on every token.
            shaper.open_as(labels::ERROR, node, node.span().start);
            shaper.children(node);
            shaper.close(node.span().end);
        } else if treatment == Treatment::String || node.has_role(Role::AdjacentStrings) {
            strings::shape(node, shaper);
        } else if treatment == Treatment::TokenTree {
            node.language().dialect().shape_token_tree(node, shaper);
        } else if node.kind_info().is_irregular {
            irregular::shape(node, treatment, &concrete.profile().tree, shaper);
        } else if treatment == Treatment::Spliced {
            shaper.children(node);
        } else if node.kind_info().is_reshaped {
            node.language().dialect().reshape(node, shaper);
        } else {
            shaper.plain(node);
        }
    }

    fn shape_macro_arguments(&mut self, tree: NodeId, label: &str, call: Option<Span>) {
        let arguments = self.macros.read(self.syntax, tree, call);
        let lexicon = &self.syntax.concrete.profile().lexicon;
        let shaper = &mut Shaper::new(self.steps, &mut self.syntax.alphabet, lexicon, self.text);
        macros::shape(&self.syntax.concrete, tree, label, &arguments, shaper);
        self.macros.depth += 1;
        self.steps.push(ShapeStep::LeaveMacro);
    }
}
