//! Findings and faults as diagnostics.

use gen_lsp_types::{
    Code, CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location,
    Message, Range, Uri,
};

use super::document::Document;
use super::position::{Encoding, Positions};
use super::project::Rules;
use super::uri;
use crate::rule::{RuleError, Severity, Violation};
use crate::search::RuleScanner;

pub fn plain(range: Range, severity: DiagnosticSeverity, message: String) -> Diagnostic {
    let source = Some("arbo".to_owned());
    Diagnostic {
        range,
        severity: Some(severity),
        source,
        message: Message::String(message),
        ..Diagnostic::default()
    }
}

pub fn of_document(document: &Document, rules: &Rules, encoding: Encoding) -> Vec<Diagnostic> {
    let positions = Positions::of(document.source.text(), encoding);
    match document.scan(rules, &mut RuleScanner::new(&rules.linter)) {
        Ok(violations) => violations
            .iter()
            .map(|violation| of_violation(violation, &document.uri, &positions))
            .collect(),
        Err(error) => vec![plain(
            Range::default(),
            DiagnosticSeverity::Error,
            error.to_string(),
        )],
    }
}

pub fn of_violation(violation: &Violation<'_>, uri: &Uri, positions: &Positions<'_>) -> Diagnostic {
    let rule = violation.rule;
    let severity = match rule.severity {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Info => DiagnosticSeverity::Information,
        Severity::Hint | Severity::Off => DiagnosticSeverity::Hint,
    };
    let related = violation
        .labels
        .iter()
        .map(|label| DiagnosticRelatedInformation {
            location: Location {
                uri: uri.clone(),
                range: positions.range(label.span),
            },
            message: label
                .message
                .clone()
                .unwrap_or_else(|| "The rule also looks at this.".to_owned()),
        });
    Diagnostic {
        code: Some(Code::String(rule.id.clone())),
        code_description: rule.link().map(|link| CodeDescription {
            href: Uri(link.to_owned()),
        }),
        related_information: (!violation.labels.is_empty()).then(|| related.collect()),
        ..plain(
            positions.range(violation.found.span),
            severity,
            violation.text().to_owned(),
        )
    }
}

/// None if it is in no file.
pub fn of_fault(
    fault: &RuleError,
    is_error: bool,
    encoding: Encoding,
) -> Option<(Uri, Diagnostic)> {
    let (file, span) = fault.place.as_ref()?;
    let severity = if is_error {
        DiagnosticSeverity::Error
    } else {
        DiagnosticSeverity::Warning
    };
    Some((
        uri::of(&file.path),
        plain(
            Positions::of(&file.text, encoding).range(*span),
            severity,
            fault.with_help(),
        ),
    ))
}
