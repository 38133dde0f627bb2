"""Where each key and value of a valid TOML text stands, which `tomllib` does not tell."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple, TypeAlias

from errok_parser.diagnostics import Span

# Keys and array indexes, from the top of the document down.
KeyPath: TypeAlias = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\])*"'''
    r"""|'''.*?'{3,5}|'[^']*'|#[^\n]*|[\[\]{}=,.\n]|[^\s\[\]{}=,.#"']+""",
    re.DOTALL,
)


class Place(NamedTuple):
    key: Span
    value: Span  # only the opener of an array or an inline table


def places_in(text: str) -> dict[KeyPath, Place]:
    places: dict[KeyPath, Place] = {}
    table: KeyPath = ()
    tables_so_far: Counter[KeyPath] = Counter()  # in each array of tables
    # The arrays and inline tables that are open, with an array's next index.
    containers: list[tuple[KeyPath, int | None]] = []
    words: list[re.Match[str]] = []  # of the key or header being read
    awaiting: KeyPath | None = None  # the key whose value comes next

    def place_key(path: KeyPath, names: list[re.Match[str]]) -> KeyPath:
        for name in names:
            if path in tables_so_far:
                path += (tables_so_far[path] - 1,)
            path += (name[0].strip("\"'"),)
            places.setdefault(path, Place(Span(*name.span()), Span(*name.span())))
        return path

    for token in _TOKEN.finditer(text + "\n"):
        spelling, span = token[0], Span(*token.span())
        if spelling == "." or spelling.startswith("#"):
            continue
        parent, index = containers[-1] if containers else (table, None)
        if spelling == "\n" and words and words[0][0] == "[":
            table = place_key((), [word for word in words if word[0] not in "[]"])
            if words[1][0] == "[":
                tables_so_far[table] += 1
                table += (tables_so_far[table] - 1,)
            header = Span(words[0].start(), words[-1].end())
            places[table] = Place(header, header)
        if spelling in "\n,":
            words = []
            if spelling == "," and index is not None:
                containers[-1] = (parent, index + 1)
        elif spelling in "]}" and containers:
            containers.pop()
        elif spelling == "=":
            awaiting, words = place_key(parent, words), []
        elif awaiting is not None or index is not None:
            path = awaiting or (*parent, index or 0)
            places[path] = Place(places[path].key if path in places else span, span)
            awaiting = None
            if spelling in "[{":
                containers.append((path, 0 if spelling == "[" else None))
        else:
            words.append(token)
    return places
