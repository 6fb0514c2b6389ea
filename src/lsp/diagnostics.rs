//! Findings and faults as diagnostics.

use gen_lsp_types::{
    Code, CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location,
    Message, MessageType, Range, Uri,
};

use super::document::OpenDocument;
use super::position::{PositionEncoding, Positions};
use super::project::RuleFault;
use super::{transport, uri};
use crate::rule::{Severity, Violation, ViolationLabel};
use crate::search::{CompiledRules, RuleScanner};
use crate::source::FileError;

/// The protocol wants a message for every related place, and a label need not have one.
const DEFAULT_LABEL: &str = "The rule also looks at this.";

pub fn of_document(
    document: &OpenDocument,
    rules: &CompiledRules,
    encoding: PositionEncoding,
) -> Vec<Diagnostic> {
    let mut scanner = RuleScanner::new(rules);
    let violations = match document.scan(rules, &mut scanner) {
        Ok(violations) => violations,
        Err(error) => return vec![of_failed_scan(error.to_string())],
    };
    // Code that is being typed is often broken, so this is no diagnostic.
    let name = document.path.as_deref().unwrap_or(document.uri.0.as_ref());
    if let Some(warning) = FileError::for_syntax_errors(name, scanner.syntax_error_lines()) {
        transport::log(MessageType::Warning, warning.to_string());
    }
    let positions = Positions::of(document.source.text(), encoding);
    violations
        .iter()
        .map(|violation| of_violation(violation, &document.uri, &positions))
        .collect()
}

/// An error at the start of a document that says why it has no other diagnostics.
pub fn of_failed_scan(reason: String) -> Diagnostic {
    plain(Range::default(), DiagnosticSeverity::Error, reason)
}

pub fn of_violation(violation: &Violation<'_>, uri: &Uri, positions: &Positions<'_>) -> Diagnostic {
    let rule = violation.rule;
    let severity = match rule.severity {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Info => DiagnosticSeverity::Information,
        Severity::Hint | Severity::Off => DiagnosticSeverity::Hint,
    };
    let range = positions.range(violation.found.span);
    let mut diagnostic = plain(range, severity, violation.text().to_owned());
    diagnostic.code = Some(Code::String(rule.id.clone()));
    if let Some(link) = rule.link() {
        let href = Uri(link.to_owned());
        diagnostic.code_description = Some(CodeDescription { href });
    }
    if !violation.labels.is_empty() {
        let labels = violation.labels.iter();
        let related = labels.map(|label| of_label(label, uri, positions));
        diagnostic.related_information = Some(related.collect());
    }
    diagnostic
}

fn of_label(
    label: &ViolationLabel,
    uri: &Uri,
    positions: &Positions<'_>,
) -> DiagnosticRelatedInformation {
    let message = label.message.as_deref().unwrap_or(DEFAULT_LABEL);
    DiagnosticRelatedInformation {
        location: Location {
            uri: uri.clone(),
            range: positions.range(label.span),
        },
        message: message.to_owned(),
    }
}

/// The file that a fault is in and its diagnostic, unless it is in no file.
pub fn of_fault(fault: RuleFault<'_>, encoding: PositionEncoding) -> Option<(Uri, Diagnostic)> {
    let error = fault.error();
    let (file, span) = error.place.as_ref()?;
    let severity = match fault {
        RuleFault::Error(_) => DiagnosticSeverity::Error,
        RuleFault::Warning(_) => DiagnosticSeverity::Warning,
    };
    let range = Positions::of(&file.text, encoding).range(*span);
    let diagnostic = plain(range, severity, error.with_help());
    Some((uri::of(&file.path), diagnostic))
}

fn plain(range: Range, severity: DiagnosticSeverity, message: String) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(severity),
        source: Some("arbo".to_owned()),
        message: Message::String(message),
        ..Diagnostic::default()
    }
}
