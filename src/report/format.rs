//! The choice of format, and the text that joins the output of files.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Excerpts of code, for people.
    Pretty,
    /// `path:line:column:text`.
    Line,
    /// One object a line.
    JsonStream,
    /// One array on one line.
    JsonCompact,
    /// One array, indented.
    JsonPretty,
    Sarif,
    /// Workflow commands of GitHub Actions.
    Github,
    /// The number of matches in each file, after its path or alone.
    Count {
        with_path: bool,
    },
    /// The path of each file that has a match.
    Paths,
    /// The reporter's template, filled in for each match.
    Template,
    Quiet,
}

impl Format {
    /// Whether it is meant to be read by a program alone, so that nobody would see a hint.
    pub fn is_for_programs(self) -> bool {
        matches!(
            self,
            Self::JsonStream
                | Self::JsonCompact
                | Self::JsonPretty
                | Self::Sarif
                | Self::Github
                | Self::Quiet
        )
    }
}

/// What goes around and between the output of files.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub opening: String,
    pub separator: &'static str,
    pub closing: &'static str,
    /// The whole output if no file has any.
    pub empty: String,
}

impl Frame {
    /// A frame with nothing before the first file or after the last.
    pub(super) fn separated_by(separator: &'static str) -> Self {
        Self {
            separator,
            ..Self::default()
        }
    }
}
