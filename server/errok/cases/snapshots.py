"""A document's tree, outline and diagnostics as the lines of a case file."""

from __future__ import annotations

import json
import re
from collections.abc import Callable

from errok.document import Document
from errok.tree import Node, Token, tree_of

_WIDTH = 100
_MAX_INDENT = 30  # levels; past it the output would grow with the square of the depth

_TREE_WORD = re.compile(r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^\s()])+|[()]""")


def tree_lines(document: Document) -> list[str]:
    """`(rule child ...)` without trivia, each node on one line where it fits."""
    lines: list[str] = []
    pending: list[tuple[Node | Token | None, int]] = [(tree_of(document), 0)]
    while pending:
        element, depth = pending.pop()
        indent = "  " * min(depth, _MAX_INDENT)
        if element is None:
            lines[-1] += ")"
        elif isinstance(element, Token):
            lines.append(indent + _token(element))
        elif line := _on_one_line(element, _WIDTH - len(indent)):
            lines.append(indent + line)
        else:
            lines.append(f"{indent}({element.symbol}")
            pending += [(None, depth), *((child, depth + 1) for child in _shown(element)[::-1])]
    return lines


def _on_one_line(node: Node, room: int) -> str | None:
    line = ""
    pending: list[Node | Token | None] = [node]
    while pending and len(line) <= room:
        element = pending.pop()
        if element is None:
            line += ")"
        elif isinstance(element, Token):
            line += f" {_token(element)}"
        else:
            line += f" ({element.symbol}"
            pending += [None, *_shown(element)[::-1]]
    return line[1:] if len(line) <= room else None


def _shown(node: Node) -> list[Node | Token]:
    return [child for child in node.children if isinstance(child, Node) or not child.trivia]


def _token(token: Token) -> str:
    if token.missing:
        return f"{token.symbol}=missing"
    if token.text == token.symbol[1:-1] and token.symbol[0] in "'\"":
        return token.symbol
    return f"{token.symbol}={json.dumps(token.text, ensure_ascii=False)}"


def outline_lines(document: Document) -> list[str]:
    lines = []
    pending = [(symbol, 0) for symbol in reversed(document.outline)]
    while pending:
        symbol, depth = pending.pop()
        lines.append(_one_line(f"{'  ' * depth}{symbol.kind} {symbol.name}"))
        pending += [(child, depth + 1) for child in reversed(symbol.children)]
    return lines


def diagnostic_lines(document: Document) -> list[str]:
    def place(offset: int) -> str:
        line, column = document.lines.locate(offset)
        return f"{line + 1}:{column + 1}"

    return [
        _one_line(f"{place(d.start)}-{place(d.end)} {d.severity}[{d.code}]: {d.message}")
        for d in document.diagnostics
    ]


def _one_line(text: str) -> str:
    return text.replace("\r", "\\r").replace("\n", "\\n").rstrip()


SNAPSHOTS: dict[str, Callable[[Document], list[str]]] = {
    "tree": tree_lines,
    "outline": outline_lines,
    "diagnostics": diagnostic_lines,
}


def agree(section: str, expected: list[str], found: list[str]) -> bool:
    """A tree may be laid out in any way, and white space at the end of a line never counts."""
    if section == "tree":
        return _TREE_WORD.findall("\n".join(expected)) == _TREE_WORD.findall("\n".join(found))
    return [line.rstrip() for line in expected] == found
