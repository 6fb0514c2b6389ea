//! Quick fixes, fix-all, and ignoring a rule at one place.

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DocumentChange,
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextDocumentIdentifier, TextEdit,
    WorkspaceEdit,
};

use super::diagnostics;
use super::document::Document;
use super::position::Positions;
use super::project::Rules;
use super::server::Client;
use crate::rewrite::{Edit, Rewriter};
use crate::rule::{Violation, comment_to_ignore};
use crate::search::RuleScanner;

pub const KINDS: [&str; 2] = [QUICK_FIX, FIX_ALL];
const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll.arbo";

/// Each fix is checked by a parse, and nobody reads a longer menu.
const FINDINGS_OFFERED: usize = 50;

pub fn at(
    parameters: &CodeActionParams,
    document: &Document,
    rules: &Rules,
    client: Client,
) -> Vec<CodeAction> {
    let mut scanner = RuleScanner::new(&rules.linter);
    scanner.settings.needs_whole_tree = true;
    let violations = document.scan(rules, &mut scanner).unwrap_or_default();
    let Some(syntax) = violations
        .first()
        .and_then(|violation| scanner.syntax(violation.rule.language))
    else {
        return Vec::new();
    };
    let (source, mut rewriter, mut actions) = (&document.source, Rewriter::default(), Vec::new());
    let positions = Positions::of(source.text(), client.encoding);
    let action = |title, kind: &'static str, edits: &[Edit]| CodeAction {
        title,
        kind: Some(kind.into()),
        edit: Some(workspace_edit(document, edits, &positions, client)),
        ..CodeAction::default()
    };
    let is_wanted = |kind| {
        parameters
            .context
            .only
            .as_ref()
            .is_none_or(|only| only.iter().any(|outer| is_within(kind, outer)))
    };
    let span = positions.span(parameters.range);
    let is_here = |violation: &&Violation<'_>| {
        violation.found.span.start <= span.end && span.start <= violation.found.span.end
    };
    for violation in violations
        .iter()
        .filter(|_| is_wanted(QUICK_FIX))
        .filter(is_here)
        .take(FINDINGS_OFFERED)
    {
        let (id, diagnostics) = (
            &violation.rule.id,
            Some(vec![diagnostics::of_violation(
                violation,
                &document.uri,
                &positions,
            )]),
        );
        let edits = violation
            .request()
            .map(|request| rewriter.rewrite(source, &syntax.concrete, &[request]).edits);
        if let Some(edits) = edits.filter(|edits| !edits.is_empty()) {
            let fix = action(format!("Fix {id}"), QUICK_FIX, &edits);
            actions.push(CodeAction {
                diagnostics: diagnostics.clone(),
                is_preferred: Some(true),
                ..fix
            });
        }
        if let Some(edit) = comment_to_ignore(violation, &syntax.concrete, source.text()) {
            actions.push(CodeAction {
                diagnostics,
                ..action(format!("Ignore {id} here"), QUICK_FIX, &[edit])
            });
        }
    }
    let requests: Vec<_> = violations
        .iter()
        .filter(|_| is_wanted(FIX_ALL))
        .filter_map(Violation::request)
        .collect();
    let edits = if requests.is_empty() {
        Vec::new()
    } else {
        rewriter.rewrite(source, &syntax.concrete, &requests).edits
    };
    actions.extend(
        (!edits.is_empty()).then(|| action("Fix all findings of arbo".to_owned(), FIX_ALL, &edits)),
    );
    actions
}

/// Kinds are paths with dots.
fn is_within(kind: &str, outer: &CodeActionKind) -> bool {
    kind.strip_prefix(outer.as_str())
        .is_some_and(|rest| rest.is_empty() || rest == kind || rest.starts_with('.'))
}

/// With a version, the editor refuses the edit once the text has changed.
fn workspace_edit(
    document: &Document,
    edits: &[Edit],
    positions: &Positions<'_>,
    client: Client,
) -> WorkspaceEdit {
    let edits = edits.iter().map(|edit| TextEdit {
        range: positions.range(edit.span),
        new_text: edit.text.clone(),
    });
    let uri = document.uri.clone();
    if !client.takes_versioned_edits {
        return WorkspaceEdit {
            changes: Some([(uri, edits.collect())].into()),
            ..WorkspaceEdit::default()
        };
    }
    let text_document = OptionalVersionedTextDocumentIdentifier {
        version: Some(document.version),
        text_document_identifier: TextDocumentIdentifier { uri },
    };
    let edit = TextDocumentEdit {
        text_document,
        edits: edits.map(gen_lsp_types::Edit::TextEdit).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(vec![DocumentChange::TextDocumentEdit(edit)]),
        ..WorkspaceEdit::default()
    }
}
