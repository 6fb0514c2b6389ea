//! What a whole rewrite has done.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::report::counted;

#[derive(Default)]
pub struct Counter(AtomicUsize);

impl Counter {
    pub fn add(&self, count: usize) {
        self.0.fetch_add(count, Ordering::Relaxed);
    }

    pub fn get(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Default)]
pub struct RewriteCounts {
    pub files: Counter,
    pub rewritten: Counter,
    pub left_alone: Counter,
    pub declined: Counter,
}

impl RewriteCounts {
    pub fn describe(&self) -> String {
        let files = counted(self.files.get(), "file", "files");
        let matches = counted(self.rewritten.get(), "match", "matches");
        let left_alone = self.left_alone.get();
        let mut line = format!("{files} changed, {matches} rewritten, {left_alone} left alone");
        if self.declined.get() > 0 {
            line += &format!(", {} declined", self.declined.get());
        }
        line
    }
}
