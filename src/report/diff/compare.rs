//! Finding the lines that edits change. Only the lines that an edit touches are compared, so the
//! work stays linear however many edits a file has.

use std::ops::Range;

use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices};

use crate::rewrite::Edit;
use crate::source::Source;

/// A region of more lines is shown as replaced whole, since comparing can take quadratic time.
const MOST_LINES_COMPARED: usize = 2000;

/// The operations that turn the `old` lines, those of `source`, into the `new` ones.
pub fn compare(source: &Source, edits: &[Edit], old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    let mut script = DiffScript::default();
    let mut old_done = 0;
    for region in edited_regions(source, edits, old.len(), new.len()) {
        script.keep(region.old.start - old_done);
        old_done = region.old.end;
        script.compare(&old[region.old], &new[region.new]);
    }
    script.keep(old.len() - old_done);
    script.operations
}

/// The lines that some neighbouring edits touch, before and after they are made.
struct EditedRegion {
    old: Range<usize>,
    new: Range<usize>,
}

/// The regions are in order, and no two touch. The counts are those of the old and the new lines.
fn edited_regions(
    source: &Source,
    edits: &[Edit],
    old_count: usize,
    new_count: usize,
) -> Vec<EditedRegion> {
    let stored = source.stored();
    let mut regions: Vec<EditedRegion> = Vec::new();
    // Where the previous edit ends: its offset, and its line in each text.
    let mut offset = 0;
    let mut old_line = 0;
    let mut new_line = 0;
    for edit in edits {
        let start = source.stored_offset(edit.span.start);
        let end = source.stored_offset(edit.span.end);
        let replacement = source.encode(&edit.text).unwrap_or_default();

        let unchanged = count_line_feeds(&stored[offset..start]);
        let old_start = old_line + unchanged;
        let new_start = new_line + unchanged;
        offset = end;
        old_line = old_start + count_line_feeds(&stored[start..end]);
        new_line = new_start + count_line_feeds(&replacement);
        let old_end = (old_line + 1).min(old_count);
        let new_end = (new_line + 1).min(new_count);

        if let Some(previous) = regions.last_mut()
            && previous.old.end >= old_start
        {
            previous.old.end = old_end;
            previous.new.end = new_end;
        } else {
            regions.push(EditedRegion {
                old: old_start..old_end,
                new: new_start.min(new_count)..new_end,
            });
        }
    }
    regions
}

fn count_line_feeds(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}

/// A list of operations in which each begins where the one before it ends.
#[derive(Default)]
struct DiffScript {
    operations: Vec<DiffOp>,
    old_index: usize,
    new_index: usize,
}

impl DiffScript {
    fn compare(&mut self, old: &[&[u8]], new: &[&[u8]]) {
        if old.len() > MOST_LINES_COMPARED {
            self.replace(old.len(), new.len());
            return;
        }
        for operation in capture_diff_slices(Algorithm::Myers, old, new) {
            let old_len = operation.old_range().len();
            if operation.tag() == DiffTag::Equal {
                self.keep(old_len);
            } else {
                self.replace(old_len, operation.new_range().len());
            }
        }
    }

    fn keep(&mut self, count: usize) {
        if let Some(DiffOp::Equal { len, .. }) = self.operations.last_mut() {
            *len += count;
        } else if count > 0 {
            self.operations.push(DiffOp::Equal {
                old_index: self.old_index,
                new_index: self.new_index,
                len: count,
            });
        }
        self.old_index += count;
        self.new_index += count;
    }

    fn replace(&mut self, old_len: usize, new_len: usize) {
        if old_len == 0 && new_len == 0 {
            return;
        }
        self.operations.push(DiffOp::Replace {
            old_index: self.old_index,
            old_len,
            new_index: self.new_index,
            new_len,
        });
        self.old_index += old_len;
        self.new_index += new_len;
    }
}
