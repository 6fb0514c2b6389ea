//! Running tree-sitter within a time limit.
//!
//! Recovery from errors can take cubic time. The parser reports no count that grows with that work,
//! so the limit has to be one of time.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use crate::language::{Concrete, Language};
use crate::limit::{PARSE_MICROSECONDS_A_BYTE, PARSE_MILLISECONDS};

/// The lexer may read the rest of the text for each token, and reports no progress meanwhile. It gets
/// the text in chunks, so that the clock is read whenever it asks for the next.
const CHUNK: usize = if cfg!(fuzzing) { 16 } else { 64 << 10 };

#[cfg(fuzzing)]
thread_local! {
    /// If it is set, the time runs out after so many readings of the clock. No short text takes long.
    pub static READINGS_LEFT: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The parser gave no tree.
#[derive(Clone, Copy, Debug)]
pub struct NoTree;

/// What the parser does at a syntax error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnError {
    Recover,
    /// It gives up soon after. Recovery is slow.
    Stop,
}

pub fn new_parser(language: Language) -> Parser {
    let mut parser = Parser::new();
    parser
        .set_language(&language.parser())
        .expect("the grammars are built in, and tested");
    parser
}

pub fn parse(
    parser: &mut Parser,
    code: &str,
    old: Option<&Tree>,
    on_error: OnError,
) -> Result<Tree, NoTree> {
    let clock = Clock::start();
    let mut progress = |state: &ParseState| {
        clock.bytes_parsed.set(state.current_byte_offset());
        if clock.has_run_out() || (on_error == OnError::Stop && state.has_error()) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    };
    let mut read = |offset: usize, _| -> &[u8] {
        if clock.has_run_out() {
            return &[];
        }
        chunk_at(code, offset)
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let tree = parser.parse_with_options(&mut read, old, Some(options));
    parser.reset();
    if clock.ran_out.get() {
        return Err(NoTree);
    }
    tree.ok_or(NoTree)
}

/// A chunk ends between two characters. After one that ends inside a character, tree-sitter asks for
/// the rest and reads the answer without checking it. An empty answer would then crash it.
fn chunk_at(code: &str, start: usize) -> &[u8] {
    let mut end = code.len().min(start.saturating_add(CHUNK));
    while !code.is_char_boundary(end) {
        end += 1;
    }
    code.as_bytes().get(start..end).unwrap_or_default()
}

/// Fills in the parser's own tree of `code`, unless that has an error.
pub fn parse_cleanly(
    parser: &mut Parser,
    code: &str,
    concrete: &mut Concrete,
) -> Result<(), NoTree> {
    let tree = parse(parser, code, None, OnError::Stop)?;
    if tree.root_node().has_error() {
        return Err(NoTree);
    }
    concrete.replace(tree.root_node());
    Ok(())
}

/// The time that one parse may take. It grows with each byte that is parsed.
struct Clock {
    started: Instant,
    processor_time_before: Option<Duration>,
    bytes_parsed: Cell<usize>,
    ran_out: Cell<bool>,
}

impl Clock {
    fn start() -> Self {
        Self {
            started: Instant::now(),
            processor_time_before: processor_time(),
            bytes_parsed: Cell::new(0),
            ran_out: Cell::new(false),
        }
    }

    fn has_run_out(&self) -> bool {
        #[cfg(fuzzing)]
        if let Some(left) = READINGS_LEFT.get() {
            READINGS_LEFT.set(Some(left.saturating_sub(1)));
            self.ran_out.set(left == 0);
        }
        let earned = self.bytes_parsed.get() * PARSE_MICROSECONDS_A_BYTE.get();
        let allowed = Duration::from_millis(PARSE_MILLISECONDS.get() as u64)
            + Duration::from_micros(earned as u64);
        // The wall clock is cheap to read. Processor time decides, since a busy or sleeping machine
        // is not the text's fault.
        if self.started.elapsed() > allowed && self.spent().is_none_or(|spent| spent > allowed) {
            self.ran_out.set(true);
        }
        self.ran_out.get()
    }

    fn spent(&self) -> Option<Duration> {
        Some(processor_time()?.saturating_sub(self.processor_time_before?))
    }
}

#[cfg(unix)]
fn processor_time() -> Option<Duration> {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.try_into().ok()
}

#[cfg(not(unix))]
fn processor_time() -> Option<Duration> {
    None
}
