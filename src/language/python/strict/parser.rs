//! The faults against Python's grammar.

use ruff_python_ast::{Mod, PythonVersion};
use ruff_python_parser::{Mode, ParseOptions, UnsupportedSyntaxErrorKind, parse_unchecked};

use super::checks::add_misuses;
use crate::language::strict::{StrictParser, StrictReport};

/// A rewrite must not make a file need a later Python than this by accident.
const OLDEST_PYTHON: PythonVersion = PythonVersion::PY311;

pub struct StrictPython;

impl StrictParser for StrictPython {
    fn check(&self, code: &str) -> StrictReport {
        let options = ParseOptions::from(Mode::Module).with_target_version(OLDEST_PYTHON);
        let parsed = parse_unchecked(code, options);
        let mut report = StrictReport::default();
        for error in parsed.errors() {
            report.errors.push(error.error.to_string());
        }
        for newer in parsed.unsupported_syntax_errors() {
            if !is_written_on_purpose(newer.kind) {
                report.add_misuse_once(newer.to_string());
            }
        }
        if let Mod::Module(module) = parsed.syntax() {
            add_misuses(&module.body, code, &mut report);
        }
        report
    }

    fn nests_across_commas(&self, token: &str) -> bool {
        matches!(token, "lambda" | "yield")
    }
}

/// Such syntax cannot come of putting older code together, so a template must have asked for it.
fn is_written_on_purpose(syntax: UnsupportedSyntaxErrorKind) -> bool {
    matches!(
        syntax,
        UnsupportedSyntaxErrorKind::LazyImportStatement
            | UnsupportedSyntaxErrorKind::TemplateStrings
            | UnsupportedSyntaxErrorKind::TypeAliasStatement
            | UnsupportedSyntaxErrorKind::TypeParamDefault
            | UnsupportedSyntaxErrorKind::TypeParameterList
    )
}
