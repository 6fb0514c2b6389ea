//! Matching trees of your own, whatever they stand for.
//!
//! A tree is written in prefix order: `open` a node, add its children, and `close` it. Nodes are
//! numbered from 0 in the order in which they are added.
//!
//! ```
//! use arbogrep::trees::{Matcher, Pattern, Tree};
//!
//! let mut tree = Tree::new();
//! tree.open("list");
//! tree.open("add").leaf("x").leaf("y").close();
//! tree.open("add").leaf("y").leaf("y").close();
//! tree.close();
//!
//! let mut doubling = Pattern::new();
//! doubling.open("add").hole("A").hole("A").close();
//! let mut last = Pattern::new();
//! last.open("list").run("EARLIER").hole("").close();
//!
//! let matches = Matcher::new([&doubling, &last])?.find(&tree)?;
//! let found: Vec<_> = matches.iter().map(|found| (found.node(), found.pattern_index())).collect();
//! assert_eq!(found, [(0, 1), (4, 0)]);
//! assert_eq!(matches[0].capture("EARLIER"), Some(&[1][..]));
//! assert_eq!(matches[1].capture("A"), Some(&[5][..]));
//! # Ok::<(), arbogrep::trees::Error>(())
//! ```

use std::sync::Arc;

use crate::engine::pda::{Automaton, Cache};
use crate::engine::{Binder, Binding, Candidate, TooMuchWork};
use crate::tree::{Alphabet, HoleId, LinearTree, Position, Sort, Term, TreePattern};

/// Why there is no answer.
///
/// ```
/// use arbogrep::trees::{Error, Matcher, Pattern};
///
/// assert_eq!(Matcher::new([&*Pattern::new().open("never closed")]).err(), Some(Error::Malformed));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A tree or a pattern is not exactly one node with all that it opens closed.
    #[error(
        "this is not one tree: close each node that you open, and put all into one root that is no run"
    )]
    Malformed,
    /// Repeated holes can be bound in too many ways at the node with this number.
    #[error("at node {0} the repeated holes can be bound in too many ways")]
    TooMuchWork(usize),
}

/// One call by which a tree or a pattern was written.
#[derive(Clone, Debug)]
enum Instruction {
    Open(String),
    Close,
    Hole { name: String, is_run: bool },
}

/// Checks that the instructions write exactly one tree, whose root is not a run.
fn check(instructions: &[Instruction]) -> Result<(), Error> {
    if let Some(Instruction::Hole { is_run: true, .. }) = instructions.first() {
        return Err(Error::Malformed);
    }
    let mut depth = 0_usize;
    let mut is_complete = false;
    for instruction in instructions {
        if is_complete {
            return Err(Error::Malformed);
        }
        match instruction {
            Instruction::Open(_) => depth += 1,
            Instruction::Close => depth = depth.checked_sub(1).ok_or(Error::Malformed)?,
            Instruction::Hole { .. } => {}
        }
        is_complete = depth == 0;
    }
    if is_complete {
        Ok(())
    } else {
        Err(Error::Malformed)
    }
}

/// An ordered tree with a label on each node.
#[derive(Clone, Debug, Default)]
pub struct Tree(Vec<Instruction>);

impl Tree {
    /// A tree with no node yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Begins a node. Those that follow are its children, up to its `close`.
    pub fn open(&mut self, label: &str) -> &mut Self {
        self.0.push(Instruction::Open(label.to_owned()));
        self
    }

    /// Ends the innermost open node.
    pub fn close(&mut self) -> &mut Self {
        self.0.push(Instruction::Close);
        self
    }

    /// Adds a node with no children.
    pub fn leaf(&mut self, label: &str) -> &mut Self {
        self.open(label).close()
    }

    /// The linear tree. Where that of code has the offset of a node, this one has its number.
    fn linearise(&self, alphabet: &mut Alphabet) -> Result<LinearTree, Error> {
        check(&self.0)?;
        let mut linear = LinearTree::default();
        let mut number = 0;
        for instruction in &self.0 {
            if let Instruction::Open(label) = instruction {
                linear.open(alphabet.intern(Sort::Kind, label), number);
                number += 1;
            } else {
                linear.close(0);
            }
        }
        Ok(linear)
    }
}

/// The number of a node in the result of [`Tree::linearise`].
fn number_of(linear: &LinearTree, node: Position) -> usize {
    linear.span(node).start as usize
}

/// A tree with holes. Those with the same name stand for equal subtrees, unless the name is empty.
#[derive(Clone, Debug, Default)]
pub struct Pattern(Tree);

impl Pattern {
    /// A pattern with no node yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`Tree::open`].
    pub fn open(&mut self, label: &str) -> &mut Self {
        self.0.open(label);
        self
    }

    /// As [`Tree::close`].
    pub fn close(&mut self) -> &mut Self {
        self.0.close();
        self
    }

    /// As [`Tree::leaf`].
    pub fn leaf(&mut self, label: &str) -> &mut Self {
        self.open(label).close()
    }

    /// Adds a hole for any one subtree.
    pub fn hole(&mut self, name: &str) -> &mut Self {
        self.0.0.push(Instruction::Hole {
            name: name.to_owned(),
            is_run: false,
        });
        self
    }

    /// Adds a hole for any number of siblings. Earlier runs take as few as they can.
    pub fn run(&mut self, name: &str) -> &mut Self {
        self.0.0.push(Instruction::Hole {
            name: name.to_owned(),
            is_run: true,
        });
        self
    }

    fn compile(&self, alphabet: &mut Alphabet) -> Result<PatternWithNames, Error> {
        let Tree(instructions) = &self.0;
        check(instructions)?;
        let mut hole_names = Vec::new();
        let mut repeated = Vec::new();
        for uses in sorted_hole_uses(instructions).chunk_by(PartialEq::eq) {
            hole_names.push(uses[0].to_owned());
            repeated.push(uses.len() > 1);
        }

        let mut pattern = TreePattern::new(repeated);
        // Each open node's label, with its children so far.
        let mut open = Vec::new();
        for instruction in instructions {
            let term = match instruction {
                Instruction::Open(label) => {
                    open.push((alphabet.intern(Sort::Kind, label), Vec::new()));
                    continue;
                }
                Instruction::Close => {
                    let (label, children) = open.pop().ok_or(Error::Malformed)?;
                    Term::Node { label, children }
                }
                Instruction::Hole { name, is_run } => {
                    let hole = hole_names.binary_search(name).ok().map(HoleId);
                    if *is_run {
                        Term::Many(hole)
                    } else {
                        Term::One(hole)
                    }
                }
            };
            let term = pattern.add(term);
            if let Some((_, siblings)) = open.last_mut() {
                siblings.push(term);
            }
        }
        Ok(PatternWithNames {
            pattern,
            hole_names,
        })
    }
}

/// The name of each named hole, as often as it stands.
fn sorted_hole_uses(instructions: &[Instruction]) -> Vec<&str> {
    let mut uses = Vec::new();
    for instruction in instructions {
        if let Instruction::Hole { name, .. } = instruction
            && !name.is_empty()
        {
            uses.push(name.as_str());
        }
    }
    uses.sort_unstable();
    uses
}

#[derive(Debug)]
struct PatternWithNames {
    pattern: TreePattern,
    /// The names in sorted order, which is also the order of their [`HoleId`]s.
    hole_names: Vec<String>,
}

/// Any number of patterns in one automaton.
#[derive(Debug)]
pub struct Matcher {
    alphabet: Arc<Alphabet>,
    patterns: Vec<PatternWithNames>,
    automaton: Automaton,
}

impl Matcher {
    /// It is an error if a pattern is [malformed](Error::Malformed).
    pub fn new<'p>(patterns: impl IntoIterator<Item = &'p Pattern>) -> Result<Self, Error> {
        let mut alphabet = Alphabet::default();
        let mut compiled = Vec::new();
        for pattern in patterns {
            compiled.push(pattern.compile(&mut alphabet)?);
        }
        Ok(Self {
            automaton: Automaton::new(compiled.iter().map(|named| &named.pattern)),
            alphabet: alphabet.into(),
            patterns: compiled,
        })
    }

    /// Every match, by node and then by pattern.
    pub fn find(&self, tree: &Tree) -> Result<Vec<Match>, Error> {
        let mut alphabet = Alphabet::extending(Arc::clone(&self.alphabet));
        let linear = tree.linearise(&mut alphabet)?;
        let mut candidates = Vec::new();
        Cache::default().scan(&self.automaton, &linear, &mut candidates);
        candidates.sort_unstable();

        let mut binder = Binder::default();
        let mut bindings = Vec::new();
        let mut matches = Vec::new();
        for candidate in candidates {
            let node = candidate.node;
            let pattern = &self.patterns[candidate.pattern].pattern;
            binder
                .bind(pattern, &linear, node, &|_, _| true, &mut bindings)
                .map_err(|TooMuchWork| Error::TooMuchWork(number_of(&linear, node)))?;
            for binding in bindings.drain(..) {
                matches.push(self.describe(&linear, candidate, binding));
            }
        }
        Ok(matches)
    }

    /// The match in the caller's terms: the names of holes and the numbers of nodes.
    fn describe(&self, linear: &LinearTree, candidate: Candidate, binding: Binding) -> Match {
        let names = &self.patterns[candidate.pattern].hole_names;
        let mut captures = Vec::with_capacity(names.len());
        for (name, run) in names.iter().zip(binding.captures) {
            let nodes = linear.siblings(run.unwrap_or_default());
            let numbers = nodes.map(|node| number_of(linear, node)).collect();
            captures.push((name.clone(), numbers));
        }
        Match {
            pattern: candidate.pattern,
            node: number_of(linear, candidate.node),
            captures,
        }
    }
}

/// A node at which a pattern matches.
#[derive(Clone, Debug)]
pub struct Match {
    pattern: usize,
    node: usize,
    /// Each hole's name, with the numbers of its nodes.
    captures: Vec<(String, Vec<usize>)>,
}

impl Match {
    /// The index of the pattern among those that the matcher was made of.
    pub fn pattern_index(&self) -> usize {
        self.pattern
    }

    /// The number of the node.
    pub fn node(&self) -> usize {
        self.node
    }

    /// The numbers of the nodes that a hole stands for, where it first stands.
    pub fn capture(&self, name: &str) -> Option<&[usize]> {
        self.captures
            .iter()
            .find(|(own, _)| own == name)
            .map(|(_, nodes)| &nodes[..])
    }
}
