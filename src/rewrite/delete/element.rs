//! Taking one element out of its list, with the right separator.

use super::cut::Cut;
use crate::language::{Node, Role};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::text::{NewCode, OriginalFile, holding, render, within};
use crate::tree::Span;

/// What stays of one list after all deletions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Survivors {
    count: usize,
    /// Where the last of them ends.
    end: u32,
    /// Where the list's first element begins, whether it stays or not.
    first_element: u32,
}

impl Survivors {
    pub fn of(file: &OriginalFile<'_>, list: Node<'_>, all_deleted: &[Span]) -> Self {
        let not_elements = &file.profile.rewrite.not_elements;
        let deleted = within(all_deleted, list.span());
        let mut survivors = Self::default();
        let children = list.code();
        let elements = children.filter(|&child| child.is_named() && !not_elements.select(child));
        for (index, element) in elements.enumerate() {
            let span = file.code_of(element.span());
            if index == 0 {
                survivors.first_element = span.start;
            }
            if holding(deleted, span).is_none() {
                survivors.count += 1;
                survivors.end = span.end;
            }
        }
        survivors
    }
}

pub struct DeletedElement<'a> {
    pub file: &'a OriginalFile<'a>,
    pub span: Span,
    /// The node that loses the element.
    pub list: Node<'a>,
    pub survivors: Survivors,
    /// The spans that go from the whole file, in order.
    pub all_deleted: &'a [Span],
}

/// The separators on both sides of an element that could go with it.
struct Separators {
    are_semicolons: bool,
    before: Option<Span>,
    after: Option<Span>,
}

impl DeletedElement<'_> {
    pub fn cut(&self) -> Result<Cut, Refusal> {
        if self.is_part_of_macro_argument() || self.hands_on_next_clause() {
            return Err(Refusal::DeletesRequiredCode);
        }
        if self.is_sole_body() || self.empties_indented_block() {
            return Ok(Cut {
                span: self.span,
                remainder: NewCode::of(&self.file.profile.rewrite.empty_statement),
            });
        }
        if self.survivors.count == 0 && self.list.has_role(Role::NeverEmpty) {
            let kind = self.list.kind().to_owned();
            return Err(Refusal::EmptiesList { kind });
        }
        if let Some(cut) = self.cut_that_keeps_tuple() {
            return Ok(cut);
        }
        Ok(Cut::of(self.file, self.span, self.with_separator()))
    }

    fn text_of(&self, token: Option<Span>) -> &str {
        token.map_or("", |token| token.of(self.file.code))
    }

    /// Whether the element is code among a macro's tokens, such as the value of `key: value`. No
    /// parser can say whether the macro does without it.
    fn is_part_of_macro_argument(&self) -> bool {
        let before = self.text_of(self.file.token_before(self.span.start));
        let after = self.text_of(self.file.token_after(self.span.end));
        let begins_argument = matches!(before, "(" | "[" | "{" | "}" | "]" | "," | ";");
        let ends_argument = matches!(after, ")" | "]" | "}" | "," | ";")
            || self.span.of(self.file.code).ends_with([';', '}']);
        let is_code = self.list.is_token_tree() && self.file.tokens_in(self.span).len() > 1;
        is_code && !(begins_argument && ends_argument)
    }

    /// Without its `else`, an inner `if` would take that of the outer one.
    fn hands_on_next_clause(&self) -> bool {
        let keyword = self.text_of(self.file.token_after(self.span.start));
        let next = self.text_of(self.file.token_after(self.span.end));
        self.file.is_loose_clause(self.span) && keyword == next
    }

    /// Whether the element is a body without a block, as in `if (a) b();`.
    fn is_sole_body(&self) -> bool {
        self.list.has_role(Role::NeedsInnerStatement)
            && !self.file.is_block(self.list)
            && !self.file.is_loose_clause(self.span)
            && self.span.of(self.file.code).ends_with([';', '}'])
    }

    /// Of the statements of a block that all go, the first gives its place to an empty statement.
    fn empties_indented_block(&self) -> bool {
        self.list.has_role(Role::IndentedBlock)
            && self.survivors.count == 0
            && self.survivors.first_element == self.span.start
    }

    fn leaves_tuple_of_one(&self) -> bool {
        self.survivors.count == 1
            && self.file.is_tuple(self.list)
            && self.list.children().any(|child| child.kind() == ",")
    }

    /// `(a, b)` without `a` must stay a tuple. If the element after this one is the last and the only
    /// one to stay, the cut gives it a comma.
    fn cut_that_keeps_tuple(&self) -> Option<Cut> {
        if !self.leaves_tuple_of_one() {
            return None;
        }
        let file = self.file;
        let end = self.survivors.end;
        let comma = file.token_after(self.span.end)?;
        let next = file.token_after(comma.end)?;
        let is_deleted = self.all_deleted.iter().any(|span| span.contains(next));
        if next.start >= end || is_deleted {
            return None;
        }
        let has_comma = file.token_text(file.token_after(end)) == ",";
        let deleted_from_list = within(self.all_deleted, self.list.span());
        if has_comma || deleted_from_list.iter().any(|span| span.start >= end) {
            return None;
        }
        let mut remainder = render(file, Span { end, ..next }, &[]);
        remainder.push(",");
        Some(Cut {
            span: Span { end, ..self.span },
            remainder,
        })
    }

    /// The element with the separator that goes with it. That is the one after it, unless no
    /// element stays after it.
    fn with_separator(&self) -> Span {
        let Separators {
            are_semicolons,
            before,
            after,
        } = self.separators();
        let with_after = after.map_or(self.span, |after| self.span.to(after));
        let Some(before) = before else {
            return with_after;
        };
        let follows_survivors = self.survivors.count > 0 && self.survivors.end <= self.span.start;
        let ends_line_of_statements = are_semicolons && after.is_none();
        if !follows_survivors && !ends_line_of_statements {
            return with_after;
        }
        let has_own_line = self.has_own_line(with_after);
        let line_can_go = has_own_line && (after.is_some() || are_semicolons);
        if !line_can_go && !self.is_comma_of_tuple(before) {
            before.to(self.span)
        } else if has_own_line {
            with_after
        } else {
            Span {
                start: before.end,
                end: self.span.end,
            }
        }
    }

    fn separators(&self) -> Separators {
        let file = self.file;
        let previous = file.token_before(self.span.start);
        let next = file.token_after(self.span.end);
        let touches_comma = file.token_text(previous) == "," || file.token_text(next) == ",";
        let are_semicolons = file.is_block(self.list) && !touches_comma;
        let separator = if are_semicolons { ";" } else { "," };
        let is_bare_block = file.is_bare_block(self.list);
        let is_separator = |token: &Span| {
            token.of(file.code) == separator
                && (is_bare_block || self.list.span().contains(*token))
                && !self.span.of(file.code).ends_with(separator)
        };
        // Unless line breaks end statements, a `;` before this one belongs to the one before.
        let semicolons_separate = is_bare_block && file.profile.rewrite.line_break_ends_statement;
        let before = if are_semicolons && !semicolons_separate {
            None
        } else {
            previous.filter(is_separator)
        };
        Separators {
            are_semicolons,
            before,
            after: next.filter(is_separator),
        }
    }

    /// Whether nothing but a comment shares the lines of `code`.
    fn has_own_line(&self, code: Span) -> bool {
        let file = self.file;
        let has_remark = file.lexicon.begins_comment(file.after_blanks(code.end));
        file.begins_line(code.start)
            && !file.continues_line(code.start)
            && (file.ends_line(code.end) || has_remark)
    }

    /// Whether the comma follows the only element that stays of a tuple, which needs it.
    fn is_comma_of_tuple(&self, comma: Span) -> bool {
        let previous = self.file.token_before(comma.start);
        self.leaves_tuple_of_one() && previous.is_some_and(|last| last.end == self.survivors.end)
    }
}
