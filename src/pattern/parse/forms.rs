//! The forms that are worth trying for a hole, judged by the text around it.

use crate::language::Lexicon;
use crate::language::profile::{Form, Profile};
use crate::pattern::holes::WrittenHole;

/// A hole for one node that one of these follows is an operand, so a name will do for it.
const AFTER_OPERAND: [char; 6] = ['.', '?', '=', '+', '^', '!'];

/// How the holes of a draft may be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HoleSpelling {
    BareNames,
    /// A hole may also take one of the profile's forms.
    WithForms,
}

/// The forms of one hole, in the order in which to try them. The first is usually none: the bare name.
pub type HoleForms = Vec<Option<&'static Form>>;

/// By hole, the forms that its neighbours allow.
pub fn possible_forms(
    snippet: &str,
    holes: &[WrittenHole<'_>],
    spelling: HoleSpelling,
    profile: &'static Profile,
) -> Vec<HoleForms> {
    let mut all = Vec::new();
    for hole in holes {
        let mut forms = vec![hole.fixed_form];
        if spelling == HoleSpelling::WithForms && hole.fixed_form.is_none() {
            let others = forms_of(hole, snippet, holes, profile);
            forms.extend(others.into_iter().map(Some));
        }
        all.push(forms);
    }
    all
}

fn forms_of(
    hole: &WrittenHole<'_>,
    snippet: &str,
    holes: &[WrittenHole<'_>],
    profile: &'static Profile,
) -> Vec<&'static Form> {
    let lexicon = &profile.lexicon;
    let before = snippet[..hole.span.start as usize].trim_end();
    let after = snippet[hole.span.end as usize..].trim_start_matches([' ', '\t']);
    if !hole.is_many && after.starts_with(AFTER_OPERAND) {
        return Vec::new();
    }

    let previous = previous_character(before, holes, lexicon);
    let all = profile.pattern.forms.iter();
    let mut forms: Vec<_> = all.filter(|form| may_follow(form, previous)).collect();
    forms.retain(|form| {
        let keyword = form.after_keyword.as_ref();
        keyword.is_none_or(|keyword| before.ends_with(keyword))
    });

    let precedes_word = after.starts_with(|c| lexicon.is_word_character(c) || c == '@' || c == '$');
    if before.is_empty() && precedes_word {
        forms.sort_by_key(|form| !form.modifier);
    }
    forms
}

/// The last character of `before`, unless it ends another hole or may be in a comment. Those say
/// nothing of what may stand next.
fn previous_character(before: &str, holes: &[WrittenHole<'_>], lexicon: &Lexicon) -> Option<char> {
    let ends_here = |hole: &WrittenHole<'_>| hole.span.end as usize == before.len();
    let last_line = before.rsplit('\n').next().unwrap_or_default();
    let has_comment = lexicon.comment_marks().any(|mark| last_line.contains(mark));
    if has_comment || holes.iter().any(ends_here) {
        return None;
    }
    before.chars().next_back()
}

fn may_follow(form: &Form, previous: Option<char>) -> bool {
    match (&form.after, previous) {
        (Some(allowed), Some(previous)) => allowed.contains(previous),
        _ => true,
    }
}
