//! Writing the content of one kind of string for another, so that its value stays.

/// How the content of a string is read.
#[derive(Clone, Copy, Debug)]
pub struct Quoting<'a> {
    pub has_escapes: bool,
    /// Whether braces hold code or fields, so that a brace of the text is written twice.
    pub has_fields: bool,
    pub closing: &'a str,
}

/// A part of a string's content.
enum ContentPiece<'t> {
    Character(char),
    /// A backslash and what belongs to it.
    Escape(&'t str),
    /// Code or a placeholder, with its braces.
    Field(&'t str),
}

/// The content as `to` must have it. There is none if `to` has no way to write it.
/// `is_escape` tells whether a backslash before a character is more than a backslash.
pub fn requote(
    content: &str,
    from: Quoting<'_>,
    to: Quoting<'_>,
    is_escape: impl Fn(char) -> bool,
) -> Option<String> {
    // Between the same quotes, backslashes, quotes and line breaks stay as they are.
    let keeps_quotes = from.has_escapes == to.has_escapes && from.closing == to.closing;
    let mut written = String::new();
    let mut rest = content;
    while let Some((piece, length)) = next_piece(rest, from) {
        rest = &rest[length..];
        match piece {
            ContentPiece::Field(field) if to.has_fields => written.push_str(field),
            ContentPiece::Field(_) => return None,
            ContentPiece::Escape(escape) if to.has_escapes => written.push_str(escape),
            ContentPiece::Escape(escape) => match escape.chars().nth(1)? {
                own @ ('\\' | '\'' | '"') => written.push(own),
                other if is_escape(other) => return None,
                _ => written.push_str(escape),
            },
            ContentPiece::Character(c @ ('{' | '}')) if to.has_fields => written.extend([c, c]),
            ContentPiece::Character(c) if keeps_quotes || !to.has_escapes => written.push(c),
            ContentPiece::Character(c) => push_escaped(&mut written, c, to),
        }
    }
    let ends_early = !keeps_quotes && !to.has_escapes && written.contains(to.closing);
    (!ends_early).then_some(written)
}

/// Gives an octal escape at the end all three digits, so that no digit after it can join it.
pub fn complete_octal_escape(content: &mut String) {
    let before_digits = content.trim_end_matches(|c: char| c.is_digit(8));
    let digits = content.len() - before_digits.len();
    let backslashes = before_digits.len() - before_digits.trim_end_matches('\\').len();
    if (1..3).contains(&digits) && backslashes % 2 == 1 {
        content.insert_str(content.len() - digits, &"0".repeat(3 - digits));
    }
}

/// The piece with which `text` begins, and its length there.
fn next_piece<'t>(text: &'t str, quoting: Quoting<'_>) -> Option<(ContentPiece<'t>, usize)> {
    let first = text.chars().next()?;
    if quoting.has_escapes && first == '\\' {
        let length = length_of_escape(text, quoting);
        if length > 1 {
            return Some((ContentPiece::Escape(&text[..length]), length));
        }
    }
    if quoting.has_fields && (text.starts_with("{{") || text.starts_with("}}")) {
        return Some((ContentPiece::Character(first), 2));
    }
    if quoting.has_fields && first == '{' {
        let length = length_of_field(text);
        return Some((ContentPiece::Field(&text[..length]), length));
    }
    Some((ContentPiece::Character(first), first.len_utf8()))
}

fn length_of_escape(text: &str, quoting: Quoting<'_>) -> usize {
    if (text.starts_with("\\u{") || text.starts_with("\\N{"))
        && let Some(closer) = text.find('}')
    {
        return closer + 1;
    }
    match text.chars().nth(1) {
        Some('{' | '}') if quoting.has_fields => 1,
        Some(_) if text[1..].starts_with("\r\n") => 3,
        Some(next) => 1 + next.len_utf8(),
        None => 1,
    }
}

fn length_of_field(text: &str) -> usize {
    let mut depth = 0;
    for (offset, brace) in text.match_indices(['{', '}']) {
        depth += if brace == "{" { 1 } else { -1 };
        if depth == 0 {
            return offset + 1;
        }
    }
    text.len()
}

fn push_escaped(written: &mut String, c: char, to: Quoting<'_>) {
    match c {
        '\n' => written.push_str("\\n"),
        '\r' => {}
        _ if c == '\\' || to.closing.starts_with(c) => written.extend(['\\', c]),
        _ => written.push(c),
    }
}
