//! Trying a regex on long nodes, which nest and come up again and again.
//!
//! Each is searched at most once. For most regexes one search of the file decides them all.

use regex::Regex;
use rustc_hash::FxHashMap;

use crate::rule::ast_grep::predicate::PredicateId;
use crate::tree::Span;

/// A text of up to this many bytes is simply searched.
const SHORT: usize = 256;

/// What is known of the regexes in one file.
#[derive(Default)]
pub struct RegexMemo {
    verdicts: FxHashMap<(PredicateId, Span), bool>,
    /// The matches in the whole file, from left to right.
    matches: FxHashMap<PredicateId, Vec<Span>>,
}

impl RegexMemo {
    /// Whether the regex of the predicate `id` matches in the text at `span`.
    pub fn is_match(&mut self, id: PredicateId, regex: &Regex, span: Span, code: &str) -> bool {
        if span.range().len() <= SHORT {
            return regex.is_match(span.of(code));
        }
        if let Some(&verdict) = self.verdicts.get(&(id, span)) {
            return verdict;
        }
        let verdict = self.by_whole_file(id, regex, span, code);
        let verdict = verdict.unwrap_or_else(|| regex.is_match(span.of(code)));
        self.verdicts.insert((id, span), verdict);
        verdict
    }

    /// A match of the file that lies in the span is one of the span. Each match of the span begins
    /// at or inside one of the file. So only one that crosses an edge leaves the verdict open.
    fn by_whole_file(
        &mut self,
        id: PredicateId,
        regex: &Regex,
        span: Span,
        code: &str,
    ) -> Option<bool> {
        if may_see_edges(regex, span, code) {
            return None;
        }
        let matches = self.matches.entry(id).or_insert_with(|| {
            let all = regex.find_iter(code);
            all.map(|found| Span::new(found.start(), found.end()))
                .collect()
        });
        let later = &matches[matches.partition_point(|found| found.end < span.start)..];
        let mut touching = later.iter().take_while(|found| found.start <= span.end);
        if touching.clone().next().is_none() {
            return Some(false);
        }
        touching.any(|&found| span.contains(found)).then_some(true)
    }
}

/// Whether the regex might match otherwise for knowing that the text ends at the span's edges.
fn may_see_edges(regex: &Regex, span: Span, code: &str) -> bool {
    let source = regex.as_str();
    let has_anchor = source.matches('^').count() > source.matches("[^").count()
        || [r"\[^", "$", r"\A", r"\z"]
            .iter()
            .any(|anchor| source.contains(anchor));
    let may_be_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii();
    has_anchor
        || code[..span.start as usize].ends_with(may_be_in_word)
        || code[span.end as usize..].starts_with(may_be_in_word)
}
