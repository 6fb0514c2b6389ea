//! Every command and flag. Help comes from here.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::engine::Engine;
use crate::language::Language;
use crate::rule::Severity;
use crate::source::{ReadOptions, Shard};

pub const ABOUT: &str = "Search Rust, Java and Python by syntax tree";
pub const HOLES: &str =
    "A pattern is code with holes: $X stands for one node, $$$XS for any number.";
pub const EXAMPLES: &str = "  arbo '$X.unwrap()' src               every unwrap below src
  arbo '$X == $X' -l python            a name used twice means equal code
  arbo -e 'dbg!($$$)' -e 'todo!()'     several patterns in one pass
  arbo 'old($X)' -r 'new($X)'          a diff; add -U to write it
  arbo 'f(a, b)' --fuzzy 1             also f(a), f(a, c) and g(a, b)
  arbo scan                            lint by built-in rules or yours
  arbo clones                          code that was copied
  arbo explain 'f($X)' a.py --line 7   why line 7 does not match";

const SEARCH_EXITS: &str = "A search exits with 0 on a match, 1 on none, and 2 on an error.";
const SPEED: &str = "Speed (the result stays the same)";

#[derive(Debug, Parser)]
#[command(name = "arbo", version, about = format!("{ABOUT}.\n{HOLES}\n\nExamples:\n{EXAMPLES}"), args_conflicts_with_subcommands = true, arg_required_else_help = true, args_override_self = true)]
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
    #[arg(long, global = true, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u8).range(1..=100), help_heading = "Limits")]
    pub raise_limits: u8,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Search for patterns (the default)
    #[command(after_help = SEARCH_EXITS)]
    Search(SearchArguments),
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
    #[arg(long, value_name = "K", help_heading = "Patterns")]
    pub fuzzy: Option<u16>,
    /// In every node, allow more children before and after those that the pattern has
    #[arg(long, help_heading = "Patterns")]
    pub block: bool,
    /// Show a diff that replaces each match; an empty template deletes
    #[arg(short, long, value_name = "TEMPLATE", allow_hyphen_values = true, conflicts_with_all = ["count", "files_with_matches"], help_heading = "Rewriting")]
    pub rewrite: Option<String>,
    /// Write the changes
    #[arg(short = 'U', long, requires = "rewrite", help_heading = "Rewriting")]
    pub update_all: bool,
    /// Ask before each change
    #[arg(short, long, requires = "rewrite", conflicts_with_all = ["update_all", "json", "format", "quiet"], help_heading = "Rewriting")]
    pub interactive: bool,
    #[command(flatten)]
    pub files: FileArguments,
    #[command(flatten)]
    pub output: OutputArguments,
    #[command(flatten)]
    pub speed: SpeedArguments,
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Patterns")]
pub struct MeaningArguments {
    /// Only this language: rust, java or python
    #[arg(short, long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,
    /// Leave nothing free, tell quote styles apart, and do not look through imports
    #[arg(long)]
    pub exact: bool,
    /// Read the pattern as this kind of node, such as keyword_argument or type
    #[arg(long = "as", value_name = "KIND")]
    pub kind: Option<String>,
}

// What a search and an index both take in.
#[derive(Clone, Copy, Debug, Args)]
pub struct ReachArguments {
    /// Include hidden files and folders
    #[arg(long)]
    pub hidden: bool,
    /// Disregard .gitignore and .ignore files
    #[arg(long)]
    pub no_ignore: bool,
    /// Follow symbolic links
    #[arg(short = 'L', long)]
    pub follow: bool,
    /// Refuse larger files; K, M and G multiply
    #[arg(long, value_name = "SIZE", default_value = "64M", value_parser = size)]
    pub max_filesize: u64,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Files")]
pub struct FileArguments {
    /// Only files that match; with a leading !, none that do
    #[arg(short, long = "glob", value_name = "GLOB")]
    pub globs: Vec<String>,
    #[command(flatten)]
    pub reach: ReachArguments,
    /// Read paths from a file, or - for standard input: one on each line, or ended by NUL
    #[arg(long, value_name = "FILE")]
    pub files_from: Option<PathBuf>,
    /// The name of standard input, which also gives its language
    #[arg(long, value_name = "PATH")]
    pub stdin_filename: Option<PathBuf>,
    /// Only the Kth of N parts of the files, from 1
    #[arg(long, value_name = "K/N")]
    pub shard: Option<Shard>,
}

impl FileArguments {
    pub fn reaching(reach: ReachArguments) -> Self {
        Self {
            globs: Vec::new(),
            reach,
            files_from: None,
            stdin_filename: None,
            shard: None,
        }
    }
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Output")]
pub struct FormatArguments {
    /// How to show results [default: pretty on a terminal, else line]
    #[arg(long, value_name = "FORMAT")]
    pub format: Option<FormatName>,
    /// JSON: one object a line, or one array
    #[arg(long, value_name = "STYLE", num_args = 0..=1, require_equals = true, default_missing_value = "stream", conflicts_with = "format")]
    pub json: Option<JsonStyle>,
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    #[command(flatten)]
    pub format: FormatArguments,
    /// Show lines after each match
    #[arg(short = 'A', long, value_name = "N", visible_alias = "after")]
    pub after_context: Option<usize>,
    /// Show lines before each match
    #[arg(short = 'B', long, value_name = "N", visible_alias = "before")]
    pub before_context: Option<usize>,
    /// Show lines before and after each match
    #[arg(short = 'C', long, value_name = "N")]
    pub context: Option<usize>,
    /// Show only the number of matches in each file
    #[arg(short, long, conflicts_with_all = ["json", "files_with_matches"])]
    pub count: bool,
    /// Show only the paths of files that match
    #[arg(long, conflicts_with = "json")]
    pub files_with_matches: bool,
    /// Show nothing; the exit code tells
    #[arg(short, long)]
    pub quiet: bool,
    /// At most this many matches in each file
    #[arg(short, long, value_name = "N")]
    pub max_count: Option<usize>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = SPEED)]
pub struct WorkArguments {
    /// The number of threads [default: one for each core]
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    pub threads: Option<u16>,
    /// Read every file from source, also if there is an index
    #[arg(long)]
    pub no_index: bool,
    /// Write counts and times to standard error
    #[arg(long)]
    pub stats: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = SPEED)]
pub struct SpeedArguments {
    #[command(flatten)]
    pub work: WorkArguments,
    /// Do not skip code that lacks the pattern's words
    #[arg(long)]
    pub no_prefilter: bool,
    /// The matching algorithm: auto, pda, subtree, forward or backward
    #[arg(long, value_name = "ENGINE", default_value = "auto", value_parser = engine)]
    pub engine: Engine,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Rules")]
pub struct RuleArguments {
    /// Only the rules in this file or folder; give any number
    #[arg(short, long = "rule", value_name = "FILE_OR_DIR")]
    pub rules: Vec<PathBuf>,
    /// Only the rules whose id matches this regex
    #[arg(long, value_name = "REGEX")]
    pub filter: Option<regex::Regex>,
    /// The configuration [default: the nearest arbo.yml, else the nearest sgconfig.yml]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

#[derive(Debug, Args)]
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
    #[arg(short, long, conflicts_with_all = ["diff", "json", "format", "quiet"], help_heading = "Fixes")]
    pub interactive: bool,
    /// Report only findings that are not in this file
    #[arg(long, value_name = "FILE", help_heading = "Adoption")]
    pub baseline: Option<PathBuf>,
    /// Record the present findings in this file, or in that of --baseline
    #[arg(long, value_name = "FILE", conflicts_with_all = ["fix", "diff", "interactive"], help_heading = "Adoption")]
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
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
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
    #[arg(long, value_name = "N", default_value = "50", value_parser = clap::value_parser!(u32).range(1..))]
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
    #[arg(long, value_name = "N", requires = "file", value_parser = clap::value_parser!(u32).range(1..))]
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
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Colour {
    Auto,
    #[value(alias = "ansi")]
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum FormatName {
    Pretty,
    Line,
    Json,
    Sarif,
    Github,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum JsonStyle {
    Stream,
    Compact,
    Pretty,
}

fn engine(text: &str) -> Result<Engine, &'static str> {
    Engine::ALL
        .into_iter()
        .find(|engine| engine.name() == text)
        .ok_or("choose from auto, pda, subtree, forward and backward")
}

fn severity(text: &str) -> Result<Severity, &'static str> {
    let name = if matches!(text, "never" | "none") {
        "off"
    } else {
        text
    };
    Severity::ALL
        .into_iter()
        .find(|severity| severity.name() == name)
        .ok_or("choose from error, warning, info, hint and never")
}

fn size(text: &str) -> Result<u64, &'static str> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = ["", "K", "M", "G"]
        .iter()
        .position(|unit| text[digits.len()..].eq_ignore_ascii_case(unit));
    let size = digits
        .parse::<u64>()
        .ok()
        .zip(unit)
        .map(|(number, unit)| number.saturating_mul(1 << (10 * unit)));
    size.map(|size| size.min(ReadOptions::GREATEST_SIZE))
        .ok_or("write a number of bytes, such as 500K or 100M")
}
