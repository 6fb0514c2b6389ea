//! The trees of a whole text, from earlier work or else from the parser.

use super::stats::timed;
use super::{SearchError, Stats};
use crate::syntax::{Parser, Syntax};

/// Earlier work on a text, from which its concrete tree comes faster than from a parse.
pub trait TreeCache {
    /// Returns whether it could fill the tree in.
    fn restore(&self, code: &str, syntax: &mut Syntax) -> bool;
}

pub fn load_concrete(
    parser: &mut Parser,
    syntax: &mut Syntax,
    code: &str,
    prior: Option<&dyn TreeCache>,
    stats: &mut Stats,
) -> Result<(), SearchError> {
    if prior.is_some_and(|prior| timed(&mut stats.looking_up, || prior.restore(code, syntax))) {
        stats.files_from_index += 1;
    } else {
        timed(&mut stats.parsing, || parser.parse(code, syntax))?;
        (stats.files_parsed, stats.bytes_parsed) = (
            stats.files_parsed + 1,
            stats.bytes_parsed + code.len() as u64,
        );
    }
    stats.files_with_errors += u64::from(syntax.concrete.has_errors);
    Ok(())
}

/// Makes the linear tree from the concrete one, with the arguments of every macro call.
pub fn linearise(
    parser: &mut Parser,
    syntax: &mut Syntax,
    code: &str,
    stats: &mut Stats,
) -> Result<(), SearchError> {
    syntax.alphabet.reset();
    timed(&mut stats.normalising, || {
        parser.normalise(code, code, syntax, &mut |_| true)
    });
    stats.symbols += syntax.tree.symbols().len() as u64;
    if syntax.macros_too_deep {
        Err(SearchError::MacrosTooDeep)
    } else {
        Ok(())
    }
}
