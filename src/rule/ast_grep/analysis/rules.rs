//! What a scan needs to know of each rule and each pattern.

use rustc_hash::FxHashMap;

use super::predicates::{PredicateFacts, Triggers, analyse};
use crate::filter::Prefilter;
use crate::pattern::{Readings, Requirement};
use crate::rule::ast_grep::compiled_rule::CompiledRule;
use crate::rule::ast_grep::predicate::{Predicate, PredicateGraph, PredicateId};

#[derive(Debug)]
pub struct ProgramFacts {
    predicates: Vec<PredicateFacts>,
    /// By the target of a relation, the names of all its holes.
    target_holes: FxHashMap<PredicateId, Vec<String>>,
    pub rules: Vec<RuleFacts>,
    pub patterns: Vec<PatternUse>,
    /// Passes the files with a text that triggers some rule.
    pub text_filter: Prefilter,
}

#[derive(Debug)]
pub struct RuleFacts {
    trigger: RuleTrigger,
    /// Whether the rule looks only at what its triggers match, so that the rest of a file may be left out.
    pub is_local: bool,
    pub has_fix: bool,
}

/// What a file must have for a rule to find anything in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RuleTrigger {
    Nothing,
    PatternOrText,
    Pattern,
}

/// What the rules do with one pattern.
#[derive(Clone, Debug, Default)]
pub struct PatternUse {
    /// The rules that are worth running in a file where the pattern matches.
    pub triggered_rules: Vec<usize>,
    /// Whether a rule may compare the pattern's captures with those of another.
    pub shares_captures: bool,
}

impl PatternUse {
    pub fn is_trigger(&self) -> bool {
        !self.triggered_rules.is_empty()
    }
}

impl ProgramFacts {
    pub(in crate::rule::ast_grep) fn of(
        graph: &PredicateGraph,
        rules: &[CompiledRule],
        readings: &Readings,
    ) -> Self {
        let predicates = analyse(graph, readings);
        let mut rule_facts = Vec::new();
        let mut patterns = vec![PatternUse::default(); graph.pattern_count()];
        let mut required_texts = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            let used = graph.used_by(rule.body.predicate);
            let triggers = predicates[rule.body.predicate.index()].triggers.as_ref();
            rule_facts.push(RuleFacts::of(rule, triggers, &used, graph));
            mark_shared_captures(&used, graph, &mut patterns);
            let Some(triggers) = triggers else {
                continue;
            };
            for &pattern in &triggers.patterns {
                patterns[pattern].triggered_rules.push(index);
            }
            if !triggers.texts.is_empty() {
                required_texts.push(Requirement::any_text(triggers.texts.clone()));
            }
        }
        Self {
            predicates,
            target_holes: target_holes(graph),
            rules: rule_facts,
            patterns,
            text_filter: Prefilter::for_files(readings.language, required_texts.iter()),
        }
    }

    pub(in crate::rule::ast_grep) fn of_predicate(&self, id: PredicateId) -> &PredicateFacts {
        &self.predicates[id.index()]
    }

    /// The names of the holes in a relation's target. None are listed for the expansions of a fix.
    pub(in crate::rule::ast_grep) fn holes_of_target(&self, target: PredicateId) -> &[String] {
        self.target_holes.get(&target).map_or(&[], Vec::as_slice)
    }
}

impl RuleFacts {
    /// `used` are all predicates of the rule.
    fn of(
        rule: &CompiledRule,
        triggers: Option<&Triggers>,
        used: &[PredicateId],
        graph: &PredicateGraph,
    ) -> Self {
        let trigger = match triggers {
            None => RuleTrigger::Nothing,
            Some(triggers) if triggers.texts.is_empty() => RuleTrigger::Pattern,
            Some(_) => RuleTrigger::PatternOrText,
        };
        let trigger_count = triggers.map_or(0, |triggers| triggers.patterns.len());
        Self {
            trigger,
            is_local: rule.rewriters.is_empty() && stays_in_triggers(used, trigger_count, graph),
            has_fix: rule.body.fix.is_some(),
        }
    }

    /// Whether the rule may find something in any file at all.
    pub fn is_always_possible(&self) -> bool {
        self.trigger == RuleTrigger::Nothing
    }

    /// Whether the rule finds nothing unless one of its trigger patterns matches.
    pub fn needs_pattern(&self) -> bool {
        self.trigger == RuleTrigger::Pattern
    }
}

/// Whether predicates look at nothing but the matches of their triggers. Leaving parts of a file out
/// keeps only those matches, so every pattern must be a trigger.
fn stays_in_triggers(used: &[PredicateId], trigger_count: usize, graph: &PredicateGraph) -> bool {
    let mut pattern_count = 0;
    let mut negates_or_constrains = false;
    for &id in used {
        match graph[id] {
            Predicate::Pattern(_) => pattern_count += 1,
            Predicate::Not(_) | Predicate::Constrained(..) => negates_or_constrains = true,
            Predicate::NthChild(_) | Predicate::Range { .. } | Predicate::Relation(_) => {
                return false;
            }
            Predicate::Hole { .. }
            | Predicate::Kind(_)
            | Predicate::Regex(_)
            | Predicate::All(_)
            | Predicate::Any(_) => {}
        }
    }
    // Of several patterns, one may be asked for in a negation or of a capture.
    let may_nest_patterns = negates_or_constrains && pattern_count > 1;
    pattern_count == trigger_count && !may_nest_patterns
}

/// If several predicates of a rule capture, they may have holes in common.
fn mark_shared_captures(used: &[PredicateId], graph: &PredicateGraph, patterns: &mut [PatternUse]) {
    let capturing = used.iter().filter(|&&id| !graph.own_holes(id).is_empty());
    if capturing.count() < 2 {
        return;
    }
    for &id in used {
        if let Predicate::Pattern(pattern) = graph[id] {
            patterns[pattern].shares_captures = true;
        }
    }
}

fn target_holes(graph: &PredicateGraph) -> FxHashMap<PredicateId, Vec<String>> {
    let mut holes = FxHashMap::default();
    for id in graph.ids() {
        if let Predicate::Relation(relation) = graph[id] {
            holes.insert(relation.target, graph.holes_below(relation.target));
        }
    }
    holes
}
