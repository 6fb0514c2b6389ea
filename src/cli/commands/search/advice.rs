//! Saying what may have kept matches from being found.

use std::io::{self, IsTerminal};

use crate::cli::conditions::unknown_role;
use crate::cli::console::Console;
use crate::cli::tally::Counts;
use crate::cli::typos::command_hint;
use crate::condition::Condition;
use crate::pattern::PatternError;
use crate::search::{CompiledPatterns, Query};

pub fn advise(query: &Query, counts: &Counts, console: &Console) {
    let found_nothing = counts.hits == 0;
    if found_nothing || io::stderr().is_terminal() {
        for (&language, &files) in &counts.unwanted {
            console.say("note", not_searched(query.compiled(language), files));
        }
    }
    let searched = || {
        query
            .compiled_so_far()
            .filter(|compiled| compiled.can_answer())
    };
    for compiled in
        searched().filter(|compiled| counts.languages_shown.contains(&compiled.language))
    {
        for condition in unread_conditions(compiled) {
            let language = compiled.language;
            console.say(
                "note",
                format!(
                    "the pattern of {} does not parse as {language}, so it rules out nothing there",
                    condition.flag()
                ),
            );
        }
    }
    if searched().next().is_some() && searched().all(has_comment) {
        console.say(
            "note",
            "a comment in a pattern is ignored; --has :comment and --text find comments",
        );
    }
    counts.loose_note.tell(console);
    if !found_nothing {
        return;
    }
    for pattern in query.patterns() {
        if let Some(fault) = unknown_role(pattern, query.only_language()) {
            console.say(
                "hint",
                format!("{}. {}", fault.title, fault.help.unwrap_or_default()),
            );
        }
    }
    if let [only] = query.patterns()
        && let Some(hint) = command_hint(only)
    {
        console.say("hint", hint);
    }
    if query.compiled_so_far().any(has_ellipsis) {
        console.say("hint", PatternError::ELLIPSIS_HINT);
    }
    if query.compiled_so_far().any(has_dollar_name) {
        console.say("hint", PatternError::HOLE_HINT);
    }
}

fn not_searched(compiled: &CompiledPatterns, count: usize) -> String {
    let language = compiled.language;
    let files = match count {
        1 => format!("1 {language} file was"),
        _ => format!("{count} {language} files were"),
    };
    let reason = match unread_conditions(compiled).find(|condition| condition.needs_match()) {
        Some(condition) if compiled.has_main_reading() => {
            format!("the pattern of {} does not parse", condition.flag())
        }
        _ => "no pattern parses".to_owned(),
    };
    let name = language.name().to_lowercase();
    format!("{files} not searched: {reason} as {language}. `--lang {name}` shows why.")
}

fn unread_conditions(compiled: &CompiledPatterns) -> impl Iterator<Item = &Condition> {
    let conditions = compiled.question.numbered_conditions();
    let unread = conditions.filter(|&(pattern, _)| compiled.failure(pattern).is_some());
    unread.map(|(_, condition)| condition)
}

fn has_comment(compiled: &CompiledPatterns) -> bool {
    compiled.readings.iter().any(|reading| reading.has_comment)
}

fn has_ellipsis(compiled: &CompiledPatterns) -> bool {
    let mut readings = compiled.readings.iter();
    let mut failures = compiled.failures.iter();
    readings.any(|reading| reading.has_ellipsis)
        || failures.any(|(_, unread)| unread.suspects_ellipsis())
}

fn has_dollar_name(compiled: &CompiledPatterns) -> bool {
    let mut readings = compiled.readings.iter();
    readings.any(|reading| reading.has_dollar_name)
}
