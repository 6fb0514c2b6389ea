//! Lazy determinisation: the simulation's transitions, remembered as they occur.
//!
//! A set of active states gets a number, and a transition between sets becomes one table lookup,
//! whatever the number of patterns. A tree that overflows the memory bound is simulated plainly, and
//! the cache starts afresh with the next.

use std::hint::select_unpredictable;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::simulation::Activity;
use crate::engine::candidate::Candidate;
use crate::tree::{Label, LinearTree, Position};

/// The index of a set, doubled, plus one if the set accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct SetId(u32);

impl SetId {
    /// The set in which no match is under way. It is the first to get a number.
    const IDLE: Self = Self(0);

    fn new(index: usize, accepts: bool) -> Self {
        Self((index as u32) << 1 | u32::from(accepts))
    }

    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn accepts(self) -> bool {
        self.0 & 1 == 1
    }
}

/// An entry of the pushdown store: the set before an open node, doubled, plus one if the node is a
/// token.
#[derive(Clone, Copy, Debug, Default)]
struct StoreEntry(u32);

impl StoreEntry {
    fn new(before: SetId, is_token: bool) -> Self {
        Self(before.0 << 1 | u32::from(is_token))
    }

    fn before(self) -> SetId {
        SetId(self.0 >> 1)
    }

    fn is_token(self) -> bool {
        self.0 & 1 == 1
    }
}

/// What a transition reads: a label's column, or at a bar the entry that is popped.
#[derive(Clone, Copy)]
struct TransitionInput(u32);

impl TransitionInput {
    const BAR_FLAG: u32 = 1 << 31;

    fn opening(column: u32) -> Self {
        Self(column)
    }

    fn bar(popped: StoreEntry) -> Self {
        Self(popped.0 | Self::BAR_FLAG)
    }

    /// The popped entry, if this is a bar.
    fn popped(self) -> Option<StoreEntry> {
        let is_bar = self.0 & Self::BAR_FLAG != 0;
        is_bar.then_some(StoreEntry(self.0 & !Self::BAR_FLAG))
    }
}

/// The active set with an input, in one word so that a lookup is one comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Transition(u64);

impl Transition {
    /// The value of an empty slot, which equals no real transition.
    const NONE: Self = Self(u64::MAX);
    const SLOT_BITS: u32 = 12;
    const SLOTS: usize = 1 << Self::SLOT_BITS;

    fn new(active: SetId, input: TransitionInput) -> Self {
        Self(u64::from(input.0) << u32::BITS | u64::from(active.0))
    }

    fn active(self) -> SetId {
        SetId(self.0 as u32)
    }

    fn input(self) -> TransitionInput {
        TransitionInput((self.0 >> u32::BITS) as u32)
    }

    fn slot(self) -> usize {
        /// The multiplier of Fibonacci hashing: 2⁶⁴ divided by the golden ratio.
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        let hash = self.0.wrapping_mul(MULTIPLIER);
        (hash >> (u64::BITS - Self::SLOT_BITS)) as usize
    }
}

/// A set of active states that has a number.
#[derive(Debug)]
struct NumberedSet {
    states: Rc<FixedBitSet>,
    state_count: usize,
    /// The patterns that it accepts.
    patterns: Vec<usize>,
}

/// The cache has passed its memory bound.
struct Overflow;

/// One thread's cache for one automaton.
#[derive(Debug)]
pub struct Cache {
    sets: Vec<NumberedSet>,
    ids: FxHashMap<Rc<FixedBitSet>, SetId>,
    /// The set that each known transition leads to.
    targets: FxHashMap<Transition, SetId>,
    /// The latest transition in each slot, with its target. This is asked before `targets`.
    recent: Box<[(Transition, SetId); Transition::SLOTS]>,
    /// The pushdown store, by depth. Its first entry belongs to no node.
    store: Vec<StoreEntry>,
    bytes_used: usize,
    bytes_allowed: usize,
}

impl Default for Cache {
    fn default() -> Self {
        Self::bounded(Self::DEFAULT_BYTES)
    }
}

impl Cache {
    const DEFAULT_BYTES: usize = 16 << 20;
    /// The size of a table entry, with the room that a hash table keeps spare.
    const ENTRY_BYTES: usize = 32;

    pub fn bounded(bytes_allowed: usize) -> Self {
        Self {
            sets: Vec::new(),
            ids: FxHashMap::default(),
            targets: FxHashMap::default(),
            recent: Box::new([(Transition::NONE, SetId::IDLE); Transition::SLOTS]),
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
        let found_before = found.len();
        if self.read(automaton, tree, found, |_, _| {}).is_ok() {
            return true;
        }
        self.start_afresh();
        found.truncate(found_before);
        automaton.simulate(tree, found, |_| {});
        false
    }

    /// Reads the tree only to count active states, which would slow a real scan.
    pub fn measure(&mut self, automaton: &Automaton, tree: &LinearTree) -> Activity {
        let mut cached = Activity::default();
        let observe = |cache: &Self, active: SetId| {
            cached.record(cache.sets[active.index()].state_count);
        };
        if self.read(automaton, tree, &mut Vec::new(), observe).is_ok() {
            return cached;
        }
        self.start_afresh();
        let mut plain = Activity::default();
        automaton.simulate(tree, &mut Vec::new(), |active| {
            plain.record(active.count_ones(..));
        });
        plain
    }

    fn start_afresh(&mut self) {
        *self = Self::bounded(self.bytes_allowed);
    }

    /// Reads the tree through the cache. `observe` sees the active set after each symbol.
    fn read(
        &mut self,
        automaton: &Automaton,
        tree: &LinearTree,
        found: &mut Vec<Candidate>,
        mut observe: impl FnMut(&Self, SetId),
    ) -> Result<(), Overflow> {
        if self.sets.is_empty() {
            self.number(automaton, automaton.idle())?;
        }
        // The loop writes one entry above the top of the store, even at a bar.
        let greatest_depth = tree.symbols().len() / 2;
        let entries = self.store.len().max(greatest_depth + 2);
        self.store.resize(entries, StoreEntry::default());

        let mut active = SetId::IDLE;
        let mut depth = 0;
        // Whether a symbol opens or closes is as good as random, so this loop does not branch on it.
        for (index, symbol) in tree.symbols().iter().enumerate() {
            let is_bar = symbol.is_bar();
            let input = select_unpredictable(
                is_bar,
                TransitionInput::bar(self.store[depth]),
                TransitionInput::opening(automaton.column(symbol.label)),
            );
            self.store[depth + 1] = StoreEntry::new(active, symbol.label.is_token());
            depth = select_unpredictable(is_bar, depth.wrapping_sub(1), depth + 1);

            let transition = Transition::new(active, input);
            let (recent, target) = self.recent[transition.slot()];
            active = if recent == transition {
                target
            } else {
                self.recall(automaton, transition, symbol.label)?
            };

            if active.accepts() {
                let node = tree.jump(Position::at(index));
                let patterns = self.sets[active.index()].patterns.iter();
                found.extend(patterns.map(|&pattern| Candidate { node, pattern }));
            }
            observe(self, active);
        }
        Ok(())
    }

    /// The target of a transition that is not in its slot of `recent`.
    #[cold]
    fn recall(
        &mut self,
        automaton: &Automaton,
        transition: Transition,
        label: Label,
    ) -> Result<SetId, Overflow> {
        let target = match self.targets.get(&transition) {
            Some(&known) => known,
            None => {
                let states = self.simulate(automaton, transition, label);
                self.number(automaton, states)?
            }
        };
        self.targets.insert(transition, target);
        self.recent[transition.slot()] = (transition, target);
        Ok(target)
    }

    /// The states that a new transition leads to.
    fn simulate(&self, automaton: &Automaton, transition: Transition, label: Label) -> FixedBitSet {
        let active = self.states(transition.active());
        match transition.input().popped() {
            Some(entry) => automaton.close(self.states(entry.before()), active, entry.is_token()),
            None => automaton.open(active, label),
        }
    }

    fn states(&self, id: SetId) -> &FixedBitSet {
        &self.sets[id.index()].states
    }

    /// The number of the set that a new transition leads to, if there is room to remember both.
    fn number(&mut self, automaton: &Automaton, states: FixedBitSet) -> Result<SetId, Overflow> {
        self.bytes_used += Self::ENTRY_BYTES;
        let id = match self.ids.get(&states) {
            Some(&known) => known,
            None => self.add_set(automaton, states),
        };
        if self.bytes_used > self.bytes_allowed {
            return Err(Overflow);
        }
        Ok(id)
    }

    fn add_set(&mut self, automaton: &Automaton, states: FixedBitSet) -> SetId {
        let patterns: Vec<_> = automaton.accepted(&states).collect();
        let id = SetId::new(self.sets.len(), !patterns.is_empty());
        self.bytes_used += states.len() / u8::BITS as usize
            + size_of_val(&patterns[..])
            + size_of::<NumberedSet>()
            + 2 * Self::ENTRY_BYTES;
        let states = Rc::new(states);
        self.ids.insert(Rc::clone(&states), id);
        self.sets.push(NumberedSet {
            state_count: states.count_ones(..),
            states,
            patterns,
        });
        id
    }
}
