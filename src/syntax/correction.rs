//! From the parser's tree to the language's.
//!
//! There are three corrections, each rare. Escapes that the compiler reads before anything else are
//! translated. Syntax that the grammar lacks is masked, parsed again and restored. Operators that
//! the grammar ranks wrongly get their own operands.

use super::restore::Restorer;
use super::timeout::{self, NoTree};
use crate::language::{Concrete, Masked, Node, Repair, TreeEditor};

/// Fills in the parser's own tree of a text. It may give none for a text with errors.
pub type RawParser<'a> = &'a mut dyn FnMut(Attempt, &str, &mut Concrete) -> Result<(), NoTree>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempt {
    AsWritten,
    Masked,
}

/// Fills in the corrected tree of `code`.
pub fn parse(code: &str, concrete: &mut Concrete, raw: RawParser<'_>) -> Result<(), NoTree> {
    let Some(translation) = concrete.language().lexicon().translation(code) else {
        return parse_translated(code, concrete, raw);
    };
    parse_translated(&translation.text, concrete, raw)?;
    concrete.move_offsets(|offset| translation.original_offset(offset));
    Ok(())
}

fn parse_translated(code: &str, concrete: &mut Concrete, raw: RawParser<'_>) -> Result<(), NoTree> {
    let first = raw(Attempt::AsWritten, code, concrete);
    if first.is_err() || concrete.has_errors || misread(concrete, code).next().is_some() {
        let language = concrete.language();
        let repair = language.dialect().repair(code, language.lexicon());
        if repair.is_empty() {
            first?;
        }
        parse_repaired(code, repair, concrete, raw)?;
    }
    if concrete.has_misplaced_operand() {
        let mut editor = TreeEditor::of(concrete);
        editor.apply_precedence();
        editor.finish(concrete);
    }
    Ok(())
}

fn misread<'c>(concrete: &'c Concrete, text: &'c str) -> impl Iterator<Item = Node<'c>> {
    let dialect = concrete.language().dialect();
    let suspects = concrete.nodes().filter(|node| node.kind_info().is_suspect);
    suspects.filter(move |&node| dialect.is_misread(node, text))
}

/// The repair of one node can bring another to light, so there may be several rounds.
fn parse_repaired(
    code: &str,
    mut repair: Repair,
    concrete: &mut Concrete,
    raw: RawParser<'_>,
) -> Result<(), NoTree> {
    const MOST_ROUNDS: usize = 4;
    let dialect = concrete.language().dialect();
    for round in 1..=MOST_ROUNDS {
        let masked = repair.apply(code);
        if !repair.is_empty() {
            raw(Attempt::Masked, &masked.text, concrete)?;
        }
        let known = repair.len();
        for node in misread(concrete, &masked.text) {
            dialect.repair_node(node, &mut repair);
        }
        if repair.len() == known || round == MOST_ROUNDS {
            restore(code, &masked, concrete);
            break;
        }
    }
    Ok(())
}

fn restore(code: &str, masked: &Masked, concrete: &mut Concrete) {
    if masked.fragments.is_empty() && masked.others.is_empty() {
        return;
    }
    let language = concrete.language();
    let mut parser = None;
    let mut parse = |text: &str, scratch: &mut Concrete| {
        let parser = parser.get_or_insert_with(|| timeout::new_parser(language));
        timeout::parse_cleanly(parser, text, scratch).is_ok()
    };
    let mut editor = TreeEditor::of(concrete);
    let mut restorer = Restorer {
        editor: &mut editor,
        code,
        parse: &mut parse,
        scratch: language.empty_tree(),
    };
    concrete.has_errors |= !restorer.restore_all(masked);
    editor.finish(concrete);
}
