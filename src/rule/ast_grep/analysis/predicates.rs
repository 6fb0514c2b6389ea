//! What holds of every node that passes a predicate. To know nothing is always sound, and that is
//! what the default facts say.

use std::hash::Hash;

use regex_syntax::hir::Hir;
use regex_syntax::hir::literal::{ExtractKind, Extractor};
use rustc_hash::FxHashSet;

use crate::language::KindId;
use crate::pattern::Readings;
use crate::rule::ast_grep::predicate::{
    Direction, Predicate, PredicateGraph, PredicateId, Relation,
};

/// Nothing is assumed of a predicate that lies deeper than this.
const DEPTH_LIMIT: usize = 256;

/// A shorter text is in too many files to be worth a search.
const SHORTEST_TEXT: usize = 3;

/// The most texts that are drawn from one regex.
const TEXTS_PER_REGEX: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct PredicateFacts {
    /// Without anchors, any node may pass.
    pub anchors: Option<Anchors>,
    /// Without triggers, a node of any file may pass.
    pub triggers: Option<Triggers>,
    /// The holes that stand for code within every node that passes.
    pub inner_holes: Vec<String>,
}

/// A node that passes is the match of one of these patterns, or has one of these kinds.
#[derive(Clone, Debug, Default)]
pub struct Anchors {
    pub patterns: Vec<usize>,
    pub kinds: Vec<KindId>,
}

/// A file in which some node passes matches one of these patterns, or holds one of these texts.
#[derive(Clone, Debug, Default)]
pub struct Triggers {
    pub patterns: Vec<usize>,
    pub texts: Vec<String>,
}

/// The facts of each predicate, by its index.
pub fn analyse(predicates: &PredicateGraph, readings: &Readings) -> Vec<PredicateFacts> {
    let mut analyser = PredicateAnalyser {
        predicates,
        patterns: summarise_patterns(predicates.pattern_count(), readings),
        known: vec![None; predicates.ids().len()],
    };
    predicates.ids().map(|id| analyser.facts(id, 0)).collect()
}

/// What the analysis needs to know of all readings of a pattern.
#[derive(Clone)]
struct PatternSummary {
    /// How telling the text is that the least demanding reading requires. It is 0 if there is none.
    rarity: usize,
    /// Whether a match can hold more than its node, as a run does, or an item with attributes.
    reaches_beyond_node: bool,
}

fn summarise_patterns(count: usize, readings: &Readings) -> Vec<PatternSummary> {
    let without_readings = PatternSummary {
        rarity: usize::MAX,
        reaches_beyond_node: false,
    };
    let mut patterns = vec![without_readings; count];
    for (reading, &owner) in readings.readings.iter().zip(&readings.owners) {
        let pattern = &mut patterns[owner];
        pattern.rarity = pattern.rarity.min(reading.requirement.rarity());
        let is_run = reading.pattern.run().is_some();
        let openers = &readings.language.profile().pattern.outer_openers;
        let has_attribute_or_label = reading
            .snippet
            .trim_start()
            .starts_with(|c| openers.contains(c));
        pattern.reaches_beyond_node |= is_run || has_attribute_or_label;
    }
    patterns
}

struct PredicateAnalyser<'a> {
    predicates: &'a PredicateGraph,
    patterns: Vec<PatternSummary>,
    known: Vec<Option<PredicateFacts>>,
}

impl PredicateAnalyser<'_> {
    fn facts(&mut self, id: PredicateId, depth: usize) -> PredicateFacts {
        if let Some(known) = &self.known[id.index()] {
            return known.clone();
        }
        // A recursive utility that comes back to this predicate learns nothing from it.
        self.known[id.index()] = Some(PredicateFacts::default());
        if depth > DEPTH_LIMIT {
            return PredicateFacts::default();
        }
        let facts = self.work_out(id, depth + 1);
        self.known[id.index()] = Some(facts.clone());
        facts
    }

    fn facts_of_each(&mut self, ids: &[PredicateId], depth: usize) -> Vec<PredicateFacts> {
        ids.iter().map(|&id| self.facts(id, depth)).collect()
    }

    /// `depth` is that of the predicate's operands.
    fn work_out(&mut self, id: PredicateId, depth: usize) -> PredicateFacts {
        let predicates = self.predicates;
        match &predicates[id] {
            Predicate::Pattern(pattern) => self.of_pattern(*pattern),
            Predicate::Hole { name, .. } => PredicateFacts {
                inner_holes: vec![name.clone()],
                ..PredicateFacts::default()
            },
            Predicate::Kind(kinds) => PredicateFacts {
                anchors: Some(Anchors {
                    patterns: Vec::new(),
                    kinds: kinds.clone(),
                }),
                ..PredicateFacts::default()
            },
            Predicate::Regex(regex) => PredicateFacts {
                triggers: triggers_of_regex(regex.as_str()),
                ..PredicateFacts::default()
            },
            Predicate::All(parts) => {
                let parts = self.facts_of_each(parts, depth);
                self.of_all(&parts)
            }
            Predicate::Any(ways) => of_any(&self.facts_of_each(ways, depth)),
            Predicate::Constrained(inner, _) => self.facts(*inner, depth),
            Predicate::Relation(relation) => self.of_relation(relation, depth),
            Predicate::NthChild(_) | Predicate::Range { .. } | Predicate::Not(_) => {
                PredicateFacts::default()
            }
        }
    }

    fn of_pattern(&self, pattern: usize) -> PredicateFacts {
        let inner_holes = if self.patterns[pattern].reaches_beyond_node {
            Vec::new()
        } else {
            self.predicates.pattern_holes[pattern].clone()
        };
        PredicateFacts {
            anchors: Some(Anchors {
                patterns: vec![pattern],
                kinds: Vec::new(),
            }),
            triggers: Some(Triggers {
                patterns: vec![pattern],
                texts: Vec::new(),
            }),
            inner_holes,
        }
    }

    /// The related node is in the same file, so its triggers hold. Only with `has` is it within this node.
    fn of_relation(&mut self, relation: &Relation, depth: usize) -> PredicateFacts {
        let mut facts = self.facts(relation.target, depth);
        facts.anchors = None;
        if relation.direction != Direction::Has {
            facts.inner_holes.clear();
        }
        facts
    }

    /// What holds of one part holds of the whole, so the most telling part is taken. Of equally
    /// telling parts it is the first.
    fn of_all(&self, parts: &[PredicateFacts]) -> PredicateFacts {
        let anchors = parts
            .iter()
            .filter_map(|part| part.anchors.as_ref())
            .min_by_key(|anchors| anchors.kinds.len());
        let triggers = parts
            .iter()
            .rev()
            .filter_map(|part| part.triggers.as_ref())
            .max_by_key(|triggers| self.strength(triggers));
        let mut inner_holes = Vec::new();
        for part in parts {
            inner_holes.extend_from_slice(&part.inner_holes);
        }
        remove_repeats(&mut inner_holes);
        PredicateFacts {
            anchors: anchors.cloned(),
            triggers: triggers.cloned(),
            inner_holes,
        }
    }

    fn strength(&self, triggers: &Triggers) -> TriggerStrength {
        let patterns = triggers.patterns.iter();
        let of_patterns = patterns.map(|&pattern| self.patterns[pattern].rarity);
        let of_texts = triggers.texts.iter().map(String::len);
        let least_rarity = of_patterns.chain(of_texts).min();
        TriggerStrength {
            allows_reduction: triggers.texts.is_empty() && least_rarity > Some(0),
            least_rarity,
        }
    }
}

/// How much work a set of triggers saves. The first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TriggerStrength {
    /// Only patterns that require some text let parts of a file be left out.
    allows_reduction: bool,
    least_rarity: Option<usize>,
}

/// A node may pass in any of the ways, so only what is known of every way is known of the whole.
fn of_any(ways: &[PredicateFacts]) -> PredicateFacts {
    let mut inner_holes = match ways.first() {
        Some(first) => first.inner_holes.clone(),
        None => Vec::new(),
    };
    for way in ways {
        inner_holes.retain(|name| way.inner_holes.contains(name));
    }
    PredicateFacts {
        anchors: union_of_anchors(ways),
        triggers: union_of_triggers(ways),
        inner_holes,
    }
}

fn union_of_anchors(ways: &[PredicateFacts]) -> Option<Anchors> {
    let mut union = Anchors::default();
    for way in ways {
        let anchors = way.anchors.as_ref()?;
        union.patterns.extend_from_slice(&anchors.patterns);
        union.kinds.extend_from_slice(&anchors.kinds);
    }
    remove_repeats(&mut union.patterns);
    remove_repeats(&mut union.kinds);
    Some(union)
}

fn union_of_triggers(ways: &[PredicateFacts]) -> Option<Triggers> {
    let mut union = Triggers::default();
    for way in ways {
        let triggers = way.triggers.as_ref()?;
        union.patterns.extend_from_slice(&triggers.patterns);
        union.texts.extend_from_slice(&triggers.texts);
    }
    remove_repeats(&mut union.patterns);
    remove_repeats(&mut union.texts);
    Some(union)
}

fn remove_repeats<T: Clone + Eq + Hash>(items: &mut Vec<T>) {
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.clone()));
}

/// Every match of the regex begins with one of the texts, or else every match ends with one.
fn triggers_of_regex(regex: &str) -> Option<Triggers> {
    let parsed = regex_syntax::parse(regex).ok()?;
    let texts = literals(&parsed, ExtractKind::Prefix)
        .or_else(|| literals(&parsed, ExtractKind::Suffix))?;
    Some(Triggers {
        patterns: Vec::new(),
        texts,
    })
}

/// The literals at one end of a regex. If one of them is of no use, then neither is the list.
fn literals(regex: &Hir, end: ExtractKind) -> Option<Vec<String>> {
    let extracted = Extractor::new()
        .kind(end)
        .limit_total(TEXTS_PER_REGEX)
        .extract(regex);
    let mut texts = Vec::new();
    for literal in extracted.literals()? {
        let text = std::str::from_utf8(literal.as_bytes()).ok()?;
        if text.len() < SHORTEST_TEXT {
            return None;
        }
        texts.push(text.to_owned());
    }
    if texts.is_empty() { None } else { Some(texts) }
}
