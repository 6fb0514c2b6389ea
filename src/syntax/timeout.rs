//! Parsing within a limit. Recovery from errors can take cubic time, and nothing that the parser lets
//! us count goes with that, so the limit is one of time.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use crate::limit::{PARSE_MICROSECONDS_A_BYTE, PARSE_MILLISECONDS};

/// The lexer may read the rest of the text for each token, and is heard from only when it needs more.
const CHUNK: usize = 64 << 10;

/// None past the limit, or with `stops_at_error` soon after an error.
pub fn parse(
    parser: &mut Parser,
    code: &str,
    old: Option<&Tree>,
    stops_at_error: bool,
) -> Option<Tree> {
    let (started, spent_before, parsed, is_over) = (
        Instant::now(),
        processor_time(),
        Cell::new(0),
        Cell::new(false),
    );
    let has_time = || {
        let allowed = Duration::from_millis(PARSE_MILLISECONDS.get() as u64)
            + Duration::from_micros(parsed.get() * PARSE_MICROSECONDS_A_BYTE.get() as u64);
        // A busy or sleeping machine is not the text's fault.
        let has_spent = || {
            processor_time()
                .zip(spent_before)
                .is_none_or(|(now, before)| now.saturating_sub(before) > allowed)
        };
        is_over.set(is_over.get() || (started.elapsed() > allowed && has_spent()));
        !is_over.get()
    };
    let mut progress = |state: &ParseState| {
        parsed.set(state.current_byte_offset() as u64);
        if has_time() && !(stops_at_error && state.has_error()) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let mut read = |offset: usize, _| {
        let rest = code
            .as_bytes()
            .get(offset..)
            .filter(|_| has_time())
            .unwrap_or_default();
        &rest[..rest.len().min(CHUNK)]
    };
    let tree = parser.parse_with_options(
        &mut read,
        old,
        Some(ParseOptions::new().progress_callback(&mut progress)),
    );
    parser.reset();
    tree.filter(|_| !is_over.get())
}

#[cfg(unix)]
fn processor_time() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime)
        .try_into()
        .ok()
}

#[cfg(not(unix))]
fn processor_time() -> Option<Duration> {
    None
}
