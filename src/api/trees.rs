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
//! let (mut doubling, mut last) = (Pattern::new(), Pattern::new());
//! doubling.open("add").hole("A").hole("A").close();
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
use crate::engine::{Binder, Candidate, TooMuchWork};
use crate::tree::{Alphabet, HoleId, LinearTree, Sort, Term, TreePattern};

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

#[derive(Clone, Debug)]
enum Step {
    Open(String),
    Close,
    Hole { name: String, is_run: bool },
}

fn check(steps: &[Step]) -> Result<(), Error> {
    let mut depth = 0_isize;
    let root_ends = steps.iter().position(|step| {
        depth +=
            isize::from(matches!(step, Step::Open(_))) - isize::from(matches!(step, Step::Close));
        depth <= 0
    });
    let is_whole = root_ends.is_some_and(|last| last + 1 == steps.len()) && depth == 0;
    if is_whole && !matches!(steps[0], Step::Hole { is_run: true, .. }) {
        Ok(())
    } else {
        Err(Error::Malformed)
    }
}

/// An ordered tree with a label on each node.
#[derive(Clone, Debug, Default)]
pub struct Tree(Vec<Step>);

impl Tree {
    /// A tree with no node yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Begins a node. Those that follow are its children, up to its `close`.
    pub fn open(&mut self, label: &str) -> &mut Self {
        self.0.push(Step::Open(label.to_owned()));
        self
    }

    /// Ends the innermost open node.
    pub fn close(&mut self) -> &mut Self {
        self.0.push(Step::Close);
        self
    }

    /// Adds a node with no children.
    pub fn leaf(&mut self, label: &str) -> &mut Self {
        self.open(label).close()
    }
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
        self.0.0.push(Step::Hole {
            name: name.to_owned(),
            is_run: false,
        });
        self
    }

    /// Adds a hole for any number of siblings. Earlier runs take as few as they can.
    pub fn run(&mut self, name: &str) -> &mut Self {
        self.0.0.push(Step::Hole {
            name: name.to_owned(),
            is_run: true,
        });
        self
    }

    /// With the name of each hole.
    fn compile(&self, alphabet: &mut Alphabet) -> Result<(TreePattern, Vec<String>), Error> {
        let steps = &self.0.0;
        check(steps)?;
        let named = |step: &'_ Step| {
            if let Step::Hole { name, .. } = step {
                Some(name.clone()).filter(|name| !name.is_empty())
            } else {
                None
            }
        };
        let mut uses: Vec<_> = steps.iter().filter_map(named).collect();
        uses.sort_unstable();
        let (names, repeated): (Vec<_>, _) = uses
            .chunk_by(PartialEq::eq)
            .map(|same| (same[0].clone(), same.len() > 1))
            .unzip();
        let (mut pattern, mut open) = (TreePattern::new(repeated), Vec::new());
        for step in steps {
            let term = match step {
                Step::Open(label) => {
                    open.push((alphabet.intern(Sort::Kind, label), Vec::new()));
                    continue;
                }
                Step::Close => open
                    .pop()
                    .map(|(label, children)| Term::Node { label, children })
                    .ok_or(Error::Malformed)?,
                Step::Hole { name, is_run } => {
                    let hole = names.binary_search(name).ok().map(HoleId);
                    if *is_run {
                        Term::Many(hole)
                    } else {
                        Term::One(hole)
                    }
                }
            };
            let term = pattern.add(term);
            open.last_mut()
                .into_iter()
                .for_each(|(_, children)| children.push(term));
        }
        Ok((pattern, names))
    }
}

/// Any number of patterns in one automaton.
#[derive(Debug)]
pub struct Matcher {
    alphabet: Arc<Alphabet>,
    patterns: Vec<(TreePattern, Vec<String>)>,
    automaton: Automaton,
}

impl Matcher {
    /// It is an error if a pattern is [malformed](Error::Malformed).
    pub fn new<'p>(patterns: impl IntoIterator<Item = &'p Pattern>) -> Result<Self, Error> {
        let mut alphabet = Alphabet::default();
        let patterns = patterns
            .into_iter()
            .map(|pattern| pattern.compile(&mut alphabet))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(Self {
            automaton: Automaton::new(patterns.iter().map(|(pattern, _)| pattern)),
            alphabet: alphabet.into(),
            patterns,
        })
    }

    /// Every match, by node and then by pattern.
    pub fn find(&self, tree: &Tree) -> Result<Vec<Match>, Error> {
        check(&tree.0)?;
        let (mut alphabet, mut linear, mut nodes) = (
            Alphabet::extending(Arc::clone(&self.alphabet)),
            LinearTree::default(),
            0..,
        );
        // Where code has the offset of a node, these trees have its number.
        for step in &tree.0 {
            match step {
                Step::Open(label) => linear.open(
                    alphabet.intern(Sort::Kind, label),
                    nodes.next().unwrap_or_default(),
                ),
                _ => linear.close(0),
            }
        }
        let (mut candidates, mut binder, mut bindings, mut matches) =
            (Vec::new(), Binder::default(), Vec::new(), Vec::new());
        Cache::default().scan(&self.automaton, &linear, &mut candidates);
        candidates.sort_unstable();
        let number = |node| linear.span(node).start as usize;
        for Candidate {
            node,
            pattern: index,
        } in candidates
        {
            let (pattern, names) = &self.patterns[index];
            binder
                .bind(pattern, &linear, node, &|_, _| true, &mut bindings)
                .map_err(|TooMuchWork| Error::TooMuchWork(number(node)))?;
            matches.extend(bindings.drain(..).map(|binding| {
                let runs = binding.captures.into_iter().map(|run| {
                    linear
                        .siblings(run.unwrap_or_default())
                        .map(number)
                        .collect()
                });
                Match {
                    pattern: index,
                    node: number(node),
                    captures: names.iter().cloned().zip(runs).collect(),
                }
            }));
        }
        Ok(matches)
    }
}

/// A node at which a pattern matches.
#[derive(Clone, Debug)]
pub struct Match {
    pattern: usize,
    node: usize,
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
