//! Work on many jobs at once, with the output in their order.

use std::io::Write;
use std::sync::{Mutex, PoisonError};

use super::queue::{OutputQueue, Sink};
use super::schedule::{Order, Schedule};
use super::threads::thread_pool;

/// What is done with each job. Each thread has a state of its own.
pub trait Work: Sync {
    type Job: Send;
    type State;
    type Result: Send;
    type Summary: Send;

    /// A guess at how long a job takes. One that weighs 0 keeps its place.
    fn weigh(job: &Self::Job) -> u64;
    fn start(&self) -> Self::State;
    fn run(&self, state: &mut Self::State, job: Self::Job, output: &mut dyn Write) -> Self::Result;
    fn end(&self, state: Self::State) -> Self::Summary;
}

/// Returns the summary of each thread.
pub fn in_order<W: Work>(
    jobs: impl Iterator<Item = W::Job> + Send,
    work: &W,
    threads: usize,
    sink: &mut dyn Sink<W::Result>,
) -> Vec<W::Summary> {
    let schedule = Mutex::new(Schedule::new(jobs, W::weigh));
    let schedule = || schedule.lock().unwrap_or_else(PoisonError::into_inner);
    let queue = OutputQueue::new(sink);
    let run_thread = |order: Order| {
        // The lock must be released before the job runs.
        let next_job = || schedule().next(order);
        // Once the others take jobs out of order, all may be waiting for one that only this thread takes.
        let may_wait = || order == Order::HeaviestFirst || !schedule().is_near_end();
        let mut state = work.start();
        while let Some((number, job)) = next_job() {
            let mut output = queue.output_of(number);
            let result = work.run(&mut state, job, &mut output);
            if output.deliver(result, may_wait).is_break() {
                break;
            }
        }
        work.end(state)
    };
    if threads > 1
        && let Some(pool) = thread_pool(threads)
    {
        return pool.broadcast(|thread| match thread.index() {
            0 => run_thread(Order::AsListed),
            _ => run_thread(Order::HeaviestFirst),
        });
    }
    vec![run_thread(Order::AsListed)]
}
