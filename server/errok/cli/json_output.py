"""The JSON that commands print. Lines and columns start at 1, and columns count characters."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from json.encoder import encode_basestring_ascii as quoted
from typing import TYPE_CHECKING, Any

from errok.cli.terminal import print_pieces
from errok.lines import LineIndex
from errok_parser.diagnostics import Diagnostic

if TYPE_CHECKING:
    from errok.tree import Token


def print_json(files: Iterable[dict[str, Any]]) -> None:
    """Prints `{"files": [...]}`. Values may hold tree nodes, and may nest to any depth."""
    print_pieces(_pieces({"files": iter(files)}))
    print()


def diagnostic_json(lines: LineIndex, diagnostic: Diagnostic) -> dict[str, Any]:
    return {
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "message": "\n".join((diagnostic.message, *diagnostic.notes)),
        **_place(lines, diagnostic.start, diagnostic.end),
        "related": [
            {"message": related.message, **_place(lines, related.start, related.end)}
            for related in diagnostic.related
        ],
    }


def _place(lines: LineIndex, start: int, end: int) -> dict[str, int]:
    keys = ("line", "column", "end_line", "end_column")
    return dict(zip(keys, lines.place(start, end), strict=True))


def _pieces(value: object) -> Iterator[str]:
    """What `json.dumps` would give, were it not recursive."""
    from errok.tree import Node, Token

    # For each open container: its closer, and its remaining values, each with its key or "".
    open_containers: list[tuple[str, Iterator[tuple[str, object]]]] = [("", iter([("", value)]))]
    comma = ""
    while open_containers:
        closer, entries = open_containers[-1]
        for key, item in entries:
            if isinstance(item, Token):
                yield comma + key + _token_json(item)
            elif isinstance(item, Node):
                yield f'{comma}{key}{{"symbol": {quoted(item.symbol)}, "children": ['
                open_containers.append(("]}", (("", child) for child in item.children)))
                break
            elif isinstance(item, dict):
                yield comma + key + "{"
                open_containers.append(("}", ((f"{quoted(k)}: ", v) for k, v in item.items())))
                break
            elif isinstance(item, list | tuple | Iterator):
                yield comma + key + "["
                open_containers.append(("]", (("", member) for member in item)))
                break
            else:
                yield comma + key + json.dumps(item)
            comma = ", "
        else:
            open_containers.pop()
            yield closer
            comma = ", "
            continue
        comma = ""


def _token_json(token: Token) -> str:
    flag = ', "trivia": true' if token.trivia else ', "missing": true' if token.missing else ""
    return f'{{"symbol": {quoted(token.symbol)}, "text": {quoted(token.text)}{flag}}}'
