"""The names in an `.errok` file that are not symbols: lexer modes and the namespaces of roles."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from errok_grammar.compile.modes import MAIN
from errok_grammar.model import Declaration, Name
from errok_grammar.source import GrammarSource

Grouping = Literal["mode", "namespace"]


class GroupingName(NamedTuple):
    kind: Grouping
    name: Name
    declares: bool  # it heads a `%mode`, or is in a `%bind` or `%predefined`
    source: GrammarSource
    declaration: Declaration


def groupings_in(family: Sequence[GrammarSource]) -> list[GroupingName]:
    """Every mention, file by file."""
    declarations = [
        (source, declaration)
        for source in family
        if source.dialect.name == "errok"
        for declaration in source.declarations
    ]
    modes = {MAIN} | {w.text for _, d in declarations if d.kind == "mode" for w in d.arguments}
    return [
        GroupingName(kind, name, declares, source, declaration)
        for source, declaration in declarations
        for kind, name, declares in _named_by(declaration, modes)
    ]


def _named_by(declaration: Declaration, modes: set[str]) -> Iterator[tuple[Grouping, Name, bool]]:
    kind = declaration.kind
    words = [Name(each.text, each.span) for each in declaration.arguments if each.kind == "word"]
    if kind == "mode":
        yield from (("mode", word, True) for word in words)
        yield from (("mode", e.name, False) for e in declaration.entries if e.name.text in modes)
    elif kind == "on":  # its words are a mode, a move, and perhaps another mode
        yield from (("mode", word, False) for word in words[::2])
    elif kind in ("bind", "predefined", "use"):
        texts = [word.text for word in words]
        after = texts.index("in") + 1 if "in" in texts else len(words)
        yield from (("namespace", word, kind != "use") for word in words[after : after + 1])
