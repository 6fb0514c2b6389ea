//! The trees of a whole text, from earlier work or else from the parser.

use super::error::SearchError;
use super::stats::{Stats, timed};
use crate::syntax::{Code, Parser, Syntax};

/// Earlier work on a text, which gives its concrete tree faster than a parse: an index, or the
/// previous version of an editor's buffer.
pub trait TreeCache {
    /// Returns whether it could fill the tree in.
    fn restore(&self, code: &str, syntax: &mut Syntax) -> bool;
}

pub fn load_concrete(
    parser: &mut Parser,
    syntax: &mut Syntax,
    code: &Code<'_>,
    cache: Option<&dyn TreeCache>,
    stats: &mut Stats,
) -> Result<(), SearchError> {
    if let Some(cache) = cache
        && timed(&mut stats.looking_up, || cache.restore(code, syntax))
    {
        stats.files_from_index += 1;
    } else {
        timed(&mut stats.parsing, || parser.parse_file(code, syntax))?;
        stats.files_parsed += 1;
        stats.bytes_parsed += code.len() as u64;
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
        parser.normalise(code, code, syntax, &mut |_| true);
    });
    stats.symbols += syntax.tree.symbols().len() as u64;
    if syntax.macros_too_deep {
        return Err(SearchError::MacrosTooDeep);
    }
    Ok(())
}
