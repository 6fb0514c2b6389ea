//! The definitions of Renc's thesis, as the oracle for near matches.

use std::collections::BTreeSet;

use super::notation::symbols;

/// A tree or a pattern, with the letters of the notation as labels.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PlainTree {
    letter: char,
    children: Vec<PlainTree>,
}

impl PlainTree {
    fn leaf(letter: char) -> Self {
        Self {
            letter,
            children: Vec::new(),
        }
    }

    pub fn read(notation: &str) -> Self {
        let mut open = vec![Self::leaf(' ')];
        for symbol in symbols(notation) {
            if symbol != '|' {
                open.push(Self::leaf(symbol));
            }
            // A hole has no bar.
            if "|+*X".contains(symbol) {
                let finished = open.pop().unwrap();
                open.last_mut().unwrap().children.push(finished);
            }
        }
        open.remove(0).children.remove(0)
    }

    /// Every subtree, in prefix order.
    pub fn subtrees(&self) -> Vec<&Self> {
        let mut all = vec![self];
        for child in &self.children {
            all.extend(child.subtrees());
        }
        all
    }

    fn size(&self) -> u32 {
        let nodes = self.subtrees().into_iter();
        nodes.filter(|node| node.letter != '*').count() as u32
    }

    /// Definitions 3.1 and 3.2: all that can be left when first or last children that are leaves
    /// are taken away, again and again.
    pub fn trimmings(&self) -> BTreeSet<Self> {
        let mut reached = BTreeSet::new();
        let mut pending = vec![self.clone()];
        while let Some(next) = pending.pop() {
            if reached.insert(next.clone()) {
                pending.extend(next.trimmed_once());
            }
        }
        reached
    }

    fn trimmed_once(&self) -> Vec<Self> {
        let mut ways = Vec::new();
        for (index, child) in self.children.iter().enumerate() {
            for trimmed in child.trimmed_once() {
                let mut copy = self.clone();
                copy.children[index] = trimmed;
                ways.push(copy);
            }
            let is_outermost = index == 0 || index + 1 == self.children.len();
            if is_outermost && child.children.is_empty() {
                let mut copy = self.clone();
                copy.children.remove(index);
                ways.push(copy);
            }
        }
        ways
    }
}

/// The least distance, over all the subtrees that the repeated hole could stand for.
pub fn distance(pattern: &PlainTree, code: &PlainTree, block: bool) -> u32 {
    let has_repeats = pattern.subtrees().iter().any(|node| node.letter == 'X');
    let mut values = BTreeSet::from([code]);
    if has_repeats {
        values.extend(code.subtrees());
    }
    let distance_with = |value| Selkow { value, block }.of_trees(pattern, code);
    values.into_iter().map(distance_with).min().unwrap()
}

/// Selkow's recursion, which is Definition 2.6.
struct Selkow<'a> {
    /// The subtree that the repeated hole stands for.
    value: &'a PlainTree,
    /// Whether first and last children are free.
    block: bool,
}

impl Selkow<'_> {
    fn of_trees(&self, pattern: &PlainTree, code: &PlainTree) -> u32 {
        match pattern.letter {
            '+' => 0,
            'X' => u32::from(code != self.value),
            letter => {
                let relabelling = u32::from(letter != code.letter);
                relabelling + self.of_children(&pattern.children, &code.children)
            }
        }
    }

    fn of_children(&self, patterns: &[PlainTree], code: &[PlainTree]) -> u32 {
        if !self.block {
            return self.of_forests(patterns, code);
        }
        let mut least = u32::MAX;
        for start in 0..=code.len() {
            for end in start..=code.len() {
                least = least.min(self.of_forests(patterns, &code[start..end]));
            }
        }
        least
    }

    fn of_forests(&self, patterns: &[PlainTree], code: &[PlainTree]) -> u32 {
        if patterns.is_empty() || code.is_empty() {
            return patterns.iter().chain(code).map(PlainTree::size).sum();
        }
        let later_patterns = &patterns[1..];
        let later_code = &code[1..];
        let paired = if patterns[0].letter == '*' {
            self.of_forests(patterns, later_code)
        } else {
            self.of_trees(&patterns[0], &code[0]) + self.of_forests(later_patterns, later_code)
        };
        let missing = patterns[0].size() + self.of_forests(later_patterns, code);
        let extra = code[0].size() + self.of_forests(patterns, later_code);
        paired.min(missing).min(extra)
    }
}
