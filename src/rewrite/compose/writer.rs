//! Copying a template to the output, in the file's style of indentation.

use super::composed::Composed;
use crate::rewrite::request::Request;
use crate::rewrite::template::Template;
use crate::rewrite::text::{self, Change, NewCode, OriginalFile, SPACE, holding, indentation_of};
use crate::tree::Span;

/// A template with a wider step than this lines its code up with something, and has no levels.
const WIDEST_INDENTATION_STEP: usize = 8;

/// A place in the template, and the output that has been written up to there.
pub struct TemplateWriter<'a> {
    pub file: &'a OriginalFile<'a>,
    pub request: &'a Request<'a>,
    pub template: &'a Template,
    /// The changes inside the match, in order.
    pub inner: &'a [Change],
    /// The indentation of the replacement's first line.
    base: &'a str,
    /// How much of the template is done.
    position: u32,
    pub composed: Composed,
    /// The innermost is last.
    pub open_lists: Vec<OpenList>,
    /// The start of a capture that has been given a place of its own.
    pub moved_docstring: Option<Span>,
    /// The places in the template at which a tuple's only element ends, and a comma is still due.
    pub commas_due: Vec<u32>,
}

/// A list on one line of the template whose elements are being written on lines of their own.
pub struct OpenList {
    /// Where its closing bracket is in the template.
    pub closer: u32,
    pub element_indentation: String,
    /// There is none unless the closing bracket gets a line of its own.
    pub closer_indentation: Option<String>,
    pub has_trailing_comma: bool,
}

impl<'a> TemplateWriter<'a> {
    pub fn new(
        file: &'a OriginalFile<'a>,
        request: &'a Request<'a>,
        inner: &'a [Change],
        base: &'a str,
    ) -> Self {
        Self {
            file,
            request,
            template: request.template,
            inner,
            base,
            position: 0,
            composed: Composed::default(),
            open_lists: Vec::new(),
            moved_docstring: None,
            commas_due: Vec::new(),
        }
    }
}

/// The output.
impl TemplateWriter<'_> {
    pub fn output(&mut self) -> &mut NewCode {
        &mut self.composed.fragment
    }

    pub fn written(&self) -> &str {
        &self.composed.fragment.text
    }

    pub fn push(&mut self, code: &str) {
        self.output().push(code);
    }

    /// The indentation of the line that is being written.
    pub fn indentation(&self) -> String {
        let line = self.composed.fragment.last_line();
        line.map_or(self.base, indentation_of).to_owned()
    }

    /// The same for the last line that is not blank. A comment may have begun a new one.
    pub fn indentation_of_last_code(&self) -> String {
        let mut code = self.composed.fragment.clone();
        code.trim_end(&SPACE);
        let line = code.last_line();
        line.map_or(self.base, indentation_of).to_owned()
    }

    /// A part of the match, with the changes inside it made.
    pub fn render(&self, span: Span) -> NewCode {
        text::render(self.file, span, self.inner)
    }

    /// Whether a change inside the match deletes this node.
    pub fn is_deleted(&self, node: Span) -> bool {
        let first = self
            .inner
            .partition_point(|change| change.matched.start < node.start);
        let change = self.inner.get(first);
        change.is_some_and(|change| change.matched == node && change.deletes())
    }

    /// Writes white space and comments of the match, moved as far as the match's first line is.
    pub fn push_gap(&mut self, gap: Span) {
        let from = self.file.indentation_at(self.request.found.span.start);
        let gap = self.render(gap).reindented(from, self.base);
        self.output().append(&gap);
    }
}

/// Looking ahead in the template, and passing over it without writing.
impl<'a> TemplateWriter<'a> {
    pub fn position(&self) -> u32 {
        self.position
    }

    /// The rest of the template.
    pub fn rest(&self) -> &'a str {
        &self.template.text[self.position as usize..]
    }

    /// The rest of the template, without the white space at its start.
    pub fn next_code(&self) -> &'a str {
        self.template.after(self.position)
    }

    pub fn next_code_start(&self) -> u32 {
        self.template.space_after(self.position).end
    }

    /// Whether a line break comes before the template's next code.
    pub fn line_break_is_next(&self) -> bool {
        let space = self.template.space_after(self.position);
        space.of(&self.template.text).contains('\n')
    }

    pub fn skip_to(&mut self, offset: u32) {
        self.position = self.position.max(offset);
    }

    pub fn skip_space(&mut self) {
        self.position = self.next_code_start();
    }

    /// The next code must be a `,` or a `;`.
    pub fn skip_separator(&mut self) {
        self.position = self.next_code_start() + 1;
    }
}

/// Copying the template.
impl TemplateWriter<'_> {
    pub fn copy_to(&mut self, end: u32) {
        while let Some(offset) = self.commas_due.pop_if(|offset| *offset <= end) {
            self.copy_lists_to(offset);
            self.push(",");
        }
        self.copy_lists_to(end);
    }

    fn copy_lists_to(&mut self, end: u32) {
        while let Some(list) = self.open_lists.pop_if(|list| list.closer < end) {
            self.close_list(&list);
        }
        self.copy_lines(end);
    }

    /// Copies the rest of the list, and begins a line for its closing bracket if that gets one.
    fn close_list(&mut self, list: &OpenList) {
        let Some(indentation) = &list.closer_indentation else {
            return;
        };
        self.copy_lines(self.template.space_before(list.closer).start);
        let output = self.output();
        // A line that has begun already follows a comment, where a comma would be lost.
        let has_line = output.is_on_fresh_line();
        output.trim_end(&SPACE);
        if list.has_trailing_comma && !has_line && !output.text.ends_with(',') {
            output.push(",");
        }
        output.push_line_break(indentation);
        self.position = list.closer;
    }

    fn copy_lines(&mut self, end: u32) {
        while self.position < end {
            let start = self.position;
            let rest = Span { start, end }.of(&self.template.text);
            let line = rest.split('\n').next().unwrap_or(rest);
            self.push(line);
            self.position += line.len() as u32;
            if self.position < end {
                self.copy_line_break();
            }
        }
    }

    fn copy_line_break(&mut self) {
        let line_break = Span {
            start: self.position,
            end: self.position + 1,
        };
        self.position = line_break.end;
        if holding(&self.template.leaves.strings, line_break).is_some() {
            let line_end = self.file.lines.line_end_at(self.request.found.span.start);
            self.output().push_fixed(line_end);
        } else if self.rest().starts_with('\n') {
            self.push("\n");
        } else {
            let indentation = self.indentation_of_template_line(self.position);
            self.output().push_line_break(&indentation);
            self.position += indentation_of(self.rest()).len() as u32;
        }
    }

    /// The indentation that the template's line at `offset` has in the output.
    pub fn indentation_of_template_line(&self, offset: u32) -> String {
        let text = &self.template.text;
        let previous_break = text[..offset as usize].rfind('\n');
        let line_start = previous_break.map_or(0, |line_break| line_break + 1);
        let width = indentation_of(&text[line_start..]).len();
        let step = self.template.indentation_step;
        if step > WIDEST_INDENTATION_STEP {
            return format!("{}{}", self.base, " ".repeat(width));
        }
        let levels = self.file.indentation_unit.repeat(width / step);
        format!("{}{levels}{}", self.base, " ".repeat(width % step))
    }
}
