//! A profile's layouts, parsed.

use rustc_hash::FxHashMap;

use crate::language::profile::{Shorthand, Wrapper};
use crate::language::{Language, labels};
use crate::pattern::layout::{self, LayoutItem};
use crate::tree::{Alphabet, Label, Sort};

#[derive(Debug)]
pub struct Layouts {
    /// By the label of a node, the layout of its children.
    pub nodes: FxHashMap<Label, Vec<LayoutItem>>,
    pub wrappers: Vec<WrapperLayout>,
}

#[derive(Debug)]
pub struct WrapperLayout {
    pub wrapper: &'static Wrapper,
    pub label: Label,
    pub items: Vec<LayoutItem>,
}

impl Layouts {
    /// Also gives the alphabet every label that lowering may add to a pattern.
    pub fn new(language: Language, alphabet: &mut Alphabet) -> Self {
        let profile = &language.profile().pattern;
        let blocks = profile.blocks.iter();
        let lookalikes = profile.lookalikes.iter().flatten();
        let prefixed_strings = language.lexicon().strings.prefixes.values();
        for label in blocks.chain(lookalikes).chain(prefixed_strings) {
            alphabet.intern(Sort::Kind, label);
        }
        alphabet.intern(Sort::Kind, labels::STRING);
        for label in profile
            .operator_holes
            .iter()
            .flat_map(|holes| &holes.labels)
        {
            alphabet.intern(Sort::Kind, label);
        }
        if let Some(Shorthand { short, long, list }) = &profile.shorthand {
            for label in [short, long, list] {
                alphabet.intern(Sort::Kind, label);
            }
        }

        let mut nodes = FxHashMap::default();
        for (label, text) in &profile.layouts {
            let label = alphabet.intern(Sort::Kind, label);
            nodes.insert(label, layout::parse(text, alphabet));
        }
        let mut wrappers = Vec::new();
        for wrapper in &profile.wrappers {
            wrappers.push(WrapperLayout {
                wrapper,
                label: alphabet.intern(Sort::Kind, &wrapper.label),
                items: layout::parse(&wrapper.layout, alphabet),
            });
        }
        Self { nodes, wrappers }
    }
}
