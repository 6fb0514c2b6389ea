//! Comparing our tree of a program with the judge's.

use std::collections::BTreeSet;
use std::ops::Range;

use arbogrep::{Language, Query, QueryOptions, Rules, Searcher};

use crate::extent::{Class, Extent};

pub struct Comparer {
    pub language: Language,
    every_node: Query,
    /// A pattern with words, so that its search skips code.
    marked_calls: Query,
    operations: Rules,
}

fn operation_kinds(language: Language) -> &'static str {
    match language {
        Language::Python => {
            "binary_operator, boolean_operator, comparison_operator, not_operator, unary_operator, \
             conditional_expression, named_expression, union_type, lambda, await, yield, \
             list_splat, call, attribute, member_type, subscript"
        }
        Language::Java => {
            "binary_expression, unary_expression, update_expression, cast_expression, \
             instanceof_expression, ternary_expression, assignment_expression, lambda_expression, \
             method_reference, method_invocation, array_access, field_access"
        }
        _ => {
            "binary_expression, unary_expression, reference_expression, type_cast_expression, \
             range_expression, assignment_expression, compound_assignment_expr, try_expression, \
             await_expression, closure_expression, return_expression, break_expression, \
             call_expression, index_expression, let_condition, struct_expression"
        }
    }
}

impl Comparer {
    pub fn new(language: Language) -> Self {
        let mut options = QueryOptions::default();
        options.language = Some(language);
        let kinds = operation_kinds(language);
        let rule = format!("{{language: {language}, rule: {{kind: '{kinds}'}}}}");
        Self {
            language,
            marked_calls: Query::new(["mark($X)"], options.clone()).expect("a call is a pattern"),
            every_node: Query::new(["$X"], options).expect("a hole is a pattern"),
            operations: Rules::from_yaml(&rule).expect("the kinds are the grammar's"),
        }
    }

    /// The first thing that is wrong with our tree.
    pub fn disagreement(&self, text: &str, extents: &[Extent]) -> Option<String> {
        let mut searcher = Searcher::new(&self.every_node);
        let matches = match searcher.search(self.language, text) {
            Ok(matches) => matches,
            Err(error) => return Some(error.to_string()),
        };
        if let Some(line) = searcher.syntax_error_lines().first() {
            return Some(format!("a syntax error on line {line}"));
        }
        let ranges = matches.iter().map(arbogrep::Match::range);
        let ours: BTreeSet<_> = ranges.map(|range| (range.start, range.end)).collect();
        if let Some(missing) = extents.iter().find(|extent| is_missing(extent, &ours)) {
            return Some(format!("no node for {}", shown(text, missing.narrowest())));
        }
        if let Some(lost) = self.lost_by_skipping(text, &ours) {
            return Some(format!("skipping loses {}", shown(text, lost)));
        }
        let operations = self.operations.scan(self.language, text, None);
        let theirs = Operations::of(extents);
        for operation in operations.expect("the search above has succeeded") {
            if !theirs.allow(&operation.range()) {
                return Some(format!("invented {}", shown(text, operation.range())));
            }
        }
        None
    }

    /// Random programs put `mark(1)` among comments and literals that are made of random tokens.
    fn lost_by_skipping(
        &self,
        text: &str,
        nodes: &BTreeSet<(usize, usize)>,
    ) -> Option<Range<usize>> {
        let found = Searcher::new(&self.marked_calls).search(self.language, text);
        let found = found.unwrap_or_default();
        let calls = nodes.iter().map(|&(start, end)| start..end);
        calls
            .filter(|call| &text[call.clone()] == "mark(1)")
            .find(|call| !found.iter().any(|one| one.range() == *call))
    }
}

fn is_missing(extent: &Extent, ours: &BTreeSet<(usize, usize)>) -> bool {
    let is_required = matches!(extent.class, Class::Node | Class::Operation);
    let first = (*extent.starts.start(), 0);
    let mut candidates = ours.range(first..=(*extent.starts.end(), usize::MAX));
    is_required && !candidates.any(|&(start, end)| extent.fits(&(start..end)))
}

/// The places where the judge has an operation, or cannot tell.
struct Operations<'a> {
    /// By their earliest end.
    known: Vec<&'a Extent>,
    unjudged: Vec<Range<usize>>,
}

impl<'a> Operations<'a> {
    fn of(extents: &'a [Extent]) -> Self {
        let mut known = Vec::new();
        let mut unjudged = Vec::new();
        for extent in extents {
            match extent.class {
                Class::Operation | Class::Implied => known.push(extent),
                Class::Unjudged => unjudged.push(extent.narrowest()),
                Class::Node => {}
            }
        }
        known.sort_by_key(|extent| *extent.ends.start());
        Self { known, unjudged }
    }

    fn allow(&self, range: &Range<usize>) -> bool {
        let ends_in_time = |extent: &&Extent| *extent.ends.start() <= range.end;
        let ended = &self.known[..self.known.partition_point(ends_in_time)];
        let holds = |outer: &Range<usize>| outer.start <= range.start && range.end <= outer.end;
        ended.iter().rev().any(|extent| extent.fits(range)) || self.unjudged.iter().any(holds)
    }
}

fn shown(text: &str, range: Range<usize>) -> String {
    let line = text[..range.start].matches('\n').count() + 1;
    let code: String = text[range].chars().take(70).collect();
    format!("{code:?} on line {line}")
}
