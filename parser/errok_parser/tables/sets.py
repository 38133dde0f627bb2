"""Nullable, FIRST, FOLLOW and their kin, as bit sets. Tables need none; explanations do."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from errok_parser.rules import Rules
from errok_parser.tables.bitsets import close_over
from errok_parser.tables.deriving import nullable_symbols


class Sets:
    """Lists are indexed by symbol. A terminal's FIRST is itself."""

    def __init__(self, rules: Rules, productions: Iterable[int] | None = None) -> None:
        """`productions` are those that count, if not all do."""
        self.rules = rules
        self.nullable = nullable_symbols(rules)
        numbers = range(len(rules.productions)) if productions is None else productions
        self._productions = [rules.productions[number] for number in numbers]

    @cached_property
    def first(self) -> list[int]:
        count = self.rules.terminal_count
        first = [1 << symbol if symbol < count else 0 for symbol in range(len(self.rules.names))]
        edges: list[list[int]] = [[] for _ in first]
        for production in self._productions:
            edges[production.lhs] += self._exposed(production.rhs)
        close_over(first, edges)
        return first

    @cached_property
    def follow(self) -> list[int]:
        first = self.first
        follow = [0] * len(first)
        edges: list[list[int]] = [[] for _ in first]
        for production in self._productions:
            for symbol in self._exposed(reversed(production.rhs)):
                edges[symbol].append(production.lhs)
            after = 0
            for symbol in reversed(production.rhs):
                follow[symbol] |= after
                after = first[symbol] | (after if symbol in self.nullable else 0)
        close_over(follow, edges)
        return follow

    @cached_property
    def last(self) -> list[int]:
        """The symbols that a derivation of one step or more can end with."""
        return self._reach((p.lhs, self._exposed(reversed(p.rhs))) for p in self._productions)

    @cached_property
    def alone(self) -> list[int]:
        """The symbols that a derivation of one step or more can consist of."""
        solid = ((p, [s for s in p.rhs if s not in self.nullable]) for p in self._productions)
        return self._reach((p.lhs, kept or p.rhs) for p, kept in solid if len(kept) < 2)

    def starting(self, symbols: Iterable[int]) -> tuple[int, bool]:
        """FIRST of a string of symbols, and whether it can be empty."""
        first, bits = self.first, 0
        for symbol in symbols:
            bits |= first[symbol]
            if symbol not in self.nullable:
                return bits, False
        return bits, True

    def _exposed(self, symbols: Iterable[int]) -> list[int]:
        """Those up to the first that cannot be empty."""
        found = []
        for symbol in symbols:
            found.append(symbol)
            if symbol not in self.nullable:
                break
        return found

    def _reach(self, steps: Iterable[tuple[int, Iterable[int]]]) -> list[int]:
        reached = [0] * len(self.rules.names)
        edges: list[list[int]] = [[] for _ in reached]
        for source, targets in steps:
            for target in targets:
                reached[source] |= 1 << target
                edges[source].append(target)
        close_over(reached, edges)
        return reached
