"""Notices that a parser will run for ever without consuming a token.

What a parser does after a push depends only on the state beneath, the state pushed, its flags and
the lookahead, until it pops that state beneath. So if a push recurs while the state beneath the
earlier one still stands, the steps between the two repeat for ever. Every endless run has such a
pair, whether its stack grows or not, so the test is exact and needs no step limit.
"""

from __future__ import annotations

from collections.abc import Hashable

from errok_parser.rules import ERROR, Production


class Spinning(Exception):
    """`cycle` holds the productions that are reduced in each round."""

    def __init__(self, cycle: list[Production]) -> None:
        super().__init__()
        self.cycle = cycle

    @property
    def culprit(self) -> Production | None:
        """The production most to blame: one that calls `yyerrok`, or else one with `error`."""
        return max(self.cycle, key=lambda p: (p.errok, ERROR in p.rhs), default=None)


class SpinWatch:
    """Follows the pushes made on one lookahead."""

    def __init__(self) -> None:
        self._standing: list[tuple[int, Hashable]] = []  # by rising depth
        self._reduced_before: dict[Hashable, int] = {}
        self._reduced: list[Production] = []

    def see(self, depth: int, push: Hashable, reduced: Production | None) -> None:
        """Raises `Spinning` if this push, onto a stack of `depth` states, closes a cycle."""
        while self._standing and self._standing[-1][0] > depth:
            del self._reduced_before[self._standing.pop()[1]]
        if reduced:
            self._reduced.append(reduced)
        if push in self._reduced_before:
            raise Spinning(self._reduced[self._reduced_before[push] :])
        self._reduced_before[push] = len(self._reduced)
        self._standing.append((depth, push))
