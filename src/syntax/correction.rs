//! Letting the dialect correct what the parser is known to get wrong.

use super::timeout::NoTree;
use crate::language::Concrete;

/// `concrete` is the parser's tree of `code`. `parse` fills it in again from a masked text, if the
/// dialect asks for that.
pub fn correct(
    code: &str,
    concrete: &mut Concrete,
    parse: impl FnOnce(&str, &mut Concrete) -> Result<(), NoTree>,
) -> Result<(), NoTree> {
    let dialect = concrete.language().dialect();
    if let Some(masked) = dialect.mask_misread(code, concrete) {
        parse(&masked, concrete)?;
        concrete.unmask_tokens(code, &masked);
    }
    dialect.mend(concrete);
    Ok(())
}
