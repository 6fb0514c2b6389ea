//! The runs of the search, and what they remember.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Edit, NearMatch};
use crate::engine::Binding;
use crate::tree::{HoleId, Position};

/// One way to have matched a beginning of the pattern.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub at: Position,
    pub cost: u32,
    /// An index into `Memory::environments`.
    pub environment: u32,
    /// The number of its latest event, from 1.
    latest: u32,
}

impl Run {
    pub fn starting(at: Position) -> Self {
        Self {
            at,
            cost: 0,
            environment: 0,
            latest: 0,
        }
    }

    pub fn to(self, at: Position) -> Self {
        Self { at, ..self }
    }

    /// Runs with the same state have the same future.
    pub fn state(self) -> (Position, u32) {
        (self.at, self.environment)
    }
}

/// Keeps the cheapest run of each state, and of those the first. Earlier runs stay earlier, as they
/// do in Pike's machine for regular expressions, so captures come out as the binder's do.
pub(super) fn merge(runs: &mut Vec<Run>) {
    const FEW: usize = 12;
    if runs.len() <= FEW {
        let mut index = 0;
        while let Some(&run) = runs.get(index) {
            let beats = |(other, rival): (usize, &Run)| {
                rival.state() == run.state() && (rival.cost, other) < (run.cost, index)
            };
            if runs.iter().enumerate().any(beats) {
                _ = runs.remove(index)
            } else {
                index += 1
            }
        }
        return;
    }
    let mut least = FxHashMap::default();
    runs.iter().for_each(|run| {
        _ = least
            .entry(run.state())
            .and_modify(|cost| *cost = run.cost.min(*cost))
            .or_insert(run.cost)
    });
    runs.retain(|run| {
        least.get(&run.state()) == Some(&run.cost) && least.remove(&run.state()).is_some()
    });
}

#[derive(Debug)]
enum Event {
    Captured(HoleId, Range<Position>),
    Edited(Edit),
}

/// The code of the repeated holes that are bound and still to be compared.
type Environment = Vec<(HoleId, Range<Position>)>;

#[derive(Debug, Default)]
pub(super) struct Memory {
    /// Each with the number of the one before it. Runs share their common past.
    events: Vec<(Event, u32)>,
    /// The empty one has the index 0 and is not listed.
    environments: Vec<Environment>,
    indices: FxHashMap<Environment, u32>,
}

impl Memory {
    pub fn clear(&mut self) {
        self.events.clear();
        if !self.environments.is_empty() {
            (self.environments, self.indices) = Default::default();
        }
    }

    pub fn len(&self) -> usize {
        self.events.len()
    }

    fn note(&mut self, run: Run, event: Event) -> Run {
        self.events.push((event, run.latest));
        Run {
            latest: self.events.len() as u32,
            ..run
        }
    }

    pub fn edited(&mut self, run: Run, edit: Edit) -> Run {
        self.note(
            Run {
                cost: run.cost + edit.cost,
                ..run
            },
            Event::Edited(edit),
        )
    }

    pub fn captured(&mut self, run: Run, hole: HoleId, code: Range<Position>) -> Run {
        self.note(run, Event::Captured(hole, code))
    }

    fn environment(&self, run: Run) -> &[(HoleId, Range<Position>)] {
        run.environment
            .checked_sub(1)
            .map_or(&[], |index| &self.environments[index as usize])
    }

    pub fn code_of(&self, run: Run, hole: HoleId) -> Option<Range<Position>> {
        self.environment(run)
            .iter()
            .find(|bound| bound.0 == hole)
            .map(|bound| bound.1.clone())
    }

    /// The run with the hole bound to `code`, or with none forgotten.
    pub fn bound(&mut self, run: Run, hole: HoleId, code: Option<Range<Position>>) -> Run {
        let others = self
            .environment(run)
            .iter()
            .filter(|bound| bound.0 != hole)
            .cloned();
        let environment: Environment = others.chain(code.map(|code| (hole, code))).collect();
        if environment.is_empty() {
            return Run {
                environment: 0,
                ..run
            };
        }
        let index = self
            .indices
            .entry(environment)
            .or_insert_with_key(|environment| {
                self.environments.push(environment.clone());
                self.environments.len() as u32
            });
        Run {
            environment: *index,
            ..run
        }
    }

    pub fn result(&self, start: Position, run: Run, holes: usize) -> NearMatch {
        let (mut captures, mut edits, mut number) = (vec![None; holes], Vec::new(), run.latest);
        while let Some((event, earlier)) = number
            .checked_sub(1)
            .map(|index| &self.events[index as usize])
        {
            match event {
                Event::Captured(hole, code) => captures[hole.0] = Some(code.clone()),
                Event::Edited(edit) => edits.push(edit.clone()),
            }
            number = *earlier;
        }
        edits.reverse();
        NearMatch {
            binding: Binding {
                run: start..run.at,
                captures,
                unsaid: Vec::new(),
            },
            edits,
        }
    }
}
