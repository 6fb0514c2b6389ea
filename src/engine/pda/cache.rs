//! Lazy determinisation: the simulation's steps, remembered as they occur.
//!
//! A set of active states gets a number, and a step between sets becomes one table lookup, whatever
//! the number of patterns. A tree that overflows the memory bound is simulated plainly, and the
//! cache starts afresh with the next.

use std::hint::select_unpredictable;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Activity, Automaton};
use crate::engine::Candidate;
use crate::tree::{Label, LinearTree, Position};

/// The number of a set, doubled, plus one if the set accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct SetId(u32);

impl SetId {
    const IDLE: Self = Self(0);

    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn accepts(self) -> bool {
        self.0 & 1 == 1
    }
}

/// The active set with an input: a label's column, or at a bar what was popped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Step(u64);

impl Step {
    const NONE: Self = Self(u64::MAX);
    const BAR: u32 = 1 << 31;
    const SLOTS: usize = 1 << 12;

    fn new(active: SetId, input: u32) -> Self {
        Self(u64::from(input) << 32 | u64::from(active.0))
    }

    fn parts(self) -> (SetId, u32) {
        (SetId(self.0 as u32), (self.0 >> 32) as u32)
    }

    fn slot(self) -> usize {
        (self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - Self::SLOTS.ilog2())) as usize
    }
}

#[derive(Debug)]
struct KnownSet {
    states: Rc<FixedBitSet>,
    size: usize,
    patterns: Vec<usize>,
}

struct Overflow;

/// One thread's cache for one automaton.
#[derive(Debug)]
pub struct Cache {
    sets: Vec<KnownSet>,
    ids: FxHashMap<Rc<FixedBitSet>, SetId>,
    steps: FxHashMap<Step, SetId>,
    /// The latest step for each slot, in front of the table.
    recent: Box<[(Step, SetId); Step::SLOTS]>,
    /// The pushdown store: the set before each open node, doubled, plus one if the node is a token.
    store: Vec<u32>,
    bytes_used: usize,
    bytes_allowed: usize,
}

impl Default for Cache {
    fn default() -> Self {
        Self::bounded(16 << 20)
    }
}

impl Cache {
    /// A table entry, with the room that a hash table keeps spare.
    const STEP_BYTES: usize = 32;

    pub fn bounded(bytes_allowed: usize) -> Self {
        Self {
            sets: Vec::new(),
            ids: FxHashMap::default(),
            steps: FxHashMap::default(),
            recent: Box::new([(Step::NONE, SetId::IDLE); Step::SLOTS]),
            store: Vec::new(),
            bytes_used: 0,
            bytes_allowed,
        }
    }

    pub fn set_count(&self) -> usize {
        self.sets.len()
    }

    /// Appends the nodes that have a pattern's shape, in the order of their bars. Returns whether
    /// the cache sufficed.
    pub fn scan(
        &mut self,
        automaton: &Automaton,
        tree: &LinearTree,
        found: &mut Vec<Candidate>,
    ) -> bool {
        self.scan_observed(automaton, tree, found, |_| {}, |_| {})
    }

    /// Reads the tree only to count active states, which would slow a real scan.
    pub fn measure(&mut self, automaton: &Automaton, tree: &LinearTree) -> Activity {
        let (mut cached, mut plain) = (Activity::default(), Activity::default());
        let sufficed = self.scan_observed(
            automaton,
            tree,
            &mut Vec::new(),
            |size| cached.record(size()),
            |set| plain.record(set.count_ones(..)),
        );
        if sufficed { cached } else { plain }
    }

    fn scan_observed(
        &mut self,
        automaton: &Automaton,
        tree: &LinearTree,
        found: &mut Vec<Candidate>,
        observe_cached: impl FnMut(&dyn Fn() -> usize),
        observe_plain: impl FnMut(&FixedBitSet),
    ) -> bool {
        let found_before = found.len();
        let sufficed = self.read(automaton, tree, found, observe_cached).is_ok();
        if !sufficed {
            *self = Self::bounded(self.bytes_allowed);
            found.truncate(found_before);
            automaton.simulate(tree, found, observe_plain);
        }
        sufficed
    }

    fn read(
        &mut self,
        automaton: &Automaton,
        tree: &LinearTree,
        found: &mut Vec<Candidate>,
        mut observe: impl FnMut(&dyn Fn() -> usize),
    ) -> Result<(), Overflow> {
        if self.sets.is_empty() {
            self.number(automaton, automaton.idle())?;
        }
        self.store
            .resize(self.store.len().max(tree.symbols().len() / 2 + 2), 0);
        let (mut active, mut depth) = (SetId::IDLE, 0);
        // Whether a symbol opens or closes is as good as random, so this loop does not branch on it.
        for (index, symbol) in tree.symbols().iter().enumerate() {
            let is_bar = symbol.is_bar();
            let input = select_unpredictable(
                is_bar,
                self.store[depth] | Step::BAR,
                automaton.column(symbol.label),
            );
            self.store[depth + 1] = active.0 << 1 | u32::from(symbol.label.is_token());
            depth = select_unpredictable(is_bar, depth.wrapping_sub(1), depth + 1);
            let step = Step::new(active, input);
            active = match self.recent[step.slot()] {
                (known, target) if known == step => target,
                _ => self.recall(automaton, step, symbol.label)?,
            };
            if active.accepts() {
                let node = tree.jump(Position::at(index));
                found.extend(
                    self.sets[active.index()]
                        .patterns
                        .iter()
                        .map(|&pattern| Candidate { node, pattern }),
                );
            }
            observe(&|| self.sets[active.index()].size);
        }
        Ok(())
    }

    #[cold]
    fn recall(
        &mut self,
        automaton: &Automaton,
        step: Step,
        label: Label,
    ) -> Result<SetId, Overflow> {
        let (active, input) = step.parts();
        let target = match self.steps.get(&step) {
            Some(&known) => known,
            None if input & Step::BAR == 0 => {
                self.number(automaton, automaton.open(self.states(active), label))?
            }
            None => {
                let before = self.states(SetId((input & !Step::BAR) >> 1));
                self.number(
                    automaton,
                    automaton.close(before, self.states(active), input & 1 == 1),
                )?
            }
        };
        self.steps.insert(step, target);
        self.recent[step.slot()] = (step, target);
        Ok(target)
    }

    fn states(&self, id: SetId) -> &FixedBitSet {
        &self.sets[id.index()].states
    }

    /// The number of the set that a new step leads to, if there is room to remember the step.
    fn number(&mut self, automaton: &Automaton, states: FixedBitSet) -> Result<SetId, Overflow> {
        self.bytes_used += Self::STEP_BYTES;
        let id = self.ids.get(&states).copied().unwrap_or_else(|| {
            let patterns: Vec<_> = automaton.accepted(&states).collect();
            let id = SetId((self.sets.len() as u32) << 1 | u32::from(!patterns.is_empty()));
            self.bytes_used += states.len() / 8
                + size_of_val(&patterns[..])
                + size_of::<KnownSet>()
                + 2 * Self::STEP_BYTES;
            let states = Rc::new(states);
            self.ids.insert(Rc::clone(&states), id);
            self.sets.push(KnownSet {
                size: states.count_ones(..),
                states,
                patterns,
            });
            id
        });
        if self.bytes_used > self.bytes_allowed {
            Err(Overflow)
        } else {
            Ok(id)
        }
    }
}
