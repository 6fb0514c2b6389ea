//! Macro arguments that turn out to be code.
//!
//! The parser gives a macro call only tokens. They are parsed again in each of the profile's
//! contexts, first all together and then argument by argument. A clean parse is grafted onto the
//! concrete tree. An argument that fits no context is cut at its widest gaps, and each piece is tried
//! in the same way. Brackets that are left over hold arguments of their own.

use super::trees::Syntax;
use super::{correction, timeout};
use crate::language::{Concrete, Node, NodeId, Shaper, TokenGap};
use crate::limit::MACRO_DEPTH;
use crate::tree::Span;

/// Some consecutive arguments of a call, with the separators between them.
pub enum Arguments {
    Code(Vec<NodeId>),
    Tokens(Vec<NodeId>),
    /// Brackets among tokens, which are yet to be read.
    Group(NodeId),
}

/// Tokens that may be left unparsed, if no pattern could match in them.
#[derive(Clone, Copy)]
pub enum MacroPart {
    Call(Span),
    /// An argument of a call that is no code as a whole, or a piece of such an argument.
    Piece {
        piece: Span,
        /// The last word of the macro's name.
        callee: Span,
    },
}

/// How many nodes some tokens may turn out to be.
#[derive(Clone, Copy)]
enum Expected {
    OneNode,
    List,
}

pub struct MacroReader<'a> {
    parser: &'a mut tree_sitter::Parser,
    scratch: &'a mut Concrete,
    code: &'a str,
    wanted: &'a mut dyn FnMut(MacroPart) -> bool,
    /// The number of calls around the next one.
    pub depth: usize,
}

impl<'a> MacroReader<'a> {
    pub fn new(
        parser: &'a mut tree_sitter::Parser,
        scratch: &'a mut Concrete,
        code: &'a str,
        wanted: &'a mut dyn FnMut(MacroPart) -> bool,
    ) -> Self {
        Self {
            parser,
            scratch,
            code,
            wanted,
            depth: 0,
        }
    }

    /// The arguments in the token tree of the call that spans `call`. A group has no call of its own.
    pub fn read(
        &mut self,
        syntax: &mut Syntax,
        tree: NodeId,
        call: Option<Span>,
    ) -> Vec<Arguments> {
        let concrete = &syntax.concrete;
        let is_comma = |id: NodeId| concrete.node(id).kind() == ",";
        let dialect = concrete.language().dialect();
        let inner = dialect.macro_tokens(concrete.node(tree));
        let mut tokens: Vec<_> = inner.iter().map(|token| token.id).collect();
        if call.is_some() {
            tokens.pop_if(|&mut last| is_comma(last));
        }
        // Each comma is an argument by itself here.
        let mut arguments = tokens.chunk_by(|&one, &next| !is_comma(one) && !is_comma(next));
        if arguments.all(|one| is_same_as_code(concrete, one)) {
            return vec![Arguments::Tokens(tokens)];
        }
        if let Some(call) = call
            && !(self.wanted)(MacroPart::Call(call))
        {
            syntax.unparsed_macros.push(call);
            return vec![Arguments::Tokens(tokens)];
        }
        if self.depth >= MACRO_DEPTH.get() {
            syntax.macros_too_deep = true;
            return vec![Arguments::Tokens(tokens)];
        }
        if let Some(nodes) = self.graft(&mut syntax.concrete, tree, &tokens, Expected::List) {
            return vec![Arguments::Code(nodes)];
        }
        let mut pieces = Vec::new();
        let gaps = gaps_of(&syntax.concrete, &tokens);
        for argument in cut(&tokens, &gaps, TokenGap::AtComma) {
            self.read_one(syntax, tree, argument, &mut pieces);
        }
        pieces
    }

    fn read_one(
        &mut self,
        syntax: &mut Syntax,
        tree: NodeId,
        argument: &[NodeId],
        pieces: &mut Vec<Arguments>,
    ) {
        let concrete = &mut syntax.concrete;
        let callee = callee_of(concrete.node(tree));
        let mut pending = vec![argument];
        while let Some(tokens) = pending.pop() {
            let spans = tokens.iter().map(|&id| concrete.node(id).span());
            let span = spans.reduce(Span::to).unwrap_or_default();
            if is_same_as_code(concrete, tokens) {
                pieces.push(Arguments::Tokens(tokens.to_vec()));
                continue;
            }
            if !(self.wanted)(MacroPart::Piece {
                piece: span,
                callee,
            }) {
                syntax.unparsed_macros.push(span);
                pieces.push(Arguments::Tokens(tokens.to_vec()));
                continue;
            }
            // Among other tokens, brackets keep the shape that a pattern of tokens expects.
            let is_among_tokens = tokens.len() == 1 && argument.len() > 1;
            if !is_among_tokens
                && let Some(nodes) = self.graft(concrete, tree, tokens, Expected::OneNode)
            {
                pieces.push(Arguments::Code(nodes));
            } else if let &[only] = tokens
                && concrete.node(only).is_token_tree()
            {
                pieces.push(Arguments::Group(only));
            } else if let Some(parts) = cut_at_widest_gaps(concrete, tokens) {
                pending.extend(parts.into_iter().rev());
            } else {
                pieces.push(Arguments::Tokens(tokens.to_vec()));
            }
        }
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
        contexts
            .iter()
            .find_map(|context| self.graft_in(concrete, tree, span, context, expected))
    }

    fn graft_in(
        &mut self,
        concrete: &mut Concrete,
        tree: NodeId,
        span: Span,
        context: &str,
        expected: Expected,
    ) -> Option<Vec<NodeId>> {
        let (before, after) = context.split_once('§')?;
        let code = [before, span.of(self.code), after].concat();
        self.scratch.wants_fields = concrete.wants_fields;
        let parsed = correction::parse(&code, self.scratch, &mut |_, text, scratch| {
            timeout::parse_cleanly(self.parser, text, scratch)
        });
        if parsed.is_err() || self.scratch.has_errors {
            return None;
        }
        let inner = Span::new(before.len(), code.len() - after.len());
        let roots = nodes_at(self.scratch, inner, expected)?;
        if roots.iter().any(|root| root.misread(&code).is_some()) {
            return None;
        }
        let shift = span.start.wrapping_sub(inner.start);
        let copies = roots.iter().map(|&root| concrete.graft(root, tree, shift));
        Some(copies.collect())
    }
}

/// The last word of the name of the macro among whose tokens these brackets are.
fn callee_of(brackets: Node<'_>) -> Span {
    let around = brackets
        .and_ancestors()
        .take_while(|outer| outer.is_token_tree());
    let mark = around.last().and_then(Node::previous_code);
    let name = mark
        .and_then(Node::previous_code)
        .and_then(|path| path.tokens().last());
    name.map(Node::span).unwrap_or_default()
}

fn gaps_of(concrete: &Concrete, tokens: &[NodeId]) -> Vec<Option<TokenGap>> {
    let nodes: Vec<_> = tokens.iter().map(|&id| concrete.node(id)).collect();
    concrete.language().dialect().macro_gaps(&nodes)
}

/// None if the tokens must stay together.
fn cut_at_widest_gaps<'t>(concrete: &Concrete, tokens: &'t [NodeId]) -> Option<Vec<&'t [NodeId]>> {
    let gaps = gaps_of(concrete, tokens);
    let widest = gaps.iter().copied().flatten().max()?;
    Some(cut(tokens, &gaps, widest))
}

fn cut<'t>(tokens: &'t [NodeId], gaps: &[Option<TokenGap>], width: TokenGap) -> Vec<&'t [NodeId]> {
    let mut parts = Vec::new();
    let mut start = 0;
    for index in (1..tokens.len()).filter(|&index| gaps[index] == Some(width)) {
        parts.push(&tokens[start..index]);
        start = index;
    }
    parts.push(&tokens[start..]);
    parts
}

/// The nodes that the text at `span` became, if they are siblings and all of it.
fn nodes_at(parsed: &Concrete, span: Span, expected: Expected) -> Option<Vec<Node<'_>>> {
    if let Expected::OneNode = expected {
        let innermost = parsed.around(span).pop()?;
        return (innermost.span() == span).then(|| vec![innermost]);
    }
    let within = parsed.outermost_within(span);
    let nodes: Vec<_> = within.filter(|node| !node.is_trivia()).collect();
    let parent = nodes.first()?.parent()?.id;
    let is_sibling = |node: &Node<'_>| node.parent().is_some_and(|own| own.id == parent);
    nodes.iter().all(is_sibling).then_some(nodes)
}

/// A single name or literal has the same shape as a token and as code, so it needs no parse.
fn is_same_as_code(concrete: &Concrete, argument: &[NodeId]) -> bool {
    matches!(argument, &[only] if !concrete.node(only).is_token_tree())
}

/// Shapes a token tree as a node with this label. Separators are shaped as tokens, also between code.
pub fn shape(
    concrete: &Concrete,
    tree: NodeId,
    label: &str,
    arguments: &[Arguments],
    shaper: &mut Shaper<'_>,
) {
    let dialect = concrete.language().dialect();
    let tree = concrete.node(tree);
    let nodes =
        |ids: &[NodeId]| -> Vec<Node<'_>> { ids.iter().map(|&id| concrete.node(id)).collect() };
    shaper.open_as(label, tree, tree.span().start);
    for some in arguments {
        let code = match some {
            Arguments::Code(ids) => nodes(ids),
            Arguments::Group(id) => {
                dialect.shape_macro_group(concrete.node(*id), shaper);
                continue;
            }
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
