//! What the client says of itself in `initialize`. Values are picked out one by one, since clients
//! differ in how they write the rest.

use std::path::PathBuf;

use gen_lsp_types::Uri;
use serde_json::Value;

use super::position::PositionEncoding;
use super::uri;

/// What the client can do.
#[derive(Clone, Copy, Default)]
pub struct ClientCapabilities {
    pub encoding: PositionEncoding,
    pub takes_versioned_edits: bool,
}

impl ClientCapabilities {
    pub fn of(parameters: &Value) -> Self {
        let capabilities = &parameters["capabilities"];
        // The client lists the encodings in the order in which it prefers them.
        let encoding = elements(&capabilities["general"]["positionEncodings"])
            .iter()
            .filter_map(Value::as_str)
            .find_map(PositionEncoding::named);
        let document_changes = &capabilities["workspace"]["workspaceEdit"]["documentChanges"];
        Self {
            encoding: encoding.unwrap_or_default(),
            takes_versioned_edits: document_changes.as_bool().unwrap_or(false),
        }
    }
}

/// The folders that the client has open. Older clients name only a root, by URI or by path.
pub fn folders(parameters: &Value) -> Vec<PathBuf> {
    let folders: Vec<_> = elements(&parameters["workspaceFolders"])
        .iter()
        .filter_map(|folder| path_of(&folder["uri"]))
        .collect();
    if !folders.is_empty() {
        return folders;
    }
    if let Some(root) = path_of(&parameters["rootUri"]) {
        return vec![root];
    }
    if let Some(root) = parameters["rootPath"].as_str() {
        return vec![PathBuf::from(root)];
    }
    Vec::new()
}

/// A value that is no array has no elements.
fn elements(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

fn path_of(uri: &Value) -> Option<PathBuf> {
    let uri = Uri(uri.as_str()?.to_owned());
    uri::path(&uri)
}
