//! Collecting the splices of one replacement, and writing them in order.

use super::alignment::KeptCode;
use super::chains::chain_breaks;
use super::comments::place_comments;
use super::composed::Composed;
use super::documentation::DocumentationMover;
use super::fill::fill_slot;
use super::splice::{Splice, SpliceContent, UnsaidCode, UnsaidSide};
use super::unsaid::place_unsaid;
use super::writer::TemplateWriter;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::request::Request;
use crate::rewrite::text::{Change, OriginalFile};

/// `inner` holds the changes inside the match, in order. `indentation` is that of the line on which
/// the replacement begins.
pub fn compose(
    file: &OriginalFile<'_>,
    request: &Request<'_>,
    inner: &[Change],
    indentation: &str,
) -> Result<Composed, Refusal> {
    let template = request.template;
    let mut splices = place_unsaid(file, request)?;
    let kept = KeptCode::new(file, request, &splices);
    let mut comments = place_comments(file, request, &kept)?;
    splices.extend(std::mem::take(&mut comments.splices));
    splices.extend(chain_breaks(file, request, &kept));
    let mover = DocumentationMover { file, request };
    let doc_comments = mover.doc_comments()?;
    let docstring = mover.docstring()?;
    let mut writer = TemplateWriter::new(file, request, inner, indentation);
    writer.composed.kept = kept.unsaid;
    writer.composed.moved_comments = doc_comments.as_ref().map(|moved| moved.span);
    writer.moved_docstring = docstring.as_ref().map(|moved| moved.span);
    // Documentation goes before any other code at its place.
    for moved in doc_comments.into_iter().chain(docstring) {
        splices.insert(0, moved.splice);
    }
    for (index, slot) in template.slots.iter().enumerate() {
        splices.push(Splice {
            range: slot.span,
            content: SpliceContent::Hole(index),
        });
    }
    splices.sort_by_key(|splice| splice.range);

    for splice in splices {
        writer.copy_to(splice.range.start);
        writer.skip_to(splice.range.end);
        match splice.content {
            SpliceContent::Hole(index) => {
                fill_slot(&mut writer, &template.slots[index], &mut comments)?;
            }
            SpliceContent::Unsaid(code) => write_unsaid(&mut writer, &code),
            SpliceContent::Gap(span) => writer.push_gap(span),
            SpliceContent::Spelling(name) => writer.push(name),
        }
    }
    writer.copy_to(template.end());
    Ok(writer.composed)
}

/// Writes the code with a space on each side where it would join a word.
fn write_unsaid(writer: &mut TemplateWriter<'_>, unsaid: &UnsaidCode<'_>) {
    let lexicon = writer.file.lexicon;
    let is_word = |c| lexicon.is_word_character(c);
    let indentation = writer.indentation_of_template_line(unsaid.owner_start);
    let code = writer.render(unsaid.span);
    let code = code.reindented(unsaid.indentation, &indentation);
    if unsaid.side == UnsaidSide::Separated {
        writer.output().append(&code);
        return;
    }
    if writer.written().ends_with(is_word) && code.text.starts_with(is_word) {
        writer.push(" ");
    }
    writer.output().append(&code);
    let precedes_word =
        writer.template.text[writer.position() as usize..].starts_with(|c| is_word(c) || c == '$');
    if (unsaid.side == UnsaidSide::Leading || precedes_word) && code.text.ends_with(is_word) {
        writer.push(" ");
    }
}
