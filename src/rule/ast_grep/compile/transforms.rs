//! Reading the entries of `transform`, and putting them in an order in which they can run.

use std::collections::BTreeSet;

use super::regexes::read_regex;
use crate::rule::ast_grep::transform::{
    CaseConversion, LetterCase, NestedRewrite, Substring, TextOperation, Transform, WordSeparator,
};
use crate::rule::error::{Result, RuleError, nearest};
use crate::rule::yaml::{self, Yaml};

const OPERATIONS: [&str; 4] = ["replace", "substring", "convert", "rewrite"];

const CASES: [(&str, LetterCase); 7] = [
    ("lowerCase", LetterCase::Lower),
    ("upperCase", LetterCase::Upper),
    ("capitalize", LetterCase::Capitalized),
    ("camelCase", LetterCase::Camel),
    ("snakeCase", LetterCase::Snake),
    ("kebabCase", LetterCase::Kebab),
    ("pascalCase", LetterCase::Pascal),
];

const SEPARATORS: [(&str, WordSeparator); 6] = [
    ("dash", WordSeparator::Character('-')),
    ("dot", WordSeparator::Character('.')),
    ("space", WordSeparator::Character(' ')),
    ("slash", WordSeparator::Character('/')),
    ("underscore", WordSeparator::Character('_')),
    ("caseChange", WordSeparator::CaseChange),
];

/// A transformation that waits for its source to be known.
struct WaitingTransform<'y> {
    transform: Transform,
    place: &'y Yaml,
}

/// Gives the transformations with each after its source. `names` has the holes that they may use, and
/// gains their own names.
pub fn compile_transforms(
    entries: &[(Yaml, Yaml)],
    rewriter_ids: &[&str],
    names: &mut BTreeSet<String>,
) -> Result<Vec<Transform>> {
    let mut waiting = Vec::new();
    for (name, place) in entries {
        let transform = read_transform(name.as_str(), place, rewriter_ids)?;
        waiting.push(WaitingTransform { transform, place });
    }
    let mut ordered = Vec::new();
    while let Some(first) = waiting.first() {
        let is_ready = |one: &WaitingTransform<'_>| names.contains(&one.transform.source);
        let Some(index) = waiting.iter().position(is_ready) else {
            return Err(missing_source(first, &waiting, names));
        };
        let ready = waiting.remove(index).transform;
        names.insert(ready.name.clone());
        ordered.push(ready);
    }
    Ok(ordered)
}

fn missing_source(
    stuck: &WaitingTransform<'_>,
    waiting: &[WaitingTransform<'_>],
    names: &BTreeSet<String>,
) -> RuleError {
    let Transform { name, source, .. } = &stuck.transform;
    if waiting.iter().any(|other| other.transform.name == *source) {
        return stuck.place.error(
            format!("`{name}` is part of a cycle"),
            "Its source must be a hole, or a transformation that does not depend on it.",
        );
    }
    let help = nearest(source, names.iter().map(String::as_str));
    stuck.place.error(format!("unknown hole `{source}`"), help)
}

fn read_transform(name: &str, value: &Yaml, rewriter_ids: &[&str]) -> Result<Transform> {
    if value.is_map() {
        return read_long_form(name, value, rewriter_ids);
    }
    let Some(long_form) = call_as_long_form(value.text()?) else {
        return Err(value.error(
            "this is no transformation",
            "Write one like substring($X, startChar=1), or an operation with its keys below it.",
        ));
    };
    // Errors in the made-up YAML must point at the real one.
    let at_call = |error: RuleError| value.error(error.message, error.help);
    let documents = yaml::parse(value.path(), long_form).map_err(at_call)?;
    read_long_form(name, &documents[0], rewriter_ids).map_err(at_call)
}

fn read_long_form(name: &str, value: &Yaml, rewriter_ids: &[&str]) -> Result<Transform> {
    value.allow_only(&OPERATIONS)?;
    let [(operation, arguments)] = value.entries()? else {
        return Err(value.error(
            "a transformation has one operation",
            "Give the other a name of its own.",
        ));
    };
    let operation = match operation.as_str() {
        "replace" => read_replace(arguments)?,
        "substring" => read_substring(arguments)?,
        "convert" => read_convert(arguments)?,
        _ => read_rewrite(arguments, rewriter_ids)?,
    };
    let source = arguments.require("source")?.text()?;
    Ok(Transform {
        name: name.to_owned(),
        source: source.trim_start_matches('$').to_owned(),
        operation,
    })
}

fn read_replace(arguments: &Yaml) -> Result<TextOperation> {
    arguments.allow_only(&["source", "replace", "by"])?;
    Ok(TextOperation::Replace {
        regex: read_regex(arguments.require("replace")?)?,
        by: arguments.optional_string("by")?.unwrap_or_default(),
    })
}

fn read_substring(arguments: &Yaml) -> Result<TextOperation> {
    arguments.allow_only(&["source", "startChar", "endChar"])?;
    Ok(TextOperation::Substring(Substring {
        start: arguments.optional_number("startChar")?,
        end: arguments.optional_number("endChar")?,
    }))
}

fn read_convert(arguments: &Yaml) -> Result<TextOperation> {
    arguments.allow_only(&["source", "toCase", "separatedBy"])?;
    let case = arguments.require("toCase")?;
    let separators = match arguments.get("separatedBy") {
        Some(list) => {
            let names = list.one_or_many().iter();
            names.map(read_separator).collect::<Result<_>>()?
        }
        None => SEPARATORS.map(|(_, separator)| separator).to_vec(),
    };
    let case = read_case(case)?;
    Ok(TextOperation::Convert(CaseConversion { case, separators }))
}

fn read_case(value: &Yaml) -> Result<LetterCase> {
    for (name, case) in CASES {
        if name == value.as_str() {
            return Ok(case);
        }
    }
    Err(value.unknown("case", CASES.map(|(name, _)| name)))
}

fn read_separator(value: &Yaml) -> Result<WordSeparator> {
    for (name, separator) in SEPARATORS {
        if name.eq_ignore_ascii_case(value.as_str()) {
            return Ok(separator);
        }
    }
    Err(value.unknown("separator", SEPARATORS.map(|(name, _)| name)))
}

fn read_rewrite(arguments: &Yaml, rewriter_ids: &[&str]) -> Result<TextOperation> {
    arguments.allow_only(&["source", "rewriters", "joinBy"])?;
    let mut rewriters = Vec::new();
    for id in arguments.require("rewriters")?.one_or_many() {
        let Some(index) = rewriter_ids.iter().position(|known| *known == id.as_str()) else {
            return Err(id.unknown("rewriter", rewriter_ids.iter().copied()));
        };
        rewriters.push(index);
    }
    let join_by = arguments.optional_string("joinBy")?;
    Ok(TextOperation::Rewrite(NestedRewrite { rewriters, join_by }))
}

/// Turns the short form `substring($X, startChar=1)` into the long one, unless it is malformed. The
/// result is JSON, which is also YAML, and holds exactly one document.
fn call_as_long_form(call: &str) -> Option<String> {
    let (operation, arguments) = call.trim().strip_suffix(')')?.split_once('(')?;
    let (source, mut rest) = arguments.split_once(',').unwrap_or((arguments, ""));
    let mut map = serde_json::Map::new();
    map.insert("source".to_owned(), source.trim().into());
    while !rest.trim().is_empty() {
        let (key, from_value) = rest.split_once('=')?;
        let key = key.trim();
        let (text, after) = split_off_value(key, from_value.trim_start())?;
        let value = if matches!(key, "rewriters" | "separatedBy") {
            let items = text.split(',').map(str::trim);
            items.map(|item| item.trim_matches(['\'', '"'])).collect()
        } else {
            text.into()
        };
        map.insert(key.to_owned(), value);
        rest = after.trim_start().trim_start_matches(',');
    }
    Some(serde_json::json!({ operation.trim(): map }).to_string())
}

/// Splits a text into the value at its start, without quotes or brackets, and the rest.
fn split_off_value<'t>(key: &str, text: &'t str) -> Option<(&'t str, &'t str)> {
    for quote in ['\'', '"'] {
        if let Some(inside) = text.strip_prefix(quote) {
            return inside.split_once(quote);
        }
    }
    // In a regex, a bracket begins a class of characters and not a list.
    if key != "replace"
        && let Some(inside) = text.strip_prefix('[')
    {
        return inside.split_once(']');
    }
    let (value, rest) = text.split_once(',').unwrap_or((text, ""));
    Some((value.trim(), rest))
}
