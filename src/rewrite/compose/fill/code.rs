//! Holes that stand for captured code, which keeps its layout and its comments.

use super::comments::MovedCapture;
use super::hanging::{HangingLayout, continue_list};
use super::operands::OperandMaker;
use super::tuples::needs_comma;
use crate::language::{Node, Role};
use crate::pattern::Capture;
use crate::rewrite::compose::comments::AttachedComments;
use crate::rewrite::compose::composed::Operand;
use crate::rewrite::compose::writer::TemplateWriter;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::template::Slot;
use crate::rewrite::text::{BLANK, NewCode, brackets_around, holding};
use crate::tree::Span;

/// What stands between code and a remark that is written anew.
const SPACE_BEFORE_REMARK: &str = "  ";

pub struct CapturedCode<'a> {
    pub capture: &'a Capture<'a>,
    pub span: Span,
    /// The text of `span`, with the changes inside it made.
    pub code: NewCode,
    pub comments: AttachedComments,
    /// Whether a line comment goes with any capture of the match.
    pub match_has_line_comments: bool,
}

pub fn write_code(
    writer: &mut TemplateWriter<'_>,
    slot: &Slot,
    mut captured: CapturedCode<'_>,
) -> Result<(), Refusal> {
    let file = writer.file;
    let node = file.node_at(captured.span);
    let parent = slot.parent_label();
    let shares_parentheses = slot.siblings().len() == 1
        && node.is_some_and(|node| file.dialect.shares_parentheses(node, parent));
    let code = &mut captured.code;
    if shares_parentheses && code.text.starts_with('(') && code.text.ends_with(')') {
        *code = code.slice(1..code.len() - 1);
    }
    let filler = CodeFiller {
        writer,
        slot,
        captured,
        node,
        is_in_block: file.profile.pattern.is_block(parent),
        shares_parentheses,
    };
    if filler.must_join_lines() {
        return filler.write_on_one_line();
    }
    filler.write();
    Ok(())
}

struct CodeFiller<'f, 'a> {
    writer: &'f mut TemplateWriter<'a>,
    slot: &'f Slot,
    captured: CapturedCode<'f>,
    /// The captured node, unless the capture is several.
    node: Option<Node<'a>>,
    /// Whether the slot's parent in the template is a block.
    is_in_block: bool,
    /// Whether the parentheses of the slot's parent serve as the node's own.
    shares_parentheses: bool,
}

/// Parentheses that are added so that a list can keep its line breaks.
struct AddedParentheses<'a> {
    /// The indentation of the line that opens them.
    indentation: String,
    layout: Option<HangingLayout<'a>>,
}

/// The steps of writing.
impl<'a> CodeFiller<'_, 'a> {
    fn write(mut self) {
        let layout = self.hanging_layout();
        let elements = self.captured.capture.nodes.len();
        let hangs = layout.is_some_and(|layout| layout.hang(self.writer, self.slot, elements));
        let parentheses = self.open_parentheses(layout);
        let block_indentation = if hangs { None } else { self.spread_block() };
        let moved = MovedCapture {
            span: self.captured.span,
            old_indentation: self.writer.file.indentation_at(self.captured.span.start),
            new_indentation: self.writer.indentation(),
            spreads_block: block_indentation.is_some(),
        };
        let operand = self.write_with_leading_comment(&moved);
        if let Some(parentheses) = parentheses {
            let took_comment = self.close_parentheses(&parentheses);
            if took_comment {
                return;
            }
        }
        self.write_trailing_comment(&moved, operand);
        let writer = self.writer;
        if let Some(indentation) = block_indentation
            && writer.next_code().starts_with('}')
            && !writer.line_break_is_next()
        {
            writer.output().push_line_break(&indentation);
            writer.skip_space();
        } else if hangs {
            continue_list(writer, &moved.new_indentation);
        }
    }

    /// Writes the elements one after another. Each that has several lines may get parentheses.
    fn write_on_one_line(self) -> Result<(), Refusal> {
        let writer = self.writer;
        let file = writer.file;
        let mut elements = self.captured.capture.nodes.clone();
        let attached = self.captured.comments;
        let between = file.comments_in(self.captured.span).iter().copied();
        let mut loose = between.filter(|&comment| holding(&elements, comment).is_none());
        let trailing = attached.after.map(|comment| comment.span);
        if let Some(comment) = attached.before.or(loose.next()).or(trailing) {
            return Err(Refusal::DropsComment(comment));
        }
        elements.retain(|&element| !writer.is_deleted(element));
        for (index, &element) in elements.iter().enumerate() {
            if index > 0 {
                writer.push(", ");
            }
            let start = writer.written().len();
            let old_indentation = file.indentation_at(element.start);
            let mut new_indentation = writer.indentation();
            if file.begins_line(element.start) {
                new_indentation += file.indentation_unit;
            }
            let code = writer
                .render(element)
                .reindented(old_indentation, &new_indentation);
            writer.output().append(&code);
            let operand = Operand::expression(start..start + code.len());
            writer.composed.operands.push(operand);
        }
        Ok(())
    }

    /// The layout of the list that the capture hung in, if that is worth keeping.
    fn hanging_layout(&self) -> Option<HangingLayout<'a>> {
        let file = self.writer.file;
        let captured = &self.captured;
        let mut comma_lists = file.profile.pattern.comma_lists.iter();
        let is_in_list =
            !self.is_in_block || comma_lists.any(|list| list == self.slot.parent_label());
        let wants_lines = captured.capture.is_many
            || captured.match_has_line_comments
            || captured.code.is_multiline();
        if !is_in_list || !wants_lines || self.shares_parentheses {
            return None;
        }
        HangingLayout::of(file, self.writer.request.found.span, captured.span)
    }

    fn open_parentheses(
        &mut self,
        layout: Option<HangingLayout<'a>>,
    ) -> Option<AddedParentheses<'a>> {
        if !self.needs_parentheses_for_lines() {
            return None;
        }
        let indentation = self.writer.indentation();
        self.writer.push("(");
        if let Some(layout) = layout {
            self.writer.output().push_line_break(&indentation);
            self.writer.push(layout.step);
        }
        Some(AddedParentheses {
            indentation,
            layout,
        })
    }

    /// Returns whether the capture's trailing comment has been written inside the parentheses.
    fn close_parentheses(&mut self, parentheses: &AddedParentheses<'_>) -> bool {
        let writer = &mut *self.writer;
        let Some(layout) = parentheses.layout.filter(|layout| layout.closer_has_line) else {
            writer.push(")");
            return false;
        };
        let has_several = self.captured.capture.nodes.len() > 1;
        if layout.has_trailing_comma && has_several {
            writer.push(",");
        }
        let comment = self.captured.comments.after;
        if let Some(comment) = comment {
            writer.push(SPACE_BEFORE_REMARK);
            writer.push(comment.span.of(writer.file.text));
        }
        writer.output().push_line_break(&parentheses.indentation);
        writer.push(")");
        comment.is_some()
    }

    /// If the template has just opened a block and the code needs lines of its own, goes on in a
    /// new line. Returns the indentation of the line that opened the block.
    fn spread_block(&mut self) -> Option<String> {
        let file = self.writer.file;
        let written = self.writer.written().trim_end_matches(BLANK);
        let has_opened = self.is_in_block && written.ends_with(&file.profile.rewrite.block_opener);
        if !has_opened || !self.needs_own_lines() {
            return None;
        }
        let indentation = self.writer.indentation();
        let output = self.writer.output();
        output.trim_end(&BLANK);
        output.push_line_break(&indentation);
        output.push(file.indentation_unit);
        Some(indentation)
    }

    /// Returns the index of the operand that the code has become, if it could need brackets.
    fn write_with_leading_comment(&mut self, moved: &MovedCapture<'_>) -> Option<usize> {
        let start = match self.captured.comments.before {
            Some(comment) => moved.write_leading(self.writer, comment),
            None => self.writer.written().len(),
        };
        let code = &self.captured.code;
        let code = code.reindented(moved.old_indentation, &moved.new_indentation);
        self.writer.output().append(&code);
        if self.serves_for_next_terminator() {
            self.writer.skip_separator();
        }
        let maker = OperandMaker {
            writer: self.writer,
            slot: self.slot,
            capture: self.captured.capture,
            code: &code.text,
            node: self.node,
        };
        let mut operand = maker.operand(start..self.writer.written().len());
        if self.shares_parentheses {
            operand = None;
        }
        if !code.text.ends_with(',') && needs_comma(self.writer, self.slot, self.node) {
            self.writer.push(",");
        }
        let operands = &mut self.writer.composed.operands;
        operands.push(operand?);
        Some(operands.len() - 1)
    }

    fn write_trailing_comment(&mut self, moved: &MovedCapture<'_>, operand: Option<usize>) {
        let Some(comment) = self.captured.comments.after else {
            return;
        };
        let writer = &mut *self.writer;
        let has_comma = moved.write_trailing(writer, self.slot, comment);
        // If the comment has broken the line, any brackets around the operand must hold the break.
        let has_broken_line = writer.written().trim_end_matches(BLANK).ends_with('\n');
        if let Some(index) = operand
            && has_broken_line
            && !has_comma
            && !writer.rest().is_empty()
        {
            writer.composed.operands[index].range.end = writer.written().len();
        }
    }
}

/// Questions about the capture and its slot.
impl CodeFiller<'_, '_> {
    /// Where a line break ends a statement, a list spans lines only in brackets. The match had them,
    /// but a template such as `return $$$A` has none.
    fn needs_parentheses_for_lines(&self) -> bool {
        let file = self.writer.file;
        let captured = &self.captured;
        let matched = file.tokens_in(self.writer.request.found.span);
        let template = self.writer.template;
        file.profile.rewrite.line_break_ends_statement
            && captured.capture.is_many
            && captured.code.is_multiline()
            && !self.is_in_block
            && self.has_room()
            && self.slot.span.start > 0
            && template.brackets_around(self.slot.span).is_none()
            && brackets_around(matched, file.code, captured.span).is_some()
    }

    /// Whether the list needs parentheses for its lines, and would be something else with them.
    fn must_join_lines(&self) -> bool {
        let roles = &self.writer.file.profile.roles;
        self.needs_parentheses_for_lines()
            && (roles.includes(Role::TakesNoParentheses, self.slot.parent_label())
                || self.writer.template.touches_comma(self.slot.span))
    }

    /// Whether the slot's place has room for as many elements as the capture has.
    fn has_room(&self) -> bool {
        let profile = self.writer.file.profile;
        let label = self.slot.parent_label();
        self.slot.parent.is_none()
            || self.captured.capture.nodes.len() == 1
            || profile.pattern.is_list(label)
            || profile.roles.includes(Role::TakesBareTuple, label)
    }

    /// Whether the code cannot stand on the line that opens its block, or did not.
    fn needs_own_lines(&self) -> bool {
        let file = self.writer.file;
        let captured = &self.captured;
        let start = captured.span.start;
        let is_body = captured.capture.is_many && start > self.writer.request.found.span.start;
        let had_own_lines = (is_body || captured.code.is_multiline()) && file.begins_line(start);
        had_own_lines
            || captured.comments.begin_with_line_comment(file)
            || self.node.is_some_and(holds_indented_block)
    }

    /// Whether the end of the code makes the terminator that follows in the template needless.
    fn serves_for_next_terminator(&self) -> bool {
        let rest = self.writer.rest();
        let is_statements = self.captured.capture.is_many && self.is_in_block;
        match self.captured.code.text.chars().next_back() {
            Some(own @ (';' | ',')) => rest.starts_with(own),
            Some('}') => is_statements && rest.starts_with(';'),
            _ => false,
        }
    }
}

fn holds_indented_block(node: Node<'_>) -> bool {
    let mut below = node.subtree();
    below.any(|inner| inner.has_role(Role::IndentedBlock))
}
