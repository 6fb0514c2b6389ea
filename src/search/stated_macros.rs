//! The macros that patterns call. A pattern can depend on any piece of such a call's arguments.

use rustc_hash::FxHashSet;

use crate::language::labels;
use crate::pattern::Readings;
use crate::tree::Sort;

#[derive(Debug, Default)]
pub struct StatedMacros {
    names: FxHashSet<String>,
    /// Whether a name is a hole, or is qualified and so may be renamed by an import.
    may_be_any: bool,
}

impl StatedMacros {
    pub fn of(all: &Readings) -> Self {
        let mut macros = Self::default();
        let label = all.alphabet.find(Sort::Kind, labels::MACRO_ARGUMENTS);
        for reading in all.readings.iter() {
            let nodes = &reading.stated_nodes;
            for (index, arguments) in nodes.iter().enumerate() {
                if Some(arguments.label) != label {
                    continue;
                }
                // The macro's mark stands between its name and its arguments.
                match index.checked_sub(2).map(|name| &nodes[name]) {
                    Some(name) if !name.is_hole && name.depth == arguments.depth => {
                        macros
                            .names
                            .insert(all.alphabet.text(name.label).to_owned());
                    }
                    _ => macros.may_be_any = true,
                }
            }
        }
        macros
    }

    /// `name` must be in its plain spelling.
    pub fn may_include(&self, name: &str) -> bool {
        self.may_be_any || self.names.contains(name)
    }
}
