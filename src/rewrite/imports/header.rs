//! Where new imports go: after the last import at the top, or else after what must come first.

use crate::language::{Node, Role};
use crate::rewrite::edit::Edit;
use crate::rewrite::template::ImportRank;
use crate::rewrite::text::{LINE_ENDS, OriginalFile};
use crate::tree::Span;

/// The edit that adds `statements` to a home. `edits` are the file's other edits, in order.
pub fn insert_imports(
    file: &OriginalFile<'_>,
    home: Node<'_>,
    statements: &[&str],
    rank: ImportRank,
    edits: &[Edit],
) -> Edit {
    let last_code = end_of_header(file, home, rank);
    let end = end_of_comments(file, last_code);
    let line_end = file.lines.line_end_at(end.unwrap_or(0));
    let first_item = home.code().find(|item| item.is_named());
    let indentation = first_item.map_or("", |item| file.indentation_at(item.span().start));
    if let Some(start) = start_of_edit_among_imports(file, home, last_code, edits) {
        return on_new_lines(start, indentation, statements, line_end);
    }
    let Some(end) = end else {
        return on_new_lines(0, "", statements, line_end);
    };
    if !file.ends_line(end) {
        let separator = if file.profile.rewrite.line_break_ends_statement {
            "; "
        } else {
            " "
        };
        return insertion(end, separator.to_owned() + &statements.join(separator));
    }
    let rest = file.after_blanks(end);
    let Some(next_line) = rest.strip_prefix("\r\n").or(rest.strip_prefix(LINE_ENDS)) else {
        let text = format!("{line_end}{}", statements.join(line_end));
        return insertion(file.code.len() as u32, text);
    };
    let offset = (file.code.len() - next_line.len()) as u32;
    on_new_lines(offset, indentation, statements, line_end)
}

/// Where the last statement or brace ends that the imports must follow.
fn end_of_header(file: &OriginalFile<'_>, home: Node<'_>, rank: ImportRank) -> Option<u32> {
    let profile = &file.profile.rewrite.imports;
    let dialect = file.concrete.language().dialect();
    let mut end = None;
    for item in home.code() {
        let is_import = dialect.imports(item, file.code).is_some();
        let opens_home = end.is_none() && item.kind() == "{";
        if opens_home
            || profile.preamble.select(item)
            || file.dialect.is_docstring(item)
            || (is_import && (rank == ImportRank::Ordinary || profile.first.select(item)))
        {
            end = Some(item.span().end);
        } else if !may_stand_among_imports(file, item) {
            break;
        }
    }
    end
}

/// These are terminators, the attributes of an import, and modules whose code is in other files.
fn may_stand_among_imports(file: &OriginalFile<'_>, item: Node<'_>) -> bool {
    !item.is_named()
        || item.has_role(Role::Attribute)
        || (item.has_role(Role::Module) && item.text(file.code).ends_with(';'))
}

/// The end of the header, with the comments that belong to it and not to the code that follows.
fn end_of_comments(file: &OriginalFile<'_>, last_code: Option<u32>) -> Option<u32> {
    let start = last_code.unwrap_or(0);
    let next = file.token_after(start);
    let end = next.map_or(file.code.len() as u32, |next| next.start);
    let mut header_end = last_code;
    for &comment in file.comments_in(Span { start, end }) {
        let text = comment.of(file.code);
        let mut marks = file.profile.rewrite.imports.header_comments.iter();
        let is_doc_comment = file.lexicon.begins_doc_comment(text);
        let is_about_file = last_code.is_none()
            && !is_doc_comment
            && (precedes_blank_line(file, comment)
                || is_coding_line(file, comment)
                || !file.is_line_comment(comment));
        let is_remark =
            !file.begins_line(comment.start) && !is_doc_comment && file.ends_line(comment.end);
        if is_about_file || is_remark || marks.any(|mark| text.starts_with(mark)) {
            header_end = Some(comment.end);
        }
    }
    header_end
}

fn precedes_blank_line(file: &OriginalFile<'_>, comment: Span) -> bool {
    let rest = &file.code[comment.end as usize..];
    let space = &rest[..rest.len() - rest.trim_start().len()];
    space.matches('\n').count() > 1
}

fn is_coding_line(file: &OriginalFile<'_>, comment: Span) -> bool {
    file.lexicon.coding_line
        && file.lines.line_at(comment.start) < 2
        && comment.of(file.code).contains("coding")
}

/// If an edit takes the last import, new imports go before it. That is possible if it
/// begins a line, and nothing in it must come first.
fn start_of_edit_among_imports(
    file: &OriginalFile<'_>,
    home: Node<'_>,
    header_end: Option<u32>,
    edits: &[Edit],
) -> Option<u32> {
    let header_end = header_end?;
    let span = edits
        .get(edits.partition_point(|edit| edit.span.end < header_end))?
        .span;
    let least_start = end_of_header(file, home, ImportRank::First).unwrap_or(0);
    let is_among_imports = (least_start..header_end).contains(&span.start);
    (is_among_imports && file.begins_line(span.start))
        .then(|| file.skip_blanks_backward(span.start))
}

fn on_new_lines(offset: u32, indentation: &str, statements: &[&str], line_end: &str) -> Edit {
    let mut text = String::new();
    for line in statements.iter().flat_map(|statement| statement.lines()) {
        text.extend([indentation, line, line_end]);
    }
    insertion(offset, text)
}

fn insertion(offset: u32, text: String) -> Edit {
    let span = Span::empty_at(offset);
    Edit { span, text }
}
