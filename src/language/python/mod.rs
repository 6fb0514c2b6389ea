//! Python's dialect.

use super::{Concrete, Node};
use crate::language::dialect::Dialect;
use crate::semantics::imports::{Import, segments};
use crate::syntax::normalise::Plan;

pub(crate) struct Python;

impl Dialect for Python {
    /// The parser takes `type(x).y = 1` for a type alias, and binds `^` tighter than `&`.
    fn mask_misread(&self, code: &str, concrete: &Concrete) -> Option<String> {
        let (mut masks, mut swaps, mut mixes_them) = (Vec::new(), Vec::new(), false);
        for node in concrete.nodes().filter(|node| !node.is_leaf()) {
            if node.kind() == "type_alias_statement"
                && node
                    .code()
                    .nth(1)
                    .is_some_and(|name| name.text(code).starts_with(['(', '[']))
            {
                masks.push((node.span(), "_"));
            } else if let Some(sign) = bit_operator(node) {
                swaps.push((sign.span(), if sign.kind() == "&" { "^" } else { "&" }));
                mixes_them |= node
                    .parent()
                    .and_then(bit_operator)
                    .is_some_and(|outer| outer.kind() != sign.kind());
            }
        }
        masks.extend(swaps.into_iter().filter(|_| mixes_them));
        let mut masked = (!masks.is_empty()).then(|| code.to_owned())?;
        for (span, mask) in masks
            .into_iter()
            .filter(|(span, _)| span.of(code).starts_with(|c: char| c.is_ascii()))
        {
            masked.replace_range(span.start as usize..=span.start as usize, mask);
        }
        Some(masked)
    }

    /// Outside brackets the parser takes `*a.b()` for `(*a).b()`.
    fn mend(&self, concrete: &mut Concrete) {
        let is_splat =
            |node: &Node<'_>| node.kind() == "list_splat" && node.children().count() == 2;
        let misread = concrete.nodes().filter(is_splat).filter_map(|splat| {
            let binds_tighter = |outer: &Node<'_>| {
                outer.span().start == splat.span().start
                    && matches!(
                        outer.kind(),
                        "attribute" | "binary_operator" | "call" | "subscript"
                    )
            };
            Some((
                splat.id,
                splat.ancestors().take_while(binds_tighter).last()?.id,
            ))
        });
        for (splat, top) in misread.collect::<Vec<_>>() {
            concrete.hoist_prefix(splat, top);
        }
    }

    fn is_invalid(&self, node: Node<'_>, code: &str) -> bool {
        let Some(parent) = node.parent() else {
            return is_misindented(node, code);
        };
        let is_last = parent.span().end == node.span().end;
        let is_operand = matches!(
            parent.kind(),
            "boolean_operator" | "not_operator" | "for_in_clause"
        ) || (parent.kind() == "if_clause" && parent.field() != Some("guard"))
            || (parent.kind() == "conditional_expression" && !is_last);
        let is_starred = matches!(parent.kind(), "dictionary_splat" | "list_splat")
            && parent
                .parent()
                .is_some_and(|list| list.kind() != "argument_list");
        match node.kind() {
            "block" => is_misindented(node, code),
            _ if breaks_line_outside_brackets(node, code) => true,
            "print_statement" | "exec_statement" => true,
            "call" | "binary_operator" if is_deleted(node) => true,
            "augmented_assignment" => {
                matches!(parent.kind(), "assignment" | "augmented_assignment")
            }
            "assignment" => parent.kind() == "augmented_assignment",
            "list_splat" => {
                matches!(
                    parent.kind(),
                    "assignment"
                        | "augmented_assignment"
                        | "parenthesized_expression"
                        | "return_statement"
                        | "tuple"
                        | "expression_statement"
                ) && !parent.children().any(|child| child.kind() == ",")
            }
            "parenthesized_list_splat" => true,
            "lambda" => is_operand || is_starred || parent.kind() == "interpolation",
            "conditional_expression" => is_operand || is_starred,
            "boolean_operator" | "comparison_operator" | "not_operator" => is_starred,
            "await" | "binary_operator" | "unary_operator" => {
                node.is_named() && parent.kind() == "await"
            }
            "yield" => node.is_named() && matches!(parent.kind(), "list" | "set" | "tuple"),
            "named_expression" => {
                let is_element = matches!(
                    parent.kind(),
                    "argument_list"
                        | "decorator"
                        | "generator_expression"
                        | "list"
                        | "list_comprehension"
                        | "parenthesized_expression"
                        | "set"
                        | "set_comprehension"
                        | "subscript"
                        | "tuple"
                );
                !is_element && !matches!(node.field(), Some("condition" | "subject"))
            }
            "argument_list" => {
                let mut after_keyword = node
                    .code()
                    .filter(|argument| argument.is_named())
                    .skip_while(|argument| {
                        !matches!(argument.kind(), "keyword_argument" | "dictionary_splat")
                    });
                after_keyword.any(|argument| {
                    !matches!(
                        argument.kind(),
                        "keyword_argument" | "dictionary_splat" | "list_splat"
                    )
                })
            }
            // Before 3.12, code in a string can hold neither its quotes, a backslash nor a line break.
            "interpolation" => {
                let quotes = parent.children().last().map_or("", |end| end.text(code));
                node.text(code).contains(quotes)
                    || node.text(code).contains('\\')
                    || (quotes.len() == 1 && node.text(code).contains('\n'))
            }
            _ => false,
        }
    }

    fn reshape(&self, node: Node<'_>, plan: &mut Plan<'_>) {
        let span = node.span();
        if node.kind() == "dotted_name" {
            // `a.b.c` nests as it does in an expression.
            let names = node.code().filter(|name| name.is_named());
            names
                .clone()
                .skip(1)
                .for_each(|_| plan.open_as("attribute", node, span.start));
            for (index, name) in names.enumerate() {
                plan.node(name);
                if index > 0 {
                    plan.close(name.span().end);
                }
            }
            return;
        }
        if node.kind() == "with_item" {
            // The parentheses of `with (a as b):` are layout, as they are around several items.
            for value in node.code() {
                let is_group = matches!(value.kind(), "parenthesized_expression" | "tuple")
                    && value.code().any(|item| item.kind() == "as_pattern");
                match is_group {
                    true => value.code().for_each(|item| plan.node(item)),
                    false => plan.node(value),
                }
            }
            return;
        }
        plan.open(node, span.start);
        for child in node.children() {
            // In `f(x for x in xs)` one pair of parentheses serves the call and its only argument.
            if child.kind() == "generator_expression" && child.span().start > span.start {
                plan.open_as("argument_list", child, child.span().start);
                plan.node(child);
                plan.close(child.span().end);
            } else {
                plan.node(child);
            }
        }
        plan.close(span.end);
    }

    fn imports<'t>(&self, node: Node<'_>, text: &'t str) -> Option<Vec<Import<'t>>> {
        let module = match node.kind() {
            "import_statement" => Vec::new(),
            "import_from_statement" => match node.child("module_name")? {
                relative if relative.kind() == "relative_import" => {
                    [vec!["."], segments(relative, text)].concat()
                }
                absolute => segments(absolute, text),
            },
            _ => return None,
        };
        let below = |name: Node<'_>| [&module[..], &segments(name, text)].concat();
        let imports = node.children().filter_map(|item| match item.kind() {
            "wildcard_import" => Some(Import::wildcard(module.clone())),
            "aliased_import" => Some(Import::of(
                below(item.child("name")?),
                Some(item.child("alias")?.text(text)),
            )),
            // `import a.b` binds `a`.
            "dotted_name" if item.field() == Some("name") => Some(Import::of(
                below(item).into_iter().take(module.len() + 1).collect(),
                None,
            )),
            _ => None,
        });
        Some(imports.collect())
    }
}

fn bit_operator(node: Node<'_>) -> Option<Node<'_>> {
    (node.kind() == "binary_operator")
        .then(|| node.code().nth(1))?
        .filter(|sign| matches!(sign.kind(), "&" | "^"))
}

fn is_deleted(node: Node<'_>) -> bool {
    let is_group = |outer: &Node<'_>| {
        matches!(
            outer.kind(),
            "expression_list" | "list" | "parenthesized_expression" | "tuple"
        )
    };
    node.ancestors()
        .find(|outer| !is_group(outer))
        .is_some_and(|outer| outer.kind() == "delete_statement")
}

/// Whether a block is empty, or its statements do not line up below their header.
fn is_misindented(block: Node<'_>, code: &str) -> bool {
    let indentation = |node: Node<'_>| {
        let before = code
            .get(..node.span().start as usize)?
            .trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with('\n') && !before.trim_end().ends_with('\\'))
            .then(|| &code[before.len()..node.span().start as usize])
    };
    let mut statements = block.code().filter(|statement| statement.is_named());
    let Some(first) = statements.next() else {
        return block.parent().is_some();
    };
    let is_placed = match (block.parent().and_then(indentation), indentation(first)) {
        (Some(outer), Some(own)) => own.len() > outer.len(),
        (None, Some(own)) => block.parent().is_some() || own.is_empty(),
        (_, None) => true,
    };
    !is_placed
        || statements
            .filter_map(indentation)
            .any(|other| Some(other) != indentation(first))
}

/// The parser lets a line go on after an operator.
fn breaks_line_outside_brackets(node: Node<'_>, code: &str) -> bool {
    let is_enclosed = |offset: u32| {
        let mut outer = [node]
            .into_iter()
            .chain(node.ancestors())
            .take_while(|outer| outer.kind() != "block");
        outer.any(|outer| {
            let brackets = outer
                .children()
                .take_while(|child| child.span().end <= offset)
                .filter(|child| matches!(child.kind(), "(" | "[" | "{" | ")" | "]" | "}"));
            outer.is_string()
                || brackets
                    .last()
                    .is_some_and(|last| matches!(last.kind(), "(" | "[" | "{"))
        })
    };
    let begins_line = |next: Node<'_>| {
        matches!(
            next.kind(),
            "block" | "elif_clause" | "else_clause" | "except_clause" | "finally_clause"
        )
    };
    let mut breaks = node.code().zip(node.code().skip(1)).filter(|&(one, next)| {
        let gap = code
            .get(one.span().end as usize..next.span().start as usize)
            .unwrap_or_default();
        gap.split_inclusive('\n')
            .any(|line| line.ends_with('\n') && !line.trim_end().ends_with('\\'))
            && !begins_line(next)
    });
    // The brackets of one node enclose all of its gaps but those at its ends.
    let (first, last) = (breaks.next(), breaks.last());
    node.kind() != "decorated_definition"
        && first
            .into_iter()
            .chain(last)
            .any(|(one, _)| !is_enclosed(one.span().end))
}
