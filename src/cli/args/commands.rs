//! The operands and flags of each command.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::shared::{
    ConditionArguments, FileArguments, FormatArguments, MeaningArguments, OutputArguments,
    ReachArguments, RuleArguments, SpeedArguments, WorkArguments,
};
use super::values::severity;
use crate::language::Language;
use crate::rule::Severity;

const OTHER_OUTPUTS: [&str; 5] = ["count", "files_with_matches", "format", "json", "rewrite"];

#[derive(Debug, Args)]
pub struct SearchArguments {
    /// The pattern, unless -e or -f gives one; then files and folders, or - for standard input
    #[arg(value_name = "PATTERN | PATH")]
    pub operands: Vec<OsString>,
    /// A pattern; give any number
    #[arg(
        short = 'e',
        long = "pattern",
        visible_short_alias = 'p',
        value_name = "PATTERN",
        allow_hyphen_values = true,
        help_heading = "Patterns"
    )]
    pub patterns: Vec<String>,
    /// Read patterns from a file, one on each line
    #[arg(
        short = 'f',
        long = "file",
        value_name = "FILE",
        help_heading = "Patterns"
    )]
    pub pattern_files: Vec<PathBuf>,
    #[command(flatten)]
    pub meaning: MeaningArguments,
    /// Also find code up to K edits away, each of one name, operator or other node
    #[arg(long, value_name = "K", conflicts_with_all = ["loose", "ConditionArguments"], help_heading = "Patterns")]
    pub fuzzy: Option<u16>,
    /// In every node, allow more children before and after those that the pattern has
    #[arg(long, conflicts_with_all = ["loose", "ConditionArguments"], help_heading = "Patterns")]
    pub block: bool,
    #[command(flatten)]
    pub conditions: ConditionArguments,
    /// Show a diff that replaces each match; an empty template deletes
    #[arg(
        short,
        long,
        value_name = "TEMPLATE",
        allow_hyphen_values = true,
        conflicts_with_all = ["count", "files_with_matches"],
        help_heading = "Rewriting"
    )]
    pub rewrite: Option<String>,
    /// Add this import statement to each changed file that lacks it; give any number
    #[arg(
        long = "import",
        value_name = "STATEMENT",
        requires = "rewrite",
        help_heading = "Rewriting"
    )]
    pub imports: Vec<String>,
    /// Exit with 1 if a match is left alone
    #[arg(long, requires = "rewrite", help_heading = "Rewriting")]
    pub fail_if_left: bool,
    /// Write the changes
    #[arg(short = 'U', long, requires = "rewrite", help_heading = "Rewriting")]
    pub update_all: bool,
    /// Ask before each change
    #[arg(
        short,
        long,
        requires = "rewrite",
        conflicts_with_all = ["update_all", "json", "format", "quiet"],
        help_heading = "Rewriting"
    )]
    pub interactive: bool,
    #[command(flatten)]
    pub files: FileArguments,
    #[command(flatten)]
    pub output: OutputArguments,
    /// Show only this text for each match, with its holes filled in; $_ is the whole match
    #[arg(short, long, value_name = "TEMPLATE", allow_hyphen_values = true, conflicts_with_all = OTHER_OUTPUTS, help_heading = "Output")]
    pub only: Option<String>,
    /// Count the matches by this text, and show the commonest first
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true, conflicts_with = "only", conflicts_with_all = OTHER_OUTPUTS, help_heading = "Output")]
    pub count_by: Option<String>,
    /// Do not look for what --loose would add
    #[arg(long, help_heading = "Output")]
    pub no_hints: bool,
    #[command(flatten)]
    pub speed: SpeedArguments,
}

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("fixing").args(["fix", "diff", "interactive"]).multiple(true)))]
pub struct ScanArguments {
    /// Files and folders, or - for standard input
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub rules: RuleArguments,
    /// Only this language: rust, java or python
    #[arg(short, long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,
    /// Exit with 1 on a finding at least this severe: error, warning, info, hint or never
    #[arg(long, value_name = "SEVERITY", default_value = "error", value_parser = severity)]
    pub fail_on: Severity,
    /// Write the fixes, and report what is left
    #[arg(long, short = 'U', alias = "update-all", help_heading = "Fixes")]
    pub fix: bool,
    /// Show the fixes as a diff
    #[arg(long, conflicts_with_all = ["fix", "json", "format"], help_heading = "Fixes")]
    pub diff: bool,
    /// Ask before each fix
    #[arg(
        short,
        long,
        conflicts_with_all = ["diff", "json", "format", "quiet"],
        help_heading = "Fixes"
    )]
    pub interactive: bool,
    /// Exit with 1 if a fix cannot be made
    #[arg(long, requires = "fixing", help_heading = "Fixes")]
    pub fail_if_left: bool,
    /// Report only findings that are not in this file
    #[arg(long, value_name = "FILE", help_heading = "Adoption")]
    pub baseline: Option<PathBuf>,
    /// Record the present findings in this file, or in that of --baseline
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with_all = ["fix", "diff", "interactive"],
        help_heading = "Adoption"
    )]
    pub write_baseline: Option<Option<PathBuf>>,
    /// Only files that git says have changed since this branch left REV
    #[arg(long, value_name = "REV", help_heading = "Adoption")]
    pub changed_since: Option<String>,
    #[command(flatten)]
    pub files: FileArguments,
    #[command(flatten)]
    pub output: OutputArguments,
    #[command(flatten)]
    pub speed: SpeedArguments,
}

#[derive(Debug, Args)]
pub struct IndexArguments {
    /// The folder [default: the working directory]
    #[arg(value_name = "DIR")]
    pub folder: Option<PathBuf>,
    /// Show which index serves the folder, and how much of it is stale
    #[arg(long, conflicts_with = "remove")]
    pub status: bool,
    /// Remove the folder's index
    #[arg(long)]
    pub remove: bool,
    #[command(flatten)]
    pub reach: ReachArguments,
    /// The number of threads [default: one for each core]
    #[arg(
        short = 'j',
        long,
        value_name = "N",
        value_parser = clap::value_parser!(u16).range(..=1024)
    )]
    pub threads: Option<u16>,
}

#[derive(Debug, Args)]
pub struct ClonesArguments {
    /// Files and folders, or - for standard input
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Only this language: rust, java or python
    #[arg(short, long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,
    /// The least size of a copy. A line of code has about eight nodes
    #[arg(
        long,
        value_name = "N",
        default_value = "50",
        value_parser = clap::value_parser!(u32).range(1..)
    )]
    pub min_nodes: u32,
    /// Also find copies in which identifiers were renamed, each in the same way throughout
    #[arg(long)]
    pub renamed: bool,
    #[command(flatten)]
    pub files: FileArguments,
    #[command(flatten)]
    pub format: FormatArguments,
    #[command(flatten)]
    pub work: WorkArguments,
}

#[derive(Debug, Args)]
pub struct TestArguments {
    /// Files and folders of rules, as for --rule
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub rules: RuleArguments,
}

#[derive(Debug, Args)]
pub struct ExplainArguments {
    /// The pattern; with --tree or --notation, a file alone will do
    #[arg(allow_hyphen_values = true)]
    pub pattern: String,
    /// A file to try it on
    pub file: Option<PathBuf>,
    /// Say where and why the pattern fails to match the code on this line
    #[arg(
        long,
        value_name = "N",
        requires = "file",
        value_parser = clap::value_parser!(u32).range(1..)
    )]
    pub line: Option<u32>,
    /// Print the file's tree, with kinds and fields
    #[arg(long)]
    pub tree: bool,
    /// Print the file in prefix ranked bar notation
    #[arg(long)]
    pub notation: bool,
    /// Print only the automaton, for Graphviz
    #[arg(long, conflicts_with_all = ["tree", "notation", "line"])]
    pub dot: bool,
    #[command(flatten)]
    pub meaning: MeaningArguments,
    #[command(flatten)]
    pub conditions: ConditionArguments,
}
