//! Patterns for near matching, and how code differs from them.

use memchr::memmem::Finder;

use super::{Guard, PatternError, Reading};
use crate::engine::approximate::{Change, Edit, Prepared, Tolerance};
use crate::language::Language;
use crate::limit::{ADVICE, NEAR_PATTERN_DEPTH};
use crate::tree::{Alphabet, Label, LinearTree, Position, Sort, Span, TermId};

/// A reading, with its tolerance.
#[derive(Debug)]
pub struct NearReading {
    pub prepared: Prepared,
    distance: u32,
    words: Vec<Word>,
}

/// A name, literal, keyword or operator of the snippet.
#[derive(Debug)]
struct Word {
    finder: Finder<'static>,
    lexicon: &'static crate::language::Lexicon,
    count: u32,
    /// Whether it may be written once, in an import, for all its uses.
    may_be_imported: bool,
}

/// One difference between code and a pattern.
#[derive(Clone, Debug)]
pub struct Difference<'q> {
    pub change: Change,
    pub cost: u32,
    /// The code. It is empty where something is missing.
    pub span: Span,
    /// The part of the snippet, unless the code is extra.
    pub stated: Span,
    /// The labels of the code and of that part, if they are kinds of inner node.
    pub kinds: [Option<&'q str>; 2],
    /// What an element of the list is called that the code is in.
    pub element: Option<&'static str>,
}

impl NearReading {
    pub fn new(
        reading: &Reading,
        language: Language,
        alphabet: &Alphabet,
        tolerance: Tolerance,
    ) -> Result<Self, PatternError> {
        let stated = reading.outline.iter().map(|stated| stated.term);
        let Some(prepared) =
            Prepared::new(&reading.pattern, stated, tolerance, separator(alphabet))
        else {
            let (snippet, help) = (
                &reading.snippet,
                format!("Replace its innermost parts with holes, or: {ADVICE}."),
            );
            return Err(PatternError::new(
                snippet,
                0..0,
                format!(
                    "the pattern nests too deeply for a near match: the limit is {NEAR_PATTERN_DEPTH} levels"
                ),
                "",
                help,
            ));
        };
        Ok(Self {
            prepared,
            distance: tolerance.distance,
            words: words(reading, language, alphabet),
        })
    }

    /// Why nothing is lost: each word that the text lacks takes an edit of its own.
    pub fn may_be_in(&self, text: &[u8]) -> bool {
        let mut lost = 0;
        self.words.iter().all(
            |word @ Word {
                 count,
                 may_be_imported,
                 ..
             }| {
                let found = word
                    .places(text)
                    .take(if *may_be_imported { 1 } else { *count as usize })
                    .count() as u32;
                lost += if *may_be_imported && found > 0 {
                    0
                } else {
                    count - found
                };
                lost <= self.distance
            },
        )
    }

    /// The same test for parts of a text, whose imports may be elsewhere. Only words at offsets that
    /// `is_code` accepts count.
    pub fn may_be_within<Code: Fn(u32) -> bool>(
        &self,
        text: &[u8],
        is_code: Code,
    ) -> impl Fn(Span) -> bool + use<Code> {
        let places = |word: &Word| {
            word.places(text)
                .map(|start| start as u32)
                .filter(|&start| is_code(start))
                .collect()
        };
        let words: Vec<(u32, Vec<u32>)> = self
            .words
            .iter()
            .filter(|word| !word.may_be_imported)
            .map(|word| (word.count, places(word)))
            .collect();
        let distance = self.distance;
        move |span| {
            let before =
                |places: &[u32], offset| places.partition_point(|&start| start < offset) as u32;
            let lost = words.iter().map(|(count, places)| {
                count.saturating_sub(before(places, span.end) - before(places, span.start))
            });
            lost.sum::<u32>() <= distance
        }
    }
}

impl Word {
    fn places(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        self.finder
            .find_iter(text)
            .filter(|&start| self.lexicon.stands_at(self.finder.needle(), text, start))
    }
}

/// The comma, where a list keeps it.
pub fn separator(alphabet: &Alphabet) -> Option<Label> {
    alphabet.find(Sort::Token, ",")
}

fn words(reading: &Reading, language: Language, alphabet: &Alphabet) -> Vec<Word> {
    const KEPT: usize = 32;
    let is_segment = |text: &str| {
        reading
            .guards
            .iter()
            .any(|guard| matches!(guard, Guard::Resolves { path, .. } if path.iter().any(|segment| segment == text)))
    };
    let is_implicit = |text: &str| {
        language
            .profile()
            .names
            .implicit
            .iter()
            .any(|package| package.split('.').any(|part| part == text))
    };
    let leaves = reading.outline.iter().filter(|stated| {
        !stated.is_hole && matches!(stated.label.sort(), Sort::Word | Sort::Token)
    });
    let mut texts: Vec<_> = leaves
        .map(|stated| alphabet.text(stated.label))
        .filter(|text| {
            !matches!(*text, "" | "," | ";")
                && !text.contains(char::is_whitespace)
                && !is_implicit(text)
        })
        .filter(|&text| language.profile().names.joiner.as_deref() != Some(text))
        .collect();
    texts.sort_by_key(|text| (std::cmp::Reverse(text.len()), *text));
    let word = |same: &[&str]| Word {
        finder: Finder::new(same[0]).into_owned(),
        lexicon: language.lexicon(),
        count: same.len() as u32,
        may_be_imported: is_segment(same[0]),
    };
    texts
        .chunk_by(|one, other| one == other)
        .take(KEPT)
        .map(word)
        .collect()
}

impl Reading {
    /// How many edits would undo all that the snippet says: one for each node, and for each repetition of a hole.
    pub fn substance(&self) -> u32 {
        let holes: Vec<_> = self
            .outline
            .iter()
            .filter_map(|stated| self.pattern[stated.term].hole())
            .collect();
        let distinct: rustc_hash::FxHashSet<_> = holes.iter().collect();
        let nodes = self
            .outline
            .iter()
            .filter(|stated| !stated.is_hole && stated.label.sort() != Sort::Text);
        (nodes.count() + holes.len() - distinct.len()) as u32
    }

    /// Refuses a distance at which nothing of the snippet need remain.
    pub fn check_distance(&self, distance: u32) -> Result<(), PatternError> {
        let help = match self.substance() {
            _ if distance == 0 => return Ok(()),
            substance if distance < substance => return Ok(()),
            0 | 1 => "Write more of the code around it, or search without --fuzzy.".to_owned(),
            substance => format!(
                "Use --fuzzy {} or less, or write more of the code.",
                substance - 1
            ),
        };
        let message = format!("with --fuzzy {distance} the pattern would match anything");
        Err(PatternError::new(
            &self.snippet,
            0..self.snippet.len(),
            message,
            "that many edits can change all of this",
            help,
        ))
    }

    /// `parents` are the tree's, and `alphabet` is the patterns'.
    pub fn difference<'q>(
        &self,
        edit: &Edit,
        language: Language,
        (tree, parents): (&LinearTree, &[Position]),
        alphabet: &'q Alphabet,
    ) -> Difference<'q> {
        let at = edit.run.start;
        let parent = if tree.is_node(at) {
            parents[at.index()]
        } else {
            tree.jump(at)
        };
        let stated = match edit.change {
            Change::Relabelled(term) | Change::Missing(term) | Change::Unequal(term) => {
                self.stated(term)
            }
            Change::Extra => None,
        };
        let kind = |label: Label| {
            Some(alphabet.text(label)).filter(|text| label.sort() == Sort::Kind && !text.is_empty())
        };
        let is_comma = |node| Some(tree.label(node)) == separator(alphabet);
        let element = tree
            .siblings(edit.run.clone())
            .find(|&node| edit.change == Change::Extra && !is_comma(node));
        let list = kind(tree.label(parent)).unwrap_or_default();
        let is_block = language.profile().pattern.is_block(list);
        Difference {
            change: edit.change,
            cost: edit.cost,
            span: element
                .map(|node| tree.span(node))
                .or(tree.span_of_run(&edit.run))
                .unwrap_or_else(|| gap(tree, parent, at)),
            stated: stated.map(|stated| stated.span).unwrap_or_default(),
            kinds: [
                kind(tree.label(at)),
                stated
                    .filter(|stated| !stated.is_hole)
                    .and_then(|stated| kind(stated.label)),
            ],
            element: ["argument", "parameter"]
                .into_iter()
                .find(|noun| list.contains(noun))
                .or((is_block && list.contains("body")).then_some("member"))
                .or(is_block.then_some("statement")),
        }
    }

    /// The node of the snippet that a term is, or is another way to write.
    fn stated(&self, term: TermId) -> Option<&super::Stated> {
        let own = |term: TermId| {
            let hole = self.pattern[term].hole();
            let is_hole = |stated: &&super::Stated| {
                hole.is_some() && self.pattern[stated.term].hole() == hole
            };
            self.outline
                .iter()
                .find(|stated| stated.term == term)
                .or_else(|| self.outline.iter().find(is_hole))
        };
        std::iter::successors(Some(term), |&term| {
            self.pattern[term].operands().first().copied()
        })
        .find_map(own)
    }
}

/// The place before the symbol `at`, among the children of `parent`.
fn gap(tree: &LinearTree, parent: Position, at: Position) -> Span {
    let (outer, previous) = (
        tree.span(parent),
        Position::at(at.index().saturating_sub(1)),
    );
    Span::empty_at(match tree.is_node(at) {
        true => tree.span(at).start,
        false if previous != parent => tree.span(tree.jump(previous)).end,
        false if tree.label(parent).sort() == Sort::Kind => {
            outer.end.saturating_sub(1).max(outer.start)
        }
        false => outer.end,
    })
}
