"""The words in which messages speak of a language's symbols."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property

from errok_parser.definition import Definition
from errok_parser.rules import END, ERROR
from errok_parser.tables.bitsets import members
from errok_parser.tables.table import Tables

MAX_LISTED = 4
MAX_QUOTED = 30


def quoted(text: str) -> str:
    line = text.splitlines()[0] if text else ""
    shown = line[:MAX_QUOTED]
    return f"`{shown}`" if shown == text else f"`{shown.rstrip()}…`"


def either(words: Sequence[str]) -> str:
    return _listed(words, " or ")


def all_of(words: Sequence[str]) -> str:
    return _listed(words, " and ")


def _listed(words: Sequence[str], last_joint: str) -> str:
    return last_joint.join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else words[0]


class Vocabulary:
    def __init__(self, definition: Definition, tables: Tables) -> None:
        self._definition = definition
        self._tables = tables

    @cached_property
    def spellings(self) -> dict[int, str]:
        """The text of each terminal that a literal spells."""
        rules = self._definition.token_rules
        return {r.symbol: r.source for r in reversed(rules) if r.literal and not r.delimited}

    def describe(self, symbol: int) -> str:
        if symbol in self._definition.descriptions:
            return self._definition.descriptions[symbol]
        if symbol == END:
            return "the end of the file"
        spelling = self.spellings.get(symbol)
        if spelling is None:
            return self._definition.rules.names[symbol]
        return "a line break" if spelling in ("\n", "\r\n") else quoted(spelling)

    def noun(self, symbol: int) -> str | None:
        """What the author calls a symbol, without its article."""
        article, _, rest = self._definition.descriptions.get(symbol, "").partition(" ")
        return rest if article in ("a", "an", "the") and rest else None

    def expectation(self, state: int, terminals: Collection[int]) -> list[str]:
        """Few words for many terminals: a described rule stands for all that may begin it."""
        left = set(terminals)
        firsts = self._firsts
        described = [
            symbol
            for symbol in self._tables.gotos[state]
            if symbol in self._definition.descriptions and firsts[symbol] <= left
        ]
        symbols = []
        for symbol in sorted(described, key=lambda symbol: (-len(firsts[symbol]), symbol)):
            if firsts[symbol] & left:
                symbols.append(symbol)
                left -= firsts[symbol]
        symbols += sorted(left, key=lambda terminal: (terminal == END, terminal))
        return list(dict.fromkeys(map(self.describe, symbols)))

    @cached_property
    def _firsts(self) -> list[set[int]]:
        from errok_parser.tables.sets import Sets

        return [set(members(bits)) - {ERROR} for bits in Sets(self._definition.rules).first]
