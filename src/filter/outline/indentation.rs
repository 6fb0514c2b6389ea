//! The scanner for languages with indentation. A unit is a logical line with the lines indented
//! below it, its decorators and its further clauses, up to the next line of code.

use super::stops::Stops;
use super::units::{DEPTH_LIMIT, Outline, Unit};
use crate::language::profile::Profile;
use crate::language::{Lexeme, Unsure};
use crate::tree::Span;

/// The parser counts a tab as this many spaces, wherever it stands.
const TAB_WIDTH: usize = 8;

/// A unit that has not ended yet.
struct Level {
    indentation: usize,
    unit: u32,
    /// Whether its latest line was a decorator, so that the next line belongs to it too.
    is_after_decorator: bool,
}

struct LogicalLine {
    /// Where the next line begins.
    end: usize,
    opens_block: bool,
}

struct IndentationScanner<'a> {
    code: &'a [u8],
    profile: &'a Profile,
    stops: Stops,
    outline: &'a mut Outline,
    /// The outermost first.
    levels: Vec<Level>,
}

pub fn scan(code: &[u8], profile: &Profile, outline: &mut Outline) -> Result<(), Unsure> {
    let mut scanner = IndentationScanner {
        code,
        profile,
        stops: Stops::new(&profile.lexicon, *b"\\\n"),
        outline,
        levels: Vec::new(),
    };
    scanner.run()
}

impl IndentationScanner<'_> {
    fn run(&mut self) -> Result<(), Unsure> {
        let code = self.code;
        let mut line = 0;
        let mut must_indent = false;
        while line < code.len() {
            let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
            let first = line + code[line..].iter().take_while(is_blank).count();
            let has_code = match code.get(first) {
                // A form feed or a backslash changes what the indentation counts for.
                Some(b'\x0c' | b'\\') => return Err(Unsure),
                None | Some(b'\n' | b'\r') => false,
                Some(_) => !self.profile.lexicon.begins_comment(&code[first..]),
            };
            if has_code {
                self.begin_line(line, first, must_indent)?;
            }
            let logical = self.logical_line(first)?;
            if has_code {
                must_indent = logical.opens_block;
            }
            line = logical.end;
        }
        for level in &self.levels {
            self.outline.end_unit(level.unit, code.len());
        }
        Ok(())
    }

    /// Gives a unit to the line of code that begins at `line`, and has its first token at `first`.
    fn begin_line(&mut self, line: usize, first: usize, must_indent: bool) -> Result<(), Unsure> {
        let width = |&byte: &u8| if byte == b'\t' { TAB_WIDTH } else { 1 };
        let indentation: usize = self.code[line..first].iter().map(width).sum();
        let is_deeper = indentation > self.levels.last().map_or(0, |level| level.indentation);
        while let Some(inner) = self.levels.pop_if(|level| level.indentation > indentation) {
            self.outline.end_unit(inner.unit, line);
        }
        let sibling = self.levels.pop_if(|level| level.indentation == indentation);
        let lines_up = is_deeper || sibling.is_some() || self.outline.units.is_empty();
        if is_deeper != must_indent || !lines_up || self.levels.len() >= DEPTH_LIMIT {
            return Err(Unsure);
        }
        let unit = match sibling {
            Some(sibling) if sibling.is_after_decorator || self.is_clause(first) => sibling.unit,
            Some(sibling) => {
                self.outline.end_unit(sibling.unit, line);
                self.begin_unit(line)
            }
            None => self.begin_unit(line),
        };
        self.levels.push(Level {
            indentation,
            unit,
            is_after_decorator: self.code[first] == b'@',
        });
        Ok(())
    }

    fn is_clause(&self, first: usize) -> bool {
        let continuations = &self.profile.outline.continuations;
        let lexicon = &self.profile.lexicon;
        lexicon.begins_with_any(&self.code[first..], continuations)
    }

    /// The comments before the first unit are its own. Later ones belong to the unit before them.
    fn begin_unit(&mut self, line: usize) -> u32 {
        let is_first = self.outline.units.is_empty();
        self.outline.begin_unit(Unit {
            lead: if is_first { 0 } else { line as u32 },
            span: Span::new(line, line),
            parent: self.levels.last().map(|level| level.unit),
            support: None,
        })
    }

    fn logical_line(&mut self, start: usize) -> Result<LogicalLine, Unsure> {
        let code = self.code;
        let mut from = start;
        let mut brackets = 0_usize;
        let mut final_comment = None;
        let mut line_end = code.len();
        while let Some(at) = self.stops.next(code, from) {
            from = at + 1;
            match code[at] {
                b'\n' if brackets == 0 => {
                    line_end = at;
                    break;
                }
                b'\n' => {}
                b'(' | b'[' | b'{' => brackets += 1,
                b')' | b']' | b'}' => brackets = brackets.checked_sub(1).ok_or(Unsure)?,
                b'\\' if code[from..].starts_with(b"\r\n") => from += 2,
                b'\\' => from += 1,
                _ => {
                    let (lexeme, end) = self.outline.pass(&self.profile.lexicon, code, at)?;
                    if lexeme == Lexeme::Comment && brackets == 0 {
                        final_comment = Some(at);
                    }
                    from = end;
                }
            }
        }
        if brackets > 0 || from > code.len() {
            return Err(Unsure);
        }
        let own_code = &code[start..final_comment.unwrap_or(line_end)];
        Ok(LogicalLine {
            end: code.len().min(line_end + 1),
            opens_block: own_code.trim_ascii_end().ends_with(b":"),
        })
    }
}
