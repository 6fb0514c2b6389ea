//! The threads that work on files.

use crate::limit::STACK_BYTES;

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

/// Runs `work` so that its parallel loops have this many threads.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    match thread_pool(threads) {
        Some(pool) => pool.install(work),
        None => work(),
    }
}
