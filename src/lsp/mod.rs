//! The language server: LSP 3.17 over standard input and output. It runs the same pipeline as the
//! command line.

mod actions;
mod diagnostics;
mod document;
mod position;
mod project;
mod search;
mod server;
mod transport;
mod uri;
mod workspace;

/// Serves one client until it leaves. Returns whether it asked for a shutdown first.
pub fn serve() -> bool {
    server::Server::default().run(&transport::incoming())
}
