//! From the YAML of rules to tests. Every pattern of every rule goes to one reader.

use std::collections::BTreeSet;

use regex::Regex;
use rustc_hash::FxHashMap;

use super::analysis::{self, Facts};
use super::header::id_of;
use super::load::Loaded;
use super::program::{Direction, Fix, Matcher, Program, Relation, Rule, Stop, Test, TestId};
use super::yaml::{Result, Yaml};
use super::{RuleError, kinds, transform};
use crate::language::Language;
use crate::pattern::{self, Mode, PatternError, Reader};
use crate::rewrite::Template;
use crate::source::Place;

/// In the order in which they are tried, which decides where a shared hole is bound.
const KEYS: [&str; 13] = [
    "pattern", "kind", "regex", "nthChild", "range", "all", "any", "not", "matches", "inside",
    "has", "precedes", "follows",
];

pub struct Compiler {
    pub language: Language,
    pub tests: Vec<Test>,
    pub warnings: Vec<RuleError>,
    reader: Reader,
    /// By pattern, the names that it captures.
    pub names: Vec<Vec<String>>,
    patterns: FxHashMap<(String, bool, Option<String>), usize>,
    /// The utilities in scope, outermost first, each with its id as it is written.
    utils: Vec<(Yaml, String, TestId)>,
}

pub fn compile<'a>(
    language: Language,
    loaded: impl Iterator<Item = &'a Loaded>,
    utils: impl Iterator<Item = &'a Yaml>,
) -> Result<Program> {
    let (tests, warnings, names, patterns, in_scope) = Default::default();
    let mut compiler = Compiler {
        language,
        tests,
        warnings,
        reader: Reader::new(language),
        names,
        patterns,
        utils: in_scope,
    };
    let named = utils.map(|util| Ok((util.get("id").unwrap_or(util), id_of(util)?, util)));
    compiler.define(&named.collect::<Result<Vec<_>>>()?, |compiler, util| {
        compiler.scoped(util, |compiler| compiler.constrained(util))
    })?;
    let rules = loaded
        .map(|rule| compiler.scoped(&rule.document, |compiler| compiler.rule(rule)))
        .collect::<Result<Vec<_>>>()?;
    let Compiler {
        tests,
        warnings,
        reader,
        names,
        ..
    } = compiler;
    let readings = reader.finish();
    Ok(Program {
        facts: Facts::of(&tests, &rules, &names, &readings),
        tests,
        rules,
        readings,
        warnings,
    })
}

impl Compiler {
    pub fn add(&mut self, test: Test) -> TestId {
        self.tests.push(test);
        TestId(self.tests.len() - 1)
    }

    /// Brings utilities into scope. They may refer to one another in any order.
    fn define(
        &mut self,
        utils: &[(&Yaml, String, &Yaml)],
        body: impl Fn(&mut Self, &Yaml) -> Result<TestId>,
    ) -> Result<()> {
        let first = self.utils.len();
        for (place, id, _) in utils {
            let placeholder = self.add(Test::All(Vec::new()));
            self.utils.push(((*place).clone(), id.clone(), placeholder));
        }
        for (index, (_, _, util)) in utils.iter().enumerate() {
            let test = body(self, util)?;
            self.tests[self.utils[first + index].2.0] = Test::All(vec![test]);
        }
        for (place, id, test) in &self.utils[first..] {
            let mut inner = analysis::reachable(
                &self.tests,
                self.tests[test.0].on_same_node(),
                Test::on_same_node,
            );
            if inner.any(|reached| reached == *test) {
                return Err(place.error(
                    format!("utility `{id}` is part of a cycle"),
                    "A utility may refer to itself only through `has`, `inside`, `precedes` or `follows`.",
                ));
            }
        }
        Ok(())
    }

    /// Compiles something with a document's own utilities in scope.
    fn scoped<T>(
        &mut self,
        document: &Yaml,
        compile: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = self.utils.len();
        let utils: Vec<_> = document
            .entries_of("utils")?
            .iter()
            .map(|(id, util)| (id, id.key().to_owned(), util))
            .collect();
        self.define(&utils, |compiler, util| compiler.test(util, &[]))?;
        let result = compile(self);
        self.utils.truncate(outer);
        result
    }

    fn constrained(&mut self, document: &Yaml) -> Result<TestId> {
        let test = self.test(document.require("rule")?, &[])?;
        let entries = document.entries_of("constraints")?;
        let constraints = entries
            .iter()
            .map(|(name, rule)| {
                Ok((
                    name.key().trim_start_matches('$').to_owned(),
                    self.test(rule, &[])?,
                ))
            })
            .collect::<Result<Vec<_>>>()?;
        Ok(if constraints.is_empty() {
            test
        } else {
            self.add(Test::Constrained(test, constraints))
        })
    }

    fn rule(
        &mut self,
        Loaded {
            header, document, ..
        }: &Loaded,
    ) -> Result<Rule> {
        let ids = document
            .items_of("rewriters")
            .iter()
            .map(|rewriter| rewriter.require("id")?.text())
            .collect::<Result<Vec<_>>>()?;
        let (matcher, names) = self.matcher(document, &ids, BTreeSet::new())?;
        let rewriters = document.items_of("rewriters").iter().map(|rewriter| {
            rewriter.require("fix")?;
            self.scoped(rewriter, |compiler| {
                Ok(compiler.matcher(rewriter, &ids, names.clone())?.0)
            })
        });
        let rewriters = rewriters.collect::<Result<_>>()?;
        for (name, _) in document
            .entries_of("constraints")?
            .iter()
            .chain(document.entries_of("labels")?)
        {
            if !names.contains(name.key().trim_start_matches('$')) {
                self.warnings
                    .push(name.unknown("hole", names.iter().map(String::as_str)));
            }
        }
        let labels = document.entries_of("labels")?.iter().map(|(name, label)| {
            label.allow_only(&["style", "message"])?;
            Ok((
                name.key().to_owned(),
                label.optional_text("style")? == Some("primary"),
                label.optional_text("message")?.map(str::to_owned),
            ))
        });
        Ok(Rule {
            header: header.clone(),
            matcher,
            rewriters,
            labels: labels.collect::<Result<_>>()?,
        })
    }

    /// Also gives the names that its message and its fix can use.
    fn matcher(
        &mut self,
        document: &Yaml,
        rewriters: &[&str],
        mut names: BTreeSet<String>,
    ) -> Result<(Matcher, BTreeSet<String>)> {
        let test = self.constrained(document)?;
        names.extend(analysis::names_below(&self.tests, &self.names, test));
        let transforms =
            transform::compile(document.entries_of("transform")?, rewriters, &mut names)?;
        // Of several fixes to choose from, the first is used.
        let fix = document
            .items_of("fix")
            .first()
            .map(|fix| self.fix(fix, &names))
            .transpose()?;
        Ok((
            Matcher {
                test,
                transforms,
                fix,
            },
            names,
        ))
    }

    fn fix(&mut self, fix: &Yaml, names: &BTreeSet<String>) -> Result<Fix> {
        let written = if fix.is_map() {
            fix.allow_only(&["template", "expandStart", "expandEnd", "title"])
                .and_then(|()| fix.require("template"))?
        } else {
            fix
        };
        let names: Vec<_> = names.iter().map(String::as_str).collect();
        let template = Template::new(written.text()?, &names, &mut self.reader, self.language)
            .map_err(|error| located(written, &error))?;
        let mut expansion = |key, direction| {
            fix.get(key)
                .map(|rule| self.relation(rule, direction))
                .transpose()
        };
        let expansions = [
            expansion("expandStart", Direction::Follows)?,
            expansion("expandEnd", Direction::Precedes)?,
        ];
        Ok(Fix {
            written: written.text()?.to_owned(),
            template,
            expansions,
        })
    }

    /// A rule object. `extra` are keys that the caller reads.
    fn test(&mut self, rule: &Yaml, extra: &[&str]) -> Result<TestId> {
        rule.allow_only(&[&KEYS, extra].concat())?;
        let mut parts = Vec::new();
        for key in KEYS.into_iter().filter(|key| {
            rule.entries()
                .is_ok_and(|entries| entries.iter().any(|(given, _)| given.key() == *key))
        }) {
            parts.push(self.part(key, rule.require(key)?)?);
        }
        match parts[..] {
            [] if extra.is_empty() => {
                Err(rule.error("this rule is empty", "Give it a `pattern` or a `kind`."))
            }
            [only] => Ok(only),
            _ => Ok(self.add(Test::All(parts))),
        }
    }

    fn part(&mut self, key: &str, value: &Yaml) -> Result<TestId> {
        let mut each = |list: &Yaml| {
            list.list()?
                .iter()
                .map(|rule| self.test(rule, &[]))
                .collect::<Result<Vec<_>>>()
        };
        let test = match key {
            "all" => Test::All(each(value)?),
            "any" => Test::Any(each(value)?),
            "not" => Test::Not(self.test(value, &[])?),
            "pattern" => self.pattern(value)?,
            "kind" => return kinds::compile(self, value),
            "regex" => Test::Regex(regex(value)?),
            "nthChild" => self.nth_child(value)?,
            "range" => Test::Range(
                place(value.require("start")?)?,
                place(value.require("end")?)?,
            ),
            "inside" => Test::Relation(self.relation(value, Direction::Inside)?),
            "has" => Test::Relation(self.relation(value, Direction::Has)?),
            "precedes" => Test::Relation(self.relation(value, Direction::Precedes)?),
            "follows" => Test::Relation(self.relation(value, Direction::Follows)?),
            _ => {
                let util = self
                    .utils
                    .iter()
                    .rfind(|util| util.1 == value.text().unwrap_or_default());
                return value.text().and(util.map(|util| util.2).ok_or_else(|| {
                    value.unknown("utility", self.utils.iter().map(|util| util.1.as_str()))
                }));
            }
        };
        Ok(self.add(test))
    }

    fn pattern(&mut self, value: &Yaml) -> Result<Test> {
        const STRICTNESS: [&str; 6] = ["cst", "smart", "ast", "relaxed", "signature", "template"];
        let snippet = if value.is_map() {
            value
                .allow_only(&["context", "selector", "strictness"])
                .and_then(|()| value.require("context"))?
        } else {
            value
        };
        let (text, selector) = (snippet.text()?, value.get("selector"));
        match value.get("strictness") {
            Some(level) if !STRICTNESS.contains(&level.key()) => {
                return Err(level.unknown("strictness", STRICTNESS));
            }
            Some(level) if STRICTNESS[4..].contains(&level.key()) => {
                self.warnings.push(level.error(
                    format!("strictness `{}` is read as `smart`", level.key()),
                    "Use holes for the names that do not matter.",
                ))
            }
            _ => {}
        }
        if let Some(kind) =
            selector.filter(|kind| !self.language.kinds().any(|known| known == kind.key()))
        {
            return Err(kind.unknown("kind", self.language.kinds()));
        }
        let takes_tokens = text.starts_with("$$") && !text.starts_with("$$$");
        let bare = text[usize::from(takes_tokens)..].trim();
        if let [mark] = pattern::marks(bare)[..]
            && selector.is_none()
            && mark.span.range() == (0..bare.len())
        {
            return Ok(Test::Hole {
                name: mark
                    .name
                    .filter(|name| !name.starts_with('_'))
                    .unwrap_or_default()
                    .to_owned(),
                takes_tokens,
            });
        }
        let mode = Mode {
            exact: value.optional_text("strictness")? == Some("cst"),
            selector: selector.map(Yaml::key),
            underscore_is_anonymous: true,
            ..Mode::default()
        };
        let key = (
            text.to_owned(),
            mode.exact,
            mode.selector.map(str::to_owned),
        );
        if let Some(&known) = self.patterns.get(&key) {
            return Ok(Test::Pattern(known));
        }
        let readings = self
            .reader
            .add(self.names.len(), text, mode)
            .map_err(|error| located(snippet, &error))?;
        self.names.push(
            readings
                .iter()
                .flat_map(|reading| &reading.holes)
                .map(|hole| hole.name.clone())
                .filter(|name| !name.is_empty())
                .collect(),
        );
        self.patterns.insert(key, self.names.len() - 1);
        Ok(Test::Pattern(self.names.len() - 1))
    }

    fn nth_child(&mut self, value: &Yaml) -> Result<Test> {
        let position = if value.is_map() {
            value
                .allow_only(&["position", "reverse", "ofRule"])
                .and_then(|()| value.require("position"))?
        } else {
            value
        };
        let (step, offset) = kinds::formula(position.text()?).ok_or_else(|| {
            position.error(
                "this is no position",
                "Write a number from 1, or a formula such as 2n+1.",
            )
        })?;
        let of = value
            .get("ofRule")
            .map(|rule| self.test(rule, &[]))
            .transpose()?;
        Ok(Test::NthChild {
            step,
            offset,
            from_end: value.get("reverse").map_or(Ok(false), Yaml::flag)?,
            of,
        })
    }

    fn relation(&mut self, value: &Yaml, direction: Direction) -> Result<Relation> {
        let has_fields = matches!(direction, Direction::Inside | Direction::Has);
        let test = self.test(
            value,
            if has_fields {
                &["stopBy", "field"]
            } else {
                &["stopBy"]
            },
        )?;
        let stop = match value.get("stopBy") {
            Some(rule) if rule.is_map() => Stop::At(self.test(rule, &[])?),
            Some(word) if word.key() == "end" => Stop::End,
            Some(word) if word.key() != "neighbor" => {
                return Err(word.unknown("stopBy", ["neighbor", "end"]));
            }
            _ => Stop::Neighbor,
        };
        let language = self.language;
        let field = value.get("field").map(|field| {
            language
                .fields()
                .find(|known| *known == field.key())
                .ok_or_else(|| field.unknown("field", language.fields()))
        });
        Ok(Relation {
            direction,
            test,
            stop,
            field: field.transpose()?,
        })
    }
}

fn located(snippet: &Yaml, error: &PatternError) -> RuleError {
    let shift = snippet
        .key()
        .find(error.pattern.lines().next().unwrap_or_default())
        .unwrap_or(0);
    snippet.error_within(
        error.range.start + shift..error.range.end + shift,
        &error.message,
        &error.help,
    )
}

pub fn regex(value: &Yaml) -> Result<Regex> {
    regex_in(value.text()?, value)
}

pub fn regex_in(text: &str, place: &Yaml) -> Result<Regex> {
    Regex::new(text).map_err(|error| {
        let help = "The syntax is that of Rust's regex crate, which has no look-around and no backreferences.";
        match regex_syntax::ast::parse::Parser::new().parse(text) {
            Err(fault) if text == place.key() => place.error_within(
                fault.span().start.offset..fault.span().end.offset,
                format!("bad regex: {}", fault.kind()),
                help,
            ),
            _ => place.error(format!("bad regex: {}", error.to_string().lines().last().unwrap_or_default()), help),
        }
    })
}

fn place(value: &Yaml) -> Result<Place> {
    Ok(Place {
        line: value.require("line")?.number()? as usize,
        column: value.require("column")?.number()? as usize,
    })
}
