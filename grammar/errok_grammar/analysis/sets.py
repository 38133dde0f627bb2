"""Nullable, FIRST and FOLLOW by name, for people."""

from __future__ import annotations

from errok_grammar.analysis.expansion import expansion_of
from errok_grammar.analysis.spelling import Spelling
from errok_grammar.model import Grammar
from errok_parser.tables.bitsets import members
from errok_parser.tables.sets import Sets


class SymbolSets:
    """Takes any spelling of a symbol, and gives tokens as the rules spell them."""

    def __init__(self, grammar: Grammar) -> None:
        bnf = expansion_of(grammar)
        self._numbers = bnf.numbers
        self._sets = Sets(bnf.rules)
        self._names = Spelling(grammar, bnf).names
        self.nullable = frozenset(
            name for name, symbol in bnf.numbers.items() if symbol in self._sets.nullable
        )

    def first(self, name: str) -> list[str]:
        return self._spelled(self._sets.first, name)

    def follow(self, name: str) -> list[str]:
        return self._spelled(self._sets.follow, name)

    def _spelled(self, sets: list[int], name: str) -> list[str]:
        bits = sets[self._numbers[name]] if name in self._numbers else 0
        return [self._names[terminal] for terminal in members(bits)]
