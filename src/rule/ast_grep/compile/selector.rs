//! The value of `kind`: a name, or a selector in the manner of CSS.
//!
//! ```text
//! alternatives = chain ("," chain)*
//! chain        = compound ((">" | "+" | "~" | " ") compound)*
//! compound     = kind? (":" pseudo-class "(" ... ")")*
//! ```

use super::draft::ProgramDraft;
use crate::rule::ast_grep::predicate::{
    Direction, NthChild, PositionFormula, Predicate, PredicateId, Relation, StopBy,
};
use crate::rule::error::{Result, RuleError, nearest};
use crate::rule::yaml::Yaml;

/// How deep pseudo-classes may nest. The parser recurses into each.
const NESTING_LIMIT: usize = 32;

pub fn compile_selector(value: &Yaml, draft: &mut ProgramDraft) -> Result<PredicateId> {
    let mut parser = SelectorParser {
        draft,
        value,
        rest: value.text()?,
        depth: 0,
    };
    let predicate = parser.alternatives()?;
    if !parser.rest.is_empty() {
        return Err(parser.malformed());
    }
    Ok(predicate)
}

struct SelectorParser<'a> {
    draft: &'a mut ProgramDraft,
    value: &'a Yaml,
    /// The text that is still to be read.
    rest: &'a str,
    depth: usize,
}

impl<'a> SelectorParser<'a> {
    fn offset(&self) -> usize {
        self.value.as_str().len() - self.rest.len()
    }

    fn malformed(&self) -> RuleError {
        let help = "Write a named kind, such as call_expression, or kinds joined by `>`, `+`, `~`, a space or a comma. To match a token, use `regex`.";
        let text = self.value.as_str();
        let unread = self.offset()..text.len();
        self.value
            .error_within(unread, format!("unknown kind `{text}`"), help)
    }

    /// Skips white space, and then `token` if that comes next. Says whether it does.
    fn take(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let Some(rest) = self.rest.strip_prefix(token) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.take(token) {
            Ok(())
        } else {
            Err(self.malformed())
        }
    }

    fn name(&mut self) -> &'a str {
        let ends_name = |c: char| !c.is_alphanumeric() && c != '_' && c != '-';
        let length = self.rest.find(ends_name).unwrap_or(self.rest.len());
        let (name, rest) = self.rest.split_at(length);
        self.rest = rest;
        name
    }

    fn alternatives(&mut self) -> Result<PredicateId> {
        let mut ways = vec![self.chain()?];
        while self.take(",") {
            ways.push(self.chain()?);
        }
        Ok(self.draft.predicates.join(ways, Predicate::Any))
    }

    /// A chain is about its last compound. All that stands before it becomes a relation of that one.
    fn chain(&mut self) -> Result<PredicateId> {
        let mut chain = self.compound()?;
        while let Some(relation) = self.combinator(chain) {
            let compound = self.compound()?;
            let predicates = &mut self.draft.predicates;
            let relation = predicates.add(Predicate::Relation(relation));
            chain = predicates.add(Predicate::All(vec![compound, relation]));
        }
        Ok(chain)
    }

    /// How the next compound relates to `target`, unless the chain ends here.
    fn combinator(&mut self, target: PredicateId) -> Option<Relation> {
        if self.take(">") {
            Some(relation(Direction::Inside, StopBy::Neighbor, target))
        } else if self.take("+") {
            Some(relation(Direction::Follows, StopBy::Neighbor, target))
        } else if self.take("~") {
            Some(relation(Direction::Follows, StopBy::End, target))
        } else if self.rest.is_empty() || self.rest.starts_with([',', ')']) {
            None
        } else {
            Some(relation(Direction::Inside, StopBy::End, target))
        }
    }

    fn compound(&mut self) -> Result<PredicateId> {
        self.rest = self.rest.trim_start();
        let mut parts = Vec::from_iter(self.kind()?);
        while self.depth < NESTING_LIMIT
            && let Some(rest) = self.rest.strip_prefix(':')
        {
            self.rest = rest;
            self.depth += 1;
            let predicate = self.pseudo_class()?;
            self.depth -= 1;
            parts.push(self.draft.predicates.add(predicate));
        }
        if parts.is_empty() {
            return Err(self.malformed());
        }
        Ok(self.draft.predicates.join(parts, Predicate::All))
    }

    fn kind(&mut self) -> Result<Option<PredicateId>> {
        let start = self.offset();
        let name = self.name();
        if name.is_empty() {
            return Ok(None);
        }
        let language = self.draft.language;
        let ids: Vec<_> = language.kind_ids(name).collect();
        if ids.is_empty() {
            let place = start..start + name.len();
            if !language.supertypes().any(|group| group == name) {
                let message = format!("unknown kind `{name}` in {language}");
                let help = nearest(name, language.kinds());
                return Err(self.value.error_within(place, message, help));
            }
            let message = format!("`{name}` is a group of kinds, and matches no node");
            let help = "List the kinds under `any`.";
            let warning = self.value.error_within(place, message, help);
            self.draft.warnings.push(warning);
        }
        Ok(Some(self.draft.predicates.add(Predicate::Kind(ids))))
    }

    fn pseudo_class(&mut self) -> Result<Predicate> {
        let name = self.name();
        self.expect("(")?;
        let predicate = match name {
            "is" => Predicate::All(vec![self.alternatives()?]),
            "not" => Predicate::Not(self.alternatives()?),
            "has" => Predicate::Relation(self.has()?),
            "nth-child" => Predicate::NthChild(self.nth_child()?),
            "nth-last-child" => Predicate::NthChild(NthChild {
                from_end: true,
                ..self.nth_child()?
            }),
            _ => return Err(self.malformed()),
        };
        self.expect(")")?;
        Ok(predicate)
    }

    fn has(&mut self) -> Result<Relation> {
        let stop = if self.take(">") {
            StopBy::Neighbor
        } else {
            StopBy::End
        };
        Ok(relation(Direction::Has, stop, self.alternatives()?))
    }

    fn nth_child(&mut self) -> Result<NthChild> {
        // The formula ends at `of` or at the closing parenthesis.
        let length = self.rest.find(['o', ')']).unwrap_or(0);
        let (written, rest) = self.rest.split_at(length);
        let formula = PositionFormula::parse(written).ok_or_else(|| self.malformed())?;
        self.rest = rest;
        let among = if self.take("of") {
            Some(self.alternatives()?)
        } else {
            None
        };
        Ok(NthChild {
            formula,
            from_end: false,
            among,
        })
    }
}

fn relation(direction: Direction, stop: StopBy, target: PredicateId) -> Relation {
    Relation {
        direction,
        target,
        stop,
        field: None,
    }
}
