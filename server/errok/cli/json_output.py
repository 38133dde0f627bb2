"""The JSON that commands print. Lines and columns start at 1, and columns count characters."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from errok.cli.terminal import print_pieces
from errok.lines import LineIndex
from errok_parser.diagnostics import Diagnostic


class Written(NamedTuple):
    """A value too deep or too long for the standard encoder, as pieces of JSON text."""

    pieces: Iterator[str]


def print_json(files: Iterable[dict[str, Any]]) -> None:
    """Prints `{"files": [...]}`, in which each file's own values may be `Written`."""
    print_pieces(_pieces(files))


def _pieces(files: Iterable[dict[str, Any]]) -> Iterator[str]:
    yield '{"files": ['
    for index, file in enumerate(files):
        lead = ", {" if index else "{"
        for key, value in file.items():
            yield f'{lead}"{key}": '
            if isinstance(value, Written):
                yield from value.pieces
            else:
                yield json.dumps(value, check_circular=False, default=list)
            lead = ", "
        yield "}"
    yield "]}\n"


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
