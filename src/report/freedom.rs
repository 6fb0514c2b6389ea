//! What a loose match has beyond its pattern, in words.

use super::text::{brief, one_line};
use crate::pattern::{Freedom, Match};

/// A phrase such as "also implements Cloneable". `text` is that of the match's file.
pub fn describe_looseness(found: &Match<'_>, text: &str) -> String {
    let free = found
        .unsaid
        .iter()
        .filter_map(|&(part, span)| Some((part.freedom?, part, span)));
    // The order says more than the members beside which it differs.
    let first = free
        .clone()
        .min_by_key(|&(freedom, _, span)| (freedom != Freedom::Order, span));
    let Some((freedom, part, span)) = first else {
        return format!("written as `{}`", brief(&one_line(found.span.of(text))));
    };
    let code = brief(span.of(text));
    match freedom {
        Freedom::Member(verb) => format!("also {verb} {code}"),
        Freedom::Order => "in another order".to_owned(),
        Freedom::Qualifier => format!("qualified by {code}"),
        Freedom::Depth => "among other code in its body".to_owned(),
        Freedom::Braces => "differs in braces".to_owned(),
        Freedom::LateDimensions => format!("has `{code}` after the name"),
        Freedom::Destructuring => "destructuring and expressions count alike".to_owned(),
        Freedom::Wildcard => format!("a wildcard may import {code}"),
        Freedom::Detail => {
            let of_part = free.filter(|&(_, other, _)| std::ptr::eq(other, part));
            let last = of_part.map(|(.., span)| span).max().unwrap_or(span);
            format!("also has `{}`", brief(span.to(last).of(text)))
        }
    }
}
