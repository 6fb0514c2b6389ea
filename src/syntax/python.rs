//! Python's dialect.

use super::dialect::Dialect;
use super::imports::{Import, segments};
use super::normalise::Plan;
use super::{Concrete, Node};

pub(super) struct Python;

impl Dialect for Python {
    /// The parser takes `type(x).y = 1` for a type alias.
    fn mask_misread(&self, code: &str, concrete: &Concrete) -> Option<String> {
        let is_misread = |node: &Node<'_>| {
            node.kind() == "type_alias_statement"
                && node.code().nth(1).is_some_and(|name| name.text(code).starts_with(['(', '[']))
        };
        let mut masked: Option<String> = None;
        for statement in concrete.nodes().filter(is_misread).filter(|statement| statement.text(code).starts_with('t')) {
            let start = statement.span().start as usize;
            masked.get_or_insert_with(|| code.to_owned()).replace_range(start..=start, "_");
        }
        masked
    }

    /// Outside brackets the parser takes `*a.b()` for `(*a).b()`.
    fn mend(&self, concrete: &mut Concrete) {
        let is_splat = |node: &Node<'_>| node.kind() == "list_splat" && node.children().count() == 2;
        let misread = concrete.nodes().filter(is_splat).filter_map(|splat| {
            let binds_tighter = |outer: &Node<'_>| {
                outer.span().start == splat.span().start
                    && matches!(outer.kind(), "attribute" | "binary_operator" | "call" | "subscript")
            };
            Some((splat.id, splat.ancestors().take_while(binds_tighter).last()?.id))
        });
        for (splat, top) in misread.collect::<Vec<_>>() {
            concrete.hoist_prefix(splat, top);
        }
    }

    fn reshape(&self, node: Node<'_>, plan: &mut Plan<'_>) {
        let span = node.span();
        if node.kind() == "dotted_name" {
            // `a.b.c` nests as it does in an expression.
            let names = node.code().filter(|name| name.is_named());
            names.clone().skip(1).for_each(|_| plan.open_as("attribute", node, span.start));
            for (index, name) in names.enumerate() {
                plan.node(name);
                if index > 0 {
                    plan.close(name.span().end);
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
                relative if relative.kind() == "relative_import" => [vec!["."], segments(relative, text)].concat(),
                absolute => segments(absolute, text),
            },
            _ => return None,
        };
        let below = |name: Node<'_>| [&module[..], &segments(name, text)].concat();
        let imports = node.children().filter_map(|item| match item.kind() {
            "wildcard_import" => Some(Import::wildcard(module.clone())),
            "aliased_import" => Some(Import::of(below(item.child("name")?), Some(item.child("alias")?.text(text)))),
            // `import a.b` binds `a`.
            "dotted_name" if item.field() == Some("name") => {
                Some(Import::of(below(item).into_iter().take(module.len() + 1).collect(), None))
            }
            _ => None,
        });
        Some(imports.collect())
    }
}
