//! Lazy determinisation: the simulation's steps, remembered as they occur.
//!
//! A set of active states gets a number, and a step between sets becomes one table lookup, whatever
//! the number of patterns. A tree that overflows the memory bound is simulated plainly, and the
//! cache starts afresh with the next.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Activity, Automaton};
use crate::engine::Candidate;
use crate::tree::{LinearTree, Position};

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
    opens: FxHashMap<u64, SetId>,
    closes: FxHashMap<u64, SetId>,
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
            opens: FxHashMap::default(),
            closes: FxHashMap::default(),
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
    pub fn scan(&mut self, automaton: &Automaton, tree: &LinearTree, found: &mut Vec<Candidate>) -> bool {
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
        self.store.clear();
        let mut active = SetId::IDLE;
        for (index, symbol) in tree.symbols().iter().enumerate() {
            if !symbol.is_bar() {
                self.store.push(active.0 << 1 | u32::from(symbol.label.is_token()));
                let key = u64::from(active.0) << 32 | u64::from(automaton.column(symbol.label));
                active = match self.opens.get(&key) {
                    Some(&known) => known,
                    None => {
                        let inside = self.number(automaton, automaton.open(self.states(active), symbol.label))?;
                        self.opens.insert(key, inside);
                        inside
                    }
                };
            } else if let Some(stored) = self.store.pop() {
                let key = u64::from(stored) << 32 | u64::from(active.0);
                active = match self.closes.get(&key) {
                    Some(&known) => known,
                    None => {
                        let states =
                            automaton.close(self.states(SetId(stored >> 1)), self.states(active), stored & 1 == 1);
                        let after = self.number(automaton, states)?;
                        self.closes.insert(key, after);
                        after
                    }
                };
                if active.accepts() {
                    let node = tree.jump(Position::at(index));
                    found.extend(self.sets[active.index()].patterns.iter().map(|&pattern| Candidate { node, pattern }));
                }
            }
            observe(&|| self.sets[active.index()].size);
        }
        Ok(())
    }

    fn states(&self, id: SetId) -> &FixedBitSet {
        &self.sets[id.index()].states
    }

    /// The number of the set that a new step leads to, if there is room to remember the step.
    #[cold]
    fn number(&mut self, automaton: &Automaton, states: FixedBitSet) -> Result<SetId, Overflow> {
        self.bytes_used += Self::STEP_BYTES;
        let id = self.ids.get(&states).copied().unwrap_or_else(|| {
            let patterns: Vec<_> = automaton.accepted(&states).collect();
            let id = SetId((self.sets.len() as u32) << 1 | u32::from(!patterns.is_empty()));
            self.bytes_used +=
                states.len() / 8 + size_of_val(&patterns[..]) + size_of::<KnownSet>() + 2 * Self::STEP_BYTES;
            let states = Rc::new(states);
            self.ids.insert(Rc::clone(&states), id);
            self.sets.push(KnownSet { size: states.count_ones(..), states, patterns });
            id
        });
        if self.bytes_used > self.bytes_allowed { Err(Overflow) } else { Ok(id) }
    }
}
