//! Whether a name is imported already, free to be imported, or taken.

use rustc_hash::FxHashSet;

use super::names::{FileNames, PresentImport};
use super::need::Need;
use super::rivals::Presence;
use crate::language::{Import, ImportEffect};
use crate::rewrite::refusal::Refusal;
use crate::tree::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    Imported,
    Lacking,
}

impl<'a> FileNames<'a> {
    /// It is an error if the name means something else at one of the places, or would take on
    /// another meaning elsewhere.
    pub fn availability(&self, need: &Need<'_>) -> Result<Availability, Refusal> {
        let givers = self.imports_that_give(need);
        let is_imported = self.is_imported_otherwise(need)? || self.serve_all(&givers, need)?;
        let presence = if givers.iter().any(|giver| giver.import.name.is_some()) {
            Presence::ByName
        } else if is_imported || !givers.is_empty() {
            Presence::Indirect
        } else {
            Presence::None
        };
        if let Some(name) = need.name.name.as_deref().filter(|&name| name != "_") {
            let rival = self.rival_import(need, name);
            if let Some(rival) = rival.or_else(|| self.rival_meaning(need, name, presence)) {
                return Err(Refusal::NameTaken(rival, name.to_owned()));
            }
        }
        if is_imported {
            return Ok(Availability::Imported);
        }
        Ok(Availability::Lacking)
    }

    /// Whether at each of the places one of the imports holds.
    fn serve_all(&self, givers: &[&PresentImport<'_>], need: &Need<'_>) -> Result<bool, Refusal> {
        let file = self.file;
        let name = need.name.name.as_deref().unwrap_or("*");
        let mut unserved: FxHashSet<_> = need.places.iter().collect();
        let mut doubts = Vec::new();
        // A later import of a scope adds nothing to one that holds there.
        let mut settled_scopes = FxHashSet::default();
        for giver in givers {
            if settled_scopes.contains(&giver.scope) || self.may_be_ambiguous(giver, need) {
                continue;
            }
            for place in need.places_in(giver.scope) {
                let mut tokens = file.tokens_in(*place).iter();
                match file
                    .dialect
                    .import_effect_at(giver.statement, *place, file.code)
                {
                    ImportEffect::Absent => continue,
                    ImportEffect::Unsure if !tokens.any(|token| token.of(file.code) == name) => {
                        doubts.push((place, giver.statement.span()));
                        continue;
                    }
                    // Code that uses the name already is no worse off than before.
                    ImportEffect::Unsure => {}
                    ImportEffect::Holds => {
                        settled_scopes.insert(giver.scope);
                    }
                }
                unserved.remove(place);
            }
        }
        match doubts
            .into_iter()
            .find(|(place, _)| unserved.contains(place))
        {
            Some((_, statement)) => Err(Refusal::ImportedUnsurely(statement, name.to_owned())),
            None => Ok(unserved.is_empty()),
        }
    }

    /// Whether the name comes from a wildcard, and another wildcard may have it too.
    fn may_be_ambiguous(&self, giver: &PresentImport<'_>, need: &Need<'_>) -> bool {
        let preamble = &self.file.profile.rewrite.imports.preamble;
        let is_wildcard =
            |one: &PresentImport<'_>| one.import.name.is_none() && !preamble.select(one.statement);
        let mut others = self.imports_of(need.home).iter();
        need.name.name.is_some()
            && is_wildcard(giver)
            && others.any(|other| is_wildcard(other) && other.import.path != giver.import.path)
    }

    fn imports_that_give(&self, need: &Need<'_>) -> Vec<&PresentImport<'a>> {
        let imports = self.imports_of(need.home).iter();
        imports.filter(|one| self.gives(one, need)).collect()
    }

    /// Where paths are relative to a module, one may begin with a name that another import gives, or
    /// with the module around the home.
    fn gives(&self, one: &PresentImport<'_>, need: &Need<'_>) -> bool {
        if need.name.is_given_by(&one.import) {
            return true;
        }
        let Some(outer) = self.file.profile.rewrite.imports.outer_module.as_deref() else {
            return false;
        };
        let Some(name) = one.import.name else {
            return one.import.path == [outer] && self.is_in_outer_module(need);
        };
        if need.name.name.as_deref() != Some(name) {
            return false;
        }
        if one.import.path == [outer, name] {
            return self.is_in_outer_module(need);
        }
        self.file
            .imports
            .resolves_whole(name, one.statement.span(), &need.name.path)
    }

    fn is_in_outer_module(&self, need: &Need<'_>) -> bool {
        let Some(module) = need.home.parent() else {
            return false;
        };
        let outer = self.home_of(module.span());
        let mut imports = self.imports_of(outer).iter();
        imports.any(|one| one.scope == outer.span() && need.name.is_given_by(&one.import))
    }

    /// Whether every file has the name, or the rewrite itself writes it into an import.
    fn is_imported_otherwise(&self, need: &Need<'_>) -> Result<bool, Refusal> {
        for (statement, written) in &self.written_imports {
            if let Some(name) = &need.name.name
                && written.name == need.name.name
                && self.home_of(*statement).id == need.home.id
            {
                if written.path != need.name.path {
                    return Err(Refusal::ImportsClash(name.clone()));
                }
                return Ok(true);
            }
        }
        let mut packages = self.file.profile.names.implicit.iter();
        Ok(packages.any(|package| {
            need.name
                .is_given_by(&Import::package(package.split('.').collect()))
        }))
    }

    fn rival_import(&self, need: &Need<'_>, name: &str) -> Option<Span> {
        let mut imports = self.imports_of(need.home).iter();
        let rival = imports.find(|one| {
            one.import.name == Some(name)
                && one.import.path != need.name.path
                && !need.places_in(one.scope).is_empty()
                && !self.gives(one, need)
        })?;
        Some(rival.statement.span())
    }
}
