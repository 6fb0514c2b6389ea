//! Spelling the template's qualified names as the file's imports do.

use super::words::{is_word, words};
use crate::pattern::{Guard, Part, Reading};
use crate::rewrite::compose::splice::{Splice, SpliceContent};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::Template;
use crate::rewrite::text::OriginalFile;
use crate::tree::Span;

/// Where the file calls the pattern's `a.b` just `c`, so does the template. `written` is that `c`.
/// It is an error if the template uses `a` in another way, and the file does not have it.
pub fn respell<'a>(
    file: &OriginalFile<'a>,
    reading: &Reading,
    template: &Template,
    part: &Part,
    written: Span,
) -> Result<Vec<Splice<'a>>, Refusal> {
    let name = words(part.node.of(&reading.snippet), file.lexicon);
    let mut splices = Vec::new();
    let Some(&head) = name.first() else {
        return Ok(splices);
    };
    let tokens = &template.leaves.tokens;
    for (index, &token) in tokens.iter().enumerate() {
        if token.of(&template.text) != head || is_member(file, template, index) {
            continue;
        }
        let ends = tokens[index..].iter().take(name.len());
        let mut spans = ends.map(|&last| token.to(last));
        let is_name = |span: &Span| words(span.of(&template.text), file.lexicon) == name;
        if let Some(range) = spans.find(is_name) {
            let content = SpliceContent::Spelling(written.of(file.text));
            splices.push(Splice { range, content });
        } else if !template.imports_as_itself(&[head])
            && !head_is_in_scope(file, reading, &name, written)
        {
            let range = qualifier_to_drop(file, template, index, written);
            let range = range.ok_or_else(|| Refusal::NotImported(written, head.to_owned()))?;
            let content = SpliceContent::Spelling("");
            splices.push(Splice { range, content });
        }
    }
    Ok(splices)
}

/// Where the file has the pattern's `a.$X` without `a.`, so has the template. `written` is that name.
pub fn respell_member<'a>(
    file: &OriginalFile<'a>,
    reading: &Reading,
    template: &Template,
    part: &Part,
    written: Span,
) -> Result<Vec<Splice<'a>>, Refusal> {
    let stated = part.node.of(&reading.snippet);
    let (qualifier, hole) = stated.split_at(stated.rfind('$').unwrap_or(0));
    let head = words(qualifier, file.lexicon)
        .first()
        .copied()
        .unwrap_or_default();
    let is_in_word = |c| file.lexicon.is_word_character(c);
    let mut heads = Vec::new();
    for (index, &token) in template.leaves.tokens.iter().enumerate() {
        if token.of(&template.text) == head && !is_member(file, template, index) {
            heads.push(token);
        }
    }
    let mut splices = Vec::new();
    for slot in template
        .slots
        .iter()
        .filter(|slot| slot.span.of(&template.text) == hole)
    {
        let before = &template.text[..slot.span.start as usize];
        let ends_name = !template.text[slot.span.end as usize..].starts_with(is_in_word);
        if let Some(start) = before.strip_suffix(qualifier).map(str::len)
            && ends_name
            && heads.iter().any(|token| token.start as usize == start)
        {
            let range = Span::new(start, before.len());
            splices.push(Splice {
                range,
                content: SpliceContent::Spelling(""),
            });
        } else if file
            .imports
            .aliases()
            .iter()
            .any(|alias| alias.name == written.of(file.code))
        {
            // The hole holds the alias, which is no member of anything.
            return Err(Refusal::NotImported(written, head.to_owned()));
        }
    }
    let needs_head = heads
        .iter()
        .any(|&token| !splices.iter().any(|splice| splice.range.contains(token)));
    if needs_head && !template.imports_as_itself(&[head]) && !file.imports.binds(head, written) {
        return Err(Refusal::NotImported(written, head.to_owned()));
    }
    Ok(splices)
}

/// The `a.` of the template's `a.c` at `index`, if the file imports that `c` by its own name.
fn qualifier_to_drop(
    file: &OriginalFile<'_>,
    template: &Template,
    index: usize,
    place: Span,
) -> Option<Span> {
    let &[head, separator, member] = template.leaves.tokens.get(index..index + 3)? else {
        return None;
    };
    let name = member.of(&template.text);
    let path = [head.of(&template.text), name];
    let is_imported = file.imports.binds(name, place)
        && file.imports.resolves(name, place, &path.map(str::to_owned));
    let is_qualified = is_member(file, template, index + 2);
    (is_qualified && (is_imported || template.imports_as_itself(&path))).then(|| head.to(separator))
}

/// Whether the template's token at `index` follows a separator, and so begins no name.
fn is_member(file: &OriginalFile<'_>, template: &Template, index: usize) -> bool {
    let Some(previous) = template.leaves.tokens[..index].last() else {
        return false;
    };
    let mut separators = file.profile.names.separators.iter();
    separators.any(|separator| separator == previous.of(&template.text))
}

/// Whether the head of the pattern's name means the same at the place of the match.
fn head_is_in_scope(
    file: &OriginalFile<'_>,
    reading: &Reading,
    name: &[&str],
    written: Span,
) -> bool {
    let mut segments = name.to_vec();
    segments.retain(|word| is_word(word, file.lexicon));
    for guard in &reading.guards {
        if let Guard::Resolves { path, .. } = guard
            && *path == segments
        {
            let text = written.of(file.code);
            let needs_no_import = file.profile.rewrite.absolute_names
                && file.imports.resolves_whole(text, written, path);
            let is_implicit = file.profile.names.implicit.iter().any(|package| {
                let whole: Vec<_> = package
                    .split('.')
                    .map(str::to_owned)
                    .chain(path.clone())
                    .collect();
                file.imports.resolves_whole(text, written, &whole)
            });
            return needs_no_import
                || is_implicit
                || file.imports.resolves(&path[0], written, &path[..1]);
        }
    }
    false
}
