//! The program, and its list of commands.

use clap::{Parser, Subcommand};

use super::commands::{
    ClonesArguments, ExplainArguments, IndexArguments, ScanArguments, SearchArguments,
    TestArguments,
};
use super::values::Colour;

pub const ABOUT: &str = "Search Rust, Java and Python by syntax tree";
pub const HOLES: &str =
    "A pattern is code with holes: $X stands for one node, $$$XS for any number.";
pub const EXAMPLES: &str = "  arbo '$X.unwrap()' src               every unwrap below src
  arbo '$X == $X' -l python            a name used twice means equal code
  arbo -e 'dbg!($$$)' -e 'todo!()'     several patterns in one pass
  arbo 'f($X)' --loose                 also a.f(b) and f(b, key=c)
  arbo 'await $X' --inside :loop       only in a loop; see Conditions
  arbo 'os.$F($$$)' --count-by '$F'    how often each is called
  arbo 'old($X)' -r 'new($X)'          a diff; add -U to write it
  arbo 'f(a, b)' --fuzzy 1             also f(a), f(a, c) and g(a, b)
  arbo scan                            lint by built-in rules or yours
  arbo clones                          code that was copied
  arbo explain 'f($X)' a.py --line 7   why line 7 does not match";

const SEARCH_EXITS: &str = "A search exits with 0 on a match, 1 on none, and 2 on an error.";

#[derive(Debug, Parser)]
#[command(
    name = "arbo",
    version,
    about = format!("{ABOUT}.\n{HOLES}\n\nExamples:\n{EXAMPLES}"),
    args_conflicts_with_subcommands = true,
    arg_required_else_help = true,
    args_override_self = true
)]
#[command(
    override_usage = "arbo [search] [OPTIONS] PATTERN [PATH...]\n       arbo [search] [OPTIONS] -e PATTERN... [PATH...]\n       arbo COMMAND ..."
)]
#[command(after_help = SEARCH_EXITS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub search: SearchArguments,
    /// When to use colour
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Output"
    )]
    pub color: Colour,
    /// Allow N times the work, depth and pattern size after which input is refused
    #[arg(
        long,
        global = true,
        value_name = "N",
        default_value = "1",
        value_parser = clap::value_parser!(u8).range(1..=100),
        help_heading = "Limits"
    )]
    pub raise_limits: u8,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Search for patterns (the default)
    #[command(after_help = SEARCH_EXITS)]
    Search(Box<SearchArguments>),
    /// Lint with rules: your own, or the built-in ones
    #[command(
        after_help = "A scan exits with 1 on a finding at the failing severity, 2 on an error, and otherwise 0."
    )]
    Scan(ScanArguments),
    /// Try rules on their examples
    Test(TestArguments),
    /// Write a configuration with one tested rule
    Init,
    /// Parse a folder once, for every later search and scan below it
    Index(IndexArguments),
    /// Find code that was copied
    #[command(
        after_help = "It exits with 0 if there are clones, 1 if there are none, and 2 on an error."
    )]
    Clones(ClonesArguments),
    /// Be a language server for an editor, on standard input and output
    Lsp {
        /// Some editors pass this. It changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Show how a pattern is read, and why it does not match
    Explain(ExplainArguments),
    /// Print a script that completes commands and flags in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, for `man -l -`
    Man,
}
