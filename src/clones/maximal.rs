//! Dropping the groups that a larger one holds.

use std::cmp::Reverse;

use super::group::{CloneGroup, CloneMember};

/// A member, with the index of its group.
#[derive(Clone, Copy)]
struct Membership {
    member: CloneMember,
    group: usize,
}

/// Drops each group whose members all lie inside those of one other group.
pub fn outermost(mut groups: Vec<CloneGroup>) -> Vec<CloneGroup> {
    // Only an earlier group can hold a later one, so of groups with the same places the first stays.
    let size = |group: &CloneGroup| (group.nodes, group.members.len());
    groups.sort_unstable_by(|one, other| {
        let largest_first = size(other).cmp(&size(one));
        largest_first.then_with(|| one.members.cmp(&other.members))
    });
    let is_held = which_are_held(&groups);
    let mut kept = Vec::new();
    for (group, is_held) in groups.into_iter().zip(is_held) {
        if !is_held {
            kept.push(group);
        }
    }
    kept
}

/// Sweeps over all members. A group that holds another has a member around the other's first, so
/// only the groups that are open there need to be tried.
fn which_are_held(groups: &[CloneGroup]) -> Vec<bool> {
    let mut is_held = vec![false; groups.len()];
    let mut open: Vec<Membership> = Vec::new();
    for current in memberships_in_order(groups) {
        let member = current.member;
        let group = &groups[current.group];
        open.retain(|outer| {
            outer.member.file == member.file && outer.member.span.end > member.span.start
        });
        if group.members[0] == member {
            is_held[current.group] = open
                .iter()
                .any(|outer| outer.group < current.group && holds(&groups[outer.group], group));
        }
        // A dropped group need not be tried, since its holder holds all that it does.
        if !is_held[current.group] {
            open.push(current);
        }
    }
    is_held
}

/// The members of all groups by their places, each before those inside it.
fn memberships_in_order(groups: &[CloneGroup]) -> Vec<Membership> {
    let mut all = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        for &member in &group.members {
            all.push(Membership {
                member,
                group: index,
            });
        }
    }
    all.sort_unstable_by_key(|&Membership { member, group }| {
        let longest_first = Reverse(member.span.end);
        (member.file, member.span.start, longest_first, group)
    });
    all
}

fn holds(outer: &CloneGroup, inner: &CloneGroup) -> bool {
    let mut members = inner.members.iter();
    members.all(|&member| holds_member(outer, member))
}

/// A group's members do not overlap, so only the last that begins at or before `member` can hold it.
fn holds_member(group: &CloneGroup, member: CloneMember) -> bool {
    let start = |member: &CloneMember| (member.file, member.span.start);
    let begun = group
        .members
        .partition_point(|own| start(own) <= start(&member));
    let Some(own) = group.members[..begun].last() else {
        return false;
    };
    own.file == member.file && own.span.contains(member.span)
}
