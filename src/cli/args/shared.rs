//! The groups of flags that several commands take.

use std::path::PathBuf;

use clap::Args;

use super::values::{FormatName, JsonStyle, engine, hole_regex, hole_type, size};
use crate::condition::Condition;
use crate::engine::Engine;
use crate::language::Language;
use crate::source::Shard;

const SPEED: &str = "Speed (the result stays the same)";

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Patterns")]
pub struct MeaningArguments {
    /// Only this language: rust, java or python
    #[arg(short, long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,
    /// Leave nothing free, tell quote styles apart, and do not look through imports
    #[arg(long)]
    pub exact: bool,
    /// Also leave free the other members of a set, details, qualifiers and depth
    #[arg(long, conflicts_with = "exact")]
    pub loose: bool,
    /// Read the pattern as this kind of node, such as keyword_argument or type
    #[arg(long = "as", value_name = "KIND")]
    pub kind: Option<String>,
}

#[derive(Clone, Debug, Args)]
#[command(
    next_help_heading = "Conditions (give any number; P is a pattern, or a role such as :loop)"
)]
pub struct ConditionArguments {
    /// Only matches inside a match of P
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    pub inside: Vec<String>,
    /// Only matches inside no match of P
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    pub not_inside: Vec<String>,
    /// Only matches that hold a match of P, at any depth
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    pub has: Vec<String>,
    /// Only matches that hold no match of P
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    pub not_has: Vec<String>,
    /// Only places that P does not match
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    pub not: Vec<String>,
    /// Only if the code of $X has the regex; with X!=REGEX, if it has not
    #[arg(long = "where", value_name = "X=REGEX", value_parser = hole_regex)]
    pub hole_regexes: Vec<Condition>,
    /// Only matches whose text has the regex
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pub text: Vec<regex::Regex>,
    /// Only if the file shows that $X has this type
    #[arg(long, value_name = "X=TYPE", value_parser = hole_type)]
    pub typed: Vec<Condition>,
}

// The flags that decide which files a search or an index takes in. A doc comment would show in the help.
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
    #[arg(
        long,
        value_name = "STYLE",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "stream",
        conflicts_with = "format"
    )]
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
    /// Name every file in which a syntax error may hide a match, not only the first five
    #[arg(long)]
    pub list_syntax_errors: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = SPEED)]
pub struct WorkArguments {
    /// The number of threads [default: one for each core]
    #[arg(
        short = 'j',
        long,
        value_name = "N",
        value_parser = clap::value_parser!(u16).range(..=1024)
    )]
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
