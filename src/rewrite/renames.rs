//! Following a renamed variable into the strings that name it, as `"{count}"` does in Rust.
//!
//! Such a name is no node, so no pattern matches it. It is renamed if every other occurrence in its
//! function is, or in the file if the function has none.

use rustc_hash::FxHashMap;

use super::edit::{Edit, Rewrite};
use super::refusal::{Refusal, RuledOut};
use super::request::Request;
use super::text::OriginalFile;
use crate::language::{Braces, Node, Role};
use crate::tree::Span;

/// What has become of all the occurrences of a name in some code.
#[derive(Clone, Copy)]
enum Fate<'a> {
    Absent,
    Renamed(&'a str),
    Mixed,
}

struct Renames<'a> {
    file: &'a OriginalFile<'a>,
    /// The new text of each match that is one token.
    rewritten: FxHashMap<Span, &'a str>,
    fates: FxHashMap<(Span, &'a str), Fate<'a>>,
}

/// The edits for the strings. Where it is not known whether a string names a variable, the requests
/// that rename it are ruled out.
pub fn rename_in_strings(
    file: &OriginalFile<'_>,
    requests: &[Request<'_>],
    rewrite: &Rewrite,
) -> (Vec<Edit>, Vec<RuledOut>) {
    let mut renames = Renames {
        file,
        rewritten: FxHashMap::default(),
        fates: FxHashMap::default(),
    };
    let mut requests_by_name = FxHashMap::<&str, Vec<usize>>::default();
    for (index, request) in requests.iter().enumerate() {
        let span = request.found.span;
        if let Ok(edit) = &rewrite.outcomes[index]
            && file.tokens_in(span).len() == 1
        {
            renames.rewritten.insert(span, &edit.text);
            requests_by_name
                .entry(span.of(file.code))
                .or_default()
                .push(index);
        }
    }
    let mut edits = Vec::new();
    let mut ruled_out = Vec::new();
    if requests_by_name.is_empty() {
        return (edits, ruled_out);
    }
    for string in file
        .concrete
        .root()
        .subtree()
        .filter(|node| node.is_string())
    {
        for span in file.dialect.names_in_string(string, file.code) {
            let name = span.of(file.code);
            if !requests_by_name.contains_key(name) {
                continue;
            }
            let text = match renames.fate_around(string, name) {
                Fate::Renamed(new) if new != name => new.to_owned(),
                _ => continue,
            };
            if file.dialect.braces_in(string, file.code) == Braces::Fields {
                edits.push(Edit { span, text });
                continue;
            }
            for request in requests_by_name.remove(name).unwrap_or_default() {
                let refusal = Refusal::MayNameVariable(string.span());
                ruled_out.push(RuledOut { request, refusal });
            }
        }
    }
    (edits, ruled_out)
}

impl<'a> Renames<'a> {
    fn fate_around(&mut self, string: Node<'_>, name: &'a str) -> Fate<'a> {
        let root = self.file.concrete.root();
        let blocks = string
            .ancestors()
            .filter(|outer| outer.has_role(Role::BlockWithValue));
        let function = blocks.last().and_then(Node::parent).unwrap_or(root);
        match self.fate_in(function.span(), name) {
            Fate::Absent => self.fate_in(root.span(), name),
            fate => fate,
        }
    }

    fn fate_in(&mut self, code: Span, name: &'a str) -> Fate<'a> {
        if let Some(&known) = self.fates.get(&(code, name)) {
            return known;
        }
        let mut fate = Fate::Absent;
        for &token in self.file.tokens_in(code) {
            if token.of(self.file.code) != name || self.is_field(token) {
                continue;
            }
            fate = match (fate, self.new_name(token)) {
                (Fate::Absent, Some(new)) => Fate::Renamed(new),
                (Fate::Renamed(earlier), Some(new)) if earlier == new => fate,
                _ => Fate::Mixed,
            };
        }
        self.fates.insert((code, name), fate);
        fate
    }

    fn is_field(&self, token: Span) -> bool {
        let innermost = self.file.concrete.around(token).pop();
        innermost.is_some_and(|node| {
            self.file.profile.rewrite.field_names.select(node) || node.is_member()
        })
    }

    /// A shorthand that has been spelt out ends in the new name.
    fn new_name(&self, token: Span) -> Option<&'a str> {
        let text = *self.rewritten.get(&token)?;
        let innermost = self.file.concrete.around(token).pop()?;
        let name = match self.file.dialect.shorthand_around(innermost) {
            Some(_) => text.rsplit(' ').next()?,
            None => text,
        };
        let raw_prefix = self.file.lexicon.names.raw_prefix.as_deref();
        let name = raw_prefix
            .and_then(|prefix| name.strip_prefix(prefix))
            .unwrap_or(name);
        let is_name = self.file.lexicon.is_word(name);
        (is_name && name.starts_with(|c: char| !c.is_ascii_digit())).then_some(name)
    }
}
