//! Work on many items at once, with the output in their order and flowing as soon as it can.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::schedule::Schedule;
use crate::limit::STACK_BYTES;

/// Takes the output of each item, and then its result.
pub trait Sink<T>: Send {
    fn write(&mut self, bytes: &[u8]) -> ControlFlow<()>;
    fn finish(&mut self, result: T) -> ControlFlow<()>;
}

/// An item with more output than this waits for its turn and then writes straight through.
const ITEM_BYTES: usize = 8 << 20;
/// With this much held back behind a slow item, no new item begins.
const HELD_BYTES: usize = 16 << 20;

struct Queue<'s, T> {
    sink: &'s mut dyn Sink<T>,
    turn: usize,
    held: BTreeMap<usize, (Vec<u8>, T)>,
    held_bytes: usize,
    sleepers: usize,
    stopped: bool,
}

struct Shared<'s, T> {
    queue: Mutex<Queue<'s, T>>,
    moved: Condvar,
}

impl<'s, T> Shared<'s, T> {
    fn lock_when(&self, ready: impl Fn(&Queue<'s, T>) -> bool) -> MutexGuard<'_, Queue<'s, T>> {
        let mut queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        while !queue.stopped && !ready(&queue) {
            queue.sleepers += 1;
            queue = self
                .moved
                .wait(queue)
                .unwrap_or_else(PoisonError::into_inner);
            queue.sleepers -= 1;
        }
        queue
    }

    /// Returns whether to go on. `may_wait` is asked if too much is held back.
    fn deliver(
        &self,
        number: usize,
        bytes: Vec<u8>,
        result: T,
        may_wait: impl Fn() -> bool,
    ) -> bool {
        let weight = |bytes: &[u8]| bytes.len() + 2 * size_of::<(usize, Vec<u8>, T)>();
        let mut guard = self.lock_when(|_| true);
        let queue = &mut *guard;
        queue.held_bytes += weight(&bytes);
        queue.held.insert(number, (bytes, result));
        while !queue.stopped
            && let Some((bytes, result)) = queue.held.remove(&queue.turn)
        {
            queue.stopped =
                queue.sink.write(&bytes).is_break() || queue.sink.finish(result).is_break();
            queue.held_bytes -= weight(&bytes);
            queue.turn += 1;
        }
        if queue.sleepers > 0 {
            self.moved.notify_all();
        }
        let (is_full, stopped) = (queue.held_bytes > HELD_BYTES, queue.stopped);
        drop(guard);
        if is_full {
            !self
                .lock_when(|queue| queue.held_bytes <= HELD_BYTES || !may_wait())
                .stopped
        } else {
            !stopped
        }
    }
}

struct ItemOutput<'a, 's, T> {
    shared: &'a Shared<'s, T>,
    number: usize,
    bytes: Vec<u8>,
}

impl<T> Write for ItemOutput<'_, '_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.extend_from_slice(bytes);
        if self.bytes.len() > ITEM_BYTES {
            let mut queue = self.shared.lock_when(|queue| queue.turn == self.number);
            queue.stopped = queue.stopped || queue.sink.write(&self.bytes).is_break();
            self.bytes.clear();
            if queue.stopped {
                return Err(io::ErrorKind::BrokenPipe.into());
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn default_threads() -> usize {
    std::thread::available_parallelism().map_or(1, std::num::NonZero::get)
}

/// None if the system has no room for it.
pub fn thread_pool(threads: usize) -> Option<rayon::ThreadPool> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES.get())
        .build()
        .ok()
}

/// Runs `work` on each item, on `threads` threads that each have a state from `start`. Returns what
/// `end` makes of the states.
pub fn in_order<Item: Send, State, T: Send, Summary: Send>(
    (items, weigh): (
        impl Iterator<Item = Item> + Send,
        impl Fn(&Item) -> u64 + Send,
    ),
    threads: usize,
    sink: &mut dyn Sink<T>,
    (start, end): (impl Fn() -> State + Sync, impl Fn(State) -> Summary + Sync),
    work: impl Fn(&mut State, Item, &mut dyn Write) -> T + Sync,
) -> Vec<Summary> {
    let items = Mutex::new(Schedule::new(items, weigh));
    let queue = Queue {
        sink,
        turn: 0,
        held: BTreeMap::new(),
        held_bytes: 0,
        sleepers: 0,
        stopped: false,
    };
    let shared = Shared {
        queue: Mutex::new(queue),
        moved: Condvar::new(),
    };
    let schedule = || items.lock().unwrap_or_else(PoisonError::into_inner);
    let run = |in_order: bool| {
        let next = || schedule().next(in_order);
        let mut state = start();
        while let Some((number, item)) = next() {
            let mut output = ItemOutput {
                shared: &shared,
                number,
                bytes: Vec::new(),
            };
            let result = work(&mut state, item, &mut output);
            if !shared.deliver(number, output.bytes, result, || {
                !in_order || !schedule().is_near_end()
            }) {
                break;
            }
        }
        end(state)
    };
    let pool = (threads > 1).then(|| thread_pool(threads));
    match pool.flatten() {
        Some(pool) => pool.broadcast(|thread| run(thread.index() == 0)),
        None => vec![run(true)],
    }
}
