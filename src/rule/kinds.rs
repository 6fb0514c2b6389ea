//! The value of `kind`: a name, or a selector in the manner of CSS.

use super::compile::Compiler;
use super::error::nearest;
use super::program::{Direction, Relation, Stop, Test, TestId};
use super::yaml::{Result, Yaml};

pub fn compile(compiler: &mut Compiler, value: &Yaml) -> Result<TestId> {
    let mut parser = SelectorParser {
        compiler,
        value,
        rest: value.text()?,
        depth: 0,
    };
    let test = parser.alternatives()?;
    if parser.rest.is_empty() {
        Ok(test)
    } else {
        Err(parser.malformed())
    }
}

/// `3`, `n`, `-n+2` or `2n + 1`, as a step and an offset.
pub fn formula(written: &str) -> Option<(i64, i64)> {
    let text: String = written.to_ascii_lowercase().split_whitespace().collect();
    let Some((step, offset)) = text.split_once('n') else {
        return Some((0, text.parse::<i32>().ok()?.into()));
    };
    let step: i32 = if matches!(step, "" | "+" | "-") {
        format!("{step}1").parse()
    } else {
        step.parse()
    }
    .ok()?;
    Some((
        step.into(),
        if offset.is_empty() {
            0
        } else {
            offset.parse::<i32>().ok()?.into()
        },
    ))
}

struct SelectorParser<'a> {
    compiler: &'a mut Compiler,
    value: &'a Yaml,
    rest: &'a str,
    depth: usize,
}

impl<'a> SelectorParser<'a> {
    fn offset(&self) -> usize {
        self.value.key().len() - self.rest.len()
    }

    fn malformed(&self) -> super::RuleError {
        let help = "Write a named kind, such as call_expression, or kinds joined by `>`, `+`, `~`, a space or a comma. To match a token, use `regex`.";
        self.value.error_within(
            self.offset()..self.value.key().len(),
            format!("unknown kind `{}`", self.value.key()),
            help,
        )
    }

    fn take(&mut self, text: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest
            .strip_prefix(text)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn name(&mut self) -> &'a str {
        let (name, rest) = self.rest.split_at(
            self.rest
                .find(|c: char| !c.is_alphanumeric() && c != '_' && c != '-')
                .unwrap_or(self.rest.len()),
        );
        self.rest = rest;
        name
    }

    fn alternatives(&mut self) -> Result<TestId> {
        let mut ways = vec![self.chain()?];
        while self.take(",") {
            ways.push(self.chain()?);
        }
        Ok(if let [only] = ways[..] {
            only
        } else {
            self.compiler.add(Test::Any(ways))
        })
    }

    fn chain(&mut self) -> Result<TestId> {
        let mut test = self.compound()?;
        loop {
            let (direction, stop) = match () {
                () if self.take(">") => (Direction::Inside, Stop::Neighbor),
                () if self.take("+") => (Direction::Follows, Stop::Neighbor),
                () if self.take("~") => (Direction::Follows, Stop::End),
                () if self.rest.is_empty() || self.rest.starts_with([',', ')']) => return Ok(test),
                () => (Direction::Inside, Stop::End),
            };
            let parts = vec![
                self.compound()?,
                self.compiler.add(Test::Relation(Relation {
                    direction,
                    test,
                    stop,
                    field: None,
                })),
            ];
            test = self.compiler.add(Test::All(parts));
        }
    }

    fn compound(&mut self) -> Result<TestId> {
        const NESTING_LIMIT: usize = 32;
        self.rest = self.rest.trim_start();
        let mut parts = Vec::from_iter(self.kind()?);
        while let Some(rest) = self
            .rest
            .strip_prefix(':')
            .filter(|_| self.depth < NESTING_LIMIT)
        {
            (self.rest, self.depth) = (rest, self.depth + 1);
            let test = self.pseudo_class()?;
            parts.push(self.compiler.add(test));
            self.depth -= 1;
        }
        match parts[..] {
            [] => Err(self.malformed()),
            [only] => Ok(only),
            _ => Ok(self.compiler.add(Test::All(parts))),
        }
    }

    fn kind(&mut self) -> Result<Option<TestId>> {
        let (start, name, language) = (self.offset(), self.name(), self.compiler.language);
        let ids: Vec<_> = language.kind_ids(name).collect();
        let at_name = |message: String, help: String| {
            self.value
                .error_within(start..start + name.len(), message, help)
        };
        if ids.is_empty() && language.supertypes().any(|group| group == name) {
            self.compiler.warnings.push(at_name(
                format!("`{name}` is a group of kinds, and matches no node"),
                "List the kinds under `any`.".to_owned(),
            ));
        } else if ids.is_empty() && !name.is_empty() {
            return Err(at_name(
                format!("unknown kind `{name}` in {language}"),
                nearest(name, language.kinds()),
            ));
        }
        Ok((!name.is_empty()).then(|| self.compiler.add(Test::Kind(ids))))
    }

    fn pseudo_class(&mut self) -> Result<Test> {
        let name = self.name();
        let test = match name {
            _ if !self.take("(") => return Err(self.malformed()),
            "is" => Test::All(vec![self.alternatives()?]),
            "not" => Test::Not(self.alternatives()?),
            "has" => {
                let stop = if self.take(">") {
                    Stop::Neighbor
                } else {
                    Stop::End
                };
                Test::Relation(Relation {
                    direction: Direction::Has,
                    test: self.alternatives()?,
                    stop,
                    field: None,
                })
            }
            "nth-child" | "nth-last-child" => {
                let (position, rest) = self.rest.split_at(self.rest.find(['o', ')']).unwrap_or(0));
                let (step, offset) = formula(position).ok_or_else(|| self.malformed())?;
                self.rest = rest;
                Test::NthChild {
                    step,
                    offset,
                    from_end: name != "nth-child",
                    of: self.take("of").then(|| self.alternatives()).transpose()?,
                }
            }
            _ => return Err(self.malformed()),
        };
        if self.take(")") {
            Ok(test)
        } else {
            Err(self.malformed())
        }
    }
}
