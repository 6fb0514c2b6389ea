"""The expressions and statements that CPython sees. `../judge.rs` has the protocol."""

import ast
import re
import sys
import warnings
from collections.abc import Iterator

OPERATIONS = (
    ast.Attribute,
    ast.Await,
    ast.BinOp,
    ast.BoolOp,
    ast.Call,
    ast.Compare,
    ast.IfExp,
    ast.Lambda,
    ast.NamedExpr,
    ast.Starred,
    ast.Subscript,
    ast.UnaryOp,
    ast.Yield,
    ast.YieldFrom,
)
# Our blocks hold the comments and the `;` after their last statement.
AFTER_STATEMENT = re.compile(rb"(?:[\s;]|\\\r?\n|#[^\n]*)*")
KNOWS_PLACES_IN_STRINGS = sys.version_info >= (3, 12)

Located = ast.expr | ast.stmt


class Judge:
    def __init__(self, source: bytes) -> None:
        self.source = source
        self.line_starts = [0]
        for line in source.splitlines(keepends=True):
            self.line_starts.append(self.line_starts[-1] + len(line))

    def start(self, node: Located) -> int:
        return self.line_starts[node.lineno - 1] + node.col_offset

    def end(self, node: Located) -> int:
        assert node.end_lineno is not None and node.end_col_offset is not None
        return self.line_starts[node.end_lineno - 1] + node.end_col_offset

    def records(self, tree: ast.AST) -> Iterator[str]:
        pending = [tree]
        while pending:
            node = pending.pop()
            if isinstance(node, ast.stmt):
                yield from self.statement(node)
            elif isinstance(node, ast.expr):
                yield from self.expression(node)
            pending.extend(self.children(node))

    def statement(self, node: ast.stmt) -> Iterator[str]:
        start = self.start(node)
        # An `elif` is a clause in the grammar, and a statement only in `ast`.
        if self.source.startswith(b"elif", start) and isinstance(node, ast.If):
            return
        first_end = self.end(node)
        last_end = first_end
        if hasattr(node, "body") or isinstance(node, ast.Match):
            trailing = AFTER_STATEMENT.match(self.source, first_end)
            assert trailing
            last_end = trailing.end()
        yield f"n {start} {start} {first_end} {last_end}"

    def expression(self, node: ast.expr) -> Iterator[str]:
        start = self.start(node)
        end = self.end(node)
        letter = "o" if isinstance(node, OPERATIONS) else "n"
        yield f"{letter} {start} {start} {end} {end}"
        if isinstance(node, ast.JoinedStr) and not KNOWS_PLACES_IN_STRINGS:
            yield f"u {start} {start} {end} {end}"
        if isinstance(node, ast.BoolOp):
            for operand, following in zip(node.values[1:], node.values[2:]):
                yield f"i {start} {start} {self.end(operand)} {self.start(following)}"

    def children(self, node: ast.AST) -> Iterator[ast.AST]:
        if isinstance(node, ast.JoinedStr):
            yield from code_in_string(node)
            return
        for child in ast.iter_child_nodes(node):
            if self.is_list_of_parent(child, node):
                yield from ast.iter_child_nodes(child)
            else:
                yield child

    def is_list_of_parent(self, child: ast.AST, parent: ast.AST) -> bool:
        """The indices of `x[a, b]` and the subjects of `match a, b` are like arguments.

        The grammar has no tuple there, though `ast` makes one.
        """
        if not isinstance(child, ast.Tuple):
            return False
        is_index = isinstance(parent, ast.Subscript) and child is parent.slice
        return is_index or isinstance(parent, ast.Match)


def code_in_string(string: ast.JoinedStr) -> Iterator[ast.AST]:
    if not KNOWS_PLACES_IN_STRINGS:
        return
    for part in string.values:
        if isinstance(part, ast.FormattedValue):
            yield part.value
            if isinstance(part.format_spec, ast.JoinedStr):
                yield from code_in_string(part.format_spec)


def has_brace_in_format(node: ast.AST) -> bool:
    """Whether `{{` in a format is a brace differs between releases of CPython."""
    if not isinstance(node, ast.FormattedValue) or not isinstance(
        node.format_spec, ast.JoinedStr
    ):
        return False
    texts = (
        part.value for part in node.format_spec.values if isinstance(part, ast.Constant)
    )
    return any("{" in str(text) for text in texts)


def verdict(source: bytes) -> str:
    try:
        tree = ast.parse(source.decode())
        compile(tree, "program", "exec", dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError):
        return "rejected"
    if any(has_brace_in_format(node) for node in ast.walk(tree)):
        return "rejected"
    return ",".join(Judge(source).records(tree))


def main() -> None:
    warnings.simplefilter("ignore")
    for source in sys.stdin.buffer.read().split(b"\0")[:-1]:
        print(verdict(source))


if __name__ == "__main__":
    main()
