//! Reading a snippet: every clean reading in the best rank of contexts that has one.
//!
//! A [`Reader`] collects the readings of one language's snippets. For each it runs a
//! `ContextSearch`, which parses the snippet in the profile's contexts, rank by rank. Failing to
//! parse is slow, so a `Glance` at the text and the known `Misfits` spare it some contexts.
//! `admission` judges whether what parsed is what the user asked for. A snippet without a reading
//! is [`Unread`], and its error is worded only on demand.

mod admission;
mod context_search;
mod glance;
mod misfits;
mod reader;
mod variants;

pub use reader::{Reader, Unread};
