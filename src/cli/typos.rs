//! A command that was mistyped. It is a pattern too, so it is searched for all the same.

use clap::CommandFactory;

use super::args::Arguments;

/// The advice for a word that is one slip away from a command.
pub fn command_hint(word: &str) -> Option<String> {
    let program = Arguments::command();
    let mut names = program.get_subcommands().map(clap::Command::get_name);
    let name = names.find(|name| strsim::damerau_levenshtein(word, name) == 1)?;
    Some(format!(
        "`{word}` is taken for a pattern. Did you mean `arbo {name}`?"
    ))
}
