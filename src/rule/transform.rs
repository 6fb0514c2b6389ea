//! `transform`: new text from what a rule captured.

use std::collections::BTreeSet;

use regex::Regex;

use super::compile::regex_in;
use super::error::nearest;
use super::evaluate::{Evaluator, Scope};
use super::program::{Matcher, Rule};
use super::yaml::{self, Result, Yaml};
use crate::tree::Span;

#[derive(Debug)]
pub struct Transform {
    name: String,
    source: String,
    operation: Operation,
}

#[derive(Debug)]
enum Operation {
    Replace(Regex, String),
    Substring(Option<i64>, Option<i64>),
    /// The case, the characters that separate words, and whether a change of case does.
    Convert(&'static str, Vec<char>, bool),
    /// Indices of rewriters, and what to join their results with instead of leaving them in place.
    Rewrite(Vec<usize>, Option<String>),
}

const OPERATIONS: [&str; 4] = ["replace", "substring", "convert", "rewrite"];
const CASES: [&str; 7] = [
    "lowerCase",
    "upperCase",
    "capitalize",
    "camelCase",
    "snakeCase",
    "kebabCase",
    "pascalCase",
];
const SEPARATORS: [(&str, char); 6] = [
    ("dash", '-'),
    ("dot", '.'),
    ("space", ' '),
    ("slash", '/'),
    ("underscore", '_'),
    ("caseChange", 'A'),
];

/// Adds the new names to `names`.
pub fn compile(
    entries: &[(Yaml, Yaml)],
    rewriters: &[&str],
    names: &mut BTreeSet<String>,
) -> Result<Vec<Transform>> {
    let mut waiting = entries
        .iter()
        .map(|(name, value)| Ok((read(name.key(), value, rewriters)?, value)))
        .collect::<Result<Vec<_>>>()?;
    let mut ordered = Vec::new();
    while let Some(index) = waiting
        .iter()
        .position(|(transform, _)| names.contains(&transform.source))
    {
        let (transform, _) = waiting.remove(index);
        names.insert(transform.name.clone());
        ordered.push(transform);
    }
    match waiting.first() {
        Some((transform, place))
            if waiting
                .iter()
                .any(|(other, _)| other.name == transform.source) =>
        {
            Err(place.error(
                format!("`{}` is part of a cycle", transform.name),
                "Its source must be a hole, or a transformation that does not depend on it.",
            ))
        }
        Some((transform, place)) => Err(place.error(
            format!("unknown hole `{}`", transform.source),
            nearest(&transform.source, names.iter().map(String::as_str)),
        )),
        None => Ok(ordered),
    }
}

fn read(name: &str, value: &Yaml, rewriters: &[&str]) -> Result<Transform> {
    if !value.is_map() {
        // Errors in the made-up YAML must point at the real one.
        return yaml::parse(value.path(), call_as_yaml(value)?)
            .and_then(|map| read(name, &map[0], rewriters))
            .map_err(|error| value.error(error.message, error.help));
    }
    value.allow_only(&OPERATIONS)?;
    let [(operation, given)] = value.entries()? else {
        return Err(value.error(
            "a transformation has one operation",
            "Give the other a name of its own.",
        ));
    };
    let number = |key| given.get(key).map(Yaml::number).transpose();
    let operation = match operation.key() {
        "replace" => given
            .allow_only(&["source", "replace", "by"])
            .and_then(|()| {
                Ok(Operation::Replace(
                    regex_in(given.require("replace")?.text()?, given.require("replace")?)?,
                    given.optional_text("by")?.unwrap_or_default().to_owned(),
                ))
            })?,
        "substring" => given
            .allow_only(&["source", "startChar", "endChar"])
            .and_then(|()| {
                Ok(Operation::Substring(
                    number("startChar")?,
                    number("endChar")?,
                ))
            })?,
        "convert" => {
            given.allow_only(&["source", "toCase", "separatedBy"])?;
            let case = given.require("toCase")?;
            let find = |item: &Yaml| {
                SEPARATORS
                    .iter()
                    .find(|(name, _)| name.eq_ignore_ascii_case(item.key()))
                    .map(|&(_, c)| c)
                    .ok_or_else(|| item.unknown("separator", SEPARATORS.map(|(name, _)| name)))
            };
            let mut separators = given
                .get("separatedBy")
                .map_or(Ok(SEPARATORS.map(|(_, c)| c).to_vec()), |list| {
                    list.one_or_many().iter().map(find).collect()
                })?;
            let splits_at_case = separators.contains(&'A');
            separators.retain(|&c| c != 'A');
            Operation::Convert(
                CASES
                    .into_iter()
                    .find(|known| *known == case.key())
                    .ok_or_else(|| case.unknown("case", CASES))?,
                separators,
                splits_at_case,
            )
        }
        _ => {
            given.allow_only(&["source", "rewriters", "joinBy"])?;
            let find = |id: &Yaml| {
                rewriters
                    .iter()
                    .position(|known| *known == id.key())
                    .ok_or_else(|| id.unknown("rewriter", rewriters.iter().copied()))
            };
            Operation::Rewrite(
                given
                    .require("rewriters")?
                    .one_or_many()
                    .iter()
                    .map(find)
                    .collect::<Result<_>>()?,
                given.optional_text("joinBy")?.map(str::to_owned),
            )
        }
    };
    Ok(Transform {
        name: name.to_owned(),
        source: given
            .require("source")?
            .text()?
            .trim_start_matches('$')
            .to_owned(),
        operation,
    })
}

/// The short form `substring($X, startChar=1)`, as the long one.
fn call_as_yaml(value: &Yaml) -> Result<String> {
    let malformed = || {
        value.error(
            "this is no transformation",
            "Write one like substring($X, startChar=1), or an operation with its keys below it.",
        )
    };
    let (operation, arguments) = value
        .text()?
        .trim()
        .strip_suffix(')')
        .and_then(|call| call.split_once('('))
        .ok_or_else(malformed)?;
    let (source, mut rest) = arguments.split_once(',').unwrap_or((arguments, ""));
    let mut map = serde_json::Map::from_iter([("source".to_owned(), source.trim().into())]);
    while !rest.trim().is_empty() {
        let (key, after) = rest
            .split_once('=')
            .map(|(key, after)| (key.trim(), after.trim_start()))
            .ok_or_else(malformed)?;
        let (text, after) = match after.chars().next() {
            Some(quote @ ('\'' | '"')) => after[1..].split_once(quote).ok_or_else(malformed)?,
            Some('[') if key != "replace" => after[1..].split_once(']').ok_or_else(malformed)?,
            _ => after
                .split_once(',')
                .map_or((after.trim(), ""), |(text, after)| (text.trim(), after)),
        };
        let is_list = matches!(key, "rewriters" | "separatedBy");
        map.insert(
            key.to_owned(),
            if is_list {
                text.split(',')
                    .map(|item| item.trim().trim_matches(['\'', '"']))
                    .collect()
            } else {
                text.into()
            },
        );
        rest = after.trim_start().trim_start_matches(',');
    }
    Ok(serde_json::json!({ operation.trim(): map }).to_string())
}

/// The text with each hole that has a value replaced by it.
pub fn interpolate(
    template: &str,
    scope: &Scope<'_>,
    texts: &[(String, String)],
    source: &str,
) -> String {
    let (mut result, mut rest) = (String::new(), template);
    while let Some((before, hole)) = rest.find('$').map(|start| rest.split_at(start)) {
        let named = hole.trim_start_matches('$');
        rest = named
            .trim_start_matches(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_');
        let value = value_of(&named[..named.len() - rest.len()], scope, texts, source);
        result.extend([before, value.unwrap_or(&hole[..hole.len() - rest.len()])]);
    }
    result + rest
}

fn value_of<'t>(
    name: &str,
    scope: &Scope<'_>,
    texts: &'t [(String, String)],
    source: &'t str,
) -> Option<&'t str> {
    let computed = texts
        .iter()
        .rfind(|(known, _)| known == name)
        .map(|(_, text)| text.as_str());
    computed.or_else(|| Some(scope.get(name)?.span.unwrap_or_default().of(source)))
}

impl<'r, E> Evaluator<'_, 'r, E> {
    pub(super) fn transform(
        &mut self,
        rule: &'r Rule,
        matcher: &'r Matcher,
        scope: &Scope<'r>,
    ) -> Vec<(String, String)> {
        let mut texts: Vec<(String, String)> = Vec::new();
        for Transform {
            name,
            source,
            operation,
        } in &matcher.transforms
        {
            let text = value_of(source, scope, &texts, self.text()).unwrap_or_default();
            let result = match operation {
                Operation::Replace(regex, by) => regex.replace_all(text, by).into_owned(),
                Operation::Substring(start, end) => {
                    let length = text.chars().count() as i64;
                    let index = |index: i64| {
                        (if index < 0 {
                            length.saturating_add(index)
                        } else {
                            index
                        })
                        .clamp(0, length) as usize
                    };
                    text.chars()
                        .take(index(end.unwrap_or(length)))
                        .skip(index(start.unwrap_or(0)))
                        .collect()
                }
                Operation::Convert(case, separators, splits_at_case) => {
                    convert(text, case, separators, *splits_at_case)
                }
                Operation::Rewrite(rewriters, join) => self
                    .rewrite(rule, source, rewriters, join.as_deref(), scope)
                    .unwrap_or_else(|| text.to_owned()),
            };
            texts.push((name.clone(), result));
        }
        texts
    }

    /// Applies the first rewriter that fits to the outermost nodes of a capture.
    fn rewrite(
        &mut self,
        rule: &'r Rule,
        source: &str,
        rewriters: &[usize],
        join: Option<&str>,
        outer: &Scope<'r>,
    ) -> Option<String> {
        let (whole, first) = outer
            .get(source)
            .and_then(|capture| capture.span.zip(capture.node))?;
        let siblings = std::iter::successors(Some(self.syntax.concrete.node(first)), |node| {
            node.next_sibling()
        });
        let mut pending: Vec<_> = siblings
            .take_while(|node| node.span().start < whole.end)
            .collect();
        pending.reverse();
        let mut edits: Vec<(Span, String)> = Vec::new();
        self.deeper(|this| {
            while let Some(node) = pending.pop() {
                let edit = rewriters
                    .iter()
                    .map(|&index| &rule.rewriters[index])
                    .find_map(|rewriter| {
                        let (fix, mut scope) = (rewriter.fix.as_ref()?, Scope::default());
                        this.passes(rewriter.test, node.into(), &mut scope)
                            .then_some(())?;
                        scope.captures.extend(outer.captures.iter().cloned());
                        let texts = this.transform(rule, rewriter, &scope);
                        Some((
                            this.expanded(fix, node, node.span(), &mut scope),
                            interpolate(&fix.written, &scope, &texts, this.text()),
                        ))
                    });
                match edit {
                    Some(edit) => edits.push(edit),
                    None => pending.extend(
                        if node.grafts().next().is_some() {
                            node.grafts().collect::<Vec<_>>()
                        } else {
                            node.children().collect()
                        }
                        .into_iter()
                        .rev(),
                    ),
                }
            }
        });
        if let Some(join) = join {
            return Some(
                edits
                    .into_iter()
                    .map(|(_, text)| text)
                    .collect::<Vec<_>>()
                    .join(join),
            );
        }
        let (mut result, mut copied) = (String::new(), whole.start);
        for (span, text) in edits {
            result.extend([
                Span {
                    start: copied,
                    end: span.start.max(copied),
                }
                .of(self.text()),
                &text,
            ]);
            copied = span.end.clamp(copied, whole.end);
        }
        Some(
            result
                + Span {
                    start: copied,
                    end: whole.end,
                }
                .of(self.text()),
        )
    }
}

fn convert(text: &str, case: &str, separators: &[char], splits_at_case: bool) -> String {
    let capitalised = |word: &str| {
        word.chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(word.chars().skip(1))
            .collect::<String>()
    };
    let chars: Vec<_> = text.chars().collect();
    let mut words = vec![String::new()];
    for (index, &c) in chars.iter().enumerate() {
        let (previous, next) = (
            index.checked_sub(1).map(|index| chars[index]),
            chars.get(index + 1),
        );
        let begins_word = splits_at_case
            && c.is_uppercase()
            && (previous.is_some_and(char::is_lowercase)
                || next.is_some_and(|next| next.is_lowercase()));
        words.extend((begins_word || separators.contains(&c)).then(String::new));
        words
            .last_mut()
            .into_iter()
            .filter(|_| !separators.contains(&c))
            .for_each(|word| word.push(c));
    }
    words.retain(|word| !word.is_empty());
    match case {
        "lowerCase" => text.to_lowercase(),
        "upperCase" => text.to_uppercase(),
        "capitalize" => capitalised(text),
        "snakeCase" => words.join("_").to_lowercase(),
        "kebabCase" => words.join("-").to_lowercase(),
        _ => words
            .iter()
            .enumerate()
            .map(|(index, word)| {
                if index == 0 && case == "camelCase" {
                    word.to_lowercase()
                } else {
                    capitalised(word)
                }
            })
            .collect(),
    }
}
