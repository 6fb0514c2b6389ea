//! Putting the output of jobs back into their order, in bounded memory.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Takes the output of each job, and then its result. Breaking stops all work.
pub trait Sink<T>: Send {
    fn write(&mut self, bytes: &[u8]) -> ControlFlow<()>;
    fn finish(&mut self, result: T) -> ControlFlow<()>;
}

/// A job with more output than this waits for its turn, and then writes straight through.
const JOB_BYTES: usize = 8 << 20;
/// With this much held back behind a slow job, no new job begins.
const HELD_BYTES: usize = 16 << 20;

pub struct OutputQueue<'s, T> {
    state: Mutex<QueueState<'s, T>>,
    /// Tells the sleepers that the turn may have moved on.
    moved: Condvar,
}

struct QueueState<'s, T> {
    sink: &'s mut dyn Sink<T>,
    /// The number of the job that the sink gets next.
    turn: usize,
    /// The later jobs that are done, by number.
    held: BTreeMap<usize, Finished<T>>,
    held_bytes: usize,
    sleepers: usize,
    is_stopped: bool,
}

struct Finished<T> {
    output: Vec<u8>,
    result: T,
}

impl<T> Finished<T> {
    /// A job with no output takes memory too, and the map's nodes may be half empty.
    fn bytes(&self) -> usize {
        self.output.len() + 2 * size_of::<(usize, Self)>()
    }
}

impl<T> QueueState<'_, T> {
    /// Gives the sink every job whose turn has come.
    fn flush(&mut self) {
        while !self.is_stopped
            && let Some(job) = self.held.remove(&self.turn)
        {
            self.held_bytes -= job.bytes();
            self.is_stopped =
                self.sink.write(&job.output).is_break() || self.sink.finish(job.result).is_break();
            self.turn += 1;
        }
    }
}

impl<'s, T> OutputQueue<'s, T> {
    pub fn new(sink: &'s mut dyn Sink<T>) -> Self {
        let state = QueueState {
            sink,
            turn: 0,
            held: BTreeMap::new(),
            held_bytes: 0,
            sleepers: 0,
            is_stopped: false,
        };
        Self {
            state: Mutex::new(state),
            moved: Condvar::new(),
        }
    }

    pub fn output_of(&self, number: usize) -> JobOutput<'_, 's, T> {
        JobOutput {
            queue: self,
            number,
            bytes: Vec::new(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, QueueState<'s, T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sleeps until the state is ready, or the work is stopped.
    fn wait_until<'a>(
        &self,
        mut state: MutexGuard<'a, QueueState<'s, T>>,
        is_ready: impl Fn(&QueueState<'s, T>) -> bool,
    ) -> MutexGuard<'a, QueueState<'s, T>> {
        while !state.is_stopped && !is_ready(&state) {
            state.sleepers += 1;
            let woken = self.moved.wait(state);
            state = woken.unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        state
    }
}

/// Where one job writes.
pub struct JobOutput<'a, 's, T> {
    queue: &'a OutputQueue<'s, T>,
    number: usize,
    bytes: Vec<u8>,
}

impl<T> JobOutput<'_, '_, T> {
    /// Ends the job. If too much is held back, this sleeps for as long as `may_wait` allows.
    pub fn deliver(self, result: T, may_wait: impl Fn() -> bool) -> ControlFlow<()> {
        let output = self.bytes;
        let finished = Finished { output, result };
        let mut state = self.queue.lock();
        state.held_bytes += finished.bytes();
        state.held.insert(self.number, finished);
        state.flush();
        if state.sleepers > 0 {
            self.queue.moved.notify_all();
        }
        let may_go_on = |state: &QueueState<'_, T>| state.held_bytes <= HELD_BYTES || !may_wait();
        if self.queue.wait_until(state, may_go_on).is_stopped {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

impl<T> Write for JobOutput<'_, '_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.extend_from_slice(bytes);
        if self.bytes.len() > JOB_BYTES {
            let queue = self.queue;
            let mut state = queue.wait_until(queue.lock(), |state| state.turn == self.number);
            state.is_stopped = state.is_stopped || state.sink.write(&self.bytes).is_break();
            self.bytes.clear();
            if state.is_stopped {
                return Err(io::ErrorKind::BrokenPipe.into());
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
