//! The templates, and what one does to a program.
//!
//! `templates/<language>.txt` has a pattern, `⇒` and a template on each line, with `¶` for a line
//! break. Those under `[sensible]` are changes that somebody might want. Those under `[awkward]` put
//! code where it often cannot stand. They are all model-written.

use arbogrep::{Language, Query, QueryOptions, Replacement, Searcher};

use crate::programs::Program;

pub struct Migration {
    pub title: &'static str,
    pub is_sensible: bool,
    language: Language,
    query: &'static Query,
    replacement: Replacement<'static>,
}

#[derive(Default)]
pub struct Outcome {
    pub matches: usize,
    /// The place and the reason of each match that was left alone.
    pub left_alone: Vec<String>,
    pub new_text: Option<String>,
}

impl Migration {
    pub fn all(language: Language) -> Vec<Self> {
        let text = match language {
            Language::Python => include_str!("templates/python.txt"),
            Language::Java => include_str!("templates/java.txt"),
            _ => include_str!("templates/rust.txt"),
        };
        let mut all = Vec::new();
        let mut is_sensible = true;
        for line in text.lines().filter(|line| !line.is_empty()) {
            match line {
                "[sensible]" => is_sensible = true,
                "[awkward]" => is_sensible = false,
                _ => all.push(Self::new(line, is_sensible, language)),
            }
        }
        all
    }

    fn new(title: &'static str, is_sensible: bool, language: Language) -> Self {
        let line = title.replace('¶', "\n");
        let (pattern, template) = line.split_once('⇒').expect("each line has an arrow");
        let mut options = QueryOptions::default();
        options.language = Some(language);
        let query = Query::new([pattern.trim()], options);
        let query = Box::leak(Box::new(
            query.unwrap_or_else(|error| panic!("{title}: {error}")),
        ));
        let replacement = Replacement::new(query, template.trim());
        Self {
            title,
            is_sensible,
            language,
            replacement: replacement.unwrap_or_else(|error| panic!("{title}: {error}")),
            query,
        }
    }

    pub fn apply(&self, program: &Program) -> Outcome {
        let text = &program.text;
        let matches = Searcher::new(self.query).search(self.language, text);
        let matches = matches.expect("the program can be searched").len();
        if matches == 0 {
            return Outcome::default();
        }
        let rewritten = self.replacement.apply(self.language, text);
        let rewritten = rewritten.expect("the program can be searched");
        let mut left_alone = Vec::new();
        for left in rewritten.left_alone() {
            let line = text[..left.range().start].matches('\n').count() + 1;
            left_alone.push(format!("{}:{line}: {}", program.name, left.reason()));
        }
        Outcome {
            matches,
            left_alone,
            new_text: (rewritten.text() != text).then(|| rewritten.text().to_owned()),
        }
    }
}
