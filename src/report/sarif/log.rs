//! The text around the results: a log of one run, with the tool and its rules.

use serde_json::{Value, json};

use super::objects::{SEPARATOR, SarifMessage, level};
use crate::report::finding::pattern_id;
use crate::report::format::Frame;
use crate::rule::Header;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// Closes the results, the run, the list of runs and the log.
const CLOSING: &str = "\n]}]}\n";

/// The frame for a scan's rules, or for the patterns that stand in for rules in a search.
pub fn frame(rules: &[Header], patterns: &[String]) -> Frame {
    let mut descriptors: Vec<_> = rules.iter().map(rule_descriptor).collect();
    for (index, pattern) in patterns.iter().enumerate() {
        descriptors.push(descriptor(&pattern_id(index), pattern));
    }
    frame_for(&descriptors)
}

pub fn frame_for_one_rule(id: &str, description: &str) -> Frame {
    frame_for(&[descriptor(id, description)])
}

fn frame_for(descriptors: &[Value]) -> Frame {
    let tool = json!({
        "driver": {
            "name": "arbo",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": descriptors,
        },
    });
    let log_start = format!(r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":["#);
    let run_start = format!(r#"{{"tool":{tool},"columnKind":"unicodeCodePoints","results":["#);
    Frame {
        opening: format!("{log_start}{run_start}\n"),
        separator: SEPARATOR,
        closing: CLOSING,
        empty: format!("{log_start}{run_start}{CLOSING}"),
    }
}

fn descriptor(id: &str, description: &str) -> Value {
    json!({ "id": id, "shortDescription": SarifMessage::new(description) })
}

fn rule_descriptor(rule: &Header) -> Value {
    let description = if rule.message.is_empty() {
        &rule.id
    } else {
        &rule.message
    };
    let mut descriptor = descriptor(&rule.id, description);
    descriptor["defaultConfiguration"] = json!({ "level": level(rule.severity) });
    if let Some(note) = &rule.note {
        descriptor["help"] = json!(SarifMessage::new(note));
    }
    if let Some(url) = rule.link() {
        descriptor["helpUri"] = json!(url);
    }
    if let Some(metadata) = &rule.metadata {
        descriptor["properties"] = json!({ "metadata": metadata });
    }
    descriptor
}
