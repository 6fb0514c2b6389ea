//! Quick fixes, fix-all, and ignoring a rule at one place.

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DocumentChange,
    OptionalVersionedTextDocumentIdentifier, Range, TextDocumentEdit, TextDocumentIdentifier,
    TextEdit, WorkspaceEdit,
};

use super::client::ClientCapabilities;
use super::diagnostics;
use super::document::OpenDocument;
use super::position::Positions;
use crate::language::Concrete;
use crate::rewrite::{Edit, Rewriter};
use crate::rule::{Violation, comment_to_ignore};
use crate::search::{CompiledRules, RuleScanner};

pub const KINDS: [&str; 2] = [QUICK_FIX, FIX_ALL];
const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll.arbo";

/// The most findings that get quick fixes. Each fix is checked by a parse, and nobody reads a
/// longer menu.
const FINDINGS_OFFERED: usize = 50;

/// The actions for the range that the client asks about.
pub fn at(
    parameters: &CodeActionParams,
    document: &OpenDocument,
    rules: &CompiledRules,
    client: ClientCapabilities,
) -> Vec<CodeAction> {
    let mut scanner = RuleScanner::new(rules);
    scanner.settings.needs_whole_tree = true;
    let violations = document.scan(rules, &mut scanner).unwrap_or_default();
    if violations.is_empty() {
        return Vec::new();
    }
    let language = document.language(Some(rules));
    let Some(syntax) = language.and_then(|language| scanner.syntax(language)) else {
        return Vec::new();
    };
    let mut menu = ActionMenu {
        document,
        concrete: &syntax.concrete,
        positions: Positions::of(document.source.text(), client.encoding),
        client,
        rewriter: Rewriter::default(),
        actions: Vec::new(),
    };
    if is_wanted(QUICK_FIX, parameters) {
        menu.add_quick_fixes(&violations, parameters.range);
    }
    if is_wanted(FIX_ALL, parameters) {
        menu.add_fix_all(&violations);
    }
    menu.actions
}

fn is_wanted(kind: &str, parameters: &CodeActionParams) -> bool {
    match &parameters.context.only {
        Some(wanted) => wanted.iter().any(|outer| is_within(kind, outer)),
        None => true,
    }
}

/// Kinds are paths with dots, so `source` holds `source.fixAll`. The empty kind holds all.
fn is_within(kind: &str, outer: &CodeActionKind) -> bool {
    let outer = outer.as_str();
    let Some(rest) = kind.strip_prefix(outer) else {
        return false;
    };
    outer.is_empty() || rest.is_empty() || rest.starts_with('.')
}

/// Gathers the actions for one document.
struct ActionMenu<'a> {
    document: &'a OpenDocument,
    concrete: &'a Concrete,
    positions: Positions<'a>,
    client: ClientCapabilities,
    rewriter: Rewriter,
    actions: Vec<CodeAction>,
}

impl ActionMenu<'_> {
    /// A violation that only touches the range counts, so that a cursor at its edge finds it.
    fn add_quick_fixes(&mut self, violations: &[Violation<'_>], range: Range) {
        let selected = self.positions.span(range);
        let touches_range = |violation: &&Violation<'_>| {
            let span = violation.found.span;
            span.start <= selected.end && selected.start <= span.end
        };
        let offered = violations.iter().filter(touches_range);
        for violation in offered.take(FINDINGS_OFFERED) {
            self.add_fix(violation);
            self.add_ignore(violation);
        }
    }

    fn add_fix(&mut self, violation: &Violation<'_>) {
        let edits = self.fixes(std::slice::from_ref(violation));
        if edits.is_empty() {
            return;
        }
        let title = format!("Fix {}", violation.rule.id);
        let mut action = self.quick_fix(title, violation, &edits);
        action.is_preferred = Some(true);
        self.actions.push(action);
    }

    fn add_ignore(&mut self, violation: &Violation<'_>) {
        let text = self.document.source.text();
        if let Some(edit) = comment_to_ignore(violation, self.concrete, text) {
            let title = format!("Ignore {} here", violation.rule.id);
            self.actions.push(self.quick_fix(title, violation, &[edit]));
        }
    }

    fn add_fix_all(&mut self, violations: &[Violation<'_>]) {
        let edits = self.fixes(violations);
        if !edits.is_empty() {
            let title = "Fix all findings of arbo".to_owned();
            self.actions.push(self.action(title, FIX_ALL, &edits));
        }
    }

    /// The edits of those violations that have a fix which passes the rewriter's checks.
    fn fixes(&mut self, violations: &[Violation<'_>]) -> Vec<Edit> {
        let requests: Vec<_> = violations.iter().filter_map(Violation::request).collect();
        if requests.is_empty() {
            return Vec::new();
        }
        let source = &self.document.source;
        let rewrite = self.rewriter.rewrite(source, self.concrete, &requests);
        rewrite.edits
    }

    fn quick_fix(&self, title: String, violation: &Violation<'_>, edits: &[Edit]) -> CodeAction {
        let diagnostic = diagnostics::of_violation(violation, &self.document.uri, &self.positions);
        CodeAction {
            diagnostics: Some(vec![diagnostic]),
            ..self.action(title, QUICK_FIX, edits)
        }
    }

    fn action(&self, title: String, kind: &'static str, edits: &[Edit]) -> CodeAction {
        CodeAction {
            title,
            kind: Some(kind.into()),
            edit: Some(self.workspace_edit(edits)),
            ..CodeAction::default()
        }
    }

    /// The edit has a version if the client takes one, so that the editor refuses it once the text
    /// has changed.
    fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        let uri = self.document.uri.clone();
        let edits = edits.iter().map(|edit| TextEdit {
            range: self.positions.range(edit.span),
            new_text: edit.text.clone(),
        });
        if !self.client.takes_versioned_edits {
            return WorkspaceEdit {
                changes: Some([(uri, edits.collect())].into()),
                ..WorkspaceEdit::default()
            };
        }
        let text_document = OptionalVersionedTextDocumentIdentifier {
            version: Some(self.document.version),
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
}
