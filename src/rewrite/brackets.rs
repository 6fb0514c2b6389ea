//! Finding the fewest brackets that keep a replacement and its operands whole.

use super::Refusal;
use super::check::Surroundings;
use super::compose::Operand;
use super::fragment::Fragment;
use super::place::Placed;
use super::rewriter::Session;
use super::template::Shape;
use crate::rewrite::is_word_character;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    Right,
    /// Whole siblings where a node was wanted. It will do if brackets are impossible.
    Passable,
    Misread,
    Faulty,
}

/// The search for brackets. A choice has a flag for each operand, and a last one for the whole.
#[derive(Clone, Copy)]
pub struct Bracketing<'a> {
    pub placed: &'a Placed,
    pub around: &'a Surroundings,
    pub is_among_tokens: bool,
    pub faults_before: Option<usize>,
}

impl Bracketing<'_> {
    /// Brackets everywhere, and then away wherever they can go. If some place takes none, the
    /// fewest that do.
    pub fn some_solution(
        &mut self,
        session: &mut Session<'_>,
        count: usize,
    ) -> Result<Option<Vec<bool>>, Refusal> {
        const TRIES: usize = 64;
        let all_but_whole = (0..count).map(|index| index + 1 < count).collect();
        let mut subsets: Vec<usize> = (1..TRIES.min(1 << count.min(16))).collect();
        subsets.sort_by_key(|subset| subset.count_ones());
        let few = subsets.into_iter().map(|subset| {
            (0..count)
                .map(|index| (count - 1 - index) < 16 && subset >> (count - 1 - index) & 1 == 1)
                .collect::<Vec<_>>()
        });
        for mut chosen in [vec![true; count], all_but_whole].into_iter().chain(few) {
            if (self.placed.shape == Shape::Unknown && chosen[count - 1])
                || self.judge(session, &chosen)? != Judgement::Right
            {
                continue;
            }
            for index in (0..count).rev() {
                chosen[index] = std::mem::take(&mut chosen[index])
                    && self.judge(session, &chosen)? != Judgement::Right;
            }
            return Ok(Some(chosen));
        }
        Ok(None)
    }

    /// The text, and where each operand and the whole are in it, with their brackets.
    pub fn write(&self, chosen: &[bool]) -> (Fragment, Vec<std::ops::Range<usize>>) {
        let Placed {
            draft,
            length,
            shape,
            ..
        } = self.placed;
        let has_terminator = *shape == Shape::Run || draft.text.text[..*length].ends_with(';');
        let whole = 0..if has_terminator {
            draft.text.text.len()
        } else {
            *length
        };
        let (mut text, mut ranges): (_, Vec<_>) = (
            draft.text.clone(),
            draft
                .operands
                .iter()
                .map(|operand| operand.range.clone())
                .chain([whole])
                .collect(),
        );
        for index in (0..ranges.len()).filter(|&index| chosen[index]) {
            let (range, is_whole) = (ranges[index].clone(), index == draft.operands.len());
            let is_statement =
                text.text[range.clone()].ends_with(';') || (is_whole && *shape == Shape::Run);
            let (opening, closing) = if is_statement {
                ("{ ", " }")
            } else {
                ("(", ")")
            };
            text.insert(range.end, closing);
            text.insert(range.start, opening);
            for (other, moved) in ranges.iter_mut().enumerate() {
                let is_around = other == index || other == draft.operands.len();
                let shift = if moved.start >= range.end {
                    opening.len() + closing.len()
                } else if is_whole {
                    opening.len()
                } else {
                    0
                };
                *moved = if is_around {
                    moved.start..moved.end + opening.len() + closing.len()
                } else {
                    moved.start + shift..moved.end + shift
                };
            }
        }
        // `not(a)` must not become `notb`.
        if self.around.before.ends_with(is_word_character)
            && text.text.starts_with(is_word_character)
        {
            text.insert(0, " ");
            ranges
                .iter_mut()
                .for_each(|range| *range = range.start + 1..range.end + 1);
        }
        if self.around.after.starts_with(is_word_character)
            && text.text.ends_with(is_word_character)
        {
            text.push(" ");
        }
        (text, ranges)
    }

    pub fn judge(
        &mut self,
        session: &mut Session<'_>,
        chosen: &[bool],
    ) -> Result<Judgement, Refusal> {
        let ((text, ranges), placed) = (self.write(chosen), self.placed);
        let old = placed.span.of(session.document.code);
        let statements =
            |session: &Session<'_>| session.checker.count("expression_statement", 0..usize::MAX);
        let statements_before = placed
            .is_in_line
            .then(|| {
                session
                    .faults(self.around, old)
                    .map(|_| statements(session))
            })
            .transpose()?;
        let faults = session.faults(self.around, &text.text)?;
        // After a carried comment, `return` and its value would be two statements.
        if statements_before.is_some_and(|before| statements(session) > before) {
            return Ok(Judgement::Faulty);
        }
        if faults > 0 {
            let known = self.faults_before.is_some();
            let before = match self.faults_before {
                Some(before) => before,
                None => *self.faults_before.insert(session.faults(self.around, old)?),
            };
            if faults > before {
                return Ok(Judgement::Faulty);
            } else if !known {
                session.faults(self.around, &text.text)?;
            }
        }
        let checker = &*session.checker;
        let in_place = |range: &std::ops::Range<usize>| {
            range.start + self.around.before.len()..range.end + self.around.before.len()
        };
        let mut judgement = Judgement::Right;
        for (index, range) in ranges.iter().enumerate().filter(|_| !self.is_among_tokens) {
            let (operand, inner) = (
                placed.draft.operands.get(index),
                range.start + usize::from(chosen[index])..range.end - usize::from(chosen[index]),
            );
            let is_called = |Operand { is_uncallable, .. }: &Operand| {
                let next = text.text[range.end..]
                    .chars()
                    .chain(self.around.after.chars())
                    .next();
                *is_uncallable && !chosen[index] && next == Some('(')
            };

            if operand
                .and_then(|operand| operand.kind)
                .is_some_and(|kind| checker.count(kind, in_place(&inner)) == 0)
            {
                return Ok(Judgement::Misread);
            }
            let is_right = match (operand, placed.shape) {
                (Some(operand), _) if is_called(operand) => false,
                (None, Shape::Run | Shape::Unknown) => {
                    checker.is_node(in_place(range))
                        || checker.is_run(in_place(range), placed.shape == Shape::Run)
                }
                _ => {
                    checker.is_node(in_place(range))
                        && (checker.is_node(in_place(&inner))
                            || checker.is_run(in_place(&inner), true))
                }
            } || (operand.is_some() && checker.is_in_tokens(in_place(range)));
            if !is_right {
                let is_passable = checker.is_run(in_place(range), false)
                    || (operand.is_none()
                        && (placed.replaces_name || placed.shape == Shape::Unknown));
                judgement = if is_passable && judgement != Judgement::Misread {
                    Judgement::Passable
                } else {
                    Judgement::Misread
                };
            }
        }
        Ok(judgement)
    }
}
