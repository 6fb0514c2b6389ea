//! All the deletions of one file.

use rustc_hash::FxHashMap;

use super::cut::Cut;
use super::element::{DeletedElement, Survivors};
use super::validity::check_cut;
use crate::language::NodeId;
use crate::rewrite::check::LocalChecker;
use crate::rewrite::refusal::Refusal;
use crate::tree::Span;

pub struct Deletions {
    /// The outermost spans that go, in order.
    spans: Vec<Span>,
    /// What stays of each list that has been asked about.
    survivors: FxHashMap<NodeId, Survivors>,
}

impl Deletions {
    pub fn new(mut spans: Vec<Span>) -> Self {
        spans.sort();
        spans.dedup_by(|inner, outer| outer.contains(*inner));
        Self {
            spans,
            survivors: FxHashMap::default(),
        }
    }

    /// The checked edit that deletes `span`.
    pub fn delete(&mut self, checker: &mut LocalChecker<'_>, span: Span) -> Result<Cut, Refusal> {
        let file = checker.file;
        let list = file.container_of(span);
        let entry = self.survivors.entry(list.id);
        let survivors = *entry.or_insert_with(|| Survivors::of(file, list, &self.spans));
        let element = DeletedElement {
            file,
            span,
            list,
            survivors,
            all_deleted: &self.spans,
        };
        let cut = element.cut()?;
        // Whether a bare block is left empty depends on the other deletions. The cut allows for
        // them, and a parse of this one alone would not.
        if !file.is_bare_block(list) {
            check_cut(checker, span, list, &cut)?;
        }
        Ok(cut)
    }
}
