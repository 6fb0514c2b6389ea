//! The template of a search's rewrite, read for each language.

use super::compiled::CompiledPatterns;
use crate::language::Language;
use crate::pattern::{Match, PatternError, Reader};
use crate::rewrite::{NeededImport, Request, Template};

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
            if !compiled.can_answer() {
                continue;
            }
            let language = compiled.language;
            let names = compiled.captured_holes();
            let template = Template::new(written, &names, &mut Reader::new(language), language)?;
            templates.push((language, template));
        }
        Ok(Self(templates))
    }

    /// Each statement goes to the languages in which it is an import. It is an error if there is none.
    pub fn add_imports(&mut self, statements: &[String]) -> Result<(), PatternError> {
        if statements.is_empty() || self.0.is_empty() {
            return Ok(());
        }
        for (_, template) in &mut self.0 {
            template.imports = None;
        }
        for statement in statements {
            let mut errors = Vec::new();
            for (language, template) in &mut self.0 {
                match NeededImport::read(statement, *language) {
                    Ok(imports) => template.imports.get_or_insert_default().extend(imports),
                    Err(error) => errors.push(error),
                }
            }
            if errors.len() == self.0.len() {
                return Err(errors.remove(0));
            }
        }
        Ok(())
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
            edited: None,
        };
        matches.iter().map(request).collect()
    }
}
