//! Token trees, and macro arguments that turn out to be code.
//!
//! Commas stay as tokens either way, so that a pattern reads the same over parsed arguments and
//! over tokens. Every other token is a word, which a hole can stand for.

use super::Syntax;
use super::normalise::{Normaliser, Plan, Step};
use crate::language::grammar::Role;
use crate::language::{Node, NodeId};
use crate::limit::MACRO_DEPTH;
use crate::tree::{Sort, Span};

/// Some consecutive arguments.
enum Piece {
    Code(Vec<NodeId>),
    Tokens(Vec<NodeId>),
}

impl Normaliser<'_> {
    pub(super) fn plan_macro_arguments(&mut self, id: NodeId, call: Span) {
        let tokens: Vec<_> = inside_brackets(self.syntax.concrete.node(id))
            .iter()
            .map(|token| token.id)
            .collect();
        let pieces = self.read_arguments(id, call, tokens);
        let Syntax {
            concrete, alphabet, ..
        } = &mut *self.syntax;
        let mut plan = Plan {
            steps: &mut self.steps,
            alphabet,
            text: self.text,
        };
        let tree = concrete.node(id);
        let nodes = |ids: &[NodeId]| ids.iter().map(|&id| concrete.node(id)).collect::<Vec<_>>();
        plan.open_as("macro_arguments", tree, tree.span().start);
        for piece in &pieces {
            match piece {
                Piece::Tokens(ids) => plan_tokens(&nodes(ids), &mut plan),
                Piece::Code(ids) => {
                    for part in nodes(ids).chunk_by(|one, other| one.is_named() && other.is_named())
                    {
                        match part {
                            [separator] if !separator.is_named() => plan_tokens(part, &mut plan),
                            _ => concrete.language().dialect().arguments(part, &mut plan),
                        }
                    }
                }
            }
        }
        plan.close(tree.span().end);
        self.macro_depth += 1;
        self.steps.push(Step::LeaveMacro);
    }

    fn read_arguments(&mut self, tree: NodeId, call: Span, mut tokens: Vec<NodeId>) -> Vec<Piece> {
        tokens.pop_if(|&mut last| self.is_comma(last));
        let arguments: Vec<Vec<_>> = tokens
            .chunk_by(|&one, &other| !self.is_comma(one) && !self.is_comma(other))
            .map(Vec::from)
            .collect();
        if arguments
            .iter()
            .all(|argument| self.is_same_as_code(argument))
        {
            return vec![Piece::Tokens(tokens)];
        }
        if !(self.wanted)(call) {
            self.syntax.unparsed_macros.push(call);
            return vec![Piece::Tokens(tokens)];
        }
        if self.macro_depth >= MACRO_DEPTH.get() {
            self.syntax.macros_too_deep = true;
            return vec![Piece::Tokens(tokens)];
        }
        let contexts = &self.syntax.language().profile().macros;
        if let Some(nodes) = contexts
            .all_arguments
            .iter()
            .find_map(|context| self.graft(tree, &tokens, context, true))
        {
            return vec![Piece::Code(nodes)];
        }
        let pieces = arguments.into_iter().map(|argument| {
            let contexts = contexts
                .one_argument
                .iter()
                .take(if self.is_same_as_code(&argument) {
                    0
                } else {
                    usize::MAX
                });
            let code = contexts
                .into_iter()
                .find_map(|context| self.graft(tree, &argument, context, false));
            code.map_or(Piece::Tokens(argument), Piece::Code)
        });
        pieces.collect()
    }

    fn is_comma(&self, id: NodeId) -> bool {
        self.syntax.concrete.node(id).kind() == ","
    }

    fn is_same_as_code(&self, argument: &[NodeId]) -> bool {
        matches!(argument, &[only] if !self.syntax.concrete.node(only).is_token_tree())
    }

    /// Parses the tokens in `context`, and adds their nodes to the concrete tree below `tree`.
    fn graft(
        &mut self,
        tree: NodeId,
        tokens: &[NodeId],
        context: &str,
        several: bool,
    ) -> Option<Vec<NodeId>> {
        let concrete = &mut self.syntax.concrete;
        let span = concrete
            .node(*tokens.first()?)
            .span()
            .to(concrete.node(*tokens.last()?).span());
        let (before, after) = context.split_once('§')?;
        let code = [before, span.of(self.code), after].concat();
        let code = concrete
            .language()
            .dialect()
            .mask_misread(&code, concrete)
            .unwrap_or(code);
        let parsed = self.parser.parse_cleanly(&code)?;
        let (start, end) = (before.len(), code.len() - after.len());
        let roots: Vec<_> = if several {
            let list = parsed
                .root_node()
                .descendant_for_byte_range(start - 1, end + 1)?;
            list.children(&mut list.walk())
                .filter(|child| {
                    start <= child.start_byte() && child.end_byte() <= end && !child.is_extra()
                })
                .collect()
        } else {
            vec![
                parsed
                    .root_node()
                    .descendant_for_byte_range(start, end)
                    .filter(|node| node.byte_range() == (start..end))?,
            ]
        };
        let shift = span.start.wrapping_sub(start as u32);
        let ids: Vec<_> = roots
            .into_iter()
            .map(|root| concrete.append(root, tree, shift))
            .collect();
        let is_sound = |&id: &NodeId| concrete.node(id).misread(self.code).is_none();
        (!ids.is_empty() && ids.iter().all(is_sound)).then(|| {
            concrete.adopt(&ids);
            ids
        })
    }
}

fn inside_brackets(tree: Node<'_>) -> Vec<Node<'_>> {
    let mut tokens: Vec<_> = tree.code().skip(1).collect();
    tokens.pop();
    tokens
}

pub(super) fn plan_token_tree(tree: Node<'_>, plan: &mut Plan<'_>) {
    let brackets = match tree.children().next().map(Node::kind) {
        Some("(") => "token_tree()",
        Some("[") => "token_tree[]",
        Some("{") => "token_tree{}",
        _ => return plan_repetition(tree, plan),
    };
    let mut tokens = inside_brackets(tree);
    let may_be_tuple = brackets == "token_tree()" && tree.parent().is_some_and(Node::is_token_tree);
    if !may_be_tuple || tokens.iter().filter(|token| token.kind() == ",").count() > 1 {
        tokens.pop_if(|last| last.kind() == ",");
    }
    plan.open_as(brackets, tree, tree.span().start);
    plan_tokens(&tokens, plan);
    plan.close(tree.span().end);
}

/// `$( … ) separator *`. The parser makes no node for the separator.
fn plan_repetition(repetition: Node<'_>, plan: &mut Plan<'_>) {
    let tokens: Vec<_> = repetition.code().collect();
    plan.open(repetition, repetition.span().start);
    if let [_, _, inner @ .., bracket, count] = &tokens[..] {
        plan_tokens(inner, plan);
        let between = Span {
            start: bracket.span().end,
            end: count.span().start,
        };
        let separator = between.of(plan.text).trim();
        plan.leaf(Sort::Text, separator, repetition, between);
        plan.node(*count);
    }
    plan.close(repetition.span().end);
}

fn plan_tokens(tokens: &[Node<'_>], plan: &mut Plan<'_>) {
    let mut rest = tokens;
    while let [first, later @ ..] = rest {
        let is_segment = |pair: &&[Node<'_>]| matches!(pair, [colons, name] if colons.kind() == "::" && name.kind() == "identifier");
        let segments = if first.is_named() && first.is_leaf() {
            later.chunks(2).take_while(is_segment).count()
        } else {
            0
        };
        let (path, after_path) = rest.split_at(1 + 2 * segments);
        rest = after_path;
        match after_path {
            [bang, tree, after @ ..]
                if bang.kind() == "!"
                    && tree.kind() == "token_tree"
                    && path[path.len() - 1].kind() == "identifier" =>
            {
                plan_call(path, *bang, *tree, plan);
                rest = after;
            }
            _ => plan_path(path, plan),
        }
    }
}

fn plan_token(token: Node<'_>, plan: &mut Plan<'_>) {
    match token.kind() {
        "," => plan.with_role(token, Role::Token),
        // With a hole for its name, `$x:expr` is three plain tokens.
        "token_binding_pattern" => token
            .tokens()
            .for_each(|part| plan.with_role(part, Role::Word)),
        _ if token.is_leaf() && !token.span().is_empty() => plan.with_role(token, Role::Word),
        _ => plan.node(token),
    }
}

/// `a::b` is one node, as in code, so that one hole can stand for it.
fn plan_path(path: &[Node<'_>], plan: &mut Plan<'_>) {
    (0..path.len() / 2).for_each(|_| {
        plan.open_as(
            "path",
            path[0].parent().unwrap_or(path[0]),
            path[0].span().start,
        )
    });
    plan_token(path[0], plan);
    for segment in path[1..].chunks(2) {
        segment.iter().for_each(|&token| plan.node(token));
        plan.close(segment[1].span().end);
    }
}

/// A macro call among tokens, in the shape that it has in code.
fn plan_call(path: &[Node<'_>], bang: Node<'_>, tree: Node<'_>, plan: &mut Plan<'_>) {
    let call = path[0].span().to(tree.span());
    plan.open_as("macro_invocation", tree, call.start);
    plan_path(path, plan);
    plan.node(bang);
    plan.steps.push(Step::MacroArguments(tree.id, call));
    plan.close(call.end);
}
