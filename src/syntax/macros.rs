//! Macro arguments that turn out to be code.
//!
//! The parser gives a macro call only tokens. They are parsed again in each of the profile's
//! contexts, first all together and then argument by argument. A clean parse is grafted onto the
//! concrete tree. What fits no context stays tokens.

use super::timeout;
use super::trees::Syntax;
use crate::language::{Concrete, Node, NodeId, Shaper, labels};
use crate::limit::MACRO_DEPTH;
use crate::tree::Span;

/// Some consecutive arguments of a call, with the separators between them.
pub enum Arguments {
    Code(Vec<NodeId>),
    Tokens(Vec<NodeId>),
}

/// How many nodes some tokens may turn out to be.
#[derive(Clone, Copy)]
enum Expected {
    OneNode,
    List,
}

pub struct MacroReader<'a> {
    parser: &'a mut tree_sitter::Parser,
    code: &'a str,
    /// Whether the arguments of the call with this span are to be parsed.
    wanted: &'a mut dyn FnMut(Span) -> bool,
    /// The number of calls around the next one.
    pub depth: usize,
}

impl<'a> MacroReader<'a> {
    pub fn new(
        parser: &'a mut tree_sitter::Parser,
        code: &'a str,
        wanted: &'a mut dyn FnMut(Span) -> bool,
    ) -> Self {
        Self {
            parser,
            code,
            wanted,
            depth: 0,
        }
    }

    /// The arguments in the token tree of the call that spans `call`.
    pub fn read(&mut self, syntax: &mut Syntax, tree: NodeId, call: Span) -> Vec<Arguments> {
        let concrete = &syntax.concrete;
        let is_comma = |id: NodeId| concrete.node(id).kind() == ",";
        let inner = concrete.node(tree).inside_brackets();
        let mut tokens: Vec<_> = inner.iter().map(|token| token.id).collect();
        tokens.pop_if(|&mut last| is_comma(last));
        // Each comma is an argument by itself here.
        let arguments: Vec<_> = tokens
            .chunk_by(|&one, &next| !is_comma(one) && !is_comma(next))
            .collect();
        if arguments.iter().all(|one| is_same_as_code(concrete, one)) {
            return vec![Arguments::Tokens(tokens)];
        }
        if !(self.wanted)(call) {
            syntax.unparsed_macros.push(call);
            return vec![Arguments::Tokens(tokens)];
        }
        if self.depth >= MACRO_DEPTH.get() {
            syntax.macros_too_deep = true;
            return vec![Arguments::Tokens(tokens)];
        }
        let concrete = &mut syntax.concrete;
        if let Some(nodes) = self.graft(concrete, tree, &tokens, Expected::List) {
            return vec![Arguments::Code(nodes)];
        }
        let one_by_one = arguments.into_iter();
        one_by_one
            .map(|argument| self.read_one(concrete, tree, argument))
            .collect()
    }

    fn read_one(&mut self, concrete: &mut Concrete, tree: NodeId, tokens: &[NodeId]) -> Arguments {
        if !is_same_as_code(concrete, tokens)
            && let Some(nodes) = self.graft(concrete, tree, tokens, Expected::OneNode)
        {
            return Arguments::Code(nodes);
        }
        Arguments::Tokens(tokens.to_vec())
    }

    /// Parses the tokens in the first context that they fit, and adds their nodes below `tree`.
    fn graft(
        &mut self,
        concrete: &mut Concrete,
        tree: NodeId,
        tokens: &[NodeId],
        expected: Expected,
    ) -> Option<Vec<NodeId>> {
        let first = concrete.node(*tokens.first()?).span();
        let span = first.to(concrete.node(*tokens.last()?).span());
        let profile = &concrete.profile().macros;
        let contexts = match expected {
            Expected::OneNode => &profile.one_argument,
            Expected::List => &profile.all_arguments,
        };
        for context in contexts {
            let roots = self.append(concrete, tree, span, context, expected);
            let roots = roots.unwrap_or_default();
            let is_sound = |&id: &NodeId| concrete.node(id).misread(self.code).is_none();
            if !roots.is_empty() && roots.iter().all(is_sound) {
                concrete.adopt(&roots);
                return Some(roots);
            }
        }
        None
    }

    /// Parses `span` in one context, and copies its nodes to the end of the concrete tree.
    fn append(
        &mut self,
        concrete: &mut Concrete,
        tree: NodeId,
        span: Span,
        context: &str,
        expected: Expected,
    ) -> Option<Vec<NodeId>> {
        let (before, after) = context.split_once('§')?;
        let code = [before, span.of(self.code), after].concat();
        let dialect = concrete.language().dialect();
        let code = dialect.mask_misread(&code, concrete).unwrap_or(code);
        let parsed = timeout::parse_cleanly(self.parser, &code)?;
        let start = before.len();
        let roots = nodes_at(&parsed, start, code.len() - after.len(), expected)?;
        let shift = span.start.wrapping_sub(start as u32);
        let copies = roots.iter().map(|&root| concrete.append(root, tree, shift));
        Some(copies.collect())
    }
}

/// The nodes that the text from `start` to `end` became. A list is in brackets of its context.
fn nodes_at(
    parsed: &tree_sitter::Tree,
    start: usize,
    end: usize,
    expected: Expected,
) -> Option<Vec<tree_sitter::Node<'_>>> {
    let root = parsed.root_node();
    match expected {
        Expected::OneNode => {
            let node = root.descendant_for_byte_range(start, end)?;
            (node.byte_range() == (start..end)).then(|| vec![node])
        }
        Expected::List => {
            let list = root.descendant_for_byte_range(start - 1, end + 1)?;
            let is_element = |child: &tree_sitter::Node<'_>| {
                start <= child.start_byte() && child.end_byte() <= end && !child.is_extra()
            };
            Some(list.children(&mut list.walk()).filter(is_element).collect())
        }
    }
}

/// A single name or literal has the same shape as a token and as code, so it needs no parse.
fn is_same_as_code(concrete: &Concrete, argument: &[NodeId]) -> bool {
    matches!(argument, &[only] if !concrete.node(only).is_token_tree())
}

/// Shapes the token tree of a call. Separators are shaped as tokens, also between code.
pub fn shape(concrete: &Concrete, tree: NodeId, arguments: &[Arguments], shaper: &mut Shaper<'_>) {
    let dialect = concrete.language().dialect();
    let tree = concrete.node(tree);
    let nodes =
        |ids: &[NodeId]| -> Vec<Node<'_>> { ids.iter().map(|&id| concrete.node(id)).collect() };
    shaper.open_as(labels::MACRO_ARGUMENTS, tree, tree.span().start);
    for some in arguments {
        let code = match some {
            Arguments::Code(ids) => nodes(ids),
            Arguments::Tokens(ids) => {
                dialect.shape_macro_tokens(&nodes(ids), shaper);
                continue;
            }
        };
        for part in code.chunk_by(|one, next| one.is_named() && next.is_named()) {
            match part {
                [separator] if !separator.is_named() => dialect.shape_macro_tokens(part, shaper),
                _ => dialect.shape_macro_code(part, shaper),
            }
        }
    }
    shaper.close(tree.span().end);
}
