//! The faults against Rust's grammar.

use syn::parse::Parser;
use syn::visit::Visit;
use syn::{Block, Pat, Type};

use super::checks::Checks;
use crate::language::strict::{StrictParser, StrictReport};

pub struct StrictRust;

impl StrictParser for StrictRust {
    /// Statements outside a function are read too, since examples and scripts have them.
    fn check(&self, code: &str) -> StrictReport {
        let mut checks = Checks::default();
        let error = match syn::parse_file(code) {
            Ok(file) => {
                checks.visit_file(&file);
                return checks.report;
            }
            Err(error) => error,
        };
        match Block::parse_within.parse_str(code) {
            Ok(statements) => {
                let misuse = "a statement stands outside any function";
                checks.report.add_misuse_once(misuse.to_owned());
                for statement in &statements {
                    checks.visit_stmt(statement);
                }
            }
            Err(_) => checks.report.errors.push(error.to_string()),
        }
        checks.report
    }

    fn accepts_macro_argument(&self, code: &str) -> bool {
        // In the definition of a macro, its variables stand for code.
        let code = &code.replace('$', "_");
        Block::parse_within.parse_str(code).is_ok()
            || syn::parse_str::<Type>(code).is_ok()
            || Pat::parse_multi_with_leading_vert.parse_str(code).is_ok()
    }

    fn nests_across_commas(&self, token: &str) -> bool {
        matches!(token, "<" | "|")
    }
}
