//! How a pattern is read in one language.

use super::indent::indent;
use crate::language::Language;
use crate::pattern::{Freedom, Guard, Part, PatternError, Reading};
use crate::report::text::printable;
use crate::search::CompiledPatterns;
use crate::tree::{Alphabet, Term, TreePattern};

/// A reading's tree is indented by this many levels, to set it off from the lines about it.
const ROOT_DEPTH: usize = 2;

pub fn no_reading(language: Language, error: &PatternError) -> String {
    let offset = error.range.start;
    let reason = &error.label;
    format!("{language}: no reading. At byte {offset}, {reason}.\n\n")
}

/// The readings of the main pattern. `is_loose` says whether its loose ones count.
pub fn readings(compiled: &CompiledPatterns, is_loose: bool) -> String {
    let language = compiled.language;
    if let Some(selection) = compiled.question.selection(0) {
        return format!("{language}: {selection}\n\n");
    }
    let owned = compiled.readings.iter().zip(&compiled.owners);
    let main: Vec<_> = owned
        .filter(|&(reading, &owner)| owner == 0 && (is_loose || !reading.is_loose))
        .collect();
    let mut text = String::new();
    for (index, (reading, _)) in main.iter().enumerate() {
        text += &format!("{language}, reading {} of {}: ", index + 1, main.len());
        text += &heading(reading);
        text += &outline(reading, &compiled.alphabet, &reading.snippet);
        text += &list("free", &free_parts(reading, &compiled.alphabet));
        text += &list("also through imports", &imported_names(reading));
        text += &required_text(reading);
    }
    let engine = compiled.engine();
    let states = compiled.automaton.state_count();
    text += &format!("  engine: {engine}; the automaton has {states} states\n\n");
    text
}

fn heading(reading: &Reading) -> String {
    let mut heading = format!("{} ({})", reading.kind, reading.context);
    if reading.pattern.run().is_some() {
        heading.push_str(", a run of siblings");
    }
    if reading.is_loose {
        heading.push_str(", loose");
    }
    heading + "\n"
}

/// The nodes that the pattern states, one on each line.
fn outline(reading: &Reading, alphabet: &Alphabet, pattern: &str) -> String {
    let mut text = String::new();
    for stated in &reading.stated_nodes {
        let label = if stated.is_hole {
            stated.span.of(pattern).to_owned()
        } else {
            alphabet.display(stated.label)
        };
        text += &indent(ROOT_DEPTH + stated.depth);
        text += &printable(&label);
        text.push('\n');
    }
    text
}

/// A line that lists the items, or nothing if there are none.
fn list(name: &str, items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    format!("  {name}: {}\n", printable(&items.join(", ")))
}

fn required_text(reading: &Reading) -> String {
    let clauses = &reading.requirement.clauses;
    if clauses.is_empty() {
        return "  required text: none, so every file is parsed\n".to_owned();
    }
    let clauses: Vec<_> = clauses.iter().map(ToString::to_string).collect();
    list("required text", &clauses)
}

/// The names of what matching code may have though the pattern does not state it, each once.
fn free_parts(reading: &Reading, alphabet: &Alphabet) -> Vec<String> {
    let pattern = &reading.pattern;
    let mut names = Vec::new();
    for term in pattern.terms() {
        let name = match term {
            Term::Unordered { label, .. } => format!("more {}", alphabet.display(*label)),
            Term::Unsaid(part, inner) => match &reading.parts[part.0] {
                part if part.takes.is_imported() => continue,
                Part {
                    freedom: Some(Freedom::Member(_)),
                    owner,
                    ..
                } => format!("more {owner}"),
                Part {
                    freedom: Some(Freedom::Order),
                    ..
                } => "order".to_owned(),
                Part {
                    freedom: Some(Freedom::Qualifier),
                    ..
                } => "qualifiers".to_owned(),
                Part {
                    freedom: Some(Freedom::Depth | Freedom::Braces),
                    ..
                } => "depth".to_owned(),
                Part {
                    freedom:
                        Some(Freedom::Destructuring | Freedom::LateDimensions | Freedom::Wildcard),
                    ..
                } => continue,
                _ => name_of_unsaid(&pattern[*inner], pattern, alphabet),
            },
            _ => continue,
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// Code that is left unsaid is named after the node that it begins with.
fn name_of_unsaid(unsaid: &Term, pattern: &TreePattern, alphabet: &Alphabet) -> String {
    let mut first = unsaid;
    while let Term::Sequence(terms) | Term::Choice(terms) = first
        && let Some(&inner) = terms.first()
    {
        first = &pattern[inner];
    }
    let Term::Node { label, .. } = first else {
        return "any node".to_owned();
    };
    let name = alphabet.display(*label);
    if label.is_token() && unsaid.operands().len() > 1 {
        format!("{name} …")
    } else {
        name
    }
}

fn imported_names(reading: &Reading) -> Vec<String> {
    let mut names = Vec::new();
    for guard in &reading.guards {
        if let Guard::Resolves { path, .. } = guard {
            names.push(path.join("."));
        }
    }
    names
}
