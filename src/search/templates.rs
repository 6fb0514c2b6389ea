//! The template of a search's rewrite, read for each language.

use super::compiled::CompiledPatterns;
use crate::language::Language;
use crate::pattern::{Match, PatternError, Reader, Reading};
use crate::rewrite::{Request, Template};

#[derive(Debug, Default)]
pub struct Templates(Vec<(Language, Template)>);

impl Templates {
    /// Reads the template for each of these languages in which a pattern parses. It may use only
    /// what every pattern captures.
    pub fn new<'q>(
        written: &str,
        all_compiled: impl Iterator<Item = &'q CompiledPatterns>,
    ) -> Result<Self, PatternError> {
        let mut templates = Vec::new();
        for compiled in all_compiled {
            if compiled.readings.is_empty() {
                continue;
            }
            let language = compiled.language;
            let names = common_names(&compiled.readings);
            let template = Template::new(written, &names, &mut Reader::new(language), language)?;
            templates.push((language, template));
        }
        Ok(Self(templates))
    }

    /// A request to rewrite each of the matches.
    pub fn requests<'a>(
        &'a self,
        language: Language,
        matches: &'a [Match<'a>],
    ) -> Vec<Request<'a>> {
        let Some((_, template)) = self.0.iter().find(|(own, _)| *own == language) else {
            return Vec::new();
        };
        let request = |found| Request {
            found,
            template,
            texts: &[],
        };
        matches.iter().map(request).collect()
    }
}

fn common_names(readings: &[Reading]) -> Vec<&str> {
    let Some((first, others)) = readings.split_first() else {
        return Vec::new();
    };
    let mut names: Vec<_> = first.holes.iter().map(|hole| hole.name.as_str()).collect();
    names.retain(|name| !name.is_empty());
    for reading in others {
        names.retain(|name| reading.holes.iter().any(|hole| hole.name == *name));
    }
    names
}
