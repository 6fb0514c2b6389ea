//! What is known of rules before any file is read: where they can match, and what a file must hold.
//!
//! `PredicateFacts` are worked out from the patterns, kinds and regexes upwards. They hold a
//! predicate's *anchors*, which are the only nodes that can pass it, and its *triggers*, of which a
//! file must have one for any node to pass. [`RuleFacts`] draw the conclusions for one rule, and
//! [`ProgramFacts`] gather them for a scan.

mod predicates;
mod rules;

pub use rules::{ProgramFacts, RuleFacts};
