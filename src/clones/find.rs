//! From digests to the groups that are reported.

use std::cmp::Reverse;

use super::digest::Digest;
use super::group::CloneGroup;
use super::maximal::outermost;
use super::options::CloneOptions;
use super::repeats::find_repeats;

/// The maximal groups, the largest saving first. The digests are all from one `Digester`.
pub fn find(files: &[Digest], options: CloneOptions) -> Vec<CloneGroup> {
    let mut groups = outermost(find_repeats(files, options.min_nodes));
    groups.sort_unstable_by_key(|group| {
        let largest_first = Reverse((group.saving(), group.nodes));
        (largest_first, group.members[0], group.members[1])
    });
    groups
}
