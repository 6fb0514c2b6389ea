//! Holes whose text a rule computed. There is no tree for such text.

use crate::language::profile::Profile;
use crate::rewrite::compose::composed::Operand;
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::template::Slot;
use crate::rewrite::text::{BracketDepth, BracketKinds, NewCode};

pub fn write_computed(writer: &mut TemplateWriter<'_>, slot: &Slot, text: &str) {
    let profile = writer.file.profile;
    let start = writer.written().len();
    let code = NewCode::of(text).reindented("", &writer.indentation());
    writer.output().append(&code);
    let is_in_list = slot.parent.is_none() || profile.pattern.is_list(slot.parent_label());
    if !slot.is_text && !is_in_list && is_operation(text, profile) {
        let operand = Operand::expression(start..start + code.len());
        writer.composed.operands.push(operand);
    }
}

/// Whether the text looks like one expression with an operator outside its brackets.
fn is_operation(text: &str, profile: &Profile) -> bool {
    let outside = outside_brackets(text);
    let rewrite = &profile.rewrite;
    let is_operator_word = |word: &str| rewrite.operator_words.iter().any(|known| known == word);
    let has_operator = outside.contains(|c| rewrite.operator_characters.contains(c))
        || outside.split(' ').any(is_operator_word);
    has_operator && !outside.contains([',', ';']) && text.ends_with(|c| ends_operand(c, profile))
}

fn outside_brackets(text: &str) -> String {
    let mut depth = BracketDepth::forward(BracketKinds::ALL);
    let mut outside = String::new();
    for (start, c) in text.char_indices() {
        if depth.pass(&text[start..start + c.len_utf8()]) == 0 {
            outside.push(c);
        }
    }
    outside
}

fn ends_operand(c: char, profile: &Profile) -> bool {
    let strings = &profile.lexicon.strings;
    let is_quote = strings.quotes.contains(c) || strings.character_quote == Some(c);
    is_quote || c == ')' || c == ']' || profile.lexicon.is_word_character(c)
}
