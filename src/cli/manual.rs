//! `arbo completions` and `arbo man`, from the definitions of the flags.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::{ABOUT, Arguments, EXAMPLES, HOLES};
use super::console::print;
use super::{Refusal, Status};
use crate::engine::Engine;
use crate::language::Language;

pub fn completions(shell: Shell) -> Result<Status, Refusal> {
    let (mut command, mut script) = (Arguments::command().mut_args(with_values), Vec::new());
    command = command.mut_subcommands(|inner| inner.mut_args(with_values));
    clap_complete::generate(shell, &mut command, "arbo", &mut script);
    print(&script).map(|()| Status::Success)
}

/// These flags have parsers of their own, which take more spellings than are worth offering.
fn with_values(flag: Arg) -> Arg {
    let values: Vec<_> = match flag.get_id().as_str() {
        "lang" => Language::ALL
            .iter()
            .map(|language| language.name().to_lowercase())
            .collect(),
        "engine" => Engine::ALL.iter().map(Engine::to_string).collect(),
        "fail_on" => ["error", "warning", "info", "hint", "never"]
            .map(String::from)
            .into(),
        _ => return flag,
    };
    flag.value_parser(PossibleValuesParser::new(values))
}

/// One page, with a section for each command.
pub fn page() -> Result<Status, Refusal> {
    let (command, mut title) = (Arguments::command().about(ABOUT), Vec::new());
    let man = Man::new(command.clone());
    // Writing to a vector cannot fail.
    let _ = man
        .render_title(&mut title)
        .and(man.render_name_section(&mut title));
    let examples = EXAMPLES.replace('-', "\\-").replace('\'', "\\(aq");
    let mut page = format!(
        "{}.SH DESCRIPTION\n{HOLES}\n.SH EXAMPLES\n.nf\n{}\n.fi\n",
        String::from_utf8_lossy(&title),
        examples.replace("\n  ", "\n").trim()
    );
    let shared = Command::new("every command").args(
        command
            .get_arguments()
            .filter(|flag| flag.is_global_set())
            .cloned(),
    );
    let sections = command
        .get_subcommands()
        .cloned()
        .map(|inner| (format!("arbo {}", inner.get_name()), inner));
    for (name, inner) in sections.chain([(
        "every command".to_owned(),
        shared.about("These flags go with any command"),
    )]) {
        let (man, mut text) = (
            Man::new(inner.clone().bin_name(&name).disable_help_flag(true)),
            Vec::new(),
        );
        let _ = man
            .render_description_section(&mut text)
            .and(man.render_options_section(&mut text));
        let text = String::from_utf8_lossy(&text)
            .replace(".SH DESCRIPTION\n", "")
            .replace(".SH ", ".SS ");
        let ending = inner
            .get_after_help()
            .map(|ending| format!(".PP\n{ending}\n"))
            .unwrap_or_default();
        page += &format!(".SH \"{}\"\n{text}{ending}", name.to_uppercase());
    }
    print(page.as_bytes()).map(|()| Status::Success)
}
