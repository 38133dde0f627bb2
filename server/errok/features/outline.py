"""The outline: what `%outline` names, nested as in the tree.

Constructs inside error nodes count. One whose name recovery made up is left out, and what it holds
moves up a level.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from errok.features.digests import ENTER, PART_WIDTH, Places, Reader, Step, marks_in
from errok.features.names import names_in
from errok_grammar.roles import OutlineRole, Roles
from errok_parser.tree import Node
from errok_parser.walk import span_of

if TYPE_CHECKING:
    from errok.document import Document

# JSON writers and editors recurse, so anything deeper is listed at this depth.
DEEPEST_OUTLINE = 64


class OutlineSymbol(NamedTuple):
    """A named construct. Positions are character offsets, and ends are exclusive."""

    name: str
    kind: str  # an LSP symbol kind, in lower case
    start: int  # of the name
    end: int
    full_start: int  # of the whole construct
    full_end: int
    children: list[OutlineSymbol]


def outline(document: Document) -> list[OutlineSymbol]:
    symbols = outline_of(document.parse.root, document.engine.roles)
    return _pieces_joined(symbols) if document.engine.dialect == "rustlr" else symbols


def _pieces_joined(symbols: list[OutlineSymbol]) -> list[OutlineSymbol]:
    """rustlr's habit is a line for each alternative, and a run of those is one rule."""
    joined: list[OutlineSymbol] = []
    for symbol in symbols:
        if joined and (joined[-1].name, joined[-1].kind) == (symbol.name, symbol.kind):
            joined[-1] = joined[-1]._replace(full_end=symbol.full_end)
        else:
            joined.append(symbol)
    return joined


def outline_of(root: Node, roles: Roles) -> list[OutlineSymbol]:
    places = Places([(role.place, role) for role in roles.outline])
    reader = Reader("outline", partial(_read, places), places.rules)
    levels: list[list[OutlineSymbol]] = [[]]
    # A node's own names are listed before the constructs that stand between them.
    unordered: dict[int, list[OutlineSymbol]] = {}
    for marks, base in marks_in(root, reader):
        for mark in marks:
            if mark is None:
                levels.pop()
                continue
            symbols, at, level = mark[0], base + mark[1], levels[-1]
            nests = len(levels) < DEEPEST_OUTLINE and _has_head(symbols)
            for name, kind, start, end, first, last, _ in symbols:
                level.append(
                    OutlineSymbol(name, kind, at + start, at + end, at + first, at + last, [])
                )
                if nests:
                    level, nests = level[-1].children, False
            levels.append(level)
            if len(symbols) > 1:
                unordered[id(level)] = level
    for level in unordered.values():
        level.sort(key=lambda symbol: symbol.full_start)
    return levels[0]


def _has_head(symbols: list[OutlineSymbol]) -> bool:
    """Whether a node belongs to its first name: in `enum E { A, B }` it does, in `var a, b` not."""
    return bool(symbols) and all(each.kind != symbols[0].kind for each in symbols[1:])


def _read(
    places: Places[OutlineRole], steps: list[Step]
) -> list[tuple[list[OutlineSymbol], int] | None]:
    """The symbols and the offset of each node that is entered, and None for each that is left."""
    return [
        (_symbols_of(node, places), at) if event == ENTER and isinstance(node, Node) else None
        for event, node, at, _, _ in steps
    ]


def _symbols_of(node: Node, places: Places[OutlineRole]) -> list[OutlineSymbol]:
    """Placed from the node's start. A wide node may have many children, so it keeps them."""
    if node.memo and OutlineSymbol in node.memo:
        known: list[OutlineSymbol] = node.memo[OutlineSymbol]
        return known
    symbols = []
    for (text, span), role in names_in(node, 0, places):
        name = _unquoted(text) if role.unquoted else text
        symbols.append(OutlineSymbol(name, role.kind, *span, *span, []))
    if _has_head(symbols):
        start, end = span_of(node)
        symbols[0] = symbols[0]._replace(full_start=start, full_end=end)
    if node.width > PART_WIDTH:
        node.memo = node.memo or {}
        node.memo[OutlineSymbol] = symbols
    return symbols


def _unquoted(text: str) -> str:
    quote = text[0]
    return text[1:].removesuffix(quote) if quote in "\"'`" else text
