//! What alignments remember. They hold only numbers that lead here, so copying one is cheap.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::alignment::Alignment;
use super::edit::{Edit, NearMatch};
use crate::engine::binding::Binding;
use crate::tree::{HoleId, Position};

#[derive(Debug)]
enum AlignmentEvent {
    Captured(HoleId, Range<Position>),
    Edited(Edit),
}

/// An event in a linked list. Alignments share their common past.
#[derive(Debug)]
struct LinkedEvent {
    event: AlignmentEvent,
    /// The number of the event before it, or 0 if it is the first.
    previous: u32,
}

/// A repeated hole that is bound and still to be compared.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct BoundHole {
    hole: HoleId,
    code: Range<Position>,
}

type Environment = Vec<BoundHole>;

/// Events and environments are numbered from 1, and 0 stands for none.
#[derive(Debug, Default)]
pub(super) struct AlignmentMemory {
    events: Vec<LinkedEvent>,
    environments: Vec<Environment>,
    /// Equal environments have one number, so that their alignments can be merged.
    environment_numbers: FxHashMap<Environment, u32>,
}

impl AlignmentMemory {
    pub fn clear(&mut self) {
        self.events.clear();
        // Clearing a table costs its capacity, which one hard node may have made large.
        if !self.environments.is_empty() {
            self.environments = Vec::new();
            self.environment_numbers = FxHashMap::default();
        }
    }

    pub fn event_count(&self) -> usize {
        self.events.len()
    }

    /// The alignment with one more edit.
    pub fn edited(&mut self, mut alignment: Alignment, edit: Edit) -> Alignment {
        alignment.cost += edit.cost;
        self.note(alignment, AlignmentEvent::Edited(edit))
    }

    /// The alignment with one more capture.
    pub fn captured(
        &mut self,
        alignment: Alignment,
        hole: HoleId,
        code: Range<Position>,
    ) -> Alignment {
        self.note(alignment, AlignmentEvent::Captured(hole, code))
    }

    fn note(&mut self, mut alignment: Alignment, event: AlignmentEvent) -> Alignment {
        let previous = alignment.latest_event;
        self.events.push(LinkedEvent { event, previous });
        alignment.latest_event = self.events.len() as u32;
        alignment
    }

    /// The code that a repeated hole is bound to in this alignment.
    pub fn code_of(&self, alignment: Alignment, hole: HoleId) -> Option<Range<Position>> {
        let environment = self.environment(alignment);
        let bound = environment.iter().find(|bound| bound.hole == hole)?;
        Some(bound.code.clone())
    }

    /// The alignment with the repeated hole bound to `code`.
    pub fn bound(
        &mut self,
        alignment: Alignment,
        hole: HoleId,
        code: Range<Position>,
    ) -> Alignment {
        let mut environment = self.environment_without(alignment, hole);
        environment.push(BoundHole { hole, code });
        self.with_environment(alignment, environment)
    }

    /// The alignment with the repeated hole's code forgotten.
    pub fn unbound(&mut self, alignment: Alignment, hole: HoleId) -> Alignment {
        let environment = self.environment_without(alignment, hole);
        self.with_environment(alignment, environment)
    }

    fn environment(&self, alignment: Alignment) -> &[BoundHole] {
        match alignment.environment.checked_sub(1) {
            Some(index) => &self.environments[index as usize],
            None => &[],
        }
    }

    fn environment_without(&self, alignment: Alignment, hole: HoleId) -> Environment {
        let all = self.environment(alignment).iter();
        all.filter(|bound| bound.hole != hole).cloned().collect()
    }

    fn with_environment(
        &mut self,
        mut alignment: Alignment,
        environment: Environment,
    ) -> Alignment {
        if environment.is_empty() {
            alignment.environment = 0;
            return alignment;
        }
        let entry = self.environment_numbers.entry(environment);
        alignment.environment = *entry.or_insert_with_key(|environment| {
            self.environments.push(environment.clone());
            self.environments.len() as u32
        });
        alignment
    }

    /// The match that a finished alignment stands for.
    pub fn near_match(
        &self,
        start: Position,
        alignment: Alignment,
        hole_count: usize,
    ) -> NearMatch {
        let mut captures = vec![None; hole_count];
        let mut edits = Vec::new();
        // The events come latest first, so each hole is left with its first capture.
        let mut number = alignment.latest_event;
        while let Some(index) = number.checked_sub(1) {
            let linked = &self.events[index as usize];
            match &linked.event {
                AlignmentEvent::Captured(hole, code) => captures[hole.0] = Some(code.clone()),
                AlignmentEvent::Edited(edit) => edits.push(edit.clone()),
            }
            number = linked.previous;
        }
        edits.reverse();
        let binding = Binding {
            run: start..alignment.at,
            captures,
            unsaid: Vec::new(),
        };
        NearMatch { binding, edits }
    }
}
