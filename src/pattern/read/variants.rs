//! Holes that may stand for an operator or an attribute.
//!
//! A name often parses in their place too, so the search for forms would never try these. Each sort
//! gets a search of its own, whose readings join the others.

use crate::language::profile::{AttributeHoles, Form, Profile};
use crate::pattern::holes::WrittenHole;

/// A hole with such a name is taken for an operator even if the snippet has other readings.
const OPERATOR_PREFIX: &str = "OP";

/// Which holes between two operands are tried as operators.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OperatorChoice {
    ByName,
    All,
}

/// The holes, with a fixed form for those that may be operators. None if there are no such holes.
pub fn with_operators<'s>(
    snippet: &str,
    holes: &[WrittenHole<'s>],
    choice: OperatorChoice,
    profile: &'static Profile,
) -> Option<Vec<WrittenHole<'s>>> {
    let form = &profile.pattern.operator_holes.as_ref()?.form;
    let is_in_operand = |c| profile.lexicon.is_word_character(c) || "$\"'".contains(c);
    let mut latest_end = None;
    with_form(holes, form, |hole| {
        let before = snippet[..hole.span.start as usize].trim_end();
        let after = snippet[hole.span.end as usize..].trim_start_matches(' ');
        let is_named_so = hole
            .name
            .is_some_and(|name| name.starts_with(OPERATOR_PREFIX));
        let is_operator = (is_named_so || choice == OperatorChoice::All)
            && before.ends_with(|c| is_in_operand(c) || ")]?".contains(c))
            && after.starts_with(|c| is_in_operand(c) || (is_named_so && "([-!~&*".contains(c)))
            && latest_end != Some(before.len());
        if is_operator {
            latest_end = Some(hole.span.end as usize);
        }
        is_operator
    })
}

/// The same for the holes that begin a line or follow a statement, and come before a declaration.
pub fn with_attributes<'s>(
    snippet: &str,
    holes: &[WrittenHole<'s>],
    profile: &'static Profile,
) -> Option<Vec<WrittenHole<'s>>> {
    let AttributeHoles {
        form,
        before: openers,
    } = profile.pattern.attribute_holes.as_ref()?;
    with_form(holes, form, |hole| {
        let before = snippet[..hole.span.start as usize].trim_end_matches([' ', '\t']);
        let after = snippet[hole.span.end as usize..].trim_start();
        let is_in_word = |c| profile.lexicon.is_word_character(c);
        let word = after.split(|c| !is_in_word(c)).next().unwrap_or_default();
        let is_opener = |opener: &String| {
            opener == word || (word.is_empty() && after.starts_with(opener.as_str()))
        };
        (before.is_empty() || before.ends_with(['\n', '{', '}', ']', ';']))
            && openers.iter().any(is_opener)
    })
}

fn with_form<'s>(
    holes: &[WrittenHole<'s>],
    form: &'static Form,
    mut takes_it: impl FnMut(&WrittenHole<'s>) -> bool,
) -> Option<Vec<WrittenHole<'s>>> {
    let mut changed = holes.to_vec();
    for hole in &mut changed {
        if !hole.is_many && takes_it(hole) {
            hole.fixed_form = Some(form);
        }
    }
    let has_any = changed.iter().any(|hole| hole.fixed_form.is_some());
    has_any.then_some(changed)
}
