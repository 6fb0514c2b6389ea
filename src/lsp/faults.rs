//! Telling the client of faults in rule files, without saying anything twice.

use std::collections::{BTreeMap, BTreeSet};

use gen_lsp_types::{Diagnostic, MessageType, Uri};

use super::position::PositionEncoding;
use super::project::RuleFault;
use super::{diagnostics, transport};

/// The faults that the client knows of.
#[derive(Default)]
pub struct PublishedFaults {
    /// The diagnostics of each rule file that has any, by URI.
    by_file: BTreeMap<String, Vec<Diagnostic>>,
    /// The messages for faults that are in no file.
    messages: BTreeSet<String>,
}

impl PublishedFaults {
    /// Tells the client how these faults differ from those that it knows of. Projects may share a
    /// rule file, so a fault may come several times.
    pub fn update<'a>(
        &mut self,
        faults: impl Iterator<Item = RuleFault<'a>>,
        encoding: PositionEncoding,
    ) {
        let mut current = Self::default();
        for fault in faults {
            if let Some((uri, diagnostic)) = diagnostics::of_fault(fault, encoding) {
                let of_file = current.by_file.entry(uri.0).or_default();
                if !of_file.contains(&diagnostic) {
                    of_file.push(diagnostic);
                }
                continue;
            }
            let message = fault.error().with_help();
            if !self.messages.contains(&message) && !current.messages.contains(&message) {
                transport::show(message_type(fault), &message);
            }
            current.messages.insert(message);
        }
        current.publish_changes_since(self);
        *self = current;
    }

    /// A file that no longer has faults gets an empty list, which clears it in the editor.
    fn publish_changes_since(&self, earlier: &Self) {
        let files: BTreeSet<_> = self.by_file.keys().chain(earlier.by_file.keys()).collect();
        for uri in files {
            let diagnostics = self.by_file.get(uri);
            if diagnostics != earlier.by_file.get(uri) {
                let diagnostics = diagnostics.cloned().unwrap_or_default();
                transport::publish(Uri(uri.clone()), None, diagnostics);
            }
        }
    }
}

fn message_type(fault: RuleFault<'_>) -> MessageType {
    match fault {
        RuleFault::Error(_) => MessageType::Error,
        RuleFault::Warning(_) => MessageType::Warning,
    }
}
