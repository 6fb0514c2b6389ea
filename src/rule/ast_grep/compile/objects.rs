//! From rule objects to predicates. A rule object is a map of conditions, such as the one under `rule`.

use super::draft::ProgramDraft;
use super::patterns::PatternCollector;
use super::regexes::read_regex;
use super::selector::compile_selector;
use crate::language::Language;
use crate::rule::ast_grep::predicate::{
    Direction, NthChild, PositionFormula, Predicate, PredicateId, Relation, StopBy,
};
use crate::rule::error::Result;
use crate::rule::yaml::Yaml;
use crate::source::Place;

/// The keys in the order in which they are tried, which decides where a shared hole is bound.
const KEYS: [&str; 13] = [
    "pattern", "kind", "regex", "nthChild", "range", "all", "any", "not", "matches", "inside",
    "has", "precedes", "follows",
];

pub struct ObjectCompiler {
    pub draft: ProgramDraft,
    pub patterns: PatternCollector,
    /// The utilities in scope, outermost first.
    utilities: Vec<UtilityInScope>,
}

struct UtilityInScope {
    id: String,
    predicate: PredicateId,
}

/// A utility as it is written.
pub struct UtilitySource<'y> {
    pub id: String,
    /// Where an error about the utility as a whole points.
    pub place: &'y Yaml,
    pub body: &'y Yaml,
}

/// Utilities and their scopes.
impl ObjectCompiler {
    pub fn new(language: Language) -> Self {
        Self {
            draft: ProgramDraft::new(language),
            patterns: PatternCollector::new(language),
            utilities: Vec::new(),
        }
    }

    /// Brings utilities into scope. They may refer to one another in any order, so each has a
    /// placeholder before any is compiled.
    pub fn define_utilities(
        &mut self,
        sources: &[UtilitySource<'_>],
        compile_body: impl Fn(&mut Self, &Yaml) -> Result<PredicateId>,
    ) -> Result<()> {
        let mut placeholders = Vec::new();
        for source in sources {
            let id = source.id.clone();
            let predicate = self.draft.predicates.add(Predicate::All(Vec::new()));
            self.utilities.push(UtilityInScope { id, predicate });
            placeholders.push(predicate);
        }
        for (source, &placeholder) in sources.iter().zip(&placeholders) {
            let body = compile_body(self, source.body)?;
            self.draft.predicates[placeholder] = Predicate::All(vec![body]);
        }
        for (source, &placeholder) in sources.iter().zip(&placeholders) {
            if self.draft.predicates.is_circular(placeholder) {
                return Err(source.place.error(
                    format!("utility `{}` is part of a cycle", source.id),
                    "A utility may refer to itself only through `has`, `inside`, `precedes` or `follows`.",
                ));
            }
        }
        Ok(())
    }

    /// Compiles something with a document's own `utils` in scope.
    pub fn with_utilities_of<T>(
        &mut self,
        document: &Yaml,
        compile: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer_count = self.utilities.len();
        let mut sources = Vec::new();
        for (place, body) in document.entries_of("utils")? {
            let id = place.as_str().to_owned();
            sources.push(UtilitySource { id, place, body });
        }
        self.define_utilities(&sources, Self::object)?;
        let result = compile(self);
        self.utilities.truncate(outer_count);
        result
    }

    /// The innermost utility of a name.
    fn utility(&self, name: &Yaml) -> Result<PredicateId> {
        let id = name.text()?;
        if let Some(utility) = self.utilities.iter().rfind(|utility| utility.id == id) {
            return Ok(utility.predicate);
        }
        let known = self.utilities.iter().map(|utility| utility.id.as_str());
        Err(name.unknown("utility", known))
    }
}

/// Rule objects and their keys.
impl ObjectCompiler {
    pub fn object(&mut self, object: &Yaml) -> Result<PredicateId> {
        let parts = self.conditions(object, &[])?;
        if parts.is_empty() {
            return Err(object.error("this rule is empty", "Give it a `pattern` or a `kind`."));
        }
        Ok(self.draft.predicates.join(parts, Predicate::All))
    }

    fn optional_object(&mut self, object: Option<&Yaml>) -> Result<Option<PredicateId>> {
        object.map(|object| self.object(object)).transpose()
    }

    fn objects(&mut self, list: &Yaml) -> Result<Vec<PredicateId>> {
        let objects = list.list()?;
        objects.iter().map(|object| self.object(object)).collect()
    }

    /// One predicate for each key of an object. The caller reads the `other_keys` itself.
    fn conditions(&mut self, object: &Yaml, other_keys: &[&str]) -> Result<Vec<PredicateId>> {
        object.allow_only(&[&KEYS, other_keys].concat())?;
        let mut parts = Vec::new();
        for key in KEYS {
            if object.has_key(key) {
                parts.push(self.condition(key, object.require(key)?)?);
            }
        }
        Ok(parts)
    }

    fn condition(&mut self, key: &str, value: &Yaml) -> Result<PredicateId> {
        let predicate = match key {
            "pattern" => self.patterns.pattern(value, &mut self.draft)?,
            "kind" => return compile_selector(value, &mut self.draft),
            "regex" => Predicate::Regex(read_regex(value)?),
            "nthChild" => Predicate::NthChild(self.nth_child(value)?),
            "range" => Predicate::Range {
                start: read_place(value.require("start")?)?,
                end: read_place(value.require("end")?)?,
            },
            "all" => Predicate::All(self.objects(value)?),
            "any" => Predicate::Any(self.objects(value)?),
            "not" => Predicate::Not(self.object(value)?),
            "inside" => Predicate::Relation(self.relation(value, Direction::Inside)?),
            "has" => Predicate::Relation(self.relation(value, Direction::Has)?),
            "precedes" => Predicate::Relation(self.relation(value, Direction::Precedes)?),
            "follows" => Predicate::Relation(self.relation(value, Direction::Follows)?),
            // The one key that is left is `matches`.
            _ => return self.utility(value),
        };
        Ok(self.draft.predicates.add(predicate))
    }

    fn nth_child(&mut self, value: &Yaml) -> Result<NthChild> {
        let position = value.short_form("position", &["reverse", "ofRule"])?;
        let Some(formula) = PositionFormula::parse(position.text()?) else {
            return Err(position.error(
                "this is no position",
                "Write a number from 1, or a formula such as 2n+1.",
            ));
        };
        let among = self.optional_object(value.get("ofRule"))?;
        let from_end = value.optional_flag("reverse")?.unwrap_or(false);
        Ok(NthChild {
            formula,
            from_end,
            among,
        })
    }

    /// A relation's object may have no condition. Then any node in its reach satisfies it.
    pub fn relation(&mut self, value: &Yaml, direction: Direction) -> Result<Relation> {
        let own_keys: &[&str] = match direction {
            Direction::Inside | Direction::Has => &["stopBy", "field"],
            Direction::Precedes | Direction::Follows => &["stopBy"],
        };
        let parts = self.conditions(value, own_keys)?;
        let target = self.draft.predicates.join(parts, Predicate::All);
        let stop = match value.get("stopBy") {
            Some(stop) => self.stop_by(stop)?,
            None => StopBy::Neighbor,
        };
        let field = match value.get("field") {
            Some(name) => Some(read_field(name, self.draft.language)?),
            None => None,
        };
        Ok(Relation {
            direction,
            target,
            stop,
            field,
        })
    }

    fn stop_by(&mut self, value: &Yaml) -> Result<StopBy> {
        if value.is_map() {
            return Ok(StopBy::At(self.object(value)?));
        }
        match value.as_str() {
            "neighbor" => Ok(StopBy::Neighbor),
            "end" => Ok(StopBy::End),
            _ => Err(value.unknown("stopBy", ["neighbor", "end"])),
        }
    }
}

fn read_field(name: &Yaml, language: Language) -> Result<&'static str> {
    let field = language.fields().find(|known| *known == name.as_str());
    field.ok_or_else(|| name.unknown("field", language.fields()))
}

fn read_place(value: &Yaml) -> Result<Place> {
    Ok(Place {
        line: value.require("line")?.number()? as usize,
        column: value.require("column")?.number()? as usize,
    })
}
