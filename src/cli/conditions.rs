//! From the flags for conditions to those of a query, and the faults that they can have.

use std::sync::Arc;

use super::args::ConditionArguments;
use crate::condition::{Condition, Relation};
use crate::language::Language;
use crate::pattern::{Selection, written_holes};
use crate::report::Message;
use crate::rule::nearest;

/// They are sorted, so that the order of the flags cannot even change which captures are shown.
pub fn conditions(arguments: &ConditionArguments) -> Arc<[Condition]> {
    let mut all = Vec::new();
    for (patterns, relation, is_negated) in [
        (&arguments.inside, Relation::Inside, false),
        (&arguments.not_inside, Relation::Inside, true),
        (&arguments.has, Relation::Has, false),
        (&arguments.not_has, Relation::Has, true),
        (&arguments.not, Relation::Same, true),
    ] {
        all.extend(patterns.iter().cloned().map(|pattern| Condition::Related {
            relation,
            is_negated,
            pattern,
        }));
    }
    all.extend(
        arguments
            .hole_regexes
            .iter()
            .chain(&arguments.typed)
            .cloned(),
    );
    all.extend(arguments.text.iter().cloned().map(Condition::Text));
    all.sort_by_cached_key(Condition::to_string);
    all.into()
}

/// Refuses a condition that could only be passed over.
pub fn check(
    patterns: &[String],
    conditions: &[Condition],
    only: Option<Language>,
) -> Result<(), Message> {
    let others = || conditions.iter().filter_map(Condition::pattern);
    if let Some(fault) = others().find_map(|pattern| unknown_role(pattern, only)) {
        return Err(fault);
    }
    for condition in conditions {
        let Some(name) = condition.hole() else {
            continue;
        };
        let has_hole = |pattern: &str| {
            Language::chosen(only).any(|language| {
                written_holes(pattern, language.lexicon())
                    .iter()
                    .any(|hole| hole.name == Some(name))
            })
        };
        if !others().any(has_hole) && !patterns.iter().all(|pattern| has_hole(pattern)) {
            let which = if patterns.len() == 1 {
                "no pattern has"
            } else {
                "not every pattern has"
            };
            return Err(Message::error(
                format!("{} is about `${name}`, which {which}", condition.flag()),
                "Write the hole into the pattern. --text tests the whole match.",
            ));
        }
    }
    Ok(())
}

/// The fault, if the pattern looks like a role or a kind and is neither.
pub fn unknown_role(pattern: &str, only: Option<Language>) -> Option<Message> {
    let name = Selection::name_in(pattern)?;
    if Language::chosen(only).any(|language| Selection::read(pattern, language).is_some()) {
        return None;
    }
    let roles = Selection::ROLES.map(|(name, _)| name);
    let kinds = Language::chosen(only).flat_map(Language::kinds);
    let known: Vec<_> = kinds
        .map(|kind| format!(":{kind}"))
        .chain(roles.map(str::to_owned))
        .collect();
    let suggestion = nearest(pattern.trim(), known.iter().map(String::as_str));
    let roles = roles.join(" ");
    Some(Message::error(
        format!("`:{name}` is no role and no kind of node"),
        format!(
            "{suggestion} The roles are {roles}. `arbo explain FILE --tree` shows the kinds of node in a file."
        ),
    ))
}
