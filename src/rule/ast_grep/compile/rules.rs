//! Whole rules: their constraints, rewriters, labels and fixes.

use std::collections::BTreeSet;

use super::objects::{ObjectCompiler, UtilitySource};
use super::transforms::compile_transforms;
use crate::language::Language;
use crate::rule::ast_grep::analysis::ProgramFacts;
use crate::rule::ast_grep::compiled_rule::{CompiledRule, HoleLabel, RuleBody, RuleFix};
use crate::rule::ast_grep::documents::{Companions, id_of};
use crate::rule::ast_grep::predicate::{Direction, HoleConstraint, Predicate, PredicateId};
use crate::rule::ast_grep::program::RuleProgram;
use crate::rule::definition::RuleDefinition;
use crate::rule::error::Result;
use crate::rule::yaml::Yaml;

/// Compiles rules for one of their languages, with that language's global utilities in scope.
pub fn compile<'r>(
    language: Language,
    definitions: impl Iterator<Item = &'r RuleDefinition>,
    companions: &Companions,
) -> Result<RuleProgram> {
    let mut compiler = ObjectCompiler::new(language);
    let mut utilities = Vec::new();
    for document in companions.utilities_for(language) {
        utilities.push(UtilitySource {
            id: id_of(document)?,
            place: document.get("id").unwrap_or(document),
            body: document,
        });
    }
    compiler.define_utilities(&utilities, compile_global_utility)?;

    let mut rules = Vec::new();
    for definition in definitions {
        let rule = compiler.with_utilities_of(&definition.document, |compiler| {
            compile_rule(compiler, definition)
        })?;
        rules.push(rule);
    }

    let readings = compiler.patterns.finish();
    let predicates = compiler.draft.predicates;
    Ok(RuleProgram {
        facts: ProgramFacts::of(&predicates, &rules, &readings),
        predicates,
        rules,
        readings,
        warnings: compiler.draft.warnings,
    })
}

fn compile_global_utility(compiler: &mut ObjectCompiler, document: &Yaml) -> Result<PredicateId> {
    compiler.with_utilities_of(document, |compiler| compile_predicate(compiler, document))
}

fn compile_rule(
    compiler: &mut ObjectCompiler,
    definition: &RuleDefinition,
) -> Result<CompiledRule> {
    let document = &definition.document;
    let mut rewriter_ids = Vec::new();
    for rewriter in document.items_of("rewriters") {
        rewriter_ids.push(rewriter.require("id")?.text()?);
    }
    let mut names = BTreeSet::new();
    let mut body = compile_body(compiler, document, &rewriter_ids, &mut names)?;
    if let Some(fix) = &mut body.fix {
        fix.template.imports = Some(compiler.patterns.imports(document.items_of("imports"))?);
    } else if let Some(imports) = document.get("imports") {
        let warning = imports.error("`imports` does nothing without a `fix`", "");
        compiler.draft.warnings.push(warning);
    }

    let mut rewriters = Vec::new();
    for rewriter in document.items_of("rewriters") {
        rewriter.require("fix")?;
        // A rewriter sees the holes of its rule, but the rule does not see the rewriter's.
        let mut inner_names = names.clone();
        let body = compiler.with_utilities_of(rewriter, |compiler| {
            compile_body(compiler, rewriter, &rewriter_ids, &mut inner_names)
        })?;
        rewriters.push(body);
    }

    for key in ["constraints", "labels"] {
        for (hole, _) in document.entries_of(key)? {
            if !names.contains(hole_name(hole)) {
                let warning = hole.unknown("hole", names.iter().map(String::as_str));
                compiler.draft.warnings.push(warning);
            }
        }
    }
    Ok(CompiledRule {
        header: definition.header.clone(),
        body,
        rewriters,
        labels: read_labels(document)?,
    })
}

/// Compiles a rule or a rewriter, and adds the names of its holes and transformations to `names`.
fn compile_body(
    compiler: &mut ObjectCompiler,
    document: &Yaml,
    rewriter_ids: &[&str],
    names: &mut BTreeSet<String>,
) -> Result<RuleBody> {
    let predicate = compile_predicate(compiler, document)?;
    names.extend(compiler.draft.predicates.holes_below(predicate));
    let transforms = compile_transforms(document.entries_of("transform")?, rewriter_ids, names)?;
    // Of several fixes to choose from, the first is used.
    let fix = match document.items_of("fix").first() {
        Some(fix) => Some(compile_fix(compiler, fix, names)?),
        None => None,
    };
    Ok(RuleBody {
        predicate,
        transforms,
        fix,
    })
}

/// A document's `rule` together with its `constraints`.
fn compile_predicate(compiler: &mut ObjectCompiler, document: &Yaml) -> Result<PredicateId> {
    let predicate = compiler.object(document.require("rule")?)?;
    let mut constraints = Vec::new();
    for (hole, object) in document.entries_of("constraints")? {
        constraints.push(HoleConstraint {
            hole: hole_name(hole).to_owned(),
            predicate: compiler.object(object)?,
        });
    }
    if constraints.is_empty() {
        return Ok(predicate);
    }
    let constrained = Predicate::Constrained(predicate, constraints);
    Ok(compiler.draft.predicates.add(constrained))
}

fn compile_fix(
    compiler: &mut ObjectCompiler,
    fix: &Yaml,
    names: &BTreeSet<String>,
) -> Result<RuleFix> {
    let written = fix.short_form("template", &["expandStart", "expandEnd", "title"])?;
    let template = compiler.patterns.template(written, names)?;
    let mut expansion = |key, direction| match fix.get(key) {
        Some(object) => compiler.relation(object, direction).map(Some),
        None => Ok(None),
    };
    Ok(RuleFix {
        written: written.text()?.to_owned(),
        template,
        expand_start: expansion("expandStart", Direction::Follows)?,
        expand_end: expansion("expandEnd", Direction::Precedes)?,
    })
}

fn read_labels(document: &Yaml) -> Result<Vec<HoleLabel>> {
    let mut labels = Vec::new();
    for (hole, label) in document.entries_of("labels")? {
        label.allow_only(&["style", "message"])?;
        labels.push(HoleLabel {
            hole: hole.as_str().to_owned(),
            is_primary: label.optional_text("style")? == Some("primary"),
            message: label.optional_string("message")?,
        });
    }
    Ok(labels)
}

fn hole_name(key: &Yaml) -> &str {
    key.as_str().trim_start_matches('$')
}
