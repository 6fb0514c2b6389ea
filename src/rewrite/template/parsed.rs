//! A template, read for one language.

use super::imports::NeededImport;
use super::outline::TemplateOutline;
use super::slots::{Slot, find_slots, unknown_hole};
use crate::language::profile::Profile;
use crate::language::{Concrete, Language, Role};
use crate::pattern::{Part, PatternError, Reader, Reading, SnippetOptions};
use crate::rewrite::text::{BracketPair, Leaves, brackets_around, holding, indentation_of};
use crate::syntax::{Parser, Syntax};
use crate::tree::Span;

#[derive(Debug)]
pub struct Template {
    /// The text without its common indentation, and with `\n` for each line end.
    pub text: String,
    /// What its code needs. There is no list if imports were given, but none of its language.
    pub imports: Option<Vec<NeededImport>>,
    pub(in crate::rewrite) slots: Vec<Slot>,
    pub(in crate::rewrite) leaves: Leaves,
    /// The places for code that a pattern left unsaid.
    parts: Vec<Part>,
    /// The same for a loose pattern.
    loose_parts: Vec<Part>,
    pub(in crate::rewrite) outline: TemplateOutline,
    pub(in crate::rewrite) shape: TemplateShape,
    /// Whether a block stands in it.
    pub(in crate::rewrite) has_block: bool,
    /// The width of one level of its indentation.
    pub(in crate::rewrite) indentation_step: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemplateShape {
    /// It is one node.
    Node,
    /// It is several siblings, such as statements.
    Run,
    /// It does not parse by itself.
    Unknown,
}

/// Reading.
impl Template {
    /// It is an error if the template has a hole that is not among `names`.
    pub fn new(
        written: &str,
        names: &[&str],
        reader: &mut Reader,
        language: Language,
    ) -> Result<Self, PatternError> {
        let text = dedent(written);
        let slots = find_slots(&text, names, language.lexicon());
        let masked = mask_slots(&text, &slots);
        let mut syntax = Syntax::with_alphabet(language, language.alphabet());
        let leaves = match Parser::new(language).parse(&masked, &mut syntax) {
            Ok(()) => Leaves::of(&syntax.concrete, &masked),
            Err(_) => Leaves::default(),
        };
        let mut template = Self {
            indentation_step: indentation_step(&text),
            text,
            imports: Some(Vec::new()),
            slots,
            leaves,
            parts: Vec::new(),
            loose_parts: Vec::new(),
            outline: TemplateOutline::default(),
            shape: TemplateShape::Unknown,
            has_block: false,
        };
        template.classify_slots(&syntax.concrete, &masked, names)?;
        template.read_structure(&masked, reader, language);
        Ok(template)
    }

    /// Marks the slots in strings and comments as text. An unknown name is no hole there.
    fn classify_slots(
        &mut self,
        concrete: &Concrete,
        masked: &str,
        names: &[&str],
    ) -> Result<(), PatternError> {
        let dialect = concrete.language().dialect().rewriting();
        let is_known = |slot: &Slot| names.contains(&slot.name.as_str());
        for slot in &mut self.slots {
            let string = holding(&self.leaves.strings, slot.span);
            if string.is_some() && !is_interpolated(concrete, slot.span) {
                slot.string = string;
            }
            if let Some(node) = concrete.around(slot.string.unwrap_or(slot.span)).pop() {
                slot.braces = dialect.braces_in(node, masked);
            }
            if slot.string.is_some() || holding(&self.leaves.comments, slot.span).is_some() {
                slot.is_text = true;
            } else if !is_known(slot) {
                return Err(unknown_hole(&self.text, slot.span, names));
            }
        }
        self.slots.retain(is_known);
        Ok(())
    }

    /// Reads the template as a pattern, in which only the slots for code are holes.
    fn read_structure(&mut self, masked: &str, reader: &mut Reader, language: Language) {
        let mut snippet = masked.to_owned();
        for slot in self.slots.iter().filter(|slot| !slot.is_text) {
            snippet.replace_range(slot.span.range(), slot.span.of(&self.text));
        }
        let mode = SnippetOptions {
            is_template: true,
            loose: true,
            ..SnippetOptions::default()
        };
        let readings = reader.read(&snippet, mode).unwrap_or_default();
        for reading in &readings {
            let known = if reading.is_loose {
                &mut self.loose_parts
            } else {
                &mut self.parts
            };
            for part in &reading.parts {
                if !known.contains(part) {
                    known.push(part.clone());
                }
            }
        }
        let Some(reading) = readings.first() else {
            return;
        };
        self.shape = match reading.pattern.run() {
            Some(_) => TemplateShape::Run,
            None => TemplateShape::Node,
        };
        self.outline = TemplateOutline::of(reading, reader.alphabet());
        let profile = &language.profile().pattern;
        self.has_block = self
            .outline
            .nodes()
            .any(|node| profile.is_block(&node.label));
        for slot in &mut self.slots {
            slot.parent = self.outline.parent_of_hole(slot.span);
        }
    }
}

/// Questions about the text.
impl Template {
    /// The places for the code that a reading leaves unsaid.
    pub(in crate::rewrite) fn parts_for(&self, reading: &Reading) -> &[Part] {
        if reading.is_loose && !self.loose_parts.is_empty() {
            &self.loose_parts
        } else {
            &self.parts
        }
    }

    pub(in crate::rewrite) fn end(&self) -> u32 {
        self.text.len() as u32
    }

    pub(in crate::rewrite) fn is_only_hole(&self) -> bool {
        let whole = Span::new(0, self.text.len());
        self.slots.iter().any(|slot| slot.span == whole)
    }

    /// What precedes `offset` and the white space there.
    pub(in crate::rewrite) fn before(&self, offset: u32) -> &str {
        self.text[..offset as usize].trim_end()
    }

    /// What follows `offset` and the white space there.
    pub(in crate::rewrite) fn after(&self, offset: u32) -> &str {
        self.text[offset as usize..].trim_start()
    }

    /// The white space that ends at `offset`.
    pub(in crate::rewrite) fn space_before(&self, offset: u32) -> Span {
        Span::new(self.before(offset).len(), offset as usize)
    }

    /// The white space that begins at `offset`.
    pub(in crate::rewrite) fn space_after(&self, offset: u32) -> Span {
        Span::new(offset as usize, self.text.len() - self.after(offset).len())
    }

    /// Whether one of its imports ends in this path, and does not rename it.
    pub(in crate::rewrite) fn imports_as_itself(&self, path: &[&str]) -> bool {
        let imports = self.imports.iter().flatten();
        let mut names = imports.flat_map(|import| &import.names);
        names.any(|needed| {
            let end = &needed.path[needed.path.len().saturating_sub(path.len())..];
            needed.name.as_deref() == path.last().copied() && end == path
        })
    }

    pub(in crate::rewrite) fn touches_comma(&self, span: Span) -> bool {
        self.before(span.start).ends_with(',') || self.after(span.end).starts_with(',')
    }

    /// Whether it is one statement that ends in another, which could take an `else` that follows.
    pub(in crate::rewrite) fn is_open_statement(&self, profile: &Profile) -> bool {
        let root = self.outline.nodes().next();
        self.shape == TemplateShape::Node
            && root.is_some_and(|root| profile.is_open_statement(&root.label))
    }

    pub(in crate::rewrite) fn brackets_around(&self, inner: Span) -> Option<BracketPair> {
        brackets_around(&self.leaves.tokens, &self.text, inner)
    }
}

fn dedent(written: &str) -> String {
    let text = written.replace("\r\n", "\n");
    let is_blank = |line: &&str| line.trim().is_empty();
    let lines: Vec<_> = text.trim_end().lines().skip_while(is_blank).collect();
    let common = lines
        .iter()
        .filter(|line| !is_blank(line))
        .map(|line| indentation_of(line).len())
        .min()
        .unwrap_or(0);
    let mut dedented = Vec::new();
    for line in lines {
        dedented.push(line.get(common..).unwrap_or_default());
    }
    dedented.join("\n").trim_start().to_owned()
}

fn indentation_step(text: &str) -> usize {
    let widths = text.lines().skip(1).map(|line| indentation_of(line).len());
    widths.filter(|&width| width > 0).min().unwrap_or(1)
}

/// The text with a plain name of the same length for each slot, so that the parser can read it.
fn mask_slots(text: &str, slots: &[Slot]) -> String {
    let mut masked = text.to_owned();
    for slot in slots {
        let name = slot.span.of(text).replace('$', "_");
        masked.replace_range(slot.span.range(), &name);
    }
    masked
}

fn is_interpolated(concrete: &Concrete, span: Span) -> bool {
    let mut nodes = concrete.nodes();
    nodes.any(|node| node.span().contains(span) && node.has_role(Role::Interpolation))
}
