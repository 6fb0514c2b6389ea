//! Telling from the text alone that a file imports no member of some paths.
//!
//! Why nothing is lost: such an import has the path's last segment as a word, and that word ends no
//! imported path. Each occurrence of an import's keyword is examined, also in comments and strings,
//! with a stretch of text that is never shorter than the statement's qualifiers.

use memchr::memmem;

use crate::language::Language;
use crate::language::profile::Profile;

/// Whether an import statement may have a qualifier for which `is_wanted` holds.
pub fn may_import_from(language: Language, code: &str, is_wanted: impl Fn(&str) -> bool) -> bool {
    let profile = language.profile();
    let lexicon = &profile.lexicon;
    for keyword in &profile.outline.imports {
        let mut examined_to = 0;
        for offset in memmem::find_iter(code.as_bytes(), keyword) {
            if offset < examined_to
                || !lexicon.stands_at(keyword.as_bytes(), code.as_bytes(), offset)
            {
                continue;
            }
            let qualifiers = if profile.rewrite.line_break_ends_statement {
                let line = last_logical_line(&code[examined_to..offset]);
                examined_to = offset;
                line
            } else {
                let statement = up_to_terminator(&code[offset..], profile);
                examined_to = offset + statement.len();
                statement
            };
            let mut rest = qualifiers;
            while let Some(start) = rest.find(|c| lexicon.is_word_character(c)) {
                let after = rest[start..].trim_start_matches(|c| lexicon.is_word_character(c));
                let word = &rest[start..rest.len() - after.len()];
                if is_wanted(word) && !after.starts_with([';', ',', '}']) {
                    return true;
                }
                rest = after;
            }
        }
    }
    false
}

/// The last line, with those before it that a backslash joins to it.
fn last_logical_line(text: &str) -> &str {
    let mut breaks = text.rmatch_indices('\n');
    let last = breaks.find(|&(offset, _)| !text[..offset].trim_end_matches('\r').ends_with('\\'));
    &text[last.map_or(0, |(offset, _)| offset)..]
}

/// The text up to the first `;` that is surely in no comment, and with it.
fn up_to_terminator<'t>(text: &'t str, profile: &Profile) -> &'t str {
    let mut start = 0;
    let mut may_be_in_block = false;
    for line in text.split_inclusive('\n') {
        let code_end = profile
            .lexicon
            .comment_marks()
            .filter_map(|mark| line.find(mark))
            .min();
        let before_comment = &line[..code_end.unwrap_or(line.len())];
        if !may_be_in_block && let Some(offset) = before_comment.find(';') {
            return &text[..=start + offset];
        }
        may_be_in_block |= profile
            .lexicon
            .begins_block_comment(&line[before_comment.len()..]);
        start += line.len();
    }
    text
}
