//! The language server: LSP 3.17 over standard input and output. It runs the same pipeline as the
//! command line.
//!
//! The `Server` takes messages from `transport`, one at a time. It keeps a `Workspace`, which has an
//! `OpenDocument` for each buffer of the editor and a `Project` with the rules of each folder.
//! Whenever no message waits, the server scans one document that has changed and publishes its
//! diagnostics. Code actions are answered at once; a `WorkspaceSearch` runs on a thread of its own.
//! A request that fails is answered with a `RequestError`.
//!
//! `position` and `uri` translate between the protocol's terms and ours.

mod actions;
mod client;
mod diagnostics;
mod document;
mod error;
mod faults;
mod position;
mod project;
mod search;
mod server;
mod transport;
mod uri;
mod workspace;

pub use server::serve;
