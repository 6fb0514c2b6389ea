//! The imports that each home lacks.

use std::collections::BTreeMap;

use super::availability::Availability;
use super::header::insert_imports;
use super::names::FileNames;
use super::need::Need;
use crate::language::{Node, NodeId};
use crate::rewrite::edit::{Edit, Rewrite};
use crate::rewrite::refusal::{Refusal, RuledOut};
use crate::rewrite::request::Request;
use crate::rewrite::template::{ImportRank, NeededImport, NeededName, Template};
use crate::rewrite::text::OriginalFile;

#[derive(Default)]
pub struct ImportPlan<'a> {
    lacks: Vec<Lack<'a>>,
    /// The requests whose imports cannot be added.
    pub ruled_out: Vec<RuledOut>,
}

/// An import statement that some requests need, and their home lacks at least in part.
struct Lack<'a> {
    home: NodeId,
    import: &'a NeededImport,
    names: Vec<&'a NeededName>,
    requests: Vec<usize>,
}

impl<'a> ImportPlan<'a> {
    pub fn new(file: &'a OriginalFile<'a>, requests: &'a [Request<'a>]) -> Self {
        let mut plan = Self::default();
        let groups = by_template(requests);
        if groups.is_empty() {
            return plan;
        }
        let names = FileNames::new(file, requests);
        for (template, indices) in groups {
            let planned = plan.lacks.len();
            if let Err(refusal) = plan.add(&names, template, &indices) {
                plan.lacks.truncate(planned);
                for request in indices {
                    let refusal = refusal.clone();
                    plan.ruled_out.push(RuledOut { request, refusal });
                }
            }
        }
        plan
    }

    fn add(
        &mut self,
        names: &FileNames<'a>,
        template: &'a Template,
        indices: &[usize],
    ) -> Result<(), Refusal> {
        let imports = template.imports.as_ref().ok_or(Refusal::ForeignImports)?;
        let mut by_home = BTreeMap::<NodeId, Vec<usize>>::new();
        for &index in indices {
            let home = names.home_of(names.requests[index].found.span);
            by_home.entry(home.id).or_default().push(index);
        }
        for (home, requests) in by_home {
            let mut places: Vec<_> = requests
                .iter()
                .map(|&index| names.requests[index].found.span)
                .collect();
            places.sort();
            for import in imports {
                let mut lacking = Vec::new();
                for name in &import.names {
                    let need = Need {
                        name,
                        template,
                        home: names.file.concrete.node(home),
                        places: &places,
                    };
                    if names.availability(&need)? == Availability::Lacking {
                        self.check_against_planned(name, home)?;
                        lacking.push(name);
                    }
                }
                self.lacks.push(Lack {
                    home,
                    import,
                    names: lacking,
                    requests: requests.clone(),
                });
            }
        }
        Ok(())
    }

    /// Two imports of one run may want the same name for different things.
    fn check_against_planned(&self, needed: &NeededName, home: NodeId) -> Result<(), Refusal> {
        let Some(name) = needed.name.as_ref().filter(|&name| name != "_") else {
            return Ok(());
        };
        let of_home = self.lacks.iter().filter(|lack| lack.home == home);
        let mut planned = of_home.flat_map(|lack| &lack.names);
        if planned.any(|other| other.name == needed.name && other.path != needed.path) {
            return Err(Refusal::ImportsClash(name.clone()));
        }
        Ok(())
    }

    /// The edits that add what the rewritten matches need.
    pub fn edits(&self, file: &OriginalFile<'_>, rewrite: &Rewrite) -> Vec<Edit> {
        let changes_text = |&index: &usize| match &rewrite.outcomes[index] {
            Ok(edit) => edit.text != edit.span.of(file.text),
            Err(_) => false,
        };
        let mut by_place = BTreeMap::<(NodeId, ImportRank), Vec<&str>>::new();
        let mut added: Vec<(NodeId, &NeededName)> = Vec::new();
        for lack in self
            .lacks
            .iter()
            .filter(|lack| lack.requests.iter().any(changes_text))
        {
            let mut names = lack.names.clone();
            names.retain(|&name| !added.contains(&(lack.home, name)));
            added.extend(names.iter().map(|&name| (lack.home, name)));
            let statements = by_place.entry((lack.home, lack.import.rank)).or_default();
            if names.len() == lack.import.names.len() {
                statements.push(&lack.import.statement);
            } else {
                statements.extend(names.iter().map(|name| name.alone.as_str()));
            }
        }
        let mut edits = Vec::new();
        for ((home, rank), statements) in by_place {
            let home: Node<'_> = file.concrete.node(home);
            if !statements.is_empty() {
                edits.push(insert_imports(
                    file,
                    home,
                    &statements,
                    rank,
                    &rewrite.edits,
                ));
            }
        }
        edits
    }
}

/// The indices of the requests for each template that needs imports.
fn by_template<'a>(requests: &[Request<'a>]) -> Vec<(&'a Template, Vec<usize>)> {
    let mut groups: Vec<(&Template, Vec<usize>)> = Vec::new();
    for (index, request) in requests.iter().enumerate() {
        let template = request.template;
        if template.imports.as_ref().is_some_and(Vec::is_empty) {
            continue;
        }
        match groups
            .iter_mut()
            .find(|(own, _)| std::ptr::eq(*own, template))
        {
            Some((_, indices)) => indices.push(index),
            None => groups.push((template, vec![index])),
        }
    }
    groups
}
