//! One language's rules, compiled.

use std::ops::Index;

use regex::Regex;

use super::analysis::Facts;
use super::evaluate::Scope;
use super::transform::{Transform, interpolate};
use super::{Header, RuleError, Violation};
use crate::language::KindId;
use crate::pattern::{Match, Readings};
use crate::rewrite::Template;
use crate::source::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TestId(pub usize);

/// A condition on a node.
#[derive(Debug)]
pub enum Test {
    /// The pattern with this index.
    Pattern(usize),
    /// A pattern that is one hole. It takes any named node, or with `$$` any node.
    Hole {
        name: String,
        takes_tokens: bool,
    },
    Kind(Vec<KindId>),
    Regex(Regex),
    /// Its number among the named siblings that pass `of` is `step` times some n, plus `offset`.
    NthChild {
        step: i64,
        offset: i64,
        from_end: bool,
        of: Option<TestId>,
    },
    Range(Place, Place),
    All(Vec<TestId>),
    Any(Vec<TestId>),
    Not(TestId),
    /// The test, and then a test for each of some captures.
    Constrained(TestId, Vec<(String, TestId)>),
    Relation(Relation),
}

#[derive(Clone, Copy, Debug)]
pub struct Relation {
    pub direction: Direction,
    pub test: TestId,
    pub stop: Stop,
    pub field: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Inside,
    Has,
    Precedes,
    Follows,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Neighbor,
    End,
    /// After the first node that passes this.
    At(TestId),
}

impl Test {
    /// The tests that it asks of the same node.
    pub fn on_same_node(&self) -> Vec<TestId> {
        match self {
            Self::All(tests) | Self::Any(tests) => tests.clone(),
            Self::Not(test) | Self::NthChild { of: Some(test), .. } => vec![*test],
            Self::Constrained(test, _) => vec![*test],
            _ => Vec::new(),
        }
    }

    pub fn operands(&self) -> Vec<TestId> {
        match self {
            Self::Constrained(test, constraints) => [*test]
                .into_iter()
                .chain(constraints.iter().map(|(_, test)| *test))
                .collect(),
            Self::Relation(Relation {
                test,
                stop: Stop::At(stop),
                ..
            }) => vec![*test, *stop],
            Self::Relation(relation) => vec![relation.test],
            _ => self.on_same_node(),
        }
    }
}

/// What a rule and a rewriter both have.
#[derive(Debug)]
pub struct Matcher {
    pub test: TestId,
    /// In an order in which each comes after its source.
    pub transforms: Vec<Transform>,
    pub fix: Option<Fix>,
}

#[derive(Debug)]
pub struct Fix {
    pub written: String,
    pub template: Template,
    /// The siblings before and after that go too.
    pub expansions: [Option<Relation>; 2],
}

#[derive(Debug)]
pub struct Rule {
    pub header: Header,
    pub matcher: Matcher,
    pub rewriters: Vec<Matcher>,
    /// A capture's name, whether it is primary, and what to say of it.
    pub labels: Vec<(String, bool, Option<String>)>,
}

#[derive(Debug)]
pub struct Program {
    pub(super) tests: Vec<Test>,
    pub(super) rules: Vec<Rule>,
    pub readings: Readings,
    pub facts: Facts,
    pub warnings: Vec<RuleError>,
}

impl Program {
    /// Whether the rule is its pattern and a message, and no more.
    pub fn is_one_pattern(&self, rule: usize) -> bool {
        let Rule {
            matcher, labels, ..
        } = &self.rules[rule];
        matches!(self[matcher.test], Test::Pattern(_))
            && matcher.transforms.is_empty()
            && labels.is_empty()
    }

    /// The finding of such a rule, without its fix.
    pub fn violation_of<'r>(&'r self, rule: usize, found: &Match<'r>, text: &str) -> Violation<'r> {
        let (rule, has_holes) = (self.header(rule), self.header(rule).message.contains('$'));
        let scope = Scope {
            captures: if has_holes {
                found.captures.clone()
            } else {
                Vec::new()
            },
            ..Scope::default()
        };
        Violation {
            rule,
            found: found.clone(),
            message: interpolate(&rule.message, &scope, &[], text),
            texts: Vec::new(),
            labels: Vec::new(),
            fix: None,
        }
    }

    pub fn header(&self, rule: usize) -> &Header {
        &self.rules[rule].header
    }

    pub fn headers(&self) -> impl Iterator<Item = &Header> {
        self.rules.iter().map(|rule| &rule.header)
    }
}

impl Index<TestId> for Program {
    type Output = Test;

    fn index(&self, test: TestId) -> &Test {
        &self.tests[test.0]
    }
}
