//! A profile's layouts, parsed.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::language::profile::{Profile, Shorthand, Wrapper};
use crate::language::{Language, labels};
use crate::pattern::layout::{self, LayoutItem};
use crate::tree::{Alphabet, Label, Sort};

#[derive(Debug)]
pub struct Layouts {
    pub usual: LayoutSet,
    /// What a loose reading has besides.
    pub loose: LayoutSet,
}

#[derive(Debug)]
pub struct LayoutSet {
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

        intern_loose_labels(language.profile(), alphabet);
        let loose = &language.profile().loose;
        Self {
            usual: LayoutSet::new(&profile.layouts, &profile.wrappers, alphabet),
            loose: LayoutSet::new(&loose.layouts, &loose.wrappers, alphabet),
        }
    }
}

/// The grammar has the other labels already.
fn intern_loose_labels(profile: &Profile, alphabet: &mut Alphabet) {
    alphabet.intern(Sort::Kind, &profile.names.path);
    if let Some(groups) = &profile.loose.import_groups {
        alphabet.intern(Sort::Word, &groups.itself);
    }
}

impl LayoutSet {
    fn new(
        layouts: &BTreeMap<String, String>,
        all_wrappers: &'static [Wrapper],
        alphabet: &mut Alphabet,
    ) -> Self {
        let mut nodes = FxHashMap::default();
        for (label, text) in layouts {
            let label = alphabet.intern(Sort::Kind, label);
            nodes.insert(label, layout::parse(text, alphabet));
        }
        let mut wrappers = Vec::new();
        for wrapper in all_wrappers {
            wrappers.push(WrapperLayout {
                wrapper,
                label: alphabet.intern(Sort::Kind, &wrapper.label),
                items: layout::parse(&wrapper.layout, alphabet),
            });
        }
        Self { nodes, wrappers }
    }
}
