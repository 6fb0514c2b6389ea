//! A template, read for one language.

use super::document::{Leaves, holding};
use super::fragment::indentation_of;
use crate::language::Language;
use crate::pattern::{self, Part, PatternError, Reader, SnippetOptions};
use crate::rewrite::is_word_character;
use crate::syntax::{Parser, Syntax};
use crate::tree::Span;

/// A hole in a template.
#[derive(Clone, Debug)]
pub struct Slot {
    pub span: Span,
    pub name: String,
    /// The string that it is in, if that has no code around it.
    pub string: Option<Span>,
    /// Whether it is only text: in a string or a comment, or part of a name.
    pub is_text: bool,
    /// The label of its parent and the spans of that node's children, if the template parses.
    pub list: Option<(String, Vec<Span>)>,
}

#[derive(Debug)]
pub struct Template {
    /// Without its common indentation, and with `\n` for each line end.
    pub text: String,
    pub(super) slots: Vec<Slot>,
    pub(super) leaves: Leaves,
    /// The places for code that a pattern left unsaid.
    pub(super) parts: Vec<Part>,
    pub(super) shape: Shape,
    /// Whether a block stands in it.
    pub(super) has_block: bool,
    /// The width of one level of its indentation.
    pub(super) step: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Node,
    Run,
    /// It does not parse by itself.
    Unknown,
}

impl Template {
    pub(super) fn is_only_hole(&self) -> bool {
        self.slots
            .iter()
            .any(|slot| slot.span.range() == (0..self.text.len()))
    }

    /// It is an error if the template has a hole that is not among `names`.
    pub fn new(
        written: &str,
        names: &[&str],
        reader: &mut Reader,
        language: Language,
    ) -> Result<Self, PatternError> {
        let text = dedent(written);
        let mut slots = slots(&text, names, language);
        let mut masked = text.clone();
        for slot in &slots {
            masked.replace_range(slot.span.range(), &slot.span.of(&text).replace('$', "_"));
        }
        let mut syntax = Syntax::with_alphabet(language, language.alphabet());
        let leaves = Parser::new(language)
            .parse(&masked, &mut syntax)
            .map(|()| Leaves::of(&syntax.concrete, &masked))
            .unwrap_or_default();
        let is_code = |span: Span| {
            syntax.concrete.nodes().any(|node| {
                node.span().contains(span) && node.has_role(crate::language::Role::Interpolation)
            })
        };
        for slot in &mut slots {
            slot.string = holding(&leaves.strings, slot.span).filter(|_| !is_code(slot.span));
            let is_prose = slot.string.is_some() || holding(&leaves.comments, slot.span).is_some();
            if !is_prose && !names.contains(&slot.name.as_str()) {
                return Err(unknown_hole(&text, slot.span, names));
            }
            slot.is_text |= is_prose;
        }
        slots.retain(|slot| names.contains(&slot.name.as_str()));
        let indents = text.lines().skip(1).map(|line| indentation_of(line).len());
        let step = indents.filter(|&width| width > 0).min().unwrap_or(1);
        let mut template = Self {
            text,
            slots,
            leaves,
            parts: Vec::new(),
            shape: Shape::Unknown,
            has_block: false,
            step,
        };
        template.read_structure(&masked, reader, language);
        Ok(template)
    }

    fn read_structure(&mut self, masked: &str, reader: &mut Reader, language: Language) {
        let mut snippet = masked.to_owned();
        for slot in self.slots.iter().filter(|slot| !slot.is_text) {
            snippet.replace_range(slot.span.range(), slot.span.of(&self.text));
        }
        let readings = reader
            .read(
                &snippet,
                SnippetOptions {
                    is_template: true,
                    ..SnippetOptions::default()
                },
            )
            .unwrap_or_default();
        for part in readings.iter().flat_map(|reading| &reading.parts) {
            if !self.parts.contains(part) {
                self.parts.push(part.clone());
            }
        }
        let Some(reading) = readings.first() else {
            return;
        };
        self.shape = if reading.pattern.run().is_some() {
            Shape::Run
        } else {
            Shape::Node
        };
        let (outline, label) = (&reading.stated_nodes, |index: usize| {
            reader.alphabet().text(reading.stated_nodes[index].label)
        });
        self.has_block =
            (0..outline.len()).any(|index| language.profile().pattern.is_block(label(index)));
        for slot in &mut self.slots {
            let own = outline
                .iter()
                .position(|stated| stated.is_hole && stated.span == slot.span);
            let parent = own.and_then(|own| {
                outline[..own]
                    .iter()
                    .rposition(|stated| stated.depth < outline[own].depth)
            });
            slot.list = parent.map(|parent| {
                let below = outline[parent + 1..]
                    .iter()
                    .take_while(|stated| stated.depth > outline[parent].depth);
                (
                    label(parent).to_owned(),
                    below
                        .filter(|stated| stated.depth == outline[parent].depth + 1)
                        .map(|stated| stated.span)
                        .collect(),
                )
            });
        }
    }

    /// The white space that ends at `offset`.
    pub(super) fn space_before(&self, offset: u32) -> Span {
        Span::new(
            self.text[..offset as usize].trim_end().len(),
            offset as usize,
        )
    }

    /// The white space that begins at `offset`.
    pub(super) fn space_after(&self, offset: u32) -> Span {
        Span::new(
            offset as usize,
            self.text.len() - self.text[offset as usize..].trim_start().len(),
        )
    }

    /// What follows `offset` and the white space there.
    pub(super) fn after(&self, offset: u32) -> &str {
        self.text[offset as usize..].trim_start()
    }
}

fn dedent(written: &str) -> String {
    let text = written.replace("\r\n", "\n");
    let lines: Vec<_> = text
        .trim_end()
        .lines()
        .skip_while(|line| line.trim().is_empty())
        .collect();
    let common = lines
        .iter()
        .filter(|line| !line.trim().is_empty())
        .map(|line| indentation_of(line).len())
        .min()
        .unwrap_or(0);
    lines
        .iter()
        .map(|line| line.get(common..).unwrap_or_default())
        .collect::<Vec<_>>()
        .join("\n")
        .trim_start()
        .to_owned()
}

/// What a pattern would take for holes, and known names that are part of a word, as in `get$NAME`.
fn slots(text: &str, names: &[&str], language: Language) -> Vec<Slot> {
    let slot = |span, name: &str, is_text| Slot {
        span,
        name: name.to_owned(),
        string: None,
        is_text,
        list: None,
    };
    let mut slots: Vec<_> = pattern::written_holes(text, language.lexicon())
        .iter()
        .map(|mark| slot(mark.span, mark.name.unwrap_or_default(), false))
        .collect();
    for (start, _) in text
        .match_indices('$')
        .filter(|(start, _)| !text[..*start].ends_with('$'))
    {
        let rest = text[start..].trim_start_matches('$');
        let whole = &rest[..rest.len()
            - rest
                .trim_start_matches(|c: char| {
                    c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_'
                })
                .len()];
        // `$NAME_suffix`
        let goes_on = rest[whole.len()..].starts_with(is_word_character);
        let name = [
            whole,
            if goes_on {
                whole.trim_end_matches('_')
            } else {
                whole
            },
        ]
        .into_iter()
        .find(|name| names.contains(name));
        if let Some(name) =
            name.filter(|_| !slots.iter().any(|slot| slot.span.start as usize == start))
        {
            slots.push(slot(
                Span::new(start, text.len() - rest.len() + name.len()),
                name,
                true,
            ));
        }
    }
    slots.sort_by_key(|slot| slot.span);
    slots
}

fn unknown_hole(text: &str, span: Span, names: &[&str]) -> PatternError {
    let known: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    let help = match known.is_empty() {
        true => "Nothing is captured. Give a hole a name, as in `$X` or `$$$XS`, and use that name here.".to_owned(),
        false => format!("These names are captured: {}.", known.join(", ")),
    };
    PatternError::unknown_hole(
        text,
        span.range(),
        format!(
            "the template has `{}`, which is not captured",
            span.of(text)
        ),
        help,
    )
}
