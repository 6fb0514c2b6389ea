//! Dropping the groups that a larger one holds.

use std::cmp::Reverse;

use super::{Group, Member};

/// Without each group whose members all lie inside those of one other group.
pub fn outermost(mut groups: Vec<Group>) -> Vec<Group> {
    // Of groups with the same places, the first stays.
    groups.sort_unstable_by(|one, other| {
        (other.nodes, other.members.len())
            .cmp(&(one.nodes, one.members.len()))
            .then_with(|| one.members.cmp(&other.members))
    });
    let mut members: Vec<(Member, usize)> = groups
        .iter()
        .enumerate()
        .flat_map(|(index, group)| group.members.iter().map(move |&member| (member, index)))
        .collect();
    members.sort_unstable_by_key(|&(member, index)| {
        (
            member.file,
            member.span.start,
            Reverse(member.span.end),
            index,
        )
    });
    let (mut open, mut is_held) = (Vec::<(Member, usize)>::new(), vec![false; groups.len()]);
    for (member, index) in members {
        open.retain(|(outer, _)| outer.file == member.file && outer.span.end > member.span.start);
        let is_inside = |other: usize| {
            groups[index]
                .members
                .iter()
                .all(|&member| holds(&groups[other], member))
        };
        if groups[index].members[0] == member {
            is_held[index] = open
                .iter()
                .any(|&(_, other)| other < index && is_inside(other));
        }
        // Whatever a dropped group holds, its holder does too.
        if !is_held[index] {
            open.push((member, index));
        }
    }
    groups
        .into_iter()
        .zip(is_held)
        .filter(|(_, is_held)| !is_held)
        .map(|(group, _)| group)
        .collect()
}

fn holds(group: &Group, member: Member) -> bool {
    let later = group
        .members
        .partition_point(|own| (own.file, own.span.start) <= (member.file, member.span.start));
    group.members[..later]
        .last()
        .is_some_and(|own| own.file == member.file && own.span.contains(member.span))
}
