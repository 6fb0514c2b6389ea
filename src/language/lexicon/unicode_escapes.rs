//! Unicode escapes. Java's compiler replaces each `\uXXXX` before it finds tokens, so an escape can
//! spell a part of a name, an operator, or the end of a comment.

use memchr::memmem;

use super::description::Lexicon;
use super::prose::ProseWalker;
use super::translation::Translation;

struct Escape {
    start: usize,
    end: usize,
    /// A unit of UTF-16.
    unit: u16,
}

fn escapes(code: &str) -> impl Iterator<Item = Escape> {
    memmem::find_iter(code.as_bytes(), br"\u").filter_map(|start| escape_at(code, start))
}

fn escape_at(code: &str, start: usize) -> Option<Escape> {
    let digits = code[start..].strip_prefix(r"\u")?.trim_start_matches('u');
    let unit = u16::from_str_radix(digits.get(..4)?, 16).ok()?;
    // A backslash that another escapes begins nothing.
    let backslashes = code[..start]
        .bytes()
        .rev()
        .take_while(|&byte| byte == b'\\');
    let end = code.len() - digits.len() + 4;
    (backslashes.count() % 2 == 0).then_some(Escape { start, end, unit })
}

/// The escapes that a caller cares about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelt {
    Ascii,
    Anything,
}

/// Even in a string the parser knows no `\uu0041`, and takes the `\{` of `\u005c\{` for a template.
pub fn may_confuse_parser(code: &str) -> bool {
    let follows = |text: &str, ends: &[&str]| {
        let mut starts = memmem::find_iter(code.as_bytes(), text);
        starts.any(|start| ends.iter().any(|end| code[..start].ends_with(end)))
    };
    follows("uu", &["\\"]) || follows(r"\{", &["005c", "005C"])
}

/// The offset of the first backslash that may begin such an escape.
fn find_escape(text: &[u8], spelt: Spelt) -> Option<usize> {
    /// A block is tested without a branch, so that the compiler makes vector code of it.
    const BLOCK: usize = 64;
    const HEAD: usize = r"\u007".len();
    let first = memchr::memchr(b'\\', text)?;
    let first = first + memmem::find(&text[first..], br"\u")?;
    if spelt == Spelt::Anything {
        return Some(first);
    }
    let may_be_ascii = |head: &[u8]| {
        let is_low = (head[2] == b'0') & (head[3] == b'0') & (head[4] < b'8');
        (head[0] == b'\\') & (head[1] == b'u') & (is_low | (head[2] == b'u'))
    };
    let mut at = first;
    while let Some(block) = text[at..].first_chunk::<{ BLOCK + HEAD }>()
        && !(0..BLOCK).fold(false, |any, index| any | may_be_ascii(&block[index..]))
    {
        at += BLOCK;
    }
    Some(at + text[at..].windows(HEAD).position(may_be_ascii)?)
}

/// Whether an escape is in code, or changes where a comment or a literal ends. Tables of characters
/// hold millions of escapes, so each literal is passed as a whole.
pub fn any_matters(code: &str, spelt: Spelt, lexicon: &Lexicon) -> bool {
    let mut walker = None;
    let mut from = 0;
    while let Some(distance) = find_escape(&code.as_bytes()[from..], spelt) {
        let walker = walker.get_or_insert_with(|| ProseWalker::new(lexicon, code));
        match walker.around(from + distance) {
            Some(prose) if ends_alike(&code[prose.clone()], lexicon) => from = prose.end,
            _ => return true,
        }
    }
    false
}

/// Whether a comment or a literal is still exactly one with its escapes replaced.
fn ends_alike(prose: &str, lexicon: &Lexicon) -> bool {
    const DELIMITERS: &[u8] = b"\"'\\*/\n\r";
    let is_delimiter = |escape: Escape| {
        DELIMITERS
            .iter()
            .any(|&byte| escape.unit == u16::from(byte))
    };
    let Some(first) = find_escape(prose.as_bytes(), Spelt::Ascii) else {
        return true;
    };
    let starts = memchr::memchr_iter(b'\\', &prose.as_bytes()[first..]);
    if !starts
        .filter_map(|start| escape_at(prose, first + start))
        .any(is_delimiter)
    {
        return true;
    }
    let translated = translation(prose).text;
    let lexeme = lexicon.lexeme_at(translated.as_bytes(), 0);
    lexeme.is_ok_and(|(_, end)| end == translated.len())
}

pub fn translation(code: &str) -> Translation {
    let mut translation = Translation::default();
    let mut copied = 0;
    let mut escapes = escapes(code).peekable();
    while let Some(escape) = escapes.next() {
        translation.text.push_str(&code[copied..escape.start]);
        copied = escape.end;
        let mut units = vec![escape.unit];
        let is_high_half = (0xD800..=0xDBFF).contains(&escape.unit);
        if let Some(low) = escapes.next_if(|next| is_high_half && next.start == escape.end) {
            units.push(low.unit);
            copied = low.end;
        }
        translation.push_translated(&meaning(&units), copied);
    }
    translation.text.push_str(&code[copied..]);
    translation
}

/// What the parser cannot take as a character stays an escape. It can only be in a comment or a literal.
fn meaning(units: &[u16]) -> String {
    match String::from_utf16(units) {
        Ok(text) if text == "\r" => "\n".to_owned(),
        Ok(text) if text != "\0" => text,
        _ => units.iter().map(|unit| format!("\\u{unit:04x}")).collect(),
    }
}
