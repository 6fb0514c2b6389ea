//! `arbo completions` and `arbo man`, from the definitions of the flags.

use std::io;

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::cli::args::{ABOUT, Arguments, EXAMPLES, HOLES};
use crate::cli::output::print;
use crate::cli::status::{CommandResult, Status};
use crate::engine::Engine;
use crate::language::Language;

pub fn completions(shell: Shell) -> CommandResult {
    let mut command = Arguments::command()
        .mut_args(with_values)
        .mut_subcommands(|inner| inner.mut_args(with_values));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "arbo", &mut script);
    print(script)?;
    Ok(Status::Success)
}

/// These flags have parsers of their own, which take more spellings than are worth offering.
fn with_values(flag: Arg) -> Arg {
    let lower_case_name = |language: &Language| language.name().to_lowercase();
    let values: Vec<_> = match flag.get_id().as_str() {
        "lang" => Language::ALL.iter().map(lower_case_name).collect(),
        "engine" => Engine::ALL.iter().map(Engine::to_string).collect(),
        "fail_on" => ["error", "warning", "info", "hint", "never"]
            .map(String::from)
            .into(),
        _ => return flag,
    };
    flag.value_parser(PossibleValuesParser::new(values))
}

/// One page, with a section for each command.
pub fn page() -> CommandResult {
    let program = Arguments::command().about(ABOUT);
    let mut page = introduction(&program);
    for command in program.get_subcommands() {
        page += &section(&format!("arbo {}", command.get_name()), command);
    }
    let global_flags = program.get_arguments().filter(|flag| flag.is_global_set());
    let every_command = Command::new("every command")
        .args(global_flags.cloned())
        .about("These flags go with any command");
    page += &section("every command", &every_command);
    print(page)?;
    Ok(Status::Success)
}

fn introduction(program: &Command) -> String {
    let man = Man::new(program.clone());
    let title = rendered(|text| {
        man.render_title(text)?;
        man.render_name_section(text)
    });
    let escaped = EXAMPLES.replace('-', "\\-").replace('\'', "\\(aq");
    let unindented = escaped.replace("\n  ", "\n");
    let examples = unindented.trim();
    format!("{title}.SH DESCRIPTION\n{HOLES}\n.SH EXAMPLES\n.nf\n{examples}\n.fi\n")
}

/// A command's own page, with its sections one level down.
fn section(name: &str, command: &Command) -> String {
    let man = Man::new(command.clone().bin_name(name).disable_help_flag(true));
    let own_page = rendered(|text| {
        man.render_description_section(text)?;
        man.render_options_section(text)
    });
    let body = own_page
        .replace(".SH DESCRIPTION\n", "")
        .replace(".SH ", ".SS ");
    let mut section = format!(".SH \"{}\"\n{body}", name.to_uppercase());
    if let Some(ending) = command.get_after_help() {
        section += &format!(".PP\n{ending}\n");
    }
    section
}

fn rendered(render: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut text = Vec::new();
    // Writing to a vector cannot fail.
    let _ = render(&mut text);
    String::from_utf8_lossy(&text).into_owned()
}
