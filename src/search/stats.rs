//! What a search did.

use std::collections::BTreeMap;
use std::ops::AddAssign;
use std::time::{Duration, Instant};

use crate::engine::pda::Activity;

/// Counts and times. Times are summed over threads.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub files_seen: u64,
    /// In a language in which no pattern parses.
    pub files_without_reading: u64,
    /// Decided by their stored trees.
    pub files_from_index: u64,
    pub files_filtered: u64,
    pub files_parsed: u64,
    /// Parsed only in part.
    pub files_reduced: u64,
    pub files_with_errors: u64,
    pub files_matched: u64,
    pub bytes_read: u64,
    pub bytes_parsed: u64,
    pub symbols: u64,
    pub activity: Activity,
    pub cached_sets: usize,
    pub cache_overflows: u64,
    pub accepted: u64,
    pub reported: u64,
    /// The time and the findings of each rule that was tried.
    pub by_rule: BTreeMap<String, (Duration, usize)>,
    pub walking: Duration,
    pub looking_up: Duration,
    pub reading: Duration,
    pub filtering: Duration,
    pub outlining: Duration,
    pub parsing: Duration,
    pub normalising: Duration,
    pub matching: Duration,
    pub binding: Duration,
    pub judging: Duration,
    pub reporting: Duration,
}

impl Stats {
    pub(super) fn count_reduced(&mut self, is_reduced: bool) {
        self.files_parsed += u64::from(is_reduced);
        self.files_reduced += u64::from(is_reduced);
    }
}

pub fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed();
    result
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        macro_rules! sum {
            ($($field:ident)*) => { $(self.$field += other.$field;)* };
        }
        sum!(files_seen files_without_reading files_from_index files_filtered files_parsed files_reduced files_with_errors files_matched);
        sum!(bytes_read bytes_parsed symbols cache_overflows accepted reported);
        sum!(walking looking_up reading filtering outlining parsing normalising matching binding judging reporting);
        for (rule, (time, count)) in other.by_rule {
            let total = self.by_rule.entry(rule).or_default();
            *total = (total.0 + time, total.1 + count);
        }
        self.activity.merge(other.activity);
        self.cached_sets = self.cached_sets.max(other.cached_sets);
    }
}
