"""A syntax tree as text or as JSON.

It has the shape of `errok.tree`. That view makes an object for each element, which would take
longer than the parse did, so this prints straight from the engine's tree.
"""

from __future__ import annotations

from collections.abc import Iterator
from json.encoder import encode_basestring, encode_basestring_ascii
from typing import TypeAlias

from errok.cli.terminal import paint, visible
from errok.document import Document
from errok_parser.rules import END, ERROR
from errok_parser.tree import MISSING, Element, Node, Token

# Deeper lines state their depth in place of more indentation, to keep the output linear.
_MAX_INDENT = 40

# An element, its depth, and whether it is trivia.
_Row: TypeAlias = tuple[Element, int, bool]


def tree_json(document: Document) -> Iterator[str]:
    openers = [f'{{"symbol": {encode_basestring_ascii(name)}, ' for name in _names(document)]
    unclosed, comma = 0, ""
    for element, depth, trivia in _rows(document.parse.root):
        lead = "]}" * (unclosed - depth) + ", " if depth < unclosed else comma
        if isinstance(element, Node):
            yield f'{lead}{openers[element.symbol]}"children": ['
            unclosed, comma = depth + 1, ""
        else:
            flag = ', "trivia": true' if trivia else ', "missing": true' * (element.flaw == MISSING)
            text = encode_basestring_ascii(element.text)
            yield f'{lead}{openers[element.symbol]}"text": {text}{flag}}}'
            unclosed, comma = depth, ", "
    yield "]}" * unclosed


def tree_lines(document: Document) -> Iterator[str]:
    """One line for each node and token. White space is left out."""
    names = _names(document)
    shown = [visible(name) for name in names]
    shown[ERROR] = paint("error", "error")
    for element, depth, trivia in _rows(document.parse.root):
        line = shown[element.symbol]
        if isinstance(element, Token):
            if trivia and element.text.isspace():
                continue
            if element.flaw == MISSING:
                line = paint(f"{line} (missing)", "error")
            elif element.text != names[element.symbol][1:-1]:
                line = f"{line} {visible(encode_basestring(element.text))}"
                line = paint(line, "faint") if trivia else line
        indent = "  " * depth if depth <= _MAX_INDENT else f"[{depth}]".ljust(2 * _MAX_INDENT + 2)
        yield f"{indent}{line}\n"


def _names(document: Document) -> list[str]:
    names = list(document.engine.parser.definition.rules.names)
    names[ERROR] = "error"  # rustlr lets a grammar rename it
    return names


def _rows(root: Node) -> Iterator[_Row]:
    """The elements in the order of the text.

    A token's trivia goes before the nodes that start with the token, so those wait for it.
    """
    *body, end = root.children
    top = body[0] if len(body) == 1 and isinstance(body[0], Node) else root
    yield top, 0, False
    pending: list[_Row | list[_Row]] = [(end, 1, False)]
    pending += [(child, 1, False) for child in reversed(body if top is root else top.children)]
    waiting: list[_Row] = []
    while pending:
        row = pending.pop()
        if isinstance(row, list):
            yield from waiting
            yield from row
            waiting = []
            continue
        element, depth, _ = row
        if waiting and depth <= waiting[0][1]:  # they have ended without a token
            yield from waiting
            waiting = []
        if isinstance(element, Node):
            if not element.production.hidden:
                waiting.append((element, depth, False))
                depth += 1
            for child in reversed(element.children):
                pending.append((child, depth, False))
            continue
        outer = waiting[0][1] if waiting else depth
        if pending or element.symbol != END:
            waiting.append(row)
        if element.damaged:  # its trivia may hold skipped tokens, with trivia of their own
            pending.append(waiting)
            pending += [(piece, outer, True) for piece in reversed(element.trivia)]
        else:
            for piece in element.trivia:
                yield piece, outer, True
            yield from waiting
        waiting = []
