//! What is known of rules before any file is read: where they can match, and what a file must hold.

use regex_syntax::hir::literal::{ExtractKind, Extractor};
use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Direction, Rule, Test, TestId};
use crate::filter::Prefilter;
use crate::language::KindId;
use crate::pattern::{Readings, Requirement};

/// Beyond this depth, and so in any recursion, nothing is assumed of a test.
const DEPTH: usize = 256;

/// Each test that the first ones lead to, themselves included, once.
pub fn reachable(
    tests: &[Test],
    mut pending: Vec<TestId>,
    next: fn(&Test) -> Vec<TestId>,
) -> impl Iterator<Item = TestId> {
    let mut seen = FxHashSet::default();
    std::iter::from_fn(move || {
        let test = std::iter::from_fn(|| pending.pop()).find(|&test| seen.insert(test))?;
        pending.extend(next(&tests[test.0]));
        Some(test)
    })
}

fn own_names<'a>(test: &'a Test, names: &'a [Vec<String>]) -> &'a [String] {
    match test {
        Test::Pattern(index) => &names[*index],
        Test::Hole { name, .. } if !name.is_empty() => std::slice::from_ref(name),
        _ => &[],
    }
}

/// The names of the holes in a test and in all that it uses.
pub fn names_below(tests: &[Test], names: &[Vec<String>], test: TestId) -> Vec<String> {
    let mut all: Vec<_> = reachable(tests, vec![test], Test::operands)
        .flat_map(|test| own_names(&tests[test.0], names))
        .cloned()
        .collect();
    all.sort();
    all.dedup();
    all
}

/// A node that passes a test is the match of one of these patterns, or has one of these kinds.
#[derive(Clone, Debug, Default)]
pub struct Anchors {
    pub patterns: Vec<usize>,
    pub kinds: Vec<KindId>,
}

/// A file in which some node passes a test matches one of these patterns, or holds one of these texts.
#[derive(Clone, Debug, Default)]
struct Triggers {
    patterns: Vec<usize>,
    texts: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct TestFacts {
    /// None if any node may pass.
    pub anchors: Option<Anchors>,
    triggers: Option<Triggers>,
    /// The holes that stand for code within every node that passes.
    pub inner_names: Vec<String>,
}

#[derive(Debug, Default)]
pub struct RuleFacts {
    /// None if the rule may match without any pattern doing so.
    pub trigger_patterns: Option<Vec<usize>>,
    /// Whether there is no text that it needs.
    pub is_always_possible: bool,
    /// Whether it looks only at what a pattern matches, so that the rest of a file may be left out.
    pub is_local: bool,
    pub has_fix: bool,
}

#[derive(Debug)]
pub struct Facts {
    pub(super) tests: Vec<TestFacts>,
    /// By the test of a relation, the names of all its holes.
    pub(super) names: FxHashMap<TestId, Vec<String>>,
    pub rules: Vec<RuleFacts>,
    /// By pattern: whether it is a trigger, and whether its captures are compared with another's.
    pub roles: Vec<(bool, bool)>,
    /// By pattern, the rules that it is an anchor or a trigger of.
    pub rules_of_pattern: Vec<Vec<usize>>,
    /// Passes the files with a text that triggers some rule.
    pub text_filter: Prefilter,
}

impl Facts {
    pub fn of(tests: &[Test], rules: &[Rule], names: &[Vec<String>], readings: &Readings) -> Self {
        let mut rarities = vec![usize::MAX; names.len()];
        readings
            .readings
            .iter()
            .zip(&readings.owners)
            .for_each(|(reading, &owner)| {
                rarities[owner] = rarities[owner].min(reading.requirement.rarity())
            });
        let mut reaches_beyond = vec![false; names.len()];
        for (reading, &owner) in readings.readings.iter().zip(&readings.owners) {
            reaches_beyond[owner] |= reading.pattern.run().is_some()
                || reading.snippet.trim_start().starts_with(['#', '\'']);
        }
        let mut analyser = Analyser {
            tests,
            names,
            rarities,
            reaches_beyond,
            known: vec![None; tests.len()],
        };
        let test_facts: Vec<_> = (0..tests.len())
            .map(|index| analyser.facts(TestId(index), 0))
            .collect();
        let (mut roles, mut rules_of_pattern, mut texts) = (
            vec![(false, false); names.len()],
            vec![Vec::new(); names.len()],
            Vec::new(),
        );
        let rule_facts = rules.iter().enumerate().map(|(index, rule)| {
            let (facts, used): (_, Vec<_>) = (
                &test_facts[rule.matcher.test.0],
                reachable(tests, vec![rule.matcher.test], Test::operands)
                    .map(|test| &tests[test.0])
                    .collect(),
            );
            let triggers = facts.triggers.clone().unwrap_or_default();
            for &pattern in &triggers.patterns {
                roles[pattern].0 = true;
                rules_of_pattern[pattern].push(index);
            }
            let capturing = used
                .iter()
                .filter(|test| !own_names(test, names).is_empty())
                .count();
            for test in used.iter().filter(|_| capturing > 1) {
                if let Test::Pattern(pattern) = test {
                    roles[*pattern].1 = true;
                }
            }
            let is_local = |test: &&Test| {
                matches!(
                    test,
                    Test::Pattern(_)
                        | Test::Hole { .. }
                        | Test::Kind(_)
                        | Test::Regex(_)
                        | Test::All(_)
                        | Test::Any(_)
                        | Test::Not(_)
                        | Test::Constrained(..)
                )
            };
            let patterns = used
                .iter()
                .filter(|test| matches!(test, Test::Pattern(_)))
                .count();
            let has_only_triggers = patterns == triggers.patterns.len()
                && !used
                    .iter()
                    .any(|test| matches!(test, Test::Not(_)) && patterns > 1);
            let facts = RuleFacts {
                is_always_possible: facts.triggers.is_none(),
                has_fix: rule.matcher.fix.is_some(),
                is_local: used.iter().all(is_local)
                    && has_only_triggers
                    && rule.rewriters.is_empty()
                    && !used
                        .iter()
                        .any(|test| matches!(test, Test::Constrained(..)) && patterns > 1),
                trigger_patterns: (facts.triggers.is_some() && triggers.texts.is_empty())
                    .then_some(triggers.patterns),
            };
            texts.extend(
                (!triggers.texts.is_empty()).then(|| Requirement::any_text(triggers.texts)),
            );
            facts
        });
        let rules = rule_facts.collect();
        let relations = tests.iter().filter_map(|test| {
            if let Test::Relation(relation) = test {
                Some(relation.test)
            } else {
                None
            }
        });
        let names = relations
            .map(|test| (test, names_below(tests, names, test)))
            .collect();
        Self {
            tests: test_facts,
            names,
            rules,
            roles,
            rules_of_pattern,
            text_filter: Prefilter::for_files(readings.language, texts.iter()),
        }
    }
}

struct Analyser<'a> {
    tests: &'a [Test],
    names: &'a [Vec<String>],
    rarities: Vec<usize>,
    /// By pattern, whether a match can hold more than its node: a run does, and so do attributes.
    reaches_beyond: Vec<bool>,
    known: Vec<Option<TestFacts>>,
}

impl Analyser<'_> {
    fn facts(&mut self, test: TestId, depth: usize) -> TestFacts {
        if let Some(known) = &self.known[test.0] {
            return known.clone();
        }
        self.known[test.0] = Some(TestFacts::default());
        let tests = self.tests;
        let mut of = |tests: &[TestId]| {
            tests
                .iter()
                .map(|&test| self.facts(test, depth + 1))
                .collect::<Vec<_>>()
        };
        let facts = match &tests[test.0] {
            _ if depth > DEPTH => TestFacts::default(),
            &Test::Pattern(index) => TestFacts {
                anchors: Some(Anchors {
                    patterns: vec![index],
                    kinds: Vec::new(),
                }),
                triggers: Some(Triggers {
                    patterns: vec![index],
                    texts: Vec::new(),
                }),
                inner_names: if self.reaches_beyond[index] {
                    Vec::new()
                } else {
                    self.names[index].clone()
                },
            },
            Test::Hole { name, .. } => TestFacts {
                inner_names: vec![name.clone()],
                ..TestFacts::default()
            },
            Test::Kind(kinds) => TestFacts {
                anchors: Some(Anchors {
                    patterns: Vec::new(),
                    kinds: kinds.clone(),
                }),
                ..TestFacts::default()
            },
            Test::Regex(regex) => TestFacts {
                triggers: literals(regex.as_str()).map(|texts| Triggers {
                    patterns: Vec::new(),
                    texts,
                }),
                ..TestFacts::default()
            },
            Test::All(parts) => {
                let parts = of(parts);
                self.all(parts)
            }
            Test::Any(ways) => any(of(ways)),
            &Test::Constrained(inner, _) => of(&[inner]).remove(0),
            Test::Relation(relation) => {
                let inner = of(&[relation.test]).remove(0);
                TestFacts {
                    anchors: None,
                    triggers: inner.triggers,
                    inner_names: if relation.direction == Direction::Has {
                        inner.inner_names
                    } else {
                        Vec::new()
                    },
                }
            }
            Test::NthChild { .. } | Test::Range(..) | Test::Not(_) => TestFacts::default(),
        };
        self.known[test.0] = Some(facts.clone());
        facts
    }

    /// What holds of one part holds of the whole, so the most telling part is taken.
    fn all(&self, parts: Vec<TestFacts>) -> TestFacts {
        let anchors = parts
            .iter()
            .filter_map(|part| part.anchors.as_ref())
            .min_by_key(|anchors| anchors.kinds.len());
        // Only patterns let parts of a file be left out.
        let rarity = |triggers: &&Triggers| {
            let rarest = triggers
                .patterns
                .iter()
                .map(|&pattern| self.rarities[pattern])
                .chain(triggers.texts.iter().map(String::len))
                .min();
            (triggers.texts.is_empty() && rarest > Some(0), rarest)
        };
        let triggers = parts
            .iter()
            .rev()
            .filter_map(|part| part.triggers.as_ref())
            .max_by_key(rarity);
        TestFacts {
            anchors: anchors.cloned(),
            triggers: triggers.cloned(),
            inner_names: distinct(parts.iter().flat_map(|part| part.inner_names.clone())),
        }
    }
}

fn any(ways: Vec<TestFacts>) -> TestFacts {
    let anchors: Option<Vec<_>> = ways.iter().map(|way| way.anchors.as_ref()).collect();
    let triggers: Option<Vec<_>> = ways.iter().map(|way| way.triggers.as_ref()).collect();
    let shared = ways
        .iter()
        .take(1)
        .flat_map(|first| &first.inner_names)
        .filter(|name| ways.iter().all(|way| way.inner_names.contains(name)));
    TestFacts {
        anchors: anchors.map(|all| Anchors {
            patterns: distinct(all.iter().flat_map(|one| one.patterns.clone())),
            kinds: distinct(all.iter().flat_map(|one| one.kinds.clone())),
        }),
        triggers: triggers.map(|all| Triggers {
            patterns: distinct(all.iter().flat_map(|one| one.patterns.clone())),
            texts: distinct(all.iter().flat_map(|one| one.texts.clone())),
        }),
        inner_names: shared.cloned().collect(),
    }
}

fn distinct<T: Clone + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    items.filter(|item| seen.insert(item.clone())).collect()
}

/// Texts of which every match of a regex begins with one, or else ends with one.
fn literals(regex: &str) -> Option<Vec<String>> {
    const SHORTEST: usize = 3;
    let parsed = regex_syntax::parse(regex).ok()?;
    [ExtractKind::Prefix, ExtractKind::Suffix]
        .into_iter()
        .find_map(|kind| {
            let found = Extractor::new().kind(kind).limit_total(64).extract(&parsed);
            let texts = found.literals()?.iter().map(|literal| {
                String::from_utf8(literal.as_bytes().to_vec())
                    .ok()
                    .filter(|text| text.len() >= SHORTEST)
            });
            texts
                .collect::<Option<Vec<_>>>()
                .filter(|texts| !texts.is_empty())
        })
}
