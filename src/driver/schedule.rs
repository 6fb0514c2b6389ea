//! Which job a thread takes next. Towards the end the heavy ones go first, so that no thread is
//! left alone with one.

use std::collections::VecDeque;
use std::iter::Enumerate;

/// Weighing takes a system call, so only this many of the last jobs are weighed.
const LAST_JOBS: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// One thread must keep to this, since the others may have to wait for earlier jobs.
    AsListed,
    HeaviestFirst,
}

pub struct Schedule<Jobs: Iterator> {
    /// None once every job has been drawn.
    jobs: Option<Enumerate<Jobs>>,
    weigh: fn(&Jobs::Item) -> u64,
    waiting: VecDeque<Waiting<Jobs::Item>>,
}

struct Waiting<Job> {
    number: usize,
    job: Job,
    /// It is 0 until every job has been drawn.
    weight: u64,
}

impl<Jobs: Iterator> Schedule<Jobs> {
    pub fn new(jobs: Jobs, weigh: fn(&Jobs::Item) -> u64) -> Self {
        Self {
            jobs: Some(jobs.enumerate()),
            weigh,
            waiting: VecDeque::new(),
        }
    }

    pub fn is_near_end(&self) -> bool {
        self.jobs.is_none()
    }

    /// The next job, with its number in the list.
    pub fn next(&mut self, order: Order) -> Option<(usize, Jobs::Item)> {
        let mut chosen = 0;
        match order {
            Order::AsListed => self.draw(1),
            Order::HeaviestFirst => {
                self.draw(LAST_JOBS);
                if self.is_near_end() {
                    chosen = self.first_of_the_heaviest()?;
                }
            }
        }
        let Waiting { number, job, .. } = self.waiting.remove(chosen)?;
        Some((number, job))
    }

    /// Draws jobs until this many are waiting. If the list ends first, they are weighed.
    fn draw(&mut self, count: usize) {
        while self.waiting.len() < count
            && let Some(jobs) = &mut self.jobs
        {
            let Some((number, job)) = jobs.next() else {
                self.jobs = None;
                for waiting in &mut self.waiting {
                    waiting.weight = (self.weigh)(&waiting.job);
                }
                return;
            };
            self.waiting.push_back(Waiting {
                number,
                job,
                weight: 0,
            });
        }
    }

    fn first_of_the_heaviest(&self) -> Option<usize> {
        let backward = (0..self.waiting.len()).rev();
        backward.max_by_key(|&index| self.waiting[index].weight)
    }
}
