//! `arbo completions` and `arbo man`, from the definitions of the flags.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Arguments;
use super::console::print;
use super::{Refusal, Status};

pub fn completions(shell: Shell) -> Result<Status, Refusal> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "arbo", &mut script);
    print(&script).map(|()| Status::Success)
}

/// One page, with a section for each command.
pub fn page() -> Result<Status, Refusal> {
    let (mut command, mut page) = (Arguments::command(), Vec::new());
    command.build();
    // Writing to a vector cannot fail.
    let _ = Man::new(command.clone()).render(&mut page);
    let mut page = String::from_utf8_lossy(&page).replace("arbo\\-", "").replace("(1)\n", "\n");
    for command in command.get_subcommands().filter(|command| command.get_name() != "search") {
        let (man, mut own) = (Man::new(command.clone()), Vec::new());
        let _ = man
            .render_synopsis_section(&mut own)
            .and(man.render_description_section(&mut own))
            .and(man.render_options_section(&mut own));
        page += &format!(".SH \"ARBO {}\"\n", command.get_name().to_uppercase());
        page += &String::from_utf8_lossy(&own).replace("\n.SH ", "\n.SS ");
    }
    print(page.as_bytes()).map(|()| Status::Success)
}
