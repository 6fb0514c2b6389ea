//! Repairs: texts that the parser reads as the language reads the real one.
//!
//! A grammar lacks some of its language's syntax. The dialect then *masks* those tokens with others
//! that the grammar knows, or with spaces. The text keeps its length, so every offset stays right.
//! Each [`Mask`] says how the real tokens get back into the tree.

use std::cmp::Reverse;

use crate::tree::Span;

/// The stand-in for a whole statement.
pub const EMPTY_STATEMENT: &str = ";";

/// How the real text of a mask gets into the tree. Kinds go by their names.
#[derive(Clone, Copy, Debug)]
pub enum Restore {
    /// The stand-in is a leaf, and becomes the real token.
    Token,
    /// The stand-in is a leaf, and gets this named kind.
    Leaf(&'static str),
    /// The stand-in is a leaf. The real text is parsed at the `§` of this context, and replaces it.
    Fragment(&'static str),
    /// The same for a text that no context reads. Its tokens, from the `§` of a token tree, become
    /// the children of a node of this kind.
    Opaque {
        context: &'static str,
        kind: &'static str,
    },
    /// The text was blanked, and is put back where it stood. If a node of one of these kinds begins
    /// right after it, it becomes the first child of that.
    Blanked {
        what: Blanked,
        into: &'static [&'static str],
    },
    /// The stand-in is an operator. It becomes the real token, and its node gets this kind.
    Operator(&'static str),
    /// The text was blanked. It is an operator that makes a node of this kind with what follows.
    Prefix(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub enum Blanked {
    Token,
    /// A token that stands in a list of this kind, which is made if it is not there.
    Modifier(&'static str),
    Leaf(&'static str),
    /// Code that is parsed at the `§` of this context.
    Fragment(&'static str),
}

impl Restore {
    /// The context in which the real text is parsed, if it is.
    pub fn context(self) -> Option<&'static str> {
        match self {
            Self::Fragment(context)
            | Self::Opaque { context, .. }
            | Self::Blanked {
                what: Blanked::Fragment(context),
                ..
            } => Some(context),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Mask {
    pub span: Span,
    /// It is padded with spaces.
    pub stand_in: &'static str,
    pub restore: Restore,
}

/// The masks for one text, as a dialect collects them.
#[derive(Debug, Default)]
pub struct Repair {
    /// Bytes that change while the tree stays right, since labels come from the real text.
    fills: Vec<(Span, u8)>,
    masks: Vec<Mask>,
}

/// A repair, carried out.
pub struct Masked {
    /// What is parsed.
    pub text: String,
    /// The masks whose text is parsed by itself, the outer ones first. Each has that text, with the
    /// masks inside it applied.
    pub fragments: Vec<(Mask, String)>,
    pub others: Vec<Mask>,
}

impl Repair {
    /// Overwrites text with one character, where any token of that shape will do.
    pub fn fill(&mut self, span: Span, byte: u8) {
        self.fills.push((span, byte));
    }

    /// Makes a plain name of a word that the parser would take for a keyword.
    pub fn rename(&mut self, span: Span) {
        self.fill(span, b'x');
    }

    pub fn mask(&mut self, span: Span, stand_in: &'static str, restore: Restore) {
        // A construct that the end of the text cuts off has no proper span.
        if span.start >= span.end {
            return;
        }
        self.masks.push(Mask {
            span,
            stand_in,
            restore,
        });
    }

    pub fn blank(&mut self, span: Span, what: Blanked, into: &'static [&'static str]) {
        self.mask(span, "", Restore::Blanked { what, into });
    }

    pub fn len(&self) -> usize {
        self.fills.len() + self.masks.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn apply(&self, code: &str) -> Masked {
        let mut bytes = code.as_bytes().to_vec();
        for &(span, byte) in &self.fills {
            place_of(span, code, &mut bytes).fill(byte);
        }
        let mut masks = self.masks.clone();
        masks.sort_by_key(|mask| (mask.span.start, Reverse(mask.span.end)));
        let is_fragment = |mask: &Mask| mask.restore.context().is_some();
        let (fragments, mut others): (Vec<_>, Vec<_>) = masks.into_iter().partition(is_fragment);
        // A later round knows better how to mask a token.
        others.dedup_by(|later, earlier| {
            let is_same_token = later.span.start == earlier.span.start;
            if is_same_token {
                earlier.stand_in = later.stand_in;
                earlier.restore = later.restore;
            }
            is_same_token
        });
        let mut texts = vec![write(&others, code, &mut bytes)];
        let levels = by_level(fragments);
        for level in levels.iter().rev() {
            texts.push(write(level, code, &mut bytes));
        }
        let text = texts.pop().unwrap_or_default();
        let mut fragments = Vec::new();
        for (level, text) in levels.into_iter().zip(texts.iter().rev()) {
            let with_text = |mask: Mask| (mask, mask.span.of(text).to_owned());
            fragments.extend(level.into_iter().map(with_text));
        }
        Masked {
            text,
            fragments,
            others,
        }
    }
}

/// The outermost fragments, those in them, and so on. They must be in order. What lies deeper than a
/// few levels, or across the edge of another fragment, is left to the parser.
fn by_level(fragments: Vec<Mask>) -> Vec<Vec<Mask>> {
    const MOST_LEVELS: usize = 4;
    let mut levels: Vec<Vec<Mask>> = Vec::new();
    let mut around: Vec<Span> = Vec::new();
    for mask in fragments {
        around.retain(|outer| outer.end > mask.span.start);
        let fits = |outer: &Span| outer.contains(mask.span) && *outer != mask.span;
        if around.len() < MOST_LEVELS && around.last().is_none_or(fits) {
            levels.resize_with(levels.len().max(around.len() + 1), Vec::new);
            levels[around.len()].push(mask);
            around.push(mask.span);
        }
    }
    levels
}

/// The bytes to overwrite. There are none if the span would split a character of `code`.
fn place_of<'b>(span: Span, code: &str, bytes: &'b mut [u8]) -> &'b mut [u8] {
    match code.get(span.range()) {
        Some(_) => &mut bytes[span.range()],
        None => &mut [],
    }
}

fn write(masks: &[Mask], code: &str, bytes: &mut [u8]) -> String {
    for mask in masks {
        let padded = mask.stand_in.bytes().chain(std::iter::repeat(b' '));
        for (place, byte) in place_of(mask.span, code, bytes).iter_mut().zip(padded) {
            *place = byte;
        }
    }
    // Whole characters were replaced by ASCII, so nothing is lost.
    String::from_utf8_lossy(bytes).into_owned()
}
