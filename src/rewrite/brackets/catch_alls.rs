//! Names that the pattern of a case takes for new variables, so that they match any value.

use crate::language::Node;
use crate::rewrite::check::ParsedText;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

struct CatchAll<'c> {
    name: Node<'c>,
    /// The pattern of the case, or the alternative that the name is in.
    pattern: Node<'c>,
}

/// Whether the span is a name that is the whole pattern of a case.
pub fn is_whole_catch_all(parsed: &ParsedText, span: Span) -> bool {
    let all = catch_alls(parsed.concrete().around(span), parsed.code());
    all.iter().any(|one| span.contains(one.pattern.span()))
}

/// Whether a part of a case's pattern gains a variable while it loses a literal or a name.
pub fn turns_value_into_catch_all(
    file: &OriginalFile<'_>,
    old: Span,
    parsed: &ParsedText,
    new: Span,
) -> bool {
    let new_count = count_of_outer_case(parsed.concrete().around(new), new, parsed.code());
    if new_count == 0 || new_count <= count_of_outer_case(file.concrete.around(old), old, file.code)
    {
        return false;
    }
    let new_text = new.of(parsed.code());
    let is_word = |c| file.lexicon.is_word_character(c);
    let is_kept = |value: &str| {
        if file.lexicon.is_word(value) {
            new_text.split(|c| !is_word(c)).any(|word| word == value)
        } else {
            new_text.contains(value)
        }
    };
    let is_value = |token: &&str| token.contains(char::is_alphanumeric) || token.contains('"');
    let old_tokens = file.tokens_in(old).iter().map(|token| token.of(file.code));
    !old_tokens.filter(is_value).all(is_kept)
}

/// Those at or below the innermost of the nodes around some span.
fn catch_alls<'c>(around: Vec<Node<'c>>, code: &str) -> Vec<CatchAll<'c>> {
    let Some(innermost) = around.last() else {
        return Vec::new();
    };
    let dialect = innermost.language().dialect().rewriting();
    let top = around.iter().find(|outer| outer.span() == innermost.span());
    let mut all = Vec::new();
    for name in top.unwrap_or(innermost).subtree() {
        if let Some(pattern) = dialect.pattern_around_catch_all(name, code) {
            all.push(CatchAll { name, pattern });
        }
    }
    all
}

/// Counts those in `span` whose case begins before it.
fn count_of_outer_case(around: Vec<Node<'_>>, span: Span, code: &str) -> usize {
    let is_of_outer_case = |one: &&CatchAll<'_>| {
        let alternatives = one.pattern.parent().unwrap_or(one.pattern);
        span.contains(one.name.span()) && alternatives.span().contains(span)
    };
    catch_alls(around, code)
        .iter()
        .filter(is_of_outer_case)
        .count()
}
