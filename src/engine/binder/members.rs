//! Finding nodes for the members of a term: children in any order, or nodes at any depth.

use super::goal::{Goal, MemberPick};
use super::search::BindingSearch;
use super::state::Decision;
use crate::tree::{Position, Term, TermId};

impl BindingSearch<'_> {
    /// The cursor stands after the children that the term's lead has taken.
    pub fn begin_picks(&mut self, term: TermId, node: Position) -> bool {
        let Term::Unordered { lead, .. } = self.pattern[term] else {
            return false;
        };
        let first = self.state.cursor.at;
        self.pick(MemberPick {
            term,
            node,
            first,
            member: lead,
            from: first,
        })
    }

    /// Gives the member the next child that no other has taken, and leaves the choice of a later
    /// one. After the last member, the children that are left are unsaid.
    pub fn pick(&mut self, pick: MemberPick) -> bool {
        let tree = self.tree;
        let Term::Unordered { terms, rest, .. } = &self.pattern[pick.term] else {
            return false;
        };
        let bar = tree.jump(pick.node);
        let decisions = &self.state.decisions;
        let is_free = |&child: &Position| !decisions.contains(&Decision::Picked(child));
        let mut free_children = tree.siblings(pick.from..bar).filter(is_free);

        let Some(&member) = terms.get(pick.member) else {
            let unsaid: Vec<_> = free_children
                .map(|child| Decision::Unsaid(*rest, child..tree.after(child)))
                .collect();
            self.state.decisions.extend(unsaid);
            self.state.cursor.at = bar;
            return true;
        };
        let Some(child) = free_children.next() else {
            return false;
        };

        let later_child = MemberPick {
            from: tree.after(child),
            ..pick
        };
        let next_member = MemberPick {
            member: pick.member + 1,
            from: pick.first,
            ..pick
        };
        self.state.or_else(child, Goal::Pick(later_child));
        self.state.decisions.push(Decision::Picked(child));
        self.state.push(Goal::Pick(next_member));
        self.state.push(Goal::Match(member));
        self.state.cursor.at = child;
        true
    }

    /// All goals are set at once, so that each seek has the same future wherever it begins.
    pub fn push_seeks(&mut self, term: TermId, members: &[TermId], bar: Position) {
        self.state.push(Goal::SkipTo(bar));
        for &member in members.iter().rev() {
            self.state.push(Goal::Match(member));
            self.state.push(Goal::Seek(term, bar));
        }
    }

    /// Moves to the next node in prefix order, and leaves the choice of the one after it.
    pub fn seek(&mut self, term: TermId, bar: Position) -> bool {
        let mut at = self.state.cursor.at;
        while at < bar && !self.tree.is_node(at) {
            at = at.next();
        }
        if self.state.is_long() {
            at = self.next_possible_member(at).unwrap_or(bar);
        }
        self.state.cursor.at = at;
        if at >= bar || !self.state.visit(term) {
            return false;
        }
        self.state.or_else(at.next(), Goal::Seek(term, bar));
        self.state.cursor.looped = true;
        true
    }

    /// Passes the nodes that lack the code of a hole that the next member needs.
    fn next_possible_member(&mut self, from: Position) -> Option<Position> {
        let Goal::Match(member) = self.state.next_goal() else {
            return Some(from);
        };
        let state = &mut *self.state;
        match state
            .skips
            .required_class(member, &state.captures, self.pattern, self.tree)
        {
            Some(class) => self.tree.next_node_with(class, from),
            None => Some(from),
        }
    }
}
