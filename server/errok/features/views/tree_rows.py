"""A syntax tree as the rows of an indented list, of bounded length for any text.

The rows show the text near one position. Each run of what lies further away is one `elided` row,
so a short text is always whole. White space has no rows.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

from errok.document import Document
from errok.tree import Node, Token, tree_of

NEARBY = 3000  # characters on each side of the position
MAX_ROWS = 1500  # on each side of the position's row
MAX_TEXT = 80

RowKind = Literal["rule", "token", "trivia", "error", "missing", "elided"]


class Row(NamedTuple):
    depth: int
    kind: RowKind
    start: int
    end: int
    symbol: str = ""
    label: str | None = None
    text: str = ""  # the start of a token's text, on one line


class TreeRows(NamedTuple):
    rows: list[Row]
    current: int  # the index of the innermost row at the position


def tree_rows(document: Document, position: int) -> TreeRows:
    rows: list[Row] = []
    pending: list[tuple[Node | Token, int]] = [(tree_of(document), 0)]
    while pending:
        element, depth = pending.pop()
        if element.end < position - NEARBY or element.start > position + NEARBY:
            _elide(rows, Row(depth, "elided", element.start, element.end))
        elif isinstance(element, Node):
            kind: RowKind = "error" if element.symbol == "error" else "rule"
            rows.append(Row(depth, kind, element.start, element.end, element.symbol, element.label))
            pending += [(child, depth + 1) for child in reversed(element.children)]
        elif not (element.trivia and element.text.isspace()):
            rows.append(_token_row(element, depth))
    return _shortened(rows, _current(rows, position))


def _elide(rows: list[Row], row: Row) -> None:
    if rows and rows[-1].kind == "elided" and rows[-1].depth == row.depth:
        rows[-1] = rows[-1]._replace(end=row.end)
    else:
        rows.append(row)


def _token_row(token: Token, depth: int) -> Row:
    kind: RowKind = "missing" if token.missing else "trivia" if token.trivia else "token"
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in token.text[:MAX_TEXT])
    if len(token.text) > MAX_TEXT:
        text += "…"
    return Row(depth, kind, token.start, token.end, token.symbol, token.label, text)


def _current(rows: list[Row], position: int) -> int:
    """The token after the cursor, or else the one that it touches, or else the node around it."""
    touching = [index for index, row in enumerate(rows) if row.start <= position <= row.end]
    tokens = [index for index in touching if rows[index].text]
    return (tokens or touching or [0])[-1]


def _shortened(rows: list[Row], current: int) -> TreeRows:
    """Cut a tree that is too deep or dense even nearby, and move what is left to the margin."""
    first, stop = max(0, current - MAX_ROWS), current + MAX_ROWS + 1
    kept = rows[first:stop]
    margin = min(row.depth for row in kept)
    kept = [row._replace(depth=row.depth - margin) for row in kept]
    if first:
        kept[0] = Row(kept[0].depth, "elided", rows[0].start, kept[1].start)
    if stop < len(rows):
        kept[-1] = Row(kept[-1].depth, "elided", kept[-1].start, rows[0].end)
    return TreeRows(kept, current - first)
